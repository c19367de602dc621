"""The files under review, and all that the page can ask of them. One thread does it all, as MuPDF needs."""

import queue
import shlex
import time
from bisect import bisect_left
from collections.abc import Callable, Sequence
from concurrent.futures import Future
from dataclasses import dataclass
from io import BytesIO
from pathlib import Path
from typing import Any, TypeVar
from zipfile import ZIP_DEFLATED, ZipFile

from tabx import export, json_files
from tabx.conversion.corrections import with_corrections
from tabx.conversion.unforeseen import explained
from tabx.conversion.write import write_files
from tabx.corrections import file as corrections_file
from tabx.corrections.model import Corrections, Span
from tabx.errors import OutputError, TabxError
from tabx.export.labels import counted, table_labels
from tabx.export.options import ExportOptions, Format
from tabx.json_files import Node
from tabx.options import Options
from tabx.pipeline.templated.learning import can_be_followed
from tabx.review.edits import FIRST_SLOT, Edit
from tabx.review.pictures import page_picture
from tabx.review.reshaping import EditError
from tabx.review.review import Review
from tabx.review.session import Session
from tabx.review.templating import Made, likely_choice, make_template
from tabx.review.views import Content, page_view
from tabx.templates import file as template_file

LONG_SIDE_PX = 2000
PAUSE_AFTER_AN_EDIT_S = 0.6
"""Reading ahead waits so long, since the next edit is likely to follow."""
IDLE_S = 0.25
FILES_KEPT_OPEN = 8

Answer = TypeVar("Answer")


@dataclass(frozen=True, slots=True)
class Item:
    path: Path
    name: str
    options: Options


class Desk:
    def __init__(self, items: Sequence[Item], writing: ExportOptions, first: Session | None = None) -> None:
        self._items, self._writing = items, writing
        self._reviews = {0: Review(items[0].path, first)} if first else {}
        self._jobs: queue.SimpleQueue[tuple[Callable[[], Any], Future[Any]] | None] = queue.SimpleQueue()
        self._working_on: Review | None = self._reviews.get(0)
        self._last_asked = self._working_on
        self._resumes_at = 0.0
        self.saved: dict[Path, None] = {}
        """The files of corrections that were changed."""

    def ask(self, job: Callable[[], Answer]) -> Answer:
        """From any thread."""
        answer: Future[Answer] = Future()
        self._jobs.put((job, answer))
        return answer.result()

    def stop(self) -> None:
        self._jobs.put(None)

    def run(self) -> None:
        """Does what is asked, and in between reads ahead."""
        try:
            while self._step():
                pass
        finally:
            for review in self._reviews.values():
                review.session.close()

    def _step(self) -> bool:
        review = self._working_on
        has_work = review is not None and not review.is_settled
        try:
            asked = self._jobs.get(timeout=max(0, self._resumes_at - time.monotonic()) if has_work else IDLE_S)
        except queue.Empty:
            if review and has_work:
                try:
                    with explained(review.session.name):
                        review.work()
                except TabxError:
                    self._working_on = None  # the page that fails says so when it is looked at
            return True
        if asked:
            job, answer = asked
            try:
                answer.set_result(job())
            except Exception as error:
                answer.set_exception(error)
        return asked is not None

    def view(self, file: int, page: int | None = None) -> Content:
        """Without a page, that of the first doubt that is known, or else of the first table."""
        review = self._review(file)
        numbers, store = review.session.numbers, review.store
        if page is None:
            pressing = [each.doubt.page for each in review.questions(numbers[0]) if each.is_pressing]
            page = [*pressing, *(table.page for table in review.around(numbers[0]).document.tables), numbers[0]][0]
        at = min(bisect_left(numbers, page), len(numbers) - 1)
        return page_view(review, numbers[at]) | {
            "file": file,
            "version": review.version,
            "page_count": review.session.file.page_count,
            "neighbours": [numbers[at - 1] if at else None, numbers[at + 1] if at + 1 < len(numbers) else None],
            "can_undo": store.can_undo,
            "can_redo": store.can_redo,
            "saved_in": store.path.name if store.corrections.pages else None,
            "progress": self.progress(file),
        }

    def obstacle(self) -> OutputError | None:
        return self._review(0).store.obstacle()

    def files(self) -> list[str]:
        return [item.name for item in self._items]

    def progress(self, file: int) -> Content:
        review = self._review(file)
        return {
            "read": len(review.session.read_numbers),
            "of": len(review.session.numbers),
            "settled": review.is_settled or self._working_on is None,
            "stamp": review.stamp,
        }

    def change(self, file: int, asked: Node) -> Content:
        review, page, action = self._review(file), asked["page"].whole(1), asked["action"].text()
        if asked["version"].whole(0) != review.version:
            raise EditError("The tables were changed in another tab. This one shows them now; try again.")
        if page not in review.session.numbers:
            raise EditError("That page is not under review.")
        before, remark = review.store.corrections, ""
        if action in ("undo", "redo"):
            review.undo() if action == "undo" else review.redo()
            page = _changed_page(before, review.store.corrections, page)
        elif action in ("keep", "keep-table"):
            review.keep(page, asked["doubt"].text(), whole_table=action == "keep-table")
        else:
            remark = review.take(page, asked["doubt"].text()) if action == "take" else review.edit(_edit(asked))
        self.saved[review.store.path] = None
        self._resumes_at = time.monotonic() + PAUSE_AFTER_AN_EDIT_S
        return self.view(file, page) | {"remark": remark}

    def picture(self, file: int, page: int) -> bytes:
        session = self._review(file).session
        if page not in session.numbers:
            raise EditError("That page is not under review.")
        return page_picture(session.file, page, LONG_SIDE_PX).png

    def download(self, file: int, kind: str) -> tuple[str, bytes]:
        """A name and the content. A format with a file for each table comes as an archive if there are several."""
        review = self._review(file)
        if kind == "corrections":
            return review.store.path.name, corrections_file.to_bytes(review.store.corrections)
        if kind not in tuple(Format):
            raise EditError(f"{kind} is no format.")
        stem = review.path.stem
        files = {stem + ending: own for ending, own in export.files(review.whole(), Format(kind), self._writing)}
        if not files:
            raise EditError("There is no table to download.")
        if len(files) == 1:
            return files.popitem()
        with ZipFile(archive := BytesIO(), "w", ZIP_DEFLATED) as zipped:
            for name, content in files.items():
                zipped.writestr(name.encode(errors="replace").decode(), content)
        return f"{stem}-{kind}.zip", archive.getvalue()

    def template_choices(self, file: int) -> list[Content]:
        document = self._review(file).whole()
        likely = likely_choice(document)
        return [
            {
                "label": label,
                "header": " | ".join(table.column_names()) if can_be_followed(table) else None,
                "size": counted(table.n_rows - table.header_rows, "row"),
                "likely": label in likely,
            }
            for label, table in zip(table_labels(document), document.tables, strict=True)
        ]

    def save_template(self, file: int, asked: Node) -> Content:
        """In the folder that tabx was started in. Only another template is replaced, and only on request."""
        name = asked["name"].text().strip().removesuffix(".json") + ".json"
        if name.startswith(".") or not name.isprintable() or any(char in name for char in '/\\:*?"<>|'):
            raise EditError("Give a plain name for the file, such as bank.json.")
        made, path = self._template(file, asked), Path(name)
        content = template_file.to_bytes(made.template)
        if path.exists() and json_files.read_bytes(path) != content:
            try:
                template_file.load(path)
            except TabxError:
                raise EditError(f"{name} is there already, and is no template. Choose another name.") from None
            if not asked["replace"].flag():
                return {"exists": name}
        write_files({path: content}, force=True)
        command = ["tabx", "convert", str(self._items[file].path.parent), "-o", "out", "--template", name, "--combine"]
        return {"path": str(path.absolute()), "command": shlex.join(command), "caveats": made.caveats}

    def _template(self, file: int, asked: Node) -> Made:
        review = self._review(file)
        return make_template(review.session, review.whole(), [label.text() for label in asked["tables"].items()])

    def _review(self, file: int) -> Review:
        if not 0 <= file < len(self._items):
            raise EditError("There is no such file.")
        if (review := self._reviews.pop(file, None)) is None:
            item = self._items[file]
            review = Review(item.path, Session(item.path, item.name, with_corrections(item.path, item.options)))
        if review is not self._last_asked:
            self._working_on = self._last_asked = review
            self._resumes_at = 0.0
        self._reviews[file] = review
        if len(self._reviews) > FILES_KEPT_OPEN:
            self._reviews.pop(next(iter(self._reviews))).session.close()
        return review


def _edit(asked: Node) -> Edit:
    return Edit(
        action=asked["action"].text(),
        page=asked["page"].whole(1),
        piece=asked["piece"].whole(0) if asked["piece"] else 0,
        box=asked["box"].box() if asked["box"] else (0, 0, 0, 0),
        line=asked["line"].whole(0) if asked["line"] else 0,
        count=asked["count"].whole(1) if asked["count"] else 1,
        sides=tuple(side.whole(0, 3) for side in asked["sides"].items()),
        block=Span(*map(int, asked["block"].box())) if asked["block"] else FIRST_SLOT,
        text=asked["text"].text() if asked["text"] else "",
    )


def _changed_page(before: Corrections, after: Corrections, page: int) -> int:
    """So that what is undone is seen: the page in view if it has changed, or else the first that has."""

    def on(corrections: Corrections, number: int) -> list[object]:
        places = (*corrections.no_tables, *corrections.joins, *corrections.kept)
        return [*corrections.plans_on(number), *(place for place in places if place.page == number)]

    return next((n for n in [page, *before.pages, *after.pages] if on(before, n) != on(after, n)), page)
