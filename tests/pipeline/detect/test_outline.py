"""The rules that follow the detector, given regions that are wrong in each way."""

import numpy as np
import pytest

from tabx.pipeline.detect.grow import with_far_rows
from tabx.pipeline.detect.tables import Region
from tabx.pipeline.detect.titles import with_titles
from tabx.pipeline.detect.trim import with_grids_apart, without_outside_lines
from tabx.pipeline.layout.text import join_words
from tabx.pipeline.tables.pieces import words_of
from tests.layouts import grid_rules, layout_of, rows_of_words, words_at

ROWS = ["Item|Units|Cost", "Pump|12|40", "Valve|14|31"]
XS = [0, 80, 160, 240]


def text_of(layout, phrases):
    return join_words(words_of(layout, phrases)) or None


def regions(layout, *bands):
    """Each holds the phrases between two heights."""
    tops, none = layout.boxes[:, 1], np.zeros(0, np.intp)
    return [Region(np.flatnonzero((low <= tops) & (tops < high)), none, none) for low, high in bands]


def test_two_grids_are_two_tables():
    rules = grid_rules(XS, range(0, 61, 20)) + grid_rules(XS, range(80, 141, 20))
    layout = layout_of(rows_of_words(*ROWS) + rows_of_words(*ROWS, top=80), rules)
    assert [len(each.cells) for each in with_grids_apart(layout, regions(layout, (0, 200)))] == [9, 9]


@pytest.mark.parametrize(
    ("last", "notes", "cells"), [("Source: own count", "Source: own count", 12), ("Total|26", None, 14)]
)
def test_a_line_outside_the_frame_is_a_row_only_if_it_has_columns(last, notes, cells):
    layout = layout_of(rows_of_words("Continued", *ROWS, "Hose|7|9", last), grid_rules(XS, range(20, 101, 20)))
    (region,) = without_outside_lines(layout, regions(layout, (0, 200)))
    assert (text_of(layout, region.caption), len(region.cells), text_of(layout, region.notes)) == (
        "Continued",
        cells,
        notes,
    )


@pytest.mark.parametrize(
    ("text", "x", "cells"), [("(iv)", 290, 9), ("- 12 -", 285, 9), ("1,204", 290, 10), ("71", 165, 10)]
)
def test_the_page_number_is_no_row(text, x, cells):
    layout = layout_of(rows_of_words(*ROWS, top=690) + words_at(text, x, 760))
    assert len(without_outside_lines(layout, regions(layout, (0, 800)))[0].cells) == cells


@pytest.mark.parametrize(
    ("upper", "lower", "count"), [(ROWS[:1], ROWS[1:], 1), (ROWS, ["Total|26|71"], 1), (ROWS, ROWS, 2)]
)
def test_a_far_header_and_far_totals_stay_with_their_rows(upper, lower, count):
    top = 20 * len(upper) + 20
    layout = layout_of(rows_of_words(*upper) + rows_of_words(*lower, top=top))
    assert len(with_far_rows(layout, regions(layout, (0, top), (top, 300)))) == count


def test_a_heading_between_two_tables_is_the_title_of_the_lower():
    layout = layout_of(
        rows_of_words(*ROWS, top=100) + words_at("Spare parts", 5, 170, bold=True) + rows_of_words(*ROWS, top=190)
    )
    upper, lower = regions(layout, (0, 160), (190, 300))
    upper.caption = np.array([9])
    assert [text_of(layout, each.caption) for each in with_titles(layout, [upper, lower])] == [None, "Spare parts"]


@pytest.mark.parametrize(("is_bold", "caption"), [(True, "Stock"), (False, None)], ids=["over a header", "over data"])
def test_a_title_inside_the_frame_is_no_row(is_bold, caption):
    words = rows_of_words("Stock", *ROWS)
    for word in words[: 1 + 3 * is_bold]:
        word.bold = True
    layout = layout_of(words, grid_rules([0, 240], [0, 20]) + grid_rules(XS, range(20, 81, 20)))
    assert text_of(layout, with_titles(layout, regions(layout, (0, 100)))[0].caption) == caption
