"""A table holds nothing else: not a second drawn grid, not a line outside its frame, not the page's number."""

import itertools
import re
from dataclasses import replace

import numpy as np

from tabx.page import Indices, centres_inside, hull
from tabx.pipeline.detect.tables import Region
from tabx.pipeline.layout.phrases import Layout
from tabx.pipeline.layout.text import SAME_LINE_EM
from tabx.vocabulary import is_page_number

IN_GRID_SHARE = 0.75
FEWEST_CELLS = 6
SAME_TEXT_EM, MIDDLE_EM = 1.0, 2.0
FOOT_SHARE = 0.1
ROMAN = re.compile(r"(?i)\W*[ivxl]{1,6}\W*")


def with_grids_apart(layout: Layout, regions: list[Region]) -> list[Region]:
    """Two grids of several rows that do not touch, one below the other, are two tables."""
    return [part for region in regions for part in _by_grids(layout, region)]


def _by_grids(layout: Layout, region: Region) -> list[Region]:
    homes, drawn = layout.homes[region.cells], layout.drawn
    cells = np.unique(homes[homes >= 0])
    own = (drawn.boxes[cells[drawn.grids[cells] == grid]] for grid in np.unique(drawn.grids[cells]))
    frames = sorted((hull(each) for each in own if _is_a_table(each, layout)), key=lambda frame: frame[1])
    if len(frames) < 2 or any(upper[3] > lower[1] for upper, lower in itertools.pairwise(frames)):
        return [region]
    feet = [frame[3] for frame in frames[:-1]]
    parts = np.searchsorted(feet, layout.boxes[region.cells, 1::2].mean(1))
    captions, notes = (np.searchsorted(feet, layout.boxes[each, 1]) for each in (region.caption, region.notes))
    return [
        replace(
            region,
            cells=region.cells[parts == i],
            caption=region.caption[captions == i],
            notes=region.notes[notes == i],
        )
        for i in np.unique(parts)
    ]


def _is_a_table(cells: np.ndarray, layout: Layout) -> bool:
    """Of rules rather than shading, with rows and columns."""
    rules = layout.rules[centres_inside(layout.rules, hull(cells))]
    is_upright = rules[:, 0] == rules[:, 2]
    return len(cells) >= FEWEST_CELLS and len(np.unique(cells[:, 1])) > 1 and is_upright.any() and not is_upright.all()


def without_outside_lines(layout: Layout, regions: list[Region], page: int = 0) -> list[Region]:
    """One text on a line of its own, over or under a drawn grid, is a title or a note."""
    trimmed = [_trimmed(layout, _without_page_number(layout, region, page)) for region in regions]
    for region, rest in zip(regions, trimmed, strict=True):
        if region.seen and len(rest.cells) < len(region.cells):
            region.seen.cell_chances[np.setdiff1d(region.cells, rest.cells)] = 0
    return trimmed


def _trimmed(layout: Layout, region: Region) -> Region:
    homes = layout.homes[region.cells]
    if (homes >= 0).mean() < IN_GRID_SHARE:
        return region
    frame, middles = hull(layout.drawn.boxes[homes[homes >= 0]]), layout.boxes[region.cells, 1::2].mean(1)
    above, below = region.cells[middles < frame[1]], region.cells[middles > frame[3]]
    above, below = (each if _are_sentences(layout, each) else each[:0] for each in (above, below))
    cells = np.setdiff1d(region.cells, [*above, *below])
    return replace(
        region, cells=cells, caption=np.union1d(region.caption, above), notes=np.union1d(region.notes, below)
    )


def _are_sentences(layout: Layout, phrases: Indices) -> bool:
    """Words, with no gap in a line that could part two columns."""
    x0, y0, x1, _ = (layout.boxes[phrases] / layout.em).T
    has_gap = ((np.abs(np.diff(y0)) < SAME_LINE_EM) & (x0[1:] - x1[:-1] > SAME_TEXT_EM)).any()
    return not has_gap and any(map(layout.letter_count, phrases))


def _without_page_number(layout: Layout, region: Region, page: int) -> Region:
    """A number centred at the foot, or a last line of the page's own count, as in "2/5", and at most one text."""
    (_, _, width, height), tops = layout.extent, layout.boxes[region.cells, 1]
    last = region.cells[tops > tops.max() - SAME_LINE_EM * layout.em]
    if len(last) == len(tops) or (layout.homes[last] >= 0).any():
        return region
    x0, y0, x1, _ = hull(layout.boxes[last])
    texts = [" ".join(word.text for word in layout.phrases[i]) for i in last]
    is_at_foot = y0 > (1 - FOOT_SHARE) * height and abs(x0 + x1 - width) < 2 * MIDDLE_EM * layout.em
    is_number = is_page_number(text := " ".join(texts)) or ROMAN.fullmatch(text)
    others = np.setdiff1d(region.cells, last)
    is_own = len(last) <= 2 and texts[-1].startswith(f"{page}/") and is_page_number(texts[-1])
    is_own = is_own and not any(
        is_page_number(word.text) and "/" in word.text for i in others for word in layout.phrases[i]
    )
    return (
        replace(region, cells=others) if (is_at_foot and is_number and x1 - x0 <= 6 * layout.em) or is_own else region
    )
