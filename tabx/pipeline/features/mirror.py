"""A right-to-left table has its labels on the right. The networks see it in a mirror, as the tables that they know."""

from dataclasses import replace

import numpy as np

from tabx.page import Boxes
from tabx.pipeline.layout.phrases import Layout, reading_order
from tabx.pipeline.layout.text import RIGHT_TO_LEFT


def runs_leftward(table: Layout) -> bool:
    """Most of its words are in such a script, and they stand to the right of its figures, if it has any."""
    firsts = [phrase[0].text for phrase in table.phrases]
    if not RIGHT_TO_LEFT.search("".join(firsts)):
        return False
    is_leftward = np.array([bool(RIGHT_TO_LEFT.search(text)) for text in firsts])
    has_letters = np.array([any(map(str.isalpha, text)) for text in firsts])
    centres = table.boxes[:, ::2].mean(1)
    are_labels = has_letters.all() or centres[is_leftward].mean() > centres[~has_letters].mean()
    return bool(2 * is_leftward.sum() > has_letters.sum() and are_labels)


def mirrored(table: Layout) -> Layout:
    """With x for -x, and the phrases in their new order."""
    flipped = replace(
        table,
        boxes=_flipped(table.boxes),
        extent=_flipped(table.extent),
        rules=_flipped(table.rules),
        fills=_flipped(table.fills),
        graphics=_flipped(table.graphics),
        drawn=replace(table.drawn, boxes=_flipped(table.drawn.boxes)),
    )
    return flipped.select(reading_order(flipped.boxes, flipped.sizes)[0])


def _flipped(boxes: Boxes) -> Boxes:
    return boxes[..., [2, 1, 0, 3]] * np.array([-1, 1, -1, 1], np.float32)
