"""A page's tables before and after an edit -> the two excerpts in which they differ."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import takewhile
from typing import NamedTuple

from tabx.document import Cell, Table

SHOWN_ROWS, SHOWN_COLUMNS = 3, 5


class Slot(NamedTuple):
    """What a reader sees of one slot. Rows of equal slots are the same, wherever they stand."""

    text: str
    goes_up: bool = False
    goes_left: bool = False
    """Whether its cell is also that of the slot above, or at the left."""
    opens_table: bool = False


Grid = list[list[Slot]]


@dataclass(frozen=True, slots=True)
class Comparison:
    before: Grid
    after: Grid
    hidden_rows: int
    hidden_columns: int
    """Those that differ too, and are not shown."""


def compare(before: Sequence[Table], after: Sequence[Table], page: int) -> Comparison | None:
    """None if the page's rows are the same."""
    old, new = _slots(before, page), _slots(after, page)
    if old == new:
        return None
    start, end = _common_ends(old, new)
    changed = [rows[start : len(rows) - end] for rows in (old, new)]
    if _only_tables_begin_elsewhere(*changed) or (
        not all(changed) and not (changed[0] or changed[1])[0][0].opens_table
    ):
        start, end = (start - 1, end) if start else (start, max(0, end - 1))
    old, new = (_padded(rows[start : len(rows) - end]) for rows in (old, new))
    old, new, hidden_rows = _telling(old, new, SHOWN_ROWS, lambda slot: slot._replace(goes_up=False))
    old, new = _turned(old), _turned(new)
    if len(old) != len(new) and old and new:
        start, end = _common_ends(old, new)
        start, end = max(0, start - 1), max(0, end - (not start))
        old, new = old[start : len(old) - end], new[start : len(new) - end]
    old, new, hidden_columns = _telling(old, new, SHOWN_COLUMNS, lambda slot: slot._replace(goes_left=False))
    return Comparison(_turned(old), _turned(new), hidden_rows, hidden_columns)


def _slots(tables: Sequence[Table], page: int) -> Grid:
    def slot(cell: Cell, row: int, col: int) -> Slot:
        return Slot(cell.text, row > cell.row, col > cell.col, row == 0)

    return [
        [slot(cell, row, col) for col, cell in enumerate(cells)]
        for table in tables
        if any(part.page == page for part in table.parts)
        for row, cells in enumerate(table.grid())
        if any(cell.page == page for cell in cells)
    ]


def _common_ends(old: Grid, new: Grid) -> tuple[int, int]:
    def common(a: Grid, b: Grid) -> int:
        return sum(1 for _ in takewhile(lambda pair: pair[0] == pair[1], zip(a, b, strict=False)))

    start = common(old, new)
    return start, common(old[start:][::-1], new[start:][::-1])


def _only_tables_begin_elsewhere(old: Grid, new: Grid) -> bool:
    def seen(rows: Grid) -> list[list[tuple[object, ...]]]:
        return [[slot[:-1] for slot in row] for row in rows]

    return seen(old) == seen(new)


def _padded(rows: Grid) -> Grid:
    width = max(map(len, rows), default=0)
    return [row + [Slot("")] * (width - len(row)) for row in rows]


def _turned(grid: Grid) -> Grid:
    return [list(lane) for lane in zip(*grid, strict=True)]


def _telling(old: Grid, new: Grid, most: int, cut_loose: Callable[[Slot], Slot]) -> tuple[Grid, Grid, int]:
    """Of rows or columns, those that differ most; and the first, which tells what they are about."""

    def texts(lane: list[Slot]) -> list[str]:
        return [slot.text for slot in lane if slot.text]

    def chosen(lanes: Grid, indices: list[int]) -> Grid:
        return [lanes[i] if i - 1 in indices else list(map(cut_loose, lanes[i])) for i in indices]

    if len(old) != len(new):
        old_kept, new_kept = (list(range(min(len(lanes), most + 1))) for lanes in (old, new))
        return chosen(old, old_kept), chosen(new, new_kept), max(0, len(old) - most - 1, len(new) - most - 1)
    order = sorted(
        range(len(old)), key=lambda i: (i > 0, texts(old[i]) == texts(new[i]), old[i] == new[i], not texts(old[i]))
    )
    hidden = sum(old[i] != new[i] for i in order[most:])
    return chosen(old, sorted(order[:most])), chosen(new, sorted(order[:most])), hidden
