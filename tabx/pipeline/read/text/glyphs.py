"""The glyphs of a page, placed and named."""

from __future__ import annotations

import unicodedata
from dataclasses import dataclass

import numpy as np

from tabx.pipeline.read.fonts.font import UNKNOWN, Font
from tabx.pipeline.read.marks import Marks
from tabx.pipeline.read.neighbours import Floats, Ints, Mask, distinct

SPACE = 0x20
NOTHING = 0x200B
"""The code of a glyph that adds no text."""
FIRST_CLUSTER = 0xF0000
"""Codes from here on stand for several characters, which `Glyphs.clusters` spells out."""

SMALLEST_SIZE_PT = 0.3
TYPICAL_ADVANCE_EM = 0.52
VERTICAL_ASCENT_EM = 0.88
"""In vertical writing, how far a glyph's cell begins above its origin."""
RAISED_INK_EM = 0.25
"""A digit whose ink starts this far above the baseline is a superscript, whatever the font calls it."""
SUPERSCRIPT_DIGITS = "⁰¹²³⁴⁵⁶⁷⁸⁹"


@dataclass(slots=True)
class Glyphs:
    """Parallel arrays, in the order of drawing."""

    code: Ints
    x: Floats
    y: Floats
    """With `x`, the origin: where the glyph starts on its baseline."""
    width: Floats
    size: Floats
    angle: Floats
    """Of the baseline, in degrees clockwise."""
    bold: Mask
    gid: Ints
    run: Ints
    clusters: dict[int, str]
    cuts: Floats
    """Shape (n, 4): the x, y, size and angle of each place where a text is cut off."""

    def __len__(self) -> int:
        return len(self.code)

    def __getitem__(self, which: Mask | Ints) -> Glyphs:
        if which.dtype == bool and which.all():
            return self
        arrays = self.code, self.x, self.y, self.width, self.size, self.angle, self.bold, self.gid, self.run
        code, x, y, width, size, angle, bold, gid, run = (array[which] for array in arrays)
        return Glyphs(code, x, y, width, size, angle, bold, gid, run, self.clusters, self.cuts)  # type: ignore[arg-type]

    def points(self, along: float | Floats, up_em: float) -> tuple[Floats, Floats]:
        """A point in each glyph: a share of its width along, and a height above its baseline."""
        forward, up = along * self.width, up_em * self.size
        if not self.angle.any():
            return self.x + forward, self.y - up
        radians = np.radians(self.angle).astype(np.float32)
        cos, sin = np.cos(radians), np.sin(radians)
        return self.x + forward * cos + up * sin, self.y + forward * sin - up * cos

    def text(self, index: int) -> str:
        code = int(self.code[index])
        return self.clusters.get(code) or chr(code)

    def rename(self, index: int | Ints, text: str) -> None:
        if len(text) > 1:
            code = FIRST_CLUSTER + len(self.clusters)
            if code > 0x10FFFF:
                code = UNKNOWN
            else:
                self.clusters[code] = text
        else:
            code = ord(text) if text else NOTHING
        self.code[index] = code


def place_glyphs(marks: Marks) -> Glyphs:
    """Every glyph that is drawn, seen or not. A negative `gid` marks a further character of the glyph before."""
    runs, items = marks.runs, marks.items
    run = np.arange(len(runs)).repeat(runs["count"])
    (ga, gb, gc, gd, _, _), (a, b, c, d, e, f) = marks.matrices.transpose(1, 2, 0)
    right_x, right_y, up_x, up_y = ga * a + gb * c, ga * b + gb * d, gc * a + gd * c, gc * b + gd * d
    stretch = np.hypot(right_x, right_y)
    size = np.abs(right_x * up_y - right_y * up_x) / stretch
    angle = np.degrees(np.arctan2(right_y, right_x)).round(2) % 360
    bold = np.array([font.bold for font in marks.fonts], bool)[runs["font"]]
    x, y = items["x"].astype(np.float64), items["y"].astype(np.float64)
    glyphs = Glyphs(
        code=items["ucs"].astype(np.intp),
        x=x * a[run] + y * c[run] + e[run],
        y=x * b[run] + y * d[run] + f[run],
        width=np.abs(items["adv"]) * stretch[run],
        size=size[run],
        angle=angle[run],
        bold=bold[run],
        gid=items["gid"].astype(np.intp),
        run=run,
        clusters={},
        cuts=np.empty((0, 4)),
    )
    if runs["vertical"].any():
        _turn_vertical_writing(glyphs, runs["vertical"][run])
    font = runs["font"][run]
    for number in (number for number, each in enumerate(marks.fonts) if each.type3):
        _size_by_advance(glyphs, font == number, stretch[run])
    _name_glyphs(glyphs, marks.fonts, font)
    reach = 10 * max(marks.width, marks.height)
    sane = np.abs(glyphs.x) + np.abs(glyphs.y) + glyphs.width + glyphs.size < reach
    return glyphs[sane & (glyphs.size >= SMALLEST_SIZE_PT)]


def _turn_vertical_writing(glyphs: Glyphs, vertical: Mask) -> None:
    """Upright glyphs in a column become a line that reads downward."""
    x, y = glyphs.points(0, VERTICAL_ASCENT_EM)
    radians, inset = np.radians(glyphs.angle), 0.2 * glyphs.size
    glyphs.x = np.where(vertical, x + inset * np.cos(radians), glyphs.x)
    glyphs.y = np.where(vertical, y + inset * np.sin(radians), glyphs.y)
    glyphs.angle = np.where(vertical, (glyphs.angle + 90) % 360, glyphs.angle)


def _size_by_advance(glyphs: Glyphs, in_font: Mask, stretch: Floats) -> None:
    """A Type 3 font chooses its own units, so its size means nothing unless its advances are like those of type."""
    advances = (glyphs.width / stretch)[in_font & (glyphs.width > 0)]
    if len(advances) and not 0.2 <= (advance := float(np.median(advances))) <= 1.3:
        glyphs.size[in_font] *= advance / TYPICAL_ADVANCE_EM


def _name_glyphs(glyphs: Glyphs, fonts: list[Font], font: Ints) -> None:
    """Replace codes that are not what a reader sees. Each distinct glyph in doubt is looked at once."""
    code = glyphs.code
    pictorial = np.array([each.pictorial for each in fonts], bool)[font]
    is_digit = (code >= ord("0")) & (code <= ord("9"))
    doubt = np.flatnonzero((code <= SPACE) | (code > ord("~")) | is_digit | pictorial | (glyphs.width == 0))
    keys = (font[doubt] << 44) + ((glyphs.gid[doubt] & 0x3FFFFF) << 22) + (code[doubt] & 0x3FFFFF)
    keys, inverse = distinct(keys)
    example = np.empty(len(keys), np.intp)
    example[inverse] = doubt
    samples = zip(*(array[example].tolist() for array in (font, glyphs.gid, code)), strict=True)
    characters = [_known_character(fonts[number], gid, ucs) for number, gid, ucs in samples]
    code[doubt] = np.array(characters, np.intp)[inverse]
    glyphs.code[(code == 0xAD) & (glyphs.width == 0) & (glyphs.gid >= 0)] = NOTHING


def _known_character(font: Font, gid: int, code: int) -> int:
    if (gid, code) not in font.characters:
        font.characters[gid, code] = _character(font, gid, code)
    return font.characters[gid, code]


def _character(font: Font, gid: int, code: int) -> int:
    if code < 0:
        return NOTHING
    # MuPDF takes the number in a dingbat's name, such as "a71", for its code.
    is_asked = code == UNKNOWN or font.zapf or (font.pictorial and code < SPACE)
    if is_asked and gid > 0 and font.embedded and not font.type3 and (named := font.named(gid)) != UNKNOWN:
        code = named
    code = font.meaning(code) if code < FIRST_CLUSTER else UNKNOWN
    character = chr(code)
    category = unicodedata.category(character)
    if character in "\t\n\r" or category[0] == "Z":
        code = SPACE
    elif category == "Cf" and character != "\u00ad":
        return NOTHING
    elif category in ("Cc", "Cs") or code in (0xFFFE, 0xFFFF):
        code = UNKNOWN
    if gid < 0 or font.type3 or not (code in (SPACE, UNKNOWN) or "0" <= character <= "9"):
        return code
    # Symbol fonts often give a minus sign no name, or that of a digit or a space. Its shape is unmistakable.
    left, bottom, right, top = font.ink(gid)
    if right - left > 0.2 and 0 < top - bottom < 0.13 and 0.15 < bottom < 0.4:
        return ord("−" if right - left > 0.4 else "-")
    if character == "0" and 0 < bottom < 0.1 and 0.4 < top < 0.6 and right - left < 0.26:
        return ord("′")  # TeX's prime, which has the code of a zero.
    if code == UNKNOWN and gid and font.is_blank(gid):
        return SPACE
    if "0" <= character <= "9" and bottom > RAISED_INK_EM:
        return ord(SUPERSCRIPT_DIGITS[int(character)])
    return code
