"""From a path or bytes to an unlocked MuPDF document, or to a clear refusal."""

import mmap
import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

import pymupdf

from tabx.errors import GET_A_NEW_COPY, InputError, PasswordError, unreadable
from tabx.limits import Limits, check_pages, check_size, drain
from tabx.pipeline.read.file.guard import MUPDF_ERRORS
from tabx.pipeline.read.file.salvage import (
    PageList,
    has_catalog,
    promised_pages,
    salvage_pages,
    with_catalog,
)

JUNK_BYTES = 1_000_000
"""How much may stand before the header."""

Data = bytes | mmap.mmap

_OTHER_FORMATS = {
    b"\x89PNG": "a PNG image",
    b"\xff\xd8\xff": "a JPEG image",
    b"II*\0": "a TIFF image",
    b"MM\0*": "a TIFF image",
    b"PK\x03\x04": "a ZIP archive or an Office document",
}
_OBJECT = re.compile(rb"\d \d+ obj\b")
_END = re.compile(rb"startxref\s+\d+\s+%?%?E?O?[\s\0]*$")
_END_OF_REVISION = re.compile(rb"startxref\s+[1-9]\d*\s+%%EOF")
_LINEARIZED_LENGTH = re.compile(rb"/Linearized\s[^>]*?/L\s+(\d{1,12})")


@dataclass(slots=True)
class Container:
    document: pymupdf.Document
    pages: PageList
    damage: InputError | None


def open_container(source: Path | bytes, name: str, password: str | None, limits: Limits) -> Container:
    with _contents(source, name, limits) as data:
        start = _find_header(data, name)
        cut = _is_cut_short(data)
        promised = promised_pages(data[start : start + 1024])
        if cut:
            # The object that was cut must go, or what is left of it would pass for all of it.
            source = data[start : data.rfind(b"endobj") + len(b"endobj")] + b"\n"
        elif start or isinstance(data, bytes) or not str(source).isprintable():
            source = data[start:]
        revised = cut and _END_OF_REVISION.search(data) is not None

    document = _unlocked(source, name, password)
    if document is not None and not cut and not document.is_repaired and (count := _count(document)):
        pages = PageList(range(count), True)
    else:
        if document is None or not has_catalog(document):
            whole = source.read_bytes() if isinstance(source, Path) else source
            document = _unlocked(with_catalog(whole), name, password)
        pages = PageList((), False)
        if document is not None:
            with suppress(*MUPDF_ERRORS):
                pages = salvage_pages(document, promised, limits.pages)
    check_pages(name, len(pages.indices), limits)
    if document is None or all(index is None for index in pages.indices):
        state = "is cut short" if cut else "is damaged or empty"
        raise InputError(name, f"{state}, and no page of it can be read", GET_A_NEW_COPY)
    return Container(document, pages, _damage(name, cut, revised))


def _damage(name: str, cut: bool, revised: bool) -> InputError | None:
    if revised:
        return InputError(name, "is cut short in a later revision, so its pages may be out of date", GET_A_NEW_COPY)
    return InputError(name, "is cut short", GET_A_NEW_COPY) if cut else None


@contextmanager
def _contents(source: Path | bytes, name: str, limits: Limits) -> Iterator[Data]:
    """A file is mapped rather than read, since only its ends are looked at."""
    try:
        if isinstance(source, Path) and not source.is_file():
            with source.open("rb") as pipe:
                source = drain(pipe, name, limits)
        size = source.stat().st_size if isinstance(source, Path) else len(source)
        if not size:
            raise InputError(name, "is empty", "Check that it was copied or downloaded whole")
        check_size(name, size, limits)
        if isinstance(source, Path):
            with source.open("rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as mapped:
                yield mapped
        else:
            yield bytes(source)
    except OSError as error:
        raise unreadable(name, error) from None


def _find_header(data: Data, name: str) -> int:
    head = data[:16]
    kind = next((kind for magic, kind in _OTHER_FORMATS.items() if head.startswith(magic)), None)
    if kind:
        raise InputError(name, f"is {kind}, not a PDF", "Save or export it as a PDF")
    start = data.find(b"%PDF-", 0, JUNK_BYTES)
    if start < 0:
        web_page = head.lstrip().lower().startswith((b"<!doctype", b"<html"))
        cause = "is a web page, not a PDF" if web_page else "is not a PDF, nor a PNG, JPEG, WebP or TIFF image"
        raise InputError(name, cause, "Check that it is the right file, and that its download succeeded")
    return start


def _is_cut_short(data: Data) -> bool:
    if (stated := _LINEARIZED_LENGTH.search(data[:1024])) and int(stated[1]) > len(data) + 1024:
        last = data.rfind(b"startxref")
        if last < 0 or re.match(rb"startxref\s+0\s", data[last : last + 32]):
            return True
    if _END.search(data[-64:]):
        return False
    end = data.rfind(b"%%EOF")
    return end < 0 or _OBJECT.search(data, end) is not None


def _unlocked(source: Path | bytes, name: str, password: str | None) -> pymupdf.Document | None:
    """None if MuPDF can make nothing of the file."""
    try:
        document = pymupdf.open(source, filetype="pdf") if isinstance(source, Path) else pymupdf.open("pdf", source)
        locked = document.needs_pass and not document.authenticate((password or "").encode(errors="replace").decode())
    except MUPDF_ERRORS as error:
        if "encryption handler" in str(error.__cause__ or error):
            raise InputError(name, "is locked by a certificate or DRM", "Ask for a copy without it") from None
        return None
    if locked:
        cause = "is locked, and the password is wrong" if password else "is locked"
        raise PasswordError(name, cause, "Give its password with --password or TABX_PASSWORD")
    return document if document.is_pdf else None


def _count(document: pymupdf.Document) -> int:
    """The number of pages, or 0 if the page tree cannot be taken at its word."""
    try:
        count = document.page_count
        if count > 0:  # PyMuPDF never returns from a negative index into no pages.
            document.page_xref(count - 1)
    except MUPDF_ERRORS:
        return 0
    return 0 if document.is_repaired or document.page_count != count else max(count, 0)
