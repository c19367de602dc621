import lxml.html

from tabx.export.html import to_html
from tests.tables import UP, document, sales, table


def test_header_spans_caption_and_notes():
    page = lxml.html.fromstring(to_html(document(sales(caption="Table 1", notes="A note"))))
    assert page.xpath("//thead/tr[1]/th[@rowspan=2]/text()") == ["Region", "Opened"]
    assert page.xpath("//thead/tr[1]/th[@colspan=2]/text()") == ["Sales"]
    assert page.xpath("//tbody/tr[3]/td[1]/text()") == ["South & <East>"]
    assert page.xpath("//caption/text() | //figcaption/text()") == ["Table 1", "A note"]


def test_markup_and_control_characters_stay_text(open_in_browser):
    text = '<script>alert(1)</script><img src="x">\x07'
    page = open_in_browser(to_html(document(table([[text], [text]], caption=text, notes=text))).encode())
    assert page.locator("caption, th, td, figcaption").all_inner_texts() == [text[:-1] + r"\x07"] * 4


def test_a_header_cell_that_reaches_into_the_body_shifts_no_column(open_in_browser):
    page = open_in_browser(to_html(document(table([["Group", "Count"], [UP, "7"], ["Other", "8"]]))).encode())
    assert len({page.get_by_text(text, exact=True).bounding_box()["x"] for text in ("Count", "7", "8")}) == 1
