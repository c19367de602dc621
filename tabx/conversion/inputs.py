"""The inputs of a run, and where the outputs of each go."""

import hashlib
import io
import os
import stat
import unicodedata
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import count
from pathlib import Path
from typing import BinaryIO

from tabx.errors import InputError, UsageError, unreadable
from tabx.limits import Limits, drain

STDIN = "-"
UNNAMED = "document"
MAX_STEM_BYTES = 200
"""Leaves room for "-p00001-t01.html" within the 255 bytes that file systems allow."""


@dataclass(frozen=True, slots=True)
class Input:
    path: Path | None
    """None for standard input."""
    folder: Path
    stem: str

    @property
    def name(self) -> str:
        """What messages call it."""
        return "stdin" if self.path is None else str(self.path)

    def output(self, ending: str) -> Path:
        return self.folder / f"{self.stem}{ending}"


def plan(arguments: Sequence[str], folder: Path | None) -> list[Input]:
    """One input for each distinct file, with a stem that no other has in its output folder.

    Inputs that share a stem get their folder's name in front, and a number behind if that is not enough.
    """
    distinct: dict[str, Path | None] = {}
    for argument in arguments:
        path = None if argument == STDIN else Path(argument)
        distinct.setdefault(STDIN if path is None else os.path.abspath(path), path)
    wishes = {
        place: Input(path, folder or (path.parent if path else Path()), short(path.stem if path else "stdin"))
        for place, path in distinct.items()
    }
    wanted = Counter(_key(wish) for wish in wishes.values())
    taken = {key for key, times in wanted.items() if times == 1}
    for place in sorted(wishes):  # so that the names do not depend on the order of the arguments
        wish = wishes[place]
        if wanted[_key(wish)] > 1:
            parent = Path(place).parent.name if folder else ""
            stem = short(f"{parent}-{wish.stem}") if parent else wish.stem
            choices = (Input(wish.path, wish.folder, stem if n == 1 else f"{stem}-{n}") for n in count(1))
            wishes[place] = next(choice for choice in choices if _key(choice) not in taken)
            taken.add(_key(wishes[place]))
    return list(wishes.values())


def named_source(source: str | os.PathLike[str] | bytes | BinaryIO, limits: Limits) -> tuple[Path | bytes, str]:
    """What a program hands over, and what messages call it. An open file is read from its start, and left as it was."""
    if isinstance(source, str | os.PathLike):
        return Path(source), os.fspath(source)
    if isinstance(source, bytes | bytearray | memoryview):
        return bytes(source), UNNAMED
    if not hasattr(source, "read"):
        raise TypeError(f"source is a {type(source).__name__}. Give a path, bytes or a file opened with 'rb'")
    name = own if isinstance(own := getattr(source, "name", None), str) else UNNAMED
    if isinstance(source, io.TextIOBase) or getattr(source, "closed", False):
        raise UsageError(name, "is closed" if source.closed else "is open as text", "Give a file opened with 'rb'")
    try:
        if not (hasattr(source, "seekable") and source.seekable()):
            return drain(source, name, limits), name
        position = source.tell()
        source.seek(0)
        content = drain(source, name, limits)
        source.seek(position)
    except io.UnsupportedOperation:
        raise UsageError(name, "is not open for reading", "Give a file opened with 'rb'") from None
    except OSError as error:
        raise unreadable(name, error) from None
    return content, name


def _key(item: Input) -> tuple[str, str]:
    return os.path.realpath(item.folder), folded(item.stem)


def folded(name: str) -> str:
    """Equal for names that some file system takes for the same."""
    return unicodedata.normalize("NFC", name).casefold()


def short(stem: str) -> str:
    encoded = os.fsencode(stem)
    if len(encoded) <= MAX_STEM_BYTES:
        return stem
    digest = hashlib.sha256(encoded).hexdigest()[:8]
    return f"{encoded[: MAX_STEM_BYTES - len(digest) - 1].decode(errors='ignore')}-{digest}"


def stamp_of(status: os.stat_result) -> str:
    """Changes when the content does. It is much cheaper than the content's hash."""
    return f"{status.st_size}:{status.st_mtime_ns}:{status.st_ctime_ns}"


def stamp(path: Path | None) -> str | None:
    """None for what is missing, or is no plain file."""
    try:
        return stamp_of(status) if path and stat.S_ISREG((status := path.stat()).st_mode) else None
    except (OSError, ValueError):
        return None


def changed_since(before: str | None, path: Path | None, name: str) -> InputError | None:
    """Pages are read one by one, so the tables of a file that changes meanwhile could be a mix of two versions."""
    if before is None or stamp(path) == before:
        return None
    return InputError(name, "changed while it was read", "Convert it again when it is whole")
