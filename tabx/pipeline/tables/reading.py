"""What the pages of a document gave, before its tables are put together."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path

import numpy as np

from tabx.document import Box, Document, SkippedPage, Table, TextLine
from tabx.options import Options
from tabx.page import Page, centres_inside, word_boxes
from tabx.pipeline.detect.sheets import is_plain_sheet, stray_region
from tabx.pipeline.detect.tables import Region
from tabx.pipeline.layout.orient import text_turns, turn_boxes, turn_upright
from tabx.pipeline.layout.phrases import Layout
from tabx.pipeline.structure.table import read_table
from tabx.pipeline.tables.page_text import PageText
from tabx.pipeline.tables.pieces import Piece, is_table, place, reading_order


@dataclass(slots=True)
class PageResult:
    number: int
    pieces: list[Piece] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)
    """About tables that may have been missed."""
    headings: list[TextLine] = field(default_factory=list)
    texts: list[PageText] = field(default_factory=list)
    """One for each direction and part that was read."""
    cleared: list[Box] = field(default_factory=list)
    """Where a person has said that there is no table."""

    def add(
        self, tables: list[Table], regions: list[Region], layout: Layout, page: Page, turn: int, options: Options
    ) -> None:
        """The tables of one upright page. One without any may still hold the last row or column of a sheet."""
        turned = partial(turn_boxes, turn=-turn, width=page.width, height=page.height) if turn else None
        to_shown = page.scan.to_input if page.scan else turned
        self.texts.append(text := PageText.of(page, to_shown))
        pieces = [place(table, region, layout, text, to_shown) for table, region in zip(tables, regions, strict=True)]
        pieces = reading_order([piece for piece in pieces if options.areas or is_table(piece.table)])
        is_blank = not (self.pieces or pieces or turn or options.areas or page.scan or page.is_prose)
        if is_blank and options.stitch and (stray := stray_region(layout)):
            piece = place(read_table(page, layout, stray, options), stray, layout, text, to_shown)
            pieces = [replace(piece, is_stray=not is_plain_sheet(piece.table))]
        self.pieces = reading_order(self.pieces + pieces) if page.scan else self.pieces + pieces


@dataclass(slots=True)
class Reading:
    """Of some pages of a document, in order."""

    name: str
    page_count: int
    pages: list[PageResult] = field(default_factory=list)
    skipped: list[SkippedPage] = field(default_factory=list)
    damage: str | None = None
    notices: list[str] = field(default_factory=list)
    """Those about no one page."""

    @classmethod
    def of_runs(cls, runs: Sequence[Reading]) -> Reading:
        pages, skipped = [page for run in runs for page in run.pages], [page for run in runs for page in run.skipped]
        return replace(runs[0], pages=pages, skipped=skipped)

    @property
    def pieces(self) -> list[Piece]:
        return [piece for page in self.pages for piece in page.pieces]

    @property
    def headings(self) -> list[TextLine]:
        return [line for page in self.pages for line in page.headings]

    def document(self, tables: list[Table]) -> Document:
        """It keeps no folder in its name, so neither do its outputs."""
        for cell in (cell for table in tables for cell in table.cells):
            cell.words = ()
        return Document(
            name=Path(self.name).name,
            page_count=self.page_count,
            tables=tables,
            skipped=self.skipped,
            damage=self.damage,
            notices=[*self.notices, *(notice for page in self.pages for notice in page.notices)],
        )


def upright_pages(parts: Sequence[Page], found: PageResult) -> Iterator[tuple[Page, int]]:
    """Each part in each direction that it has text in, without the words of the tables found in it so far."""
    for part in parts:
        earlier = len(found.pieces)
        for turn in [0] if part.scan else text_turns(part):
            if (page := _unclaimed(part, found.pieces[earlier:])).words:
                yield turn_upright(page, turn), turn


def _unclaimed(page: Page, pieces: list[Piece]) -> Page:
    if not pieces:
        return page
    boxes = word_boxes(page.words)
    claimed = np.any([centres_inside(boxes, piece.table.bbox) for piece in pieces], 0)
    return replace(page, words=[word for word, taken in zip(page.words, claimed, strict=True) if not taken])
