"""The stages, in order: read, detect, split, decode, match, stitch, and then the values and totals."""

from collections.abc import Callable, Sequence
from pathlib import Path

from tabx.document import Box, Document, Table
from tabx.options import Options
from tabx.page import Page
from tabx.pipeline.confidence import confidences
from tabx.pipeline.decode import decode, tags_to_cells
from tabx.pipeline.detect import Region, detect, given_regions
from tabx.pipeline.match import match
from tabx.pipeline.orient import text_turns, turn_upright
from tabx.pipeline.pages import pages_to_read, read_pages
from tabx.pipeline.phrases import Layout, page_to_layout
from tabx.pipeline.pieces import Piece, place, reading_order, unclaimed
from tabx.pipeline.read import open_pdf
from tabx.pipeline.split import split
from tabx.pipeline.stitch import stitch
from tabx.pipeline.totals import check_totals
from tabx.pipeline.typed import assign_values


def run(
    source: Path | bytes, name: str, options: Options, on_page: Callable[[int, int], None] | None = None
) -> Document:
    pieces: list[Piece] = []
    with open_pdf(source, name, options.password, options.limits) as pdf:
        document = Document(name=name, page_count=pdf.page_count, tables=[])
        for page in read_pages(pdf, pages_to_read(pdf, options), document.skipped, on_page):
            pieces += page_to_pieces(page, [area.bbox for area in options.areas if page.number in area.pages])
    document.tables = stitch(pieces) if options.stitch else [piece.table for piece in pieces]
    assign_values(document, options.locale)
    for table in document.tables:
        check_totals(table)
    return document


def page_to_pieces(page: Page, areas: Sequence[Box] = ()) -> list[Piece]:
    pieces: list[Piece] = []
    for turn in text_turns(page):
        upright = turn_upright(unclaimed(page, pieces), turn)
        if not upright.words:
            break
        layout = page_to_layout(upright)
        regions = given_regions(layout, areas, turn) if areas else detect(layout)
        tables = [(read_table(layout, region, page.number), region) for region in regions if region.is_upright(layout)]
        pieces += reading_order(
            [place(t, region, layout, upright, turn) for t, region in tables if areas or t.n_cols > 1]
        )
    return pieces


def read_table(page_layout: Layout, region: Region, page: int) -> Table:
    layout = page_layout.crop(region.cells)
    separators = split(layout)
    tags = decode(layout, separators)
    cells = tags_to_cells(tags)
    confidence, cell_confidences = confidences(region.doubt, separators, tags, cells)
    matched = match(layout, tags.grid, cells, cell_confidences, page)
    return Table(cells=matched, parts=[], header_rows=tags.header_rows, confidence=confidence)
