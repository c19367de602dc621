"""What a person does on the page -> the corrections that then stand."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from tabx.conversion.corrected.filling import Filled, fill, slots_at
from tabx.conversion.corrected.frames import Frame, holds, middles, to_box
from tabx.conversion.corrected.open_doubts import LINE_AXES, block_in, line_at
from tabx.conversion.corrected.pages import read_words
from tabx.conversion.corrected.settled import WARNING, place_of
from tabx.conversion.corrected.tracing import trace
from tabx.corrections.model import APART, BELOW, BESIDE, Corrections, Place, Plan, Span
from tabx.document import Box, Doubt, Table
from tabx.export.labels import counted
from tabx.page import centres_inside
from tabx.pipeline.layout.drawn import X, Y
from tabx.pipeline.layout.text import letters_of
from tabx.review import reshaping
from tabx.review.reshaping import EditError
from tabx.review.session import Laid, Session

AXES = LINE_AXES | {"move-column-line": X, "move-row-line": Y}
JOINS = {"join-below": BELOW, "join-beside": BESIDE, "part-table": APART}
MOVED_EM = 0.4
FIRST_SLOT = Span.of(0, 0)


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
    keeps_the_rest: bool = False
    """Whether what `set-area` cuts off becomes a table of its own."""


class Editor:
    """Makes one edit. `table_of` gives the whole table that a piece is part of."""

    def __init__(self, session: Session, corrections: Corrections, table_of: Callable[[Laid], Table | None]) -> None:
        self._session, self._table_of = session, table_of
        self.corrections = corrections
        self.remark = ""

    def make(self, edit: Edit) -> None:
        if edit.action == "draw-table":
            self._draw(edit.page, edit.box)
            return
        laid = self._laid(edit)
        filled, warned = laid.filled, (edit.page, WARNING)
        self._change(kept=tuple(kept for kept in self.corrections.kept if (kept.page, kept.what) != warned))
        if edit.action in AXES:
            self._change_line(laid, edit)
        elif edit.action == "set-area":
            self._resize(laid, edit)
        elif edit.action == "delete-table":
            self._delete(laid)
        elif edit.action in JOINS:
            self.join(laid, JOINS[edit.action])
        elif edit.action == "set-header":
            self._put(laid, replace(filled.plan, header_rows=min(edit.line, filled.plan.shape[0])))
        elif edit.action == "set-caption":
            self._put(laid, replace(filled.plan, caption=edit.text.strip() or None))
        elif edit.action == "set-notes":
            self._put(laid, replace(filled.plan, notes=edit.text.strip() or None))
        elif edit.action == "set-text":
            self._put(laid, reshaping.set_text(filled, edit.block, edit.text))
        elif edit.action in ("merge-cells", "part-cells"):
            self._put(laid, (reshaping.merge if edit.action == "merge-cells" else reshaping.part)(filled, edit.block))
        else:
            raise EditError(f"{edit.action} is no edit.")

    def keep(self, doubts: Sequence[Doubt]) -> None:
        """The pieces are laid down as they are, or another release might read them in the other way."""
        pieces = {
            id(laid): laid
            for doubt in doubts
            for laid in [self._session.laid(doubt.page)[piece_of(self._session, doubt)]]
        }
        for laid in pieces.values():
            if laid.stored is None:
                self._put(laid, laid.filled.plan)
        self.settle(doubts)

    def settle(self, doubts: Sequence[Doubt]) -> None:
        places = (place._replace(box=to_box(place.box)) for place in map(place_of, doubts))
        self._change(kept=(*self.corrections.kept, *places))

    def join(self, laid: Laid, how: str) -> None:
        part = laid.piece.table.parts[0]
        if laid.stored is None:
            self._put(laid, laid.filled.plan)
        others = [
            join for join in self.corrections.joins if not (join.page == part.page and holds(part.bbox, join.box))
        ]
        self._change(joins=(*others, Place(part.page, to_box(part.bbox), how)))

    def _laid(self, edit: Edit) -> Laid:
        pieces = self._session.laid(edit.page)
        if not 0 <= edit.piece < len(pieces):
            raise EditError("There is no such table on this page.")
        (rows, columns), block = pieces[edit.piece].filled.plan.shape, edit.block
        if not (0 <= block.left < block.right <= columns and 0 <= block.top < block.bottom <= rows):
            raise EditError("The table has no such cells.")
        return pieces[edit.piece]

    def _change(self, **fields: tuple[Place, ...] | tuple[Plan, ...]) -> None:
        self.corrections = replace(self.corrections, **fields)  # type: ignore[arg-type]

    def _put(self, laid: Laid, plan: Plan, frame: Frame | None = None) -> None:
        """Last, so that it has the words of any that it has grown over; but before those that were over it."""
        new = (frame or laid.filled.frame).plan_to_page(plan)
        inner = self._session.over(laid)
        stored = [laid.stored, *(each.stored for each in inner)]
        others = (each for each in self.corrections.tables if each not in stored)
        after = (each.stored or each.filled.frame.plan_to_page(each.filled.plan) for each in inner)
        self._change(tables=tuple(sorted((*others, new, *after), key=lambda each: each.page)))

    def _strike(self, laid: Laid) -> None:
        """Whatever is found there, in this release or another, is no table."""
        plan = laid.stored or laid.filled.frame.plan_to_page(laid.filled.plan)
        if (place := Place(plan.page, plan.box)) not in self.corrections.no_tables:
            self._change(no_tables=(*self.corrections.no_tables, place))

    def _delete(self, laid: Laid) -> None:
        self._strike(laid)
        page, box = laid.piece.table.page, laid.piece.table.bbox
        self._change(
            tables=tuple(plan for plan in self.corrections.tables if plan != laid.stored),
            joins=tuple(join for join in self.corrections.joins if not (join.page == page and holds(box, join.box))),
        )

    def _change_line(self, laid: Laid, edit: Edit) -> None:
        axis, verb = AXES[edit.action], edit.action.partition("-")[0]
        if verb != "add" and not 0 <= edit.line <= len(laid.filled.plan.lines(axis)) - edit.count:
            raise EditError("There is no such line.")
        place = float(laid.filled.frame.from_page(middles(edit.box))[0, axis])

        def change(each: Laid, shift: float) -> None:
            filled = each.filled
            if verb == "remove":
                for _ in range(edit.count):
                    filled = fill(filled.frame, reshaping.remove_line(filled, axis, edit.line))
                self._put(each, filled.plan)
            elif verb == "add":
                self._put(each, reshaping.add_line(filled, axis, reshaping.snapped(filled, axis, place + shift)))
            else:
                self._put(
                    each, reshaping.move_line(filled, axis, edit.line, reshaping.snapped(filled, axis, place + shift))
                )

        change(laid, 0)
        if axis == X:
            self._on_other_pages(laid, change)

    def _on_other_pages(self, laid: Laid, change: Callable[[Laid, float], None]) -> None:
        """A table that runs over pages has its columns changed on all of them."""
        done = 0
        for other, shift in list(self._like_pieces(laid)):
            try:
                change(other, shift)
                done += 1
            except EditError:
                self.remark = f"The change does not fit the table's piece on page {other.piece.table.page}."
        self.remark = self.remark or f"Also changed in {counted(done, 'other piece')} of this table." * bool(done)

    def _like_pieces(self, laid: Laid) -> Iterator[tuple[Laid, float]]:
        table, width = self._table_of(laid), laid.piece.table.n_cols
        for part in table.parts if table and table.n_cols == width else ():
            other = self._session.laid_at(part) if part != laid.piece.table.parts[0] else None
            if other and other.piece.table.n_cols == width:
                shifts = np.subtract(other.piece.columns, laid.piece.columns).ravel()
                shifts = shifts[np.isfinite(shifts)]
                yield other, float(shifts[(np.abs(shifts[:, None] - shifts) < 1).sum(1).argmax()]) if len(shifts) else 0

    def _resize(self, laid: Laid, edit: Edit) -> None:
        frame, old = laid.filled.frame, np.array(laid.filled.plan.box)
        if edit.sides:
            box = np.where(np.isin(range(4), edit.sides), np.tile(frame.from_page(middles(edit.box))[0], 2), old)
        else:
            box = np.array(frame.box_from_page(edit.box))
            box = np.where(np.abs(box - old) > MOVED_EM * frame.em, box, old)
        self._set_box(laid, to_box(box), strikes=not edit.keeps_the_rest)
        if (is_moved := (box != old) & [True, False, True, False]).any() and not edit.keeps_the_rest:
            self._on_other_pages(
                laid,
                lambda each, shift: self._set_box(each, to_box(np.where(is_moved, box + shift, each.filled.plan.box))),
            )

    def _set_box(self, laid: Laid, box: Box, *, strikes: bool = True) -> None:
        filled, page = laid.filled, laid.piece.table.page
        if box[0] >= box[2] or box[1] >= box[3]:
            raise EditError("A side cannot pass the one across from it.")
        shown = filled.frame.plan_to_page(Plan(page=page, box=box))
        frame = self._session.frames(page).at(shown.box, shown.turn) or filled.frame
        if frame is not filled.frame:
            box = frame.plan_from_page(shown).box
            filled = fill(frame, frame.plan_from_page(filled.frame.plan_to_page(filled.plan)))
        fresh = self._fresh(frame, box)
        fresh.plan = _with_legends(fresh, filled)
        if strikes and len(np.setdiff1d(filled.all_words(), fresh.all_words())):
            self._strike(laid)
        self._drop_plans_in(page, shown.box, but=laid.stored)
        self._put(laid, reshaping.resize(filled, box, fresh), frame)

    def _draw(self, page: int, box: Box) -> None:
        if (frame := self._session.frames(page).at(box)) is None:
            raise EditError("There is no text in that box.")
        fresh = self._fresh(frame, frame.box_from_page(box))
        for laid in self._session.laid(page):
            if laid.filled.frame is frame and holds(box, laid.piece.table.bbox) and not fresh.plan.caption:
                fresh.plan = _with_legends(fresh, laid.filled)
        self._drop_plans_in(page, box)
        self._change(tables=(*self.corrections.tables, frame.plan_to_page(fresh.plan)))

    def _fresh(self, frame: Frame, box: Box) -> Filled:
        if not len(words := np.flatnonzero(centres_inside(frame.boxes, box))):
            raise EditError("There is no text in that box.")
        return trace(frame, read_words(frame, words, self._session.options).table)

    def _drop_plans_in(self, page: int, box: Box, but: Plan | None = None) -> None:
        plans = self.corrections.tables
        self._change(tables=tuple(p for p in plans if p == but or p.page != page or not holds(box, p.box)))


def _with_legends(fresh: Filled, old: Filled) -> Plan:
    """The old caption and notes, unless they are cells now. Rows of one text that were cut off join them."""
    said, was_said = (letters_of("".join(map(each.text, range(len(each.spans))))) for each in (fresh, old))
    stays, heights = set(fresh.all_words().tolist()), old.frame.centres[:, Y]
    top, bottom = heights[list(stays)].min(), heights[list(stays)].max()
    rows: dict[int, list[int]] = {}
    for cell, words in enumerate(old.words):
        if words and stays.isdisjoint(words):
            rows.setdefault(old.spans[cell].top, []).append(cell)
    lone = [cell for cell, *others in rows.values() if not others]
    above = [old.text(cell) for cell in lone if heights[old.words[cell]].max() < top - old.frame.em / 2]
    below = [old.text(cell) for cell in lone if heights[old.words[cell]].min() > bottom + old.frame.em / 2]
    caption, notes = (
        text if text and said.count(letters_of(text)) <= was_said.count(letters_of(text)) else None
        for text in (old.plan.caption, old.plan.notes)
    )
    caption, notes = (" ".join(filter(None, texts)) or None for texts in ([caption, *above], [*below, notes]))
    return replace(fresh.plan, caption=caption, notes=notes)


def piece_of(session: Session, doubt: Doubt) -> int:
    """The piece that a doubt lies in; for what was left out, the one that its other reading takes in too."""
    boxes = np.array([laid.piece.table.bbox for laid in session.laid(doubt.page)]).reshape(-1, 4)
    if not len(boxes):
        raise EditError("There is no table on that page.")
    place = np.array(doubt.box)
    gaps = np.maximum(np.maximum(boxes[:, :2] - middles(place), middles(place) - boxes[:, 2:]), 0).sum(1)
    if doubt.other and doubt.other.action == "set-area" and doubt.message and doubt.kind != "edge":
        area = doubt.other.box
        is_grown = [holds(area, tuple(box)) and not holds(doubt.box, tuple(box)) for box in boxes]
        gaps = np.where(is_grown, gaps, gaps + np.ptp(boxes) + 1)
    return int(gaps.argmin())


def other_reading(session: Session, doubt: Doubt) -> Edit:
    if (other := doubt.other) is None:
        raise EditError("This doubt has no other reading to take. Correct the cell, or keep it as it is.")
    piece = piece_of(session, doubt)
    laid = session.laid(doubt.page)[piece]
    filled, edit = laid.filled, Edit(action=other.action, page=doubt.page, piece=piece, box=other.box)
    box = filled.frame.box_from_page(other.box)
    if other.action in ("remove-row-line", "remove-column-line"):
        axis = AXES[other.action]
        line, lines = line_at(filled, axis, place := middles(box)[0, axis]), np.array(filled.plan.lines(axis))
        return replace(edit, line=int(np.abs(lines - place).argmin()) if line is None and len(lines) else line or 0)
    if other.action in ("merge-cells", "part-cells"):
        return replace(edit, block=block_in(filled, box))
    if other.action == "set-text":
        exact = [(cell.row, cell.col) for cell in laid.piece.table.cells if cell.bbox == other.box]
        slot = (exact or slots_at(filled.plan, middles(box)))[0]
        return replace(edit, block=Span.of(*slot), text=other.texts[0][0] if other.texts else "")
    for i, each in enumerate(session.laid(doubt.page)):
        if doubt.kind == "seam" and i == piece + 1 and holds(doubt.box, each.piece.table.bbox):
            return replace(edit, action="join-below", piece=i)
    return replace(edit, keeps_the_rest=doubt.kind == "seam")
