"""What is kept of a page until its tables are settled: its words, upright, as lines."""

from bisect import bisect
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from operator import attrgetter

import numpy as np
from numpy.typing import NDArray

from tabx.document import Box
from tabx.page import Boxes, Page, Word, as_box, as_boxes, hull, word_boxes
from tabx.pipeline.layout.phrases import MONOSPACE_EM
from tabx.pipeline.layout.text import to_lines

Run = list[Word]
"""Words of one line that stand a word space apart, from the left."""
Reach = tuple[float, float]
"""Where a text starts and ends."""
ToShown = Callable[[Boxes], Boxes]
"""From the page turned upright and level to the page as a viewer shows it."""

WORD_SPACE_EM = 1.1 * MONOSPACE_EM
MARGIN_SHARE = 0.1
"""Of the page's height, at its top and at its foot."""

_foot = attrgetter("y1")


@dataclass
class Line:
    runs: list[Run]

    @cached_property
    def words(self) -> list[Word]:
        return [word for run in self.runs for word in run]

    @cached_property
    def top(self) -> float:
        return min(word.y0 for word in self.words)

    @cached_property
    def bottom(self) -> float:
        return max(word.y1 for word in self.words)

    @property
    def text(self) -> str:
        return text_of(self.words)


@dataclass
class PageText:
    number: int
    width: float
    height: float
    words: list[Word]
    rules: Boxes
    fills: Boxes
    terms: NDArray | None = None
    """Of the affine map to the page as a viewer shows it. None if they are the same."""

    @classmethod
    def of(cls, upright: Page, to_shown: ToShown | None) -> "PageText":
        text = cls(upright.number, upright.width, upright.height, upright.words, upright.rules, upright.fills)
        if to_shown:
            corners = _corners(hull(word_boxes(upright.words)))
            text.terms = np.linalg.lstsq(_with_ones(corners), to_shown(as_boxes(np.tile(corners, 2)))[:, :2])[0]
        return text

    def points_shown(self, points: NDArray) -> NDArray:
        return points if self.terms is None else _with_ones(points) @ self.terms

    def shown(self, box: Box) -> Box:
        corners = self.points_shown(_corners(np.array(box)))
        return as_box(np.concatenate([corners.min(0), corners.max(0)]).round(2))

    def words_between(self, top: float, bottom: float) -> list[Word]:
        """Those whose foot lies there."""
        return self._downward[bisect(self._downward, top, key=_foot) : bisect(self._downward, bottom, key=_foot)]

    @cached_property
    def _downward(self) -> list[Word]:
        return sorted(self.words, key=_foot)

    def is_in_margin(self, top: float, bottom: float) -> bool:
        return bottom < MARGIN_SHARE * self.height or top > (1 - MARGIN_SHARE) * self.height


def _corners(box: NDArray) -> NDArray:
    return box[[0, 1, 2, 1, 2, 3, 0, 3]].reshape(4, 2).astype(float)


def _with_ones(points: NDArray) -> NDArray:
    return np.column_stack([points, np.ones(len(points))])


def lines_of(words: Iterable[Word]) -> list[Line]:
    """From the top. Turned words are left out."""
    level = [word for word in words if not word.turn]
    return [Line(_parted(line)) for line in to_lines(level)] if level else []


def runs_of(words: Sequence[Word]) -> list[Run]:
    """Of a cell. One with turned words is a single run."""
    if len(words) == 1 or any(word.turn for word in words):
        return [list(words)]
    return [run for line in lines_of(words) for run in line.runs]


def _parted(line: list[Word]) -> list[Run]:
    runs = [line[:1]]
    for left, right in pairwise(line):
        if right.x0 - left.x1 < WORD_SPACE_EM * left.size and not left.clipped:
            runs[-1].append(right)
        else:
            runs.append([right])
    return runs


def text_of(words: Iterable[Word]) -> str:
    return " ".join([word.text for word in words])


def reach_of(words: Sequence[Word]) -> Reach:
    return min([word.x0 for word in words]), max([word.x1 for word in words])


def around(words: Sequence[Word]) -> Box:
    return min(w.x0 for w in words), min(w.y0 for w in words), max(w.x1 for w in words), max(w.y1 for w in words)
