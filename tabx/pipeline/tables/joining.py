"""Moves the cells of pieces to their places in one table."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import product

from tabx.document import Cell, Doubt, Table
from tabx.pipeline.tables.pieces import Reaches

Places = Sequence[int | None]
"""For each row or column of a piece, that of the table; None for one that is only repeated."""


def placed(own: Reaches, reference: Reaches, shift: float = 0) -> list[int] | None:
    """For each row or column, the one of the reference that it lies on; None unless each has one of its own."""
    found, start = [], 0
    for low, high in own:
        overlaps = []
        for begin, end in reference[start:]:
            if begin > high + shift and begin < end:
                break
            overlaps.append(min(high + shift, end) - max(low + shift, begin))
        if max(overlaps, default=0) <= 0:
            return None
        found.append(start := start + overlaps.index(max(overlaps)))
        start += 1
    return found


def moved(piece: Table, rows: Places, columns: Places) -> list[Cell]:
    cells = []
    for cell in piece.cells:
        down = [row for row in rows[cell.row : cell.row + cell.rowspan] if row is not None]
        across = [col for col in columns[cell.col : cell.col + cell.colspan] if col is not None]
        if down and across:
            height, width = down[-1] - down[0] + 1, across[-1] - across[0] + 1
            cells.append(replace(cell, row=down[0], rowspan=height, col=across[0], colspan=width))
    return cells


def moved_doubts(piece: Table, rows: Places, columns: Places) -> list[Doubt]:
    """A doubt about a whole column loses the rows that are only repeated, and the other way round."""
    doubts = []
    for doubt in piece.doubts:
        down = {i: new for i, row in enumerate(doubt.rows) if (new := rows[row]) is not None}
        across = {i: new for i, col in enumerate(doubt.columns) if (new := columns[col]) is not None}
        cut_down, cut_across, other = len(down) < len(doubt.rows), len(across) < len(doubt.columns), doubt.other
        if not (down and across) or (cut_down and doubt.kind == "rows") or (cut_across and doubt.kind == "columns"):
            continue
        if other and other.texts:
            texts = [other.texts[i] for i in down] if cut_down else other.texts
            other = replace(other, texts=[[row[i] for i in across] for row in texts] if cut_across else texts)
        doubts.append(replace(doubt, rows=list(down.values()), columns=list(across.values()), other=other))
    return doubts


def with_blanks(cells: list[Cell], rows: range, width: int, piece: Table) -> list[Cell]:
    """In reading order, with an empty cell at the piece's corner for each slot that has none."""
    taken = {(c.row + i, c.col + j) for c in cells for i in range(c.rowspan) for j in range(c.colspan)}
    corner, slots = (*piece.bbox[:2], *piece.bbox[:2]), product(rows, range(width))
    blanks = [Cell(row=r, col=c, text="", bbox=corner, page=piece.page) for r, c in slots if (r, c) not in taken]
    return sorted(cells + blanks, key=lambda cell: (cell.row, cell.col))


def joined(moves: Sequence[tuple[Table, Places, Places]]) -> Table:
    """It has the header and caption of the first piece."""
    pieces = [piece for piece, _, _ in moves]
    whole = replace(pieces[0], cells=[cell for move in moves for cell in moved(*move)])
    height, width = max(c.row + c.rowspan for c in whole.cells), max(c.col + c.colspan for c in whole.cells)
    return replace(
        whole,
        cells=with_blanks(whole.cells, range(height), width, whole),
        parts=[part for piece in pieces for part in piece.parts],
        notes=" ".join(dict.fromkeys(piece.notes for piece in pieces if piece.notes)) or None,
        doubts=[doubt for move in moves for doubt in moved_doubts(*move)],
    )


def rows_of(table: Table, first: int, end: int) -> list[list[Cell]]:
    rows: list[list[Cell]] = [[] for _ in range(first, end)]
    for cell in table.cells:
        if cell.row >= end:
            break
        if cell.row >= first:
            rows[cell.row - first].append(cell)
    return rows


def is_figure(text: str) -> bool:
    return sum(map(str.isdigit, text)) > sum(map(str.isalpha, text))
