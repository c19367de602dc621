"""Whether a page's text can be trusted: it may extract as garbage, or be only a picture of text."""

import re
from collections import Counter
from string import digits

import numpy as np
from numpy.typing import NDArray

from tabx.page import Word, centres_inside, word_boxes
from tabx.pipeline.read.marks import Kind
from tabx.pipeline.read.text.visibility import Scene
from tabx.vocabulary import FIGURE_LABEL

UNNAMED_SHARE = 0.2
"""Text with this share of glyphs that have no character is garbage."""
SOUP_SHARE = 0.3
"""So is text in which this share of the words mix characters as no language does."""
VOWEL_SHARE = 0.28
RARE_SHARE = 0.22
"""And so are Latin words with fewer vowels than the one, and more of the letters j, k, q, v, w, x, z than the other."""
FEWEST_JUDGED = 12
"""Words."""
FEWEST_LETTERS = 15
"""Words from a smaller alphabet are sequences or grades."""
FEWEST_UNREAD = 3
"""Figures of one font. Fewer are formulas with a sign that has no name."""

STAMP_WORDS = 40
"""A scan may carry this many real words, such as a header or a file stamp."""
SCAN_SHARE = 0.6
"""Of the page, for a picture to be a scan in spite of such words."""
PICTURE_SHARE = 0.03
FEWEST_OUTLINES = 30
LOOK_SIDE_PX = 1200
"""The longer side of the rendering in which lines of type are looked for."""
STRIP_PX = 64
TYPE_HEIGHT_PX = (4, 32)
TYPE_CONTRAST = 3.0
"""A line of type has this many times the strokes of the rows just clear of it; grain and scatter do not."""
ENOUGH_TYPE = ((4, 10, 0.4), (4, 80, 0.2), (1, 50, 0.5))
"""Strokes that a row crosses in a strip, snippets of such rows, and their share of all strokes.

The three are for a little type that is much of the picture, a lot beside a figure, and columns of single characters.
"""

_SOUP = re.compile(r"[!-?][!#&?][!-?]|[\d%&][$%][\d#$&]|[!#?][$%&*+]|\w[¡¢¤¦¨¬¯¶¸¿]\w|[¡-¬®¯¶¸¿]\w*[¡-¬®¯¶¸¿]")
_FIGURE = re.compile(r"[-−+($€£]*[\d\ufffd.,]+[%)]*")
_LATIN_WORD = re.compile(r"[A-Za-z]{4,}")


def is_garbage(words: list[Word]) -> bool:
    text = "".join([word.text for word in words])
    unnamed = text.count("\ufffd")
    if unnamed >= 4 and unnamed >= UNNAMED_SHARE * len(text):
        return True
    if unnamed and sum(word.text.count("\ufffd") >= 3 for word in words) >= FEWEST_JUDGED:
        return True  # As when only the table's font is garbled.
    sample = [word.text for word in words[:: max(1, len(words) // 100)] if len(word.text) >= 3]
    if len(sample) < FEWEST_JUDGED:
        return False
    if sum(1 for word in sample if _SOUP.search(word)) >= SOUP_SHARE * len(sample):
        return True
    latin = _LATIN_WORD.findall(" ".join(sample))
    letters = "".join(latin).lower()
    if len(set(latin)) < FEWEST_JUDGED or len(latin) < len(sample) / 2 or len(set(letters)) < FEWEST_LETTERS:
        return False
    vowels, rare = (sum(map(letters.count, group)) / len(letters) for group in ("aeiouy", "jkqvwxz"))
    return vowels < VOWEL_SHARE and rare > RARE_SHARE


def unread_figures(words: list[Word]) -> list[Word]:
    """The figures with unnamed glyphs in them, in fonts that name some digits and not all."""
    found = [word for word in words if "\ufffd" in word.text and not word.turn and _FIGURE.fullmatch(word.text)]
    counts = Counter(font for font, text in {(w.font, w.text) for w in found} if not set(digits).isdisjoint(text))
    fonts = {font for font, count in counts.items() if count >= FEWEST_UNREAD}
    texts = {font: "".join(w.text for w in words if w.font == font) for font in fonts}
    return [word for word in found if word.font in fonts and not set(digits) <= set(texts[word.font])]


def mend_figures(figures: list[Word], seen: list[Word]) -> None:
    """Each takes its missing digits from what OCR has seen there, if that agrees with it in all other digits."""
    boxes = word_boxes(seen)
    for word in figures:
        own = sorted(
            (seen[i] for i in np.flatnonzero(centres_inside(boxes, (word.x0, word.y0, word.x1, word.y1)))),
            key=lambda each: each.x0,
        )
        read, known = re.findall(r"\d", "".join(each.text for each in own)), re.findall("[\\d\ufffd]", word.text)
        if len(read) == len(known) and all(name in (digit, "\ufffd") for digit, name in zip(read, known, strict=True)):
            word.text = re.sub("[\\d\ufffd]", "{}", word.text).format(*read)
            word.confidence = min(each.confidence for each in own)


def may_be_pictured(words: list[Word], scene: Scene) -> bool:
    """Whether the page has so little text, and so much else, that it is worth looking at."""
    if len(words) > STAMP_WORDS or any(FIGURE_LABEL.fullmatch(word.text) for word in words):
        return False
    shapes = scene.marks.shapes
    blobs = shapes["kind"] == Kind.BLOB
    outlines = int(blobs.sum() + ((shapes["kind"] == Kind.IMAGE) & (shapes["y1"] - shapes["y0"] < 20)).sum())
    if not words:
        return bool(blobs.any()) or outlines >= FEWEST_OUTLINES or scene.image_share() >= PICTURE_SHARE
    return outlines >= max(FEWEST_OUTLINES, 3 * len(words)) or scene.image_share() >= SCAN_SHARE


def shows_type(gray: NDArray[np.uint8], words: list[Word], scale: float) -> bool:
    """Whether a rendering, at `scale` pixels a point, is mostly lines of type other than the given words."""
    paper = float(np.median(gray[::4, ::4]))
    contrast = np.abs(gray.astype(np.int16) - int(paper))
    ink = contrast > max(30, 0.4 * int(contrast.max()))
    for word in words:
        x0, y0, x1, y1 = (max(0, round(value * scale)) for value in (word.x0, word.y0, word.x1, word.y1))
        ink[y0 : y1 + 1, x0 : x1 + 1] = False
    return any(
        found >= snippets and own >= share
        for each in (ink, ink.T)
        for strokes_a_row, snippets, share in ENOUGH_TYPE
        for found, own in [lines_of_type(each, strokes_a_row)]
    )


def lines_of_type(ink: NDArray[np.bool_], strokes_a_row: int) -> tuple[int, float]:
    """How many snippets of level type there are, and their share of all strokes.

    In a narrow strip, where skew matters little, type is a band of rows with many strokes between rows with few.
    """
    edges = ink[:, 1:] & ~ink[:, :-1]
    if not edges.any():
        return 0, 0
    strokes = np.add.reduceat(edges, np.arange(0, edges.shape[1], STRIP_PX), axis=1, dtype=np.int16)
    strokes = np.pad(strokes, ((1, 1), (0, 0))).T.ravel()
    total = strokes.cumsum()
    tops, feet = np.flatnonzero(np.diff(strokes >= strokes_a_row)).reshape(-1, 2).T
    height, inside = feet - tops, total[feet] - total[tops]
    around = (strokes.take(tops - 1, mode="clip") + strokes.take(feet + 2, mode="clip")) / 2
    is_type = (height >= TYPE_HEIGHT_PX[0]) & (height <= TYPE_HEIGHT_PX[1])
    is_type &= inside >= TYPE_CONTRAST * around * height
    return int(is_type.sum()), float(inside[is_type].sum() / max(total[-1], 1))
