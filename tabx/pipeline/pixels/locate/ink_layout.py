"""What ink shows without a network or OCR: phrases, rules, and the places where they look like a table."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tabx.page import Boxes, Mask, as_boxes, hull
from tabx.pipeline.layout.drawn import drawn_cells, linked_groups
from tabx.pipeline.pixels.images.ink import Ink
from tabx.pipeline.pixels.images.measure import STROKE, type_size

FAINTEST_RULE = 0.2
SHORTEST_RULE_EM = (3.5, 2.2)
"""Level and upright."""
THICKEST_RULE_EM = 0.45
WORD_GAP_EM = 0.9
PHRASE_HEIGHT_EM = (0.4, 1.7)
SHORT_EM = (0.9, 10)
"""The width of a cell's text: more than a bullet, and less than a line of prose."""
ALIGNED_EM, ROW_GAP_EM, LABEL_GAP_EM = 0.3, 3.0, 35
FEWEST_ROWS = 3
FEWEST_FILLED_CELLS, FILLED_SHARE = 4, 0.5
MOST_PHRASES = 2500
"""More are the grain of a photograph."""
EM_PT = 10


class Print(NamedTuple):
    phrases: Boxes
    rules: Boxes
    em: float
    typed_share: float
    """Of the strokes that are no rules, those in the phrases."""


def print_of(ink: Ink) -> Print | None:
    """None if there is no type."""
    if not (em := type_size(ink)):
        return None
    faint = ink > FAINTEST_RULE
    level, upright = _long_runs(faint, SHORTEST_RULE_EM[0] * em), _long_runs(faint.T, SHORTEST_RULE_EM[1] * em)
    level &= ~_long_runs(level.T, THICKEST_RULE_EM * em).T
    rules = np.vstack(
        [_lines(level), _lines(upright & ~_long_runs(upright.T, THICKEST_RULE_EM * em).T)[:, [1, 0, 3, 2]]]
    )
    strokes = (ink > STROKE) & ~level & ~upright.T
    boxes = _components(strokes, WORD_GAP_EM * em)
    widths, heights = (boxes[:, 2:] - boxes[:, :2]).T / em
    phrases = boxes[(PHRASE_HEIGHT_EM[0] < heights) & (heights < PHRASE_HEIGHT_EM[1]) & (widths > 0.25)]
    if not 0 < len(phrases) <= MOST_PHRASES:
        return None
    typed = np.zeros(ink.shape, bool)
    for x0, y0, x1, y1 in phrases.astype(int).tolist():
        typed[y0:y1, x0:x1] = True
    return Print(phrases, rules, em, float(typed[_runs(strokes)[:2]].mean()))


def columns(found: Print) -> Boxes:
    """Around each stack of short, aligned phrases that have others at their left, as figures have their labels."""
    em, (x0, y0, x1, y1) = found.em, found.phrases.T
    gaps = np.where((np.abs((y0 + y1)[:, None] - y0 - y1) < em) & (x1 <= x0[:, None]), x0[:, None] - x1, np.inf)
    is_short = (x1 - x0 > SHORT_EM[0] * em) & (x1 - x0 < SHORT_EM[1] * em)
    cells = np.flatnonzero(is_short & (gaps.min(1) < LABEL_GAP_EM * em))
    own, labels = found.phrases[cells], found.phrases[gaps[cells].argmin(1)]
    sides = np.stack([own[:, 0], own[:, 2], own[:, ::2].mean(1)])
    drop = own[:, 1] - own[:, 1:2]
    linked = (
        (np.abs(sides[:, None] - sides[..., None]).min(0) < ALIGNED_EM * em) & (drop > 0) & (drop < ROW_GAP_EM * em)
    )
    stacks = linked_groups(len(own), *np.nonzero(linked))
    return as_boxes(
        [
            hull(np.vstack([own[stacks == k], labels[stacks == k]]))
            for k in np.flatnonzero(np.bincount(stacks) >= FEWEST_ROWS)
        ]
    )


def grids(found: Print) -> Boxes:
    """Around each drawn grid that has text in most of its cells."""
    scale = np.float32(EM_PT / found.em)
    drawn = drawn_cells(found.rules * scale, as_boxes())
    is_filled = np.isin(np.arange(len(drawn.boxes)), drawn.cells_at(found.phrases * scale))
    own = (drawn.grids == grid for grid in np.unique(drawn.grids))
    return as_boxes(
        [
            hull(drawn.boxes[cells]) / scale
            for cells in own
            if is_filled[cells].sum() >= max(FEWEST_FILLED_CELLS, FILLED_SHARE * cells.sum())
        ]
    )


def merged(boxes: Boxes, reach: float) -> Boxes:
    """Those that come within reach of each other become one."""
    while True:
        near = ((boxes[:, None, :2] < boxes[:, 2:] + reach) & (boxes[:, None, 2:] > boxes[:, :2] - reach)).all(2)
        if near.sum() <= len(boxes):
            return boxes
        boxes = hulls(boxes, linked_groups(len(boxes), *np.nonzero(near)))


def _runs(mask: Mask) -> tuple[NDArray, NDArray, NDArray]:
    """Each level run's row, start and end."""
    rows, xs = np.divmod(np.flatnonzero(np.diff(mask, axis=1, prepend=False, append=False)), mask.shape[1] + 1)
    return rows[::2], xs[::2], xs[1::2]


def _long_runs(mask: Mask, shortest: float) -> Mask:
    rows, starts, ends = _runs(mask)
    long, steps = ends - starts >= shortest, np.zeros((len(mask), mask.shape[1] + 1), np.int8)
    steps[rows[long], starts[long]], steps[rows[long], ends[long]] = 1, -1
    return steps.cumsum(1, dtype=np.int8)[:, :-1] > 0


def _lines(mask: Mask) -> Boxes:
    boxes = _components(mask, 2)
    boxes[:, 1::2] = boxes[:, 1::2].mean(1, keepdims=True)
    return boxes


def _components(mask: Mask, gap: float) -> Boxes:
    """The boxes of the connected pieces, once level gaps narrower than `gap` are closed."""
    rows, starts, ends = _runs(mask)
    if not len(rows):
        return as_boxes()
    opens = np.append(True, (np.diff(rows) > 0) | (starts[1:] - ends[:-1] >= gap))
    rows, starts, ends = rows[opens], starts[opens], ends[np.roll(opens, -1)]
    width = mask.shape[1] + 1
    first = np.searchsorted(rows * width + ends, (rows + 1) * width + starts)
    counts = np.searchsorted(rows * width + starts, (rows + 1) * width + ends, "right") - first
    above = np.repeat(np.arange(len(rows)), counts)
    below = np.arange(len(above)) + np.repeat(first - counts.cumsum() + counts, counts)
    return hulls(as_boxes(np.stack([starts, rows, ends, rows + 1], 1)), linked_groups(len(rows), above, below))


def hulls(boxes: Boxes, groups: NDArray[np.intp]) -> Boxes:
    order = np.argsort(groups, kind="stable")
    starts = np.flatnonzero(np.diff(groups[order], prepend=-1))
    return np.hstack([np.minimum.reduceat(boxes[order, :2], starts), np.maximum.reduceat(boxes[order, 2:], starts)])
