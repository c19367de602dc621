"""Changes to a plan's lines and cells, in its frame's coordinates. Each takes the filled plan and gives a new one."""

from bisect import bisect
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

import numpy as np

from tabx.conversion.corrected.filling import Filled, fill, outline, slots_at
from tabx.conversion.corrected.frames import middles, with_edges
from tabx.corrections.model import Plan, Slot, Span
from tabx.document import Box
from tabx.pipeline.layout.drawn import X, Y

THINNEST_PT = 1.0
STRUCK_SHARE = 0.2
"""A line runs through a word if this much of it lies on each side."""
SNAP_EM = 0.4


class EditError(Exception):
    """An edit cannot be made. Says why, as a sentence for the page."""


def snapped(filled: Filled, axis: int, place: float) -> float:
    """A line that grazes words is moved just clear of them."""
    extents = filled.frame.boxes[filled.all_words()][:, axis::2]
    places = place + SNAP_EM * filled.frame.em * np.array(
        [0, *(sign * step / 4 for step in range(1, 5) for sign in (1, -1))]
    )
    return float(places[((extents[:, :1] < places) & (places < extents[:, 1:])).sum(0).argmin()])


def add_line(filled: Filled, axis: int, place: float) -> Plan:
    """A cell that spans the line already, or has a word that it runs through, stays one."""
    plan, edges = filled.plan, filled.plan.edges(axis)
    if not edges[0] < place < edges[-1]:
        raise EditError("That place is outside the table.")
    if min(abs(edge - place) for edge in edges) < THINNEST_PT:
        raise EditError("There is a line there already.")
    lane, merged = bisect(edges, place) - 1, []
    for span, words in zip(filled.spans, filled.words, strict=True):
        first, end = span[axis::2]
        if end <= lane or first > lane:
            merged.append(_along(span, axis, first + (first > lane), end + (first > lane)))
        elif end - first > 1 or _is_struck(filled, words, axis, place):
            merged.append(_along(span, axis, first, end + 1))
        else:
            merged += [span, _along(span, axis, lane + 1, lane + 2)]
    header_rows = plan.header_rows + (axis == Y and lane < plan.header_rows)
    new = replace(_with(plan, axis, sorted([*edges, place])), merged=_tidy(merged), header_rows=header_rows)
    return _with_contents(filled, new, (axis, range(lane, lane + 1)))


def _is_struck(filled: Filled, words: Sequence[int], axis: int, place: float) -> bool:
    low, high = filled.frame.boxes[list(words)][:, axis::2].T
    return bool((np.minimum(place - low, high - place) > STRUCK_SHARE * (high - low)).any())


def remove_line(filled: Filled, axis: int, line: int) -> Plan:
    plan, edges = filled.plan, list(filled.plan.edges(axis))
    del edges[line + 1]
    merged = [
        _along(span, axis, span[axis] - (span[axis] > line), span[axis + 2] - (span[axis + 2] > line + 1))
        for span in plan.merged
    ]
    header_rows = plan.header_rows - (axis == Y and line + 1 < plan.header_rows)
    return _with_contents(filled, replace(_with(plan, axis, edges), merged=_tidy(merged), header_rows=header_rows))


def move_line(filled: Filled, axis: int, line: int, place: float) -> Plan:
    """No further than its neighbours."""
    edges = list(filled.plan.edges(axis))
    room = min(THINNEST_PT, (edges[line + 2] - edges[line]) / 2)
    edges[line + 1] = min(max(place, edges[line] + room), edges[line + 2] - room)
    return _with_contents(filled, _with(filled.plan, axis, edges), (axis, range(line, line + 2)))


def merge(filled: Filled, block: Span) -> Plan:
    if not np.ptp(filled.owner[block.top : block.bottom, block.left : block.right]):
        raise EditError("Select two cells or more to merge them.")
    return _with_contents(filled, replace(filled.plan, merged=_tidy([*filled.plan.merged, block])))


def part(filled: Filled, block: Span) -> Plan:
    """The lines then decide alone: words that these cells had taken from beyond them go back."""
    plan = filled.plan
    merged = tuple(span for span in plan.merged if not span.meets(block))
    overflows = tuple((box, slot) for box, slot in plan.overflows if not filled.spans[filled.owner[slot]].meets(block))
    if (merged, overflows) == (plan.merged, plan.overflows):
        raise EditError("No merged cell is selected. To cut a cell in two, add a row line or a column line.")
    return _with_contents(replace(filled, plan=replace(plan, overflows=overflows)), replace(plan, merged=merged))


def set_text(filled: Filled, block: Span, text: str) -> Plan:
    """In each cell of the block."""
    typed = {(span.top, span.left): text.strip() for span in filled.spans if span.meets(block)}
    return replace(filled.plan, texts=filled.plan.texts | typed)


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
    new = replace(new, merged=_tidy(merged), header_rows=min(max(header_rows, 0), new.shape[0]))
    new = _with_contents(filled, replace(new, caption=fresh.plan.caption, notes=fresh.plan.notes))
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


def _tidy(spans: Iterable[Span]) -> tuple[Span, ...]:
    """Those of several slots, in reading order. Those that overlap become one."""
    done: list[Span] = []
    for span in (span for span in spans if span.size > 1 and span.left < span.right):
        while met := [other for other in done if other.meets(span)]:
            done = [other for other in done if other not in met]
            lefts, tops, rights, bottoms = zip(span, *met, strict=True)
            span = Span(min(lefts), min(tops), max(rights), max(bottoms))
        done.append(span)
    return tuple(sorted(done, key=lambda span: (span.top, span.left)))


def _with_contents(old: Filled, plan: Plan, redrawn: tuple[int, range] | None = None) -> Plan:
    """Overflows and typed texts go to their cells' new slots. Where a line was drawn anew, it decides."""
    home = _new_slots(old, plan)
    overflows = tuple(
        (box, own)
        for box, slot in old.plan.overflows
        if (own := home(old.owner[slot])) and not (redrawn and slot[1 - redrawn[0]] in redrawn[1])
    )
    new = fill(old.frame, replace(plan, overflows=overflows, texts={}))
    cell_of = {word: cell for cell, words in enumerate(new.words) for word in words}
    sources: dict[int, list[int]] = {}
    for cell, words in enumerate(old.words if old.plan.texts else ()):
        slot = home(cell)
        targets = {cell_of.get(word, -1) for word in words} or {new.owner[slot] if slot else -1}
        if len(targets) == 1 and -1 not in targets:
            sources.setdefault(targets.pop(), []).append(cell)
    texts = {}
    for target, cells in sources.items():
        is_typed = any((old.spans[cell].top, old.spans[cell].left) in old.plan.texts for cell in cells)
        if is_typed and sum(len(old.words[cell]) for cell in cells) == len(new.words[target]):
            texts[new.spans[target].top, new.spans[target].left] = " ".join(filter(None, map(old.text, cells)))
    return replace(new.plan, texts=texts)


def _new_slots(old: Filled, plan: Plan) -> Callable[[int], Slot | None]:
    def home(cell: int) -> Slot | None:
        span = old.spans[cell]
        box = np.array(outline(old.plan, Span.of(span.top, span.left)))
        box = np.concatenate([np.maximum(box[:2], plan.box[:2]), np.minimum(box[2:], plan.box[2:])])
        return slots_at(plan, middles(box))[0] if (box[:2] < box[2:]).all() else None

    return home
