"""Add up the rows and columns that call themselves totals, and warn where one is off."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import accumulate, islice

from tabx.document import Cell, Table
from tabx.values.balances import BALANCE, broken_balances
from tabx.values.lines import TOTAL, Line, like, table_to_lines, without_factors
from tabx.values.mismatches import Total, mismatches
from tabx.values.sums import Sum, is_exact, may_add_up, sums_of, unnested, widest_slacks
from tabx.values.terms import Terms

MAX_STARTS = 40
"""How many nearby lines are tried as the first of a sum, besides those after a heading or another total."""
MANY_TOTALS, NEAR_TOTALS = 20, 2
"""Among so many totals, only the outer ones may sum the whole table; the others reach this many totals away."""
LIKELY_CANDIDATES = 3
"""So many sets of lines are weighed in full; the others count only if they come near the total as they stand."""
MAX_WARNINGS = 10

_SETTLEMENT = Terms("paid payment cash card change tendered balance bar gegeben rückgeld bezahlt")


def check_totals(table: Table) -> None:
    """Append a warning for each total that its parts do not reach, and each balance that does not follow.

    No value is changed.
    """
    texts = "\n".join(cell.text for cell in table.cells if cell.value is None).lower()
    if not (TOTAL.search(texts) or any(map(BALANCE.are_in, table.column_names()))):
        return
    warnings = []
    for cell, warning in _findings(table):
        if cell.warning is None:
            cell.warning = warning
            warnings.append(warning)
    table.warnings += warnings[:MAX_WARNINGS]
    if len(warnings) > MAX_WARNINGS:
        table.warnings.append(f"{len(warnings) - MAX_WARNINGS} more totals do not add up")


def _findings(table: Table) -> Iterator[tuple[Cell, str]]:
    rows, columns = table_to_lines(table)
    balances = dict(broken_balances(rows, columns))
    for faults in balances.values():
        yield from faults
    if all(_is_sound(lines, at) for lines in (rows, columns) for at, line in enumerate(lines) if line.is_total):
        return
    down = [total for total in _totals(rows, columns) if not (balances and total.line.is_closing_balance)]
    addends = without_factors(columns)
    along = [total for total in _totals(addends, rows) if not total.line.is_closing_balance]
    if addends is not columns:
        along = [replace(total, closes=False) for total in along]
    heading = " ".join([table.caption or "", *(column.label for column in columns)])
    for total, wrong in mismatches(down + along, heading, table.notes):
        cell = total.line.cells[wrong.position]
        if cell.col not in balances:
            place, kind = f"row {cell.row + 1}, column {cell.col + 1}", "column" if total.across is columns else "row"
            reached = like(cell, sum(wrong.parts) * wrong.step)
            yield cell, f"the total in {place} is {cell.text}, but its {kind} adds up to {reached}"


def _is_sound(lines: list[Line], index: int) -> bool:
    """A quick way out for the many totals that are exactly the sum of the lines before them."""
    start = max(0, index - MAX_STARTS)
    likeliest = islice(_candidate_parts(lines[start : index + 1], index - start), LIKELY_CANDIDATES)
    return any(is_exact(lines[index], parts) for parts in likeliest)


def _totals(lines: list[Line], across: list[Line]) -> Iterator[Total]:
    totals = [index for index, line in enumerate(lines) if line.is_total]
    for rank, index in enumerate(totals):
        start, stop = 0, len(lines)
        if len(totals) > MANY_TOTALS and NEAR_TOTALS <= rank < len(totals) - NEAR_TOTALS:
            start, stop = totals[rank - NEAR_TOTALS], totals[rank + NEAR_TOTALS]
        if candidates := _candidates(lines[start:stop], index - start):
            sound = all(each.miss == 0 for each in candidates[0])
            closes = not sound and len(totals) <= MANY_TOTALS and _closes(lines, totals, index)
            taxed = closes and any(each.is_tax for each in lines[max(0, index - MAX_STARTS) : index + MAX_STARTS])
            yield Total(lines[index], across, candidates, closes, among_totals=len(totals) > 1, taxed=taxed)


def _candidates(lines: list[Line], index: int) -> list[list[Sum]]:
    """The total against each set of lines that it may sum; against one alone, if that bears it out."""
    total, candidates = lines[index], list[list[Sum]]()
    tried, slacks = set(), widest_slacks(total)
    for parts in _candidate_parts(lines, index):
        if len(parts) < 2 or (key := tuple(map(id, parts))) in tried:
            continue
        tried.add(key)
        likely = len(candidates) < LIKELY_CANDIDATES
        if not (likely or may_add_up(total, parts, slacks)):
            continue
        if sums := sums_of(total, parts, weigh=likely):
            if all(each.miss == 0 for each in sums) and (len(sums) > 1 or sums[0].digits >= 1 or not candidates):
                return [sums]
            candidates.append(sums)
    if candidates:
        candidates[0] = list(map(unnested, candidates[0]))
    return candidates


def _closes(lines: list[Line], totals: list[int], index: int) -> bool:
    """Whether all that is above the line is known, and it is the table's only total and last line, or an invoice's."""
    numbered = [i for i, line in enumerate(lines) if line.has_numbers]
    total = lines[index]
    if len(totals) == 1:
        later = [lines[each] for each in numbered if each > index]
        ends = not later or (total.is_plain_total and index > numbered[0] and all(map(_is_afterword, later)))
    else:
        plain = all(lines[each].is_plain_total for each in totals)
        ends = plain and totals[0] > numbered[0] and sum(map(bool, total.figures)) == 1
    return ends and not any(
        figure is None and wanted and cell.colspan == 1
        for line in lines[numbered[0] : index]
        if not line.has_numbers and line.cells[0].text
        for cell, figure, wanted in zip(line.cells[1:], line.figures[1:], total.figures[1:], strict=True)
    )


def _is_afterword(line: Line) -> bool:
    return line.may_be_included or _SETTLEMENT.are_in(line.label)


def _candidate_parts(lines: list[Line], index: int) -> Iterator[list[Line]]:
    """The sets of lines that a total may sum, likeliest first."""
    before, after = lines[:index][::-1], lines[index + 1 :]
    for side in (before, after):
        nearest_total = next((i for i, line in enumerate(side) if line.is_total), len(side))
        totals_seen = list(accumulate(line.is_total for line in side))
        breaks = [i for i, line in enumerate(side) if line.is_total or not line.has_numbers][:MAX_STARTS]
        yield [line for line in side[:nearest_total] if line.has_numbers]
        yield [line for line in side[: nearest_total + 1] if line.has_numbers]
        for end in dict.fromkeys([len(side), *breaks, *range(1, min(len(side), MAX_STARTS))]):
            run = [line for line in side[:end] if line.has_numbers]
            yield [line for line in run if not line.is_total]
            if end and totals_seen[end - 1]:
                yield [
                    line
                    for i, line in enumerate(side[:end])
                    if line.is_total or (i < nearest_total and line.has_numbers)
                ]
                yield run
    # Under a header of two levels, a total of women sums only the columns of women.
    leaf = lines[index].label.rpartition(" / ")[2]
    yield [line for line in lines if not line.is_total and line.label.endswith(f" / {leaf}")]
