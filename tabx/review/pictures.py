"""Pictures of the pages that `tabx inspect` shows."""

import struct
from io import BytesIO
from pathlib import Path

from tabx.document import Document
from tabx.options import Options
from tabx.page import POINTS_PER_INCH
from tabx.pipeline.pages import open_input
from tabx.pipeline.pixels.images import ImageFile
from tabx.pipeline.read import Pdf
from tabx.review.inspection import Picture

MAX_PAGES_SHOWN_WHOLE = 50
"""Of a longer selection, only the pages with tables are shown."""
LONG_SIDE_PIXELS = 1300
PROBE_DPI = 6
PNG_SIZE_OFFSET_BYTES = 16


def page_pictures(source: Path | bytes, document: Document, options: Options) -> dict[int, Picture]:
    """Scanned pages are shown too; damaged ones, and those past a limit, are not."""
    numbers = [number for number in range(1, document.page_count + 1) if number in options.pages]
    if len(numbers) > MAX_PAGES_SHOWN_WHOLE:
        numbers = sorted({part.page for table in document.tables for part in table.parts})
    unsafe = {page.page for page in document.skipped if page.reason != "needs-ocr"}
    with open_input(source, document.name, options) as file:
        return {
            number: _picture(file, number) if isinstance(file, Pdf) else _image_picture(file, number)
            for number in numbers
            if number not in unsafe
        }


def _image_picture(file: ImageFile, number: int) -> Picture:
    image = file.page(number)
    width, height = image.size
    image.thumbnail((LONG_SIDE_PIXELS, LONG_SIDE_PIXELS))
    image.save(png := BytesIO(), "PNG")
    return Picture(png.getvalue(), width, height)


def _picture(pdf: Pdf, number: int) -> Picture:
    dpi = PROBE_DPI * LONG_SIDE_PIXELS / max(_pixels(pdf.picture(number, PROBE_DPI)))
    png = pdf.picture(number, dpi)
    width, height = (side * POINTS_PER_INCH / dpi for side in _pixels(png))
    return Picture(png, width, height)


def _pixels(png: bytes) -> tuple[int, ...]:
    return struct.unpack_from(">II", png, PNG_SIZE_OFFSET_BYTES)
