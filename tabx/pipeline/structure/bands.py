"""The decoder needs memory for every slot, filled or not, so a huge grid is shown to it a band of rows at a time."""

from collections.abc import Callable

import numpy as np

from tabx.pipeline.features.slots import Grid
from tabx.pipeline.features.tokens import Inputs
from tabx.pipeline.layout.phrases import Layout

BAND_SLOTS = 6_000
CONTEXT_ROWS = 4
"""Above and below a band, so that its first and last rows are not taken for those of a table."""

Decoder = Callable[[Layout, Grid, Inputs], Inputs]
"""Gives arrays with an entry for each slot."""


def in_bands(decoder: Decoder, layout: Layout, grid: Grid, encoded: Inputs) -> Inputs:
    """The arrays of `encoded` have an entry for each phrase."""
    n_rows, n_cols = grid.shape
    if n_rows * n_cols <= BAND_SLOTS:
        return decoder(layout, grid, encoded)
    step, filled, bands = max(BAND_SLOTS // n_cols, CONTEXT_ROWS), np.unique(grid.rows), []
    for start in range(0, n_rows, step):
        nearest = filled[np.abs(filled - start).argmin()]  # The decoder needs a phrase, and rows may have none.
        top = max(min(start - CONTEXT_ROWS, nearest), 0)
        foot = min(max(start + step + CONTEXT_ROWS, nearest + 1), n_rows)
        own = np.flatnonzero((top <= grid.rows) & (grid.rows < foot))
        band = Grid(grid.xs, grid.ys[top : foot + 1], grid.rows[own] - top, grid.cols[own])
        outputs = decoder(layout.select(own), band, {key: each[own] for key, each in encoded.items()})
        bands.append({key: each[(start - top) * n_cols :][: step * n_cols] for key, each in outputs.items()})
    return {key: np.concatenate([band[key] for band in bands]) for key in bands[0]}
