import sys

import pytest

from tests.tables import column, document, sales, table


def test_header_levels_are_joined():
    assert sales().column_names() == ["Region", "Sales / 2024", "Sales / Growth", "Opened"]


def test_to_pandas_gives_numeric_and_date_columns():
    (frame,) = document(sales()).to_pandas()
    assert [dtype.kind for dtype in frame.dtypes][1:] == ["f", "f", "M"]
    assert frame["Sales / 2024"].sum() == 901.25
    assert frame["Sales / Growth"].isna().tolist() == [False, False, True]
    assert frame["Region"].isna().tolist() == [False, True, False]


def test_to_pandas_can_repeat_spans():
    assert document(sales()).tables[0].to_pandas(repeat_spans=True)["Region"].tolist()[:2] == ["North", "North"]


def test_to_pandas_keeps_text_among_numbers():
    assert document(column("0.5", "<0.001")).to_pandas()[0]["Amount"].tolist() == [0.5, "<0.001"]


def test_to_pandas_without_a_header_keeps_every_row():
    frame = document(table([["a", "1"], ["b", "2"]], header_rows=0)).to_pandas()[0]
    assert frame[1].tolist() == [1, 2] and frame[1].dtype.kind == "i"


def test_to_pandas_says_what_to_install(monkeypatch):
    monkeypatch.setitem(sys.modules, "pandas", None)
    with pytest.raises(ImportError, match="pip install pandas"):
        sales().to_pandas()
