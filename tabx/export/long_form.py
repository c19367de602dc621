"""The long form: one line for each figure, with all that says what it is."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from datetime import date
from typing import NamedTuple

from tabx.document import HEADER_LEVEL_SEPARATOR, Cell, Table
from tabx.export.alignment import is_gap
from tabx.export.datasets import Dataset, IndexEntry, Schema

NAME = "figures"
LEFT_OUT = "left out of the long form, for want of figures"


class Line(NamedTuple):
    source: str
    page: int
    table: str
    section: str | None
    item: str | None
    role: str
    column: str
    period: str | None
    value: float | None
    unit: str | None
    scale: int
    text: str
    doubtful: bool


COLUMNS: Schema = dict.fromkeys(Line._fields, str) | {"page": int, "value": float, "scale": int, "doubtful": bool}


def dataset(all_lines: Iterable[Line]) -> Dataset:
    return Dataset(NAME, COLUMNS, all_lines)


def figures(table: Table) -> list[Cell]:
    """A dash is no figure. One that has no value, such as "<0.001", is, so that it is not lost."""
    return [cell for cell in table.figures() if any(map(str.isdigit, cell.text))]


def lines(table: Table, source: str, name: str) -> Iterator[Line]:
    """A column whose path does not tell it from the others goes by its name, so that no pivot adds two columns up."""
    paths = [HEADER_LEVEL_SEPARATOR.join(column.path) for column in table.columns]
    columns = [
        path if path and paths.count(path) == 1 else own.name for path, own in zip(paths, table.columns, strict=True)
    ]
    details = _details(table)
    for cell in figures(table):
        row = table.rows[cell.row]
        further = (each.text for each in details[cell.row] if str(each.value) != cell.period)
        yield Line(
            source=source,
            page=cell.page,
            table=name,
            section=HEADER_LEVEL_SEPARATOR.join(table.sections(cell.row)) or None,
            item=HEADER_LEVEL_SEPARATOR.join(filter(None, [row.label, *further])) or None,
            role=row.role,
            column=columns[cell.col],
            period=cell.period,
            value=cell.value if isinstance(cell.value, int | float) else None,
            unit=cell.unit,
            scale=cell.scale or 1,
            text=cell.text,
            doubtful=bool(table.doubtful or cell.doubtful or cell.struck),
        )


def _details(table: Table) -> dict[int, list[Cell]]:
    """The texts beside a label that does not say what its row is: in a dated entry, or where it comes twice."""
    labels = Counter((row.parent, row.label) for row in table.rows if row.role == "data")
    texts: dict[int, list[Cell]] = defaultdict(list)
    for cell in table.cells if table.rows else ():
        if cell.row >= table.header_rows and table.columns[cell.col].role != "figures" and not is_gap(cell):
            for index in range(cell.row, cell.row + cell.rowspan):
                texts[index].append(cell)
    for index, cells in texts.items():
        row = table.rows[index]
        are_needed = labels[row.parent, row.label] > 1 or any(isinstance(cell.value, date) for cell in cells)
        cells[:] = (cell for cell in cells if are_needed and f" / {cell.text} / " not in f" / {row.label} / ")
    return texts


def own_lines(tables: Iterable[Table]) -> Iterator[Line]:
    """Of tables that know their origin."""
    return (line for table in tables for line in lines(table, table.origin.source, table.origin.name))


def placed(tables: Iterable[tuple[IndexEntry, str, int]]) -> Iterator[IndexEntry]:
    """Takes each table's entry, name and number of lines, and gives the entries that point into the long form."""
    row = 0
    for entry, name, count in tables:
        yield replace(entry, name=name, row=row if count else None)
        row += count
