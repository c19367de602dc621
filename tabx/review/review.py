"""One document under review: its corrections, and its tables as those make them."""

import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, wait
from dataclasses import dataclass
from pathlib import Path

from tabx.conversion.unforeseen import explained
from tabx.corrections.model import BELOW, Corrections
from tabx.document import Document, Doubt, Part, Table
from tabx.errors import TabxError
from tabx.export.labels import WARNED_KINDS
from tabx.review.comparison import Comparison, compare
from tabx.review.edits import JOINS, Edit, Editor, other_reading
from tabx.review.questions import Question, questions_of
from tabx.review.reshaping import EditError
from tabx.review.session import Laid, Session
from tabx.review.store import Store

QUICK_CELLS = 1500
"""So many are assembled while a person waits. Of more, a page and its neighbours come first, and the rest later."""
PAGES_BETWEEN_LOOKS = 8
STEP_S = 0.01


@dataclass(slots=True)
class Assembled:
    document: Document
    corrections: Corrections
    numbers: list[int]
    questions: list[Question]


class Review:
    def __init__(self, path: Path, session: Session, store: Store) -> None:
        self.path, self.session, self.store = path, session, store
        self.edited_at = 0.0
        """By the monotonic clock."""
        self._broad: Assembled | None = None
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

    def work(self) -> None:
        """One short step towards being settled. A page that fails says so when it is looked at."""
        try:
            with explained(self.session.name):
                self._read_or_assemble()
        except TabxError:
            self._is_stuck = True

    def _read_or_assemble(self) -> None:
        """The tables are made again at ever longer intervals."""
        session, number = self.session, self.session.next_unread()
        if self._underway and self._underway.done():
            finished, self._underway = self._underway, None
            self._broad = finished.result()
        elif not self._underway and (number is None or self._is_behind()):
            if session.size_in_cells() <= QUICK_CELLS:
                self._broad = self._assemble(session.read_numbers)
            else:
                self._underway = _in_a_thread(self._assembler(session.read_numbers))
        elif number is not None:
            session.pieces(number)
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

    def rows_before(self, assembled: Assembled, table: Table) -> int:
        """Those that the whole table had before this stretch of it, when it was last assembled."""
        whole = (
            self._broad and self.is_provisional(assembled) and _table_with(self._broad.document.tables, table.parts[0])
        )
        if not whole or whole.parts[0] == table.parts[0]:
            return 0
        return (
            next((cell.row for cell in whole.cells if cell.page == table.page), table.header_rows) - table.header_rows
        )

    def around(self, page: int) -> Assembled:
        for known in (self._broad, self._narrow):
            if (
                known
                and self._is_current(known)
                and page in known.numbers
                and (known is self._broad or self._is_middle(known, page))
            ):
                return known
        self.session.pieces(page)
        read = self.session.read_numbers
        if self.session.size_in_cells() <= QUICK_CELLS:
            self._broad = self._assemble(read)
            return self._broad
        self._narrow = self._assemble([number for number in read if abs(number - page) <= 1])
        return self._narrow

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
        self._change(editor.corrections)
        return editor.remark

    def preview(self, page: int, key: str) -> Comparison:
        """What `take` would change on the page: the same edit, made on corrections that are then thrown away."""
        session = self.session
        editor = self._edited(other_reading(session, self._question(page, key).doubt))
        near = [number for number in session.read_numbers if abs(number - page) <= 1]
        before = session.bare_tables(near)
        try:
            session.correct(editor.corrections, self.store.path.name)
            comparison = compare(before, session.bare_tables(near), page)
        finally:
            self._follow_store()
        if comparison is None:
            raise EditError("The other reading would change nothing here.")
        return comparison

    def _edited(self, edit: Edit) -> Editor:
        editor, before = self._editor(), self.around(edit.page).document
        editor.make(edit)
        if edit.action not in ("delete-table", "draw-table", *JOINS):
            self._keep_joined(editor, before, edit.page)
        return editor

    def take(self, page: int, key: str) -> str:
        doubt = self._question(page, key).doubt
        return self.edit(other_reading(self.session, doubt), None if doubt.kind in WARNED_KINDS else doubt)

    def keep(self, page: int, key: str, *, whole_table: bool = False) -> None:
        editor, question = self._editor(), self._question(page, key)
        own = [each for each in self.questions(page) if each.label == question.label] if whole_table else [question]
        editor.keep([each.doubt for each in own])
        self._change(editor.corrections)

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

    def _editor(self) -> Editor:
        return Editor(self.session, self.store.corrections, self._table_of)

    def _table_of(self, laid: Laid) -> Table | None:
        """With all of its pieces, even those on pages that nobody has looked at."""
        part, session = laid.piece.table.parts[0], self.session
        known = self.around(part.page)
        table, numbers, reach = _table_with(known.document.tables, part), set(known.numbers), 1
        while table and not numbers.issuperset(self._near(table, 1)):
            numbers.update(self._near(table, reach))
            table, reach = _table_with(session.bare_tables(sorted(numbers)), part), 2 * reach
        return table

    def _near(self, table: Table, reach: int) -> list[int]:
        return [n for n in self.session.numbers if table.page - reach <= n <= table.parts[-1].page + reach]

    def _keep_joined(self, editor: Editor, before: Document, page: int) -> None:
        """Pieces that were one table stay so, though the edit may have made them less alike."""
        joined = [part for table in before.tables for part in _below_others(table) if part.page in (page, page + 1)]
        if not joined:
            return
        session, options = self.session, self.session.options
        try:
            session.correct(editor.corrections, self.store.path.name)
            near = [number for number in session.read_numbers if abs(number - page) <= 1]
            for first in [table.parts[0] for table in session.bare_tables(near)]:
                was_joined = any(part.page == first.page and _overlap(part, first) for part in joined)
                if was_joined and (laid := session.laid_at(first)):
                    editor.join(laid, BELOW)
        finally:
            session.options = options

    def _change(self, corrections: Corrections) -> None:
        self.store.change(corrections)
        self.edited_at = time.monotonic()
        self._follow_store()

    def _follow_store(self) -> None:
        self.session.correct(self.store.corrections, self.store.path.name)

    def _assemble(self, numbers: list[int]) -> Assembled:
        return self._assembler(numbers)()

    def _assembler(self, numbers: list[int]) -> Callable[[], Assembled]:
        assemble, corrections = self.session.assembler(numbers), self.store.corrections
        return lambda: Assembled(document := assemble(), corrections, numbers, questions_of(document))

    def _is_current(self, assembled: Assembled | None) -> bool:
        return assembled is not None and assembled.corrections is self.store.corrections

    def _is_middle(self, assembled: Assembled, page: int) -> bool:
        return assembled.numbers == [number for number in self.session.read_numbers if abs(number - page) <= 1]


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


def _table_with(tables: list[Table], part: Part) -> Table | None:
    return next((table for table in tables if part in table.parts), None)


def _below_others(table: Table) -> list[Part]:
    """The later pieces of a table that runs down its pages. One that runs across them has rows that lie on several."""
    pages: dict[int, int] = {}
    is_across = any(pages.setdefault(c.row, c.page) != c.page for c in table.cells if c.text and c.row == 0)
    return [] if is_across else table.parts[1:]


def _overlap(a: Part, b: Part) -> bool:
    """Whether they begin at much the same place."""
    return a.bbox[0] < b.bbox[2] and b.bbox[0] < a.bbox[2] and b.bbox[1] < (a.bbox[1] + a.bbox[3]) / 2 < b.bbox[3]
