"""Pictures of the pages that `tabx inspect` shows."""

import struct
from pathlib import Path

from tabx.document import Document
from tabx.export.inspection import Picture
from tabx.options import Options
from tabx.pipeline.read import Pdf, open_pdf

MAX_PAGES_SHOWN_WHOLE = 50
"""Of a longer selection, only the pages with tables are shown."""
LONG_SIDE_PIXELS = 1300
PROBE_DPI = 6
POINTS_PER_INCH = 72
PNG_SIZE_OFFSET_BYTES = 16


def page_pictures(source: Path | bytes, document: Document, options: Options) -> dict[int, Picture]:
    """Scanned pages are shown too; damaged ones, and those past a limit, are not."""
    numbers = [number for number in range(1, document.page_count + 1) if number in options.pages]
    if len(numbers) > MAX_PAGES_SHOWN_WHOLE:
        numbers = sorted({part.page for table in document.tables for part in table.parts})
    unsafe = {page.page for page in document.skipped if page.reason != "needs-ocr"}
    with open_pdf(source, document.name, options.password, options.limits) as pdf:
        return {number: _picture(pdf, number) for number in numbers if number not in unsafe}


def _picture(pdf: Pdf, number: int) -> Picture:
    dpi = PROBE_DPI * LONG_SIDE_PIXELS / max(_pixels(pdf.picture(number, PROBE_DPI)))
    png = pdf.picture(number, dpi)
    width, height = (side * POINTS_PER_INCH / dpi for side in _pixels(png))
    return Picture(png, width, height)


def _pixels(png: bytes) -> tuple[int, ...]:
    return struct.unpack_from(">II", png, PNG_SIZE_OFFSET_BYTES)
