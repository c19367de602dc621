"""Changes to a plan's lines and cells, in its frame's coordinates. Each takes the filled plan and gives a new one."""

from bisect import bisect
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from tabx.conversion.corrected.filling import Filled, fill, outline, slots_at
from tabx.conversion.corrected.frames import holds, middles, to_box, with_edges
from tabx.corrections.model import Plan, Slot, Span, united
from tabx.document import Box
from tabx.page import Boxes
from tabx.pipeline.layout.drawn import X, Y

THINNEST_PT = 1.0
STRUCK_SHARE = 0.2
"""A line runs through a word if this much of it lies on each side."""
SNAP_EM = 0.4
SNAP_STEPS = np.array([0, *(sign * step / 4 for step in range(1, 5) for sign in (1, -1))])


class EditError(Exception):
    """An edit cannot be made. Says why, as a sentence for the page."""


def snapped(filled: Filled, axis: int, place: float) -> float:
    """A line that grazes words is moved just clear of them."""
    extents = filled.frame.boxes[filled.all_words()][:, axis::2]
    places = place + SNAP_EM * filled.frame.em * SNAP_STEPS
    return float(places[((extents[:, :1] < places) & (places < extents[:, 1:])).sum(0).argmin()])


def lane_for_a_line(plan: Plan, axis: int, place: float) -> int:
    edges = plan.edges(axis)
    if not edges[0] < place < edges[-1]:
        raise EditError("That place is outside the table.")
    if min(abs(edge - place) for edge in edges) < THINNEST_PT:
        raise EditError("There is a line there already.")
    return bisect(edges, place) - 1


def add_line(filled: Filled, axis: int, lane: int, place: float) -> Plan:
    """Within the lane. A cell that spans the line already, or has a word that it runs through, stays one."""
    plan, edges = filled.plan, list(filled.plan.edges(axis))
    edges.insert(lane + 1, place := _between(edges[lane], place, edges[lane + 1]))
    merged = []
    for span in plan.merged:
        first, end = span[axis::2]
        if (first, end) == (lane, lane + 1):
            merged += [span, _along(span, axis, end, end + 1)]
        else:
            merged.append(_along(span, axis, first + (first > lane), end + (end > lane)))
    homes = {i: cell for cell in _cells_of(filled, axis, lane) for i in filled.words[cell]}
    slots = slots_at(plan, filled.frame.centres[list(homes)])
    words = [i for (i, cell), slot in zip(homes.items(), slots, strict=True) if filled.owner[slot] == cell]
    struck = _struck(filled.frame.boxes[words], axis, *edges[lane : lane + 3])
    header_rows = plan.header_rows + (axis == Y and lane < plan.header_rows)
    new = replace(plan, merged=tuple(merged), unbroken=(*plan.unbroken, *struck), header_rows=header_rows)
    return _with_overflows(plan, _with(new, axis, edges), (axis, lane))


def _cells_of(filled: Filled, axis: int, lane: int) -> list[int]:
    return list((filled.owner[lane] if axis == Y else filled.owner[:, lane]).tolist())


def _struck(words: Boxes, axis: int, low: float, place: float, high: float) -> list[Box]:
    """Of each word that the line runs through, the stretch in which it would, short of the lines beside it."""
    first, last = words[:, axis::2].T
    cores = np.tile(middles(words), 2)
    cores[:, axis] = np.maximum(first + STRUCK_SHARE * (last - first), low + min(THINNEST_PT, place - low) / 2)
    cores[:, axis + 2] = np.minimum(last - STRUCK_SHARE * (last - first), high - min(THINNEST_PT, high - place) / 2)
    return list(map(to_box, cores[(cores[:, axis] < place) & (place < cores[:, axis + 2])]))


def remove_line(filled: Filled, axis: int, line: int) -> Plan:
    """Only cells that face each other become one. A span that would take in more than that gives way."""
    plan, edges = filled.plan, list(filled.plan.edges(axis))
    del edges[line + 1]
    merged, standing, pinned, unbroken = list[Span](), list[Span](), list[tuple[Box, Slot]](), plan.unbroken
    spanning = [cell for cell, span in enumerate(filled.spans) if span.size > 1] if plan.merged or unbroken else []
    for cell in sorted(spanning, key=lambda cell: not filled.words[cell]):
        first, end = (old := filled.spans[cell])[axis::2]
        span = _along(old, axis, first - (first > line), end - (end > line + 1))
        if line + 1 in (first, end) and _takes_too_much(filled, old, span, axis, line, standing):
            span = _along(span, axis, span[axis] + (first > line), span[axis + 2] - (first <= line))
            home = span if span.size else _along(span, axis, line, line + 1)
            pinned += [(filled.frame.boxes_around([i])[0], (home.top, home.left)) for i in filled.words[cell]]
            unbroken = tuple(box for box in unbroken if not holds(outline(plan, old), box))
        standing += [span] * (span.size > 0)
        merged += [span] * any(map(old.meets, plan.merged))
    header_rows = plan.header_rows - (axis == Y and line + 1 < plan.header_rows)
    new = replace(plan, merged=united(merged), unbroken=unbroken, header_rows=header_rows)
    new = _with_overflows(plan, _with(new, axis, edges))
    astray = [(box, slot) for box, slot in pinned if [slot] != slots_at(new, middles(box))]
    return replace(new, overflows=(*new.overflows, *astray))


def _takes_too_much(filled: Filled, old: Span, new: Span, axis: int, line: int, standing: Sequence[Span]) -> bool:
    """Whether it faces several texts, or another span that is not just its like."""
    low, high = old[1 - axis :: 2]
    facing = _cells_of(filled, axis, line if old[axis] > line else line + 1)[low:high]
    rivals = [
        other
        for other in standing
        if other.meets(new)
        and (other[1 - axis :: 2] != (low, high) or (line, line + 1) not in (other[axis::2], new[axis::2]))
    ]
    return bool(rivals) or sum(bool(filled.words[cell]) for cell in set(facing)) > 1


def move_line(filled: Filled, axis: int, line: int, place: float) -> Plan:
    """No further than its neighbours."""
    edges = list(filled.plan.edges(axis))
    edges[line + 1] = _between(edges[line], place, edges[line + 2])
    return _with_overflows(filled.plan, _with(filled.plan, axis, edges), (axis, line))


def _between(low: float, place: float, high: float) -> float:
    room = min(THINNEST_PT, (high - low) / 2)
    return min(max(place, low + room), high - room)


def merge(filled: Filled, block: Span) -> Plan:
    if not np.ptp(filled.owner[block.top : block.bottom, block.left : block.right]):
        raise EditError("Select two cells or more to merge them.")
    return replace(filled.plan, merged=united([*filled.plan.merged, block]))


def part(filled: Filled, block: Span) -> Plan:
    """The lines then decide alone: words that these cells had taken from beyond them go back."""
    plan, cells = filled.plan, [span for span in filled.spans if span.meets(block)]
    new = replace(
        plan,
        merged=tuple(span for span in plan.merged if not any(map(span.meets, cells))),
        unbroken=tuple(box for box in plan.unbroken if not any(holds(outline(plan, span), box) for span in cells)),
        overflows=tuple((box, slot) for box, slot in plan.overflows if filled.spans[filled.owner[slot]] not in cells),
    )
    if new == plan:
        raise EditError("No merged cell is selected. To cut a cell in two, add a row line or a column line.")
    return new


def resize(filled: Filled, box: Box, fresh: Filled) -> Plan:
    """The lines that stay inside are kept. Those of the part that is new come from a fresh reading of the box."""
    plan, centres = filled.plan, filled.frame.centres
    words = fresh.all_words()
    stays = np.intersect1d(filled.all_words(), words)
    if not len(stays):
        return fresh.plan
    edges, shifts, ranges = [], [], []
    for axis in (X, Y):
        low, high = centres[stays, axis].min(), centres[stays, axis].max()
        lines = plan.lines(axis)
        is_cut = [abs(box[side] - plan.box[side]) > THINNEST_PT for side in (axis, axis + 2)]
        first, last = bisect(lines, low) if is_cut[0] else 0, bisect(lines, high) if is_cut[1] else len(lines)
        before = [line for line in fresh.plan.lines(axis) if line < min([low, *lines[first:last]]) and is_cut[0]]
        after = [line for line in fresh.plan.lines(axis) if line > max([high, *lines[first:last]]) and is_cut[1]]
        edges.append([box[axis], *before, *lines[first:last], *after, box[axis + 2]])
        shifts.append(len(before) - first)
        ranges.append((len(before), len(before) + last - first + 1))
    new, kept = with_edges(plan, *edges), Span(ranges[X][0], ranges[Y][0], ranges[X][1], ranges[Y][1])
    merged = [Span(*np.clip(np.add(span, shifts * 2), kept[:2] * 2, kept[2:] * 2).tolist()) for span in plan.merged]
    merged += [
        own for span in fresh.plan.merged if not (own := _covering(new, outline(fresh.plan, span), fresh)).meets(kept)
    ]
    header_rows = plan.header_rows + shifts[Y] if plan.header_rows else 0
    header_rows = header_rows if header_rows > 0 or not shifts[Y] else fresh.plan.header_rows
    new = replace(new, merged=united(merged), header_rows=min(max(header_rows, 0), new.shape[0]))
    new = _with_overflows(plan, replace(new, caption=fresh.plan.caption, notes=fresh.plan.notes))
    return _without_emptied_rows(fill(filled.frame, new)) if len(stays) < len(filled.all_words()) else new


def _without_emptied_rows(filled: Filled) -> Plan:
    """Such as those that only a chart beside the table had text in."""
    for row in reversed(range(filled.plan.shape[0])):
        own = [cell for cell in filled.owner[row].tolist() if filled.spans[cell][1::2] == (row, row + 1)]
        if own and filled.plan.rows and not any(map(filled.text, own)):
            filled = fill(filled.frame, _without_row(filled, row))
    return filled.plan


def _without_row(filled: Filled, row: int) -> Plan:
    """Its own merged cells go with it."""
    merged = tuple(span for span in filled.plan.merged if span[1::2] != (row, row + 1))
    return remove_line(fill(filled.frame, replace(filled.plan, merged=merged)), Y, max(0, row - 1))


def _covering(plan: Plan, box: Box, fresh: Filled) -> Span:
    inset = np.array([1, 1, -1, -1]) * SNAP_EM * fresh.frame.em
    (top, left), (bottom, right) = slots_at(plan, (box + inset).reshape(2, 2))
    return Span(left, top, max(left, right) + 1, max(top, bottom) + 1)


def _with(plan: Plan, axis: int, edges: Sequence[float]) -> Plan:
    return with_edges(plan, edges, plan.edges(Y)) if axis == X else with_edges(plan, plan.edges(X), edges)


def _along(span: Span, axis: int, first: int, end: int) -> Span:
    sides = list(span)
    sides[axis::2] = first, end
    return Span(*sides)


def _with_overflows(old: Plan, plan: Plan, redrawn: tuple[int, int] | None = None) -> Plan:
    """They go to their cells' new slots. Between the two lanes of a line that was drawn anew, the line decides."""
    overflows = []
    for box, slot in old.overflows:
        own = np.array(outline(old, Span.of(*slot)))
        own = np.concatenate([np.maximum(own[:2], plan.box[:2]), np.minimum(own[2:], plan.box[2:])])
        home, lies = (list(slots_at(plan, middles(each))[0]) for each in (own, box))
        if redrawn:
            at, line = 1 - redrawn[0], redrawn[1]
            home[at] = slot[at] if plan.shape == old.shape else home[at]
            if home[at] in (line, line + 1):
                home[at] = min(max(lies[at], line), line + 1)
                if home == lies:
                    continue
        if (own[:2] <= own[2:]).all():
            overflows.append((box, (home[0], home[1])))
    return replace(plan, overflows=tuple(overflows))
