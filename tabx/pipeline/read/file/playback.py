"""Playing one page into a recorder, within limits, and refusing a page that does not play to its end."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from math import inf

import pymupdf
from pymupdf import mupdf

from tabx.errors import GET_A_NEW_COPY, InputError
from tabx.limits import Limits, too_crowded
from tabx.pipeline.read.file.annotations import play_annotations
from tabx.pipeline.read.file.guard import MUPDF_ERRORS, Guard
from tabx.pipeline.read.file.layers import settle_conditions
from tabx.pipeline.read.file.recorder import Known, Recorder
from tabx.pipeline.read.file.salvage import content_streams, lacks_resources
from tabx.pipeline.read.marks import Marks

MARKS_PER_WORD = 10
"""A page may draw this many glyphs, paths and images for each word that it may have."""
BYTES_PER_WORD = 400
"""And its drawing instructions may unpack to this many bytes."""
MOST_FLATE_RATIO = 1_032

_LOST_CONTENT = re.compile(
    r"read error|zlib error|premature end (of data )?in (flate|lzw|aes)|unknown keyword|cannot load font"
    r"|syntax error(?!s;|: cannot find (Pattern|Shading|ColorSpace|ExtGState))"
    r"|cannot find (Font|XObject) resource|cannot draw text|too many syntax|cannot load ToUnicode|cannot load object"
)
"""What MuPDF says as it plays on past something that may have been text. A lost paint loses none."""
_OUT_OF_MEMORY = re.compile(r"(m|c|re)alloc.*failed|out of memory", re.I)


def damaged(name: str, number: int) -> InputError:
    return InputError(name, f"page {number} is damaged or cut short", GET_A_NEW_COPY)


def play(
    page: pymupdf.Page,
    name: str,
    number: int,
    limits: Limits,
    device: type[Recorder],
    guard: Guard,
    measured: set[int],
    known: Known,
) -> Marks:
    """`measured` and `known` are kept from page to page, so that what pages share is examined only once."""
    guard.messages()
    try:
        with plain_colors():
            pdf_page = mupdf.pdf_page_from_fz_page(page.this)
            streams = content_streams(pdf_page.obj())
            if not all(map(mupdf.pdf_is_stream, streams)):
                raise damaged(name, number)
            most_bytes = BYTES_PER_WORD * limits.words_per_page
            resources = mupdf.pdf_page_resources(pdf_page)
            forms = list(_new_forms(resources, measured))
            if _unpacks_past(streams, most_bytes) or any(_unpacks_past([form], most_bytes) for form in forms):
                measured.clear()
                raise too_crowded(name, number, limits)
            if mupdf.pdf_count_layers(pdf_page.doc()):
                for each in resources, *(mupdf.pdf_dict_gets(form, "Resources") for form in forms):
                    settle_conditions(each)
            bounds = mupdf.fz_bound_page(page.this)
            recorder = device(bounds.x1, bounds.y1, MARKS_PER_WORD * limits.words_per_page, guard.cookie, known)
            mupdf.fz_run_page_contents(page.this, recorder, mupdf.FzMatrix(), guard.cookie)
            play_annotations(pdf_page, bounds, recorder, guard.cookie)
            mupdf.fz_close_device(recorder)
            incomplete = page.parent.is_repaired and lacks_resources(pdf_page.obj())
    except MUPDF_ERRORS as error:
        raise (
            too_crowded(name, number, limits) if _OUT_OF_MEMORY.search(str(error)) else damaged(name, number)
        ) from None
    messages = guard.messages()
    if recorder.marks_left < 0 or _OUT_OF_MEMORY.search(messages):
        raise too_crowded(name, number, limits)
    if incomplete or _LOST_CONTENT.search(messages):
        raise damaged(name, number)
    return recorder.marks()


@contextmanager
def plain_colors() -> Iterator[None]:
    """Colours are only compared, and setting up a colour profile can take longer than reading the page."""
    mupdf.fz_disable_icc()
    try:
        yield
    finally:
        mupdf.fz_enable_icc()


def _new_forms(resources: mupdf.PdfObj, seen: set[int]) -> Iterator[mupdf.PdfObj]:
    """The forms within some resources, at any depth. Objects are known by address, since not all have numbers."""

    def is_new(item: mupdf.PdfObj) -> bool:
        loaded = mupdf.pdf_resolve_indirect(item).m_internal
        if not mupdf.pdf_is_dict(item) or int(loaded) in seen:
            return False
        seen.add(int(loaded))
        return True

    pending = [resources]
    while pending:
        objects = mupdf.pdf_dict_gets(pending.pop(), "XObject")
        for index in range(mupdf.pdf_dict_len(objects) if is_new(objects) else 0):
            form = mupdf.pdf_dict_get_val(objects, index)
            is_form = mupdf.pdf_to_name(mupdf.pdf_dict_gets(form, "Subtype")) == "Form" and mupdf.pdf_is_stream(form)
            if is_form and is_new(form):
                pending.append(mupdf.pdf_dict_gets(form, "Resources"))
                yield form


def _unpacks_past(streams: list[mupdf.PdfObj], most_bytes: int) -> bool:
    if sum(_most_unpacked(stream, most_bytes) for stream in streams) <= most_bytes:
        return False
    for stream in streams:
        most_bytes -= mupdf.fz_skip(mupdf.pdf_open_stream(stream), most_bytes + 1)
        if most_bytes < 0:
            return True
    return False


def _most_unpacked(stream: mupdf.PdfObj, most_bytes: int) -> float:
    """By its packed size, which is far quicker to find. Its stated length may be a lie."""
    method = mupdf.pdf_dict_gets(stream, "Filter")
    if method.m_internal and mupdf.pdf_to_name(method) != "FlateDecode":
        return inf
    return MOST_FLATE_RATIO * mupdf.fz_skip(mupdf.pdf_open_raw_stream(stream), most_bytes)
