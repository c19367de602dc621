"""What a font says about its glyphs: weight, slope, ink, and the meaning of symbols."""

import re
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from pymupdf import mupdf

from tabx.document import Box
from tabx.pipeline.read.fonts import symbols

UNKNOWN = 0xFFFD
PICTURE_PX_PER_EM = 48
LARGEST_PICTURE_EM = 2.0

_EVERYWHERE = mupdf.FzIrect(mupdf.fz_infinite_irect)
_TO_PICTURE = mupdf.FzMatrix(PICTURE_PX_PER_EM, 0, 0, -PICTURE_PX_PER_EM, 0, 0)
_BOLD = re.compile(r"bold|black|heavy|demi|-medi(?!um)|cmbx|cmb\d|sfbx|[-.,](b|bi|bd|bdit|sb)(\+\w+)?$|-w[6-9]", re.I)
_ITALIC = re.compile(r"ital|obliq|cmti|cmmi|cmsl|sfti|[-.,](i|bi|it|bdit|boldit)(\+\w+)?$", re.I)
_TEXT_FACE = re.compile(
    "times|arial|helvetica|calibri|cambria|minion|myriad|palatino|palladio|nimbus|garamond|georgia|verdana|tahoma|segoe"
    "|courier|univers|frutiger|stix|charis|gothic|^cm(r|bx|ti|mi|ss)[0-9]|advot"
)
_SYMBOL_FACE = re.compile("pi|sym|greek|math|news|special|ornam|expert|phonet")


class Picture(NamedTuple):
    pixels: NDArray[np.uint8]
    """How much ink there is, cut close."""
    ink: Box
    """In ems from the origin, with y upward."""


class Font:
    def __init__(self, font: Any) -> None:
        self._font = mupdf.FzFont(mupdf.ll_fz_keep_font(font))
        name = font.name.split("+", 1)[1] if font.name[6:7] == "+" else font.name
        self.face: str = name
        """Its name, which the subsets of one font share."""
        self.bold = bool(font.flags.is_bold or _BOLD.search(name))
        self.italic = bool(font.flags.is_italic or _ITALIC.search(name))
        self.embedded = not font.flags.ft_substitute
        self.type3 = font.t3procs is not None
        family = re.sub(r"[^a-z0-9]", "", name.lower())
        self._dingbats = next((table for key, table in symbols.DINGBAT_FONTS.items() if key in family), None)
        if family == "dingbats":
            self._dingbats = symbols.ZAPF_DINGBATS
        self.zapf = self._dingbats is symbols.ZAPF_DINGBATS
        self._is_symbol = bool(symbols.SYMBOL_FONT.fullmatch(family))
        self._symbols = self._dingbats or (
            symbols.SYMBOL if "symbol" in family or self._is_symbol else symbols.UNNAMED_SYMBOLS
        )
        self._math = bool(symbols.MATH_FONT.search(family))
        self._numbered = symbols.MATH if self._math else symbols.SYMBOL if "pssym" in family else {}
        self.pictorial = self._dingbats is not None or self._is_symbol
        """Whether even its letters and digits stand for pictures or for Greek."""
        self.text_face = bool(_TEXT_FACE.search(family)) and not _SYMBOL_FACE.search(family)
        """Whether it is of a well-known family for text, however little of it a page uses."""
        self.characters: dict[tuple[int, int], int] = {}
        """What each glyph, with the code that it came with, has been found to be."""
        self._confirmed: dict[tuple[int, int], bool] = {}

    def ink(self, glyph: int) -> Box:
        """The box around a glyph's outline, in ems from its origin, with y upward."""
        box = mupdf.ll_fz_bound_glyph(self._font.m_internal, glyph, mupdf.fz_identity)
        return box.x0, box.y0, box.x1, box.y1

    def picture(self, glyph: int) -> Picture | None:
        """None for a glyph that is blank, broken, or too large to be a character."""
        ink = left, bottom, right, top = self.ink(glyph)
        if not (0.01 < right - left < LARGEST_PICTURE_EM and 0.01 < top - bottom < LARGEST_PICTURE_EM):
            return None
        try:
            if self.type3:
                pixmap = self._run_procedure(glyph, ink)
            else:
                pixmap = mupdf.fz_render_glyph_pixmap(self._font, glyph, _TO_PICTURE, _EVERYWHERE, 8)
        except mupdf.FzErrorBase:
            return None
        drawn = pixmap.m_internal
        if not drawn or drawn.n != 1 or not drawn.w * drawn.h:
            return None
        pixels = np.frombuffer(bytes(pixmap.fz_pixmap_samples_memoryview()), np.uint8).reshape(drawn.h, drawn.w)
        return _cut_close(pixels, drawn.x, drawn.y) if self.type3 else Picture(pixels, ink)

    def _run_procedure(self, glyph: int, ink: Box) -> mupdf.FzPixmap:
        area = mupdf.fz_round_rect(mupdf.fz_transform_rect(mupdf.FzRect(*ink), _TO_PICTURE))
        pixmap = mupdf.fz_new_pixmap_with_bbox(mupdf.FzColorspace(), area, mupdf.FzSeparations(), 1)
        mupdf.fz_clear_pixmap(pixmap)
        device = mupdf.fz_new_draw_device(mupdf.FzMatrix(), pixmap)
        mupdf.fz_run_t3_glyph(self._font, glyph, _TO_PICTURE, device)
        mupdf.fz_close_device(device)
        return pixmap

    def is_blank(self, glyph: int) -> bool:
        left, bottom, right, top = self.ink(glyph)
        return max(right - left, top - bottom) < 0.01

    def file(self) -> bytes:
        buffer = self._font.m_internal.buffer
        return mupdf.fz_buffer_extract_copy(mupdf.FzBuffer(mupdf.ll_fz_keep_buffer(buffer))) if buffer else b""

    def glyph_name(self, glyph: int) -> str:
        return mupdf.fz_get_glyph_name2(self._font, glyph)

    def confirms(self, glyph: int, code: int) -> bool:
        """Whether the font file itself gives a glyph the name that it came with."""
        if (glyph, code) not in self._confirmed:
            self._confirmed[glyph, code] = code != UNKNOWN and self.named(glyph) == code
        return self._confirmed[glyph, code]

    def named(self, glyph: int) -> int:
        """The character that the font file itself gives as the name of a glyph, such as "seven" or "uni0644.init"."""
        name = self.glyph_name(glyph).split(".")[0]
        if re.fullmatch(r"uni[0-9A-C][0-9A-F]{3}|uniF[9A-F][0-9A-F]{2}", name):
            return int(name[3:], 16)
        if self.zapf and re.fullmatch(r"a[0-9]{1,3}", name):
            from fontTools.agl import toUnicode

            return ord(toUnicode(name, isZapfDingbats=True) or chr(UNKNOWN))
        if re.fullmatch(r"C[0-9]{1,3}", name):
            return ord(self._numbered.get(int(name[1:]), chr(UNKNOWN)))
        if sign := symbols.LARGE_SIGNS.get(re.sub("[Bb]igg?$", "", name)):
            return ord(sign)
        return (name.isascii() and name.isalpha() and mupdf.fz_unicode_from_glyph_name_strict(name)) or UNKNOWN

    def meaning(self, code: int) -> int:
        """The character that a private code, or any code of a dingbat font, stands for."""
        if self._dingbats:
            code = symbols.WINDOWS_CODES.get(code, code)
        is_bare_code = code <= 0xFF if self._dingbats else self._is_symbol and code in symbols.NOT_IN_SYMBOL
        if is_bare_code or code in symbols.SYMBOL_AREA:
            return ord(self._symbols.get(code & 0xFF, chr(UNKNOWN)))
        if self._math and code in symbols.MATH_ALIASES:
            return symbols.MATH_ALIASES[code]
        if code in symbols.ADOBE_VARIANTS:
            return code & 0xFF
        return UNKNOWN if 0xE000 <= code < 0xF900 else code


def _cut_close(pixels: NDArray[np.uint8], x: int, y: int) -> Picture | None:
    """A Type 3 glyph states its own box, and may be generous."""
    rows, columns = np.nonzero(pixels)
    if not len(rows):
        return None
    x0, y0, x1, y1 = int(columns.min()), int(rows.min()), int(columns.max()) + 1, int(rows.max()) + 1
    left, bottom, right, top = (side / PICTURE_PX_PER_EM for side in (x + x0, -y - y1, x + x1, -y - y0))
    return Picture(pixels[y0:y1, x0:x1], (left, bottom, right, top))
