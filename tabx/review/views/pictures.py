"""Pictures of pages."""

from dataclasses import dataclass
from io import BytesIO

from tabx.page import POINTS_PER_INCH
from tabx.pipeline.pages import InputFile
from tabx.pipeline.read import Pdf

QUICK_COMPRESSION = 3


@dataclass(frozen=True, slots=True)
class Picture:
    png: bytes
    width: float
    """Of the page, in points; of an image, in pixels."""
    height: float


def page_size(file: InputFile, number: int) -> tuple[float, float]:
    """Raises InputError for a page that is damaged or past a limit."""
    return file.images(number)[:2] if isinstance(file, Pdf) else file.page(number).size


def page_picture(file: InputFile, number: int, long_side_px: int) -> Picture:
    if isinstance(file, Pdf):
        size = page_size(file, number)
        return Picture(file.picture(number, POINTS_PER_INCH * long_side_px / max(size)), *size)
    image = file.page(number)
    width, height = image.size
    image.thumbnail((long_side_px, long_side_px))
    image.save(png := BytesIO(), "PNG", compress_level=QUICK_COMPRESSION)
    return Picture(png.getvalue(), width, height)
