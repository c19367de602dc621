"""python -m training.phrasing DATA: count which words go on, and which end a cell, into the product's table."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import pairwise
from pathlib import Path
from typing import Annotated

import numpy as np
import typer

from tabx.pipeline.features.phrasing import EDGE, FILE, STEPS_A_LOGIT, pair_keys, word_key
from training.synth.content import Content
from training.synth.corpus import load_corpus

FEWEST_SOURCES = 4
"""The networks learn from these same texts, so a pair that few of them have would give the answer away."""
PRIOR_COUNT = 2
PROSE_WEIGHT = 0.3
PARAGRAPHS_A_SOURCE = 30

Pair = tuple[int, int]
Sighting = tuple[Pair, bool]
"""Two words, and whether they are of one text."""


def _within(text: str) -> Iterator[Sighting]:
    for first, second in pairwise(map(word_key, text.split())):
        yield from (((first, second), True), ((first, int(EDGE)), True), ((int(EDGE), second), True))


def _of_table(table: Content) -> Iterator[Sighting]:
    above: dict[int, int] = {}
    for entry in table.entries:
        words = entry.text.split()
        first, last = word_key(words[0]), word_key(words[-1])
        yield from _within(entry.text)
        yield from (((last, int(EDGE)), False), ((int(EDGE), first), False))
        if entry.col in above:
            yield (above[entry.col], first), False
        above[entry.col] = last


def odds_of(tables: Iterable[Content], paragraphs: list[str]) -> dict[Pair, float]:
    """A table, or a run of paragraphs, counts once for each pair that it has."""
    counts, sources = Counter[Sighting](), Counter[Pair]()
    runs = (paragraphs[i : i + PARAGRAPHS_A_SOURCE] for i in range(0, len(paragraphs), PARAGRAPHS_A_SOURCE))
    prose = Counter(pair for run in runs for pair in {pair for text in run for pair, _ in _within(text)})
    for seen in map(set, map(_of_table, tables)):
        counts.update(seen)
        sources.update({pair for pair, _ in seen})
    return {
        pair: math.log(
            (counts[pair, True] + PROSE_WEIGHT * prose[pair] + PRIOR_COUNT) / (counts[pair, False] + PRIOR_COUNT)
        )
        for pair, count in (sources + prose).items()
        if count >= FEWEST_SOURCES
    }


def main(data: Annotated[Path, typer.Argument(exists=True, help="Real tables and prose.")]) -> None:
    corpus = load_corpus(data)
    odds = odds_of((table for tables in corpus.tables.values() for table in tables), corpus.paragraphs)
    keys, firsts = np.unique(pair_keys(*np.array(list(odds), np.uint32).T), return_index=True)
    steps = np.clip(np.array(list(odds.values()))[firsts] * STEPS_A_LOGIT, -127, 127).round()
    np.savez(FILE, keys=keys, odds=steps.astype(np.int8))
    print(f"{len(keys):,} pairs -> {FILE}")


if __name__ == "__main__":
    typer.run(main)
