"""A second opinion, from the rendered page, on the separators and merges that the other networks doubt."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from tabx.pipeline.features.crops import Crops, Pair, gap_pair, slot_pair
from tabx.pipeline.layout.phrases import Layout
from tabx.pipeline.networks import run_network, sigmoid
from tabx.pipeline.structure.decode import Tags
from tabx.pipeline.structure.split import Split

DOUBTED = 0.05
MOST_PAIRS = 16


@dataclass(slots=True)
class CloseCalls:
    """Pairs of neighbours, and where the chance that each is parted, or merged, is kept."""

    pairs: list[Pair]
    chances: NDArray
    places: tuple[NDArray[np.intp], ...]
    joined_sign: int
    """1 if the chances are of being joined, and -1 if they are of being parted."""

    @property
    def joined_odds(self) -> NDArray:
        chances = self.chances[self.places]
        return self.joined_sign * np.log(chances / (1 - chances))


def close_separators(layout: Layout, separators: Split) -> Iterator[CloseCalls]:
    for gaps, chances in zip(separators.gaps, separators.chances, strict=True):
        places = _doubted(chances)
        yield CloseCalls([gap_pair(layout, gaps, gap) for gap in places[0].tolist()], chances, places, -1)


def close_merges(tags: Tags) -> Iterator[CloseCalls]:
    for axis, chances in enumerate((tags.left, tags.up)):
        places = _doubted(chances)
        yield CloseCalls([slot_pair(tags.grid, r, c, axis) for r, c in zip(*places, strict=True)], chances, places, 1)


def recheck(calls: Iterator[CloseCalls], crops: Crops) -> None:
    """The network has learned what to add to the first opinion."""
    for each in (each for each in calls if each.pairs):
        odds = each.joined_odds + run_network("recheck", crops.inputs(each.pairs))["joined"]
        each.chances[each.places] = sigmoid(each.joined_sign * odds)


def _doubted(chances: NDArray) -> tuple[NDArray[np.intp], ...]:
    certainty = np.abs(chances - 0.5)
    places = np.argwhere(certainty < 0.5 - DOUBTED)
    return tuple(places[np.argsort(certainty[*places.T], kind="stable")[:MOST_PAIRS]].T)
