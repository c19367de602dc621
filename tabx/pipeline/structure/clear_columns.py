"""Columns that a reader cannot miss, and that the splitter sometimes joins to the next, or cuts in two."""

import numpy as np

from tabx.page import Indices
from tabx.pipeline.layout.drawn import X
from tabx.pipeline.layout.phrases import Layout
from tabx.pipeline.layout.text import SAME_LINE_EM
from tabx.pipeline.structure.split import Split

WIDE_EM = 3.0
FEWEST_ROWS, FEWEST_LETTERS = 3, 4
"""A currency's code is no label."""
FLUSH_EM, FEWEST_FLUSH_ROWS, LEAST_CHANCE = 0.03, 8, 0.05
CHANCE = 0.9
FEWEST_FULL_ROWS, FULL_CHANCE = 4, 0.99


def align_full_rows(layout: Layout, separators: Split) -> None:
    """Where all lines have as many texts, and these stand in columns, a header set left of its figures is theirs."""
    gaps, chances = separators.gaps[X], separators.chances[X]
    counts = np.bincount(layout.lines())
    if len(counts) < FEWEST_FULL_ROWS or np.ptp(counts) or counts[0] < 2:
        return
    is_headed = all(map(layout.letter_count, range(counts[0])))
    if not is_headed and (chances > 0.5).sum() < counts[0] - 1:
        return  # With no name over each, a sign or a unit beside its figure could be taken for a column.
    ends, starts = gaps.high.reshape(len(counts), -1).max(0)[:-1], gaps.low.reshape(len(counts), -1).min(0)[1:]
    is_between = np.isin(gaps.opens, ends)
    if (ends < starts).all() and (is_between != (chances > 0.5)).any():
        chances[:] = np.where(is_between, np.maximum(chances, FULL_CHANCE), np.minimum(chances, 1 - FULL_CHANCE))


def part_figures(layout: Layout, separators: Split) -> None:
    """Cut at a gap that no text crosses, by the pairs of phrases on its two sides that nothing else parts."""
    gaps, chances, boxes, em = separators.gaps[X], separators.chances[X], layout.boxes, layout.em
    is_wide = gaps.closes - gaps.opens > WIDE_EM * em
    for gap in np.flatnonzero((chances <= 0.5) & (is_wide | (chances > LEAST_CHANCE))):
        is_before = gaps.low < gaps.middles[gap]
        if (is_before & (gaps.high > gaps.middles[gap])).any():
            continue
        columns = np.searchsorted(gaps.middles[chances > 0.5], (gaps.low + gaps.high) / 2)
        in_one_slot = (np.diff(columns) == 0) & (np.abs(np.diff(boxes[:, 3])) < SAME_LINE_EM * em)
        lefts = np.flatnonzero(is_before[:-1] & ~is_before[1:] & in_one_slot)
        if _are_labelled_figures(layout, lefts) if is_wide[gap] else _are_back_to_back(layout, lefts):
            chances[gap] = CHANCE


def _are_labelled_figures(layout: Layout, lefts: Indices) -> bool:
    return sum(layout.letter_count(i) >= FEWEST_LETTERS and _is_figure(layout, i + 1) for i in lefts) >= FEWEST_ROWS


def _are_back_to_back(layout: Layout, lefts: Indices) -> bool:
    """Bare figures set flush right against texts set flush left, as in a spreadsheet. A unit would repeat."""
    figures = [i for i in lefts if _is_figure(layout, i) and layout.phrases[i][-1].text[-1].isdigit()]
    if len(figures) < max(FEWEST_FLUSH_ROWS, len(lefts) - 1):
        return False
    edges = np.column_stack([layout.boxes[figures, 2], layout.boxes[np.add(figures, 1), 0]])
    texts = {tuple(word.text for word in layout.phrases[i + 1]) for i in figures}
    return bool((np.ptp(edges, axis=0) < FLUSH_EM * layout.em).all()) and len(texts) >= FEWEST_ROWS


def _is_figure(layout: Layout, phrase: int) -> bool:
    return not layout.letter_count(phrase) and any(map(str.isdigit, layout.phrases[phrase][-1].text))
