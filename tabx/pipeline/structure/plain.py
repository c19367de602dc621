"""A figure never shares a cell with a label that stands far from it, however sure the splitter is."""

import numpy as np

from tabx.pipeline.drawn import X
from tabx.pipeline.features.phrases import Layout
from tabx.pipeline.structure.split import Split

WIDE_EM, SAME_LINE_EM = 3.0, 0.3
FEWEST_ROWS, FEWEST_LETTERS = 3, 4
"""A currency's code is no label."""
CHANCE = 0.9


def part_labels_from_figures(layout: Layout, separators: Split) -> None:
    """Cut at each wide gap that no text crosses, if nothing else parts the labels and the figures of several rows."""
    gaps, chances, boxes = separators.gaps[X], separators.chances[X], layout.boxes
    for gap in np.flatnonzero((chances <= 0.5) & (gaps.closes - gaps.opens > WIDE_EM * layout.em)):
        is_before = gaps.low < gaps.middles[gap]
        if (is_before & (gaps.high > gaps.middles[gap])).any():
            continue
        columns = np.searchsorted(gaps.middles[chances > 0.5], (gaps.low + gaps.high) / 2)
        in_one_slot = (np.diff(columns) == 0) & (np.abs(np.diff(boxes[:, 3])) < SAME_LINE_EM * layout.em)
        lefts = np.flatnonzero(is_before[:-1] & ~is_before[1:] & in_one_slot)
        if sum(_letters(layout, i) >= FEWEST_LETTERS and _is_figure(layout, i + 1) for i in lefts) >= FEWEST_ROWS:
            chances[gap] = CHANCE


def _letters(layout: Layout, phrase: int) -> int:
    return sum(char.isalpha() for word in layout.phrases[phrase] for char in word.text)


def _is_figure(layout: Layout, phrase: int) -> bool:
    return not _letters(layout, phrase) and any(map(str.isdigit, layout.phrases[phrase][-1].text))
