"""A picture -> a page of words for each part of it that holds tables: locate, choose windows, flatten, transcribe."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import compress, islice

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from tabx.document import Box
from tabx.errors import NeedsOcrError
from tabx.options import Options
from tabx.page import Boxes, Page, Scan, Word, as_boxes, centres_inside, hull, word_boxes
from tabx.pipeline.pixels.images.ink import dark_on_light
from tabx.pipeline.pixels.images.view import View, map_boxes
from tabx.pipeline.pixels.locate.bends import flatten
from tabx.pipeline.pixels.locate.boxes import Sighting, locate, look
from tabx.pipeline.pixels.locate.suspects import reconsidered
from tabx.pipeline.pixels.locate.windows import Window, grown, windows
from tabx.pipeline.pixels.ocr.dirt import in_the_margin
from tabx.pipeline.pixels.ocr.engine import Ocr
from tabx.pipeline.pixels.ocr.loading import load_ocr
from tabx.pipeline.pixels.turns import AS_IT_CAME, LEAST_SENSE, likely_turns, sense, turned

PAGE_SIDE_PT = 792
"""An image has no size of its own; its longer side is taken to be this."""
MARGIN_EM = 6
"""A picture that is cut close gets this margin, since the text detector knows tables on pages."""
EM_TOLERANCE = (0.65, 1.25)
MOST_REREADINGS, MOST_TURNS = 2, 2
LARGEST_WINDOW_PX = 50_000_000


@dataclass(slots=True)
class Picture:
    name: str
    number: int
    gray: Image.Image
    pixel: tuple[float, float]
    """The width and height of a pixel in the input's own coordinates."""
    in_points: bool
    words: Sequence[Word] = ()
    """Real text around the picture, which may have its caption."""
    is_pasted: bool = False
    """Whether it shows only the images of a page of text."""

    def to_pixels(self, boxes: Boxes) -> Boxes:
        return boxes / np.tile(self.pixel, 2)


def sight(picture: Picture, areas: Sequence[Box] = ()) -> Sighting:
    """Where the tables are: in the areas if the user gave any, or else where the detector sees them."""
    sighting = locate(dark_on_light(picture.gray))
    if not areas:
        return sighting
    boxes = map_boxes(picture.to_pixels(as_boxes(areas)), sighting.view.from_source).clip(0, sighting.view.size * 2)
    boxes = as_boxes(boxes[(boxes[:, 2:] - boxes[:, :2] >= 1).all(1)])
    return replace(sighting, boxes=boxes, scores=np.ones(len(boxes), np.float32), marks=0 * sighting.marks)


def scan(picture: Picture, sighting: Sighting, options: Options, areas: Sequence[Box] = ()) -> list[Page]:
    """Raises NeedsOcrError only if a table is seen, and not for one that is merely suspected."""
    is_whole_page = not areas and not picture.is_pasted
    sighting = reconsidered(sighting) if is_whole_page else sighting
    if not (found := windows(sighting)):
        return []
    try:
        ocr = ocr_for(picture.name, options)
        readings = []
        for degrees in islice(likely_turns(sighting, found, ocr), MOST_TURNS):
            seen = _turned(sighting, degrees, is_whole_page) if degrees else sighting
            readings.append(_read(picture, seen, windows(seen) if degrees else found, ocr, may_grow=not areas))
            if sense(readings[-1]) >= LEAST_SENSE or not sighting.scores.any():
                break
    except NeedsOcrError as error:
        if sighting.scores.any():
            raise needed(error, picture.name, picture.number) from None
        return unread(picture, sighting.view, sighting.boxes)
    return max(readings, key=lambda pages: sense(pages) + AS_IT_CAME * (pages is readings[0]))


def _turned(sighting: Sighting, degrees: int, is_whole_page: bool) -> Sighting:
    """The detector sees a page best the right way up."""
    if is_whole_page and len((again := look(sighting.view.turned(degrees))).boxes):
        return reconsidered(again)
    return turned(sighting, degrees)


def unread(picture: Picture, view: View, boxes: Boxes) -> list[Page]:
    """A page of no words for places that may be tables, so that the user is told of them."""

    def to_input(level: Boxes) -> Boxes:
        return as_boxes(map_boxes(level, view.to_source).clip(0, picture.gray.size * 2) * np.tile(picture.pixel, 2))

    if not len(boxes):
        return []
    seen = Scan(boxes, np.zeros(len(boxes), np.float32), hull(boxes), to_input)
    return [Page(picture.number, *view.size, [], scan=seen)]


def ocr_for(name: str, options: Options) -> Ocr:
    if options.ocr == "never":
        raise NeedsOcrError(name, "", "Leave out --ocr never")
    return load_ocr(options.ocr_models, options.lang)


def needed(error: NeedsOcrError, name: str, number: int) -> NeedsOcrError:
    """With the page that it was needed for."""
    cause = f"page {number} shows a table that needs OCR"
    return NeedsOcrError(name, f"{cause}, but {error.cause}" if error.cause else cause, error.remedy)


def _read(picture: Picture, sighting: Sighting, found: list[Window], ocr: Ocr, may_grow: bool) -> list[Page]:
    pages: list[Page] = []
    for window in found:
        for rereadings in range(MOST_REREADINGS + 1):
            page = _read_window(picture, sighting, window, ocr)
            if not rereadings and (em := _true_em(page, window)):
                window.em = em
                continue
            others = as_boxes([other.box for other in found if other is not window])
            if not may_grow or (larger := grown(sighting, window, page, others)) is None:
                break
            window.box = larger
        pages.append(page)
    return pages


def _true_em(page: Page, window: Window) -> float | None:
    """The font size that the words show, if the window's was so far off that strokes may have passed for rules."""
    if not page.scan or not page.words:
        return None
    words = [
        word
        for word, inside in zip(page.words, centres_inside(word_boxes(page.words), hull(page.scan.tables)), strict=True)
        if inside
    ]
    em = float(np.median([word.size for word in words] or 0) * np.ptp(window.box[::2]) / np.ptp(page.scan.window[::2]))
    return em if em and not EM_TOLERANCE[0] < em / window.em < EM_TOLERANCE[1] else None


def _read_window(picture: Picture, sighting: Sighting, window: Window, ocr: Ocr) -> Page:
    from tabx.pipeline.pixels.ocr.transcribe import EM_PX, transcribe

    level, origin = sighting.view, np.tile(window.box[:2], 2)
    zoom = min(EM_PX / window.em, float(np.sqrt(LARGEST_WINDOW_PX / (window.box[2:] - window.box[:2]).prod())))
    flat = flatten(level.crop(window.box, zoom), EM_PX, (window.outline - origin) * zoom)
    page = transcribe(flat, ocr)
    outline, edges = (window.outline - origin) * zoom, (np.array([0, 0, *level.size]) - origin) * zoom
    page.words = list(compress(page.words, ~in_the_margin(page.words, outline, edges)))
    unit = picture.pixel[0] if picture.in_points else PAGE_SIDE_PT / max(level.size)
    is_cut_close = not picture.in_points and (window.fills_picture or window.outline[1] < MARGIN_EM * window.em)
    margin = MARGIN_EM * window.em * is_cut_close

    def from_level(boxes: Boxes) -> Boxes:
        return as_boxes((boxes + margin) * unit)

    def from_flat(boxes: Boxes) -> Boxes:
        return from_level(boxes / zoom + origin)

    def to_input(boxes: Boxes) -> Boxes:
        pixels = map_boxes((boxes / unit - margin - origin) * zoom, flat.view.to_source)
        return as_boxes(pixels.clip(0, picture.gray.size * 2) * np.tile(picture.pixel, 2))

    def render(box: Box, scale: float) -> NDArray[np.uint8]:
        within = (np.array(box) / unit - margin - origin) * zoom
        return np.asarray(flat.view.crop(within, scale * unit / zoom).render())

    words = moved(page.words, from_flat(word_boxes(page.words)), unit / zoom)
    if is_upright(level):
        around = map_boxes(picture.to_pixels(word_boxes(picture.words)), level.from_source)
        words += moved(picture.words, from_level(around), 1)
    width, height = ((side + 2 * margin) * unit for side in level.size)
    seen = Scan(from_level(window.tables), window.scores, from_level(window.box)[0], to_input, window.fills_picture)
    seen.all_table = window.fills_picture and is_cut_close and len(window.tables) == 1 and bool(window.scores[0])
    rules, fills = from_flat(page.rules), from_flat(page.fills)
    return Page(picture.number, width, height, words, rules, fills, scan=seen, picture=render)


def is_upright(view: View) -> bool:
    (x0, _), (x1, _) = view.to_source(np.array([(0.0, 0), (1, 0)]))
    return bool(x1 - x0 > 0.99)


def moved(words: Sequence[Word], boxes: Boxes, scale: float) -> list[Word]:
    return [
        replace(word, x0=x0, y0=y0, x1=x1, y1=y1, size=word.size * scale)
        for word, (x0, y0, x1, y1) in zip(words, boxes.tolist(), strict=True)
    ]
