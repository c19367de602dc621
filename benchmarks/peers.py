"""python -m benchmarks.peers PEER OUT FILE...: another extractor's tables, in the form of tabx's JSON."""

import json
import re
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import cache
from html import unescape
from itertools import product
from pathlib import Path
from typing import Any

Found = Iterator[tuple[int, list[dict[str, Any]]]]
"""Each table's page and cells."""


def _cells(texts: Sequence[Sequence[str | None]], boxes: Sequence[Sequence[Any]]) -> list[dict[str, Any]]:
    """Spans are counted from the cells' boxes, so that the peers get credit for them."""
    present = [(r, c, box) for r, row in enumerate(boxes) for c, box in enumerate(row) if box]
    lefts, tops = ({round(box[axis], 1) for *_, box in present} for axis in (0, 1))
    return [
        {
            "row": r,
            "col": c,
            "rowspan": max(1, sum(box[1] - 1 < top < box[3] - 1 for top in tops)),
            "colspan": max(1, sum(box[0] - 1 < left < box[2] - 1 for left in lefts)),
            "text": texts[r][c] or "",
        }
        for r, c, box in present
    ]


def _html_cells(html: str) -> list[dict[str, Any]]:
    cells, taken = [], set[tuple[int, int]]()
    for r, row in enumerate(html.split("<tr>")[1:]):
        c = 0
        for attributes, text in re.findall(r"<t[dh]([^>]*)>(.*?)</t[dh]>", row, re.DOTALL):
            spans = {"rowspan": 1, "colspan": 1} | {k: int(n) for k, n in re.findall(r'(\w+span)="(\d+)"', attributes)}
            while (r, c) in taken:
                c += 1
            taken.update(product(range(r, r + spans["rowspan"]), range(c, c + spans["colspan"])))
            cells.append({"row": r, "col": c, **spans, "text": unescape(text.replace("<br/>", " "))})
    return cells


def with_pymupdf(path: Path) -> Found:
    import pymupdf

    with pymupdf.open(path) as pdf:
        for number, page in enumerate(pdf.pages(), 1):
            for table in page.find_tables(union=True, refine=True).tables:
                yield number, _html_cells(table.to_html())


def with_pdfplumber(path: Path) -> Found:
    import pdfplumber

    with pdfplumber.open(path) as pdf:
        for page in pdf.pages:
            for table in page.find_tables():
                yield page.page_number, _cells(table.extract(), [row.cells for row in table.rows])
            page.close()


def with_camelot(path: Path) -> Found:
    import camelot

    for table in camelot.read_pdf(str(path), pages="all"):
        yield (
            int(table.page),
            [{"row": r, "col": c, "text": text} for r, row in enumerate(table.data) for c, text in enumerate(row)],
        )


def with_gmft(path: Path) -> Found:
    """Table Transformer. It needs torchvision, so it is best kept in an environment of its own."""
    from gmft.pdf_bindings import PyPDFium2Document

    detector, formatter = _table_transformer()
    pdf = PyPDFium2Document(str(path))
    for number, page in enumerate(pdf, 1):
        for found in detector.extract(page):
            with suppress(ValueError):  # It gives up on a table in which it sees no rows or no columns.
                yield number, _frame_cells(formatter.extract(found).df())
    pdf.close()


@cache
def _table_transformer() -> tuple[Any, Any]:
    from gmft.detectors.tatr import TATRDetector, TATRDetectorConfig
    from gmft.formatters.tatr import TATRFormatConfig, TATRFormatter

    formats = TATRFormatConfig(no_timm=False, enable_multi_header=True, semantic_spanning_cells=False)
    return TATRDetector(TATRDetectorConfig(no_timm=False)), TATRFormatter(formats)


def _frame_cells(frame: Any) -> list[dict[str, Any]]:
    """The levels of its column names are header rows."""
    heads = zip(*(name if isinstance(name, tuple) else (name,) for name in frame.columns), strict=True)
    rows = [[text if isinstance(text, str) else "" for text in row] for row in (*heads, *frame.to_numpy().tolist())]
    return [
        {"row": r, "col": c, "text": text.replace("\\n", " ")}
        for r, row in enumerate(filter(any, rows))
        for c, text in enumerate(row)
    ]


def only_reading(path: Path) -> Found:
    """The least that any extractor on PyMuPDF has to do."""
    import pymupdf

    with pymupdf.open(path) as pdf:
        for page in pdf.pages():
            page.get_texttrace()
            page.get_cdrawings()
    yield from ()


FLOOR = "floor"
PEERS: dict[str, Callable[[Path], Found]] = {
    "pymupdf": with_pymupdf,
    "pdfplumber": with_pdfplumber,
    "camelot": with_camelot,
    "gmft": with_gmft,
}

if __name__ == "__main__":
    peer, out, *files = sys.argv[1:]
    for file in map(Path, files):
        tables = [{"page": page, "cells": cells} for page, cells in (PEERS | {FLOOR: only_reading})[peer](file)]
        (Path(out) / f"{file.stem}.json").write_text(json.dumps({"tables": tables}), "utf-8")
