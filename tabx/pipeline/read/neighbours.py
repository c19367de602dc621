"""Searches over many boxes and points at once, in time that grows with their number and not with its square."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.intp]
Mask = NDArray[np.bool_]

MOST_PER_BAND = 64
"""A box finds no more points than this in one band, so that a pile of glyphs on one spot costs little."""
MOST_COMPARED = 1_000_000
"""Pairs of boxes, at one time."""
_FIRST = np.ones(1, bool)


def points_in_boxes(x: Floats, y: Floats, boxes: tuple[Floats, Floats, Floats, Floats]) -> tuple[Ints, Ints]:
    """Every pair of a box (x0, y0, x1, y1) and a point inside it, as box indices and point indices."""
    x0, y0, x1, y1 = boxes
    if not len(x) or not len(x0):
        return np.empty(0, np.intp), np.empty(0, np.intp)
    # Points are sorted along horizontal bands, which are laid end to end on one axis.
    band_height = max(2 * float((y1 - y0).mean()), 1e-3)
    left = min(x.min(), x0.min())
    band_length = max(x.max(), x1.max()) - left + 1
    keys = np.floor(y / band_height) * band_length + x
    order = keys.argsort(kind="stable")
    keys = keys[order]
    box, band = _ranges(np.floor(y0 / band_height).astype(np.intp), np.floor(y1 / band_height).astype(np.intp) + 1)
    first = keys.searchsorted(band * band_length + x0[box])
    last = keys.searchsorted(band * band_length + x1[box], side="right")
    query, position = _ranges(first, np.minimum(last, first + MOST_PER_BAND))
    box, point = box[query], order[position]
    inside = (y[point] >= y0[box]) & (y[point] <= y1[box])
    return box[inside], point[inside]


def may_be_near(x: Floats, y: Floats, dx: Floats, dy: float) -> bool:
    """False only if no point has another within its own `dx` across and within `dy` down. A quick first test."""
    band_length = np.ptp(x) + dx.max() + 1
    for shift in (0, 0.5):  # Two such points share a band in one of these.
        keys = np.floor(y / (2.1 * dy) + shift) * band_length + x
        order = keys.argsort()
        reach = dx[order]
        if (np.diff(keys[order]) <= np.maximum(reach[1:], reach[:-1])).any():
            return True
    return False


def overlapping(boxes: Floats, others: Floats) -> tuple[Ints, Ints]:
    """Every pair of one of a few boxes and another that it meets, whatever their sizes."""
    pairs = [np.empty((2, 0), np.intp)]
    left, top, right, foot = others.T
    step = max(1, MOST_COMPARED // max(1, len(others)))
    for start in range(0, len(boxes) if len(others) else 0, step):
        x0, y0, x1, y1 = boxes[start : start + step].T[:, :, None]
        box, other = np.nonzero((x0 <= right) & (left <= x1) & (y0 <= foot) & (top <= y1))
        pairs.append(np.stack((box + start, other)))
    first, second = np.hstack(pairs)
    return first, second


def _ranges(starts: Ints, stops: Ints) -> tuple[Ints, Ints]:
    """All the values of many ranges, each beside the index of its range."""
    counts = np.maximum(stops - starts, 0)
    owner = np.arange(len(counts)).repeat(counts)
    return owner, np.arange(len(owner)) + (starts + counts - counts.cumsum())[owner]


def distinct(keys: Ints) -> tuple[Ints, Ints]:
    """The different keys in order, and the place of each key among them. Quicker than np.unique where they are few."""
    ordered = np.sort(keys)
    found = ordered[starts_of_runs(ordered[1:] == ordered[:-1])] if len(keys) else ordered
    return found, found.searchsorted(keys)


def starts_of_runs(joined: Mask) -> Ints:
    """Where each run begins, given whether each item but the first is joined to the one before it."""
    return np.concatenate((_FIRST, ~joined)).nonzero()[0]


def lengths_of_runs(starts: Ints, total: int) -> Ints:
    return np.concatenate((starts[1:], [total])) - starts


def long_runs(joined: Mask, least: int) -> Iterator[slice]:
    starts = starts_of_runs(joined)
    lengths = lengths_of_runs(starts, len(joined) + 1)
    for start, length in zip(starts[lengths >= least].tolist(), lengths[lengths >= least].tolist(), strict=True):
        yield slice(start, start + length)


def cluster(values: Floats, tolerance: float) -> Ints:
    """A label for each value, shared by values that lie close together; no cluster is wider than twice `tolerance`."""
    order = values.argsort(kind="stable")
    ordered = values[order]
    starts = starts_of_runs(ordered[1:] - ordered[:-1] <= tolerance)
    first = ordered[starts].repeat(lengths_of_runs(starts, len(values)))
    step = np.floor((ordered - first) / (2 * tolerance))
    labels = np.zeros(len(values), np.intp)
    labels[order[1:]] = ((first[1:] != first[:-1]) | (step[1:] != step[:-1])).cumsum()
    return labels


def gaps_along(groups: Ints, starts: Floats, stops: Floats) -> tuple[Ints, Floats]:
    """Intervals in order of group and start, and the gap before each but the first; infinite where a group begins."""
    order = np.lexsort((starts, groups))
    groups = groups[order]
    offset = groups * (stops.max() - starts.min() + 1)
    reach = np.maximum.accumulate(stops[order] + offset)
    return order, np.where(groups[1:] == groups[:-1], (starts[order] + offset)[1:] - reach[:-1], np.inf)


def enclose(boxes: Floats, starts: Ints) -> Floats:
    """The box around each run of boxes."""
    return np.hstack((np.minimum.reduceat(boxes[:, :2], starts), np.maximum.reduceat(boxes[:, 2:], starts)))
