"""A page of a few short texts and no table may hold the last row or column of a printed spreadsheet."""

from collections import Counter

import numpy as np

from tabx.document import Table
from tabx.pipeline.detect.tables import Region
from tabx.pipeline.features.phrases import Layout

MOST_PHRASES, MOST_WORDS = 160, 5
HEAD_SHARE, FOOT_SHARE = 0.08, 0.1
"""Running heads and feet lie within these shares of the page's height, around its middle."""
MIDDLE_EM = 1
FEWEST_ROWS = 3


def stray_region(layout: Layout) -> Region | None:
    """It becomes a table only if it goes on with one."""
    if len(layout.phrases) > MOST_PHRASES or len(layout.graphics) or max(map(len, layout.phrases)) > MOST_WORDS:
        return None
    (x0, y0, x1, y1), (_, _, width, height) = layout.boxes.T, layout.extent
    is_centred = np.abs(x0 + x1 - width) < 2 * MIDDLE_EM * layout.em
    is_alone = (np.abs(y0[:, None] - y0) < layout.em / 2).sum(1) == 1
    cells = np.flatnonzero(~(is_centred & is_alone & ((y0 < HEAD_SHARE * height) | (y1 > (1 - FOOT_SHARE) * height))))
    return Region(cells, cells[:0], cells[:0]) if len(cells) else None


def is_plain_sheet(table: Table) -> bool:
    """Such a page is a table by itself if its texts fill a grid, with figures in one column at least."""
    figures = Counter(cell.col for cell in table.cells if cell.text[-1:].isdigit())
    is_filled = sum(bool(cell.text) for cell in table.cells) == table.n_rows * table.n_cols
    has_figures = max(figures.values(), default=0) >= table.n_rows - 1
    return is_filled and has_figures and table.n_rows >= FEWEST_ROWS and table.n_cols > 1
