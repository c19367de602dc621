import pytest

import tabx
from tabx.pipeline.read import open_pdf
from tests.pdfs import line, make_pdf, show, transformed

LINE = "the stock was counted on the last day of the year"
LINES = [LINE, LINE, "and checked.", LINE, LINE, "Table 2 shows that the stock was counted twice over", LINE]
COLUMNS = "".join(show(x, 700 - 12 * row, text) for x in (40, 320) for row, text in enumerate(LINES))
PROSE = show(40, 760, "Annual report") + show(540, 760, "7") + show(40, 720, "Stock", 12, "Bold") + COLUMNS


def skimmed(content):
    with open_pdf(make_pdf(content), "test.pdf") as pdf:
        return pdf.read(1, skim=True)


def rows(*texts, second=140):
    pairs = [text.partition("/") for text in texts]
    return "".join(
        show(40, 400 - 14 * row, first) + show(second, 400 - 14 * row, rest)
        for row, (first, _, rest) in enumerate(pairs)
    )


def test_columns_of_paragraphs_come_as_their_lines():
    watermark = transformed("0.8 0.6 -0.6 0.8 200 300", show(0, 0, "DRAFT", 60))
    page = skimmed(
        PROSE + transformed("0 1 -1 0 20 300", show(0, 0, LINE)) + watermark + show(700, 400, "Off the page")
    )
    assert page.is_prose
    assert [word.text for word in page.words] == ["Annual report", "7", "Stock", *LINES, *LINES]
    assert [(word.text, round(word.size)) for word in page.words if word.bold] == [("Stock", 12)]


SIDE_BY_SIDE = rows(*[f"{LINE}/{LINE}"] * 4, second=320)
SIGNS = {
    "four cells": rows("Pump/12", "Valve/14"),
    "terms beside long texts": rows(f"Term/{LINE}", f"Other/{LINE}"),
    "amounts beside long texts": rows(f"{LINE}/12", f"{LINE}/14", second=400),
    "leaders": rows("Pumps and valves " + ". " * 30 + "12", "Pipes and hoses " + "." * 60 + "14"),
    "typed bars": "".join(show(40, y, "Pumps and valves | in the yard | counted", font="Mono") for y in (400, 388)),
    "close figures": rows(
        "12.5 13.1 14.8 11.0 12.5 13.1 14.8 11.0 12.5", "10.5 13.1 14.8 11.0 12.5 13.1 14.8 11.0 12.5"
    ),
    "drawn ticks": rows("Pump", "Valve") + "200 403 m 203 400 l 208 408 l S 200 389 m 203 386 l 208 394 l S\n",
    "one row": "".join(show(x, 400, "12") for x in (40, 140, 240, 340)),
    "codes close before long texts": rows(
        *[f"10.{number} The stock was counted on the last day" for number in (1, 2, 3)]
    ),
    "a caption": rows("Table 2. Sayings"),
    "three rules": SIDE_BY_SIDE + "".join(line(36, y, 560, y) for y in (411, 397, 350)),
    "heads on a rule": SIDE_BY_SIDE + line(36, 397, 560, 397),
    "a band of shading": "q 0.8 g 36 396 524 14 re f Q\n" + SIDE_BY_SIDE,
    "two drawn cells": SIDE_BY_SIDE + "36 350 524 62 re S\n" + line(310, 350, 310, 412),
    "sideways cells": transformed("0 1 -1 0 500 100", rows("Pump/12", "Valve/14")),
}


@pytest.mark.parametrize("sign", SIGNS)
def test_the_least_sign_of_a_table_has_the_page_read_closely(sign):
    assert not skimmed(PROSE + SIGNS[sign]).is_prose


def test_rules_around_the_page_and_a_figure_are_no_sign():
    assert skimmed(PROSE + "".join(line(36, y, 560, y) for y in (752, 500, 300, 40))).is_prose


def test_an_area_on_a_page_of_prose_is_read_word_for_word():
    content = make_pdf(PROSE + rows("Pump and valve"))
    assert not tabx.extract(content).tables
    (table,) = tabx.extract(content, areas=["1:30,380,160,400"]).tables
    assert [cell.text for cell in table.cells] == ["Pump and valve"]
