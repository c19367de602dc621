"""Endless streams of training examples, from generated and real pages."""

import gc
import pickle
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from random import Random
from typing import TypeVar

from tabx.page import Page
from tabx.pipeline.features.tokens import Inputs
from tabx.pipeline.layout.phrases import Layout, page_to_layout
from training.disturb import disturbed, with_cues_withheld
from training.examples import table_layouts
from training.labels import label_of
from training.real.pool import epochs, source_pages
from training.synth.corpus import Corpus, load_corpus
from training.synth.exhibit import lone_table
from training.synth.pages import compose_page
from training.synth.patch import patch_table
from training.synth.spreadsheets import spreadsheet_page
from training.thinning import Lesson, page_lesson, table_lesson, thinned

PAGE_SHARES = {"tagged": 17, "filings": 12, "manuals": 9, "articles": 13, "wikipedia": 3, "workbooks": 1}
PAGE_SHARES |= {"latex": 9, "business": 14}
TABLE_SHARES = {"tagged": 15, "filings": 14, "manuals": 1, "articles": 9, "wikipedia": 6, "workbooks": 3}
TABLE_SHARES |= {"latex": 14, "business": 15}
OTHER_SOURCE_SHARE = 20
"""The real sources' weights, relative to each other. A user's own is another source."""
REAL_SHARE = 0.55
SPREADSHEET_SHARE = 0.12
PATCHED_SHARE = 0.3
MOST_TABLE_PHRASES, MOST_PAGE_PHRASES = 200, 700
"""Long tables repeat themselves, and would take most of the time."""
USES = 4
"""To make an example costs more than to learn from it, so each is used more than once, far apart."""

Item = TypeVar("Item")


@dataclass
class Sources:
    """The folders to learn from, each read when first needed."""

    data: Path | None = None
    real_folder: Path | None = None
    real_share: float = REAL_SHARE

    @cached_property
    def corpus(self) -> Corpus:
        return load_corpus(self.data)

    @cached_property
    def real(self) -> dict[str, list[bytes]]:
        return source_pages(self.real_folder) if self.real_folder else {}


def detector_examples(rng: Random, sources: Sources) -> Iterator[Inputs]:
    def generated() -> Iterator[Page]:
        while True:
            if rng.random() < SPREADSHEET_SHARE:
                yield spreadsheet_page(rng, sources.corpus, rng.choice([150, 250, 500])).to_page()
            else:
                yield compose_page(rng, sources.corpus).to_page()

    def lessons(pages: Iterable[Page]) -> Iterator[Lesson]:
        layouts = (page_to_layout(page) for page in pages if page.words)
        return (page_lesson(disturbed(rng, each)) for each in layouts if len(each.boxes) <= MOST_PAGE_PHRASES)

    def real(pages: Iterable[Page]) -> Iterator[Lesson]:
        return lessons(patch_table(rng, sources.corpus, p) if rng.random() < PATCHED_SHARE else p for p in pages)

    return _mixed(rng, sources, lessons(generated()), real, PAGE_SHARES)


def structure_examples(rng: Random, sources: Sources) -> Iterator[Inputs]:
    def generated() -> Iterator[Page]:
        while True:
            if rng.random() < SPREADSHEET_SHARE:
                yield spreadsheet_page(rng, sources.corpus, rng.choice([60, 100, 150, 400])).to_page()
            else:
                yield lone_table(rng, sources.corpus).to_page()

    def lessons(pages: Iterable[Page]) -> Iterator[Lesson]:
        tables = (table for page in pages if page.words for table in table_layouts(page_to_layout(page)))
        return filter(None, (table_lesson(rng, disturbed(rng, _shortened(rng, table))) for table in tables))

    return _mixed(rng, sources, lessons(generated()), lessons, TABLE_SHARES)


def _mixed(
    rng: Random,
    sources: Sources,
    generated: Iterator[Lesson],
    lessons_of: Callable[[Iterable[Page]], Iterator[Lesson]],
    shares: Mapping[str, float],
) -> Iterator[Inputs]:
    useful = {name: pages for name, pages in sources.real.items() if any(lessons_of(map(pickle.loads, pages)))}
    real = [lessons_of(epochs(rng, pages)) for pages in useful.values()]
    weights = [shares.get(name, OTHER_SOURCE_SHARE) for name in useful]

    gc.freeze()  # or the collector would walk the corpus again and again

    def drawn() -> Iterator[Lesson]:
        while True:
            yield next(rng.choices(real, weights)[0] if real and rng.random() < sources.real_share else generated)

    return (with_cues_withheld(rng, example) for example in reused(rng, thinned(rng, drawn())))


def _shortened(rng: Random, table: Layout) -> Layout:
    """Now and then whole; otherwise its first rows."""
    spans = [label_of(phrase).span for phrase in table.phrases]
    last = spans[min(MOST_TABLE_PHRASES, len(spans) - 1)]
    if len(spans) <= MOST_TABLE_PHRASES or last is None or rng.random() < 0.15:
        return table
    return table.crop([i for i, span in enumerate(spans) if span and span.row <= last.row])


def reused(rng: Random, examples: Iterator[Item], pool_size: int = 4000) -> Iterator[Item]:
    pool: list[Item] = []
    for example in examples:
        pool += [example] * USES
        for _ in range(USES if len(pool) > pool_size else 1):
            yield pool.pop(rng.randrange(len(pool)))
