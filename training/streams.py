"""Endless streams of training examples, from generated, produced and real pages."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from random import Random

import numpy as np

from tabx.page import Page
from tabx.pipeline.features.phrases import Layout, page_to_layout
from tabx.pipeline.features.text import WORD_SYMBOLS
from tabx.pipeline.features.tokens import Inputs
from training.articles import article_pages
from training.examples import detector_example, recheck_pairs, structure_example, table_layouts
from training.produce.labelled import produced_pages
from training.synth.corpus import Corpus, load_corpus
from training.synth.exhibit import lone_table
from training.synth.pages import compose_page
from training.synth.patch import patch_table

ARTICLE_PAGE_SHARE = 0.13
PRODUCED_PAGE_SHARE, PRODUCED_TABLE_SHARE = 0.08, 0.03
FOREIGN_SHARE = 0.2
SCANNED_SHARE = 0.08
USES = 3
"""Making an example costs about as much as learning from it, so each is used more than once, far apart."""


@dataclass
class Sources:
    """The folders to learn from, each read when first needed."""

    data: Path | None = None
    produced_folder: Path | None = None

    @cached_property
    def corpus(self) -> Corpus:
        return load_corpus(self.data)

    @cached_property
    def articles(self) -> list[Page]:
        return list(article_pages(self.data / "pmc")) if self.data else []

    @cached_property
    def produced(self) -> list[Page]:
        return list(produced_pages(self.produced_folder)) if self.produced_folder else []


def detector_examples(rng: Random, sources: Sources) -> Iterator[Inputs]:
    def pages() -> Iterator[Page]:
        while True:
            draw = rng.random()
            if sources.articles and draw < ARTICLE_PAGE_SHARE:
                page = rng.choice(sources.articles)
                yield patch_table(rng, sources.corpus, page) if rng.random() < 0.4 else page
            elif sources.produced and draw > 1 - PRODUCED_PAGE_SHARE:
                yield rng.choice(sources.produced)
            else:
                yield compose_page(rng, sources.corpus).to_page()

    examples = (detector_example(_disturb(rng, page_to_layout(page))) for page in pages() if page.words)
    return (_as_if_foreign(rng, example) for example in reused(rng, examples))


def structure_examples(rng: Random, sources: Sources) -> Iterator[Inputs]:
    examples = filter(None, map(structure_example, _tables(rng, sources)))
    return (_as_if_foreign(rng, example) for example in reused(rng, examples))


def recheck_examples(rng: Random, sources: Sources) -> Iterator[Inputs]:
    return reused(rng, (pair for table in _tables(rng, sources) for pair in recheck_pairs(rng, table)), pool_size=8000)


def _tables(rng: Random, sources: Sources) -> Iterator[Layout]:
    """The articles' tables are left out, so that they can calibrate the confidence."""
    while True:
        is_produced = sources.produced and rng.random() < PRODUCED_TABLE_SHARE
        page = rng.choice(sources.produced) if is_produced else lone_table(rng, sources.corpus).to_page()
        for table in table_layouts(page_to_layout(page)) if page.words else []:
            yield _disturb(rng, table)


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


def reused(rng: Random, examples: Iterator[Inputs], pool_size: int = 3000) -> Iterator[Inputs]:
    pool: list[Inputs] = []
    for example in examples:
        pool += [example] * USES
        for _ in range(USES if len(pool) > pool_size else 1):
            yield pool.pop(rng.randrange(len(pool)))
