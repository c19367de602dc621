"""How sure OCR is of a cell."""

import math
from collections.abc import Iterable

from tabx.page import Word


def certainty(words: Iterable[Word]) -> float:
    """The chance that OCR read all the words right."""
    return math.prod(word.confidence for word in words)
