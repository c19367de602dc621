import numpy as np

from tabx.document import DOUBT_THRESHOLD
from tabx.page import Word
from tabx.pipeline.pixels import ocr
from tabx.pipeline.structure.confidence import certainty

ALPHABET = ["", "1", "3", "8", ".", " "]


def decoded(*frames):
    chances = np.array([[frame.get(symbol, 0) for symbol in ALPHABET] for frame in frames])
    characters = ocr.decode_frames(chances, ALPHABET, {})
    return Word("".join(c.text for c in characters), 0, 0, 9, 9, 9, confidence=min(c.confidence for c in characters))


def test_one_doubtful_digit_among_sure_ones_makes_a_cell_doubtful():
    sure = [{"1": 1}, {"1": 1}, {"": 1}, {"1": 1}]
    assert (decoded(*sure).text, certainty([decoded(*sure)])) == ("11", 1)
    word = decoded(*sure, {"3": 0.8, "8": 0.2})
    assert word.text == "113" and certainty([word]) < DOUBT_THRESHOLD


def test_so_does_a_point_that_was_nearly_read():
    word = decoded({"1": 1}, {"": 0.7, ".": 0.3}, {"3": 1})
    assert word.text == "13" and certainty([word]) < DOUBT_THRESHOLD
