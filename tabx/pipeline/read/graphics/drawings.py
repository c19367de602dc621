"""Shapes to the rules, fills and graphics of a page."""

from typing import NamedTuple

import numpy as np

from tabx.page import Boxes, as_boxes
from tabx.pipeline.read.marks import NO_COLOR, THIN_PT, WHITE, Kind, Marks, boxes_of, same_color
from tabx.pipeline.read.neighbours import (
    Floats,
    Ints,
    Mask,
    cluster,
    enclose,
    gaps_along,
    lengths_of_runs,
    starts_of_runs,
)
from tabx.pipeline.read.text.visibility import Scene

COLLINEAR_PT = 0.8
SOLID_GAP_PT = 1.5
"""A wider gap between solid pieces is meant: it parts the rules over two groups of columns."""
DASH_PT = 9.0
DASH_GAP_PT = 6.0
"""Three or more pieces up to DASH_PT long and this far apart are a dashed line."""
SHORTEST_RULE_PT = 4.0
ABUT_PT = 0.3
BACKGROUND_SHARE = 0.85
"""A shape that covers this share of the page is its background."""
MOST_FILLS_COMPARED = 1_500
MOST_GRAPHICS = 200
TALLEST_BAND_PT = 60
MID_GREY = 0x808080
HAIRLINE_PT = 0.25
"""The thickness of a line that states none."""

_SAMPLES = np.array([0.08, 0.3, 0.5, 0.7, 0.92])
"""Where along a shape it is looked at."""
_TRANSPOSED = [1, 0, 3, 2]


class Drawings(NamedTuple):
    rules: Floats
    rule_weights: Floats
    fills: Floats
    fill_colors: Ints
    graphics: Floats

    def with_rules(self, pieces: Floats) -> "Drawings":
        rules, weights = _join_rules(pieces)
        return self._replace(rules=np.vstack((self.rules, rules)), rule_weights=np.append(self.rule_weights, weights))

    def without(self, rules: Mask, fills: Mask) -> "Drawings":
        kept = self.rules[~rules], self.rule_weights[~rules], self.fills[~fills], self.fill_colors[~fills]
        return Drawings(*kept, self.graphics)


def sort_shapes(scene: Scene) -> Drawings:
    marks = scene.marks
    shapes = marks.shapes
    if not len(shapes):
        return Drawings(np.empty((0, 4)), np.empty(0), np.empty((0, 4)), np.empty(0, np.intp), np.empty((0, 4)))
    boxes, kind, color = boxes_of(shapes), shapes["kind"], shapes["color"]
    sides = boxes[:, 2:] - boxes[:, :2]
    white = same_color(color, WHITE)
    x, y = (boxes[:, axis, None] + _SAMPLES * sides[:, axis, None] for axis in (0, 1))
    covers = scene.covers.at(x, y)
    covered = covers.min(axis=1) > np.arange(len(shapes))
    # A broad shape is gone only if one other hides it to its edges. Word shades a cell, and then all but its margins.
    is_within = ((boxes - boxes[covers[:, 0]]) * [1, 1, -1, -1] > -THIN_PT).all(axis=1)
    shown = ~(covered & (~scene.broad | is_within))
    shown &= sides.prod(axis=1) < BACKGROUND_SHARE * marks.width * marks.height
    straight = (kind == Kind.RECTANGLE) | (kind == Kind.LINE)
    thin = shown & ~scene.broad & (straight | (kind == Kind.IMAGE) | (sides.max(axis=1) <= THIN_PT))
    stands_out = thin.copy()
    stands_out[thin] = _stands_out(scene, boxes[thin], color[thin], (kind == Kind.LINE)[thin] & ~white[thin])

    strips = stands_out & (kind != Kind.LINE) & (sides.max(axis=1) > THIN_PT)
    stacked, bands = _stack_strips(boxes[strips])
    shading = shown & straight & ~white & ~stands_out
    fills, tints = _merge_fills(boxes[shading], color[shading])
    tints = np.append(np.where(tints == NO_COLOR, MID_GREY, tints), np.full(len(bands), MID_GREY))
    graphics = shown & ~thin & ~straight & (kind != Kind.COVER) & ~(white & (kind != Kind.IMAGE))
    specks = stands_out & ~straight & ~strips
    rules, weights = _join_rules(np.vstack((stacked, boxes[stands_out & ~strips])))
    drawn = _coalesce(boxes[graphics | (specks & (kind != Kind.IMAGE))], max(marks.width, marks.height))
    return Drawings(rules, weights, np.vstack((fills, bands)), tints, drawn)


def bands_of_artwork(marks: Marks) -> Boxes:
    """Images and outlines that make up a line or two across the page, as a table's header may."""
    kind = marks.shapes["kind"]
    if not len(shapes := marks.shapes[(kind == Kind.IMAGE) | (kind == Kind.BLOB)]):
        return as_boxes()
    boxes = boxes_of(shapes)
    if not len(boxes := boxes[boxes[:, 3] - boxes[:, 1] < TALLEST_BAND_PT]):
        return as_boxes()
    order, gaps = gaps_along(np.zeros(len(boxes), np.intp), boxes[:, 1], boxes[:, 3])
    bands = enclose(boxes[order], starts_of_runs(gaps <= DASH_GAP_PT))
    width, height = (bands[:, 2:] - bands[:, :2]).T
    return as_boxes(bands[(height > THIN_PT) & (height < TALLEST_BAND_PT) & (width > 2 * TALLEST_BAND_PT)])


def _stands_out(scene: Scene, boxes: Floats, color: Ints, stroked: Mask) -> Mask:
    """Whether each thin shape differs somewhere from the ground on both sides; one side will do for a stroke."""
    x0, y0, x1, y1 = boxes.T[:, :, None]
    level = x1 - x0 >= y1 - y0
    x, y = x0 + _SAMPLES * (x1 - x0), y0 + _SAMPLES * (y1 - y0)
    first, second = (
        ~same_color(scene.color_at(np.where(level, x, beside_x), np.where(level, beside_y, y)), color[:, None])
        for beside_x, beside_y in ((x0 - 1, y0 - 1), (x1 + 1, y1 + 1))
    )
    return np.where(stroked[:, None], first | second, first & second).sum(axis=1) > 0


def _join_rules(pieces: Floats) -> tuple[Floats, Floats]:
    """Thin boxes to lines, and how thick each is. A dot may be part of a line in either direction."""
    width, height = (pieces[:, 2:] - pieces[:, :2]).T
    dot = (np.maximum(width, height) <= THIN_PT) & (np.minimum(width, height) > 0)
    level, level_weights = _join_level(pieces[(width >= height) | dot])
    upright, upright_weights = _join_level(pieces[(width < height) | dot][:, _TRANSPOSED])
    return np.vstack((level, upright[:, _TRANSPOSED])), np.append(level_weights, upright_weights)


def _join_level(pieces: Floats) -> tuple[Floats, Floats]:
    if not len(pieces):
        return pieces, np.empty(0)
    y = (pieces[:, 1] + pieces[:, 3]) / 2
    line = cluster(y, COLLINEAR_PT)
    order, gaps = gaps_along(line, pieces[:, 0], pieces[:, 2])
    x0, x1, y = pieces[order, 0], pieces[order, 2], y[order]
    solid = starts_of_runs(gaps <= SOLID_GAP_PT)
    short = np.maximum.reduceat(x1, solid) - x0[solid] <= DASH_PT
    dashed = short[1:] & short[:-1] & (gaps[solid[1:] - 1] <= DASH_GAP_PT)
    counts = lengths_of_runs(starts_of_runs(dashed), len(solid))
    starts = solid[starts_of_runs(dashed & (counts.repeat(counts)[1:] >= 3))]
    length, thickness = x1 - x0 + 1e-3, pieces[order, 3] - pieces[order, 1]
    y, thickness = np.add.reduceat(np.stack((y, thickness)) * length, starts, axis=1) / np.add.reduceat(length, starts)
    rules = np.stack((x0[starts], y, np.maximum.reduceat(x1, starts), y), axis=1)
    kept = rules[:, 2] - rules[:, 0] >= SHORTEST_RULE_PT
    return rules[kept], np.where(thickness > 0, thickness, HAIRLINE_PT)[kept]


def _merge_across(boxes: Floats, color: Ints) -> tuple[Floats, Ints]:
    """Join boxes of one colour, top and bottom that abut or overlap."""
    top, foot = cluster(boxes[:, 1], ABUT_PT), cluster(boxes[:, 3], ABUT_PT)
    _, group = np.unique((color * len(boxes) + top) * len(boxes) + foot, return_inverse=True)
    order, gaps = gaps_along(group, boxes[:, 0], boxes[:, 2])
    starts = starts_of_runs(gaps <= ABUT_PT)
    return enclose(boxes[order], starts), color[order][starts]


def _stack_strips(strips: Floats) -> tuple[Floats, Floats]:
    """Strips laid side by side, as in a gradient, are shading: gives the strips that remain, and those bands."""
    if len(strips) < 2:
        return strips, np.empty((0, 4))
    level = strips[:, 2] - strips[:, 0] >= strips[:, 3] - strips[:, 1]
    merged = []
    for chosen, axes in ((~level, [0, 1, 2, 3]), (level, _TRANSPOSED)):
        if chosen.any():
            merged.append(_merge_across(strips[chosen][:, axes], np.zeros(chosen.sum(), np.intp))[0][:, axes])
    boxes = np.vstack(merged)
    broad = (boxes[:, 2:] - boxes[:, :2]).min(axis=1) > THIN_PT
    return boxes[~broad], boxes[broad]


def _merge_fills(boxes: Floats, color: Ints) -> tuple[Floats, Ints]:
    count = len(boxes) + 1
    while 1 < len(boxes) < count:
        count = len(boxes)
        if count <= MOST_FILLS_COMPARED:
            inside = _inside_another(boxes, color)
            boxes, color = boxes[~inside], color[~inside]
        boxes, color = _merge_across(boxes, color)
        boxes, color = _merge_across(boxes[:, _TRANSPOSED], color)
        boxes = boxes[:, _TRANSPOSED]
    broad = (boxes[:, 2:] - boxes[:, :2]).min(axis=1) > THIN_PT
    return boxes[broad], color[broad]


def _inside_another(boxes: Floats, color: Ints) -> Mask:
    x0, y0, x1, y1 = boxes.T
    rank = ((x1 - x0) * (y1 - y0)).argsort(kind="stable").argsort()
    inside = (color[:, None] == color) & (rank[:, None] < rank)
    inside &= (x0[:, None] >= x0 - ABUT_PT) & (y0[:, None] >= y0 - ABUT_PT)
    inside &= (x1[:, None] <= x1 + ABUT_PT) & (y1[:, None] <= y1 + ABUT_PT)
    return inside.any(axis=1)


def _coalesce(boxes: Floats, page_side: float) -> Floats:
    """At most MOST_GRAPHICS boxes: those with their middles in one square of an ever coarser grid become one."""
    squares = 64
    while len(boxes) > MOST_GRAPHICS:
        column, row = ((boxes[:, :2] + boxes[:, 2:]) / 2 * squares / page_side).astype(np.intp).T
        square = row * (squares + 1) + column
        order = square.argsort(kind="stable")
        boxes = enclose(boxes[order], starts_of_runs(np.diff(square[order]) == 0))
        squares = squares * 2 // 3
    return boxes
