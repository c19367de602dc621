"""Figures that the decimal mark would put a thousand times out of line with their column, as 7.704 among 16,947."""

import re

from tabx.document import Cell, Doubt, Table
from tabx.pipeline.meaning.findings import cell_doubt
from tabx.pipeline.meaning.values.columns import Column, Entry, by_row, row_labels
from tabx.pipeline.meaning.values.evidence import GROUP_DIGITS, OTHER
from tabx.pipeline.meaning.values.numbers import Number
from tabx.vocabulary import lookalikes, measures

MIN_COMPANY = 3
"""So many figures with three decimals show a column's style."""

_SEPARATOR = re.compile(r"(?<=\d)[.,](?=\d{3})")


def out_of_line(table: Table, columns: list[Column], column: Column, mark: str) -> list[Cell]:
    """A row of another kind than its column, such as a rate or a count of observations, is in line with itself."""
    ambiguous = [entry for entry in column.numbers if entry[1].ambiguous and entry[1].layout.unit != "%"]
    if not ambiguous:
        return []
    numbers = [n for _, n in column.numbers if mark in n.styles and n.layout.unit != "%"]
    fractions = [entry for entry in ambiguous if entry[1].layout.marks == mark]
    thousands = [entry for entry in ambiguous if entry[1].layout.marks != mark]
    grouped = [c for c, n in column.numbers if n.layout.marks and mark in n.styles and not n.styles[mark].decimals]
    sure = [n for n in numbers if not n.ambiguous and n.styles[mark].decimals]
    if fractions and len(grouped) > len(sure) and not any(_is_fine(number, mark) for number in sure):
        rows, labels = by_row(columns), row_labels(table, columns)
        if all(lookalikes.SAMPLE_SIZE.end(labels[cell.row]) for cell in grouped):
            return []
        return [cell for cell, _ in fractions if not any(_is_fine(n, mark) for _, n in rows[cell.row])]
    fine = len(fractions) + sum(_is_fine(number, mark) for number in sure)
    if thousands and fine >= MIN_COMPANY * len(thousands) and fine + len(thousands) == len(numbers):
        rows, labels = by_row(columns), row_labels(table, columns)
        return [
            c for c, _ in thousands if not (measures.COUNT.are_in(labels[c.row]) or _has_whole(rows[c.row], c, mark))
        ]
    return []


def outlier_doubt(cell: Cell) -> Doubt:
    """Its other reading has the other separator."""
    other = _SEPARATOR.sub(lambda mark: OTHER[mark[0]], cell.text, count=1)
    if other == cell.text:
        return cell_doubt("value", cell, "is out of line with its column")
    return cell_doubt("value", cell, f"is out of line with its column: {cell.text} may be {other}", other)


def _is_fine(number: Number, mark: str) -> bool:
    """Whether it has three decimals or more, and could be nothing else."""
    return not number.ambiguous and mark in number.styles and number.styles[mark].decimals >= GROUP_DIGITS


def _has_whole(row: list[Entry], besides: Cell, mark: str) -> bool:
    return any(c is not besides and c.col > 0 and mark in n.styles and not n.styles[mark].decimals for c, n in row)
