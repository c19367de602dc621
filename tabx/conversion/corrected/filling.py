"""A plan and the page's words -> a piece. No network has a say. Plans here are in their frame's coordinates."""

from dataclasses import dataclass, replace
from itertools import product

import numpy as np
from numpy.typing import NDArray

from tabx.conversion.corrected.frames import Frame
from tabx.corrections.model import Plan, Slot, Span, united
from tabx.document import Box, Cell, Table
from tabx.page import Indices, Mask, Word, centres_inside
from tabx.pipeline.detect.tables import Region
from tabx.pipeline.layout.style import styled
from tabx.pipeline.layout.text import join_words, letters_of
from tabx.pipeline.structure.close_calls import SURELY_READ, misread
from tabx.pipeline.structure.match import certainty
from tabx.pipeline.tables.page_text import PageText, around
from tabx.pipeline.tables.pieces import Piece, place


@dataclass(slots=True)
class Filled:
    frame: Frame
    plan: Plan
    spans: list[Span]
    """Every cell's, in reading order."""
    owner: Indices
    """(rows, cols): each slot's cell."""
    words: list[list[int]]
    """Each cell's, as indices of the frame's."""

    def words_of(self, cell: int) -> list[Word]:
        return [self.frame.page.words[i] for i in self.words[cell]]

    def text(self, cell: int) -> str:
        span = self.spans[cell]
        typed = self.plan.texts.get((span.top, span.left))
        return join_words(self.words_of(cell)) if typed is None else typed

    def all_words(self) -> Indices:
        return np.array([i for own in self.words for i in own], np.intp)


def slots_at(plan: Plan, points: NDArray) -> list[Slot]:
    rows, cols = np.searchsorted(plan.rows, points[:, 1]), np.searchsorted(plan.columns, points[:, 0])
    return list(zip(rows.tolist(), cols.tolist(), strict=True))


def outline(plan: Plan, span: Span) -> Box:
    xs, ys = plan.edges(0), plan.edges(1)
    return xs[span.left], ys[span.top], xs[span.right], ys[span.bottom]


def tiling(plan: Plan) -> tuple[list[Span], Indices]:
    merged = plan.merged
    if plan.unbroken:
        corners = slots_at(plan, np.reshape(plan.unbroken, (-1, 2)))
        pairs = zip(corners[::2], corners[1::2], strict=True)
        merged = united([*merged, *(Span(left, top, right + 1, bottom + 1) for (top, left), (bottom, right) in pairs)])
    starts = {(span.top, span.left): span for span in merged}
    owner, spans = [[-1] * plan.shape[1] for _ in range(plan.shape[0])], list[Span]()
    for row, col in product(*map(range, plan.shape)):
        if owner[row][col] < 0:
            span = starts.get((row, col)) or Span.of(row, col)
            for slots in owner[span.top : span.bottom]:
                slots[span.left : span.right] = [len(spans)] * (span.right - span.left)
            spans.append(span)
    return spans, np.array(owner)


def fill(frame: Frame, plan: Plan, taken: Mask | None = None) -> Filled:
    """Each word goes where its middle lies, unless another table has taken it."""
    inside = centres_inside(frame.boxes, plan.box)
    chosen = np.flatnonzero(inside if taken is None else inside & ~taken)
    spans, owner = tiling(plan)
    x, y = frame.centres[chosen].T
    homes = owner[np.searchsorted(plan.rows, y), np.searchsorted(plan.columns, x)]
    for box, slot in plan.overflows:
        homes[centres_inside(frame.boxes[chosen], box)] = owner[slot]
    words: list[list[int]] = [[] for _ in spans]
    for word, home in zip(chosen.tolist(), homes.tolist(), strict=True):
        words[home].append(word)
    return Filled(frame, plan, spans, owner, words)


def to_table(filled: Filled) -> Table:
    plan, cells = filled.plan, []
    xs, ys = plan.edges(0), plan.edges(1)
    for i, (left, top, right, bottom) in enumerate(filled.spans):
        words = filled.words_of(i)
        cells.append(
            Cell(
                row=top,
                col=left,
                rowspan=bottom - top,
                colspan=right - left,
                text=filled.text(i),
                bbox=around(words) if words else (xs[left], ys[top], xs[right], ys[bottom]),
                page=plan.page,
                confidence=round(certainty(words), 3),
            )
        )
    cells = [styled(cell, filled.words_of(i)) for i, cell in enumerate(cells)]
    doubts = [misread(cell, filled.words_of(i)) for i, cell in enumerate(cells) if cell.confidence < SURELY_READ]
    return Table(cells=cells, parts=[], header_rows=plan.header_rows, doubts=doubts)


def to_piece(filled: Filled, table: Table) -> Piece:
    """The plan must hold words. Its empty rows and columns keep their room, so that the next page's can line up."""
    frame, plan = filled.frame, filled.plan
    cells = phrases_of(frame, filled.all_words())
    caption, notes = (_phrases_saying(frame, text, cells) for text in (plan.caption, plan.notes))
    piece = placed(frame, table, Region(cells, caption, notes))
    piece.table.caption, piece.table.notes = plan.caption, plan.notes
    columns, rows = (
        [own if own[0] <= own[1] else plan.edges(axis)[i : i + 2] for i, own in enumerate(reaches)]
        for axis, reaches in enumerate((piece.columns, piece.rows))
    )
    return replace(
        piece, is_fixed=True, columns=[(low, high) for low, high in columns], rows=[(low, high) for low, high in rows]
    )


def placed(frame: Frame, table: Table, region: Region) -> Piece:
    to_shown = None if frame.terms is None else frame.boxes_to_page
    return place(table, region, frame.layout, PageText.of(frame.page, to_shown), to_shown)


def phrases_of(frame: Frame, words: Indices) -> Indices:
    own = {id(frame.page.words[i]) for i in words.tolist()}
    return np.flatnonzero([any(id(word) in own for word in phrase) for phrase in frame.layout.phrases])


def _phrases_saying(frame: Frame, text: str | None, cells: Indices) -> Indices:
    """So that a caption or a note does not count as text that stands between two pieces."""
    if not (letters := letters_of(text or "")):
        return cells[:0]
    says = [letters_of("".join(word.text for word in phrase)) in letters for phrase in frame.layout.phrases]
    return np.setdiff1d(np.flatnonzero(says), cells)
