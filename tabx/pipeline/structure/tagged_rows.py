"""A tagged PDF's own rows outrank the splitter's."""

from collections.abc import Callable, Sequence

import numpy as np

from tabx.document import Box
from tabx.page import as_boxes, centres_inside
from tabx.pipeline.layout.drawn import Y
from tabx.pipeline.layout.phrases import Layout
from tabx.pipeline.structure.split import Split

TaggedTable = Sequence[Sequence[Box]]
"""Rows of the boxes of cells."""
TAG_ODDS = 400
"""Tags are no proof: an author may have typed several rows into one, or one row over several."""


def apply_tags(layout: Layout, separators: Split, read_tags: Callable[[], Sequence[TaggedTable]]) -> None:
    """A tagged table that holds each phrase in exactly one cell sets the rows, unless the splitter is very sure."""
    gaps, chances = separators.gaps[Y], separators.chances[Y]
    if separators.doubts(Y).max(initial=0) < 1 / TAG_ODDS:
        return  # No tag could change a row, and to read them the page has to be played again.
    for table in read_tags():
        boxes = as_boxes([box for row in table for box in row])
        if not centres_inside(boxes, layout.extent).any():
            continue
        holds = centres_inside(layout.boxes, boxes.T[:, :, None])
        if (holds.sum(0) != 1).any():
            continue
        rows = np.repeat(np.arange(len(table)), [len(row) for row in table])[holds.argmax(0)]
        tops = [gaps.low[rows == row].min() for row in np.unique(rows)[1:]]
        cuts = np.searchsorted(gaps.middles, tops) - 1
        if (np.diff(cuts, prepend=-1) > 0).all():
            odds = np.full(len(chances), 1 / TAG_ODDS)
            odds[cuts] = TAG_ODDS
            chances[:] = chances * odds / (chances * odds + 1 - chances)
