"""Add up the outline's totals, and the columns that are called so, and warn where one is off."""

from bisect import bisect_left
from collections.abc import Collection, Iterator
from dataclasses import replace
from itertools import accumulate, islice

from tabx.document import Cell, Table
from tabx.pipeline.meaning.findings import Checked, Fault, add_doubts, cell_doubt
from tabx.pipeline.meaning.totals.balances import running_balances
from tabx.pipeline.meaning.totals.lines import Line, like, more_or_less, table_to_lines, without_factors
from tabx.pipeline.meaning.totals.mismatches import Total, mismatches
from tabx.pipeline.meaning.totals.sums import Sum, is_exact, may_add_up, summed_cells, sums_of, unnested, widest_slacks
from tabx.vocabulary import accounts

MAX_STARTS = 40
"""How many nearby lines are tried as the first of a sum, besides those after a heading or another total."""
MANY_TOTALS, NEAR_TOTALS = 20, 2
"""Among so many totals, only the outer ones may sum the whole table; the others reach this many totals away."""
LIKELY_CANDIDATES = 3
"""So many sets of lines are weighed in full; the others count only if they come near the total as they stand."""
MAX_WARNINGS = 10


def check_totals(table: Table) -> int:
    """Add a warning and a doubt for each total that its parts do not reach, and each balance that does not follow.

    Its outline has been read. Return how many cells are totals of two or more figures, or balances, and do add up.
    """
    named = (accounts.names_total(name) or accounts.BALANCE.are_in(name) for name in table.column_names())
    if not (any(row.role == "total" for row in table.rows) or any(named)):
        return 0
    rows, columns = table_to_lines(table)
    balances = dict(running_balances(rows, columns))
    checks = [*balances.values(), _check_sums(table, rows, columns, balances.keys())]
    _mark(table, [fault for check in checks for fault in check.faults])
    return len({id(cell) for check in checks for cell in check.sound if cell.warning is None})


def _mark(table: Table, faults: list[Fault]) -> None:
    new = []
    for fault in faults:
        if fault.cell.warning is None:
            fault.cell.warning = fault.warning
            new.append(fault)
    table.warnings += [fault.warning for fault in new[:MAX_WARNINGS]]
    if len(new) > MAX_WARNINGS:
        table.warnings.append(f"{len(new) - MAX_WARNINGS} more totals do not add up")
    add_doubts(table, (fault.doubt for fault in new))


def _check_sums(table: Table, rows: list[Line], columns: list[Line], balances: Collection[int]) -> Checked:
    """The `balances` are the columns that are checked as such."""
    if (sound := _all_exact(rows, columns)) is not None:
        return Checked(sound)
    down = [total for total in _totals(rows, columns) if not (balances and total.line.is_closing_balance)]
    addends = without_factors(columns)
    along = [total for total in _totals(addends, rows) if not total.line.is_closing_balance]
    if addends is not columns:
        along = [replace(total, closes=False) for total in along]
    heading = " ".join([table.caption or "", *(column.label for column in columns)])
    faults = [
        _fault(total.line.cells[wrong.position], wrong, "column" if total.across is columns else "row")
        for total, wrong in mismatches(down + along, heading, table.notes)
    ]
    sound = [total.line.cells[each.position] for total in down + along for each in total.best if each.is_borne_out]
    return Checked(sound, [fault for fault in faults if fault.cell.col not in balances])


def _fault(cell: Cell, wrong: Sum, line: str) -> Fault:
    reached = sum(wrong.parts)
    place = f"row {cell.row + 1}, column {cell.col + 1}"
    warning = f"the total in {place} is {cell.text}, but its {line} adds up to {like(cell, reached * wrong.step)}"
    off = more_or_less(cell, (wrong.total - reached) * wrong.step)
    return Fault(cell, warning, cell_doubt("total", cell, f"is {off} than its {line}"))


def _all_exact(rows: list[Line], columns: list[Line]) -> list[Cell] | None:
    """A quick way out: the cells that add up, if every total is exactly the sum of the lines before it."""
    cells = []
    for lines in (rows, columns):
        for index in (index for index, line in enumerate(lines) if line.is_total):
            total, start = lines[index], max(0, index - MAX_STARTS)
            likeliest = islice(_candidate_parts(lines[start : index + 1], index - start), LIKELY_CANDIDATES)
            choices = [_worked_from(lines, index)] if total.formula else likeliest if total.is_named_total else []
            if parts := next((parts for parts in choices if is_exact(total, parts)), None):
                cells += summed_cells(total, parts)
            elif choices:
                return None
    return cells


def _worked_from(lines: list[Line], index: int) -> list[Line]:
    """The parts that the outline has found for it, with their signs."""
    return [lines[at] if sign > 0 else lines[at].negated() for at, sign in lines[index].formula.items()]


def _totals(lines: list[Line], across: list[Line]) -> Iterator[Total]:
    """Where the outline's parts do not bear out a total that is called one, the other likely parts are tried too."""
    totals = [index for index, line in enumerate(lines) if line.is_named_total]
    for index, line in enumerate(lines):
        found = [sums] if line.formula and (sums := sums_of(line, _worked_from(lines, index), weigh=False)) else []
        if not line.is_named_total or (found and all(each.miss == 0 for each in found[0])):
            yield from (Total(line, across, [sums], closes=False, among_totals=True, taxed=False) for sums in found)
            continue
        start, stop, rank = 0, len(lines), bisect_left(totals, index)
        if len(totals) > MANY_TOTALS and NEAR_TOTALS <= rank < len(totals) - NEAR_TOTALS:
            start, stop = totals[rank - NEAR_TOTALS], totals[rank + NEAR_TOTALS]
        if candidates := _candidates(lines[start:stop], index - start) + found:
            sound = all(each.miss == 0 for each in candidates[0])
            closes = not sound and len(totals) <= MANY_TOTALS and _closes(lines, totals, index)
            taxed = closes and any(each.is_tax for each in lines[max(0, index - MAX_STARTS) : index + MAX_STARTS])
            yield Total(line, across, candidates, closes, among_totals=len(totals) > 1, taxed=taxed)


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
    return line.may_be_included or accounts.SETTLEMENT.are_in(line.label)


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
