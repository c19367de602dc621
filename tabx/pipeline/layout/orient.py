"""Turns a page so that its sideways or upside-down text stands upright, and turns boxes back."""

from collections import Counter
from dataclasses import replace

import numpy as np

from tabx.page import Boxes, Page, word_boxes

FEWEST_TURNED_WORDS = 8
"""Less text than this in a direction is an axis title or a stamp, not a table."""


def text_turns(page: Page) -> list[int]:
    """The directions in which the page may hold a table, the commonest first."""
    counts = Counter(word.turn for word in page.words).most_common()
    return [turn for i, (turn, count) in enumerate(counts) if i == 0 or count >= FEWEST_TURNED_WORDS]


def turn_upright(page: Page, turn: int) -> Page:
    if turn == 0:
        return page
    size = page.width, page.height
    boxes = turn_boxes(word_boxes(page.words), turn, *size).tolist()
    words = [
        replace(word, x0=x0, y0=y0, x1=x1, y1=y1, turn=(word.turn - turn) % 360)
        for word, (x0, y0, x1, y1) in zip(page.words, boxes, strict=True)
    ]
    rules, fills, graphics = (turn_boxes(drawn, turn, *size) for drawn in (page.rules, page.fills, page.graphics))
    width, height = size if turn == 180 else size[::-1]
    return replace(
        page,
        width=width,
        height=height,
        words=words,
        rules=rules,
        fills=fills,
        graphics=graphics,
        stamps=turn_boxes(page.stamps, turn, *size),
        unread_headers=(),
        tagged_tables=list,
        picture=None,
    )


def turn_boxes(boxes: Boxes, turn: int, width: float, height: float) -> Boxes:
    """Boxes on a page of the given size, after the page is turned anticlockwise by `turn` degrees."""
    for _ in range(turn % 360 // 90):
        boxes = np.column_stack([boxes[:, 1], width - boxes[:, 2], boxes[:, 3], width - boxes[:, 0]])
        width, height = height, width
    return boxes
