import pymupdf
import pytest

from tests.pdfs import COLUMN_WIDTH, LEFT, TABLE, baseline, grid_lines, line, make_pdf, placed, show, table, width

ROW = [(x, y, text) for x, y, text in placed() if y == baseline(2)]
RIGHT = LEFT + 4 * COLUMN_WIDTH


def over_each_text(rise):
    return "".join(line(x, y + rise, x + width(text), y + rise) for x, y, text in ROW)


def struck(page):
    return sorted(word.text for word in page.words if word.struck)


@pytest.mark.parametrize("entries", ["", "/Rotate 90", "/Rotate 180", "/Rotate 270"])
@pytest.mark.parametrize("lines", [over_each_text(2.8), line(LEFT, baseline(2) + 3, RIGHT, baseline(2) + 3)])
def test_a_line_through_words_strikes_them_and_is_no_rule(read, lines, entries):
    page = read(make_pdf(table() + lines, entries=entries))
    assert struck(page) == sorted(TABLE[2])
    assert len(page.rules) == len(page.rule_weights) == len(grid_lines())


def test_a_reviewer_s_stroke(read):
    document = pymupdf.open("pdf", make_pdf(table()))
    page = document[0]
    page.add_strikeout_annot(page.search_for("980"))
    assert struck(read(document.tobytes())) == ["980"]


def test_what_is_no_strike(read):
    under_merged_cell = line(72, 403, 200, 403) + "q 0.9 g 70 390 140 30 re f Q " + show(80, 400, "Merged cell")
    across_a_chart = line(72, 303, 540, 303) + show(300, 300, "42")
    assert struck(read(make_pdf(table() + over_each_text(-1) + under_merged_cell + across_a_chart))) == []
