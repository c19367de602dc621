"""Goes through the chosen pages of a PDF, noting those that give no result."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cache, partial

from tabx.document import SkippedPage
from tabx.errors import InputError, LimitError, NeedsOcrError, UsageError
from tabx.options import Options
from tabx.page import Page
from tabx.pipeline.pieces import Piece
from tabx.pipeline.read import Pdf


@dataclass(slots=True)
class Reading:
    """What some pages of a document gave."""

    name: str
    page_count: int
    pieces: list[Piece] = field(default_factory=list)
    skipped: list[SkippedPage] = field(default_factory=list)


def pages_to_read(pdf: Pdf, options: Options) -> list[int]:
    numbers = [number for number in range(1, pdf.page_count + 1) if number in options.pages]
    if options.areas:
        numbers = [number for number in numbers if any(number in area.pages for area in options.areas)]
    if not numbers:
        raise UsageError(pdf.name, "it has none of the pages asked for", f"Choose pages from 1 to {pdf.page_count}")
    return numbers


def read_pages(
    pdf: Pdf, numbers: list[int], skipped: list[SkippedPage], on_page: Callable[[int, int], None] | None
) -> Iterator[Page]:
    for done, number in enumerate(numbers, 1):
        try:
            page = pdf.read(number)
        except InputError as error:
            reason = (
                "needs-ocr"
                if isinstance(error, NeedsOcrError)
                else "limit"
                if isinstance(error, LimitError)
                else "damaged"
            )
            skipped.append(SkippedPage(page=number, reason=reason, message=f"{error.cause}. {error.remedy}."))
        else:
            page.tagged_tables = cache(partial(pdf.tagged_tables, number))
            yield page
        if on_page:
            on_page(done, len(numbers))
