import numpy as np
import pytest

from tabx.pipeline.detect.sheets import with_whole_sheet
from tabx.pipeline.detect.tables import Region
from tests.layouts import layout_of, rows_of_words, words_at

BODY = [f"Lot {row}|{row * 7}|B{row}|{row * 31}" for row in range(1, 10)]
HEADER = "Item|Units|Code|Cost"
NONE = np.zeros(0, np.intp)


def seen_as_halves(words, rules=()):
    layout = layout_of(words, rules)
    is_left, in_body = layout.boxes[:, 0] < 160, layout.boxes[:, 1] < 700
    halves = [Region(np.flatnonzero(side & in_body), NONE, NONE) for side in (is_left, ~is_left)]
    return [len(region.cells) for region in with_whole_sheet(layout, halves)]


def test_a_page_of_even_rows_is_one_table_without_its_page_number():
    assert seen_as_halves(rows_of_words(HEADER, *BODY) + words_at("Page 3", 286, 770)) == [40]


def test_a_figure_that_comes_twice_in_the_first_row_is_no_repeated_header():
    assert seen_as_halves(rows_of_words("Lot 0|5|B0|5", *BODY)) == [40]


@pytest.mark.parametrize(
    ("rows", "rules"),
    [
        pytest.param(["Item|Units|Item|Units", *BODY], (), id="the header comes again"),
        pytest.param(["North||South|", HEADER, *BODY], (), id="each has a title"),
        pytest.param([HEADER, *BODY, "Lot 10|70||", "Lot 11|77||"], (), id="one is longer"),
        pytest.param([HEADER, *BODY[:4], "|||", *BODY[4:]], (), id="the pitch is uneven"),
        pytest.param([HEADER, *BODY], [(0, 20, 130, 20), (160, 20, 290, 20)], id="each has its rule"),
    ],
)
def test_tables_side_by_side_stay_apart(rows, rules):
    assert len(seen_as_halves(rows_of_words(*rows), rules)) == 2


def test_even_rows_in_which_no_table_was_seen_are_left_alone():
    assert with_whole_sheet(layout_of(rows_of_words(HEADER, *BODY)), []) == []
