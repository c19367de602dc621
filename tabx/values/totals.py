"""Add up the rows and columns that call themselves totals, and warn where one is off.

A line named "Total" is often no plain sum: it may hold means, or cover rows that overlap or are not shown. So a
mismatch counts only where the line's other figures show which lines it sums, or where one wrong digit explains it.
"""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import accumulate

from tabx.document import NIL_TEXTS, Cell, Table

AGREEING_SHARE = 0.75
"""The share of a total's figures that must add up for several others to be suspected."""
MIN_SUPPORT_DIGITS = 3.0
"""The figures that add up must together match in so many digits, for them not to do so by chance."""
ROUNDING_SIGMAS = 3.5
"""How many standard deviations of summed rounding errors are allowed."""
COINCIDENCE = 0.003
"""Figures count as unrounded when rounded ones would add up so exactly less often than this."""
ROUNDING_UNITS = (10_000, 1000, 500, 100, 50, 25, 10, 5, 1)
"""Statistics are published in multiples of these, counted in the last printed place."""
LONG_FIGURE_STEPS = 1000
"""A figure this large in units of its last place is not one digit away from a sum by chance."""
DASH_STEPS = 6
"""What a dash may hide, in units of the last place."""
FAINT_SHARE = 0.01
"""A total that misses by less often holds a small category that is not shown."""
FAR_SHARE = 0.5
"""A total that misses by more, with nothing to confirm that it is a sum, is taken for something else."""
MAX_STARTS = 40
"""How many nearby lines are tried as the first of a sum, besides those after a heading or another total."""
MANY_TOTALS, NEAR_TOTALS = 20, 2
"""Among so many totals, only the outer ones may sum the whole table; the others reach this many totals away."""
MAX_WARNINGS = 10

_TOTAL_WORDS = (
    r"(?:sub-? ?|grand )?totals?|totale|totaal|totalt|totaux|sum|summe|zwischensumme|gesamt|insgesamt|razem|итого|всего"
)
_TOTAL = re.compile(rf"\b(?:{_TOTAL_WORDS})\b|[合总總小共] ?[计計]|^計$|합계|المجموع", re.IGNORECASE)
_PLAIN_TOTAL = re.compile(rf"(?:{_TOTAL_WORDS}|total (?:due|amount)|[合总總] ?[计計]):?", re.IGNORECASE)
_NOT_ADDITIVE = re.compile(
    r"\b(?:mean|average|avg|median|rates?|ratio|per|price|index|sd|se|ci|p|change|growth|margin|min|max)\b"
    r"|^years?$|[率均]",
    re.IGNORECASE,
)
_SHARE = re.compile(r"[%％]|\bperc|\bshare\b|比", re.IGNORECASE)
_DECIMALS = re.compile(r"[0#]\.(0+)")


@dataclass(slots=True)
class _Line:
    """A row, or a column."""

    label: str
    cells: list[Cell]
    figures: list[float | None]
    """Zero for a blank or a dash, None for other text."""
    has_numbers: bool
    is_total: bool


@dataclass(slots=True)
class _Sum:
    """One figure of a total, against the same figure of the lines that it may sum."""

    position: int
    parts: list[float]
    total: float
    step: float
    """The unit in the last printed place."""
    has_dash: bool
    """A dash often stands for a figure too small to print."""

    miss: float = field(init=False)
    """In steps."""
    within_rounding: bool = field(init=False)
    digits: float = field(init=False)
    """How many digits of the total a match would confirm."""

    def __post_init__(self) -> None:
        count = len(self.parts) + 1
        self.miss = round(abs(math.fsum(self.parts) - self.total) / self.step, 3)
        common = math.gcd(*(round(value / self.step) for value in (*self.parts, self.total)))
        unit = next(unit for unit in ROUNDING_UNITS if common % unit == 0)
        slack = unit * min(count / 2, ROUNDING_SIGMAS * math.sqrt(count / 12))
        self.within_rounding = self.miss <= slack
        # Only the parts beside the largest are put to the test: any total is near a part that dwarfs the rest.
        lesser_steps = (sum(map(abs, self.parts)) - max(map(abs, self.parts))) / self.step
        self.digits = math.log10(max(1, lesser_steps / (2 * slack if self.miss else 1)))

    @property
    def one_digit_off(self) -> bool:
        return self.miss.is_integer() and len(str(int(self.miss)).rstrip("0")) == 1

    @property
    def faint(self) -> bool:
        return self.miss * self.step < FAINT_SHARE * abs(self.total)

    @property
    def far(self) -> bool:
        return self.miss * self.step > FAR_SHARE * abs(self.total)


def check_totals(table: Table) -> None:
    """Append a warning for each total that its parts do not reach. No value is changed."""
    if not any(cell.value is None and _TOTAL.search(cell.text) for cell in table.cells):
        return
    body = table.grid()[table.header_rows :]
    names = table.column_names()
    rows = [_line(_row_label(cells), cells, row, "row") for row, cells in enumerate(body, table.header_rows)]
    columns = [_line(name, [cells[col] for cells in body], col, "col") for col, name in enumerate(names)]
    warnings = []
    for lines, across, kind in ((rows, columns, "column"), (columns, rows, "row")):
        for line, wrong in _mismatches(lines, across):
            cell = line.cells[wrong.position]
            if cell.warning is None:
                cell.warning = _warning(cell, wrong, kind)
                warnings.append(cell.warning)
    table.warnings += warnings[:MAX_WARNINGS]
    if len(warnings) > MAX_WARNINGS:
        table.warnings.append(f"{len(warnings) - MAX_WARNINGS} more totals do not add up")


def _row_label(cells: list[Cell]) -> str:
    first_number = next((col for col, cell in enumerate(cells) if isinstance(cell.value, int | float)), len(cells))
    return " ".join(dict.fromkeys(cell.text for cell in cells[: max(first_number, 1)] if cell.text))


def _line(label: str, cells: list[Cell], index: int, axis: str) -> _Line:
    figures: list[float | None] = []
    for cell in cells:
        if isinstance(cell.value, int | float):
            figures.append(cell.value if getattr(cell, axis) == index else 0)
        else:
            figures.append(0 if cell.text in NIL_TEXTS else None)
    has_numbers = any(isinstance(cell.value, int | float) for cell in cells)
    return _Line(label, cells, figures, has_numbers, has_numbers and bool(_TOTAL.search(label)))


def _mismatches(lines: list[_Line], across: list[_Line]) -> Iterator[tuple[_Line, _Sum]]:
    totals = [index for index, line in enumerate(lines) if line.is_total]
    for rank, index in enumerate(totals):
        line, candidates = lines[index], []
        start, stop = 0, len(lines)
        if len(totals) > MANY_TOTALS and NEAR_TOTALS <= rank < len(totals) - NEAR_TOTALS:
            start, stop = totals[rank - NEAR_TOTALS], totals[rank + NEAR_TOTALS]
        for parts in _candidate_parts(lines[start:stop], index - start):
            sums = _sums(line, parts)
            if sums and all(each.miss == 0 for each in sums):
                break
            candidates.append(sums)
        else:
            for wrong in _suspects(line, candidates, across, closes=len(totals) == 1 and _closes(lines, index)):
                yield line, wrong


def _closes(lines: list[_Line], index: int) -> bool:
    """Whether the line is a plain "Total", and the last, of lines whose figures are all known."""
    total = lines[index]
    numbered = [i for i, line in enumerate(lines) if line.has_numbers]
    if index != numbered[-1] or not _PLAIN_TOTAL.fullmatch(total.label):
        return False
    return not any(
        figure is None and wanted and cell.colspan == 1
        for line in lines[numbered[0] : index]
        if not line.has_numbers
        for cell, figure, wanted in zip(line.cells, line.figures, total.figures, strict=True)
    )


def _candidate_parts(lines: list[_Line], index: int) -> Iterator[list[_Line]]:
    """The sets of lines that a total may sum, likeliest first."""
    before, after = lines[:index][::-1], lines[index + 1 :]
    for side in (before, after):
        nearest_total = next((i for i, line in enumerate(side) if line.is_total), len(side))
        totals_seen = list(accumulate(line.is_total for line in side))
        breaks = [i for i, line in enumerate(side) if line.is_total or not line.has_numbers][:MAX_STARTS]
        for end in dict.fromkeys([nearest_total, len(side), *breaks, *range(1, min(len(side), MAX_STARTS))]):
            run = [line for line in side[:end] if line.has_numbers]
            yield [line for line in run if not line.is_total]
            if end and totals_seen[end - 1]:
                yield [
                    line
                    for i, line in enumerate(side[:end])
                    if line.is_total or (i < nearest_total and line.has_numbers)
                ]
                yield run
        yield [line for line in side[: nearest_total + 1] if line.has_numbers]
    # Under a header of two levels, a total of women sums only the columns of women.
    leaf = lines[index].label.rpartition(" / ")[2]
    yield [line for line in lines if not line.is_total and line.label.endswith(f" / {leaf}")]


def _sums(total: _Line, parts: list[_Line]) -> list[_Sum]:
    if len(parts) < 2:
        return []
    sums = []
    for position, figure in enumerate(total.figures):
        if not figure:
            continue
        figures = [line.figures[position] for line in parts]
        if None in figures or not any(figures):
            continue
        values = [value for value in figures if value]
        formats = {line.cells[position].number_format for line in (total, *parts) if line.figures[position]}
        has_dash = any(line.cells[position].value is None and line.cells[position].text for line in parts)
        if not any("E+" in (each or "") for each in formats):
            sums.append(_Sum(position, values, figure, max(map(_step, formats)), has_dash))
    return sums


@lru_cache(maxsize=256)
def _step(number_format: str | None) -> float:
    decimals = _DECIMALS.search(number_format or "")
    return 10.0 ** -((len(decimals[1]) if decimals else 0) + (2 if "%" in (number_format or "") else 0))


def _suspects(line: _Line, candidates: list[list[_Sum]], across: list[_Line], *, closes: bool) -> list[_Sum]:
    """The figures that miss their sum. A line that `closes` its table needs less proof of being a sum."""
    if not any(candidates):
        return []
    best = max(candidates, key=_support)
    if closes and _support(best) < MIN_SUPPORT_DIGITS:
        best = candidates[0]
    additive = [each for each in best if each.within_rounding or _is_additive(each, line, across[each.position])]
    unrounded = _is_unrounded(additive)

    def adds_up(each: _Sum) -> bool:
        return each.miss == 0 or (
            not unrounded and (each.within_rounding or (each.has_dash and each.miss <= DASH_STEPS))
        )

    explained = {each.position for sums in candidates for each in sums if adds_up(each) and each.digits >= 1}
    wrong = [each for each in additive if not adds_up(each) and each.position not in explained]
    wrong = [each for each in wrong if len(each.parts) > 1 or closes]
    if len(wrong) > 1 and len(additive) - len(wrong) < AGREEING_SHARE * len(additive):
        return []
    if _support(additive) >= MIN_SUPPORT_DIGITS:
        return [each for each in wrong if closes or unrounded or each.one_digit_off or not (each.faint or each.far)]
    return [each for each in wrong if closes and len(each.parts) > 1 and (each.one_digit_off or not each.far)]


def _support(sums: list[_Sum]) -> float:
    return sum({(each.total, *each.parts): each.digits for each in sums if each.within_rounding}.values())


def _is_additive(each: _Sum, line: _Line, crossing: _Line) -> bool:
    """False for means, rates and shares, whose total is no sum."""
    share = bool(_SHARE.search(crossing.label)) or "%" in line.cells[each.position].text
    among_parts = min(each.parts) <= each.total <= max(each.parts)
    relative = share or bool(_NOT_ADDITIVE.search(crossing.label))
    if relative and among_parts:
        return False
    return not (relative or among_parts) or (each.one_digit_off and abs(each.total) >= LONG_FIGURE_STEPS * each.step)


def _is_unrounded(sums: list[_Sum]) -> bool:
    """Whether all figures but one add up so exactly that they cannot have been rounded."""
    if sum(each.miss > 0 for each in sums) != 1:
        return False
    chances = (math.erf(0.5 / math.sqrt(len(each.parts) / 6)) for each in sums if not each.miss and len(each.parts) > 1)
    return math.prod(chances) < COINCIDENCE


def _warning(cell: Cell, wrong: _Sum, kind: str) -> str:
    scale, suffix = (100, "%") if "%" in (cell.number_format or "") else (1, "")
    decimals = max(0, round(-math.log10(_step(cell.number_format) * scale)))
    if not round(math.fsum(wrong.parts) * scale * 10**decimals, 3).is_integer():
        decimals += 2
    return (
        f"the total in row {cell.row + 1}, column {cell.col + 1} is {cell.text}, "
        f"but its {kind} adds up to {math.fsum(wrong.parts) * scale:,.{decimals}f}{suffix}"
    )
