"""A table as found on one page, with what joining needs to know of its place there."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from tabx.document import Box, Part, Table
from tabx.page import Indices, Word, as_box, as_boxes, hull
from tabx.pipeline.detect.tables import Region
from tabx.pipeline.layout.phrases import Layout
from tabx.pipeline.layout.style import surroundings
from tabx.pipeline.layout.text import join_words
from tabx.pipeline.tables.page_text import MARGIN_SHARE, PageText, Reach, ToShown
from tabx.vocabulary import TABLE_NUMBER

LOW_SHARE, HIGH_SHARE = 0.7, 0.3
"""A table that a break cut off ends below the first, and its continuation starts above the second."""


class Join(NamedTuple):
    """What a person has said of a piece and the table before it. What is None is left to be worked out."""

    how: str
    """'below', 'beside' or 'apart'."""
    repeated: int | None = None
    """How many of its first rows only repeat the header."""
    is_cut: bool | None = None
    """Whether its first row under those is the rest of the row before."""
    is_held: bool = False
    """Whether it was only kept as it was found, so that doubts about it stay open."""
    is_spanned: bool | None = None
    """Whether labels that span rows may go on in it."""


@dataclass(slots=True)
class Piece:
    table: Table
    """Its boxes are as a viewer shows them. All else here, and its cells' words, are on the page turned upright."""
    page: PageText
    box: Box
    columns: list[Reach]
    rows: list[Reach]
    caption: list[Word] = field(default_factory=list)
    notes: list[Word] = field(default_factory=list)
    running_rows: int = 0
    """How many of its first rows are the page's running head."""
    is_stray: bool = False
    """Whether it is too little for a table, unless it goes on with one."""
    is_fixed: bool = False
    """Whether a person has laid it out, so that its columns are never cut anew."""
    join: Join | None = None
    typed: dict[Box, str] = field(default_factory=dict)
    """What a person has typed over its cells, by their boxes."""

    @property
    def top(self) -> float:
        return min([self.box[1], *(word.y0 for word in self.caption)])

    @property
    def bottom(self) -> float:
        return max([self.box[3], *(word.y1 for word in (*self.caption, *self.notes))])

    @property
    def has_caption_below(self) -> bool:
        return any(word.y0 > self.box[3] for word in self.caption)

    @property
    def starts_high(self) -> bool:
        return self.top < HIGH_SHARE * self.page.height

    @property
    def ends_low(self) -> bool:
        return self.bottom > LOW_SHARE * self.page.height

    @property
    def room_below(self) -> float:
        return (1 - MARGIN_SHARE) * self.page.height - self.bottom

    @property
    def starts_bold(self) -> bool:
        return all(cell.bold for cell in self.table.cells[: len(self.columns)] if cell.text and not cell.row)

    @property
    def em(self) -> float:
        return next((cell.words[0].size for cell in reversed(self.table.cells) if cell.words), 1.0)


def is_table(table: Table) -> bool:
    """A single column is a list, unless its caption numbers it as a table; two cells alone are just two phrases."""
    beside = {cell.row for cell in table.cells if cell.col and cell.text}
    has_one_late_gap = table.n_cols == 2 and table.n_rows > 3 and len(beside) == 1 and 0 not in beside
    if table.n_cols == 1 or has_one_late_gap:
        return table.n_rows > 1 and bool(TABLE_NUMBER.match(table.caption or ""))
    return table.n_rows * table.n_cols > 2


def words_of(layout: Layout, indices: Indices) -> list[Word]:
    return [word for i in indices.tolist() for word in layout.phrases[i]]


def place(table: Table, region: Region, layout: Layout, page: PageText, to_shown: ToShown | None) -> Piece:
    """Note where the table lies, and move its boxes from the upright page to the page as a viewer shows it."""
    box = as_box(hull(layout.boxes[region.cells]))
    piece = Piece(table, page, box, *reaches(table), words_of(layout, region.caption), words_of(layout, region.notes))
    table.caption, table.notes = join_words(piece.caption) or None, join_words(piece.notes) or None
    table.surroundings = surroundings(layout, region.cells, page.number)
    table.parts = [Part(page=page.number, bbox=box)]
    places: list[tuple[object, str]] = [(each, "bbox") for each in (*table.parts, *table.cells)]
    places += [(each, "box") for doubt in table.doubts for each in (doubt, doubt.other) if each]
    boxes = as_boxes([getattr(*each) for each in places])
    shown = (to_shown(boxes) if to_shown else boxes).astype(float).round(2).tolist()
    for (owner, name), own in zip(places, shown, strict=True):
        setattr(owner, name, tuple(own))
    return piece


def reaches(table: Table) -> tuple[list[Reach], list[Reach]]:
    """Of each column's cells and of each row's. One that has no text of its own ends before it starts."""
    columns, rows = [(np.inf, -np.inf)] * table.n_cols, [(np.inf, -np.inf)] * table.n_rows
    for cell in table.cells:
        x0, y0, x1, y1 = cell.bbox
        if cell.colspan == 1 and cell.text:
            columns[cell.col] = min(columns[cell.col][0], x0), max(columns[cell.col][1], x1)
        if cell.rowspan == 1 and cell.text:
            rows[cell.row] = min(rows[cell.row][0], y0), max(rows[cell.row][1], y1)
    return columns, rows


def reading_order(pieces: list[Piece]) -> list[Piece]:
    """From the top; but where the page has columns of tables, down each column in turn."""
    for axis in (0, 1):
        pieces = sorted(pieces, key=lambda piece: piece.box[axis])
        for i in range(1, len(pieces)):
            if max(piece.box[axis + 2] for piece in pieces[:i]) <= pieces[i].box[axis]:
                first, rest = pieces[:i], pieces[i:]
                if axis == 1 or min(p.box[1] for p in first) < max(p.box[3] for p in rest):
                    return reading_order(first) + reading_order(rest)
    return pieces
