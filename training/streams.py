"""Endless streams of training examples, from generated, produced and real pages."""

import pickle
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from random import Random
from typing import TypeVar

import numpy as np

from tabx.page import Page
from tabx.pipeline.features.text import WORD_SYMBOLS
from tabx.pipeline.features.tokens import Inputs
from tabx.pipeline.layout.phrases import Layout, page_to_layout
from training.examples import detector_example, structure_example, table_layouts
from training.labels import label_of
from training.produce.labelled import produced_pages
from training.real.pool import epochs, source_pages
from training.synth.corpus import Corpus, load_corpus
from training.synth.exhibit import lone_table
from training.synth.pages import compose_page
from training.synth.patch import patch_table
from training.synth.spreadsheets import spreadsheet_page
from training.thinning import thinned_pages, thinned_tables

PAGE_SHARES = {"tagged": 17, "filings": 10, "manuals": 11, "pmc": 7, "wikipedia": 4, "workbooks": 1.5}
TABLE_SHARES = {"tagged": 18, "filings": 12, "manuals": 1, "pmc": 2, "wikipedia": 7, "workbooks": 4}
OTHER_SOURCE_SHARE = 20
"""The real sources' weights, relative to each other. A user's own is another source."""
REAL_SHARE = 0.4
PRODUCED_PAGE_SHARE, PRODUCED_TABLE_SHARE = 0.08, 0.03
SPREADSHEET_SHARE = 0.12
PATCHED_SHARE = 0.3
MOST_TABLE_PHRASES, MOST_PAGE_PHRASES = 200, 700
"""Long tables repeat themselves, and would take most of the time."""
FOREIGN_SHARE = 0.2
SCANNED_SHARE = 0.08
USES = 3
"""To generate an example costs about as much as to learn from it, so each is used more than once, far apart."""

Item = TypeVar("Item")


@dataclass
class Sources:
    """The folders to learn from, each read when first needed."""

    data: Path | None = None
    produced_folder: Path | None = None
    real_folder: Path | None = None
    real_share: float = REAL_SHARE

    @cached_property
    def corpus(self) -> Corpus:
        return load_corpus(self.data)

    @cached_property
    def real(self) -> dict[str, list[bytes]]:
        return source_pages(self.real_folder) if self.real_folder else {}

    @cached_property
    def produced(self) -> list[Page]:
        return list(produced_pages(self.produced_folder)) if self.produced_folder else []


def detector_examples(rng: Random, sources: Sources) -> Iterator[Inputs]:
    def generated() -> Iterator[Page]:
        while True:
            draw = rng.random()
            if sources.produced and draw > 1 - PRODUCED_PAGE_SHARE:
                yield rng.choice(sources.produced)
            elif draw < SPREADSHEET_SHARE:
                yield spreadsheet_page(rng, sources.corpus, rng.choice([150, 250, 500])).to_page()
            else:
                yield compose_page(rng, sources.corpus).to_page()

    def examples(pages: Iterable[Page]) -> Iterator[Inputs]:
        layouts = (page_to_layout(page) for page in pages if page.words)
        return (detector_example(_disturb(rng, each)) for each in layouts if len(each.boxes) <= MOST_PAGE_PHRASES)

    def real(pages: Iterable[Page]) -> Iterator[Inputs]:
        return examples(patch_table(rng, sources.corpus, p) if rng.random() < PATCHED_SHARE else p for p in pages)

    return thinned_pages(rng, _mixed(rng, sources, reused(rng, examples(generated())), real, PAGE_SHARES))


def structure_examples(rng: Random, sources: Sources) -> Iterator[Inputs]:
    def examples(tables: Iterable[Layout]) -> Iterator[Inputs]:
        return filter(None, map(structure_example, tables))

    def real(pages: Iterable[Page]) -> Iterator[Inputs]:
        return examples(_shortened(rng, table) for table in _tables(rng, pages))

    generated = reused(rng, examples(_generated_tables(rng, sources)))
    return thinned_tables(rng, _mixed(rng, sources, generated, real, TABLE_SHARES))


def _mixed(
    rng: Random,
    sources: Sources,
    generated: Iterator[Inputs],
    examples_of: Callable[[Iterable[Page]], Iterator[Inputs]],
    shares: Mapping[str, float],
) -> Iterator[Inputs]:
    useful = {name: pages for name, pages in sources.real.items() if any(examples_of(map(pickle.loads, pages)))}
    real = [examples_of(epochs(rng, pages)) for pages in useful.values()]
    weights = [shares.get(name, OTHER_SOURCE_SHARE) for name in useful]
    while True:
        stream = rng.choices(real, weights)[0] if real and rng.random() < sources.real_share else generated
        yield _as_if_foreign(rng, next(stream))


def _generated_tables(rng: Random, sources: Sources) -> Iterator[Layout]:
    def pages() -> Iterator[Page]:
        while True:
            draw = rng.random()
            if sources.produced and draw > 1 - PRODUCED_TABLE_SHARE:
                yield rng.choice(sources.produced)
            elif draw < SPREADSHEET_SHARE:
                yield spreadsheet_page(rng, sources.corpus, rng.choice([60, 100, 150, 400])).to_page()
            else:
                yield lone_table(rng, sources.corpus).to_page()

    return _tables(rng, pages())


def _tables(rng: Random, pages: Iterable[Page]) -> Iterator[Layout]:
    return (_disturb(rng, table) for page in pages if page.words for table in table_layouts(page_to_layout(page)))


def _shortened(rng: Random, table: Layout) -> Layout:
    """Now and then whole; otherwise its first rows."""
    spans = [label_of(phrase).span for phrase in table.phrases]
    last = spans[min(MOST_TABLE_PHRASES, len(spans) - 1)]
    if len(spans) <= MOST_TABLE_PHRASES or last is None or rng.random() < 0.15:
        return table
    return table.crop([i for i, span in enumerate(spans) if span and span.row <= last.row])


def _disturb(rng: Random, layout: Layout) -> Layout:
    """Producers round positions, set text a little high or low in its row, and leave out a rule here and there."""
    noise = np.random.default_rng(rng.getrandbits(32))
    if rng.random() < SCANNED_SHARE:
        layout = _as_if_scanned(noise, layout)
    shift = noise.normal(0, rng.choice([0, 0.005, 0.02, 0.04]), (len(layout.boxes), 2)) * [0.7, rng.choice([0, 1])]
    shift[:, 1] += rng.uniform(-0.12, 0.15)
    kept = noise.random(len(layout.rules)) > rng.choice([0] * 14 + [0.1])
    boxes = layout.boxes + np.tile(shift * layout.sizes[:, None], 2).astype(np.float32)
    return replace(layout, boxes=boxes, rules=layout.rules[kept])


def _as_if_scanned(noise: np.random.Generator, layout: Layout) -> Layout:
    """OCR sees no italics, often misses bold, and measures each phrase's size and baseline only roughly."""
    sizes = layout.sizes * noise.lognormal(0, noise.uniform(0, 0.07), len(layout.sizes)).astype(np.float32)
    boxes = layout.boxes.copy()
    boxes[:, 1] += layout.sizes - sizes
    boxes[:, 1::2] += noise.normal(0, 0.03, (len(sizes), 1)) * sizes[:, None]
    phrases = [[replace(word, bold=False, italic=False) for word in phrase] for phrase in layout.phrases]
    return replace(layout, phrases=phrases, boxes=boxes, sizes=sizes)


def _as_if_foreign(rng: Random, example: Inputs) -> Inputs:
    symbols = example["symbols"].copy()
    symbols[:, :WORD_SYMBOLS] *= rng.random() > FOREIGN_SHARE
    return example | {"symbols": symbols}


def reused(rng: Random, examples: Iterator[Item], pool_size: int = 1500) -> Iterator[Item]:
    pool: list[Item] = []
    for example in examples:
        pool += [example] * USES
        for _ in range(USES if len(pool) > pool_size else 1):
            yield pool.pop(rng.randrange(len(pool)))
