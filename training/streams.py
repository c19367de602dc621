"""Endless streams of training examples, from generated, produced and real pages."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path
from random import Random

import numpy as np

from tabx.page import Page
from tabx.pipeline.features.text import WORD_SYMBOLS
from tabx.pipeline.features.tokens import Inputs
from tabx.pipeline.phrases import Layout, page_to_layout
from tabx.pipeline.roles import Role
from training.articles import article_pages
from training.examples import detector_example, structure_example, table_layouts
from training.labels import label_of
from training.synth.corpus import Corpus, load_corpus
from training.synth.exhibit import lone_table
from training.synth.pages import compose_page
from training.synth.patch import patch_table

ARTICLE_PAGE_SHARE, ARTICLE_TABLE_SHARE = 0.16, 0.01
PRODUCED_SHARE = 0.12
FOREIGN_SHARE = 0.2
SHUFFLE_POOL = 600
USES = 2
"""Making an example costs about as much as learning from it, so each is used more than once, far apart."""


@dataclass(slots=True)
class Sources:
    corpus: Corpus
    articles: list[Page] = field(default_factory=list)
    produced: list[Page] = field(default_factory=list)


def load_sources(data: Path | None = None, produced: Path | None = None) -> Sources:
    sources = Sources(load_corpus(data))
    if data:
        sources.articles = list(article_pages(data / "pmc"))
    if produced:
        from training.produce import produced_pages

        sources.produced = list(produced_pages(produced))
    return sources


def detector_examples(rng: Random, sources: Sources) -> Iterator[Inputs]:
    def pages() -> Iterator[Page]:
        while True:
            draw = rng.random()
            if sources.articles and draw < ARTICLE_PAGE_SHARE:
                page = rng.choice(sources.articles)
                yield patch_table(rng, sources.corpus, page) if rng.random() < 0.4 else page
            elif sources.produced and draw > 1 - PRODUCED_SHARE:
                yield rng.choice(sources.produced)
            else:
                yield compose_page(rng, sources.corpus).to_page()

    return _reused(rng, (detector_example(_disturb(rng, page_to_layout(page))) for page in pages() if page.words))


def structure_examples(rng: Random, sources: Sources) -> Iterator[Inputs]:
    def tables() -> Iterator[Layout]:
        articles, produced = _whole_tables(sources.articles), _whole_tables(sources.produced)
        while True:
            draw = rng.random()
            if articles and draw < ARTICLE_TABLE_SHARE:
                yield rng.choice(articles)
            elif produced and draw > 1 - PRODUCED_SHARE:
                yield rng.choice(produced)
            else:
                yield from table_layouts(page_to_layout(lone_table(rng, sources.corpus).to_page()))

    return _reused(rng, filter(None, (structure_example(_disturb(rng, table)) for table in tables())))


def _whole_tables(pages: list[Page]) -> list[Layout]:
    with_cells = (page for page in pages if any(label_of([word]).role == Role.CELL for word in page.words))
    tables = (table for page in with_cells for table in table_layouts(page_to_layout(page)))
    return [table for table in tables if all(label_of(phrase).span for phrase in table.phrases)]


def _disturb(rng: Random, layout: Layout) -> Layout:
    """Producers round positions, set text a little high or low in its row, and leave out a rule here and there."""
    noise = np.random.default_rng(rng.getrandbits(32))
    shift = noise.normal(0, rng.choice([0, 0.005, 0.02, 0.04]), (len(layout.boxes), 2)) * [0.7, rng.choice([0, 1])]
    shift[:, 1] += rng.uniform(-0.12, 0.15)
    kept = noise.random(len(layout.rules)) > rng.choice([0] * 14 + [0.1])
    boxes = layout.boxes + np.tile(shift * layout.sizes[:, None], 2).astype(np.float32)
    return replace(layout, boxes=boxes, rules=layout.rules[kept])


def _reused(rng: Random, examples: Iterator[Inputs]) -> Iterator[Inputs]:
    pool: list[Inputs] = []
    for example in examples:
        pool += [example] * USES
        for _ in range(USES if len(pool) > SHUFFLE_POOL else 1):
            chosen = pool.pop(rng.randrange(len(pool)))
            symbols = chosen["symbols"].copy()
            symbols[:, :WORD_SYMBOLS] *= rng.random() > FOREIGN_SHARE
            yield chosen | {"symbols": symbols}
