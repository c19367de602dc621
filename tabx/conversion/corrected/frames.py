"""A page's words where they stand upright and level, and the way between there and the page as a viewer shows it."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

from tabx.corrections.model import Plan
from tabx.document import Box
from tabx.page import Boxes, Page, as_boxes, centres_inside, hull, word_boxes
from tabx.pipeline.layout.orient import turn_boxes, turn_upright
from tabx.pipeline.layout.phrases import Layout, page_to_layout

Points = NDArray[np.float64]
"""Shape (n, 2): x and y."""

POWERS = np.array([(i, j) for i in range(4) for j in range(4 - i)])
"""A cubic follows a scan's skew, and a photo's slant and bend."""
SAMPLES_A_SIDE = 12
NEWTON_STEPS = 5
FLAT_PT = 0.01
DECIMALS = 2
WINDOW_SLACK_PT = 6
DOT_PT = 0.5


@dataclass
class Frame:
    page: Page
    terms: NDArray | None = None
    """Of the polynomial that leads to the page as a viewer shows it. None if they are the same."""
    window: NDArray | None = None
    """The part that OCR has read."""

    def detached(self) -> Frame:
        """Without what needs the pixels or the open file, so that it can be kept, or sent to another process."""
        page = self.page
        plain = Page(page.number, page.width, page.height, page.words, page.rules, page.fills, page.graphics)
        return replace(self, page=plain)

    @cached_property
    def layout(self) -> Layout:
        return page_to_layout(self.page)

    @cached_property
    def boxes(self) -> Boxes:
        return word_boxes(self.page.words)

    @cached_property
    def centres(self) -> Points:
        return middles(self.boxes)

    @cached_property
    def em(self) -> float:
        return float(np.median([word.size for word in self.page.words]))

    @cached_property
    def turn(self) -> int:
        if self.terms is None:
            return 0
        across = self._slopes(self.centres[:1])[0, :, 0]
        return round(np.degrees(np.arctan2(across[1], across[0])) / 90) * 90 % 360

    def to_page(self, points: ArrayLike) -> Points:
        points = np.asarray(points, float).reshape(-1, 2)
        return points if self.terms is None else _powers(points, self.page) @ self.terms

    def from_page(self, points: ArrayLike) -> Points:
        wanted = np.asarray(points, float).reshape(-1, 2)
        if self.terms is None:
            return wanted
        found = np.tile(self.centres.mean(0), (len(wanted), 1))
        for _ in range(NEWTON_STEPS):
            found = found + (np.linalg.pinv(self._slopes(found)) @ (wanted - self.to_page(found))[..., None])[..., 0]
        return found

    def boxes_to_page(self, boxes: Boxes) -> Boxes:
        corners = self.to_page(boxes[:, [0, 1, 2, 1, 2, 3, 0, 3]]).reshape(-1, 4, 2)
        return as_boxes(np.hstack([corners.min(1), corners.max(1)]))

    def box_to_page(self, box: Box) -> Box:
        return to_box(box if self.terms is None else self.boxes_to_page(as_boxes(box))[0])

    def box_from_page(self, box: Box) -> Box:
        """The box that the given one is drawn around; or, where no slanting one could be, that through its sides."""
        if self.terms is None:
            return to_box(box)
        centre, half = self.from_page(middles(box)), (np.array(box[2:]) - box[:2]) / 2
        slopes = np.abs(self._slopes(centre)[0])
        own = np.linalg.lstsq(slopes, half)[0]
        own = own if (own >= 0).all() else (half[::-1] if self.turn % 180 else half) / slopes.max(0)
        return to_box([*(centre[0] - own), *(centre[0] + own)])

    def boxes_around(self, words: Sequence[int]) -> list[Box]:
        """They hold the middles of these words and of no others: one box if that will do, or else one for each."""
        whole = hull(self.boxes[list(words)])
        if centres_inside(self.boxes, whole).sum() == len(words):
            return [to_box(whole)]
        return [to_box([x - DOT_PT, y - DOT_PT, x + DOT_PT, y + DOT_PT]) for x, y in self.centres[list(words)]]

    def plan_from_page(self, plan: Plan) -> Plan:
        if self.terms is None:
            return replace(plan, columns=tuple(sorted(plan.columns)), rows=tuple(sorted(plan.rows)))
        edges = []
        for axis in (0, 1):
            shown = self._shown(axis)
            places = [*plan.box[shown::2], *plan.lines(axis)]
            edges.append(sorted(self.from_page(_cross(plan.box, shown, places))[:, axis].tolist()))
        overflows = tuple((self.box_from_page(box), slot) for box, slot in plan.overflows)
        unbroken = tuple(map(self.box_from_page, plan.unbroken))
        return replace(with_edges(plan, *edges), turn=0, overflows=overflows, unbroken=unbroken)

    def plan_to_page(self, plan: Plan) -> Plan:
        """Each line is given by where it crosses the middle of the box, so the box is found first."""
        if self.terms is None:
            return with_edges(plan, *(np.round(plan.edges(axis), DECIMALS).tolist() for axis in (0, 1)))
        box, edges = self.box_to_page(plan.box), [[0.0], [0.0]]
        for _ in range(NEWTON_STEPS):
            edges = [self._crossings(plan, axis, box) for axis in (0, 1)]
            xs, ys = edges[::-1] if self.turn % 180 else edges
            box = min(xs), min(ys), max(xs), max(ys)
        overflows = tuple((self.box_to_page(own), slot) for own, slot in plan.overflows)
        unbroken = tuple(map(self.box_to_page, plan.unbroken))
        return replace(with_edges(plan, *edges), box=box, turn=self.turn, overflows=overflows, unbroken=unbroken)

    def _crossings(self, plan: Plan, axis: int, box: Box) -> list[float]:
        shown = self._shown(axis)
        along = np.linspace(box[shown] - self.em, box[shown + 2] + self.em, 4 * SAMPLES_A_SIDE)
        own = self.from_page(_cross(box, shown, along))[:, axis]
        return np.interp(plan.edges(axis), np.sort(own), along[np.argsort(own)]).round(DECIMALS).tolist()

    def _shown(self, axis: int) -> int:
        return 1 - axis if self.turn % 180 else axis

    def _slopes(self, points: Points) -> NDArray:
        """(n, page's axis, own axis)."""
        return np.stack([self.to_page(points + step) - self.to_page(points) for step in np.eye(2)], 2)


@dataclass
class Frames:
    """Those of one page."""

    all: list[Frame]
    read_area: Callable[[Box], list[Page]] | None = None
    """Reads pixels where no table was seen."""
    tried: set[Box] = field(default_factory=set)

    def at(self, box: Box, turn: int | None = None) -> Frame | None:
        """The frame in which the most words of the box stand upright."""
        best = self._fullest(box, turn)
        if self.read_area and box not in self.tried and not (best and _has_read(best, box)):
            self.tried.add(box)
            if more := frames_of([part for part in self.read_area(box) if part.scan]):
                self.all[:0] = more
                best = Frames(more)._fullest(box, turn) or best
        return best

    def _fullest(self, box: Box, turn: int | None) -> Frame | None:
        def merit(frame: Frame) -> tuple[bool, bool, int]:
            inside = np.flatnonzero(centres_inside(frame.boxes, frame.box_from_page(box))).tolist()
            count = sum(turn is not None or not frame.page.words[i].turn for i in inside)
            return count > 0, _has_read(frame, box), count

        rated = [(merit(frame), frame) for frame in self.all if turn in (None, frame.turn)]
        return max((each for each in rated if each[0][0]), key=lambda each: each[0], default=(None, None))[1]


def _has_read(frame: Frame, box: Box) -> bool:
    if frame.window is None:
        return True
    return bool(((frame.box_from_page(box) - frame.window) * [1, 1, -1, -1] > -WINDOW_SLACK_PT).all())


def frames_of(parts: Sequence[Page]) -> list[Frame]:
    frames = []
    for part in (part for part in parts if part.words):
        if part.scan:
            frames.append(Frame(part, _fitted(part, part.scan.to_input), part.scan.window))
            continue
        for turn in sorted({word.turn for word in part.words}):
            frames.append(Frame(upright := turn_upright(part, turn), _turned(upright, turn) if turn else None))
    return frames


def _turned(upright: Page, turn: int) -> NDArray:
    return _fitted(upright, lambda boxes: turn_boxes(boxes, -turn, upright.width, upright.height))


def _fitted(page: Page, to_input: Callable[[Boxes], Boxes]) -> NDArray:
    """Points that were held back at the picture's edge say nothing of the way."""
    x0, y0, x1, y1 = hull(word_boxes(page.words))
    grid = np.meshgrid(np.linspace(x0, x1, SAMPLES_A_SIDE), np.linspace(y0, y1, SAMPLES_A_SIDE))
    points = np.stack(grid, 2).reshape(-1, 2)
    shown = to_input(as_boxes(np.tile(points, 2)))[:, :2].astype(float)
    free = ((shown > FLAT_PT) & (shown < shown.max(0) - FLAT_PT)).all(1)
    powers, terms = _powers(points[free], page), np.zeros((len(POWERS), 2))
    for used in (POWERS.sum(1) <= 1, POWERS.sum(1) <= 3):
        terms[used] = np.linalg.lstsq(powers[:, used], shown[free])[0]
        if np.abs(powers @ terms - shown[free]).max(initial=0) < FLAT_PT:
            break
    return terms


def _powers(points: Points, page: Page) -> NDArray:
    return ((points / (page.width, page.height))[:, None] ** POWERS).prod(2)


def _cross(box: Box, axis: int, places: ArrayLike) -> Points:
    """Points at these places along the axis, level with the box's middle."""
    points = np.tile(middles(box), (np.size(places), 1))
    points[:, axis] = places
    return points


def with_edges(plan: Plan, xs: Sequence[float], ys: Sequence[float]) -> Plan:
    return replace(plan, box=(xs[0], ys[0], xs[-1], ys[-1]), columns=tuple(xs[1:-1]), rows=tuple(ys[1:-1]))


def middles(boxes: ArrayLike) -> Points:
    sides = np.asarray(boxes, float).reshape(-1, 4)
    return (sides[:, :2] + sides[:, 2:]) / 2


def to_box(sides: ArrayLike) -> Box:
    x0, y0, x1, y1 = np.asarray(sides, float).round(DECIMALS).tolist()
    return x0, y0, x1, y1


def holds(box: Box, other: Box) -> bool:
    """Whether the other's middle lies in the box."""
    return box[0] <= (other[0] + other[2]) / 2 <= box[2] and box[1] <= (other[1] + other[3]) / 2 <= box[3]


def meet(a: Box, b: Box) -> bool:
    return a[0] < b[2] and b[0] < a[2] and a[1] < b[3] and b[1] < a[3]


def likest(boxes: Sequence[Box], box: Box) -> int | None:
    """Which of them is at the box's place: one that holds its middle before one that only meets it."""

    def merit(i: int) -> tuple[bool, float]:
        return holds(boxes[i], box), -sum(abs(own - side) for own, side in zip(boxes[i], box, strict=True))

    return max((i for i, own in enumerate(boxes) if holds(own, box) or meet(own, box)), key=merit, default=None)
