"""`tabx inspect`: a preview in the terminal or a page with pictures, and a template of what was found."""

import os
from collections.abc import Sequence
from pathlib import Path

from tabx.conversion import convert
from tabx.conversion.inputs import Input, plan
from tabx.conversion.result import Recipe, document_to_result
from tabx.document import Document
from tabx.errors import UsageError
from tabx.export.labels import counted
from tabx.folders.search import Patterns, scan
from tabx.options import Options
from tabx.review.session import Session
from tabx.review.templating import Example, make_template
from tabx.templates.file import to_bytes
from tabx.terminal import streams
from tabx.terminal.opening import opened_by
from tabx.terminal.report import Report

HTML_ENDINGS = (".html", ".htm")


def inspect_files(
    arguments: Sequence[str],
    options: Options,
    output: str | None,
    template: Path | None,
    report: Report,
    *,
    force: bool,
) -> None:
    """A template is only saved if every sample could be read."""
    items, examples = plan([name for argument in arguments for name in _files_in(argument)], None), []
    if len(items) > 1 and output and (output == streams.STDOUT or Path(output).suffix.lower() in HTML_ENDINGS):
        raise UsageError("--output", f"is one page, for {len(items)} files", "Name a folder")
    for item in items:
        with report.catching(item.name), opened_by(Session, item, options, report) as session:
            with report.progress(item.name) as on_page:
                document = session.whole(on_page)
            is_shown = output or not template or len(items) == 1
            written = _show(item, session, document, output, force=force) if is_shown else []
            report.outcome(item.name, document_to_result(document, item.name, Recipe(session.options)), written)
            examples += [Example.of(session, document)] if template else []
    if template and len(examples) == len(items):
        with report.catching(str(template)):
            _save_template(items[0], examples, template, report, force=force)


def _files_in(argument: str) -> list[str]:
    """The argument itself, unless it is a folder."""
    if not os.path.isdir(argument):
        return [argument]
    folder = Path(argument)
    listings = scan(folder, [folder], folder, Patterns())
    names = [str(folder / listing.folder / name) for listing in listings for name in listing.names]
    if not names:
        raise UsageError(argument, "holds no PDF and no image", "Name a file, or a folder that has some")
    return names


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
    return _save(item, path if path.suffix.lower() in HTML_ENDINGS else path / f"{item.stem}-inspect.html", page, force)


def _save_template(item: Input, examples: Sequence[Example], path: Path, report: Report, *, force: bool) -> None:
    made = make_template(examples)
    _save(item, path, to_bytes(made.template), force)
    report.say(f"template: {counted(len(made.taken), 'table')} -> {path}", "green")
    for line in made.taken:
        report.say(f"  {line}")
    for caveat in made.caveats:
        report.warn(f"  {caveat}")


def _save(item: Input, path: Path, content: bytes, force: bool) -> list[Path]:
    return convert.save(Input(item.path, path.parent, path.stem), {path.suffix: content}, force=force)
