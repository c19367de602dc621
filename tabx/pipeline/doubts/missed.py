"""Notices for tables that should be on a page and were not found: in an area, under a caption, in columns."""

import re
from collections.abc import Iterator, Sequence

import numpy as np

from tabx.document import Box, Part
from tabx.export.labels import area_text
from tabx.page import Page, as_boxes, centres_inside, word_boxes
from tabx.pipeline.detect.overlooked import passed_over
from tabx.pipeline.detect.tables import Region
from tabx.pipeline.layout.orient import turn_boxes
from tabx.pipeline.layout.phrases import Layout
from tabx.pipeline.layout.text import SAME_LINE_EM
from tabx.pipeline.tables.pieces import Piece

NAMES = frozenset(("Table", "TABLE", "Tabelle", "Tableau", "Tabla", "Tabella", "Tabela"))
OPENING = re.compile(r"(\w+ [A-Z]?\d+(?:[.\-–]\d+)*)[.:|–— -]*($|[A-Z])")
CLEAR_EM = 1.0, 0.6
"""A caption has no word this near to its left, and none this near above; a mention in prose has."""
SAID_SCORE = 0.55
"""Of the pixel detector."""
MOST_CAPTIONS = 3
"""A page with more is a list of tables."""


def missed_tables(parts: Sequence[Page], areas: Sequence[Box], found: Sequence[Piece]) -> list[str]:
    """The notices for one page, given its parts and the tables found in all of them."""
    if not parts:
        return []
    found = [piece for piece in found if not piece.is_stray]
    if areas:
        return _empty_areas(parts[0].number, areas, found)
    return _lone_captions(parts, found) + [notice for part in parts for notice in _unsure_pixels(part, found)]


def _unsure_pixels(part: Page, found: Sequence[Piece]) -> Iterator[str]:
    """What may be a table by its look, and either was not read or gave none."""
    if not part.scan or not len(boxes := part.scan.tables[(part.scan.scores >= SAID_SCORE) | (not part.words)]):
        return
    tables = as_boxes([piece.table.bbox for piece in found])
    for box in part.scan.to_input(boxes):
        if not ((tables[:, :2] < box[2:]) & (tables[:, 2:] > box[:2])).all(1).any():
            area = area_text(Part(page=part.number, bbox=tuple(box.tolist())))
            yield f"Page {part.number} has a picture that may show a table. If it does, --area {area} reads it."


def passed_blocks(
    upright: Page, layout: Layout, regions: Sequence[Region], given: Sequence[Box], turn: int
) -> list[str]:
    if given or upright.is_prose:
        return []
    areas = passed_over(layout, regions)
    shown = (
        upright.scan.to_input(areas)
        if upright.scan and len(areas)
        else turn_boxes(areas, -turn, upright.width, upright.height)
    )
    return [
        f"Page {upright.number} has figures in columns that were not taken for a table. "
        f"If they are one, --area {area_text(Part(page=upright.number, bbox=tuple(area)))} reads it."
        for area in shown.tolist()
    ]


def _empty_areas(number: int, areas: Sequence[Box], found: Sequence[Piece]) -> list[str]:
    tables = as_boxes([piece.table.bbox for piece in found])
    return [
        f"The area {number}:{','.join(f'{side:g}' for side in area)} holds no words, so it gave no table."
        for area in areas
        if not centres_inside(tables, area).any()
    ]


def _lone_captions(parts: Sequence[Page], found: Sequence[Piece]) -> list[str]:
    """Where the page has more numbered captions than tables, those that no table has taken."""
    captions = list(dict.fromkeys(caption for part in parts for caption in _captions(part)))
    if not len(found) < len(captions) <= MOST_CAPTIONS:
        return []
    taken = " ".join(piece.table.caption or "" for piece in found)
    return [
        f'Page {parts[0].number} has the caption "{caption}", but no table was found for it. '
        "If there is one, give its place with --area."
        for caption in captions
        if not re.search(rf"{re.escape(caption)}\b", taken)
    ]


def _captions(page: Page) -> Iterator[str]:
    names = [word for word in page.words if word.text in NAMES and not word.turn]
    if not names:
        return
    x0, y0, x1, y1 = word_boxes(page.words).T
    for name in names:
        left, above = (name.size * em for em in CLEAR_EM)
        in_line = np.abs(y0 + y1 - name.y0 - name.y1) < 2 * SAME_LINE_EM * name.size
        is_before = in_line & (x0 < name.x0) & (x1 > name.x0 - left)
        is_above = ~in_line & (y0 < name.y0) & (y1 > name.y0 - above) & (x0 < name.x1) & (x1 > name.x0)
        line = sorted((page.words[i] for i in np.flatnonzero(in_line & (x0 >= name.x0))), key=lambda w: w.x0)
        if not (is_before | is_above).any() and (opening := OPENING.match(" ".join(word.text for word in line[:4]))):
            yield opening[1]
