"""Take out of the columns what looks like a quantity but, by its surroundings, is not one."""

import re
from collections import Counter
from itertools import pairwise

from tabx.document import Cell, Table
from tabx.values.columns import Column
from tabx.values.numbers import POINT, Number, plain

MOSTLY = 0.8
"""The share of a column's numbers that must be in brackets for the brackets to be the column's style."""
MIN_RUN = 3
"""So many consecutive numbers are a numbering."""

_CODE_HEADER = re.compile(
    r"(?:\b(?:(?:tele)?phone|t[eé]l[eé](?:fono?|phone)|tel|fax|zip|post ?code|postal code|plz|isbn|iban|ean|upc|ssn"
    r"|(?:account|card|mobile) (?=n))\.? ?(?:no\.?|nr\.?|number|code|#)?|电话|電話)$",
    re.IGNORECASE,
)
_CITATION_HEADER = re.compile(r"\b(?:refs?|references?|citations?|source|version|section|clause)\.?$", re.IGNORECASE)
_CODE = re.compile(r"0\d+|\d{16,}")
_OUTLINE = re.compile(r"\d{1,2}(?:\.\d{1,2}){2,}\.?")
_LIST = re.compile(r"\d+(?:,\d+){2,}")
_RANGE = re.compile(r"\d+ ?- ?\d+")
_YEAR_ONWARD = re.compile(r"(?:19|20)\d\d-")
_ADDRESS = re.compile(r"(?:(?:25[0-5]|2[0-4]\d|1?\d?\d)(?:\.|$)){4}")
_STATISTIC = re.compile(
    r"%|\b(?:s\.?[de]\.?m?|std|error|ci|iqr|[tpz][- ](?:value|stat\w*)|percent\w*)\b", re.IGNORECASE
)
_ESTIMATE = re.compile(r"\d ?± ?\d|\.\d\d+[*∗]{2}")
_CHANGE = re.compile(r"negative|loss|decrease|deficit|credit|change|variance|growth|unfavou?rable", re.IGNORECASE)
_BRACKETS_EXPLAINED = re.compile(
    r"(?:in|within|between) (?:the )?(?:parenthes[ei]s|brackets)|\( ?\)|per ?cent(?:age)? distribution", re.IGNORECASE
)


def drop_lookalikes(table: Table, columns: list[Column]) -> None:
    asides = _bracketed_asides(table, columns)
    for column in columns:
        if column.numbers:
            dropped = asides | {(cell.row, cell.col) for cell in _labels(column)}
            if dropped:
                column.numbers = [(cell, n) for cell, n in column.numbers if (cell.row, cell.col) not in dropped]
        if column.dates and not _holds_short_dates(column):
            column.dates = [(cell, day) for cell, day in column.dates if not day.short_fields]


def _labels(column: Column) -> list[Cell]:
    """Codes, telephone numbers, section numbers, lists of citations, network addresses and open ranges."""
    bare = [(cell, number) for cell, number in column.numbers if number.layout.bare]
    if _CODE_HEADER.search(column.name):
        return [cell for cell, number in column.numbers if not number.layout.unit]
    labels = []
    if _CITATION_HEADER.search(column.name) or _is_outline(column, [number for _, number in bare]):
        labels += [cell for cell, number in bare if number.layout.marks]
    if any(_LIST.fullmatch(text) for text in column.texts):
        labels += [cell for cell, number in bare if POINT not in number.styles]
    if code_lengths := {len(text) for text in column.texts if _CODE.fullmatch(text)}:
        labels += [cell for cell, number in bare if not number.layout.marks and len(number.text) in code_lengths]
    if any(_ADDRESS.fullmatch(text) for text in column.texts):
        labels += [cell for cell, number in bare if number.layout.marks == "..."]
    if trailing := [(cell, n) for cell, n in column.numbers if n.layout.sign_trails and not n.layout.marks]:
        ranges = any(_RANGE.fullmatch(plain(text)) for text in column.texts)
        labels += [cell for cell, number in trailing if ranges or _YEAR_ONWARD.fullmatch(number.text)]
    return labels


def _is_outline(column: Column, numbers: list[Number]) -> bool:
    """Whether the column numbers sections, where 1.10 follows 1.9 and is not 1.1."""
    dotted = [number.text for number in numbers if number.layout.marks == "."]
    if not dotted:
        return False
    if any(_OUTLINE.fullmatch(text) for text in column.texts):
        return True
    return any(a.endswith(".9") and b == a[:-1] + "10" and a[:-1] + "8" in dotted for a, b in pairwise(dotted))


def _bracketed_asides(table: Table, columns: list[Column]) -> set[tuple[int, int]]:
    """The slots whose brackets mean no minus: standard errors, shares, uncertain figures, and labels such as (1)."""
    by_column = [[(cell, n) for cell, n in column.numbers if n.layout.sign == "()"] for column in columns]
    bracketed = [pair for pairs in by_column for pair in pairs]
    if not bracketed:
        return set()
    remarks = f"{table.caption or ''} {table.notes or ''}"
    zeros = sum(number.digits == 0 and not number.layout.unit for _, number in bracketed)
    statistical = sum(bool(_ESTIMATE.search(text)) for column in columns for text in column.texts) >= MIN_RUN
    if (_BRACKETS_EXPLAINED.search(remarks) or zeros > 1 or statistical) and not _CHANGE.search(remarks):
        return {(cell.row, cell.col) for cell, _ in bracketed}
    asides = []
    for col, (column, pairs) in enumerate(zip(columns, by_column, strict=True)):
        if pairs and len(pairs) >= MOSTLY * len(column.numbers):
            numbers = [number for _, number in pairs]
            unnamed = col > 0 and len(pairs) > 1 and column.name in ("", columns[col - 1].name)
            statistic = _STATISTIC.search(column.name) or all(number.layout.unit == "%" for number in numbers)
            plain_counts = not any(number.layout.marks or number.layout.unit for number in numbers)
            cited = plain_counts and (_CITATION_HEADER.search(column.name) or (col == 0 and len(columns) > 1))
            if cited or _counts_up(numbers) or ((unnamed or statistic) and not _CHANGE.search(column.name)):
                asides += pairs
    grid = table.grid()
    numbers_in_row = Counter(cell.row for column in columns for cell, _ in column.numbers)
    by_row: dict[int, list[tuple[Cell, Number]]] = {}
    for cell, number in bracketed:
        by_row.setdefault(cell.row, []).append((cell, number))
    for row, pairs in by_row.items():
        if len(pairs) == numbers_in_row[row]:
            stubs = grid[row][: pairs[0][0].col]
            label = " ".join(cell.text for cell in stubs if cell.row == row).strip()
            money = any(number.layout.unit not in ("", "%") for _, number in pairs)
            unlabelled = bool(stubs) and (
                not label or label[0] == "(" or _STATISTIC.fullmatch(label.partition(" (")[0])
            )
            if (unlabelled and not money and not _CHANGE.search(label)) or _counts_up([n for _, n in pairs]):
                asides += pairs
    return {(cell.row, cell.col) for cell, _ in asides}


def _counts_up(numbers: list[Number]) -> bool:
    whole = not any(number.layout.marks or number.layout.unit for number in numbers)
    long_enough = len(numbers) >= MIN_RUN or (len(numbers) > 1 and numbers[0].digits == 1)
    return whole and long_enough and all(b.digits == a.digits + 1 for a, b in pairwise(numbers))


def _holds_short_dates(column: Column) -> bool:
    """12/25/30 is a date only in a column of dates; elsewhere it is three counts or a code."""
    others = len(column.numbers) + len(column.texts)
    return len(column.dates) >= others and all(day.readings for _, day in column.dates if day.short_fields)
