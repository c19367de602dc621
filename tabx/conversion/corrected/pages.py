"""One page's pieces and its corrections -> the pieces that stand."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from tabx.conversion.corrected.filling import Filled, Mask, fill, phrases_of, placed, to_piece, to_table
from tabx.conversion.corrected.frames import Frame, Frames, frames_of, holds
from tabx.conversion.corrected.open_doubts import with_open_doubts
from tabx.corrections.model import Plan
from tabx.document import Box
from tabx.options import Area, Options, PageRanges
from tabx.page import Indices, Page, as_boxes, centres_inside
from tabx.pipeline.detect.tables import Region
from tabx.pipeline.pages import InputFile, read_pages
from tabx.pipeline.structure.table import read_table
from tabx.pipeline.tables.pieces import Join, Piece, is_table, reading_order


def frames_on(file: InputFile, number: int, parts: Sequence[Page], options: Options) -> Frames:
    return Frames(frames_of(parts), partial(_parts_in, file, number, options))


def _parts_in(file: InputFile, number: int, options: Options, box: Box) -> list[Page]:
    page = PageRanges.of([number])
    only = replace(options, pages=page, areas=(Area(page, box),))
    return [part for _, parts in read_pages(file, only, [], None) for part in parts]


def correct_page(
    found: list[Piece], notices: list[str], frames: Frames, number: int, options: Options
) -> tuple[list[Piece], list[str]]:
    """What a correction covers of a piece that was found is taken from it. The rest of it stays a table.

    The notices are about tables that may have been missed, and a person who has laid out the page has seen them.
    """
    corrections = options.corrections
    plans, struck = (corrections.plans_on(number), corrections.no_tables_on(number)) if corrections else ([], [])
    if not (plans or struck):
        return _as_told(found, options), notices
    filled, pieces = dict(filled_plans(plans, frames)), []
    for i, own in filled.items():
        replaced = [piece.table for piece in found if meet(piece.table.bbox, plans[i].box)]
        pieces.append(to_piece(own, with_open_doubts(to_table(own), own, replaced)))
    for piece in found:
        is_touched = any(meet(piece.table.bbox, box) for box in [*struck, *(plan.box for plan in plans)])
        rest = _rest(piece, frames, list(filled.values()), struck, options) if is_touched else piece
        pieces += [rest] if rest else []
    lost = [f"A corrected table on page {number} holds no words of its own, and is left out."]
    return _as_told(reading_order(pieces), options), lost if len(filled) < len(plans) else [] if plans else notices


def _as_told(pieces: list[Piece], options: Options) -> list[Piece]:
    joins = options.corrections.joins if options.corrections else ()
    told = [[j.what for j in joins if j.page == p.table.page and holds(p.table.bbox, j.box)] for p in pieces]
    return [replace(piece, join=Join(own[-1])) if own else piece for piece, own in zip(pieces, told, strict=True)]


def filled_plans(plans: Sequence[Plan], frames: Frames) -> Iterator[tuple[int, Filled]]:
    done: list[Filled] = []
    for i, plan in reversed(list(enumerate(plans))):
        if frame := frames.at(plan.box, plan.turn):
            own = fill(frame, frame.plan_from_page(plan), _covered(frame, done))
            if any(own.words):
                done.append(own)
                yield i, own


def _covered(frame: Frame, filled: Sequence[Filled]) -> Mask:
    covered = np.zeros(len(frame.boxes), bool)
    for each in filled:
        points = frame.centres if each.frame is frame else each.frame.from_page(frame.to_page(frame.centres))
        covered |= centres_inside(np.tile(points, 2), each.plan.box)
    return covered


def _rest(
    piece: Piece, frames: Frames, filled: Sequence[Filled], struck: Sequence[Box], options: Options
) -> Piece | None:
    if (frame := frames.at(piece.table.bbox)) is None:
        return piece
    own = centres_inside(frame.boxes, frame.box_from_page(piece.table.bbox))
    shown = as_boxes(np.tile(frame.to_page(frame.centres), 2))
    own &= np.any([centres_inside(shown, cell.bbox) for cell in piece.table.cells if cell.text], 0)
    gone = np.any([_covered(frame, filled), *(centres_inside(shown, box) for box in struck)], 0)
    if not (own & gone).any():
        return piece
    rest = read_words(frame, np.flatnonzero(own & ~gone), options) if (own & ~gone).any() else None
    return rest if rest and is_table(rest.table) else None


def read_words(frame: Frame, words: Indices, options: Options) -> Piece:
    """The networks' reading of just these words as one table."""
    part = replace(frame, page=replace(frame.page, words=[frame.page.words[i] for i in words.tolist()]))
    is_whole = sum(len(frame.layout.phrases[i]) for i in phrases_of(frame, words)) == len(words)
    frame, words = (frame, words) if is_whole else (part, np.arange(len(words)))
    region = Region(cells := phrases_of(frame, words), cells[:0], cells[:0])
    return placed(frame, read_table(frame.page, frame.layout, region, options), region)


def meet(a: Box, b: Box) -> bool:
    return a[0] < b[2] and b[0] < a[2] and a[1] < b[3] and b[1] < a[3]
