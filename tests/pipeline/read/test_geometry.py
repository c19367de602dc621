"""The same table gives the same cells however its page is turned, cropped or sized."""

from math import cos, radians, sin

import numpy as np
import pytest

from tabx.pipeline.read import open_pdf
from tests.pdfs import (
    COLUMN_WIDTH,
    LEFT,
    TABLE,
    TOP,
    Builder,
    cells,
    grid,
    line,
    make_pdf,
    show,
    table,
    transformed,
)

TURNS = {0: "1 0 0 1 0 0", 90: "0 -1 1 0 -200 700", 180: "-1 0 0 -1 612 792", 270: "0 1 -1 0 792 0"}
HEADLESS = [[""] * 4, *TABLE[1:]]


def slanted(x, y, text, degrees):
    c, s = cos(radians(degrees)), sin(radians(degrees))
    return transformed(f"{c:.5f} {s:.5f} {-s:.5f} {c:.5f} {x} {y}", show(0, 0, text))


def test_a_word_has_the_box_and_style_that_the_contract_states(read):
    page = read(make_pdf(show(100, 700, "1,204", font="Bold", state="1 0 0.2 rg") + show(100, 600, "a", font="Italic")))
    bold, italic = page.words
    assert (page.number, page.width, page.height) == (1, 612, 792)
    assert (bold.x0, bold.y0, bold.x1, bold.y1, bold.size) == pytest.approx((100, 84, 125.02, 94, 10), abs=0.01)
    assert (bold.text, bold.bold, bold.italic, bold.turn, bold.color) == ("1,204", True, False, 0, 0xFF0033)
    assert (italic.bold, italic.italic) == (False, True)


@pytest.mark.parametrize("rotate", [0, 90, 180, 270, -90, 450, 45])
def test_any_rotate(rows, rotate):
    assert rows(make_pdf(table(), entries=f"/Rotate {rotate}")) == TABLE


@pytest.mark.parametrize("turn", [90, 180, 270])
def test_text_drawn_sideways_or_upside_down(rows, read, turn):
    data = make_pdf(transformed(TURNS[turn], table()))
    assert {word.turn for word in read(data).words} == {turn}
    assert rows(data) == TABLE


def test_sideways_text_on_a_page_that_is_rotated_to_match_is_upright(rows, read):
    data = make_pdf(transformed(TURNS[270], table()), entries="/Rotate 90")
    page = read(data)
    assert (page.width, page.height, {word.turn for word in page.words}) == (792, 612, {0})
    assert rows(data) == TABLE


@pytest.mark.parametrize("turn", TURNS)
@pytest.mark.parametrize("rotate", [0, 90, 180, 270])
def test_words_and_rules_lie_where_the_rendering_has_ink(turn, rotate):
    entries = f"/Rotate {rotate}/CropBox[20 30 600 780]"
    with open_pdf(make_pdf(transformed(TURNS[turn], table()), entries=entries), "test.pdf") as pdf:
        page, ink = pdf.read(1), pdf.render(1, 72, gray=True) < 240
    assert ink.shape == (page.height, page.width)
    for x0, y0, x1, y1 in [*((w.x0, w.y0, w.x1, w.y1) for w in page.words), *page.rules]:
        ink[int(y0) - 1 : int(y1) + 2, int(x0) - 1 : int(x1) + 2] = False
    assert len(page.rules) == 12
    assert not ink.any()


def tall_header(draw):
    """A table whose header row is 70 points high."""
    frame = "".join(line(x, TOP - 20, x, TOP + 50) for x in range(LEFT, LEFT + 441, COLUMN_WIDTH))
    body = transformed("1 0 0 1 0 -20", grid(TABLE[1:])) + cells(HEADLESS)
    heads = "".join(draw(LEFT + 60 + COLUMN_WIDTH * n, TOP - 14, text) for n, text in enumerate(TABLE[0]))
    return make_pdf(frame + line(LEFT, TOP + 50, LEFT + 440, TOP + 50) + body + heads)


@pytest.mark.parametrize("degrees", [90, 45, 60])
def test_upright_and_slanted_header_cells(rows, degrees):
    assert rows(tall_header(lambda x, y, text: slanted(x, y, text, degrees))) == TABLE


def test_upright_header_cells_of_two_lines(rows):
    data = tall_header(lambda x, y, text: slanted(x, y, text, 90) + slanted(x + 11, y, "in 2024", 90))
    assert rows(data) == [[f"{text} in 2024" for text in TABLE[0]], *TABLE[1:]]


@pytest.mark.parametrize(
    ("box", "entries", "matrix"),
    [
        ("-300 -400 312 392", "", "1 0 0 1 -300 -400"),
        ("1000 2000 1612 2792", "/Rotate 180", "1 0 0 1 1000 2000"),
        ("0 0 612 792", "/CropBox[50 500 560 740]", "1 0 0 1 0 0"),
        ("612 792 0 0", "", "1 0 0 1 0 0"),
        ("0 0 2384 3370", "", "4 0 0 4 0 0"),
        ("0 0 153 198", "", "0.25 0 0 0.25 0 0"),
        ("0 0 61.2 79.2", "/UserUnit 10", "0.1 0 0 0.1 0 0"),
    ],
    ids=["negative origin", "far origin", "crop box", "corners swapped", "poster", "pocket", "user unit"],
)
def test_page_boxes_and_sizes(rows, box, entries, matrix):
    assert rows(make_pdf(transformed(matrix, table()), box=box, entries=entries)) == TABLE


def test_mixed_sizes_in_one_file(rows):
    other = [TABLE[0][::-1], *(row[::-1] for row in TABLE[:0:-1])]
    builder = Builder().page(table()).page(transformed("2 0 0 2 0 -700", table(other)), box="0 0 1191 842")
    assert (rows(builder.save(), 1), rows(builder.save(), 2)) == (TABLE, other)


def test_text_inside_nested_form_xobjects(rows):
    builder = Builder()
    builder.resources = f"/XObject<</Inner {builder.form(table(), '/Matrix[2 0 0 2 0 0]')}>>"
    builder.resources = f"/XObject<</Outer {builder.form('/Inner Do', '/Matrix[0.5 0 0 0.5 10 -50]')}>>"
    assert rows(builder.page("/Outer Do").save()) == TABLE


def test_render_clips_in_viewer_coordinates_and_picture_is_a_png():
    with open_pdf(make_pdf("1 0 0 rg 0 0 100 50 re f", entries="/Rotate 90"), "test.pdf") as pdf:
        corner = pdf.render(1, 144, clip=(0, 0, 50, 100))
        assert corner.shape == (200, 100, 3)
        assert corner.dtype == np.uint8
        assert (corner == (255, 0, 0)).all()
        assert pdf.render(1, 72, clip=(900, 900, 950, 950)).size == 0
        assert pdf.picture(1, 36).startswith(b"\x89PNG")
