import numpy as np

from tabx.page import as_boxes
from tabx.pipeline.pixels.ocr import Character
from tabx.pipeline.pixels.snippets import SIDE_EM, Snippet
from tabx.pipeline.pixels.words import EM_PX, build_words
from tabx.pipeline.text import join_words

PITCH_PX = 13


def words_of(seen: str):
    """The words of a line whose characters, from the left, are blocks of ink."""
    ink = np.zeros((23, PITCH_PX * len(seen) + 6), np.uint8)
    blobs = [(3 + PITCH_PX * i, 3, 14 + PITCH_PX * i, 20) for i, char in enumerate(seen) if char != " "]
    for x0, y0, x1, y1 in blobs:
        ink[y0:y1, x0:x1] = 255
    snippet = Snippet(np.array([0, 0, *ink.shape[::-1]]), ink, as_boxes(blobs))
    text = [Character(c, (8 + PITCH_PX * i + SIDE_EM * EM_PX) * snippet.scale, 1) for i, c in enumerate(seen)]
    return build_words([snippet], [text], np.zeros(ink.shape[1]))


def test_arabic_comes_in_the_order_in_which_it_is_read():
    total, year = "المجموع", "عام"
    assert join_words(words_of(f"2024 {year[::-1]} {total[::-1]}")) == f"{total} {year} 2024"
    assert join_words(words_of(f"٢٠٢٤{year[::-1]}")) == f"{year}٢٠٢٤"
