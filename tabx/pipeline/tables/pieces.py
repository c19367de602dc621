"""A table as found on one page, with what stitching needs to know of its place there."""

import re
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from tabx.document import Box, Part, Table
from tabx.page import Boxes, Indices, Page, Scan, as_boxes, centres_inside, hull
from tabx.pipeline.detect.tables import Region
from tabx.pipeline.layout.orient import turn_boxes
from tabx.pipeline.layout.phrases import Layout
from tabx.pipeline.layout.style import surroundings
from tabx.pipeline.layout.text import join_words
from tabx.vocabulary import TABLE_NUMBER

Reaches = list[tuple[float, float]]
"""Where the text of each row, or of each column, starts and ends."""

MARGIN_SHARE = 0.1
"""Running heads and feet lie within this share of the page's height from its edges."""
FOOTNOTE_SIZE, TITLE_SIZE = 0.92, 1.1
"""Relative to the table's type. Footnotes may stand under a table that goes on overleaf."""
TITLE_REACH_EM = 3.0
"""Bold or large text this close above a table is a title, even in the margin."""
WIDEST_MARGIN_SHARE = 0.13
SHORTEST_FULL_LINE_EM = 4
LOW_SHARE, HIGH_SHARE = 0.7, 0.3
"""A table that a break cut off ends below the first, and its continuation starts above the second."""


@dataclass(slots=True)
class Piece:
    table: Table
    box: Box
    columns: Reaches
    rows: Reaches
    """With the box, on the page turned upright."""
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
    room_right: float
    """Up to a margin as wide as that at its left."""
    is_alone: bool
    """Whether the page has no other text than that in its margins."""
    full_columns: set[int]
    """Those in which the last line of the last row runs to the column's edge, so that its text may go on."""
    is_stray: bool = False
    """Whether it is too little for a table, unless it goes on with one."""


def is_table(table: Table) -> bool:
    """A single column is a list, unless its caption numbers it as a table; two cells alone are just two phrases."""
    beside = {cell.row for cell in table.cells if cell.col and cell.text}
    has_one_late_gap = table.n_cols == 2 and table.n_rows > 3 and len(beside) == 1 and 0 not in beside
    if table.n_cols == 1 or has_one_late_gap:
        return table.n_rows > 1 and bool(TABLE_NUMBER.match(table.caption or ""))
    return table.n_rows * table.n_cols > 2


def text_of(layout: Layout, indices: Indices) -> str | None:
    return join_words([word for i in indices.tolist() for word in layout.phrases[i]]) if len(indices) else None


def place(table: Table, region: Region, layout: Layout, upright: Page, turn: int) -> Piece:
    """Note where the table lies, and move its boxes from the upright page to the page as a viewer shows it."""
    table.caption, table.notes = text_of(layout, region.caption), text_of(layout, region.notes)
    x0, y0, x1, y1 = hull(layout.boxes[region.cells])
    columns, rows = _reaches(table)
    table.surroundings = surroundings(layout, region.cells, upright.number)
    full_columns = _full_columns(table, layout, region, columns)

    spanned = [c for c in table.cells if c.row == table.header_rows]
    end = max((c.row + c.rowspan for c in spanned), default=0)
    opening = [c.bbox for c in table.cells if table.header_rows <= c.row < end]

    table.parts = [Part(page=upright.number, bbox=(x0, y0, x1, y1))]
    _move_boxes(table, lambda boxes: turn_boxes(boxes, -turn, upright.width, upright.height))

    left, top, right, bottom = layout.boxes.T
    own = np.concatenate([region.cells, region.caption, region.notes])
    in_margin = (bottom < MARGIN_SHARE * upright.height) | (top > (1 - MARGIN_SHARE) * upright.height)
    is_alone = len(np.union1d(own, np.flatnonzero(in_margin))) == len(in_margin)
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
        rows=rows,
        above=texts(in_column & (top < y0)),
        below=texts(in_column & (bottom > y1) & (layout.sizes > FOOTNOTE_SIZE * size)),
        margins=texts(in_margin),
        caption_below=bool((top[region.caption] > y1).any()),
        starts_bold=all(layout.phrases[i][0].bold for i in region.cells[:2]),
        starts_high=bool(top[own].min() < HIGH_SHARE * upright.height),
        ends_low=bool(bottom[own].max() > LOW_SHARE * upright.height),
        room_below=float((1 - MARGIN_SHARE) * upright.height - bottom[own].max()),
        first_row_height=float(np.ptp(as_boxes(opening)[:, 1::2])) if opening else 0,
        room_right=float(upright.width - x1 - min(x0, WIDEST_MARGIN_SHARE * upright.width)),
        is_alone=is_alone,
        full_columns=full_columns,
    )


def _reaches(table: Table) -> tuple[Reaches, Reaches]:
    columns, rows = [(np.inf, -np.inf)] * table.n_cols, [(np.inf, -np.inf)] * table.n_rows
    for cell in table.cells:
        x0, y0, x1, y1 = cell.bbox
        if cell.colspan == 1 and cell.text:
            columns[cell.col] = min(columns[cell.col][0], x0), max(columns[cell.col][1], x1)
        if cell.rowspan == 1 and cell.text:
            rows[cell.row] = min(rows[cell.row][0], y0), max(rows[cell.row][1], y1)
    return columns, rows


def _full_columns(table: Table, layout: Layout, region: Region, columns: Reaches) -> set[int]:
    boxes, end, full = layout.boxes[region.cells], table.n_rows, set()
    for cell in table.cells:
        if cell.row + cell.rowspan == end and cell.colspan == 1 and cell.text:
            own, (low, high) = boxes[centres_inside(boxes, cell.bbox)], columns[cell.col]
            last = own[own[:, 3] > own[:, 3].max(initial=0) - layout.em / 2]
            if len(last) and np.ptp(last[:, ::2]) > max(high - low - layout.em, SHORTEST_FULL_LINE_EM * layout.em):
                full.add(cell.col)
    return full


def without_page_number(text: str) -> str:
    return re.sub(r"(?i)page \d+|^\W*\d+\W*$", "", text)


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


def to_input(piece: Piece, scan: Scan) -> Piece:
    """A table that was read from pixels goes back to the input's coordinates."""
    _move_boxes(piece.table, scan.to_input)
    return piece


def _move_boxes(table: Table, move: Callable[[Boxes], Boxes]) -> None:
    places: list[tuple[object, str]] = [(each, "bbox") for each in (*table.parts, *table.cells)]
    places += [(each, "box") for doubt in table.doubts for each in (doubt, doubt.other) if each]
    boxes = move(as_boxes([getattr(*each) for each in places])).astype(float).round(2).tolist()
    for (owner, name), box in zip(places, boxes, strict=True):
        setattr(owner, name, tuple(box))
