"""The pieces of each wanted table -> that table. The template has said that they belong together."""

from collections.abc import Sequence
from dataclasses import replace
from types import SimpleNamespace

from tabx.conversion.templated.body import CARRIED
from tabx.document import Cell, Table
from tabx.page import Word
from tabx.pipeline.layout.text import join_words
from tabx.pipeline.tables.headers import rows_of
from tabx.pipeline.tables.joining import Joined, Placed, Places
from tabx.templates.model import AFTER, AT_GAPS, EVERY_LINE, TEXT, Wanted
from tabx.vocabulary.accounts import names_total


def gather(named: Sequence[tuple[Wanted | None, Table]]) -> list[Table]:
    """A header that comes again on one page begins another table."""
    runs: list[tuple[Wanted | None, list[Table]]] = []
    for wanted, table in named:
        run = next((own for other, own in reversed(runs) if other is wanted), None) if wanted else None
        if run and (run[-1].page < table.page or not table.header_rows):
            run.append(table)
        else:
            runs.append((wanted, [table]))
    return [_whole(wanted, run) if wanted and len(run) > 1 else run[0] for wanted, run in runs]


def _whole(wanted: Wanted, pieces: list[Table]) -> Table:
    moves: list[tuple[Table, Places, Places]] = []
    height, head = 0, list[Cell]()
    for piece in pieces:
        piece = replace(piece, cells=[replace(cell) for cell in piece.cells])
        first = piece.header_rows if moves else 0
        tail = rows_of(piece, first, first + 1)[0]
        if head and tail and _is_one_row(wanted, head, tail):
            _mend(head, tail)
            first += 1
        moves.append((piece, [*[None] * first, *range(height, height + piece.n_rows - first)], range(piece.n_cols)))
        height += piece.n_rows - first
        if piece.n_rows > max(first, piece.header_rows):
            head = rows_of(piece, piece.n_rows - 1, piece.n_rows)[0]
    return Joined.of([Placed(SimpleNamespace(table=t), r, c) for t, r, c in moves]).table  # type: ignore[arg-type]


def _is_one_row(wanted: Wanted, head: list[Cell], tail: list[Cell]) -> bool:
    """Whether a page break has cut a row in two, by the same rule as makes rows of lines."""
    if wanted.rows_begin in (AT_GAPS, EVERY_LINE) or not len(head) == len(tail) == len(wanted.columns):
        return False
    if any(cell.rowspan > 1 for cell in (*head, *tail)):
        return False
    marked = head if wanted.rows_begin == AFTER else tail
    label = " ".join(cell.text for cell in (*head, *tail)).lower()
    values = [col for col, column in enumerate(wanted.columns) if column.type != TEXT and tail[col].text]
    is_total = CARRIED.search(label) or (values and names_total(label))
    return not (is_total or any(head[col].text for col in values) or any(marked[col].text for col in wanted.keys))


def _mend(head: list[Cell], tail: list[Cell]) -> None:
    for upper, lower in zip(head, tail, strict=True):
        if not upper.text and lower.text:
            upper.page, upper.bbox = lower.page, lower.bbox
        texts = filter(None, (upper.text, lower.text))
        upper.text = join_words([Word(text, 0, y, 1, y + 1, 1) for y, text in enumerate(texts)])
        upper.confidence = min(upper.confidence, lower.confidence)
