"""Labelled layouts -> the networks' inputs with their targets."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

from tabx.pipeline.detect.roles import Role
from tabx.pipeline.features.gaps import Gaps, find_gaps, splitter_inputs
from tabx.pipeline.features.parting import part_phrases
from tabx.pipeline.features.slots import MERGE_LEFT, MERGE_UP, Grid, make_grid, slot_inputs
from tabx.pipeline.features.tokens import Inputs, token_inputs
from tabx.pipeline.layout.drawn import X, Y
from tabx.pipeline.layout.phrases import Layout
from training.labels import Known, label_of
from training.masks import may_be_titles, unsure_structure

EDGE_WEIGHT = 3.0
TYPICAL_TABLE_PHRASES = 40


def table_layouts(layout: Layout) -> list[Layout]:
    """Each table of a page whose cells are labelled, as the splitter would get it."""
    members: dict[int, list[int]] = {}
    for i, label in enumerate(map(label_of, layout.phrases)):
        if label.span:
            members.setdefault(label.table, []).append(i)
    return [part_phrases(layout.crop(indices)) for indices in members.values()]


def detector_example(layout: Layout) -> Inputs:
    inputs = token_inputs(layout)
    labels = [label_of(phrase) for phrase in layout.phrases]
    roles = np.array([label.role for label in labels], np.int64)
    tables = np.unique([label.table for label in labels], return_inverse=True)[1]
    neighbours, in_table = inputs["neighbours"], roles != Role.OTHER
    known = in_table[:, None] & in_table[neighbours] & (neighbours != np.arange(len(roles))[:, None])
    same = tables[:, None] == tables[neighbours]
    # The middle of a large table is easy and plentiful; its edges decide whether it comes out whole.
    size = np.bincount(tables)[tables]
    weights = np.where(roles == Role.CELL, np.minimum(1, np.sqrt(TYPICAL_TABLE_PHRASES / size)), 1)
    at_edge = ((roles[:, None] != roles[neighbours]) | (known & ~same))[:, 2:].any(1)
    knows = np.where(may_be_titles(layout, labels), Known.NOTHING, [label.known for label in labels])
    possible = np.where(knows[:, None] == Known.NO_CELL, np.arange(len(Role)) != Role.CELL, np.eye(len(Role))[roles])
    return inputs | {
        "ruled_out_roles": (1 - possible).astype(np.float32),
        "role_weights": (np.where(at_edge, EDGE_WEIGHT, weights) * (knows != Known.NOTHING)).astype(np.float32),
        "link_labels": np.where(known & (knows[neighbours] != Known.NOTHING), same, -1),
    }


def structure_example(layout: Layout) -> Inputs | None:
    """With the true grid; None where straight separators cannot give the labelled cells."""
    example = splitter_example(layout)
    return example and grid_example(layout, example)


def splitter_example(layout: Layout) -> Inputs | None:
    labels = [label_of(phrase) for phrase in layout.phrases]
    if not all(label.span for label in labels):
        return None
    gaps, targets = [find_gaps(layout, axis) for axis in (X, Y)], {}
    for axis, (start, end) in enumerate(_extents(layout)):
        chosen = _separating_gaps(gaps[axis], start, end, may_overlap=axis == X and not labels[0].loose)
        if chosen is None:
            return None
        is_cut = targets[f"{'xy'[axis]}_labels"] = np.zeros(len(gaps[axis].opens) + 1, np.int64)
        is_cut[0], is_cut[chosen + 1] = -1, 1
    return splitter_inputs(layout, *gaps) | targets


def grid_example(layout: Layout, example: Inputs, false_lines: Sequence[ArrayLike] = ((), ())) -> Inputs | None:
    """The splitter's example with the decoder's. The gaps in `false_lines` are lines too, which the cells span."""
    labels, gaps = [label_of(phrase) for phrase in layout.phrases], [find_gaps(layout, axis) for axis in (X, Y)]
    cuts, ranges = [], []
    for axis, (start, end) in enumerate(_extents(layout)):
        lines, true = _needed_lines(start, end), np.flatnonzero(example[f"{'xy'[axis]}_labels"][1:] == 1)
        drawn = true if labels[0].loose else np.union1d(true, false_lines[axis]).astype(np.intp)
        cuts.append(gaps[axis].middles[drawn])
        edges = np.array([0, *np.searchsorted(drawn, true) + 1, len(drawn) + 1])
        ranges += [edges[np.searchsorted(lines, start, "right")], edges[np.searchsorted(lines, end) + 1]]
    grid, spans = make_grid(layout, *cuts), np.array([label.span for label in labels])
    headers = [-1 if label.header is None else int(label.header) for label in labels]
    if not (slots := _slot_targets(layout, grid, spans, np.column_stack(ranges), headers)):
        return None
    example = example | slot_inputs(layout, grid) | slots | {"y_labels": example["y_labels"].copy()}
    if labels[0].loose:
        rows, tags = unsure_structure(layout, grid, gaps[Y], slots["box_labels"][:, 0].reshape(grid.shape) >= 0)
        tags[0] &= not slots["tag_labels"][: grid.shape[1]].any()  # a top row with one span has them all
        example["y_labels"][1:][rows] = example["tag_labels"][tags.ravel()] = -1
    weights = {f"{axis}_weights": (example[f"{axis}_labels"] >= 0).astype(np.float32) for axis in "xy"}
    return example | weights | {"slot_weights": np.ones(len(example["slots"]), np.float32)}


def _extents(layout: Layout) -> list[tuple[NDArray, NDArray]]:
    """Along x and along y: where each phrase's cell starts and ends in the labelled grid."""
    rows, cols, rowspans, colspans = np.array([label_of(phrase).span for phrase in layout.phrases]).T
    return [(cols, cols + colspans), (rows, rows + rowspans)]


def _needed_lines(start: NDArray, end: NDArray) -> list[int]:
    """The grid lines that can be seen: a cell starts there, and another lies wholly between it and the one before."""
    lines, previous = [], start.min()
    for line in np.unique(start)[1:].tolist():
        if ((start >= previous) & (end <= line)).any():
            lines.append(previous := line)
    return lines


def _separating_gaps(gaps: Gaps, start: NDArray, end: NDArray, may_overlap: bool) -> NDArray[np.intp] | None:
    """For each grid line, the first gap after everything that ends there.

    Where the texts of two columns overlap, it is the gap between their centres that the fewest of them cross.
    """
    chosen, middles, centres = [], gaps.middles, (gaps.low + gaps.high) / 2
    for line in _needed_lines(start, end):
        before, after = end <= line, start >= line
        gap = int(np.searchsorted(middles, gaps.high[before].max()))
        if gap == len(middles) or middles[gap] > gaps.low[after].min():
            between = np.flatnonzero((middles > centres[before].max()) & (middles < centres[after].min()))
            if not (may_overlap and len(between)):
                return None
            places = middles[between, None]
            gap = between[((gaps.high[before] > places).sum(1) + (gaps.low[after] < places).sum(1)).argmin()]
        chosen.append(gap)
    return np.array(chosen, np.intp) if (np.diff(chosen) > 0).all() else None


def _slot_targets(layout: Layout, grid: Grid, spans: NDArray, ranges: NDArray, headers: list[int]) -> Inputs | None:
    _, first, cell_of = np.unique(spans[:, 0] * 10_000 + spans[:, 1], return_index=True, return_inverse=True)
    low, high = np.full((len(first), 2), np.inf, np.float32), np.full((len(first), 2), -np.inf, np.float32)
    np.minimum.at(low, cell_of, layout.boxes[:, :2])
    np.maximum.at(high, cell_of, layout.boxes[:, 2:])
    c0, c1, r0, r1 = ranges[first].T
    origin = np.column_stack([grid.xs[c0], grid.ys[r0]] * 2)
    size = np.column_stack([grid.xs[c1] - grid.xs[c0], grid.ys[r1] - grid.ys[r0]] * 2)
    boxes = np.clip((np.hstack([low, high]) - origin) / size, 0, 1)

    tags, owner = np.zeros(grid.shape, np.int64), np.full(grid.shape, -1)
    header = np.full(grid.shape[0], -1)
    header[r0] = np.array(headers)[first]
    owner[r0, c0] = np.arange(len(first))
    for cell in np.flatnonzero((r1 - r0 > 1) | (c1 - c0 > 1)):
        owner[r0[cell] : r1[cell], c0[cell] : c1[cell]] = cell
        tags[r0[cell] : r1[cell], c0[cell] + 1 : c1[cell]] |= MERGE_LEFT
        tags[r0[cell] + 1 : r1[cell], c0[cell] : c1[cell]] |= MERGE_UP
    if (owner >= 0).sum() != ((r1 - r0) * (c1 - c0)).sum():
        return None
    return {
        "tag_labels": tags.ravel(),
        "header_labels": np.repeat(header, grid.shape[1]),
        "box_labels": np.where(owner.reshape(-1, 1) >= 0, boxes[owner.ravel()], -1).astype(np.float32),
    }
