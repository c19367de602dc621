"""The result of an extraction: a document of tables of cells."""

from __future__ import annotations

from dataclasses import dataclass, field
from datetime import date

Box = tuple[float, float, float, float]
"""x0, y0, x1, y1 in points from the top left of the page as a viewer shows it."""

DOUBT_THRESHOLD = 0.7
"""A table or cell with less confidence than this is marked as doubtful."""


@dataclass(slots=True, kw_only=True)
class Cell:
    row: int
    col: int
    rowspan: int = 1
    colspan: int = 1
    text: str
    """As printed, with the lines of a wrapped cell joined."""
    bbox: Box
    page: int
    confidence: float = 1.0
    value: int | float | date | None = None
    """What the text means, where that is beyond doubt."""


@dataclass(slots=True, kw_only=True)
class Part:
    """The piece of a table that lies in one column of one page."""

    page: int
    bbox: Box


@dataclass(slots=True, kw_only=True)
class Table:
    cells: list[Cell]
    """In reading order, empty ones included: every slot of the grid is covered exactly once."""
    parts: list[Part]
    header_rows: int = 0
    caption: str | None = None
    notes: str | None = None
    confidence: float = 1.0
    """The estimated chance that the table needs no correction."""
    warnings: list[str] = field(default_factory=list)
    """Findings that a person should check, such as a total that does not add up."""

    @property
    def page(self) -> int:
        return self.parts[0].page

    @property
    def bbox(self) -> Box:
        return self.parts[0].bbox

    @property
    def n_rows(self) -> int:
        return max((cell.row + cell.rowspan for cell in self.cells), default=0)

    @property
    def n_cols(self) -> int:
        return max((cell.col + cell.colspan for cell in self.cells), default=0)

    @property
    def doubtful(self) -> bool:
        return self.confidence < DOUBT_THRESHOLD or bool(self.warnings)


@dataclass(slots=True, kw_only=True)
class SkippedPage:
    """A page that gave no result, so that tables on it may be missing."""

    page: int
    reason: str
    """'needs-ocr', 'damaged' or 'limit'."""
    message: str
    """The cause and the remedy."""


@dataclass(slots=True, kw_only=True)
class Document:
    name: str
    page_count: int
    tables: list[Table]
    skipped: list[SkippedPage] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)
    """Things said once for the document, such as numbers left as text for want of a locale."""
