"""Pieces -> tables, with the joins that a person has made or undone."""

from collections.abc import Callable, Sequence
from itertools import pairwise

from tabx.conversion.corrected.frames import holds
from tabx.corrections.model import APART, BESIDE, Place
from tabx.document import Part, Table
from tabx.pipeline.layout.text import letters_of
from tabx.pipeline.tables.joining import joined, placed, rows_of
from tabx.pipeline.tables.pieces import Piece, Reaches


def join_as_told(
    pieces: list[Piece], joins: Sequence[Place], stitch: Callable[[list[Piece]], list[Table]]
) -> list[Table]:
    cuts = [i for i, piece in enumerate(pieces) if i and join_at(piece.table.parts[0], joins) == APART]
    tables: list[Table] = []
    for start, end in pairwise([0, *cuts, len(pieces)]):
        for table in stitch(pieces[start:end]):
            how = join_at(table.parts[0], joins)
            if tables and how not in (None, APART):
                tables[-1] = beside(tables[-1], table) if how == BESIDE else below(tables[-1], table)
            else:
                tables.append(table)
    return tables


def join_at(part: Part, joins: Sequence[Place]) -> str | None:
    return next((join.what for join in reversed(joins) if join.page == part.page and holds(part.bbox, join.box)), None)


def below(table: Table, more: Table) -> Table:
    """A repeated header is left out. Columns go by their places where the two have not as many."""
    height, repeated = table.n_rows, _repeated_rows(table, more)
    own, theirs = list(range(table.n_cols)), list(range(more.n_cols))
    if len(theirs) < len(own):
        theirs = placed(_reaches(more, 0), _reaches(table, 0)) or theirs
    elif len(own) < len(theirs):
        own = placed(_reaches(table, 0), _reaches(more, 0)) or own
    rows = [*[None] * repeated, *range(height, height + more.n_rows - repeated)]
    return joined([(table, range(height), own), (more, rows, theirs)])


def beside(table: Table, more: Table) -> Table:
    """A repeated first column is left out. Rows go by their places where the two have not as many."""
    width, theirs = table.n_cols, list(range(more.n_rows))
    if more.n_rows < table.n_rows:
        theirs = placed(_reaches(more, 1), _reaches(table, 1)) or theirs
    labels = [[row[0].text for row in each.grid()] for each in (table, more)]
    repeated = int(labels[0] == labels[1] and more.n_cols > 1)
    columns = [*[None] * repeated, *range(width, width + more.n_cols - repeated)]
    return joined([(table, range(table.n_rows), range(width)), (more, theirs, columns)])


def _repeated_rows(table: Table, more: Table) -> int:
    def letters(of: Table, rows: int) -> list[str]:
        return sorted(letters_of("".join(cell.text for row in rows_of(of, 0, rows) for cell in row)))

    header = letters(table, table.header_rows)
    deepest = min(more.n_rows, max(table.header_rows, more.header_rows) + 1)
    return next((rows for rows in range(1, deepest + 1) if header and letters(more, rows) == header), 0)


def _reaches(table: Table, axis: int) -> Reaches:
    reaches = [(float("inf"), float("-inf"))] * (table.n_rows if axis else table.n_cols)
    for cell in table.cells:
        lane, length = (cell.row, cell.rowspan) if axis else (cell.col, cell.colspan)
        if cell.text and length == 1:
            reaches[lane] = min(reaches[lane][0], cell.bbox[axis]), max(reaches[lane][1], cell.bbox[axis + 2])
    return reaches
