"""Tagged PDFs: rows and cells come from the tags, and the words of each from where its marked content lies."""

from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from random import Random
from typing import Any

import pikepdf
import pypdfium2
from pypdfium2 import raw

from tabx.page import Page, as_boxes, word_boxes
from tabx.pipeline.layout.drawn import Drawn
from tabx.pipeline.layout.orient import text_turns
from tabx.pipeline.read import open_pdf
from training.labels import Span
from training.real.claims import Claim, claim, empty_truth
from training.real.truth import readable_pages, store
from training.real.unlabelled import label_the_rest

Marks = dict[int, tuple[int, Span]]
"""For each marked content of a page, its table and its place there."""
MOST_TABLE_PAGES, MOST_OTHER_PAGES = 45, 12


def label_tagged(pdf: Path) -> None:
    """Takes a sample of the pages with tables, and of the others. A PDF with no tags gets no labels."""
    open_pdf(pdf, str(pdf)).close()  # says what is wrong with a file that is damaged or locked
    with pikepdf.open(pdf) as document:
        if "/StructTreeRoot" not in document.Root:
            return
        marks, count = _Tags(document).marks(), len(document.pages)
    rng, truth, pages = Random(count), empty_truth(), []
    others = sorted(set(range(1, count + 1)) - set(marks))
    numbers = rng.sample(sorted(marks), min(len(marks), MOST_TABLE_PAGES))
    numbers += rng.sample(others, min(len(others), MOST_OTHER_PAGES))
    with pypdfium2.PdfDocument(pdf) as content:
        for page in readable_pages(pdf, sorted(numbers)):
            if text_turns(page)[0] == 0 and not content[page.number - 1].get_rotation():
                label_the_rest(truth, page, _claims(page, content[page.number - 1], marks.get(page.number, {})))
                pages.append(page)
    store(pdf, truth, pages)


def _claims(page: Page, content: pypdfium2.PdfPage, marks: Marks) -> list[Claim]:
    if not marks:
        return []
    text, (left, _, _, top) = content.get_textpage(), content.get_bbox()
    boxes, owners = [], []
    for i in range(text.count_chars()):
        drawn = raw.FPDFText_GetTextObject(text, i)
        if drawn and (owner := marks.get(raw.FPDFPageObj_GetMarkedContentID(drawn))):
            x0, y0, x1, y1 = text.get_charbox(i)
            boxes.append((x0 - left, top - y1, x1 - left, top - y0))
            owners.append(owner)
    homes = Drawn(word_boxes(page.words)).cells_at(as_boxes(boxes)).tolist()
    tables = defaultdict(list)
    for word, (table, span) in dict(zip(homes[::-1], owners[::-1], strict=True)).items():
        if word >= 0:
            tables[table].append((span, page.words[word]))
    return [claim(words, exact=False) for words in tables.values()]


class _Tags:
    def __init__(self, document: pikepdf.Pdf) -> None:
        self._root = document.Root.StructTreeRoot
        self._numbers = {page.obj.objgen: number for number, page in enumerate(document.pages, 1)}
        self._roles: Any = self._root.get("/RoleMap") or {}

    def marks(self) -> dict[int, Marks]:
        """By page. The cells of a table that holds others all get one place, so that no check passes it."""
        pages: dict[int, Marks] = defaultdict(dict)
        for number, (table, on) in enumerate(self._find(self._root, {"/Table"}, None)):
            is_nested = any(True for _ in self._find(table, {"/Table"}, on))
            for span, cell, cell_on in self._cells(table, on):
                for page, mark in self._content(cell, cell_on):
                    pages[page][mark] = number, Span(span.row, 0) if is_nested else span
        return pages

    def _cells(self, table: Any, on: Any) -> Iterator[tuple[Span, Any, Any]]:
        taken = set[tuple[int, int]]()
        for r, (row, row_on) in enumerate(self._find(table, {"/TR"}, on)):
            c = 0
            for cell, cell_on in self._find(row, {"/TD", "/TH"}, row_on):
                while (r, c) in taken:
                    c += 1
                span = Span(r, c, _attribute(cell, "/RowSpan"), _attribute(cell, "/ColSpan"))
                taken.update((r + i, c + j) for i in range(span.rowspan) for j in range(span.colspan))
                yield span, cell, cell_on

    def _find(self, element: Any, roles: set[str], on: Any) -> Iterator[tuple[Any, Any]]:
        """The outermost descendants with one of the roles, each with the page that it inherits."""
        for kid in _listed(element, "/K"):
            if isinstance(kid, pikepdf.Dictionary) and "/S" in kid:
                if str(self._roles.get(kid.S, kid.S)) in roles:
                    yield kid, kid.get("/Pg", on)
                else:
                    yield from self._find(kid, roles, kid.get("/Pg", on))

    def _content(self, element: Any, on: Any) -> Iterator[tuple[int, int]]:
        on = element.get("/Pg", on)
        for kid in [element.MCID] if "/MCID" in element else _listed(element, "/K"):
            if isinstance(kid, pikepdf.Dictionary):
                yield from self._content(kid, on)
            elif isinstance(kid, int) and on is not None and on.objgen in self._numbers:
                yield self._numbers[on.objgen], kid


def _listed(element: Any, key: str) -> list[Any]:
    value = element.get(key, [])
    return list(value) if isinstance(value, pikepdf.Array | list) else [value]


def _attribute(cell: Any, name: str) -> int:
    return max([1, *(int(a[name]) for a in _listed(cell, "/A") if isinstance(a, pikepdf.Dictionary) and name in a)])
