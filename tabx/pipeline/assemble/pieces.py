"""A table as found on one page, with what stitching needs to know of its place there."""

import re
from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import NDArray

from tabx.document import Box, Part, SkippedPage, Table
from tabx.page import Boxes, Page, Scan, as_boxes, centres_inside, hull, word_boxes
from tabx.pipeline.detect.orient import turn_boxes
from tabx.pipeline.detect.tables import Indices, Region
from tabx.pipeline.features.phrases import Layout
from tabx.pipeline.text import join_words

Columns = list[tuple[float, float]]

TABLE_NUMBER = re.compile(r"\W*(?:tab\w*\.?|exhibit|schedule|表)\s*([A-Z]?[\dIVX]+(?:[.\-–]\d+)*[a-z]?)(?![a-z])", re.I)
MARGIN_SHARE = 0.1
"""Running heads and feet lie within this share of the page's height from its edges."""
FOOTNOTE_SIZE, TITLE_SIZE = 0.92, 1.1
"""Relative to the table's type. Footnotes may stand under a table that goes on overleaf."""
TITLE_REACH_EM = 3.0
"""Bold or large text this close above a table is a title, even in the margin."""
LOW_SHARE, HIGH_SHARE = 0.7, 0.3
"""A table that a break cut off ends below the first, and its continuation starts above the second."""


@dataclass(slots=True)
class Piece:
    table: Table
    box: Box
    columns: Columns
    """The table's box and the reach of each column's text, on the page turned upright."""
    above: list[str]
    below: list[str]
    """The other text between the table and the page's top and bottom margins."""
    margins: list[str]
    """The text in those margins."""
    caption_below: bool
    starts_bold: bool
    starts_high: bool
    ends_low: bool
    room_below: float
    first_row_height: float
    """The table's first row under the header would not have fitted on the page before, if it needs more room."""


@dataclass(slots=True)
class Reading:
    """What some pages of a document gave."""

    name: str
    page_count: int
    pieces: list[Piece] = field(default_factory=list)
    skipped: list[SkippedPage] = field(default_factory=list)
    damage: str | None = None
    notices: list[str] = field(default_factory=list)


def is_table(table: Table) -> bool:
    """A single column is a list, unless its caption numbers it as a table; two cells alone are just two phrases."""
    if table.n_cols == 1:
        return table.n_rows > 1 and bool(TABLE_NUMBER.match(table.caption or ""))
    return table.n_rows * table.n_cols > 2


def text_of(layout: Layout, indices: Indices) -> str | None:
    return join_words([word for i in indices.tolist() for word in layout.phrases[i]]) if len(indices) else None


def place(table: Table, region: Region, layout: Layout, upright: Page, turn: int) -> Piece:
    """Note where the table lies, and move its boxes from the upright page to the page as a viewer shows it."""
    table.caption, table.notes = text_of(layout, region.caption), text_of(layout, region.notes)
    x0, y0, x1, y1 = box = hull(layout.boxes[region.cells])
    columns = [(np.inf, -np.inf)] * table.n_cols
    for cell in table.cells:
        if cell.colspan == 1 and cell.text:
            columns[cell.col] = min(columns[cell.col][0], cell.bbox[0]), max(columns[cell.col][1], cell.bbox[2])

    spanned = [c for c in table.cells if c.row == table.header_rows]
    end = max((c.row + c.rowspan for c in spanned), default=0)
    opening = [c.bbox for c in table.cells if table.header_rows <= c.row < end]

    def shown(boxes: Boxes) -> list[Box]:
        turned = turn_boxes(boxes, -turn, upright.width, upright.height)
        return [tuple(each) for each in turned.astype(float).round(2).tolist()]

    table.parts = [Part(page=upright.number, bbox=shown(as_boxes(box))[0])]
    for cell, cell_box in zip(table.cells, shown(as_boxes([cell.bbox for cell in table.cells])), strict=True):
        cell.bbox = cell_box

    left, top, right, bottom = layout.boxes.T
    own = np.concatenate([region.cells, region.caption, region.notes])
    in_margin = (bottom < MARGIN_SHARE * upright.height) | (top > (1 - MARGIN_SHARE) * upright.height)
    size = layout.sizes[region.cells].mean()
    is_prominent = (layout.sizes > TITLE_SIZE * size) | [p[0].bold for p in layout.phrases]
    in_margin &= ~(is_prominent & (bottom < y0) & (bottom > y0 - TITLE_REACH_EM * layout.sizes))
    in_column = (left < x1) & (right > x0) & ~in_margin
    in_column[own] = in_margin[region.cells] = False

    def texts(chosen: NDArray[np.bool_]) -> list[str]:
        phrases = (layout.phrases[i] for i in np.flatnonzero(chosen))
        return [" ".join(word.text for word in phrase) for phrase in phrases if not phrase[0].turn]

    return Piece(
        table=table,
        box=(float(x0), float(y0), float(x1), float(y1)),
        columns=columns,
        above=texts(in_column & (top < y0)),
        below=texts(in_column & (bottom > y1) & (layout.sizes > FOOTNOTE_SIZE * size)),
        margins=texts(in_margin),
        caption_below=bool((top[region.caption] > y1).any()),
        starts_bold=all(layout.phrases[i][0].bold for i in region.cells[:2]),
        starts_high=bool(top[own].min() < HIGH_SHARE * upright.height),
        ends_low=bool(bottom[own].max() > LOW_SHARE * upright.height),
        room_below=float((1 - MARGIN_SHARE) * upright.height - bottom[own].max()),
        first_row_height=float(np.ptp(as_boxes(opening)[:, 1::2])) if opening else 0,
    )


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


def unclaimed(page: Page, pieces: list[Piece]) -> Page:
    """The page without the words of the tables found so far."""
    if not pieces:
        return page
    boxes = word_boxes(page.words)
    claimed = np.any([centres_inside(boxes, piece.table.bbox) for piece in pieces], 0)
    return replace(page, words=[word for word, taken in zip(page.words, claimed, strict=True) if not taken])


def to_input(piece: Piece, scan: Scan) -> Piece:
    """A table that was read from pixels goes back to the input's coordinates."""
    table = piece.table
    boxes = scan.to_input(as_boxes([table.bbox, *(cell.bbox for cell in table.cells)])).astype(float).round(2).tolist()
    table.parts[0].bbox = tuple(boxes[0])
    for cell, box in zip(table.cells, boxes[1:], strict=True):
        cell.bbox = tuple(box)
    return piece
