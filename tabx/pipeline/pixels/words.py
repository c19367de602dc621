"""Snippets and their characters -> words as a PDF gives them: one font size thick, level in lines, and bold or not."""

import re
import unicodedata
from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from tabx.page import ASCENT, Boxes, Word, word_boxes
from tabx.pipeline.pixels.drawings import EM_PX
from tabx.pipeline.pixels.ocr import Character
from tabx.pipeline.pixels.snippets import DOT_EM, HALO_PX, Snippet
from tabx.pipeline.read.spelling import spell
from tabx.pipeline.text import RIGHT_TO_LEFT

CAPITAL_EM, SMALL_LETTER_EM, IDEOGRAPH_EM = 0.7, 0.5, 0.9
BEARING_EM = 0.04
SPACE_EM, WIDEST_SPACE_EM = 0.27, 0.48
"""A space is set to the first if its gap in the ink, which includes the letters' bearings, is under the second."""
SURE_GAP_EM, SEPARATOR_GAP_EM = 0.62, 0.36
"""Gaps that part words though OCR read no space: anywhere, and on a separator of columns."""
SAME_SIZE = 1.22
SAME_LINE_EM, TALLEST_LINE_EM = 0.13, 0.42
BOLD_WEIGHT = 1.22
LEAST_STRAY_CONFIDENCE = 0.5
MISFIT_CONFIDENCE = 0.5
"""For a number whose digits, points, commas or minus are not those that its ink shows."""
RINGS, RING_CONFIDENCE = ("O", "o", "。", "〇"), 0.9

_WIDE = re.compile("[\u2e80-\ud7ff\uf900-\ufaff]")
_FULL_WIDTH = re.compile("[\uff01-\uff5e]")
_TALL = re.compile(r"[^\Wacegmnopqrsuvwxyz_]|[()\[\]%/]")
_TYPED_RULE = re.compile(r"[-–—_=.·…一]{4,}")
_NUMBER = re.compile(r"[-−–+(]?[$€£¥]?[\d.,]*\d[%)]?")


def build_words(snippets: Sequence[Snippet], texts: Sequence[list[Character]], columns: NDArray) -> list[Word]:
    """`columns` has, for each x, the chance that a separator runs there."""
    read = [(each, _characters(each, text)) for each, text in zip(snippets, texts, strict=True)]
    read = [(each, text) for each, text in read if text]
    if not read:
        return []
    baselines, sizes = np.array([_metrics(each, "".join(c.text for c in text)) for each, text in read]).T
    usual = float(np.median(sizes[sizes > 0])) if sizes.any() else EM_PX
    widths = np.array([each.ink.shape[1] for each, _ in read])
    doubtful = (np.abs(np.log(np.maximum(sizes, 1) / usual)) < np.log(SAME_SIZE)) | (widths < 4 * usual)
    baselines = np.where(sizes > 0, baselines, baselines + 0.27 * usual)
    sizes = np.where(doubtful | (sizes == 0), usual, sizes)
    levels = _levelled(baselines + [each.box[1] for each, _ in read], usual)
    weights = np.array([_stroke_width(each) for each, _ in read]) / np.sqrt(sizes)
    bold = weights > BOLD_WEIGHT * np.quantile(weights, 0.4)
    words = []
    for (snippet, text), baseline, level, size, is_bold in zip(
        read, baselines, levels, sizes.tolist(), bold, strict=True
    ):
        left, _, right, foot = snippet.box.tolist()
        for own, x0, x1, blobs in _split(snippet, text, size, columns):
            if snippet.turn:
                box = ((left + right - size) / 2, foot - x1, (left + right + size) / 2, foot - x0)
            else:
                box = (left + x0, float(level) - ASCENT * size, left + x1, float(level) + (1 - ASCENT) * size)
            spelled = _spelled(own, blobs, baseline, size)
            confidence = min(min(c.confidence for c in own), _fit(spelled, blobs, baseline, size))
            words.append(Word(spelled, *box, size, bool(is_bold), turn=snippet.turn, confidence=confidence))
    return _with_zeros(words)


def _with_zeros(words: list[Word]) -> list[Word]:
    """With nothing beside it to go by, OCR takes a zero for the letter. The nearest word of its column tells."""
    boxes = word_boxes(words)
    is_ring = np.array([word.text in RINGS for word in words])
    for i in np.flatnonzero(is_ring).tolist():
        x0, y0, x1, _ = boxes[i]
        column = np.flatnonzero((boxes[:, 0] < x1) & (boxes[:, 2] > x0) & ~is_ring)
        nearest = column[np.argsort(np.abs(boxes[column, 1] - y0))[:2]].tolist()
        if any(_NUMBER.fullmatch(words[k].text) for k in nearest):
            words[i].text, words[i].confidence = "0", RING_CONFIDENCE
    return words


def _characters(snippet: Snippet, text: list[Character]) -> list[Character]:
    """At their places in the ink. The recogniser is unsure of a dash that stands alone, but its shape is plain."""
    width, height = snippet.blobs[0, 2:] - snippet.blobs[0, :2]
    if len(snippet.blobs) == 1 and height < DOT_EM * EM_PX and 1.35 * height < width < 2 * EM_PX:
        return [
            Character("-" if width < 0.45 * EM_PX else "–" if width < 0.8 * EM_PX else "—", HALO_PX + width / 2, 1.0)
        ]
    marks = [c for c in text if c.text.strip()]
    if not marks or _TYPED_RULE.fullmatch("".join(c.text for c in marks)):
        return []
    if snippet.stray and np.mean([c.confidence for c in marks]) < LEAST_STRAY_CONFIDENCE:
        return []
    if not any(_WIDE.match(c.text) for c in text):
        text = [
            c._replace(text=unicodedata.normalize("NFKC", c.text)) if _FULL_WIDTH.match(c.text) else c for c in text
        ]
    return [c._replace(x=snippet.ink_x(c.x)) for c in text]


def _metrics(snippet: Snippet, text: str) -> tuple[float, float]:
    """The baseline within the snippet, and the font size; or, for signs alone, their middle and 0."""
    _, tops, _, feet = snippet.blobs.T
    if _WIDE.search(text) and feet.max() - tops.min() > 0.6 * EM_PX:
        size = float(feet.max() - tops.min()) / IDEOGRAPH_EM
        return float(feet.max()) - 0.12 * size, size
    letters = feet - tops > 0.55 * (feet - tops).max()
    if not any(map(str.isalnum, text)) or feet.max() - tops.min() < DOT_EM * EM_PX:
        return float(tops.min() + feet.max()) / 2 - (0.27 * EM_PX if set(text) <= set(".…_") else 0), 0.0
    rows = snippet.ink.sum(1, dtype=np.float32)
    drop = rows - np.append(rows[2:], [0, 0])
    lower = int(0.45 * tops.min() + 0.55 * feet.max())
    baseline = lower + float(drop[lower:].argmax()) + 1.5
    height = baseline - float(np.quantile(tops[letters], 0.15))
    return baseline, max(height, 1) / (CAPITAL_EM if _TALL.search(text) else SMALL_LETTER_EM)


def _levelled(baselines: NDArray, em: float) -> NDArray:
    """Baselines that differ only by the noise of the scan become one."""
    order = np.argsort(baselines)
    levels, waiting = baselines.copy(), [order]
    while waiting:
        line = waiting.pop()
        steps = np.diff(baselines[line])
        if steps.max(initial=0) > SAME_LINE_EM * em or steps.sum() > TALLEST_LINE_EM * em:
            waiting += np.split(line, [int(steps.argmax()) + 1])
        else:
            levels[line] = np.median(baselines[line])
    return levels


def _stroke_width(snippet: Snippet) -> float:
    ink = np.maximum(snippet.ink - np.float32(snippet.ink.max() / 4), 0)
    return float(ink.sum() / (np.abs(np.diff(ink, axis=0)).sum() + np.abs(np.diff(ink, axis=1)).sum() + 1))


def _split(
    snippet: Snippet, text: list[Character], size: float, columns: NDArray
) -> list[tuple[list[Character], float, float, Boxes]]:
    """Each word's characters, reach and blobs. Words part where OCR read a space, or ran across two cells."""
    blobs = snippet.blobs
    ends, starts = np.maximum.accumulate(blobs[:-1, 2]), blobs[1:, 0]
    middles, gaps = (ends + starts) / 2, (starts - ends) / size
    marks = [i for i, c in enumerate(text) if c.text.strip()]
    words, reaches = [[text[marks[0]]]], [float(blobs[0, 0]) - BEARING_EM * size]
    for i, j in pairwise(marks):
        a, b, spaced = text[i], text[j], j > i + 1
        between = np.flatnonzero((middles > a.x) & (middles < b.x))
        k = between[gaps[between].argmax()] if len(between) else None
        middle, gap = ((a.x + b.x) / 2, 0.0) if k is None else (float(middles[k]), float(gaps[k]))
        on_separator = not snippet.turn and columns[min(int(snippet.box[0] + middle), len(columns) - 1)] > 0.5
        if _parted(a.text, b.text, spaced, gap, on_separator):
            is_space = gap < WIDEST_SPACE_EM and not (on_separator and gap > SEPARATOR_GAP_EM)
            half = (SPACE_EM if is_space else gap - 2 * BEARING_EM) * size / 2
            reaches += [middle - half, middle + half]
            words.append([])
        words[-1].append(b)
    reaches.append(float(blobs[:, 2].max()) + BEARING_EM * size)
    centres = (blobs[:, 0] + blobs[:, 2]) / 2
    return [
        (own, x0, max(x1, x0 + 1), blobs[(centres > x0 - SPACE_EM * size / 2) & (centres < x1 + SPACE_EM * size / 2)])
        for own, x0, x1 in zip(words, reaches[::2], reaches[1::2], strict=True)
    ]


def _parted(left: str, right: str, spaced: bool, gap_em: float, on_separator: bool) -> bool:
    if spaced:
        return not ((left in ".," or right in ".,") and (left + right).strip(".,").isdigit() and gap_em < 0.27)
    if _WIDE.match(left) or _WIDE.match(right) or not (left + right).isascii():
        return gap_em > (SURE_GAP_EM if on_separator else 0.9)
    if left in ".," or right in ".,":
        return gap_em > SURE_GAP_EM
    return gap_em > (SEPARATOR_GAP_EM if on_separator else SURE_GAP_EM)


def _spelled(characters: list[Character], blobs: Boxes, baseline: float, size: float) -> str:
    """A raised ending gets the mark that a PDF's has, so that 12 with note 3 does not become 123."""
    text = "".join(c.text for c in characters)
    if RIGHT_TO_LEFT.search(text):  # OCR gives the characters from the left
        return spell(text)
    raised = (blobs[:, 3] < baseline - 0.22 * size) & (blobs[:, 3] - blobs[:, 1] > 0.25 * size)
    level = np.flatnonzero(blobs[:, 3] >= baseline - 0.12 * size)
    if not len(level) or not raised[level[-1] + 1 :].any() or _WIDE.search(text):
        return text
    start = sum(c.x < blobs[level[-1] + 1 :, 0].min() - 0.05 * size for c in characters)
    start = min(start, len(text) - 1)
    is_mark = start and text[start:].isascii() and text[start:].lstrip("-").replace(",", "").isalnum()
    return f"{text[:start]}^{text[start:]}" if is_mark and len(text) - start <= 3 else text


def _fit(text: str, blobs: Boxes, baseline: float, size: float) -> float:
    """A lost digit, point or minus leaves a number that looks right, so the ink is asked as well."""
    if not _NUMBER.fullmatch(text) or not len(blobs):
        return 1.0
    widths, heights = (blobs[:, 2:] - blobs[:, :2]).T / size
    points = (blobs[:, 1] > baseline - 0.25 * size) & (blobs[:, 1] < baseline) & (widths < DOT_EM) & (heights > 0.08)
    middles = (blobs[:, :1] + blobs[:, 2:3]) / 2
    points &= ((blobs[:, 0] - 1 <= middles) & (middles <= blobs[:, 2] + 1)).sum(1) == 1  # not a digit's broken tail
    has_minus = heights[0] < 0.2 and widths[0] > 1.6 * heights[0] and blobs[0, 3] < baseline - 0.12 * size
    lost = points[:-1].sum() > sum(map(text.count, ".,")) or (has_minus and text[0] not in "-−–")
    lost |= ((heights > 0.55) & (widths > 0.3)).sum() > len(text) - sum(map(text.count, ".,"))
    return MISFIT_CONFIDENCE if lost else 1.0
