from collections import Counter
from itertools import groupby, product

import numpy as np
import pytest

from tabx.pipeline.pixels.ocr.frames import Frames, plain

ALPHABET = ["", "1", "l", "3", ".", " "]


def frames_of(*frames):
    return Frames.of(np.array([[frame.get(symbol, 0) for symbol in ALPHABET] for frame in frames]), ALPHABET)


def test_a_character_is_no_surer_than_the_absence_of_a_point_beside_it():
    frames = frames_of({"1": 1}, {"1": 1}, {"": 0.7, ".": 0.3}, {"3": 1})
    assert [(c.text, c.confidence) for c in frames.best()] == [("1", 0.7), ("3", 0.7)]
    assert [plain(text) for text in frames.others()] == ["1.3"]


def test_to_waver_between_lookalikes_is_no_doubt():
    assert frames_of({"1": 0.6, "l": 0.4}).best()[0].confidence == 1


def test_the_chance_of_a_text_is_that_of_all_its_spellings():
    chances, expected = np.random.default_rng(0).dirichlet(np.ones(len(ALPHABET)), 4), Counter()
    for path in product(range(len(ALPHABET)), repeat=4):
        expected[plain("".join(ALPHABET[i] for i, _ in groupby(path)))] += chances[range(4), path].prod()
    texts = ["1", "11", "1.3", "31.3"]
    found = np.exp(Frames.of(chances, ALPHABET).log_chances(texts))
    assert found == pytest.approx([expected[text] for text in texts], rel=0.03)
