"""What the ink of a snippet shows without being read: its baseline, size and weight, and a lone dash, tick or box."""

import re

import cv2
import numpy as np

from tabx.page import Boxes, hull
from tabx.pipeline.pixels.ocr.drawings import EM_PX
from tabx.pipeline.pixels.ocr.frames import Text, plain
from tabx.pipeline.pixels.ocr.snippets import DOT_EM, Snippet
from tabx.pipeline.read.graphics.ticks.figures import CHECKED, CROSS, DOT, EMPTY, TICK, recognise

CAPITAL_EM, SMALL_LETTER_EM, IDEOGRAPH_EM = 0.7, 0.5, 0.9
MARK_EM = (0.4, 1.5)
"""The least and the greatest side of a tick or a box."""
MOST_MARK_BLOBS = 3
TAKEN_FOR = {TICK: "VvJ", CHECKED: "区凶冈", EMPTY: "口ロ", CROSS: "", DOT: ""}
"""The marks that are told by their shape, unless OCR is this sure of a letter or digit other than these."""
SURELY_OTHER = 0.8
FEWEST_TYPED_STEPS, TYPED_SHARE, TYPED_STRAY = 6, 0.8, 0.12
"""A typewriter sets this share of its letters within this share of the pitch from their places."""

WIDE = re.compile("[\u2e80-\ud7ff\uf900-\ufaff]")
_TALL = re.compile(r"[^\Wacegmnopqrsuvwxyz_]|[()\[\]%/]")


def metrics(snippet: Snippet, text: str) -> tuple[float, float]:
    """The baseline within the snippet, and the font size; or, for signs alone, their middle and 0."""
    _, tops, _, feet = snippet.blobs.T
    top, foot = float(tops.min()), float(feet.max())
    if WIDE.search(text) and foot - top > 0.6 * EM_PX:
        size = (foot - top) / IDEOGRAPH_EM
        return foot - 0.12 * size, size
    if not any(map(str.isalnum, text)) or foot - top < DOT_EM * EM_PX:
        return (top + foot) / 2 - (0.27 * EM_PX if set(text) <= set(".…_") else 0), 0.0
    rows = snippet.ink.sum(1, dtype=np.float32)
    rows[:-2] -= rows[2:].copy()
    lower = int(0.45 * top + 0.55 * foot)
    baseline = lower + float(rows[lower:].argmax()) + 1.5
    is_letter = feet - tops > 0.55 * (feet - tops).max()
    usual = sorted(feet[is_letter].tolist())[is_letter.sum() // 2]
    if (np.abs(feet[is_letter] - usual) <= 1).sum() >= max(3, 0.7 * is_letter.sum()):
        baseline = usual  # the bar of a 4 can pass for the foot of the ink
    letters = np.sort(tops[is_letter])
    height = baseline - float(np.interp(0.15 * (len(letters) - 1), np.arange(len(letters)), letters))
    return baseline, max(height, 1) / (CAPITAL_EM if _TALL.search(text) else SMALL_LETTER_EM)


def stroke_width(snippet: Snippet) -> float:
    ink = np.maximum(snippet.ink - np.float32(snippet.ink.max() / 4), 0)
    return float(ink.sum() / (np.abs(ink[1:] - ink[:-1]).sum() + np.abs(ink[:, 1:] - ink[:, :-1]).sum() + 1))


def is_dash(snippet: Snippet) -> bool:
    x0, y0, x1, y1 = snippet.blobs[0].tolist()
    return len(snippet.blobs) == 1 and y1 - y0 < DOT_EM * EM_PX and 1.35 * (y1 - y0) < x1 - x0 < 2 * EM_PX


def lone_sign(snippet: Snippet, text: Text) -> str | None:
    """The recogniser is unsure of these on their own, or takes them for letters; but their shapes are plain."""
    if len(snippet.blobs) > MOST_MARK_BLOBS:
        return None
    x0, y0, x1, y1 = hull(snippet.blobs).tolist()
    width, height = (x1 - x0) / EM_PX, (y1 - y0) / EM_PX
    if is_dash(snippet):
        return "-" if width < 0.45 else "–" if width < 0.8 else "—"
    if not (MARK_EM[0] < min(width, height) <= max(width, height) < MARK_EM[1] and 0.65 < width / height < 1.6):
        return None
    is_other = (said := plain(text)).isalnum() and min(c.confidence for c in text) > SURELY_OTHER
    if not (marks := [mark for mark, letters in TAKEN_FOR.items() if not is_other or said in letters]):
        return None
    ink = cv2.resize(np.pad(snippet.ink, 2), None, fx=2, fy=2, interpolation=cv2.INTER_LINEAR)
    return mark if (mark := recognise(np.asarray(ink, np.uint8)[..., None])) in marks else None


def typewriter_pitch(blobs: Boxes) -> float:
    """The step from letter to letter, if all are equally wide; otherwise 0."""
    centres = np.sort(blobs[:, 0] + blobs[:, 2]) / 2
    steps = np.diff(centres)
    steps = steps[steps > np.median(blobs[:, 2] - blobs[:, 0]) / 2]  # the dot of an i is no letter
    if len(steps) < FEWEST_TYPED_STEPS:
        return 0.0
    pitch = float(np.median(steps))
    strays = np.abs(steps / pitch - np.round(steps / pitch))
    return pitch if np.quantile(strays, TYPED_SHARE) < TYPED_STRAY else 0.0
