from dataclasses import replace

import numpy as np
import pytest

from tabx.page import Page, Word, as_boxes
from tabx.pipeline.features.cues import GAP_CUES, PHRASE_CUES
from tabx.pipeline.features.gaps import find_gaps, splitter_inputs
from tabx.pipeline.features.phrasing import goes_on, pair_keys, word_key
from tabx.pipeline.layout.phrases import page_to_layout

WRAPPED = [("Total", 0, 0, 90), ("anxiety", 0, 12, 35), ("12", 100, 0, 10), ("Sleep", 0, 24, 25), ("15", 100, 24, 10)]
"""Texts as they are drawn, cell by cell, with their places and widths."""


def inputs(words=None, **drawn):
    words = words or [Word(t, x, y, x + w, y + 10, 10, order=i + 1) for i, (t, x, y, w) in enumerate(WRAPPED)]
    layout = page_to_layout(Page(1, 200, 100, words, **drawn))
    return splitter_inputs(layout, find_gaps(layout, 0), find_gaps(layout, 1))


@pytest.mark.parametrize(("first", "second", "sign"), [("blood", "pressure", 1), ("Yes", "No", -1), ("qzx", "vvk", 0)])
def test_language_says_whether_a_text_goes_on(first, second, sign):
    keys = pair_keys(*np.array([[word_key(first)], [word_key(second)]], np.uint32))
    assert np.sign(goes_on(keys)[0]) == sign


def test_a_word_that_would_have_fitted_on_the_line_above_was_not_wrapped():
    before_next_column = inputs()["cues"][:, PHRASE_CUES["full_lines"]][:, 1]
    anxiety, sleep = before_next_column[[2, 3]]
    assert anxiety < 0 < sleep


def test_the_order_of_drawing_runs_through_a_gap_within_a_row_and_not_through_one_between_rows():
    assert inputs()["y_cues"][1:, GAP_CUES["order"]][:, 0].tolist() == [-1, 1]


def test_a_heavy_rule_stands_out_from_a_light_one():
    rules, weights = as_boxes([(0, 11, 120, 11), (0, 23, 120, 23)]), np.array([0.3, 1.5], np.float32)
    light, heavy = inputs(rules=rules, rule_weights=weights)["y_cues"][1:, GAP_CUES["rule_weights"]][:, 0]
    assert light == 0 < heavy


def test_a_face_a_colour_or_a_fill_unlike_a_neighbours_is_seen():
    words = [Word(t, x, y, x + w, y + 10, 10) for t, x, y, w in WRAPPED]
    fills = {"fills": as_boxes([(-5, 23, 150, 40)]), "fill_colors": np.array([0xEEEEEE])}
    changed = [inputs([replace(words[0], **change), *words[1:]]) for change in ({"font": 2}, {"color": 0xFF})]
    assert not inputs(words)["cues"][:, PHRASE_CUES["type_and_fill"]].any()
    assert all(each["cues"][:, PHRASE_CUES["type_and_fill"]].any() for each in [*changed, inputs(words, **fills)])


def test_the_windows_along_columns_hold_a_long_column_together():
    words = [Word("7", 50 * c, 12 * r, 50 * c + 6, 12 * r + 10, 10) for r in range(48) for c in range(8)]
    found = inputs(words)
    assert [set((window % 8).tolist()) for window in found["column_queries"]] == [{c} for c in range(8)]
    assert found["column_queries"].ravel()[found["column_places"]].tolist() == list(range(len(words)))
