"""How a table's cells are set, and what is printed around it: the evidence from which its meaning is read."""

import math
from collections.abc import Sequence
from itertools import islice

import numpy as np

from tabx.document import Cell, Surroundings, TextLine
from tabx.page import Indices, Word, as_box, hull
from tabx.pipeline.layout.figures import is_figure
from tabx.pipeline.layout.phrases import Layout
from tabx.pipeline.layout.text import SAME_LINE_EM, join_words

SAME_TEXT_EM = 1.5
"""Phrases of a line that are further apart are texts of their own."""
LINES_ABOVE, CLOSING_LINES = 16, 6
"""So many lines are kept over a table, and at the foot of a page for a table that starts the next."""
LARGE = 1.1
"""Relative to the page's usual type."""


def styled(cell: Cell, words: Sequence[Word]) -> Cell:
    """Note on the cell how its words, on the upright page, are set."""
    if not words:
        return cell
    cell.words = words
    if len(words) == 1:  # Most cells.
        (word,) = words
        cell.indent, cell.end, cell.bold, cell.struck = round(word.x0, 1), round(word.x1, 1), word.bold, word.struck
        return cell
    first_line = min(word.y1 for word in words) + SAME_LINE_EM * words[0].size
    cell.indent = round(float(min(word.x0 for word in words if word.y1 <= first_line)), 1)
    cell.end = round(float(max(word.x1 for word in words)), 1)
    cell.bold = 2 * sum(len(word.text) for word in words if word.bold) > len(cell.text) - len(words) + 1
    cell.struck = any(word.struck for word in words)
    return cell


def surroundings(layout: Layout, cells: Indices, page: int) -> Surroundings:
    """Of the table that those phrases make."""
    box = hull(layout.boxes[cells])
    above = np.flatnonzero((layout.boxes[:, 1] + layout.boxes[:, 3]) / 2 < box[1])
    runs = (run for run in reversed(_runs(layout, above)) if len(run) > 1 or not is_figure(run[0].text))
    lines = [_line(run, page) for run in islice(runs, LINES_ABOVE)]
    sizes = np.sort(layout.sizes[cells])
    return Surroundings(box=as_box(box), size=float(sizes[len(sizes) // 2]), lines=lines[::-1])


def notable_lines(layout: Layout, tables: Sequence[Indices], page: int) -> list[TextLine]:
    """The lines outside the tables that may speak of a later one: headings, remarks in brackets, and the last few."""
    free = np.ones(len(layout.phrases), bool)
    for cells in tables:
        free[cells] = False
    runs, large, lines = _runs(layout, np.flatnonzero(free)), LARGE * layout.em if len(free) else 0, []
    for count, run in enumerate(runs, 1 - len(runs) + CLOSING_LINES):
        first, last = run[0], run[-1]
        is_capitals = last.text.isupper() and all(word.text == word.text.upper() for word in run)
        is_remark = first.text[0] in "(（" and last.text[-1] in ")）"
        if count > 0 or is_remark or is_capitals or last.bold or last.italic or last.size > large:
            line = _line(run, page)
            line.prominent = line.bold or line.italic or line.size > large or (is_capitals and " " in line.text)
            lines += [line] * (count > 0 or is_remark or line.prominent)
    return lines


def _runs(layout: Layout, phrases: Indices) -> list[list[Word]]:
    """The upright words of those phrases, as far as they read on in one line."""
    runs: list[list[Word]] = []
    right = foot = -math.inf
    for index, (x0, _, x1, y1) in zip(phrases.tolist(), layout.boxes[phrases].tolist(), strict=True):
        phrase = layout.phrases[index]
        if not phrase[0].turn:
            size = phrase[0].size
            if abs(y1 - foot) < SAME_LINE_EM * size and x0 - right < SAME_TEXT_EM * size:
                runs[-1] = runs[-1] + phrase
            else:
                runs.append(phrase)
            right, foot = x1, y1
    return runs


def _line(words: list[Word], page: int) -> TextLine:
    lettered = [word for word in words if word.text[0].isalpha()] or words
    first, last = words[0], words[-1]
    return TextLine(
        text=join_words(words) if len(words) > 1 else first.text,
        page=page,
        box=(min(first.x0, last.x0), min(first.y0, last.y0), max(first.x1, last.x1), max(first.y1, last.y1)),
        size=round(float(lettered[0].size), 1),
        bold=all(word.bold for word in lettered),
        italic=all(word.italic for word in lettered),
    )
