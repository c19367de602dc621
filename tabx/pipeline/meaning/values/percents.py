"""Accounts print a percent sign on a column's first figure only, and mean it for those below."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import accumulate

from tabx.document import Cell, Table
from tabx.locales import is_nil
from tabx.pipeline.meaning.scales import measure_of
from tabx.pipeline.meaning.values.columns import Column, Entry, row_labels
from tabx.pipeline.meaning.values.numbers import Number, read_number
from tabx.vocabulary import measures

MOST_WHOLE_DIGITS = 3


def carry_percent_signs(table: Table, columns: list[Column]) -> None:
    """Give the sign to the figures that it holds for. A column that mixes rates with counts stays as it is."""
    if not any(cell.text.endswith(("%", "%)", "％")) for cell in table.cells if cell.row >= table.header_rows):
        return
    labels = row_labels(table, columns)
    headings = {cell.row for cell in table.cells if cell.row >= table.header_rows} - labels.keys()
    headings -= {cell.row for cell in table.cells if cell.col and cell.text and is_nil(cell.text)}
    for column in columns:
        entries = sorted([*column.numbers, *_nil_shares(column)], key=lambda entry: entry[0].row)
        signed = {}
        for run in _runs(entries, headings):
            last = max(index for index, (_, number) in enumerate(run) if number.layout.unit)
            if rates := next((each for each in (run, run[: last + 1]) if _are_rates(each, column, labels)), None):
                signed.update({cell.row: _with_sign(number) for cell, number in rates if not number.layout.unit})
        column.numbers = [(cell, signed.get(cell.row) or number) for cell, number in column.numbers]


def _nil_shares(column: Column) -> Iterator[Entry]:
    """A first figure of "– %" shows the sign too."""
    zero = read_number("0%")
    return ((cell, zero) for cell in column.others if zero and cell.text.endswith("%") and is_nil(cell.text))


def _runs(entries: list[Entry], headings: set[int]) -> Iterator[list[Entry]]:
    """From a percentage that is first in its column or section, or follows another, up to an amount of money."""
    run: list[Entry] = []
    before: Cell | None = None
    for cell, number in entries:
        is_first = before is None or not headings.isdisjoint(range(before.row, cell.row))
        is_long = number.layout.whole_digits > MOST_WHOLE_DIGITS or number.is_grouped
        if number.layout.unit != "%" and (number.layout.unit or is_long):
            yield from [run] * bool(run)
            run = []
        elif run or (is_first and number.layout.unit):
            run.append((cell, number))
        before = cell
    yield from [run] * bool(run)


def _decimals(number: Number) -> int:
    return max(style.decimals for style in number.styles.values())


def _are_rates(run: list[Entry], column: Column, labels: dict[int, str]) -> bool:
    bare = [(cell, number) for cell, number in run if not number.layout.unit]
    if not bare or len({_decimals(number) for _, number in run if number.digits}) > 1:
        return False
    if _adds_up([number for _, number in run]):
        return True
    if any(_names_another_unit(labels.get(cell.row, "")) for cell, _ in bare):
        return False
    if measures.PERCENT.are_in(column.name) or measures.RATE.are_in(column.name) or measures.CHANGE.are_in(column.name):
        return True
    first, *others = (_names_a_rate(labels.get(cell.row, "")) for cell, _ in (run[0], *bare))
    if first:
        return all(others)
    is_closed = bool(run[-1][1].layout.unit) and len(bare) >= len(run) - len(bare)
    return is_closed or (_decimals(bare[0][1]) > 0 and len(bare) >= len(run) - len(bare))


def _adds_up(numbers: list[Number]) -> bool:
    """Whether a later percentage is the sum of the figures before it, two or more, the first of them a percentage."""
    values = [-n.digits if n.layout.sign in ("-", "()") else n.digits for n in numbers]
    sums = list(accumulate(values))
    return any(n.layout.unit and abs(sums[at - 1] - values[at]) <= at // 2 for at, n in enumerate(numbers) if at > 1)


def _names_a_rate(label: str) -> bool:
    return measures.PERCENT.are_in(label) or measures.RATE.are_in(label)


def _names_another_unit(label: str) -> bool:
    is_counted = measures.COUNT.are_in(label) or measures.PER_SHARE.are_in(label) or measures.PRICE.end(label)
    return measure_of(label).unit not in (None, "%") or (is_counted and not _names_a_rate(label))


def _with_sign(number: Number) -> Number | None:
    text = number.text
    signed = read_number(f"{text[:-1]}%)" if text.endswith(")") else f"{text}%")
    return signed and replace(signed, lead=number.lead, tail=number.tail)
