"""A header and rows of lines -> a piece."""

from collections.abc import Iterator, Sequence

import numpy as np

from tabx.conversion.corrected.filling import Filled, around, tiling, to_piece, to_table
from tabx.conversion.corrected.frames import Frame, with_edges
from tabx.conversion.templated.headers import Header, essence
from tabx.conversion.templated.lanes import Lanes
from tabx.conversion.templated.lines import Run, text_of
from tabx.conversion.templated.rows import Row
from tabx.corrections.model import Plan, Slot, Span
from tabx.pipeline.tables.pieces import Piece
from tabx.templates.model import WILDCARD, Wanted

Cells = dict[Span, Run]


def build_piece(frame: Frame, lanes: Lanes, header: Header | None, rows: Sequence[Row]) -> Piece:
    spans, patterns = header_spans(lanes.wanted) if header else ([], [])
    cells: Cells = dict(zip(spans, [*header.columns, *header.groups], strict=True)) if header else {}
    depth = max((span.bottom for span in spans), default=0)
    texts: dict[Slot, str] = {
        (span.top, span.left): pattern
        for span, pattern in zip(spans, patterns, strict=True)
        if WILDCARD not in pattern.split() and (essence(pattern) or not text_of(cells[span]))
    }
    for number, row in enumerate(rows, depth):
        cells |= dict(_row_cells(row, number))
    extents = [(row[0].line.top, row[-1].line.bottom) for row in rows]
    top, foot = header.box[1::2] if header else (extents[0][0], extents[0][0])
    tops = [*np.linspace(top, foot, depth + 1)[:-1].tolist(), *(top for top, _ in extents)]
    plan = Plan(
        page=frame.page.number,
        box=around([word for run in cells.values() for word in run]),
        header_rows=depth,
        merged=tuple(span for span in cells if span.size > 1),
        texts=texts,
    )
    plan = with_edges(plan, lanes.edges, [*tops, plan.box[3]])
    index = {id(word): i for i, word in enumerate(frame.page.words)}
    every, owner = tiling(plan)
    filled = Filled(frame, plan, every, owner, [[index[id(word)] for word in cells.get(span, ())] for span in every])
    return to_piece(filled, to_table(filled))


def header_spans(wanted: Wanted) -> tuple[list[Span], list[str]]:
    """Of the columns' headers and then of the groups', with their texts. A group stands over those within it."""
    levels: dict[int, int] = {}
    below = [0] * len(wanted.columns)
    for i, group in sorted(enumerate(wanted.groups), key=lambda each: each[1].first - each[1].last):
        levels[i] = max(below[group.first : group.last + 1])
        below[group.first : group.last + 1] = [levels[i] + 1] * (group.last + 1 - group.first)
    spans = [Span(col, top, col + 1, max(below) + 1) for col, top in enumerate(below)]
    spans += [Span(group.first, levels[i], group.last + 1, levels[i] + 1) for i, group in enumerate(wanted.groups)]
    return spans, [column.header for column in wanted.columns] + [group.header for group in wanted.groups]


def _row_cells(row: Row, number: int) -> Iterator[tuple[Span, Run]]:
    """A label that starts among the values spans the empty columns that it runs into."""
    words: dict[int, Run] = {}
    for entry in row:
        for col, run in entry.cells.items():
            words[col] = words.get(col, []) + run
    for col, run in words.items():
        is_label = row[0].stands_apart or col in row[0].misfits
        last = row[0].reaches.get(col, col) if is_label else col
        end = min([last + 1, *(other for other in words if other > col)])
        yield Span(col, number, end, number + 1), run
