"""PaddleOCR's two models: one finds lines of text, and one gives the chances of the characters along each."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tabx.page import Boxes, as_boxes
from tabx.pipeline.pixels.ocr.frames import FRAME_PX, Frames

Gray = NDArray[Any]
"""Shape (height, width), of uint8."""
LINE_PX = 48
"""The height at which the recogniser takes a line."""
BATCH_PX = 800
"""The lines of a batch are at most this long together; more would not fit in the processor's cache."""
TILE_PX, OVERLAP_PX = 720, 48
"""Lines are sought in bands of at most TILE_PX squared, which bounds the memory."""


class Ocr:
    def __init__(self, detector: Callable[[], Any], recogniser: Any, alphabet: Sequence[str]) -> None:
        """`detector` starts PaddleOCR, which a clean page never needs. `recogniser` is an onnxruntime session."""
        self._detector, self._recogniser, self._alphabet = detector, recogniser, ["", *alphabet, " "]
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
            (result,) = self._detector().predict(np.dstack([band] * 3))
            corners = np.asarray(result["dt_polys"], np.float32).reshape(-1, 4, 2) + np.array([0, start])
            middles = corners[:, :, 1].mean(1)
            found.append(np.hstack([corners.min(1), corners.max(1)])[(top <= middles) & (middles < top + step)])
        return as_boxes(np.vstack(found))

    def read(self, lines: Sequence[Gray]) -> list[Frames]:
        """Each line is LINE_PX high. Those of like width are read together.

        PaddleOCR's `predict` pads each to 320 pixels, several times a typical cell, and gives only a mean score,
        which hides one doubtful digit among sure ones. So its recogniser is run directly.
        """
        alike, read = defaultdict(list), dict[int, Frames]()
        for i, line in enumerate(lines):
            alike[max(LINE_PX, line.shape[1] + -line.shape[1] % FRAME_PX)].append(i)
        for width, members in alike.items():
            for batch in np.array_split(members, min(len(members), -(-len(members) * width // BATCH_PX))):
                pixels = np.ones((len(batch), 3, LINE_PX, width), np.float32)
                for own, i in zip(pixels, batch, strict=True):
                    own[..., : lines[i].shape[1]] = lines[i] / np.float32(127.5) - 1
                read.update(zip(batch, (Frames.of(c, self._alphabet) for c in self._chances(pixels)), strict=True))
        return [read[i] for i in range(len(lines))]

    def _chances(self, pixels: NDArray) -> NDArray:
        return self._recogniser.run(None, {self._recogniser.get_inputs()[0].name: pixels})[0]
