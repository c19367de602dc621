"""Which of a template's columns a piece's are, by what is printed over them; and the names that they are given."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import replace
from difflib import SequenceMatcher
from functools import lru_cache

from tabx.document import Cell, Table
from tabx.pipeline.tables.headers import rows_of
from tabx.pipeline.tables.pieces import Piece
from tabx.templates.model import WILDCARD, Wanted, WantedColumn
from tabx.templates.signature import PARTLY, shared, words_of

MOST_HEADER_ROWS = 4
LEAST_READ_SHARE = 0.8
"""Of a header's letters, where OCR has read them."""

Kinds = list[WantedColumn | None]
"""For each column of a table, the template's that it is."""


@lru_cache(maxsize=1 << 14)
def essence(text: str) -> str:
    """Case, spaces and punctuation play no part."""
    folded = unicodedata.normalize("NFKC", text).casefold()
    return "".join(char for char in folded if char in "%#" or unicodedata.category(char)[0] in "LMNS")


@lru_cache(maxsize=1 << 10)
def _expression(pattern: str) -> re.Pattern[str]:
    parts = "".join(WILDCARD if word == WILDCARD else essence(word) for word in pattern.split())
    return re.compile(".+".join(map(re.escape, re.split(r"\*+", parts))))


def spells(text: str, pattern: str, *, is_ocr: bool = False) -> bool:
    if _expression(pattern).fullmatch(essence(text)):
        return True
    return is_ocr and SequenceMatcher(None, essence(text), essence(pattern)).ratio() >= LEAST_READ_SHARE


def is_read_by_ocr(cells: Sequence[Cell]) -> bool:
    return any(word.confidence < 1 for cell in cells for word in cell.words)


def header_cells(table: Table, depth: int) -> list[Cell]:
    return [cell for row in rows_of(table, 0, depth) for cell in row if cell.text]


def own_headers(cells: Sequence[Cell], width: int) -> list[str]:
    """For each column, the texts of the header's cells that span no other."""
    texts: list[list[str]] = [[] for _ in range(width)]
    for cell in cells:
        if cell.colspan == 1:
            texts[cell.col].append(cell.text)
    return [" ".join(own) for own in texts]


def as_found(piece: Piece, wanted: Wanted) -> tuple[int, Kinds] | None:
    """How many rows its header takes, if the piece has the template's columns just as they were found."""
    width, required = len(piece.columns), sum(not column.optional for column in wanted.columns)
    if not required <= width <= len(wanted.columns):
        return None
    for depth in dict.fromkeys([piece.table.header_rows, *range(min(MOST_HEADER_ROWS, len(piece.rows)) + 1)]):
        cells = header_cells(piece.table, depth)
        is_ocr, whole = is_read_by_ocr(cells), essence("".join(cell.text for cell in cells))
        if not is_ocr and not all(_expression(group.header).search(whole) for group in wanted.groups):
            continue
        scores = [
            [
                (2 - each.optional) * any(spells(text, way, is_ocr=is_ocr) for way in each.headers)
                for each in wanted.columns
            ]
            for text in own_headers(cells, width)
        ]
        pairs = in_order(scores)
        if len(pairs) == width and sum(not wanted.columns[j].optional for _, j in pairs) == required:
            return depth, [wanted.columns[j] for _, j in pairs]
    return None


def loosely(piece: Piece, wanted: Wanted) -> Kinds | None:
    """If at least half of its columns are like the template's. Only one with the very header is taken for it."""
    texts = own_headers(header_cells(piece.table, piece.table.header_rows), len(piece.columns))
    pairs = in_order([[header_likeness([text], column.headers) for column in wanted.columns] for text in texts])
    kinds: Kinds = [None] * len(texts)
    for i, j in pairs:
        kinds[i] = wanted.columns[j] if any(spells(texts[i], way) for way in wanted.columns[j].headers) else None
    return kinds if len(pairs) >= PARTLY * len(texts) else None


def header_likeness(texts: Sequence[str], patterns: Sequence[str]) -> float:
    """Above 1 if one spells another, and 0 unless they share half their words."""
    if any(text == pattern or spells(text, pattern) for text in texts for pattern in patterns):
        return 2
    best = max(shared(words_of(text), words_of(pattern)) or 0 for text in texts for pattern in patterns)
    return best * (best >= PARTLY)


def in_order(scores: Sequence[Sequence[float]]) -> list[tuple[int, int]]:
    """The pairs of a row and a column with the highest sum, of which no two cross. None has a score of 0."""
    Best = tuple[float, tuple[tuple[int, int], ...]]
    above: list[Best] = [(0, ())] * (len(scores[0]) + 1)
    for i, row in enumerate(scores):
        best = above[:1]
        for j, score in enumerate(row):
            paired = [(above[j][0] + score, (*above[j][1], (i, j)))] if score else []
            best.append(max([best[j], above[j + 1], *paired], key=lambda each: each[0]))
        above = best
    return list(above[-1][1])


def with_names(table: Table, wanted: Wanted, kinds: Kinds) -> Table:
    """A name takes the place of all the cells that its header was cut into."""
    cells, firsts = list[Cell](), dict[int, Cell]()
    header = [cell for cell in table.cells if cell.row < table.header_rows]
    printed = own_headers([cell for cell in header if cell.text], len(kinds))
    last = {cell.col: cell for cell in header if cell.colspan == 1}
    for cell in header:
        kind = kinds[cell.col]
        if cell.colspan > 1:
            groups = (group.name for group in wanted.groups if cell.text and spells(cell.text, group.header))
            cell = replace(cell, text=name) if (name := next(groups, None)) is not None else cell
        elif kind and kind.name not in (None, printed[cell.col]) and (cell.text or cell is last[cell.col]):
            cell = replace(cell, text="" if cell.col in firsts else kind.name or "")
            firsts.setdefault(cell.col, cell)
        cells.append(cell)
    return replace(table, cells=cells + table.cells[len(header) :])
