"""Take out of the columns what looks like a quantity but, by its surroundings, is not one."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

from tabx.document import Cell, Table
from tabx.pipeline.meaning.values.brackets import MIN_RUN, bracketed_asides
from tabx.pipeline.meaning.values.clocks import days_and_times
from tabx.pipeline.meaning.values.columns import Column, Entry
from tabx.pipeline.meaning.values.numbers import POINT, Number, plain
from tabx.pipeline.meaning.values.reasons import withhold
from tabx.vocabulary import lookalikes

MOSTLY = 0.6
"""The share of a column's numbers that must look like labels for all to be taken as such."""
MAX_PAIR_GAP = 10
"""Two numbers that are listed together, as the pins 133 131, are this near; the halves of one number seldom are."""

_CODE_HEADER = re.compile(
    r"(?:\b(?:(?:tele)?phone|t[eé]l[eé](?:fono?|phone)|tel|fax|zip|post ?code|postal code|plz|isbn|iban|ean|upc|ssn"
    r"|(?:account|card|mobile) (?=n))\.? ?(?:no\.?|nr\.?|number|code|#)?|电话|電話)$",
    re.IGNORECASE,
)
_CITATION_HEADER = re.compile(r"\b(?:refs?|references?|citations?|source|version|section|clause)\.?$", re.IGNORECASE)
_ITEM = re.compile(r"[1-9]\d?\.[1-9]\d?")
_DOTTED_CODE = re.compile(r"0\d{2,}(?:\.\d+)*")
_CODE = re.compile(r"0\d+|\d{16,}")
_OUTLINE = re.compile(r"\d{1,2}(?:\.\d{1,2}){2,}\.?")
_LIST = re.compile(r"\d+(?:,\d+){2,}")
_SPACED_LIST = re.compile(r"[1-9]\d{0,2}(?: [1-9]\d{0,2})+")
_RANGE = re.compile(r"\d+ ?- ?\d+")
_YEAR_ONWARD = re.compile(r"(?:19|20)\d\d-")
_ADDRESS = re.compile(r"(?:(?:25[0-5]|2[0-4]\d|1?\d?\d)(?:\.|$)){4}")


def drop_lookalikes(tables: Sequence[Table], columns_of: Sequence[list[Column]]) -> None:
    """Each gets its reason."""
    withhold(bracketed_asides(tables, columns_of), "bracket")
    for table, columns in zip(tables, columns_of, strict=True):
        withhold(days_and_times(table, columns), "time")
        with_marks = sum(map(_has_marks, columns))
        for col, column in enumerate(columns):
            if column.numbers:
                withhold(_labels(column, first=col == 0, alone=with_marks == 1 < len(columns)), "code")
                with_marks -= _has_marks(column)
                column.numbers = [entry for entry in column.numbers if not entry[0].why_text]
                with_marks += _has_marks(column)
            if column.dates and not _holds_short_dates(column):
                column.dates = [(cell, day) for cell, day in column.dates if not day.short_fields]


def _has_marks(column: Column) -> bool:
    return any(number.layout.marks for _, number in column.numbers)


def _labels(column: Column, *, first: bool, alone: bool) -> list[Cell]:
    """Codes, telephone numbers, section numbers, lists of citations, network addresses and open ranges."""
    bare = [(cell, number) for cell, number in column.numbers if number.layout.bare]
    if _CODE_HEADER.search(column.name):
        return [cell for cell, number in column.numbers if not number.layout.unit]
    labels = [cell for cell, number in column.numbers if number.layout.tentative]
    if labels and len(column.numbers) > sum(any(map(str.isdecimal, text)) for text in column.texts):
        labels = []
    if _CITATION_HEADER.search(column.name) or _is_outline(
        column, [number for _, number in bare], first=first, alone=alone
    ):
        labels += [cell for cell, number in bare if number.layout.marks]
    if any(_LIST.fullmatch(text) for text in column.texts):
        labels += [cell for cell, number in bare if POINT not in number.styles]
    labels += _spaced_lists(column, bare)
    if code_lengths := {len(text) for text in column.texts if _CODE.fullmatch(text)}:
        labels += [cell for cell, number in bare if not number.layout.marks and len(number.text) in code_lengths]
    if sum(bool(_DOTTED_CODE.fullmatch(text)) for text in column.texts) >= max(MIN_RUN, len(bare) / 2):
        labels += [cell for cell, number in bare if number.layout.marks == POINT]
    if any(_ADDRESS.fullmatch(text) for text in column.texts):
        labels += [cell for cell, number in bare if number.layout.marks == "..."]
    if trailing := [(cell, n) for cell, n in column.numbers if n.layout.sign_trails and not n.layout.marks]:
        ranges = any(_RANGE.fullmatch(plain(text)) for text in column.texts)
        labels += [cell for cell, number in trailing if ranges or _YEAR_ONWARD.fullmatch(number.text)]
    return labels


def _spaced_lists(column: Column, bare: list[Entry]) -> list[Cell]:
    """Two lines of one cell, 133 over 131, are joined by a space, and then look like thousands."""
    spaced = [(cell, number) for cell, number in bare if number.layout.marks.startswith(" ")]
    if not spaced or not all(_SPACED_LIST.fullmatch(number.text) for _, number in spaced):
        return []
    items = [list(map(int, number.text.split())) for _, number in spaced]
    near = len(items) > 1 and all(max(each) - min(each) <= MAX_PAIR_GAP for each in items)
    among_lists = sum(bool(_SPACED_LIST.fullmatch(text)) for text in column.texts) >= len(spaced)
    return [cell for cell, _ in spaced] if near or among_lists or lookalikes.PIN.end(column.name) else []


def _is_outline(column: Column, numbers: list[Number], *, first: bool, alone: bool) -> bool:
    """Whether the column numbers sections, where 1.10 follows 1.9 and is not 1.1.

    It takes less to show that of the `first` column, and of one that is `alone` in holding decimals.
    """
    dotted = [number.text for number in numbers if number.layout.marks == POINT]
    if not dotted:
        return False
    if any(_OUTLINE.fullmatch(text) for text in column.texts):
        return True
    if any(a.endswith(".9") and b == a[:-1] + "10" and a[:-1] + "8" in dotted for a, b in pairwise(dotted)):
        return True
    if lookalikes.SECTION.end(column.name):
        return True
    if not all(map(_ITEM.fullmatch, dotted)):
        return False
    if lookalikes.NOTE.end(column.name) or (first and lookalikes.ITEM.end(column.name)):
        return True
    items = [(int(part), int(item)) for part, item in (text.split(POINT) for text in dotted)]
    if first and len(items) >= MIN_RUN and items == sorted(set(items)):
        steps = sum(b == (a[0], a[1] + 1) for a, b in pairwise(items))
        restarts = sum(b[0] > a[0] and b[1] == 1 for a, b in pairwise(items))
        if steps and steps + restarts >= MOSTLY * (len(items) - 1) and (alone or restarts or items[-1][1] > 9):
            return True
    one_part = Counter(part for part, _ in items).most_common(1)[0][1] >= max(2 * MIN_RUN, MOSTLY * len(items))
    return alone and one_part and not column.name and len({item > 9 for _, item in items}) > 1


def _holds_short_dates(column: Column) -> bool:
    """12/25/30 is a date only in a column of dates; elsewhere it is three counts or a code."""
    others = len(column.numbers) + len(column.others) + column.long_texts
    return len(column.dates) >= others and all(day.readings for _, day in column.dates if day.short_fields)
