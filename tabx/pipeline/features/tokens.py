"""Each phrase in its surroundings: its neighbours, the nearest rules and fills, and what lines up with it."""

from itertools import product

import numpy as np
from numpy.typing import NDArray

from tabx.page import Boxes
from tabx.pipeline.features.cues import phrase_cues
from tabx.pipeline.features.text import TEXT_FEATURES, describe_text
from tabx.pipeline.features.windows import attention_windows
from tabx.pipeline.layout.drawn import fill_edges
from tabx.pipeline.layout.phrases import Layout

Floats = NDArray[np.float32]
Inputs = dict[str, NDArray]
"""A network's inputs by name."""

NEIGHBOURS = 6
"""Left, right, above, below, and the nearest in the line before and in the line after."""
DRAWN_FEATURES = 6 + 2 * NEIGHBOURS
TOKEN_FEATURES = TEXT_FEATURES + 24 + NEIGHBOURS * 13 + 2 * 4 * 5 + 5 + DRAWN_FEATURES + 2
CHUNK = 128
REACH = 256
"""Neighbours are sought among this many phrases before and after, so that the cost stays linear."""
FAR = np.float32(1e6)
ALIGNED_EM = 0.08
NEARBY_EM = 5
SAME_PITCH_EM = 0.004


def squash(distance: NDArray, unit: float = 1.0) -> Floats:
    """Keep small distances apart and large ones in range."""
    return np.copysign(np.log1p(np.abs(distance, dtype=np.float32) / unit) / 2, distance, dtype=np.float32)


def token_inputs(layout: Layout) -> Inputs:
    boxes, sizes, em = layout.boxes, layout.sizes, layout.em
    text, symbols = describe_text(layout.phrases)
    chunks = [slice(start, start + CHUNK) for start in range(0, len(boxes), CHUNK)]
    neighbours = np.vstack([_neighbours(boxes, sizes, chunk) for chunk in chunks])
    lines = [
        np.vstack([_nearest_lines(boxes[chunk], drawn) for chunk in chunks]) / sizes[:, None, None]
        for drawn in (layout.rules, fill_edges(layout.fills))
    ]
    features = np.hstack(
        [
            text,
            _placement(layout, neighbours),
            _towards_neighbours(boxes, sizes, neighbours, lines),
            *(_towards_lines(nearest) for nearest in lines),
            np.vstack([_towards_areas(boxes[chunk], layout) for chunk in chunks]),
            _in_drawn_cells(layout, neighbours),
            _typewritten(layout, neighbours),
        ],
        dtype=np.float32,
    )
    return {
        "tokens": features,
        "symbols": symbols,
        "cues": phrase_cues(layout, neighbours[:, :4]),
        "boxes": boxes / np.float32(em),
        "neighbours": neighbours,
        **attention_windows(len(boxes)),
    }


def _neighbours(boxes: Boxes, sizes: Floats, chunk: slice) -> NDArray[np.int64]:
    """(chunk, NEIGHBOURS) indices; a phrase with no neighbour on a side points to itself."""
    first = max(0, chunk.start - REACH)
    x0, y0, x1, y1 = boxes[chunk].T[:, :, None]
    u0, v0, u1, v1 = boxes[first : chunk.stop + REACH].T[:, None, :].copy()
    size = sizes[chunk, None]
    gap_x, gap_y = np.maximum(u0 - x1, x0 - u1), np.maximum(v0 - y1, y0 - v1)
    dx, dy = (u0 + u1) - (x0 + x1), (v0 + v1) - (y0 + y1)
    off_line = gap_y > -0.25 * size
    across = gap_x + np.abs(dy) + off_line * FAR
    vertical = gap_y + 0.002 * np.abs(u0 - x0) + (gap_x > 0) * FAR
    any_line = gap_y + 0.02 * np.maximum(gap_x, 0)
    not_above, not_below = (dy > -0.7 * size) * FAR, (dy < 0.7 * size) * FAR
    sides = [
        (across, (dx >= 0) * FAR),
        (across, (dx <= 0) * FAR),
        *product((vertical, any_line), (not_above, not_below)),
    ]
    rows, found = np.arange(len(size)), np.empty((len(size), NEIGHBOURS), np.int64)
    for side, (distance, barred) in enumerate(sides):
        best = (costs := distance + barred).argmin(1)
        found[:, side] = np.where(costs[rows, best] < FAR / 2, best + first, rows + chunk.start)
    return found


def _nearest_lines(boxes: Boxes, lines: Boxes) -> Floats:
    """(phrases, 4 sides, 3): from a phrase's centre to the nearest line, and how far its ends pass the phrase's."""
    nearest = np.zeros((len(boxes), 4, 3), np.float32)
    nearest[:, :, 0] = FAR
    centre = (boxes[:, :2] + boxes[:, 2:]) / 2
    for axis in (0, 1) if len(lines) else ():
        other = 1 - axis
        facing = lines[(lines[:, axis] == lines[:, axis + 2]) & (lines[:, other + 2] >= centre[:, other].min())]
        facing = facing[facing[:, other] <= centre[:, other].max()]
        if not len(facing):
            continue
        missed = (facing[:, other] > centre[:, other, None]) | (facing[:, other + 2] < centre[:, other, None])
        offset = facing[:, axis] - centre[:, axis, None]
        for side, signed in enumerate((-offset, offset), 2 * axis):
            distance = np.where(missed | (signed < 0), FAR, signed)
            line = facing[distance.argmin(1)]
            nearest[:, side, 0] = distance.min(1)
            nearest[:, side, 1] = boxes[:, other] - line[:, other]
            nearest[:, side, 2] = line[:, other + 2] - boxes[:, other + 2]
    nearest[nearest[:, :, 0] >= FAR] = (np.inf, 0, 0)
    return nearest


def _towards_lines(nearest: Floats) -> Floats:
    exists = np.isfinite(nearest[:, :, 0])
    distance, before, after = np.where(exists, nearest[:, :, 0], 0), nearest[:, :, 1], nearest[:, :, 2]
    return np.hstack([exists, squash(distance, 0.5), squash(before), squash(after), np.tanh(before - after)])


def _towards_neighbours(boxes: Boxes, sizes: Floats, neighbours: NDArray[np.int64], lines: list[Floats]) -> Floats:
    exists = neighbours != np.arange(len(boxes))[:, None]
    own, other = boxes[:, None] / sizes[:, None, None], boxes[neighbours] / sizes[:, None, None]
    shift = other - own
    dx, dy = (shift[..., 0] + shift[..., 2]) / 2, (shift[..., 1] + shift[..., 3]) / 2
    gap_x = np.maximum(other[..., 0] - own[..., 2], own[..., 0] - other[..., 2])
    gap_y = np.maximum(other[..., 1] - own[..., 3], own[..., 1] - other[..., 3])
    gap = np.hstack([gap_x[:, :2], gap_y[:, 2:]])
    distance = np.abs(np.hstack([dx[:, :2], dy[:, 2:]]))
    parts = [
        exists,
        squash(gap, 0.25),
        np.tanh(gap * 1.5),
        squash(shift[..., 0]),
        squash(shift[..., 2]),
        squash(np.hstack([dy[:, :2] * 8, gap_x[:, 2:]])),
        *(np.exp(-np.abs(offset) * 6) for offset in (shift[..., 0], shift[..., 2], dx)),
        np.tanh(np.log(sizes[neighbours] / sizes[:, None]) * 6),
        np.tanh((gap - np.take_along_axis(gap, np.array([[1, 0, 3, 2, 5, 4]]), 1)) * 5),
        *(nearest[:, [0, 1, 2, 3, 2, 3], 0] < distance for nearest in lines),
    ]
    return (np.stack(parts, 2, dtype=np.float32) * exists[:, :, None]).reshape(len(boxes), -1)


def _placement(layout: Layout, neighbours: NDArray[np.int64]) -> Floats:
    """Where the phrase lies, how many others line up with it, and whether it looks like the overflow of a line."""
    boxes, sizes, em, extent = layout.boxes, layout.sizes, layout.em, layout.extent
    x0, y0, x1, y1 = boxes.T
    width, above = x1 - x0, neighbours[:, 2]
    first_word = np.array([phrase[0].x1 - phrase[0].x0 for phrase in layout.phrases], np.float32)
    counts, widest = zip(*(_aligned(v, width, ALIGNED_EM * em) for v in (x0, (x0 + x1) / 2, x1, y0 + y1)), strict=True)
    room = [(most - width) / sizes for most in widest[:2]]
    has_above = above != np.arange(len(boxes))
    leading = (y0 - y1[above]) / sizes
    tightest, usual = (
        np.sort(leading[has_above])[[has_above.sum() // 25, has_above.sum() // 2]] if has_above.any() else (0, 0)
    )
    return np.column_stack(
        [
            (boxes - extent[[0, 1, 0, 1]]) / (extent[2:] - extent[:2])[[0, 1, 0, 1]] * 2 - 1,
            squash((boxes - extent) / em, 2),
            squash(width / sizes),
            squash((y1 - y0) / sizes - 1),
            np.tanh(np.log(sizes / em) * 3),
            np.full(len(boxes), np.log(len(boxes)) / 4 - 1),
            *(np.log(count) / 2 for count in counts),
            *(squash(free) for free in room),
            *(np.tanh(free[above] - first_word / sizes - 0.25) * has_above for free in room),
            squash(first_word / sizes),
            np.tanh((leading - tightest) * 5) * has_above,
            np.tanh((leading - usual) * 5) * has_above,
            np.full(len(boxes), np.tanh(usual)),
        ]
    )


def _aligned(values: Floats, widths: Floats, tolerance: float) -> tuple[NDArray[np.intp], Floats]:
    """For each value, how many lie in its cluster of nearly equal ones, and the greatest width there."""
    order = np.argsort(values, kind="stable")
    is_start = np.concatenate([[True], np.diff(values[order]) > tolerance])
    cluster = np.empty(len(values), np.intp)
    cluster[order] = np.cumsum(is_start) - 1
    return np.bincount(cluster)[cluster], np.maximum.reduceat(widths[order], np.flatnonzero(is_start))[cluster]


def _towards_areas(boxes: Boxes, layout: Layout) -> Floats:
    """Whether the phrase is shaded, how near it is to a small and to a large graphic, and how many of each are near."""
    em = layout.em
    large = (layout.graphics[:, 2:] - layout.graphics[:, :2]).min(1) > 3 * em
    features = np.zeros((len(boxes), 5), np.float32)
    for column, (areas, unit) in enumerate(
        ((layout.fills, 0.1), (layout.graphics[~large], 3), (layout.graphics[large], 3))
    ):
        if len(areas):
            gap_x = np.maximum(areas[:, 0] - boxes[:, 2:3], boxes[:, 0:1] - areas[:, 2])
            gap_y = np.maximum(areas[:, 1] - boxes[:, 3:4], boxes[:, 1:2] - areas[:, 3])
            gaps = np.maximum(gap_x, gap_y)
            features[:, column] = 1 / (1 + np.maximum(gaps.min(1), 0) / (unit * em))
            features[:, 3 + (column > 0)] += np.log1p((gaps < NEARBY_EM * em).sum(1)) / 2
    return features


def _in_drawn_cells(layout: Layout, neighbours: NDArray[np.int64]) -> Floats:
    """How full the phrase's drawn cell and grid are, and which neighbours share the cell, or only the grid."""
    homes, drawn = layout.homes, layout.drawn
    inside = homes >= 0
    if not inside.any():
        return np.zeros((len(homes), DRAWN_FEATURES), np.float32)
    held, grids = np.bincount(homes[inside], minlength=len(drawn.boxes)), drawn.grids[homes]
    cells, filled, single, phrases = (
        np.maximum(np.bincount(drawn.grids, weights)[grids], 1) for weights in (None, held > 0, held == 1, held)
    )
    exists = (neighbours != np.arange(len(homes))[:, None]) & inside[neighbours]
    same_cell = exists & (homes[neighbours] == homes[:, None])
    same_grid = exists & (grids[neighbours] == grids[:, None]) & ~same_cell
    counts = np.log(np.column_stack([np.maximum(held[homes], 1), filled, phrases / filled])) / 2
    features = np.column_stack([inside, counts, filled / cells, single / filled, same_cell, same_grid])
    return (features * inside[:, None]).astype(np.float32)


def _typewritten(layout: Layout, neighbours: NDArray[np.int64]) -> Floats:
    """Whether the phrase's letters are as wide as a neighbour's, as in a listing; and the share of such on the page."""
    firsts = [phrase[0] for phrase in layout.phrases]
    pitch = np.array([(word.x1 - word.x0) / len(word.text) for word in firsts])
    length = np.array([len(word.text) * word.text[0].isalpha() for word in firsts])
    alike = np.abs(pitch[neighbours] - pitch[:, None]) < SAME_PITCH_EM * layout.sizes[:, None]
    typed = (alike & (length[neighbours] != length[:, None])).any(1) & (pitch < 0.7 * layout.sizes)
    return np.column_stack([typed, np.full(len(typed), typed.mean())])
