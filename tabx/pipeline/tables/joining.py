"""Moves the cells of pieces to their places in one table."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import NamedTuple

from tabx.document import Cell, Doubt, Table
from tabx.page import Word
from tabx.pipeline.layout.text import join_words
from tabx.pipeline.tables.page_text import Reach
from tabx.pipeline.tables.pieces import Piece, reaches
from tabx.vocabulary import TABLE_NUMBER, without_continued

Places = Sequence[int | None]
"""For each row or column of a piece, that of the table; None for one that is only repeated."""


class Placed(NamedTuple):
    """The rest of a row that a break has cut has the place of that row."""

    piece: Piece
    rows: Places
    columns: Places


@dataclass(slots=True)
class Joined:
    table: Table
    pieces: list[Placed]

    @classmethod
    def alone(cls, piece: Piece) -> "Joined":
        return cls(replace(piece.table), [Placed(piece, range(len(piece.rows)), range(len(piece.columns)))])

    @classmethod
    def of(cls, pieces: list[Placed]) -> "Joined":
        """It has the header and caption of the first piece, and the notes of all."""
        tables = [each.piece.table for each in pieces]
        numbered = (table.caption for table in tables if TABLE_NUMBER.match(table.caption or ""))
        notes = dict.fromkeys(without_continued(table.notes) for table in tables if table.notes)
        whole = replace(
            tables[0],
            cells=_cells(pieces),
            parts=sorted((part for table in tables for part in table.parts), key=lambda part: part.page),
            caption=tables[0].caption or next(numbered, None),
            notes=" ".join(filter(None, notes)) or None,
            doubts=[doubt for piece, rows, columns in pieces for doubt in moved_doubts(piece.table, rows, columns)],
        )
        return cls(whole, pieces)


def placed(own: Sequence[Reach], reference: Sequence[Reach]) -> list[int] | None:
    """For each row or column, the one of the reference that it lies on; None unless each has one of its own."""
    found, start = [], 0
    for low, high in own:
        overlaps = []
        for begin, end in reference[start:]:
            if high < begin < end:
                break
            overlaps.append(min(high, end) - max(low, begin))
        if max(overlaps, default=0) <= 0:
            return None
        found.append(start := start + overlaps.index(max(overlaps)))
        start += 1
    return found


def beside(left: Joined, right: Joined) -> Joined:
    """A repeated first column is left out. Rows go by their places where the right has fewer."""
    width, rows = left.table.n_cols, list(range(right.table.n_rows))
    if len(rows) < left.table.n_rows:
        rows = placed(reaches(right.table)[1], reaches(left.table)[1]) or rows
    labels = [[row[0].text for row in each.table.grid()] for each in (left, right)]
    repeated = int(labels[0] == labels[1] and right.table.n_cols > 1)
    return with_more(left, right, rows, [*[None] * repeated, *range(width, width + right.table.n_cols - repeated)])


def with_more(joined: Joined, more: Joined, rows: Places, columns: Places) -> Joined:
    def through(own: Places, places: Places) -> Places:
        return [None if place is None else places[place] for place in own]

    further = [Placed(piece, through(down, rows), through(across, columns)) for piece, down, across in more.pieces]
    return Joined.of(joined.pieces + further)


def _cells(pieces: Sequence[Placed]) -> list[Cell]:
    """In reading order. A slot that no piece has gets an empty cell at the table's corner."""
    cells, owners = list[Cell](), dict[tuple[int, int], Cell]()
    for cell in (cell for piece, rows, columns in pieces for cell in _moved(piece.table, rows, columns)):
        if head := owners.get((cell.row, cell.col)):
            _mend(head, cell)
            if cell.rowspan == 1:
                continue
            if (head.col, head.colspan) == (cell.col, cell.colspan):
                head.rowspan, cell = cell.row + cell.rowspan - head.row, head
            else:
                cells.append(cell := replace(cell, row=cell.row + 1, rowspan=cell.rowspan - 1, text="", words=()))
        else:
            cells.append(cell)
        for slot in product(range(cell.row, cell.row + cell.rowspan), range(cell.col, cell.col + cell.colspan)):
            owners[slot] = cell
    first = pieces[0].piece.table
    corner, slots = (*first.bbox[:2], *first.bbox[:2]), product(*(range(max(n) + 1) for n in zip(*owners, strict=True)))
    cells += [Cell(row=r, col=c, text="", bbox=corner, page=first.page) for r, c in slots if (r, c) not in owners]
    return sorted(cells, key=lambda cell: (cell.row, cell.col))


def _mend(head: Cell, tail: Cell) -> None:
    if not tail.text:
        return
    if not head.text:
        head.page, head.bbox, head.bold, head.indent, head.end = tail.page, tail.bbox, tail.bold, tail.indent, tail.end
    head.text = join_words([Word(cell.text, 0, y, 1, y + 1, 1) for y, cell in enumerate((head, tail)) if cell.text])
    head.confidence, head.struck = min(head.confidence, tail.confidence), head.struck or tail.struck


def _moved(piece: Table, rows: Places, columns: Places) -> list[Cell]:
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
        is_mended = len(set(down.values())) < len(down)
        if (
            is_mended
            or not (down and across)
            or (cut_down and doubt.kind == "rows")
            or (cut_across and doubt.kind == "columns")
        ):
            continue
        if other and other.texts:
            texts = [other.texts[i] for i in down] if cut_down else other.texts
            other = replace(other, texts=[[row[i] for i in across] for row in texts] if cut_across else texts)
        doubts.append(replace(doubt, rows=list(down.values()), columns=list(across.values()), other=other))
    return doubts
