"""How cells are set: flush right beside the numbers, indented, or bold."""

from collections import Counter
from collections.abc import Callable
from typing import NamedTuple

from tabx.document import MISSING_TEXTS, Cell, Row, Table
from tabx.locales import is_nil


class CellStyle(NamedTuple):
    is_gap: bool = False
    indent: int = 0
    bold: bool = False


def looks(table: Table) -> Callable[[Cell], CellStyle]:
    """A row's label is indented by its level, and sections and totals are bold."""
    gaps = gaps_among_numbers(table)
    first_label = next((col for col, column in enumerate(table.columns) if column.role == "label"), None)

    def look(cell: Cell) -> CellStyle:
        row = table.rows[cell.row] if table.rows else Row()
        indent = row.level if cell.col == first_label and cell.text and cell.rowspan == 1 else 0
        return CellStyle((cell.row, cell.col) in gaps, indent, row.role in ("section", "total") and cell.rowspan == 1)

    return look


def number_columns(table: Table) -> set[int]:
    """The columns in which most of what is said is numbers."""
    lead: Counter[int] = Counter()
    for cell in table.cells:
        if isinstance(cell.value, int | float):
            lead[cell.col] += 1
        elif cell.row >= table.header_rows and cell.colspan == 1 and not is_gap(cell):
            lead[cell.col] -= 1
    return {col for col, count in lead.items() if count > 0}


def gaps_among_numbers(table: Table) -> set[tuple[int, int]]:
    """The slots that print a dash or "n/a" in a column of numbers, or in a column of nothing else beside one."""
    body = [cell for cell in table.cells if cell.row >= table.header_rows and cell.text]
    gaps = {(cell.row, cell.col) for cell in body if is_gap(cell)}
    if not gaps:
        return gaps
    columns = number_columns(table)
    if columns:
        filled = {cell.col for cell in body if (cell.row, cell.col) not in gaps}
        columns |= set(range(1, table.n_cols)) - filled
    return {(row, col) for row, col in gaps if col in columns}


def is_gap(cell: Cell) -> bool:
    return cell.value is None and (cell.text in MISSING_TEXTS or is_nil(cell.text))
