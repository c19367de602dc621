"""What can still be had from a damaged file: which pages it has, under their right numbers, and which are whole."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import pymupdf
from pymupdf import mupdf

DEEPEST_TREE = 64

_NEEDED_RESOURCES = ("Font", "XObject")
_UNNEEDED_KEYS = {"Parent", "Metadata", "OC", "ColorSpace", "PieceInfo", "Group", "SMask", "Length", "CIDSet"}


@dataclass(slots=True)
class PageList:
    indices: Sequence[int | None]
    """For each page of the file as it was, its index in the document, or None if it is lost."""
    complete: bool
    """Whether the number of pages is known."""


def promised_pages(head: bytes) -> int | None:
    """A file that is optimised for the web states its number of pages at the start."""
    found = re.search(rb"/Linearized\s[^>]*?/N\s+(\d{1,7})", head)
    return int(found[1]) if found else None


def with_catalog(data: bytes) -> bytes:
    """A file that has lost its catalog, with an empty one, numbered well clear of its lost objects."""
    number = 2 * max(map(int, re.findall(rb"(?<!\d)(\d{1,6}) \d+ obj", data)), default=0) + 1_000
    return data + b"\n%d 0 obj<</Type/Catalog>>endobj\ntrailer<</Root %d 0 R>>\n" % (number, number)


def has_catalog(document: pymupdf.Document) -> bool:
    return bool(mupdf.pdf_is_dict(mupdf.pdf_dict_gets(mupdf.pdf_trailer(mupdf.pdf_specifics(document.this)), "Root")))


def salvage_pages(document: pymupdf.Document, promised: int | None, most: int) -> PageList:
    """Give the document a new page tree of the pages that are left. Stops counting soon after `most`."""
    pdf = mupdf.pdf_specifics(document.this)
    trailer = mupdf.pdf_trailer(pdf)
    root = mupdf.pdf_dict_getp(trailer, "Root/Pages")
    pages = _leaves(root, set(), most, 0) if _has_kids(root) else []
    complete = bool(pages) and len(pages) >= _count(root)
    if not any(page is not None for page in pages):
        pages, complete = _loose_pages(pdf, most)
        if promised and len(pages) <= promised:
            pages, complete = pages + [None] * (min(promised, most + 1) - len(pages)), True
    if len(pages) > most:
        return PageList(range(len(pages)), complete)
    tree = mupdf.pdf_new_dict(pdf, 3)  # Not numbered: a new number could be that of a lost object.
    kids = mupdf.pdf_new_array(pdf, len(pages))
    indices: list[int | None] = []
    for page in pages:
        if page is not None:
            orphan = _is_lost(mupdf.pdf_dict_gets(page, "Parent"))
            mupdf.pdf_flatten_inheritable_page_items(page)
            # Without its own size, an orphan would be cropped to a guess.
            if not orphan or mupdf.pdf_is_array(mupdf.pdf_dict_gets(page, "MediaBox")):
                mupdf.pdf_dict_dels(page, "Parent")
                mupdf.pdf_array_push(kids, page)
                indices.append(mupdf.pdf_array_len(kids) - 1)
                continue
        indices.append(None)
    mupdf.pdf_dict_puts(tree, "Type", mupdf.pdf_new_name("Pages"))
    mupdf.pdf_dict_puts(tree, "Kids", kids)
    mupdf.pdf_dict_puts(tree, "Count", mupdf.pdf_new_int(mupdf.pdf_array_len(kids)))
    mupdf.pdf_dict_putp(trailer, "Root/Pages", tree)
    mupdf.ll_pdf_drop_page_tree_internal(pdf.m_internal)
    return PageList(indices, complete)


def _leaves(node: mupdf.PdfObj, seen: set[int], most: int, depth: int) -> list[mupdf.PdfObj | None]:
    """The pages under a node. Lost kids stand for as many pages as the node's count leaves unexplained."""
    kids = mupdf.pdf_dict_gets(node, "Kids")
    pages: list[mupdf.PdfObj | None] = []
    last_lost = None
    for kid in _elements(kids):
        number = mupdf.pdf_to_num(kid)
        if len(pages) > most:
            return pages
        if _has_kids(kid) and number not in seen and depth < DEEPEST_TREE:
            seen.add(number)
            pages += _leaves(kid, seen, most - len(pages), depth + 1)
        elif _type(kid) == "Page" or mupdf.pdf_dict_gets(kid, "Contents").m_internal:
            pages.append(kid)
        else:
            last_lost = len(pages)
            pages.append(None)
    if last_lost is not None:
        pages[last_lost:last_lost] = [None] * (min(_count(node), most + 1) - len(pages))
    return pages


def _loose_pages(pdf: mupdf.PdfDocument, most: int) -> tuple[list[mupdf.PdfObj | None], bool]:
    """With no catalog to go by: the pages under the root of the tree if it is there, or else in the file's order."""
    found = []
    for number in range(1, mupdf.pdf_xref_len(pdf)):
        entry = mupdf.ll_pdf_get_xref_entry_no_null(pdf.m_internal, number)
        if entry.type not in ("n", "o"):
            continue
        packed = entry.type == "o"
        offset = mupdf.ll_pdf_get_xref_entry_no_null(pdf.m_internal, entry.ofs).ofs if packed else entry.ofs
        place = offset, entry.gen
        candidate = mupdf.pdf_new_indirect(pdf, number, 0)
        if _type(candidate) == "Page":
            found.append((place, candidate))
        elif _type(candidate) == "Pages" and not mupdf.pdf_dict_gets(candidate, "Parent").m_internal:
            pages = _leaves(candidate, set(), most, 0)
            if any(page is not None for page in pages):
                return pages, len(pages) >= _count(candidate)
    return [page for _, page in sorted(found, key=lambda pair: pair[0])], False


def lacks_resources(page: mupdf.PdfObj) -> bool:
    """Whether any font or form that the page may draw, or any part of one, is gone."""
    seen: set[int] = set()
    pending = [("Resources", mupdf.pdf_dict_gets(page, "Resources"))]
    while pending:
        key, item = pending.pop()
        if mupdf.pdf_is_indirect(item):
            if mupdf.pdf_to_num(item) in seen:
                continue
            seen.add(mupdf.pdf_to_num(item))
            if _is_lost(item):
                return True
        if mupdf.pdf_is_dict(item):
            for index in range(mupdf.pdf_dict_len(item)):
                name = mupdf.pdf_to_name(mupdf.pdf_dict_get_key(item, index))
                if name in _NEEDED_RESOURCES if key == "Resources" else name not in _UNNEEDED_KEYS:
                    pending.append((name, mupdf.pdf_dict_get_val(item, index)))
        elif key == "DescendantFonts":
            pending += (("", font) for font in _elements(item))
    return False


def content_streams(page: mupdf.PdfObj) -> list[mupdf.PdfObj]:
    contents = mupdf.pdf_dict_gets(page, "Contents")
    return _elements(contents) if mupdf.pdf_is_array(contents) else [contents] if contents.m_internal else []


def _is_lost(item: mupdf.PdfObj) -> bool:
    """A catalog can only be the stand-in for a lost one, which happens to have the number of a lost object."""
    if not mupdf.pdf_is_indirect(item):
        return False
    return not mupdf.pdf_resolve_indirect(item).m_internal or _type(item) == "Catalog"


def _elements(array: mupdf.PdfObj) -> list[mupdf.PdfObj]:
    return [mupdf.pdf_array_get(array, index) for index in range(mupdf.pdf_array_len(array))]


def _has_kids(node: mupdf.PdfObj) -> bool:
    return bool(mupdf.pdf_is_array(mupdf.pdf_dict_gets(node, "Kids")))


def _count(node: mupdf.PdfObj) -> int:
    return mupdf.pdf_to_int(mupdf.pdf_dict_gets(node, "Count"))


def _type(item: mupdf.PdfObj) -> str:
    return mupdf.pdf_to_name(mupdf.pdf_dict_gets(item, "Type"))
