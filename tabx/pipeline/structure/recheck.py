"""A second opinion, from the rendered page, on the separators and merges that the other networks doubt."""

import numpy as np
from numpy.typing import NDArray

from tabx.pipeline.features.crops import Crops, Pair, gap_pair, slot_pair
from tabx.pipeline.layout.phrases import Layout
from tabx.pipeline.networks import run_network, sigmoid
from tabx.pipeline.structure.decode import Tags
from tabx.pipeline.structure.split import Split

DOUBTED = 0.2
MOST_PAIRS = 32
SECOND_OPINION_WEIGHT = 0.5


def recheck_separators(layout: Layout, separators: Split, crops: Crops) -> None:
    for gaps, chances in zip(separators.gaps, separators.chances, strict=True):
        if len(doubted := _doubted(chances)[:, 0]):
            pairs = [gap_pair(layout, gaps, gap) for gap in doubted.tolist()]
            chances[doubted] = 1 - _joined(1 - chances[doubted], pairs, crops)


def recheck_merges(tags: Tags, crops: Crops) -> None:
    for axis, chances in enumerate((tags.left, tags.up)):
        if len(doubted := _doubted(chances)):
            pairs = [slot_pair(tags.grid, row, col, axis) for row, col in doubted.tolist()]
            chances[*doubted.T] = _joined(chances[*doubted.T], pairs, crops)


def _doubted(chances: NDArray) -> NDArray[np.intp]:
    certainty = np.abs(chances - 0.5)
    places = np.argwhere(certainty < 0.5 - DOUBTED)
    return places[np.argsort(certainty[*places.T], kind="stable")[:MOST_PAIRS]]


def _joined(first_opinion: NDArray, pairs: list[Pair], crops: Crops) -> NDArray:
    second_opinion = run_network("recheck", crops.inputs(pairs))["joined"]
    return sigmoid(np.log(first_opinion / (1 - first_opinion)) + SECOND_OPINION_WEIGHT * second_opinion)
