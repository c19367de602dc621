"""Holds a table's values to the types that its template gives its columns."""

from collections.abc import Iterator

from tabx.conversion.templated.body import CARRIED
from tabx.conversion.templated.lines import is_blank, is_of_type
from tabx.document import Cell, Table
from tabx.locales import conventions
from tabx.pipeline.meaning.values.numbers import read_number
from tabx.places import cell_name
from tabx.templates.model import DATE, NUMBER, TEXT, Wanted
from tabx.vocabulary.accounts import names_total

MAX_WARNINGS = 10


def misfits(table: Table, wanted: Wanted, locale: str | None) -> Iterator[Cell]:
    """Headings, and the labels of totals, may stand in any column."""
    rows: dict[int, list[Cell]] = {}
    for cell in table.cells:
        if cell.row >= table.header_rows and cell.text:
            rows.setdefault(cell.row, []).append(cell)
    for cells in rows.values():
        for cell in cells:
            type = wanted.columns[cell.col].type
            if type in (NUMBER, DATE) and not (is_of_type(cell.text, type, locale) or is_blank(cell.text)):
                is_label = cell.colspan > 1 or (cell is cells[0] and not any(map(str.isdigit, cell.text)))
                if not (is_label or names_total(text := cell.text.lower()) or CARRIED.search(text)):
                    yield cell


def hold_to_types(table: Table, wanted: Wanted, locale: str | None) -> None:
    """Text stays text, what only looked like a code becomes a number, and what is of no such type is warned of."""
    for cell in (cell for cell in table.cells if cell.row >= table.header_rows):
        type = wanted.columns[cell.col].type
        if type == TEXT or (type == DATE and isinstance(cell.value, int | float)):
            cell.value = cell.number_format = None
        elif type == NUMBER and cell.value is None:
            _read_plainly(cell, locale)
    table.doubts = [d for d in table.doubts if d.kind != "value" or wanted.columns[d.columns[0]].type != TEXT]
    warnings = []
    for cell in misfits(table, wanted, locale):
        name, type = cell_name(cell.row, cell.col), wanted.columns[cell.col].type
        cell.warning = f'{name} holds "{cell.text}", where the template has a {type}'
        warnings.append(cell.warning)
    table.warnings += warnings[:MAX_WARNINGS]
    if len(warnings) > MAX_WARNINGS:
        table.warnings.append(f"{len(warnings) - MAX_WARNINGS} more cells are not of their column's type")


def _read_plainly(cell: Cell, locale: str | None) -> None:
    """Only under a locale, or if it has no mark that could be read in two ways."""
    if (number := read_number(cell.text)) and (locale or not number.layout.marks):
        mark = conventions(locale).decimal_mark if locale else "."
        if mark in number.styles and not number.ambiguous:
            cell.value, cell.number_format = number.value(mark), number.number_format(mark)
