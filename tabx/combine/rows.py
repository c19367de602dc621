"""An input's table as rows of a combined one."""

from dataclasses import dataclass, replace

from tabx.combine.headers import SOURCE_COLUMNS
from tabx.document import Box, Cell, Column, Table

SHIFT = len(SOURCE_COLUMNS)


@dataclass(frozen=True, slots=True)
class Portion:
    source: str
    """The input's name."""
    table: Table

    def body(self) -> Table:
        """The rows under the header, with their file and page in front. The file's cell carries the table's doubt."""
        table, cells = self.table, []
        doubt = table.warnings[0] if table.warnings else None
        for row, slots in enumerate(table.grid()[table.header_rows :]):
            own = [cell for col, slot in enumerate(slots) if (cell := self._starting_at(row, col, slot))]
            page = min(cell.page for cell in own or slots)
            box = _around([cell.bbox for cell in own or slots if cell.page == page])
            cells += [
                Cell(row=row, col=0, text=self.source, bbox=box, page=page, confidence=table.confidence, warning=doubt),
                Cell(row=row, col=1, text=str(page), bbox=box, page=page, value=page),
                *own,
            ]
        columns = [*(Column(name=name, role="text") for name in SOURCE_COLUMNS), *table.columns]
        return Table(cells=cells, parts=table.parts, rows=table.rows[table.header_rows :], columns=columns)

    def _starting_at(self, row: int, col: int, cell: Cell) -> Cell | None:
        """Where a header cell reaches into the body, the body has an empty one."""
        if cell.row < self.table.header_rows:
            return Cell(row=row, col=col + SHIFT, text="", bbox=cell.bbox, page=cell.page)
        if (cell.row - self.table.header_rows, cell.col) == (row, col):
            return replace(cell, row=row, col=col + SHIFT)
        return None


def header_table(names: list[str], first: Table) -> Table:
    """One row, placed where the first of the tables lies."""
    cells = [Cell(row=0, col=col, text=name, bbox=first.bbox, page=first.page) for col, name in enumerate(names)]
    return Table(cells=cells, parts=first.parts, header_rows=1)


def _around(boxes: list[Box]) -> Box:
    x0, y0, x1, y1 = zip(*boxes, strict=True)
    return min(x0), min(y0), max(x1), max(y1)
