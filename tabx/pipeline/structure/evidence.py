"""What the page states outright, a closed ruled grid or table tags, outranks the networks. All of that is here."""

from collections.abc import Sequence

import numpy as np

from tabx.document import Box
from tabx.page import as_boxes, centres_inside
from tabx.pipeline.features.gaps import X, Y
from tabx.pipeline.features.phrases import Layout
from tabx.pipeline.features.slots import ruled_edges, text_centres
from tabx.pipeline.structure.decode import Tags
from tabx.pipeline.structure.split import Split

TaggedTable = Sequence[Sequence[Box]]
"""Rows of the boxes of cells."""
CLOSED_SHARE = 0.7
"""A grid is ruled if this share of its inner edges is, in both directions."""
TAG_ODDS = 400
"""Tags are no proof: an author may have typed several rows into one, or one row over several."""


def apply_tags(layout: Layout, separators: Split, tagged: Sequence[TaggedTable]) -> None:
    """A tagged table that holds each phrase in exactly one cell sets the rows, unless the splitter is very sure."""
    gaps, chances = separators.gaps[Y], separators.chances[Y]
    for table in tagged:
        boxes = as_boxes([box for row in table for box in row])
        if not centres_inside(boxes, layout.extent).any():
            continue
        holds = np.array([centres_inside(layout.boxes, box) for box in boxes])
        if (holds.sum(0) != 1).any():
            continue
        rows = np.repeat(np.arange(len(table)), [len(row) for row in table])[holds.argmax(0)]
        tops = [gaps.low[rows == row].min() for row in np.unique(rows)[1:]]
        cuts = np.searchsorted(gaps.middles, tops) - 1
        if (np.diff(cuts, prepend=-1) > 0).all():
            odds = np.full(len(chances), 1 / TAG_ODDS)
            odds[cuts] = TAG_ODDS
            chances[:] = chances * odds / (chances * odds + 1 - chances)


def apply_rules(layout: Layout, tags: Tags) -> None:
    """In a ruled grid nothing merges across a rule, and a ruled box with one text in it is one cell."""
    grid = tags.grid
    cx, cy = text_centres(layout, grid, X), text_centres(layout, grid, Y)
    flat, upright = ruled_edges(layout.rules, Y, cy, cx)[0], ruled_edges(layout.rules, X, cx, cy)[0].T
    if min(grid.shape) < 2 or min(flat[1:-1].mean(), upright[:, 1:-1].mean()) < CLOSED_SHARE:
        return
    tags.up[flat[:-1]] = tags.left[upright[:, :-1]] = 0
    filled = np.zeros(grid.shape, bool)
    filled[grid.rows, grid.cols] = True
    # The rules at the table's outer edges may lie far from its text, or be left out.
    flat[[0, -1]] = upright[:, [0, -1]] = True
    for r0, c0 in np.argwhere(flat[:-1] & upright[:, :-1] & ~(flat[1:] & upright[:, 1:])):
        r1, c1 = r0 + 1 + flat[r0 + 1 :, c0].argmax(), c0 + 1 + upright[r0, c0 + 1 :].argmax()
        is_closed = flat[[r0, r1], c0:c1].all() and upright[r0:r1, [c0, c1]].all()
        is_open_within = not (flat[r0 + 1 : r1, c0:c1].any() or upright[r0:r1, c0 + 1 : c1].any())
        if is_closed and is_open_within and filled[r0:r1, c0:c1].sum() == 1:
            tags.up[r0 + 1 : r1, c0:c1] = tags.left[r0:r1, c0 + 1 : c1] = 1
