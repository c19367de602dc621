"""The stages, in order: read, detect, split, decode, recheck, match, stitch, and then the values and totals."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from tabx.document import Document
from tabx.options import OnPage, Options, Source
from tabx.page import Page
from tabx.pipeline.assemble.doubts import judge
from tabx.pipeline.assemble.doubts.outline import with_outline_doubts
from tabx.pipeline.assemble.missed import missed_tables, passed_blocks
from tabx.pipeline.assemble.pieces import Piece, Reading, is_table, place, reading_order, to_input, unclaimed
from tabx.pipeline.assemble.stitch import stitch
from tabx.pipeline.detect.orient import text_turns, turn_upright
from tabx.pipeline.detect.passed import passed_over
from tabx.pipeline.detect.regions import find_regions
from tabx.pipeline.detect.strays import is_plain_sheet, stray_region
from tabx.pipeline.features.phrases import page_to_layout
from tabx.pipeline.pages import areas_on, message_of, open_input, read_pages
from tabx.pipeline.structure.table import read_table
from tabx.values.assign import assign_values
from tabx.values.totals import check_totals


def run(source: Source, name: str, options: Options, on_page: OnPage | None = None) -> Document:
    return to_document([read_pieces(source, name, options, on_page)], options)


def read_pieces(source: Source, name: str, options: Options, on_page: OnPage | None = None) -> Reading:
    """All that can be done page by page; runs of pages may be read apart and assembled afterwards."""
    with open_input(source, name, options) as file:
        reading = Reading(name, file.page_count, damage=message_of(file.damage) if file.damage else None)
        for number, parts in read_pages(file, options, reading.skipped, on_page):
            found = [piece for part in parts for piece in page_to_pieces(part, options, reading.notices)]
            reading.pieces += reading_order(found) if len(parts) > 1 else found
            reading.notices += missed_tables(parts, areas_on(number, options), [p for p in found if not p.is_stray])
    return reading


def page_to_pieces(page: Page, options: Options, notices: list[str] | None = None) -> list[Piece]:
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
        if notices is not None and not areas:
            notices += passed_blocks(upright, passed_over(layout, regions), turn)
        if not pieces and not turn and options.stitch and not (areas or page.scan) and (stray := stray_region(layout)):
            piece = place(read_table(upright, layout, stray, options), stray, layout, upright, turn)
            return [replace(piece, is_stray=not is_plain_sheet(piece.table))]
    return [to_input(piece, page.scan) for piece in pieces] if page.scan else pieces


def to_document(readings: Sequence[Reading], options: Options) -> Document:
    """The readings are of one document, in page order. It keeps no folder in its name, so neither do its outputs."""
    pieces = [piece for reading in readings for piece in reading.pieces]
    document = Document(
        name=Path(readings[0].name).name,
        page_count=readings[0].page_count,
        tables=stitch(pieces) if options.stitch else [piece.table for piece in pieces],
        skipped=[page for reading in readings for page in reading.skipped],
        damage=readings[0].damage,
        notices=[notice for reading in readings for notice in reading.notices],
    )
    assign_values(document, options.locale)
    for table in document.tables:
        judge(table, check_totals(table))
    return document
