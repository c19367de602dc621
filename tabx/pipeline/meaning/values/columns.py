"""Sort a table's body into columns of numbers, dates and other text."""

from dataclasses import dataclass, field

from tabx.document import MISSING_TEXTS, Cell, Table
from tabx.pipeline.meaning.values.dates import Date, read_date
from tabx.pipeline.meaning.values.notes import explained_marks, read_marked, split_marks
from tabx.pipeline.meaning.values.numbers import MAX_LENGTH_CHARS, Number, read_number

Entry = tuple[Cell, Number]


@dataclass(slots=True)
class Column:
    name: str
    numbers: list[Entry] = field(default_factory=list)
    dates: list[tuple[Cell, Date]] = field(default_factory=list)
    others: list[Cell] = field(default_factory=list)
    """Without those that stand for a missing value, and those too long to be or to shed light on a figure."""
    long_texts: int = 0

    @property
    def texts(self) -> list[str]:
        return [cell.text for cell in self.others]

    def adopt(self, entries: list[Entry]) -> None:
        """Count some of the other cells as numbers."""
        if entries:
            rows = {cell.row for cell, _ in entries}
            self.others = [cell for cell in self.others if cell.row not in rows]
            self.numbers = sorted(self.numbers + entries, key=lambda entry: entry[0].row)


def read_columns(table: Table, locale: str | None) -> list[Column]:
    columns = [Column(name) for name in table.column_names()]
    for cell in table.cells:
        if cell.row < table.header_rows or cell.text in MISSING_TEXTS:
            continue
        column = columns[cell.col]
        if len(cell.text) > MAX_LENGTH_CHARS:
            column.long_texts += 1
        elif number := read_number(cell.text):
            column.numbers.append((cell, number))
        elif day := read_date(cell.text, locale):
            column.dates.append((cell, day))
        else:
            column.others.append(cell)
    _add_marked(table, columns)
    return columns


def by_row(columns: list[Column]) -> dict[int, list[Entry]]:
    rows: dict[int, list[Entry]] = {}
    for column in columns:
        for entry in column.numbers:
            rows.setdefault(entry[0].row, []).append(entry)
    return rows


def row_labels(table: Table, columns: list[Column]) -> dict[int, str]:
    """The texts before each row's first number."""
    firsts = {row: entries[0][0].col for row, entries in by_row(columns).items()}
    labels = dict.fromkeys(firsts, "")
    for cell in table.cells:
        if cell.col < firsts.get(cell.row, 0):
            labels[cell.row] = f"{labels[cell.row]} {cell.text}".strip()
    return labels


def _add_marked(table: Table, columns: list[Column]) -> None:
    found = [[(cell, match) for cell in column.others if (match := split_marks(cell.text))] for column in columns]
    explained = explained_marks(table) if any(found) else set()
    if any(match["bracketed"] not in (None, *explained) for matches in found for _, match in matches):
        found = [[(cell, match) for cell, match in matches if not match["bracketed"]] for matches in found]
    for column, matches in zip(columns, found, strict=True):
        among = len(column.numbers) >= sum(not any(sign in cell.text for sign in "*†‡") for cell, _ in matches)
        among = among and bool(column.numbers)
        numbers = [(cell, read_marked(match, explained, among_numbers=among)) for cell, match in matches]
        column.adopt([(cell, number) for cell, number in numbers if number])
