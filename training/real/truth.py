"""NAME.truth.json, and the labelled pages that it makes of NAME.pdf.

The form is that of tabx's JSON result. Three more keys say what a source does not know: `pages` lists the pages that
are labelled, `unknown` the boxes on them that are not, and a table is `loose` if it may lack spans or have a wrapped
line for a row.
"""

import json
import pickle
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pymupdf

from tabx.errors import TabxError
from tabx.page import Page, as_boxes, centres_inside, hull, word_boxes
from tabx.pipeline.detect.roles import Role
from tabx.pipeline.layout.drawn import Drawn
from tabx.pipeline.layout.orient import text_turns, turn_upright
from tabx.pipeline.layout.text import letters_of
from tabx.pipeline.pages import renderer
from tabx.pipeline.read import open_pdf
from tabx.pipeline.read.file.guard import Guard
from training.labels import PLAIN, UNKNOWN, Known, Label, LabelledWord, Span, labelled
from training.real.aligned import align_caption_and_notes, align_table, in_drawing_order

Json = dict[str, Any]

CAPTION_REACH_EM = 12
"""Text further than this from every table is neither a caption nor a note."""
CONTINUED = re.compile(r"table\w{1,3}cont")
"""Labels without boxes hold a table once, so they do not know the pages on which it goes on."""


def truth_path(pdf: Path) -> Path:
    return pdf.with_suffix(".truth.json")


def read_truth(pdf: Path) -> Json:
    return json.loads(truth_path(pdf).read_text("utf-8-sig"))


def readable_pages(pdf: Path, numbers: Iterable[int] | None = None) -> Iterator[Page]:
    with open_pdf(pdf, str(pdf)) as document:
        for number in range(1, document.page_count + 1) if numbers is None else numbers:
            try:
                page = document.read(number)
            except TabxError:
                continue
            if page.words:
                yield page


def store(pdf: Path, truth: Json, pages: Iterable[Page] | None = None) -> None:
    """Write the labels, and beside them the labelled pages, so that no run has to read the PDF again."""
    pages = readable_pages(pdf, truth.get("pages")) if pages is None else pages
    made = (label_page(pdf, page, truth) for page in pages)
    pdf.with_suffix(".pages").write_bytes(pickle.dumps([pickle.dumps(page) for page in made if page]))
    truth_path(pdf).write_text(json.dumps(truth, ensure_ascii=False), "utf-8")


def packed_pages(pdf: Path) -> list[bytes]:
    """Each is a pickled Page: thousands of pages of word objects would fill the memory."""
    return pickle.loads(pdf.with_suffix(".pages").read_bytes())


def label_page(pdf: Path, page: Page, truth: Json) -> Page | None:
    """The page upright, with labelled words; None if one of its tables cannot be placed."""
    words = [labelled(word) for word in page.words]
    tables = [table for table in truth["tables"] if _cells_on(table, page.number)]
    for number, table in enumerate(tables, 1):
        cells = _cells_on(table, page.number)
        if all("bbox" in cell for cell in cells):
            _label_by_boxes(words, cells, table, number)
            continue
        with pymupdf.open(pdf) as raw:
            words = in_drawing_order(words, raw[page.number - 1])
        if not align_table(words, table, number):
            return None
    has_boxes = "pages" in truth or any("bbox" in cell for table in truth["tables"] for cell in table["cells"][:1])
    if not has_boxes and CONTINUED.search("".join(letters_of(word.text) for word in page.words)):
        return None
    found = [align_caption_and_notes(words, table, number) for number, table in enumerate(tables, 1)]
    _mask(words, [each["bbox"] for each in truth.get("unknown", []) if each["page"] == page.number], all(found))
    return turn_upright(replace(page, words=list(words)), text_turns(page)[0])


def _cells_on(table: Json, page: int) -> list[Json]:
    return [cell for cell in table["cells"] if cell["text"].strip() and cell.get("page", table["page"]) == page]


def _label_by_boxes(words: list[LabelledWord], cells: list[Json], table: Json, number: int) -> None:
    boxes, header_rows = as_boxes([cell["bbox"] for cell in cells]), table.get("header_rows")
    labels = [
        Label(
            Role.CELL,
            number,
            Span(cell["row"], cell["col"], cell.get("rowspan", 1), cell.get("colspan", 1)),
            None if header_rows is None else cell["row"] < header_rows,
            loose=table.get("loose", False),
        )
        for cell in cells
    ]
    places = word_boxes(words)
    inside = centres_inside(places, hull(boxes))
    for word, home, is_inside in zip(words, Drawn(boxes).cells_at(places).tolist(), inside.tolist(), strict=True):
        if home >= 0 or is_inside:
            word.label = labels[home] if home >= 0 else Label(Role.CELL, number)


def _mask(words: list[LabelledWord], unknown: Sequence[Sequence[float]], captions_known: bool) -> None:
    boxes = word_boxes(words)
    if not captions_known:
        rows = np.sort([word.y0 for word in words if word.label.role == Role.CELL])
        reach = CAPTION_REACH_EM * np.median([word.size for word in words])
        is_near = np.searchsorted(rows, boxes[:, 1] + reach) > np.searchsorted(rows, boxes[:, 1] - reach)
        for i in np.flatnonzero(is_near):
            words[i].label = Label(known=Known.NO_CELL) if words[i].label == PLAIN else words[i].label
    for box in unknown:
        for i in np.flatnonzero(centres_inside(boxes, box)):
            words[i].label = UNKNOWN if words[i].label.role == Role.OTHER else words[i].label


def labelled_pdfs(folder: Path) -> list[Path]:
    return [pdf for pdf in sorted(folder.glob("*.pdf")) if truth_path(pdf).exists()]


def labelled_documents(source: Path) -> Iterator[tuple[list[Page], list[Json]]]:
    """Each document's labelled pages, which have no tags to give the answer away, and the tables on them.

    Until the next document is asked for, the pages that were not turned upright can be rendered.
    """
    for pdf in labelled_pdfs(source):
        pages = [pickle.loads(page) for page in packed_pages(pdf)]
        with open_pdf(pdf, str(pdf)) as document, pymupdf.open(pdf) as raw:
            for page in pages:
                with Guard():
                    is_as_shown = abs(raw[page.number - 1].rect.width - page.width) < 1
                if is_as_shown:
                    page.picture = renderer(document, page.number)
            numbers = {page.number for page in pages}
            yield pages, [table for table in read_truth(pdf)["tables"] if table["page"] in numbers]
