"""A file whose pages are only a cover: for the documents attached to it, or for a form that a viewer lays out."""

import re
from collections.abc import Callable, Iterator
from itertools import pairwise

import pymupdf
from pymupdf import mupdf

from tabx.errors import InputError
from tabx.page import Word
from tabx.pipeline.read.file.guard import MUPDF_ERRORS

MOST_COVER_WORDS = 120
MOST_NAMED = 3
LONGEST_NAME = 60


def cover_error(document: pymupdf.Document, name: str, first_words: Callable[[], list[Word]]) -> InputError | None:
    """A file has only a cover if it says so, or if its content is elsewhere and its one page has next to nothing."""

    def is_bare() -> bool:
        return document.page_count == 1 and _is_cover(first_words())

    try:
        root = mupdf.pdf_dict_gets(mupdf.pdf_trailer(mupdf.pdf_specifics(document.this)), "Root")
        if mupdf.pdf_dict_getp(root, "AcroForm/XFA").m_internal:
            has_fields = mupdf.pdf_array_len(mupdf.pdf_dict_getp(root, "AcroForm/Fields"))
            if mupdf.pdf_to_bool(mupdf.pdf_dict_gets(root, "NeedsRendering")) or (not has_fields and is_bare()):
                remedy = "Open it in Adobe Reader or Firefox, print it to a new PDF, and convert that"
                return InputError(name, "is a dynamic XFA form, whose content is not on its pages", remedy)
        files = [_file_name(entry) for entry in (*_attached_to_file(root), *_attached_to_only_page(document))]
        declared = mupdf.pdf_is_dict(mupdf.pdf_dict_gets(root, "Collection"))
        if not (files and declared) and not (any(file.lower().endswith(".pdf") for file in files) and is_bare()):
            return None
    except (*MUPDF_ERRORS, InputError):
        return None
    named = ", ".join(files[:MOST_NAMED]) + f" and {len(files) - MOST_NAMED} more" * (len(files) > MOST_NAMED)
    remedy = "Save the attachments from a PDF viewer, or with pdfdetach -saveall, and convert those"
    return InputError(name, f"is a portfolio, and its content is in attachments ({named})", remedy)


def _attached_to_file(root: mupdf.PdfObj) -> Iterator[mupdf.PdfObj]:
    if mupdf.pdf_is_dict(mupdf.pdf_dict_getp(root, "Names/EmbeddedFiles")):
        tree = mupdf.pdf_load_name_tree(mupdf.pdf_get_bound_document(root), mupdf.pdf_new_name("EmbeddedFiles"))
        yield from (mupdf.pdf_dict_get_val(tree, index) for index in range(mupdf.pdf_dict_len(tree)))


def _attached_to_only_page(document: pymupdf.Document) -> Iterator[mupdf.PdfObj]:
    if document.page_count == 1:
        notes = mupdf.pdf_dict_gets(mupdf.pdf_lookup_page_obj(mupdf.pdf_specifics(document.this), 0), "Annots")
        entries = (
            mupdf.pdf_dict_gets(mupdf.pdf_array_get(notes, at), "FS") for at in range(mupdf.pdf_array_len(notes))
        )
        yield from (entry for entry in entries if mupdf.pdf_is_dict(mupdf.pdf_dict_gets(entry, "EF")))


def _file_name(entry: mupdf.PdfObj) -> str:
    """Made fit for the first sentence of a message."""
    text = mupdf.pdf_to_text_string(mupdf.pdf_dict_getsa(entry, "UF", "F"))
    return re.sub(r"\. +", ".", "".join(filter(str.isprintable, text)))[-LONGEST_NAME:] or "unnamed"


def _is_cover(words: list[Word]) -> bool:
    """A few sentences. Texts that stand side by side on two lines may be a table."""
    ordered = sorted(words, key=lambda word: (round(word.y1), word.x0))
    rows = {round(b.y1) for a, b in pairwise(ordered) if round(a.y1) == round(b.y1) and b.x0 - a.x1 > b.size}
    return len(words) <= MOST_COVER_WORDS and len(rows) < 2
