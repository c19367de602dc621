"""Most pages are plain prose. Telling so costs a small part of what the detector does."""

from itertools import pairwise

import numpy as np

from tabx.pipeline.layout.drawn import Y, lines_across
from tabx.pipeline.layout.phrases import Layout
from tabx.vocabulary import TABLE_NUMBER

MOST_PHRASES = 700
JUSTIFIED_SHARE = 0.7
"""A line in many phrases is justified prose if this share of them are words, and otherwise a tight row."""
STRETCHED_SPACE_EM, SAME_LINE_EM = 1.0, 0.3
PROSE_WORDS, PROSE_WIDTH_EM = 5, 14
INDENT_EM, PARAGRAPH_REACH_EM = 2.0, 2.6
MARK_WIDTH_EM, MARK_GAP_EM = 1.8, 2.5
NEXT_ROW_EM = 9
FEWEST_RULES, SHORTEST_RULE_EM = 3, 8


def is_plain_prose(layout: Layout) -> bool:
    """No drawn cell, no caption, no set of rules, and no two short texts in a column with others beside them."""
    if len(layout.phrases) > MOST_PHRASES or len(np.unique(layout.homes[layout.homes >= 0])) > 1 or _is_ruled(layout):
        return False
    openings = [" ".join(word.text for word in phrase[:2]) for phrase in layout.phrases]
    if any(TABLE_NUMBER.match(f"{own} {following}") for own, following in pairwise([*openings, ""])):
        return False
    x0, y0, x1, _ = (layout.boxes / layout.em).T
    starts = np.flatnonzero(
        np.append(True, (x0[1:] - x1[:-1] > STRETCHED_SPACE_EM) | (np.abs(np.diff(y0)) > SAME_LINE_EM))
    )
    words = np.add.reduceat([len(phrase) for phrase in layout.phrases], starts)
    lengths = np.add.reduceat([len(phrase[0].text) for phrase in layout.phrases], starts)
    left, top, right = x0[starts], y0[starts], np.maximum.reduceat(x1, starts)
    is_long = (right - left > PROSE_WIDTH_EM) & ((words >= PROSE_WORDS) | (lengths > PROSE_WIDTH_EM))
    pieces = np.diff(starts, append=len(x0))
    worded = np.add.reduceat([phrase[0].text[0].isalpha() for phrase in layout.phrases], starts, dtype=np.intp)
    is_long &= (words > 1.5 * pieces - 1) | (worded > JUSTIFIED_SHARE * pieces)
    down = np.abs(top[:, None] - top)
    in_paragraph = (is_long & (down < PARAGRAPH_REACH_EM) & (np.abs(left[:, None] - left) < INDENT_EM)).any(1)
    is_mark = (right - left < MARK_WIDTH_EM) & np.append(is_long[1:] & (left[1:] - right[:-1] < MARK_GAP_EM), False)
    has_neighbour = ((down < 1) & ((left[:, None] > right) | (right[:, None] < left))).any(1)
    cells = np.flatnonzero(~in_paragraph & ~is_mark & has_neighbour)
    apart = down[np.ix_(cells, cells)]
    in_column = (left[cells, None] < right[cells]) & (right[cells, None] > left[cells])
    return not (in_column & (apart > SAME_LINE_EM) & (apart < NEXT_ROW_EM)).any()


def _is_ruled(layout: Layout) -> bool:
    """Whether several long rules, or bands of shading, start and end alike."""
    level = np.vstack([lines_across(layout.rules, Y), layout.fills, layout.fills])
    ends = np.round(level[level[:, 2] - level[:, 0] > SHORTEST_RULE_EM * layout.em, ::2] / layout.em)
    return len(ends) >= FEWEST_RULES and np.unique(ends, axis=0, return_counts=True)[1].max() >= FEWEST_RULES
