"""An open PDF, and the steps that read one of its pages."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import cache, partial
from pathlib import Path
from typing import NamedTuple, Self

import numpy as np
import pymupdf
from numpy.typing import NDArray
from pymupdf import mupdf

from tabx.document import Box
from tabx.errors import GET_A_NEW_COPY, InputError, LimitError, NeedsOcrError
from tabx.limits import Limits, check_pixels, too_crowded
from tabx.page import POINTS_PER_INCH, Boxes, Page, as_boxes
from tabx.pipeline.read.file.container import Container, open_container
from tabx.pipeline.read.file.covers import cover_error
from tabx.pipeline.read.file.guard import MUPDF_ERRORS, Guard
from tabx.pipeline.read.file.playback import damaged, plain_colors, play
from tabx.pipeline.read.file.recorder import Known, Recorder
from tabx.pipeline.read.file.records import copier
from tabx.pipeline.read.graphics.drawings import Drawings, bands_of_artwork, sort_shapes
from tabx.pipeline.read.graphics.ticks import read_ticks
from tabx.pipeline.read.marks import Kind, Marks, boxes_of
from tabx.pipeline.read.neighbours import Floats
from tabx.pipeline.read.prose import prose_lines
from tabx.pipeline.read.text.clusters import are_indic, spell_ligatures
from tabx.pipeline.read.text.fields import comb_teeth, fill_fields
from tabx.pipeline.read.text.glyphs import Glyphs, place_glyphs
from tabx.pipeline.read.text.legibility import LOOK_SIDE_PX, is_garbage, may_be_pictured, shows_type
from tabx.pipeline.read.text.misnamed import rename_misnamed
from tabx.pipeline.read.text.strikes import strike_words
from tabx.pipeline.read.text.tagged import TagRecorder, tagged_cells
from tabx.pipeline.read.text.visibility import Scene
from tabx.pipeline.read.text.watermarks import drop_watermarks, places_of_dropped
from tabx.pipeline.read.text.words import build_words

MOST_KEPT_PX, FONT_PX = 30_000_000, 200_000
"""MuPDF keeps the images and fonts of the pages it has read. Past so much, it is made to let them go."""
MARK_SIDE_PX = 56

_DEFAULT_LIMITS = Limits()
_RUN_OCR = "It needs OCR"


class Images(NamedTuple):
    """A page's size, and the images on it."""

    width: float
    height: float
    boxes: Boxes
    bands: Boxes
    """Around each wide and low group of images or outlines."""
    largest_px: int
    text_layer: bool
    """Whether the page has text that is not painted, as OCR lays it over a scan."""


def open_pdf(source: Path | bytes, name: str, password: str | None = None, limits: Limits = _DEFAULT_LIMITS) -> "Pdf":
    """Raises InputError, PasswordError or LimitError. `name` is what messages call the file."""
    with Guard():
        copier()  # Here, what MuPDF says of its trial page is not taken for damage to a page of this file.
        return Pdf(open_container(source, name, password, limits), name, limits)


class Pdf:
    """Pages count from 1. An error from one page says nothing about the others."""

    def __init__(self, container: Container, name: str, limits: Limits) -> None:
        self.name = name
        self.page_count = len(container.pages.indices) + (not container.pages.complete)
        """Where the true number is lost, one last page that cannot be read stands for all that may have followed."""
        self._document, self._indices, self._limits = container.document, container.pages.indices, limits
        self._images: dict[int, Images] = {}
        self._measured: set[int] = set()
        self._known, self._kept_px = Known(), 0
        self.damage = container.damage or cover_error(self._document, name, lambda: self.read(1).words)
        """Set if the file is cut short or has only a cover: its pages are not all of it, though each may read well."""

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        with Guard():
            self._known = Known()
            self._document.close()
            self._let_go()

    def read(self, number: int, skim: bool = False) -> Page:
        """With `skim`, a page of plain prose comes as its lines.

        Raises NeedsOcrError, LimitError, or InputError if the page is damaged.
        """
        with Guard() as guard, np.errstate(all="ignore"):
            marks = self._play(number, guard)
            scene, placed = Scene(marks), place_glyphs(marks)
            drawings = cache(partial(sort_shapes, scene))
            if skim and (lines := prose_lines(placed, marks, drawings)):
                return Page(number, marks.width, marks.height, lines, is_prose=True)
            page = self._read_closely(number, placed, scene, drawings())
        if len(page.words) > self._limits.words_per_page:
            raise too_crowded(self.name, number, self._limits)
        if is_garbage(page.words):
            raise NeedsOcrError(self.name, f"the text of page {number} extracts as garbage", _RUN_OCR)
        if may_be_pictured(page.words, scene):
            scale = LOOK_SIDE_PX / max(marks.width, marks.height)
            if shows_type(self.render(number, scale * POINTS_PER_INCH, gray=True), page.words, scale):
                kind = "is a scan" if scene.image_share() else "has its text drawn as outlines"
                raise NeedsOcrError(self.name, f"page {number} {kind}", _RUN_OCR)
        return page

    def _read_closely(self, number: int, placed: Glyphs, scene: Scene, drawn: Drawings) -> Page:
        marks = scene.marks
        visible = scene.visible_glyphs(fill_fields(spell_ligatures(placed, marks), marks))
        glyphs = drop_watermarks(visible, marks)
        stamps = places_of_dropped(visible, glyphs)
        rename_misnamed(glyphs, marks)
        if (indic := are_indic(glyphs)).any():
            from tabx.pipeline.read.text.syllables import order_syllables  # Slow to import, for its patterns.

            glyphs = order_syllables(glyphs, indic, marks, partial(self._font_files, number))
        words, typed_rules = build_words(glyphs, marks, drawn.rules)
        if ticks := read_ticks(marks, words, partial(self._paint, number)):
            words, scene = ticks.words, Scene(replace(marks, shapes=marks.shapes[~ticks.shapes]))
            drawn = sort_shapes(scene)
        strikes = strike_words(words, drawn.rules, scene)
        drawn = drawn.without(strikes | comb_teeth(drawn.rules, marks), comb_teeth(drawn.fills, marks))
        if len(typed_rules):
            drawn = drawn.with_rules(typed_rules)
        boxes = as_boxes(drawn.rules), as_boxes(drawn.fills), as_boxes(drawn.graphics)
        weights, colors = drawn.rule_weights.astype(np.float32), drawn.fill_colors
        page = Page(number, marks.width, marks.height, words, *boxes, rule_weights=weights, fill_colors=colors)
        page.stamps = as_boxes([*marks.stamps, *stamps])
        return page

    def tagged_tables(self, number: int) -> list[list[list[Box]]]:
        """The tables that the page's tags declare, their rows, and the box of the text of each cell that has any."""
        with Guard() as guard, np.errstate(all="ignore"):
            trailer = mupdf.pdf_trailer(mupdf.pdf_specifics(self._document.this))
            if not mupdf.pdf_is_dict(mupdf.pdf_dict_getp(trailer, "Root/StructTreeRoot")):
                return []
            marks = self._marks(number, guard, TagRecorder)
            return tagged_cells(place_glyphs(marks), marks) if marks.cells else []

    def user_unit(self, number: int) -> float:
        """The points in one of the page's own units."""
        with Guard():
            unit = mupdf.pdf_dict_gets(mupdf.pdf_page_from_fz_page(self._load(number).this).obj(), "UserUnit")
            return float(mupdf.pdf_to_real(unit)) if mupdf.pdf_is_number(unit) else 1.0

    def images(self, number: int) -> Images:
        if number not in self._images:
            with Guard() as guard:
                self._play(number, guard)
        return self._images[number]

    def render(self, number: int, dpi: float, clip: Box | None = None, gray: bool = False) -> NDArray[np.uint8]:
        """Shape (height, width, 3), or (height, width) in gray. Raises LimitError past the limit on pixels."""
        pixmap = self._pixmap(number, dpi, clip, gray)
        shape = (pixmap.height, pixmap.width) if gray else (pixmap.height, pixmap.width, 3)
        return np.array(pixmap.samples_mv if all(shape) else (), np.uint8).reshape(shape)

    def glimpse(self, number: int, dpi: float, clip: Box) -> NDArray[np.uint8]:
        """In grey, and empty if a picture is past the limits: the page's text must not be lost for that."""
        with suppress(InputError), plain_colors():
            return self.render(number, dpi, clip, gray=True)
        return np.zeros((0, 0), np.uint8)

    def picture(self, number: int, dpi: float) -> bytes:
        """The page as a PNG file."""
        return self._pixmap(number, dpi, None, gray=False).tobytes("png")

    def _load(self, number: int) -> pymupdf.Page:
        if not 1 <= number <= self.page_count:
            raise IndexError(f"{self.name} has no page {number}")
        if number > len(self._indices):
            cause = f"the file is damaged or cut short, and any pages after page {number - 1} are lost"
            raise InputError(self.name, cause, GET_A_NEW_COPY)
        index = self._indices[number - 1]
        if index is None:
            raise damaged(self.name, number)
        try:
            return self._document.load_page(index)
        except MUPDF_ERRORS:
            raise damaged(self.name, number) from None

    def _marks(self, number: int, guard: Guard, device: type[Recorder]) -> Marks:
        return play(self._load(number), self.name, number, self._limits, device, guard, self._measured, self._known)

    def _play(self, number: int, guard: Guard) -> Marks:
        if self._kept_px + FONT_PX * len(self._known.fonts) > MOST_KEPT_PX:
            self._let_go()
        marks = self._marks(number, guard, Recorder)
        boxes = as_boxes(boxes_of(marks.shapes)[marks.shapes["kind"] == Kind.IMAGE])
        unpainted = not marks.runs["alpha"].all()
        bands = bands_of_artwork(marks)
        self._images[number] = Images(marks.width, marks.height, boxes, bands, marks.largest_image, unpainted)
        self._kept_px += marks.largest_image + FONT_PX // 2
        return marks

    def _let_go(self) -> None:
        self._known, self._kept_px = Known(), 0
        pymupdf.TOOLS.store_shrink(100)

    def _paint(self, number: int, boxes: Floats) -> list[NDArray[np.uint8]]:
        """Small parts of a page, each drawn to the same size. They are blank if its images are past the limit."""
        pictures = [np.empty((0, 0, 3), np.uint8)] * len(boxes)
        with suppress(LimitError, *MUPDF_ERRORS), plain_colors():
            check_pixels(self.name, number, self._images[number].largest_px, self._limits)
            recording = self._load(number).get_displaylist(annots=False)
            for index, (x0, y0, x1, y1) in enumerate(boxes.tolist()):
                scale = MARK_SIDE_PX / max(x1 - x0, y1 - y0)
                pixmap = recording.get_pixmap(matrix=pymupdf.Matrix(scale, scale), alpha=False, clip=(x0, y0, x1, y1))
                pictures[index] = np.frombuffer(pixmap.samples, np.uint8).reshape(pixmap.height, pixmap.width, 3)
        return pictures

    def _font_files(self, number: int) -> Iterator[bytes]:
        for xref, *_ in self._load(number).get_fonts():
            yield self._document.extract_font(xref)[3] if xref else b""

    def _pixmap(self, number: int, dpi: float, clip: Box | None, gray: bool) -> pymupdf.Pixmap:
        largest_px = self.images(number).largest_px  # Holds the page to the limits before anything is unpacked.
        try:
            with Guard():
                page, scale = self._load(number), dpi / POINTS_PER_INCH
                area = page.rect if clip is None else page.rect & clip
                check_pixels(self.name, number, max(area.width * area.height * scale**2, largest_px), self._limits)
                space = pymupdf.csGRAY if gray else pymupdf.csRGB
                return page.get_pixmap(matrix=pymupdf.Matrix(scale, scale), colorspace=space, clip=area)
        except MUPDF_ERRORS:
            raise damaged(self.name, number) from None
