"""Pictures of the pages that `tabx inspect` shows."""

from pathlib import Path

from tabx.document import Document
from tabx.errors import InputError
from tabx.export.inspection import Picture
from tabx.options import Options

MAX_PAGES_SHOWN_WHOLE = 50
"""Of a longer selection, only the pages with tables are shown."""
LONG_SIDE_PIXELS = 1300
POINTS_PER_INCH = 72


def page_pictures(source: Path | bytes, document: Document, options: Options) -> dict[int, Picture]:
    from tabx.pipeline.read import open_pdf

    numbers = [number for number in range(1, document.page_count + 1) if number in options.pages]
    if len(numbers) > MAX_PAGES_SHOWN_WHOLE:
        numbers = sorted({part.page for table in document.tables for part in table.parts})
    skipped = {page.page for page in document.skipped}
    pictures = {}
    with open_pdf(source, document.name, options.password, options.limits) as pdf:
        for number in numbers:
            try:
                page = pdf.read(number)
                dpi = max(1, int(LONG_SIDE_PIXELS * POINTS_PER_INCH / max(page.width, page.height)))
                pictures[number] = Picture(pdf.picture(number, dpi), page.width, page.height)
            except InputError:
                if number not in skipped:  # a skipped page has been reported already
                    raise
    return pictures
