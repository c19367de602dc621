import pytest

import tabx
from tabx.document import Stated, Surroundings, TextLine
from tabx.pipeline.meaning.describe import describe
from tests import pdfs
from tests.tables import document, table

PROSE = "The yard had a good year, with more boats built and more repaired than in any year before it."


def lines(texts, page=1, top=100):
    """Each a paragraph; a `*` in front is bold, and a `^` a running head."""
    return [
        TextLine(
            text=text.lstrip("*^"),
            page=page,
            box=(0, top + 20 * at, 400, top + 10 + 20 * at),
            size=10,
            bold=text[0] == "*",
            prominent=text[0] == "*",
            running=text[0] == "^",
        )
        for at, text in enumerate(texts)
    ]


def under(*texts, page=1, top=100, **fields):
    subject = table([["", "2024"], ["Boats", "641"], ["Repairs", "120"]], page=page, **fields)
    start = top + 20 * len(texts)
    subject.surroundings = Surroundings(box=(0, start, 400, start + 60), size=10, lines=lines(texts, page, top))
    return subject


def named(*tables, notable=()):
    describe(document(*tables).tables, [*notable, *(line for each in tables for line in each.surroundings.lines)])
    return tables


@pytest.mark.parametrize(
    ("texts", "caption", "title"),
    [
        (["*Fleet", "Table 2. Boats by port"], "Table 2. Boats by port", "Table 2. Boats by port"),
        (["*Fleet", "Cuadro 2. Barcos"], "Cuadro 2. Barcos", "Cuadro 2. Barcos"),
        (["*Fleet"], "Таблица 2. Суда", "Таблица 2. Суда"),
        (["*Balance sheet", "As of June 30, 2024", "(In thousands)", "Unaudited"], None, "Balance sheet"),
        (["*Cash flows (in millions)"], "See accompanying notes.", "Cash flows"),
        (["*Stock", "Stock consisted of the following:"], None, "Stock"),
        (["*Stock", f"{PROSE} Its sales were as follows (in millions):"], None, "Its sales were as follows"),
        (["*Stock", PROSE], None, "Stock"),
        (["^Harbour dues by port"], None, "Harbour dues by port"),
        (["See accompanying notes."], "See accompanying notes.", None),
        ([f"^{PROSE}"], None, None),
        ([], None, None),
    ],
)
def test_the_title_is_the_caption_else_the_heading_else_the_sentence(texts, caption, title):
    assert named(under(*texts, caption=caption))[0].title == title


def test_the_heading_may_stand_on_an_earlier_page_and_is_no_caption():
    (subject,) = named(under(PROSE, "*Table 2. Boats", page=3), notable=lines(["*Our fleet"]))
    assert (subject.title, subject.heading) == ("Table 2. Boats", "Our fleet")


def test_a_table_at_the_top_of_a_page_is_named_and_scaled_at_the_foot_of_the_last():
    (subject,) = named(under("^Annual report", page=2), notable=lines(["*Cash flows", "(In millions)", "7"], top=700))
    assert (subject.title, subject.columns[1].scale) == ("Cash flows", 10**6)


def test_a_table_right_under_another_shares_its_scale_and_one_with_its_own_text_does_not():
    tables = named(under("Sales were (in millions):"), under(top=200), under("Staff were as follows:", top=300))
    assert [each.columns[1].scale for each in tables] == [10**6, 10**6, None]


def test_tables_with_one_title_are_told_apart():
    tables = named(under("*Fourth quarter", "*Sales"), under("*Full year", "*Sales", page=2))
    assert [each.title for each in tables] == ["Sales – Fourth quarter", "Sales – Full year"]


def test_a_stated_title_stands():
    assert named(under("*Stock", stated=[Stated(key="title", value="Boats")]))[0].title == "Boats"


def test_a_page_gives_title_scale_and_period():
    top = pdfs.TOP
    over = pdfs.show(pdfs.LEFT, top + 30, "Sales by region", 13, "Bold")
    over += pdfs.show(pdfs.LEFT, top + 12, "(In thousands of euros, year ended 31 March 2024)", 8)
    (found,) = tabx.extract(pdfs.make_pdf(over + pdfs.table())).tables
    assert found.title == found.heading == "Sales by region"
    revenue = found.columns[2]
    assert (revenue.period, revenue.unit, revenue.scale) == ("2024-03-31", "euros", 1000)
    assert [row.role for row in found.rows] == ["header", *["data"] * 4, "total"]
