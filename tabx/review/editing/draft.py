"""Corrections while an edit changes them."""

from dataclasses import replace
from typing import Any

from tabx.conversion.corrected.frames import Frame, holds, likest, to_box
from tabx.corrections.model import APART, BELOW, Corrections, Place, Plan, Seam, Statement
from tabx.document import Box, Cell
from tabx.pipeline.layout.drawn import Y
from tabx.pipeline.tables.joining import Joined
from tabx.pipeline.tables.pieces import Piece
from tabx.review.laid import Laid, repeated_rows
from tabx.review.session import Session


class Draft:
    """The session's pieces stay those of before the edit."""

    def __init__(self, session: Session, corrections: Corrections) -> None:
        self._session, self._before = session, corrections
        self._changed: dict[int, Corrections] = {}
        self._held: list[Joined] = []
        self._plans: dict[tuple[int, Box], Plan] = {}

    @property
    def corrections(self) -> Corrections:
        return self._before.with_pages(self._changed)

    def on(self, page: int) -> Corrections:
        return self._changed.get(page) or self._before.on(page)

    def change(self, page: int, **lists: Any) -> None:
        lists = {name: tuple(own) for name, own in lists.items()}
        self._changed[page] = replace(self.on(page), **lists)

    def plan_of(self, laid: Laid) -> Plan | None:
        return self._plans.get((laid.page, laid.piece.table.bbox), laid.stored)

    def lay(self, laid: Laid, plan: Plan | None = None, frame: Frame | None = None) -> None:
        """As it is, without a plan. It has the words of any that it has grown over, but not of those within it."""
        plan, own = plan or laid.filled.plan, self.on(laid.page)
        new, inner = (frame or laid.filled.frame).plan_to_page(plan), self._session.within(laid)
        replaced = [self.plan_of(laid), *(each.stored for each in inner)]
        after = [each.filled.frame.plan_to_page(each.filled.plan) for each in inner]
        typed = [place for each in (laid.lines, *inner) for place in each.typed if place not in own.typed]
        others = (each for each in own.tables if each not in replaced)
        self.change(laid.page, tables=(*others, new, *after), typed=(*typed, *own.typed))
        self._plans[laid.page, laid.piece.table.bbox] = new
        if seam := self.seam_of(laid.piece):
            self.set_seam(laid.piece, _after_an_edit(seam, laid.filled.plan, plan)._replace(box=new.box))

    def strike(self, laid: Laid) -> None:
        """Whatever is found there, in this release or another, is no table."""
        plan, own = laid.stored or laid.filled.frame.plan_to_page(laid.filled.plan), self.on(laid.page)
        self.change(laid.page, no_tables=dict.fromkeys([*own.no_tables, Place(plan.page, plan.box)]))

    def seam_of(self, piece: Piece) -> Seam | None:
        return next((seam for seam in reversed(self.on(piece.table.page).joins) if self.is_at(piece, seam)), None)

    def set_seam(self, piece: Piece, seam: Seam | None) -> None:
        others = [each for each in self.on(piece.table.page).joins if not self.is_at(piece, each)]
        self.change(piece.table.page, joins=[*others, *filter(None, [seam])])

    def is_at(self, piece: Piece, entry: Seam | Statement) -> bool:
        """Whether a seam or a statement of the piece's page is about it."""
        own, pieces = piece.table, self._session.pieces(piece.table.page)
        others = (each.table.bbox for each in pieces if each.table.parts != own.parts and not each.is_stray)
        return likest([own.bbox, *others], entry.box) == 0

    def hold_seams(self, joined: Joined, following: Piece | None) -> None:
        """Notes how the table was put together, so that no edit can part it, or join it to its neighbours."""
        if not self._session.options.stitch or any(joined is held for held in self._held):
            return
        self._held.append(joined)
        for piece in filter(None, [joined.pieces[0].piece, following]):
            is_known = piece.table.page == 1 or self._session.has_read(piece.table.page - 1)
            if is_known and not self.seam_of(piece):
                self.set_seam(piece, seam_at(piece, APART)._replace(as_found=True))
        if all(list(placed.columns) == list(joined.pieces[0].columns) for placed in joined.pieces):
            spanned = {row for cell in joined.table.cells if cell.rowspan > 1 for row in _rows_after_its_first(cell)}
            for index in range(1, len(joined.pieces)):
                self._hold_below(joined, index, spanned)

    def _hold_below(self, joined: Joined, index: int, spanned: set[int]) -> None:
        """Rows that no table was found in, and that this one has taken in at a break, are laid down."""
        before, placed = joined.pieces[index - 1 : index + 1]
        seam = self.seam_of(placed.piece) or seam_at(placed.piece, BELOW)._replace(as_found=True)
        if None in (seam.repeated, seam.is_cut, seam.is_spanned):
            own = list(placed.rows[(repeated := repeated_rows(placed)) :])
            is_cut = bool(own) and own[0] in before.rows
            seam = seam._replace(
                repeated=repeated,
                is_cut=is_cut,
                is_spanned=not spanned.isdisjoint(own[is_cut : is_cut + 1]),
                is_doubted=any(doubt.kind == "break" for doubt in placed.piece.table.doubts),
            )
            self.set_seam(placed.piece, seam)
        if placed.piece.is_stray and (laid := self._session.lay(joined, index)) and not self.plan_of(laid):
            self.lay(laid)

    def drop_plans_in(self, area: Plan, but: Plan | None = None) -> None:
        plans = self.on(area.page).tables
        self.change(area.page, tables=(plan for plan in plans if plan == but or not holds(area.box, plan.box)))


def _rows_after_its_first(cell: Cell) -> range:
    return range(cell.row + 1, cell.row + cell.rowspan)


def seam_at(piece: Piece, how: str) -> Seam:
    return Seam(piece.table.page, to_box(piece.table.bbox), how)


def _after_an_edit(seam: Seam, old: Plan, new: Plan) -> Seam:
    """Where the rows at the seam are no longer the same, it is read anew, so that no other text is left out."""
    if seam.repeated is None:
        return seam
    tops = [plan.edges(Y)[: seam.repeated + 2] for plan in (old, new)]
    if seam.repeated and tops[0][:-1] != tops[1][: seam.repeated + 1]:
        return seam._replace(repeated=None, is_cut=None)
    return seam._replace(is_cut=None) if seam.is_cut and tops[0] != tops[1] else seam
