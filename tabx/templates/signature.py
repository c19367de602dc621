"""Whether tables of different files are the same table: by header, title, row labels and place together."""

import re
import unicodedata
import zlib
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from tabx.document import Table
from tabx.periods import without_period
from tabx.vocabulary import TABLE_NUMBER

MOST_LABELS = 40
SAME, NEAR, PARTLY = 0.9, 0.8, 0.5
"""Shares of words or labels that two tables have in common."""
TITLE_WEIGHT, PLACE_WEIGHT = 0.5, 0.05
"""Against 1 for the header and 1 for the labels."""

_WORD = re.compile(r"[\u2e80-\u9fff]|[^\W\d_]+")
_HYPHEN_IN_A_WORD = re.compile(r"(?<=[^\W\d])[-‐](?=[^\W\d])")


@dataclass(frozen=True, slots=True, kw_only=True)
class Signature:
    """What stays the same in a table from one file to the next. It names no period and holds no figure."""

    header: tuple[str, ...]
    title: tuple[str, ...] = ()
    """Their words."""
    labels: tuple[str, ...] = ()
    """Digests of the first rows' labels. A list whose rows begin with dates or numbers has none."""
    width: int
    page: int = 1


def signature_of(table: Table) -> Signature:
    header, labels = list[str](), dict[str, None]()
    for cell in table.cells:
        if cell.row < table.header_rows:
            header += words_of(cell.text)
        elif cell.row > table.header_rows + MOST_LABELS:
            break
        elif cell.col == 0 and (words := words_of(cell.text)):
            labels[f"{zlib.crc32(''.join(words).encode()):08x}"[:5]] = None
    title = table.title or table.caption or ""
    title = title[number.end() :] if (number := TABLE_NUMBER.match(title)) else title
    return Signature(
        header=tuple(header), title=words_of(title), labels=tuple(labels), width=table.n_cols, page=table.page
    )


@lru_cache(maxsize=1 << 12)
def words_of(text: str) -> tuple[str, ...]:
    """In small letters, without periods and figures."""
    rest = without_period(unicodedata.normalize("NFKC", text))
    return tuple(_WORD.findall(_HYPHEN_IN_A_WORD.sub("", rest).casefold()))


def shared(a: Sequence[str], b: Sequence[str]) -> float | None:
    """The share that they have in common; None if one of them is empty, and so says nothing."""
    return 2 * (Counter(a) & Counter(b)).total() / (len(a) + len(b)) if a and b else None


def likeness(a: Signature, b: Signature) -> float:
    """0 if they are two tables. Otherwise, the higher the more speaks for their being one.

    The same header is enough, unless both title and labels differ.
    One that differs, or says too little, needs the same labels or the same title.
    """
    header, title, labels = shared(a.header, b.header), shared(a.title, b.title), shared(a.labels, b.labels)
    has_title, has_labels = (title or 0) >= SAME, (labels or 0) >= PARTLY
    if header is None or min(len(a.header), len(b.header)) < 2:
        is_bare = labels is None and title is None and a.page == b.page
        is_same = has_labels or (a.width == b.width and (has_title or is_bare))
    elif header >= NEAR:
        is_same = (header >= SAME and a.width == b.width) or has_labels or (labels is None and title != 0)
    else:
        is_same = header >= PARTLY and (has_title if labels is None else has_labels and (has_title or title is None))
    is_denied = labels is not None and title is not None and not agrees(a, b)
    return (is_same and not is_denied) * ((header or 0) + agreement(a, b))


def agreement(a: Signature, b: Signature) -> float:
    """How much their labels, titles and places speak for their being one."""
    place = (a.width == b.width) + 1 / (1 + abs(a.page - b.page))
    return (shared(a.labels, b.labels) or 0) + TITLE_WEIGHT * (shared(a.title, b.title) or 0) + PLACE_WEIGHT * place


def agrees(a: Signature, b: Signature) -> bool:
    """Whether some of their labels or much of their titles are the same; without either, whether their page is."""
    title, labels = shared(a.title, b.title), shared(a.labels, b.labels)
    if title is None and labels is None:
        return a.page == b.page
    return (labels or 0) >= PARTLY / 2 or (title or 0) > PARTLY


def is_more_of(a: Signature, b: Signature) -> bool:
    """Whether a further table is of the same kind, as the list of another account is: only its rows differ."""
    title = shared(a.title, b.title)
    return len(a.header) > 1 and (a.header, a.width) == (b.header, b.width) and (title is None or title >= SAME)


def best_pairs(scores: Sequence[Sequence[float]]) -> list[int | None]:
    """For each row of scores, a column of its own whose score is above 0. Among equals, the order is kept."""
    pairs: list[int | None] = [None] * len(scores)
    taken = set[int]()
    for _, i, j in sorted((-score, i, j) for i, row in enumerate(scores) for j, score in enumerate(row) if score):
        if pairs[i] is None and j not in taken:
            pairs[i] = j
            taken.add(j)
    return pairs
