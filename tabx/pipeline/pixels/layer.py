"""The text layer that some other OCR gave a scan: whether it can be trusted, and its words made level."""

import re

import numpy as np

from tabx.page import Boxes, Page, Scan, as_boxes, centres_inside, word_boxes
from tabx.pipeline.pixels.images.ink import to_ink
from tabx.pipeline.pixels.images.measure import stroke_tops
from tabx.pipeline.pixels.images.view import map_boxes
from tabx.pipeline.pixels.locate.boxes import Sighting
from tabx.pipeline.pixels.picture import Picture, is_upright, moved

LOOK_SIDE_PX = 1200
LEAST_COVERED_SHARE = 0.85
"""Of a table's strokes, which the layer's words must lie over."""
MOST_GARBLED_SHARE = 0.02
"""Of its words."""
_GARBLED = re.compile(
    r"(?=.*\d)[\d.,]*[OolI|]+[\d.,]*\d[\d.,OolI|]*|[\d.,]*\d[.,]?[OoI|]+|.*[a-z][01][a-z].*|.*\ufffd.*"
)


def is_good(page: Page, picture: Picture, sighting: Sighting) -> bool:
    """Whether the words cover the print of every table in sight, and have no letters for digits, as in 1O5 and l2."""
    boxes = map_boxes(picture.to_pixels(word_boxes(page.words)), sighting.view.from_source)
    for table in sighting.boxes:
        texts = [word.text for word, inside in zip(page.words, centres_inside(boxes, table), strict=True) if inside]
        if sum(bool(_GARBLED.fullmatch(text)) for text in texts) > MOST_GARBLED_SHARE * len(texts):
            return False
        zoom = min(1.0, LOOK_SIDE_PX / max(table[2:] - table[:2]))
        corners = stroke_tops(to_ink(sighting.view.crop(table, zoom).render()))
        uncovered = corners.copy()
        slack = 0.3 * (boxes[:, 2:] - boxes[:, :2]).min(1, keepdims=True) * [-1, -1, 1, 1]
        for x0, y0, x1, y1 in ((boxes + slack - np.tile(table[:2], 2)) * zoom).clip(0).astype(int).tolist():
            uncovered[y0:y1, x0:x1] = False
        if uncovered.sum() > (1 - LEAST_COVERED_SHARE) * corners.sum():
            return False
    return True


def levelled(page: Page, picture: Picture, sighting: Sighting) -> Page:
    """The page with the scan's skew taken out of the words' places."""
    view, unit = sighting.view, picture.pixel[0]
    if not is_upright(view):
        return page
    boxes = word_boxes(page.words)
    middles = (boxes[:, :2] + boxes[:, 2:]) / 2
    shifts = view.from_source(middles / unit) * unit - middles

    def to_input(level: Boxes) -> Boxes:
        return map_boxes(level / unit, view.to_source) * np.float32(unit)

    words = moved(page.words, as_boxes(boxes + np.tile(shifts, 2)), 1)
    width, height = (side * unit for side in view.size)
    seen = Scan(sighting.boxes * unit, sighting.scores, np.array([0, 0, width, height]), to_input, whole=True)
    return Page(page.number, width, height, words, scan=seen)
