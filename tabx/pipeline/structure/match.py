"""Cell boxes and the page's own words -> cells with text. Every word lands in exactly one cell."""

import math
from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from tabx.document import Cell
from tabx.page import Boxes, Word
from tabx.pipeline.features.slots import Grid
from tabx.pipeline.layout.phrases import Layout
from tabx.pipeline.layout.style import styled
from tabx.pipeline.layout.text import join_words
from tabx.pipeline.structure.decode import Cells

NEARBY_SLOTS = np.array([(0, 0), (0, -1), (0, 1), (-1, 0), (1, 0)])
HOME_SHARE = 0.25
"""A phrase leaves the cell that holds its centre only for a box that covers this much more of it."""


def match(layout: Layout, grid: Grid, cells: Cells, page: int) -> list[Cell]:
    homes = find_homes(layout.boxes, grid, cells)
    words: list[list[Word]] = [[] for _ in cells.spans]
    for phrase, home in zip(layout.phrases, homes.tolist(), strict=True):
        words[home] += phrase
    # The regressed box, grown where it falls short of its words; an empty cell has the outline of its slots.
    boxes = cells.outlines.copy()
    boxes[homes] = cells.boxes[homes]
    np.minimum.at(boxes[:, :2], homes, layout.boxes[:, :2])
    np.maximum.at(boxes[:, 2:], homes, layout.boxes[:, 2:])
    return [
        styled(
            Cell(
                row=r0,
                col=c0,
                rowspan=r1 - r0,
                colspan=c1 - c0,
                text=join_words(own) if own else "",
                bbox=tuple(box),
                page=page,
                confidence=round(certainty(own), 3),
            ),
            own,
        )
        for (c0, r0, c1, r1), own, box in zip(cells.spans.tolist(), words, boxes.tolist(), strict=True)
    ]


def certainty(words: Iterable[Word]) -> float:
    """The chance that OCR read all the words right."""
    return math.prod((word.confidence for word in words), start=1.0)


def find_homes(phrases: Boxes, grid: Grid, cells: Cells) -> NDArray[np.intp]:
    """For each phrase, the nearby cell whose regressed box covers most of it."""
    rows = np.clip(grid.rows[:, None] + NEARBY_SLOTS[:, 0], 0, grid.shape[0] - 1)
    cols = np.clip(grid.cols[:, None] + NEARBY_SLOTS[:, 1], 0, grid.shape[1] - 1)
    nearby = cells.owner[rows, cols]
    boxes, own = cells.boxes[nearby], phrases[:, None]
    overlap = np.maximum(np.minimum(boxes[..., 2:], own[..., 2:]) - np.maximum(boxes[..., :2], own[..., :2]), 0).prod(2)
    covered = overlap / np.maximum((own[..., 2:] - own[..., :2]).prod(2), 1e-6)
    covered[:, 0] += HOME_SHARE
    return nearby[np.arange(len(nearby)), covered.argmax(1)]
