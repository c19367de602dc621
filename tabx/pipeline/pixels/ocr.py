"""PaddleOCR: finds lines of text, and reads them with the place and the certainty of every character."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from tabx.page import Boxes, as_boxes

Gray = NDArray[Any]
"""Shape (height, width), of uint8."""
LINE_PX = 48
"""The height at which the recogniser takes a line."""
FRAME_PX = 8
"""It names a character, or none, for every so many pixels of the line."""
BATCH_PX = 1600
TILE_PX, OVERLAP_PX = 1280, 64
"""Lines are sought in bands of at most TILE_PX squared, which bounds the memory."""
TWINS = [
    ("0", "Oo○。〇０Οο°"),
    ("1", "lI|１"),
    ("-−–—－", "一"),
    *((sign + chr(ord(sign) + 0xFEE0), "") for sign in "(),.%:<>"),
]
"""Symbols that mean the same, and what they look like. To waver between these is no doubt about a number."""


class Character(NamedTuple):
    text: str
    x: float
    """In the line's pixels."""
    confidence: float


class Ocr:
    def __init__(self, detector: Any, recogniser: Any) -> None:
        self._detector, self._recogniser = detector, recogniser.paddlex_predictor
        self._alphabet = ["", *self._recogniser.post_op.character[1:]]
        self.letters = frozenset(self._alphabet)
        if (named := self._frames(np.ones((1, 3, LINE_PX, LINE_PX), np.float32)).shape[2]) != len(self._alphabet):
            raise ValueError(f"it tells {named} characters apart, but its list has {len(self._alphabet)}")
        index = {symbol: i for i, symbol in enumerate(self._alphabet)}
        self._twins = {
            index[symbol]: [index[twin] for twin in symbols + lookalikes if twin in index]
            for symbols, lookalikes in TWINS
            for symbol in symbols
            if symbol in index
        }

    def find_lines(self, gray: Gray) -> Boxes:
        step = max(TILE_PX**2 // gray.shape[1], 4 * OVERLAP_PX)
        found = []
        for top in range(0, len(gray), step):
            start = max(0, top - OVERLAP_PX)
            band = gray[start : top + step + OVERLAP_PX]
            band = np.pad(band, [(0, -side % 32) for side in band.shape], constant_values=255)
            (result,) = self._detector.predict(np.dstack([band] * 3))
            corners = np.asarray(result["dt_polys"], np.float32).reshape(-1, 4, 2) + np.array([0, start])
            middles = corners[:, :, 1].mean(1)
            found.append(np.hstack([corners.min(1), corners.max(1)])[(top <= middles) & (middles < top + step)])
        return as_boxes(np.vstack(found))

    def read(self, lines: Sequence[Gray]) -> list[list[Character]]:
        """The lines are LINE_PX high.

        PaddleOCR's `predict` pads each to 320 pixels, several times a typical cell, and gives only a mean score,
        which hides one doubtful digit among sure ones. So its recogniser is run on batches made here.
        """
        texts: list[list[Character]] = [[] for _ in lines]
        waiting = sorted(range(len(lines)), key=lambda i: lines[i].shape[1])
        while waiting:
            width = max(LINE_PX, -(-lines[waiting[-1]].shape[1] // FRAME_PX) * FRAME_PX)
            batch = [waiting.pop()]
            while waiting and (len(batch) + 1) * width <= BATCH_PX and lines[waiting[-1]].shape[1] > 0.8 * width - 16:
                batch.append(waiting.pop())
            pixels = np.ones((len(batch), 3, LINE_PX, width), np.float32)
            for row, i in enumerate(batch):
                pixels[row, :, :, : lines[i].shape[1]] = lines[i] / 127.5 - 1
            for i, frames in zip(batch, self._frames(pixels), strict=True):
                texts[i] = decode_frames(frames, self._alphabet, self._twins)
        return texts

    def _frames(self, pixels: NDArray) -> NDArray:
        return self._recogniser.runner(x=[pixels])[0]


def decode_frames(frames: NDArray, alphabet: Sequence[str], twins: Mapping[int, list[int]]) -> list[Character]:
    """CTC decoding of chances (frames, alphabet), whose first symbol is none and whose last is the space.

    A character is no surer than the absence of another, such as a faint point or minus, on either side of it.
    """
    best = frames.argmax(1)
    starts = np.flatnonzero(np.diff(best, prepend=-1))
    runs = [(start, end) for start, end in zip(starts, [*starts[1:], len(best)], strict=True) if best[start]]
    characters = []
    for i, (start, end) in enumerate(runs):
        before, after = runs[i - 1][1] if i else 0, runs[i + 1][0] if i + 1 < len(runs) else len(best)
        near = [twins.get(best[first], [best[first]]) for first, _ in runs[max(0, i - 1) : i + 2]]
        harmless = {0, len(alphabet) - 1}.union(*near)
        nothing_lost = frames[before:after, list(harmless)].sum(1).min()
        chances = frames[start:end, twins.get(best[start], [best[start]])].sum(1)
        confidence = min(float(chances.max()), float(nothing_lost), 1.0)
        characters.append(Character(alphabet[best[start]], float(start + end) / 2 * FRAME_PX, confidence))
    return characters
