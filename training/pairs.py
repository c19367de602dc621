"""What the recheck network learns from: the pairs that are hardest for the other networks, on rendered pages."""

from collections.abc import Iterator
from functools import partial
from itertools import count
from pathlib import Path
from random import Random

import numpy as np
from numpy.typing import NDArray

from tabx.document import Box
from tabx.page import Page
from tabx.pipeline.features.crops import Crops, Pair, Render, gap_pair, slot_pair
from tabx.pipeline.features.mirror import runs_leftward
from tabx.pipeline.features.slots import MERGE_LEFT, MERGE_UP
from tabx.pipeline.features.tokens import Inputs
from tabx.pipeline.layout.drawn import X, Y
from tabx.pipeline.layout.phrases import Layout, page_to_layout
from tabx.pipeline.structure.decode import decode
from tabx.pipeline.structure.split import split
from training.examples import structure_example, table_layouts
from training.pixels.paint import paint
from training.real.truth import labelled_documents
from training.streams import Sources
from training.synth.exhibit import lone_table

HARD = 0.03
"""A pair is hard if the wrong answer gets this chance."""
HARD_OF_A_KIND, HARD_USES = 6, 8
"""For each question and answer in one table. Hard pairs are few, so each comes often."""


def recheck_examples(rng: Random, sources: Sources) -> Iterator[Inputs]:
    """Without real pages, generated tables are painted."""
    folders = sorted(sources.real_folder.iterdir()) if sources.real_folder else []
    pairs = [pair for folder in folders for pair in _real(folder)]
    if pairs:
        print(f"{len(pairs):,} pairs", flush=True)
        return (pair for _ in count() for pair in rng.sample(pairs, len(pairs)))
    pages = (lone_table(rng, sources.corpus).to_page() for _ in count())
    return (pair for page in pages for pair in _of_page(page, partial(_painted, rng, page)))


def _real(source: Path) -> Iterator[Inputs]:
    for pages, _ in labelled_documents(source):
        yield from (pair for page in pages if page.picture for pair in _of_page(page, page.picture))


def _painted(rng: Random, page: Page, box: Box, scale: float) -> NDArray[np.uint8]:
    x0, y0, x1, y1 = (side * scale for side in box)
    return np.asarray(paint(rng, page, scale).crop((x0, y0, x1, y1)))


def _of_page(page: Page, render: Render) -> Iterator[Inputs]:
    for table in table_layouts(page_to_layout(page)):
        crops = Crops(table, render)
        for pair, is_joined in _hard_pairs(table):
            yield crops.inputs([pair]) | {"joined_labels": np.array([is_joined], np.float32)}


def _hard_pairs(table: Layout) -> Iterator[tuple[Pair, bool]]:
    if runs_leftward(table) or not (targets := structure_example(table)):
        return
    separators = split(table)
    gaps = separators.gaps
    for axis, chances in enumerate(separators.chances):
        cuts = targets[f"{'xy'[axis]}_labels"][1:]
        for (gap,), is_joined in _hardest(1 - chances, np.where(cuts < 0, -1, 1 - cuts)):
            yield gap_pair(table, gaps[axis], gap), is_joined
        chances[:] = np.where(cuts < 0, chances > 0.5, cuts)
    grid = separators.grid(table)
    if np.prod(grid.shape) != len(targets["tag_labels"]):
        return
    tags, labels = decode(table, separators), targets["tag_labels"].reshape(grid.shape)
    for axis, chances, tag in ((X, tags.left, MERGE_LEFT), (Y, tags.up, MERGE_UP)):
        for (row, col), is_joined in _hardest(chances, np.where(labels < 0, -1, (labels & tag) > 0)):
            yield slot_pair(grid, row, col, axis), is_joined


def _hardest(chances: NDArray, labels: NDArray) -> Iterator[tuple[list[int], bool]]:
    for label in (0, 1):
        places = np.argwhere(labels == label)
        errors = np.abs(chances[*places.T] - label)
        order = np.argsort(-errors)[: np.clip((errors > HARD).sum(), 1, HARD_OF_A_KIND)]
        for i in order[errors[order] > 0].tolist():
            yield from [(places[i].tolist(), bool(label))] * (HARD_USES if errors[i] > HARD else 1)
