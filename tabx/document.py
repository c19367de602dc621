"""The result of an extraction: a document of tables of cells."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, overload

if TYPE_CHECKING:
    import pandas

Box = tuple[float, float, float, float]
"""x0, y0, x1, y1 in points from the top left of the page as a viewer shows it; for an image, in its pixels."""

DOUBT_THRESHOLD = 0.85
"""A table or cell with less confidence than this is marked as doubtful."""

NIL_TEXTS = frozenset({"", "-", "--", "---", "‐", "‒", "–", "—", "―", "−", "－"})
"""What tables print for "nothing here"."""

MISSING_TEXTS = NIL_TEXTS | {".", "..", "...", "…", "n/a", "N/A", "n.a.", "N.A.", "NA"}
"""Those, and what tables print for "not known"."""

HEADER_LEVEL_SEPARATOR = " / "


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
    number_format: str | None = None
    """The spreadsheet format that shows the value as it was printed."""
    why_text: str | None = None
    """Why a figure has no value, as in "can be read in two ways"."""
    warning: str | None = None
    """The table's warning that is about this cell, if there is one."""
    period: str | None = None
    unit: str | None = None
    scale: int | None = None
    """What holds for this figure, by its column, its row and the title together. See `Column`."""
    indent: float | None = None
    end: float | None = None
    """Where its first line starts and its longest ends, in points from the left of the page turned upright."""
    bold: bool = False
    struck: bool = False
    """Whether any of its text is struck out."""
    words: Sequence[Any] = field(default=(), repr=False, compare=False)
    """Of `tabx.page`, on the page turned upright. Only kept until its table is settled."""

    @property
    def doubtful(self) -> bool:
        return self.confidence < DOUBT_THRESHOLD or self.warning is not None


@dataclass(slots=True, kw_only=True)
class Part:
    """The piece of a table that lies in one column of one page."""

    page: int
    bbox: Box


@dataclass(slots=True, kw_only=True)
class Alternative:
    """The other reading of a place that is in doubt."""

    action: str
    """'add-row-line', 'remove-row-line', 'add-column-line', 'remove-column-line', 'merge-cells', 'part-cells',
    'set-text', 'set-area' or 'delete-table'."""
    box: Box
    """On the doubt's page: the line, which has no thickness; the cells; or the table's area."""
    texts: list[list[str]] | None = None
    """The rows of texts that would stand in place of the doubt's rows and columns. None for an area."""


@dataclass(slots=True, kw_only=True)
class Doubt:
    """A place where a table may be wrong."""

    kind: str
    message: str = ""
    """What to check, with places named as in the table's sheet."""
    rows: list[int]
    columns: list[int]
    """Counted from 0, as the cells are."""
    page: int
    box: Box
    chance: float
    """The estimated chance that the table is wrong here."""
    other: Alternative | None = None

    @property
    def bears_on_data(self) -> bool:
        """A doubt about how far a cell of the body spans does not make a table doubtful."""
        return self.kind != "span"


@dataclass(slots=True, kw_only=True)
class Row:
    """A row's place in the table's outline."""

    role: str = "data"
    """'header'; 'section', which only heads other rows; 'data'; or 'total', which is worked out from others."""
    level: int = 0
    parent: int | None = None
    """The index of the row that it belongs to, most often a section or a total. Its level is one more than that's."""
    label: str = ""
    """What the label columns call it. A total printed without a label has none."""
    adds: list[int] = field(default_factory=list)
    subtracts: list[int] = field(default_factory=list)
    """The rows that a total is worked out from, where its figures bear that out."""


@dataclass(slots=True, kw_only=True)
class Column:
    path: list[str] = field(default_factory=list)
    """Its headers from the top."""
    name: str
    """Never empty, and unique in its table whatever the case."""
    role: str = "figures"
    """'label', which names the rows; 'figures'; or 'text' for any other."""
    period: str | None = None
    """As in 2023, 2023-Q2, 2023-06 or 2023-06-30; for a span of time, its end."""
    unit: str | None = None
    """As printed, such as "$", "EUR", "%" or "kg"."""
    scale: int | None = None
    """1000 for "in thousands". Values stay as printed. A row may have its own of these three: each cell tells."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Stated:
    """Something that a person has said a table means, which then is not read from the page."""

    key: str
    """'title' or 'header_rows'; a row's 'role' or 'level'; 'period', 'unit' or 'scale' of a row, a column or all."""
    value: str | int | None
    row: int | None = None
    column: int | None = None


@dataclass(slots=True, kw_only=True)
class TextLine:
    """A line of text outside the tables."""

    text: str
    page: int
    box: Box
    """On the page turned upright."""
    size: float
    bold: bool = False
    italic: bool = False
    prominent: bool = False
    """Whether it stands out from its page's text, as a heading does."""
    running: bool = False
    """Whether it is a running head or foot."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Surroundings:
    """What is printed over a table on its page, from which its title is read."""

    box: Box
    """The table's, on the page turned upright."""
    size: float
    lines: list[TextLine]


class Origin(NamedTuple):
    """What the outputs call a table and its document. Empty until a document is finished and handed out."""

    source: str = ""
    label: str = ""
    name: str = ""


@dataclass(slots=True, kw_only=True)
class Table:
    cells: list[Cell]
    """In reading order, empty ones included: every slot of the grid is covered exactly once."""
    parts: list[Part]
    header_rows: int = 0
    caption: str | None = None
    notes: str | None = None
    confidence: float = 1.0
    """The estimated chance that every row of data is right, column for column."""
    warnings: list[str] = field(default_factory=list)
    """Findings that a person should check, such as a total that does not add up."""
    doubts: list[Doubt] = field(default_factory=list)
    """The likeliest first."""
    title: str | None = None
    """Its caption, else the heading printed over it, else the sentence that leads into it."""
    heading: str | None = None
    """The document's nearest heading above it."""
    rows: list[Row] = field(default_factory=list)
    columns: list[Column] = field(default_factory=list)
    """One for each row and column of the grid. Both are empty in a table whose meaning has not been read."""
    stated: list[Stated] = field(default_factory=list, repr=False)
    surroundings: Surroundings | None = field(default=None, repr=False, compare=False)
    preamble: list[str] = field(default_factory=list, repr=False, compare=False)
    """The texts over it that may say its period, unit and scale, the nearest first."""
    origin: Origin = field(default_factory=Origin, repr=False, compare=False)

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

    def grid(self) -> list[list[Cell]]:
        """The cell that covers each slot, row by row. A spanning cell is in every slot that it covers."""
        slots = {
            (row, col): cell
            for cell in self.cells
            for row in range(cell.row, cell.row + cell.rowspan)
            for col in range(cell.col, cell.col + cell.colspan)
        }
        columns = range(self.n_cols)
        return [[slots[row, col] for col in columns] for row in range(self.n_rows)]

    def column_names(self) -> list[str]:
        """Each column's header, its levels joined as in "2024 / Q1"; empty where it has none."""
        levels: list[list[str]] = [[] for _ in range(self.n_cols)]
        for cell in self.cells:
            if cell.row < self.header_rows and cell.text:
                for col in range(cell.col, cell.col + cell.colspan):
                    levels[col].append(cell.text)
        return [HEADER_LEVEL_SEPARATOR.join(texts) for texts in levels]

    def body(self, *, repeat_spans: bool = False) -> list[list[Cell | None]]:
        """The rows under the header. A spanning cell is in its first slot and None in the others, unless repeated."""
        return [
            [cell if repeat_spans or (cell.row, cell.col) == (row, col) else None for col, cell in enumerate(cells)]
            for row, cells in enumerate(self.grid())
            if row >= self.header_rows
        ]

    def sections(self, row: int) -> list[str]:
        """The labels of the rows that this one belongs to, the outermost first."""
        labels, parent = [], self.rows[row].parent
        while parent is not None:
            labels.append(self.rows[parent].label)
            parent = self.rows[parent].parent
        return [label for label in reversed(labels) if label]

    def figures(self) -> list[Cell]:
        """The filled cells of the columns of figures, in rows of data and totals. Some may have no value."""
        if not self.rows:
            return []
        return [
            cell
            for cell in self.cells
            if cell.text and self.columns[cell.col].role == "figures" and self.rows[cell.row].role in ("data", "total")
        ]

    def to_pandas(self, *, repeat_spans: bool = False, tidy: bool = False) -> pandas.DataFrame:
        """The body, with numeric and date columns wherever every cell has such a value; or a line for each figure."""
        from tabx.export import frames

        return frames.long_frame([self]) if tidy else frames.wide_frame(self, repeat_spans=repeat_spans)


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
    damage: str | None = None
    """The cause and the remedy if the file is not whole, so that more may be missing than the skipped pages."""
    notices: list[str] = field(default_factory=list)
    """Things said once for the document, such as numbers left as text for want of a locale."""

    @property
    def complete(self) -> bool:
        """Whether everything that was asked for could be read."""
        return not self.skipped and self.damage is None

    @overload
    def to_pandas(self, *, repeat_spans: bool = False, tidy: Literal[False] = False) -> list[pandas.DataFrame]: ...

    @overload
    def to_pandas(self, *, tidy: Literal[True]) -> pandas.DataFrame: ...

    def to_pandas(self, *, repeat_spans: bool = False, tidy: bool = False) -> list[pandas.DataFrame] | pandas.DataFrame:
        """A data frame for each table; or, with `tidy`, one with a line for each figure of them all."""
        if not tidy:
            return [table.to_pandas(repeat_spans=repeat_spans) for table in self.tables]
        from tabx.export import frames

        return frames.long_frame(self.tables, self.name)
