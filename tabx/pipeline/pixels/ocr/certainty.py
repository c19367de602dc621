"""The signs that a word may be misread -> the chance that it is read right."""

import json
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tabx.pipeline.networks import sigmoid

FITTED = Path(__file__).with_name("certainty.json")
"""Written by `python -m training.pixels.calibrate`."""
LEAST_DOUBT = 1e-5
WAVERING = 0.82
"""Below this confidence the chance falls faster. Most words that are a little less than sure are right."""
SHARP_EM_PX = 20
DECIMALS = 4


class Signs(NamedTuple):
    is_figure: bool
    """Whether it has a digit, or stands where one may be. Such words have weights of their own."""
    weakest: float
    """The recogniser's confidence in its least sure character."""
    chosen: float
    """Its share of the readings that were weighed."""
    is_disputed: bool
    is_misfit: bool
    is_malformed: bool
    may_be_a_comma: bool
    """Whether it has a point before three digits, among figures that have a comma there. Worn print loses the tail."""
    oddness: float
    em_px: float
    """The font size in the picture as it came."""
    legibility: float
    """The mean confidence in all the characters around, which tells worn print from clean."""

    def terms(self) -> list[float]:
        smallness = max(0.0, float(np.log(SHARP_EM_PX / self.em_px)))
        flags = (self.is_disputed, self.is_misfit, self.is_malformed, self.may_be_a_comma)
        odds = map(_log_odds, (self.weakest, min(self.weakest, WAVERING), self.chosen, self.legibility))
        return [1, *odds, *flags, self.oddness, smallness]


def _log_odds(chance: float) -> float:
    chance = min(max(chance, LEAST_DOUBT), 1 - LEAST_DOUBT)
    return float(np.log(chance / (1 - chance)))


def chances_right(signs: Sequence[Signs], weights: NDArray | None = None) -> list[float]:
    """`weights` has a row for words and one for figures; by default, the fitted ones."""
    rows = _fitted() if weights is None else weights
    return [round(float(sigmoid(rows[int(each.is_figure)] @ each.terms())), DECIMALS) for each in signs]


@cache
def _fitted() -> NDArray:
    return np.array(json.loads(FITTED.read_text("utf-8")))
