"""A piece as a person sees and edits it: with its lines, and its place in its table."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import takewhile

from tabx.conversion.corrected.filling import Filled
from tabx.conversion.corrected.frames import Frames, holds, likest
from tabx.conversion.corrected.tracing import trace
from tabx.conversion.corrected.typed import typed_by_place
from tabx.conversion.corrected.wholes import cell_in
from tabx.corrections.model import Place, Plan
from tabx.document import Cell
from tabx.pipeline.layout.text import letters_of
from tabx.pipeline.tables.joining import Joined, Placed
from tabx.pipeline.tables.pieces import Piece


@dataclass(frozen=True, slots=True)
class Lines:
    filled: Filled
    stored: Plan | None
    """The piece's correction, if it has one."""
    typed: list[Place]
    """The texts that its plan had by their cells."""


@dataclass(frozen=True, eq=False)
class Laid:
    joined: Joined
    index: int
    lines: Lines

    @property
    def placed(self) -> Placed:
        return self.joined.pieces[self.index]

    @property
    def piece(self) -> Piece:
        return self.placed.piece

    @property
    def page(self) -> int:
        return self.piece.table.page

    @property
    def stored(self) -> Plan | None:
        return self.lines.stored

    @property
    def is_below(self) -> bool:
        """Whether the table's top is in another piece."""
        return self.index > 0 and 0 not in self.placed.rows

    @cached_property
    def filled(self) -> Filled:
        """Its header is the table's, or below that the rows that only repeat it."""
        own, header_rows = self.lines.filled, self.joined.table.header_rows
        header_rows = repeated_rows(self.placed) if self.is_below else min(header_rows, len(self.placed.rows))
        return replace(own, plan=replace(own.plan, header_rows=header_rows))

    @cached_property
    def cells_in_table(self) -> list[Cell | None]:
        """For each of the piece's cells. One of a repeated header stands for the header's own."""
        grid, first = self.joined.table.grid(), self.joined.pieces[0]

        def original(cell: Cell) -> Cell | None:
            header = (own for own in first.piece.table.cells if own.row < self.joined.table.header_rows)
            same = [own for own in header if own.col == cell.col and letters_of(own.text) == letters_of(cell.text)]
            own = min(same, key=lambda own: abs(own.row - cell.row), default=None)
            return cell_in(grid, first, own) if own and list(self.placed.columns) == list(first.columns) else None

        return [cell_in(grid, self.placed, cell) or original(cell) for cell in self.piece.table.cells]


def with_their_headers(tables: list[Joined]) -> list[Joined]:
    """Each first piece gets the spans that were worked out for its table's header, so that they can be edited."""
    for joined in tables:
        (piece, rows, columns), table = joined.pieces[0], joined.table
        depth = table.header_rows
        if not piece.is_fixed and list(rows[: depth + 1]) == [*range(depth + 1)] and len(columns) == table.n_cols:
            header = (cell for cell in table.cells if cell.row < depth)
            cells = [*header, *(cell for cell in piece.table.cells if cell.row >= depth)]
            if all(cell.row + cell.rowspan <= len(rows) for cell in cells):
                joined.pieces[0] = Placed(replace(piece, table=replace(piece.table, cells=cells)), rows, columns)
    return tables


def lines_of(
    piece: Piece, pieces: Sequence[Piece], frames: Frames, planned: Sequence[tuple[Filled, Plan]]
) -> Lines | None:
    """The others are those of its page. One that has no plan, or has gained columns in its table, is traced."""
    table = piece.table
    fitting = [(filled, plan) for filled, plan in planned if piece.is_fixed and plan.shape[0] == table.n_rows]
    at = likest([plan.box for _, plan in fitting], table.bbox)
    filled, stored = (None, None) if at is None else fitting[at]
    typed = typed_by_place(filled) if filled else []
    if filled is None or filled.plan.shape[1] != table.n_cols:
        if (frame := filled.frame if filled else frames.at(table.bbox)) is None:
            return None
        others = [each.table.bbox for each in pieces if lies_within(each, piece) and not each.is_stray]
        filled = trace(frame, table, others + [plan.box for _, plan in planned if not stored])
        typed += typed_by_place(filled)
    return Lines(replace(filled, plan=replace(filled.plan, texts={})), stored, typed)


def lies_within(piece: Piece, outer: Piece) -> bool:
    areas = [(x1 - x0) * (y1 - y0) for x0, y0, x1, y1 in (piece.table.bbox, outer.table.bbox)]
    return areas[0] < areas[1] and holds(outer.table.bbox, piece.table.bbox)


def repeated_rows(placed: Placed) -> int:
    return sum(1 for _ in takewhile(lambda row: row is None, placed.rows))
