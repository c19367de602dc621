"""`tabx convert` on folders."""

from pathlib import Path

from tabx.errors import BusyError
from tabx.folders.combining import Outcome
from tabx.folders.due import Tally
from tabx.folders.request import Request
from tabx.folders.run import convert_folders, rehearse
from tabx.terminal.report import Report
from tabx.terminal.streams import write_line

MAX_LINES_OF_A_KIND = 20
"""`tabx status` has the rest."""


def run_folders(request: Request, report: Report, *, dry_run: bool) -> None:
    with report.catching(str(request.root)):
        try:
            tally, combined = (rehearse(request, _print_due), None) if dry_run else convert_folders(request, report)
        except BusyError as error:
            report.say(str(error))
            report.exit_code = report.exit_code or error.exit_code
        else:
            report.say(f"{request.root}: {_summary(tally, 'to convert' if dry_run else 'converted')}")
            if combined:
                _tell(combined, report)


def _tell(combined: Outcome, report: Report) -> None:
    for error in combined.errors:
        report.fail(error)
    if combined.emptied:
        report.warn(
            f"{combined.emptied}: has no inputs now, so the combined files are left as they were. "
            "Check that it is mounted, or leave it out of the command."
        )
    elif combined.written or not combined.errors:
        report.combined(combined.summary, combined.written, max_lines=MAX_LINES_OF_A_KIND)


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
