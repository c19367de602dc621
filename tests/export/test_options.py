import io

import lxml.html
import pandas
import pytest

from tabx.export import ExportOptions, Format, files, stream
from tests.tables import document, table

DATA_ONLY = ExportOptions(data_only=True)


def remarked():
    rows = [["Item", "Count"], ["Pump", "12"], ["Hose", "7"]]
    return document(table(rows, caption="Table 1. Stock", notes="Counted in May", warnings=["a total is off"]))


def test_data_only_gives_pandas_just_the_table():
    frame = pandas.read_excel(io.BytesIO(stream(remarked(), Format.XLSX, DATA_ONLY)))
    assert frame.to_dict("list") == {"Item": ["Pump", "Hose"], "Count": [12, 7]}
    assert len(pandas.read_excel(io.BytesIO(stream(remarked(), Format.XLSX, ExportOptions())))) > 2


def test_data_only_leaves_just_the_table_in_html_and_markdown():
    ((_, page),) = files(remarked(), Format.HTML, DATA_ONLY)
    assert lxml.html.fromstring(page).xpath("//body//text()[normalize-space()]") == [
        "Item",
        "Count",
        "Pump",
        "12",
        "Hose",
        "7",
    ]
    assert (
        stream(remarked(), Format.MD, DATA_ONLY) == b"| Item | Count |\n| --- | ---: |\n| Pump | 12 |\n| Hose | 7 |\n"
    )


@pytest.mark.parametrize("to", Format)
@pytest.mark.parametrize("option", ["data_only", "bom"])
def test_an_option_counts_as_chosen_only_where_it_changes_the_output(to, option):
    options = ExportOptions(**{option: True})
    changes = stream(remarked(), to, options) != stream(remarked(), to, ExportOptions())
    assert options.chosen([to]) == ({option: True} if changes else {})


def test_defaults_are_not_chosen():
    assert ExportOptions().chosen(list(Format)) == {}
