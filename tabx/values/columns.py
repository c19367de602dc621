"""Sort a table's body into columns of numbers, dates and other text."""

from dataclasses import dataclass, field

from tabx.document import MISSING_TEXTS, Cell, Table
from tabx.values.dates import Date, read_date
from tabx.values.numbers import Number, read_number


@dataclass(slots=True)
class Column:
    name: str
    numbers: list[tuple[Cell, Number]] = field(default_factory=list)
    dates: list[tuple[Cell, Date]] = field(default_factory=list)
    texts: list[str] = field(default_factory=list)
    """The other cells, without those that stand for a missing value."""


def read_columns(table: Table, locale: str | None) -> list[Column]:
    columns = [Column(name) for name in table.column_names()]
    for cell in table.cells:
        if cell.row < table.header_rows or cell.text in MISSING_TEXTS:
            continue
        column = columns[cell.col]
        if number := read_number(cell.text):
            column.numbers.append((cell, number))
        elif day := read_date(cell.text, locale):
            column.dates.append((cell, day))
        else:
            column.texts.append(cell.text)
    return columns
