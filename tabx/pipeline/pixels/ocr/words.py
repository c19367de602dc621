"""Snippets and their characters -> words as a PDF gives them: one font size thick, level in lines, and bold or not."""

import re
import unicodedata
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import replace
from itertools import compress, pairwise

import numpy as np
from numpy.typing import NDArray

from tabx.page import ASCENT, Boxes, Word, word_boxes
from tabx.pipeline.layout.text import RIGHT_TO_LEFT
from tabx.pipeline.pixels.ocr.certainty import Signs
from tabx.pipeline.pixels.ocr.dirt import dirt
from tabx.pipeline.pixels.ocr.drawings import EM_PX
from tabx.pipeline.pixels.ocr.figures import NUMBER, is_malformed, is_misfit, thousands_mark
from tabx.pipeline.pixels.ocr.frames import ALIKE, SAME, Character, Text, clarity, plain
from tabx.pipeline.pixels.ocr.glyphs import WIDE, lone_sign, metrics, stroke_width, typewriter_pitch
from tabx.pipeline.pixels.ocr.readings import Reading
from tabx.pipeline.pixels.ocr.snippets import Snippet
from tabx.pipeline.read.text.chains import spell_raised
from tabx.pipeline.read.text.spelling import spell

BEARING_EM = 0.04
SPACE_EM, WIDEST_SPACE_EM = 0.27, 0.48
"""A space is set to the first if its gap in the ink, which includes the letters' bearings, is under the second."""
TYPED_SPACE = 1.8
"""The widest gap in the ink that one space of a typewriter leaves, in its pitch."""
SURE_GAP_EM, SEPARATOR_GAP_EM = 0.62, 0.36
"""Gaps that part words though OCR read no space: anywhere, and on a separator of columns."""
SAME_SIZE = 1.22
BASELINE_STEP_EM, TALLEST_LINE_EM = 0.13, 0.42
BOLD_WEIGHT = 1.22
LEAST_STRAY_CONFIDENCE = 0.5
LEAST_OTHER_CHANCE = 0.01
DOLLAR_EM = 0.78
"""A lone S that is taller has a stroke through it, which small type all but loses."""
RINGS = ("O", "o", "。", "〇")

_FULL_WIDTH = re.compile("[\uff01-\uff5e]")
_MINUS_FIGURE = re.compile(r"一(?:\d[\d.,()%]*)?")
_MARK = re.compile(r"-?[A-Za-z0-9][A-Za-z0-9,]{0,2}|\([a-z0-9]{1,2}\)")
_TYPED_RULE = re.compile(r"[-–—_=.·…一]{4,}")


def build_words(
    snippets: Sequence[Snippet], readings: Sequence[Reading], columns: NDArray, em_px: float
) -> list[tuple[Word, Signs]]:
    """`columns` has, for each x, the chance that a separator runs there. `em_px` is the font size in the source."""
    read = [(each, kept) for each, reading in zip(snippets, readings, strict=True) if (kept := _kept(each, reading))]
    if not read:
        return []
    baselines, sizes = np.array([metrics(each, plain(reading.texts[0])) for each, reading in read]).T
    usual = float(np.median(sizes[sizes > 0])) if sizes.any() else EM_PX
    widths = np.array([each.ink.shape[1] for each, _ in read])
    doubtful = (np.abs(np.log(np.maximum(sizes, 1) / usual)) < np.log(SAME_SIZE)) | (widths < 4 * usual)
    baselines = np.where(sizes > 0, baselines, baselines + 0.27 * usual)
    sizes = np.where(doubtful | (sizes == 0), usual, sizes)
    levels = _levelled(baselines + [each.box[1] for each, _ in read], usual)
    weights = np.array([stroke_width(each) for each, _ in read]) / np.sqrt(sizes)
    bold = weights > BOLD_WEIGHT * np.quantile(weights, 0.4)
    legibility = clarity([c for _, reading in read for c in reading.texts[0]])
    has_commas = any(thousands_mark(_spaced(reading.texts[0])) == "," for _, reading in read)
    words, signs = [], []
    for (snippet, reading), baseline, level, size, is_bold in zip(
        read, baselines, levels, sizes.tolist(), bold, strict=True
    ):
        left, _, right, foot = snippet.box.tolist()
        parts = _split(snippet, reading.texts[0], size, columns)
        cuts = [-np.inf, *((a[0][-1].x + b[0][0].x) / 2 for a, b in pairwise(parts)), np.inf]
        for (own, x0, x1, blobs), reach in zip(parts, pairwise(cuts), strict=True):
            if snippet.turn:
                box = ((left + right - size) / 2, foot - x1, (left + right + size) / 2, foot - x0)
            else:
                box = (left + x0, float(level) - ASCENT * size, left + x1, float(level) + (1 - ASCENT) * size)
            chosen, other = _rivals(reading, own, *reach)
            spelled, said = _spelled(own, blobs, baseline, size), plain(own)
            if spelled in ("S", "s") and len(blobs) and np.ptp(blobs[:, 1::2]) > DOLLAR_EM * usual:
                spelled = "$"
            words.append(Word(spelled, *box, size, bool(is_bold), turn=snippet.turn))
            words[-1].other_reading = _spelled(other, blobs, baseline, size) if other else None
            if may_be_a_comma := has_commas and thousands_mark(said) == ".":
                words[-1].other_reading = spelled.replace(".", ",")
            signs.append(
                Signs(
                    is_figure=any(map(str.isdigit, said + plain(other))) or (len(parts) == 1 and reading.oddness > 0),
                    weakest=min(c.confidence for c in own),
                    chosen=chosen,
                    is_disputed=reading.is_disputed,
                    is_misfit=is_misfit(said, blobs, baseline, size),
                    is_malformed=is_malformed(plain(reading.texts[0])),
                    may_be_a_comma=may_be_a_comma,
                    oddness=reading.oddness,
                    em_px=em_px * usual / EM_PX,
                    legibility=legibility,
                )
            )
    return list(compress(zip(_with_zeros(words), signs, strict=True), ~dirt(words)))


def _spaced(text: Text) -> str:
    return "".join(c.text for c in text).translate(SAME)


def _rivals(reading: Reading, word: Text, start: float, end: float) -> tuple[float, Text]:
    """The chance of the readings that have this word between the two places, and what the likeliest other has there."""
    said, chance, rival = plain(word).translate(ALIKE), reading.chances[0], Text()
    for text, share in zip(reading.texts[1:], reading.chances[1:], strict=True):
        there = [c for c in text if start < c.x < end and c.text.strip()]
        if plain(there).translate(ALIKE) == said:
            chance += share
        elif not rival and share > LEAST_OTHER_CHANCE:
            rival = there
    return chance, rival


def _with_zeros(words: list[Word]) -> list[Word]:
    """With nothing beside it to go by, OCR takes a zero for the letter. The nearest word of its column tells."""
    boxes = word_boxes(words)
    is_ring = np.array([word.text in RINGS for word in words])
    for i in np.flatnonzero(is_ring).tolist():
        x0, y0, x1, _ = boxes[i]
        column = np.flatnonzero((boxes[:, 0] < x1) & (boxes[:, 2] > x0) & ~is_ring)
        nearest = column[np.argsort(np.abs(boxes[column, 1] - y0))[:2]].tolist()
        if any(NUMBER.fullmatch(words[k].text) for k in nearest):
            words[i].text, words[i].other_reading = "0", words[i].text
    return words


def _kept(snippet: Snippet, reading: Reading) -> Reading | None:
    """None for dirt and typed rules."""
    if sign := lone_sign(snippet, reading.texts[0]):
        return Reading([[Character(sign, snippet.ink.shape[1] / 2, 1.0)]])
    marks = [c for c in reading.texts[0] if c.text.strip()]
    if not marks or _TYPED_RULE.fullmatch("".join(c.text for c in marks)):
        return None
    if snippet.stray and clarity(marks) < LEAST_STRAY_CONFIDENCE:
        return None
    if WIDE.search(said := plain(marks)) and not _MINUS_FIGURE.fullmatch(said):
        return reading
    return replace(reading, texts=[[_narrow(c) for c in text] for text in reading.texts])


def _narrow(c: Character) -> Character:
    if c.text == "一":
        return c._replace(text="-")
    return c._replace(text=unicodedata.normalize("NFKC", c.text)) if _FULL_WIDTH.match(c.text) else c


def _levelled(baselines: NDArray, em: float) -> NDArray:
    """Baselines that differ only by the noise of the scan become one."""
    order = np.argsort(baselines)
    levels, waiting = baselines.copy(), [order]
    while waiting:
        line = waiting.pop()
        steps = np.diff(baselines[line])
        if steps.max(initial=0) > BASELINE_STEP_EM * em or steps.sum() > TALLEST_LINE_EM * em:
            waiting += np.split(line, [int(steps.argmax()) + 1])
        else:
            levels[line] = np.median(baselines[line])
    return levels


def _split(snippet: Snippet, text: Text, size: float, columns: NDArray) -> list[tuple[Text, float, float, Boxes]]:
    """Each word's characters, reach and blobs. Words part where OCR read a space, or ran across two cells."""
    blobs = snippet.blobs
    ends, starts = np.maximum.accumulate(blobs[:-1, 2]), blobs[1:, 0]
    middles, gaps = ((ends + starts) / 2).tolist(), ((starts - ends) / size).tolist()
    marks = [i for i, c in enumerate(text) if c.text.strip()]
    words, reaches = [[text[marks[0]]]], [float(blobs[0, 0]) - BEARING_EM * size]
    for i, j in pairwise(marks):
        a, b, spaced = text[i], text[j], j > i + 1
        between = range(bisect_right(middles, a.x), bisect_left(middles, b.x))
        k = max(between, key=gaps.__getitem__, default=None)
        middle, gap = ((a.x + b.x) / 2, 0.0) if k is None else (middles[k], gaps[k])
        on_separator = not snippet.turn and columns[min(int(snippet.box[0] + middle), len(columns) - 1)] > 0.5
        if _parted(a.text, b.text, spaced, gap, on_separator):
            is_narrow = gap < WIDEST_SPACE_EM or _is_typed_space(a.text, b.text, gap * size, blobs)
            is_space = is_narrow and not (on_separator and gap > SEPARATOR_GAP_EM)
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


def _is_typed_space(left: str, right: str, gap_px: float, blobs: Boxes) -> bool:
    return not (left.isdigit() or right.isdigit()) and gap_px < TYPED_SPACE * typewriter_pitch(blobs)


def _parted(left: str, right: str, spaced: bool, gap_em: float, on_separator: bool) -> bool:
    if spaced:
        return not ((left in ".," or right in ".,") and (left + right).strip(".,").isdigit() and gap_em < 0.27)
    if WIDE.match(left) or WIDE.match(right) or not (left + right).isascii():
        return gap_em > (SURE_GAP_EM if on_separator else 0.9)
    if left in ".," or right in ".,":
        return gap_em > SURE_GAP_EM
    return gap_em > (SEPARATOR_GAP_EM if on_separator else SURE_GAP_EM)


def _spelled(characters: Text, blobs: Boxes, baseline: float, size: float) -> str:
    """A raised beginning or ending is spelled as a PDF's is, so that 12 with note 3 does not become 123."""
    text = "".join(c.text for c in characters)
    if RIGHT_TO_LEFT.search(text):  # OCR gives the characters from the left
        return spell(text)
    raised = (blobs[:, 3] < baseline - 0.22 * size) & (blobs[:, 3] - blobs[:, 1] > 0.25 * size)
    if not raised.any() or WIDE.search(text):
        return text
    level = blobs[blobs[:, 3] >= baseline - 0.12 * size]
    if not len(level):
        return _as_mark("", text)
    # What lies over a level blob is an accent, or the top of a broken letter.
    before = blobs[raised & (blobs[:, 2] < level[:, 0].min() + 0.05 * size)]
    after = blobs[raised & (blobs[:, 0] > level[:, 2].max() - 0.15 * size)]
    end = (
        min(sum(c.x < after[:, 0].min() - 0.05 * size for c in characters), len(text) - 1) if len(after) else len(text)
    )
    start = max(sum(c.x < before[:, 2].max() for c in characters), 1) if len(before) else 0
    if start >= end:
        return text
    first = _as_mark("", text[:start]) if text[:start].isdigit() else text[:start]
    return first + text[start:end] + _as_mark(text[:end], text[end:])


def _as_mark(before: str, text: str) -> str:
    return spell_raised(before, text) if _MARK.fullmatch(text) else text
