"""What a reader sees of a table at a glance: where its data begin, and what its columns and rows usually hold."""

import re
from collections import Counter
from dataclasses import dataclass
from functools import lru_cache

from tabx.document import MISSING_TEXTS, Table

Texts = list[list[str]]

EMPTY, FIGURE, FIGURES, WORDS = range(4)
_NUMBER = r"[-−–+(]?[$€£¥]?\d[\d.,]*\)?%?"
_TWO_FIGURES = re.compile(rf"{_NUMBER}(?: (?!\(|\d{{3}}\b){_NUMBER})+")
_YEAR = re.compile(r"\W*(19|20)\d\d\W*")


@dataclass(slots=True)
class Shape:
    texts: Texts
    """Each cell's text in its first slot."""
    kinds: list[tuple[int, ...]]
    first_data_row: int
    """The first with a label and a figure; 0 if there is none."""
    patterns: Counter[tuple[int, ...]]
    """How many rows of data have each sequence of kinds."""

    def block(self, rows: list[int], columns: list[int]) -> Texts:
        return [[self.texts[row][col] for col in columns] for row in rows]

    def is_data(self, row: int) -> bool:
        return row >= self.first_data_row and sum(map(bool, self.kinds[row])) > 1


def shape_of(table: Table) -> Shape:
    width = table.n_cols
    texts = [[""] * width for _ in range(table.n_rows)]
    for cell in table.cells:
        texts[cell.row][cell.col] = cell.text
    kinds = [tuple(map(kind_of, row)) for row in texts]
    first = next((r for r, row in enumerate(texts) if row[0] and any(map(_is_datum, row[1:]))), 0)
    return Shape(texts, kinds, first, Counter(kinds[max(first, table.header_rows) :]))


def _is_datum(text: str) -> bool:
    return kind_of(text) == FIGURE and any(map(str.isdigit, text)) and not _YEAR.fullmatch(text)


@lru_cache(maxsize=1 << 12)
def kind_of(text: str) -> int:
    """A dash for nil counts as a figure."""
    if not text:
        return EMPTY
    if any(map(str.isalpha, text)):
        return FIGURE if text in MISSING_TEXTS else WORDS
    return FIGURES if " " in text and _TWO_FIGURES.fullmatch(text) else FIGURE
