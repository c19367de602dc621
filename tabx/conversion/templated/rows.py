"""A table's lines -> its rows, by the template's rule for how a row begins."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import groupby, pairwise, takewhile

import numpy as np

from tabx.conversion.templated.headers import Kinds
from tabx.conversion.templated.types import is_of_type
from tabx.document import Cell
from tabx.pipeline.layout.drawn import Y, fill_edges, lines_across
from tabx.pipeline.tables.align import Aligned, blank, holding
from tabx.pipeline.tables.columns import Columns
from tabx.pipeline.tables.growing import Growing
from tabx.pipeline.tables.page_text import Line, Run, around, lines_of, text_of
from tabx.pipeline.tables.pieces import Join, Piece
from tabx.templates.model import AFTER, AROUND, AT_GAPS, AT_RULES, DATE, EVERY_LINE, NUMBER, WITH, RowRule
from tabx.vocabulary import says_carried_forward
from tabx.vocabulary.accounts import names_total

SAME_GAP_EM = 0.1
SENTENCE_WORDS = 6
RULE_SHARE = 0.5
"""Of the table's width, for a rule to part rows."""


@dataclass(slots=True)
class _Entry:
    """A line, sorted into columns."""

    line: Line
    cells: dict[int, Run]
    sources: dict[int, Cell]
    values: set[int]
    """The columns of numbers or dates in which it has one."""
    is_heading: bool


Row = list[_Entry]


def regrouped(table: Growing, rule: RowRule, kinds: Kinds, locale: str | None) -> list[Aligned]:
    """A piece that a person has laid out stays as it is, and so does one whose rows are those of the rule."""
    result, last = list[Aligned](), Row()
    for each in table.pieces:
        piece, first = each.piece, each.repeated if result else each.piece.table.header_rows
        if (
            piece.is_fixed
            or len(piece.columns) != len(kinds)
            or not (entries := _entries(each, first, table.columns, kinds, locale))
        ):
            result.append(each)
            last = []
            continue
        sentences = list(takewhile(_is_a_sentence, reversed(entries)))[::-1]
        entries = entries[: len(entries) - len(sentences)]
        starts, rows = _starts(entries, piece, rule), list[Row]()
        for i, entry in enumerate(entries):
            if not rows or i in starts or _cannot_join(rows[-1], entry, rule):
                rows.append([])
            rows[-1].append(entry)
        if sentences or not _are_as_found(rows):
            piece = _with_rows(piece, first, rows)
            piece.table.notes = (
                " ".join([*(each.line.text for each in sentences), piece.table.notes or ""]).strip() or None
            )
        if last and rows and not piece.join and rule.begin in (WITH, AFTER, EVERY_LINE):
            marked = last[-1] if rule.begin == AFTER else entries[0]
            is_cut = rule.begin != EVERY_LINE and marked.cells.keys().isdisjoint(rule.keys)
            is_cut = is_cut and not any(_cannot_join(last, entry, rule) for entry in rows[0])
            piece = replace(piece, join=Join("below", is_cut=is_cut, is_held=True))
        result.append(replace(each, piece=piece))
        last = rows[-1] if rows else last
    return result


def _entries(aligned: Aligned, first_row: int, columns: Columns, kinds: Kinds, locale: str | None) -> list[_Entry]:
    """None if some words are turned, since those stand on no line."""
    body = [cell for cell in aligned.piece.table.cells if cell.row >= first_row]
    homes, entries = {id(word): cell for cell in body for word in cell.words}, []
    words = [word for cell in body for word in cell.words]
    for line in [] if any(word.turn for word in words) else lines_of(words):
        cells, sources = defaultdict[int, Run](list), dict[int, Cell]()
        for run in line.runs:
            parts = [list(own) for _, own in groupby(run, lambda word: id(homes[id(word)]))]
            for part in [run] if len(line.runs) == 1 and homes[id(run[0])].colspan > 1 else parts:
                col = _column_of(part, cell := homes[id(part[0])], aligned, columns)
                cells[col], sources[col] = cells[col] + part, cell
        typed = {col: kind.type for col in cells if (kind := kinds[col]) and kind.type in (NUMBER, DATE)}
        values = {col for col, type in typed.items() if is_of_type(text_of(cells[col]), type, locale)}
        is_heading = len(cells) == 1 and not values and (0 in typed or (0 in cells and sources[0].colspan > 1))
        entries.append(_Entry(line, dict(cells), sources, values, is_heading))
    return entries


def _column_of(run: Run, cell: Cell, aligned: Aligned, columns: Columns) -> int:
    """A cell that spans columns may hold lines of several rows."""
    if cell.colspan == 1 or aligned.shift is None:
        return cell.col
    suits = columns.suits([run], aligned.shift)
    own = (col for col in range(cell.col, cell.col + cell.colspan) if suits.aligned[0, col])
    return next(own, cell.col)


def _is_a_sentence(entry: _Entry) -> bool:
    """One under the last row is a note."""
    return entry.is_heading and len(entry.line.words) >= SENTENCE_WORDS


def _cannot_join(row: Row, entry: _Entry, rule: RowRule) -> bool:
    """Whatever the rule, no row has two values in one column, and a total or a heading has a row to itself."""
    values = {col for each in row for col in each.values}
    if entry.is_heading or row[-1].is_heading or entry.values & values:
        return True
    if rule.begin == AT_RULES:
        return False
    if entry.values:
        return len(values) > 1 and (names_total(entry.line.text) or says_carried_forward(entry.line.text))
    return all(word.bold for word in entry.line.words) and not any(word.bold for word in row[-1].line.words)


def _starts(entries: Sequence[_Entry], piece: Piece, rule: RowRule) -> set[int]:
    marked = [i for i, entry in enumerate(entries) if not entry.cells.keys().isdisjoint(rule.keys)]
    gaps = {i: lower.line.top - upper.line.bottom for i, (upper, lower) in enumerate(pairwise(entries), 1)}
    slack = SAME_GAP_EM * piece.em
    if rule.begin == AT_RULES:
        bands = np.searchsorted(rule_heights(piece), [(each.line.top + each.line.bottom) / 2 for each in entries])
        ruled = set((np.flatnonzero(np.diff(bands)) + 1).tolist())
        return ruled if 2 * len(ruled) >= len(marked) - 1 else set(marked)
    if rule.begin == AT_GAPS:
        between_rows = [gaps[lower] for upper, lower in pairwise(marked) if lower == upper + 1]
        usual = min(between_rows, default=(min(gaps.values(), default=0) + max(gaps.values(), default=0)) / 2)
        return {i for i, gap in gaps.items() if gap > usual - slack}
    if rule.begin == AROUND:
        return {_widest({i: gaps[i] for i in range(upper + 1, lower + 1)}, slack) for upper, lower in pairwise(marked)}
    return {WITH: set(marked), AFTER: {i + 1 for i in marked}, EVERY_LINE: set(range(len(entries)))}[rule.begin]


def _widest(gaps: dict[int, float], slack: float) -> int:
    """Where the gaps are alike, the first marked line has as many lines under it as over it."""
    widest = [i for i, gap in gaps.items() if gap > max(gaps.values()) - slack]
    return widest[len(widest) // 2]


def rule_heights(piece: Piece) -> np.ndarray:
    """Of each rule and each edge of a fill that runs across it."""
    lines, (left, top, right, bottom) = (
        lines_across(np.vstack([piece.page.rules, fill_edges(piece.page.fills)]), Y),
        piece.box,
    )
    heights, which = np.unique(lines[:, Y].round(), return_inverse=True)
    lengths = np.bincount(which, np.diff(lines[:, ::2].clip(left, right)).ravel(), len(heights))
    return heights[(lengths > RULE_SHARE * (right - left)) & (top < heights) & (heights < bottom)]


def _are_as_found(rows: Sequence[Row]) -> bool:
    found = [{cell.row for entry in row for cell in entry.sources.values()} for row in rows]
    is_unmoved = all(cell.col == col for row in rows for entry in row for col, cell in entry.sources.items())
    return is_unmoved and all(len(own) == 1 for own in found) and len(set().union(*found)) == len(found)


def _with_rows(piece: Piece, first: int, rows: Sequence[Row]) -> Piece:
    """The doubts about rows that were found are settled, and the others move with their words."""
    reaches = [around([word for entry in row for word in entry.line.words])[1::2] for row in rows]
    laid, moved = replace(piece, rows=[*piece.rows[:first], *reaches]), {row: row for row in range(first)}
    cells = [replace(c, rowspan=min(c.rowspan, first - c.row)) for c in piece.table.cells if c.row < first]
    for number, row in enumerate(rows, first):
        sources = {col: cell for entry in reversed(row) for col, cell in entry.sources.items()}
        moved |= {cell.row: number for cell in sources.values()}
        col = 0
        while col < len(piece.columns):
            cell = blank(laid, number, col)
            if col in sources:
                end = min([sources[col].col + sources[col].colspan, *(other for other in sources if other > col)])
                words = [word for entry in row for word in entry.cells.get(col, ())]
                cell = holding(replace(cell, colspan=end - col), words, laid)
            cells.append(cell)
            col += cell.colspan
    doubts = [
        replace(
            doubt,
            rows=own,
            other=doubt.other
            and replace(doubt.other, texts=doubt.other.texts if len(own) == len(doubt.rows) else None),
        )
        for doubt in piece.table.doubts
        if doubt.kind not in ("rows", "cells") and (own := sorted({moved[row] for row in doubt.rows if row in moved}))
    ]
    return replace(laid, table=replace(piece.table, cells=cells, doubts=doubts))
