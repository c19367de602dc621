"""What a person has said of whole tables: how their pieces are joined, their typed texts, and what they mean."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from tabx.conversion.corrected.frames import likest
from tabx.corrections.model import COLUMN, ROW, TABLE, Corrections, Seam, Statement
from tabx.document import Box, Cell, Stated, Table
from tabx.pipeline.tables.align import doubted
from tabx.pipeline.tables.joining import Joined, Placed
from tabx.pipeline.tables.pieces import Join
from tabx.pipeline.tables.reading import PageResult


def with_seams(page: PageResult, seams: Sequence[Seam], *, stitch: bool) -> PageResult:
    pieces, own = list(page.pieces), [i for i, piece in enumerate(page.pieces) if not piece.is_stray]
    for seam in (seam for seam in seams if stitch or not seam.as_found):
        if (at := likest([pieces[i].table.bbox for i in own], seam.box)) is not None:
            join = Join(seam.how, seam.repeated, seam.is_cut, seam.as_found, seam.is_spanned)
            piece = replace(pieces[own[at]], join=join)
            pieces[own[at]] = doubted(piece, seam.repeated or 0) if seam.is_doubted else piece
    return replace(page, pieces=pieces)


def cell_in(grid: list[list[Cell]], placed: Placed, cell: Cell) -> Cell | None:
    """The whole table's cell that a piece's has gone into. None for one that is left out."""
    rows, columns = placed.rows[cell.row : cell.row + cell.rowspan], placed.columns[cell.col : cell.col + cell.colspan]
    row, col = (next((at for at in places if at is not None), None) for places in (rows, columns))
    return None if row is None or col is None else grid[row][col]


def put_typed(joined: Joined) -> None:
    """A cell that a break has cut has a text on each side of it."""
    if not any(placed.piece.typed for placed in joined.pieces):
        return
    grid, texts, typed = joined.table.grid(), defaultdict[int, list[str]](list), set[int]()
    for placed in joined.pieces:
        for cell in placed.piece.table.cells:
            if whole := cell_in(grid, placed, cell):
                texts[id(whole)].append(placed.piece.typed.get(cell.bbox, cell.text))
                typed |= {id(whole)} if cell.bbox in placed.piece.typed else set()
    joined.table.cells = [
        replace(cell, text=" ".join(filter(None, texts[id(cell)])), words=()) if id(cell) in typed else cell
        for cell in joined.table.cells
    ]


def put_stated(tables: Sequence[Joined], corrections: Corrections) -> None:
    """The narrower statement holds. Of two tables that were joined, the first has the say."""
    for joined in tables:
        if joined.pieces[0].piece.is_fixed:
            joined.table.stated = [Stated(key="header_rows", value=joined.table.header_rows)]
    pages: dict[int, list[tuple[Joined, int]]] = defaultdict(list)
    for joined in tables if corrections.stated else ():
        for i, placed in enumerate(joined.pieces):
            pages[placed.piece.table.page].append((joined, i))
    for said in sorted(corrections.stated, key=lambda said: ((TABLE, COLUMN, ROW).index(said.of), -said.page)):
        own = pages[said.page]
        if (at := likest([joined.pieces[i].piece.table.bbox for joined, i in own], said.box)) is not None:
            _state(*own[at], said)


def _state(joined: Joined, index: int, said: Statement) -> None:
    table, placed = joined.table, joined.pieces[index]
    if said.key == "caption":
        table.caption = str(said.value or "") or None
    elif said.key == "notes":
        later = (each.piece.table.notes for each in joined.pieces[index + 1 :])
        table.notes = " ".join(dict.fromkeys(filter(None, [str(said.value or ""), *later]))) or None
    elif said.of == TABLE:
        table.stated = [*table.stated, Stated(key=said.key, value=said.value)]
    elif (own := likest(lanes_of(placed.piece.table, said.of), said.box)) is not None:
        row, column = (placed.rows[own], None) if said.of == ROW else (None, placed.columns[own])
        if (row, column) != (None, None):
            table.stated = [*table.stated, Stated(key=said.key, value=said.value, row=row, column=column)]


def lanes_of(piece: Table, of: str) -> list[Box]:
    """The box of each row, or of each column: around its own texts, or else around the cells that it crosses."""
    cells: dict[int, list[Cell]] = defaultdict(list)
    for cell in piece.cells:
        first, length = (cell.row, cell.rowspan) if of == ROW else (cell.col, cell.colspan)
        for lane in range(first, first + length):
            cells[lane].append(cell)
    boxes = []
    for _, crossed in sorted(cells.items()):
        own = [cell for cell in crossed if (cell.rowspan if of == ROW else cell.colspan) == 1] or crossed
        x0, y0, x1, y1 = zip(*(cell.bbox for cell in [cell for cell in own if cell.text] or own), strict=True)
        boxes.append((min(x0), min(y0), max(x1), max(y1)))
    return boxes
