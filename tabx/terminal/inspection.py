"""`tabx inspect`: a preview in the terminal, or a page with pictures."""

from pathlib import Path

from tabx.conversion import convert, document_errors
from tabx.conversion.inputs import Input
from tabx.conversion.result import Recipe, document_to_result
from tabx.options import Options
from tabx.terminal import streams
from tabx.terminal.opening import Opened, open_input
from tabx.terminal.report import Report


def inspect_file(item: Input, options: Options, output: str | None, report: Report, *, force: bool) -> None:
    with report.catching(item.name):
        opened = open_input(item, options, report)
        written = []
        if output is None:
            from tabx.terminal.preview import preview

            streams.write_stdout(preview(opened.document), escape=False)
        elif output == streams.STDOUT:
            streams.write_stdout(_page(opened))
        else:
            path = Path(output)
            if path.suffix.lower() not in (".html", ".htm"):
                path /= f"{item.stem}-inspect.html"
            written = convert.save(Input(item.path, path.parent, path.stem), {path.suffix: _page(opened)}, force=force)
        report.outcome(item.name, document_to_result(opened.document, item.name, Recipe(options)), written)


def _page(opened: Opened) -> bytes:
    from tabx.review.inspection import to_inspection
    from tabx.review.pictures import page_pictures

    document = opened.document
    skipped = [str(problem) for problem in document_errors.unread_parts(document, document.name)]
    return to_inspection(document, page_pictures(opened.source, document, opened.options), skipped)
