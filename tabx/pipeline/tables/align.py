"""Lays a piece into a table's columns, word by word, or says why it does not fit them."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from tabx.document import Cell, Doubt, Table
from tabx.page import Word
from tabx.periods import is_period, without_period
from tabx.pipeline.layout.figures import is_figure
from tabx.pipeline.layout.style import styled
from tabx.pipeline.layout.text import join_words, letters_of
from tabx.pipeline.tables.columns import ALIGNED_EM, USUAL_SHARE, Columns, Lane, Shift, Suits, is_wordy
from tabx.pipeline.tables.headers import repeated_rows, rows_of, shift_between, words_in
from tabx.pipeline.tables.page_text import Run, around, reach_of, runs_of, text_of
from tabx.pipeline.tables.pieces import Piece

LEAST_FIT = 0.6
"""The share of a piece's texts that must be in line with the columns."""
TRIED_SHIFTS = 5
OVERHANG_EM = 5
"""No shift is tried that takes texts further than this beyond the table's sides."""
BREAK_CHANCE = 0.3

Slots = dict[tuple[int, int], list[tuple[Cell, Run]]]
"""By row and column: the texts that go there, each with the cell that it was found in."""


@dataclass(slots=True)
class Aligned:
    piece: Piece
    """In the table's columns."""
    source: Piece
    repeated: int = 0
    """How many of its first rows say nothing new."""
    shift: Shift | None = None
    """None if it was taken column for column, whatever their places."""


def align(piece: Piece, columns: Columns, *, is_expected: bool = False) -> Aligned | str:
    """A piece that is expected, as under "continued", is taken column for column if its words cannot be placed."""
    table, repeated = piece.table, repeated_rows(columns.opening, piece.table, piece.running_rows)
    is_as_wide = len(piece.columns) == len(columns)
    if piece.is_fixed and len(piece.columns) > len(columns):
        return "it has more columns"
    if repeated:
        header = words_in(columns.opening, range(max(1, columns.opening.header_rows)))
        shift = shift_between(header, words_in(table, repeated))
        if is_as_wide and (piece.is_fixed or _has_same_headers(table, repeated, columns)):
            return Aligned(piece, piece, repeated.stop, shift)
        if shift is None:
            return "its headers stand in another order"
        return lay(piece, columns, shift, repeated.stop)
    if not (runs := [run for _, run in _runs(table, repeated.stop)]):
        return "it has no rows"
    shift, fit, is_sure = best_shift(runs, columns)
    if is_as_wide and (piece.is_fixed or fit < USUAL_SHARE) and (is_expected or fit >= LEAST_FIT):
        is_like = all(_is_like(a, b) for a, b in zip(Columns.of(piece).lanes, columns.lanes, strict=True))
        return Aligned(piece if is_like or piece.is_fixed else doubted(piece, repeated.stop), piece, repeated.stop)
    if fit < LEAST_FIT:
        return "its columns lie elsewhere"
    laid = lay(piece, columns, shift, repeated.stop)
    return laid if is_sure and fit >= USUAL_SHARE else replace(laid, piece=doubted(laid.piece, repeated.stop))


def _is_like(a: Lane, b: Lane) -> bool:
    return bool(a.filled and b.filled) and a.holds_figures == b.holds_figures


def _has_same_headers(table: Table, rows: range, columns: Columns) -> bool:
    """Each column's, or at least where both have one."""
    own = [""] * len(columns)
    for cell in (cell for row in rows_of(table, rows.start, rows.stop) for cell in row if cell.colspan == 1):
        own[cell.col] += letters_of(cell.text)
    pairs = [(text, letters_of(lane.header)) for text, lane in zip(own, columns.lanes, strict=True)]
    return all(a.startswith(b) or b.endswith(a) or a.endswith(b) or sorted(a) == sorted(b) for a, b in pairs)


def has_other_header(piece: Piece, columns: Columns, *, is_plain: bool) -> bool:
    """Of a piece in the columns. A network takes many a first row for a header, even a plain one."""
    depth, of_figures = piece.table.header_rows, columns.of_figures
    rows = [[cell for cell in row if cell.text] for row in rows_of(piece.table, 0, max(depth, 1))]
    cells = [cell for row in rows for cell in row if cell.col]
    over_figures = [cell.text for cell in cells if not of_figures.isdisjoint(range(cell.col, cell.col + cell.colspan))]
    has_values = any(is_figure(text) and without_period(text) for text in over_figures)
    if sum(map(is_wordy, over_figures)) > 1 or (depth and any(map(is_period, over_figures)) and not has_values):
        return True
    has_names = any(map(is_wordy, over_figures)) or any(row[1:] for row in rows)
    return bool(depth) and has_names and not (has_values or is_plain)


def _runs(table: Table, first_row: int) -> list[tuple[Cell, Run]]:
    return [(cell, run) for cell in table.cells if cell.row >= first_row and cell.words for run in runs_of(cell.words)]


def best_shift(runs: Sequence[Run], columns: Columns) -> tuple[Shift, float, bool]:
    """With the share of the texts that it brings in line, and whether no other would place them otherwise as well."""
    unmoved = columns.suits(runs, Shift())
    if (unmoved.aligned & unmoved.in_line).any(1).all():
        return Shift(), 1.0, True
    tried = [(0.0, unmoved), *((d, columns.suits(runs, Shift.by(d))) for d in _likely_shifts(runs, columns))]
    merits = [suits.in_line.any(1).mean() + (suits.aligned & suits.in_line).any(1).mean() for _, suits in tried]
    distance, best = tried[int(np.argmax(merits))]
    homes = best.merit.argmax(1)
    rivals = [merit for merit, (_, suits) in zip(merits, tried, strict=True) if (suits.merit.argmax(1) != homes).any()]
    return Shift.by(distance), best.in_line.any(1).mean(), max(rivals, default=0) < max(merits)


def _likely_shifts(runs: Sequence[Run], columns: Columns) -> Iterator[float]:
    offsets, slack = np.sort(columns.offsets(runs)), ALIGNED_EM * columns.em / 2
    starts, ends = np.searchsorted(offsets, offsets - slack), np.searchsorted(offsets, offsets + slack)
    own, lanes = np.array(list(map(reach_of, runs))), columns.measures().reaches
    overhang = np.maximum(lanes[:, 0].min() - own.min() - offsets, own.max() + offsets - lanes[:, 1].max())
    votes = (ends - starts) * (
        overhang < max(np.ptp(own) - (lanes[:, 1].max() - lanes[:, 0].min()), 0) + OVERHANG_EM * columns.em
    )
    for _ in range(TRIED_SHIFTS):
        if not votes.any():
            return
        best = int(votes.argmax())
        yield float(np.median(offsets[starts[best] : ends[best]]))
        votes[np.abs(offsets - offsets[best]) < 2 * slack] = 0


def finer(aligned: Aligned, columns: Columns) -> Columns | None:
    """The columns with one more, if the piece keeps two apart that earlier pages fused, or has one that they lack."""
    source, shift = aligned.source, aligned.shift
    if shift is None or aligned.piece.table.cells is source.table.cells:
        return None
    found = _runs(source.table, aligned.repeated)
    usual = _usual_homes(found, columns.suits([run for _, run in found], shift), 0) if found else {}
    body = replace(source.table, cells=[cell for cell in source.table.cells if cell.row >= aligned.repeated])
    own = Columns.of(replace(source, table=replace(body, header_rows=0))).lanes
    for a, b in pairwise(sorted(usual)):
        if usual[a] != usual[b] or not (own[a].lines and own[b].lines and own[a].filled and own[b].filled):
            continue
        left, right = shift.forth(np.array([own[a].reach, own[b].reach])).tolist()
        if sides := columns.lanes[usual[a]].parted(left, right):
            is_headed = all(side.head for side in sides) or not columns.opening.header_rows
            if is_headed or (own[a].holds_figures and own[b].holds_figures and not all(side.lines for side in sides)):
                lanes = [*columns.lanes[: usual[a]], *sides, *columns.lanes[usual[a] + 1 :]]
                return Columns(lanes, columns.opening, columns.em)
    return None


def lay(piece: Piece, columns: Columns, shift: Shift, repeated: int = 0) -> Aligned:
    """A text stays with the others of its column on this page, unless it plainly lies in another."""
    table = piece.table
    found = (
        _runs(table, 0)
        if piece.is_fixed
        else list(_parted(list(_at_column_starts(_runs(table, 0), columns, shift)), columns, shift))
    )
    suits = columns.suits([run for _, run in found], shift)
    usual = _usual_homes(found, suits, max(repeated, table.header_rows))
    homes = _homes(found, suits, usual, is_fixed=piece.is_fixed)
    is_unmoved = all(cell.col == home for (cell, _), home in zip(found, homes, strict=True))
    if is_unmoved and len(piece.columns) == len(columns):
        return Aligned(piece, piece, repeated, shift)
    slots: Slots = defaultdict(list)
    for (cell, run), home in zip(found, homes, strict=True):
        slots[cell.row, home].append((cell, run))
    doubts = list(_moved_doubts(table.doubts, usual))
    laid = replace(piece, columns=columns.reaches(shift), table=replace(table, doubts=doubts))
    laid.table.cells = _cells(laid, slots, usual)
    unsure = [row for row in _unsure_rows(found, homes, suits, columns) if row >= max(repeated, table.header_rows)]
    return Aligned(doubted(laid, min(unsure)) if unsure else laid, piece, repeated, shift)


def _unsure_rows(found: list[tuple[Cell, Run]], homes: list[int], suits: Suits, columns: Columns) -> Iterator[int]:
    """Those with a figure that is not in line with its column, or that shares its cell with another."""
    sources: dict[tuple[int, int], Cell] = {}
    for i, ((cell, run), home) in enumerate(zip(found, homes, strict=True)):
        lane = columns.lanes[home]
        is_value = is_figure(text_of(run)) and (lane.holds_figures or not lane.filled)
        if is_value and (not suits.in_line[i, home] or sources.setdefault((cell.row, home), cell) is not cell):
            yield cell.row


def _at_column_starts(found: list[tuple[Cell, Run]], columns: Columns, shift: Shift) -> Iterator[tuple[Cell, Run]]:
    """Two columns a word space apart were fused if nearly every cell has a word that starts where the second does."""
    lefts, slack = columns.measures().anchors[:, 0], ALIGNED_EM * columns.em
    cuts, cells = defaultdict[tuple[int, int], dict[int, int]](dict), defaultdict[int, set[int]](set)
    for i, (cell, run) in enumerate(found):
        cells[cell.col].add(cell.row)
        if cell.colspan == 1 and run[1:]:
            starts = shift.forth(np.array([(word.x0, word.x1) for word in run[1:]]))[:, :1]
            for at, col in np.argwhere(np.abs(starts - lefts) < slack).tolist():
                cuts[cell.col, col][i] = at + 1
    usual = [own for (col, _), own in cuts.items() if len(own) >= max(2, USUAL_SHARE * len(cells[col]))]
    for i, (cell, run) in enumerate(found):
        yield from ((cell, run[a:b]) for a, b in pairwise(sorted({0, len(run), *(own.get(i, 0) for own in usual)})))


def _parted(found: list[tuple[Cell, Run]], columns: Columns, shift: Shift) -> Iterator[tuple[Cell, Run]]:
    """A figure that a text has pushed up against is its own, if it is in line with a column of figures."""

    def stands_apart(word: Word, rest: Run) -> bool:
        if not (rest and is_figure(word.text)):
            return False
        suits = columns.suits([[word], rest], shift)
        own, other = suits.merit.argmax(1).tolist()
        is_value = own in columns.of_figures and columns.measures().are_firm[own] and suits.aligned[0, own]
        return is_value and suits.in_line[1, other] and own != other

    for cell, run in found:
        first, last = stands_apart(run[0], run[1:]), stands_apart(run[-1], run[:-1])
        yield from ((cell, run[a:b]) for a, b in pairwise(sorted({0, int(first), len(run) - last, len(run)})))


def _usual_homes(found: list[tuple[Cell, Run]], suits: Suits, first_row: int) -> dict[int, int]:
    """For each of the piece's columns, the one that most of its texts suit best. A header counts only if alone."""
    votes: dict[int, Counter[int]] = defaultdict(Counter)
    for (cell, _), home in zip(found, suits.merit.argmax(1).tolist(), strict=True):
        if cell.colspan == 1:
            votes[cell.col][home] += 1 + len(found) * (cell.row >= first_row)
    usual = {col: own.most_common(1)[0][0] for col, own in votes.items()}
    for (cell, _), best in zip(found, suits.merit.argmax(1).tolist(), strict=True):
        before = max((home for col, home in usual.items() if col < cell.col), default=-1)
        usual.setdefault(cell.col, min(max(best, before + 1), suits.merit.shape[1] - 1))
    return usual


def _homes(found: list[tuple[Cell, Run]], suits: Suits, usual: dict[int, int], *, is_fixed: bool) -> list[int]:
    """A text that spans columns starts in the first of them."""
    homes = []
    for i, ((cell, run), best) in enumerate(zip(found, suits.merit.argmax(1).tolist(), strict=True)):
        home = usual[cell.col]
        if is_fixed or home == best:
            homes.append(home)
        elif cell.colspan > 1:
            is_value = is_figure(cell.text) and suits.aligned[i, best] and best > home and cell.row > 0
            homes.append(best if is_value else home)
        else:
            is_own = suits.aligned[i, home] or (suits.overlap[i, home] > 0 and not suits.aligned[i, best])
            homes.append(home if is_own or not (suits.overlap[i, best] or is_figure(text_of(run))) else best)
    return homes


def _cells(piece: Piece, slots: Slots, usual: dict[int, int]) -> list[Cell]:
    """A cell spans as far as it did, up to the next that has text."""
    height, width, cells, taken = len(piece.rows), len(piece.columns), [], set(slots)
    for (row, col), own in sorted(slots.items()):
        source, words = own[0][0], [word for _, run in own for word in run]
        is_whole = len(words) == len(source.words) and all(cell is source for cell, _ in own)
        after = [home for other, home in usual.items() if other >= source.col + source.colspan]
        spans_on = source.colspan > 1 and col == usual[source.col]
        right, bottom = col + 1, row + 1
        while spans_on and right < min(after, default=width) and (row, right) not in taken:
            right += 1
        while bottom < row + source.rowspan and taken.isdisjoint((bottom, c) for c in range(col, right)):
            bottom += 1
        taken.update((r, c) for r in range(row, bottom) for c in range(col, right))
        cell = replace(source, col=col, colspan=right - col, rowspan=bottom - row)
        cells.append(cell if is_whole else holding(cell, words, piece))
    blanks = [blank(piece, row, col) for row in range(height) for col in range(width) if (row, col) not in taken]
    return sorted(cells + blanks, key=lambda cell: (cell.row, cell.col))


def holding(cell: Cell, words: Sequence[Word], piece: Piece) -> Cell:
    """The cell with these words in place of its own."""
    confidence = min(word.confidence for word in words)
    return styled(
        replace(cell, text=join_words(words), bbox=piece.page.shown(around(words)), confidence=confidence), words
    )


def blank(piece: Piece, row: int, col: int) -> Cell:
    (x0, x1), (y0, y1) = piece.columns[col], piece.rows[row]
    box = (x0, y0, x1, y1) if x0 <= x1 and y0 <= y1 else (*piece.box[:2], *piece.box[:2])
    return Cell(row=row, col=col, text="", bbox=piece.page.shown(box), page=piece.page.number)


def _moved_doubts(doubts: Sequence[Doubt], usual: dict[int, int]) -> Iterator[Doubt]:
    """Those about the lines between columns are settled by the other pages."""
    for doubt in doubts:
        homes = sorted({usual[col] for col in doubt.columns if col in usual})
        if homes and doubt.kind != "columns":
            other = doubt.other and (
                doubt.other if len(homes) == len(doubt.columns) else replace(doubt.other, texts=None)
            )
            yield replace(doubt, columns=homes, other=other)


def doubted(piece: Piece, row: int) -> Piece:
    """With a doubt about the columns that its values were put in. A person who has joined it has seen them."""
    table = piece.table
    if (
        (piece.join and not piece.join.is_held)
        or row >= len(piece.rows)
        or any(doubt.kind == "break" for doubt in table.doubts)
    ):
        return piece
    columns = list(range(len(piece.columns)))
    doubt = Doubt(kind="break", rows=[row], columns=columns, page=table.page, box=table.bbox, chance=BREAK_CHANCE)
    return replace(piece, table=replace(table, doubts=[*table.doubts, doubt]))
