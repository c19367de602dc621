"""A business document as a worksheet, with its labels in its colours."""

from random import Random
from typing import Any

from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter

from tabx.pipeline.detect.roles import Role
from training.labels import Known, Label, Span
from training.real.business.documents import Document
from training.real.printed import Palette

SIDES = {"rows": ["bottom"], "grid": ["left", "right", "top", "bottom"], "columns": ["left", "right"]}
WIDEST = 46


def write_sheet(rng: Random, document: Document, sheet: Any, palette: Palette, number: int) -> None:
    """All its tables share the sheet's columns, and the first sets their widths."""
    size, layout, line = rng.choice([8, 9, 10, 11]), document.layout, Side("thin", color="000000")
    bold, shaded, spare = rng.random() < 0.7, rng.random() < 0.35, 0.5 if layout.is_tight else rng.uniform(1.5, 5)
    widths: dict[int, float] = {}
    top, air = 1, rng.choice([0.1, 0.1, 0.5, 1])

    def write(text: str, row: int, col: int, label: Label, **face: Any) -> Any:
        cell = sheet.cell(row, col + 1, text)
        cell.data_type, cell.font = "s", Font(document.font, color=palette.color(label), **{"size": size} | face)
        return cell

    for text in [*(document.sender[:1] or [[]])[0], ""]:
        write(text, top := top + 1, 0, Label())
    write(document.title, top, 0, Label(table=number + len(document.tables), known=Known.NOTHING), size=size + 4)
    for i, table in enumerate(document.tables):
        top, numeric = top + 2, table.figure_columns()
        for text in filter(None, table.caption.split("\n")):
            write(text, (top := top + 1) - 1, 0, Label(Role.CAPTION, number + i), bold=True)
        for r in range(table.rows):
            for c in range(table.cols):
                sides = SIDES.get(layout.ruling, []) + ["bottom"] * (not r and layout.ruling != "none")
                sheet.cell(top + r, c + 1).border = Border(**dict.fromkeys(sides, line))
                if (shaded and not r) or (layout.ruling == "zebra" and r % 2):
                    sheet.cell(top + r, c + 1).fill = PatternFill("solid", fgColor="E2E6EC")
        for e in table.entries:
            label = Label(Role.CELL, number + i, Span(*e[:4]), not e.row)
            cell = write(e.text, top + e.row, e.col, label, bold=bold and not e.row)
            at = (
                {"middle": "center"}.get(layout.figures_at, layout.figures_at)
                if numeric[e.col] and e.col > 1
                else "top"
            )
            cell.alignment = Alignment("right" if numeric[e.col] or e.colspan > 1 else "left", at, wrap_text=True)
            lines = sum(1 + len(text) * size // 9 // WIDEST for text in e.text.split("\n"))
            row = sheet.row_dimensions[top + e.row]
            row.height = max(row.height or 0, (1.3 * lines + air) * size)
            if e.colspan > 1:
                sheet.merge_cells(None, top + e.row, e.col + 1, top + e.row, e.col + e.colspan)
            else:
                need = min(WIDEST, max(map(len, e.text.split("\n"))) * size / 9 + spare)
                widths[e.col] = max(widths.get(e.col, 0), need)
        top += table.rows - 1
    for col, width in widths.items():
        sheet.column_dimensions[get_column_letter(col + 1)].width = width
    sheet.sheet_properties.pageSetUpPr.fitToPage, sheet.page_setup.fitToHeight = True, 0
