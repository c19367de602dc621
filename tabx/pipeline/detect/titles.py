"""A title without a number goes to the table that it heads, whether it stands over the frame or inside it."""

from dataclasses import replace

import numpy as np

from tabx.page import Indices, hull
from tabx.pipeline.detect.tables import Region
from tabx.pipeline.layout.drawn import REACH_PT
from tabx.pipeline.layout.phrases import Layout
from tabx.pipeline.layout.text import SAME_LINE_EM
from tabx.vocabulary import TABLE_NUMBER

REACH_EM, NEXT_LINE_EM, SAME_TEXT_EM = 3.0, 0.8, 1.5
LARGE, HUGE = 1.15, 1.6
"""Relative to the table's type."""
MOST_WORDS, MOST_LINES = 14, 3
HEAD_SHARE = 0.06
"""Running heads lie within this share of the page's height."""


def with_titles(layout: Layout, regions: list[Region]) -> list[Region]:
    regions = [_with_title_row(layout, region) for region in regions]
    free = np.ones(len(layout.boxes), bool)
    for region in regions:
        free[region.cells] = free[region.caption[: len(region.caption) * _is_numbered(layout, region)]] = False
    for region in regions:
        if not _is_numbered(layout, region) and len(title := _title_above(layout, region, free)):
            for other in regions:
                other.caption, other.notes = np.setdiff1d(other.caption, title), np.setdiff1d(other.notes, title)
            region.caption = np.union1d(region.caption, title)
    return regions


def _is_numbered(layout: Layout, region: Region) -> bool:
    return bool(TABLE_NUMBER.match(" ".join(word.text for i in region.caption[:2] for word in layout.phrases[i][:2])))


def _title_above(layout: Layout, region: Region, free: np.ndarray) -> Indices:
    """Short bold or large lines over the table, or over the subtitle that the detector has found."""
    (x0, top, x1, _), size = hull(layout.boxes[region.cells]), float(np.median(layout.sizes[region.cells]))
    left, tops, right, feet = layout.boxes.T
    facing = (left < x1) & (right > x0) & ((feet > HEAD_SHARE * layout.extent[3]) | (layout.sizes > HUGE * size))
    title, reach, least = list[int](), REACH_EM, 0.0
    for _ in range(MOST_LINES):
        above = facing & (feet < top + SAME_LINE_EM * size) & (tops < top)
        line = np.flatnonzero(above & (feet > feet[above].max(initial=0) - SAME_LINE_EM * size))
        if not len(line) or not free[line].all() or top - feet[line[0]] > reach * max(size, layout.sizes[line[0]]):
            break
        if not np.isin(line, region.caption).all() and not _is_a_title(layout, line, size, least):
            break
        title += line.tolist()
        top, reach, least = tops[line].min(), NEXT_LINE_EM, float(layout.sizes[line[0]])
    return np.array(title, np.intp)


def _is_a_title(layout: Layout, line: Indices, size: float, least_size: float = 0) -> bool:
    words = [word for i in line for word in layout.phrases[i]]
    is_prominent = all(word.bold for word in words) or words[0].size > LARGE * max(size, _text_size(layout))
    has_gap = (layout.boxes[line[1:], 0] - layout.boxes[line[:-1], 2] > SAME_TEXT_EM * words[0].size).any()
    is_sentence = (
        len(words) > MOST_WORDS or words[-1].text.endswith((".", ",", ";", "。")) or words[0].text[0].islower()
    )
    return is_prominent and words[0].size >= least_size - 0.1 and not (has_gap or is_sentence)


def _text_size(layout: Layout) -> float:
    """That of the page's prose, if it has any."""
    return float(layout.sizes[[len(phrase) > MOST_WORDS // 2 for phrase in layout.phrases]].max(initial=0))


def _with_title_row(layout: Layout, region: Region) -> Region:
    """One drawn cell across the top of a grid, in huge type or over a bold header of several cells."""
    homes = layout.homes[region.cells]
    if homes[0] < 0 or len(region.caption):
        return region
    cells = layout.drawn.boxes[homes]
    is_first = homes == homes[0]
    below = region.cells[(homes >= 0) & (np.abs(cells[:, 1] - cells[0, 3]) < REACH_PT)]
    spans_all = cells[0, 2] - cells[0, 0] > np.ptp(cells[homes >= 0, ::2]) - REACH_PT
    is_huge = layout.sizes[region.cells[0]] > HUGE * np.median(layout.sizes[region.cells])
    is_header = len(np.unique(layout.homes[below])) > 1 and (is_huge or all(layout.phrases[i][0].bold for i in below))
    if not (spans_all and is_header and _is_a_title(layout, region.cells[is_first], layout.em)):
        return region
    if region.seen:
        region.seen.cell_chances[region.cells[is_first]] = 0
    return replace(region, cells=region.cells[~is_first], caption=region.cells[is_first])
