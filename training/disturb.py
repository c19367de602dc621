"""The ways in which one table differs from program to program, drawn at random so that the networks lean on none."""

from dataclasses import replace
from random import Random

import numpy as np

from tabx.pipeline.features.cues import GAP_CUES, PHRASE_CUES
from tabx.pipeline.features.text import WORD_SYMBOLS
from tabx.pipeline.features.tokens import Inputs
from tabx.pipeline.layout.phrases import Layout

SCANNED_SHARE, FOREIGN_SHARE, WITHHELD_SHARE = 0.08, 0.2, 0.07
ORDERS = {"as drawn": 52, "unknown": 15, "by lines": 25, "by columns": 5, "at random": 3}


def disturbed(rng: Random, layout: Layout) -> Layout:
    """Producers round positions, set text a little high or low in its row, and leave out a rule here and there."""
    noise = np.random.default_rng(rng.getrandbits(32))
    layout = drawn_in_order(layout, rng.choices(list(ORDERS), list(ORDERS.values()))[0], noise)
    if rng.random() < SCANNED_SHARE:
        layout = _as_if_scanned(noise, layout)
    shift = noise.normal(0, rng.choice([0, 0.005, 0.02, 0.04]), (len(layout.boxes), 2)) * [0.7, rng.choice([0, 1])]
    shift[:, 1] += rng.uniform(-0.12, 0.15)
    kept = noise.random(len(layout.rules)) > rng.choice([0] * 14 + [0.1])
    boxes = layout.boxes + np.tile(shift * layout.sizes[:, None], 2).astype(np.float32)
    return replace(layout, boxes=boxes, rules=layout.rules[kept], rule_weights=layout.rule_weights[kept])


def drawn_in_order(layout: Layout, name: str, noise: np.random.Generator) -> Layout:
    """As another program would have saved it; `name` is one of ORDERS."""
    count = len(layout.order)
    orders = {
        "as drawn": layout.order,
        "unknown": np.zeros(count, np.intp),
        "by lines": np.arange(count),
        "by columns": np.argsort(np.argsort(layout.boxes[:, 0] // (3 * layout.em), kind="stable")),
        "at random": noise.permutation(count),
    }
    return replace(layout, order=orders[name])


def _as_if_scanned(noise: np.random.Generator, layout: Layout) -> Layout:
    """OCR sees no face and no order, often misses bold, and measures each phrase's size and baseline only roughly."""
    sizes = layout.sizes * noise.lognormal(0, noise.uniform(0, 0.07), len(layout.sizes)).astype(np.float32)
    boxes = layout.boxes.copy()
    boxes[:, 1] += layout.sizes - sizes
    boxes[:, 1::2] += noise.normal(0, 0.03, (len(sizes), 1)) * sizes[:, None]
    phrases = [[replace(word, bold=False, italic=False, font=0, color=0) for word in each] for each in layout.phrases]
    unknown = {name: getattr(layout, name) * 0 for name in ("order", "rule_weights", "fill_colors")}
    return replace(layout, phrases=phrases, boxes=boxes, sizes=sizes, **unknown)


def with_cues_withheld(rng: Random, example: Inputs) -> Inputs:
    """A foreign language withholds the words too."""
    withheld = [name for name in PHRASE_CUES | GAP_CUES if name != "order" and rng.random() < WITHHELD_SHARE]
    if rng.random() < FOREIGN_SHARE:
        example = example | {"symbols": example["symbols"] * (np.arange(example["symbols"].shape[1]) >= WORD_SYMBOLS)}
        withheld.append("language")
    return without_cues(example, withheld)


def without_cues(inputs: Inputs, names: list[str]) -> Inputs:
    changed = {key: array.copy() for key, array in inputs.items() if key.endswith("cues") and names}
    for key, array in changed.items():
        for name in names:
            array[:, (PHRASE_CUES if key == "cues" else GAP_CUES).get(name, slice(0))] = 0
    return inputs | changed
