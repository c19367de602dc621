"""A second opinion from the ink: where the pixel detector may have missed a table, or seen a false one."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from tabx.page import Boxes, as_boxes, centres_inside
from tabx.pipeline.pixels.images.ink import to_ink
from tabx.pipeline.pixels.locate.boxes import Sighting, mean_within, shared
from tabx.pipeline.pixels.locate.ink_layout import Print, columns, grids, merged, print_of

LOOK_SIDE_PX = 1100
NEAR_EM = 1.5
MOST_SHARED = 0.2
"""A place that shares more with a table in sight is part of it."""
LEAST_MARKED = 0.02
"""Where the detector gives a table less chance than this, it has seen a chart, a list or a formula for what it is."""
CAPTION_MARKED, CAPTION_REACH_EM = 0.5, 4
MOST_SUSPECTS = 4
FEWEST_PAIRS, LEAST_TYPED_SHARE = 2, 0.7
BEYOND_DOUBT = 0.92
"""A box with this score is a table whatever its ink shows, such as light type on dark fills."""


def reconsidered(sighting: Sighting) -> Sighting:
    """Score 0 leaves a box to the text detector. It goes to those that the ink belies, and to those that it adds."""
    return with_suspects(replace(sighting, scores=sighting.scores * are_borne_out(sighting)))


def with_suspects(sighting: Sighting) -> Sighting:
    """With each other place that has print in columns, a filled grid, or rows of which the detector had a glimpse."""
    zoom = min(1.0, LOOK_SIDE_PX / max(sighting.view.size))
    if (found := print_of(to_ink(sighting.view.zoomed(zoom).render()))) is None:
        return sighting
    drawn = np.vstack([columns(found), grids(found)]) / zoom
    faint = [box for box in sighting.glimpses if _pairs(found, box * zoom) >= FEWEST_PAIRS]
    reach = CAPTION_REACH_EM * found.em / zoom
    places = [
        box
        for box in [*drawn, *faint]
        if (shared(box, sighting.boxes) <= MOST_SHARED).all()
        and (_marked(sighting, box) >= LEAST_MARKED or _has_caption(sighting, box, reach))
    ]
    suspects = merged(as_boxes(places), NEAR_EM * found.em / zoom)
    likeliest = sorted(suspects, key=lambda box: -_marked(sighting, box))[:MOST_SUSPECTS]
    suspects = as_boxes([box for box in likeliest if _shows_cells(sighting, box)])
    scores = np.append(sighting.scores, np.zeros(len(suspects), np.float32))
    return replace(sighting, boxes=np.vstack([sighting.boxes, suspects]), scores=scores)


def are_borne_out(sighting: Sighting) -> NDArray[np.bool_]:
    """For each box, whether the ink lets it pass for a table."""
    pairs = zip(sighting.boxes, sighting.scores, strict=True)
    return np.array([score >= BEYOND_DOUBT or _shows_cells(sighting, box) for box, score in pairs], bool)


def _shows_cells(sighting: Sighting, box: NDArray) -> bool:
    """Whether it is mostly type, side by side in several lines. A photo, a logo or a heat map is not."""
    view = sighting.view.crop(box, min(2.0, LOOK_SIDE_PX / max(*(box[2:] - box[:2]), 1)))
    found = print_of(to_ink(view.render()))
    if found is None or found.typed_share < LEAST_TYPED_SHARE:
        return False
    return _pairs(found, np.array([0, 0, *view.size])) >= FEWEST_PAIRS


def _pairs(found: Print, box: NDArray) -> int:
    """The lines in the box that have more than one phrase."""
    phrases: Boxes = found.phrases[centres_inside(found.phrases, box)]
    lines = np.cumsum(np.diff(np.sort(phrases[:, 1::2].mean(1)), prepend=0) > found.em / 2)
    return int((np.bincount(lines) > 1).sum())


def _marked(sighting: Sighting, box: NDArray) -> float:
    return mean_within(sighting.marks[0], box / sighting.mark_px)


def _has_caption(sighting: Sighting, box: NDArray, reach: float) -> bool:
    x0, y0, x1, y1 = (np.array([box[0], box[1] - reach, box[2], box[1]]) / sighting.mark_px).clip(0).round().astype(int)
    return bool((sighting.marks[1, y0 : y1 + 1, x0:x1] > CAPTION_MARKED).any())
