"""Combined tables as a workbook, a row at a time: a sheet for each, and as many more as its rows need."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import chain, count, groupby, islice
from pathlib import Path
from typing import Any

from xlsxwriter import Workbook
from xlsxwriter.exceptions import FileCreateError

from tabx.combine.collection import Collection, Combined
from tabx.combine.headers import table_name
from tabx.document import Cell, Table
from tabx.errors import OutputError
from tabx.export import xlsx
from tabx.export.alignment import gaps_among_numbers
from tabx.export.number_formats import fit_formats

MAX_NAME_CHARS = 26
"""Leaves room for " (99)" within Excel's 31."""
FILTER_BUTTON_CHARS = 2
REMARKS_SHEET = "Remarks"
REMARKS_COLUMNS = {"Source file": 30, "Table": 10, "Sheet": 28, "From row": 12, "Remark": 90}
"""With their widths in characters."""

Row = list[tuple[Cell, bool]]
"""Each cell, and whether it is a gap among numbers."""


def write_workbook(collection: Collection, path: Path, *, data_only: bool) -> None:
    book = Workbook(path, {"constant_memory": True, "tmpdir": collection.scratch, "use_zip64": True})
    bodies = (portion.table for table in collection.tables for portion in table.portions())
    writer = xlsx.Writer(book, _NumberFormats(fit_formats(bodies)), data_only=data_only)
    try:
        for table in collection.tables:
            _add_table(writer, table)
        if not data_only:
            _add_remarks(writer, collection)
        writer.close()
    except FileCreateError as error:
        raise error.args[0] from None
    finally:
        for sheet in book.worksheets():
            _let_go(sheet)


class _NumberFormats(dict[str, str]):
    def __missing__(self, wanted: str) -> str:
        """That of the pages, which no input's table need have."""
        return wanted


def _add_table(writer: xlsx.Writer, table: Combined) -> None:
    header = table.header()
    if header.n_cols > xlsx.MAX_COLUMNS:
        raise OutputError(table.extent.name, "is wider than a sheet can be", "Use --to csv")
    widths = [width + FILTER_BUTTON_CHARS for width in xlsx.column_widths(header)]

    def rows() -> Iterator[Row]:
        for portion in table.portions():
            if (body := portion.body()).cells:
                widths[:] = map(max, widths, xlsx.column_widths(body))
                gaps = gaps_among_numbers(body)
                for _, cells in groupby(body.cells, lambda cell: cell.row):
                    yield [(cell, (cell.row, cell.col) in gaps) for cell in cells]

    for sheet in _fill_sheets(writer, table_name(table.key, MAX_NAME_CHARS), header, rows(), widths):
        if table.extent.doubtful_tables:
            sheet.set_tab_color(xlsx.DOUBT_TAB)


def _fill_sheets(writer: xlsx.Writer, name: str, header: Table, rows: Iterable[Row], widths: list[float]) -> list[Any]:
    """No cell is merged, so that the rows can be sorted and filtered: a spanning cell is in its first slot."""
    sheets, rest = [], iter(rows)
    ahead: list[Row] = []
    for index in count():
        sheets.append(sheet := writer.book.add_worksheet(_sheet_name(name, index)))
        for cell in header.cells:
            writer.add_cell(sheet, cell, in_header=True, is_gap=False)
        row = 0
        for row, cells in enumerate(islice(chain(ahead, rest), xlsx.MAX_ROWS - 1), 1):
            for cell, is_gap in cells:
                writer.add_cell(sheet, replace(cell, row=row, rowspan=1, colspan=1), in_header=False, is_gap=is_gap)
        for col, width in enumerate(widths):
            sheet.set_column(col, col, width)
        sheet.freeze_panes(1, 0)
        sheet.autofilter(0, 0, row, header.n_cols - 1)
        _let_go(sheet)
        if not (ahead := list(islice(rest, 1))):
            break
    return sheets


def _sheet_name(name: str, index: int) -> str:
    return f"{name} ({index + 1})" if index else name


def _let_go(sheet: Any) -> None:
    """Each sheet keeps a file open, and a process may have few. XlsxWriter opens it again when it packs the book."""
    sheet._opt_close()


def _add_remarks(writer: xlsx.Writer, collection: Collection) -> None:
    rows = _remark_rows(collection)
    if first := next(rows, None):
        header = Table(cells=[cell for cell, _ in _row(REMARKS_COLUMNS, is_doubt=False)], parts=[], header_rows=1)
        (sheet, *_) = _fill_sheets(writer, REMARKS_SHEET, header, chain([first], rows), list(REMARKS_COLUMNS.values()))
        if collection.lacks:
            sheet.set_tab_color(xlsx.DOUBT_TAB)


def _remark_rows(collection: Collection) -> Iterator[Row]:
    for lack in collection.lacks:
        yield _row([lack.source, "", "", "", f"This workbook {lack}."], is_doubt=True)
    for table in collection.tables:
        name = table_name(table.key, MAX_NAME_CHARS)
        for remark in table.remarks():
            index, row = divmod(remark.row, xlsx.MAX_ROWS - 1)
            shown_row = row + 2  # under the header, and counted from 1
            values: list[str | int] = [remark.source, remark.label, _sheet_name(name, index), shown_row, remark.text]
            yield _row(values, is_doubt=remark.is_doubt)


def _row(values: Iterable[str | int], *, is_doubt: bool) -> Row:
    blank = Cell(row=0, col=0, text="", bbox=(0, 0, 0, 0), page=0, confidence=0 if is_doubt else 1)
    return [
        (replace(blank, col=col, text=str(value), value=value if isinstance(value, int) else None), False)
        for col, value in enumerate(values)
    ]
