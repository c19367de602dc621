"""A grid of slots -> cells with spans and regressed boxes, and the number of header rows."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from tabx.page import Boxes
from tabx.pipeline.features.slots import MERGE_BOTH, MERGE_LEFT, MERGE_UP, Grid, make_grid, slot_inputs
from tabx.pipeline.features.tokens import Floats, Inputs
from tabx.pipeline.layout.phrases import Layout
from tabx.pipeline.networks import run_network, softmax
from tabx.pipeline.structure.bands import in_bands
from tabx.pipeline.structure.split import Split


@dataclass(slots=True)
class Tags:
    """What the decoder says of each slot; the arrays begin with (rows, cols)."""

    grid: Grid
    left: Floats
    up: Floats
    """The chance that the slot is one cell with the slot to its left, and with the one above."""
    boxes: Floats
    header_rows: int


@dataclass(slots=True)
class Cells:
    """Rectangles of slots that tile the grid, in reading order."""

    spans: NDArray[np.intp]
    """(cells, 4): first column, first row, and the column and row after the last."""
    owner: NDArray[np.intp]
    """(rows, cols): each slot's cell."""
    outlines: Boxes
    boxes: Boxes
    """The regressed box of each cell's text."""


def decode(layout: Layout, separators: Split) -> Tags:
    """A line that all the texts after it span is taken out of the separators, unless the page has drawn it."""
    tags = _decode_as_shown(layout, separators)
    grid, is_changed = tags.grid, False
    for chances, merges, lanes in zip(separators.chances, (tags.left, tags.up), (grid.cols, grid.rows), strict=True):
        lines = np.flatnonzero(chances > 0.5)
        least = np.where(np.bincount(lanes, minlength=len(lines) + 1) > 0, 1.0, 0.0)
        np.minimum.at(least, lanes, merges[grid.rows, grid.cols])
        is_spanned = (least[1:] > 0.5) & (chances[lines] < 1)
        chances[lines[is_spanned]] *= 1 - least[1:][is_spanned]
        is_changed |= bool(is_spanned.any())
    return _decode_as_shown(layout, separators) if is_changed else tags


def _decode_as_shown(layout: Layout, separators: Split) -> Tags:
    grid = separators.grid(layout)
    if not (mirror := separators.mirror):
        return _decode(layout, grid, separators.encoded)
    seen = _decode(mirror, make_grid(mirror, -grid.xs[-2:0:-1], grid.ys[1:-1]), separators.encoded)
    boxes = seen.boxes[:, ::-1, [2, 1, 0, 3]]
    boxes[..., ::2] = 1 - boxes[..., ::2]
    return Tags(grid, np.roll(seen.left[:, ::-1], 1, 1), seen.up[:, ::-1], boxes, seen.header_rows)


def _decode(layout: Layout, grid: Grid, encoded: Inputs) -> Tags:
    outputs = in_bands(_run_decoder, layout, grid, encoded)
    tags = softmax(outputs["tags"]).reshape(*grid.shape, -1)
    left, up = tags[..., MERGE_LEFT] + tags[..., MERGE_BOTH], tags[..., MERGE_UP] + tags[..., MERGE_BOTH]
    left[:, 0] = up[0] = 0
    header = np.cumsum([0, *outputs["header"].reshape(grid.shape).mean(1)])
    return Tags(grid, left, up, outputs["cell_boxes"].reshape(*grid.shape, 4), int(header.argmax()))


def _run_decoder(layout: Layout, grid: Grid, encoded: Inputs) -> Inputs:
    return run_network("decoder", encoded | slot_inputs(layout, grid))


def fill_corner(tags: Tags) -> None:
    """The head of the first column takes the blank over it. Publishers mark it either way, so no network can tell."""
    rows = tags.grid.rows[(tags.grid.cols == 0) & (tags.grid.rows < tags.header_rows)]
    if len(rows) and not (tags.left[: rows.min() + 1, 1:2] > 0.5).any():
        tags.up[1 : rows.min() + 1, 0] = 1


def tags_to_cells(tags: Tags) -> Cells:
    """Grow each cell rightward and then downward while the tags agree, so that any tags give a valid grid."""
    grid = tags.grid
    n_rows, n_cols = grid.shape
    owner = [[-1] * n_cols for _ in range(n_rows)]
    left, up, spans = tags.left.tolist(), tags.up.tolist(), list[tuple[int, int, int, int]]()
    for r0, c0 in np.ndindex(n_rows, n_cols):
        if owner[r0][c0] >= 0:
            continue
        r1, c1 = r0 + 1, c0 + 1
        while c1 < n_cols and owner[r0][c1] < 0 and left[r0][c1] > 0.5:
            c1 += 1
        while r1 < n_rows and sum(up[r1][c0:c1]) > (c1 - c0) / 2:
            r1 += 1
        for row in owner[r0:r1]:
            row[c0:c1] = [len(spans)] * (c1 - c0)
        spans.append((c0, r0, c1, r1))

    owners, edges = np.array(owner), np.array(spans)
    outlines = np.column_stack([grid.xs[edges[:, 0]], grid.ys[edges[:, 1]], grid.xs[edges[:, 2]], grid.ys[edges[:, 3]]])
    # A column line that every row spans is no line.
    edges[:, ::2] = np.searchsorted(np.unique(edges[:, ::2]), edges[:, ::2])
    shares = np.zeros((len(spans), 4), np.float32)
    np.add.at(shares, owners.ravel(), tags.boxes.reshape(-1, 4))
    shares /= np.bincount(owners.ravel())[:, None]
    boxes = np.tile(outlines[:, :2], 2) + shares * np.tile(outlines[:, 2:] - outlines[:, :2], 2)
    return Cells(
        edges,
        owners,
        outlines,
        np.hstack([np.minimum(boxes[:, :2], boxes[:, 2:]), np.maximum(boxes[:, :2], boxes[:, 2:])]),
    )
