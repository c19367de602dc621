"""The grid that the separators make, and what lies in and around each of its slots."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from tabx.page import Boxes, hull
from tabx.pipeline.features.tokens import Floats, Inputs, squash
from tabx.pipeline.features.windows import QUERIES, attention_windows, keys_around
from tabx.pipeline.layout.drawn import X, Y, fill_edges, lines_across
from tabx.pipeline.layout.phrases import Layout

SLOT_FEATURES = 47
SLOT_NEIGHBOURS = 8
"""The adjacent slot and the nearest filled slot on each side."""
NEW, MERGE_LEFT, MERGE_UP, MERGE_BOTH = range(4)
"""Structure tags. Whether a new cell is empty is read from the page."""


@dataclass(slots=True)
class Grid:
    xs: Floats
    ys: Floats
    """Edges of the columns and rows, the outer ones included."""
    rows: NDArray[np.intp]
    cols: NDArray[np.intp]
    """The slot that holds each phrase's centre."""

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.ys) - 1, len(self.xs) - 1


def make_grid(layout: Layout, x_cuts: Floats, y_cuts: Floats) -> Grid:
    x0, y0, x1, y1 = hull(layout.boxes)
    centres = (layout.boxes[:, :2] + layout.boxes[:, 2:]) / 2
    return Grid(
        xs=np.concatenate([[x0], x_cuts, [x1]], dtype=np.float32),
        ys=np.concatenate([[y0], y_cuts, [y1]], dtype=np.float32),
        rows=np.searchsorted(y_cuts, centres[:, Y]),
        cols=np.searchsorted(x_cuts, centres[:, X]),
    )


def text_centres(layout: Layout, grid: Grid, axis: int) -> Floats:
    """The median centre of the phrases in each column or row; the middle of one that has none."""
    edges = grid.ys if axis == Y else grid.xs
    centres = np.sort((layout.boxes[:, axis] + layout.boxes[:, axis + 2]) / 2)
    counts = np.bincount(grid.rows if axis == Y else grid.cols, minlength=len(edges) - 1)
    median = centres[np.minimum(np.cumsum(counts) - counts + counts // 2, len(centres) - 1)]
    return np.where(counts > 0, median, (edges[:-1] + edges[1:]) / 2)


def ruled_edges(lines: Boxes, axis: int, along: Floats, across: Floats) -> tuple[NDArray[np.bool_], NDArray[np.bool_]]:
    """(edges, slots): whether a line marks each slot's edge, and whether that line runs on from the slot before."""
    lines = lines_across(lines, axis)
    edge = np.searchsorted(along, lines[:, axis])
    first, last = np.searchsorted(across, lines[:, 1 - axis]), np.searchsorted(across, lines[:, 3 - axis])
    marks = np.zeros((2, len(along) + 1, len(across) + 1), np.int32)
    for layer, start in enumerate((first, np.minimum(first + 1, last))):
        np.add.at(marks[layer], (edge, start), 1)
        np.add.at(marks[layer], (edge, last), -1)
    covered, continued = marks.cumsum(2)[:, :, :-1] > 0
    return covered, continued


def slot_inputs(layout: Layout, grid: Grid) -> Inputs:
    n_rows, n_cols = grid.shape
    em, count = layout.em, n_rows * n_cols
    row, col = np.divmod(np.arange(count), n_cols)
    boxes = np.column_stack([grid.xs[col], grid.ys[row], grid.xs[col + 1], grid.ys[row + 1]])
    slot_of = grid.rows * n_cols + grid.cols
    held = np.bincount(slot_of, minlength=count)
    filled = (held > 0).reshape(grid.shape)
    cx, cy = text_centres(layout, grid, X), text_centres(layout, grid, Y)

    low, high = np.full((count, 2), np.inf, np.float32), np.full((count, 2), -np.inf, np.float32)
    np.minimum.at(low, slot_of, layout.boxes[:, :2])
    np.maximum.at(high, slot_of, layout.boxes[:, 2:])
    content = np.where(held[:, None] > 0, np.hstack([low, high]), boxes)
    off_centre = ((content[:, :2] + content[:, 2:]) / 2 - np.column_stack([cx[col], cy[row]])) * (held[:, None] > 0)

    planes: list[NDArray] = [*_crossed_edges(layout, grid)]
    for lines in (layout.rules, fill_edges(layout.fills)):
        flat, runs_right = ruled_edges(lines, Y, cy, cx)
        upright, runs_down = (plane.T for plane in ruled_edges(lines, X, cx, cy))
        planes += [flat[:-1], flat[1:], runs_right[:-1], runs_right[1:], upright[:, :-1], upright[:, 1:]]
        planes += [runs_down[:, :-1], flat[:-1].mean(1, keepdims=True), flat[1:].mean(1, keepdims=True)]
        planes += [upright[:, :-1].mean(0, keepdims=True)]
    planes += [filled, filled.mean(1, keepdims=True), filled.mean(0, keepdims=True)]
    neighbours = _slot_neighbours(filled)
    features = np.column_stack(
        [
            *(np.broadcast_to(plane, grid.shape).ravel() for plane in planes),
            np.log1p(held) / 2,
            squash((boxes[:, 2:] - boxes[:, :2]) / em),
            squash((content - boxes) / em, 0.5),
            squash(off_centre / em, 0.25),
            *(row == 0, row == 1, col == 0, row == n_rows - 1, col == n_cols - 1),
            *(np.log1p(row) / 2, np.log1p(col) / 2),
            squash(np.abs(row[neighbours[:, 4:]] - row[:, None]) + np.abs(col[neighbours[:, 4:]] - col[:, None])),
        ]
    )
    middle_rows = row[np.minimum(np.arange(0, count, QUERIES) + QUERIES // 2, count - 1)]
    return {
        "slots": features.astype(np.float32),
        "slot_boxes": (boxes / em).astype(np.float32),
        "slot_of": slot_of.astype(np.int64),
        "slot_counts": held[:, None].astype(np.float32),
        "slot_neighbours": neighbours,
        "memory_keys": keys_around(np.searchsorted(np.sort(grid.rows), middle_rows), len(slot_of)),
        **attention_windows(count, "slot_"),
    }


def _crossed_edges(layout: Layout, grid: Grid) -> NDArray[np.bool_]:
    """(4, rows, cols): whether a phrase runs over each slot's left, right, top and bottom edge."""
    crossed = np.zeros((4, *grid.shape), bool)
    trim = layout.sizes * 0.1
    x0, y0, x1, y1 = layout.boxes.T
    left, right = np.searchsorted(grid.xs[1:-1], [x0 + trim, x1 - trim])
    top, bottom = np.searchsorted(grid.ys[1:-1], [y0 + 3 * trim, y1 - 3 * trim])
    for i in np.flatnonzero((left < right) | (top < bottom)):
        rows, cols = slice(top[i], bottom[i] + 1), slice(left[i], right[i] + 1)
        crossed[0, rows, left[i] + 1 : right[i] + 1] = crossed[1, rows, left[i] : right[i]] = True
        crossed[2, top[i] + 1 : bottom[i] + 1, cols] = crossed[3, top[i] : bottom[i], cols] = True
    return crossed


def _slot_neighbours(filled: NDArray[np.bool_]) -> NDArray[np.int64]:
    """A slot with no neighbour on a side points to itself."""
    index = np.arange(filled.size, dtype=np.int64).reshape(filled.shape)
    found = np.repeat(index[None], SLOT_NEIGHBOURS, 0)
    for side, (own, wanted, out) in enumerate([(index.T, filled.T, found.swapaxes(1, 2)), (index, filled, found)]):
        out[2 * side, 1:], out[2 * side + 1, :-1] = own[:-1], own[1:]
        before = np.maximum.accumulate(np.where(wanted, own, -1))[:-1]
        after = np.minimum.accumulate(np.where(wanted, own, filled.size)[::-1])[-2::-1][: len(before)]
        np.copyto(out[2 * side + 4, 1:], before, where=before >= 0)
        np.copyto(out[2 * side + 5, :-1], after, where=after < filled.size)
    return np.ascontiguousarray(found.reshape(SLOT_NEIGHBOURS, -1).T)
