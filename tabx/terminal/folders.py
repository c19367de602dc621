"""`tabx convert` on folders."""

from pathlib import Path

from tabx.errors import BusyError
from tabx.folders.due import Tally
from tabx.folders.request import Request
from tabx.folders.run import convert_folders, rehearse
from tabx.terminal.report import Report
from tabx.terminal.streams import write_line


def run_folders(request: Request, report: Report, *, dry_run: bool) -> None:
    with report.catching(str(request.root)):
        try:
            tally = rehearse(request, _print_due) if dry_run else convert_folders(request, report)
        except BusyError as error:
            report.say(str(error))
            report.exit_code = report.exit_code or error.exit_code
        else:
            report.say(f"{request.root}: {_summary(tally, 'to convert' if dry_run else 'converted')}")


def _print_due(path: Path, reason: str) -> None:
    write_line(f"{path}: {reason}")


def _summary(tally: Tally, converted: str) -> str:
    others = {
        "failed": tally.failed,
        "unchanged": tally.unchanged,
        "failed before (see tabx status)": tally.failed_before,
        "still being written": tally.growing,
        "skipped": tally.skipped,
    }
    return ", ".join([f"{tally.converted:,} {converted}", *(f"{n:,} {label}" for label, n in others.items() if n)])
