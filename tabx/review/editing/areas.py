"""Drawing a table, and moving its sides. The networks read what is new."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from tabx.conversion.corrected.filling import Filled, fill
from tabx.conversion.corrected.frames import Frame, holds, middles, to_box
from tabx.conversion.corrected.pages import read_words
from tabx.conversion.corrected.tracing import trace
from tabx.conversion.corrected.typed import typed_texts
from tabx.corrections.model import APART, Place, Plan
from tabx.document import Box
from tabx.page import centres_inside
from tabx.pipeline.layout.drawn import Y
from tabx.pipeline.layout.text import letters_of
from tabx.review.editing import reshaping
from tabx.review.editing.draft import Draft
from tabx.review.editing.reshaping import SNAP_EM, EditError
from tabx.review.laid import Laid
from tabx.review.session import Session


def area_after(laid: Laid, box: Box, sides: Sequence[int]) -> Box:
    """In the piece's frame: with these sides at the box's middle, or else with the box's own."""
    frame, old = laid.filled.frame, np.array(laid.filled.plan.box)
    if sides:
        return to_box(np.where(np.isin(range(4), sides), np.tile(frame.from_page(middles(box))[0], 2), old))
    own = np.array(frame.box_from_page(box))
    return to_box(np.where(np.abs(own - old) > SNAP_EM * frame.em, own, old))


def resize(session: Session, draft: Draft, laid: Laid, box: Box, *, strikes: bool = True) -> None:
    filled = laid.filled
    if box[0] >= box[2] or box[1] >= box[3]:
        raise EditError("A side cannot pass the one across from it.")
    shown = filled.frame.plan_to_page(Plan(page=laid.page, box=box))
    frame = session.frames(laid.page).at(shown.box, shown.turn) or filled.frame
    if frame is not filled.frame:
        box = frame.plan_from_page(shown).box
        filled = fill(frame, frame.plan_from_page(filled.frame.plan_to_page(filled.plan)))
    fresh = _read(session, frame, box)
    fresh.plan = _with_legends(fresh, filled, draft.on(laid.page).typed)
    if strikes and len(np.setdiff1d(filled.all_words(), fresh.all_words())):
        draft.strike(laid)
    draft.drop_plans_in(shown, but=draft.plan_of(laid))
    draft.lay(laid, reshaping.resize(filled, box, fresh), frame)


def draw(session: Session, draft: Draft, page: int, box: Box) -> None:
    """Whether it goes on with the tables around it is read from the pages, as for one that was found."""
    if (frame := session.frames(page).at(box)) is None:
        raise EditError("There is no text in that box.")
    fresh, typed = _read(session, frame, frame.box_from_page(box)), list(draft.on(page).typed)
    for piece in (piece for piece in session.pieces(page) if holds(box, piece.table.bbox)):
        if (lines := session.lines(piece)) and lines.filled.frame is frame:
            typed[:0] = lines.typed
            fresh.plan = fresh.plan if fresh.plan.caption else _with_legends(fresh, lines.filled, typed)
    draft.drop_plans_in(Plan(page=page, box=box))
    seams = (s._replace(repeated=None, is_cut=None) if holds(box, s.box) else s for s in draft.on(page).joins)
    draft.change(page, tables=(*draft.on(page).tables, frame.plan_to_page(fresh.plan)), typed=typed, joins=seams)
    draft.change(page + 1, joins=(s for s in draft.on(page + 1).joins if not (s.as_found and s.how == APART)))


def _read(session: Session, frame: Frame, box: Box) -> Filled:
    if not len(words := np.flatnonzero(centres_inside(frame.boxes, box))):
        raise EditError("There is no text in that box.")
    return trace(frame, read_words(frame, words, session.options).table)


def _with_legends(fresh: Filled, old: Filled, typed: Sequence[Place]) -> Plan:
    """The old caption and notes, unless they are cells now. Rows of one text that were cut off join them."""
    said, was_said = (letters_of("".join(map(each.text, range(len(each.spans))))) for each in (fresh, old))
    stays, heights = set(fresh.all_words().tolist()), old.frame.centres[:, Y]
    top, bottom = heights[list(stays)].min(), heights[list(stays)].max()
    rows: dict[int, list[int]] = {}
    for cell, words in enumerate(old.words):
        if words and stays.isdisjoint(words):
            rows.setdefault(old.spans[cell].top, []).append(cell)
    texts = typed_texts(old, typed)
    lone = {cell: texts.get(cell, old.text(cell)) for cell, *others in rows.values() if not others}
    above = [text for cell, text in lone.items() if heights[old.words[cell]].max() < top - old.frame.em / 2]
    below = [text for cell, text in lone.items() if heights[old.words[cell]].min() > bottom + old.frame.em / 2]
    caption, notes = (
        text if text and said.count(letters_of(text)) <= was_said.count(letters_of(text)) else None
        for text in (old.plan.caption, old.plan.notes)
    )
    caption, notes = (" ".join(filter(None, own)) or None for own in ([caption, *above], [*below, notes]))
    return replace(fresh.plan, caption=caption, notes=notes)
