"""The networks' doubts -> the chance that a table, and each of its cells, needs no correction."""

import math
from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from tabx.page import Word
from tabx.pipeline.drawn import X, Y
from tabx.pipeline.networks import sigmoid
from tabx.pipeline.structure.decode import Cells, Tags
from tabx.pipeline.structure.split import Split

TABLE_CURVE = (-0.42, 0.67)
CELL_CURVE = (-0.07, 0.89)
"""Offset and slope on the log-odds, fitted by `python -m training.validate`."""
LEAST_DOUBT = 1e-4
DIGIT_DOUBT = 4
"""The recogniser is wrong about a figure far more often than its score says, so its doubt counts so many times."""


def confidences(outline_doubt: float, separators: Split, tags: Tags, cells: Cells) -> tuple[float, NDArray]:
    """Every decision that shapes a cell, taken as independent, has to be right."""
    grid, owner = tags.grid, cells.owner
    joined_left, joined_up = np.zeros((2, *grid.shape), bool)
    joined_left[:, 1:], joined_up[1:] = owner[:, 1:] == owner[:, :-1], owner[1:] == owner[:-1]
    left, up = np.abs(joined_left - tags.left), np.abs(joined_up - tags.up)
    around = np.maximum.reduce([left, up, np.roll(left, -1, 1), np.roll(up, -1, 0)])
    doubt = np.zeros(len(cells.spans))
    np.maximum.at(doubt, owner.ravel(), around.ravel())
    filled = np.unique(owner[grid.rows, grid.cols])
    sure, table_sure = 1 - doubt, (1 - outline_doubt) * np.prod(1 - doubt[filled]) ** 0.5
    for axis in (X, Y):
        running = np.concatenate([[0], np.cumsum(np.log1p(-separators.doubts(axis).astype(float)))])
        middles = separators.gaps[axis].middles
        first, last = (
            np.searchsorted(middles, cells.outlines[:, axis]),
            np.searchsorted(middles, cells.outlines[:, axis + 2], "right"),
        )
        sure, table_sure = sure * np.exp(running[last] - running[first]), table_sure * np.exp(running[-1])
    return float(_calibrated(np.array(table_sure), TABLE_CURVE)), _calibrated(sure, CELL_CURVE)


def _calibrated(chance: NDArray, curve: tuple[float, float]) -> NDArray:
    chance = np.clip(chance, LEAST_DOUBT, 1 - LEAST_DOUBT)
    return sigmoid(curve[0] + curve[1] * np.log(chance / (1 - chance))).round(3)


def certainty(words: Iterable[Word]) -> float:
    """The chance that OCR read all the words right."""
    return math.prod(
        w.confidence ** (DIGIT_DOUBT if any(map(str.isdigit, w.text)) else 1) for w in words if w.confidence < 1
    )
