"""Checks on a figure as OCR spells it: its shape, whether numbers are written so, and whether its ink agrees."""

import re

from tabx.page import Boxes
from tabx.pipeline.pixels.ocr.snippets import DOT_EM

NUMBER = re.compile(r"[-−–+(]?[$€£¥]?[\d.,]*\d[%)]?")
_WHOLE_PART, _DIGIT, _LETTERS = re.compile(r"(?<![\d.,])\d+"), re.compile(r"\d"), re.compile(r"[^\W\d]+")
_SIGNS = re.compile(r"^[-+$€£¥<>]+|^\((?=[^()]*\)$)|(?<=\d)\)$|\*+$")
_MALFORMED = re.compile(r"[.,]{2}|(?<![\d.,:/-])0\d+(?![\d.,:/-])|%[\w.]$|^[^(]*\d\)$|\([^)]*$|\d\.\d{1,2},\d{3}\b")
_FIGURES = re.compile(r"[-+(<>$€£¥]*\d[-\d.,()%/±;]*")
_THOUSANDS = re.compile(r"(?<![\d.,])[1-9]\d{0,2}(?:([.,])\d{3})+(?!\d)")


def shape_of(text: str) -> str:
    """What the figures of a column have in common: 12.50 and -3.75 are both 9.99."""
    text = _SIGNS.sub("", text) if text.startswith("(") or "(" not in text else text
    return _DIGIT.sub("9", _WHOLE_PART.sub("9", _LETTERS.sub("a", text))).replace(",999,999", ",999")


def is_malformed(text: str) -> bool:
    """As 5.,816, 079 and 12.2) are. Codes are written so too, which their column then shows."""
    return bool(_MALFORMED.search(text))


def thousands_mark(text: str) -> str:
    """The point or comma that may group the text's digits in threes, if any."""
    return found[1] if (found := _THOUSANDS.search(text)) else ""


def is_misfit(text: str, blobs: Boxes, baseline: float, size: float) -> bool:
    """A lost digit, point or minus leaves a number that looks right, so the ink is asked as well."""
    if not _FIGURES.fullmatch(text) or not len(blobs):
        return False
    widths, heights = (blobs[:, 2:] - blobs[:, :2]).T / size
    points = (blobs[:, 1] > baseline - 0.25 * size) & (blobs[:, 1] < baseline) & (widths < DOT_EM) & (heights > 0.08)
    middles = (blobs[:, :1] + blobs[:, 2:3]) / 2
    points &= ((blobs[:, 0] - 1 <= middles) & (middles <= blobs[:, 2] + 1)).sum(1) == 1  # not a digit's broken tail
    has_minus = heights[0] < 0.2 and widths[0] > 1.6 * heights[0] and blobs[0, 3] < baseline - 0.12 * size
    stops = sum(map(text.count, ".,;"))
    lost = points[:-1].sum() > stops or (has_minus and text[0] != "-")
    return bool(lost or ((heights > 0.55) & (widths > 0.3)).sum() > len(text) - stops + text.count("%"))
