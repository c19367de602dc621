"""Rules and the edges of fills -> the cells that the page draws, in grids. A grid may be open at its sides."""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from tabx.page import Boxes, Indices, as_boxes

X, Y = 0, 1
REACH_PT = 3.0
"""Lines this near to each other meet, or are one double line."""
FEWEST_RULED_CELLS = 4
MOST_CROSSINGS = 2_000_000
"""More pairs of lines than this are a map or a plot."""
MOST_SLOTS = 200_000
CHUNK = 256
_FILL_SIDES = np.array([[0, 1, 2, 1], [0, 3, 2, 3], [0, 1, 0, 3], [2, 1, 2, 3]])


@dataclass(slots=True)
class Drawn:
    """Rectangles with a line, or the end of their grid, on each side, and no line within."""

    boxes: Boxes = field(default_factory=as_boxes)
    grids: Indices = field(default_factory=lambda: np.zeros(0, np.intp))
    """The number of each cell's grid."""

    def cells_at(self, boxes: Boxes) -> Indices:
        """The smallest cell that holds the centre of each box, or -1."""
        found = np.full(len(boxes), -1)
        if not len(self.boxes):
            return found
        by_area = np.argsort((self.boxes[:, 2:] - self.boxes[:, :2]).prod(1), kind="stable")
        centres, cells = (boxes[:, :2] + boxes[:, 2:]) / 2, self.boxes[by_area]
        for start in range(0, len(boxes), CHUNK):
            x, y = centres[start : start + CHUNK].T[:, :, None]
            near = np.flatnonzero((cells[:, 1] <= y.max()) & (cells[:, 3] >= y.min()))
            if len(near):
                x0, y0, x1, y1 = cells[near].T
                holds = (x0 <= x) & (x < x1) & (y0 <= y) & (y < y1)
                found[start : start + CHUNK] = np.where(holds.any(1), by_area[near[holds.argmax(1)]], -1)
        return found


def fill_edges(fills: Boxes) -> Boxes:
    """The sides of shaded rectangles, in the form of rules."""
    return fills[:, _FILL_SIDES].swapaxes(0, 1).reshape(-1, 4)


def lines_across(lines: Boxes, axis: int) -> Boxes:
    """The lines that would separate things along the axis."""
    return lines[lines[:, axis] == lines[:, axis + 2]]


def drawn_cells(rules: Boxes, fills: Boxes) -> Drawn:
    ruled = _lines_to_cells(rules)
    if not len(fills):
        return ruled
    fills = fills[~(_are_highlights(fills, ruled) | _are_backdrops(fills))]
    return _lines_to_cells(np.vstack([rules, fill_edges(fills)])) if len(fills) else ruled


def _are_highlights(fills: Boxes, ruled: Drawn) -> NDArray[np.bool_]:
    """Shading within one cell of a ruled grid adds nothing, unless it is a band from side to side."""
    if len(ruled.boxes) < FEWEST_RULED_CELLS:
        return np.zeros(len(fills), bool)
    home = ruled.cells_at(fills)
    margins = (fills - ruled.boxes[home]) * [1, 1, -1, -1]
    is_band = (margins[:, ::2] < REACH_PT).all(1) & (margins[:, 1::2].sum(1) > fills[:, 3] - fills[:, 1] - REACH_PT)
    return (home >= 0) & (margins > -REACH_PT).all(1) & ~is_band


def _are_backdrops(fills: Boxes) -> NDArray[np.bool_]:
    """A panel that smaller fills lie on and hang over is no part of their table."""
    if not 1 < len(fills) <= CHUNK:
        return np.zeros(len(fills), bool)
    own, areas = fills[:, None], (fills[:, 2:] - fills[:, :2]).prod(1)
    overlaps = (np.minimum(own[..., 2:], fills[:, 2:]) - np.maximum(own[..., :2], fills[:, :2]) > REACH_PT).all(2)
    hangs_over = ((own - fills) * [1, 1, -1, -1] > REACH_PT).any(2)
    return (overlaps & hangs_over & (areas < areas[:, None])).any(1)


def _lines_to_cells(lines: Boxes) -> Drawn:
    level, upright = lines_across(lines, Y), lines_across(lines, X)
    if not 0 < len(level) * len(upright) <= MOST_CROSSINGS:
        return Drawn()
    x0, y, x1, _ = level.T[:, :, None]
    x, y0, _, y1 = upright.T
    meet = (x0 - REACH_PT <= x) & (x <= x1 + REACH_PT) & (y0 - REACH_PT <= y) & (y <= y1 + REACH_PT)
    rows, cols = np.nonzero(meet)
    groups = linked_groups(sum(meet.shape), rows, cols + len(level))
    of_level, of_upright = groups[: len(level)], groups[len(level) :]
    grids = []
    for group in np.unique(of_level[meet.any(1)]):
        cells = _grid_cells(level[of_level == group], upright[of_upright == group])
        grids += [cells] * (len(cells) > 1)
    if not grids:
        return Drawn()
    return Drawn(as_boxes(np.vstack(grids)), np.repeat(np.arange(len(grids)), [len(cells) for cells in grids]))


def linked_groups(count: int, firsts: Indices, seconds: Indices) -> Indices:
    """For each item, the least of those that the pairs link it to."""
    groups = np.arange(count)
    while ((a := groups[firsts]) != (b := groups[seconds])).any():
        np.minimum.at(groups, np.maximum(a, b), np.minimum(a, b))
        while ((further := groups[groups]) != groups).any():
            groups = further
    return groups


def _grid_cells(level: Boxes, upright: Boxes) -> Boxes:
    xs = snapped(np.concatenate([upright[:, 0], [level[:, 0].min(), level[:, 2].max()]]))
    ys = snapped(np.concatenate([level[:, 1], [upright[:, 1].min(), upright[:, 3].max()]]))
    if not 1 < (len(xs) - 1) * (len(ys) - 1) <= MOST_SLOTS:
        return as_boxes()
    left, right = _enclosing(_walls(upright, X, xs, ys))
    top, bottom = _enclosing(_walls(level, Y, ys, xs))
    # A rectangle is a cell if each of its slots looks out on the same four walls.
    shape = len(xs), len(ys), len(xs), len(ys)
    keys, counts = np.unique(np.ravel_multi_index((left.T, top, right.T, bottom), shape), return_counts=True)
    c0, r0, c1, r1 = np.unravel_index(keys, shape)
    return np.column_stack([xs[c0], ys[r0], xs[c1], ys[r1]])[counts == (c1 - c0) * (r1 - r0)]


def snapped(places: NDArray[np.float32]) -> NDArray[np.float32]:
    """In order, with one for each run of places that lie within reach of each other."""
    places = np.sort(places)
    is_gap = np.ones(len(places) + 1, bool)
    is_gap[1:-1] = places[1:] - places[:-1] > REACH_PT
    return (places[is_gap[:-1]] + places[is_gap[1:]]) / 2


def nearest(places: NDArray[np.float32], values: NDArray) -> Indices:
    """For each value, the index of the nearest of the ordered places."""
    return np.searchsorted((places[1:] + places[:-1]) / 2, values)


def _walls(lines: Boxes, axis: int, along: NDArray[np.float32], across: NDArray[np.float32]) -> NDArray[np.bool_]:
    """(places along the axis, slots across it): whether a line, or the end of the grid, bounds the slot there."""
    margin = np.minimum(np.diff(across) / 3, 2 * REACH_PT)
    first = np.searchsorted(across[:-1] + margin, lines[:, 1 - axis])
    last = np.maximum(np.searchsorted(across[1:] - margin, lines[:, 3 - axis], "right"), first)
    changes, place = np.zeros((len(along), len(across)), np.int32), nearest(along, lines[:, axis])
    np.add.at(changes, (place, first), 1)
    np.add.at(changes, (place, last), -1)
    walls = changes.cumsum(1)[:, :-1] > 0
    walls[[0, -1]] = True
    return walls


def _enclosing(walls: NDArray[np.bool_]) -> tuple[Indices, Indices]:
    """For each slot, the places of the nearest wall before it and after it."""
    index = np.arange(len(walls))[:, None]
    before = np.maximum.accumulate(np.where(walls, index, 0))[:-1]
    return before, np.minimum.accumulate(np.where(walls, index, len(walls))[::-1])[::-1][1:]
