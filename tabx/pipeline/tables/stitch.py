"""Pieces in reading order -> tables, those that run over page or column breaks made whole."""

import re
from collections import Counter
from dataclasses import replace
from difflib import SequenceMatcher
from itertools import takewhile

from tabx.document import Cell, Table
from tabx.page import Word
from tabx.pipeline.layout.text import TABLE_NUMBER, join_words, letters_of
from tabx.pipeline.tables.joining import is_figure, moved, moved_doubts, placed, rows_of, with_blanks
from tabx.pipeline.tables.pieces import Piece, Reaches, without_page_number
from tabx.pipeline.tables.spreadsheets import with_sheets_joined

CONTINUED = re.compile(
    r"\b(cont(inued|inuation|inues|inuación|['’]?d)?|concluded|fortsetzung|suite|segue)\b\W*($|from|on|tab)|续|続き",
    re.I,
)
CONTINUED_NOTE = re.compile(r"\W*(table \S+ )?\W*(to be )?continue[ds]( on (the )?(next|following) page)?\W*$", re.I)
CONTINUED_FROM = re.compile(r"continued from (the )?previous (column|page)", re.I)
GRAND_TOTAL = re.compile(r"(grand )?totals?\W*$|合计$", re.I)
PAGE_NUMBER = re.compile(r"\W*(page )?\d+( ?(of|/) ?\d+)?\W*$", re.I)
HEADING = re.compile(r"[(（]?[\d一二三四五六七八九十]+[、)）.]|.*[:：]$")
FOOTNOTE_MARKS = ("*", "∗", "⁎", "†", "‡")
SENTENCE_ENDS = (".", "。", "।", "؟")
DATED_SHARE = 0.8
"""Where this share of the rows opens with a date or a number, a line without one is no new entry."""
SAME_TEXT = 0.9
MOST_HEADER_ROWS = 6
MOST_STUMP_ROWS = 3
"""A table so short at the foot of a page is hardly whole."""


def stitch(pieces: list[Piece], is_on: bool = True) -> list[Table]:
    if not is_on:
        return [piece.table for piece in pieces]
    tables: list[Table] = []
    reach: Reaches = []
    before, bold_header = None, False
    for piece in with_sheets_joined(pieces):
        if isinstance(piece, Table):
            tables.append(piece)
            before = None
            continue
        columns = None
        if before and _follows(tables[-1], before, piece):
            repeated = _repeated_rows(tables[-1], piece.table)
            is_stump = tables[-1].n_rows <= MOST_STUMP_ROWS and before.ends_low
            is_plain = not piece.starts_bold and (bold_header or is_stump or _is_next_page_of_a_sheet(before, piece))
            is_body = not piece.table.header_rows or is_plain or _looks_like_body(piece.table, before.table)
            if (repeated or is_body) and (columns := _column_map(reach, before, piece, repeated)):
                _append(tables[-1], before, piece.table, repeated, columns)
        if not columns and piece.is_stray:
            continue
        if not columns:
            bold_header = piece.starts_bold
            tables.append(replace(piece.table, cells=list(piece.table.cells), parts=list(piece.table.parts)))
        if piece.table.n_cols == tables[-1].n_cols:
            reach = piece.columns
        before = piece
    return tables


def _is_next_page_of_a_sheet(before: Piece, piece: Piece) -> bool:
    """Both have their pages to themselves, and the piece opens with figures wherever the page before closed so."""
    closing, opening = rows_of(before.table, len(before.rows) - 1, len(before.rows))[0], rows_of(piece.table, 0, 1)[0]
    same_kinds = [is_figure(cell.text) for cell in closing] == [is_figure(cell.text) for cell in opening]
    return before.is_alone and piece.is_alone and same_kinds


def _follows(table: Table, before: Piece, piece: Piece) -> bool:
    """Whether the captions, or else the places on the pages, say that the piece goes on with the table."""
    pages, caption = piece.table.page - before.table.page, piece.table.caption or ""
    opening = " ".join(cell.text for row in rows_of(piece.table, 0, 2) for cell in row[:1])
    says_continued = bool(CONTINUED.search(caption) or CONTINUED_FROM.search(opening))
    if pages > 1 or (pages == 0 and piece.box[0] < before.box[2] and not says_continued):
        return False
    numbers = [
        match[1].lower() if (match := TABLE_NUMBER.match(text)) else None for text in (table.caption or "", caption)
    ]
    if all(numbers):
        return numbers[0] == numbers[1] and (says_continued or _alike(table.caption or "", caption))
    if says_continued or (not numbers[1] and CONTINUED_NOTE.search(before.table.notes or "")):
        return True
    return _lie_across_a_break(before, piece) and (
        not caption
        or (piece.caption_below and not (table.caption and numbers[1]))
        or letters_of(caption) in letters_of(table.caption or "")
        or letters_of(without_page_number(caption)) in letters_of(" ".join(before.margins))
    )


def _lie_across_a_break(before: Piece, piece: Piece) -> bool:
    """Only running heads, page numbers and "continued" lie between the two, and the first has no closing total."""
    running = set(map(without_page_number, before.above + before.margins)) & set(map(without_page_number, piece.above))
    running |= set(map(without_page_number, before.below)) & set(map(without_page_number, piece.below))
    below = list(takewhile(lambda text: not text.startswith(FOOTNOTE_MARKS), before.below))
    between = [text for text in below + piece.above if not (PAGE_NUMBER.match(text) or CONTINUED.search(text))]
    last = rows_of(before.table, before.table.n_rows - 1, before.table.n_rows)[0]
    has_ended = any(GRAND_TOTAL.match(cell.text) for cell in last[:2])
    return (
        (before.ends_low or piece.first_row_height > before.room_below)
        and piece.starts_high
        and not has_ended
        and running.issuperset(map(without_page_number, between))
    )


def _column_map(reach: Reaches, before: Piece, piece: Piece, repeated: int) -> list[int] | None:
    """The table's column for each of the piece's, or None if the piece has other columns."""
    width, own = len(reach), piece.table.n_cols
    says_continued = bool(CONTINUED.search(piece.table.caption or " ".join(piece.above[-1:])))
    if own == width and (repeated or says_continued):
        return list(range(own))
    if repeated and not says_continued:
        return None
    # Columns that are blank on this page leave no trace, so the others are placed by where they lie.
    for shift in (0, before.box[0] - piece.box[0]) if own == width or says_continued else (0,):
        if (found := placed(piece.columns, reach, shift)) and (2 * own > width or piece.is_stray):
            return found
    return None


def _looks_like_body(piece: Table, before: Table) -> bool:
    """Whether the piece's first row has figures in just the columns where the rows before it do."""
    figures = Counter(c.col for c in before.cells if c.row >= before.header_rows and is_figure(c.text))
    usual = {col for col, count in figures.items() if count > (before.n_rows - before.header_rows) / 2}
    return bool(usual) and usual == {cell.col for cell in rows_of(piece, 0, 1)[0] if is_figure(cell.text)}


def _repeated_rows(table: Table, piece: Table) -> int:
    """How many of the piece's first rows repeat the table's header, however each was cut into rows."""
    own, other = (
        [letters_of(" ".join(c.text for c in row)) for row in rows_of(t, 0, MOST_HEADER_ROWS)] for t in (table, piece)
    )
    header = Counter("".join(own[: max(1, table.header_rows)]))
    best, most = 0, SAME_TEXT
    for count in range(1, len(other) + 1):
        opening = Counter("".join(other[:count]))
        shared = (header & opening).total() / max(1, (header | opening).total())
        digits_agree = all(header[digit] == opening[digit] for digit in "0123456789")
        if shared > most and digits_agree and (table.header_rows or shared == 1):
            best, most = count, shared
    return best


def _append(table: Table, before: Piece, piece: Table, repeated: int, columns: list[int]) -> None:
    rows = range(table.n_rows, table.n_rows + piece.n_rows - repeated)
    cells = with_blanks(moved(piece, [*[None] * repeated, *rows], columns), rows, table.n_cols, piece)
    table.cells += _mend_cut_row(table, cells, before.full_columns if before.table.n_cols == table.n_cols else set())
    table.parts += piece.parts
    if not table.caption and TABLE_NUMBER.match(piece.caption or ""):
        table.caption = piece.caption
    kept = range(rows.start, table.cells[-1].row + table.cells[-1].rowspan)
    table.doubts = table.doubts + moved_doubts(piece, [*[None] * (piece.n_rows - len(kept)), *kept], columns)
    notes = CONTINUED_NOTE.sub("", table.notes or "")
    table.notes = " ".join(filter(None, [notes * (notes not in (piece.notes or "")), piece.notes])) or None


def _mend_cut_row(table: Table, cells: list[Cell], full_columns: set[int]) -> list[Cell]:
    """Where the first new row is only the rest of the table's last, move its text there."""
    seam = table.n_rows
    first = [cell for cell in cells if cell.row == seam]
    last = {cell.col: cell for cell in table.cells if cell.row + cell.rowspan == seam}
    pairs = [(last.get(cell.col), cell) for cell in first if cell.text]
    if not pairs or any(
        a is None or not a.text or is_figure(a.text) or is_figure(b.text) or b.rowspan > 1 for a, b in pairs
    ):
        return cells
    runs_on = any(_runs_on(table, a, b, a.col in full_columns) for a, b in pairs if a)
    if not runs_on or len(pairs) == sum(bool(cell.text) for cell in last.values()):
        return cells
    for head, tail in pairs:
        if head:
            head.text = join_words([Word(text, 0, y, 1, y + 1, 1) for y, text in enumerate((head.text, tail.text))])
    shortened = [replace(cell, rowspan=cell.rowspan - 1) for cell in first if cell.rowspan > 1]
    rest = shortened + [replace(cell, row=cell.row - 1) for cell in cells if cell.row > seam]
    return sorted(rest, key=lambda cell: (cell.row, cell.col))


def _runs_on(table: Table, head: Cell, tail: Cell, line_is_full: bool) -> bool:
    """A small letter says so. Where a script has none, a full line does, or an entry's text under no label."""
    if head.text.endswith(SENTENCE_ENDS) or HEADING.match(tail.text):
        return False
    if tail.text[0].islower():
        return " " in head.text
    if not tail.text[0].isupper():
        return line_is_full
    labels = [cell.text for cell in table.cells if cell.col == 0 and cell.row >= table.header_rows]
    return tail.col > 0 and tail.colspan == 1 and sum(map(is_figure, labels)) > DATED_SHARE * len(labels)


def _alike(a: str, b: str) -> bool:
    return SequenceMatcher(None, letters_of(a)[: len(letters_of(b))], letters_of(b)).ratio() > SAME_TEXT
