"""A page's words as lines, and what a text looks like."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from operator import attrgetter

from tabx.document import MISSING_TEXTS
from tabx.locales import is_nil, month_number
from tabx.page import Word
from tabx.pipeline.layout.figures import is_figure
from tabx.templates.model import DATE, TEXT

SAME_LINE_EM = 0.35
WORD_SPACE_EM = 0.65
LONGEST_VALUE_CHARS = 40

Run = list[Word]
"""Words of one line, from the left."""

_UNIT = r"(?:[^\W\d]{1,3}\.?)"
_AMOUNT = re.compile(rf"\W*{_UNIT}?[\W\d]*\d[\W\d]*(?:{_UNIT}\W*){{0,2}}")
_DAY = re.compile(r"^(?:\w{2,9}\W+)??\d{1,4} ?[-/.] ?\d{1,2}(?![\d%])|\d ?[年月년월]")
_FRACTION_OR_TIME = re.compile(r"\d ?(?:/|:|of) ?\d")
_NAME = re.compile(r"[^\W\d_]{3,12}")
_MOST_DATE_NAMES, _MOST_DATE_WORDS = 2, 6


@dataclass
class Line:
    words: Run

    @cached_property
    def top(self) -> float:
        return min(word.y0 for word in self.words)

    @cached_property
    def bottom(self) -> float:
        return max(word.y1 for word in self.words)

    @cached_property
    def runs(self) -> list[Run]:
        """Words that stand no more than a word space apart."""
        runs = [[self.words[0]]]
        for word in self.words[1:]:
            if is_close(runs[-1][-1], word):
                runs[-1].append(word)
            else:
                runs.append([word])
        return runs

    @property
    def text(self) -> str:
        return text_of(self.words)


def is_close(left: Word, right: Word) -> bool:
    return right.x0 - left.x1 < WORD_SPACE_EM * left.size and not left.clipped


def to_lines(words: Iterable[Word]) -> list[Line]:
    lines: list[Run] = []
    for word in sorted((word for word in words if not word.turn), key=lambda word: word.y0 + word.y1):
        last = lines[-1][len(lines[-1]) // 2] if lines else None
        if last and word.y0 + word.y1 - last.y0 - last.y1 < 2 * SAME_LINE_EM * min(word.size, last.size):
            lines[-1].append(word)
        else:
            lines.append([word])
    return [Line(sorted(line, key=attrgetter("x0"))) for line in lines]


def text_of(words: Sequence[Word]) -> str:
    return " ".join([word.text for word in words])


def is_blank(text: str) -> bool:
    return text in MISSING_TEXTS or is_nil(text)


@lru_cache(maxsize=1 << 12)
def is_of_type(text: str, type: str, locale: str | None) -> bool:
    """By its looks alone: 3 Jan is a date and 12.50 CR a number, whether or not they can be given a value."""
    if type == TEXT or len(text) > LONGEST_VALUE_CHARS or not any(map(str.isdigit, text)):
        return False
    if type != DATE:
        is_amount = _AMOUNT.fullmatch(text) or (is_figure(text) and " " not in text)
        return bool(is_amount) and not _FRACTION_OR_TIME.search(text)
    if len(names := _NAME.findall(text)) > _MOST_DATE_NAMES or text.count(" ") >= _MOST_DATE_WORDS:
        return False
    return bool(_DAY.search(text) and len(names) < _MOST_DATE_NAMES) or any(month_number(n, locale) for n in names)
