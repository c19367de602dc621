"""Examples -> batches: arrays laid end to end, with their indices shifted to match."""

from collections.abc import Iterable, Iterator

import numpy as np
import torch

from tabx.pipeline.features.tokens import Inputs
from tabx.pipeline.features.windows import QUERIES
from training.nets.layers import Batch

POINTS_INTO = {
    **dict.fromkeys(("neighbours", "queries", "keys", "memory_keys"), "tokens"),
    **dict.fromkeys(("column_queries", "column_keys"), "tokens"),
    **dict.fromkeys(("slot_of", "slot_neighbours", "slot_queries", "slot_keys"), "slots"),
    **dict.fromkeys(("x_strips", "x_neighbours"), "x_gaps"),
    **dict.fromkeys(("y_strips", "y_neighbours"), "y_gaps"),
    "places": "queries",
    "column_places": "column_queries",
    "slot_places": "slot_queries",
}
"""For each array of indices, the array that it indexes."""
WINDOWS = ("queries", "keys")
ROUND_TO = 64
"""oneDNN compiles a kernel for each shape it meets, so batches are padded to a few lengths."""


def batches(examples: Iterable[Inputs], phrases: int) -> Iterator[Batch]:
    """Batches of at least so many phrases."""
    waiting: list[Inputs] = []
    for example in examples:
        waiting.append(example)
        if sum(len(each["tokens"]) for each in waiting) >= phrases:
            yield pad(collate(waiting))
            waiting = []


def stacked(examples: Iterator[Inputs], size: int) -> Iterator[Batch]:
    """For examples of one shape, each with a leading axis of one."""
    while True:
        yield collate([next(examples) for _ in range(size)])


def collate(examples: list[Inputs]) -> Batch:
    batch = {"examples": torch.tensor(len(examples))}
    for name in examples[0]:
        arrays = [example[name] for example in examples]
        if target := POINTS_INTO.get(name):
            sizes = [len(example[target]) * (QUERIES if name.endswith("places") else 1) for example in examples]
            offsets = np.cumsum([0, *sizes[:-1]])
            arrays = [np.where(array < 0, -1, array + offset) for array, offset in zip(arrays, offsets, strict=True)]
        batch[name] = torch.from_numpy(np.concatenate(arrays))
    return batch


def pad(batch: Batch) -> Batch:
    """Add items that count in no loss and that touch no real item's result."""
    lengths = {name: (len(array) // ROUND_TO + 1) * ROUND_TO for name, array in batch.items() if array.ndim}
    padded = dict(batch)
    for name, length in lengths.items():
        if not name.endswith(WINDOWS):
            array = batch[name]
            filler = -1 if name.endswith("labels") else 0
            if name.endswith(("strips", "slot_of")):
                filler = lengths[POINTS_INTO[name]] - 1
            padded[name] = torch.cat([array, array.new_full((length - len(array), *array.shape[1:]), filler)])
    return padded
