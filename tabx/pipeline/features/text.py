"""The look of a phrase's text, as numbers and as hashed symbols."""

import re
import unicodedata
from functools import lru_cache
from struct import pack
from zlib import crc32

import numpy as np
from numpy.typing import NDArray

from tabx.page import Word

VOCABULARY = 4096
"""Symbols are hashed into this many embeddings; 0 stands for one that is withheld."""
SYMBOLS = 6
WORD_SYMBOLS = 2
"""The leading symbols are whole words; training withholds them at times, as a foreign language would."""
TEXT_FEATURES = 17

_RUNS = re.compile(r"(.)\1+")
_DIGITS = re.compile(r"\d")
_ZEROES = bytes.maketrans(b"123456789", b"0" * 9)
_PLAIN = str.maketrans("−–—‐‑“”‘’●▪■◦○·（）：，。✔✘☒", "-----\"\"''••••••():,.✓✗☑")
_CATEGORIES = {"Nd": "0", "Lu": "A", "Ll": "a", "Lo": "c", "No": "^", "Sc": "$", "So": "¤", "Co": "¤"}


class _Kinds(dict[int, str]):
    """A table for str.translate that turns letters, digits and symbols into one character for each kind."""

    def __missing__(self, code: int) -> str:
        return self.setdefault(code, _CATEGORIES.get(unicodedata.category(chr(code)), chr(code)))


_KINDS = _Kinds()


def describe_text(phrases: list[list[Word]]) -> tuple[NDArray[np.float32], NDArray[np.int64]]:
    """Features (phrases, TEXT_FEATURES) and symbols (phrases, SYMBOLS)."""
    words = [word for phrase in phrases for word in phrase]
    table = np.frombuffer(b"".join(map(_describe_word, patterns(words))), np.int32).reshape(len(words), -1)
    flags = bytes([word.bold + 2 * word.italic + 4 * (word.turn != 0) for word in words])
    style = (np.frombuffer(flags, np.uint8)[:, None] & [1, 2, 4] > 0).astype(np.float32)
    count = np.array([len(phrase) for phrase in phrases])
    last = np.cumsum(count) - 1
    first = last - count + 1

    sums = np.add.reduceat(table[:, 4:], first).astype(np.float32)
    length, brackets = sums[:, :1], sums[:, 5]
    features = np.column_stack(
        [
            np.log(length) / 2,
            np.log(count) / 2,
            sums[:, 1:5] / length,
            np.clip(brackets, -1, 1),
            sums[:, 6] / count,
            np.add.reduceat(style, first) / count[:, None],
            style[first, :2],
            table[first, 5] > 0,
            table[last, 5] > 0,
            table[first, 10],
            (table[first, 6] > 0) & (table[first, 10] == 0),
        ]
    )
    head, tail = table[first], table[last]
    symbols = np.column_stack([head[:, 0], tail[:, 0], head[:, 1], tail[:, 1], head[:, 2], tail[:, 3]])
    return features.astype(np.float32), symbols.astype(np.int64)


def patterns(words: list[Word]) -> list[str]:
    """Their texts with 0 for each digit, but for years: figures seldom repeat, and their patterns do."""
    texts = [word.text for word in words]
    zeroed = "\0".join(texts).encode(errors="surrogatepass").translate(_ZEROES).decode(errors="surrogatepass")
    return [text if each == "0000" else each for text, each in zip(texts, zeroed.split("\0"), strict=True)]


@lru_cache(maxsize=1 << 16)
def _describe_word(text: str) -> bytes:
    """32-bit integers: hashes of the word, its shape and its two ends; then counts of its kinds of characters."""
    text = text if text.isascii() else text.translate(_PLAIN)
    is_year = len(text) == 4 and text.isdigit() and text[:2] in ("19", "20")
    word = text.lower().rstrip(".,:;")
    own = _hash("w" + (word if word.isalpha() else _DIGITS.sub("0", word)))
    return pack("=i", own) + _describe_kinds(text.translate(_KINDS), is_year)


@lru_cache(maxsize=1 << 14)
def _describe_kinds(kinds: str, is_year: bool) -> bytes:
    return pack(
        "=10i",
        _hash("s" + ("year" if is_year else _RUNS.sub(r"\1", kinds)[:7])),
        _hash("<" + kinds[0]),
        _hash(">" + kinds[-1]),
        len(kinds),
        *map(kinds.count, "0aAc"),
        kinds.count("(") + kinds.count("[") - kinds.count(")") - kinds.count("]"),
        kinds[0] == "A",
    )


def _hash(symbol: str) -> int:
    return 1 + crc32(symbol.encode("utf-8", "replace")) % (VOCABULARY - 1)
