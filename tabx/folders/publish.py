"""Puts an input's outputs in place in a folder run. Only a file that is as tabx wrote it is replaced or removed."""

import os
from collections import defaultdict
from collections.abc import Collection, Mapping
from pathlib import Path
from typing import Protocol

from tabx.combine import stored
from tabx.conversion.write import Content, change_error, digest, sweep, sync_folder, write_files
from tabx.errors import OutputError, TabxError
from tabx.folders.ledger import Entry, Ledger, Output, State
from tabx.folders.lock import STATE_FOLDER

STORED_TABLES = Path(STATE_FOLDER, "tables")


class Store(Protocol):
    def __call__(self, entry: Entry, /, *, durably: bool) -> None: ...


class OutputFolder:
    def __init__(self, folder: Path, formats: Collection[str], *, force: bool) -> None:
        self._folder, self._formats, self._force = folder, formats, force

    def path(self, entry: Entry, ending: str) -> Path:
        folder = self._folder / STORED_TABLES if ending == stored.ENDING else self._folder
        return folder / f"{entry.stem}{ending}"

    def clear_up(self, ledger: Ledger) -> None:
        """After a run that was killed. Without a ledger, its temporary files could be anywhere."""
        for entry in ledger.interrupted():
            sweep((self._folder / entry.stem).parent, alone=True)
            sweep(self.path(entry, stored.ENDING).parent, alone=True)
            entry.state = State.PENDING
            ledger.put(entry)
        if ledger.is_new:
            for folder, inner, _ in os.walk(self._folder):
                sweep(Path(folder), alone=True)
                inner[:] = [name for name in inner if not os.path.isdir(Path(folder, name, STATE_FOLDER))]

    def lacks_outputs(self, entry: Entry) -> bool:
        """Whether one is gone, or was edited and is to be restored by force."""
        for output in entry.outputs:
            if output.input_sha256 == entry.sha256 and _format(output) in self._formats:
                path = self.path(entry, output.ending)
                if not os.path.lexists(path) or (self._force and _is_edited(path, output)):
                    return True
        return False

    def publish(
        self, entry: Entry, contents: Mapping[str, Content], store: Store
    ) -> tuple[list[Path], list[TabxError]]:
        """The outputs that are in place, and an error for each that is not. The caller stores the entry afterwards."""
        placed: dict[str, Output] = {}
        refusals: dict[str, TabxError] = {}
        to_write = {}
        written = defaultdict(set)
        for old in entry.outputs:
            written[old.ending].add(old.sha256)
        for ending, content in contents.items():
            path, new = self.path(entry, ending), Output(ending, digest(content), entry.sha256)
            try:
                ours, found = written[ending], _content(path)
            except OutputError as error:
                refusals[ending] = error
                continue
            if found in (None, new.sha256) or found in ours or self._force or ending == stored.ENDING:
                placed[ending], to_write[path] = new, content
            elif new.sha256 in ours:  # someone's edit of this very content
                placed[ending] = new
            else:
                cause = "has been edited since tabx wrote it" if ours else "exists with different content"
                refusals[ending] = OutputError(str(path), cause, "Move it away, or replace it with --force")
        before = entry.outputs
        entry.state, entry.outputs = State.WRITING, list(dict.fromkeys([*before, *placed.values()]))
        store(entry, durably=bool(before))  # or a power cut could bring back the old record, beside the new outputs
        try:
            write_files(to_write, force=True)
            kept = [old for old in before if old.ending in refusals]
            kept += [old for old in before if old.ending not in contents and self._stays(old, entry)]
            for folder in {self.path(entry, output.ending).parent for output in entry.outputs}:
                sync_folder(folder)  # or it could bring back the old outputs, beside the new record
        except OutputError as error:
            return [], [error]
        entry.outputs = [*kept, *placed.values()]
        return [self.path(entry, ending) for ending in placed if ending != stored.ENDING], list(refusals.values())

    def forget_missing(self, entry: Entry) -> None:
        entry.outputs = [output for output in entry.outputs if os.path.lexists(self.path(entry, output.ending))]

    def _stays(self, old: Output, entry: Entry) -> bool:
        """Removes an output that the input no longer gives. One in a format that was not asked for is still true."""
        if old.input_sha256 == entry.sha256 and _format(old) not in self._formats:
            return True
        path = self.path(entry, old.ending)
        if _content(path) == old.sha256:
            try:
                path.unlink()
            except OSError as error:
                raise change_error(path, error) from error
        return False


def _format(output: Output) -> str:
    return output.ending.rpartition(".")[2]


def _content(path: Path) -> str | None:
    """The hash of a plain file, None if nothing is there, and empty for anything else."""
    if not os.path.lexists(path):
        return None
    try:
        return digest(path) if path.is_file() and not path.is_symlink() else ""
    except OSError as error:
        raise change_error(path, error) from error


def _is_edited(path: Path, output: Output) -> bool:
    try:
        return _content(path) != output.sha256
    except OutputError:
        return True
