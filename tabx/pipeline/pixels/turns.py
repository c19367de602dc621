"""Which way up a picture is: the way in which it reads best, and as it came unless another is clearly better."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from tabx.page import Page
from tabx.pipeline.pixels.images.ink import to_ink
from tabx.pipeline.pixels.images.measure import STROKE
from tabx.pipeline.pixels.images.view import View, map_boxes
from tabx.pipeline.pixels.locate.boxes import Sighting
from tabx.pipeline.pixels.locate.windows import OUTWARD, SNAP_EM_PX, Window, em_within
from tabx.pipeline.pixels.ocr.engine import Ocr

SAMPLE_EM = 30
"""The side of the square of a table that is tried in each turn."""
CLEAR, LEVEL = 0.95, 0.8
"""Print that reads this well is not upside down, and not sideways."""
AS_IT_CAME = 0.08
"""By how much another turn has to read better."""
LEAST_SENSE = 0.4
"""Of the characters of a result, the share that must be in words that read well."""


def likely_turns(sighting: Sighting, found: list[Window], ocr: Ocr) -> Iterator[int]:
    """Degrees by which to turn the sighting's view, the best first. Most pages cost one sample, read one way."""
    scores: dict[int, float] = {}
    trials = _trials(sighting, max(found, key=_weight), ocr)
    for degrees, score in trials:
        is_as_it_came = _is_as_it_came(sighting.view.turned(degrees))
        scores[degrees] = score + AS_IT_CAME * is_as_it_came
        if (is_as_it_came and score >= CLEAR) or (degrees == 180 and max(scores.values()) >= LEVEL):
            break
    yield (best := max(scores, key=scores.__getitem__))
    scores |= dict(trials)
    yield from sorted(scores.keys() - {best}, key=lambda degrees: -scores[degrees])


def _weight(window: Window) -> float:
    return float((window.outline[2:] - window.outline[:2]).prod() * (window.scores.max() + 0.1))


def _trials(sighting: Sighting, window: Window, ocr: Ocr) -> Iterator[tuple[int, float]]:
    from tabx.pipeline.pixels.ocr.transcribe import EM_PX, legibilities

    sample = replace(sighting, boxes=_densest(sighting.view, window.outline, window.em)[None])
    for degrees in (0, 90):
        seen = turned(sample, degrees)
        em = (em_within(seen.view, seen.boxes[0]) if degrees else None) or window.em
        yield from zip(
            (degrees, degrees + 180), legibilities(seen.view.crop(seen.boxes[0], EM_PX / em), ocr), strict=True
        )


def _densest(view: View, table: NDArray, em: float) -> NDArray:
    """The square of the table that has the most strokes of type. Its corner may be blank, or hold only leaders."""
    table, zoom = table + em / 2 * OUTWARD, SNAP_EM_PX / em
    strong = to_ink(view.crop(table, zoom).render()) > STROKE
    corners = strong[1:-1, 1:] & strong[2:, 1:] & ~strong[1:-1, :-1] & ~strong[:-2, 1:]
    side, start = SAMPLE_EM * SNAP_EM_PX, []
    for _ in range(2):
        sums = np.convolve(np.append(corners.sum(0), 0), np.ones(min(side, corners.shape[1] + 1)), "valid")
        start.append(int(sums.argmax()))
        corners = corners[:, start[-1] : start[-1] + side].T
    corner = table[:2] + np.array(start) / zoom
    return np.append(corner, np.minimum(corner + SAMPLE_EM * em, table[2:]))


def _is_as_it_came(view: View) -> bool:
    (x0, _), (x1, _) = view.to_source(np.array([(0.0, 0), (1, 0)]))
    return bool(x1 - x0 > 0.7)


def turned(sighting: Sighting, degrees: int) -> Sighting:
    """The same tables, in a view that is turned anticlockwise by some right angles."""
    view = sighting.view.turned(degrees)
    boxes, glimpses = (
        map_boxes(each, lambda points: view.from_source(sighting.view.to_source(points))).clip(0)
        for each in (sighting.boxes, sighting.glimpses)
    )
    return replace(
        sighting, view=view, boxes=boxes, glimpses=glimpses, marks=np.rot90(sighting.marks, degrees // 90, (1, 2))
    )


def sense(pages: Sequence[Page]) -> float:
    """The share of the characters that are in level words of two or more, each counted by its confidence."""
    words = [word for page in pages for word in page.words]
    read_well = sum(len(word.text) * word.confidence for word in words if len(word.text) > 1 and not word.turn)
    return read_well / max(1, sum(len(word.text) for word in words))
