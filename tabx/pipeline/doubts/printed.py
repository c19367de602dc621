"""Doubts about what is printed over a table or in place of its text: strokes, stamps and pictures."""

from collections import Counter, defaultdict
from collections.abc import Iterator

import numpy as np

from tabx.document import Cell, Doubt, Table
from tabx.page import Boxes, Page, Word, as_box, as_boxes, centres_inside, hull, word_boxes
from tabx.pipeline.read.marks import WHITE, same_color
from tabx.pipeline.read.text.watermarks import FAINT_LEVELS, HEADER_SIZE

KINDS = ("struck", "stamp", "unread")
CHANCE = 0.5
"""Only a person can tell what such marks mean for the data."""
MOST_STAMPS = 3
"""More on one page are the tiles of a watermark."""
STAMP_SIZE = 1.15
"""Of a text in a colour of its own, relative to the table's type."""


def struck_rows(table: Table) -> Iterator[Doubt]:
    rows: dict[int, list[Cell]] = defaultdict(list)
    for cell in table.cells:
        if cell.struck:
            rows[cell.row].append(cell)
    return (_doubt("struck", cells) for cells in rows.values())


def stamped_cells(table: Table, page: Page) -> list[Doubt]:
    """The cells under the header that hold nothing but a stamp, whether that was read as their text or left out."""
    body = [cell for cell in table.cells if cell.row >= table.header_rows and cell.col and cell.colspan == 1]
    left_out = page.stamps if len(page.stamps) <= MOST_STAMPS else as_boxes()
    words = _odd_words(page, table)
    if not body or not (words or len(left_out)):
        return []
    boxes, found = word_boxes(words), []
    for cell in body:
        if cell.text:
            own = [words[index].text for index in np.flatnonzero(centres_inside(boxes, cell.bbox))]
            is_stamped = sorted(own) == sorted(cell.text.split())
        else:
            fits = left_out[:, 2] - left_out[:, 0] < HEADER_SIZE * (cell.bbox[2] - cell.bbox[0])
            is_stamped = bool(centres_inside(left_out[fits], cell.bbox).any())
        found += [_doubt("stamp", [cell])] * is_stamped
    return found if len(found) <= MOST_STAMPS else []


def _odd_words(page: Page, table: Table) -> list[Word]:
    """Those with letters that are set like no others of the table: far larger, or in a colour of their own."""
    words = [page.words[index] for index in np.flatnonzero(centres_inside(word_boxes(page.words), table.bbox))]
    if not words:
        return []
    (size, font), _ = Counter((word.size, word.font) for word in words).most_common(1)[0]
    colors = Counter(word.color for word in words)

    def is_odd(word: Word) -> bool:
        if not any(map(str.isalpha, word.text[1:])):
            return False
        if colors[word.color] > MOST_STAMPS or word.color == WHITE:
            return word.size > HEADER_SIZE * size
        return word.size > STAMP_SIZE * size or bool(same_color(np.array(word.color), WHITE, FAINT_LEVELS))

    return [word for word in words if (word.size > STAMP_SIZE * size or word.font != font) and is_odd(word)]


def unread_header(table: Table, pictures: Boxes, remedy: str) -> Doubt:
    message = f"the header on page {table.page} is a picture, and was not read: {remedy}"
    columns, box = list(range(table.n_cols)), as_box(hull(pictures))
    return Doubt(kind="unread", message=message, rows=[0], columns=columns, page=table.page, box=box, chance=CHANCE)


def _doubt(kind: str, cells: list[Cell]) -> Doubt:
    box, columns = as_box(hull(as_boxes([cell.bbox for cell in cells]))), [cell.col for cell in cells]
    return Doubt(kind=kind, rows=[cells[0].row], columns=columns, page=cells[0].page, box=box, chance=CHANCE)
