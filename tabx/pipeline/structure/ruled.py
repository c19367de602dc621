"""What the page draws comes first: its lines are separators, and a drawn cell is one cell.

The splitter may cut drawn cells only where the cut is a pattern of the table, as with rules around groups of rows.
"""

from dataclasses import dataclass, replace

import numpy as np

from tabx.page import Boxes, Indices, Mask, centres_inside, hull
from tabx.pipeline.features.gaps import Gaps
from tabx.pipeline.features.slots import Grid, ruled_edges, text_centres
from tabx.pipeline.features.tokens import Floats
from tabx.pipeline.layout.drawn import REACH_PT, Drawn, X, Y, lines_across, nearest, snapped
from tabx.pipeline.layout.phrases import Layout
from tabx.pipeline.structure.decode import Tags
from tabx.pipeline.structure.split import Split

FEWEST_FILLED_CELLS = 3
LEAST_HELD_SHARE = 0.7
"""Of a table's phrases. Cells around fewer are a shaded row or a boxed header, which the networks weigh."""
SURE_CUT = 0.9
GROUPED_SHARE = 0.3
"""With this many sure cuts for each drawn line, the lines only group the rows or columns."""
OVERRULED_SHARE = 0.2
"""What is left of the chance of a cut that the lines speak against."""
FULL_SHARE = 0.6
"""A grid is full if this share of its texts has a drawn cell of just one slot."""
FEWEST_UNRULED_ROWS = 4
"""A drawn cell with a text of its own in so many rows may be a column that lacks their rules."""


@dataclass(slots=True)
class Ruling:
    """A table's drawn cells, without those of tables nested in them."""

    cells: Boxes
    homes: Indices
    """The cell of each of the table's phrases, or -1."""
    lines: tuple[Floats, Floats]
    """Along x and along y: the lines that part its texts."""
    hosts: Boxes
    """The cells that hold a nested table, which becomes their text."""


def find_ruling(layout: Layout) -> Ruling | None:
    drawn = layout.drawn
    grids, cells = np.unique(drawn.grids[layout.homes[layout.homes >= 0]]), np.zeros((0, 4), np.float32)
    hosts = cells
    for own in sorted((drawn.boxes[drawn.grids == grid] for grid in grids), key=lambda own: -np.ptp(own[:, ::2])):
        if ((around := Drawn(cells).cells_at(own)) >= 0).all():
            hosts = np.vstack([hosts, cells[around[: _is_ruled_table(layout, own)]]])
        elif len(set(Drawn(own).cells_at(layout.boxes).tolist()) - {-1}) >= FEWEST_FILLED_CELLS:
            cells = np.vstack([cells, own])
    if not len(cells):
        return None
    homes = Drawn(cells).cells_at(layout.boxes)
    if (homes >= 0).mean() < LEAST_HELD_SHARE:
        return None
    lines = _parting_lines(layout, cells, homes, X), _parting_lines(layout, cells, homes, Y)
    return Ruling(cells, homes, lines, hosts)


def _is_ruled_table(layout: Layout, cells: Boxes) -> int:
    """Double underlines and shaded figures make small grids too, but not of rules both ways around rows of texts."""
    filled = cells[np.setdiff1d(Drawn(cells).cells_at(layout.boxes), -1)]
    rules = layout.rules[centres_inside(layout.rules, hull(cells))]
    return all(len(np.unique(filled[:, axis])) > 1 and len(lines_across(rules, axis)) > 0 for axis in (X, Y))


def _parting_lines(layout: Layout, cells: Boxes, homes: Indices, axis: int) -> Floats:
    """Those before which a text lies that no earlier line has parted off, so that no row or column is empty."""
    filled = cells[np.unique(homes[homes >= 0])]
    places = snapped(filled[:, axis::2].ravel())
    first, last = nearest(places, filled[:, axis::2].T)
    outside = (layout.boxes[homes < 0, axis] + layout.boxes[homes < 0, axis + 2]) / 2
    after = np.searchsorted(places, outside)
    first, last = np.append(first, after - 1), np.append(last, after)
    latest_start = np.full(len(places) + 1, -2)
    np.maximum.at(latest_start, last, first)
    kept, latest_start = [first.min()], np.maximum.accumulate(latest_start)
    for line in np.unique(first)[1:].tolist():
        if latest_start[line] >= kept[-1]:
            kept.append(line)
    return places[kept[1:]]


def follow_lines(layout: Layout, ruling: Ruling, separators: Split) -> Split:
    """The drawn lines, and those of the splitter's cuts that say more and may stand."""
    grid = separators.grid(layout)
    across = _with_lines(layout, ruling, separators.gaps[X], separators.chances[X], grid.rows, ruling.lines[X][:0])
    undrawn = np.setdiff1d(across[0].middles[across[1] > 0.5], ruling.lines[X])
    down = _with_lines(layout, ruling, separators.gaps[Y], separators.chances[Y], grid.cols, undrawn)
    return replace(separators, gaps=(across[0], down[0]), chances=(across[1], down[1]))


def _with_lines(
    layout: Layout, ruling: Ruling, gaps: Gaps, chances: Floats, lanes: Indices, undrawn_columns: Floats
) -> tuple[Gaps, Floats]:
    """`lanes` holds each phrase's row if the cuts are between columns, and its column if they are between rows."""
    axis, lines, places = gaps.axis, ruling.lines[gaps.axis], gaps.middles
    centres = (gaps.low + gaps.high) / 2
    bands, cut_bands = np.searchsorted(lines, centres), np.searchsorted(lines, places)
    homes = ruling.homes + 1
    parted_cells = _parted(centres, bands * (len(ruling.cells) + 1) + homes, places)
    parted_lanes = _parted(centres, (bands * (len(ruling.cells) + 1) + homes) * (lanes.max() + 1) + lanes, places)

    # Only where the lines also run the other way do they say what a cell is.
    x0, x1 = ruling.cells[ruling.homes, ::2].T
    is_open = (ruling.homes < 0) | (np.searchsorted(undrawn_columns, x0) < np.searchsorted(undrawn_columns, x1))
    is_sure = (chances > SURE_CUT) & (parted_lanes >= 2)
    if axis == X:
        is_sure &= 2 * parted_lanes >= np.bincount(bands, _firsts(bands, lanes), len(lines) + 1)[cut_bands]
    is_grouped = is_sure.sum() >= max(2, GROUPED_SHARE * len(lines)) or not len(lines)
    is_free = is_sure if axis == X else np.isin(cut_bands, cut_bands[is_sure])
    if is_open.any():
        is_free |= (
            np.isin(cut_bands, bands[is_open]) if axis == X else _parted(centres[is_open], bands[is_open], places) > 0
        )
    in_host = ((ruling.hosts[:, axis] < places[:, None]) & (places[:, None] < ruling.hosts[:, axis + 2])).any(1)
    chances = np.where((is_grouped | is_free) & ~(in_host & (parted_cells <= 2)), chances, chances * OVERRULED_SHARE)

    says_more = parted_cells > 0
    places, chances = np.append(places[says_more], lines), np.append(chances[says_more], np.ones(len(lines)))
    order = np.argsort(places, kind="stable")
    return replace(gaps, opens=places[order], closes=places[order]), chances[order].astype(np.float32)


def _firsts(bands: Indices, lanes: Indices) -> Mask:
    """One phrase for each lane of each band."""
    return np.isin(np.arange(len(bands)), np.unique(bands * (lanes.max() + 1) + lanes, return_index=True)[1])


def _parted(centres: Floats, groups: Indices, places: Floats) -> Indices:
    """For each place, how many groups have phrases on both sides of it."""
    order = np.lexsort((centres, groups))
    starts = np.flatnonzero(np.diff(groups[order], prepend=-1))
    low, high = centres[order][starts], np.maximum.reduceat(centres[order], starts)
    return np.searchsorted(np.sort(low), places) - np.searchsorted(np.sort(high), places)


def merge_as_drawn(layout: Layout, ruling: Ruling, tags: Tags) -> None:
    """Nothing merges across a rule; and in a full grid, the slots of a drawn cell are one."""
    grid = tags.grid
    spans = np.column_stack(
        [
            np.searchsorted(edges[1:-1], ruling.cells[:, side] + (REACH_PT if side < 2 else -REACH_PT)) + (side >= 2)
            for side, edges in enumerate((grid.xs, grid.ys) * 2)
        ]
    )
    held = np.bincount(ruling.homes[ruling.homes >= 0], minlength=len(spans))
    is_single = (spans[:, 2:] - spans[:, :2] == 1).all(1)
    cx, cy = text_centres(layout, grid, X), text_centres(layout, grid, Y)
    flat, upright = ruled_edges(layout.rules, Y, cy, cx)[0][:-1], ruled_edges(layout.rules, X, cx, cy)[0].T[:, :-1]
    is_full = is_single[held > 0].mean() >= FULL_SHARE

    owner, box = np.full(grid.shape, -1), hull(layout.boxes)
    inside = np.flatnonzero((ruling.cells[:, :2] < box[2:]).all(1) & (ruling.cells[:, 2:] > box[:2]).all(1))
    for cell in inside[np.argsort(held[inside] > 0, kind="stable")].tolist():
        c0, r0, c1, r1 = spans[cell].tolist()
        owner[r0:r1, c0:c1] = cell
    same_left, same_up = owner == np.roll(owner, 1, 1), owner == np.roll(owner, 1, 0)
    is_something = owner >= 0
    is_something[grid.rows, grid.cols] = True
    tags.left[~same_left & (upright | is_full)] = 0
    tags.up[~same_up & (flat | is_full & np.roll(is_something, 1, 0))] = 0  # the top left corner is often left open
    for cell in inside[~is_single[inside]].tolist() if is_full else ():
        c0, r0, c1, r1 = spans[cell].tolist()
        if (owner[r0:r1, c0:c1] == cell).all() and _is_one_cell(layout, ruling, grid, cell, spans[cell]):
            tags.up[r0 + 1 : r1, c0:c1] = tags.left[r0:r1, c0 + 1 : c1] = 1


def _is_one_cell(layout: Layout, ruling: Ruling, grid: Grid, cell: int, span: Indices) -> bool:
    """Not if the splitter has cut it, if texts stand side by side in its columns, or if each of many rows has one."""
    c0, r0, c1, r1 = span.tolist()
    for inner, lines in zip((grid.xs[c0 + 1 : c1], grid.ys[r0 + 1 : r1]), ruling.lines, strict=True):
        if not np.isin(inner, lines).all():
            return False
    own = np.flatnonzero(ruling.homes == cell)
    boxes, rows = layout.boxes[own], np.unique(grid.rows[own])
    apart = (boxes[1:, 0] - boxes[:-1, 2] > layout.em) & (np.diff(grid.cols[own]) > 0)
    are_figures = len(rows) > 1 and not any(map(layout.letter_count, own))
    is_column = len(rows) == len(own) == r1 - r0 >= FEWEST_UNRULED_ROWS
    return not (apart.any() or are_figures or is_column)
