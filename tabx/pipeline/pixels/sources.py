"""Pages of words from what has pixels: an image file, a scanned page, and a picture on a page of text."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from PIL import Image

from tabx.document import Box
from tabx.errors import NeedsOcrError
from tabx.limits import MEGAPIXEL
from tabx.options import Options
from tabx.page import POINTS_PER_INCH, Boxes, Page, Word, as_boxes, word_boxes
from tabx.pipeline.pixels.images.file import ImageFile
from tabx.pipeline.pixels.images.ink import dark_on_light
from tabx.pipeline.pixels.images.view import View
from tabx.pipeline.pixels.layer import is_good, levelled
from tabx.pipeline.pixels.locate.bends import Flat
from tabx.pipeline.pixels.locate.suspects import are_borne_out
from tabx.pipeline.pixels.locate.windows import OUTWARD
from tabx.pipeline.pixels.picture import Picture, moved, needed, ocr_for, scan, sight, unread
from tabx.pipeline.read import Pdf

DPI_RANGE = (72, 300)
"""An image is drawn at its own resolution, as far as that is in this range."""
DRAWN_DPI = 220
"""For a page that is not one image."""
MOST_MEGAPIXELS = 40
MAIN_IMAGE_SHARE = 0.5
"""An image that covers this much of its page decides the resolution."""
LEAST_PASTED_SCORE, NOTED_PASTED_SCORE = 0.7, 0.55
"""Most pictures on pages of text are charts, so the detector has to be surer there: to read one, and to name it."""


def image_pages(file: ImageFile, number: int, options: Options, areas: Sequence[Box]) -> list[Page]:
    gray = file.page(number)
    squared = gray.resize((gray.width, round(gray.height * file.pixel_aspect())), Image.Resampling.BILINEAR)
    picture = Picture(file.name, number, squared, (1, gray.height / squared.height), in_points=False)
    return scan(picture, sight(picture, areas), options, areas)


def scanned_pages(pdf: Pdf, number: int, options: Options, areas: Sequence[Box], layer: Page | None) -> list[Page]:
    """A good text layer is used as it is, and needs no OCR."""
    picture = _picture(pdf, number)
    sighting = sight(picture, areas)
    if layer and (options.ocr == "never" or is_good(layer, picture, sighting)):
        return [levelled(layer, picture, sighting)]
    return scan(picture, sighting, options, areas)


def pasted_pages(pdf: Pdf, page: Page, images: Boxes, options: Options, areas: Sequence[Box]) -> list[Page]:
    picture = _picture(pdf, page.number, images)
    picture.words, picture.is_pasted = page.words, True
    seen = sight(picture, areas)
    is_likely = seen.scores >= NOTED_PASTED_SCORE
    seen = replace(seen, boxes=seen.boxes[is_likely], scores=seen.scores[is_likely])
    is_borne_out, is_high = are_borne_out(seen), seen.scores >= LEAST_PASTED_SCORE
    sure = is_borne_out & is_high
    read = scan(picture, replace(seen, boxes=seen.boxes[sure], scores=seen.scores[sure]), options, areas)
    return read + unread(picture, seen.view, seen.boxes[is_borne_out != is_high])


def words_in(pdf: Pdf, number: int, box: Box, em: float, options: Options) -> list[Word]:
    """What OCR reads in an upright part of a page, whose font size is about `em` points. Raises NeedsOcrError."""
    try:
        ocr = ocr_for(pdf.name, options)
        from tabx.pipeline.pixels.ocr.transcribe import EM_PX, transcribe

        area = max((box[2] - box[0]) * (box[3] - box[1]), 1)
        zoom = min(EM_PX / em, (MOST_MEGAPIXELS * MEGAPIXEL / area) ** 0.5)
        gray = dark_on_light(Image.fromarray(pdf.render(number, zoom * POINTS_PER_INCH, box, gray=True)))
        view = View.of(gray).crop(np.array([0, 0, *gray.size]) + EM_PX * OUTWARD, 1)  # type at an edge is dropped
        words = transcribe(Flat(view, np.zeros(view.size[0], np.float32)), ocr).words
    except NeedsOcrError as error:
        raise needed(error, pdf.name, number) from None
    return moved(words, as_boxes((word_boxes(words) - EM_PX) / zoom + np.tile(box[:2], 2)), 1 / zoom)


def _picture(pdf: Pdf, number: int, only: Boxes | None = None) -> Picture:
    """The page; or, given boxes, a blank page with just those parts of it."""
    page = pdf.images(number)
    area, largest = page.width * page.height, (page.boxes[:, 2:] - page.boxes[:, :2]).prod(1).max(initial=0)
    dpi: float = DRAWN_DPI
    if only is not None or largest > MAIN_IMAGE_SHARE * area:
        dpi = float(np.clip(np.sqrt(page.largest_px / largest) * POINTS_PER_INCH, *DPI_RANGE))
        dpi = max(dpi, DRAWN_DPI) if only is None and len(page.boxes) > 1 else dpi
    dpi = min(dpi, POINTS_PER_INCH * (MOST_MEGAPIXELS * MEGAPIXEL / area) ** 0.5)
    pixel = POINTS_PER_INCH / dpi
    if only is None:
        gray = Image.fromarray(pdf.render(number, dpi, gray=True))
    else:
        gray = Image.new("L", (round(page.width / pixel), round(page.height / pixel)), 255)
        for x0, y0, x1, y1 in only.tolist():
            part = Image.fromarray(pdf.render(number, dpi, (x0, y0, x1, y1), gray=True))
            gray.paste(dark_on_light(part), (int(x0 / pixel), int(y0 / pixel)))
    return Picture(pdf.name, number, gray, (pixel, pixel), in_points=True)
