"""Name a table's columns and cells as its sheet does, where the table starts at A1."""

from string import ascii_uppercase


def column_name(col: int) -> str:
    """A for column 0, Z for 25 and AA for 26."""
    before, last = divmod(col, len(ascii_uppercase))
    return (column_name(before - 1) if before > 0 else "") + ascii_uppercase[last]


def cell_name(row: int, col: int) -> str:
    """F20 for row 19 and column 5: both are counted from 0, as a cell's are."""
    return f"{column_name(col)}{row + 1}"
