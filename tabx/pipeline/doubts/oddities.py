"""Doubts that the finished table gives by itself, however sure the networks were."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby
from operator import attrgetter

from tabx.document import Cell, Doubt, Table
from tabx.page import as_box, as_boxes, hull
from tabx.pipeline.doubts.shape import EMPTY, FIGURE, FIGURES, WORDS, Shape
from tabx.pipeline.structure.printed import CHANCE

UNREADABLE = "\ufffd"
FEWEST_FIGURES = 3
MOST_OF_A_KIND = 20
ODD_SHARE = 0.25
"""In a column with more such cells than this share, they are the rule."""


def oddities(table: Table, shape: Shape) -> Iterator[Doubt]:
    """The chance of each is how far its column or its table agrees without it."""
    first = max(shape.first_data_row, table.header_rows)
    counts = [Counter(column) for column in zip(*shape.kinds[first:], strict=True)]
    said: Counter[str] = Counter()
    yield from _struck_rows(table)
    yield from _unheaded_columns(table, shape)
    for cell in table.cells:
        if UNREADABLE in cell.text:
            yield _doubt("character", cell, 1.0)
        own = shape.kinds[cell.row][cell.col]
        if cell.row < first or own in (EMPTY, FIGURE) or cell.colspan > 1:
            continue
        figures, alike = counts[cell.col][FIGURE], counts[cell.col][own]
        kind = "figures" if own == FIGURES else "type" if _is_out_of_line(cell, figures, alike) else ""
        if not kind and cell.col and _stands_alone(cell, shape) and cell.row > first:
            kind, figures, alike = "lone", sum(shape.patterns.values()), shape.patterns[shape.kinds[cell.row]]
        if kind and figures and said[kind] < MOST_OF_A_KIND:
            said[kind] += 1
            yield _doubt(kind, cell, figures / (figures + 4 * alike))


def _unheaded_columns(table: Table, shape: Shape) -> Iterator[Doubt]:
    """A column of figures with no header of its own, where others have one."""
    end = shape.first_data_row
    over = [cell for cell in table.cells if cell.row < end and cell.text and cell.colspan < len(shape.texts[0]) - 1]
    headed = {col for cell in over for col in range(cell.col, cell.col + cell.colspan)}
    figures = [cell for cell in table.cells if cell.row == end and cell.col and shape.kinds[end][cell.col] == FIGURE]
    if 0 < len(bare := [cell for cell in figures if cell.col not in headed]) < len(figures):
        yield replace(_doubt("header", bare[0], (1 - len(bare) / len(figures)) / 2), rows=[end - 1])


def _struck_rows(table: Table) -> Iterator[Doubt]:
    for _, row in groupby((cell for cell in table.cells if cell.struck), attrgetter("row")):
        cells = list(row)
        box = as_box(hull(as_boxes([cell.bbox for cell in cells])))
        yield replace(_doubt("struck", cells[0], CHANCE), columns=[cell.col for cell in cells], box=box)


def _is_out_of_line(cell: Cell, figures: int, alike: int) -> bool:
    is_rare = figures >= FEWEST_FIGURES and alike <= ODD_SHARE * figures
    return is_rare and cell.col > 0 and cell.value is None and " " in cell.text


def _stands_alone(cell: Cell, shape: Shape) -> bool:
    """The only text of its row, and not at its start, as the rest of a wrapped cell would be."""
    return sum(map(bool, shape.kinds[cell.row])) == 1 and shape.kinds[cell.row - 1][cell.col] == WORDS


def _doubt(kind: str, cell: Cell, chance: float) -> Doubt:
    return Doubt(kind=kind, rows=[cell.row], columns=[cell.col], page=cell.page, box=cell.bbox, chance=chance)
