"""Which regions of a page are its tables: the user's areas, or else those that the detectors find.

On a scan the detector on pixels tells where tables are, and the one on text where they end.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from tabx.document import Box
from tabx.page import Page, Scan, centres_inside, hull
from tabx.pipeline.detect.prose import is_plain_prose
from tabx.pipeline.detect.tables import FEWEST_PHRASES, Region, detect, given_regions
from tabx.pipeline.detect.titles import with_titles
from tabx.pipeline.detect.trim import with_grids_apart, without_outside_lines
from tabx.pipeline.detect.whole import with_far_rows, with_like_rows, with_whole_grids
from tabx.pipeline.features.phrases import Layout

TRUSTED_SCORE = 0.7
"""A box that the pixel detector is this sure of is a table even if the text detector finds little or none of it."""
LEAST_COVERED_SHARE = 0.6
OVERRULED_DOUBT = 0.5
OPENING_PHRASES = 2


def find_regions(page: Page, layout: Layout, areas: Sequence[Box], turn: int) -> list[Region]:
    if areas:
        regions = given_regions(layout, page.scan.tables.tolist() if page.scan else areas, turn)
    elif not page.scan and is_plain_prose(layout):
        return []
    else:
        regions = reconcile(layout, detect(layout), page.scan) if page.scan else detect(layout)
        for step in (
            with_whole_grids,
            with_grids_apart,
            with_like_rows,
            with_far_rows,
            without_outside_lines,
            with_titles,
        ):
            # Pixels lose the rules that run through a shaded row, so one grid may seem to be several.
            regions = regions if page.scan and step is with_grids_apart else step(layout, regions)
    return [region for region in regions if region.is_upright(layout)]


def reconcile(layout: Layout, regions: list[Region], scan: Scan) -> list[Region]:
    slack = layout.em * np.array([-0.5, -0.2, 0.5, 0.2])
    seen = [centres_inside(layout.boxes, box + slack) for box in scan.tables]
    kept = [region for region in regions if scan.whole or any(inside[region.cells].any() for inside in seen)]
    for inside, score in zip(seen, scan.scores.tolist(), strict=True):
        own = [region for region in kept if inside[region.cells].mean() > 0.5]
        others = [region for region in kept if inside[region.cells].mean() <= 0.5]
        free = inside.copy()
        for taken in [r.cells for r in others] + [r.caption for r in kept] + [r.notes for r in kept]:
            free[taken] = False
        covered = sum(int(inside[region.cells].sum()) for region in kept)
        is_trusted = (score >= TRUSTED_SCORE or scan.all_table) and free.sum() >= FEWEST_PHRASES
        if is_trusted and (covered < LEAST_COVERED_SHARE * inside.sum() or _are_fragments(layout, own)):
            kept = [*others, _joined(layout, own, free)]
    if scan.all_table and sum(_is_numbered(layout, region) for region in kept) < 2:
        kept = [region for region in kept if seen[0][region.cells].any()]
        return [_joined(layout, kept, np.zeros(len(layout.boxes), bool))] if len(kept) > 1 else kept
    return kept


def _are_fragments(layout: Layout, regions: list[Region]) -> bool:
    """OCR's uneven lines can cut a table in two. A second table would have a caption, or open as the first does."""
    if len(regions) < 2:
        return False
    first, *rest = sorted(regions, key=lambda region: region.cells[0])
    if any(len(region.caption) for region in rest):
        return False

    def opening(region: Region) -> set[str]:
        return {word.text for i in region.cells[:OPENING_PHRASES].tolist() for word in layout.phrases[i]}

    return all(len(opening(first) & opening(region)) < len(opening(region)) / 2 for region in rest)


def _is_numbered(layout: Layout, region: Region) -> bool:
    return any(
        char.isdigit() for i in region.caption[:2].tolist() for word in layout.phrases[i][:2] for char in word.text
    )


def _joined(layout: Layout, parts: list[Region], more: NDArray[np.bool_]) -> Region:
    """One table of the parts, some more phrases, and all that lies between."""
    none = np.zeros(0, np.intp)
    cells = np.concatenate([np.flatnonzero(more), *(part.cells for part in parts)])
    inside = centres_inside(layout.boxes, hull(layout.boxes[cells]))
    caption = np.concatenate([none, *(part.caption for part in parts)])
    notes = np.concatenate([none, *(part.notes for part in parts)])
    return Region(np.flatnonzero(inside), caption[~inside[caption]], notes[~inside[notes]], OVERRULED_DOUBT)
