"""What a run is asked to make of each input, and what came of one."""

import re
from dataclasses import dataclass, field

from tabx import export
from tabx.combine import stored
from tabx.conversion import document_errors
from tabx.conversion.convert import has_result, render
from tabx.document import Document, Table
from tabx.errors import TabxError
from tabx.export.labels import DOUBTS_IN_A_LINE, doubts, shortened, table_labels, titled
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
    match: re.Pattern[str] | None = None


@dataclass(slots=True, kw_only=True)
class Result:
    """Plain data, cheap to send back from a worker."""

    outputs: dict[str, bytes] = field(default_factory=dict)
    """The content of each output, by the end of its name."""
    tables: int | None = None
    """None if the input gave no result."""
    unmatched_tables: int = 0
    titles: list[str] = field(default_factory=list)
    """Each after its table's label."""
    unread_pages: int = 0
    doubts: list[str] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)
    alerts: list[str] = field(default_factory=list)
    """The notices that must be heard of even with --quiet."""
    errors: list[TabxError] = field(default_factory=list)


def document_to_result(whole: Document, name: str, recipe: Recipe) -> Result:
    document = whole
    if recipe.match:
        from tabx.conversion.matching import matching

        document = matching(whole, recipe.match)
    labelled = list(zip(document.tables, table_labels(document), strict=True))
    found = recipe.options.found_corrections
    alerts = [found.notice] if found and found.corrections is None else []
    return Result(
        outputs=_outputs(document, recipe),
        tables=len(document.tables) if has_result(document) else None,
        unmatched_tables=len(whole.tables) - len(document.tables),
        titles=[f"{label}  {shortened(table.title)}" for table, label in labelled if table.title],
        unread_pages=len(document.skipped),
        doubts=[_doubt_line(table, label) for table, label in labelled if table.doubtful],
        notices=[notice for notice in document.notices if notice not in alerts] + _left_out(labelled, recipe),
        alerts=alerts,
        errors=document_errors.unread_parts(document, name)
        + document_errors.doubtful_tables(document, name, recipe.min_confidence),
    )


def _doubt_line(table: Table, label: str) -> str:
    title = f' (in "{shortened(table.title)}")' if table.title else ""
    return f"{label}: {'; '.join(doubts(table, DOUBTS_IN_A_LINE))}{title}"


def _left_out(labelled: list[tuple[Table, str]], recipe: Recipe) -> list[str]:
    if not recipe.writing.tidy or recipe.combined:
        return []
    from tabx.export.long_form import LEFT_OUT, figures

    named = [titled(label, table.title) for table, label in labelled if not figures(table)]
    return [f"{LEFT_OUT}: {', '.join(named)}"] if named else []


def _outputs(document: Document, recipe: Recipe) -> dict[str, bytes]:
    if recipe.combined:
        return {stored.ENDING: stored.pack(document)} if has_result(document) else {}
    if not recipe.streamed:
        return render(document, recipe.formats, recipe.writing)
    (to,) = recipe.formats
    if has_result(document) and export.gives_a_file(document, to, recipe.writing):
        return {f".{to}": export.stream(document, to, recipe.writing)}
    return {}
