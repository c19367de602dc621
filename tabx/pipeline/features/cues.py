"""What tells a reader that two texts belong together, besides where they stand.

Each kind of cue is 0 where it is not known. Training withholds each at times, so none is needed.
"""

from itertools import accumulate, pairwise

import numpy as np
from numpy.typing import NDArray

from tabx.page import Indices
from tabx.pipeline.features.phrasing import EDGE, goes_on, pair_keys, word_key
from tabx.pipeline.features.text import patterns
from tabx.pipeline.layout.phrases import Layout

Floats = NDArray[np.float32]


def _places(**widths: int) -> dict[str, slice]:
    return {name: slice(*ends) for name, ends in zip(widths, pairwise([0, *accumulate(widths.values())]), strict=True)}


PHRASE_CUES = _places(language=6, full_lines=4, type_and_fill=12, order=8)
GAP_CUES = _places(rule_weights=2, order=3)
"""Where each kind lies among a phrase's cues, and among a gap's."""
LEFT, RIGHT, ABOVE, BELOW = range(4)
COLUMN_EM = 1.2
"""Texts that start this near each other may be of one column, some of them indented."""
MOST_FILLS = 400


def width_of(cues: dict[str, slice]) -> int:
    return max(place.stop for place in cues.values())


def phrase_cues(layout: Layout, neighbours: NDArray[np.int64]) -> Floats:
    """`neighbours` has the phrase to the left, to the right, above and below; or the phrase itself."""
    firsts, lasts = ([phrase[end] for phrase in layout.phrases] for end in (0, -1))
    first, last = np.array(list(map(word_key, patterns(firsts + lasts)))).reshape(2, -1)
    face, ink = np.array([4 * w.font + 2 * w.bold + w.italic for w in firsts]), np.array([w.color for w in firsts])
    exists = neighbours != np.arange(len(firsts))[:, None]
    first_width = np.array([word.x1 - word.x0 for word in firsts], np.float32)
    differ = [(own[neighbours] != own[:, None]) for own in (face, ink, _fill_colors(layout))]
    cues = [
        _language(first.astype(np.uint32), last.astype(np.uint32), neighbours, exists),
        _full_lines(layout, first_width, neighbours, exists),
        *differ,
        _order(layout.order, neighbours, exists),
    ]
    return np.hstack(cues, dtype=np.float32)


def _language(first: NDArray, last: NDArray, neighbours: NDArray, exists: NDArray) -> NDArray:
    """Whether the phrase goes on from each neighbour or into it, and whether such words start or end a text."""
    left, right, above, below = neighbours.T
    befores, afters = [last[left], last, last[above], last, last, last * 0 + EDGE], [first, first[right], first]
    odds = goes_on(pair_keys(np.array(befores), np.array([*afters, first[below], first * 0 + EDGE, first]))).T
    odds[:, :4] *= exists
    return np.tanh(odds / 3)


def _full_lines(layout: Layout, first_width: Floats, neighbours: NDArray, exists: NDArray) -> NDArray:
    """Whether the next line's first word would have fitted after this line, and this one's after the line above.

    A column is taken to end where its longest text does, and again where the next column starts.
    """
    x0, _, x1, _ = layout.boxes.T
    order = np.argsort(x0)
    is_start = np.append(True, np.diff(x0[order]) > COLUMN_EM * layout.em)
    column, starts = (np.cumsum(is_start) - 1)[np.argsort(order)], np.flatnonzero(is_start)
    bounded = np.where(exists[:, RIGHT], x0[neighbours[:, RIGHT]], layout.extent[2])
    longest = np.maximum.reduceat(np.where(exists[:, RIGHT], x1, x0)[order], starts)[column]
    room = np.column_stack([np.maximum(longest, x1), np.minimum.reduceat(bounded[order], starts)[column]]) - x1[:, None]
    spare = np.hstack(
        [room[neighbours[:, ABOVE]] - first_width[:, None], room - first_width[neighbours[:, BELOW], None]]
    )
    return np.tanh(spare / layout.sizes[:, None] / 2 - 0.15) * exists[:, [ABOVE, ABOVE, BELOW, BELOW]]


def _fill_colors(layout: Layout) -> Indices:
    """That of the last fill under each phrase, or -1."""
    if not 0 < len(layout.fills) <= MOST_FILLS:
        return np.zeros(len(layout.boxes), np.intp)
    x0, y0, x1, y1 = layout.fills[::-1].T
    x, y = (layout.boxes[:, :2] + layout.boxes[:, 2:]).T[:, :, None] / 2
    is_under = (x0 < x) & (x < x1) & (y0 < y) & (y < y1)
    return np.where(is_under.any(1), layout.fill_colors[::-1][is_under.argmax(1)], -1)


def _order(order: Indices, neighbours: NDArray, exists: NDArray) -> NDArray:
    """Which neighbours are drawn just before or after; and whether those above and below are drawn nearer in time
    than those beside, as the lines of a cell are."""
    if not order.any():
        return np.zeros((len(order), 8))
    rank = np.argsort(np.argsort(order, kind="stable"))
    steps = (rank[neighbours] - rank[:, None]) * [-1, 1, -1, 1]
    is_nearer = (steps[:, 2:] > 0) & (steps[:, 2:] < steps[:, :2]) & exists[:, :2]
    by_cell = np.full(len(order), is_nearer.any())
    return np.column_stack([steps == 1, is_nearer, by_cell, np.ones(len(order))])


def gap_cues(layout: Layout, axis: int, centres: Floats, starts_in: Indices) -> Floats:
    """For the gap before each strip: how heavy its rule is, and whether the page draws all before it first."""
    cues = np.zeros((len(centres), width_of(GAP_CUES)), np.float32)
    is_across = layout.rules[:, axis] == layout.rules[:, axis + 2]
    if (weights := layout.rule_weights[is_across]).any():
        heaviest, weights = np.zeros(len(centres) + 1, np.float32), weights + 0.1
        np.maximum.at(heaviest, np.searchsorted(centres, layout.rules[is_across, axis]), weights)
        shares = np.maximum(heaviest[:-1, None], 1e-3) / [weights.min(), weights.max()]
        cues[:, GAP_CUES["rule_weights"]] = np.tanh(2 * np.log(shares)) * (heaviest[:-1, None] > 0)
    if layout.order.any() and len(centres) > 1:
        first, last = np.full(len(centres), layout.order.max()), np.zeros(len(centres), np.intp)
        np.minimum.at(first, starts_in, layout.order)
        np.maximum.at(last, starts_in, layout.order)
        is_clean = np.maximum.accumulate(last)[:-1] < np.minimum.accumulate(first[::-1])[-2::-1]
        follows = last[:-1] < first[1:]
        cues[1:, GAP_CUES["order"]] = np.column_stack(
            [2 * is_clean - 1, 2 * follows - 1, is_clean * (1 - is_clean.mean())]
        )
    return cues
