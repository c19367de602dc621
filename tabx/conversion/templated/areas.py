"""Tabula's templates: each box is read as one table."""

from copy import copy
from dataclasses import dataclass, field, fields, replace

import numpy as np

from tabx.conversion.corrected.frames import Frames
from tabx.conversion.corrected.pages import correct_page, read_words
from tabx.conversion.corrected.wholes import with_seams
from tabx.corrections.model import Place
from tabx.export.labels import counted
from tabx.options import Options
from tabx.page import as_box, centres_inside
from tabx.pipeline.pages import InputFile
from tabx.pipeline.read import Pdf
from tabx.pipeline.tables.pieces import Piece, reading_order
from tabx.pipeline.tables.reading import PageResult, Reading
from tabx.templates.model import Template


@dataclass(slots=True)
class Boxed(PageResult):
    """Which template a file fits is only known once all its pages are read."""

    boxed: dict[Place, Piece] = field(default_factory=dict)
    frames: Frames = field(default_factory=lambda: Frames([]))


def areas_on(number: int, options: Options) -> list[Place]:
    return [area for template in options.templates for area in template.areas if area.page == number]


def with_boxes(found: PageResult, frames: Frames, file: InputFile, options: Options) -> PageResult:
    """Tabula measures in the page's own units, which UserUnit may make larger than points."""
    unit, boxed = file.user_unit(found.number) if isinstance(file, Pdf) else 1, {}
    for area in areas_on(found.number, options):
        if frame := frames.at(box := as_box(np.multiply(area.box, unit))):
            words = np.flatnonzero(centres_inside(frame.boxes, frame.box_from_page(box)))
            boxed[area] = read_words(frame, words, options)
    own = {each.name: getattr(found, each.name) for each in fields(PageResult)}
    return Boxed(**own, boxed=boxed, frames=Frames([frame.detached() for frame in frames.all]))


def boxed_pages(template: Template, reading: Reading, options: Options) -> list[PageResult]:
    """With the template's boxes in place of the tables that were found, and then corrected."""
    pages = []
    for found in (page for page in reading.pages if isinstance(page, Boxed)):
        pieces = [found.boxed[area] for area in template.areas if area in found.boxed]
        pieces = [replace(each, table=replace(each.table, cells=list(map(copy, each.table.cells)))) for each in pieces]
        page = PageResult(found.number, reading_order(pieces), headings=found.headings)
        if options.corrections:
            own = options.corrections.on(page.number)
            page = correct_page(page, found.frames, own, options) if own.lays_out else page
            page = with_seams(page, own.joins, stitch=options.stitch)
        pages.append(page)
    return pages


def area_faults(template: Template, reading: Reading, options: Options) -> list[str]:
    boxed = {area for page in reading.pages if isinstance(page, Boxed) for area in page.boxed}
    return [
        f"expected a table at {area.page}:{','.join(f'{side:.0f}' for side in area.box)}, and found "
        + (f"only {counted(reading.page_count, 'page')}" if area.page > reading.page_count else "no words there")
        for area in template.areas
        if area not in boxed and area.page in options.pages
    ]
