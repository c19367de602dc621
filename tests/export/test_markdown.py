import lxml.html
import pytest
from markdown_it import MarkdownIt

from tabx.export.markdown import to_markdown
from tests.tables import document, sales, table


def rendered(subject):
    markdown = to_markdown(document(subject).tables[0])
    return lxml.html.fragment_fromstring(MarkdownIt().enable(["table", "strikethrough"]).render(markdown), "div")


def test_a_table_between_its_caption_and_notes():
    page = rendered(sales(caption="Table 1. Sales", notes="* Estimated"))
    assert [(child.tag, child.text.strip()) for child in page] == [
        ("p", "Table 1. Sales"),
        ("table", ""),
        ("p", "* Estimated"),
    ]
    assert page.xpath("//th/text()") == ["Region", "Sales / 2024", "Sales / Growth", "Opened"]
    assert page.xpath("//tbody/tr[1]/td[contains(@style, 'right')]/text()") == ["1,204.50", "12.5%"]


@pytest.mark.parametrize(
    "text",
    ["a|b", "a\\|b", "*a* _b_ `c` ~~d~~", "<b>x</b> &amp;", "![x](y)", "# a", "1. a", "- a", "> a", "---", "a\\"],
)
def test_markup_stays_text(text):
    page = rendered(table([[text, "x"], [text, "y"]], caption=text, notes=text))
    assert [element.text for element in page.iter("p", "th", "td")] == [text, text, "x", text, "y", text]


def test_control_characters_are_spelt_out():
    assert rendered(table([["a\x1b[31m"]], header_rows=0)).xpath("//td/text()") == [r"a\x1b[31m"]
