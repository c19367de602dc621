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

from tabx import __version__
from tabx.conversion.inputs import STDIN, plan
from tabx.conversion.result import Recipe
from tabx.errors import TabxError, UsageError
from tabx.export.options import ExportOptions, Format
from tabx.folders.search import Patterns
from tabx.options import Options, parse_pattern
from tabx.terminal import flags, streams
from tabx.terminal.files import convert_files, list_files
from tabx.terminal.help import SectionedCommand
from tabx.terminal.report import Report
from tabx.terminal.streams import STDOUT
from tabx.workers.options import WorkerOptions

EXIT_TERMINATED = 128 + signal.SIGTERM
OBJECTS_PER_COLLECTION = 50_000
MAX_PORT = 65_535
EXIT_CODES = (
    "Exit codes: 0 done, 1 fault in tabx, 2 wrong usage, 3 unreadable input, 4 locked, 5 needs OCR, "
    "6 past a limit, 7 cannot write, 8 damaged weights, 9 under --min-confidence, 10 unusable ledger, "
    "11 unusable workers, 12 fits no template, 75 another run has the folder."
)

app = typer.Typer(
    add_completion=False,
    rich_markup_mode=None,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["--help", "-h"]},
    epilog=EXIT_CODES,
)
command = app.command(cls=SectionedCommand, epilog=EXIT_CODES)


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
    """Get the tables out of PDFs and images, as CSV, XLSX, HTML, JSON, Markdown, SQLite or Parquet.

    \b
    Examples:
      tabx convert report.pdf --to xlsx
      tabx inspect report.pdf
      tabx review report.pdf
      tabx convert inbox -o tables
      tabx status tables
    """


@command
@flags.grouped(options=flags.reading, writing=flags.writing, workers=flags.workers, patterns=flags.patterns)
def convert(
    context: typer.Context,
    paths: Annotated[list[str], Argument(metavar="PATH...")],
    *,
    to: Annotated[
        list[Format] | None,
        Option(
            metavar="FORMAT",
            case_sensitive=False,
            help="csv (default), xlsx, html, json, md, sqlite or parquet. Repeatable.",
        ),
    ] = None,
    output: Annotated[
        str | None,
        Option("--output", "-o", metavar="DIR", help="A folder, or - for stdout. By default beside the input."),
    ] = None,
    combine: Annotated[
        bool, Option("--combine", help="Make one table of all that have the same header, from all the inputs.")
    ] = False,
    tidy: Annotated[
        bool, Option("--tidy", help="Write one line for each figure, with its row, column, period and unit.")
    ] = False,
    match: Annotated[
        str | None,
        Option(metavar="PATTERN", help="Only the tables whose title, caption or header matches, in any case."),
    ] = None,
    index: Annotated[
        bool, Option("--index", help="Put a sheet that lists the tables in front of the workbook.")
    ] = False,
    force: flags.Force = False,
    quiet: flags.Quiet = False,
    min_confidence: Annotated[
        float, Option(metavar="0..1", show_default=False, help="Fail if a table is less certain, or a total is off.")
    ] = 0.0,
    options: Options,
    writing: ExportOptions,
    workers: WorkerOptions,
    patterns: Patterns,
    retry_failed: Annotated[bool, Option("--retry-failed", help="Try the failed files again.")] = False,
    reconvert: Annotated[bool, Option("--reconvert", help="Redo what another tabx version did.")] = False,
    dry_run: Annotated[bool, Option("--dry-run", help="List what would be converted, and change nothing.")] = False,
) -> None:
    """Write the tables of PDFs and images to files.

    PATH is a PDF, an image or a folder; - reads stdin. Of a folder, only what is new or changed is converted.

    \b
    Examples:
      tabx convert report.pdf --to xlsx              a sheet for each table
      tabx convert report.pdf --match "cash" -o -    some tables, on stdout
      tabx convert reports -o out --combine --tidy   a series as one table
    """
    if not 0 <= min_confidence <= 1:
        raise UsageError("--min-confidence", f"{min_confidence:g} is not between 0 and 1", "Give one such as 0.9")
    formats, writing = tuple(dict.fromkeys(to or [Format.CSV])), replace(writing, tidy=tidy, index=index)
    writing.check(formats)
    pattern = None if match is None else parse_pattern(match)
    recipe = Recipe(options, formats, writing, min_confidence, output == STDOUT, combine, pattern)
    target = None if output in (None, STDOUT) else _folder(output or ".")
    folders = dict.fromkeys(path for path in paths if path != STDIN and os.path.isdir(path))
    inputs = plan([path for path in paths if path not in folders], target)
    if recipe.streamed:
        _check_stdout(formats, writing, *((1, 0) if combine else (len(inputs), len(folders))))
    elif combine and target is None:
        target = _common_home([*map(Path, folders), *(item.folder for item in inputs)])
    report = Report(quiet=quiet)
    if combine and (inputs or recipe.streamed):
        from tabx.terminal.combining import Listed, combine_files

        listed = Listed(inputs, list(map(Path, folders)), target, patterns)
        combine_files(listed, target or Path(), recipe, workers, report, force=force, dry_run=dry_run)
        sys.exit(report.exit_code)
    if dry_run:
        list_files(inputs)
    elif inputs:
        convert_files(inputs, recipe, workers, report, force=force)
    if folders:
        from tabx.folders.request import Request
        from tabx.terminal.folders import run_folders

        for group in [list(folders)] if target else [[folder] for folder in folders]:
            request = Request(
                folders=[Path(folder) for folder in group],
                output=target or Path(group[0]),
                recipe=recipe,
                workers=workers,
                patterns=patterns,
                force=force,
                retry_failed=retry_failed,
                reconvert=reconvert,
                arguments=context.obj or (),
            )
            run_folders(request, report, dry_run=dry_run)
    sys.exit(report.exit_code)


@command
@flags.grouped(options=flags.reading)
def inspect(
    files: Annotated[list[str], Argument(metavar="FILE...")],
    *,
    output: Annotated[
        str | None,
        Option(
            "--output",
            "-o",
            metavar="PAGE.html",
            help="Write an HTML page with pictures instead: to this file, into a folder, or - for stdout.",
        ),
    ] = None,
    save_template: Annotated[
        Path | None, Option(metavar="FILE.json", help="Save a template, to read files of this layout with.")
    ] = None,
    force: flags.Force = False,
    quiet: flags.Quiet = False,
    options: Options,
) -> None:
    """Show where a file's tables lie and how they were read.

    FILE is a PDF, an image or a folder of them; - reads stdin. A template is learned from all that are given.

    \b
    Examples:
      tabx inspect report.pdf
      tabx inspect report.pdf -o check.html
      tabx inspect january.pdf june.pdf --save-template bank.json
    """
    from tabx.terminal.inspection import inspect_files

    report = Report(quiet=quiet)
    inspect_files(files, options, output, save_template, report, force=force)
    sys.exit(report.exit_code)


@command
@flags.grouped(options=flags.reading, writing=flags.writing)
def review(
    path: Annotated[Path, Argument(metavar="PATH")],
    *,
    no_browser: Annotated[bool, Option("--no-browser", help="Only print the page's address.")] = False,
    port: Annotated[
        int, Option(metavar="N", min=0, max=MAX_PORT, show_default=False, help="On 127.0.0.1. By default a free one.")
    ] = 0,
    options: Options,
    writing: ExportOptions,
) -> None:
    """Check and correct tables in the browser.

    PATH is a PDF, an image, or the output folder of a folder run. The corrections are saved beside the file, and
    every later conversion applies them.

    \b
    Examples:
      tabx review report.pdf
      tabx review tables                                the doubtful tables of a folder run
      tabx review report.pdf --no-browser --port 8765   over ssh -L 8765:127.0.0.1:8765
    """
    from tabx.terminal.review import review

    review(path, options, writing, port, opens_browser=not no_browser)


@command
def status(
    folder: Annotated[Path, Argument(metavar="DIR")],
    as_json: Annotated[bool, Option("--json", help="Print JSON in place of a table.")] = False,
) -> None:
    """Show which inputs are done, failed and doubtful, and why.

    DIR is the output folder of a folder run.

    \b
    Examples:
      tabx status tables
      tabx status tables --json
    """
    from tabx.folders.lock import copy_ledger
    from tabx.folders.status import combined_status, statuses
    from tabx.terminal.status import print_json, print_table

    with copy_ledger(folder) as ledger:
        (print_json if as_json else print_table)(statuses(folder, ledger), combined_status(folder))


def _folder(output: str) -> Path:
    folder = Path(output)
    if folder.suffix.lower().lstrip(".") in tuple(Format) and os.path.basename(output) and not folder.is_dir():
        remedy = "Name a folder, or write one file with: --to FORMAT -o - > FILE"
        raise UsageError("-o", f"takes a folder, and {output!r} looks like a file", remedy)
    return folder


def _common_home(folders: list[Path]) -> Path:
    if len(set(map(os.path.realpath, folders))) > 1:
        raise UsageError(
            "--combine", "has inputs in several folders, and no place beside them", "Name a folder with -o"
        )
    return folders[0]


def _check_stdout(formats: tuple[Format, ...], writing: ExportOptions, files: int, folders: int) -> None:
    if folders:
        raise UsageError("-o -", "takes files, not folders", "Name the files, or name a folder with -o")
    if len(formats) > 1:
        raise UsageError("-o -", "takes one format", "Give --to once, or name a folder with -o")
    if files > 1 and formats[0] not in (Format.CSV, Format.MD):
        raise UsageError("-o -", f"holds one {formats[0].upper()} document", "Give one input, or name a folder with -o")
    if formats[0] is Format.PARQUET and not writing.tidy:
        raise UsageError("-o -", "holds one table of Parquet", "Add --tidy, or name a folder with -o")
    if formats[0].is_binary:
        streams.refuse_terminal(formats[0])


def _start_quickly() -> None:
    """Spare the threads that numpy would start and never use, and the collector's walks over freshly loaded modules."""
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(OBJECTS_PER_COLLECTION)
    atexit.register(gc.freeze)


def run(arguments: list[str] | None = None) -> None:
    """Always ends with SystemExit."""
    try:
        app(arguments, prog_name="tabx", obj=sys.argv[1:] if arguments is None else arguments)
    except TabxError as error:
        Report().fail(error)
        sys.exit(error.exit_code)


def main() -> None:
    _start_quickly()
    for name in ("SIGTERM", "SIGBREAK"):  # so that temporary files are removed; the second is Windows's
        if hasattr(signal, name):
            signal.signal(getattr(signal, name), lambda *_: sys.exit(EXIT_TERMINATED))
    run()
