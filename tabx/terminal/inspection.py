"""`tabx inspect`: a preview in the terminal or a page with pictures, and a template of what was found."""

from pathlib import Path

from tabx.conversion import convert
from tabx.conversion.inputs import Input
from tabx.conversion.result import Recipe, document_to_result
from tabx.document import Document
from tabx.export.labels import counted, table_labels
from tabx.options import Options
from tabx.review.session import Session
from tabx.terminal import streams
from tabx.terminal.opening import opened_by
from tabx.terminal.report import Report


def inspect_file(
    item: Input, options: Options, output: str | None, template: Path | None, report: Report, *, force: bool
) -> None:
    with report.catching(item.name), opened_by(Session, item, options, report) as session:
        with report.progress(item.name) as on_page:
            document = session.whole(on_page)
        written = _show(item, session, document, output, force=force)
        report.outcome(item.name, document_to_result(document, item.name, Recipe(session.options)), written)
        if template:
            _save_template(item, session, document, template, report, force=force)


def _show(item: Input, session: Session, document: Document, output: str | None, *, force: bool) -> list[Path]:
    if output is None:
        from tabx.terminal.preview import preview

        streams.write_stdout(preview(document), escape=False)
        return []
    from tabx.review.views.inspection import to_inspection

    page = to_inspection(session, document)
    if output == streams.STDOUT:
        streams.write_stdout(page)
        return []
    path = Path(output)
    return _save(
        item, path if path.suffix.lower() in (".html", ".htm") else path / f"{item.stem}-inspect.html", page, force
    )


def _save_template(
    item: Input, session: Session, document: Document, path: Path, report: Report, *, force: bool
) -> None:
    from tabx.review.templating import likely_choice, make_template
    from tabx.templates.file import to_bytes

    made = make_template(session, document, chosen := likely_choice(document))
    _save(item, path, to_bytes(made.template), force)
    report.say(f"template: {counted(len(made.taken), 'table')} -> {path}", "green")
    for line in made.taken:
        report.say(f"  {line}")
    if others := [label for label in table_labels(document) if label not in chosen]:
        report.say(f"  left out, for want of a header or of values: {', '.join(others)}")
    for caveat in made.caveats:
        report.warn(f"  {caveat}")


def _save(item: Input, path: Path, content: bytes, force: bool) -> list[Path]:
    return convert.save(Input(item.path, path.parent, path.stem), {path.suffix: content}, force=force)
