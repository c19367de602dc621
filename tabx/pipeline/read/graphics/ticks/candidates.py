"""The small drawings of a page that stand by themselves, any of which may be a mark."""

import numpy as np

from tabx.pipeline.layout.drawn import linked_groups
from tabx.pipeline.read.marks import THIN_PT, Kind, Records, boxes_of
from tabx.pipeline.read.neighbours import Floats, Ints, Mask, enclose, overlapping, points_in_boxes, starts_of_runs

SIDE_PT = (3.0, 30.0)
SMALLEST_BOX_PT = 5.0
LONGEST_ASPECT = 2.0
SQUARE_ASPECT = 1.25
TOUCH_PT = 0.3
PEN_PT = 1.6
"""How far the lines of a box may reach past its corners."""
CLEARANCE = 0.3
"""Drawings side by side and nearer than this share of their height are letters in outline, or the parts of a figure."""
MOST_PARTS = 4_000
"""More small drawings than this are a map or a plot."""

_NONE = np.empty((0, 4))


def find_candidates(shapes: Records) -> Floats:
    boxes, kind = boxes_of(shapes), shapes["kind"]
    width, height = (boxes[:, 2:] - boxes[:, :2]).T
    longer, shorter = np.maximum(width, height), np.minimum(width, height)
    small = longer <= SIDE_PT[1]
    if not small.any():
        return _NONE
    straight = (kind == Kind.LINE) | (kind == Kind.RECTANGLE)
    is_line = straight & (shorter <= THIN_PT)
    figures = boxes[small & ~straight & (kind != Kind.COVER) & (shorter > TOUCH_PT)]
    frames = _frames(boxes[small & is_line & (width >= SMALLEST_BOX_PT)])
    if not 0 < len(figures) + len(frames) <= MOST_PARTS:
        return _NONE
    squares = boxes[small & straight & (shorter >= SMALLEST_BOX_PT) & (longer <= SQUARE_ASPECT * shorter)][:MOST_PARTS]
    lines = boxes[is_line & (longer > THIN_PT)]
    frames, squares = (each[_stand_free(each, lines)] for each in (frames, squares))
    squares = squares[np.unique(overlapping(squares, figures)[0])]
    found = _joined(np.vstack((figures, frames, squares)))
    found = found[are_mark_sized(found) & _are_clear_of_each_other(found)]
    middles = widened(found, -0.3 * (found[:, 2:] - found[:, :2]).min(axis=1, keepdims=True))
    crossed = overlapping(middles, boxes[~small & (is_line | (kind == Kind.CURVE))])[0]
    return np.delete(found, np.append(crossed, _end_lines(found, lines)), axis=0)


def _end_lines(boxes: Floats, lines: Floats) -> Ints:
    """The boxes at which a line from elsewhere ends: arrowheads, rounded corners and the nodes of diagrams."""
    box, line = overlapping(widened(boxes, TOUCH_PT), lines)
    near = widened(boxes, PEN_PT)[box]
    return box[_inside(lines[line][:, [0, 1, 0, 1]], near) != _inside(lines[line][:, [2, 3, 2, 3]], near)]


def widened(boxes: Floats, margin: float | Floats) -> Floats:
    return boxes + margin * np.array([-1, -1, 1, 1])


def lie_within(boxes: Floats, others: Floats) -> Ints:
    """The boxes that lie wholly inside one of the others."""
    other, box = overlapping(others, boxes)
    return box[_inside(boxes[box], others[other])]


def _inside(inner: Floats, outer: Floats) -> Mask:
    return np.logical_and.reduce(np.hstack((inner[:, :2] >= outer[:, :2], inner[:, 2:] <= outer[:, 2:])), axis=1)


def _frames(level: Floats) -> Floats:
    """The squares of which some short level lines are the top and the foot."""
    if len(level) < 2:
        return _NONE
    x0, y0, x1, y1 = level.T
    x, y, length = (x0 + x1) / 2, (y0 + y1) / 2, x1 - x0
    top, foot = points_in_boxes(x, y, (x - 1, y + length / SQUARE_ASPECT - 1, x + 1, y + length * SQUARE_ASPECT))
    alike = np.abs(length[top] - length[foot]) <= PEN_PT
    top, foot = top[alike], foot[alike]
    return np.stack((x0[top], y0[top], x1[top], y1[foot]), axis=1)


def _stand_free(squares: Floats, lines: Floats) -> Mask:
    """Not the cells of a grid, which lines touch and run on from."""
    square, line = overlapping(widened(squares, TOUCH_PT), lines)
    runs_on = ~_inside(lines[line], widened(squares, PEN_PT)[square])
    return np.bincount(square[runs_on], minlength=len(squares)) == 0


def _joined(boxes: Floats) -> Floats:
    """The box around each group of boxes that touch."""
    if not len(boxes):
        return boxes
    group = linked_groups(len(boxes), *overlapping(widened(boxes, TOUCH_PT), boxes))
    order = group.argsort(kind="stable")
    return enclose(boxes[order], starts_of_runs(np.diff(group[order]) == 0))


def are_mark_sized(boxes: Floats) -> Mask:
    shorter, longer = np.sort(boxes[:, 2:] - boxes[:, :2]).T
    return (shorter >= SIDE_PT[0]) & (longer <= SIDE_PT[1]) & (longer <= LONGEST_ASPECT * shorter)


def _are_clear_of_each_other(boxes: Floats) -> Mask:
    beside = boxes + CLEARANCE * (boxes[:, 3:] - boxes[:, 1:2]) * np.array([-1, 0, 1, 0])
    return np.bincount(overlapping(beside, boxes)[0], minlength=len(boxes)) == 1
