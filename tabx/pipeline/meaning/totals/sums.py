"""One figure of a total against the figures that it may sum: by how much it misses, and what could explain that."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import accumulate, combinations

from tabx.document import Cell
from tabx.pipeline.meaning.outline.arithmetic import rounding_slack
from tabx.pipeline.meaning.totals.lines import Line
from tabx.pipeline.meaning.values.numbers import is_share, step_of

ROUNDING_UNITS = (10_000, 1000, 500, 100, 50, 25, 10, 5, 1)
"""Statistics are published in multiples of these, counted in the last printed place."""
MAX_CHOICES = 5
"""Up to so many lines that may be taken off or left out are tried in every combination."""
DASH_STEPS = 6
"""What a dash may hide, in units of the last place."""
FLOAT_SLACK = 1e-7
MAX_NESTED = 40
MIN_ROUNDED_STEPS = 50
"""A smaller figure is near the sum of its neighbours by chance."""
SLIPS_A_DIGIT = 20
"""About so many different misses can come of a wrong digit in one place."""


@dataclass(slots=True)
class Sum:
    position: int
    parts: list[int]
    total: int
    """Like the parts, in steps."""
    step: float
    """The unit in the last printed place."""
    has_dash: bool
    """A dash often stands for a figure too small to print."""
    part_step: int = 1
    total_step: int = 1
    """The last place of most parts, and that of the total, in steps: some figures are printed with fewer decimals."""
    padded: bool = False
    """A figure starts with a zero, which may be a wrong digit."""

    miss: int = field(init=False)
    unit: int = field(init=False)
    """What the figures may have been rounded to, in steps."""
    within_rounding: bool = field(init=False)
    digits: float = field(init=False)
    """How many digits of the total a match would confirm."""

    def __post_init__(self) -> None:
        count = len(self.parts) + 1
        self.miss = abs(sum(self.parts) - self.total)
        self.unit = _rounding_unit([*self.parts, self.total]) if self.step == 1 else self.part_step
        slack = self.unit * rounding_slack(count)
        slack += max(0, self.total_step - self.unit) / 2
        self.within_rounding = self.miss <= slack
        # Only the parts beside the largest are put to the test: any total is near a part that dwarfs the rest.
        lesser_steps = sum(map(abs, self.parts)) - max(map(abs, self.parts))
        self.digits = math.log10(max(1, lesser_steps / (2 * slack if self.miss else 1)))

    @property
    def is_borne_out(self) -> bool:
        """It has several parts, and meets their sum exactly, or more nearly than chance would."""
        return len(self.parts) > 1 and (self.miss == 0 or (self.within_rounding and self.digits >= 1))


def _rounding_unit(figures: list[int]) -> int:
    common = math.gcd(*figures)
    unit = next(unit for unit in ROUNDING_UNITS if common % unit == 0)
    # Nobody rounds 10,000,020 to tens where all else is in millions.
    return 1 if unit > 1 and sum(figure % (1000 * unit) != 0 for figure in figures) <= 1 else unit


def is_exact(total: Line, parts: list[Line]) -> bool:
    """Whether all the total's figures are their sums, or cannot be checked, and there is one that can."""
    misses = [abs(miss) for _, miss in _misses(total, parts)]
    return len(parts) > 1 and bool(misses) and max(misses) < FLOAT_SLACK


def summed_cells(total: Line, parts: list[Line]) -> list[Cell]:
    """The total's cells that can be checked against two or more figures."""
    return [total.cells[at] for at, _ in _misses(total, parts) if sum(bool(line.figures[at]) for line in parts) > 1]


def widest_slacks(total: Line) -> list[float]:
    """For each figure, the most that rounding could take from or add to one part."""
    steps = [step_of(cell.number_format) for cell in total.cells]
    return [
        next(unit for unit in ROUNDING_UNITS if (figure or 1) % unit < 1) if step == 1 else step * 10
        for figure, step in zip(total.figures, steps, strict=True)
    ]


def may_add_up(total: Line, parts: list[Line], slacks: list[float]) -> bool:
    """A rough test, which spares the exact one for most sets of lines."""
    return any(abs(miss) <= slacks[at] * max(len(parts), DASH_STEPS) for at, miss in _misses(total, parts))


def _misses(total: Line, parts: list[Line]) -> Iterator[tuple[int, float]]:
    for at, figures in enumerate(zip(total.figures, *(line.figures for line in parts), strict=True)):
        if (figures[0] or total.cells[at].value == 0) and None not in figures:
            yield at, sum(figures[1:]) - figures[0]


def sums_of(total: Line, parts: list[Line], *, weigh: bool) -> list[Sum]:
    """For each of the total's figures. If asked, deductions and included lines count in the way that fits best."""
    plain = _sums(total, parts, [1] * len(parts))
    if not weigh or all(each.miss == 0 for each in plain):
        return plain
    weightings = [weights for weights in _weightings(total, parts) if _could_fit(parts, weights, plain)]
    readings = [plain, *(_sums(total, parts, weights) for weights in weightings)]
    return max(reversed(readings), key=_fit) if len(readings) > 1 else plain


def _could_fit(parts: list[Line], weights: list[int], plain: list[Sum]) -> bool:
    """Whether the weights at least halve the miss of a figure, or leave no more than a slip might."""
    changed = [(line, weight) for line, weight in zip(parts, weights, strict=True) if weight < 1]
    for each in plain:
        figures = [(line.figures[each.position] or 0, weight) for line, weight in changed]
        taken = round(sum(figure - weight * abs(figure) for figure, weight in figures) / each.step)
        miss = abs(sum(each.parts) - taken - each.total)
        if taken and (2 * miss <= each.miss or _has_shape_of_slip(miss)):
            return True
    return False


def _has_shape_of_slip(miss: int) -> bool:
    """A wrong digit leaves a round miss; swapped ones leave one of the 9 times table, before its zeros."""
    lead = int(str(miss).rstrip("0") or 0)
    return 0 < lead < 10 or lead in range(18, 90, 9)


def _fit(sums: list[Sum]) -> tuple[float, ...]:
    exact, near = sum(each.miss == 0 for each in sums), sum(each.within_rounding for each in sums)
    unexplained = [each.miss * each.step for each in sums if not is_slip(each)]
    return near, exact, len(sums) - len(unexplained), len(sums), -sum(unexplained)


def _weightings(total: Line, parts: list[Line]) -> Iterator[list[int]]:
    """1 for a line that is added, -1 for one that is taken off, and 0 for one that is left out."""
    choices = [(index, -1) for index, line in enumerate(parts) if line.may_be_deducted(total)]
    choices += [(index, 0) for index, line in enumerate(parts) if line.may_be_included]
    if len(choices) <= MAX_CHOICES:
        picks = [pick for size in range(1, len(choices) + 1) for pick in combinations(choices, size)]
    else:
        picks = [tuple(choice for choice in choices if choice[1] == weight) for weight in (-1, 0)]
    for side in sorted({line.side for line in parts} - {""}):
        picks.append(tuple((index, -1) for index, line in enumerate(parts) if line.side == side))
    for pick in filter(None, picks):
        chosen = dict(pick)
        yield [chosen.get(index, 1) for index in range(len(parts))]


def _sums(total: Line, parts: list[Line], weights: list[int]) -> list[Sum]:
    positions = [at for at, figure in enumerate(total.figures) if figure or (at and total.cells[at].value == 0)]
    return [each for at in positions if (each := _sum(total, parts, weights, at))]


def _sum(total: Line, parts: list[Line], weights: list[int], position: int) -> Sum | None:
    own, figure = total.cells[position], total.figures[position] or 0
    cells, terms, has_dash = [own], [], False
    for line, weight in zip(parts, weights, strict=True):
        cell, part = line.cells[position], line.figures[position]
        if part is None:
            return None
        if not part:
            has_dash = has_dash or (cell.value is None and bool(cell.text))
        elif weight and (not is_share(cell) or is_share(own)):
            cells.append(cell)
            terms.append(part if weight > 0 else -abs(part))
    formats = {cell.number_format for cell in cells}
    if not terms or any("E+" in (each or "") for each in formats):
        return None
    steps = [step_of(cell.number_format) for cell in cells]
    step = min(steps)
    return Sum(
        position,
        parts=[round(term / step) for term in terms],
        total=round(figure / step),
        step=step,
        has_dash=has_dash,
        part_step=round(sorted(steps[1:])[len(terms) // 2] / step),
        total_step=1 if figure == (1 if is_share(own) else 100) else round(steps[0] / step),
        padded=any(cell.text[0] == "0" and cell.value is None for cell in cells),
    )


def is_slip(each: Sum) -> bool:
    """Whether one wrong digit, or two that have changed places, in a part or in the total, explains the miss."""
    lacking = each.total - sum(each.parts)
    if not _has_shape_of_slip(abs(lacking)):
        return False
    width = len(str(round(1 / each.step)))
    pairs = [(each.total, sum(each.parts)), *((part, part + lacking) for part in each.parts)]
    if each.padded:
        width = max(len(str(abs(meant))) for _, meant in pairs)
    return any(a * b >= 0 and _differ_by_a_slip(f"{abs(a):0{width}}", f"{abs(b):0{width}}") for a, b in pairs)


def _differ_by_a_slip(printed: str, meant: str) -> bool:
    if len(printed) != len(meant):
        return False
    first, *others = (index for index in range(len(printed)) if printed[index] != meant[index])
    return not others or (others == [first + 1] and printed[first : first + 2] == meant[first : first + 2][::-1])


def slip_digits(each: Sum) -> float:
    """How unlikely it is, in powers of ten, that a figure that is no sum should be a slip away from one."""
    lesser = (sum(map(abs, each.parts)) - max(map(abs, each.parts))) / each.unit
    return math.log10(max(1, lesser / SLIPS_A_DIGIT / len(str(abs(each.total) // each.unit)))) if is_slip(each) else 0


def nests(each: Sum) -> bool:
    """Whether it adds up once the parts that are sums of their neighbours, though not named so, are counted once."""
    return any(
        nested.within_rounding and (nested.miss == 0 or nested.digits >= 1 or not is_slip(each))
        for nested in _nestings(each)
    )


def unnested(each: Sum) -> Sum:
    """The same with such parts counted once, if no more than a slip is then wrong."""
    if each.within_rounding or is_slip(each):
        return each
    return next((nested for nested in _nestings(each) if slip_digits(nested) > 0), each)


def _nestings(each: Sum) -> Iterator[Sum]:
    for parts in (each.parts, each.parts[::-1]):
        kept: list[int] = []
        for part in parts:
            kept[len(kept) - _summed_by(part, kept) :] = [part]
        if len(kept) < len(parts):
            yield replace(each, parts=kept)


def _summed_by(part: int, earlier: list[int]) -> int:
    """How many of the parts before it add up to it, if two or more do."""
    for count, run in enumerate(accumulate(reversed(earlier[-MAX_NESTED:])), 1):
        if count > 1 and abs(run - part) <= (count // 2 if abs(part) >= MIN_ROUNDED_STEPS else 0):
            return count
    return 0
