"""A table as a sheet in HTML: its header and one page's rows, with the letters and numbers that the doubts go by."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace

from tabx.document import Cell, Column, Row, Table
from tabx.export import html
from tabx.export.alignment import looks
from tabx.export.labels import counted
from tabx.places import column_name

SCALE_NAMES = {1000: "thousands", 10**6: "millions", 10**9: "billions"}
NAMED_ROLES = ("section", "total")
DEEPEST_LEVEL = 6

Attributes = Callable[[Cell], str]


class Sheet:
    def __init__(self, table: Table, rows_before: int = 0) -> None:
        """`rows_before` are those under the header that it lacks, if it is only a stretch of a long table."""
        self._table, self._rows_before = table, rows_before
        self._width, self._height = table.n_cols, table.n_rows
        self._covering: list[list[Cell]] = [[] for _ in range(self._height)]
        self._rows_on: dict[int, list[int]] = defaultdict(list)
        for cell in table.cells:
            self._rows_on[cell.page].append(cell.row)
            for row in range(cell.row, cell.row + cell.rowspan):
                self._covering[row].append(cell)
        self._look = looks(table)

    def on(self, page: int, attributes: Attributes, rows_around: int = 0) -> str:
        """With so many rows of the pages before and after."""
        own, header = self._rows_on.get(page, [0]), self._table.header_rows
        start, end = max(header, own[0] - rows_around), min(self._height, max(own) + rows_around + 1)
        letters = "".join(f"<td>{column_name(col)}</td>" for col in range(self._width))
        lines = [f'<tr class="letters"><td colspan="2"></td>{letters}</tr>', self._meanings()]
        if hidden := start - header + self._rows_before:
            lines += [*self._lines(range(header), attributes), self._gap(hidden)]
        lines += self._lines(range(start if hidden else 0, end := max(end, header)), attributes)
        lines += [self._gap(self._height - end)] * (end < self._height)
        return f'<table class="sheet">{"".join(lines)}</table>'

    def _meanings(self) -> str:
        columns = self._table.columns
        if not any(column.role == "figures" for column in columns):
            return ""
        cells = (f'<td data-column="{i}">{html.text(_meaning(column))}</td>' for i, column in enumerate(columns))
        return f'<tr class="meanings"><td colspan="2">period, scale</td>{"".join(cells)}</tr>'

    def _gap(self, rows: int) -> str:
        text = f"{counted(rows, 'row')} on other pages"
        return f'<tr class="gap"><td colspan="2">⋮</td><td colspan="{self._width}">{text}</td></tr>'

    def _lines(self, rows: range, attributes: Attributes) -> Iterator[str]:
        table = self._table
        for row in rows:
            is_header, own = row < table.header_rows, table.rows[row] if table.rows else Row()
            cells = sorted((c for c in self._covering[row] if max(c.row, rows.start) == row), key=lambda c: c.col)
            elements = (self._element(cell, range(row, rows.stop), attributes) for cell in cells)
            number, role = row + 1 + self._rows_before * (not is_header), own.role * (own.role in NAMED_ROLES)
            margin = f'<td class="count">{number}</td><td class="role">{role}</td>'
            yield f'<tr data-role="{own.role}" data-level="{own.level}">{margin}{"".join(elements)}</tr>'

    def _element(self, cell: Cell, rows: range, attributes: Attributes) -> str:
        """Cut off at the rows that are shown. The page's policy forbids the inline style that an export indents by."""
        look, tag = self._look(cell), "th" if rows.start < self._table.header_rows else "td"
        indent = f' data-indent="{min(look.indent, DEEPEST_LEVEL)}"' * bool(look.indent)
        shown = (
            replace(cell, rowspan=min(cell.rowspan + cell.row, rows.stop) - rows.start) if cell.rowspan > 1 else cell
        )
        return html.cell_element(shown, tag, attributes(cell) + indent, is_gap=look.is_gap, bold=look.bold)


def _meaning(column: Column) -> str:
    scale = column.scale if column.scale not in (None, 1) else None
    parts = column.period, column.unit, scale and SCALE_NAMES.get(scale, f"× {scale:,}")
    return " · ".join(map(str, filter(None, parts)))
