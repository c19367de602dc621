"""Progress, the summary and failures, on standard error: with rich on a terminal, else as plain lines."""

import os
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from tabx.batch.convert import OnPage, has_result
from tabx.document import Document
from tabx.errors import TabxError
from tabx.export.labels import counted, doubts, printable, table_labels

MAX_FILES_NAMED = 3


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
            yield
        except TabxError as error:
            self.fail(error)
        except MemoryError:
            self.fail(TabxError(name, "needs more memory than there is", "Convert a part at a time with --pages"))
        except Exception as error:
            if os.environ.get("TABX_DEBUG"):
                raise
            cause = f"met a fault in tabx ({type(error).__name__}: {error})"
            self.fail(TabxError(name, cause, "Please report it; TABX_DEBUG=1 shows where it lies"))

    @contextmanager
    def progress(self, name: str) -> Iterator[OnPage | None]:
        if self.quiet or not self._on_terminal:
            yield None
            return
        from rich import progress
        from rich.console import Console

        with progress.Progress(
            progress.TextColumn("{task.description}", markup=False),
            progress.BarColumn(),
            progress.MofNCompleteColumn(),
            progress.TextColumn("pages"),
            progress.TimeRemainingColumn(),
            console=Console(stderr=True),
            transient=True,
            redirect_stdout=False,
        ) as bar:
            task = bar.add_task(_one_line(Path(name).name), total=None)
            yield lambda done, total: bar.update(task, completed=done, total=total)

    def summary(self, name: str, document: Document, written: Sequence[Path] = ()) -> None:
        """A document with unread pages is never said to have no tables."""
        if has_result(document):
            found = counted(len(document.tables), "table") if document.tables else "no tables found"
            unread = f", {counted(len(document.skipped), 'page')} not read" if document.skipped else ""
            self.say(
                f"{name}: {found}{unread}{_files(written)}", "green" if document.tables and document.complete else ""
            )
        for table, label in zip(document.tables, table_labels(document), strict=True):
            if table.doubtful:
                self.say(f"  check {label}: {'; '.join(doubts(table))}", "yellow")
        for notice in document.notices:
            self.say(f"  {notice}", "yellow")

    def say(self, line: str, style: str = "") -> None:
        if not self.quiet:
            self._print(line, style)

    def _print(self, line: str, style: str) -> None:
        if self._on_terminal:
            from rich.console import Console
            from rich.text import Text

            Console(stderr=True).print(Text(_one_line(line), style), soft_wrap=True)
        elif sys.stderr is not None:
            print(_one_line(line), file=sys.stderr)


def _one_line(text: str) -> str:
    return printable(text).replace("\n", r"\n")


def _files(paths: Sequence[Path]) -> str:
    if len(paths) > MAX_FILES_NAMED:
        return f" -> {paths[0]} and {len(paths) - 1:,} more files"
    return f" -> {', '.join(map(str, paths))}" if paths else ""
