"""A table's rows and columns as lines of figures, and what their labels say of their part in a sum."""

import math
import re
from dataclasses import dataclass, field, replace
from functools import cached_property

from tabx.document import Cell, Table
from tabx.locales import is_nil
from tabx.pipeline.meaning.values.numbers import is_share, step_of
from tabx.pipeline.meaning.values.sides import SIDES
from tabx.vocabulary import accounts, measures

_UNTYPED = re.compile(
    r"(?P<minus>[-−(])?[$€£]? ?(?P<whole>\d{1,3}(?:[.,]\d{3})+|0\d[\d,]*|^\d{2,3}$)(?P<fraction>\.\d\d?)?\)?"
)


@dataclass
class Line:
    """A row, or a column."""

    label: str
    cells: list[Cell]
    figures: list[float | None]
    """Zero for a blank or a dash, None for other text."""
    has_numbers: bool
    is_total: bool
    is_named_total: bool
    """It is called a total, by the page or by a person."""
    formula: dict[int, int] = field(default_factory=dict)
    """The lines that the outline works it out from, by their index, each with 1 or -1."""

    @cached_property
    def is_plain_total(self) -> bool:
        return accounts.is_plain_total(self.label)

    @cached_property
    def is_closing_balance(self) -> bool:
        return accounts.CLOSING_BALANCE.are_in(self.label)

    @cached_property
    def is_tax(self) -> bool:
        return accounts.TAX.are_in(self.label)

    @cached_property
    def may_be_included(self) -> bool:
        """It may repeat a part of another line, as "of which" and "Net" do, and a tax that is in the prices."""
        restates = self.label.lower().rstrip(":") in ("net", "netto")
        return restates or self.is_tax or accounts.OF_WHICH.are_in(self.label) or measures.PERCENT.end(self.label)

    @cached_property
    def side(self) -> str:
        """Debit or credit, if a cell of its own says so: the figure beside it then lacks its sign."""
        return next(filter(None, (SIDES.get(cell.text.rstrip(".").upper()) for cell in self.cells[1:])), "")

    def negated(self) -> "Line":
        return replace(self, figures=[figure and -figure for figure in self.figures])

    def may_be_deducted(self, total: "Line") -> bool:
        """Whether it may be taken off the total, though it is printed without a sign."""
        return self._is_deduction or (accounts.NET.are_in(total.label) and accounts.LEVY.are_in(self.label))

    @cached_property
    def _is_deduction(self) -> bool:
        named = accounts.DEDUCTION.are_in(self.label) and "less than" not in self.label.lower()
        return named or "(-)" in self.label or "./." in self.label


def table_to_lines(table: Table) -> tuple[list[Line], list[Line]]:
    """The rows of its body, which are totals as its outline says, and its columns, which are if they are called so."""
    top = table.header_rows
    body = table.grid()[top:]
    figures = [[figure_of(cell) for cell in cells] for cells in body]
    rows, stated = [], {each.row for each in table.stated if each.key == "role"}
    for at, (row, cells, each) in enumerate(zip(table.rows[top:], body, figures, strict=True), top):
        own = [f if cell.row == at or f is None else 0 for cell, f in zip(cells, each, strict=True)]
        rows.append(line := _line(row.label, cells, own, is_total=row.role == "total", stated=at in stated))
        line.formula = {part - top: 1 for part in row.adds} | {part - top: -1 for part in row.subtracts}
    columns = []
    for col, name in enumerate(table.column_names()):
        cells = [each[col] for each in body]
        own = [f[col] if cell.col == col or f[col] is None else 0 for cell, f in zip(cells, figures, strict=True)]
        columns.append(_line(name, cells, own, is_total=accounts.names_total(name)))
    return rows, columns


def without_factors(columns: list[Line]) -> list[Line]:
    """A total beside a price is a product: neither the price nor the quantity is a part of it."""
    if not any(_is_price(column.label) and not column.is_total for column in columns):
        return columns
    return [c for c in columns if c.is_total or not (_is_price(c.label) or measures.QUANTITY.are_in(c.label))]


def _is_price(header: str) -> bool:
    return measures.PRICE.are_in(header) or measures.EACH.are_in(header)


def figure_of(cell: Cell) -> float | None:
    """A figure that stays text, such as 7.704 or 07, still has its part in a sum."""
    if cell.value is not None:
        return cell.value if isinstance(cell.value, int | float) else None
    if is_nil(cell.text):
        return 0
    if cell.col and (match := _UNTYPED.fullmatch(cell.text)):
        return float(re.sub("[.,]", "", match["whole"]) + (match["fraction"] or "")) * (-1 if match["minus"] else 1)
    return None


def _line(label: str, cells: list[Cell], figures: list[float | None], *, is_total: bool, stated: bool = False) -> Line:
    has_numbers = any(figures) or any(isinstance(cell.value, int | float) for cell in cells)
    is_total = is_total and has_numbers
    return Line(label, cells, figures, has_numbers, is_total, is_total and (stated or accounts.names_total(label)))


def like(cell: Cell, figure: float) -> str:
    """The figure with the cell's decimals and percent sign, or with more decimals if it needs them."""
    scale, suffix = (100, "%") if is_share(cell) else (1, "")
    decimals = max(0, round(-math.log10(step_of(cell.number_format) * scale)))
    if not round(float(figure) * scale * 10**decimals, 3).is_integer():
        decimals += 2
    return f"{figure * scale:,.{decimals}f}{suffix}"


def more_or_less(cell: Cell, excess: float) -> str:
    """As in "450 more"."""
    return f"{like(cell, abs(excess))} {'more' if excess > 0 else 'less'}"
