"""Whether a row's figures are worked out from those of other rows, and how unlikely that is to be chance.

Evidence is counted in digits: a sum that one table in a thousand would meet by chance has three.
"""

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from tabx.document import Column
from tabx.locales import is_nil
from tabx.pipeline.meaning.outline.items import Item
from tabx.pipeline.meaning.values.numbers import is_share, step_of
from tabx.vocabulary import measures

ROUNDING_SIGMAS = 3.5
"""How many standard deviations of summed rounding errors are allowed."""
MISS_DIGITS = 1.2
"""What a column that does not add up counts against a sum, unless it holds rates, prices or means."""
CHOICE_WEIGHT = 1.5
"""A formula that is picked from ten loses this many digits: one for the choice, and some for being far-fetched."""
PROBES = 2
"""Sums are sought in so many columns, and then tried in all."""


class Formula(NamedTuple):
    parts: tuple[Item, ...]
    signs: tuple[int, ...]
    choices: int = 1
    """From how many of its like it was picked."""

    @classmethod
    def sum(cls, parts: Sequence[Item], choices: int = 1) -> "Formula":
        return cls(tuple(parts), (1,) * len(parts), choices)


@lru_cache(maxsize=1024)
def rounding_slack(count: int) -> float:
    """By how many units of the last place so many rounded figures, their total among them, may miss."""
    return min(count / 2, ROUNDING_SIGMAS * math.sqrt(count / 12))


class Figures:
    """Those of a table's body, by column and row. A blank, a dash and other text count as nothing."""

    def __init__(self, items: Sequence[Item], columns: Sequence[Column], height: int) -> None:
        self.values = [[0.0] * height for _ in columns]
        self.steps = [[0.0] * height for _ in columns]
        """The unit of the last place; 0 where there is no figure."""
        self.shares = [[False] * height for _ in columns]
        self._probes: dict[int, list[tuple[list[float], float, float]]] = {}
        self._additive = [_is_additive(column) for column in columns]
        for item in items:
            for col, cell in enumerate(item.cells):
                if isinstance(cell.value, int | float) and cell.row == item.row:
                    self.values[col][item.row], self.steps[col][item.row] = cell.value, step_of(cell.number_format)
                    self.shares[col][item.row] = is_share(cell)
                elif cell.text and is_nil(cell.text):
                    self.steps[col][item.row] = 1
        for values, steps in zip(self.values, self.steps, strict=True):
            unit = _round_unit([round(value) for value, step in zip(values, steps, strict=True) if step == 1])
            steps[:] = [unit if step == 1 else step for step in steps]

    def is_nil(self, item: Item) -> bool:
        return not any(values[item.row] for values in self.values)

    def is_rate(self, item: Item) -> bool:
        """Whether all its figures are percentages."""
        own = [shares[item.row] for values, shares in zip(self.values, self.shares, strict=True) if values[item.row]]
        return all(own) and bool(own)

    def of(self, item: Item) -> tuple[float, ...]:
        return tuple(values[item.row] for values in self.values)

    def probes(self, total: Item) -> list[tuple[list[float], float, float]]:
        """The columns in which it has its longest amounts, each with that amount and its last place."""
        row = total.row
        if row not in self._probes:
            filled = [col for col, values in enumerate(self.values) if values[row]]
            filled.sort(key=lambda col: -abs(self.values[col][row]) / self.steps[col][row])
            filled.sort(key=lambda col: self.shares[col][row] or not self._additive[col])
            self._probes[row] = [(self.values[c], self.values[c][row], self.steps[c][row]) for c in filled[:PROBES]]
        return self._probes[row]

    def evidence(self, total: Item, formula: Formula, *, copies: bool = False) -> float:
        """A column in which the total only repeats one part counts with `copies`, or beside one that is a true sum.

        Columns of rates, prices and means need not add up: together they can only speak for the formula.
        """
        rows = [(part.row, sign) for part, sign in zip(formula.parts, formula.signs, strict=True)]
        digits, seen, is_borne_out = {True: 0.0, False: 0.0}, set(), False
        for values, steps, shares, additive in zip(self.values, self.steps, self.shares, self._additive, strict=True):
            figure, share = values[total.row], shares[total.row]
            terms = [sign * values[row] for row, sign in rows if values[row] and (shares[row] == share or not figure)]
            if steps[total.row] and (figure or terms) and (key := (figure, *terms)) not in seen:
                seen.add(key)
                step = steps[total.row] if figure else min(steps[row] for row, _ in rows if values[row])
                own = _digits(figure / step, [term / step for term in terms])
                digits[additive and not share] += own
                is_borne_out |= own > 0 and (copies or len(terms) > 1)
        if not is_borne_out:
            return -math.inf
        amounts, rates = digits[True], max(0, digits[False]) if digits[True] else digits[False]
        return amounts + rates - CHOICE_WEIGHT * math.log10(formula.choices)

    def could_hold(self, total: Item, parts: Sequence[Item]) -> bool:
        """Whether it is at least as large as the parts together, in one of its longest amounts."""
        return any(
            abs(sum(values[part.row] for part in parts)) <= abs(figure) + step * len(parts)
            for values, figure, step in self.probes(total)
        )


def _digits(total: float, terms: list[float]) -> float:
    """The evidence of one column, whose figures are given in units of the last place."""
    miss = round(abs(sum(terms) - total), 6)
    slack = rounding_slack(len(terms) + 1) if miss else 0
    if not terms or miss > slack:
        return -MISS_DIGITS
    chance = 2 * slack + 1 if miss else _round_unit([round(term) for term in terms])
    if len(terms) == 1:
        return math.log10(1 + abs(total) / chance) / 2
    # Figures of a column are often alike, so the total counts only as far as it lies from each of its parts.
    distance = min(max(abs(total), 1), *(abs(abs(total) - abs(term)) for term in terms))
    return math.log10(1 + 2 * max(distance, 0.5) / chance)


def _is_additive(column: Column) -> bool:
    relative = (measures.PERCENT, measures.RATE, measures.PRICE, measures.AVERAGE, measures.PER)
    return not any(terms.are_in(column.path[-1]) for terms in relative) if column.path else True


def _round_unit(figures: list[int]) -> int:
    """The power of ten that all are multiples of."""
    common, unit = math.gcd(*figures), 1
    while common and common % (10 * unit) == 0:
        unit *= 10
    return unit


def runs(figures: Figures, total: Item, nearest_first: Sequence[Item]) -> Iterator[Formula]:
    """The sums of the nearest rows that come near the total."""
    for values, figure, step in figures.probes(total):
        run = 0.0
        for count, part in enumerate(nearest_first, 1):
            run += values[part.row]
            if abs(run - figure) <= step * (count + 1) / 2 and values[part.row]:
                yield Formula.sum(nearest_first[:count])


def differences(figures: Figures, total: Item, nearest_first: Sequence[Item], most_mixed: int) -> Iterator[Formula]:
    """The furthest row less all the nearer; or, up to `most_mixed` rows, with any of the nearer taken off."""
    for values, figure, step in figures.probes(total):
        run, mixed = 0.0, [0.0]
        for count, part in enumerate(nearest_first, 1):
            value = values[part.row]
            rest, slack = figure - value, step * (count + 1) / 2
            if count > 1 and value and abs(rest + run) <= slack:
                yield Formula(tuple(nearest_first[:count]), (*[-1] * (count - 1), 1), 2)
            if count <= most_mixed:
                for bits in [bits for bits, each in enumerate(mixed) if -slack <= each - rest <= slack]:
                    if bits and value:
                        signs = (*(-1 if bits >> at & 1 else 1 for at in range(count - 1)), 1)
                        yield Formula(tuple(nearest_first[:count]), signs, len(mixed) + 1)
                mixed = [each + value for each in mixed] + [each - value for each in mixed] * (count < most_mixed)
            run += value


def runs_with_a_gap(figures: Figures, total: Item, nearest_first: Sequence[Item]) -> Iterator[Formula]:
    """Sums of the nearest rows but one, which may be a note on the others. One column alone does not show that."""
    for values, figure, step in figures.probes(total)[1:]:
        run, seen = 0.0, dict[int, Item]()
        for count, part in enumerate(nearest_first, 1):
            run += values[part.row]
            if count > 2 and (gap := seen.get(round((run - figure) / step))) and values[gap.row]:
                yield Formula.sum([each for each in nearest_first[:count] if each is not gap], count)
            seen[round(values[part.row] / step)] = part


def scattered(figures: Figures, total: Item, rows: Sequence[Item]) -> Iterator[Formula]:
    """Any two of the rows, added or one less the other, and any three added."""
    for values, figure, step in figures.probes(total):
        filled = [(values[each.row], each) for each in rows if values[each.row]]
        by_value = {round(value / step) + miss: each for miss in (-1, 1, 0) for value, each in filled}
        for index, (value, first) in enumerate(filled):
            for sign in (1, -1):
                second = by_value.get(round(sign * (figure - value) / step))
                if second and second is not first:
                    yield Formula((first, second), (1, sign), len(filled) ** 2)
            for other, second in filled[:index]:
                third = by_value.get(round((figure - value - other) / step))
                if third and third is not first and third is not second:
                    yield Formula.sum((first, second, third), len(filled) ** 3)
