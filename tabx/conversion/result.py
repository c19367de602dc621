"""What a run is asked to make of each input, and what came of one."""

from dataclasses import dataclass, field

from tabx import export
from tabx.combine import stored
from tabx.conversion import document_errors
from tabx.conversion.convert import has_result, render
from tabx.document import Document
from tabx.errors import TabxError
from tabx.export.labels import DOUBTS_IN_A_LINE, doubts, table_labels
from tabx.export.options import ExportOptions, Format
from tabx.options import Options


@dataclass(frozen=True, slots=True)
class Recipe:
    options: Options
    formats: tuple[Format, ...] = ()
    writing: ExportOptions = field(default_factory=ExportOptions)
    min_confidence: float = 0
    streamed: bool = False
    """Whether all tables make one output, as on stdout."""
    combined: bool = False
    """Whether an input's one output is its stored tables, from which the formats are made later."""


@dataclass(slots=True, kw_only=True)
class Result:
    """Plain data, cheap to send back from a worker."""

    outputs: dict[str, bytes] = field(default_factory=dict)
    """The content of each output, by the end of its name."""
    tables: int | None = None
    """None if the input gave no result."""
    unread_pages: int = 0
    doubts: list[str] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)
    alerts: list[str] = field(default_factory=list)
    """The notices that must be heard of even with --quiet."""
    errors: list[TabxError] = field(default_factory=list)


def document_to_result(document: Document, name: str, recipe: Recipe) -> Result:
    labelled = zip(document.tables, table_labels(document), strict=True)
    found = recipe.options.found_corrections
    alerts = [found.notice] if found and found.corrections is None else []
    return Result(
        outputs=_outputs(document, recipe),
        tables=len(document.tables) if has_result(document) else None,
        unread_pages=len(document.skipped),
        doubts=[
            f"{label}: {'; '.join(doubts(table, DOUBTS_IN_A_LINE))}" for table, label in labelled if table.doubtful
        ],
        notices=[notice for notice in document.notices if notice not in alerts],
        alerts=alerts,
        errors=document_errors.unread_parts(document, name)
        + document_errors.doubtful_tables(document, name, recipe.min_confidence),
    )


def _outputs(document: Document, recipe: Recipe) -> dict[str, bytes]:
    if recipe.combined:
        return {stored.ENDING: stored.pack(document)} if has_result(document) else {}
    if not recipe.streamed:
        return render(document, recipe.formats, recipe.writing)
    (to,) = recipe.formats
    if document.tables or (to is Format.JSON and has_result(document)):
        return {f".{to}": export.stream(document, to, recipe.writing)}
    return {}
