"""A table with its columns -> each row's role, level and parent.

The evidence, strongest first: sums, indents, weight, headings and words.
"""

from collections.abc import Iterator, Sequence

from tabx.document import Row, Table
from tabx.pipeline.meaning.columns import Grid
from tabx.pipeline.meaning.outline.arithmetic import Figures
from tabx.pipeline.meaning.outline.items import Item, read_items
from tabx.pipeline.meaning.outline.sections import find_sections
from tabx.pipeline.meaning.outline.sums import Sums, find_sums


def read_outline(table: Table, grid: Grid) -> list[Row]:
    items = read_items(table, grid)
    figures = Figures(items, [column for column in table.columns if column.role == "figures"], len(grid))
    sums = find_sums(items, figures)
    sections = find_sections(items, sums)
    indented = dict(_indented(items, sums))
    rows = [Row(role="header") for _ in range(table.header_rows)]
    for item in items:
        holds_parts = item in indented and _are_parts(item, indented[item], figures)
        role = "section" if item in sections else "total" if sums.has(item) or holds_parts else "data"
        rows.append(row := Row(role=item.stated or ("header" if item.kind == "header" else role), label=item.label))
        if formula := sums.above.get(item) or sums.below.get(item) or sums.elsewhere.get(item):
            signed = sorted(zip((part.row for part in formula.parts), formula.signs, strict=True))
            row.adds, row.subtracts = ([at for at, sign in signed if sign == wanted] for wanted in (1, -1))
    ends = sections | {item: parts[-1].row for item, parts in indented.items()} | _ends_of_parents(sums)
    _nest(rows, {item.row: end for item, end in ends.items()})
    _adopt_from_below(rows, sums, set(sections.values()))
    _set_levels(rows, table)
    return rows


def _indented(items: Sequence[Item], sums: Sums) -> Iterator[tuple[Item, list[Item]]]:
    """The rows that have others indented under them, where no sum says otherwise."""
    taken = {part for each in (*sums.above.values(), *sums.below.values()) for part in each.parts}
    taken.update(part for item, held in sums.unproven.items() for part in held if part.indent > item.indent)

    def rows_under(index: int) -> Iterator[Item]:
        parent, first = items[index], items[index + 1]
        for item in (items[at] for at in range(index + 1, len(items))):
            is_deeper = item.indent > parent.indent or (item.says_of_which and not parent.says_of_which)
            is_free = item not in taken and item not in sums.above and item not in sums.unproven
            if not (is_deeper and (is_free or item.indent > first.indent > parent.indent)):
                return
            yield item

    for index, item in enumerate(items[:-1]):
        if item.kind in ("figures", "text") and item.label and item not in sums.below:
            under = list(rows_under(index))
            while under and under[-1].kind in ("label", "header"):
                under.pop()
            if under and (not sums.has(item) or under[0].kind != "label" or under[0].says_of_which):
                yield item, under


def _are_parts(parent: Item, under: list[Item], figures: Figures) -> bool:
    """Whether it holds them, though they are not all of it: otherwise they are rates or remarks."""
    parts = [item for item in under if item.kind == "figures"]
    parts = [
        item for item in parts if item.indent == parts[0].indent and figures.is_rate(item) == figures.is_rate(parent)
    ]
    return bool(parts) and not all(map(figures.is_nil, parts)) and figures.could_hold(parent, parts)


def _ends_of_parents(sums: Sums) -> dict[Item, int]:
    ends: dict[Item, int] = {}
    for item in sorted(sums.below, key=lambda item: -item.row):
        last = sums.below[item].parts[-1]
        ends[item] = ends.get(last, last.row)
    return {item: end for item, end in ends.items() if not item.is_plain_total and item.label}


def _nest(rows: list[Row], ends: dict[int, int]) -> None:
    """`ends` has the last row that each parent holds. One that would reach past its own parent ends with that."""
    parents: list[tuple[int, int]] = []
    for index, row in enumerate(rows):
        while parents and parents[-1][1] < index:
            parents.pop()
        if parents and row.role != "header":
            row.parent = parents[-1][0]
        if index in ends and row.role != "header":
            parents.append((index, min(ends[index], parents[-1][1] if parents else len(rows))))


def _adopt_from_below(rows: list[Row], sums: Sums, section_ends: set[int]) -> None:
    """A total with a name of its own is the parent of parts that are indented over it and have no heading."""
    for item, formula in sums.above.items():
        is_sum = all(sign > 0 for sign in formula.signs) and item.row not in section_ends
        are_under = all(p.indent > item.indent and rows[p.row].parent == rows[item.row].parent for p in formula.parts)
        has_heading = rows[item.row].parent == sums.first_row(item) - 1
        if is_sum and are_under and item.label and not (item.is_plain_total or has_heading):
            for part in formula.parts:
                rows[part.row].parent = item.row


def _set_levels(rows: list[Row], table: Table) -> None:
    """A row whose level is stated belongs to the nearest row above it of a lower one, and takes its parts along."""

    def level_of(index: int) -> int:
        level, parent = 0, rows[index].parent
        while parent is not None:
            level, parent = level + 1, rows[parent].parent
        return level

    stated = {each.row: each.value for each in table.stated if each.key == "level" and each.value is not None}
    for index in range(table.header_rows, len(rows)):
        if index in stated:
            above = (at for at in reversed(range(table.header_rows, index)) if rows[at].role != "header")
            for at in range(table.header_rows, index):
                rows[at].parent = rows[index].parent if rows[at].parent == index else rows[at].parent
            rows[index].parent = next((at for at in above if level_of(at) < int(stated[index] or 0)), None)
    for index, row in enumerate(rows):
        row.level = level_of(index)
