"""Doubts about what is printed over a table or in place of its text: stamps, and a header that was not read."""

from collections import Counter

import numpy as np

from tabx.document import Doubt, Table
from tabx.page import Page, Word, as_boxes, centres_inside
from tabx.pipeline.read.marks import WHITE, same_color
from tabx.pipeline.read.text.watermarks import FAINT_LEVELS, HEADER_SIZE
from tabx.pipeline.structure.close_calls import Decided

CHANCE = 0.5
"""Only a person can tell what such marks mean for the data."""
MOST_STAMPS = 3
"""More in one table are the tiles of a watermark, or a style of its own."""
STAMP_SIZE = 1.15
"""Of a text in a colour of its own, relative to the table's type."""


def stamped_cells(table: Table, decided: Decided, page: Page) -> list[Doubt]:
    """The cells under the header that hold nothing but a stamp, whether that was read as their text or left out."""
    numbers = set(decided.homes[odd := _are_odd(decided)].tolist())
    numbers -= set(decided.homes[~odd].tolist()) if numbers else set()
    for stamp in page.stamps:
        outlines = decided.cells.outlines
        fits = stamp[2] - stamp[0] < HEADER_SIZE * (outlines[:, 2] - outlines[:, 0])
        under = np.flatnonzero(centres_inside(as_boxes(stamp), outlines.T) & fits).tolist()
        numbers |= {number for number in under if not table.cells[number].text}
    cells = [table.cells[number] for number in sorted(numbers)]
    cells = [cell for cell in cells if cell.row >= table.header_rows and cell.col and cell.colspan == 1]
    return [
        Doubt(kind="stamp", rows=[cell.row], columns=[cell.col], page=cell.page, box=cell.bbox, chance=CHANCE)
        for cell in cells * (len(cells) <= MOST_STAMPS)
    ]


def _are_odd(decided: Decided) -> np.ndarray:
    """Whether each phrase has letters and is set like no other of the table: far larger, or in a colour of its own."""
    firsts, em = [phrase[0] for phrase in decided.layout.phrases], decided.layout.em
    colors = Counter([word.color for word in firsts])

    def is_odd(word: Word) -> bool:
        if colors[word.color] > MOST_STAMPS or word.color == WHITE:
            return word.size > HEADER_SIZE * em
        is_faint = word.font != firsts[-1].font and same_color(np.array(word.color), WHITE, FAINT_LEVELS)
        return word.size > STAMP_SIZE * em or bool(is_faint)

    return np.array([is_odd(word) and any(map(str.isalpha, word.text[1:])) for word in firsts])


def unread_header(table: Table, decided: Decided, page: Page) -> list[Doubt]:
    """Where the headings that lie on the table are a picture, and OCR was not there to read them."""
    around, columns = decided.layout.extent, list(range(table.n_cols))
    said = f"the header on page {page.number} is a picture that needs OCR"
    return [
        Doubt(
            kind="unread",
            message=f"{said}. {remedy}",
            rows=[0],
            columns=columns,
            page=page.number,
            box=box,
            chance=CHANCE,
        )
        for box, remedy in page.unread_headers
        if box[0] < around[2] and box[2] > around[0] and box[1] < around[3] and box[3] > around[1] - decided.layout.em
    ]
