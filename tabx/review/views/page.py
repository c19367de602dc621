"""What the browser is told of one page, as JSON. It draws this, and decides nothing."""

import re
from collections.abc import Sequence

import numpy as np

from tabx.conversion.document_errors import unread_parts
from tabx.document import Cell, Document, Table
from tabx.errors import InputError
from tabx.export import html
from tabx.export.labels import confidence_text, counted, table_labels
from tabx.review.editing.comparison import Comparison
from tabx.review.laid import Laid
from tabx.review.questions import Question
from tabx.review.review import Review
from tabx.review.views.marks import doubt_layer, drawn_layer
from tabx.review.views.pictures import page_size
from tabx.review.views.sheet import Sheet

LETTER_PT = 612, 792
ROWS_AROUND = 2
"""Of a table that runs over pages, so many rows of the pages before and after are shown."""
MOST_QUESTIONS = 2000
MEANINGS = "period", "unit", "scale"
AREA_ADVICE = re.compile(r"--area \S+ reads (it|them)|give its place with --area")

Content = dict[str, object]
Slots = dict[int, str]
"""The piece, row and column on the page that each of the tables' cells is edited by, by its identity."""


def page_view(review: Review, page: int) -> Content:
    session, assembled, questions = review.session, review.around(page), review.questions(page)
    document = assembled.document
    try:
        size, is_shown = page_size(session.file, page), True
    except InputError:
        size, is_shown = LETTER_PT, False
    labelled = zip(table_labels(document), document.tables, strict=True)
    tables = {label: table for label, table in labelled if any(part.page == page for part in table.parts)}
    laid, slots = review.laid(page), Slots()
    for i, own in enumerate(laid):
        for cell, whole in zip(own.piece.table.cells, own.cells_in_table, strict=True):
            slots.setdefault(id(whole), f"{i}-{cell.row}-{cell.col}")
    rows_before = {id(own.joined.table): review.rows_before(assembled, own) for own in reversed(laid)}
    return {
        "page": page,
        "size": size,
        "has_picture": is_shown,
        "pieces": [_piece(each, document, tables) for each in laid],
        "tables": [_table(label, own, page, slots, rows_before.get(id(own), 0)) for label, own in tables.items()],
        "drawn": drawn_layer(session.frames(page)),
        "marks": doubt_layer(questions, page, size[0]),
        "doubts": [_question(each, slots if each.doubt.page == page else None) for each in questions[:MOST_QUESTIONS]],
        "notices": _notices(review, document, page),
        "provisional": review.is_provisional(assembled),
    }


def _notices(review: Review, document: Document, page: int) -> list[str]:
    """Without those about other pages, and that the corrections were applied."""
    session, found = review.session, review.session.options.found_corrections
    others = {notice for n in review.around(page).numbers if n != page for notice in session.page(n).notices}
    others |= {found.notice} if found and found.corrections else set()
    skipped = [each for each in document.skipped if each.page == page]
    own = Document(name=document.name, page_count=0, tables=[], skipped=skipped, damage=document.damage)
    problems = [*unread_parts(own, document.name), *filter(None, [review.store.obstacle()])]
    return [*map(str, problems), *(_for_the_page(notice) for notice in document.notices if notice not in others)]


def _for_the_page(notice: str) -> str:
    return AREA_ADVICE.sub("drag a box around it", notice)


def _piece(laid: Laid, document: Document, tables: dict[str, Table]) -> Content:
    plan, table = laid.filled.plan, laid.piece.table
    nodes = laid.filled.frame.to_page(np.stack(np.meshgrid(plan.edges(0), plan.edges(1)), 2))
    label, whole = next(((label, own) for label, own in tables.items() if own is laid.joined.table), (None, None))
    position = next((i for i, each in enumerate(document.tables) if each is whole), 0)
    is_first = laid.index == 0
    return {
        "table": label,
        "nodes": nodes.round(2).reshape(plan.shape[0] + 1, -1, 2).tolist(),
        "cells": [
            (cell.row, cell.col, cell.rowspan, cell.colspan, (own or cell).text)
            for cell, own in zip(table.cells, laid.cells_in_table, strict=True)
        ],
        "header_rows": plan.header_rows,
        "em": laid.filled.frame.em,
        "turn": laid.filled.frame.turn,
        "corrected": laid.stored is not None,
        "can_part": not is_first,
        "can_join": is_first and position > 0,
        "can_join_beside": is_first and position > 0 and document.tables[position - 1].n_rows >= table.n_rows,
    }


def _table(label: str, table: Table, page: int, slots: Slots, rows_before: int) -> Content:
    return _summary(label, table) | {
        "confidence": confidence_text(table.confidence),
        "caption": table.caption,
        "notes": table.notes,
        "warnings": table.warnings,
        "html": Sheet(table, rows_before).on(page, lambda cell: _attributes(cell, slots), ROWS_AROUND),
    }


def _summary(label: str, table: Table) -> Content:
    first, last = table.page, table.parts[-1].page
    return {
        "label": label,
        "title": table.title or table.caption,
        "page": first,
        "box": table.bbox,
        "size": f"{counted(table.n_rows, 'row')}, {counted(table.n_cols, 'column')}",
        "pages": f"page {first}" if first == last else f"pages {first}–{last}",
        "doubtful": table.doubtful,
    }


def table_list(document: Document) -> list[Content]:
    """A table is found by its header too, which stands in for a title that it lacks."""
    return [
        _summary(label, table) | {"header": " | ".join(filter(None, table.column_names() if table.header_rows else ()))}
        for label, table in zip(table_labels(document), document.tables, strict=True)
    ]


def preview_view(comparison: Comparison) -> Content:
    hidden = {"more row": comparison.hidden_rows, "more column": comparison.hidden_columns}
    return {
        "readings": [comparison.before, comparison.after],
        "more": " and ".join(counted(count, noun) for noun, count in hidden.items() if count),
    }


def _attributes(cell: Cell, slots: Slots) -> str:
    if id(cell) not in slots:
        return f' data-page="{cell.page}" title="On page {cell.page}"'
    value = "" if cell.value is None else f' data-value="{cell.value}"'
    meaning = "".join(f' data-{key}="{html.text(str(own))}"' for key in MEANINGS if (own := getattr(cell, key)))
    return f' data-cell="{slots[id(cell)]}" data-col="{cell.col}"{meaning}{value}'


def _question(question: Question, slots: Slots | None) -> Content:
    """Only one on the page in view has its place and its cells."""
    doubt = question.doubt
    content: Content = {
        "key": question.key,
        "page": doubt.page,
        "table": question.label,
        "message": question.message,
        "pressing": question.is_pressing,
        "other": question.other,
    }
    if slots is not None:
        content |= {"box": doubt.box, "cells": _cells_of(question, slots)}
    return content


def _cells_of(question: Question, slots: Slots) -> Sequence[str]:
    doubt = question.doubt
    rows, columns = set(doubt.rows), set(doubt.columns)
    cells = (cell for cell in question.table.cells if cell.row in rows and cell.col in columns)
    return [slots[id(cell)] for cell in cells if id(cell) in slots]
