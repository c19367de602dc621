import io
import os

import pytest

import tabx
from tabx.pipeline.meaning.describe import describe_table
from tabx.pipeline.meaning.totals.check import check_totals
from tabx.pipeline.meaning.values.assign import assign_values
from tests.reports import STOCK, STOCK_AREA, report


def texts(table):
    return [[cell.text for cell in row] for row in table.grid()]


def test_a_path_and_its_bytes_give_the_same_tables(example):
    document = tabx.extract(str(example))
    assert (document.name, document.page_count, len(document.tables)) == ("report.pdf", 2, 3)
    assert tabx.extract(example.read_bytes()).tables == document.tables


def test_an_open_file_is_read_whole_and_left_as_it_was(tmp_path):
    (path := tmp_path / "stock.pdf").write_bytes(report(STOCK))
    with path.open("rb") as file:
        file.read(4)
        document = tabx.extract(file)
        assert (document.name, texts(document.tables[0]), file.tell()) == ("stock.pdf", STOCK, 4)
    reader, writer = os.pipe()
    os.write(writer, report(STOCK))
    os.close(writer)
    with open(reader, "rb") as pipe:
        assert tabx.extract(pipe).tables == document.tables
    with pytest.raises(tabx.LimitError):
        tabx.extract(io.BytesIO(bytes(3_000_000)), limits=tabx.Limits(file_mb=1))
    with path.open() as text, path.open("ab") as for_writing:
        for unusable in (file, text, for_writing):
            with pytest.raises(tabx.UsageError, match=r"stock\.pdf: .*'rb'"):
                tabx.extract(unusable)


def test_pages_password_and_pandas():
    (table,) = tabx.extract(report(STOCK, None, STOCK, password="secret"), pages=[3], password="secret").tables
    frame = table.to_pandas()
    assert table.page == 3 and frame["Units"][:-1].sum() == frame["Units"].iloc[-1] == 537


def test_an_area_and_a_locale():
    rows = [["Item", "Units", "Value"], *([name, "1.204", "2.310"] for name, *_ in STOCK[1:-1]), ["Nut", "7", "9"]]
    area = "1:" + ",".join(map(str, STOCK_AREA))
    (table,) = tabx.extract(report(rows), areas=area, locale="de_DE").tables
    assert texts(table) == rows and table.grid()[1][1].value == 1204


def test_failures_are_raised_by_kind(tmp_path):
    with pytest.raises(tabx.InputError, match=r"missing\.pdf"):
        tabx.extract(tmp_path / "missing.pdf")
    with pytest.raises(tabx.PasswordError):
        tabx.extract(report(STOCK, password="secret"))
    with pytest.raises(tabx.LimitError):
        tabx.extract(report(STOCK, None), limits=tabx.Limits(pages=1))
    with pytest.raises(tabx.UsageError):
        tabx.extract(report(STOCK), pages=0)


def test_unread_pages_do_not_pass_in_silence():
    with pytest.raises(tabx.NeedsOcrError, match="page 1"):
        tabx.extract(report("scan"), ocr="never")
    with pytest.warns(tabx.SkippedPagesWarning, match="page 2"):
        document = tabx.extract(report(STOCK, "scan"), ocr="never")
    assert [texts(table) for table in document.tables] == [STOCK]
    assert [page.page for page in document.skipped] == [2]


def test_a_real_wide_table_adds_up_until_a_digit_is_changed(shared_data):
    document = tabx.extract(shared_data / "wild" / "wide-with-totals.pdf")
    (table,) = document.tables
    last = [row[-1] for row in table.grid() if isinstance(row[-1].value, int)]
    assert (table.n_cols, table.warnings) == (25, [])
    assert sum(cell.value for cell in last[:-1]) == last[-1].value == 2_236_457
    last[0].text = last[0].text[:-1] + str((last[0].value + 1) % 10)
    assign_values(document, None)
    describe_table(table)
    check_totals(table)
    assert any("2,236,457" in warning for warning in table.warnings)
