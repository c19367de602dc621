"""Most examples teach nothing new. Few of those are kept, and each counts for the ones that were dropped.

The weights in force say which they are, at a small part of the cost of a training step. The loss stays unbiased.
"""

from collections.abc import Iterable, Iterator
from random import Random
from typing import NamedTuple

import numpy as np

from tabx.pipeline.detect.roles import Role
from tabx.pipeline.features.tokens import Inputs
from tabx.pipeline.layout.phrases import Layout
from tabx.pipeline.networks import run_network, sigmoid, softmax
from training.examples import detector_example, grid_example, splitter_example

EASY_SHARE = 0.2
"""Of the examples without any error, so many are kept."""
HARD_GAPS, HARD_TAGS, HARD_PHRASES = 0.15, 1.0, 2.0
"""An example is always kept if the network can be expected to get this many of its decisions wrong."""
MISTAKE_ODDS = 2.0
"""The decoder is shown the splitter's false lines this many times as often as the splitter draws them."""


class Lesson(NamedTuple):
    example: Inputs
    hardness: float


def table_lesson(rng: Random, table: Layout) -> Lesson | None:
    """Its grid has the true lines, and some that the splitter would add. None where no grid gives its cells."""
    if not (example := splitter_example(table)):
        return None
    split, hardness, false_lines = run_network("splitter", example), 0.0, []
    for axis in "xy":
        labels, chances = example[f"{axis}_labels"], sigmoid(split[f"{axis}_cuts"])
        hardness += float(np.abs(chances - labels)[labels >= 0].sum()) / HARD_GAPS
        false_lines.append(np.flatnonzero((labels == 0) & (chances * MISTAKE_ODDS > rng.uniform(0.1, 1.1))) - 1)
    if not (whole := grid_example(table, example, false_lines)):
        return None
    tags = whole["tag_labels"]
    chances = softmax(run_network("decoder", whole | {"memory": split["memory"]})["tags"])
    return Lesson(whole, hardness + float((1 - chances[tags >= 0, tags[tags >= 0]]).sum()) / HARD_TAGS)


def page_lesson(page: Layout) -> Lesson:
    example = detector_example(page)
    outputs, links = run_network("detector", example), example["link_labels"]
    wrong = np.abs(softmax(outputs["roles"]) + example["ruled_out_roles"] - 1)[:, Role.CELL]
    wrong += (np.abs(sigmoid(outputs["links"]) - links) * (links >= 0)).sum(1)
    return Lesson(example, float(wrong @ example["role_weights"]) / HARD_PHRASES)


def thinned(rng: Random, lessons: Iterable[Lesson]) -> Iterator[Inputs]:
    for example, hardness in lessons:
        if rng.random() < (share := min(1.0, EASY_SHARE + hardness)):
            yield example | {
                key: array / np.float32(share) for key, array in example.items() if key.endswith("weights")
            }
