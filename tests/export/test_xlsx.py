import csv
import io
import os
import shutil
import subprocess
import zipfile
from datetime import datetime

import openpyxl
import pytest
from openpyxl.utils.escape import unescape

from tabx.errors import OutputError
from tabx.export import xlsx
from tabx.export.xlsx import to_xlsx
from tests.tables import column, document, sales, table


def workbook(*tables):
    return openpyxl.load_workbook(io.BytesIO(to_xlsx(document(*tables))))


def test_typed_cells_under_a_bold_frozen_merged_header():
    sheet = workbook(sales()).active
    assert [cell.value for cell in sheet[3]] == ["North", 1204.5, 0.125, datetime(2021, 3, 5)]
    assert sheet["B4"].value == -310.25
    assert {str(merged) for merged in sheet.merged_cells.ranges} == {"A1:A2", "B1:C1", "D1:D2", "A3:A4"}
    assert sheet.freeze_panes == "A3"
    assert sheet["B2"].font.bold and not sheet["B3"].font.bold
    assert sheet.column_dimensions["A"].width > len("South & <East>") > sheet.column_dimensions["B"].width


def test_a_sheet_for_each_table():
    assert workbook(sales(), sales(), sales(page=3)).sheetnames == ["p001-t1", "p001-t2", "p003-t1"]


def test_caption_and_notes_follow_an_empty_row():
    sheet = workbook(sales(caption="=Table 1", notes="A note")).active
    assert [cell.value for cell in sheet[6]] == [None] * 4
    assert [(cell.value, cell.data_type) for cell in sheet["A"][6:]] == [("=Table 1", "s"), ("A note", "s")]


def test_paragraphs_and_long_notes_get_the_height_that_they_need():
    sheet = workbook(table([["Item", "Remark"], ["a", "word " * 60], ["b", "short"]], notes="word " * 60)).active
    heights = [sheet.row_dimensions[row].height for row in (2, 3, 5)]
    assert heights[0] >= 5 * xlsx.LINE_POINTS and heights[1] is None and heights[2] >= 3 * xlsx.LINE_POINTS


def test_doubtful_tables_and_cells_are_marked():
    doubted = sales(confidence=0.01, warnings=["a total is off"])
    next(cell for cell in doubted.cells if cell.text == "12.5%").confidence = 0.01
    marked, sound = workbook(doubted, sales())
    assert marked.sheet_properties.tabColor and not sound.sheet_properties.tabColor
    assert marked["C3"].fill.fill_type == "solid" and marked["B3"].fill.fill_type is None
    assert [cell.value for cell in marked["A"][6:]] == [
        "Check this table: confidence 0.01.",
        "Check this table: a total is off.",
    ]


@pytest.mark.parametrize(
    "text", ["=SUM(A1)", "{=A1}", "#N/A", "00417", "https://example.org", "<r><t>a & b</t></r>", "1850-01-02", " a "]
)
def test_text_stays_text(text):
    cell = workbook(column(text)).active["A2"]
    assert (cell.value, cell.data_type, cell.hyperlink) == (text, "s", None)


def test_characters_that_xml_forbids_are_kept():
    assert unescape(workbook(column("a\x00\x0b\uffffb\ud800")).active["A2"].value) == "a\x00\x0b\uffffb\\ud800"


@pytest.mark.parametrize("text", ["abcdefg" * 10_000, "😀" * 20_000], ids=["letters", "two units each"])
def test_a_text_too_long_for_a_cell_is_kept_on_another_sheet(text):
    book = workbook(column(text))
    assert "Long texts" in book.active["A2"].value
    place, *pieces = (cell.value for cell in book["Long texts"][1])
    assert (place, "".join(pieces)) == ("p001-t1, row 2, column 1", text)


def test_a_table_wider_than_a_sheet_is_refused(monkeypatch):
    monkeypatch.setattr(xlsx, "MAX_COLUMNS", 3)
    with pytest.raises(OutputError, match="--to csv"):
        workbook(sales())


def test_the_clock_leaves_no_trace():
    archive = zipfile.ZipFile(io.BytesIO(to_xlsx(document(sales()))))
    assert {entry.date_time[0] for entry in archive.infolist()} == {1980}
    assert str(datetime.now().year).encode() + b"-" not in archive.read("docProps/core.xml")


def test_libreoffice_shows_the_values_as_they_were_printed(tmp_path):
    if not shutil.which("soffice"):
        pytest.skip("LibreOffice is not on PATH")
    texts = [
        "1,204.50",
        "(310.25)",
        "12.5%",
        "0.7 %",
        "+5%",
        "-3.0",
        "310.25-",
        "$ 1,204",
        "$(1,204)",
        "-$5.00",
        "$-5.00",
    ]
    texts += ["17.50 €", "12,34,567", ".05", "1.20E-05", "2024-03-05", "12/25/2024", "5 March 2024", "Mar 5, 2024"]
    texts += ["980*", "-0.16**", "*-1.5", "(4.5)%†", "12.5%^a", "1,204¹", "Rs. 500/-", "US $5.10"]
    subject = table([[text] for text in texts], header_rows=0)
    (tmp_path / "book.xlsx").write_bytes(to_xlsx(document(subject)))
    assert all(cell.value is not None for cell in subject.cells)
    as_shown = "csv:Text - txt - csv (StarCalc):44,34,76,1,,1033,false,true,true"
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", as_shown, "book.xlsx"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True, env=os.environ | {"LC_ALL": "en_US.UTF-8"})
    with (tmp_path / "book.csv").open(encoding="utf-8") as shown:
        assert [row[0] for row in csv.reader(shown)] == texts
