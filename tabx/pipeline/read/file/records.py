"""MuPDF's records of glyphs and matrices, as bytes.

They are copied straight from its memory, which is fast and depends on how they are laid out. So a known page is read
that way and through PyMuPDF's public interface, and if the two differ, every field is asked for by its name instead.
"""

import struct
import sys
from collections.abc import Callable, Iterator
from ctypes import c_char
from functools import cache
from typing import Any, NamedTuple

import numpy as np
import pymupdf
from pymupdf import mupdf

from tabx.pipeline.read.marks import ITEM

MEMORY = memoryview((c_char * sys.maxsize).from_address(0))
"""By address. A slice of it costs a fifth of what `ctypes.string_at` does."""
MATRIX = struct.Struct("6f")
ITEM_BYTES = ITEM.itemsize
_TEXT = struct.Struct("4xP")
"""fz_text: its first span."""
_SPAN = struct.Struct("P24sIi4xPP")
"""fz_text_span: its font, its matrix, its flags, the number of its glyphs, those glyphs, and the next span."""

_KNOWN_PAGE = b"""%PDF-1.4
1 0 obj<</Type/Catalog/Pages 2 0 R>>endobj
2 0 obj<</Type/Pages/Count 1/Kids[3 0 R]>>endobj
3 0 obj<</Type/Page/Parent 2 0 R/MediaBox[0 0 90 80]/Contents 4 0 R
/Resources<</Font<</F<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>>>>>>>endobj
4 0 obj<</Length 52>>stream
2 0.5 0.25 3 5 7 cm BT /F 10 Tf 11 13 Td (W1i) Tj ET
endstream endobj
trailer<</Root 1 0 R>>
"""


Span = tuple[int, bool, bytes, bytes]
"""The address of its font, whether it is written downward, its matrix, and its glyphs, each as an ITEM."""


class Copier(NamedTuple):
    spans: Callable[[Any], list[Span]]
    matrix: Callable[[Any], bytes]


def _spans_from_memory(text: Any) -> list[Span]:
    spans = []
    (address,) = _TEXT.unpack_from(MEMORY, int(text.this))
    while address:
        font, matrix, flags, count, items, address = _SPAN.unpack_from(MEMORY, address)
        spans.append((font, flags & 1, matrix, MEMORY[items : items + count * ITEM_BYTES].tobytes()))
    return spans


def _matrix_from_memory(matrix: Any) -> bytes:
    address = int(matrix.this)
    return MEMORY[address : address + MATRIX.size].tobytes()


def _spans_by_name(text: Any) -> list[Span]:
    spans = []
    for span in _spans_of(text):
        items = map(mupdf.FzTextSpan(span).items, range(span.len))
        records = np.array([(item.x, item.y, item.adv, item.gid, item.ucs, item.cid) for item in items], ITEM)
        spans.append((int(span.font.this), span.wmode, _matrix_by_name(span.trm), records.tobytes()))
    return spans


def _matrix_by_name(matrix: Any) -> bytes:
    return MATRIX.pack(matrix.a, matrix.b, matrix.c, matrix.d, matrix.e, matrix.f)


def _spans_of(text: Any) -> Iterator[Any]:
    span = text.head
    while span:
        yield span
        span = span.next


def font_at(text: Any, address: int) -> Any:
    return next(span.font for span in _spans_of(text) if int(span.font.this) == address)


@cache
def copier() -> Copier:
    fast = Copier(_spans_from_memory, _matrix_from_memory)
    return fast if _pointers_are_in_place() and _reads_known_page(fast) else Copier(_spans_by_name, _matrix_by_name)


def _pointers_are_in_place() -> bool:
    """Checked first, since to follow a wrong one would end the process."""
    text, font = mupdf.FzText(), mupdf.fz_new_base14_font("Helvetica")
    for downward in (0, 1):
        mupdf.fz_show_string(text, font, mupdf.FzMatrix(1, 2, 3, 4, 5, 6), "abc", downward, 0, 0, 0)
    held = text.m_internal
    found: list[tuple[Any, ...]] = [_TEXT.unpack_from(MEMORY, int(held.this))]
    named: list[tuple[Any, ...]] = [(int(held.head.this),)]
    for span in _spans_of(held):
        address, matrix, flags, *rest = _SPAN.unpack_from(MEMORY, int(span.this))
        found.append((address, matrix, flags & 1, *rest))
        pointers = int(span.items.this), int(span.next.this) if span.next else 0
        named.append((int(span.font.this), _matrix_by_name(span.trm), span.wmode, span.len, *pointers))
    return found == named


class _Probe(mupdf.FzDevice2):
    def __init__(self, copy: Copier) -> None:
        super().__init__()
        self.use_virtual_fill_text()
        self._copy = copy
        self.records: list[tuple[bytes, bytes]] = []

    def fill_text(self, _: Any, text: Any, ctm: Any, *paint: Any) -> None:
        self.records += [(items, self._copy.matrix(ctm)) for *_, items in self._copy.spans(text)]


def _reads_known_page(copy: Copier) -> bool:
    with pymupdf.open("pdf", _KNOWN_PAGE) as document:
        page, probe = document[0], _Probe(copy)
        mupdf.fz_run_page_contents(page.this, probe, mupdf.FzMatrix(), mupdf.FzCookie())
        mupdf.fz_close_device(probe)
        wanted = [(code, gid, *origin) for span in page.get_texttrace() for code, gid, origin, _ in span["chars"]]
    if len(probe.records) != 1:
        return False
    (items, matrix), font = probe.records[0], pymupdf.Font("helv")
    if len(items) != len(wanted) * ITEM.itemsize:
        return False
    glyphs, (a, b, c, d, e, f) = np.frombuffer(items, ITEM), MATRIX.unpack(matrix)
    with np.errstate(all="ignore"):
        x, y = glyphs["x"], glyphs["y"]
        found = np.stack((glyphs["ucs"], glyphs["gid"], a * x + c * y + e, b * x + d * y + f, glyphs["adv"]), axis=1)
        return bool(np.allclose(found, [(*glyph, font.glyph_advance(glyph[0])) for glyph in wanted], atol=0.01))
