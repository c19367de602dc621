"""The lines of type: from the ink where they stand clear of each other, and from PaddleOCR's detector elsewhere."""

import cv2
import numpy as np
from numpy.typing import NDArray

from tabx.page import Boxes, as_boxes
from tabx.pipeline.pixels.locate.ink_layout import hulls, merged
from tabx.pipeline.pixels.locate.windows import OUTWARD
from tabx.pipeline.pixels.ocr.drawings import EM_PX
from tabx.pipeline.pixels.ocr.engine import Gray, Ocr

CUT_GAP_EM = 1.0
"""A wider gap ends a line."""
LETTER_EM, TALL_EM = 0.4, 1.35
"""The least height of a letter, and the greatest of a line. Anything taller may be two that touch."""
MARGIN_EM, CONTEXT_EM = 0.25, 2
"""Around a line's ink, as the detector leaves it; and around what the detector is shown."""
FINDING_EM_PX = 13
"""The detector sees a smaller copy."""


def find_lines(ink: Gray, blobs: Boxes, upright_rules: Boxes, ocr: Ocr) -> Boxes:
    """The detector is for what runs together: lines that touch, large or turned type, dirt and pictures."""
    if not len(blobs):
        return as_boxes()
    widths, heights = (blobs[:, 2:] - blobs[:, :2]).T / EM_PX
    is_bar = (widths > 0.6) & (heights < LETTER_EM / 2)  # the strokes of 二 are one character
    reaches = blobs + np.outer(is_bar, [0, -1, 0, 1]) * round(LETTER_EM * EM_PX * 0.6)
    numbers = np.unique(groups(reaches, CUT_GAP_EM * EM_PX, 1, upright_rules), return_inverse=True)[1]
    boxes = as_boxes(hulls(blobs, numbers))
    is_tangled = boxes[:, 3] - boxes[:, 1] > TALL_EM * EM_PX
    is_line = ~is_tangled & (np.bincount(numbers, widths * (heights > LETTER_EM)) > LETTER_EM * 2)
    is_line |= ~is_tangled & (np.bincount(numbers, is_bar) > 1) & (boxes[:, 3] - boxes[:, 1] > LETTER_EM * EM_PX)
    places = merged(boxes[is_tangled] + CONTEXT_EM * EM_PX * OUTWARD, 0)
    found = np.vstack([as_boxes(), *(_detected(ink, place, ocr) for place in places)])
    found = found[_crosses(found, boxes[is_tangled]).any(1)]
    clear = boxes[is_line]
    return as_boxes(np.vstack([clear[~_crosses(found, clear).any(0)] + MARGIN_EM * EM_PX * OUTWARD, found]))


def groups(blobs: Boxes, gap_px: float, slack_px: int, upright_rules: Boxes | None = None) -> NDArray:
    """A number for each blob. Those share one that are level, and not parted by a wider gap or by a rule."""
    corners = np.maximum(blobs + np.array([0, -slack_px, gap_px, slack_px]), 0).astype(int) // [2, 1, 2, 1]
    smeared = np.zeros(corners[:, :1:-1].max(0, initial=0) + 1, np.uint8)
    for x0, y0, x1, y1 in corners.tolist():
        smeared[y0:y1, x0:x1] = 1
    for x, y0, _, y1 in [] if upright_rules is None else upright_rules.astype(int).tolist():
        smeared[y0:y1, x // 2 : x // 2 + 1] = 0
    labels = cv2.connectedComponents(smeared, connectivity=4)[1]
    rows, columns = (corners[:, 1] + corners[:, 3]) // 2, corners[:, 0]
    return np.where(labels[rows, columns], labels[rows, columns], labels[rows, columns + 1])


def _detected(ink: Gray, place: NDArray, ocr: Ocr) -> Boxes:
    x0, y0, x1, y1 = place.clip(0).astype(int).tolist()
    zoom = FINDING_EM_PX / EM_PX
    size = [max(1, round(side * zoom)) for side in ink[y0:y1, x0:x1].shape[::-1]]
    return ocr.find_lines(cv2.resize(255 - ink[y0:y1, x0:x1], size, interpolation=cv2.INTER_AREA)) / zoom + [x0, y0] * 2


def _crosses(lines: Boxes, others: Boxes) -> NDArray[np.bool_]:
    """Shape (lines, others): whether the line, without its margin, runs through the other."""
    inner = (lines - 1.5 * MARGIN_EM * EM_PX * OUTWARD)[:, None]
    return ((inner[..., :2] < others[:, 2:]) & (inner[..., 2:] > others[:, :2])).all(2)
