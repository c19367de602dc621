"""Where a table may end elsewhere: the detector's closest decisions, and lines left out that share its columns."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from tabx.document import Alternative, Doubt, Table
from tabx.page import Boxes, Indices, Mask, as_box, as_boxes, hull
from tabx.pipeline.detect.tables import Region, Seen, in_no_table
from tabx.pipeline.layout.drawn import X, Y
from tabx.pipeline.layout.phrases import Layout, line_numbers

LEAST_CHANCE = 2e-4
SIDES = {"above": (Y, -1), "below": (Y, 1), "to the left of": (X, -1), "to the right of": (X, 1)}
REACH_EM = {X: 12.0, Y: 3.0}
ALIGNED_EM = 0.25
LONGEST_CELL_WORDS = 6
BESIDE_SHARE = 0.7
"""Texts beside a table are a column of it if so many of its rows have one."""


@dataclass(slots=True)
class _Outline:
    layout: Layout
    region: Region
    table: Table
    box: NDArray[np.float32]
    free: Mask
    """The page's phrases that lie in no table."""

    def doubt(self, kind: str, message: str, side: str, box: NDArray, chance: float, area: NDArray | None) -> Doubt:
        """It is about the row or column at that side."""
        lanes = [list(range(self.table.n_cols)), list(range(self.table.n_rows))]
        if side:
            axis, direction = SIDES[side]
            lanes[axis] = lanes[axis][:1] if direction < 0 else lanes[axis][-1:]
        other = Alternative(
            action="delete-table" if area is None else "set-area", box=as_box(self.box if area is None else area)
        )
        page = self.table.cells[0].page
        return Doubt(
            kind=kind,
            message=message,
            rows=lanes[Y],
            columns=lanes[X],
            page=page,
            box=as_box(box),
            chance=float(chance),
            other=other,
        )


def with_outline_doubts(table: Table, region: Region, regions: Sequence[Region], layout: Layout) -> Table:
    outline = _Outline(layout, region, table, hull(layout.boxes[region.cells]), in_no_table(layout, regions))
    doubts = [outline.doubt("table", "", "", outline.box, region.doubt, None)]
    if seen := region.seen:
        doubts[0].chance = max(region.doubt, 1 - float(seen.cell_chances[region.cells].mean()))
        doubts += [*_left_out(outline, seen), *_taken_in(outline, seen), *_seams(outline, seen, regions)]
    return replace(table, doubts=table.doubts + [doubt for doubt in doubts if doubt.chance > LEAST_CHANCE])


def _left_out(outline: _Outline, seen: Seen) -> Iterator[Doubt]:
    boxes, em = outline.layout.boxes, outline.layout.em
    for side, (axis, direction) in SIDES.items():
        centres = (boxes[:, :2] + boxes[:, 2:]) / 2
        low, high = outline.box[1 - axis :: 2]
        gaps = boxes[:, axis] - outline.box[axis + 2] if direction > 0 else outline.box[axis] - boxes[:, axis + 2]
        facing = (boxes[:, 3 - axis] > low) & (boxes[:, 1 - axis] < high)
        facing &= (centres[:, axis] - outline.box[axis + 1 + direction]) * direction > 0
        facing &= gaps < gaps[facing & ~outline.free].min(initial=np.inf)
        near = np.flatnonzero(facing & (gaps < REACH_EM[axis] * em))
        if not len(near):
            continue
        aligned = _rows_like(outline, facing, gaps) if axis == Y else _column_like(outline, near)
        chances = seen.cell_chances[near]
        chosen = aligned if len(aligned) else near[chances >= chances.max() / 2]
        lines = 1 + int(line_numbers(centres[chosen, Y], em).max())
        count = f"{lines} lines {side} the table were" if lines > 1 else f"a line {side} the table was"
        box = hull(boxes[chosen])
        area = hull(as_boxes([box, outline.box]))
        chance = max(seen.cell_chances[chosen].max(), 2 * LEAST_CHANCE * bool(len(aligned)))
        yield outline.doubt("left-out" if len(aligned) else "beside", f"{count} left out", side, box, chance, area)


def _rows_like(outline: _Outline, facing: Mask, gaps: NDArray) -> Indices:
    """The phrases of the next lines, as long as each line has short texts in line with two columns or more."""
    layout, em, reached = outline.layout, outline.layout.em, 0.0
    own, found = layout.boxes[outline.region.cells], list[int]()
    order = np.flatnonzero(facing)[np.argsort(gaps[facing], kind="stable")]
    for line in np.split(order, np.flatnonzero(np.diff(line_numbers(gaps[order], em))) + 1):
        later = line[np.argsort(layout.boxes[line, 0])][1:]
        is_row = _has_figure(layout, later) and all(len(layout.phrases[i]) <= LONGEST_CELL_WORDS for i in later)
        if gaps[line[0]] - reached > REACH_EM[Y] * em or not (is_row and _line_up(layout.boxes[line], own, em).all()):
            break
        found += line.tolist()
        reached = gaps[line].max() + em
    return np.array(found, np.intp)


def _line_up(boxes: Boxes, own: Boxes, em: float) -> Mask:
    """Whether each box starts, ends or is centred where two of the table's do."""
    left, right = boxes[:, :1] - own[:, 0], boxes[:, 2:3] - own[:, 2]
    return ((np.abs([left, right, (left + right) / 2]) < ALIGNED_EM * em).sum(2) >= 2).any(0)


def _column_like(outline: _Outline, near: Indices) -> Indices:
    """The short texts beside the table, if they stand on its lines and nearly every row has one."""
    layout, feet = outline.layout, outline.layout.boxes[:, 3]
    on_line = np.abs(feet[near, None] - feet[outline.region.cells]).min(1) < ALIGNED_EM * layout.em
    is_short = np.array([len(layout.phrases[i]) <= LONGEST_CELL_WORDS for i in near])
    lines = len(np.unique(np.round(feet[near] / layout.em * 2)))
    is_column = (on_line & is_short).all() and lines >= max(3, BESIDE_SHARE * outline.table.n_rows)
    return near if is_column else near[:0]


def _has_figure(layout: Layout, phrases: Indices) -> bool:
    return any(len(layout.phrases[i]) <= 2 and any(map(str.isdigit, layout.phrases[i][-1].text)) for i in phrases)


def _taken_in(outline: _Outline, seen: Seen) -> Iterator[Doubt]:
    """The outermost rows and columns may be no part of the table."""
    table, cells = outline.table, outline.region.cells
    boxes, filled = outline.layout.boxes[cells], [cell for cell in table.cells if cell.text]
    starts = np.array([(cell.col, cell.row) for cell in filled])
    places = as_boxes([cell.bbox for cell in filled])
    for side, (axis, direction) in SIDES.items():
        outermost = starts[:, axis] == ((table.n_cols, table.n_rows)[axis] - 1 if direction > 0 else 0)
        if outermost.all() or not outermost.any():
            continue
        box, rest = hull(places[outermost]), hull(places[~outermost])
        centres = (boxes[:, axis] + boxes[:, axis + 2]) / 2
        beyond = (centres - rest[axis + 1 + direction]) * direction > 0
        if beyond.any():
            yield outline.doubt("edge", "", side, box, 1 - seen.cell_chances[cells[beyond]].mean(), rest)


def _seams(outline: _Outline, seen: Seen, regions: Sequence[Region]) -> Iterator[Doubt]:
    """The table may end at its weakest row, unless a drawn grid runs on there; or it may go on in the one below."""
    cells, table, boxes = outline.region.cells, outline.table, outline.layout.boxes
    following, chances = seen.next_line[cells], seen.next_line_chances[cells]
    for other in (each for each in regions if each is not outline.region):
        if (linked := np.isin(following, other.cells)).any():
            box = hull(boxes[other.cells])
            area = hull(as_boxes([box, outline.box]))
            message = "the table below may be the rest of this one"
            yield outline.doubt("seam", message, "below", box, chances[linked].mean(), area)
    tops = np.full(table.n_rows, outline.box[3])
    for cell in table.cells:
        tops[cell.row] = min(tops[cell.row], cell.bbox[1])
    tops = np.minimum.accumulate(tops[::-1])[::-1]  # no cell starts in a row that spans cover
    upper, lower = (np.searchsorted(tops, boxes[i, 3]) - 1 for i in (cells, following))
    crossing = np.isin(following, cells) & (lower > upper) & (upper > 0) & (lower < table.n_rows - 1)
    grids = np.append(outline.layout.drawn.grids, -1)[outline.layout.homes]
    crossing &= (grids[cells] < 0) | (grids[cells] != grids[following])
    if crossing.any():
        rows = lower[crossing]
        apart = np.bincount(rows, 1 - chances[crossing]) / np.maximum(np.bincount(rows), 1)
        row, box, area = int(apart.argmax()), outline.box.copy(), outline.box.copy()
        box[1] = area[3] = tops[row]
        box[3] = tops[row + 1]
        yield replace(outline.doubt("seam", "", "", box, apart[row], area), rows=[row])
