"""Keeps a folder's combined tables true to its inputs.

They are never appended to. They are made anew from each input's stored tables, so no kill can leave a row twice.
"""

import hashlib
import json
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from tabx.combine import outputs, stored
from tabx.combine.collection import Collection, collect
from tabx.combine.summary import Lack, Summary, lack_of, notice
from tabx.conversion.write import sweep, write_error
from tabx.errors import OutputError, TabxError
from tabx.folders.combined_record import CombinedRecord, load_record, mark_out_of_date, save_record
from tabx.folders.ledger import Entry, Ledger, State
from tabx.folders.lock import STATE_FOLDER
from tabx.folders.publish import OutputFolder
from tabx.folders.request import Request
from tabx.folders.search import relative

SCRATCH = Path(STATE_FOLDER, "scratch")


class Outcome(NamedTuple):
    summary: Summary
    written: list[Path]
    """Empty if the outputs were up to date."""
    errors: list[TabxError]
    emptied: Path | None = None
    """An input folder that has lost all its inputs, as a share does that is not mounted. Nothing was combined."""


class _Member(NamedTuple):
    entry: Entry
    sha256: str | None
    """Of its stored tables; None if it has none that are true."""
    lack: Lack | None


class Combiner:
    """Takes the inputs that the survey noted in the ledger as found."""

    def __init__(self, request: Request, ledger: Ledger) -> None:
        self._request, self._ledger = request, ledger
        self._outputs = OutputFolder(request.output, request.recipe.formats, force=request.force)
        self._record = load_record(request.output) or CombinedRecord()
        self._whole = Entry(None, "", "", outputs.STEM, sha256=self._digest(), outputs=self._record.outputs)
        """All the inputs as one, whose outputs are the combined tables."""

    def is_due(self) -> bool:
        if self._emptied:
            return False
        made_of = (self._record.inputs, self._record.options)
        return made_of != (self._whole.sha256, self._request.writing) or self._outputs.lacks_outputs(self._whole)

    def update(self) -> Outcome:
        record, folder = self._record, self._request.output
        shutil.rmtree(folder / SCRATCH, ignore_errors=True)  # what a killed run left
        sweep(folder / STATE_FOLDER, alone=True)
        if self._emptied:
            mark_out_of_date(folder)
            return Outcome(record.summary, [], [], self._emptied)
        if not self.is_due():
            if not record.up_to_date:
                save_record(folder, replace(record, up_to_date=True))
            return Outcome(record.summary, [], [])
        self._announce(self._whole)
        sweep(folder, alone=True)
        with _scratch(folder / SCRATCH) as scratch, collect(scratch) as collection:
            self._fill(collection)
            recipe = self._request.recipe
            summary = collection.summary(tidy=recipe.writing.tidy, is_matched=bool(recipe.match))
            contents = outputs.files(collection, recipe.formats, recipe.writing)
            written, errors = self._outputs.publish(self._whole, contents, self._announce)
        summary.notices.extend(notice("no longer among the inputs, and so left out:", self._gone()))
        if errors:
            self._announce(self._whole)
        else:
            made = replace(record, inputs=self._whole.sha256, options=self._request.writing, up_to_date=True)
            save_record(folder, replace(made, outputs=self._whole.outputs, summary=summary))
        return Outcome(summary, written, errors)

    @cached_property
    def _emptied(self) -> Path | None:
        request, root = self._request, self._request.root_from_output
        for folder in request.folders if self._record.outputs else ():
            start = f"{relative(str(folder), str(request.root))}/".removeprefix("./")
            found = (entry.path for entry in self._ledger.found(root) if not entry.path.endswith("/"))
            earlier = (entry.path for entry in self._ledger if entry.root == root and entry.tables)
            if not any(path.startswith(start) for path in found) and any(path.startswith(start) for path in earlier):
                return folder
        return None

    def _announce(self, whole: Entry, *, durably: bool = True) -> None:
        save_record(self._request.output, replace(self._record, options="", up_to_date=False, outputs=whole.outputs))

    def _members(self) -> Iterator[_Member]:
        for entry in self._ledger.found(self._request.root_from_output):
            sha256 = _stored_tables(entry) if self._request.is_current(entry.options) else None
            yield _Member(entry, sha256, lack_of(entry.path, entry.problems, is_included=sha256 is not None))

    def _digest(self) -> str:
        digest = hashlib.sha256()
        for entry, sha256, lack in self._members():
            digest.update(json.dumps([entry.path, sha256, lack and lack.reason]).encode())
        return digest.hexdigest()

    def _fill(self, collection: Collection) -> None:
        """Stored tables that are damaged are removed, which makes their inputs due."""
        damaged = None
        for entry, sha256, lack in self._members():
            if lack:
                collection.miss(lack)
            if sha256:
                path = self._outputs.path(entry, stored.ENDING)
                if (content := _read(path, sha256)) is None:
                    damaged = path
                    path.unlink(missing_ok=True)
                else:
                    collection.add(entry.path, content)
        if damaged:
            remedy = "Run tabx again: it reads the input anew, and then combines"
            raise OutputError(str(damaged), "is damaged or gone", remedy)

    def _gone(self) -> Iterator[str]:
        """The inputs that an earlier run combined, but for those that are here under another name."""
        absent = self._ledger.not_found(self._request.root_from_output)
        return (entry.path for entry in absent if entry.tables and _stored_tables(entry))


def _stored_tables(entry: Entry) -> str | None:
    is_written = entry.state not in (State.PENDING, State.WRITING) and entry.tables is not None
    if not is_written or any(problem.exit_code == OutputError.exit_code for problem in entry.problems):
        return None
    own = (output for output in entry.outputs if (output.ending, output.input_sha256) == (stored.ENDING, entry.sha256))
    return next((output.sha256 for output in own), None)


def _read(path: Path, sha256: str) -> bytes | None:
    with suppress(OSError):
        if hashlib.sha256(content := path.read_bytes()).hexdigest() == sha256:
            return content
    return None


@contextmanager
def _scratch(folder: Path) -> Iterator[Path]:
    try:
        folder.mkdir()
    except OSError as error:
        raise write_error(str(folder), error) from error
    try:
        yield folder
    finally:
        shutil.rmtree(folder, ignore_errors=True)
