"""A picture -> the view in which its print is level, and where PyramidTabNet sees tables in that view."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from tabx.page import Boxes, as_boxes
from tabx.pipeline.networks import run_network, sigmoid
from tabx.pipeline.pixels.images.ink import padded, to_ink
from tabx.pipeline.pixels.images.measure import skew
from tabx.pipeline.pixels.images.view import View

SKEW_SIDE_PX = 1000
PAGE_PX = (384, 512)
"""The shorter and the longer side of a page as the detector sees it, unless its graph names others."""
SQUARES = 64
"""Along the longer side of a page. The steps after the detector get its marks in these, whatever its own size."""
SCORE_WEIGHT = 3
"""A dense table of figures looks alike either way, but is seen more surely upright. This is in log-odds."""
LEAST_SCORE, LEAST_GLIMPSE = 0.3, 0.1
MOST_SHARED = 0.4
"""A box that shares more of itself or of a better box with that one is the same table."""


@dataclass(slots=True)
class Sighting:
    """Boxes are in the view's pixels."""

    view: View
    boxes: Boxes
    scores: NDArray[np.float32]
    marks: NDArray[np.float32]
    """Shape (2, rows, columns): the chance that a square is in a table, and that it is in a caption or note."""
    mark_px: float
    sideways: float
    """The log-odds that the print runs up or down. They shrink on a sparse page, so two views are compared."""
    glimpses: Boxes
    """Boxes that scored too low to be taken for tables."""


def locate(picture: Image.Image) -> Sighting:
    """The view may yet lie the wrong way; only reading it can tell."""
    small = picture.reduce(max(1, round(max(picture.size) / SKEW_SIDE_PX)))
    level = View.of(picture).turned(skew(to_ink(small)))
    upright, turned = look(level), look(level.turned(-90))
    return max(upright, turned, key=lambda each: SCORE_WEIGHT * float(each.scores.max(initial=0)) - each.sideways)


def look(view: View) -> Sighting:
    sides = run_network("pyramid", {"ink": np.zeros((1, 1, 128, 128), np.float32)}).get("page_px", PAGE_PX)
    width, height = map(int, sides[:: -1 if view.size[0] > view.size[1] else 1])
    zoom = min(width / view.size[0], height / view.size[1])
    out = run_network("pyramid", {"ink": padded(to_ink(view.zoomed(zoom).render()), height, width)})
    boxes = np.clip(out["boxes"][0] / zoom, 0, view.size * 2).astype(np.float32)
    mark_px = max(width, height) / SQUARES / zoom
    grid = [round(side / zoom / mark_px) for side in (width, height)]
    marks = np.array([Image.fromarray(each).resize(grid, Image.Resampling.BOX) for each in sigmoid(out["marks"][0])])
    marks = marks[:, : max(1, round(view.size[1] / mark_px)), : max(1, round(view.size[0] / mark_px))]
    scores = np.sqrt(sigmoid(out["overlaps"][0]) * [mean_within(marks[0], box / mark_px) for box in boxes])
    kept: list[int] = []
    for i in np.argsort(-scores, kind="stable").tolist():
        if scores[i] >= LEAST_GLIMPSE and (shared(boxes[i], boxes[kept]) < MOST_SHARED).all():
            kept.append(i)
    boxes, scores, is_seen = as_boxes(boxes[kept]), scores[kept], scores[kept] >= LEAST_SCORE
    sideways = float(out["sideways"][0])
    return Sighting(view, boxes[is_seen], scores[is_seen], marks, mark_px, sideways, boxes[~is_seen])


def shared(box: NDArray, others: Boxes) -> NDArray:
    """What the box has in common with each of the others, as a share of the smaller of the two."""
    both = np.maximum(np.minimum(box[2:], others[:, 2:]) - np.maximum(box[:2], others[:, :2]), 0).prod(1)
    return both / np.maximum(np.minimum((box[2:] - box[:2]).prod(), (others[:, 2:] - others[:, :2]).prod(1)), 1e-6)


def mean_within(marks: NDArray, box: NDArray) -> float:
    x0, y0, x1, y1 = box.round().astype(int).tolist()
    inside = marks[y0:y1, x0:x1]
    return float(inside.mean()) if inside.size else 0.0
