"""A document's corrections, with their history. Each change is on the disk before it counts."""

import os
from pathlib import Path

from tabx.conversion.corrections import DIGEST_CHARS, ENDING, corrections_path, find_corrections
from tabx.conversion.write import change_error, digest, write_files
from tabx.corrections.file import to_bytes
from tabx.corrections.model import Corrections
from tabx.errors import OutputError
from tabx.options import Options

REMEDY = "Start again with --corrections DIR, to keep corrections in a folder that you can write to"


class Store:
    def __init__(self, document: Path, options: Options) -> None:
        sha256, folder, found = digest(document), options.corrections_folder, options.found_corrections
        self.corrections = options.corrections or Corrections(sha256=sha256, document=document.name)
        own = find_corrections(document, sha256, folder) if options.corrections else None
        self.path = own or corrections_path(document, sha256, folder)
        self._holds_others = bool(found and found.corrections is None)
        self._on_disk = self._read()
        self._undone: list[Corrections] = []
        self._done: list[Corrections] = []

    @property
    def can_undo(self) -> bool:
        return bool(self._done)

    @property
    def can_redo(self) -> bool:
        return bool(self._undone)

    def obstacle(self) -> OutputError | None:
        """What would keep a correction from being saved."""
        folder = next(folder for folder in self.path.absolute().parents if folder.exists())
        return None if os.access(folder, os.W_OK) else OutputError(str(self.path), "cannot be written", REMEDY)

    def change(self, corrections: Corrections) -> None:
        before = self.corrections
        self._save(corrections)
        self._done.append(before)
        self._undone.clear()

    def undo(self) -> None:
        self._move(self._done, self._undone)

    def redo(self) -> None:
        self._move(self._undone, self._done)

    def _move(self, source: list[Corrections], target: list[Corrections]) -> None:
        if source:
            before = self.corrections
            self._save(source[-1])
            source.pop()
            target.append(before)

    def _save(self, corrections: Corrections) -> None:
        """Those for an earlier content of the document are set aside, never written over."""
        if self._read() != self._on_disk:
            raise OutputError(str(self.path), "has been changed by something else", "Start tabx review again")
        content = to_bytes(corrections) if corrections.pages else None
        files = {self.path: content} if content else {}
        if self._holds_others and self._on_disk:
            stem = self.path.name.removesuffix(ENDING)
            files = {
                self.path.with_name(f"{stem}.old-{digest(self._on_disk)[:DIGEST_CHARS]}{ENDING}"): self._on_disk
            } | files
        try:
            write_files(files, force=True)
            if content is None:
                self.path.unlink(missing_ok=True)
        except OutputError as error:
            raise OutputError(error.name, error.cause, REMEDY) from error
        except OSError as error:
            raise change_error(self.path, error) from error
        self.corrections, self._on_disk, self._holds_others = corrections, content, False

    def _read(self) -> bytes | None:
        try:
            return self.path.read_bytes()
        except (FileNotFoundError, NotADirectoryError):
            return None
        except OSError as error:
            raise change_error(self.path, error) from error
