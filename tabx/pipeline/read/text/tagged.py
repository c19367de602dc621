"""The tables that a tagged PDF declares."""

from typing import Any

import numpy as np
from pymupdf import mupdf

from tabx.document import Box
from tabx.page import ASCENT
from tabx.pipeline.read.file.recorder import Recorder
from tabx.pipeline.read.marks import Marks
from tabx.pipeline.read.neighbours import enclose, starts_of_runs
from tabx.pipeline.read.text.glyphs import NOTHING, SPACE, Glyphs
from tabx.pipeline.read.text.visibility import inside_clip


class TagRecorder(Recorder):
    """Also notes the cell that each run is in. An element is known by its path, since it may be entered many times."""

    PAINT_CALLBACKS = "begin_structure end_structure"

    def __init__(self, *arguments: Any) -> None:
        super().__init__(*arguments)
        self._elements: dict[tuple[int, int, int], int] = {}
        self._cell_numbers: dict[int, int] = {}
        self._open = [(-1, -1, -1, -1)]
        """For each open element: itself, and the table, row and cell that it is in."""

    def begin_structure(self, _: Any, role: int, raw_role: str | None, index: int) -> None:
        parent, table, row, cell = self._open[-1]
        element = self._elements.setdefault((parent, role, index), len(self._elements))
        if role == mupdf.FZ_STRUCTURE_TABLE:
            table, row, cell = element, -1, -1
        elif role == mupdf.FZ_STRUCTURE_TR and table >= 0:
            row = element
        elif role in (mupdf.FZ_STRUCTURE_TD, mupdf.FZ_STRUCTURE_TH) and row >= 0:
            cell = self._cell_numbers.setdefault(element, len(self.cells))
            if cell == len(self.cells):
                self.cells.append((table, row))
        self._open.append((element, table, row, cell))
        self.cell = cell

    def end_structure(self, _: Any) -> None:
        if len(self._open) > 1:
            self._open.pop()
        self.cell = self._open[-1][3]


def tagged_cells(glyphs: Glyphs, marks: Marks) -> list[list[list[Box]]]:
    """Tables, their rows, and the box around the text of each cell, all in the order of drawing."""
    glyphs = glyphs[inside_clip(glyphs, marks)]
    glyphs = glyphs[(marks.runs["cell"][glyphs.run] >= 0) & (glyphs.code != SPACE) & (glyphs.code != NOTHING)]
    if not len(glyphs):
        return []
    glyphs = glyphs[marks.runs["cell"][glyphs.run].argsort(kind="stable")]
    cell = marks.runs["cell"][glyphs.run]
    first, second = np.transpose(glyphs.points(0, ASCENT)), np.transpose(glyphs.points(1, ASCENT - 1))
    starts = starts_of_runs(cell[1:] == cell[:-1])
    boxes = enclose(np.hstack((np.minimum(first, second), np.maximum(first, second))), starts)
    tables: dict[int, dict[int, list[Box]]] = {}
    for number, (x0, y0, x1, y1) in zip(cell[starts].tolist(), boxes.tolist(), strict=True):
        table, row = marks.cells[number]
        tables.setdefault(table, {}).setdefault(row, []).append((x0, y0, x1, y1))
    return [list(rows.values()) for rows in tables.values()]
