"""A path of a page as plain shapes: lines, rectangles, and boxes around whatever else it draws."""

from collections.abc import Iterator
from itertools import pairwise
from math import hypot
from typing import Any

from pymupdf import mupdf

from tabx.document import Box
from tabx.pipeline.read.marks import THIN_PT, Kind

Point = tuple[float, float]
Outline = list[Point]
Matrix = tuple[float, ...]

LEAN_PT = 0.3
LEAN_SLOPE = 0.005
"""A segment is along an axis if it strays by no more than LEAN_PT plus this share of its length."""
STRAIGHT_SHARE = 0.8
"""An outline with this share of its length along the axes is a frame, whatever its corners look like."""
FULL_SHARE = 0.9
"""A frame that fills this share of its box is a rectangle."""


class Tracer(mupdf.FzPathWalker2):
    """Follows paths. A curve becomes two chords."""

    def __init__(self) -> None:
        super().__init__()
        for name in ("moveto", "lineto", "curveto", "closepath", "rectto"):
            getattr(self, f"use_virtual_{name}")()
        self._outlines: list[Outline] = []
        self._walker = self.m_internal

    def outlines(self, path: Any, matrix: Matrix) -> list[Outline]:
        self._outlines = [[]]
        mupdf.ll_fz_walk_path(path, self._walker, self._walker)
        a, b, c, d, e, f = matrix
        return [[(a * x + c * y + e, b * x + d * y + f) for x, y in line] for line in self._outlines if len(line) > 1]

    def moveto(self, _: Any, x: float, y: float) -> None:
        self._outlines.append([(x, y)])

    def lineto(self, _: Any, x: float, y: float) -> None:
        self._outlines[-1].append((x, y))

    def curveto(self, _: Any, x1: float, y1: float, x2: float, y2: float, x3: float, y3: float) -> None:
        outline = self._outlines[-1]
        x0, y0 = outline[-1] if outline else (x1, y1)
        outline += ((x0 + 3 * (x1 + x2) + x3) / 8, (y0 + 3 * (y1 + y2) + y3) / 8), (x3, y3)

    def closepath(self, _: Any) -> None:
        self._outlines[-1] += self._outlines[-1][:1]

    def rectto(self, _: Any, x0: float, y0: float, x1: float, y1: float) -> None:
        self._outlines += [(x0, y0), (x1, y0), (x1, y1), (x0, y1), (x0, y0)], [(x0, y0)]


def stroked_shapes(outlines: list[Outline], pen_width: float) -> Iterator[tuple[Kind, Box]]:
    for outline in outlines:
        lines, straight, length = _straight_parts(outline, pen_width)
        if straight >= STRAIGHT_SHARE * length:
            yield from ((Kind.LINE, line) for line in lines)
        else:
            # A broad curved stroke can be the ground that text stands on.
            x0, y0, x1, y1 = _bounds(outline)
            kind, pad = (Kind.BLOB, pen_width / 2) if pen_width > THIN_PT else (Kind.CURVE, 0)
            yield kind, (x0 - pad, y0 - pad, x1 + pad, y1 + pad)


def filled_shapes(outlines: list[Outline], even_odd: bool) -> Iterator[tuple[Kind, Box, bool]]:
    """Each shape, and whether the paint fills its box to the corners."""
    closed = [[*outline, outline[0]] for outline in outlines]
    boxes, areas = [_bounds(outline) for outline in closed], [_area(outline) for outline in closed]
    if len(closed) > 1 and _has_holes(boxes, areas, even_odd):
        yield from _pierced(closed, boxes, areas)
        return
    for outline, box, area in zip(closed, boxes, areas, strict=True):
        width, height = box[2] - box[0], box[3] - box[1]
        if min(width, height) <= THIN_PT or abs(area) >= 0.999 * width * height:
            yield Kind.RECTANGLE, box, len(closed) == 1 or not even_odd
            continue
        lines, straight, length = _straight_parts(outline, 0)
        if straight >= STRAIGHT_SHARE * length and 2 * abs(area) <= THIN_PT * length:
            yield from ((Kind.LINE, line, False) for line in lines)
        else:
            yield Kind.RECTANGLE if abs(area) >= FULL_SHARE * width * height else Kind.BLOB, box, False


def _has_holes(boxes: list[Box], areas: list[float], even_odd: bool) -> bool:
    outer = max(range(len(areas)), key=lambda index: abs(areas[index]))
    x0, y0, x1, y1 = boxes[outer]
    return any(
        index != outer and (even_odd or area * areas[outer] < 0) and x0 <= left < right <= x1 and y0 <= top < foot <= y1
        for index, ((left, top, right, foot), area) in enumerate(zip(boxes, areas, strict=True))
    )


def _pierced(outlines: list[Outline], boxes: list[Box], areas: list[float]) -> Iterator[tuple[Kind, Box, bool]]:
    """A shape with holes. Where they leave only thin bands, it is a frame or a grid."""
    parts = [_straight_parts(outline, 0) for outline in outlines]
    straight, length = sum(part[1] for part in parts), sum(part[2] for part in parts)
    sizes = [abs(area) for area in areas]
    outer = x0, y0, x1, y1 = boxes[sizes.index(max(sizes))]
    if straight < STRAIGHT_SHARE * length:
        yield Kind.BLOB, outer, False
    elif len(outlines) == 2:
        left, top, right, foot = boxes[1 - sizes.index(max(sizes))]
        for band in (x0, y0, x1, top), (x0, foot, x1, y1), (x0, y0, left, y1), (right, y0, x1, y1):
            if band[0] < band[2] and band[1] < band[3]:
                yield Kind.RECTANGLE, band, False
    elif 2 * (2 * max(sizes) - sum(sizes)) <= THIN_PT * length:
        yield from ((Kind.LINE, line, False) for part in parts for line in part[0])
    else:
        yield Kind.BLOB, outer, False


def _straight_parts(outline: Outline, pen_width: float) -> tuple[list[Box], float, float]:
    """The boxes of the segments that run along an axis, their length, and the length of the whole outline."""
    lines, straight, length, half = [], 0.0, 0.0, pen_width / 2
    for (x0, y0), (x1, y1) in pairwise(outline):
        across, down = abs(x1 - x0), abs(y1 - y0)
        length += hypot(across, down)
        if 8 * down <= across and down <= LEAN_PT + LEAN_SLOPE * across:
            y = (y0 + y1) / 2
            lines.append((min(x0, x1), y - half, max(x0, x1), y + half))
            straight += across
        elif 8 * across <= down and across <= LEAN_PT + LEAN_SLOPE * down:
            x = (x0 + x1) / 2
            lines.append((x - half, min(y0, y1), x + half, max(y0, y1)))
            straight += down
    return lines, straight, length


def _bounds(outline: Outline) -> Box:
    xs, ys = zip(*outline, strict=True)
    return min(xs), min(ys), max(xs), max(ys)


def _area(outline: Outline) -> float:
    """Signed by the direction in which a closed outline runs."""
    return sum(x0 * y1 - x1 * y0 for (x0, y0), (x1, y1) in pairwise(outline)) / 2
