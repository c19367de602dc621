"""The stages, in order: read, detect, split, decode, recheck, match, stitch, and then the values and totals.

A template takes the place of the networks and of stitching, and corrections that of some pieces. What they need is
imported only where there are any.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from tabx.document import Document, Table, TextLine
from tabx.options import OnPage, Options, Source
from tabx.page import Page
from tabx.pipeline.detect.overlooked import passed_over
from tabx.pipeline.detect.regions import find_regions
from tabx.pipeline.detect.sheets import is_plain_sheet, stray_region
from tabx.pipeline.doubts import judge
from tabx.pipeline.doubts.extent import with_outline_doubts
from tabx.pipeline.doubts.missed import missed_tables, passed_blocks
from tabx.pipeline.layout.orient import text_turns, turn_upright
from tabx.pipeline.layout.phrases import page_to_layout
from tabx.pipeline.layout.style import prominent_lines
from tabx.pipeline.meaning.describe import describe
from tabx.pipeline.meaning.headers import complete_header
from tabx.pipeline.meaning.totals.check import check_totals
from tabx.pipeline.meaning.values.assign import assign_values
from tabx.pipeline.pages import areas_on, message_of, open_input, read_pages
from tabx.pipeline.structure.table import read_table
from tabx.pipeline.tables.pieces import Piece, Reading, is_table, place, reading_order, to_input, unclaimed
from tabx.pipeline.tables.stitch import stitch

if TYPE_CHECKING:
    from tabx.conversion.corrected.settled import Settled
    from tabx.conversion.templated.fitting import Fit


def run(source: Source, name: str, options: Options, on_page: OnPage | None = None) -> Document:
    return to_document([read_pieces(source, name, options, on_page)], options)


def read_pieces(source: Source, name: str, options: Options, on_page: OnPage | None = None) -> Reading:
    """All that can be done page by page; runs of pages may be read apart and assembled afterwards."""
    with open_input(source, name, options) as file:
        reading = Reading(name, file.page_count, damage=message_of(file.damage) if file.damage else None)
        if options.templates:
            from tabx.conversion.templated.reading import read_frames

            return read_frames(file, reading, options, on_page)
        for number, parts in read_pages(file, options, reading.skipped, on_page):
            pieces, notices = find_pieces(number, parts, options, reading.headings)
            if options.corrections and number in options.corrections.pages:
                from tabx.conversion.corrected.pages import correct_page, frames_on

                frames = frames_on(file, number, parts, options)
                pieces, notices = correct_page(pieces, notices, frames, number, options)
            reading.pieces += pieces
            reading.notices += notices
    return reading


def find_pieces(
    number: int, parts: Sequence[Page], options: Options, headings: list[TextLine] | None = None
) -> tuple[list[Piece], list[str]]:
    """With the notices about tables that may have been missed."""
    notices: list[str] = []
    found = [piece for part in parts for piece in page_to_pieces(part, options, notices, headings)]
    notices += missed_tables(parts, areas_on(number, options), [p for p in found if not p.is_stray])
    return reading_order(found) if len(parts) > 1 else found, notices


def page_to_pieces(
    page: Page, options: Options, notices: list[str] | None = None, headings: list[TextLine] | None = None
) -> list[Piece]:
    """`notices` gets one for each block that looks like a table and is passed over."""
    areas = areas_on(page.number, options)
    pieces: list[Piece] = []
    for turn in [0] if page.scan else text_turns(page):
        upright = turn_upright(unclaimed(page, pieces), turn)
        if not upright.words:
            break
        layout = page_to_layout(upright)
        regions = find_regions(upright, layout, areas, turn)
        tables = (with_outline_doubts(read_table(upright, layout, r, options), r, regions, layout) for r in regions)
        found = [place(table, r, layout, upright, turn) for table, r in zip(tables, regions, strict=True)]
        pieces += reading_order([piece for piece in found if areas or is_table(piece.table)])
        if headings is not None:
            headings += prominent_lines(layout, [r.cells for r in regions], page.number)
        if notices is not None and not areas:
            notices += passed_blocks(upright, passed_over(layout, regions), turn)
        if not pieces and not turn and options.stitch and not (areas or page.scan) and (stray := stray_region(layout)):
            piece = place(read_table(upright, layout, stray, options), stray, layout, upright, turn)
            return [replace(piece, is_stray=not is_plain_sheet(piece.table))]
    return [to_input(piece, page.scan) for piece in pieces] if page.scan else pieces


def to_document(readings: Sequence[Reading], options: Options) -> Document:
    """The readings are of one document, in page order. It keeps no folder in its name, so neither do its outputs."""
    whole = Reading(readings[0].name, readings[0].page_count, damage=readings[0].damage)
    for reading in readings:
        whole.pieces += reading.pieces
        whole.skipped += reading.skipped
        whole.notices += reading.notices
        whole.headings += reading.headings
    if not options.templates:
        return assemble(whole, options)
    from tabx.conversion.templated.fitting import best_fit

    fit = best_fit(readings, options)
    return assemble(replace(whole, pieces=fit.pieces, notices=whole.notices + fit.notices), options, fit)


def assemble(reading: Reading, options: Options, fit: Fit | None = None) -> Document:
    """It takes the pieces' cells for its own."""
    notices = [*([options.found_corrections.notice] if options.found_corrections else []), *reading.notices]
    document = Document(
        name=Path(reading.name).name,
        page_count=reading.page_count,
        tables=join_pieces(reading.pieces, options, fit, notices),
        skipped=reading.skipped,
        damage=reading.damage,
        notices=notices,
    )
    settled = _settled(options)
    for table in document.tables if not fit else ():
        complete_header(table)
    assign_values(document, locale := options.locale or (fit.template.locale if fit else None))
    for table in document.tables:
        if fit:
            fit.hold_to_types(table, locale)
    describe(document.tables, reading.headings, locale)
    for table in document.tables:
        sums = check_totals(table)
        if settled:
            settled.drop_warnings(table)
        judge(table, sums, settled.has if settled else None)
    return document


def join_pieces(pieces: list[Piece], options: Options, fit: Fit | None, notices: list[str]) -> list[Table]:
    join: Callable[[list[Piece]], list[Table]] = stitch if options.stitch else _apart
    if fit and fit.template.tables:
        join = partial(fit.gather, notices=notices, stitch=options.stitch)
    return settled.join(pieces, join) if (settled := _settled(options)) else join(pieces)


def _apart(pieces: list[Piece]) -> list[Table]:
    return [piece.table for piece in pieces]


def _settled(options: Options) -> Settled | None:
    if options.corrections is None:
        return None
    from tabx.conversion.corrected.settled import Settled

    return Settled(options.corrections)
