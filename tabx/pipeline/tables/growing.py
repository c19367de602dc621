"""A table whose pieces are still coming. All are evidence for its columns, and a later one may correct the first."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

from tabx.document import Box, Doubt
from tabx.page import as_boxes, centres_inside
from tabx.pipeline.layout.text import join_words
from tabx.pipeline.tables.align import Aligned, align, finer, lay
from tabx.pipeline.tables.columns import Columns, Shift
from tabx.pipeline.tables.headers import is_mark, repeated_rows
from tabx.pipeline.tables.joining import Joined, Placed, placed
from tabx.pipeline.tables.pieces import Piece
from tabx.pipeline.tables.rows import Row, is_rest_of, row_of, with_spans_carried


class Growing:
    def __init__(self, first: Piece) -> None:
        self.pieces = [Aligned(first, first, shift=Shift())]

    @property
    def first(self) -> Piece:
        return self.pieces[0].piece

    @property
    def last(self) -> Piece:
        return self.pieces[-1].piece

    @cached_property
    def columns(self) -> Columns:
        columns = Columns.of(self.first)
        for each in self.pieces[1:]:
            columns.take(each.piece.table, each.repeated, each.shift)
        return columns

    def add(self, aligned: Aligned, *, may_change: bool = True) -> None:
        may_change &= not any(each.piece.is_fixed or each.shift is None for each in (self.pieces[0], aligned))
        while may_change and (columns := finer(aligned, self.columns)):
            self.lay_into(columns)
            aligned = lay(aligned.source, columns, aligned.shift or Shift(), aligned.repeated)
            self.columns = columns
        self.columns.take(aligned.piece.table, aligned.repeated, aligned.shift)
        self.pieces.append(aligned)

    def lay_into(self, columns: Columns) -> None:
        """They are where the first piece has them."""
        self.pieces = [lay(each.source, columns, each.shift or Shift(), each.repeated) for each in self.pieces]
        columns.opening = self.first.table

    def add_as_told(self, piece: Piece, *, may_change: bool = True) -> None:
        """What cannot be placed word by word goes by its columns' places, or else by their order."""
        aligned = align(piece, self.columns, is_expected=True)
        if isinstance(aligned, str):
            aligned = Aligned(piece, piece, repeated_rows(self.columns.opening, piece.table).stop)
        self.add(aligned, may_change=may_change)

    def add_again(self, pieces: Sequence[Placed]) -> None:
        """Those that were joined to the first before its columns were named."""
        for piece, _, _ in pieces:
            self.add_as_told(piece, may_change=False)

    def joined(self) -> Joined:
        if len(self.pieces) == 1:
            return Joined.alone(self.first)
        moves, seams, height, head = list[Placed](), list[int](), 0, Row()
        for i, each in enumerate(self.pieces):
            piece, told = self._settled(i), each.piece.join
            first = told.repeated if i and told and told.repeated is not None else each.repeated
            end = len(piece.rows)
            if (
                i + 1 < len(self.pieces)
                and end > first + 1
                and is_mark([c.text for c in row_of(piece.table, end - 1).values()])
            ):
                end -= 1
            tail = row_of(piece.table, first) if len(piece.columns) == len(self.columns) else {}
            is_cut = told.is_cut if told and told.is_cut is not None else is_rest_of(tail, head, self.columns)
            height -= bool(is_cut and height and first < end)
            seams += [height + is_cut] * bool(i and not (told and told.is_spanned is False))
            rows = [height + row - first if first <= row < end else None for row in range(len(piece.rows))]
            columns = placed(piece.columns, self.first.columns) if len(piece.columns) < len(self.columns) else None
            moves.append(Placed(piece, rows, columns or range(len(piece.columns))))
            height += max(end - first, 0)
            if end > max(first, piece.table.header_rows * (not i)):
                head = row_of(piece.table, end - 1) | (head if is_cut and end == first + 1 else {})
        joined = Joined.of(moves)
        return replace(joined, table=with_spans_carried(joined.table, seams))

    def _settled(self, i: int) -> Piece:
        """Without the doubts, caption and notes that are about words which its neighbours have made rows of."""
        piece = self.pieces[i].piece
        if i:
            piece = replace(
                piece, table=replace(piece.table, doubts=[d for d in piece.table.doubts if d.kind != "table"])
            )
        near = [each.piece for each in self.pieces[max(i - 1, 0) : i + 2] if each.piece.table.page == piece.table.page]
        if not (others := [other for other in near if other is not self.pieces[i].piece]):
            return piece
        doubts = [d for d in piece.table.doubts if not any(_is_about(d, other.table.bbox) for other in others)]
        table = replace(piece.table, doubts=doubts)
        taken = {id(word) for other in others for cell in other.table.cells for word in cell.words}
        for name, words in (("caption", piece.caption), ("notes", piece.notes)):
            if len(rest := [word for word in words if id(word) not in taken]) < len(words):
                setattr(table, name, join_words(rest) or None)
        return replace(piece, table=table)


def _is_about(doubt: Doubt, box: Box) -> bool:
    return doubt.kind in ("left-out", "beside", "seam") and bool(centres_inside(as_boxes(doubt.box), box)[0])
