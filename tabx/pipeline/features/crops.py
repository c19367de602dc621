"""Small pictures of slots for the recheck network, drawn from the page's words, rules and fills."""

import numpy as np

from tabx.page import Boxes, word_boxes
from tabx.pipeline.features.phrases import Layout
from tabx.pipeline.features.slots import Grid
from tabx.pipeline.features.tokens import Floats, Inputs

CROP_PX = 24
CHANNELS = 3
RULE_PX = 0.5


def pair_inputs(layout: Layout, grid: Grid, pairs: np.ndarray) -> Inputs:
    """Each pair is a row, a column, and whether the slot's partner lies above it (1) or to its left (0)."""
    words = word_boxes([w for phrase in layout.phrases for w in phrase])
    crops = []
    for row, col, above in pairs.tolist():
        first, second = (
            np.array([grid.xs[c], grid.ys[r], grid.xs[c + 1], grid.ys[r + 1]])
            for r, c in ((row - above, col - 1 + above), (row, col))
        )
        # The pair with as much again on each side.
        around = np.concatenate([2 * first[:2] - second[2:], 2 * second[2:] - first[:2]])
        crops.append([_crop((words, layout.rules, layout.fills), box) for box in (first, second, around)])
    views = dict(zip(("first", "second", "around"), np.array(crops, np.float32).swapaxes(0, 1), strict=True))
    return views | {"above": pairs[:, 2:].astype(np.float32)}


def _crop(layers: tuple[Boxes, Boxes, Boxes], box: np.ndarray) -> Floats:
    """(CHANNELS, CROP_PX, CROP_PX): the share of each pixel that is covered."""
    origin, scale = np.tile(box[:2], 2), np.tile(CROP_PX / np.maximum(box[2:] - box[:2], 1e-3), 2)
    edges, planes = np.arange(CROP_PX, dtype=np.float32), []
    for boxes, grow in zip(layers, (0, RULE_PX, 0), strict=True):
        shown = (boxes - origin) * scale + [-grow, -grow, grow, grow]
        shown = shown[(shown[:, 2:] > 0).all(1) & (shown[:, :2] < CROP_PX).all(1)]
        across, down = (
            np.clip(np.minimum(shown[:, axis + 2, None], edges + 1) - np.maximum(shown[:, axis, None], edges), 0, 1)
            for axis in (0, 1)
        )
        planes.append(np.minimum(down.T @ across, 1))
    return np.array(planes, np.float32)
