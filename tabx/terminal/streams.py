"""Standard input and output, which carry data only."""

import os
import sys

from tabx.batch.write import write_error
from tabx.errors import InputError, LimitError, UsageError
from tabx.export.labels import printable
from tabx.options import Limits

BYTES_PER_MB = 1_000_000
EXIT_BROKEN_PIPE = 141
"""What a shell reports for a program that SIGPIPE ended."""


def read_stdin(limits: Limits) -> bytes:
    if sys.stdin is None or sys.stdin.isatty():
        raise InputError("stdin", "has no PDF piped into it", "Use: tabx convert - < report.pdf")
    chunks: list[bytes] = []
    while chunk := sys.stdin.buffer.read(BYTES_PER_MB):
        chunks.append(chunk)
        if len(chunks) > limits.file_mb:
            raise LimitError("stdin", f"is larger than {limits.file_mb:,} MB", "Raise the limit with --max-file-mb")
    return b"".join(chunks)


def refuse_terminal() -> None:
    if sys.stdout.isatty():
        raise UsageError("-o -", "would print a workbook on the terminal", "Redirect it: -o - > tables.xlsx")


def write_stdout(content: bytes, *, escape: bool = True) -> None:
    """With `escape`, a terminal gets control characters spelt out."""
    if escape and sys.stdout.isatty():
        content = printable(content.decode()).encode()
    try:
        sys.stdout.buffer.write(content)
        sys.stdout.buffer.flush()
    except OSError as error:
        # Python would flush once more at exit, and complain.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if isinstance(error, BrokenPipeError):
            raise SystemExit(EXIT_BROKEN_PIPE) from None
        raise write_error("stdout", error) from error
