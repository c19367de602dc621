"""Pages of a printed spreadsheet: short texts in even rows, and nothing else but running heads."""

from collections import Counter

import numpy as np

from tabx.document import Table
from tabx.page import Indices
from tabx.pipeline.detect.tables import Region
from tabx.pipeline.layout.phrases import Layout

MOST_PHRASES, MOST_WORDS = 160, 5
HEAD_SHARE, FOOT_SHARE = 0.08, 0.1
"""Running heads and feet lie within these shares of the page's height, around its middle."""
MIDDLE_EM = 1
FEWEST_ROWS, FEWEST_EVEN_ROWS = 3, 8
SAME_PITCH_EM = 0.3
FULL_SHARE = 0.9
"""Of the lines, those that have as many texts as the first."""


def with_whole_sheet(layout: Layout, regions: list[Region]) -> list[Region]:
    """Full, unruled rows at one pitch are one table, even if it was seen in parts. A repeated header tells of two."""
    if not regions or len(layout.rules) or not len(cells := _short_texts(layout)):
        return regions
    if any(np.array_equal(region.cells, cells) for region in regions):
        return regions
    lines = layout.lines()[cells]
    _, firsts, counts = np.unique(lines, return_index=True, return_counts=True)
    if len(counts) < FEWEST_EVEN_ROWS or counts.min() < 2 or (counts == counts[0]).mean() < FULL_SHARE:
        return regions
    texts = (" ".join(word.text for word in layout.phrases[i]) for i in cells[lines == lines.min()])
    names = [text for text in texts if not text[-1].isdigit()]
    is_even = np.ptp(np.diff(layout.boxes[cells[firsts], 3])) < SAME_PITCH_EM * layout.em
    return [Region(cells, cells[:0], cells[:0])] if is_even and len(set(names)) == len(names) else regions


def stray_region(layout: Layout) -> Region | None:
    """What may be the last row or column of a sheet. It becomes a table only if it goes on with one."""
    if len(layout.phrases) > MOST_PHRASES or not len(cells := _short_texts(layout)):
        return None
    return Region(cells, cells[:0], cells[:0])


def _short_texts(layout: Layout) -> Indices:
    """All phrases but the running heads; none if the page has a drawing or a sentence."""
    if len(layout.graphics) or max(map(len, layout.phrases)) > MOST_WORDS:
        return np.zeros(0, np.intp)
    (x0, y0, x1, y1), (_, _, width, height), lines = layout.boxes.T, layout.extent, layout.lines()
    is_centred = np.abs(x0 + x1 - width) < 2 * MIDDLE_EM * layout.em
    in_margin = (y0 < HEAD_SHARE * height) | (y1 > (1 - FOOT_SHARE) * height)
    return np.flatnonzero(~(is_centred & in_margin & (np.bincount(lines)[lines] == 1)))


def is_plain_sheet(table: Table) -> bool:
    """Such a page is a table by itself if its texts fill a grid, with figures in one column at least."""
    figures = Counter(cell.col for cell in table.cells if cell.text[-1:].isdigit())
    is_filled = sum(bool(cell.text) for cell in table.cells) == table.n_rows * table.n_cols
    has_figures = max(figures.values(), default=0) >= table.n_rows - 1
    return is_filled and has_figures and table.n_rows >= FEWEST_ROWS and table.n_cols > 1
