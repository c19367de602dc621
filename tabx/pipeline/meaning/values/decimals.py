"""Settle each column's decimal mark, and give its numbers their values."""

from collections import Counter
from collections.abc import Iterable, Sequence
from functools import cache

from tabx.document import Cell, Table
from tabx.locales import Conventions
from tabx.pipeline.meaning.findings import add_doubts
from tabx.pipeline.meaning.values.columns import Column
from tabx.pipeline.meaning.values.evidence import (
    GROUP_DIGITS,
    OTHER,
    Votes,
    could_be_list,
    could_be_misprint,
    is_in_dollars,
    leader,
    mark_votes,
    proven_mark,
    winning_mark,
)
from tabx.pipeline.meaning.values.language import usual_mark
from tabx.pipeline.meaning.values.numbers import COMMA, POINT, Number
from tabx.pipeline.meaning.values.outliers import out_of_line, outlier_doubt
from tabx.vocabulary import measures

MAJORITY = 3
"""Thousands must be this many times as common as the figures that are out of line with them."""


def assign_numbers(
    tables: Sequence[Table], columns_of: Sequence[list[Column]], given: Conventions | None
) -> tuple[list[Cell], list[Cell]]:
    """Return the cells that stay text for want of a decimal mark, and those that are out of line with their column.

    Each of the latter is also a doubt of its table.
    """
    votes = [[mark_votes(column) for column in columns] for columns in columns_of]
    in_tables = [_pooled(each) for each in votes]
    in_document = _pooled(in_tables)
    language_mark = cache(lambda: usual_mark(tables))
    undecided, outliers = [], []
    for table, columns, column_votes, in_table in zip(tables, columns_of, votes, in_tables, strict=True):
        for column, own in zip(columns, column_votes, strict=True):
            if not column.numbers:
                continue
            mark = given.decimal_mark if given else _column_mark(column, columns, (own, in_table, in_document))
            if mark is None and own.at_stake and not in_document.firm:
                mark = _if_thousands(language_mark(), column, own, in_document)
            odd = out_of_line(table, columns, column, mark) if mark and own.at_stake else []
            undecided += _set_numbers(column, own, mark, given, {cell.row for cell in odd})
            odd = [cell for cell in odd if cell.value is None]  # its currency may have settled it
            outliers += odd
            add_doubts(table, map(outlier_doubt, odd))
    return undecided, outliers


def _pooled(votes: Iterable[Votes]) -> Votes:
    pooled = Votes()
    for each in votes:
        pooled.add(each)
    return pooled


def _column_mark(column: Column, columns: list[Column], scopes: tuple[Votes, Votes, Votes]) -> str | None:
    own, _, in_document = scopes
    mark = winning_mark(scopes)
    if own.firm or not own.at_stake:
        return mark
    if proven := proven_mark(column):
        return proven
    if mark and own.soft and not own.soft[mark]:
        return None
    if mark and own.at_stake[mark] and not _has_three_decimals(columns, mark):
        # Some tables write 57.514 cases beside 19.8 per cent.
        counts, overruled = measures.COUNT.end(column.name), in_document.firm[OTHER[mark]] > in_document.firm[mark]
        if counts or overruled:
            return OTHER[mark] if counts and overruled and len(own.at_stake) == 1 else None
    return mark


def _has_three_decimals(columns: list[Column], mark: str) -> bool:
    styles = (n.styles for column in columns for _, n in column.numbers if len(n.styles) == 1)
    return any(mark in each and each[mark].decimals == GROUP_DIGITS for each in styles)


def _if_thousands(mark: str | None, column: Column, own: Votes, in_document: Votes) -> str | None:
    """The language's mark, if it reads nearly all that is in doubt as thousands and nothing speaks against that.

    It never makes a fraction: 1.204 in an English text is as likely a European's thousands.
    """
    if mark is None or in_document.soft[OTHER[mark]]:
        return None
    if any(votes.at_stake[mark] * MAJORITY > votes.at_stake[OTHER[mark]] for votes in (own, in_document)):
        return None
    numbers = [number for _, number in column.numbers]
    small = all(number.ambiguous and number.layout.whole_digits == 1 for number in numbers)
    shares = any(number.ambiguous and number.layout.unit == "%" for number in numbers) or "%" in column.name
    return None if shares or (small and measures.FRACTIONAL.are_in(column.name)) else mark


def _set_numbers(column: Column, own: Votes, mark: str | None, given: Conventions | None, odd: set[int]) -> list[Cell]:
    """Read the column under the decimal mark, and return the cells that stay text for want of one."""
    by_currency = {} if given else _marks_by_currency(column)
    undecided = []
    for cell, number in column.numbers:
        if cell.row in odd and number.layout.unit not in by_currency:
            continue
        if chosen := _reading(number, own, by_currency.get(number.layout.unit, mark), given):
            cell.value, cell.number_format = number.value(chosen), number.number_format(chosen)
        elif number.ambiguous or mark is None:
            undecided.append(cell)
    return undecided


def _marks_by_currency(column: Column) -> dict[str, str]:
    """In a column of several currencies, each may be written in its own way."""
    amounts = [number for _, number in column.numbers if number.layout.unit not in ("", "%")]
    votes: dict[str, Counter[str]] = {number.layout.unit: Counter() for number in amounts}
    if len(votes) < 2:
        return {}
    for number in amounts:
        if len(number.styles) == 1:
            votes[number.layout.unit].update(number.styles.keys())
        elif number.layout.marks == COMMA and is_in_dollars(number):
            votes[number.layout.unit][POINT] += 1
    return {unit: mark for unit, counts in votes.items() if (mark := leader(counts))}


def _reading(number: Number, own: Votes, mark: str | None, given: Conventions | None) -> str | None:
    """The decimal mark to read this number with, given its column's."""
    if given and given.money_mark != mark and given.money_mark in number.styles:
        is_money = number.layout.unit not in ("", "%")
        mark = given.money_mark if is_money or mark not in number.styles else mark
    if number.ambiguous:
        separator = number.layout.marks
        return None if given and separator != mark and separator not in given.group_marks else mark
    if mark in number.styles:
        return mark
    settled = mark and (given or own.firm)
    if settled or could_be_list(number) or (own.at_stake[number.layout.marks] and could_be_misprint(number)):
        return None
    return POINT if POINT in number.styles else COMMA
