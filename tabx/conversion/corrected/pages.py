"""One page's pieces and its corrections -> the pieces that stand."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from tabx.conversion.corrected.filling import Filled, Mask, fill, phrases_of, placed, to_piece, to_table
from tabx.conversion.corrected.frames import Frame, Frames, frames_of, holds, meet
from tabx.conversion.corrected.open_doubts import with_open_doubts
from tabx.conversion.corrected.report import no_effect
from tabx.conversion.corrected.tracing import trace
from tabx.conversion.corrected.typed import typed_by_place, typed_texts
from tabx.corrections.model import Corrections, Place, Plan, Slot
from tabx.document import Box, Doubt, Table
from tabx.options import Area, Options, PageRanges
from tabx.page import Indices, Page, as_boxes, centres_inside
from tabx.pipeline.detect.tables import Region
from tabx.pipeline.pages import InputFile, read_pages
from tabx.pipeline.structure.table import read_table
from tabx.pipeline.tables.pieces import Piece, is_table, reading_order
from tabx.pipeline.tables.reading import PageResult


def frames_on(file: InputFile, number: int, parts: Sequence[Page], options: Options) -> Frames:
    return Frames(frames_of(parts), partial(_parts_in, file, number, options))


def _parts_in(file: InputFile, number: int, options: Options, box: Box) -> list[Page]:
    page = PageRanges.of([number])
    only = replace(options, pages=page, areas=(Area(page, box),))
    return [part for _, parts in read_pages(file, only, [], None) for part in parts]


def correct_page(found: PageResult, frames: Frames, own: Corrections, options: Options) -> PageResult:
    """What a correction covers of a piece that was found is taken from it. The rest of it stays a table.

    The notices are about tables that may have been missed, and a person who has laid out the page has seen them.
    """
    filled = [each for _, each in filled_plans(own.tables, frames)]
    struck, pieces = [place.box for place in own.no_tables], []
    for each in filled:
        box = each.frame.box_to_page(each.plan.box)
        pieces.append(
            _laid_out(each, own.typed, [piece.table for piece in found.pieces if meet(piece.table.bbox, box)])
        )
    covered = [*struck, *(plan.box for plan in own.tables)]
    for piece in found.pieces:
        is_touched = any(meet(piece.table.bbox, box) for box in covered)
        if rest := _rest(piece, frames, filled, struck, options) if is_touched else piece:
            pieces.append(_with_typed(rest, frames, own.typed, [plan.box for plan in own.tables]))
    idle = ["a table"] * (len(own.tables) - len(filled))
    if frames.all and all(frame.window is None for frame in frames.all):  # OCR reads only where tables are
        idle += ["the deletion" for box in struck if frames.at(box) is None]
    name = options.found_corrections.name if options.found_corrections else ""
    notices = [no_effect(name, what, found.number, "its box holds no words of its own") for what in idle]
    notices += [] if filled else found.notices
    return replace(found, pieces=reading_order(pieces), notices=notices, cleared=struck)


def _laid_out(filled: Filled, typed: Sequence[Place], replaced: Sequence[Table]) -> Piece:
    """Its cells hold what is printed, by which it is joined to others. What a person has typed is not in doubt."""
    texts = typed_texts(filled, [*typed_by_place(filled), *typed])
    if filled.frame.window is None:  # else they are likely to say what is printed, and OCR has misread
        filled = replace(filled, plan=replace(filled.plan, texts={}))
    table = with_open_doubts(to_table(filled), filled, replaced)
    slots = {(filled.spans[cell].top, filled.spans[cell].left) for cell in texts}
    table.doubts = [doubt for doubt in table.doubts if not _is_about_a_text(doubt, slots)]
    for cell in texts:
        table.cells[cell].confidence = 1.0
    piece = to_piece(filled, table)
    return replace(piece, typed={piece.table.cells[cell].bbox: text for cell, text in texts.items()})


def _is_about_a_text(doubt: Doubt, slots: set[Slot]) -> bool:
    return (doubt.rows[0], doubt.columns[0]) in slots and (doubt.other is None or doubt.other.action == "set-text")


def _with_typed(piece: Piece, frames: Frames, typed: Sequence[Place], planned: Sequence[Box]) -> Piece:
    """A piece that nobody has laid out may hold a typed text, as when it was cut off from one that somebody had."""
    own = [place for place in typed if not any(holds(box, place.box) for box in planned)]
    if any(holds(piece.table.bbox, place.box) for place in own) and (frame := frames.at(piece.table.bbox)):
        return _laid_out(trace(frame, piece.table, planned), own, [piece.table])
    return piece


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
