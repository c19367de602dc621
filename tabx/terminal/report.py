"""Progress, the summary and failures, on standard error: with rich on a terminal, else as plain lines."""

from __future__ import annotations

import sys
from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager, nullcontext
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from tabx.conversion.result import Result
from tabx.conversion.unforeseen import explained
from tabx.errors import TabxError
from tabx.export.labels import counted
from tabx.options import OnPage
from tabx.terminal.streams import one_line

if TYPE_CHECKING:
    from rich.console import Console

    from tabx.combine.summary import Summary
    from tabx.workers.schedule import OnProgress

MAX_FILES_NAMED = 3
MAX_TITLES = 10


class Report:
    def __init__(self, *, quiet: bool = False) -> None:
        self.quiet = quiet
        self.exit_code = 0
        """That of the first failure."""
        self._on_terminal = sys.stderr is not None and sys.stderr.isatty()

    def fail(self, error: TabxError) -> None:
        self._print(str(error), "red")
        self.exit_code = self.exit_code or error.exit_code

    @contextmanager
    def catching(self, name: str) -> Iterator[None]:
        """Turn a failure into one line, so that the run goes on with the next input."""
        try:
            with explained(name):
                yield
        except TabxError as error:
            self.fail(error)

    def progress(self, name: str) -> AbstractContextManager[OnPage | None]:
        if self.quiet or not self._on_terminal:
            return nullcontext()
        from tabx.terminal.progress import of_one_input

        return of_one_input(self._console, one_line(Path(name).name))

    def progress_of_run(self, inputs: int) -> AbstractContextManager[OnProgress]:
        if self.quiet or not self._on_terminal:
            return nullcontext(lambda pages, share: None)
        from tabx.terminal.progress import of_a_run

        return of_a_run(self._console, inputs)

    def outcome(self, name: str, result: Result, written: Sequence[Path] = (), *, with_titles: bool = False) -> None:
        """A document with unread pages is never said to have no tables."""
        if result.tables is not None:
            found = counted(result.tables, "table") if result.tables else "no tables found"
            if result.unmatched_tables:
                found = f"{result.tables:,} of {counted(result.tables + result.unmatched_tables, 'table')}"
            unread = f", {counted(result.unread_pages, 'page')} not read" if result.unread_pages else ""
            self.say(
                f"{name}: {found}{unread}{_files(written)}", "green" if result.tables and not result.errors else ""
            )
        if with_titles:
            for title in result.titles[:MAX_TITLES]:
                self.say(f"  {title}")
            if len(result.titles) > MAX_TITLES:
                self.say(f"  and {len(result.titles) - MAX_TITLES:,} more (the sheet of --index lists them all)")
        for doubt in result.doubts:
            self.say(f"  check {doubt}", "yellow")
        for notice in result.notices:
            self.say(f"  {notice}", "yellow")
        for alert in result.alerts:
            self.warn(f"{name}: {alert}")
        for error in result.errors:
            self.fail(error)

    def combined(self, summary: Summary, written: Sequence[Path], max_lines: int | None = None) -> None:
        self.say(
            f"combined: {counted(len(summary.tables), 'table')}{_files(written)}", "" if summary.lacks else "green"
        )
        for lines, style in ((summary.tables, ""), (summary.lacks, "yellow"), (summary.notices, "yellow")):
            shown = lines[:max_lines]
            for line in shown:
                self.say(f"  {line}", style)
            if len(shown) < len(lines):
                self.say(f"  and {len(lines) - len(shown):,} more (see tabx status)", style)

    def say(self, line: str, style: str = "") -> None:
        if not self.quiet:
            self._print(line, style)

    def warn(self, line: str) -> None:
        """For what is no failure, but must be heard of even with --quiet."""
        self._print(line, "yellow")

    @cached_property
    def _console(self) -> Console:
        from rich.console import Console

        return Console(stderr=True)

    def _print(self, line: str, style: str) -> None:
        if self._on_terminal:
            from rich.text import Text

            self._console.print(Text(one_line(line), style), soft_wrap=True)
        elif sys.stderr is not None:
            print(one_line(line), file=sys.stderr)


def _files(paths: Sequence[Path]) -> str:
    if len(paths) > MAX_FILES_NAMED:
        return f" -> {paths[0]} and {len(paths) - 1:,} more files"
    return f" -> {', '.join(map(str, paths))}" if paths else ""
