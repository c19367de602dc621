"""How a table's cells are set, and what is printed around it: the evidence from which its meaning is read."""

from collections.abc import Iterator, Sequence

import numpy as np

from tabx.document import Cell, Surroundings, TextLine
from tabx.page import Indices, Mask, Word, as_box, hull
from tabx.pipeline.layout.phrases import Layout
from tabx.pipeline.layout.text import SAME_LINE_EM, join_words

SAME_TEXT_EM = 1.5
"""Phrases of a line that are further apart are texts of their own."""
MOST_LINES_ABOVE = 60
LARGE = 1.1
"""Relative to the page's usual type."""


def styled(cell: Cell, words: Sequence[Word]) -> Cell:
    """Note on the cell how its words, on the upright page, are set."""
    if not words:
        return cell
    cell.words = words
    first_line = min(word.y1 for word in words) + SAME_LINE_EM * words[0].size
    cell.indent = round(float(min(word.x0 for word in words if word.y1 <= first_line)), 1)
    cell.end = round(float(max(word.x1 for word in words)), 1)
    cell.bold = 2 * sum(len(word.text) for word in words if word.bold) > len(cell.text) - len(words) + 1
    cell.struck = any(getattr(word, "struck", False) for word in words)
    return cell


def surroundings(layout: Layout, cells: Indices, page: int) -> Surroundings:
    """Of the table that those phrases make."""
    box = hull(layout.boxes[cells])
    above = (layout.boxes[:, 1] + layout.boxes[:, 3]) / 2 < box[1]
    lines = list(_lines(layout, above, page))[-MOST_LINES_ABOVE:]
    return Surroundings(box=as_box(box), size=float(np.median(layout.sizes[cells])), lines=lines)


def prominent_lines(layout: Layout, tables: Sequence[Indices], page: int) -> list[TextLine]:
    """The lines outside the tables' cells that may be headings: those that are all bold, italic or large."""
    free = np.ones(len(layout.phrases), bool)
    for cells in tables:
        free[cells] = False
    stands_out = (layout.sizes > LARGE * layout.em) | [p[-1].bold or p[-1].italic for p in layout.phrases]
    numbers = layout.lines()
    lines = _lines(layout, free & np.isin(numbers, numbers[free & stands_out]), page)
    return [line for line in lines if line.bold or line.italic or line.size > LARGE * layout.em]


def _lines(layout: Layout, chosen: Mask, page: int) -> Iterator[TextLine]:
    indices = np.flatnonzero(chosen)
    if not len(indices):
        return
    numbers = layout.lines()[indices]
    order = np.lexsort((layout.boxes[indices, 0], numbers))
    indices, numbers = indices[order], numbers[order]
    boxes, sizes = layout.boxes[indices], layout.sizes[indices]
    apart = (np.diff(numbers) > 0) | (boxes[1:, 0] - boxes[:-1, 2] > SAME_TEXT_EM * sizes[1:])
    starts = [0, *(np.flatnonzero(apart) + 1).tolist()]
    hulls = np.hstack([np.minimum.reduceat(boxes[:, :2], starts), np.maximum.reduceat(boxes[:, 2:], starts)])
    phrases = [layout.phrases[i] for i in indices.tolist()]
    for start, end, box in zip(starts, [*starts[1:], len(phrases)], hulls.astype(float).round(1), strict=True):
        words = [word for phrase in phrases[start:end] for word in phrase if not word.turn]
        if lettered := [word for word in words if word.text[0].isalpha()] or words:
            yield TextLine(
                text=join_words(words),
                page=page,
                box=as_box(box),
                size=round(float(lettered[0].size), 1),
                bold=all(word.bold for word in lettered),
                italic=all(word.italic for word in lettered),
            )
