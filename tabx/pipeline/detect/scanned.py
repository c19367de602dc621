"""On a scan the detector on pixels tells where tables are, and the one on text where they end."""

from dataclasses import replace

import numpy as np

from tabx.page import Mask, Scan, centres_inside
from tabx.pipeline.detect.tables import FEWEST_PHRASES, Region, united
from tabx.pipeline.layout.phrases import Layout

TRUSTED_SCORE = 0.7
"""A box that the pixel detector is this sure of is a table even if the text detector finds little or none of it."""
LEAST_COVERED_SHARE = 0.6
OVERRULED_DOUBT = 0.5
OPENING_PHRASES = 2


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
    if scan.all_table and sum(_has_a_number(layout, region) for region in kept) < 2:
        kept = [region for region in kept if seen[0][region.cells].any()]
        return [_joined(layout, kept)] if len(kept) > 1 else kept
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


def _has_a_number(layout: Layout, region: Region) -> bool:
    return any(
        char.isdigit() for i in region.caption[:2].tolist() for word in layout.phrases[i][:2] for char in word.text
    )


def _joined(layout: Layout, parts: list[Region], more: Mask | None = None) -> Region:
    return replace(united(layout, parts, more), doubt=OVERRULED_DOUBT, seen=None)
