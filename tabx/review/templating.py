"""Makes a template of an open document's tables, and tries it on the document."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import chain
from textwrap import shorten

from tabx.conversion.templated.fitting import best_fit
from tabx.conversion.templated.learning import Sample, can_be_followed, is_worth_following, learn
from tabx.conversion.templated.reading import Framed
from tabx.document import Document, Table
from tabx.errors import MisfitError, UsageError
from tabx.export.labels import counted, table_labels
from tabx.review.session import Session
from tabx.templates.model import Template

SAMPLED_PIECES = 5
QUOTED_CHARS = 100


@dataclass(frozen=True, slots=True)
class Made:
    template: Template
    taken: list[str]
    """A line about each of its tables."""
    caveats: list[str]


def likely_choice(document: Document) -> list[str]:
    """The labels of the tables that have a header and values; if none has values, of the largest with a header."""
    tables = {label: t for label, t in zip(table_labels(document), document.tables, strict=True) if can_be_followed(t)}
    chosen = [label for label, table in tables.items() if is_worth_following(table)]
    return chosen or sorted(tables, key=lambda label: -len(tables[label].cells))[:1]


def make_template(session: Session, document: Document, labels: Sequence[str]) -> Made:
    samples = {}
    for label, table in zip(table_labels(document), document.tables, strict=True):
        pieces = [
            laid.filled for part in table.parts[:SAMPLED_PIECES] if label in labels and (laid := session.laid_at(part))
        ]
        pieces = [filled for filled in pieces if filled.plan.shape[1] == table.n_cols]
        if pieces and pieces[0].plan.header_rows and can_be_followed(table):
            samples[label] = Sample(table, pieces)
    if not samples:
        remedy = "Draw the table or set its header rows with tabx review, and save the template there"
        raise UsageError(session.name, "has no table with a header for a template to follow", remedy)
    own_locale = session.fit.template.locale if session.fit else None
    template = replace(learn(list(samples.values()), session.options.locale or own_locale), name="the template")
    caveats = _differences(session, template, {label: sample.table for label, sample in samples.items()})
    if template.locale is None and any(notice for notice in document.notices if "--locale" in notice):
        caveats.append('This document leaves open how its numbers or dates are written: set "locale" in the template.')
    return Made(
        template, [f"{wanted}{' (where there is one)' * wanted.optional}" for wanted in template.tables], caveats
    )


def _differences(session: Session, template: Template, tables: dict[str, Table]) -> list[str]:
    """Where the template reads its own document otherwise, so that nobody finds that out from two hundred files."""
    numbers = sorted({part.page for table in tables.values() for part in table.parts[:SAMPLED_PIECES]})
    reading = Framed(session.name, session.file.page_count, frames={n: session.frames(n).all for n in numbers})
    try:
        fit = best_fit([reading], replace(session.options, templates=(template,), found_corrections=None))
    except MisfitError as error:
        return [f"This very document {error.cause}."]
    read = [[_texts(table, row) for row in _rows(table)] for table in fit.gather(fit.pieces, [], stitch=True)]
    rows, known, caveats = set(chain(*read)), set(), []
    for label, table in tables.items():
        known |= {_texts(table, row) for row in _rows(table)}
        own = [_texts(table, row) for row in _rows(table) if table.cells[row[0]].page in numbers]
        if other := [texts for texts in own if texts not in rows]:
            caveats.append(f"The template reads {counted(len(other), 'row')} of {label} otherwise, {_such_as(other)}.")
    if not caveats and len(tables) == len(read) and (more := [texts for texts in chain(*read) if texts not in known]):
        caveats.append(f"The template takes in {counted(len(more), 'further row')}, {_such_as(more)}.")
    return caveats


def _such_as(rows: Sequence[tuple[str, ...]]) -> str:
    return f'such as "{shorten(" | ".join(filter(None, rows[0])), QUOTED_CHARS, placeholder="…")}"'


def _rows(table: Table) -> list[list[int]]:
    rows: dict[int, list[int]] = {}
    for i, cell in enumerate(table.cells):
        if cell.row >= table.header_rows and cell.text:
            rows.setdefault(cell.row, []).append(i)
    return list(rows.values())


def _texts(table: Table, row: list[int]) -> tuple[str, ...]:
    texts = {table.cells[i].col: table.cells[i].text for i in row}
    return tuple(texts.get(col, "") for col in range(max(texts) + 1))
