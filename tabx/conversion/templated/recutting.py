"""A piece whose columns were cut otherwise than the template's -> the same words in the template's columns."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations

import numpy as np

from tabx.conversion.templated.headers import MOST_HEADER_ROWS, essence, header_cells, is_read_by_ocr, spells
from tabx.document import Cell
from tabx.page import Word
from tabx.pipeline.tables.align import blank, holding, lay
from tabx.pipeline.tables.columns import Columns, Lane, Shift
from tabx.pipeline.tables.page_text import Reach, Run, lines_of, reach_of, text_of
from tabx.pipeline.tables.pieces import Piece
from tabx.templates.model import DATE, NUMBER, WILDCARD, Group, Wanted, WantedColumn


def recut(piece: Piece, wanted: Wanted) -> tuple[Piece, Columns, list[WantedColumn]] | None:
    """Every word of its header must be one that the template names."""
    for depth in dict.fromkeys([piece.table.header_rows or 1, *range(1, min(MOST_HEADER_ROWS, len(piece.rows)) + 1)]):
        cells = header_cells(piece.table, depth)
        words, is_ocr = [word for cell in cells for word in cell.words], is_read_by_ocr(cells)
        groups = list(_group_runs(words, wanted.groups, is_ocr))
        words = [word for word in words if not any(word is own for run in groups for own in run)]
        if len(groups) == len(wanted.groups) and (heads := _heads(words, wanted.columns, is_ocr)):
            kinds = [column for column, head in zip(wanted.columns, heads, strict=True) if head or not column.optional]
            runs = [head for column, head in zip(wanted.columns, heads, strict=True) if head or not column.optional]
            if (lanes := _lanes(kinds, runs)) and (len(kinds) == len(heads) or not groups):
                columns = Columns(lanes, piece.table, piece.em)
                laid = _with_header(piece, depth, columns, runs, dict(zip(wanted.groups, groups, strict=True)))
                columns.opening = laid.table
                return laid, columns, kinds
    return None


def _group_runs(words: Sequence[Word], groups: Sequence[Group], is_ocr: bool) -> Iterator[Run]:
    """The first run that spells each, from the top."""
    runs = [run for line in lines_of(words) for run in line.runs]
    for group in groups:
        if run := next((run for run in runs if spells(text_of(run), group.header, is_ocr=is_ocr)), None):
            runs = [other for other in runs if other is not run]
            yield run


def _heads(words: Sequence[Word], columns: Sequence[WantedColumn], is_ocr: bool) -> list[Run] | None:
    """The words, from the left, shared out so that each column's spell its header. No wildcard bridges a gap."""
    ordered = sorted((word for word in words if essence(word.text)), key=lambda word: word.x0 + word.x1)
    ways: dict[int, list[Run]] = {0: []}
    for column in columns:
        further = {start: [*heads, []] for start, heads in ways.items() if column.optional or "" in column.headers}
        for start, end in combinations(range(len(ordered) + 1), 2):
            if start in ways and end - start <= 2 * max(len(way.split()) for way in column.headers) + 1:
                lines = lines_of(ordered[start:end])
                text, has_gap = " ".join(line.text for line in lines), any(line.runs[1:] for line in lines)
                likely = (way for way in column.headers if way and not (has_gap and WILDCARD in way.split()))
                if any(spells(text, way, is_ocr=is_ocr) for way in likely):
                    further.setdefault(end, [*ways[start], ordered[start:end]])
        ways = further
    return ways.get(len(ordered)) if ordered else None


def _lanes(kinds: Sequence[WantedColumn], heads: Sequence[Run]) -> list[Lane] | None:
    """The template's edges move with the headers. A column with neither has no place."""
    known = [
        (sum(kind.header_at) / 2, sum(reach_of(head)) / 2)
        for kind, head in zip(kinds, heads, strict=True)
        if head and kind.header_at
    ]
    shift = Shift([at for at, _ in known], [now - at for at, now in known])
    lanes = []
    for kind, head in zip(kinds, heads, strict=True):
        room: Reach | None = tuple(shift.forth(np.array([kind.edges]))[0].tolist()) if known and kind.edges else None
        if not (head or room):
            return None
        lines = [reach_of(line.words) for line in lines_of(head)]
        lanes.append(Lane(text_of(head), lines, room=room))
    return with_types(lanes, kinds)


def with_types(lanes: list[Lane], kinds: Sequence[WantedColumn | None]) -> list[Lane]:
    """A column holds what the template says, even before it has a row."""
    for lane, kind in zip(lanes, kinds, strict=True):
        if kind and kind.type in (NUMBER, DATE) and not lane.filled:
            lane.filled = lane.figures = 1
    return lanes


def _with_header(piece: Piece, depth: int, columns: Columns, heads: Sequence[Run], groups: dict[Group, Run]) -> Piece:
    """The header is set anew, with each group over those within it."""
    levels, below = dict[Group, int](), [0] * len(heads)
    for group in sorted(groups, key=lambda group: group.first - group.last):
        levels[group] = max(below[group.first : group.last + 1])
        below[group.first : group.last + 1] = [levels[group] + 1] * (group.last + 1 - group.first)
    height = max(below) + 1
    rise = height - depth
    body = [replace(cell, row=cell.row + rise) for cell in piece.table.cells if cell.row >= depth]
    doubts = [replace(d, rows=[row + rise for row in d.rows]) for d in piece.table.doubts if min(d.rows) >= depth]
    table = replace(piece.table, cells=body, header_rows=height, doubts=doubts)
    rows = [(piece.box[1], max(word.y1 for head in heads for word in head))] * height + piece.rows[depth:]
    laid = replace(piece, table=table, rows=rows)
    laid = lay(laid, columns, Shift()).piece if any(cell.words for cell in body) else laid
    laid = replace(laid, columns=columns.reaches(Shift()))

    def cell_of(words: Run, row: int, col: int, rowspan: int = 1, colspan: int = 1) -> Cell:
        cell = replace(blank(laid, row, col), rowspan=rowspan, colspan=colspan)
        return holding(cell, words, laid) if words else cell

    cells = [cell_of(head, top, col, height - top) for col, (head, top) in enumerate(zip(heads, below, strict=True))]
    cells += [cell_of(run, levels[g], g.first, colspan=g.last + 1 - g.first) for g, run in groups.items()]
    cells += [cell for cell in laid.table.cells if cell.row >= height]
    return replace(laid, table=replace(laid.table, cells=sorted(cells, key=lambda cell: (cell.row, cell.col))))
