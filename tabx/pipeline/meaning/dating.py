"""A table with its outline -> the period of each figure, by its column, its row and the title together."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import date
from itertools import pairwise

from tabx.document import Table
from tabx.periods import Period, is_period, mentions, periods_in
from tabx.pipeline.meaning.columns import Grid
from tabx.vocabulary import DATE, DUE, ENDED, accounts

SEVERAL = Period(year=0)
"""Of a column that compares or sums periods, and so has none."""


def read_periods(table: Table, grid: Grid, locale: str | None) -> None:
    figures = [col for col, column in enumerate(table.columns) if column.role == "figures"]
    header = grid[: table.header_rows]
    over_labels = [cell.text for cells in reversed(header) for cell in cells if cell.col not in figures]
    context = _context([*over_labels, *table.preamble, table.caption or ""], locale)
    columns = [_of_headers([cells[col].text for cells in header], locale) for col in figures]
    columns = _over_the_new_year(columns, context)
    if len({each for each in columns if each and each.year and each is not SEVERAL}) > 1:
        columns = [each or SEVERAL for each in columns]  # as "Total" and "Change" are beside two months
    rows = _of_rows(table, grid, locale)
    known: dict[tuple[Period | None, Period | None], str | None] = {}
    for col, period in zip(figures, columns, strict=True):
        table.columns[col].period = _together(period, None, context) if period or not any(rows) else None
    for at, row in enumerate(table.rows):
        if row.role == "header" and at >= table.header_rows:
            anew = [_of_headers([grid[at][col].text], locale) for col in figures]
            columns = [_refined(new, old) if new else old for new, old in zip(anew, columns, strict=True)]
            context, known = _context([row.label], locale) or context, {}
        elif row.role in ("data", "total"):
            for col, period in zip(figures, columns, strict=True):
                if (period, rows[at]) not in known:
                    known[period, rows[at]] = _together(period, rows[at], context)
                if grid[at][col].text:
                    grid[at][col].period = known[period, rows[at]]


def _context(texts: Iterable[str], locale: str | None) -> tuple[Period, ...]:
    """The periods of the nearest text that names any; with those of the next, as long as none has a year or a month."""
    found: list[Period] = []
    for text in dict.fromkeys(texts):
        named = periods_in(text, locale)
        has_year, has_part = any(each.year for each in found), any(each.month or each.quarter for each in found)
        found += [each for each in named if (each.fiscal or not has_year) or (not has_part and each.month)]
    return tuple(dict.fromkeys(found))


def _of_headers(texts: Sequence[str], locale: str | None) -> Period | None:
    """From the top. A lower header adds to those above it, or overrules them."""
    period = None
    for text in dict.fromkeys(texts):
        if named := periods_in(text, locale):
            same_year = len({each.year for each in named if each.year}) == 1
            own = SEVERAL if len(named) > 1 and not same_year else _refined(named[-1], named[0])
            period = _refined(own, period) if own.year is None or period is not SEVERAL else own
    return period


def _refined(period: Period, wider: Period | None) -> Period:
    """With the year that it lacks, or with the part of the year, if the other names no other year."""
    if wider is None or period is SEVERAL:
        return period
    if wider is SEVERAL:
        return period if period.year else SEVERAL
    if period == Period():
        return wider
    if period.year is None:
        return replace(period, year=wider.year, fiscal=wider.fiscal)
    if not (period.month or period.quarter) and wider.year in (None, period.year):
        return replace(wider, year=period.year, fiscal=period.fiscal or wider.fiscal)
    return period


def _over_the_new_year(periods: list[Period | None], context: tuple[Period, ...]) -> list[Period | None]:
    """Months from July to June lie in two years. A day within the named fiscal year tells which."""
    months = [(at, each) for at, each in enumerate(periods) if each and each.month and not each.year]
    turns = [b for (_, first), (b, second) in pairwise(months) if (first.month, second.month) == (12, 1)]
    if len(turns) != 1:
        return periods
    fiscal = next((each.year for each in context if each.fiscal), None)
    day = next((each for each in context if each.year and each.month and not each.fiscal), None)
    at_day = next((at for at, each in months if day and each.month == day.month), None)
    last_year = (day.year or 0) + (at_day < turns[0]) if day and at_day is not None else None
    dated = list(periods)
    for at, each in months:
        if last_year and fiscal in (None, last_year):
            dated[at] = replace(each, year=last_year - (at < turns[0]))
        else:
            dated[at] = Period(fiscal, fiscal=True) if fiscal else SEVERAL
    return dated


def _of_rows(table: Table, grid: Grid, locale: str | None) -> list[Period | None]:
    """By its date or label, or its section's. What moves one dated balance to the next has the period of that."""
    labels = [col for col, column in enumerate(table.columns) if column.role == "label"]
    labels = labels[:1] + [
        col for col in labels[1:] if DATE.are_in(table.columns[col].name) or not table.columns[col].path
    ]
    periods: list[Period | None] = []
    for at, row in enumerate(table.rows):
        own = None
        for cell in (grid[at][col] for col in labels if row.role != "header"):
            named = _of_label(cell.value.isoformat() if isinstance(cell.value, date) else cell.text, locale)
            own = _refined(named, own) if named and not (own and own.day and own.year) else own
        own = own or (_of_label(row.label, locale) if row.role == "section" else None)
        wider = periods[row.parent] if row.parent is not None and row.parent < at else None
        is_dated_balance = wider and table.rows[row.parent or 0].role != "section" and wider.day
        periods.append(_refined(own, wider) if own else None if is_dated_balance else wider)
    for at in reversed(range(len(periods))):
        parts = sorted(table.rows[at].adds + table.rows[at].subtracts)
        if (period := periods[at]) and period.year and parts and parts[-1] < at:
            for part in parts:
                periods[part] = periods[part] or period
    return periods


def _of_label(label: str, locale: str | None) -> Period | None:
    """That of "2024" or "Balance at 1 May 2024", and not of "Notes due 2027"."""
    if len(named := periods_in(label, locale)) != 1:
        return None
    before = label[: mentions(label, locale)[0].start]
    is_dated = is_period(label, locale) or ENDED.end(before) or accounts.BALANCE.are_in(before)
    ends_in_a_day = named[0].day and is_period(label[len(before) :], locale) and not DUE.are_in(before)
    return named[0] if is_dated or ends_in_a_day else None


def _together(column: Period | None, row: Period | None, context: tuple[Period, ...]) -> str | None:
    if column is SEVERAL and not (row and row.year):
        return None
    own = _refined(row, column) if row else column
    if own is None:
        dated = [each for each in context if each.year and (each.month or each.quarter)]
        dated = dated or [each for each in context if each.year]
        own = dated[0] if len(dated) == 1 else None
    elif not own.year:
        years = {(each.year, each.fiscal) for each in context if each.year}
        own = replace(own, year=min(years)[0], fiscal=min(years)[1]) if len({y for y, _ in years}) == 1 else None
    if own is None:
        return None
    year_end = next((each for each in (column, *context) if each and each.day and each.year in (None, own.year)), None)
    if row and row.month and not row.year and year_end and row.month > (year_end.month or 0):
        return replace(own, year=(own.year or 0) - 1).text  # July 1, in a year that ends in June
    if row and row.year and not (column and column.year is None):
        return own.text
    parts = {replace(each, year=None) for each in context if each.year in (None, own.year)}
    parts = {each for each in parts if each.month or each.quarter}
    return _refined(own, parts.pop()).text if len(parts) == 1 else own.text
