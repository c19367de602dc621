"""SEMv2's separators, each a curve of its own, and the view in which they are straight."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from tabx.pipeline.networks import run_network, sigmoid
from tabx.pipeline.pixels.images.ink import padded, to_ink
from tabx.pipeline.pixels.images.view import Mapping, Points, View

EM_PX = 8
"""The font size at which the network sees a table."""
ACROSS_PX = (4, 2)
ALONG_PX = 16
"""A curve starts every ACROSS_PX along x and along y, and has a point every ALONG_PX of its length."""
DEGREES = (2, 4)
"""Of the polynomials that columns and rows follow: a page curls along its rows."""
LEAST_BEND_EM = (0.5, 0.22)
"""Columns and rows that stray less than this from straight are left so."""
MOST_ROUNDS = 4
BETWEEN_WEIGHT = 0.15
"""A curve that is no separator still follows the print, and steadies the fit for a table with few."""
STIFFNESS = 2e-4


@dataclass(slots=True)
class Flat:
    view: View
    columns: NDArray[np.float32]
    """For each x of the view, the chance that a separator of columns runs there."""


def flatten(view: View, em: float, table: NDArray) -> Flat:
    """`table` is the box within the view, `em` its font size. Each round looks again at what the last one left."""
    zoom = EM_PX / em
    for remaining in reversed(range(MOST_ROUNDS + 1)):
        ink = to_ink(view.zoomed(zoom).render())
        height, width = (max(2, -(-side // ALONG_PX)) * ALONG_PX for side in ink.shape)
        out = run_network("curves", {"ink": padded(ink, height, width)})
        chances = [sigmoid(out[f"{name}_chances"][0]) for name in "xy"]
        fits = [_fit(out[f"{name}_curves"][0], chances[axis], axis, table * zoom) for axis, name in enumerate("xy")]
        if not remaining or not any(fits):
            break
        view = view.through(_bent(fits, zoom))
    starts = (np.arange(len(chances[0])) + 0.5) * ACROSS_PX[0] / zoom
    return Flat(view, np.interp(np.arange(view.size[0]), starts, chances[0]).astype(np.float32))


def _fit(curves: NDArray, chances: NDArray, axis: int, table: NDArray) -> Mapping | None:
    """A smooth family of curves through the separators: (start, position along) -> how far the curve has strayed."""
    starts, steps = (np.arange(len(curves)) + 0.5) * ACROSS_PX[axis], (np.arange(curves.shape[1]) + 0.5) * ALONG_PX
    low, high = table[[axis, 1 - axis]] - EM_PX, table[[axis + 2, 3 - axis]] + EM_PX
    grid = np.stack(np.meshgrid(starts, steps, indexing="ij"), 2)
    inside = ((grid >= low) & (grid <= high)).all(2)
    if not inside.any():
        return None

    def terms(points: Points) -> NDArray:
        """Beyond the table, the curves run on straight and parallel."""
        start, along = np.moveaxis((2 * points - low - high) / (high - low), -1, 0)[..., None]
        powers, held = np.arange(1, DEGREES[axis] + 1), np.clip(along, -1, 1)
        curved = held**powers + powers * held ** (powers - 1) * (along - held)
        return np.concatenate([curved * np.clip(start, -1.3, 1.3) ** power for power in range(3)], -1)

    # Where a curve starts is no part of its shape, so each is measured from its own mean.
    share = inside / np.maximum(inside.sum(1, keepdims=True), 1)
    design, strays = terms(grid), curves - (curves * share).sum(1, keepdims=True)
    design, strays = (design - (design * share[..., None]).sum(1, keepdims=True))[inside], strays[inside]
    weights = trust = np.broadcast_to(BETWEEN_WEIGHT + chances[:, None], inside.shape)[inside]
    for _ in range(3):
        weighted = design.T * weights / weights.sum()
        solution = np.linalg.solve(weighted @ design + STIFFNESS * np.eye(design.shape[1]), weighted @ strays)
        weights = trust / (1 + (design @ solution - strays) ** 2)
    if np.quantile(np.abs(design @ solution), 0.98) < LEAST_BEND_EM[axis] * EM_PX / 2:
        return None
    return lambda points: terms(points) @ solution


def _bent(fits: list[Mapping | None], zoom: float) -> Mapping:
    """A point of the flat view lies where its column's curve crosses its row's."""
    columns, rows = fits

    def mapping(points: Points) -> Points:
        u, v = x, y = np.moveaxis(points * zoom, -1, 0)
        for _ in range(3):
            x = u + columns(np.stack([u, y], -1)) if columns else u
            y = v + rows(np.stack([v, x], -1)) if rows else v
        return np.stack([x, y], -1) / zoom

    return mapping
