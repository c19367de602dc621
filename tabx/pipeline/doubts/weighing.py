"""The small model that weighs a doubt's signs, as `python -m training.confidence` has fitted it."""

import json
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from tabx.errors import WeightsError
from tabx.pipeline.doubts.signs import SIGNS, WEIGHED
from tabx.pipeline.networks import REMEDY, sigmoid, weights_file

FILE = "confidence.json"
FORMAT_VERSION = 1
UNFITTED_ODDS = -20.0


@dataclass(frozen=True, slots=True)
class ConfidenceModel:
    weights: NDArray
    """(WEIGHED, 1 + SIGNS): an offset and the weight of each sign, in log-odds."""
    unseen: float
    """The chance of an error that no doubt points to."""

    def chances(self, sorts: list[int], signs: NDArray) -> NDArray:
        own = self.weights[sorts]
        return sigmoid(own[:, 0] + (own[:, 1:] * signs).sum(1))

    def confidence(self, sorts: list[int], chances: NDArray) -> float:
        """Doubts of one sort are right or wrong together, so only the likeliest counts, however long the table."""
        likeliest = np.zeros(len(WEIGHED))
        np.maximum.at(likeliest, sorts, chances)
        return float((1 - self.unseen) * np.prod(1 - likeliest))

    def to_json(self) -> str:
        weights = dict(zip(WEIGHED, self.weights.round(3).tolist(), strict=True))
        content = {"format_version": FORMAT_VERSION, "unseen": round(self.unseen, 4), "signs": ["offset", *SIGNS]}
        return json.dumps(content | {"weights": weights}).replace("], ", "],\n") + "\n"


def load_model() -> ConfidenceModel:
    return _load(weights_file(FILE))


@cache
def _load(path: Path) -> ConfidenceModel:
    """An older fit lacks the newest sorts and signs, which then have no weight."""
    try:
        content = json.loads(path.read_bytes())
        weights = np.tile([UNFITTED_ODDS, *[0.0] * len(SIGNS)], (len(WEIGHED), 1))
        for sort, own in content["weights"].items():
            weights[WEIGHED.index(sort), : len(own)] = own
        return ConfidenceModel(weights, float(content["unseen"]))
    except (OSError, ValueError, KeyError, TypeError, AttributeError):
        raise WeightsError(str(path), "the fitted confidence cannot be read", REMEDY) from None
