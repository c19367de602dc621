"""A page in the making: text is measured and placed as word boxes, with no PDF in between."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from functools import cache, lru_cache
from typing import NamedTuple

import pymupdf

from tabx.document import Box
from tabx.page import Page, as_boxes
from training.labels import PLAIN, Label, LabelledWord

BULLETS = re.compile(r"[•\-–]$|\(?\d{1,2}[.)]$|\(?[a-z]\)$")
_WIDE = 0x2E80


class Font(NamedTuple):
    family: str
    """'ti', 'he' or 'co': the metrics of Times, Helvetica or Courier."""
    size: float
    stretch: float = 1.0
    bold: bool = False
    italic: bool = False

    def width(self, word: str) -> float:
        return (
            _word_em(self.family, word) * self.size * self.stretch * (1.06 if self.bold and self.family != "co" else 1)
        )

    @property
    def space(self) -> float:
        return self.width(" ")


class Line(NamedTuple):
    words: list[str]
    widths: list[float]
    width: float
    indent: float
    ends_paragraph: bool


@dataclass(slots=True)
class Canvas:
    width: float = 0
    height: float = 0
    words: list[LabelledWord] = field(default_factory=list)
    rules: list[Box] = field(default_factory=list)
    fills: list[Box] = field(default_factory=list)
    graphics: list[Box] = field(default_factory=list)

    def put(self, line: Line, x: float, y: float, font: Font, label: Label = PLAIN, space: float | None = None) -> None:
        step, size = font.space if space is None else space, font.size
        for text, width in zip(line.words, line.widths, strict=True):
            self.words.append(LabelledWord(text, x, y, x + width, y + size, size, font.bold, font.italic, label=label))
            x += width + step

    def put_upright(self, line: Line, x: float, bottom: float, font: Font, label: Label = PLAIN) -> None:
        for text, width in zip(line.words, line.widths, strict=True):
            box = (x, bottom - width, x + font.size, bottom)
            self.words.append(LabelledWord(text, *box, font.size, font.bold, font.italic, 270, label=label))
            bottom -= width + font.space

    def text(self, text: str, x: float, y: float, font: Font, anchor: float = 0, label: Label = PLAIN) -> None:
        """One line, with `anchor` of its width to the left of x."""
        for line in wrap(text, font, 1e9)[:1]:
            self.put(line, x - anchor * line.width, y, font, label)

    def block(
        self,
        lines: list[Line],
        x: float,
        y: float,
        width: float,
        font: Font,
        pitch: float,
        align: str,
        label: Label = PLAIN,
    ) -> float:
        """Lines aligned 'left', 'centre', 'right' or 'justify'. Returns the y of the line that would follow."""
        for line in lines:
            free, space = width - line.width - line.indent, None
            if align == "justify" and not line.ends_paragraph and len(line.words) > 1:
                space = font.space + free / (len(line.words) - 1)
            self.put(line, x + line.indent + free * {"centre": 0.5, "right": 1}.get(align, 0), y, font, label, space)
            y += pitch
        return y

    def frame(self, x0: float, y0: float, x1: float, y1: float) -> None:
        self.rules += [(x0, y0, x1, y0), (x0, y1, x1, y1), (x0, y0, x0, y1), (x1, y0, x1, y1)]

    def paste(self, other: Canvas, dx: float, dy: float) -> None:
        """Move the other's contents here."""
        for word in other.words:
            word.x0, word.y0, word.x1, word.y1 = word.x0 + dx, word.y0 + dy, word.x1 + dx, word.y1 + dy
        self.words += other.words
        for mine, theirs in ((self.rules, other.rules), (self.fills, other.fills), (self.graphics, other.graphics)):
            mine += [(x0 + dx, y0 + dy, x1 + dx, y1 + dy) for x0, y0, x1, y1 in theirs]

    def stack(self, other: Canvas, gap: float = 0, dx: float = 0) -> None:
        self.paste(other, dx, self.height + gap)
        self.height += gap + other.height
        self.width = max(self.width, dx + other.width)

    def to_page(self) -> Page:
        rules, fills, graphics = map(as_boxes, (self.rules, self.fills, self.graphics))
        for order, word in enumerate(self.words):
            word.order = order
        return Page(1, self.width, self.height, list(self.words), rules, fills, graphics)


def wrap(text: str, font: Font, width: float, first: float = 0, rest: float = 0, hyphenate: bool = False) -> list[Line]:
    """Break text into lines, indenting each paragraph's first line and the rest; list items hang from their bullet."""
    lines, space = list[Line](), font.space
    for paragraph in text.split("\n"):
        pending = paragraph.split()[::-1]
        if lines and not pending:
            lines.append(Line([], [], 0, 0, True))
        hang = first + font.width(pending[-1]) + space if len(pending) > 1 and BULLETS.match(pending[-1]) else rest
        words: list[str] = []
        widths: list[float] = []
        used, indent = -space, first
        while pending:
            word = pending.pop()
            size, room = font.width(word), width + 0.01 - indent - used - space
            is_full = size > room
            if is_full and (parts := _break_word(word, font, room, hyphenate, forced=not words)):
                word, size = parts[0], font.width(parts[0])
                pending.append(parts[1])
            elif is_full and words:
                pending.append(word)
                word = ""
            if word:
                words.append(word)
                widths.append(size)
                used += space + size
            if is_full or not pending:
                lines.append(Line(words, widths, used, indent, not pending))
                words, widths, used, indent = [], [], -space, hang
    return lines


def paragraph(
    text: str,
    font: Font,
    width: float,
    leading: float,
    align: str,
    label: Label = PLAIN,
    first: float = 0,
    rest: float = 0,
) -> Canvas:
    canvas = Canvas(width)
    lines = wrap(text, font, width, first, rest, hyphenate=align == "justify")
    canvas.height = (
        canvas.block(lines, 0, 0, width, font, leading * font.size, align, label) - (leading - 1) * font.size
    )
    return canvas


def longest_word(text: str, font: Font) -> float:
    """The least width that the text can be wrapped to."""
    return max(min(font.width(word), font.size * (2 if ord(word[0]) >= _WIDE else 11)) for word in text.split())


def _break_word(word: str, font: Font, room: float, hyphenate: bool, forced: bool) -> tuple[str, str] | None:
    fits = int(len(word) * (room - 0.4 * font.size) / max(font.width(word), 1e-3))
    if (dash := max(word.rfind("-", 0, max(fits, 0)), word.rfind("–", 0, max(fits, 0)))) > 1:
        return word[: dash + 1], word[dash + 1 :]
    if (hyphenate or forced) and word.isascii() and word.isalpha() and 3 <= fits <= len(word) - 3:
        return word[:fits] + "-", word[fits:]
    if (forced or (ord(word[0]) >= _WIDE and fits > 0)) and len(word) > 1:
        return word[: max(1, fits)], word[max(1, fits) :]
    return None


@lru_cache(maxsize=1 << 18)
def _word_em(family: str, word: str) -> float:
    return sum(_char_em(family, char) for char in word)


@cache
def _char_em(family: str, char: str) -> float:
    if ord(char) >= _WIDE:
        return 1.0
    if family == "co":
        return 0.6
    return 0.0 if char == "^" else _metrics(family).glyph_advance(ord(char)) or 0.55


@cache
def _metrics(family: str) -> pymupdf.Font:
    return pymupdf.Font({"ti": "tiro", "he": "helv"}[family])
