"""Type -> snippets: the runs of ink that are read one at a time.

A line is cut at every rule and wide gap. Ink that is in no line, often a lone digit or a minus, is kept.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import cv2
import numpy as np
from numpy.typing import NDArray

from tabx.page import Boxes, centres_inside, hull
from tabx.pipeline.pixels.ocr.drawings import EM_PX, Layers
from tabx.pipeline.pixels.ocr.engine import LINE_PX, Gray, Ocr
from tabx.pipeline.pixels.ocr.lines import CUT_GAP_EM, TALL_EM, find_lines, groups

FAINTEST_STROKE, STROKE_SHARE = 40, 0.36
"""The least ink of a stroke: of 255, and of the darkest ink nearby."""
FAINTEST_STRAY, FAINTEST_MINUS = 95, 30
MINUS_EM = (0.25, 0.75)
HALO_PX = 3
SPECK_PX = 4
STRAY_GAP_EM = 0.6
"""Ink this near to the end of a line, and level with it, is part of it."""
DOT_EM = 0.3
SMALLEST_BOX_EM, BOX_GAP_EM = 0.6, 0.2
LEADER_DOTS, LEADER_DOT_EM, LEADER_GAP_EM, POINT_GAP_EM = 4, 0.36, 1.8, 0.16
TALLEST_EM = 5
"""A taller blob is no type."""
TALLEST_INK_SHARE = 1.12
"""Of the usual font size; larger type gets a higher strip."""


class Framing(NamedTuple):
    """How a snippet is shown to the recogniser."""

    height_em: float
    side_em: float
    stretch: float


@dataclass(slots=True)
class Snippet:
    box: NDArray
    ink: Gray
    blobs: Boxes
    """The ink and its connected pieces from the left, within the box and turned to read upright."""
    turn: int = 0
    stray: bool = False

    def strip(self, framing: Framing) -> Gray:
        side, height = round(framing.side_em * EM_PX), self._strip_height(framing)
        framed = np.full((height, self.ink.shape[1] + 2 * side), 255, np.uint8)
        top = (height - len(self.ink)) // 2
        framed[top : top + len(self.ink), side:-side] -= cv2.convertScaleAbs(
            self.ink, alpha=255 / max(int(self.ink.max()), 1)
        )
        width = round(framed.shape[1] * framing.stretch * LINE_PX / height)
        return cv2.resize(framed, (width, LINE_PX), interpolation=cv2.INTER_CUBIC)

    def ink_x(self, strip_x: NDArray, framing: Framing) -> NDArray:
        return strip_x * self._strip_height(framing) / (framing.stretch * LINE_PX) - round(framing.side_em * EM_PX)

    def _strip_height(self, framing: Framing) -> int:
        em = max(EM_PX, (len(self.ink) - 2 * HALO_PX) / TALLEST_INK_SHARE)
        return max(round(framing.height_em * em), len(self.ink))


class _Blobs:
    """The connected pieces of the type. Number 0 is the paper."""

    def __init__(self, ink: Gray) -> None:
        darkest = cv2.dilate(ink, np.ones((EM_PX, 2 * EM_PX), np.uint8))
        strokes = (ink > FAINTEST_STROKE) & (ink > cv2.convertScaleAbs(darkest, alpha=STROKE_SHARE))
        _, labels, stats, _ = cv2.connectedComponentsWithStats(strokes.astype(np.uint8))
        self.labels = np.asarray(labels, np.int32)
        self.ink, self.boxes = ink, np.hstack([stats[:, :2], stats[:, :2] + stats[:, 2:4]])
        self.solid = (stats[:, 4] >= SPECK_PX) & (np.arange(len(stats)) > 0)
        self.free = self.solid.copy()
        self.is_frame = self.solid & (stats[:, 2:4].min(1) > SMALLEST_BOX_EM * EM_PX)
        self.is_frame &= stats[:, 2:4].max(1) < 1.2 * stats[:, 2:4].min(1)
        for i in np.flatnonzero(self.is_frame).tolist():
            x0, y0, x1, y1 = self.boxes[i].tolist()
            own = self.labels[y0:y1, x0:x1] == i
            self.is_frame[i] = all(side.any(0)[1:-1].all() for side in (own[-2:], own.T[:2], own[:3], own.T[-3:]))

    def faint_minus(self, box: NDArray) -> int:
        """How far a level stroke reaches to the left of the box that is too thin, or too broken, to be a blob."""
        x0, y0, _, y1 = box.astype(int).tolist()
        band = np.s_[y0 + (y1 - y0) // 4 : y1 - (y1 - y0) // 4, max(0, x0 - round(MINUS_EM[1] * EM_PX)) : x0]
        faint = self.ink[band] > FAINTEST_MINUS
        if faint.sum(1).max(initial=0) < MINUS_EM[0] * EM_PX or self.solid[self.labels[band]].any():
            return 0
        return faint.shape[1] - int(faint.any(0).argmax())

    def snippet(self, members: NDArray, box: NDArray, turn: int = 0, stray: bool = False) -> Snippet:
        """The members' ink within the box, with the faint ink around them but none of their neighbours'.

        A speck among them stays: in small type, that is all that shows of a decimal point.
        """
        x0, y0, x1, y1 = box = np.maximum(box + HALO_PX * np.array([-1, -1, 1, 1]), 0).astype(int)
        labels, ink = (np.rot90(each[y0:y1, x0:x1], -1 if turn else 0) for each in (self.labels, self.ink))
        is_member = np.zeros(len(self.boxes), bool)
        is_member[members] = True
        own = is_member[labels]
        own[: HALO_PX - 1] = own[len(own) - HALO_PX + 1 :] = False
        stats = cv2.connectedComponentsWithStats(np.ascontiguousarray(own, np.uint8))[2][1:]
        blobs = np.hstack([stats[:, :2], stats[:, :2] + stats[:, 2:4]]).astype(np.float32)
        others = cv2.dilate(np.ascontiguousarray(self.solid[labels] & ~own, np.uint8), np.ones((5, 5), np.uint8)) > 0
        return Snippet(box, ink * (own | ~others), blobs[np.argsort(blobs[:, 0], kind="stable")], turn, stray)


def cut_snippets(layers: Layers, ocr: Ocr) -> list[Snippet]:
    blobs, upright = _Blobs(layers.type), layers.rules[layers.rules[:, 0] == layers.rules[:, 2]]
    blobs.free[_leader_dots(blobs)] = False
    lines = find_lines(layers.type, blobs.boxes[blobs.free], upright, ocr)
    snippets = list(_turned_text(blobs, lines[_stands(lines)]))
    for stray, found in enumerate((_line_groups(blobs, lines[~_stands(lines)]), _stray_groups(blobs))):
        for members, boxes in found:
            for run in _runs(boxes, upright, blobs.is_frame[members]):
                box = hull(boxes[run])
                is_cut_off = box[1] == 0 or box[3] == len(layers.type)
                if not is_cut_off and (not stray or _may_be_type(box)):
                    box[0] -= blobs.faint_minus(box)
                    snippets.append(blobs.snippet(members[run], box, stray=bool(stray)))
    return [
        snippet
        for snippet in snippets
        if len(snippet.blobs) and (not snippet.stray or snippet.ink.max() > FAINTEST_STRAY)
    ]


def _turned_text(blobs: _Blobs, lines: Boxes) -> Iterator[Snippet]:
    """Headers that read upward."""
    for line in lines:
        own = blobs.free & centres_inside(blobs.boxes, line)
        if _is_turned_text(blobs.boxes[own]):
            blobs.free &= ~own
            yield blobs.snippet(np.flatnonzero(own), hull(blobs.boxes[own]), turn=270)


def _line_groups(blobs: _Blobs, lines: Boxes) -> Iterator[tuple[NDArray, Boxes]]:
    """Each line's blobs and their boxes. A blob in which two lines touch is shared between them."""
    boxes, owners = blobs.boxes, _owners(blobs.boxes, blobs.free, lines)
    heights = (boxes[:, 3] - boxes[:, 1]) / EM_PX
    tall = np.flatnonzero(blobs.free & (owners < 0) & (heights > TALL_EM) & (heights < TALLEST_EM))
    blobs.free &= (owners < 0) & (heights <= TALL_EM)
    for i, (x0, y0, x1, y1) in enumerate(lines.tolist()):
        band = np.array([x0, (y0 + y1 - EM_PX) / 2, x1, (y0 + y1 + EM_PX) / 2])
        crossing = tall[((boxes[tall, :2] < band[2:] - HALO_PX) & (boxes[tall, 2:] > band[:2] + HALO_PX)).all(1)]
        clipped = np.clip(boxes[crossing], np.tile(band[:2], 2), np.tile(band[2:], 2))
        yield np.append(np.flatnonzero(owners == i), crossing), np.vstack([boxes[owners == i], clipped])


def _stray_groups(blobs: _Blobs) -> Iterator[tuple[NDArray, Boxes]]:
    strays = np.flatnonzero(blobs.free)
    numbers = groups(blobs.boxes[strays], STRAY_GAP_EM * EM_PX, 2)
    for number in np.unique(numbers).tolist():
        yield strays[numbers == number], blobs.boxes[strays[numbers == number]]


def _stands(lines: Boxes) -> NDArray[np.bool_]:
    width, height = (lines[:, 2:] - lines[:, :2]).T
    return (height > 2 * EM_PX) & (height > 1.1 * width)


def _is_turned_text(blobs: Boxes) -> bool:
    """As against a column of short figures, which has the space between lines in it."""
    ordered = blobs[np.argsort(blobs[:, 1])]
    gaps = ordered[1:, 1] - np.maximum.accumulate(ordered[:-1, 3])
    if len(gaps) < 2 or np.ptp(hull(blobs)[::2]) > 1.3 * EM_PX:
        return False
    return bool(np.quantile(gaps, 0.7) < 0.2 * EM_PX and (gaps > -2).mean() > 0.55)


def _owners(blobs: Boxes, real: NDArray[np.bool_], lines: Boxes) -> NDArray[np.intp]:
    """For each blob the line that it is most level with, or -1."""
    owners, nearest = np.full(len(blobs), -1), np.full(len(blobs), np.inf)
    x, y = (blobs[:, :2] + blobs[:, 2:]).T / 2
    for i, (x0, y0, x1, y1) in enumerate(lines.tolist()):
        beside, off = np.maximum(x0 - x, x - x1).clip(0), np.abs(y - (y0 + y1) / 2)
        fits = (
            real
            & (beside < STRAY_GAP_EM * EM_PX)
            & (off < np.minimum(0.5 * (y1 - y0) + 2, max(0.62 * EM_PX, 0.4 * (y1 - y0))))
        )
        fits &= (blobs[:, 3] - blobs[:, 1] <= max(TALL_EM * EM_PX, 0.9 * (y1 - y0))) & (off + beside < nearest)
        owners[fits], nearest[fits] = i, (off + beside)[fits]
    return owners


def _runs(blobs: Boxes, upright_rules: Boxes, is_frame: NDArray[np.bool_]) -> list[NDArray[np.intp]]:
    """The blobs of one line in runs that no rule or wide gap parts. A check box is a run of its own."""
    order = np.argsort(blobs[:, 0], kind="stable")
    if not len(order):
        return []
    ends, starts = np.maximum.accumulate(blobs[order[:-1], 2]), blobs[order[1:], 0]
    middle = np.median(blobs[:, 1::2])
    rules = upright_rules[(upright_rules[:, 1] < middle) & (middle < upright_rules[:, 3]), :1]
    apart = (starts - ends > CUT_GAP_EM * EM_PX) | ((ends <= rules) & (rules <= starts)).any(0)
    if is_frame.any():
        spaces = np.flatnonzero(starts - ends > BOX_GAP_EM * EM_PX)
        for i, word in enumerate(np.split(order, spaces + 1)):
            if is_frame[word[0]] and np.ptp(blobs[word, ::2]) < 1.3 * np.ptp(blobs[word[0], ::2]):
                apart[spaces[max(0, i - 1) : i + 1]] = True
    return np.split(order, np.flatnonzero(apart) + 1)


def _leader_dots(blobs: _Blobs) -> list[int]:
    """Rows of dots with nothing else between them. One that clings to the figure after it is a decimal point."""
    is_dot = blobs.free & (blobs.boxes[:, 2:] - blobs.boxes[:, :2] < LEADER_DOT_EM * EM_PX).all(1)
    chains: dict[int, list[int]] = {}
    for dot in sorted(np.flatnonzero(is_dot).tolist(), key=lambda i: blobs.boxes[i, 0]):
        _, _, right, foot = blobs.boxes[dot].tolist()
        ahead = blobs.labels[max(0, foot - EM_PX // 2) : foot, right : right + round(LEADER_GAP_EM * EM_PX)].T
        following = next(iter(ahead[ahead > 0].tolist()), 0)
        chain = chains.pop(dot, [])
        if following and is_dot[following] and abs(blobs.boxes[following, 3] - foot) <= HALO_PX:
            chains[following] = [*chain, dot]
        else:
            clings = following and blobs.boxes[following, 0] - right < POINT_GAP_EM * EM_PX
            chains[-dot] = chain if clings else [*chain, dot]
    return [dot for chain in chains.values() if len(chain) >= LEADER_DOTS for dot in chain]


def _may_be_type(box: NDArray) -> bool:
    """Letters, a dash, or two or three dots; not dust."""
    width, height = (box[2:] - box[:2]) / EM_PX
    return 0.3 <= height <= 1.5 if height > 0.28 else 0.2 <= width <= 3 and width > 1.35 * height
