"""What columns show about their decimal mark and their order of day and month."""

import math
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from tabx.pipeline.meaning.values.columns import Column
from tabx.pipeline.meaning.values.dates import ORDERS
from tabx.pipeline.meaning.values.numbers import COMMA, POINT, Number
from tabx.vocabulary import measures

OVERWHELMING = 10
"""Where both marks are seen, one must be this many times as common for the other to count as a misprint."""
MAX_CELLS_PER_VOTE = 5
"""One 12,34 among many like 12,345 is a misprint, and no reason to read them all as fractions."""
GROUP_DIGITS = 3
PLAIN_DAYS = range(2, 28)
"""Days that neither start nor end a month, so that a column is unlikely to repeat them year after year."""
OTHER = {POINT: COMMA, COMMA: POINT}
_DECIMAL_IN_TEXT = re.compile(r"(?:^[<>≤≥] ?0|± ?\d+)([.,])\d+$|\(\d+([.,])\d\d? ?%\)$")

_POINT_CURRENCIES = (
    "$",
    "£",
    "¥",
    "￥",
    "₹",
    "₩",
    "₪",
    "₱",
    "฿",
    "USD",
    "GBP",
    "JPY",
    "CNY",
    "INR",
    "AUD",
    "Rs",
    "Rs.",
)


@dataclass(slots=True)
class Votes:
    """Counts of cells by the decimal mark that they point to."""

    firm: Counter[str] = field(default_factory=Counter)
    """Cells that can be read in one way only."""
    soft: Counter[str] = field(default_factory=Counter)
    """Signs that count only where nothing in the document speaks against them."""
    fragile: Counter[str] = field(default_factory=Counter)
    """The firm votes that a misprint would explain."""
    at_stake: Counter[str] = field(default_factory=Counter)
    """Cells that the mark would turn from thousands into fractions."""

    def add(self, other: "Votes") -> None:
        for own, counts in (
            (self.firm, other.firm),
            (self.soft, other.soft),
            (self.fragile, other.fragile),
            (self.at_stake, other.at_stake),
        ):
            for mark, count in counts.items():
                own[mark] += count


def could_be_list(number: Number) -> bool:
    """Whether the text could be two items in rising order, as in a citation of 12,13 or an interval of (5,7)."""
    layout = number.layout
    if layout.marks != COMMA or POINT in number.styles or layout.unit or layout.exponent or layout.sign in ("+", "-"):
        return False
    first, second = number.text[layout.figure].split(COMMA)
    return second[0] != "0" and 0 < int(first) < int(second)


def could_be_misprint(number: Number) -> bool:
    """Whether the text could be thousands with a digit or a separator lost or added, as in 12,34 or 3042,460."""
    style = number.styles.get(number.layout.marks)
    if style is None or len(number.styles) > 1 or number.text[number.layout.figure][0] in "0.":
        return False
    return abs(style.decimals - GROUP_DIGITS) <= 1


def mark_votes(column: Column) -> Votes:
    numbers = [number for _, number in column.numbers]
    decisive = [number for number in numbers if len(number.styles) == 1]
    ambiguous = [number for number in numbers if number.ambiguous]
    votes = Votes(at_stake=Counter(number.layout.marks for number in ambiguous))
    for number in () if _is_numbering(decisive) else decisive:
        if not could_be_list(number):
            (mark,) = number.styles
            votes.firm[mark] += 1
            votes.fragile[mark] += could_be_misprint(number)
    if votes.firm:
        return votes
    votes.soft.update(match[1] or match[2] for text in column.texts if (match := _DECIMAL_IN_TEXT.search(text)))
    is_east_asian = any("\u3040" <= char <= "\ud7a3" for char in column.name)
    if is_east_asian or (column.dates and possible_orders(column) == {"mdy"}):
        votes.soft[POINT] += 1  # where these are written, the decimal mark is a point
    if _are_fractions(column, decisive) and votes.at_stake[COMMA] <= len(decisive):
        votes.soft[COMMA] += len(decisive)
    if not decisive and len(votes.at_stake) == 1:
        mark = OTHER[ambiguous[0].layout.marks]
        if _are_thousands(ambiguous, numbers, mark) or (mark == POINT and measures.POINT_CURRENCY.are_in(column.name)):
            votes.soft[mark] += len(ambiguous)
    return votes


def _are_fractions(column: Column, decisive: list[Number]) -> bool:
    """Whether figures such as 3,25 fill the column, as lists of exactly two items would not."""
    return (
        len(decisive) > len(column.others) + column.long_texts
        and all(number.layout.marks == COMMA for number in decisive)
        and any(not number.layout.sign for number in decisive)
        and all(number.layout.marks for _, number in column.numbers)
    )


def _is_numbering(numbers: list[Number]) -> bool:
    """Whether the numbers run 1.1, 1.2, 2.1, as items do whatever the decimal mark."""
    if len(numbers) < 2 or not all(n.layout.bare and n.layout.marks == POINT and n.text[0] != POINT for n in numbers):
        return False
    items = ((int(first), int(second)) for first, second in (number.text.split(POINT) for number in numbers))
    return numbers[0].text.endswith(".1") and all(
        b == (a[0], a[1] + 1) or (b[0] > a[0] and b[1] == 1) for a, b in pairwise(items)
    )


def _are_thousands(ambiguous: list[Number], numbers: list[Number], mark: str) -> bool:
    """Whether figures such as 1,200 show by their company that their separator marks thousands."""
    if mark == POINT and any(is_in_dollars(number) for number in numbers):
        return True
    whole = [number for number in numbers if not number.layout.marks and number.digits]
    if not whole:
        return False
    if any(number.digits >= 100 for number in whole) and any(number.digits % 10 == 0 for number in ambiguous):
        return True  # a writer who pads 1,2 to 1,200 would have padded 850 too
    return _adds_up(numbers, mark)


def _adds_up(numbers: list[Number], mark: str) -> bool:
    *parts, total = (number.value(mark) for number in numbers)
    return len(parts) > 1 and math.isclose(sum(parts), total, rel_tol=1e-12)


def is_in_dollars(number: Number) -> bool:
    """Or in another currency whose amounts do not have three decimals after a comma."""
    unit = number.layout.unit
    return (unit.endswith(_POINT_CURRENCIES) and not number.text.endswith(unit)) or unit in ("円", "元", "원")


def proven_mark(column: Column) -> str | None:
    """The mark under which alone a column such as 229.875, 398 and 230.273 adds up."""
    numbers = [number for _, number in column.numbers]
    if any(len(number.styles) < 2 for number in numbers) or not any(number.ambiguous for number in numbers):
        return None
    marks = [mark for mark in OTHER if _adds_up(numbers, mark)]
    return marks[0] if len(marks) == 1 else None


def winning_mark(scopes: Sequence[Votes]) -> str | None:
    """The mark of the narrowest scope with firm votes, unless it is of two minds; else that of the widest's signs."""
    for votes in scopes:
        if votes.firm:
            mark = leader(votes.firm)
            if mark and votes.fragile[mark] == votes.firm[mark] <= votes.at_stake[mark] / MAX_CELLS_PER_VOTE:
                continue
            return mark
    return None if scopes[-1].firm else leader(scopes[-1].soft)


def leader(counts: Counter[str]) -> str | None:
    return next((mark for mark in OTHER if counts[mark] >= max(1, OVERWHELMING * counts[OTHER[mark]])), None)


def possible_orders(column: Column) -> set[str]:
    """The orders under which every date of the column is valid."""
    dates = [day for _, day in column.dates if day.readings and not day.explicit]
    orders = set(ORDERS).intersection(*(day.readings for day in dates))
    if "ymd" in orders and len(orders) > 1 and dates:
        firsts, _, lasts = (set(values) for values in zip(*(day.short_fields for day in dates), strict=True))
        if max(lasts) - min(lasts) <= 1 < max(firsts) - min(firsts) and min(lasts) in PLAIN_DAYS:
            orders.remove("ymd")  # the last field hardly moves, so it is the year
    return orders
