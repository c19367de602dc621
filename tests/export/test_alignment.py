import io

import lxml.html
import openpyxl

from tabx.export.html import to_html
from tabx.export.markdown import to_markdown
from tabx.export.xlsx import to_xlsx
from tests.tables import document, table


def stock():
    rows = [
        ["Item", "Remark", "Cost", "Lost"],
        ["Pump", "new", "$12.50", "–"],
        ["Hose", "–", "$—", "–"],
        ["Tap", "worn", "n/a", "–"],
        ["Nut", "worn", "-", "–"],
    ]
    return document(table(rows))


def test_a_dash_stands_with_the_numbers_in_a_sheet():
    sheet = openpyxl.load_workbook(io.BytesIO(to_xlsx(stock()))).active
    right = {cell.coordinate for row in sheet for cell in row if cell.alignment.horizontal == "right"}
    assert right == {"C3", "C4", "C5", "D2", "D3", "D4", "D5"}
    assert sheet["C3"].value == "$—"


def test_a_dash_stands_with_the_numbers_in_html():
    page = lxml.html.fromstring(to_html(stock()))
    assert page.xpath("//td[3][@class='number']/text()") == ["$12.50", "$—", "n/a", "-"]
    assert not page.xpath("//td[2][@class='number']")


def test_dashes_do_not_outvote_the_numbers_in_markdown():
    assert to_markdown(stock().tables[0]).splitlines()[1].startswith("| --- | --- | ---: |")
