"""A second opinion on the merges that the decoder doubts."""

import numpy as np

from tabx.pipeline.features.crops import pair_inputs
from tabx.pipeline.features.phrases import Layout
from tabx.pipeline.networks import run_network, sigmoid
from tabx.pipeline.structure.decode import Tags

DOUBTED = 0.15
MOST_PAIRS = 64
SECOND_OPINION_WEIGHT = 0.5


def recheck(layout: Layout, tags: Tags) -> None:
    chances = np.stack([tags.left, tags.up], 2)
    certainty = np.abs(chances - 0.5)
    pairs = np.argwhere(certainty < 0.5 - DOUBTED)
    pairs = pairs[np.argsort(certainty[*pairs.T], kind="stable")[:MOST_PAIRS]]
    if len(pairs):
        opinion = run_network("recheck", pair_inputs(layout, tags.grid, pairs))["merged"]
        first = chances[*pairs.T]
        chances[*pairs.T] = sigmoid(np.log(first / (1 - first)) + SECOND_OPINION_WEIGHT * opinion)
        tags.left, tags.up = chances[..., 0], chances[..., 1]
