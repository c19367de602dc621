"""Articles with their publisher's markup. A table that is labelled whole is parted into what each page holds."""

from pathlib import Path

import numpy as np
import pymupdf
from numpy.typing import NDArray

from tabx.pipeline.layout.text import letters_of
from training.real.truth import Json, store

PROBE_LETTERS = 24
"""A row is sought by so many of its letters, from its start and from its end."""
TURN_COST = 0.6
"""Going on to the next page must be worth more than half a row."""
LEAST_FOUND_SHARE = 0.5


def label_article(pdf: Path, truth: Json) -> None:
    if all(table["page"] for table in truth["tables"]):
        store(pdf, {"tables": truth["tables"]})
        return
    with pymupdf.open(pdf) as document:
        texts = [letters_of(document[i].get_text()) for i in range(document.page_count)]
    parted = [_pieces(table, texts) for table in truth["tables"]]
    tables = [piece for pieces in parted for piece in pieces]
    # A table that was not found may be on any page that seems to have none.
    pages = range(1, len(texts) + 1) if all(parted) else sorted({table["page"] for table in tables})
    store(pdf, {"pages": list(pages), "tables": tables})


def _pieces(table: Json, texts: list[str]) -> list[Json]:
    rows = [""] * max(cell["row"] + 1 for cell in table["cells"])
    for cell in table["cells"]:
        rows[cell["row"]] += letters_of(cell["text"])
    header = min(table.get("header_rows") or 0, len(rows) - 1)
    found = np.array([[_share_found(row, text) for text in texts] for row in rows])
    pages = _pages_of(found[header:])
    if found[header:][np.arange(len(pages)), pages].mean() < LEAST_FOUND_SHARE:
        return []
    pieces = []
    for page in np.unique(pages).tolist():
        is_headed = bool(header and (page == pages[0] or found[:header, page].mean() >= LEAST_FOUND_SHARE))
        kept = [*range(header * is_headed), *(header + np.flatnonzero(pages == page)).tolist()]
        piece = {"page": page + 1, "header_rows": header * is_headed, "cells": _in_rows(table["cells"], kept)}
        known = {"caption": page == pages[0], "notes": page == pages[-1]}
        pieces.append(piece | {key: table[key] for key, is_known in known.items() if is_known and key in table})
    return pieces


def _share_found(row: str, text: str) -> float:
    return ((row[:PROBE_LETTERS] in text) + (row[-PROBE_LETTERS:] in text) + (row in text)) / 3


def _pages_of(found: NDArray) -> NDArray[np.intp]:
    """The best path through (rows, pages) on which each row is on the page of the one before, or on the next."""
    best, turned = found[0], []
    for row in found[1:]:
        from_before = np.append(-np.inf, best[:-1] - TURN_COST)
        turned.append(from_before > best)
        best = np.maximum(best, from_before) + row
    pages = [int(best.argmax())]
    for turns in reversed(turned):
        pages.append(pages[-1] - int(turns[pages[-1]]))
    return np.array(pages[::-1])


def _in_rows(cells: list[Json], rows: list[int]) -> list[Json]:
    return [
        cell
        | {"row": rows.index(cell["row"]), "rowspan": sum(0 <= row - cell["row"] < cell["rowspan"] for row in rows)}
        for cell in cells
        if cell["row"] in rows
    ]
