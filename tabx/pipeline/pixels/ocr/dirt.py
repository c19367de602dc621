"""Which of the words that OCR read are specks, punch holes or the remains of a rule."""

import re
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from tabx.page import Mask, Word, word_boxes
from tabx.pipeline.pixels.locate.windows import OUTWARD

LEVEL_EM, BESIDE_EM = 0.35, 1.0
EDGE_EM, BEYOND_EM = 0.2, 0.6
FEWEST_IN_A_COLUMN, MOST_HOLES = 3, 3
SURE = 0.95
_SPECK = re.compile(r"[-–—_.,:;'‘’`·…|!一丨]+")
_RULE = re.compile(r"[|丨]+")


def dirt(words: Sequence[Word]) -> Mask:
    """A dash or a dot is print only on a line of words, and there in a column or beside a word."""
    boxes, sizes = word_boxes(words), np.array([word.size for word in words])
    is_speck = np.array([bool(_SPECK.fullmatch(word.text)) for word in words])
    is_dash = is_speck & np.array([word.text[0] in "-–—" for word in words])
    is_dirt = np.zeros(len(words), bool)
    for i in np.flatnonzero(is_speck).tolist():
        gaps = np.maximum(boxes[:, 0] - boxes[i, 2], boxes[i, 0] - boxes[:, 2]) / sizes[i]
        is_level = ~is_speck & (np.abs(boxes[:, 3] - boxes[i, 3]) < LEVEL_EM * sizes[i])
        in_a_column = (~is_speck & (gaps < 0)).any() or (is_dash & (gaps < 0)).sum() >= FEWEST_IN_A_COLUMN
        is_beside = (gaps[is_level] < BESIDE_EM).any()
        is_dirt[i] = bool(_RULE.fullmatch(words[i].text)) or not (is_beside or (is_level.any() and in_a_column))
    return is_dirt


def in_the_margin(words: Sequence[Word], tables: NDArray, picture: NDArray) -> Mask:
    """Away from the tables: scraps that the picture's edge cuts through, and a few lone marks at the side.

    A punch hole reads as a dot or an O, and the shadow of the paper's edge as a doubtful 1. A column that the tables'
    box has missed has a word, or is full.
    """
    boxes, sizes = word_boxes(words), np.array([word.size for word in words]).reshape(-1, 1)
    beyond = (boxes[:, [2, 3, 0, 1]] - tables) * OUTWARD / sizes
    is_dirt = (((boxes - picture) * OUTWARD > -EDGE_EM * sizes) & (beyond > BEYOND_EM)).any(1)
    chances, lines = np.array([word.confidence for word in words]), len(np.unique(boxes[(beyond < 0).all(1), 3]))
    is_lone = np.array([sum(map(str.isalnum, word.text)) < 2 for word in words], bool) | (chances < 0.5)
    for is_aside in (beyond[:, ::2] > BESIDE_EM).T:
        marks = is_aside & is_lone
        in_a_column = (boxes[marks, :1] < boxes[~is_lone, 2]) & (boxes[marks, 2:3] > boxes[~is_lone, 0])
        is_sparse = (chances[marks] > SURE).sum() <= max(MOST_HOLES, lines / 8)
        is_dirt[marks] |= ~(in_a_column & is_aside[~is_lone]).any(1) & is_sparse
    return is_dirt
