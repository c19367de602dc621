"""A table's header: how far down it goes, and which columns each of its cells heads. No value is needed for this."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from tabx.document import MISSING_TEXTS, Cell, Table
from tabx.periods import is_period, mentions, period_of
from tabx.pipeline.layout.figures import is_figure
from tabx.pipeline.meaning.scales import is_statement
from tabx.vocabulary import accounts

SAMPLE_ROWS = 30

Group = range
"""The columns under one header."""
Extents = dict[int, tuple[float, float]]
"""Where the text of each column starts and ends."""


def complete_header(table: Table) -> None:
    """Take rows of years and of units into the header, give back a section's heading, and spread years over groups."""
    rows = cells_by_row(table)
    stated = [each.value for each in table.stated if each.key == "header_rows"]
    if stated:
        table.header_rows = min(int(stated[-1] or 0), len(rows))
        return
    table.header_rows = _depth(rows, table.header_rows)
    header, extents = rows[: table.header_rows], _extents(rows[table.header_rows :], table.page)
    header = _laid_over_columns(header, extents) or header
    for row, cells in enumerate(header):
        others = (_repeated_groups(other) for other in header if other is not cells)
        choices = (*others, _groups_ending_in_years(cells), _all_figures(cells, extents))
        header[row] = next(filter(None, (_spread(cells, groups) for groups in choices)), cells)
    table.cells = [cell for cells in (*header, *rows[table.header_rows :]) for cell in cells]


def cells_by_row(table: Table) -> list[list[Cell]]:
    """Each cell in the row where it starts."""
    rows: list[list[Cell]] = [[] for _ in range(table.n_rows)]
    for cell in table.cells:
        rows[cell.row].append(cell)
    return rows


def _depth(rows: list[list[Cell]], depth: int) -> int:
    while depth > 1 and _heads_a_section(rows[depth - 1], rows[: depth - 1]):
        depth -= 1
    end = depth
    for row in range(depth, len(rows) - 1):
        beside = [cell.text for cell in rows[row] if cell.col and cell.text]

        if names_periods(rows[row]) and not _is_dated(rows[row + 1]):
            end = row + 1
        elif any(map(is_figure, beside)) and not all(map(is_statement, beside)):
            break
        elif end == row and _states_units(rows[row]) and not any(map(_states_units, rows[row + 2 :])):
            end += 1
        elif row > end or not beside:
            break
    return end if all(cell.row + cell.rowspan <= end for cells in rows[depth:end] for cell in cells) else depth


def _states_units(cells: list[Cell]) -> bool:
    """A table with several such rows has a section for each."""
    texts = [cell.text for cell in cells if cell.col and cell.text] or [cell.text for cell in cells if cell.text]
    return bool(texts) and all(map(is_statement, texts))


def _heads_a_section(cells: list[Cell], above: list[list[Cell]]) -> bool:
    first = cells[0] if cells else None
    if not first or first.col or not first.text or any(cell.text for cell in cells[1:]):
        return False
    is_own_row = all(cell.row + cell.rowspan <= first.row for each in above for cell in each)
    has_header = any(cell.col and cell.text for each in above for cell in each)
    return is_own_row and has_header and not (is_statement(first.text) or is_period(first.text) or first.text[0] == "(")


def names_periods(cells: Sequence[Cell]) -> bool:
    """Whether the row heads its columns with periods, as "June 30, | 2023 | 2022 | Change" does."""
    texts = [cell.text for cell in cells if cell.col and cell.text]
    if not texts or any(is_figure(text) and not mentions(text) and not is_statement(text) for text in texts):
        return False
    periods = [period for text in texts if is_period(text) and (period := period_of(text))]
    label = cells[0].text if cells[0].col == 0 else ""
    if 2 * len(periods) < len(texts) - 1 or not periods or any(text in MISSING_TEXTS for text in texts):
        return False
    if (
        (not label and (len(periods) > 1 or not periods[0].isdecimal() or cells[0].col))
        or mentions(label)
        or is_statement(label)
    ):
        return not accounts.BALANCE.are_in(label)
    years = sorted({int(period[:4]) for period in periods})
    return len(periods) > 1 < len(set(periods)) and all(b == a + 1 for a, b in pairwise(years))


def _is_dated(cells: list[Cell]) -> bool:
    texts = [cell.text for cell in cells if cell.col and cell.text]
    return 2 * sum(map(is_period, texts)) > len(texts)


def _extents(body: list[list[Cell]], page: int) -> Extents:
    extents: Extents = {}
    for cell in (cell for cells in body[:SAMPLE_ROWS] for cell in cells):
        if cell.colspan == 1 and cell.page == page and cell.indent is not None and cell.end is not None:
            start, end = extents.get(cell.col, (cell.indent, cell.end))
            extents[cell.col] = min(start, cell.indent), max(end, cell.end)
    return extents


def _printed_over(cell: Cell, extents: Extents) -> int:
    """The column nearest to its text, which is its own unless another's figures alone stand under it."""
    if (
        cell.indent is None
        or cell.end is None
        or not all(c in extents for c in range(cell.col, cell.col + cell.colspan))
    ):
        return cell.col
    start, end = cell.indent, cell.end
    gaps = {col: max(left - end, start - right) for col, (left, right) in extents.items()}
    own = min(range(cell.col, cell.col + cell.colspan), key=gaps.__getitem__)
    is_within = extents[cell.col][0] <= start and end <= extents[cell.col + cell.colspan - 1][1]
    nearest = min(gaps, key=gaps.__getitem__)
    return nearest if gaps[own] > end - start and gaps[nearest] < gaps[own] / 2 and not is_within else own


def _laid_over_columns(header: list[list[Cell]], extents: Extents) -> list[list[Cell]] | None:
    """The header anew if the corner holds a text that is printed over figures, which puts each year one column off."""
    corners = [cells[0] for cells in header if cells and cells[0].col == 0 and cells[0].colspan == 1 and cells[0].text]
    if not any(_printed_over(cell, extents) for cell in corners):
        return None
    width = sum(cell.colspan for cell in header[0])
    texts, laid = [[cell for cell in cells if cell.text] for cells in header], []
    for cell in (cell for cell in corners if period_of(cell.text)):
        spanned = range(cell.row, min(cell.row + cell.rowspan, len(header)))
        if row := next((at for at in spanned if any(each.col and period_of(each.text) for each in texts[at])), None):
            texts[cell.row].remove(cell)
            texts[row].insert(0, cell)
    for row, cells in enumerate(header):
        filled = [(_printed_over(cell, extents), cell) for cell in texts[row]]
        if any(a >= b for (a, _), (b, _) in pairwise(filled)) or any(c.row + c.rowspan > len(header) for c in cells):
            return None
        own: list[Cell] = []
        for index, (col, cell) in enumerate(filled):
            taken = own[-1].col + own[-1].colspan if own else 0
            start = max(taken, min(col, max(cell.col, 1)))
            stop = min(
                max(col + 1, cell.col + cell.colspan), filled[index + 1][0] if index + 1 < len(filled) else width
            )
            own += _blanks(cell, row, range(taken, start))
            own.append(replace(cell, row=row, col=start, colspan=stop - start, rowspan=1))
        laid.append(own + _blanks(header[0][0], row, range(own[-1].col + own[-1].colspan if own else 0, width)))
    return laid


def _blanks(beside: Cell, row: int, columns: range) -> list[Cell]:
    x, top, _, bottom = beside.bbox
    return [Cell(row=row, col=col, text="", bbox=(x, top, x, bottom), page=beside.page) for col in columns]


def _all_figures(cells: list[Cell], extents: Extents) -> list[Group]:
    """One group, if the row has just a period or a scale, in the middle of the columns beside the first."""
    filled = [cell for cell in cells if cell.text and cell.col]
    if len(filled) != 1 or len(beside := sorted(extents.keys() - {0})) < 2:
        return []
    (cell,), left, right = filled, extents[beside[0]][0], extents[beside[-1]][1]
    if cell.indent is None or cell.end is None or not (is_statement(cell.text) or is_period(cell.text)):
        return []
    is_centred = abs(cell.indent + cell.end - left - right) / 2 < (right - left) / len(beside) / 2
    is_over_one = len(beside) % 2 and cell.colspan == 1 and is_figure(cell.text)
    return [range(beside[0], beside[-1] + 1)] if is_centred and not is_over_one else []


def _repeated_groups(cells: list[Cell]) -> list[Group]:
    """As "Shares | Amount | Shares | Amount" shows them."""
    filled = [cell for cell in cells if cell.text and cell.col]
    texts = [cell.text.casefold() for cell in filled]
    first = next((text for text in texts if texts.count(text) > 1), None)
    starts = [index for index, text in enumerate(texts) if text == first]
    sizes = {b - a for a, b in pairwise(starts)}
    if len(sizes) != 1 or (size := sizes.pop()) < 2 or starts[-1] + size > len(filled):
        return []
    if any(texts[start + 1] != texts[starts[0] + 1] for start in starts):
        return []
    lasts = [filled[start + size - 1] for start in starts]
    return [range(filled[start].col, last.col + last.colspan) for start, last in zip(starts, lasts, strict=True)]


def _groups_ending_in_years(cells: list[Cell]) -> list[Group]:
    """Where years stand over every second or third column, up to the last."""
    filled = [cell for cell in cells if cell.text and cell.col]
    sizes = {b.col - a.col for a, b in pairwise(filled)}
    if len(sizes) != 1 or filled[-1] is not cells[-1] or not all(c.colspan == 1 and is_period(c.text) for c in filled):
        return []
    size = sizes.pop()
    return [range(cell.col + 1 - size, cell.col + 1) for cell in filled] if 1 < size <= filled[0].col else []


def _spread(cells: list[Cell], groups: list[Group]) -> list[Cell] | None:
    """The row with one text over each group, if it has as many texts there and they are not set so already."""
    if not groups:
        return None
    start, stop = groups[0].start, groups[-1].stop
    inside = [cell for cell in cells if start < cell.col + cell.colspan and cell.col < stop]
    filled = [cell for cell in inside if cell.text]
    if len(filled) != len(groups) or sum(cell.colspan for cell in inside) != stop - start or inside[0].col != start:
        return None
    pairs = list(zip(filled, groups, strict=True))
    if any(cell.rowspan > 1 for cell in inside) or any(a.stop != b.start for a, b in pairwise(groups)):
        return None
    if not all(cell.col < group.stop and group.start < cell.col + cell.colspan for cell, group in pairs):
        return None
    if all((cell.col, cell.colspan) == (group.start, len(group)) for cell, group in pairs):
        return None
    spread = [replace(cell, col=group.start, colspan=len(group)) for cell, group in pairs]
    return [*(cell for cell in cells if cell.col < start), *spread, *(cell for cell in cells if cell.col >= stop)]
