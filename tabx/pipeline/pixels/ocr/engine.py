"""PaddleOCR: finds lines of text, and gives the chances of the characters along each."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from tabx.page import Boxes, as_boxes
from tabx.pipeline.pixels.ocr.frames import FRAME_PX, Frames

Gray = NDArray[Any]
"""Shape (height, width), of uint8."""
LINE_PX = 48
"""The height at which the recogniser takes a line."""
TILE_PX, OVERLAP_PX = 960, 48
"""Lines are sought in bands of at most TILE_PX squared, which bounds the memory."""


class Ocr:
    def __init__(self, detector: Any, recogniser: Any) -> None:
        self._detector, self._recogniser = detector, recogniser.paddlex_predictor
        self._alphabet = ["", *self._recogniser.post_op.character[1:]]
        self.letters = frozenset(self._alphabet)
        if (named := self._chances(np.ones((1, 3, LINE_PX, LINE_PX), np.float32)).shape[2]) != len(self._alphabet):
            raise ValueError(f"it tells {named} characters apart, but its list has {len(self._alphabet)}")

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

    def read(self, line: Gray) -> Frames:
        """The line is LINE_PX high.

        PaddleOCR's `predict` pads each to 320 pixels, several times a typical cell, and gives only a mean score,
        which hides one doubtful digit among sure ones. So its recogniser is run directly. Batches are no faster.
        """
        pixels = np.ones((1, 3, LINE_PX, max(LINE_PX, -(-line.shape[1] // FRAME_PX) * FRAME_PX)), np.float32)
        pixels[..., : line.shape[1]] = line / np.float32(127.5) - 1
        return Frames.of(self._chances(pixels)[0], self._alphabet)

    def _chances(self, pixels: NDArray) -> NDArray:
        return self._recogniser.runner(x=[pixels])[0]
