"""In a statement, each balance must follow from the last and the amounts between them."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations, pairwise, product

from tabx.document import Cell
from tabx.pipeline.meaning.findings import Checked, Fault, cell_doubt
from tabx.pipeline.meaning.totals.lines import Line, like, more_or_less
from tabx.pipeline.meaning.values.numbers import is_share, step_of
from tabx.vocabulary.accounts import BALANCE, CARRIED, INTEREST

MIN_HOLDING = 2
"""So many balances must follow for the column to be a running balance."""
HOLDING_A_FAULT = 2
MAX_AMOUNT_COLUMNS = 5
"""Of those nearest to the balance, up to three are tried together."""
SAMPLE_ROWS = 30
"""The rule is sought in so many rows, and then applied to all."""


@dataclass(frozen=True, slots=True)
class _Rule:
    weights: dict[int, int]
    """1 or -1 for each column of amounts."""
    newest_first: bool
    unsigned: bool
    """The amounts do not show which way they go."""


@dataclass(frozen=True, slots=True)
class _Step:
    cell: Cell
    expected: float
    excess: float
    miss: int
    """In units of the last place."""


def running_balances(rows: list[Line], columns: list[Line]) -> Iterator[tuple[int, Checked]]:
    """Each column that is a running balance, with the cells that follow from the last and those that do not."""
    for col, column in enumerate(columns):
        if not (column.has_numbers and BALANCE.are_in(column.label)):
            continue
        rule = max(_rules(columns, col), key=lambda r: _holding(_steps(rows[:SAMPLE_ROWS], col, r)), default=None)
        steps = _steps(rows, col, rule) if rule else []
        rounded = any(INTEREST.are_in(each.label) for each in columns) or sum(abs(s.miss) == 1 for s in steps) > 2
        faults = _faults(steps, slack=1 if rounded else 0)
        holding = max(_holding(steps), sum(abs(step.miss) <= rounded for step in steps))
        if _holding(steps) >= MIN_HOLDING and holding >= HOLDING_A_FAULT * len(faults):
            yield col, Checked([step.cell for step in steps if abs(step.miss) <= rounded], list(map(_fault, faults)))


def _rules(columns: list[Line], balance: int) -> Iterator[_Rule]:
    """The simplest first."""
    amounts = [col for col, each in enumerate(columns) if col != balance and _holds_amounts(each)]
    amounts = sorted(amounts, key=lambda col: abs(col - balance))[:MAX_AMOUNT_COLUMNS]
    for size in (1, 2, 3):
        for chosen, signs in product(combinations(amounts, size), product((1, -1), repeat=size)):
            for newest_first in (False, True):
                yield _Rule(dict(zip(chosen, signs, strict=True)), newest_first, unsigned=False)
    for col in amounts:
        if all((figure or 0) >= 0 for figure in columns[col].figures):
            yield from (_Rule({col: 1}, newest_first, unsigned=True) for newest_first in (False, True))


def _holds_amounts(column: Line) -> bool:
    return any(column.figures) and not any(map(is_share, column.cells)) and not BALANCE.are_in(column.label)


def _steps(rows: list[Line], col: int, rule: _Rule) -> list[_Step]:
    """A balance with no amount before it starts anew, as that of another account does, unless it is a closing one."""
    steps = []
    last: float | None = None
    moved, movements = 0.0, 0
    for row in reversed(rows) if rule.newest_first else rows:
        cell, balance = row.cells[col], row.figures[col]
        amounts = [row.figures[each] for each in rule.weights]
        carried = CARRIED.are_in(row.label) and (row.is_closing_balance or not any(amounts) or all(amounts))
        if row.is_named_total and not carried and (row.is_plain_total or (all(amounts) and len(amounts) > 1)):
            last = None
            continue
        if not carried and (any(amounts) or None not in amounts):
            moved += sum(weight * (amount or 0) for weight, amount in zip(rule.weights.values(), amounts, strict=True))
            movements += any(amounts)
        if None in amounts and (balance or any(amounts)) and not carried:
            last = None
        if cell.value is None and not balance:
            last = last if balance == 0 or cell.colspan > 1 else None
            continue
        if (
            last is not None
            and balance is not None
            and (movements or carried)
            and not (rule.unsigned and movements > 1)
        ):
            options = [last + moved, last - moved] if rule.unsigned else [last + moved]
            options += [-each for each in options] if row.side else []
            expected = min(options, key=lambda each: abs(each - balance))
            excess = balance - expected
            steps.append(_Step(cell, expected, excess, round(excess / step_of(cell.number_format))))
        last, moved, movements = balance, 0.0, 0
    return steps


def _holding(steps: list[_Step]) -> int:
    """How many balances follow from the last, or from the one before a wrong one."""
    mended = sum(0 != before.miss == -step.miss for before, step in pairwise(steps))
    return sum(step.miss == 0 for step in steps) + mended


def _faults(steps: list[_Step], slack: int) -> list[_Step]:
    """One wrong balance also puts the next one out, by as much."""
    faults: list[_Step] = []
    for before, step in zip([None, *steps], steps, strict=False):
        echo = bool(faults) and faults[-1] is before and abs(faults[-1].miss) == abs(step.miss)
        if abs(step.miss) > slack and not echo:
            faults.append(step)
    return faults


def _fault(step: _Step) -> Fault:
    cell = step.cell
    warning = (
        f"the balance in row {cell.row + 1}, column {cell.col + 1} is {cell.text}, "
        f"but the last balance and the amounts since give {like(cell, step.expected)}"
    )
    off = more_or_less(cell, step.excess)
    return Fault(
        cell, warning, cell_doubt("balance", cell, f"is {off} than the last balance and the amounts since give")
    )
