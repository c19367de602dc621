"""The inputs of a run, and where the outputs of each go."""

import hashlib
import os
import unicodedata
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import count
from pathlib import Path

STDIN = "-"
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
