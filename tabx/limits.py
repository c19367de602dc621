"""Bounds on one input, and the errors for passing them."""

from dataclasses import dataclass
from typing import BinaryIO

from tabx.errors import LimitError

MEGABYTE = MEGAPIXEL = 1_000_000
CELLS_PER_WORD = 2
"""A table on one page may have this many cells, filled or not, for each word that the page may have."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Limits:
    """Bounds on one input, far above real use, past which tabx refuses at once."""

    file_mb: int = 2_000
    pages: int = 20_000
    megapixels: int = 300
    words_per_page: int = 100_000


def check_size(name: str, size_bytes: int, limits: Limits) -> None:
    if size_bytes > limits.file_mb * MEGABYTE:
        raise LimitError(name, f"is larger than {limits.file_mb:,} MB", "Raise the limit with --max-file-mb")


def check_pages(name: str, pages: int, limits: Limits) -> None:
    if pages > limits.pages:
        raise LimitError(name, f"has more than {limits.pages:,} pages", "Raise the limit with --max-pages")


def check_pixels(name: str, number: int, pixels: float, limits: Limits) -> None:
    if pixels > limits.megapixels * MEGAPIXEL:
        cause = f"page {number} has more than {limits.megapixels:,} megapixels"
        raise LimitError(name, cause, "Raise the limit with --max-megapixels")


def too_crowded(name: str, number: int, limits: Limits) -> LimitError:
    cause = f"page {number} holds more than the limit of {limits.words_per_page:,} words a page allows"
    return LimitError(name, cause, "Raise the limit with --max-words")


def check_cells(number: int, cells: int, limits: Limits) -> None:
    """The error names no file: it is caught with its page, like all that bear on one page only."""
    if cells > (most := CELLS_PER_WORD * limits.words_per_page):
        cause = f"page {number} has a table of more than {most:,} cells"
        raise LimitError("", cause, "Raise the limit with --max-words")


def drain(pipe: BinaryIO, name: str, limits: Limits) -> bytes:
    """All that a pipe holds. One that never ends is stopped at the limit."""
    content = bytearray()
    while chunk := pipe.read(MEGABYTE):
        content += chunk
        check_size(name, len(content), limits)
    return bytes(content)
