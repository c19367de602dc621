"""One document under review: its corrections, and its tables as those make them."""

import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Future, wait
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

from tabx.conversion.corrected.frames import meet
from tabx.conversion.unforeseen import explained
from tabx.corrections.model import Corrections
from tabx.document import Document, Doubt
from tabx.errors import MisfitError, TabxError
from tabx.export.labels import WARNED_KINDS
from tabx.pipeline.tables.joining import Joined, Placed
from tabx.pipeline.tables.pieces import Piece, reading_order
from tabx.review.editing.comparison import Comparison, compare
from tabx.review.editing.edits import Edit, Editor
from tabx.review.editing.other_readings import other_reading, piece_of
from tabx.review.editing.reshaping import EditError
from tabx.review.laid import Laid
from tabx.review.questions import TAKE_IN, Question, questions_of
from tabx.review.session import Session
from tabx.review.store import Store

QUICK_CELLS = 1500
"""So many are assembled while a person waits. Of more, a page and its neighbours come first, and the rest later."""
PAGES_BETWEEN_LOOKS = 8
STEP_S = 0.01


@dataclass(slots=True)
class Assembled:
    document: Document
    joined: list[Joined]
    corrections: Corrections
    numbers: list[int]
    questions: list[Question]
    unlaid: Iterator[Piece]


class Review:
    def __init__(self, path: Path, session: Session, store: Store) -> None:
        self.path, self.session, self.store = path, session, store
        self.edited_at = 0.0
        """By the monotonic clock."""
        self._broad: Assembled | None = None
        self._earlier: Assembled | None = None
        """The broad one before, to which an undo returns."""
        self._narrow: Assembled | None = None
        self._underway: Future[Assembled] | None = None
        self._is_stuck = False
        self._follow_store()

    def close(self) -> None:
        self.session.close()

    @property
    def is_settled(self) -> bool:
        """Whether every page is read, and the tables are those of the present corrections."""
        return self._is_current(self._broad) and len(self._broad.numbers if self._broad else ()) == len(
            self.session.numbers
        )

    @property
    def has_work(self) -> bool:
        return not (self.is_settled or self._is_stuck)

    @property
    def has_questions(self) -> bool:
        """Whether a conversion would call it doubtful, or that is not known."""
        is_clear = self.is_settled and self._broad and not any(each.is_pressing for each in self._broad.questions)
        return not is_clear or self.store.outdated is not None

    @property
    def stamp(self) -> list[int]:
        """Changes whenever there is something new to show."""
        return [self.store.version, len(self._broad.numbers) if self._broad and self._is_current(self._broad) else 0]

    def refresh(self) -> None:
        self.store.refresh()
        self._follow_store()

    def work(self) -> bool:
        """One short step, if there is one to take. A page that fails says so when it is looked at."""
        try:
            with explained(self.session.name):
                if self.has_work:
                    self._read_or_assemble()
                    return True
                return not self._is_stuck and self._lay_ahead()
        except TabxError:
            self._is_stuck = not self.is_settled
            return False

    def _lay_ahead(self) -> bool:
        """Finds the lines of one more piece of a table over pages, since an edit of its columns needs them all."""
        if self._broad and (piece := next(self._broad.unlaid, None)):
            self.session.lines(piece)
            return True
        return False

    def _read_or_assemble(self) -> None:
        """The tables are made again at ever longer intervals."""
        session, number = self.session, self.session.next_unread()
        if self._underway and self._underway.done():
            finished, self._underway = self._underway, None
            self._broad, self._earlier = finished.result(), self._broad
            self._follow_store()
        elif not self._underway and (number is None or self._is_behind()):
            if session.size_in_cells() <= QUICK_CELLS:
                self._broad = self._assemble(session.read_numbers)
            else:
                self._underway = _in_a_thread(self._assembler(session.read_numbers))
        elif number is not None:
            session.page(number)
        elif self._underway:
            wait([self._underway], STEP_S)

    def _is_behind(self) -> bool:
        known, read = len(self._broad.numbers) if self._broad else 0, len(self.session.read_numbers)
        is_stale = self._broad is not None and not self._is_current(self._broad)
        return is_stale or read >= max(1, min(2 * known, known + max(PAGES_BETWEEN_LOOKS, known // 2)))

    def whole(self) -> Document:
        if not (self.is_settled and self._broad):
            self._broad, self._underway = self._assemble(self.session.numbers), None
        return self._broad.document

    def known(self) -> Document:
        """As much as has been read and assembled, without waiting for more."""
        return (self._broad or self.around(self.session.numbers[0])).document

    def rows_before(self, assembled: Assembled, laid: Laid) -> int:
        """Those of the whole table, when it was last assembled, that this stretch of it lacks before the piece."""
        known = self._broad.joined if self._broad and self.is_provisional(assembled) else []
        for placed in (placed for joined in known for placed in joined.pieces[1:]):
            if placed.piece.table.page == laid.page and meet(placed.piece.table.bbox, laid.piece.table.bbox):
                return max(0, _first_row(placed, 0) - _first_row(laid.placed, laid.joined.table.header_rows))
        return 0

    def around(self, page: int) -> Assembled:
        if self._broad and self._is_current(self._broad) and page in self._broad.numbers:
            return self._broad
        numbers = self._at_hand(page)
        if numbers == self.session.read_numbers:
            self._broad = self._assemble(numbers)
            return self._broad
        if not (self._narrow and self._is_current(self._narrow) and self._narrow.numbers == numbers):
            self._narrow = self._assemble(numbers)
        return self._narrow

    def _at_hand(self, page: int) -> list[int]:
        """The pages that are assembled while a person waits. A table whose seams are noted has its two ends."""
        session, corrections = self.session, self.session.options.corrections
        session.page(page)
        if session.options.templates or session.size_in_cells() <= QUICK_CELLS:  # a part may not fit
            return session.read_numbers
        tables = self._broad.document.tables if self._broad and corrections and corrections.on(page).joins else []
        spans = [(table.page, table.parts[-1].page) for table in tables]
        ends = {end for first, last in spans if first <= page <= last for end in (first, last)}
        return [number for number in session.read_numbers if abs(number - page) <= 1 or number in ends]

    def laid(self, page: int) -> list[Laid]:
        """In reading order. A piece that is in no table stands for itself."""
        places = [
            (joined, index)
            for joined in self.around(page).joined
            for index, placed in enumerate(joined.pieces)
            if placed.piece.table.page == page
        ]
        used = [joined.pieces[index].piece.table.parts for joined, index in places]
        others = (piece for piece in self.session.pieces(page) if not piece.is_stray)
        places += [(Joined.alone(piece), 0) for piece in others if piece.table.parts not in used]
        laid = {id(own.piece): own for place in places if (own := self.session.lay(*place))}
        return [laid[id(piece)] for piece in reading_order([own.piece for own in laid.values()])]

    def table_of(self, laid: Laid, *, to_its_ends: bool) -> tuple[Joined, int, Piece | None]:
        """Further pages are read for it, at ever longer strides."""
        session, reach = self.session, 1
        while True:
            broad, read = self._broad, session.read_numbers
            tables = (
                broad.joined if broad and self._is_current(broad) and broad.numbers == read else session.joined(read)
            )
            joined, index = _place_of(tables, laid.piece) or (laid.joined, laid.index)
            first, last = (joined.table.page, joined.table.parts[-1].page) if to_its_ends else (laid.page, laid.page)
            unread = [n for n in session.numbers if first - reach <= n <= last + reach and not session.has_read(n)]
            if not any(first - 1 <= number <= last + 1 for number in unread):
                after = (b.pieces[0].piece for a, b in pairwise(tables) if a is joined)
                return joined, index, next(after, None)
            for number in unread:
                session.page(number)
            reach *= 2

    def is_provisional(self, assembled: Assembled) -> bool:
        """Whether its rows may be numbered otherwise in the whole table, and its totals are not yet checked."""
        return assembled is not self._broad

    def questions(self, page: int) -> list[Question]:
        """The pressing ones first."""
        assembled = self.around(page)
        questions = assembled.questions
        if self.is_provisional(assembled):
            elsewhere = [each for each in self._broad.questions if each.doubt.page != page] if self._broad else []
            here = [each for each in questions if each.doubt.page == page and each.doubt.kind not in WARNED_KINDS]
            questions = sorted([*here, *elsewhere], key=lambda each: each.table.page)
        return sorted(questions, key=lambda each: not each.is_pressing)

    def edit(self, edit: Edit, settles: Doubt | None = None) -> str:
        """Returns what the person should know of it."""
        editor = self._edited(edit)
        editor.settle([settles] if settles else [])
        self._change(editor.draft.corrections)
        return editor.remark

    def take(self, page: int, key: str) -> str:
        doubt = (question := self._question(page, key)).doubt
        return self.edit(other_reading(self.laid(page), question), None if doubt.kind in WARNED_KINDS else doubt)

    def preview(self, page: int, key: str) -> Comparison:
        """What `take` would change on the page: the same edit, made on corrections that are then thrown away."""
        before = self.around(page).document
        editor = self._edited(other_reading(self.laid(page), self._question(page, key)))
        with self._trying(editor.draft.corrections):
            after, _ = self.session.assembler(self._at_hand(page))()
        if (comparison := compare(before.tables, after.tables, page)) is None:
            raise EditError("The other reading would change nothing here.")
        return comparison

    def _edited(self, edit: Edit) -> Editor:
        editor = Editor(self, self.store.corrections)
        editor.make(edit)
        return editor

    def keep(self, page: int, key: str, *, whole_table: bool = False) -> None:
        editor, question = Editor(self, self.store.corrections), self._question(page, key)
        own = [each for each in self.questions(page) if each.label == question.label] if whole_table else [question]
        doubts = [each.doubt for each in own if each.other != TAKE_IN]
        pages = {number: self.laid(number) for number in {doubt.page for doubt in doubts}}
        pieces = [laid[piece_of(laid, doubt)] for doubt in doubts if (laid := pages[doubt.page])]
        editor.keep(list(dict.fromkeys(pieces)))
        editor.settle([each.doubt for each in own])
        self._change(editor.draft.corrections)

    def undo(self) -> None:
        self.store.undo()
        self._follow_store()

    def redo(self) -> None:
        self.store.redo()
        self._follow_store()

    def _question(self, page: int, key: str) -> Question:
        for question in self.questions(page):
            if question.key == key:
                return question
        raise EditError("That doubt is no longer open.")

    def _change(self, corrections: Corrections) -> None:
        if self.session.options.templates:
            with self._trying(corrections):
                self.session.joined(self.session.numbers)
        self.store.change(corrections)
        self.edited_at = time.monotonic()
        self._follow_store()

    @contextmanager
    def _trying(self, corrections: Corrections) -> Iterator[None]:
        try:
            self.session.correct(corrections, self.store.path.name)
            yield
        except MisfitError as error:
            raise EditError(f"After that the file {error.cause}.") from None
        finally:
            self._follow_store()

    def _follow_store(self) -> None:
        self.session.correct(self.store.corrections, self.store.path.name)
        if self._is_current(self._earlier) and not self._is_current(self._broad):
            self._broad, self._earlier = self._earlier, self._broad

    def _assemble(self, numbers: list[int]) -> Assembled:
        return self._assembler(numbers)()

    def _assembler(self, numbers: list[int]) -> Callable[[], Assembled]:
        assemble, corrections = self.session.assembler(numbers), self.store.corrections

        def assembled() -> Assembled:
            document, joined = assemble()
            unlaid = (placed.piece for table in joined if len(table.pieces) > 1 for placed in table.pieces)
            return Assembled(document, joined, corrections, numbers, questions_of(document), unlaid)

        return assembled

    def _is_current(self, assembled: Assembled | None) -> bool:
        return assembled is not None and assembled.corrections is self.store.corrections


def _in_a_thread(assemble: Callable[[], Assembled]) -> Future[Assembled]:
    """Hundreds of pages take seconds, for which no edit should wait; and neither should Ctrl-C, as with an executor."""
    result: Future[Assembled] = Future()

    def run() -> None:
        try:
            result.set_result(assemble())
        except Exception as error:
            result.set_exception(error)

    threading.Thread(target=run, daemon=True).start()
    return result


def _place_of(tables: list[Joined], piece: Piece) -> tuple[Joined, int] | None:
    places = ((joined, i, placed) for joined in tables for i, placed in enumerate(joined.pieces))
    return next(((joined, i) for joined, i, placed in places if placed.piece.table.parts == piece.table.parts), None)


def _first_row(placed: Placed, least: int) -> int:
    return next((row for row in placed.rows if row is not None and row >= least), least)
