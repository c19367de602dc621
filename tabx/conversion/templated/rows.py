"""A table's lines -> its rows, by the template's rule for how a row begins."""

from collections.abc import Sequence
from itertools import pairwise

from tabx.conversion.templated.body import Body, is_total
from tabx.conversion.templated.lanes import Entry
from tabx.templates.model import AFTER, AROUND, AT_GAPS, AT_RULES, EVERY_LINE, WITH

Row = list[Entry]
SAME_GAP_EM = 0.1


def to_rows(entries: Sequence[Entry], body: Body, begin: str, keys: Sequence[int]) -> list[Row]:
    """Whatever the rule, no row has two values in one column, and a total or a heading has a row to itself."""
    starts = _starts(entries, body, begin, set(keys))
    rows: list[Row] = []
    for i, entry in enumerate(entries):
        if not rows or i in starts or _cannot_join(rows[-1], entry, begin):
            rows.append([])
        rows[-1].append(entry)
    return rows


def _cannot_join(row: Row, entry: Entry, begin: str) -> bool:
    values = {col for each in row for col in each.fits}
    if entry.stands_apart or row[-1].stands_apart or entry.fits & values:
        return True
    if begin == AT_RULES:
        return False
    if entry.fits:
        return len(values) > 1 and is_total(entry)
    return all(word.bold for word in entry.line.words) and not any(word.bold for word in row[-1].line.words)


def _starts(entries: Sequence[Entry], body: Body, begin: str, keys: set[int]) -> set[int]:
    marked = [i for i, entry in enumerate(entries) if keys & entry.cells.keys()]
    if begin == AT_RULES:
        ruled = {i for i, pair in enumerate(pairwise(entries), 1) if body.is_ruled(*pair)}
        return ruled if 2 * len(ruled) >= len(marked) - 1 else set(marked)
    if begin == AT_GAPS:
        return _after_gaps(entries, marked, body.lanes.em)
    if begin == AROUND:
        return {_widest_gap(entries, upper, lower, body.lanes.em) for upper, lower in pairwise(marked)}
    return {WITH: set(marked), AFTER: {i + 1 for i in marked}, EVERY_LINE: set(range(len(entries)))}[begin]


def _after_gaps(entries: Sequence[Entry], marked: list[int], em: float) -> set[int]:
    """The lines that stand as far below the last as two rows of one line do."""
    gaps = {i: lower.line.top - upper.line.bottom for i, (upper, lower) in enumerate(pairwise(entries), 1)}
    between_rows = [gaps[lower] for upper, lower in pairwise(marked) if lower == upper + 1]
    usual = min(between_rows, default=(min(gaps.values(), default=0) + max(gaps.values(), default=0)) / 2)
    return {i for i, gap in gaps.items() if gap > usual - SAME_GAP_EM * em}


def _widest_gap(entries: Sequence[Entry], upper: int, lower: int, em: float) -> int:
    """The line below it. Where the gaps are alike, the first marked line has as many lines under it as over it."""
    gaps = {i: entries[i].line.top - entries[i - 1].line.bottom for i in range(upper + 1, lower + 1)}
    widest = [i for i, gap in gaps.items() if gap > max(gaps.values()) - SAME_GAP_EM * em]
    return widest[len(widest) // 2]
