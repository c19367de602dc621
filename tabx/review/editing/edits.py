"""One edit. It names cells of a page's piece, and changes the table that the person sees."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Protocol

import numpy as np

from tabx.conversion.corrected.filling import fill
from tabx.conversion.corrected.frames import middles, to_box
from tabx.conversion.corrected.open_doubts import LINE_AXES
from tabx.conversion.corrected.settled import WARNING, place_of
from tabx.conversion.corrected.typed import typed_in, typed_into
from tabx.conversion.corrected.wholes import cell_in
from tabx.corrections.model import APART, BELOW, BESIDE, ROW, TABLE, Corrections, Seam, Span
from tabx.document import Box, Doubt
from tabx.export.labels import counted
from tabx.pipeline.layout.drawn import X, Y
from tabx.pipeline.layout.text import letters_of
from tabx.pipeline.tables.headers import rows_of
from tabx.pipeline.tables.joining import Joined
from tabx.pipeline.tables.pieces import Piece
from tabx.review.editing import areas, reshaping, stating
from tabx.review.editing.draft import Draft, seam_at
from tabx.review.editing.reshaping import EditError
from tabx.review.laid import Laid, repeated_rows
from tabx.review.questions import TAKE_IN
from tabx.review.session import Session

AXES = LINE_AXES | {"move-column-line": X, "move-row-line": Y}
JOINS = {"join-below": BELOW, "join-beside": BESIDE, "part-table": APART}
FIRST_SLOT = Span.of(0, 0)
SAME_PLACE_PT = 1


@dataclass(frozen=True, slots=True, kw_only=True)
class Edit:
    """The actions of a doubt's other reading are among its own. Places are on the page as a viewer shows it."""

    action: str
    page: int
    piece: int = 0
    """Which of the page's, in reading order."""
    box: Box = (0, 0, 0, 0)
    """An area; or, at its middle, a place for a line or a side."""
    line: int = 0
    """Counted from 0; for `set-header`, the number of rows."""
    count: int = 1
    """Of the lines to remove."""
    sides: tuple[int, ...] = ()
    """Of the piece, numbered as those of a box. With none, `set-area` takes the box as the piece's new area."""
    block: Span = FIRST_SLOT
    text: str = ""
    of: str = TABLE
    stated: dict[str, str] = field(default_factory=dict)
    """For `state`: what holds for the table, or for the block's rows or columns, as it was typed."""
    keeps_the_rest: bool = False
    """Whether what `set-area` cuts off becomes a table of its own."""


class Tables(Protocol):
    session: Session

    def laid(self, page: int) -> list[Laid]: ...

    def table_of(self, laid: Laid, *, to_its_ends: bool) -> tuple[Joined, int, Piece | None]:
        """With the piece's index in it, and the first piece of the next table."""

    @property
    def is_settled(self) -> bool: ...


class Editor:
    def __init__(self, tables: Tables, corrections: Corrections) -> None:
        self._tables, self._session = tables, tables.session
        self.draft = Draft(tables.session, corrections)
        self.remark = ""

    def make(self, edit: Edit) -> None:
        if edit.action == "draw-table":
            areas.draw(self._session, self.draft, edit.page, edit.box)
            return
        if edit.action == TAKE_IN:
            self._take_in(edit.page, edit.box)
            return
        laid = self._laid(edit)
        if edit.action in ("set-caption", "set-notes"):
            edit = replace(edit, action="state", stated={edit.action.removeprefix("set-"): edit.text})
        self._hold(laid)
        if edit.action == "state":
            stating.state(self.draft, laid if edit.of == ROW else self._whole(laid), edit.block, edit.of, edit.stated)
            return
        actions: dict[str, Callable[[Laid, Edit], None]] = {
            **dict.fromkeys(AXES, self._change_line),
            **dict.fromkeys(JOINS, self._join),
            **dict.fromkeys(("merge-cells", "part-cells"), self._change_cells),
            "set-area": self._resize,
            "delete-table": self._delete,
            "set-header": self._set_header,
            "set-text": self._set_text,
        }
        if edit.action not in actions:
            raise EditError(f"{edit.action} is no edit.")
        self.draft.change(edit.page, kept=(kept for kept in self.draft.on(edit.page).kept if kept.what != WARNING))
        actions[edit.action](laid, edit)

    def keep(self, pieces: Sequence[Laid]) -> None:
        """They are laid down as they are, or another release might read them in the other way."""
        for laid in pieces:
            if laid.stored is None:
                self._hold(laid)
                self.draft.lay(laid)

    def settle(self, doubts: Sequence[Doubt]) -> None:
        for place in map(place_of, doubts):
            self.draft.change(place.page, kept=(*self.draft.on(place.page).kept, place._replace(box=to_box(place.box))))

    def _laid(self, edit: Edit) -> Laid:
        pieces = self._tables.laid(edit.page)
        if not 0 <= edit.piece < len(pieces):
            raise EditError("There is no such table on this page.")
        (rows, columns), block = pieces[edit.piece].filled.plan.shape, edit.block
        if not (0 <= block.left < block.right <= columns and 0 <= block.top < block.bottom <= rows):
            raise EditError("The table has no such cells.")
        return pieces[edit.piece]

    def _hold(self, laid: Laid) -> None:
        """While a long document is put together again, the seams that an earlier edit has noted will do."""
        seam = self.draft.seam_of(laid.piece)
        if not (seam and seam.as_found) or self._tables.is_settled:
            joined, _, following = self._tables.table_of(laid, to_its_ends=False)
            self.draft.hold_seams(joined, following)

    def _whole(self, laid: Laid) -> Laid:
        """In its table with all of its pieces, even those on pages that nobody has looked at."""
        joined, index, following = self._tables.table_of(laid, to_its_ends=True)
        self.draft.hold_seams(joined, following)
        return Laid(joined, index, laid.lines)

    def _like_pieces(self, laid: Laid, axis: int) -> Iterator[Laid]:
        """The table's other pieces that have the same columns; or, where it also runs across pages, the same rows."""
        if axis == Y and len(set(laid.placed.columns) - {None}) == laid.joined.table.n_cols:
            return
        joined, index = (whole := self._whole(laid)).joined, whole.index
        lanes = [list(placed.rows if axis == Y else placed.columns) for placed in joined.pieces]
        if len(lanes[index]) != laid.filled.plan.shape[1 - axis]:
            raise EditError("The table has changed now that more of its pages are read. Try again.")
        for i, own in enumerate(lanes):
            if i != index and own == lanes[index] and (other := self._session.lay(joined, i)):
                yield other

    def _say_changed(self, others: int) -> None:
        self.remark = self.remark or f"Also changed in {counted(others, 'other piece')} of this table." * bool(others)

    def _change_line(self, laid: Laid, edit: Edit) -> None:
        """The same line changes in each like piece, so that all keep the table's columns."""
        axis, verb = AXES[edit.action], edit.action.partition("-")[0]
        if verb != "add" and not 0 <= edit.line <= len(laid.filled.plan.lines(axis)) - edit.count:
            raise EditError("There is no such line.")
        place = float(laid.filled.frame.from_page(middles(edit.box))[0, axis])
        lane = reshaping.lane_for_a_line(laid.filled.plan, axis, place) if verb == "add" else edit.line
        others = list(self._like_pieces(laid, axis))
        for each in (laid, *others):
            filled = each.filled
            if verb == "remove":
                plan = reshaping.remove_line(filled, axis, lane)
                for _ in range(1, edit.count):
                    plan = reshaping.remove_line(fill(filled.frame, plan), axis, lane)
            else:
                own = reshaping.snapped(filled, axis, place + _shift(laid.piece, each.piece, axis, lane))
                plan = (reshaping.add_line if verb == "add" else reshaping.move_line)(filled, axis, lane, own)
            self.draft.lay(each, plan)
        self._say_changed(len(others))

    def _resize(self, laid: Laid, edit: Edit) -> None:
        box = areas.area_after(laid, edit.box, edit.sides)
        is_moved = np.not_equal(box, laid.filled.plan.box) & [True, False, True, False]
        others = list(self._like_pieces(laid, X)) if is_moved.any() and not edit.keeps_the_rest else []
        areas.resize(self._session, self.draft, laid, box, strikes=not edit.keeps_the_rest)
        for each in others:
            shift = _shift(laid.piece, each.piece, X, 0 if is_moved[0] else -1)
            own = to_box(np.where(is_moved, np.add(box, shift), each.filled.plan.box))
            try:
                areas.resize(self._session, self.draft, each, own)
            except EditError:
                self.remark = f"The change does not fit the table's piece on page {each.page}."
        self._say_changed(len(others))

    def _change_cells(self, laid: Laid, edit: Edit) -> None:
        top, seam = laid.filled.plan.header_rows, self.draft.seam_of(laid.piece)
        if laid.is_below and edit.block.top < top:
            raise EditError(f"These cells only repeat the header. Change them on page {laid.joined.table.page}.")
        if edit.action == "part-cells" and seam and seam.is_cut and edit.block.top == top:
            self.draft.set_seam(laid.piece, seam._replace(is_cut=False))
        else:
            change = reshaping.merge if edit.action == "merge-cells" else reshaping.part
            self.draft.lay(laid, change(laid.filled, edit.block))

    def _set_text(self, laid: Laid, edit: Edit) -> None:
        """It goes into the first of the pieces' cells that make up each of the table's, and the others are emptied."""
        named = zip(laid.filled.spans, laid.cells_in_table, strict=True)
        texts = {id(cell): edit.text.strip() for span, cell in named if cell and span.meets(edit.block)}
        if not texts:
            raise EditError("That cell is left out of the table, as a repeat.")
        grid = laid.joined.table.grid()
        rows = {row for row, cells in enumerate(grid) if any(id(cell) in texts for cell in cells)}
        parts = [
            (not (cell.text or cell.bbox in placed.piece.typed), i, at, key)
            for i, placed in enumerate(laid.joined.pieces)
            if not rows.isdisjoint(placed.rows)
            for at, cell in enumerate(placed.piece.table.cells)
            if (key := id(cell_in(grid, placed, cell))) in texts
        ]
        typed: dict[int, dict[int, str]] = defaultdict(dict)
        for is_blank, i, at, key in sorted(parts):
            if (text := texts.pop(key, "")) or not is_blank:
                typed[i][at] = text
        for i, own in typed.items():
            if each := self._session.lay(laid.joined, i):
                self._type(each, own)

    def _type(self, laid: Laid, texts: dict[int, str]) -> None:
        self.draft.lay(laid)
        typed = self.draft.on(laid.page).typed
        old = {place for place, cell, _, _ in typed_in(laid.filled, typed) if cell in texts}
        new = [place for cell, text in texts.items() for place in typed_into(laid.filled, cell, text)]
        self.draft.change(laid.page, typed=[*(place for place in typed if place not in old), *new])

    def _set_header(self, laid: Laid, edit: Edit) -> None:
        """Below the table's top, it says how many rows only repeat the header."""
        count, table = min(edit.line, laid.filled.plan.shape[0]), laid.joined.table
        if laid.is_below:
            if count > max(1, table.header_rows, laid.filled.plan.header_rows):
                raise EditError(f"The header is on page {table.page}. Here, select the rows that repeat it.")
            self._leave_out(laid.piece, count)
            self.remark = f"This page's first {counted(count, 'row')}: left out, as a repeated header." * bool(count)
            return
        self.draft.lay(laid, replace(laid.filled.plan, header_rows=count))
        if count > laid.filled.plan.header_rows and (len(table.parts) > 1 or not self._tables.is_settled):
            for placed in self._whole(laid).joined.pieces[1:]:
                if repeated_rows(placed) < count and _opening(placed.piece, count) == _opening(laid.piece, count):
                    self._leave_out(placed.piece, count)

    def _leave_out(self, piece: Piece, rows: int) -> None:
        if seam := self.draft.seam_of(piece):
            self.draft.set_seam(piece, seam._replace(repeated=rows, is_cut=None))

    def _join(self, laid: Laid, edit: Edit) -> None:
        if edit.action == "part-table":
            self.draft.lay(laid)
        self.draft.set_seam(laid.piece, seam_at(laid.piece, JOINS[edit.action]))

    def _take_in(self, page: int, box: Box) -> None:
        """Below the table before them, without the header that they have where they were found as a table."""
        found = next((laid.piece for laid in self._tables.laid(page) if laid.piece.table.bbox == box), None)
        if found:
            self.draft.set_seam(found, seam_at(found, BELOW)._replace(repeated=max(1, found.table.header_rows)))
        else:
            areas.draw(self._session, self.draft, page, box)
            self.draft.change(page, joins=(*self.draft.on(page).joins, Seam(page, to_box(box), BELOW, 0)))
        self.remark = "The rows were taken in by their places. Check that each column holds what its header says."

    def _delete(self, laid: Laid, _: Edit) -> None:
        """The next piece of its table takes its place."""
        own = self.draft.seam_of(laid.piece)
        for placed in laid.joined.pieces[laid.index + 1 :][:1]:
            if laid.index == 0:
                self.draft.set_seam(placed.piece, seam_at(placed.piece, APART)._replace(as_found=True))
            elif seam := self.draft.seam_of(placed.piece):
                self.draft.set_seam(placed.piece, seam._replace(is_cut=False, as_found=bool(own and own.as_found)))
        self.draft.strike(laid)
        self.draft.set_seam(laid.piece, None)
        plans = self.draft.on(laid.page).tables
        self.draft.change(laid.page, tables=(plan for plan in plans if plan != self.draft.plan_of(laid)))


def _opening(piece: Piece, rows: int) -> list[str]:
    return [letters_of("".join(cell.text for cell in row)) for row in rows_of(piece.table, 0, rows)]


def _shift(piece: Piece, other: Piece, axis: int, lane: int) -> float:
    """How far the lane lies from there in the other piece: as most lanes do, unless its own texts say otherwise."""
    with np.errstate(invalid="ignore"):
        shifts = np.subtract(other.rows, piece.rows) if axis == Y else np.subtract(other.columns, piece.columns)
    known, own = shifts[np.isfinite(shifts)], shifts[lane][np.isfinite(shifts[lane])]
    if not len(known):
        return 0
    usual = known[(np.abs(known[:, None] - known) < SAME_PLACE_PT).sum(1).argmax()]
    agreeing = (np.abs(shifts - usual) < SAME_PLACE_PT).any(1)
    return float(usual if not len(own) or agreeing[lane] or 2 * agreeing.sum() > len(agreeing) else own.mean())
