"""The steps from a region's phrases to its table: split, follow the lines, decode, recheck, match."""

import math

from tabx.document import Table
from tabx.limits import check_cells
from tabx.options import Options
from tabx.page import Page
from tabx.pipeline.detect.tables import Region
from tabx.pipeline.features.crops import Crops
from tabx.pipeline.features.parting import part_phrases
from tabx.pipeline.layout.phrases import Layout
from tabx.pipeline.structure.clear_columns import align_full_rows, part_figures
from tabx.pipeline.structure.close_calls import Decided, close_calls, misread_cells
from tabx.pipeline.structure.decode import decode, fill_corner, tags_to_cells
from tabx.pipeline.structure.match import find_homes, match
from tabx.pipeline.structure.printed import stamped_cells, unread_header
from tabx.pipeline.structure.recheck import close_merges, close_separators, recheck
from tabx.pipeline.structure.ruled import find_ruling, follow_lines, merge_as_drawn
from tabx.pipeline.structure.split import split
from tabx.pipeline.structure.tagged_rows import apply_tags


def read_table(page: Page, page_layout: Layout, region: Region, options: Options) -> Table:
    layout = part_phrases(page_layout.crop(region.cells))
    separators = split(layout)
    part_figures(layout, separators)
    align_full_rows(layout, separators)
    crops = Crops(layout, page.picture) if options.recheck and page.picture else None
    if crops:
        recheck(close_separators(layout, separators), crops)
    apply_tags(layout, separators, page.tagged_tables)
    if ruling := find_ruling(layout):
        separators = follow_lines(layout, ruling, separators)
    check_cells(page.number, math.prod(separators.grid(layout).shape), options.limits)
    tags = decode(layout, separators)
    fill_corner(tags)
    if ruling:
        merge_as_drawn(layout, ruling, tags)
    if crops:
        recheck(close_merges(tags), crops)
    cells = tags_to_cells(tags)
    table = Table(cells=match(layout, tags.grid, cells, page.number), parts=[], header_rows=tags.header_rows)
    decided = Decided(layout, tags.grid, cells, find_homes(layout.boxes, tags.grid, cells), page.number)
    table.doubts = close_calls(decided, separators, tags) + misread_cells(table, decided)
    table.doubts += stamped_cells(table, decided, page) + unread_header(table, decided, page)
    return table
