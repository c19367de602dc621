"""An open document. A page is read when it is first needed, and made again only when its corrections change."""

from collections import OrderedDict
from collections.abc import Callable, Sequence
from contextlib import ExitStack
from copy import copy
from dataclasses import dataclass, field, replace

from tabx import pipeline
from tabx.conversion.corrected.filling import Filled
from tabx.conversion.corrected.frames import Frames, holds
from tabx.conversion.corrected.pages import correct_page, filled_plans, frames_on, meet
from tabx.conversion.corrected.tracing import trace
from tabx.conversion.guided import Guided
from tabx.conversion.templated.fitting import Fit, best_fit
from tabx.conversion.templated.reading import read_frames
from tabx.corrections.model import Corrections, Found, Plan
from tabx.document import Document, Part, SkippedPage, Table
from tabx.options import OnPage, Options, PageRanges, Source
from tabx.page import Page
from tabx.pipeline.pages import damage_of, open_input, pages_to_read, read_pages
from tabx.pipeline.tables.pieces import Piece
from tabx.pipeline.tables.reading import PageResult, Reading
from tabx.pipeline.tables.stitch import stitch

TEXT_PAGES_KEPT = 40
"""Others are read again when they are edited. What OCR has read is always kept."""


@dataclass(slots=True)
class Laid:
    """A piece with its lines."""

    piece: Piece
    filled: Filled
    stored: Plan | None
    """Its correction, if it has one."""


@dataclass(slots=True)
class _Seen:
    found: PageResult
    skipped: list[SkippedPage] = field(default_factory=list)
    corrected_by: object = None
    standing: tuple[list[Piece], list[str]] = field(default_factory=lambda: ([], []))
    laid: list[Laid] | None = None


class Session(ExitStack):
    """To be used by one thread."""

    def __init__(self, source: Source, name: str, options: Options, on_page: OnPage | None = None) -> None:
        """With a template, every page is read at once, since that tells whether it fits."""
        super().__init__()
        self.name, self.options = name, options
        self.fit: Fit | None = None
        self._seen: dict[int, _Seen] = {}
        self._frames: dict[int, Frames] = {}
        self._text_pages: OrderedDict[int, None] = OrderedDict()
        with ExitStack() as opened:
            self.file = open_input(source, name, options)
            opened.enter_context(self.file)
            self.numbers = pages_to_read(self.file, options)
            if options.templates:
                self._follow_template(on_page)
            self.push(opened.pop_all())

    def correct(self, corrections: Corrections, file_name: str) -> None:
        self.options = replace(
            self.options, found_corrections=Found(file_name, corrections) if corrections.pages else None
        )

    @property
    def read_numbers(self) -> list[int]:
        return sorted(self._seen)

    def next_unread(self) -> int | None:
        return next((number for number in self.numbers if number not in self._seen), None)

    def size_in_cells(self) -> int:
        return sum(len(piece.table.cells) for seen in self._seen.values() for piece in seen.found.pieces)

    def whole(self, on_page: OnPage | None = None) -> Document:
        """Just what `convert` gives."""
        for done, number in enumerate(self.numbers, 1):
            self.pieces(number)
            if on_page:
                on_page(done, len(self.numbers))
        return self.document(self.numbers)

    def document(self, numbers: Sequence[int]) -> Document:
        return self.assembler(numbers)()

    def assembler(self, numbers: Sequence[int]) -> Callable[[], Document]:
        """For the corrections as they are now. It needs nothing of the open file, so any thread may call it."""
        reading, options = self._reading(numbers), self.options
        return lambda: pipeline.to_document(
            _copies(reading), replace(options, stitch=options.stitch and not self.fit), Guided(options, self.fit)
        )

    def bare_tables(self, numbers: Sequence[int]) -> list[Table]:
        """Without values or doubts, which take most of the time."""
        return Guided(self.options, self.fit).tables(
            stitch((reading := _copies(self._reading(numbers))).pages, self.options.stitch and not self.fit), reading
        )

    def _reading(self, numbers: Sequence[int]) -> Reading:
        reading = self._blank_reading()
        for number in numbers:
            pieces, notices = self.pieces(number)
            reading.pages.append(
                replace(
                    self._seen[number].found,
                    pieces=pieces,
                    notices=notices,
                    cleared=self.options.corrections.no_tables_on(number) if self.options.corrections else [],
                )
            )
            reading.skipped += self._seen[number].skipped
        reading.notices += self.fit.notices if self.fit else []
        return reading

    def pieces(self, number: int) -> tuple[list[Piece], list[str]]:
        seen, corrections = self._seen.get(number) or self._find(number), self.options.corrections
        own = (corrections.plans_on(number), corrections.no_tables_on(number)) if corrections else ([], [])
        if own != seen.corrected_by:
            frames = self.frames(number) if any(own) else Frames([])
            seen.standing = correct_page(seen.found.pieces, seen.found.notices, frames, number, self.options)
            seen.corrected_by, seen.laid = own, None
        return seen.standing

    def laid(self, number: int) -> list[Laid]:
        pieces, _ = self.pieces(number)
        frames, seen = self.frames(number), self._seen[number]
        if seen.laid is None:
            plans = self.options.corrections.plans_on(number) if self.options.corrections else []
            planned = [(filled, plans[i]) for i, filled in filled_plans(plans, frames)]
            seen.laid = [laid for piece in pieces if (laid := _lay(piece, pieces, frames, planned))]
        return seen.laid

    def over(self, laid: Laid) -> list[Laid]:
        """The pieces that have words within this one's box, and keep them when it is edited."""
        plans = self.options.corrections.tables if self.options.corrections else ()
        later = plans[plans.index(laid.stored) + 1 :] if laid.stored in plans else plans
        box = laid.stored.box if laid.stored else laid.piece.table.bbox
        return [
            each
            for each in self.laid(laid.piece.table.page)
            if (
                each.stored in later and meet(each.stored.box, box)
                if each.stored
                else _lies_within(each.piece, laid.piece)
            )
        ]

    def laid_at(self, part: Part) -> Laid | None:
        return next((laid for laid in self.laid(part.page) if laid.piece.table.parts[0] == part), None)

    def frames(self, number: int) -> Frames:
        if number not in self._frames:
            self._keep(number, self._parts(number, []))
        if number in self._text_pages:
            self._text_pages.move_to_end(number)
        return self._frames[number]

    def _find(self, number: int) -> _Seen:
        skipped: list[SkippedPage] = []
        parts = self._parts(number, skipped)
        self._seen[number] = _Seen(pipeline.find_pieces(number, parts, self.options), skipped)
        self._keep(number, parts)
        return self._seen[number]

    def _parts(self, number: int, skipped: list[SkippedPage]) -> list[Page]:
        only = replace(self.options, pages=PageRanges.of([number]))
        return [part for _, parts in read_pages(self.file, only, skipped, None) for part in parts]

    def _keep(self, number: int, parts: list[Page]) -> None:
        self._frames[number] = frames = frames_on(self.file, number, parts, self.options)
        if any(part.scan for part in parts):
            frames.all = [frame.detached() for frame in frames.all]
            return
        self._text_pages[number] = None
        if len(self._text_pages) > TEXT_PAGES_KEPT:
            oldest, _ = self._text_pages.popitem(last=False)
            del self._frames[oldest]
            self._seen[oldest].laid = None

    def _follow_template(self, on_page: OnPage | None) -> None:
        reading = read_frames(self.file, self._blank_reading(), self.options, on_page)
        self.fit = best_fit([reading], self.options)
        self._frames = {number: Frames(frames) for number, frames in reading.frames.items()}
        for number in self.numbers:
            self._seen[number] = _Seen(
                PageResult(number, self.fit.pieces_on(number)), skipped=[s for s in reading.skipped if s.page == number]
            )

    def _blank_reading(self) -> Reading:
        return Reading(self.name, self.file.page_count, damage=damage_of(self.file))


def _lay(piece: Piece, pieces: list[Piece], frames: Frames, planned: list[tuple[Filled, Plan]]) -> Laid | None:
    table = piece.table
    for filled, plan in planned:
        if plan.shape == (table.n_rows, table.n_cols) and holds(plan.box, table.bbox):
            return Laid(piece, filled, plan)
    frame, inner = frames.at(table.bbox), [each.table.bbox for each in pieces if _lies_within(each, piece)]
    return Laid(piece, trace(frame, table, [*inner, *(plan.box for _, plan in planned)]), None) if frame else None


def _lies_within(piece: Piece, outer: Piece) -> bool:
    areas = [(x1 - x0) * (y1 - y0) for x0, y0, x1, y1 in (piece.table.bbox, outer.table.bbox)]
    return areas[0] < areas[1] and holds(outer.table.bbox, piece.table.bbox)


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
