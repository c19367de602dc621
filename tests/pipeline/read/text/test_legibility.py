"""Scans and garbage need OCR; blank pages and pages of figures are ordinary."""

import random
from math import cos, sin

import pymupdf
import pytest

from tabx.errors import NeedsOcrError
from tests.pdfs import TABLE, Builder, line, make_pdf, scan, show, table, transformed

SENTENCES = [
    "Sales grew through the first three quarters while costs were broadly steady across every region",
    "Orders from public bodies fell during winter because several large contracts ended without renewal",
]
PROSE = "".join(show(72, 540 - 14 * n, SENTENCES[n % 2]) for n in range(20))
CHART = line(100, 300, 500, 300) + line(100, 300, 100, 600) + "100 450 m "
CHART += "".join(f"{100 + x} {450 + 100 * sin(x / 30) * cos(x / 90):.1f} l " for x in range(0, 400, 2)) + "S\n"
CHART += "".join(show(100 + 80 * n, 285, str(n)) + show(80, 300 + 60 * n, str(5 * n)) for n in range(5))


@pytest.mark.parametrize(
    "make",
    [
        lambda: scan(table() + PROSE),
        lambda: scan(table()),
        lambda: scan("".join(show(100 + 80 * (n % 5), 700 - 20 * (n // 5), "LCP12"[n % 7 % 5]) for n in range(90))),
        lambda: scan(transformed("0.999 0.035 -0.035 0.999 20 0", table() + PROSE)),
        lambda: scan(transformed("0 1 -1 0 792 0", table())),
        lambda: scan("0.8 g 0 0 612 792 re f 0 g " + table()),
        lambda: scan(table() + PROSE, over=show(72, 770, "Case 1:24-cv-001 Document 7 Filed 01/02/24 Page 3 of 9")),
    ],
    ids=["page", "table alone", "single characters", "skewed", "sideways", "grey paper", "stamped"],
)
def test_a_scan_needs_ocr(read, make):
    with pytest.raises(NeedsOcrError, match=r"test\.pdf: page 1 is a scan\. It needs OCR"):
        read(make())


def test_text_drawn_as_outlines_needs_ocr(read):
    drawing = pymupdf.open("pdf", make_pdf(table()))[0].get_svg_image(text_as_path=True)
    with pytest.raises(NeedsOcrError, match="outlines"):
        read(pymupdf.open("svg", drawing.encode()).convert_to_pdf())


@pytest.mark.parametrize(
    "meaning",
    [
        lambda code: chr(0xE000 + code),
        lambda code: chr(code - 29),
        lambda code: chr(33 + code * 7 % 31),
        lambda code: chr(code + 3) if chr(code).isalpha() else chr(code),
    ],
    ids=["private", "glyph numbers", "subset order", "shifted letters"],
)
def test_text_that_extracts_as_garbage_needs_ocr(read, meaning):
    builder = Builder()
    builder.fonts["F"] = builder.mapped_font({code: meaning(code) for code in range(33, 127)})
    with pytest.raises(NeedsOcrError, match="garbage"):
        read(builder.page(table() + PROSE).save())


def test_a_table_in_a_garbled_font_amid_good_prose_needs_ocr(read):
    builder = Builder()
    builder.fonts["X"] = builder.mapped_font({code: chr(0xE000 + code) for code in range(33, 127)})
    with pytest.raises(NeedsOcrError, match="garbage"):
        read(builder.page(table(draw=lambda *cell: show(*cell, font="X")) + PROSE).save())


def test_glyphs_without_characters_are_read_by_their_names_in_the_font(rows):
    builder = Builder()
    builder.fonts["F"] = builder.mapped_font(dict.fromkeys(range(33, 127), "\ufffd"))
    assert rows(builder.page(table()).save()) == TABLE


def test_codes_and_sequences_are_not_garbage(read):
    bases = random.Random(1)
    rows = [[f"BRCA{n}", "".join(bases.choices("GCGCT", k=12)), f"$1,{n:03}*", f"<0.0{n}"] for n in range(25)]
    assert len(read(make_pdf(table(rows))).words) == 100


def photograph():
    builder, grain = Builder(), random.Random(1)
    pixels = bytes(
        int(120 + 60 * sin(x / 9) * cos(y / 14) + grain.random() * 70) for y in range(300) for x in range(300)
    )
    builder.resources = f"/XObject<</Photo {builder.image(300, 300, pixels)}>>"
    return builder.page(transformed("612 0 0 792 0 0", "/Photo Do ")).save()


@pytest.mark.parametrize(
    "make",
    [lambda: make_pdf(""), lambda: scan(""), photograph, lambda: scan(CHART)],
    ids=["blank", "blank scan", "photograph", "picture of a chart"],
)
def test_pages_without_text_are_ordinary(read, make):
    assert read(make()).words == []


def test_a_captioned_figure_is_ordinary_even_with_text_in_it(texts):
    assert texts(scan(table(TABLE), over=show(72, 60, "Figure 2. The form"))) == ["Figure", "2.", "The", "form"]
