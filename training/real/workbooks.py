"""Real workbooks, given a style at random and printed by LibreOffice."""

import subprocess
from collections.abc import Sequence
from io import BytesIO
from math import ceil
from pathlib import Path
from random import Random
from typing import Any
from unicodedata import east_asian_width

from openpyxl import Workbook, load_workbook
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter

from tabx.pipeline.detect.roles import Role
from training.labels import Label, Span
from training.real.printed import Palette, label_printed

FONTS = ("Carlito", "Liberation Sans", "Liberation Serif")
RULINGS = (("left", "right", "top", "bottom"),) * 3 + (("top", "bottom"), (), ())
MOST_ROWS = 60
PRINT_TIMEOUT_S = 1800


def print_with_libreoffice(books: Sequence[Path], folder: Path) -> None:
    """Each NAME.xlsx becomes NAME.pdf in the folder."""
    profile = f"-env:UserInstallation={(books[0].parent / 'profile').absolute().as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "pdf", "--outdir", str(folder), *map(str, books)]
    subprocess.run(command, check=True, capture_output=True, timeout=PRINT_TIMEOUT_S)


def print_workbooks(contents: Sequence[bytes], work: Path, pdf: Path) -> None:
    """The first sheet of each, as a sheet of one workbook."""
    rng, palette, book = Random(pdf.name), Palette(), Workbook()
    book.remove(book.worksheets[0])
    for number, content in enumerate(contents):
        _copy_sheet(rng, load_workbook(BytesIO(content)).worksheets[0], book.create_sheet(), palette, number)
    book.save(path := work / f"{pdf.stem}.xlsx")
    print_with_libreoffice([path], pdf.parent)
    label_printed(pdf, palette, exact=True)


def _copy_sheet(rng: Random, source: Any, sheet: Any, palette: Palette, number: int) -> None:
    sides, name, size = rng.choice(RULINGS), rng.choice(FONTS), rng.choice([9, 10, 11])
    border = Border(**dict.fromkeys(sides, Side("thin", color="000000")))
    alignment = Alignment(rng.choice(["general", "center"]), rng.choice(["center", "center", "top"]), wrap_text=True)
    fill = PatternFill("solid", fgColor="D9E1F2") if rng.random() < 0.4 else PatternFill()
    bold, widest = rng.random() < 0.5, rng.choice([14, 24, 40])
    merged = {(m.min_row, m.min_col): m for m in source.merged_cells.ranges if m.max_row <= MOST_ROWS}
    widths = dict.fromkeys(range(1, source.max_column + 1), 4.0)
    lengths: dict[Span, float] = {}
    for row in source.iter_rows(max_row=min(source.max_row, MOST_ROWS)):
        for old in row:
            cell, size_of = sheet.cell(old.row, old.column, old.value), merged.get((old.row, old.column))
            cell.data_type = "s" if cell.data_type == "f" else cell.data_type
            down, across = (size_of.size["rows"], size_of.size["columns"]) if size_of else (1, 1)
            span = Span(old.row - 1, old.column - 1, down, across)
            is_title = span.row == 0 and span.colspan == source.max_column > 1
            color = palette.color(Label(Role.CAPTION, number) if is_title else Label(Role.CELL, number, span))
            cell.font = Font(name, size, bold=bold and old.row == 1, color=color)
            cell.border, cell.alignment, cell.number_format = border, alignment, old.number_format
            cell.fill = fill if old.row == 1 else PatternFill()
            lengths[span] = sum(1.1 + (east_asian_width(char) in "WF") for char in str(old.value or "")) * size / 10
    for span, length in lengths.items():
        if span.colspan == 1:
            widths[span.col + 1] = max(widths[span.col + 1], min(length + 2, widest if length > 20 else 22))
    for span, length in lengths.items():
        lines = ceil(length / (sum(widths[span.col + 1 + i] for i in range(span.colspan)) - 1.5))
        row = sheet.row_dimensions[span.row + 1]
        row.height = max(row.height or 0, (max(lines / span.rowspan, 1) * 1.25 + 0.4) * size)
    for each in merged.values():
        sheet.merge_cells(each.coord)
    for column, width in widths.items():
        sheet.column_dimensions[get_column_letter(column)].width = width
    sheet.sheet_properties.pageSetUpPr.fitToPage, sheet.page_setup.fitToHeight = True, 0
    sheet.page_setup.orientation = "landscape" if sum(widths.values()) > 110 else "portrait"
    if rng.random() < 0.4:
        sheet.oddHeader.center.text, sheet.oddFooter.center.text = "&A", "Page &P"
