"""Blocks that look like tables, with figures in columns, and that the detector has passed over."""

from collections.abc import Sequence

import numpy as np

from tabx.page import Boxes, as_boxes, centres_inside, hull
from tabx.pipeline.detect.tables import Region, in_no_table
from tabx.pipeline.layout.phrases import Layout, line_numbers
from tabx.pipeline.layout.text import SAME_LINE_EM

FEWEST_ROWS, FEWEST_COLUMNS = 4, 2
"""Of figures; the labels come on top of that."""
MOST_FIGURES = 2000
LONGEST_CELL_WORDS = 6
ALIGNED_EM, NEXT_ROW_EM, NEXT_COLUMN_EM, LABEL_REACH_EM = 0.2, 2.6, 0.6, 20


def passed_over(layout: Layout, regions: Sequence[Region]) -> Boxes:
    """The area of each, with its labels and the line above it. Charts have figures too, but among drawings."""
    free = in_no_table(layout, regions)
    is_figure = np.array(
        [len(p) == 1 and not p[0].turn and p[0].text.strip("%)")[-1:].isdigit() for p in layout.phrases]
    )
    figures, em = layout.boxes[free & is_figure][:MOST_FIGURES], layout.em
    if len(figures) < FEWEST_ROWS * FEWEST_COLUMNS:
        return as_boxes()
    left, _, right, down = (figures[:, None] - figures).T / em
    is_next = (np.abs(down) > SAME_LINE_EM) & (np.abs(down) < NEXT_ROW_EM)
    figures = figures[(is_next & (np.abs([left, right, (left + right) / 2]).min(0) < ALIGNED_EM)).any(1)]
    numbers = line_numbers(figures[:, 3], em)
    lines = (figures[numbers == number] for number in np.unique(numbers))
    rows = as_boxes([hull(line) for line in lines if _columns_in(line, em) >= FEWEST_COLUMNS])
    runs = np.split(rows, np.flatnonzero(np.diff(rows[:, 3]) > NEXT_ROW_EM * em) + 1)
    short = layout.boxes[free & np.array([len(phrase) <= LONGEST_CELL_WORDS for phrase in layout.phrases])]
    reach = em * np.array([-LABEL_REACH_EM, -NEXT_ROW_EM, 0, 0])
    areas = [hull(short[centres_inside(short, hull(run) + reach)]) for run in runs if len(run) >= FEWEST_ROWS]
    return as_boxes([area for area in areas if not _is_drawn_on(area, layout.graphics)])


def _columns_in(line: Boxes, em: float) -> int:
    return 1 + int((line[1:, 0] - line[:-1, 2] > NEXT_COLUMN_EM * em).sum()) if len(line) else 0


def _is_drawn_on(area: Boxes, graphics: Boxes) -> bool:
    return bool(((graphics[:, :2] < area[2:]) & (graphics[:, 2:] > area[:2])).all(1).any())
