"""Standard input and output, which carry data only."""

import errno
import os
import sys
from pathlib import Path

from tabx.conversion.inputs import Input
from tabx.conversion.write import write_error
from tabx.errors import InputError, UsageError, unreadable
from tabx.export.labels import printable
from tabx.limits import MEGABYTE, Limits, drain

STDOUT = "-"
EXIT_BROKEN_PIPE = 141
"""What a shell reports for a program that SIGPIPE ended."""


def whole_source(item: Input, limits: Limits) -> Path | bytes:
    """A file's path; or all that a pipe holds, since it can be read only once."""
    if item.path is None:
        if sys.stdin is None or sys.stdin.isatty():
            raise InputError("stdin", "has no PDF piped into it", "Use: tabx convert - < report.pdf")
        return drain(sys.stdin.buffer, item.name, limits)
    try:
        if not item.path.is_fifo():
            return item.path
        with item.path.open("rb") as pipe:
            return drain(pipe, item.name, limits)
    except OSError as error:
        raise unreadable(item.name, error) from None


def refuse_terminal(to: str) -> None:
    if sys.stdout.isatty():
        raise UsageError(
            "-o -",
            f"would print {'a workbook' if to == 'xlsx' else 'binary data'} on the terminal",
            f"Redirect it: -o - > tables.{to}",
        )


def write_stdout(content: bytes, *, escape: bool = True) -> None:
    """With `escape`, a terminal gets control characters spelt out."""
    if escape and sys.stdout.isatty():
        content = printable(content.decode()).encode()
    try:
        _write_whole(content)
        sys.stdout.buffer.flush()
    except OSError as error:
        # Python would flush once more at exit, and complain.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if isinstance(error, BrokenPipeError):
            raise SystemExit(EXIT_BROKEN_PIPE) from None
        raise write_error("stdout", error) from error


def copy_to_stdout(path: Path) -> None:
    """A terminal gets whole lines, so that no character is cut in two."""
    with path.open("rb") as file:
        for piece in file if sys.stdout.isatty() else iter(lambda: file.read(MEGABYTE), b""):
            write_stdout(piece)


def _write_whole(content: bytes) -> None:
    """Under PYTHONUNBUFFERED the stream is raw, and may take only a part. Writing the rest brings out the cause."""
    rest = memoryview(content)
    while rest:
        if not (written := sys.stdout.buffer.write(rest)):
            raise OSError(errno.EAGAIN, os.strerror(errno.EAGAIN))
        rest = rest[written:]


def write_line(text: str) -> None:
    write_stdout(f"{one_line(text)}\n".encode())


def one_line(text: str) -> str:
    return printable(text).replace("\n", r"\n")
