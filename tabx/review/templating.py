"""Makes a template of open documents' tables, and tries it on those documents."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from textwrap import shorten

from tabx import pipeline
from tabx.conversion.guided import Guided
from tabx.conversion.templated.learning import Sample, learn
from tabx.document import Document, Table
from tabx.errors import MisfitError, UsageError
from tabx.export.labels import counted, table_labels
from tabx.options import Options
from tabx.pipeline.tables.reading import Reading
from tabx.pipeline.tables.stitch import stitch
from tabx.review.session import Session
from tabx.templates.model import Template

QUOTED_CHARS = 100


@dataclass(frozen=True, slots=True)
class Example:
    """What a template needs of a document, which may then be closed."""

    name: str
    options: Options
    reading: Callable[[], Reading]
    uncorrected: Callable[[], Reading]
    document: Document
    labels: Sequence[str]
    """Of the tables that are wanted."""

    @classmethod
    def of(cls, session: Session, document: Document, labels: Sequence[str] | None = None) -> "Example":
        chosen = table_labels(document) if labels is None else labels
        return cls(session.name, session.options, *session.readings(), document, chosen)

    @property
    def tables(self) -> dict[str, Table]:
        labelled = zip(table_labels(self.document), self.document.tables, strict=True)
        return {label: table for label, table in labelled if label in self.labels}


@dataclass(frozen=True, slots=True)
class Made:
    template: Template
    taken: list[str]
    """A line about each of its tables."""
    caveats: list[str]


def make_template(examples: Sequence[Example]) -> Made:
    if lacking := next((example for example in examples if not example.tables), None):
        remedy = "Draw the table with tabx review, and save the template there"
        raise UsageError(lacking.name, "has no table for a template to follow", remedy)
    options = examples[0].options
    locale = options.locale or next((each.locale for each in options.templates if each.locale), None)
    template = replace(learn(list(map(_sample, examples)), locale), name="the template")
    caveats = [caveat for example in examples for caveat in _differences(example, template)]
    if template.locale is None and any("--locale" in notice for each in examples for notice in each.document.notices):
        caveats.append('It is left open how numbers or dates are written: set "locale" in the template.')
    taken = [f"a table {wanted.description}{' (where there is one)' * wanted.optional}" for wanted in template.tables]
    return Made(template, taken, caveats)


def _sample(example: Example) -> Sample:
    """Of whole tables, even where stitching is off."""
    options, reading = replace(example.options, stitch=True), example.reading()
    document = pipeline.to_document(example.reading(), options, Guided(options))
    (guided := Guided(options)).tables(stitch(reading.pages), reading)
    firsts = [table.parts[0] for table in example.tables.values()]
    pairs = zip(guided.joined, document.tables, strict=True)
    return Sample(reading, [pair for pair in pairs if any(part in firsts for part in pair[1].parts)])


def _differences(example: Example, template: Template) -> Iterator[str]:
    """The corrections that the template cannot repeat, so that nobody finds that out from two hundred files."""
    options = replace(example.options, templates=(template,), found_corrections=None)
    try:
        document = pipeline.to_document(example.uncorrected(), options, Guided(options))
    except MisfitError as error:
        yield f"Without its corrections, {example.name} {error.cause}."
        return
    rows = {row for table in document.tables for row in _rows(table)}
    for label, table in example.tables.items():
        if other := [row for row in _rows(table) if row not in rows]:
            quoted = shorten(" | ".join(filter(None, other[0])), QUOTED_CHARS, placeholder="…")
            yield f'The template reads {counted(len(other), "row")} of {label} otherwise, such as "{quoted}".'


def _rows(table: Table) -> list[tuple[str, ...]]:
    return [tuple(cell.text for cell in row) for row in table.grid()]
