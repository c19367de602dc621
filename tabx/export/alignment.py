"""What is set flush right besides the numbers themselves."""

from collections import Counter

from tabx.document import MISSING_TEXTS, Cell, Table
from tabx.locales import is_nil


def number_columns(table: Table) -> set[int]:
    """The columns in which most of what is said is numbers."""
    lead: Counter[int] = Counter()
    for cell in table.cells:
        if isinstance(cell.value, int | float):
            lead[cell.col] += 1
        elif cell.row >= table.header_rows and cell.colspan == 1 and not _is_gap(cell):
            lead[cell.col] -= 1
    return {col for col, count in lead.items() if count > 0}


def gaps_among_numbers(table: Table) -> set[tuple[int, int]]:
    """The slots that print a dash or "n/a" in a column of numbers, or in a column of nothing else beside one."""
    body = [cell for cell in table.cells if cell.row >= table.header_rows and cell.text]
    gaps = {(cell.row, cell.col) for cell in body if _is_gap(cell)}
    if not gaps:
        return gaps
    columns = number_columns(table)
    if columns:
        filled = {cell.col for cell in body if (cell.row, cell.col) not in gaps}
        columns |= set(range(1, table.n_cols)) - filled
    return {(row, col) for row, col in gaps if col in columns}


def _is_gap(cell: Cell) -> bool:
    return cell.value is None and (cell.text in MISSING_TEXTS or is_nil(cell.text))
