"""The stages, in order. Pages are read one by one, so that runs of them can be read apart; the rest needs them all."""

from collections.abc import Sequence

from tabx.document import Document
from tabx.options import OnPage, Options, Source
from tabx.page import Page
from tabx.pipeline.detect.regions import find_regions
from tabx.pipeline.doubts import judge
from tabx.pipeline.doubts.extent import with_outline_doubts
from tabx.pipeline.doubts.missed import missed_tables, passed_blocks
from tabx.pipeline.guidance import UNGUIDED, Guidance
from tabx.pipeline.layout.phrases import page_to_layout
from tabx.pipeline.layout.style import notable_lines
from tabx.pipeline.meaning.describe import describe
from tabx.pipeline.meaning.headers import complete_header
from tabx.pipeline.meaning.totals.check import check_totals
from tabx.pipeline.meaning.values.assign import assign_values
from tabx.pipeline.pages import areas_on, damage_of, open_input, read_pages, skipping
from tabx.pipeline.structure.table import read_table
from tabx.pipeline.tables.reading import PageResult, Reading, upright_pages
from tabx.pipeline.tables.stitch import stitch


def read_pieces(
    source: Source, name: str, options: Options, on_page: OnPage | None = None, guidance: Guidance = UNGUIDED
) -> Reading:
    with open_input(source, name, options) as file:
        reading = Reading(name, file.page_count, damage=damage_of(file))
        for number, parts in read_pages(file, options, reading.skipped, on_page, skim=True):
            with skipping(number, reading.skipped):
                reading.pages.append(guidance.amend_page(find_pieces(number, parts, options), parts, file))
    return reading


def find_pieces(number: int, parts: Sequence[Page], options: Options) -> PageResult:
    found, areas = PageResult(number), areas_on(number, options)
    for page, turn in upright_pages(parts, found):
        layout = page_to_layout(page)
        regions = find_regions(page, layout, areas, turn)
        tables = [with_outline_doubts(read_table(page, layout, r, options), r, regions, layout) for r in regions]
        found.add(tables, regions, layout, page, turn, options)
        found.headings += notable_lines(layout, [region.cells for region in regions], number)
        found.notices += passed_blocks(page, layout, regions, areas, turn)
    found.notices += missed_tables(parts, areas, found.pieces)
    return found


def to_document(reading: Reading, options: Options, guidance: Guidance = UNGUIDED) -> Document:
    """It takes the pieces' cells for its own."""
    joined = stitch(reading.pages, options.stitch)
    document = reading.document(guidance.tables(joined, reading))
    locale = options.locale or guidance.locale
    for table in document.tables:
        complete_header(table)
    assign_values(document, locale)
    guidance.amend_values(document)
    describe(document.tables, reading.headings, locale)
    for table in document.tables:
        sums = guidance.has_whole_tables and check_totals(table)
        guidance.amend_warnings(table)
        judge(table, sums, guidance.is_settled)
    return guidance.chosen(document)
