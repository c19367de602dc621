"""All that the page can ask of the files under review."""

import shlex
from bisect import bisect_left
from dataclasses import replace
from io import BytesIO
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

from tabx import export, json_files
from tabx.conversion.corrections import DIGEST_CHARS
from tabx.conversion.write import write_files
from tabx.corrections import file as corrections_file
from tabx.corrections.model import TABLE, Corrections, Span
from tabx.errors import PasswordError, TabxError
from tabx.export.labels import counted, table_labels
from tabx.export.options import ExportOptions, Format
from tabx.json_files import Node
from tabx.review.editing.edits import FIRST_SLOT, Edit
from tabx.review.editing.reshaping import EditError
from tabx.review.files import Files
from tabx.review.review import Review
from tabx.review.templating import Example, make_template
from tabx.review.views.page import Content, page_view, preview_view, table_list
from tabx.review.views.pictures import page_picture
from tabx.templates import file as template_file

LONG_SIDE_PX = 2000
LONG_FORM = "tidy-"
"""Before a format's name."""


class Api:
    def __init__(self, files: Files, writing: ExportOptions, next_command: str | None = None) -> None:
        """`next_command` brings a folder's outputs up to date."""
        self._files, self._writing, self._next_command = files, writing, next_command

    def files(self) -> Content:
        names = [item.name for item in self._files.items]
        return {"names": names, "done": sorted(self._files.done), "command": self._next_command}

    def start(self, file: int, page: int | None = None) -> Content:
        """A file that cannot be opened is no failure of the request, since the others are still to be reached."""
        try:
            return self.view(file, page)
        except TabxError as error:
            is_locked = isinstance(error, PasswordError)
            return {"problem": f"{error.name} is locked." if is_locked else str(error), "is_locked": is_locked}

    def open_again(self, file: int, asked: Node) -> Content:
        try:
            self._files.open_again(file, asked["password"].text() if asked["password"] else None)
        except PasswordError:
            return {"problem": "That password does not open it.", "is_locked": True}
        except TabxError as error:
            return {"problem": str(error)}
        return self.start(file)

    def view(self, file: int, page: int | None = None) -> Content:
        """Without a page, that of the first doubt that is known, or else of the first table."""
        review = self._files[file]
        review.refresh()
        numbers, store = review.session.numbers, review.store
        if page is None:
            pressing = [each.doubt.page for each in review.questions(numbers[0]) if each.is_pressing]
            page = [*pressing, *(table.page for table in review.around(numbers[0]).document.tables), numbers[0]][0]
        at = min(bisect_left(numbers, page), len(numbers) - 1)
        return page_view(review, numbers[at]) | {
            "file": file,
            "content": store.corrections.sha256[:DIGEST_CHARS],
            "version": store.version,
            "page_count": review.session.file.page_count,
            "neighbours": [numbers[at - 1] if at else None, numbers[at + 1] if at + 1 < len(numbers) else None],
            "can_undo": store.can_undo,
            "can_redo": store.can_redo,
            "saved_in": store.path.name if store.corrections.pages else None,
            "outdated": store.outdated and store.outdated.name,
            "progress": self.progress(file),
        }

    def progress(self, file: int) -> Content:
        review = self._files[file]
        review.refresh()
        if not review.has_work:
            (self._files.done.discard if review.has_questions else self._files.done.add)(file)
        lost = review.store.lost_document()
        return {
            "read": len(review.session.read_numbers),
            "of": len(review.session.numbers),
            "settled": not review.has_work,
            "stamp": review.stamp,
            "is_done": file in self._files.done,
            "lost": lost and f"{lost.name} {lost.cause}, so no correction can be saved.",
        }

    def tables(self, file: int) -> list[Content]:
        return table_list(self._files[file].known())

    def preview(self, file: int, asked: Node) -> Content:
        review, page = self._at(file, asked)
        try:
            return preview_view(review.preview(page, asked["doubt"].text()))
        except EditError as error:
            return {"problem": str(error)}

    def change(self, file: int, asked: Node) -> Content:
        (review, page), action = self._at(file, asked), asked["action"].text()
        before, remark = review.store.corrections, ""
        if action in ("undo", "redo"):
            review.undo() if action == "undo" else review.redo()
            page = _changed_page(before, review.store.corrections, page)
        elif action == "set-aside":
            review.store.save(before)
        elif action in ("keep", "keep-table"):
            review.keep(page, asked["doubt"].text(), whole_table=action == "keep-table")
        else:
            remark = review.take(page, asked["doubt"].text()) if action == "take" else review.edit(_edit(asked))
        return self.view(file, page) | {"remark": remark}

    def _at(self, file: int, asked: Node) -> tuple[Review, int]:
        review, page = self._files[file], asked["page"].whole(1)
        review.refresh()
        if asked["version"].whole(0) != review.store.version:
            raise EditError("The corrections were changed elsewhere. This page shows them now; try again.")
        if page not in review.session.numbers:
            raise EditError("That page is not under review.")
        return review, page

    def picture(self, file: int, page: int) -> bytes:
        session = self._files[file].session
        if page not in session.numbers:
            raise EditError("That page is not under review.")
        return page_picture(session.file, page, LONG_SIDE_PX).png

    def download(self, file: int, kind: str) -> tuple[str, bytes]:
        """A name and the content. A format with a file for each table comes as an archive if there are several."""
        review = self._files[file]
        if kind == "corrections":
            return review.store.path.name, corrections_file.to_bytes(review.store.corrections)
        if (to := kind.removeprefix(LONG_FORM)) not in tuple(Format):
            raise EditError(f"{kind} is no format.")
        stem, writing = review.path.stem, replace(self._writing, tidy=to != kind)
        writing.check([Format(to), Format.XLSX])
        files = {stem + ending: own for ending, own in export.files(review.whole(), Format(to), writing)}
        if not files:
            raise EditError(f"There is no {'figure' if writing.tidy else 'table'} to download.")
        if len(files) == 1:
            return files.popitem()
        with ZipFile(archive := BytesIO(), "w", ZIP_DEFLATED) as zipped:
            for name, content in files.items():
                zipped.writestr(name.encode(errors="replace").decode(), content)
        return f"{stem}-{kind}.zip", archive.getvalue()

    def template_choices(self, file: int) -> list[Content]:
        document = self._files[file].whole()
        return [
            {
                "label": label,
                "cells": len(table.cells),
                "header": " | ".join(table.column_names()) if table.header_rows else "(no header)",
                "size": counted(table.n_rows - table.header_rows, "row"),
            }
            for label, table in zip(table_labels(document), document.tables, strict=True)
        ]

    def save_template(self, file: int, asked: Node) -> Content:
        """In the folder that tabx was started in. Only another template is replaced, and only on request."""
        name = asked["name"].text().strip().removesuffix(".json") + ".json"
        if name.startswith(".") or not name.isprintable() or any(char in name for char in '/\\:*?"<>|'):
            raise EditError("Give a plain name for the file, such as bank.json.")
        review, path = self._files[file], Path(name)
        made = make_template(
            [Example.of(review.session, review.whole(), [label.text() for label in asked["tables"].items()])]
        )
        content = template_file.to_bytes(made.template)
        if path.exists() and json_files.read_bytes(path) != content:
            try:
                template_file.load(path)
            except TabxError:
                raise EditError(f"{name} is there already, and is no template. Choose another name.") from None
            if not asked["replace"].flag():
                return {"exists": name}
        write_files({path: content}, force=True)
        command = [
            "tabx",
            "convert",
            str(self._files.items[file].path.parent),
            "-o",
            "out",
            "--template",
            name,
            "--combine",
        ]
        return {"path": str(path.absolute()), "command": shlex.join(command), "caveats": made.caveats}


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
        of=asked["of"].text() if asked["of"] else TABLE,
        stated={key: own.text() for key, own in asked["stated"].fields().items()} if asked["stated"] else {},
    )


def _changed_page(before: Corrections, after: Corrections, page: int) -> int:
    """So that what is undone is seen: the page in view if it has changed, or else the first that has."""
    return next((n for n in [page, *before.pages, *after.pages] if before.on(n) != after.on(n)), page)
