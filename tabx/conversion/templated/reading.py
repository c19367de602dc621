"""What a template needs of each page. It is followed only once all are read, since a table runs on over them."""

from dataclasses import dataclass, field, replace

import numpy as np

from tabx.conversion.corrected.frames import Frame
from tabx.conversion.corrected.pages import frames_on, read_words
from tabx.options import Area, OnPage, Options, PageRanges
from tabx.page import centres_inside
from tabx.pipeline.pages import InputFile, pages_to_read, read_pages
from tabx.pipeline.tables.pieces import Piece
from tabx.pipeline.tables.reading import Reading

WHOLE_PAGE = Area(PageRanges(), (0, 0, 1e5, 1e5))


@dataclass(slots=True)
class Framed(Reading):
    frames: dict[int, list[Frame]] = field(default_factory=dict)
    boxed: dict[tuple[int, int], Piece] = field(default_factory=dict)
    """By the number of one of Tabula's templates, and of its area."""


def whole_pages(options: Options) -> Options:
    """All of a scan is read, so that no row hangs on whether a table is seen there."""
    return replace(options, areas=(WHOLE_PAGE,))


def read_frames(file: InputFile, start: Reading, options: Options, on_page: OnPage | None) -> Framed:
    reading = Framed(start.name, start.page_count, damage=start.damage)
    numbers = pages_to_read(file, options)
    if all(template.areas for template in options.templates):
        named = {area.page for template in options.templates for area in template.areas}
        numbers = [number for number in numbers if number in named]
    chosen = replace(whole_pages(options), pages=PageRanges.of(numbers))
    for number, parts in read_pages(file, chosen, reading.skipped, on_page) if numbers else ():
        frames = frames_on(file, number, parts, options)
        for t, template in enumerate(options.templates):
            for a, area in enumerate(template.areas):
                if area.page == number and (frame := frames.at(area.box)):
                    words = np.flatnonzero(centres_inside(frame.boxes, frame.box_from_page(area.box)))
                    reading.boxed[t, a] = read_words(frame, words, options)
        for plan in options.corrections.plans_on(number) if options.corrections else ():
            frames.at(plan.box, plan.turn)
        reading.frames[number] = [frame.detached() for frame in frames.all]
    return reading
