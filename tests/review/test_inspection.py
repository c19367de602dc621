from pathlib import Path

import lxml.html

from tests.plans import fused_rows
from tests.reports import STOCK, report
from tests.runs import put, running_table


def test_it_boxes_each_doubt_with_its_message_and_shows_the_drawn_cells(misread, call_tabx, open_in_browser):
    plan, doubt = fused_rows()
    misread(plan, doubts=[doubt])
    assert call_tabx("inspect", put("a.pdf", report(STOCK)), "-o", "a.html").returncode == 0
    page = open_in_browser(Path("a.html").read_bytes())
    page.locator(".doubts").get_by_text("row 3 may be two rows").hover()
    assert page.locator(".doubt.lit .message").is_visible()
    assert page.locator(".doubt.lit .message").text_content().endswith(": row 3 may be two rows")
    box, cell = page.locator(".doubt.lit .place").bounding_box(), page.locator("rect[data-cell$='-2-0']").bounding_box()
    assert (
        box["y"] < cell["y"] and cell["y"] + cell["height"] < box["y"] + box["height"] < cell["y"] + 2 * cell["height"]
    )
    assert page.locator(".drawn").is_hidden()
    page.get_by_label("Show the cells that the page draws").check()
    assert page.locator(".drawn").is_visible() and page.locator(".drawn").get_attribute("d").count("M") == 18


def test_each_page_stands_beside_its_own_rows_with_their_numbers(call_tabx):
    pages = [[[f"Part {page}-{row}", str(row + 10), "1.50"] for row in range(32)] for page in (1, 2)]
    assert call_tabx("inspect", put("a.pdf", running_table(STOCK[0], *pages)), "-o", "a.html").returncode == 0
    sections = lxml.html.parse("a.html").xpath("//section")
    for section, rows, first in zip(sections, pages, (2, 34), strict=True):
        assert section.xpath(".//tr[@class='letters']/td/text()") == ["A", "B", "C"]
        assert section.xpath(".//td[@data-cell]/text()") == [text for row in rows for text in row]
        assert section.xpath(".//td[@class='count']/text()") == list(map(str, [1, *range(first, first + 32)]))
