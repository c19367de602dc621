"""An open document. A page is read when it is first needed, and made again only when its corrections change."""

from collections.abc import Callable, Sequence
from contextlib import ExitStack
from copy import copy
from dataclasses import dataclass, field, replace
from functools import partial

from tabx import pipeline
from tabx.conversion.corrected.filling import Filled
from tabx.conversion.corrected.frames import Frames, meet
from tabx.conversion.corrected.pages import correct_page, filled_plans, frames_on
from tabx.conversion.corrected.wholes import with_seams
from tabx.conversion.guided import Guided
from tabx.conversion.templated.areas import areas_on, with_boxes
from tabx.corrections.model import Corrections, Found, Plan
from tabx.document import Document, SkippedPage, Table
from tabx.options import OnPage, Options, PageRanges, Source
from tabx.page import Page
from tabx.pipeline.meaning.headers import complete_header
from tabx.pipeline.pages import damage_of, open_input, pages_to_read, read_pages
from tabx.pipeline.tables.joining import Joined
from tabx.pipeline.tables.pieces import Piece
from tabx.pipeline.tables.reading import PageResult, Reading
from tabx.pipeline.tables.stitch import stitch
from tabx.review.laid import Laid, Lines, lies_within, lines_of, with_their_headers

VERSIONS_KEPT = 3
"""Of a page under different corrections: enough for a preview or an edit to be undone at no cost."""


@dataclass(slots=True)
class _Version:
    corrections: object
    page: PageResult
    planned: list[tuple[Filled, Plan]] | None = None
    lines: dict[tuple[object, ...], Lines | None] = field(default_factory=dict)


@dataclass(slots=True)
class _Seen:
    found: PageResult
    skipped: list[SkippedPage] = field(default_factory=list)
    versions: list[_Version] = field(default_factory=list)


class Session(ExitStack):
    """To be used by one thread."""

    def __init__(self, source: Source, name: str, options: Options, on_page: OnPage | None = None) -> None:
        """With a template, every page is read at once, since that tells whether it fits."""
        super().__init__()
        self.name, self.options = name, options
        self._seen: dict[int, _Seen] = {}
        self._frames: dict[int, Frames] = {}
        with ExitStack() as opened:
            self.file = open_input(source, name, options)
            opened.enter_context(self.file)
            self.numbers = pages_to_read(self.file, options)
            if options.templates:
                self.whole(on_page)
            self.push(opened.pop_all())

    def correct(self, corrections: Corrections, file_name: str) -> None:
        self.options = replace(
            self.options, found_corrections=Found(file_name, corrections) if corrections.pages else None
        )

    @property
    def read_numbers(self) -> list[int]:
        return sorted(self._seen)

    def has_read(self, number: int) -> bool:
        return number in self._seen

    def next_unread(self) -> int | None:
        return next((number for number in self.numbers if number not in self._seen), None)

    def size_in_cells(self) -> int:
        return sum(len(piece.table.cells) for seen in self._seen.values() for piece in seen.found.pieces)

    def whole(self, on_page: OnPage | None = None) -> Document:
        """Just what `convert` gives."""
        for done, number in enumerate(self.numbers, 1):
            self.page(number)
            if on_page:
                on_page(done, len(self.numbers))
        return self.assembler(self.numbers)()[0]

    def assembler(self, numbers: Sequence[int]) -> Callable[[], tuple[Document, list[Joined]]]:
        """For the corrections as they are now. It needs nothing of the open file, so any thread may call it."""
        reading, options, guided = self._reading(numbers), self.options, Guided(self.options)
        guided.has_whole_tables = len(numbers) == len(self._seen)
        return lambda: (pipeline.to_document(_copies(reading), options, guided), with_their_headers(guided.joined))

    def joined(self, numbers: Sequence[int]) -> list[Joined]:
        """Without values or doubts, which take most of the time."""
        reading, guided = _copies(self._reading(numbers)), Guided(self.options)
        for table in guided.tables(stitch(reading.pages, self.options.stitch), reading):
            complete_header(table)
        return with_their_headers(guided.joined)

    def readings(self) -> tuple[Callable[[], Reading], Callable[[], Reading]]:
        """They give a fresh copy of all the pages, as corrected and as found, even after the file is closed."""
        corrected = self._reading(self.numbers)
        found = replace(corrected, pages=[self._seen[number].found for number in self.numbers])
        return partial(_copies, corrected), partial(_copies, found)

    def _reading(self, numbers: Sequence[int]) -> Reading:
        reading = self._blank_reading()
        for number in numbers:
            reading.pages.append(self.page(number))
            reading.skipped += self._seen[number].skipped
        return reading

    def page(self, number: int) -> PageResult:
        seams = self.options.corrections.on(number).joins if self.options.corrections else ()
        return with_seams(self._version(number).page, seams, stitch=self.options.stitch)

    def pieces(self, number: int) -> list[Piece]:
        """As corrected, but not yet told how they are joined."""
        return self._version(number).page.pieces

    def _version(self, number: int) -> _Version:
        seen, corrections = self._seen.get(number) or self._find(number), self.options.corrections
        own = corrections and corrections.on(number)
        key = (own.tables, own.no_tables, own.typed) if own and own.lays_out else None
        version = next((version for version in seen.versions if version.corrections == key), None)
        if version is None:
            page = correct_page(seen.found, self.frames(number), own, self.options) if own and key else seen.found
            version = _Version(key, page)
        seen.versions = [version, *(each for each in seen.versions if each is not version)][:VERSIONS_KEPT]
        return version

    def lay(self, joined: Joined, index: int) -> Laid | None:
        lines = self.lines(joined.pieces[index].piece)
        return Laid(joined, index, lines) if lines else None

    def lines(self, piece: Piece) -> Lines | None:
        """Of a page's piece, as it stands there or as it was laid into its table's columns."""
        table = piece.table
        version, key = self._version(table.page), tuple((c.col, c.colspan, c.rowspan, c.bbox) for c in table.cells)
        if key not in version.lines:
            if version.planned is None:
                plans = self.options.corrections.on(table.page).tables if self.options.corrections else ()
                version.planned = [(filled, plans[i]) for i, filled in filled_plans(plans, self.frames(table.page))]
            version.lines[key] = lines_of(piece, version.page.pieces, self.frames(table.page), version.planned)
        return version.lines[key]

    def within(self, laid: Laid) -> list[Lines]:
        """The pieces that have words within this one's box, and keep them when it is edited."""
        plans = self.options.corrections.on(laid.page).tables if self.options.corrections else ()
        later = plans[plans.index(laid.stored) + 1 :] if laid.stored in plans else plans
        box = laid.stored.box if laid.stored else laid.piece.table.bbox
        others = (piece for piece in self.pieces(laid.page) if piece.table.parts != laid.piece.table.parts)
        return [
            lines
            for piece in others
            if not piece.is_stray and meet(piece.table.bbox, box) and (lines := self.lines(piece))
            if (lines.stored in later if lines.stored else lies_within(piece, laid.piece))
        ]

    def frames(self, number: int) -> Frames:
        if number not in self._frames:
            self._keep(number, self._parts(number, []))
        return self._frames[number]

    def _find(self, number: int) -> _Seen:
        """A page of text without a table is read again if it is looked at. What OCR has read is always kept."""
        skipped: list[SkippedPage] = []
        parts = self._parts(number, skipped)
        found = pipeline.find_pieces(number, parts, self.options)
        if areas_on(number, self.options):
            found = with_boxes(found, frames_on(self.file, number, parts, self.options), self.file, self.options)
        self._seen[number] = seen = _Seen(found, skipped)
        if seen.found.pieces or any(part.scan for part in parts):
            self._keep(number, parts)
        return seen

    def _parts(self, number: int, skipped: list[SkippedPage]) -> list[Page]:
        only = replace(self.options, pages=PageRanges.of([number]))
        return [part for _, parts in read_pages(self.file, only, skipped, None) for part in parts]

    def _keep(self, number: int, parts: list[Page]) -> None:
        self._frames[number] = frames = frames_on(self.file, number, parts, self.options)
        if any(part.scan for part in parts):
            frames.all = [frame.detached() for frame in frames.all]

    def _blank_reading(self) -> Reading:
        return Reading(self.name, self.file.page_count, damage=damage_of(self.file))


def _copies(reading: Reading) -> Reading:
    pages = [replace(page, pieces=[replace(p, table=_copied(p.table)) for p in page.pieces]) for page in reading.pages]
    return replace(reading, pages=pages, notices=list(reading.notices))


def _copied(table: Table) -> Table:
    return replace(
        table,
        cells=list(map(copy, table.cells)),
        parts=list(table.parts),
        warnings=list(table.warnings),
        doubts=list(map(copy, table.doubts)),
    )
