"""Combined tables as a workbook, a row at a time: a sheet for each, and as many more as its rows need."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby
from pathlib import Path
from typing import Any

from xlsxwriter import Workbook
from xlsxwriter.exceptions import FileCreateError

from tabx.combine.collection import Collection, Combined
from tabx.combine.headers import table_name
from tabx.document import Cell
from tabx.errors import OutputError
from tabx.export import sheets, xlsx
from tabx.export.alignment import CellStyle, looks
from tabx.export.datasets import IndexEntry
from tabx.export.number_formats import fit_formats
from tabx.export.options import ExportOptions

MAX_NAME_CHARS = 26
"""Leaves room for " (99)" within Excel's 31."""
FILTER_BUTTON_CHARS = 2


def write_workbook(collection: Collection, path: Path, options: ExportOptions) -> None:
    book = Workbook(path, {"constant_memory": True, "tmpdir": collection.scratch, "use_zip64": True})
    named = [] if options.tidy else [(table, table_name(table.key, MAX_NAME_CHARS)) for table in collection.tables]
    formats = fit_formats(portion.table for table, _ in named for portion in table.portions())
    writer = xlsx.Writer(book, formats, data_only=options.data_only)

    def entries() -> Iterator[IndexEntry]:
        return collection.long.entries() if options.tidy else (e for table, name in named for e in table.entries(name))

    try:
        if options.index:
            sheets.add_index(writer, entries(), is_long=options.tidy, has_sources=True)
        if options.tidy:
            sheets.add_long_form(writer, collection.long.dataset())
        for table, name in named:
            _add_table(writer, table, name)
        lacks = {lack.source: f"This workbook {lack}." for lack in collection.lacks}
        sheets.add_remarks(writer, entries(), lacks, is_long=options.tidy)
        writer.close()
    except FileCreateError as error:
        raise error.args[0] from None
    finally:
        for sheet in book.worksheets():
            sheets.let_go(sheet)


def _add_table(writer: xlsx.Writer, table: Combined, name: str) -> None:
    """No cell is merged, so that the rows can be sorted and filtered: a spanning cell is in its first slot."""
    header = table.header()
    if header.n_cols > xlsx.MAX_COLUMNS:
        raise OutputError(table.extent.name, "is wider than a sheet can be", "Use --to csv")
    widths = [width + FILTER_BUTTON_CHARS for width in xlsx.column_widths(header)]

    def rows() -> Iterator[list[tuple[Cell, CellStyle]]]:
        for portion in table.portions():
            if (body := portion.body()).cells:
                widths[:] = map(max, widths, xlsx.column_widths(body))
                look_of = looks(body)
                for _, cells in groupby(body.cells, lambda cell: cell.row):
                    yield [(cell, look_of(cell)) for cell in cells]

    def add_row(sheet: Any, row: int, cells: list[tuple[Cell, CellStyle]]) -> None:
        for cell, look in cells:
            writer.add_cell(sheet, replace(cell, row=row, rowspan=1, colspan=1), look)

    for sheet in sheets.add_list(writer, name, header.column_names(), widths, rows(), add_row):
        if table.extent.doubtful_tables:
            sheet.set_tab_color(xlsx.DOUBT_TAB)
