"""Which way up a picture is: the way in which it reads best, and as it came unless another is clearly better."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from tabx.page import Page
from tabx.pipeline.pixels.images.view import View, map_boxes
from tabx.pipeline.pixels.locate.boxes import Sighting
from tabx.pipeline.pixels.locate.windows import em_within
from tabx.pipeline.pixels.ocr.engine import Ocr

SAMPLE_EM = 30
"""The side of the square of a table that is tried in each turn."""
CLEAR = 0.95
"""A turn that reads this well needs no rival."""
AS_IT_CAME = 0.08
"""By how much another turn has to read better."""
LEAST_SENSE = 0.4
"""Of the characters of a result, the share that must be in words that read well."""


def likely_turns(sighting: Sighting, ocr: Ocr) -> Iterator[int]:
    """Degrees by which to turn the sighting's view, the best first. Most pages cost one sample, read one way."""
    scores: dict[int, float] = {}
    trials = _trials(sighting, ocr)
    for degrees, score in trials:
        is_as_it_came = _is_as_it_came(sighting.view.turned(degrees))
        scores[degrees] = score + AS_IT_CAME * is_as_it_came
        if is_as_it_came and score >= CLEAR:
            break
    yield (best := max(scores, key=scores.__getitem__))
    scores |= dict(trials)
    yield from sorted(scores.keys() - {best}, key=lambda degrees: -scores[degrees])


def _trials(sighting: Sighting, ocr: Ocr) -> Iterator[tuple[int, float]]:
    from tabx.pipeline.pixels.ocr.transcribe import EM_PX, legibilities

    areas = (sighting.boxes[:, 2:] - sighting.boxes[:, :2]).prod(1)
    table = int((areas * (sighting.scores + 0.1)).argmax())
    for degrees in (0, 90):
        seen = turned(sighting, degrees)
        box = seen.boxes[table]
        if em := em_within(seen.view, box):
            # Its top left corner has the labels and the header: words tell up from down better than figures do.
            sample = np.append(box[:2] - em / 2, np.minimum(box[2:] + em / 2, box[:2] + SAMPLE_EM * em))
            yield from zip((degrees, degrees + 180), legibilities(seen.view.crop(sample, EM_PX / em), ocr), strict=True)
        else:
            yield degrees, 0.0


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
    """The share of the characters that are in words of two or more, each counted by its confidence."""
    words = [word for page in pages for word in page.words]
    read_well = sum(len(word.text) * word.confidence for word in words if len(word.text) > 1)
    return read_well / max(1, sum(len(word.text) for word in words))
