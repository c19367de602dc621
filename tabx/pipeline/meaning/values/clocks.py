"""Days without a year and times of day that are written with a point, and so look like decimals: 15.11, 14.45."""

import re
from itertools import pairwise

from tabx.document import Cell, Table
from tabx.pipeline.meaning.values.columns import Column, Entry, by_row, row_labels
from tabx.vocabulary import lookalikes

MIN_UNNAMED_DAYS = 3
"""So many days in the calendar's order are no decimals by chance."""
MIN_TIMETABLE_CELLS = 12
MIN_DIFFERENT = 3
EARLIEST_HOUR = 5

Pair = tuple[int, int]

_PAIR = re.compile(r"(\d\d?)\.(\d\d)")
_SHORT_DAY = re.compile(r"(\d\d?)\.(\d\d?)")
_MONTH_OF_YEAR = re.compile(r"(?:1[0-2]|[1-9])\.(?:19|20)\d\d|(?:19|20)\d\d\.(?:1[0-2]|0?[1-9])")
_TELLING = re.compile(r"0\d\.\d\d|\d\d?\.\d\d(?:\.| ?(?:Uhr|uur|[ap]\.?m\.?))|(?:kl\.?|klo|ore) \d\d?\.\d\d")
_UNIT = re.compile(r"\((?!hh|dd|mm[./]|local|[A-Z]{2}|Uhr|\d)")
_DATE_LAST = re.compile(r"(?<!to[ -])date$", re.IGNORECASE)


def days_and_times(table: Table, columns: list[Column]) -> list[Cell]:
    """A column's header and all its cells decide, and so do a row's label and its cells."""
    dotted = [
        [(cell, n) for cell, n in column.numbers if n.layout.bare and n.layout.marks == "."] for column in columns
    ]
    if not any(dotted):
        return []
    cells, unnamed = [], []
    for col, (column, entries) in enumerate(zip(columns, dotted, strict=True)):
        if entries and len(entries) >= len(column.numbers) - len(entries):
            if _are_named(column.name, entries, column.texts) or _are_days(entries, first=col == 0):
                cells += [cell for cell, _ in entries]
            elif lookalikes.MEASURED.are_in(column.name):
                continue
            elif _are_of_one_month(_pairs(entries)):
                cells += [cell for cell, _ in entries]
            else:
                unnamed.append(entries)
    timetable, diary = _is_timetable(table, columns[0].name, unnamed), bool(cells)
    for entries in unnamed:
        if timetable or (diary and _are_appointments(_pairs(entries))):
            cells += [cell for cell, _ in entries]
    rows = {row: entries for row, entries in by_row(columns).items() if all(_is_dotted(each) for each in entries)}
    labels = row_labels(table, columns) if rows else {}
    for row, entries in rows.items():
        named_columns = any(lookalikes.MEASURED.are_in(columns[cell.col].name) for cell, _ in entries)
        if len(labels[row].split()) <= 2 and not named_columns and _are_named(labels[row], entries, []):
            cells += [cell for cell, _ in entries]
    return cells


def _is_dotted(entry: Entry) -> bool:
    return entry[1].layout.bare and _PAIR.fullmatch(entry[1].text) is not None


def _pairs(entries: list[Entry], pattern: re.Pattern[str] = _PAIR) -> list[Pair]:
    """The two fields of each figure; nothing unless all have that shape."""
    matches = [pattern.fullmatch(number.text) for _, number in entries]
    return [(int(match[1]), int(match[2])) for match in matches if match] if all(matches) else []


def _could_be_days(pairs: list[Pair]) -> bool:
    day_first = all(1 <= day <= 31 and 1 <= month <= 12 for day, month in pairs)
    return bool(pairs) and (day_first or all(1 <= day <= 31 and 1 <= month <= 12 for month, day in pairs))


def _could_be_times(pairs: list[Pair]) -> bool:
    return bool(pairs) and all(hour <= 24 and minute < 60 for hour, minute in pairs)


def _are_appointments(pairs: list[Pair]) -> bool:
    """Whether they are round times of the day, and not all as round as prices."""
    round_times = _could_be_times(pairs) and all(minute % 5 == 0 and hour >= EARLIEST_HOUR for hour, minute in pairs)
    return round_times and any(minute not in (0, 50) for _, minute in pairs)


def _are_named(name: str, entries: list[Entry], texts: list[str]) -> bool:
    """Whether the header says so, or a cell that no decimal looks like, such as 09.30."""
    pairs = _pairs(entries)
    days, times = _could_be_days(_pairs(entries, _SHORT_DAY)), _could_be_times(pairs)
    months = all(_MONTH_OF_YEAR.fullmatch(number.text) for _, number in entries)
    if not (days or times or months):
        return False
    if pairs and any(map(_TELLING.fullmatch, texts)):
        return True
    leaf = name.rpartition(" / ")[2]
    if (lookalikes.MEASURED.are_in(name) and not _DATE_LAST.search(leaf)) or _UNIT.search(leaf):
        return False
    if months:
        return lookalikes.DAY.are_in(leaf) or lookalikes.MONTH.are_in(leaf)
    return (days and lookalikes.DAY.are_in(leaf) and (bool(pairs) or lookalikes.DAY.end(leaf))) or (
        times and _names_times(leaf, pairs)
    )


def _names_times(name: str, pairs: list[Pair]) -> bool:
    """With a year, or early in a long name, "time" is more often a duration."""
    if re.search(r"\d{3}", name):
        return False
    if lookalikes.BOUND.end(name) and all(minute % 5 == 0 and hour >= EARLIEST_HOUR for hour, minute in pairs):
        return True
    return any(hour for hour, _ in pairs) and (
        lookalikes.TIME.end(name) or (len(name.split()) <= 2 and lookalikes.TIME.are_in(name))
    )


def _are_days(entries: list[Entry], *, first: bool) -> bool:
    """Whether the figures run through the calendar, forward or backward, as decimals would not."""
    pairs = _pairs(entries) if len(entries) >= MIN_UNNAMED_DAYS else []
    if not _could_be_days(pairs) or len({day for day, _ in pairs}) < MIN_DIFFERENT:
        return False
    days = [(month, day) for day, month in pairs]
    turns_month = len({month for month, _ in days}) > 1 and pairs not in (sorted(pairs), sorted(pairs, reverse=True))
    long_run = len(days) > MIN_UNNAMED_DAYS
    return days in (sorted(days), sorted(days, reverse=True)) and first + turns_month + long_run >= 2


def _are_of_one_month(pairs: list[Pair]) -> bool:
    """Whether they rise as 14.09, 21.09, 28.09 do. Prices may all end in .05 or .10."""
    if len(pairs) < MIN_UNNAMED_DAYS or not all(1 <= day <= 31 and 1 <= month <= 12 for day, month in pairs):
        return False
    return all(a[0] < b[0] and a[1] == b[1] and a[1] % 5 for a, b in pairwise(pairs))


def _is_timetable(table: Table, stub: str, columns: list[list[Entry]]) -> bool:
    """Whether all the figures could be times, and the caption says so, or they rise down each column.

    Those that rise must be many, unless the `stub`, the header of the first column, names trains or stops.
    """
    times = [_pairs(entries) for entries in columns]
    if not times or not all(map(_could_be_times, times)):
        return False
    if lookalikes.TIMETABLE.are_in(table.caption):
        return True
    pairs = [pair for each in times for pair in each]
    hours, minutes = {hour for hour, _ in pairs}, {minute for _, minute in pairs} - {0, 25, 50}
    rising = all(a < b for each in times for a, b in pairwise(each))
    if lookalikes.SERVICE.end(stub) and len(pairs) >= MIN_DIFFERENT and min(hours) >= EARLIEST_HOUR and minutes:
        return rising
    return (
        rising
        and len(pairs) >= MIN_TIMETABLE_CELLS
        and min(len(hours), len(minutes)) >= MIN_DIFFERENT
        and 0 not in hours
    )
