"""Opens an input and decides, page by page, whether its words come from the PDF or from pixels.

What handles pixels is imported only when a page has any, so that text costs nothing more.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import cache, partial
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

import numpy as np
from numpy.typing import NDArray

from tabx.document import Box, SkippedPage
from tabx.errors import SKIP_REASONS, InputError, NeedsOcrError, UsageError
from tabx.options import OnPage, Options, Source
from tabx.page import POINTS_PER_INCH, Page, Word, as_box, centres_inside, hull, word_boxes
from tabx.pipeline.read import Pdf, open_pdf
from tabx.pipeline.read.pictures import is_text_layer, large_images, pictured_headers, possible_tables
from tabx.pipeline.read.text.legibility import mend_figures, unread_figures

if TYPE_CHECKING:
    from tabx.pipeline.pixels.images.file import ImageFile

InputFile: TypeAlias = "Pdf | ImageFile"

_IMAGE_START = re.compile(rb"\x89PNG\r\n|\xff\xd8\xff|RIFF....WEBP|II[*+]\0|MM\0[*+]", re.DOTALL)


def open_input(source: Source, name: str, options: Options) -> Pdf | ImageFile:
    """By content, whatever the file is called."""
    if not _IMAGE_START.match(source if isinstance(source, bytes) else _first_bytes(source)):
        return open_pdf(source, name, options.password, options.limits)
    from tabx.pipeline.pixels.images.file import ImageFile

    return ImageFile(source, name, options.limits)


def _first_bytes(path: Path) -> bytes:
    """Nothing if they cannot be had; opening the file as a PDF then says why. A pipe is left unread."""
    try:
        if not path.is_file():
            return b""
        with path.open("rb") as file:
            return file.read(12)
    except (OSError, ValueError):
        return b""


def message_of(error: InputError) -> str:
    return f"{error.cause}. {error.remedy}."


def damage_of(file: InputFile) -> str | None:
    return message_of(file.damage) if file.damage else None


def pages_to_read(file: Pdf | ImageFile, options: Options) -> list[int]:
    numbers = options.pages.up_to(file.page_count)
    if options.areas:
        numbers = [number for number in numbers if areas_on(number, options)]
    if not numbers:
        raise UsageError(file.name, "it has none of the pages asked for", f"Choose pages from 1 to {file.page_count}")
    return numbers


def areas_on(number: int, options: Options) -> list[Box]:
    return [area.bbox for area in options.areas if number in area.pages]


def read_pages(
    file: Pdf | ImageFile, options: Options, skipped: list[SkippedPage], on_page: OnPage | None, skim: bool = False
) -> Iterator[tuple[int, list[Page]]]:
    """Each chosen page's number and its parts: its text, and each window of it that OCR has read.

    With `skim`, pages of plain prose come as their lines, unless the user has placed a table on them.
    """
    numbers = pages_to_read(file, options)
    for done, number in enumerate(numbers, 1):
        parts: list[Page] = []
        areas = areas_on(number, options)
        is_placed = bool(areas or (options.corrections and number in options.corrections.pages))
        with skipping(number, skipped):
            parts.extend(_parts(file, number, options, areas, skim and not is_placed))  # The text outlives a picture.
        yield number, parts
        if on_page:
            on_page(done, len(numbers))


@contextmanager
def skipping(number: int, skipped: list[SkippedPage]) -> Iterator[None]:
    """What is wrong with one page is noted, and does not end the document."""
    try:
        yield
    except InputError as error:
        reason = next(reason for reason, kind in SKIP_REASONS.items() if isinstance(error, kind))
        skipped.append(SkippedPage(page=number, reason=reason, message=message_of(error)))


def _parts(file: Pdf | ImageFile, number: int, options: Options, areas: Sequence[Box], skim: bool) -> Iterator[Page]:
    if not isinstance(file, Pdf):
        from tabx.pipeline.pixels.sources import image_pages

        yield from image_pages(file, number, options, areas)
        return
    page = _text(file, number, skim) if options.ocr != "always" else None
    images = large_images(file, number)
    if page is None or is_text_layer(file, page, images):
        from tabx.pipeline.pixels.sources import scanned_pages

        yield from scanned_pages(file, number, options, areas, page)
        return
    pictures = possible_tables(file, page, images, bool(areas)) if options.ocr != "never" else images[:0]
    if len(pictures) and page.is_prose:
        page = _text(file, number) or page  # Its words may be the caption.
    _read_pictured_words(file, page, options)
    yield page
    if len(pictures):
        from tabx.pipeline.pixels.sources import pasted_pages

        own = [area for area in areas if not centres_inside(word_boxes(page.words), area).any()]
        yield from pasted_pages(file, page, pictures, options, own) if own or not areas else ()


def _text(pdf: Pdf, number: int, skim: bool = False) -> Page | None:
    try:
        page = pdf.read(number, skim)
    except NeedsOcrError:
        return None
    page.tagged_tables, page.picture = cache(partial(pdf.tagged_tables, number)), renderer(pdf, number)
    return page


def _read_pictured_words(pdf: Pdf, page: Page, options: Options) -> None:
    """OCR reads what the text lacks: a header that is a picture, and the digits that a font does not name."""

    def seen_in(box: Box) -> list[Word]:
        from tabx.pipeline.pixels.sources import words_in

        return words_in(pdf, page.number, box, float(np.median([word.size for word in page.words])), options)

    for band in pictured_headers(pdf, page):
        try:
            page.words += seen_in(as_box(band))
            page.graphics = page.graphics[~centres_inside(page.graphics, band)]
        except InputError as error:
            page.unread_headers += ((as_box(band), error.remedy),)
    if not page.is_prose and (figures := unread_figures(page.words)):
        with suppress(InputError):  # The cells are doubted as they are.
            mend_figures(figures, seen_in(as_box(hull(word_boxes(figures)))))


def renderer(pdf: Pdf, number: int) -> Callable[[Box, float], NDArray[np.uint8]]:
    return lambda box, scale: pdf.glimpse(number, scale * POINTS_PER_INCH, box)
