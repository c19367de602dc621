"""The rows of a table's body, with what each shows of its place in the outline."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from statistics import median

from tabx.document import HEADER_LEVEL_SEPARATOR, MISSING_TEXTS, Cell, Table
from tabx.locales import is_nil
from tabx.periods import is_period, mentions
from tabx.pipeline.layout.figures import is_figure
from tabx.pipeline.meaning.columns import Grid
from tabx.pipeline.meaning.headers import names_periods
from tabx.vocabulary import CARRIED_FORWARD, accounts, is_grand_total, says_total

INDENT_EM = 0.25
"""Labels that start closer together than this are aligned."""
USUAL_SIZE_PT = 10.0
CENTRED_EM = 3.0
"""A heading that starts so far right of the row below it is centred, not indented."""

_NUMBERING = re.compile(r"(\d{1,3}(?:\.\d{1,3})*)\.?\s+[^\W\d]")
_BULLET = re.compile(r"[-–—•·] ?[^\W\d]")
_RIGHT_TO_LEFT = re.compile("[\u0590-\u08ff]")


@dataclass(eq=False)
class Item:
    row: int
    label: str
    cells: list[Cell]
    """Those of the columns of figures."""
    label_cell: Cell | None
    kind: str
    """'figures'; 'label', with nothing beside it; 'header', amid the body; or 'text'."""
    stated: str | None
    """Its role, if a person has said it."""
    has_a_date: bool
    """It is an entry of a ledger, whose "Total" is a shop's name unless it is all that it says."""
    indent: int = 0
    """The rank of its indent among the table's."""
    weight: int = field(init=False)
    """How far bold type and capitals set it off."""
    says_total: bool = field(init=False)

    def __post_init__(self) -> None:
        cell = self.label_cell or next((cell for cell in self.cells if cell.text), None)
        self.weight = 2 * bool(cell and cell.bold) + (self.label.isupper() and len(self.label) > len("EBITDA"))
        is_named = accounts.names_total(self.label) or CARRIED_FORWARD.are_in(self.label)
        if is_named and self.has_a_date and says_total(self.label):
            is_named = self.is_plain_total
        self.says_total = self.stated == "total" if self.stated else is_named

    @property
    def group(self) -> str:
        """What the first of several label columns calls it."""
        return self.label.rpartition(HEADER_LEVEL_SEPARATOR)[0]

    @cached_property
    def is_plain_total(self) -> bool:
        return accounts.is_plain_total(self.label)

    @cached_property
    def says_result(self) -> bool:
        return accounts.RESULT.are_in(self.label)

    @cached_property
    def says_deduction(self) -> bool:
        return accounts.DEDUCTION.are_in(self.label) or accounts.LEVY.are_in(self.label)

    @cached_property
    def says_of_which(self) -> bool:
        return accounts.OF_WHICH.are_in(" ".join(self.label.split()[:3])) and not self.says_total


def read_items(table: Table, grid: Grid) -> list[Item]:
    figures = [col for col, column in enumerate(table.columns) if column.role == "figures"]
    labels = [col for col, column in enumerate(table.columns) if column.role == "label"]
    stated = {each.row: str(each.value) for each in table.stated if each.key == "role" and each.value}
    headers = {cell.text for cells in grid[: table.header_rows] for cell in cells if cell.col in figures}
    items, is_dated = [], any(map(mentions, headers))
    for row, named in enumerate(_label_cells(grid[table.header_rows :], labels), table.header_rows):
        own = [cell for col, cell in enumerate(grid[row]) if cell.col == col and cell.row == row]
        if figures and (strays := _stray_labels(own, labels, any_column=not named)):
            named = sorted(named + strays, key=lambda cell: cell.col)
        beside = [cell for cell in own if cell.text and cell.col not in labels and all(cell is not e for e in named)]
        if not named and len(beside) == 1 and not _is_entry(beside[0]):
            named, beside = beside, []
        kind = _kind(own, beside, figures, headers, is_dated=is_dated) if figures else "text" if beside else "label"
        kind = {"section": "label", "header": "header"}.get(stated.get(row, ""), kind)
        worded = [cell for cell in named if not is_figure(cell.text)] or named
        label = HEADER_LEVEL_SEPARATOR.join(cell.text for cell in named)
        cells = [grid[row][col] for col in figures]
        has_a_date = any(isinstance(cell.value, date) for cell in own) or (len(named) > 1 and is_period(named[0].text))
        items.append(Item(row, label, cells, worded[0] if worded else None, kind, stated.get(row), has_a_date))
    _rank_indents(items, table.surroundings.size if table.surroundings else USUAL_SIZE_PT)
    return items


def _stray_labels(own: list[Cell], labels: list[int], *, any_column: bool) -> list[Cell]:
    """A word among the running numbers; or, in a row without a label, those before its figures, as in an invoice."""
    if not any_column:
        return [cell for cell in own[:1] if cell.col == 0 and 0 not in labels and cell.text and not _is_entry(cell)]
    first = next((at for at, cell in enumerate(own) if isinstance(cell.value, int | float)), 0)
    return [cell for cell in own[:first] if not _is_entry(cell)]


def _is_entry(cell: Cell) -> bool:
    return cell.value is not None or cell.text in MISSING_TEXTS or is_nil(cell.text) or is_figure(cell.text)


def _may_be_a_header(cell: Cell) -> bool:
    if isinstance(cell.value, int | float):
        return len(cell.text) == len("2024") and cell.text.isdecimal()
    return cell.col > 0 or not is_figure(cell.text)


def _kind(own: list[Cell], beside: list[Cell], figures: list[int], headers: set[str], *, is_dated: bool) -> str:
    """`headers` are the texts over the figures, and `is_dated` is whether they name periods."""
    if not beside:
        return "label"
    among = [cell for cell in beside if cell.col in figures]
    repeats = all(cell.text in headers and not is_figure(cell.text) for cell in among)
    if among and (repeats or (is_dated and all(map(_may_be_a_header, own)) and names_periods(own))):
        return "header"
    return "figures" if any(map(_is_entry, among)) else "text"


def _label_cells(body: Grid, columns: list[int]) -> Iterator[list[Cell]]:
    """For each row. A date is left to the row's period, and a group that is named in its first row only goes on."""
    group: Cell | None = None
    for cells in body:
        own = [cells[col] for col in columns if cells[col].text not in MISSING_TEXTS and cells[col].col == col]
        if len(columns) > 1 and own:
            if own[0].col == columns[0]:
                is_group = len(own) > 1 and not any(map(str.isdecimal, own[0].text))
                group = own[0] if is_group else None
            elif group and not is_grand_total(own[0].text):
                own.insert(0, group)
        if own and is_grand_total(own[0].text):
            own = [cell for cell in own if cell.value is None]
        yield [cell for cell in own if not isinstance(cell.value, date)] or own


def _rank_indents(items: Sequence[Item], size: float) -> None:
    """A row without a label is indented as the row before it."""
    labelled = [(item, item.label_cell) for item in items if item.label_cell and item.kind != "header"]
    starts = _starts(labelled, size)
    for index, ((item, _), start) in enumerate(zip(labelled, starts, strict=True)):
        if item.kind == "label" and start > min(starts[index + 1 : index + 2], default=start) + CENTRED_EM * size:
            starts[index] = min(starts) - size
    ranks, rank, last = {}, 0, min(starts, default=0)
    for start in sorted(set(starts)):
        if start - last > INDENT_EM * size:
            rank, last = rank + 1, start
        ranks[start] = rank
    own = {item.row: ranks[start] for (item, _), start in zip(labelled, starts, strict=True)}
    indent = 0
    for item in items:
        item.indent = indent = own.get(item.row, indent)


def _starts(labelled: Sequence[tuple[Item, Cell]], size: float) -> list[float]:
    """Where the labels start, as if all were on one page; a dash in front, or a number such as 2.1, counts too."""
    mirrored = 2 * sum(bool(_RIGHT_TO_LEFT.match(item.label)) for item, _ in labelled) > len(labelled)
    starts = [-(cell.end or 0) if mirrored else cell.indent or 0 for _, cell in labelled]
    if not mirrored and not _is_flush_left([cell for item, cell in labelled if item.kind != "label"], size):
        starts = [0] * len(starts)
    breaks = [i for i, (_, cell) in enumerate(labelled) if i and _is_after_a_break(labelled[i - 1][1], cell)]
    for start, stop in zip(breaks, [*breaks[1:], len(starts)], strict=False):
        moved = _right_edge(labelled[start:stop]) - _right_edge(labelled[: breaks[0]])
        seen, own = set(starts[:start]), starts[start:stop]
        shifts = (0, -moved if mirrored else moved, min(own) - min(seen))
        shift = max(shifts, key=lambda s: sum(any(abs(x - s - y) <= INDENT_EM * size for y in seen) for x in set(own)))
        starts[start:stop] = [each - shift for each in own]
    for index, (item, _) in enumerate(labelled):
        numbering = _NUMBERING.match(item.label.replace(HEADER_LEVEL_SEPARATOR, " "))
        starts[index] += size * (numbering[1].count(".") if numbering else bool(_BULLET.match(item.label)))
    return starts


def _is_flush_left(cells: list[Cell], size: float) -> bool:
    sides = [(cell.indent, cell.end) for cell in cells if cell.indent is not None and cell.end is not None]
    lefts, centres, rights = (
        len({round((share * end + (1 - share) * start) / (size / 2)) for start, end in sides}) for share in (0, 0.5, 1)
    )
    return lefts <= min(centres, rights) + 1


def _is_after_a_break(before: Cell, cell: Cell) -> bool:
    return cell.page != before.page or (cell.bbox[3] < before.bbox[1] and cell.bbox[0] > before.bbox[2])


def _right_edge(labelled: Sequence[tuple[Item, Cell]]) -> float:
    ends = [item.cells[0].end for item, _ in labelled if item.kind == "figures"]
    return median([end for end in ends if end is not None] or [0])
