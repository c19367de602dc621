"""A phrase is a guess: within a table, it is parted at a word space that lines up with the gap between two columns."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from tabx.page import word_boxes
from tabx.pipeline.layout.phrases import Layout, grouped

ALIGNED_EM = 0.06
FEWEST_ALIGNED = 2
MOST_HEADING_WORDS = 4
CROSSING_SHARE = 0.25
"""For each edge that lines up with a gap, so many words may run across it, as headings do."""


def part_phrases(table: Layout) -> Layout:
    """The splitter then decides whether the parts are two cells."""
    words = [word for phrase in table.phrases for word in phrase]
    if len(words) == len(table.phrases):
        return table
    boxes, tolerance = word_boxes(words), ALIGNED_EM * table.em
    x0, x1 = boxes[:, 0], boxes[:, 2]
    owner = np.repeat(np.arange(len(table.phrases)), [len(phrase) for phrase in table.phrases])
    inner = np.flatnonzero(owner[1:] == owner[:-1])
    opens, closes = x1[inner], x0[inner + 1]

    has_next = table.boxes[1:, 0] > table.boxes[:-1, 2] - tolerance
    starts, ends = table.boxes[1:, 0][has_next], table.boxes[:-1, 2][has_next]
    aligned = np.maximum(_near(starts, closes, tolerance), _near(ends, opens, tolerance))
    # A figure that a long label has pushed up against ends where the other figures of its column do.
    is_figure = np.array([phrase[-1].text[-1].isdigit() or phrase[-1].text[-1] in ")%" for phrase in table.phrases])
    alone = is_figure & np.array([len(phrase) == 1 for phrase in table.phrases])
    is_last = is_figure[owner[inner]] & (x1[inner + 1] == table.boxes[owner[inner], 2])
    aligned = np.maximum(aligned, is_last * _near(table.boxes[alone, 2], x1[inner + 1], tolerance))

    # Two short headings that nearly touch: texts end under the one and start under the other, and one is flush.
    middles, (left, _, right, _) = (opens + closes) / 2, table.boxes[owner[inner]].T
    is_flush = np.maximum(_near(starts, left, tolerance), _near(table.boxes[:, 2], right, tolerance)) > FEWEST_ALIGNED
    under = np.minimum(_between(ends, left, middles), _between(starts, middles, right))
    is_short = np.bincount(owner)[owner[inner]] <= MOST_HEADING_WORDS
    aligned = np.maximum(aligned, np.minimum(under, FEWEST_ALIGNED) * (is_flush & is_short))

    crossing = np.searchsorted(np.sort(x0), middles) - np.searchsorted(np.sort(x1), middles)
    cuts = inner[(aligned >= FEWEST_ALIGNED) & (crossing <= CROSSING_SHARE * aligned)] + 1
    if not len(cuts):
        return table
    firsts = np.union1d(np.flatnonzero(np.diff(owner, prepend=-1)), cuts)
    phrases, phrase_boxes = grouped(words, boxes, firsts.tolist())
    parted = replace(table.select(owner[firsts]), phrases=phrases, boxes=phrase_boxes)
    parted.order = parted.order + np.isin(firsts, cuts) * table.order.any()
    return parted


def _near(places: NDArray[np.float32], values: NDArray[np.float32], tolerance: float) -> NDArray[np.intp]:
    """How many of the places lie near each value."""
    return _between(places, values - tolerance, values + tolerance)


def _between(places: NDArray[np.float32], low: NDArray, high: NDArray) -> NDArray[np.intp]:
    places = np.sort(places)
    return np.searchsorted(places, high) - np.searchsorted(places, low)
