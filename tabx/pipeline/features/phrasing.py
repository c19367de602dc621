"""What language says about a break between two texts, from counts that `python -m training.phrasing` has made.

"Total cognitive" goes on with "anxiety", nothing ends with "of", and "Yes" is whole.
"""

import re
from functools import cache, lru_cache
from pathlib import Path
from zlib import crc32

import numpy as np
from numpy.typing import NDArray

FILE = Path(__file__).with_suffix(".npz")
EDGE = np.uint32(1)
"""The key of a text's start or end, which pairs with words as another word does."""
STEPS_A_LOGIT = 16

_DIGITS = re.compile(r"\d+")


@lru_cache(maxsize=1 << 16)
def word_key(text: str) -> int:
    return crc32(_DIGITS.sub("0", text.lower()).encode("utf-8", "replace"))


def pair_keys(first: NDArray[np.uint32] | np.uint32, second: NDArray[np.uint32] | np.uint32) -> NDArray[np.uint32]:
    return np.asarray(np.multiply(first, np.uint32(0x9E3779B1)) ^ second)


def goes_on(keys: NDArray[np.uint32]) -> NDArray[np.float32]:
    """For each pair, the log-odds that it lies within one text rather than across two; 0 for one that is rare."""
    known, odds = _table()
    at = np.searchsorted(known, keys) % len(known)
    return (known[at] == keys) * odds[at] / np.float32(STEPS_A_LOGIT)


@cache
def _table() -> tuple[NDArray[np.uint32], NDArray[np.int8]]:
    with np.load(FILE) as table:
        return table["keys"], table["odds"]
