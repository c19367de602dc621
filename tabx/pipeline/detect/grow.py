"""A table that was found in part is made whole: it has all of its drawn grid, and all rows like its own."""

from dataclasses import replace

import numpy as np

from tabx.page import Boxes, Indices, Mask
from tabx.pipeline.detect.tables import Region, in_no_table, united
from tabx.pipeline.layout.drawn import REACH_PT, Drawn
from tabx.pipeline.layout.phrases import Layout
from tabx.pipeline.layout.text import SAME_LINE_EM

FEWEST_HELD_CELLS = 4
HELD_SHARE = 0.5
"""Of a grid's filled cells, for the grid to be a table's own and not a frame around more."""
ALIGNED_EM, SAME_PITCH_EM = 0.15, 0.15
MODEL_LINES = 3
CHART_EM, FEWEST_CHART_TEXTS = 5, 4
FAR_REACH_EM, TALLEST_HEADER_EM = 4, 5
IN_COLUMNS_SHARE = 0.7


def with_whole_grids(layout: Layout, regions: list[Region]) -> list[Region]:
    """Regions that share a grid become one, unless a caption heads the lower. Titles and notes in the frame stay so."""
    drawn = layout.drawn
    for grid in np.unique(drawn.grids[layout.homes[layout.homes >= 0]]) if regions else ():
        cells = drawn.boxes[drawn.grids == grid]
        homes, width = Drawn(cells).cells_at(layout.boxes), np.ptp(cells[:, ::2])
        in_columns = (homes >= 0) & (cells[homes, 2] - cells[homes, 0] < width - REACH_PT)
        own = [region for region in regions if in_columns[region.cells].mean() > HELD_SHARE]
        own.sort(key=lambda region: region.cells[0])
        held = len(np.unique(np.concatenate([homes[region.cells] for region in own]))) if own else 0
        if held < max(FEWEST_HELD_CELLS, HELD_SHARE * len(np.unique(homes[in_columns]))):
            continue
        if any(_is_headed(layout, region) for region in own[1:]) or _frames_a_chart(layout, cells, homes, own):
            continue
        others = [region for region in regions if not any(region is each for each in own)]
        regions = [*others, united(layout, own, in_columns & in_no_table(layout, others), others)]
    return regions


def _frames_a_chart(layout: Layout, cells: Boxes, homes: Indices, own: list[Region]) -> bool:
    """Whether a cell with a large drawing has texts that the detector has left out."""
    large = layout.graphics[(layout.graphics[:, 2:] - layout.graphics[:, :2]).max(1) > CHART_EM * layout.em]
    left_out = homes[in_no_table(layout, own)]
    return int(np.isin(left_out[left_out >= 0], Drawn(cells).cells_at(large)).sum()) >= FEWEST_CHART_TEXTS


def _is_headed(layout: Layout, region: Region) -> bool:
    return bool((layout.boxes[region.caption, 1] < layout.boxes[region.cells[0], 1]).any())


def with_like_rows(layout: Layout, regions: list[Region]) -> list[Region]:
    """A line is a row if it follows at the table's own pitch, and has a text for each text of the row before."""
    taken, grown = ~in_no_table(layout, regions), []
    for region in regions:
        cells = region.cells
        for direction in (1, -1):
            while len(line := _next_row(layout, cells, taken, direction)):
                cells, taken[line] = np.union1d(cells, line), True
        grown.append(replace(region, cells=cells))
    return [replace(r, caption=r.caption[~taken[r.caption]], notes=r.notes[~taken[r.notes]]) for r in grown]


def _next_row(layout: Layout, cells: Indices, taken: Mask, direction: int) -> Indices:
    em, (x0, _, x1, feet) = layout.em, layout.boxes.T
    depth = feet * direction
    lines = np.unique(depth[cells])
    lines = lines[np.diff(lines, append=np.inf) > SAME_LINE_EM * em][-MODEL_LINES:]
    if len(lines) < MODEL_LINES or np.ptp(np.diff(lines)) > SAME_PITCH_EM * em:
        return cells[:0]
    last = cells[depth[cells] > lines[-1] - SAME_LINE_EM * em]
    follows = np.abs(depth - (2 * lines[-1] - lines[-2])) < SAME_PITCH_EM * em
    line = np.flatnonzero(follows & (x1 > x0[cells].min()) & (x0 < x1[cells].max()))
    if len(line) != len(last) or len(line) < 2 or taken[line].any():
        return cells[:0]
    left, right = x0[line] - x0[last], x1[line] - x1[last]
    return line if (np.abs([left, right, (left + right) / 2]).min(0) < ALIGNED_EM * em).all() else cells[:0]


def with_far_rows(layout: Layout, regions: list[Region]) -> list[Region]:
    """A header set far above its rows, and a line of totals set far below them, are no tables of their own."""
    kept: list[Region] = []
    for region in sorted(regions, key=lambda region: region.cells[0]):
        upper = next((i for i, each in enumerate(kept) if _goes_with(layout, each, region)), None)
        if upper is None:
            kept.append(region)
        else:
            both = [kept.pop(upper), region]
            others = [each for each in regions if each is not region and each.cells[0] != both[0].cells[0]]
            kept.append(united(layout, both, others=others))
    return kept


def _goes_with(layout: Layout, upper: Region, lower: Region) -> bool:
    above, below, em = layout.boxes[upper.cells], layout.boxes[lower.cells], layout.em
    if len(lower.caption) or len(upper.notes) or not 0 < below[0, 1] - above[:, 3].max() < FAR_REACH_EM * em:
        return False
    first_line = lower.cells[below[:, 1] < below[0, 1] + em / 2]
    is_header = np.ptp(above[:, 1::2]) < TALLEST_HEADER_EM * em and not _figure_share(layout, upper.cells)
    if _figure_share(layout, first_line[1:]) < IN_COLUMNS_SHARE or not (is_header or len(first_line) == len(below)):
        return False
    line = layout.boxes[first_line[1:]]
    return bool(((line[:, :1] < above[:, 2]) & (line[:, 2:3] > above[:, 0])).any(1).mean() >= IN_COLUMNS_SHARE)


def _figure_share(layout: Layout, phrases: Indices) -> float:
    texts = (layout.phrases[i][-1].text for i in phrases.tolist())
    return sum(text.rstrip("%)")[-1:].isdigit() for text in texts) / max(len(phrases), 1)
