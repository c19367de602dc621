from itertools import compress

import numpy as np

from tabx.page import Word
from tabx.pipeline.pixels.ocr.dirt import dirt, in_the_margin

TABLE, PICTURE = np.array([100, 0, 300, 200]), np.array([-100, -100, 600, 600])


def word(text, x, row, confidence=1.0):
    return Word(text, x, 20 * row, x + 6 * len(text), 20 * row + 10, 10, confidence=confidence)


ROWS = [word(text, x, row) for row in range(10) for text, x in (("Pump", 100), ("12.50", 270))]


def left_out(mask_of, *words):
    return [each.text for each in compress([*ROWS, *words], mask_of([*ROWS, *words]))]


def margin(words):
    return in_the_margin(words, TABLE, PICTURE)


def test_a_dash_for_nil_stays_under_a_header_and_among_others():
    assert left_out(dirt, word("Tax", 200, 0), word("–", 206, 3), *(word("-", 160, row) for row in (1, 4, 5))) == []


def test_a_speck_between_rows_or_columns_and_a_piece_of_a_rule_go():
    assert left_out(dirt, word("–", 280, 2.5), word(".", 180, 4), word("|", 262, 6)) == ["–", ".", "|"]


def test_holes_and_the_papers_edge_go_from_the_margin():
    edge = [word("1", 400, row, confidence=0.8) for row in range(8)]
    assert left_out(margin, word("O", 20, 1), word("●", 20, 8), *edge) == ["O", "●", *"1" * 8]


def test_a_column_that_the_tables_box_missed_stays():
    assert left_out(margin, *(word(str(row), 40, row) for row in range(10))) == []
    assert left_out(margin, word("Paid", 340, 0), word("✓", 346, 3)) == []
