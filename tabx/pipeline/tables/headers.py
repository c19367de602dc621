"""The one test for rows that only repeat a table's header, and where its words then stand."""

from collections import Counter, defaultdict
from collections.abc import Sequence

import numpy as np

from tabx.document import Cell, Table
from tabx.page import Word
from tabx.pipeline.layout.text import letters_of
from tabx.pipeline.tables.columns import Shift
from tabx.vocabulary import has_page_number, is_page_number, says_continued, without_continued

SAME_TEXT = 0.9
MOST_HEADER_ROWS = 8
LONGEST_MARK_WORDS = 10


def rows_of(table: Table, first: int, end: int) -> list[list[Cell]]:
    rows: list[list[Cell]] = [[] for _ in range(first, end)]
    for cell in table.cells:
        if cell.row >= end:
            break
        if cell.row >= first:
            rows[cell.row - first].append(cell)
    return rows


def is_mark(texts: Sequence[str]) -> bool:
    """Whether the texts of a row or line only say "continued", or give the page's number in words."""
    text = " ".join(filled := [text for text in texts if text])
    is_numbered = has_page_number(text) and is_page_number(text) and any(map(str.isalpha, text))
    is_one_text = len(filled) == 1 or not without_continued(text)
    return is_numbered or (is_one_text and says_continued(text) and len(text.split()) <= LONGEST_MARK_WORDS)


def repeated_rows(opening: Table, piece: Table, skipped: int = 0) -> range:
    """The piece's rows that repeat the header or its lower part, however each was cut. Only marks stand above them."""
    own, other = ([[c.text for c in row] for row in rows_of(t, 0, MOST_HEADER_ROWS)] for t in (opening, piece))
    start = next((i for i, row in enumerate(other) if i >= skipped and not is_mark(row)), 0)
    ours, theirs = ([letters_of(" ".join(row)) for row in rows] for rows in (own, other[start:]))
    depth = max(1, opening.header_rows)
    for top in range(min(depth, MOST_HEADER_ROWS)):
        header = Counter("".join(ours[top:depth]))
        shares = [_shared(header, Counter("".join(theirs[:count]))) for count in range(1, len(theirs) + 1)]
        if (best := max(shares)) == 1 or (best > SAME_TEXT and opening.header_rows):
            count = shares.index(best) + 1
            for a, b in zip(ours[depth:], theirs[count : max(piece.header_rows - start, 0)], strict=False):
                if a != b:
                    break
                count += 1
            return range(start, start + count + any(map(is_mark, other[start + count :][:1])))
    return range(start, start)


def _shared(a: Counter[str], b: Counter[str]) -> float:
    """A header with other digits is of another period."""
    return all(a[digit] == b[digit] for digit in "0123456789") * (a & b).total() / max(1, (a | b).total())


def words_in(table: Table, rows: range) -> list[Word]:
    return [word for row in rows_of(table, rows.start, rows.stop) for cell in row for word in cell.words]


def shift_between(header: Sequence[Word], repeated: Sequence[Word]) -> Shift | None:
    """From where each word stands again to where it first did. None if they stand in another order."""
    places: dict[str, tuple[list[float], list[float]]] = defaultdict(lambda: ([], []))
    for side, words in enumerate((repeated, header)):
        for word in words:
            places[letters_of(word.text)][side].append((word.x0 + word.x1) / 2)
    pairs = [zip(sorted(a), sorted(b), strict=True) for text, (a, b) in places.items() if text and len(a) == len(b)]
    if not pairs:
        return None
    again, first = np.array(sorted(pair for own in pairs for pair in own)).T
    slack = np.ptp(first) / len(first)
    is_in_order = (np.maximum.accumulate(first) - first).max() <= slack
    return Shift(again.tolist(), (first - again).tolist()) if is_in_order else None
