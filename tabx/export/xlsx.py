"""XLSX: a sheet for each table, with typed cells that look as they were printed.

The table starts at A1. Its caption, notes and doubts follow after an empty row, where sorting and filtering stop.
"""

import io
import math
import unicodedata
from collections.abc import Callable
from datetime import date, datetime
from itertools import accumulate
from typing import Any

from xlsxwriter import Workbook

from tabx.document import Cell, Document, Table
from tabx.errors import OutputError
from tabx.export.alignment import CellStyle, looks
from tabx.export.labels import cell_reasons, doubts, printable, table_labels
from tabx.export.number_formats import fit_formats, wanted_format

MAX_ROWS = 1_048_576
MAX_COLUMNS = 16_384
MAX_CELL_CHARS = 32_767
"""Excel counts in UTF-16 units, so a character may count twice."""
FIRST_DATE = date(1900, 3, 1)
"""Spreadsheets have no earlier dates, or disagree on them."""
CREATED = datetime(2000, 1, 1)
"""Stands in for the clock, so that the same input gives the same bytes."""
MAX_FROZEN_ROWS = 8
MAX_COMMENTS, MAX_COMMENT_CHARS = 2000, 500
"""Thousands of comments make a sheet slow to open."""
MIN_WIDTH_CHARS, MAX_WIDTH_CHARS, MAX_HEADER_WIDTH_CHARS, PADDING_CHARS = 4, 60, 24, 2
DEFAULT_WIDTH_CHARS, REMARK_WIDTH_CHARS = 8.43, 90
LINE_POINTS, MAX_ROW_POINTS = 15, 409
HEADER_FILL, DOUBT_FILL, DOUBT_TAB, GRID_LINE = "#E9EEF5", "#FFF0C2", "#F0A500", "#C5CCD6"
HEADER_LOOK: dict[str, object] = {"bold": True, "align": "center", "valign": "vcenter", "bg_color": HEADER_FILL}
HEADER_LOOK |= {"border": 1, "border_color": GRID_LINE}
MAX_INDENT, INDENT_CHARS, BOLD_WIDTH = 15, 1.5, 1.1
OVERFLOW_SHEET = "Long texts"


def to_xlsx(
    document: Document, *, data_only: bool = False, in_front: Callable[["Writer"], None] | None = None
) -> bytes:
    buffer = io.BytesIO()
    writer = Writer(Workbook(buffer, {"in_memory": True}), fit_formats(document.tables), data_only=data_only)
    if in_front:
        in_front(writer)
    for table, label in zip(document.tables, table_labels(document), strict=True):
        if table.n_rows + len(doubts(table)) + 3 > MAX_ROWS or table.n_cols > MAX_COLUMNS:
            raise OutputError(document.name, f"table {label} is larger than a sheet can be", "Use --to csv")
        writer.add_table(table, label)
    writer.close()
    return buffer.getvalue()


class Writer:
    def __init__(self, book: Workbook, number_formats: dict[str, str], *, data_only: bool) -> None:
        self.book = book
        self.number_formats = number_formats
        self.data_only = data_only
        self.styles: dict[tuple[tuple[str, object], ...], Any] = {}
        self.overflow: list[tuple[str, str]] = []
        """The place and the whole of each text that is too long for a cell."""
        book.set_properties({"created": CREATED})

    def add_table(self, table: Table, label: str) -> None:
        sheet = self.book.add_worksheet(label)
        widths = column_widths(table)
        for col, width in enumerate(widths):
            sheet.set_column(col, col, width)
        for row, lines in _row_lines(table, widths).items():
            sheet.set_row(row, min(lines * LINE_POINTS, MAX_ROW_POINTS))
        look_of = looks(table)
        for cell in table.cells:
            self.add_cell(sheet, cell, look_of(cell), in_header=cell.row < table.header_rows)
        for (row, col), reason in list(cell_reasons(table).items())[:MAX_COMMENTS]:
            sheet.write_comment(row, col, printable(reason)[:MAX_COMMENT_CHARS], {"x_scale": 2})
        if 0 < table.header_rows <= MAX_FROZEN_ROWS:
            sheet.freeze_panes(table.header_rows, 0)
        if table.doubtful:
            sheet.set_tab_color(DOUBT_TAB)
        if not self.data_only:
            self._add_remarks(sheet, table, widths)

    def close(self) -> None:
        if self.overflow:
            sheet = self.book.add_worksheet(OVERFLOW_SHEET)
            sheet.set_column(0, 0, MAX_WIDTH_CHARS / 2)
            piece_chars = MAX_CELL_CHARS // 2
            for row, (place, text) in enumerate(list(self.overflow)):
                pieces = [text[start : start + piece_chars] for start in range(0, len(text), piece_chars)]
                for col, piece in enumerate([place, *pieces]):
                    self.add_text(sheet, row, col, piece, self.style())
        self.book.close()

    def style(self, **properties: object) -> Any:
        key = tuple(properties.items())
        if key not in self.styles:
            self.styles[key] = self.book.add_format(properties)
        return self.styles[key]

    def _add_remarks(self, sheet: Any, table: Table, widths: list[float]) -> None:
        remarks: list[tuple[str | None, dict[str, object]]]
        remarks = [(table.caption, {"bold": True}), (table.notes, {"italic": True})]
        remarks += [(f"Check this table: {doubt}.", {"bg_color": DOUBT_FILL}) for doubt in doubts(table)]
        widths = widths + [DEFAULT_WIDTH_CHARS] * math.ceil(REMARK_WIDTH_CHARS / DEFAULT_WIDTH_CHARS)
        last, room = next((col, room) for col, room in enumerate(accumulate(widths)) if room >= REMARK_WIDTH_CHARS)
        for row, (text, look) in enumerate([(text, look) for text, look in remarks if text], table.n_rows + 1):
            lines = _lines(text, room)
            style = self.style(**look, valign="top", text_wrap=lines > 1)
            if lines > 1:
                sheet.set_row(row, min(lines * LINE_POINTS, MAX_ROW_POINTS))
                sheet.merge_range(row, 0, row, last, "", style)
            self.add_text(sheet, row, 0, text, style)

    def add_cell(self, sheet: Any, cell: Cell, setting: CellStyle, *, in_header: bool = False) -> None:
        value = None if isinstance(cell.value, date) and cell.value < FIRST_DATE else cell.value
        look: dict[str, object] = {"valign": "top"}
        if value is None:
            look |= {"text_wrap": True, "num_format": "@"} if cell.text else {}
        else:
            look["num_format"] = self.number_formats.get(wanted := wanted_format(cell), wanted)
        if setting.is_gap:
            look["align"] = "right"
        elif setting.indent:
            look |= {"align": "left", "indent": min(setting.indent, MAX_INDENT)}
        if setting.bold:
            look["bold"] = True
        if cell.struck:
            look["font_strikeout"] = True
        if in_header:
            look |= HEADER_LOOK
        if cell.doubtful:
            look["bg_color"] = DOUBT_FILL
        style = self.style(**look)
        if cell.rowspan > 1 or cell.colspan > 1:
            sheet.merge_range(cell.row, cell.col, cell.row + cell.rowspan - 1, cell.col + cell.colspan - 1, "", style)
        if isinstance(value, date):
            sheet.write_datetime(cell.row, cell.col, value, style)
        elif value is not None:
            sheet.write_number(cell.row, cell.col, value, style)
        elif cell.text:
            self.add_text(sheet, cell.row, cell.col, cell.text, style)
        else:
            sheet.write_blank(cell.row, cell.col, None, style)

    def add_text(self, sheet: Any, row: int, col: int, text: str, style: Any) -> None:
        """Always a string, never a formula or a link. XlsxWriter escapes what XML forbids, as Excel does."""
        if not text.isascii():
            text = text.encode(errors="backslashreplace").decode()
        if len(text) > MAX_CELL_CHARS // 2 and len(text.encode("utf-16-le")) // 2 > MAX_CELL_CHARS:
            self.overflow.append((f"{sheet.name}, row {row + 1}, column {col + 1}", text))
            pointer = f' … [too long for a cell; whole in row {len(self.overflow)} of the sheet "{OVERFLOW_SHEET}"]'
            text = text[: MAX_CELL_CHARS // 2 - len(pointer)] + pointer
        if text.startswith("<r>") and text.endswith("</r>"):
            sheet.write_rich_string(row, col, text[0], text[1], text[2:], style)  # as a string it would pass for XML
        else:
            sheet.write_string(row, col, text, style)


def _width(text: str) -> float:
    """In widths of a digit, roughly."""
    if text.isascii():
        return len(text) * (1.25 if text.isupper() else 1)
    return sum(2 if unicodedata.east_asian_width(char) in "WF" else 1 for char in text)


def column_widths(table: Table) -> list[float]:
    widths = [float(MIN_WIDTH_CHARS)] * table.n_cols
    look_of = looks(table)
    for cell in sorted(table.cells, key=lambda cell: cell.colspan):
        _, indent, bold = look_of(cell)
        wanted = min(max(map(_width, cell.text.split("\n"))), MAX_WIDTH_CHARS)
        wanted = wanted * (BOLD_WIDTH if bold else 1) + indent * INDENT_CHARS
        if cell.value is not None:
            wanted += 2 if isinstance(cell.value, date) or "E+" in (cell.number_format or "") else 0
        elif cell.row < table.header_rows or cell.colspan > 1:
            longest_word = max(map(_width, cell.text.split()), default=0)
            wanted = min(wanted, max(longest_word, MAX_HEADER_WIDTH_CHARS)) + 1
        columns = range(cell.col, cell.col + cell.colspan)
        lacking = wanted - sum(widths[col] for col in columns)
        for col in columns:
            widths[col] += max(0, lacking) / cell.colspan
    return [math.ceil(width) + PADDING_CHARS for width in widths]


def _row_lines(table: Table, widths: list[float]) -> dict[int, int]:
    """The lines of text that each row needs, if more than one. Not every spreadsheet fits rows by itself."""
    lines: dict[int, int] = {}
    for cell in table.cells:
        needed = math.ceil(_lines(cell.text, sum(widths[cell.col : cell.col + cell.colspan])) / cell.rowspan)
        if needed > 1 and cell.value is None:
            for row in range(cell.row, cell.row + cell.rowspan):
                lines[row] = max(lines.get(row, 1), needed)
    return lines


def _lines(text: str, width: float) -> int:
    return sum(math.ceil(_width(line) / (width - PADDING_CHARS)) or 1 for line in text.split("\n"))
