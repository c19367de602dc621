"""Pieces in reading order -> tables, those that run over page or column breaks made whole."""

import re
from collections import Counter
from dataclasses import replace
from difflib import SequenceMatcher
from itertools import product

from tabx.document import Cell, Table
from tabx.pipeline.assemble.pieces import TABLE_NUMBER, Columns, Piece
from tabx.pipeline.text import letters_of

CONTINUED = re.compile(
    r"\b(cont(inued|inuation|inues|inuación|['’]?d)?|concluded|fortsetzung|suite|segue)\b\W*($|from|on|tab)|续|続き",
    re.I,
)
CONTINUED_NOTE = re.compile(r"\W*(table \S+ )?\W*(to be )?continue[ds]( on (the )?(next|following) page)?\W*$", re.I)
CONTINUED_FROM = re.compile(r"continued from (the )?previous (column|page)", re.I)
GRAND_TOTAL = re.compile(r"(grand )?totals?\W*$|合计$", re.I)
PAGE_NUMBER = re.compile(r"\W*(page )?\d+( ?(of|/) ?\d+)?\W*$", re.I)
SAME_TEXT = 0.9
MOST_HEADER_ROWS = 6


def stitch(pieces: list[Piece]) -> list[Table]:
    tables: list[Table] = []
    reach: Columns = []
    bold_header = False
    for before, piece in zip([None, *pieces], pieces, strict=False):
        columns = None
        if before and _follows(tables[-1], before, piece):
            repeated = _repeated_rows(tables[-1], piece.table)
            is_plain = bold_header and not piece.starts_bold
            is_body = not piece.table.header_rows or is_plain or _looks_like_body(piece.table, before.table)
            if (repeated or is_body) and (columns := _column_map(reach, before, piece, repeated)):
                _append(tables[-1], piece.table, repeated, columns)
        if not columns:
            bold_header = piece.starts_bold
            tables.append(replace(piece.table, cells=list(piece.table.cells), parts=list(piece.table.parts)))
        if piece.table.n_cols == tables[-1].n_cols:
            reach = piece.columns
    return tables


def _follows(table: Table, before: Piece, piece: Piece) -> bool:
    """Whether the captions, or else the places on the pages, say that the piece goes on with the table."""
    pages, caption = piece.table.page - before.table.page, piece.table.caption or ""
    opening = " ".join(cell.text for row in _rows(piece.table, 0, 2) for cell in row[:1])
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
        or letters_of(_without_page_number(caption)) in letters_of(" ".join(before.margins))
    )


def _lie_across_a_break(before: Piece, piece: Piece) -> bool:
    """Only running heads, page numbers and "continued" lie between the two, and the first has no closing total."""
    running = set(map(_without_page_number, before.above + before.margins)) & set(
        map(_without_page_number, piece.above)
    )
    running |= set(map(_without_page_number, before.below)) & set(map(_without_page_number, piece.below))
    between = [text for text in before.below + piece.above if not (PAGE_NUMBER.match(text) or CONTINUED.search(text))]
    last = _rows(before.table, before.table.n_rows - 1, before.table.n_rows)[0]
    has_ended = any(GRAND_TOTAL.match(cell.text) for cell in last[:2])
    return (
        (before.ends_low or piece.first_row_height > before.room_below)
        and piece.starts_high
        and not has_ended
        and running.issuperset(map(_without_page_number, between))
    )


def _column_map(reach: Columns, before: Piece, piece: Piece, repeated: int) -> list[int] | None:
    """The table's column for each of the piece's, or None if the piece has other columns."""
    width, own = len(reach), piece.table.n_cols
    if repeated:
        return list(range(own)) if own == width else None
    if own == width and CONTINUED.search(piece.table.caption or ""):
        return list(range(own))
    # Columns that are blank on this page leave no trace, so the others are placed by where they lie.
    for shift in (0, before.box[0] - piece.box[0]) if own == width else (0,):
        found = []
        for low, high in piece.columns:
            overlaps = [min(high + shift, end) - max(low + shift, start) for start, end in reach]
            found.append(overlaps.index(max(overlaps)) if max(overlaps) > 0 else -1)
        if found[0] >= 0 and found == sorted(set(found)) and 2 * own > width:
            return found
    return None


def _looks_like_body(piece: Table, before: Table) -> bool:
    """Whether the piece's first row has figures in just the columns where the rows before it do."""
    figures = Counter(c.col for c in before.cells if c.row >= before.header_rows and _is_figure(c.text))
    usual = {col for col, count in figures.items() if count > (before.n_rows - before.header_rows) / 2}
    return bool(usual) and usual == {cell.col for cell in _rows(piece, 0, 1)[0] if _is_figure(cell.text)}


def _repeated_rows(table: Table, piece: Table) -> int:
    """How many of the piece's first rows repeat the table's header, however each was cut into rows."""
    own, other = (
        [letters_of(" ".join(c.text for c in row)) for row in _rows(t, 0, MOST_HEADER_ROWS)] for t in (table, piece)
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


def _append(table: Table, piece: Table, repeated: int, columns: list[int]) -> None:
    cells = _moved(piece, repeated, table.n_rows, columns, table.n_cols)
    table.cells += _mend_cut_row(table, sorted(cells, key=lambda cell: (cell.row, cell.col)))
    table.parts += piece.parts
    if not table.caption and TABLE_NUMBER.match(piece.caption or ""):
        table.caption = piece.caption
    table.confidence = round(table.confidence * piece.confidence, 3)
    notes = CONTINUED_NOTE.sub("", table.notes or "")
    table.notes = " ".join(filter(None, [notes * (notes not in (piece.notes or "")), piece.notes])) or None


def _moved(piece: Table, first_row: int, to_row: int, columns: list[int], width: int) -> list[Cell]:
    """The piece's cells from `first_row` on, in the table's rows and columns, with blanks in columns that it lacks."""
    cells = []
    for cell in piece.cells:
        top, bottom = max(cell.row - first_row, 0), cell.row + cell.rowspan - first_row
        left, right = columns[cell.col], columns[cell.col + cell.colspan - 1] + 1
        if bottom > 0:
            cells.append(replace(cell, row=to_row + top, rowspan=bottom - top, col=left, colspan=right - left))
    taken = {(c.row + i, c.col + j) for c in cells for i in range(c.rowspan) for j in range(c.colspan)}
    corner = (*piece.bbox[:2], *piece.bbox[:2])
    slots = product(range(to_row, to_row + piece.n_rows - first_row), range(width))
    return cells + [Cell(row=r, col=c, text="", bbox=corner, page=piece.page) for r, c in slots if (r, c) not in taken]


def _mend_cut_row(table: Table, cells: list[Cell]) -> list[Cell]:
    """Where the first new row is only the rest of the table's last, move its text there."""
    seam = table.n_rows
    first = [cell for cell in cells if cell.row == seam]
    last = {cell.col: cell for cell in table.cells if cell.row + cell.rowspan == seam}
    pairs = [(last.get(cell.col), cell) for cell in first if cell.text]
    if not pairs or any(
        a is None or not a.text or _is_figure(a.text) or _is_figure(b.text) or b.rowspan > 1 for a, b in pairs
    ):
        return cells
    runs_on = any(b.text[0].islower() and " " in a.text and not a.text.endswith(".") for a, b in pairs if a)
    if not runs_on or len(pairs) == sum(bool(cell.text) for cell in last.values()):
        return cells
    for head, tail in pairs:
        if head:
            head.text += tail.text if head.text.endswith("-") else f" {tail.text}"
    shortened = [replace(cell, rowspan=cell.rowspan - 1) for cell in first if cell.rowspan > 1]
    rest = shortened + [replace(cell, row=cell.row - 1) for cell in cells if cell.row > seam]
    return sorted(rest, key=lambda cell: (cell.row, cell.col))


def _rows(table: Table, first: int, end: int) -> list[list[Cell]]:
    rows: list[list[Cell]] = [[] for _ in range(first, end)]
    for cell in table.cells:
        if cell.row >= end:
            break
        if cell.row >= first:
            rows[cell.row - first].append(cell)
    return rows


def _without_page_number(text: str) -> str:
    return re.sub(r"(?i)page \d+", "", text)


def _alike(a: str, b: str) -> bool:
    return SequenceMatcher(None, letters_of(a)[: len(letters_of(b))], letters_of(b)).ratio() > SAME_TEXT


def _is_figure(text: str) -> bool:
    return sum(map(str.isdigit, text)) > sum(map(str.isalpha, text))
