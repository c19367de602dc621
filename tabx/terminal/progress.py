"""Progress bars, for a terminal."""

import time
from collections.abc import Iterator
from contextlib import contextmanager

from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeRemainingColumn

from tabx.options import OnPage
from tabx.workers.schedule import OnProgress

ROUNDING = 1e-6
"""The shares of a long input may add up to a hair under one."""


@contextmanager
def of_one_input(console: Console, name: str) -> Iterator[OnPage]:
    with _bar(console, "pages") as bar:
        task, start = bar.add_task(name, total=None, speed=0), time.monotonic()
        yield lambda done, total: bar.update(task, completed=done, total=total, speed=done / (time.monotonic() - start))


@contextmanager
def of_a_run(console: Console, inputs: int) -> Iterator[OnProgress]:
    with _bar(console, "files") as bar:
        task, start = bar.add_task("Converting", total=inputs, completed=0, speed=0), time.monotonic()
        bar.advance(task, ROUNDING)
        pages_read = 0

        def advance(pages: int, share: float) -> None:
            nonlocal pages_read
            pages_read += pages
            bar.update(task, advance=share, speed=pages_read / (time.monotonic() - start))

        yield advance


def _bar(console: Console, unit: str) -> Progress:
    return Progress(
        TextColumn("{task.description}", markup=False),
        BarColumn(),
        MofNCompleteColumn(),
        TextColumn(f"{unit}, {{task.fields[speed]:.1f}} pages/s,"),
        TimeRemainingColumn(),
        TextColumn("left"),
        console=console,
        transient=True,
        redirect_stdout=False,
        redirect_stderr=False,
    )
