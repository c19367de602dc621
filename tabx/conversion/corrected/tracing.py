"""A piece, however it was found -> the filled plan that has the same cells, in its frame's coordinates."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby

import numpy as np
from numpy.typing import NDArray

from tabx.conversion.corrected.filling import Filled, fill
from tabx.conversion.corrected.frames import Frame, middles, to_box, with_edges
from tabx.corrections.model import Plan, Slot, Span
from tabx.document import Box, Cell, Table
from tabx.page import Boxes, Indices, as_boxes, centres_inside, hull
from tabx.pipeline.layout.drawn import X, Y, lines_across

PADDING_EM, RULE_REACH_EM = 0.2, 1.2
OUTWARD = np.array([-1, -1, 1, 1])
SLACK_PT = 0.1
THINNEST_PT = 0.5
MISPLACED_COST = 1000
"""Against 1 for a word that a line only runs through."""


def trace(frame: Frame, table: Table, others: Sequence[Box] = ()) -> Filled:
    """The table is one page's, with its boxes as a viewer shows them. `others` are tables that may lie within it."""
    homes, taken = _homes(frame, table.cells), np.zeros(len(frame.boxes), bool)
    for other in others:
        taken |= centres_inside(frame.boxes, frame.box_from_page(other))
    homes[taken] = -1
    own = np.flatnonzero(homes >= 0)
    spans = [Span(c.col, c.row, c.col + c.colspan, c.row + c.rowspan) for c in table.cells]
    boxes, reaches = frame.boxes[own], np.array(spans)[homes[own]]
    box = _outline(frame, table, boxes, reaches)
    xs, ys = (_edges(frame, table, boxes, reaches, box, axis) for axis in (X, Y))
    plan = Plan(
        page=table.page,
        box=to_box(box),
        header_rows=table.header_rows,
        merged=tuple(span for span in spans if span.size > 1),
        caption=table.caption,
        notes=table.notes,
    )
    plan = with_edges(plan, xs, ys)
    filled = fill(frame, plan := replace(plan, overflows=_overflows(frame, plan, own, reaches)), taken)
    texts = {(c.row, c.col): c.text for c in table.cells if c.text != filled.text(filled.owner[c.row, c.col])}
    return replace(filled, plan=replace(plan, texts=texts))


def _outline(frame: Frame, table: Table, boxes: Boxes, reaches: Indices) -> NDArray:
    """Close around the words, and around an empty first or last column."""
    ends = [col for col in (0, table.n_cols - 1) if not ((reaches[:, 0] <= col) & (col < reaches[:, 2])).any()]
    empty = as_boxes([frame.box_from_page(cell.bbox) for cell in table.cells if cell.col in ends])
    return _out_to_rules(frame, hull(np.vstack([boxes, empty])))


def _out_to_rules(frame: Frame, close: NDArray) -> NDArray:
    """Each side goes to the rule that runs along it, where a person will look for it, unless that takes in words."""
    box = close + PADDING_EM * frame.em * OUTWARD
    held = centres_inside(frame.boxes, box).sum()
    for side, outward in enumerate(OUTWARD):
        axis = side % 2
        rules = lines_across(frame.page.rules, axis)
        rules = rules[(rules[:, 1 - axis] < close[3 - axis]) & (rules[:, 3 - axis] > close[1 - axis]), axis]
        distances = (rules - close[side]) * outward
        if len(near := distances[(distances > 0) & (distances < RULE_REACH_EM * frame.em)]):
            wider = np.where(np.arange(4) == side, close[side] + outward * near.min(), box)
            box = wider if centres_inside(frame.boxes, wider).sum() == held else box
    return box


def _homes(frame: Frame, cells: list[Cell]) -> Indices:
    """Each word's cell, or -1. Where the boxes of cells overlap, their texts decide, and then their nearness."""
    x, y = frame.to_page(frame.centres).T
    choices: dict[int, list[int]] = {}
    for i, cell in enumerate(cells):
        if cell.text:
            x0, y0, x1, y1 = cell.bbox
            inside = (x0 - SLACK_PT <= x) & (x <= x1 + SLACK_PT) & (y0 - SLACK_PT <= y) & (y <= y1 + SLACK_PT)
            for word in np.flatnonzero(inside).tolist():
                choices.setdefault(word, []).append(i)
    homes, centres = np.full(len(x), -1), frame.from_page(middles([cell.bbox for cell in cells]))
    used: Counter[tuple[int, str]] = Counter()
    for word, options in sorted(choices.items(), key=lambda choice: len(choice[1])):
        text = frame.page.words[word].text
        if len(options) > 1:
            options = [i for i in options if cells[i].text.count(text) > used[i, text]] or options
            options = [options[np.abs(centres[options, Y] - frame.centres[word, Y]).argmin()]]
        homes[word] = options[0]
        used[options[0], text] += 1
    return homes


def _edges(frame: Frame, table: Table, boxes: Boxes, reaches: Indices, box: NDArray, axis: int) -> list[float]:
    rules = lines_across(frame.page.rules, axis)
    rules = rules[(rules[:, 1 - axis] < box[3 - axis]) & (rules[:, 3 - axis] > box[1 - axis]), axis]
    edges, extents = [float(box[axis])], boxes[:, axis::2].astype(float)
    for line in range(1, (table.n_cols, table.n_rows)[axis]):
        before, after = extents[reaches[:, axis + 2] == line], extents[reaches[:, axis] == line]
        if len(before) and len(after):
            place = best_line(before, after, rules)
        else:
            place = _beside_an_empty_lane(frame, table, line, axis, before, after)
        edges.append(max(place, edges[-1] + THINNEST_PT))
    return [*edges, max(float(box[axis + 2]), edges[-1] + THINNEST_PT)]


def best_line(before: NDArray, after: NDArray, rules: NDArray) -> float:
    """Between two sets of extents: on a rule or in the middle of their gap, or else where it does the least harm."""
    low, high = before[:, 1].max(), after[:, 0].min()
    ruled = rules[
        (rules > before.mean(1).max()) & (rules < after.mean(1).min()) & (rules > low - 1) & (rules < high + 1)
    ]
    if len(ruled):
        return float(ruled[np.abs(ruled - (low + high) / 2).argmin()])
    if low < high:
        return float(low + high) / 2
    both = np.vstack([before, after])
    events = np.unique([*both.T, both.mean(1)])
    places = (events[1:] + events[:-1]) / 2

    def passed(values: NDArray) -> NDArray:
        return np.searchsorted(np.sort(values), places)

    misplaced = len(before) - passed(before.mean(1)) + passed(after.mean(1))
    struck = passed(both[:, 0]) - passed(both[:, 1])
    return float(places[np.lexsort((-np.diff(events), MISPLACED_COST * misplaced + struck))[0]])


def _beside_an_empty_lane(frame: Frame, table: Table, line: int, axis: int, before: NDArray, after: NDArray) -> float:
    """An empty cell has the outline of its slot."""
    for side in (axis, axis + 2):
        for cell in table.cells:
            span = (cell.col, cell.row, cell.col + cell.colspan, cell.row + cell.rowspan)
            if not cell.text and span[side] == line:
                place = frame.box_from_page(cell.bbox)[side]
                return float(min(max(place, before[:, 1].max(initial=place)), after[:, 0].min(initial=np.inf)))
    return float(before[:, 1].max()) + THINNEST_PT if len(before) else float(after[:, 0].min(initial=0)) - THINNEST_PT


def _overflows(frame: Frame, plan: Plan, words: Indices, reaches: Indices) -> tuple[tuple[Box, Slot], ...]:
    x, y = frame.centres[words].T
    slots = np.column_stack([np.searchsorted(plan.columns, x), np.searchsorted(plan.rows, y)])
    astray = np.flatnonzero(((slots < reaches[:, :2]) | (slots >= reaches[:, 2:])).any(1)).tolist()

    def run(i: int) -> tuple[int, ...]:
        return int(reaches[i, Y]), int(reaches[i, X]), round(y[i]), int(slots[i, X] < reaches[i, X])

    return tuple(
        (to_box(hull(as_boxes(frame.boxes[words[list(own)]]))), (row, col))
        for (row, col, _, _), own in groupby(sorted(astray, key=run), run)
    )
