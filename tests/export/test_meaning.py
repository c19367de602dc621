"""What the formats show of a table's title, outline and scale."""

import io
import json

import openpyxl

from tabx.document import Document
from tabx.export import ExportOptions, Format, stream
from tabx.export.labels import cell_reasons
from tests.tables import accounts

TITLE, SCALE = "Table 3: Result by segment, May 2024", "In thousands, except: Per share"


def written(to, *tables, **options):
    subject = accounts()
    subject.figures()[1].struck = True
    return stream(Document(name="a.pdf", page_count=9, tables=[subject, *tables]), to, ExportOptions(**options))


def test_a_sheet_has_indents_bold_totals_and_struck_cells():
    sheet = openpyxl.load_workbook(io.BytesIO(written(Format.XLSX))).active
    assert [cell.alignment.indent for cell in sheet["A"][1:]] == [0, 1, 1, 1, 1, 0]
    body = [cell for row in sheet.iter_rows(min_row=2) for cell in row if cell.value]
    assert [cell.value for cell in body if cell.font.bold] == ["Revenue", "Total", 894.25]
    assert [cell.value for cell in body if cell.font.strike] == [-310.25]


def test_a_page_has_them_too_and_says_what_it_is_about(open_in_browser):
    page = open_in_browser(written(Format.HTML))

    def style(text, name):
        return page.get_by_text(text, exact=True).evaluate(f"cell => getComputedStyle(cell).{name}")

    assert page.locator("caption").inner_text() == f"{TITLE}\n{SCALE}"
    assert [style(text, "fontWeight") for text in ("Revenue", "Boats", "894.25")] == ["700", "400", "700"]
    assert float(style("Boats", "paddingLeft")[:-2]) > float(style("Per share", "paddingLeft")[:-2])
    assert style("(310.25)", "textDecorationLine") == "line-through"


def test_markdown_says_what_it_is_about_unless_data_only():
    assert written(Format.MD).decode().startswith(f"{TITLE}\n\n{SCALE}\n\n|") and b"~~(310.25)~~" in written(Format.MD)
    assert written(Format.MD, data_only=True).startswith(b"|")


def test_json_has_the_outline_and_what_holds_for_each_figure():
    (table,) = json.loads(written(Format.JSON))["tables"]
    assert table["title"] == TITLE and table["columns"][1]["path"] == ["May 2024"]
    assert table["rows"][5] == {"role": "total", "level": 1, "parent": 1, "label": "Total", "adds": [], "subtracts": []}
    assert table["cells"][7].items() >= {"period": "2024-05", "unit": "£", "scale": 1000, "struck": True}.items()


def test_the_index_stands_in_front_and_changes_no_other_sheet():
    second = accounts(2023, page=4, warnings=["a total is off"])
    plain, indexed = (
        openpyxl.load_workbook(io.BytesIO(written(Format.XLSX, second, index=on))) for on in (False, True)
    )
    assert indexed.sheetnames == ["Index", *plain.sheetnames] == ["Index", "p001-t1", "p004-t1"]
    assert all(list(indexed[sheet.title].values) == list(sheet.values) for sheet in plain)
    scale = "In thousands, except: Per share"
    assert list(indexed.active.values)[2] == ("p004-t1", second.title, 4, 6, 2, "a total is off", scale, None)
    assert indexed.active["A3"].hyperlink.location == "'p004-t1'!A1"


def test_a_figure_that_stays_text_says_why():
    subject = accounts()
    boats = subject.figures()[0]
    boats.value, boats.why_text = None, "can be read in two ways"
    assert cell_reasons(subject) == {(boats.row, boats.col): "this stays text because it can be read in two ways"}
