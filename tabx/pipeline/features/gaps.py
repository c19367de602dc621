"""The places along one axis where a separator could lie, and the strips between them."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from tabx.pipeline.features.cues import gap_cues
from tabx.pipeline.features.tokens import Floats, Inputs, squash, token_inputs
from tabx.pipeline.features.windows import windows_along
from tabx.pipeline.layout.drawn import X, Y, fill_edges, lines_across
from tabx.pipeline.layout.phrases import Layout

GAP_FEATURES = 18
GAP_NEIGHBOURS = (-2, -1, 1, 2)
TRIM_EM = {X: 0.02, Y: 0.3}
"""Phrases are trimmed to their cores, so that tight lines and lines set half a line apart still leave a gap."""


@dataclass(slots=True)
class Gaps:
    """Going along an axis, each place where a phrase has just ended and the next event is one starting."""

    axis: int
    low: Floats
    high: Floats
    """Where each phrase's core starts and ends."""
    opens: Floats
    closes: Floats
    """Where each gap starts and ends."""

    @property
    def middles(self) -> Floats:
        return (self.opens + self.closes) / 2


def find_gaps(layout: Layout, axis: int) -> Gaps:
    low, high = layout.boxes[:, axis], layout.boxes[:, axis + 2]
    trim = np.minimum(TRIM_EM[axis] * layout.sizes, (high - low) * 0.4)
    low, high = low + trim, np.maximum(high - trim, low + trim + 0.01)
    events = np.concatenate([low, high])
    order = np.argsort(events, kind="stable")
    is_end = order >= len(low)
    at = np.flatnonzero(is_end[:-1] & ~is_end[1:])
    return Gaps(axis, low, high, events[order[at]], events[order[at + 1]])


def splitter_inputs(layout: Layout, across: Gaps, down: Gaps) -> Inputs:
    inputs = token_inputs(layout) | gap_inputs(layout, across) | gap_inputs(layout, down)
    return inputs | windows_along(np.argsort(inputs["x_strips"][:, 0], kind="stable"), "column_")


def gap_inputs(layout: Layout, gaps: Gaps) -> Inputs:
    """One row for each strip, which also stands for the gap that leads into it; the first strip has none."""
    axis, em, extent = gaps.axis, layout.em, layout.extent
    strips = len(gaps.opens) + 1
    starts_in, ends_in = np.searchsorted(gaps.middles, gaps.low), np.searchsorted(gaps.middles, gaps.high)
    starting, ending = np.bincount(starts_in, minlength=strips), np.bincount(ends_in, minlength=strips)
    crossing = np.concatenate([[0], np.cumsum(starting - ending)[:-1]])
    opens = np.concatenate([[gaps.low.min()], gaps.opens])
    closes = np.concatenate([[gaps.low.min()], gaps.closes])
    width = (closes - opens) / em
    clear = width[1:][crossing[1:] == 0]
    narrowest, usual = (clear.min(), np.median(clear)) if len(clear) else (0, 0)
    centres = (closes + np.append(gaps.opens, gaps.high.max())) / 2

    ruled = []
    for lines in (lines_across(layout.rules, axis), lines_across(fill_edges(layout.fills), axis)):
        length = (lines[:, 3 - axis] - lines[:, 1 - axis]) / (extent[3 - axis] - extent[1 - axis])
        ruled.append(np.minimum(np.bincount(np.searchsorted(centres, lines[:, axis]), length, strips + 1)[:-1], 1))
    features = np.column_stack(
        [
            np.arange(strips) == 0,
            squash(width, 0.25),
            np.tanh((width - narrowest) * 4),
            np.tanh((width - usual) * 4),
            squash((centres - closes) / em),
            crossing == 0,
            np.log1p(crossing) / 2,
            np.log1p(starting) / 2,
            starting / starting.max(),
            crossing / (crossing + starting).max(),
            (closes - extent[axis]) / (extent[axis + 2] - extent[axis]),
            *ruled,
            np.full(strips, (ruled[0][1:] > 0.5).mean() if strips > 1 else 0),
            *_across_drawn_cells(layout, starts_in, ends_in, strips),
        ]
    )
    name = "xy"[axis]
    return {
        f"{name}_gaps": features.astype(np.float32),
        f"{name}_cues": gap_cues(layout, axis, centres, starts_in),
        f"{name}_counts": np.column_stack([starting, ending, crossing]).astype(np.float32),
        f"{name}_strips": np.column_stack([starts_in, ends_in]).astype(np.int64),
        f"{name}_neighbours": np.clip(np.arange(strips)[:, None] + GAP_NEIGHBOURS, 0, strips - 1),
    }


def _across_drawn_cells(layout: Layout, starts_in: NDArray, ends_in: NDArray, strips: int) -> list[NDArray]:
    """For each gap: how many drawn cells have text on both sides, and how many have theirs end, or start, there."""
    inside = layout.homes >= 0
    cells, own = np.unique(layout.homes[inside], return_inverse=True)
    first, last = np.full(len(cells), strips), np.zeros(len(cells), np.intp)
    np.minimum.at(first, own, starts_in[inside])
    np.maximum.at(last, own, ends_in[inside])
    starting, ending = np.bincount(first, minlength=strips), np.bincount(last, minlength=strips)
    parted, ended = np.append(0, np.cumsum(starting - ending)[:-1]), np.append(0, ending[:-1])
    return [np.log1p(parted), np.log1p(starting) / 2, np.log1p(ended) / 2, parted / np.maximum(parted + starting, 1)]
