"""Small rendered pictures for the recheck network: of two neighbours, and of their surroundings."""

from collections.abc import Callable, Sequence
from enum import IntEnum
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from tabx.document import Box
from tabx.page import hull
from tabx.pipeline.features.gaps import Gaps
from tabx.pipeline.features.slots import Grid
from tabx.pipeline.features.tokens import Floats, Inputs
from tabx.pipeline.layout.drawn import X, Y
from tabx.pipeline.layout.phrases import Layout

Render = Callable[[Box, float], NDArray[np.uint8]]
"""Draws a part of a page in grey, at so many pixels a point."""

EM_PX, MOST_PIXELS = 6, 1_000_000
OWN_PX, AROUND_PX = (48, 16), (48, 40)
"""Width and height, once the two neighbours are turned to lie one above the other."""
REACH_EM = {X: 12, Y: 5}


class Question(IntEnum):
    SAME_COLUMN, SAME_ROW, MERGED_LEFT, MERGED_UP = range(4)

    @property
    def axis(self) -> int:
        return self % 2


class Pair(NamedTuple):
    question: Question
    box: Floats
    """Around both neighbours."""
    seam: float
    """Where they meet."""


def gap_pair(layout: Layout, gaps: Gaps, gap: int) -> Pair:
    """The strips of the table on either side of a gap."""
    box = hull(layout.boxes)
    edges = np.concatenate([[box[gaps.axis]], gaps.middles, [box[gaps.axis + 2]]])
    box[gaps.axis :: 2] = edges[gap], edges[gap + 2]
    return Pair(Question(gaps.axis), box, float(edges[gap + 1]))


def slot_pair(grid: Grid, row: int, col: int, axis: int) -> Pair:
    """A slot and the one before it."""
    box = np.array([grid.xs[col - (axis == X)], grid.ys[row - (axis == Y)], grid.xs[col + 1], grid.ys[row + 1]])
    return Pair(Question(Question.MERGED_LEFT + axis), box, float(grid.ys[row] if axis == Y else grid.xs[col]))


class Crops:
    """Renders a table once, when the first pair is asked for."""

    def __init__(self, layout: Layout, render: Render) -> None:
        self._layout, self._render = layout, render
        self._ink: Any = None

    def inputs(self, pairs: Sequence[Pair]) -> Inputs:
        first, second, around = (np.array(views) for views in zip(*map(self._views, pairs), strict=True))
        questions = np.eye(len(Question), dtype=np.float32)[[pair.question for pair in pairs]]
        return {"first": first, "second": second, "around": around, "questions": questions}

    def _views(self, pair: Pair) -> tuple[NDArray[np.uint8], ...]:
        axis, em = pair.question.axis, self._layout.em
        first, second = pair.box.copy(), pair.box.copy()
        first[axis + 2] = second[axis] = pair.seam
        around = pair.box + REACH_EM[1 - axis] * em * np.array([-1, -1, 1, 1]) * (pair.question >= Question.MERGED_LEFT)
        around[axis::2] = pair.seam + REACH_EM[axis] * em * np.array([-1, 1])
        marks = np.zeros(AROUND_PX[::-1], np.uint8)
        shares = np.clip((pair.box - np.tile(around[:2], 2)) / np.tile(around[2:] - around[:2], 2), 0, 1)
        (left, right), (top, foot) = (shares[1 - axis :: 2] * AROUND_PX[0]), (shares[axis::2] * AROUND_PX[1])
        marks[round(top) : round(foot), round(left) : round(right)] = 255
        own = (self._crop(box, axis, OWN_PX)[None] for box in (first, second))
        return *own, np.stack([self._crop(around, axis, AROUND_PX), marks])

    def _crop(self, box: Floats, axis: int, size: tuple[int, int]) -> NDArray[np.uint8]:
        from PIL import Image, ImageOps  # most documents never get here

        x0, y0, x1, y1 = np.maximum(self._layout.extent, 0).tolist()
        scale = min(EM_PX / self._layout.em, (MOST_PIXELS / max((x1 - x0) * (y1 - y0), 1)) ** 0.5)
        if self._ink is None:
            grey = self._render((x0, y0, x1, y1), scale)
            self._ink = ImageOps.invert(Image.fromarray(grey) if grey.size else Image.new("L", (1, 1), 255))
        left, top, right, foot = ((box - [x0, y0, x0, y0]) * scale).round().astype(int).tolist()
        crop = self._ink.crop((left, top, max(right, left + 1), max(foot, top + 1)))
        crop = crop.transpose(Image.Transpose.TRANSPOSE) if axis == X else crop
        return np.asarray(crop.resize(size, Image.Resampling.BILINEAR))
