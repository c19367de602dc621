"""Where to read: each table with its caption, its notes and a margin, snapped to the ink so that no word is cut."""

from dataclasses import dataclass
from functools import reduce

import numpy as np
from numpy.typing import NDArray

from tabx.page import Boxes, Page, as_boxes, hull
from tabx.pipeline.detect.tables import detect
from tabx.pipeline.layout.phrases import page_to_layout
from tabx.pipeline.pixels.images.ink import Ink, to_ink
from tabx.pipeline.pixels.images.measure import STROKE, type_size
from tabx.pipeline.pixels.images.view import View
from tabx.pipeline.pixels.locate.boxes import Sighting, shared

MEASURE_SIDE_PX = 1400
SNAP_EM_PX = 8
MARGINS_EM = (1.0, 2.5)
"""Beside a table, and above and below it."""
CLEAR_EM = 0.9
"""A window's side rests in a band of paper this wide, which no word space is."""
FARTHEST_SNAP_EM = 25
LEGEND_GAP_EM = 2.5
EDGE_EM, GROWTH_EM = 1.3, 8
"""A window whose table comes this near to its top or foot grows by at least so much."""
WHOLE_SHARE = 0.5
"""A picture of which the tables take this much is all table, and is read whole."""
OUTWARD = np.array([-1, -1, 1, 1])
MARKED = 0.35
SMALLEST_EM_PX = 4


@dataclass(slots=True)
class Window:
    """In the pixels of the sighting's view."""

    box: NDArray
    em: float
    tables: Boxes
    scores: NDArray
    fills_picture: bool = False

    @property
    def outline(self) -> NDArray:
        return hull(self.tables)


def windows(sighting: Sighting) -> list[Window]:
    """Tables that lie close together share a window."""
    found: list[Window] = []
    for table, score in zip(sighting.boxes, sighting.scores, strict=True):
        if (em := em_within(sighting.view, table)) is None:
            continue
        window = Window(snapped(sighting, _with_legends(sighting, table, em), em), em, table[None], np.array([score]))
        while near := [other for other in found if shared(window.box, other.box[None])[0] > 0]:
            found = [other for other in found if other is not near[0]]
            window = _joined(window, near[0])
        found.append(window)
    whole = np.array([0, 0, *sighting.view.size], float)
    if found and _area(hull(as_boxes([window.outline for window in found]))) > WHOLE_SHARE * _area(whole):
        found = [reduce(_joined, found)]
        found[0].box, found[0].fills_picture = whole + found[0].em / 2 * OUTWARD, True
    return sorted(found, key=lambda window: window.box[1])


def _area(box: NDArray) -> float:
    return float((box[2:] - box[:2]).prod())


def _joined(a: Window, b: Window) -> Window:
    box = hull(as_boxes([a.box, b.box]))
    return Window(box, min(a.em, b.em), np.vstack([a.tables, b.tables]), np.append(a.scores, b.scores))


def em_within(view: View, table: NDArray) -> float | None:
    """The commonest font size, if there is any type."""
    zoom = min(2.0, MEASURE_SIDE_PX / max(table[2:] - table[:2]))
    size = type_size(to_ink(view.crop(table, zoom).render()))
    return size and max(size / zoom, SMALLEST_EM_PX)


def _with_legends(sighting: Sighting, table: NDArray, em: float) -> NDArray:
    """The box, grown up and down over all that is marked as table, caption or note."""
    x0, y0, x1, y1 = (table / sighting.mark_px).round().astype(int).tolist()
    marked = np.flatnonzero((sighting.marks[:, :, x0 : max(x1, x0 + 1)].sum(0) > MARKED).sum(1) >= 2)
    gap = LEGEND_GAP_EM * em / sighting.mark_px + 1
    for row in marked[marked < y0][::-1].tolist():
        y0 = row if y0 - row <= gap else y0
    for row in marked[marked >= y1].tolist():
        y1 = row + 1 if row + 1 - y1 <= gap else y1
    top, foot = min(table[1], y0 * sighting.mark_px), max(table[3], y1 * sighting.mark_px)
    return np.array([table[0], top, table[2], foot])


def snapped(sighting: Sighting, box: NDArray, em: float) -> NDArray:
    """The box with its margins, and with each side moved out until it cuts no print."""
    width, height = sighting.view.size
    box = np.clip(box + np.tile(MARGINS_EM, 2) * em * OUTWARD, 0, [width, height] * 2)
    zoom = SNAP_EM_PX / em
    strokes = _strokes(to_ink(sighting.view.crop(np.array([0, box[1], width, box[3]]), zoom).render()))
    left, right = round(box[0] * zoom), round(box[2] * zoom)
    box[0] = (len(strokes) - _next_clear(strokes[::-1], len(strokes) - left)) / zoom
    box[2] = _next_clear(strokes, right) / zoom
    edges = np.array([0, 0, width, height])
    return np.where(np.abs(box - edges) < 2 * em, edges + em / 2 * OUTWARD, box)


def grown(sighting: Sighting, window: Window, page: Page, others: Boxes) -> NDArray | None:
    """A taller box, if the page that was read in the window has a table that runs up to its top or foot."""
    if not page.words or not page.scan:
        return None
    layout, box = page_to_layout(page), window.box.copy()
    read, step = page.scan.window, max(GROWTH_EM * window.em, (box[3] - box[1]) / 3)
    for region in detect(layout):
        _, top, _, foot = cells = hull(layout.boxes[region.cells])
        if shared(cells, page.scan.tables).max() > 0.5:
            box[1] = window.box[1] - step if top - read[1] < EDGE_EM * layout.em else box[1]
            box[3] = window.box[3] + step if read[3] - foot < EDGE_EM * layout.em else box[3]
    others = others[(others[:, 0] < box[2]) & (others[:, 2] > box[0])]
    box[1] = max(box[1], others[others[:, 3] <= window.box[1], 3].max(initial=min(0, window.box[1])))
    box[3] = min(
        box[3], others[others[:, 1] >= window.box[3], 1].min(initial=max(sighting.view.size[1], window.box[3]))
    )
    return box if np.abs(box - window.box).max() > window.em else None


def _strokes(ink: Ink) -> NDArray:
    """For each column of pixels, how many strokes of type end in it."""
    strong = ink > STROKE
    return np.pad((strong[1:, 1:] & ~strong[1:, :-1] & ~strong[:-1, :-1]).sum(0), (0, 1))


def _next_clear(strokes: NDArray, start: int) -> int:
    band = round(CLEAR_EM * SNAP_EM_PX)
    busy = np.convolve(strokes, np.ones(band, int))[start : start + FARTHEST_SNAP_EM * SNAP_EM_PX]
    clear = np.flatnonzero(busy <= 1)
    return min(start + int(clear[0] if len(clear) else busy.argmin() if len(busy) else 0), len(strokes))
