"""A MuPDF device that notes everything a page draws, in one pass.

Glyphs are copied out of MuPDF's arrays a run at a time, so no Python code runs for each glyph.
The methods without an underscore are MuPDF's callbacks, and must not raise.
"""

from collections.abc import Sequence
from ctypes import c_float
from dataclasses import dataclass, field
from math import sqrt
from struct import Struct
from typing import Any

import numpy as np
from pymupdf import mupdf

from tabx.document import Box
from tabx.pipeline.read.file.paths import Matrix, Tracer, filled_shapes, stroked_shapes
from tabx.pipeline.read.file.records import ITEM_BYTES, MATRIX, MEMORY, copier, font_at
from tabx.pipeline.read.fonts.font import Font
from tabx.pipeline.read.marks import ITEM, NO_COLOR, RUN, SHAPE, THIN_PT, Field, Kind, Marks

SMALL_PATH_PT = 8.0
"""A path that fits in a square of this size, such as a marker or a letter, is not worth following."""
SIMPLE_PATH_BYTES = 64
"""Enough for a line or a rectangle."""
SHORT_PATH_BYTES = 256
TRACE_BUDGET_BYTES = 2_000_000
"""Once a page has spent this on longer paths, as only maps and dense plots do, those are taken by their box."""
SWATCH_PIXELS = 16
"""An image with no more pixels than this is a patch of colour."""

_PACK_RUN, _PACK_SHAPE = Struct("=qq?qdq4dqq").pack, Struct("=4dqq?").pack
"""As RUN and SHAPE have them."""


@dataclass(slots=True)
class Known:
    """What the pages of a file share, by its address, so that it is examined only once."""

    fonts: dict[int, Font] = field(default_factory=dict)
    spaces: dict[int, tuple[int, dict[bytes, int], mupdf.FzColorspace]] = field(default_factory=dict)
    """The bytes of a colour in each, and the colours seen. To hold the space keeps its address unique."""


class Recorder(mupdf.FzDevice2):
    CALLBACKS = """fill_text stroke_text clip_text clip_stroke_text ignore_text clip_path clip_stroke_path
        clip_image_mask pop_clip begin_mask end_mask begin_tile begin_layer end_layer"""
    PAINT_CALLBACKS = """fill_path stroke_path fill_shade fill_image fill_image_mask begin_group end_group
        begin_metatext end_metatext"""

    def __init__(self, width: float, height: float, most_marks: int, cookie: mupdf.FzCookie, known: Known) -> None:
        super().__init__()
        self._spans, self._copy_matrix = copier()
        self._rect = mupdf.fz_rect()
        self._sides = (c_float * 4).from_address(int(self._rect.this))
        for name in f"{self.CALLBACKS} {self.PAINT_CALLBACKS}".split():
            getattr(self, f"use_virtual_{name}")()
        self.marks_left = most_marks
        """Glyphs, paths, images and clips; below zero, the run has been stopped."""
        self._largest_image = 0
        self.covers_only = False
        """Set while an annotation is drawn that is no part of the content."""
        self.cell = -1
        self.cells: list[tuple[int, int]] = []
        self.check_boxes: list[tuple[Box, bool]] = []
        self.fields: list[Field] = []
        self.stamps: list[Box] = []
        self._size, self._cookie, self._tracer = (width, height), cookie, Tracer()
        self._trace_budget = TRACE_BUDGET_BYTES
        self._shapes: list[bytes] = []
        self._runs: list[bytes] = []
        self._items: list[bytes] = []
        self._matrices: list[bytes] = []
        self._fonts: list[Font] = []
        self._known_fonts, self._spaces = known.fonts, known.spaces
        self._font_numbers: dict[int, int] = {}
        self._actual_texts: list[str] = []
        # Stacks. A clip is exact if all of its box shows; a group is its alpha and whether it paints over.
        self._clips: list[tuple[Box, bool]] = [((0, 0, width, height), True)]
        self._groups = [(1.0, True)]
        self._actual_text = [-1]
        self._watermark_layer = [False]
        self._masks = 0
        self._text_clips: list[tuple[int, slice]] = []
        """The texts that are clips now, and that no paint has come through yet: the depth of each, and its runs."""
        self._unpainted: list[slice] = []

    def marks(self) -> Marks:
        runs = np.frombuffer(bytearray().join(self._runs), RUN)
        for unpainted in self._unpainted + [runs for _, runs in self._text_clips]:
            runs["alpha"][unpainted] = 0
        return Marks(
            *self._size,
            shapes=np.frombuffer(b"".join(self._shapes), SHAPE),
            runs=runs,
            items=np.frombuffer(b"".join(self._items), ITEM),
            matrices=np.frombuffer(b"".join(self._matrices), np.float32).reshape(-1, 2, 6).astype(np.float64),
            fonts=self._fonts,
            actual_texts=self._actual_texts,
            largest_image=self._largest_image,
            cells=self.cells,
            check_boxes=self.check_boxes,
            fields=self.fields,
            stamps=self.stamps,
        )

    @property
    def run_count(self) -> int:
        return len(self._runs)

    # Text

    def fill_text(self, _: Any, text: Any, ctm: Any, space: Any, color: Any, alpha: float, params: Any) -> None:
        self._add_text(text, ctm, self._rgb(space, color, params), alpha)

    def stroke_text(self, _: Any, text: Any, pen: Any, ctm: Any, *paint: Any) -> None:
        self.fill_text(_, text, ctm, *paint)

    def ignore_text(self, _: Any, text: Any, ctm: Any) -> None:
        self._add_text(text, ctm, 0, 0.0)

    def clip_text(self, _: Any, text: Any, ctm: Any, scissor: Any) -> None:
        """Text painted with a gradient or a pattern: the paint that follows is no shape of its own."""
        first = self.run_count
        self._add_text(text, ctm, NO_COLOR, 1.0)
        self._text_clips.append((len(self._clips), slice(first, self.run_count)))
        self._clips.append(((0, 0, -1, -1), False))

    def clip_stroke_text(self, _: Any, text: Any, pen: Any, ctm: Any, scissor: Any) -> None:
        self.clip_text(_, text, ctm, scissor)

    def begin_metatext(self, _: Any, kind: int, text: str | None) -> None:
        if kind == mupdf.FZ_METATEXT_ACTUALTEXT and text:
            self._actual_text.append(len(self._actual_texts))
            self._actual_texts.append(text)
        else:
            self._actual_text.append(self._actual_text[-1])

    def end_metatext(self, _: Any) -> None:
        _pop(self._actual_text)

    def _add_text(self, text: Any, ctm: Any, color: int, alpha: float) -> None:
        if self._masks or self._watermark_layer[-1] or self.covers_only:
            return
        to_page = self._copy_matrix(ctm)
        alpha *= self._groups[-1][0]
        state = color, alpha, len(self._shapes), *self._clips[-1][0], self._actual_text[-1], self.cell
        for font, vertical, matrix, items in self._spans(text):
            if items and self._spend(count := len(items) // ITEM_BYTES):
                if (number := self._font_numbers.get(font)) is None:
                    number = self._add_font(text, font)
                self._items.append(items)
                self._matrices += matrix, to_page
                self._runs.append(_PACK_RUN(count, number, vertical, *state))

    def _add_font(self, text: Any, address: int) -> int:
        if address not in self._known_fonts:
            self._known_fonts[address] = Font(font_at(text, address))
        self._fonts.append(self._known_fonts[address])
        return self._font_numbers.setdefault(address, len(self._font_numbers))

    # Paths and images

    def fill_path(
        self, _: Any, path: Any, even_odd: int, ctm: Any, space: Any, color: Any, alpha: float, params: Any
    ) -> None:
        if not self._spend(1) or not (alpha := alpha * self._groups[-1][0]):
            return
        rgb = self._rgb(space, color, params, alpha)
        if mupdf.ll_fz_path_is_rect_with_bounds(path, ctm, self._rect):
            self._add_shape(Kind.RECTANGLE, self._sides[:], rgb, alpha == 1)
            return
        box = x0, y0, x1, y1 = _box(mupdf.ll_fz_bound_path(path, None, ctm))
        if max(x1 - x0, y1 - y0) > SMALL_PATH_PT and self._worth_tracing(path):
            for kind, part, full in filled_shapes(self._tracer.outlines(path, self._matrix(ctm)), bool(even_odd)):
                self._add_shape(kind, part, rgb, full and alpha == 1)
        else:
            thin = min(x1 - x0, y1 - y0) <= THIN_PT / 2
            self._add_shape(Kind.RECTANGLE if thin else Kind.BLOB, box, rgb, False)

    def stroke_path(
        self, _: Any, path: Any, pen: Any, ctm: Any, space: Any, color: Any, alpha: float, params: Any
    ) -> None:
        if not self._spend(1) or not (alpha := alpha * self._groups[-1][0]):
            return
        rgb = self._rgb(space, color, params, alpha)
        if mupdf.ll_fz_packed_path_size(path) > SIMPLE_PATH_BYTES:
            box = x0, y0, x1, y1 = _box(mupdf.ll_fz_bound_path(path, None, ctm))
            if max(x1 - x0, y1 - y0) <= SMALL_PATH_PT or not self._worth_tracing(path):
                self._add_shape(Kind.CURVE, box, rgb, False)
                return
        matrix = a, b, c, d, _, _ = self._matrix(ctm)
        pen_width = pen.linewidth * sqrt(abs(a * d - b * c))
        for kind, part in stroked_shapes(self._tracer.outlines(path, matrix), pen_width):
            self._add_shape(kind, part, rgb, False)

    def fill_shade(self, _: Any, shade: Any, ctm: Any, *paint: Any) -> None:
        self._add_texture(_box(mupdf.ll_fz_bound_shade(shade, ctm)))

    def begin_tile(self, *_: Any) -> int:
        self._add_texture(self._clips[-1][0])
        return 1  # Claims to have the tile already, so that MuPDF does not draw it.

    def fill_image(self, _: Any, image: Any, ctm: Any, alpha: float, params: Any) -> None:
        pixels = image.w * image.h
        self._largest_image = max(self._largest_image, pixels)
        if not self._spend(1) or not (alpha := alpha * self._groups[-1][0]):
            return
        box, upright = _image_box(self._matrix(ctm))
        opaque = upright and alpha == 1 and not image.use_colorkey and not image.mask
        if opaque and pixels <= SWATCH_PIXELS:
            self._add_shape(Kind.RECTANGLE, box, _swatch_color(image), True)
        else:
            self._add_shape(Kind.IMAGE, box, NO_COLOR, opaque)

    def fill_image_mask(self, _: Any, image: Any, ctm: Any, space: Any, color: Any, alpha: float, params: Any) -> None:
        pixels = image.w * image.h
        self._largest_image = max(self._largest_image, pixels)
        if self._spend(1) and (alpha := alpha * self._groups[-1][0]):
            kind = Kind.RECTANGLE if pixels <= SWATCH_PIXELS else Kind.IMAGE
            self._add_shape(kind, _image_box(self._matrix(ctm))[0], self._rgb(space, color, params, alpha), False)

    def _add_texture(self, box: Box) -> None:
        if self._spend(1) and self._groups[-1][0]:
            self._add_shape(Kind.RECTANGLE if self._clips[-1][1] else Kind.BLOB, box, NO_COLOR, False)

    def _add_shape(self, kind: Kind, box: Sequence[float], color: int, opaque: bool) -> None:
        if self._masks or self._watermark_layer[-1]:
            return
        self._text_clips.clear()
        clip, exact = self._clips[-1]
        x0, y0, x1, y1 = _intersection(box, clip)
        if x0 <= x1 and y0 <= y1:
            opaque = opaque and exact and self._groups[-1][1]
            if opaque or not self.covers_only:
                self._shapes.append(
                    _PACK_SHAPE(x0, y0, x1, y1, Kind.COVER if self.covers_only else kind, color, opaque)
                )

    def _worth_tracing(self, path: Any) -> bool:
        size = mupdf.ll_fz_packed_path_size(path)
        if size <= SHORT_PATH_BYTES:
            return True
        self._trace_budget -= size
        return self._trace_budget > 0

    def _rgb(self, space: Any, color: Any, params: Any, alpha: float = 1.0) -> int:
        """The colour as 0xRRGGBB, as it looks on white paper."""
        if space is None:
            return NO_COLOR
        if (known := self._spaces.get(address := int(space.this))) is None:
            known = self._spaces[address] = 4 * space.n, {}, mupdf.FzColorspace(mupdf.ll_fz_keep_colorspace(space))
        address = int(color)
        if (rgb := known[1].get(key := MEMORY[address : address + known[0]].tobytes())) is None:
            try:
                channels = mupdf.ll_fz_convert_color(space, color, mupdf.ll_fz_device_rgb(), None, params)[:3]
                rgb = int.from_bytes(round(255 * min(1.0, max(0.0, channel))) for channel in channels)
            except mupdf.FzErrorBase:
                rgb = NO_COLOR
            known[1][key] = rgb
        if 0 < alpha < 1 and rgb != NO_COLOR:
            return int.from_bytes(round(255 - alpha * (255 - channel)) for channel in rgb.to_bytes(3))
        return rgb

    def _matrix(self, matrix: Any) -> Matrix:
        return MATRIX.unpack(self._copy_matrix(matrix))

    def _spend(self, marks: int) -> bool:
        self.marks_left -= marks
        if self.marks_left < 0:
            self._cookie.set_abort()
        return self.marks_left >= 0

    # Clips, masks, groups and layers

    def clip_path(self, _: Any, path: Any, even_odd: int, ctm: Any, scissor: Any) -> None:
        if mupdf.ll_fz_path_is_rect_with_bounds(path, ctm, self._rect):
            self._push_clip(self._sides[:], True)
        else:
            self._push_clip(_box(mupdf.ll_fz_bound_path(path, None, ctm)), False)

    def clip_stroke_path(self, _: Any, path: Any, pen: Any, ctm: Any, scissor: Any) -> None:
        self._push_clip(_box(mupdf.ll_fz_bound_path(path, pen, ctm)), False)

    def clip_image_mask(self, _: Any, image: Any, ctm: Any, scissor: Any) -> None:
        self._largest_image = max(self._largest_image, image.w * image.h)
        self._push_clip(_image_box(self._matrix(ctm))[0], False)

    def begin_mask(self, *_: Any) -> None:
        self._push_clip(self._clips[-1][0], False)
        self._masks += 1

    def end_mask(self, *_: Any) -> None:
        self._masks = max(0, self._masks - 1)

    def pop_clip(self, _: Any) -> None:
        _pop(self._clips)
        if self._text_clips and self._text_clips[-1][0] == len(self._clips):
            self._unpainted.append(self._text_clips.pop()[1])

    def _push_clip(self, box: Sequence[float], exact: bool) -> None:
        self._spend(1)
        outer, outer_exact = self._clips[-1]
        self._clips.append((_intersection(box, outer), exact and outer_exact))

    def begin_group(
        self, _: Any, area: Any, space: Any, isolated: int, knockout: int, blend: int, alpha: float
    ) -> None:
        outer_alpha, paints_over = self._groups[-1]
        self._groups.append((outer_alpha * alpha, paints_over and alpha == 1 and blend == mupdf.FZ_BLEND_NORMAL))

    def end_group(self, _: Any) -> None:
        _pop(self._groups)

    def begin_layer(self, _: Any, name: str | None) -> None:
        self._watermark_layer.append(self._watermark_layer[-1] or (name or "").lower() == "watermark")

    def end_layer(self, _: Any) -> None:
        _pop(self._watermark_layer)


def _pop(stack: list[Any]) -> None:
    if len(stack) > 1:
        stack.pop()


def _box(rect: Any) -> Box:
    return rect.x0, rect.y0, rect.x1, rect.y1


def _intersection(box: Sequence[float], clip: Box) -> Box:
    (x0, y0, x1, y1), (left, top, right, foot) = box, clip
    return x0 if x0 > left else left, y0 if y0 > top else top, x1 if x1 < right else right, y1 if y1 < foot else foot


def _image_box(matrix: Matrix) -> tuple[Box, bool]:
    """The box around an image, and whether the image fills it."""
    a, b, c, d, e, f = matrix
    xs, ys = (e, e + a, e + c, e + a + c), (f, f + b, f + d, f + b + d)
    return (min(xs), min(ys), max(xs), max(ys)), min(abs(b) + abs(c), abs(a) + abs(d)) < 1


def _swatch_color(image: Any) -> int:
    """The one colour of a tiny image, if it has only one."""
    try:
        pixmap = mupdf.fz_get_unscaled_pixmap_from_image(mupdf.FzImage(mupdf.ll_fz_keep_image(image)))
    except mupdf.FzErrorBase:
        return NO_COLOR
    samples, depth = bytes(pixmap.fz_pixmap_samples_memoryview()), pixmap.n()
    if depth not in (1, 3) or samples != samples[:depth] * (len(samples) // depth):
        return NO_COLOR
    return int.from_bytes(samples[:depth] * (3 // depth))
