"""Where a loose label may be wrong, so that it teaches nothing there."""

import re

import numpy as np
from numpy.typing import NDArray

from tabx.pipeline.features.gaps import Gaps
from tabx.pipeline.features.slots import Grid, text_centres
from tabx.pipeline.layout.drawn import Y, fill_edges, lines_across
from tabx.pipeline.layout.phrases import Layout
from training.labels import Label

Mask = NDArray[np.bool_]

FIGURE = re.compile(r"(?!(19|20)\d\d$)\W{0,2}\d[\d.,]*\W{0,2}$")
TITLE_WORDS = 6
RULED_SHARE = 0.7


def may_be_titles(layout: Layout, labels: list[Label]) -> Mask:
    """A long text alone in the first or last row of a loose table may be its title or its note."""
    masked = np.zeros(len(labels), bool)
    for table in {label.table for label in labels if label.loose and label.span}:
        spans = {i: label.span for i, label in enumerate(labels) if label.table == table and label.span}
        first, end = min(s.col for s in spans.values()), max(s.col + s.colspan for s in spans.values())
        for row in (min(s.row for s in spans.values()), max(s.row for s in spans.values())):
            own = [i for i, span in spans.items() if span.row == row]
            span, is_long = spans[own[0]], sum(len(layout.phrases[i]) for i in own) >= TITLE_WORDS
            masked[own] = len({spans[i] for i in own}) == 1 and span.col == first and (is_long or span.colspan == end)
    return masked


def unsure_structure(layout: Layout, grid: Grid, gaps: Gaps, owned: Mask) -> tuple[Mask, Mask]:
    """Which gaps between lines, and which slots' tags, a loose table does not settle.

    An unruled cut may part the lines of one cell: in a header, before a small letter, or where the other rows are
    ruled. A gap that is no cut may lie between two rows: in a header, or between two lines of figures. An empty slot
    may belong to a span, unless it is a gap in a row of figures.
    """
    figures = np.zeros(grid.shape, bool)
    is_figure = np.array([bool(FIGURE.match(phrase[0].text)) and len(phrase) <= 3 for phrase in layout.phrases])
    figures[grid.rows[is_figure], grid.cols[is_figure]] = True
    has_figures = figures[:, 1:].sum(1) > 0
    in_header = np.arange(len(owned)) < (has_figures & owned[:, 0]).argmax()

    lines = lines_across(np.vstack([layout.rules, fill_edges(layout.fills)]), Y)
    ruled = np.bincount(np.searchsorted(text_centres(layout, grid, Y), lines[:, 1]), minlength=len(owned) + 1)[1:-1] > 0
    firsts = np.unique(grid.rows, return_index=True)
    runs_on = np.zeros(len(owned), bool)
    runs_on[firsts[0]] = [layout.phrases[i][0].text[0].islower() for i in firsts[1]]
    mostly_ruled = ruled.sum() >= RULED_SHARE * len(ruled)
    cuts = ~ruled & (in_header[1:] | ((runs_on[1:] | mostly_ruled) & ~(has_figures[1:] & has_figures[:-1])))

    rows, is_cut = np.searchsorted(grid.ys[1:-1], gaps.middles), np.isin(gaps.middles, grid.ys)
    unsure = in_header[rows] | _between_figures(gaps, grid, is_figure & (grid.cols > 0))
    unsure[is_cut] = cuts

    empty = ~owned
    empty[has_figures & ~in_header, 1:] = False
    slots = empty | in_header[:, None] | (np.append(cuts, False) | np.append(False, cuts))[:, None]
    slots[1:] |= empty[:-1]
    slots[:, 1:] |= empty[:, :-1]
    return unsure, slots


def _between_figures(gaps: Gaps, grid: Grid, is_figure: Mask) -> Mask:
    """Whether a slot has a figure on both sides of each gap."""
    slots = np.unique((grid.rows * grid.shape[1] + grid.cols)[is_figure], return_inverse=True)[1]
    first, last = np.full(len(slots), np.inf), np.full(len(slots), -np.inf)
    np.minimum.at(first, slots, gaps.low[is_figure])
    np.maximum.at(last, slots, gaps.low[is_figure])
    return ((first < gaps.middles[:, None]) & (gaps.middles[:, None] < last)).sum(1) > 0
