"""A document's corrections, with their history. Each change is on the disk before it counts."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from filelock import SoftFileLock, Timeout

from tabx.conversion.corrections import DIGEST_CHARS, ENDING, corrections_path, find_corrections
from tabx.conversion.write import change_error, digest, make_folder, write_error, write_files
from tabx.corrections.file import from_bytes, to_bytes
from tabx.corrections.model import Corrections, Found
from tabx.errors import InputError, OutputError, unreadable
from tabx.folders.arrival import Look

REMEDY = "Start again with --corrections DIR, to keep corrections in a folder that you can write to"
LOCK_TIMEOUT_S = 5


class Store:
    def __init__(self, document: Path, folder: Path | None) -> None:
        try:
            self._look, sha256 = Look.at(document), digest(document)
            found = find_corrections(document, sha256, folder)
        except OSError as error:
            raise unreadable(str(document), error) from None
        self.path = corrections_path(document, sha256, folder)
        if found and found.name.endswith(f".{sha256[:DIGEST_CHARS]}{ENDING}"):
            self.path = found
        self._namesake = None if found == self.path else found
        """In a folder of corrections, those for an earlier content of the document, or for another of its name."""
        self.corrections = self._blank = Corrections(sha256=sha256, document=document.name)
        self.version = 0
        """Rises with each change of the corrections."""
        self._undone: list[Corrections] = []
        self._done: list[Corrections] = []
        self._on_disk: bytes | None = None
        self._holds_others = False
        """Whether the file's corrections are for another content."""
        self._take(self._read())

    @property
    def can_undo(self) -> bool:
        return bool(self._done)

    @property
    def can_redo(self) -> bool:
        return bool(self._undone)

    @property
    def outdated(self) -> Path | None:
        """The file of corrections that a conversion would find, and could not apply."""
        return self.path if self._holds_others else None if self._on_disk else self._namesake

    @property
    def found(self) -> Found | None:
        return Found(self.path.name, self.corrections) if self.corrections.pages else None

    def obstacle(self) -> OutputError | None:
        """What would keep a correction from being saved."""
        folder = next(folder for folder in self.path.absolute().parents if folder.exists())
        return None if os.access(folder, os.W_OK) else OutputError(str(self.path), "cannot be written", REMEDY)

    def lost_document(self) -> InputError | None:
        """Corrections belong to one content, so none would be applied once the document has another."""
        name = self._blank.document
        try:
            if (look := Look.at(self._look.path)).stamp != self._look.stamp:
                if digest(look.path) != self._blank.sha256:
                    return InputError(name, "has been replaced since this review began", "Open it again")
                self._look = look
        except OSError as error:
            return InputError(name, f"can no longer be read ({error.strerror})", "Put it back")
        return None

    def refresh(self) -> None:
        """Takes in what another review or an editor has saved. The history goes, since undoing would lose that."""
        if (content := self._read()) != self._on_disk:
            self._take(content)
            self._done, self._undone, self.version = [], [], self.version + 1

    def change(self, corrections: Corrections) -> None:
        before = self.corrections
        self.save(corrections)
        self._done.append(before)
        self._undone.clear()

    def undo(self) -> None:
        self._move(self._done, self._undone)

    def redo(self) -> None:
        self._move(self._undone, self._done)

    def save(self, corrections: Corrections) -> None:
        """Those for an earlier content are set aside, never written over. A namesake is outranked by an empty file."""
        if lost := self.lost_document():
            raise lost
        content = to_bytes(corrections) if corrections.pages or self._namesake else None
        files = {self.path: content} if content else {}
        if self._holds_others and self._on_disk:
            stem = self.path.name.removesuffix(ENDING)
            aside = self.path.with_name(f"{stem}.old-{digest(self._on_disk)[:DIGEST_CHARS]}{ENDING}")
            files = {aside: self._on_disk} | files
        with self._locked():
            if self._read() != self._on_disk:
                raise OutputError(str(self.path), "has just been changed by something else", "Make the edit again")
            try:
                write_files(files, force=True)
                if content is None:
                    self.path.unlink(missing_ok=True)
            except OutputError as error:
                raise OutputError(error.name, error.cause, REMEDY) from error
            except OSError as error:
                raise change_error(self.path, error) from error
        self.corrections, self._on_disk, self._holds_others = corrections, content, False
        self.version += 1

    def _move(self, source: list[Corrections], target: list[Corrections]) -> None:
        if source:
            before = self.corrections
            self.save(source[-1])
            source.pop()
            target.append(before)

    def _take(self, content: bytes | None) -> None:
        stored = self._blank if content is None else from_bytes(content, str(self.path))
        self._on_disk, self._holds_others = content, stored.sha256 != self._blank.sha256
        self.corrections = self._blank if self._holds_others else stored

    @contextmanager
    def _locked(self) -> Iterator[None]:
        """By a marker file, which works on shared drives and leaves nothing among the user's documents."""
        marker = self.path.with_name(f".{self.path.name}.lock")
        lock = SoftFileLock(marker, timeout=LOCK_TIMEOUT_S)
        try:
            make_folder(marker.parent)
            lock.acquire()
        except Timeout:
            raise OutputError(str(self.path), "is held by another review", f"If none runs, delete {marker}") from None
        except OSError as error:
            raise OutputError(str(self.path), write_error("", error).cause, REMEDY) from error
        try:
            yield
        finally:
            lock.release()

    def _read(self) -> bytes | None:
        try:
            return self.path.read_bytes()
        except (FileNotFoundError, NotADirectoryError):
            return None
        except OSError as error:
            raise change_error(self.path, error) from error
