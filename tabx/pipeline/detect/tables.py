"""A page's phrases -> the regions that are tables, with their captions and notes."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from tabx.document import Box
from tabx.page import Indices, Mask, as_boxes, centres_inside, hull
from tabx.pipeline.detect.roles import Role
from tabx.pipeline.features.tokens import Floats, token_inputs
from tabx.pipeline.layout.drawn import linked_groups
from tabx.pipeline.layout.orient import turn_boxes
from tabx.pipeline.layout.phrases import Layout
from tabx.pipeline.networks import run_network, sigmoid, softmax

FEWEST_PHRASES = 2
SUREST_LOGIT = 6.0
"""No one link outvotes many others."""


@dataclass(slots=True)
class Seen:
    """What the detector says of each phrase of a page."""

    cell_chances: Floats
    next_line: Indices
    next_line_chances: Floats
    """The nearest phrase in the line after, and the chance that the two are of one table."""


@dataclass(slots=True)
class Region:
    """Indices of a page's phrases."""

    cells: Indices
    caption: Indices
    notes: Indices
    doubt: float = 0.0
    """The chance that it is no table, from other evidence than what was seen."""
    seen: Seen | None = None

    def is_upright(self, layout: Layout) -> bool:
        """If most of its text is turned, the region is left for when the page is turned that way."""
        return sum(layout.phrases[i][0].turn != 0 for i in self.cells.tolist()) * 2 <= len(self.cells)


def in_no_table(layout: Layout, regions: Sequence[Region]) -> Mask:
    free = np.ones(len(layout.boxes), bool)
    for region in regions:
        free[region.cells] = False
    return free


def united(layout: Layout, parts: Sequence[Region], more: Mask | None = None, others: Sequence[Region] = ()) -> Region:
    """One table of the parts, some more phrases, and all that lies between. The others keep their cells."""
    cells = ~in_no_table(layout, parts) | (False if more is None else more)
    inside = centres_inside(layout.boxes, hull(layout.boxes[cells])) & in_no_table(layout, others)
    for region in others:
        region.caption, region.notes = region.caption[~inside[region.caption]], region.notes[~inside[region.notes]]
    legends = np.zeros((2, len(inside)), bool)
    for part in parts:
        legends[0, part.caption] = legends[1, part.notes] = True
    caption, notes = map(np.flatnonzero, legends & ~inside)
    doubt, seen = max((part.doubt for part in parts), default=0), parts[0].seen if parts else None
    return Region(np.flatnonzero(inside), caption, notes, doubt, seen)


def given_regions(layout: Layout, areas: Sequence[Box], turn: int) -> list[Region]:
    """Regions that the user has drawn on the page as a viewer shows it."""
    width, height = layout.extent[2:][:: -1 if turn % 180 else 1]
    boxes = turn_boxes(as_boxes(areas), turn, width, height)
    inside, none = (np.flatnonzero(centres_inside(layout.boxes, box)) for box in boxes), np.zeros(0, np.intp)
    return [Region(cells, none, none) for cells in inside if len(cells)]


def detect(layout: Layout) -> list[Region]:
    inputs = token_inputs(layout)
    outputs = run_network("detector", inputs)
    chances, neighbours = softmax(outputs["roles"]), inputs["neighbours"]
    roles, is_cell = chances.argmax(1), chances[:, Role.CELL]
    if (roles == Role.CELL).sum() < FEWEST_PHRASES:
        return []
    groups = _cluster(roles != Role.OTHER, neighbours, np.clip(outputs["links"], -SUREST_LOGIT, SUREST_LOGIT))

    seen = Seen(is_cell, neighbours[:, -1], sigmoid(outputs["links"][:, -1]))
    regions, free = [], np.ones(len(roles), bool)
    sizes = np.bincount(groups[roles == Role.CELL])
    for group in np.argsort(-sizes, kind="stable")[: (sizes >= FEWEST_PHRASES).sum()]:
        own = (groups == group) & free
        if (own & (roles == Role.CELL)).sum() < FEWEST_PHRASES:
            continue
        inside = centres_inside(layout.boxes, hull(layout.boxes[own & (roles == Role.CELL)])) & free
        free &= ~inside
        caption, notes = (np.flatnonzero(own & free & (roles == role)) for role in (Role.CAPTION, Role.NOTE))
        regions.append(Region(np.flatnonzero(inside), caption, notes, seen=seen))
    for region in regions:
        region.caption, region.notes = region.caption[free[region.caption]], region.notes[free[region.notes]]
    return regions


def _cluster(members: NDArray[np.bool_], neighbours: NDArray, links: NDArray) -> Indices:
    """Join along the surest links first, but only groups whose links are for it in sum: one slip fuses nothing."""
    source, side = np.nonzero(members[:, None] & members[neighbours] & (neighbours != np.arange(len(members))[:, None]))
    groups = linked_groups(len(members), source[is_for := links[source, side] > 0], neighbours[source, side][is_for])
    if (groups[source] != groups[neighbours[source, side]])[~is_for].all():
        return groups  # No link speaks against them.
    order = np.argsort(-links[source, side], kind="stable")
    source, side = source[order], side[order]
    edges = list(zip(source.tolist(), neighbours[source, side].tolist(), links[source, side].tolist(), strict=True))
    between: dict[int, dict[int, float]] = defaultdict(lambda: defaultdict(float))
    for a, b, logit in edges:
        between[a][b] += logit
        between[b][a] += logit
    group = list(range(len(members)))
    held = {i: [i] for i in between}
    for i, j, logit in edges:
        a, b = group[i], group[j]
        if a == b or logit <= 0 or between[a][b] <= 0:
            continue
        if len(held[a]) < len(held[b]):
            a, b = b, a
        for other, weight in between.pop(b).items():
            del between[other][b]
            if other != a:
                between[a][other] = between[other][a] = between[a][other] + weight
        for member in held[b]:
            group[member] = a
        held[a] += held.pop(b)
    return np.array(group)
