"""The commands: options in, exit codes out. Whatever is slow to import is imported when it is needed."""

import atexit
import gc
import os
import signal
import sys
from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer
from typer import Argument, Option

from tabx import __version__, export
from tabx.batch import convert as converting
from tabx.batch import problems
from tabx.batch.inputs import Input, plan
from tabx.errors import TabxError, UsageError
from tabx.export.options import CsvOptions, Format, parse_delimiter
from tabx.options import Limits, parse_options
from tabx.terminal import flags, streams
from tabx.terminal.opening import Opened, open_input
from tabx.terminal.report import Report

STDOUT = "-"
EXIT_TERMINATED = 128 + signal.SIGTERM
OBJECTS_PER_COLLECTION = 50_000
DEFAULT_LIMITS = Limits()
EXIT_CODES = (
    "Exit codes: 0 done, 1 fault in tabx, 2 wrong usage, 3 unreadable input, 4 locked, 5 needs OCR, "
    "6 past a limit, 7 cannot write, 8 damaged weights, 9 under --min-confidence."
)

app = typer.Typer(
    add_completion=False,
    rich_markup_mode=None,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
    epilog=EXIT_CODES,
)


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"tabx {__version__}")
        raise typer.Exit


@app.callback()
def tabx(
    version: Annotated[
        bool, Option("--version", callback=_print_version, is_eager=True, help="Show the version and exit.")
    ] = False,
) -> None:
    """Get the tables out of PDFs, as CSV, XLSX, HTML, JSON or Markdown.

    \b
    Examples:
      tabx convert report.pdf --to xlsx
      tabx inspect report.pdf
    """


@app.command(epilog=EXIT_CODES)
def convert(
    files: Annotated[list[str], Argument(metavar="FILE...", help="PDFs; - reads one from stdin.", show_default=False)],
    to: Annotated[
        list[Format] | None,
        Option(
            case_sensitive=False,
            metavar="FORMAT",
            help="csv (default), xlsx, html, json or md. Repeatable.",
            show_default=False,
        ),
    ] = None,
    output: Annotated[
        str | None,
        Option(
            "--output",
            "-o",
            metavar="DIR",
            help="A folder, or - for stdout. By default beside the input.",
            show_default=False,
        ),
    ] = None,
    force: flags.Force = False,
    quiet: flags.Quiet = False,
    min_confidence: Annotated[
        float,
        Option(metavar="0..1", help="Fail if a table is less certain, or a total is off.", show_default=False),
    ] = 0,
    pages: flags.Pages = None,
    password: flags.Password = None,
    areas: flags.Areas = None,
    locale: flags.Locale = None,
    no_stitch: flags.NoStitch = False,
    recheck: flags.Recheck = False,
    ocr: flags.Ocr = "auto",
    ocr_models: flags.OcrModels = None,
    lang: flags.Lang = None,
    plain_numbers: Annotated[bool, Option("--plain-numbers", help="CSV: write (1,204.50) as -1204.5.")] = False,
    delimiter: Annotated[str, Option(metavar="CHAR", help="CSV: one character, or tab.")] = ",",
    bom: Annotated[bool, Option("--bom", help="CSV: start with a byte-order mark, for Excel.")] = False,
    repeat_spans: Annotated[bool, Option("--repeat-spans", help="CSV: repeat a spanning cell in each slot.")] = False,
    raw: Annotated[bool, Option("--raw", help="CSV: leave formula-like text unescaped.")] = False,
    max_file_mb: flags.MaxFileMb = DEFAULT_LIMITS.file_mb,
    max_pages: flags.MaxPages = DEFAULT_LIMITS.pages,
    max_megapixels: flags.MaxMegapixels = DEFAULT_LIMITS.megapixels,
    max_words: flags.MaxWords = DEFAULT_LIMITS.words_per_page,
) -> None:
    """Write the tables of PDFs to files.

    \b
    Examples:
      tabx convert report.pdf                  report-p003-t1.csv, ...
      tabx convert report.pdf --to xlsx        report.xlsx, a sheet per table
      tabx convert *.pdf --to json --to md -o tables
      tabx convert report.pdf --pages 3-5 --plain-numbers -o -
    """
    limits = Limits(file_mb=max_file_mb, pages=max_pages, megapixels=max_megapixels, words_per_page=max_words)
    options = parse_options(
        pages=pages,
        password=password,
        areas=areas or (),
        locale=locale,
        stitch=not no_stitch,
        limits=limits,
        recheck=recheck,
        ocr=ocr,
        ocr_models=ocr_models,
        lang=lang,
    )
    csv = CsvOptions(
        delimiter=parse_delimiter(delimiter), plain_numbers=plain_numbers, bom=bom, repeat_spans=repeat_spans, raw=raw
    )
    if not 0 <= min_confidence <= 1:
        raise UsageError("--min-confidence", f"{min_confidence:g} is not between 0 and 1", "Give one such as 0.9")
    formats = list(dict.fromkeys(to or [Format.CSV]))
    inputs = plan(files, None if output in (None, STDOUT) else _folder(output or "."))
    if output == STDOUT:
        _check_stdout(formats, inputs)
    report = Report(quiet=quiet)
    streamed = False
    for item in inputs:
        with report.catching(item.name):
            document = open_input(item, options, report).document
            written = []
            if output != STDOUT:
                written = converting.save(item, converting.render(document, formats, csv), force=force)
            elif document.tables or (formats == [Format.JSON] and converting.has_result(document)):
                content = export.stream(document, formats[0], replace(csv, bom=bom and not streamed))
                streams.write_stdout(b"\n" * streamed + content)
                streamed = True
            report.summary(item.name, document, written)
            for problem in problems.unread_parts(document, item.name):
                report.fail(problem)
            for problem in problems.doubtful_tables(document, item.name, min_confidence):
                report.fail(problem)
    raise typer.Exit(report.exit_code)


@app.command(epilog=EXIT_CODES)
def inspect(
    file: Annotated[str, Argument(metavar="FILE", help="A PDF; - reads it from stdin.", show_default=False)],
    output: Annotated[
        str | None,
        Option(
            "--output",
            "-o",
            metavar="PAGE.html",
            help="Write an HTML page with pictures instead: to this file, into a folder, or - for stdout.",
            show_default=False,
        ),
    ] = None,
    force: flags.Force = False,
    quiet: flags.Quiet = False,
    pages: flags.Pages = None,
    password: flags.Password = None,
    areas: flags.Areas = None,
    locale: flags.Locale = None,
    no_stitch: flags.NoStitch = False,
    recheck: flags.Recheck = False,
    ocr: flags.Ocr = "auto",
    ocr_models: flags.OcrModels = None,
    lang: flags.Lang = None,
    max_file_mb: flags.MaxFileMb = DEFAULT_LIMITS.file_mb,
    max_pages: flags.MaxPages = DEFAULT_LIMITS.pages,
    max_megapixels: flags.MaxMegapixels = DEFAULT_LIMITS.megapixels,
    max_words: flags.MaxWords = DEFAULT_LIMITS.words_per_page,
) -> None:
    """Show where a PDF's tables lie and how they were read.

    \b
    Examples:
      tabx inspect report.pdf
      tabx inspect report.pdf -o check.html
      tabx inspect report.pdf --area 2:72,100,540,380
    """
    limits = Limits(file_mb=max_file_mb, pages=max_pages, megapixels=max_megapixels, words_per_page=max_words)
    options = parse_options(
        pages=pages,
        password=password,
        areas=areas or (),
        locale=locale,
        stitch=not no_stitch,
        limits=limits,
        recheck=recheck,
        ocr=ocr,
        ocr_models=ocr_models,
        lang=lang,
    )
    (item,) = plan([file], None)
    report = Report(quiet=quiet)
    with report.catching(item.name):
        opened = open_input(item, options, report)
        skipped = problems.unread_parts(opened.document, item.name)
        written = []
        if output is None:
            from tabx.terminal.preview import preview

            streams.write_stdout(preview(opened.document), escape=False)
        elif output == STDOUT:
            streams.write_stdout(_inspection(opened))
        else:
            path = Path(output)
            if path.suffix.lower() not in (".html", ".htm"):
                path /= f"{item.stem}-inspect.html"
            page = Input(item.path, path.parent, path.stem)
            written = converting.save(page, {path.suffix: _inspection(opened)}, force=force)
        report.summary(item.name, opened.document, written)
        for problem in skipped:
            report.fail(problem)
    raise typer.Exit(report.exit_code)


def _inspection(opened: Opened) -> bytes:
    from tabx.batch.pictures import page_pictures
    from tabx.export.inspection import to_inspection

    document = opened.document
    skipped = [str(problem) for problem in problems.unread_parts(document, document.name)]
    return to_inspection(document, page_pictures(opened.source, document, opened.options), skipped)


def _folder(output: str) -> Path:
    folder = Path(output)
    if folder.suffix.lower().lstrip(".") in tuple(Format) and not output.endswith("/") and not folder.is_dir():
        remedy = "Name a folder, or write one file with: --to FORMAT -o - > FILE"
        raise UsageError("-o", f"takes a folder, and {output!r} looks like a file", remedy)
    return folder


def _check_stdout(formats: list[Format], inputs: list[Input]) -> None:
    if len(formats) > 1:
        raise UsageError("-o -", "takes one format", "Give --to once, or name a folder with -o")
    if len(inputs) > 1 and formats[0] not in (Format.CSV, Format.MD):
        raise UsageError("-o -", f"holds one {formats[0].upper()} document", "Give one input, or name a folder with -o")
    if formats[0] is Format.XLSX:
        streams.refuse_terminal()


def _start_quickly() -> None:
    """Spare the threads that numpy would start and never use, and the collector's walks over freshly loaded modules."""
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(OBJECTS_PER_COLLECTION)
    atexit.register(gc.freeze)


def main() -> None:
    _start_quickly()
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(EXIT_TERMINATED))  # so that temporary files are removed
    try:
        app(prog_name="tabx")
    except TabxError as error:
        Report().fail(error)
        sys.exit(error.exit_code)
