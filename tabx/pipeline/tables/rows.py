"""Rows at a break: the rest of one that it has cut, cells that span it, and rows too few to be found as a table."""

import re
from collections.abc import Sequence
from dataclasses import replace

from tabx.document import Cell, Part, Table
from tabx.periods import without_period
from tabx.pipeline.layout.figures import is_figure
from tabx.pipeline.layout.text import letters_of
from tabx.pipeline.tables.align import Aligned, best_shift, blank, holding
from tabx.pipeline.tables.columns import FEWEST_FOR_A_RULE, Columns, Shift, is_wordy
from tabx.pipeline.tables.page_text import Line, PageText, Run, around, lines_of, reach_of, text_of
from tabx.pipeline.tables.pieces import Piece
from tabx.vocabulary import says_carried_forward, says_total, without_continued
from tabx.vocabulary.accounts import names_total

HEADING = re.compile(r"[(（]?[\d一二三四五六七八九十]+[、)）.]|.*[:：]$")
SENTENCE_ENDS = (".", "。", "।", "؟")
SHORTEST_FULL_LINE_EM = 4
WRAP_EM, FAR_EM = 0.6, 3.5
"""Gaps between lines: within a wrapped text, and the widest between two rows."""

Row = dict[int, Cell]
"""The filled cells of a row, by their first column."""


def row_of(table: Table, row: int) -> Row:
    """With the cells that reach down into it."""
    return {cell.col: cell for cell in table.cells if cell.text and cell.row <= row < cell.row + cell.rowspan}


def is_rest_of(tail: Row, head: Row, columns: Columns) -> bool:
    """Whether the two are one row. No row has two figures in a column, and a total has its row to itself."""
    label = " ".join(cell.text for cell in (*tail.values(), *head.values()))
    figures = {
        col
        for col, cell in tail.items()
        if is_figure(cell.text) and (not columns.lanes[col].filled or col in columns.of_figures)
    }
    if not (head and tail) or any(cell.rowspan > 1 for cell in tail.values()) or says_carried_forward(label):
        return False
    if figures & head.keys() or (figures and says_total(label)) or (_is_bold(tail) and not _is_bold(head)):
        return False
    keys, pairs = columns.keys, [(head[col], cell) for col, cell in tail.items() if col in head]
    if figures:
        values = columns.of_figures - {0}
        return 0 in keys and 0 in head and 0 not in tail and len(head) > 1 and values.isdisjoint(head)
    if len(pairs) < len(tail) or any(
        b.colspan > a.colspan or (a.col in columns.of_figures and is_figure(a.text)) for a, b in pairs
    ):
        return False
    if 0 in keys and 0 not in tail and len(tail) < len(head) - 1 and not any(HEADING.match(b.text) for _, b in pairs):
        return True
    return len(tail) < len(head) and any(_runs_on(a, b, columns) for a, b in pairs)


def _is_bold(row: Row) -> bool:
    return all(cell.bold for cell in row.values())


def _runs_on(head: Cell, tail: Cell, columns: Columns) -> bool:
    """A small letter says so. Where a script has none, a full line does."""
    if head.text.endswith(SENTENCE_ENDS) or HEADING.match(tail.text) or tail.text[0].isupper() or is_figure(head.text):
        return False
    if tail.text[0].islower():
        return " " in head.text
    low, high = columns.lanes[head.col].reach
    start, end = reach_of(lines[-1].words) if (lines := lines_of(head.words)) else (0, 0)
    return end - start > max(high - low - columns.em, SHORTEST_FULL_LINE_EM * columns.em)


def with_spans_carried(table: Table, seams: Sequence[int]) -> Table:
    """A label that spans rows goes on in the empty cells after a break, or where it is printed again as continued."""
    spanning = {cell.col for cell in table.cells if cell.rowspan > 1 and cell.text and cell.row >= table.header_rows}
    if not spanning:
        return table
    grid, gone = table.grid(), set[int]()
    for seam, col in ((seam, col) for seam in seams for col in spanning if table.header_rows < seam < len(grid)):
        upper, row = grid[seam - 1][col], seam
        is_label = upper.text and upper.col == col and (col == 0 or (upper.rowspan > 1 and not is_figure(upper.text)))
        while is_label and row < len(grid) and upper.row + upper.rowspan == row:
            lower, texts = grid[row][col], [cell.text for cell in grid[row] if cell.text]
            rest = without_continued(lower.text)
            is_again = row == seam and rest != lower.text and letters_of(rest) == letters_of(upper.text)
            if (lower.text and not is_again) or (lower.col, lower.colspan) != (col, upper.colspan):
                break
            if len(texts) < 2 or any(map(says_total, texts)):
                break
            gone.add(id(lower))
            upper.rowspan += lower.rowspan
            for cells in grid[row : row + lower.rowspan]:
                cells[col] = upper
            row += lower.rowspan
    return replace(table, cells=[cell for cell in table.cells if id(cell) not in gone])


def loose_rows(lines: Sequence[Line], page: PageText, columns: Columns, shift: Shift | None = None) -> Aligned | None:
    """The first of the lines as a piece, as far as they are rows of the table or the rest of one."""
    if not lines:
        return None
    runs = [run for line in lines[:FEWEST_FOR_A_RULE] if line.runs[1:] for run in line.runs]
    shift = shift or (best_shift(runs, columns)[0] if runs else Shift())
    taken: list[dict[int, Run]] = []
    count, bottom = 0, lines[0].top
    for line in lines:
        gap_em, bottom = (line.top - bottom) / columns.em, line.bottom
        if gap_em > FAR_EM or (cells := _in_columns(line, columns, shift)) is None:
            break
        taken.append(cells)
        is_wrapped = count == len(taken) - 1 and gap_em < WRAP_EM and 0 not in cells and len(cells) == 1
        if is_row(cells, columns) or (is_wrapped and columns.of_figures.isdisjoint(cells) and 0 in columns.keys):
            count = len(taken)
    return lines_to_piece(taken[:count], page, columns, shift) if count else None


def _in_columns(line: Line, columns: Columns, shift: Shift) -> dict[int, Run] | None:
    """None unless each of its texts is in line with a column. A label may be indented, and a total's anywhere."""
    suits, cells = columns.suits(line.runs, shift), dict[int, Run]()
    for i, (run, col) in enumerate(zip(line.runs, suits.merit.argmax(1).tolist(), strict=True)):
        is_label = i == 0 and len(line.runs) > 1 and is_wordy(text := text_of(run))
        is_label = is_label and (suits.in_line[i, col] or names_total(text) or says_carried_forward(text))
        is_own = suits.aligned[i, col] or (not columns.lanes[col].lines and is_figure(text_of(run)))
        if not (is_label or (is_own and suits.in_line[i, col] and (suits.overlap[i] > 0).sum() == 1)):
            return None
        cells[col] = cells.get(col, []) + run
    return cells


def is_row(cells: dict[int, Run], columns: Columns) -> bool:
    """It has a value in a column of figures; in a table of texts, something in three columns."""
    texts = {col: text_of(run) for col, run in cells.items()}
    if not columns.of_figures:
        return len(cells) >= FEWEST_FOR_A_RULE
    values = [col for col, text in texts.items() if col in columns.of_figures and is_figure(text)]
    return len(cells) > 1 and any(col == 0 or without_period(texts[col]) for col in values)


def lines_to_piece(lines: Sequence[dict[int, Run]], page: PageText, columns: Columns, shift: Shift) -> Aligned:
    """Of lines that are sorted into the columns. One that is the rest of a row joins it."""
    box = around([word for line in lines for run in line.values() for word in run])
    table = Table(cells=[], parts=[Part(page=page.number, bbox=page.shown(box))])
    piece = Piece(table, page, box, columns.reaches(shift), [], is_stray=True)
    rows: list[Row] = []
    empty = Cell(row=0, col=0, text="", bbox=box, page=page.number)
    for line in lines:
        row = {col: holding(empty, run, piece) for col, run in line.items()}
        row = {col: replace(cell, col=col) for col, cell in row.items()}
        if rows and is_rest_of(row, rows[-1], columns):
            for col, cell in row.items():
                rows[-1][col] = holding(cell, [*rows[-1].get(col, empty).words, *cell.words], piece)
        else:
            rows.append(row)
    piece.rows = [around([word for cell in row.values() for word in cell.words])[1::2] for row in rows]
    table.cells = [
        replace(row[col], row=r) if col in row else blank(piece, r, col)
        for r, row in enumerate(rows)
        for col in range(len(columns))
    ]
    return Aligned(piece, piece, 0, shift)
