"""The steps from a region's phrases to its table: split, follow the lines, decode, recheck, match."""

from tabx.document import Table
from tabx.options import Options
from tabx.page import Page
from tabx.pipeline.detect.tables import Region
from tabx.pipeline.features.parting import part_phrases
from tabx.pipeline.features.phrases import Layout
from tabx.pipeline.structure.confidence import certainty, confidences
from tabx.pipeline.structure.decode import decode, tags_to_cells
from tabx.pipeline.structure.match import match
from tabx.pipeline.structure.recheck import recheck
from tabx.pipeline.structure.ruled import find_ruling, follow_lines, merge_as_drawn
from tabx.pipeline.structure.split import split
from tabx.pipeline.structure.tags import apply_tags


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
