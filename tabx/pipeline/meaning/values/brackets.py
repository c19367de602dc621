"""Brackets that mean no minus: around a note's number, a rank, a column's number, a standard error or a share."""

import re
from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise

from tabx.document import Cell, Table
from tabx.pipeline.meaning.values.columns import Column, Entry, by_row, row_labels
from tabx.pipeline.meaning.values.notes import explained_marks
from tabx.pipeline.meaning.values.numbers import Number
from tabx.vocabulary import lookalikes
from tabx.vocabulary.accounts import MONEY

MOSTLY = 0.8
"""The share of a column's numbers that must be in brackets for the brackets to be the column's style."""
MIN_RUN = 3
"""So many consecutive numbers are a numbering."""
MAX_LABEL = 99
"""The highest number that a note, a rank or a column is likely to have."""
MAX_SUM_FIGURES = 12

_STATISTIC = re.compile(
    r"%|\b(?:s\.?[de]\.?m?|std|error|ci|iqr|[tpz][- ](?:value|stat\w*)|percent\w*)\b", re.IGNORECASE
)
_ESTIMATE = re.compile(r"\d ?± ?\d|\.\d\d+[*∗]{2}")
_WITH_ASIDE = re.compile(r"\d[*∗]* ?\([-−]?\d*[.,]?\d+%?\)|^[<>] ?0?[.,]0")
_CHANGE = re.compile(r"negative|loss|decrease|deficit|credit|change|variance|growth|unfavou?rable", re.IGNORECASE)
_BRACKETS_EXPLAINED = re.compile(
    r"(?:in|within|between) (?:the )?(?:parenthes[ei]s|brackets)|\( ?\)|per ?cent(?:age)? distribution", re.IGNORECASE
)


def bracketed_asides(tables: Sequence[Table], columns_of: Sequence[list[Column]]) -> Iterator[Cell]:
    bracketed = [
        [e for column in columns for e in column.numbers if e[1].layout.sign == "()"] for columns in columns_of
    ]
    surveyed = [
        (table, columns, entries, _is_about_money(table, columns), _by_pattern(table, columns, entries))
        for table, columns, entries in zip(tables, columns_of, bracketed, strict=True)
        if entries
    ]
    accounts = any(money and not all(map(_could_be_label, entries)) for _, _, entries, money, _ in surveyed)
    for table, columns, entries, money, patterned in surveyed:
        rows = by_row(columns)
        large = (entry for entry in patterned if entry[1].is_grouped)
        are_negative = any(_is_borne_out(each, columns[each[0].col].numbers, rows[each[0].row]) for each in large)
        asides = [] if are_negative else patterned
        yield from (cell for cell, _ in asides)
        taken = {id(cell) for cell, _ in asides}
        rest = [entry for entry in entries if id(entry[0]) not in taken]
        if len(asides) > len(rest) and not money and not all(map(_could_be_label, asides)):
            yield from (cell for cell, _ in rest)
        elif rest and (suspects := _suspects(table, columns, rest, money=money, accounts=accounts)):
            is_needed = any(_is_borne_out(each, columns[each[0].col].numbers, rows[each[0].row]) for each in suspects)
            yield from (cell for cell, _ in suspects if not is_needed)


def _could_be_label(entry: Entry) -> bool:
    number = entry[1]
    return not (number.layout.marks or number.layout.unit) and number.digits <= MAX_LABEL


def _is_about_money(table: Table, columns: list[Column]) -> bool:
    if any(number.layout.unit not in ("", "%") for column in columns for _, number in column.numbers):
        return True
    return any(map(MONEY.are_in, [table.caption, *(column.name for column in columns), *columns[0].texts]))


def _suspects(table: Table, columns: list[Column], entries: list[Entry], *, money: bool, accounts: bool) -> list[Entry]:
    """Those that stand among other figures, where the table gives cause to doubt that they are negative."""
    if lookalikes.NEGATIVE.are_in(table.notes) and _BRACKETS_EXPLAINED.search(table.notes or ""):
        return []
    if _is_statistical(table, columns, money=money):
        return [entry for entry in entries if entry[1].layout.unit in ("", "%")]
    if not (money or accounts) and all(_fills_column(entry, columns) for entry in entries):
        return entries
    labels = [entry for entry in entries if _could_be_label(entry)]
    explained = explained_marks(table) if labels else set()
    if len(labels) < len(entries):
        return [e for e in labels if str(e[1].digits) in explained and not _is_cited(e[1].digits, table)]
    line_items = not _has_minus(columns) and any(map(MONEY.are_in, columns[0].texts))
    if money and (accounts or line_items):
        return [e for e in labels if str(e[1].digits) in explained and not (accounts and _is_cited(e[1].digits, table))]
    changes = {col for col, column in enumerate(columns) if (accounts or money) and _CHANGE.search(column.name)}
    return [(cell, n) for cell, n in labels if str(n.digits) in explained or cell.col not in changes]


def _fills_column(entry: Entry, columns: list[Column]) -> bool:
    """Whether it is one of a column of small figures that are all in brackets, and not said to be losses."""
    column = columns[entry[0].col]
    small = entry[1].layout.whole_digits <= 2 and len(entry[1].layout.marks) < 2 and not entry[1].ambiguous
    return (
        small
        and not _CHANGE.search(column.name)
        and len(column.numbers) > 1
        and all(n.layout.sign == "()" for _, n in column.numbers)
    )


def _has_minus(columns: list[Column]) -> bool:
    return any(n.layout.sign == "-" and n.layout.unit != "%" for column in columns for _, n in column.numbers)


def _is_statistical(table: Table, columns: list[Column], *, money: bool) -> bool:
    """A table that writes its negatives with a minus, or reports statistics, has another use for brackets."""
    named = any(
        map(lookalikes.STATISTICS.are_in, [table.caption, table.notes, *(c.name for c in columns), *columns[0].texts])
    )
    if money:
        return named and _has_minus(columns)
    asides = sum(bool(_WITH_ASIDE.search(text)) for column in columns[1:] for text in column.texts)
    return named or asides >= MIN_RUN or _has_minus(columns)


def _is_cited(note: int, table: Table) -> bool:
    """Whether a label or a header carries the note's mark, so that the note needs no cell of its own."""
    raised = str(note).translate(str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹"))
    mark = re.compile(rf"[^\W\d].*(?:\({note}\)|{raised})")
    return any(mark.search(text) for text in (table.caption or "", *(cell.text for cell in table.cells)))


def _is_borne_out(entry: Entry, column: list[Entry], row: list[Entry]) -> bool:
    """Whether the figure is needed as a negative by a sum in its column or row, or by a difference in its row."""
    for line in (column, row):
        at = next(index for index, each in enumerate(line) if each[0] is entry[0])
        start = max(0, at - MAX_SUM_FIGURES)
        figures = [_signed(number) for _, number in line[start : at + MAX_SUM_FIGURES]]
        at -= start
        sums = [0, *accumulate(figures)]
        ends = range(at, len(figures))
        if any(sums[end] - sums[first] == figures[end] for end in ends for first in range(min(at + 1, end - 1))):
            return any(abs(figure) > MAX_SUM_FIGURES for figure in figures)
    return at > 1 and min(figures[at - 2 : at]) > 0 and abs(figures[at - 1] - figures[at - 2]) == -figures[at]


def _signed(number: Number) -> int:
    return -number.digits if number.layout.sign in ("-", "()") else number.digits


def _by_pattern(table: Table, columns: list[Column], bracketed: list[Entry]) -> list[Entry]:
    """Where the notes say so, or where brackets fill a column or a row that holds no amounts."""
    remarks = f"{table.caption or ''} {table.notes or ''}"
    # A share may be (0), but so may an amount that is rounded away, and no share is in the thousands.
    are_small = not any(number.is_grouped for _, number in bracketed)
    zeros = sum(number.digits == 0 and not number.layout.unit for _, number in bracketed) if are_small else 0
    statistical = sum(bool(_ESTIMATE.search(cell.text)) for cell in table.cells) >= MIN_RUN
    if (_BRACKETS_EXPLAINED.search(remarks) or zeros > 1 or statistical) and not _CHANGE.search(remarks):
        return bracketed
    return [*_in_columns(columns), *_in_rows(table, columns)]


def _in_columns(columns: list[Column]) -> Iterator[Entry]:
    for col, column in enumerate(columns):
        entries = [(cell, number) for cell, number in column.numbers if number.layout.sign == "()"]
        labels = all(map(_could_be_label, entries))
        if entries and labels and lookalikes.NUMBERING.end(column.name):
            yield from entries
        elif entries and len(entries) >= MOSTLY * len(column.numbers):
            numbers = [number for _, number in entries]
            unnamed = col > 0 and len(entries) > 1 and column.name in ("", columns[col - 1].name)
            statistic = _STATISTIC.search(column.name) or all(number.layout.unit == "%" for number in numbers)
            plain_counts = not any(number.layout.marks or number.layout.unit for number in numbers)
            cited = plain_counts and (lookalikes.NUMBERING.end(column.name) or (col == 0 and len(columns) > 1))
            if cited or _counts_up(numbers) or ((unnamed or statistic) and not _CHANGE.search(column.name)):
                yield from entries


def _in_rows(table: Table, columns: list[Column]) -> Iterator[Entry]:
    rows = by_row(columns)
    labels = row_labels(table, columns)
    for row, entries in rows.items():
        if all(number.layout.sign == "()" for _, number in entries):
            label, numbers = labels[row], [number for _, number in entries]
            money = any(number.layout.unit not in ("", "%") for number in numbers)
            unlabelled = entries[0][0].col > 0 and (
                not label or label[0] == "(" or _STATISTIC.fullmatch(label.partition(" (")[0])
            )
            counts = [number.digits for number in numbers]
            heads = row == table.header_rows and len(counts) >= MIN_RUN and counts == sorted(set(counts))
            ranks = (heads or lookalikes.NUMBERING.end(label)) and all(map(_could_be_label, entries))
            if (unlabelled and not money and not _CHANGE.search(label)) or ranks or _counts_up(numbers):
                yield from entries


def _counts_up(numbers: list[Number]) -> bool:
    """Whether they number something, in order or as its ranks."""
    if any(number.layout.marks or number.layout.unit for number in numbers):
        return False
    counts = [number.digits for number in numbers]
    if len(counts) >= MIN_RUN and sorted(counts) == list(range(1, len(counts) + 1)):
        return True
    long_enough = len(counts) >= MIN_RUN or (len(counts) > 1 and counts[0] == 1)
    return long_enough and all(b == a + 1 for a, b in pairwise(counts))
