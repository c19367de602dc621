"""What the recheck network learns from: the other networks' close calls, on rendered pages.

Those networks should not have learned from the pages, or they doubt too little and are right too often.
"""

from collections.abc import Iterator
from functools import partial
from itertools import count
from pathlib import Path
from random import Random

import numpy as np
from numpy.typing import NDArray

from tabx.document import Box
from tabx.page import Page
from tabx.pipeline.features.crops import Crops, Render
from tabx.pipeline.features.mirror import runs_leftward
from tabx.pipeline.features.slots import MERGE_LEFT, MERGE_UP
from tabx.pipeline.features.tokens import Inputs
from tabx.pipeline.layout.phrases import Layout, page_to_layout
from tabx.pipeline.structure.decode import decode
from tabx.pipeline.structure.recheck import CloseCalls, close_merges, close_separators
from tabx.pipeline.structure.split import split
from training.examples import grid_example, splitter_example, table_layouts
from training.pixels.paint import paint
from training.real.truth import labelled_documents
from training.streams import Sources
from training.synth.exhibit import lone_table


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
        for calls, labels in _labelled_calls(table):
            answers = zip(calls.pairs, calls.joined_odds.tolist(), labels[calls.places].tolist(), strict=True)
            for pair, *known in (answer for answer in answers if answer[2] >= 0):
                first_opinion, label = np.array(known, np.float32)[:, None]
                yield crops.inputs([pair]) | {"first_opinion": first_opinion, "joined_labels": label}


def _labelled_calls(table: Layout) -> Iterator[tuple[CloseCalls, NDArray]]:
    """With an array like the chances: 1 where the pair is joined, 0 where not, and -1 where that is not known."""
    if runs_leftward(table) or not (true := splitter_example(table)) or not (example := grid_example(table, true)):
        return
    separators = split(table)
    for axis, calls in zip("xy", close_separators(table, separators), strict=True):
        cuts = example[f"{axis}_labels"][1:]
        yield calls, np.where(cuts < 0, -1, 1 - cuts)
        calls.chances[:] = true[f"{axis}_labels"][1:]
    tags = decode(table, separators)
    labels = example["tag_labels"].reshape(tags.grid.shape)
    for calls, tag in zip(close_merges(tags), (MERGE_LEFT, MERGE_UP), strict=True):
        yield calls, np.where(labels < 0, -1, (labels & tag) > 0)
