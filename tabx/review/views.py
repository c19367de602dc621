"""What the browser is told of one page, as JSON. It draws this, and decides nothing."""

from collections.abc import Sequence

import numpy as np

from tabx.conversion.document_errors import unread_parts
from tabx.document import Box, Cell, Document, Table
from tabx.errors import InputError
from tabx.export import html
from tabx.export.alignment import gaps_among_numbers
from tabx.export.labels import confidence_text, counted, table_labels
from tabx.places import column_name
from tabx.review.marks import doubt_layer, drawn_layer
from tabx.review.pictures import page_size
from tabx.review.questions import Question
from tabx.review.review import Review
from tabx.review.session import Laid

LETTER_PT = 612, 792
ROWS_AROUND = 2
"""Of a table that runs over pages, so many rows of the pages before and after are shown."""
MOST_QUESTIONS = 2000

Content = dict[str, object]
Slots = dict[Box, str]
"""The piece, row and column of each cell on the page, by its box."""


def page_view(review: Review, page: int) -> Content:
    session, assembled, questions = review.session, review.around(page), review.questions(page)
    document = assembled.document
    try:
        size, is_shown = page_size(session.file, page), True
    except InputError:
        size, is_shown = LETTER_PT, False
    labelled = zip(table_labels(document), document.tables, strict=True)
    tables = {label: table for label, table in labelled if any(part.page == page for part in table.parts)}
    laid = session.laid(page)
    slots = {cell.bbox: f"{i}-{cell.row}-{cell.col}" for i, own in enumerate(laid) for cell in own.piece.table.cells}
    return {
        "page": page,
        "size": size,
        "has_picture": is_shown,
        "pieces": [_piece(each, document, tables) for each in laid],
        "tables": [_table(label, table, page, slots) for label, table in tables.items()],
        "drawn": drawn_layer(session.frames(page)),
        "marks": doubt_layer(questions, page, size[0]),
        "doubts": [_question(each, slots if each.doubt.page == page else None) for each in questions[:MOST_QUESTIONS]],
        "notices": _notices(review, document, page),
        "provisional": review.is_provisional(assembled),
    }


def _notices(review: Review, document: Document, page: int) -> list[str]:
    """Without those about other pages, and that the corrections were applied."""
    session, found = review.session, review.session.options.found_corrections
    others = {notice for n in review.around(page).numbers if n != page for notice in session.pieces(n)[1]}
    others |= {found.notice} if found and found.corrections else set()
    skipped = [each for each in document.skipped if each.page == page]
    own = Document(name=document.name, page_count=0, tables=[], skipped=skipped, damage=document.damage)
    problems = [*unread_parts(own, document.name), *filter(None, [review.store.obstacle()])]
    return [*map(str, problems), *(notice for notice in document.notices if notice not in others)]


def _piece(laid: Laid, document: Document, tables: dict[str, Table]) -> Content:
    plan, table = laid.filled.plan, laid.piece.table
    nodes = laid.filled.frame.to_page(np.stack(np.meshgrid(plan.edges(0), plan.edges(1)), 2))
    label, whole = next(((label, own) for label, own in tables.items() if table.parts[0] in own.parts), (None, None))
    position = next((i for i, each in enumerate(document.tables) if each is whole), 0)
    is_first = whole is None or whole.parts[0] == table.parts[0]
    return {
        "table": label,
        "nodes": nodes.round(2).reshape(plan.shape[0] + 1, -1, 2).tolist(),
        "cells": [(cell.row, cell.col, cell.rowspan, cell.colspan, cell.text) for cell in table.cells],
        "header_rows": plan.header_rows,
        "caption": plan.caption,
        "notes": plan.notes,
        "em": laid.filled.frame.em,
        "corrected": laid.stored is not None,
        "stray": whole is None and laid.piece.is_stray,
        "can_part": not is_first,
        "can_join": is_first and position > 0,
        "can_join_beside": is_first and position > 0 and document.tables[position - 1].n_rows >= table.n_rows,
    }


def _table(label: str, table: Table, page: int, slots: Slots) -> Content:
    first, last = table.page, table.parts[-1].page
    facts = [f"{counted(table.n_rows, 'row')}, {counted(table.n_cols, 'column')}"]
    facts += [f"pages {first}–{last}"] * (first != last) + [f"confidence {confidence_text(table.confidence)}"]
    return {
        "label": label,
        "facts": " · ".join(facts),
        "doubtful": table.doubtful,
        "caption": table.caption,
        "notes": table.notes,
        "warnings": table.warnings,
        "html": _sheet(table, page, slots),
    }


def _sheet(table: Table, page: int, slots: Slots) -> str:
    """The header and the page's rows, under the letters and beside the numbers that the doubts go by."""
    own = [cell.row for cell in table.cells if cell.page == page] or [0]
    start, end = max(0, min(own) - ROWS_AROUND), max(own) + ROWS_AROUND + 1
    start = min([start, *(cell.row for cell in table.cells if cell.row < start < cell.row + cell.rowspan)])
    rows: dict[int, list[Cell]] = {
        row: [] for row in range(table.n_rows) if row < table.header_rows or start <= row < end
    }
    for cell in table.cells:
        if cell.row in rows:
            rows[cell.row].append(cell)
    shown = Table(cells=[cell for cells in rows.values() for cell in cells], parts=[], header_rows=table.header_rows)
    gaps, width = gaps_among_numbers(shown), table.n_cols
    lines = [f'<tr class="letters"><td></td>{"".join(f"<td>{column_name(col)}</td>" for col in range(width))}</tr>']
    for row, cells in rows.items():
        if row == start > table.header_rows:
            lines.append(_gap(table.header_rows, start, width))
        tag = "th" if row < table.header_rows else "td"
        elements = (
            html.cell_element(c, tag, _attributes(c, page, slots), is_gap=(c.row, c.col) in gaps) for c in cells
        )
        lines.append(f'<tr><td class="count">{row + 1}</td>{"".join(elements)}</tr>')
    lines += [_gap(end, table.n_rows, width)] * (end < table.n_rows)
    return f"<table>{''.join(lines)}</table>"


def _gap(start: int, end: int, width: int) -> str:
    rows = f"{counted(end - start, 'row')} on other pages"
    return f'<tr class="gap"><td class="count">⋮</td><td colspan="{width}">{rows}</td></tr>'


def _attributes(cell: Cell, page: int, slots: Slots) -> str:
    if cell.page != page:
        return f' data-page="{cell.page}" title="On page {cell.page}"'
    value = "" if cell.value is None else f' data-value="{cell.value}"'
    return f' data-cell="{slots[cell.bbox]}"{value}' if cell.bbox in slots else value


def _question(question: Question, slots: Slots | None) -> Content:
    """Only one on the page in view has its cells and its readings."""
    doubt = question.doubt
    content: Content = {
        "key": question.key,
        "page": doubt.page,
        "table": question.label,
        "message": question.message,
        "pressing": question.is_pressing,
        "other": doubt.other and doubt.other.action,
    }
    if slots is not None:
        content |= {"box": doubt.box, "cells": _cells_of(question, slots), "readings": question.readings()}
    return content


def _cells_of(question: Question, slots: Slots) -> Sequence[str]:
    doubt = question.doubt
    rows, columns = set(doubt.rows), set(doubt.columns)
    cells = (cell for cell in question.table.cells if cell.row in rows and cell.col in columns)
    return [slots[cell.bbox] for cell in cells if cell.page == doubt.page and cell.bbox in slots]
