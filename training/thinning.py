"""Most examples teach nothing new. Few of those are kept, and each counts for the ones that were dropped.

The weights in force say which they are, at a tenth of the cost of a training step. The loss stays unbiased.
"""

from collections.abc import Iterable, Iterator
from random import Random

import numpy as np

from tabx.pipeline.detect.roles import Role
from tabx.pipeline.features.tokens import Inputs
from tabx.pipeline.networks import run_network, sigmoid, softmax

EASY_SHARE = 0.2
"""Of the examples without any error, so many are kept."""
HARD_GAPS, HARD_PHRASES = 0.15, 2.0
"""An example is always kept if the network can be expected to get this many of its decisions wrong."""


def thinned_tables(rng: Random, examples: Iterable[Inputs]) -> Iterator[Inputs]:
    for example in examples:
        outputs, error = run_network("splitter", example), 0.0
        for axis in "xy":
            labels = example[f"{axis}_labels"]
            error += float(np.abs(sigmoid(outputs[f"{axis}_cuts"]) - labels)[labels >= 0].sum())
        if weight := _weight(rng, error / HARD_GAPS):
            yield example | {name: example[name] * np.float32(weight) for name in ("x_weights", "y_weights")}


def thinned_pages(rng: Random, examples: Iterable[Inputs]) -> Iterator[Inputs]:
    for example in examples:
        outputs, links = run_network("detector", example), example["link_labels"]
        wrong = np.abs(softmax(outputs["roles"]) + example["ruled_out_roles"] - 1)[:, Role.CELL]
        wrong += (np.abs(sigmoid(outputs["links"]) - links) * (links >= 0)).sum(1)
        if weight := _weight(rng, float(wrong @ example["role_weights"]) / HARD_PHRASES):
            yield example | {"role_weights": example["role_weights"] * np.float32(weight)}


def _weight(rng: Random, hardness: float) -> float:
    """0 for an example that is dropped."""
    share = min(1.0, EASY_SHARE + hardness)
    return 1 / share if rng.random() < share else 0
