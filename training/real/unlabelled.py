"""The parts of a page that no source labels: full grids are tables, figures and listings are not."""

import re
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from tabx.page import Boxes, Page, as_boxes, centres_inside, hull, word_boxes
from tabx.pipeline.layout.drawn import Drawn, drawn_cells, nearest, snapped
from tabx.pipeline.layout.phrases import Layout, page_to_layout
from training.labels import Span
from training.real.claims import LIST_MARK, Claim, add_claims, claim
from training.real.truth import Json

Mask = NDArray[np.bool_]

FIGURE_CAPTION, TABLE_CAPTION = re.compile(r"(Figure|Fig\.?) [\dA-Z][\d.]*[:.]"), re.compile(r"Tab(le|\.) [\dA-Z]")
LEAST_FILLED_SHARE = 0.7
FIGURE_SIDE_EM, FIGURE_MARGIN_EM = 5, 3
PROSE_WORDS = 8
COLUMN_GAP_EM = 0.9
ROW_REACH_EM = 2.5


def label_the_rest(truth: Json, page: Page, claims: list[Claim]) -> bool:
    """Add the claims, the other full grids, and the places that may hold a table. True if a figure or listing shows."""
    layout, drawn = page_to_layout(page), drawn_cells(page.rules, page.fills)
    claimed = _inside_any(layout.boxes, as_boxes([hull(as_boxes([e.box for e in c.entries])) for c in claims]))
    grids = list(_full_grids(page, layout, drawn, claimed))
    add_claims(truth, page, claims + grids)
    claimed |= _inside_any(layout.boxes, as_boxes([hull(as_boxes([e.box for e in c.entries])) for c in grids]))
    no_table = (_inside_any(layout.boxes, _figures(layout, drawn)) | _in_listing(layout)) & ~claimed
    homes = drawn.cells_at(layout.boxes)
    unsure = (_in_columns(layout, ~claimed & ~no_table) | (homes >= 0)) & ~claimed & ~no_table
    reach = layout.em * np.array([-page.width, -ROW_REACH_EM, page.width, ROW_REACH_EM])
    truth["unknown"] += [{"page": page.number, "bbox": band} for band in _bands(layout.boxes[unsure] + reach)]
    return bool(no_table.sum() > PROSE_WORDS)


def _inside_any(boxes: Boxes, areas: Boxes) -> Mask:
    return np.any([np.zeros(len(boxes), bool), *(centres_inside(boxes, area) for area in areas)], 0)


def _bands(boxes: Boxes) -> list[list[float]]:
    """One box for each run of boxes that overlap from top to bottom."""
    bands: list[list[float]] = []
    for box in sorted(boxes.tolist(), key=lambda box: box[1]):
        if bands and box[1] <= bands[-1][3]:
            bands[-1] = hull(as_boxes([bands[-1], box])).tolist()
        else:
            bands.append(box)
    return bands


def _full_grids(page: Page, layout: Layout, drawn: Drawn, claimed: Mask) -> Iterator[Claim]:
    """Grids of three rows or more, mostly filled, with words at the top, no picture and no columns within a cell."""
    homes, word_homes = drawn.cells_at(layout.boxes), drawn.cells_at(word_boxes(page.words))
    for grid in np.unique(drawn.grids):
        cells = np.flatnonzero(drawn.grids == grid)
        boxes, own = drawn.boxes[cells], np.isin(homes, cells)
        xs, ys = snapped(boxes[:, ::2].ravel()), snapped(boxes[:, 1::2].ravel())
        if len(xs) < 3 or len(ys) < 4 or len(np.unique(homes[own])) < LEAST_FILLED_SHARE * len(cells):
            continue
        if claimed[own].any() or centres_inside(layout.graphics, hull(boxes)).any():
            continue
        side_by_side = _beside_the_next(layout) & own[:-1] & (homes[:-1] == homes[1:])
        (c0, c1), (r0, r1) = nearest(xs, boxes[:, ::2].T).tolist(), nearest(ys, boxes[:, 1::2].T).tolist()
        spans = {cell: Span(r0[i], c0[i], r1[i] - r0[i], c1[i] - c0[i]) for i, cell in enumerate(cells.tolist())}
        found = claim(((spans[c], w) for c, w in zip(word_homes.tolist(), page.words, strict=True) if c in spans), True)
        top = [entry for entry in found.entries if entry.span.row == found.entries[0].span.row]
        stacked = sum(len({round(w.y0) for w in e.words}) > 1 and e.text[0].isdigit() for e in found.entries)
        if not side_by_side.any() and stacked < 2 <= sum(sum(map(str.isalpha, e.text)) > 2 for e in top):
            yield found


def _beside_the_next(layout: Layout) -> Mask:
    """For each phrase but the last, whether the next stands in its line, a column's gap away."""
    x0, y0, x1, _ = layout.boxes.T
    return (np.abs(np.diff(y0)) < layout.sizes[1:] / 2) & (x0[1:] - x1[:-1] > COLUMN_GAP_EM * layout.sizes[1:])


def _in_columns(layout: Layout, free: Mask) -> Mask:
    """Phrases, other than a list's marks, that have a short one beside them, in a line near another such line."""
    is_short = np.array([len(phrase) < PROSE_WORDS for phrase in layout.phrases])
    is_mark = np.array([len(phrase) == 1 and bool(LIST_MARK.fullmatch(phrase[0].text)) for phrase in layout.phrases])
    beside = _beside_the_next(layout)
    is_mark[1:] &= ~beside
    paired = np.append(beside & free[:-1] & free[1:] & (is_short[:-1] | is_short[1:]) & ~is_mark[:-1], False)
    tops = layout.boxes[:, 1]
    apart = np.abs(tops[:, None] - tops[paired]) / layout.em
    return paired & ((apart > 0.5) & (apart < 3 * ROW_REACH_EM)).any(1)


def _figures(layout: Layout, drawn: Drawn) -> Boxes:
    """Around large drawings outside any grid of text, and from a figure's caption up to the prose above it."""
    em, boxes = layout.em, layout.boxes
    texts = [" ".join(word.text for word in phrase[:2]) for phrase in layout.phrases]
    if any(map(TABLE_CAPTION.match, texts)):
        return as_boxes()
    large = layout.graphics[(layout.graphics[:, 2:] - layout.graphics[:, :2]).min(1) > FIGURE_SIDE_EM * em]
    is_prose = np.array([len(phrase) >= PROSE_WORDS for phrase in layout.phrases])
    homes = drawn.cells_at(boxes)
    figures = [
        box + FIGURE_MARGIN_EM * em * np.array([-1, -1, 1, 1])
        for box in large
        if not (is_prose | (homes >= 0))[centres_inside(boxes, box)].sum() > 3
        and box[3] - box[1] < layout.extent[3] / 2
    ]
    for i in np.flatnonzero([bool(FIGURE_CAPTION.match(text)) for text in texts]):
        above = is_prose & (boxes[:, 3] < boxes[i, 1]) & (boxes[:, 0] < boxes[i, 2]) & (boxes[:, 2] > boxes[i, 0])
        area = np.array([0, boxes[above, 3].max(initial=0), layout.extent[2], boxes[i, 1]])
        if centres_inside(np.vstack([layout.graphics, layout.fills]), area).sum() > 3:
            figures.append(area)
    return as_boxes(figures)


def _in_listing(layout: Layout) -> Mask:
    """Lines wholly of typewriter type, on a page that is not."""
    pitches = np.array([np.ptp([(w.x1 - w.x0) / len(w.text) / w.size for w in p]) for p in layout.phrases])
    first = np.array([(p[0].x1 - p[0].x0) / len(p[0].text) / p[0].size for p in layout.phrases])
    is_long = np.array([len(phrase) > 2 for phrase in layout.phrases])
    typed = is_long & (pitches < 0.004) & (first < 0.7)
    if typed.sum() < 2 or (is_long & ~typed).sum() < 2:
        return np.zeros(len(first), bool)
    fits = (pitches < 0.004) & (np.abs(first - np.median(first[typed])) < 0.004)
    line = np.cumsum(np.abs(np.diff(layout.boxes[:, 1], prepend=0)) > layout.em / 2)
    return np.bincount(line, ~fits)[line] == 0
