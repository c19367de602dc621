"""The stages, in order: read, detect, split, decode, recheck, match, stitch, and then the values and totals."""

from collections.abc import Sequence
from pathlib import Path

from tabx.document import Document, Table
from tabx.options import OnPage, Options, Source
from tabx.page import Page
from tabx.pipeline.assemble.missed import missed_tables
from tabx.pipeline.assemble.pieces import Piece, Reading, is_table, place, reading_order, to_input, unclaimed
from tabx.pipeline.assemble.stitch import stitch
from tabx.pipeline.detect.orient import text_turns, turn_upright
from tabx.pipeline.detect.regions import find_regions
from tabx.pipeline.detect.tables import Region
from tabx.pipeline.features.parting import part_phrases
from tabx.pipeline.features.phrases import Layout, page_to_layout
from tabx.pipeline.pages import areas_on, message_of, open_input, read_pages
from tabx.pipeline.structure.confidence import certainty, confidences, flag_unreadable
from tabx.pipeline.structure.decode import decode, tags_to_cells
from tabx.pipeline.structure.match import match
from tabx.pipeline.structure.recheck import recheck
from tabx.pipeline.structure.ruled import find_ruling, follow_lines, merge_as_drawn
from tabx.pipeline.structure.split import split
from tabx.pipeline.structure.tags import apply_tags
from tabx.values.assign import assign_values
from tabx.values.totals import check_totals


def run(source: Source, name: str, options: Options, on_page: OnPage | None = None) -> Document:
    return to_document([read_pieces(source, name, options, on_page)], options)


def read_pieces(source: Source, name: str, options: Options, on_page: OnPage | None = None) -> Reading:
    """All that can be done page by page; runs of pages may be read apart and assembled afterwards."""
    with open_input(source, name, options) as file:
        reading = Reading(name, file.page_count, damage=message_of(file.damage) if file.damage else None)
        for number, parts in read_pages(file, options, reading.skipped, on_page):
            found = [piece for part in parts for piece in page_to_pieces(part, options)]
            reading.pieces += reading_order(found) if len(parts) > 1 else found
            reading.notices += missed_tables(parts, areas_on(number, options), found)
    return reading


def page_to_pieces(page: Page, options: Options) -> list[Piece]:
    areas = areas_on(page.number, options)
    pieces: list[Piece] = []
    for turn in [0] if page.scan else text_turns(page):
        upright = turn_upright(unclaimed(page, pieces), turn)
        if not upright.words:
            break
        layout = page_to_layout(upright)
        regions = find_regions(upright, layout, areas, turn)
        found = [place(read_table(upright, layout, r, options), r, layout, upright, turn) for r in regions]
        pieces += reading_order([piece for piece in found if areas or is_table(piece.table)])
    return [to_input(piece, page.scan) for piece in pieces] if page.scan else pieces


def read_table(page: Page, page_layout: Layout, region: Region, options: Options) -> Table:
    layout = part_phrases(page_layout.crop(region.cells))
    separators = split(layout)
    apply_tags(layout, separators, page.tagged_tables())
    if ruling := find_ruling(layout):
        separators = follow_lines(layout, ruling, separators)
    tags = decode(layout, separators)
    if options.recheck:
        recheck(layout, tags)
    if ruling:
        merge_as_drawn(layout, ruling, tags)
    cells = tags_to_cells(tags)
    confidence, cell_confidences = confidences(region.doubt, separators, tags, cells)
    matched = match(layout, tags.grid, cells, cell_confidences, page.number)
    confidence = round(confidence * certainty(word for phrase in layout.phrases for word in phrase), 3)
    return Table(cells=matched, parts=[], header_rows=tags.header_rows, confidence=confidence)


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
        check_totals(table)
        flag_unreadable(table)
    return document
