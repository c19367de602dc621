"""How sure OCR is of a cell."""

import math
from collections.abc import Iterable

from tabx.page import Word

DIGIT_DOUBT = 4
"""The recogniser is wrong about a figure far more often than its score says, so its doubt counts so many times."""


def certainty(words: Iterable[Word]) -> float:
    """The chance that OCR read all the words right."""
    return math.prod(
        w.confidence ** (DIGIT_DOUBT if any(map(str.isdigit, w.text)) else 1) for w in words if w.confidence < 1
    )
