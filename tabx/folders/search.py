"""Finds the inputs in folders, in the same order on every run."""

import os
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from fnmatch import fnmatchcase
from pathlib import Path

from tabx.conversion.corrections import ENDING as CORRECTIONS_ENDING
from tabx.errors import UsageError

SUFFIXES = frozenset({".pdf", ".png", ".jpg", ".jpeg", ".webp", ".tif", ".tiff"})


@dataclass(frozen=True, slots=True)
class Patterns:
    """Shell patterns, which are tried on a name and on its path under the input folder, in any case."""

    include: Sequence[str] = ()
    exclude: Sequence[str] = ()

    def excludes(self, path: str) -> bool:
        return _matches(path, self.exclude)

    def takes(self, path: str) -> bool:
        return not self.excludes(path) and (not self.include or _matches(path, self.include))


@dataclass(slots=True)
class Listing:
    folder: str
    """Under the root, with a closing slash; empty for the root itself."""
    names: list[str] = field(default_factory=list)
    """Of the files that tabx can read, whether or not the patterns take them."""
    others: int = 0
    error: OSError | None = None


def common_root(folders: Sequence[Path]) -> Path:
    """The folder that the output folder mirrors."""
    if len(folders) == 1:
        return folders[0]
    try:
        root = os.path.commonpath([os.path.abspath(folder) for folder in folders])
    except ValueError:
        raise UsageError(
            str(folders[0]), "is not on one drive with the other inputs", "Convert each drive's apart"
        ) from None
    return Path(root if folders[0].is_absolute() else relative(root, os.curdir))


def relative(path: str, start: str) -> str:
    """The whole path if no way leads there, as from one Windows drive to another."""
    try:
        return os.path.relpath(path, start).replace(os.sep, "/")
    except ValueError:
        return path


def scan(root: Path, folders: Sequence[Path], output: Path, patterns: Patterns) -> Iterator[Listing]:
    """Each folder is listed once, however many links lead to it. Hidden names and the output folder are left out."""
    tops = sorted({Path(os.path.relpath(folder, root)) for folder in folders})
    tops = [top for top in tops if not any(other in top.parents for other in tops)]
    homes = [Path(os.path.realpath(root / top)) for top in tops]
    covered, real_output = set(homes), Path(os.path.realpath(output))
    stack = [f"{top.as_posix()}/" if top.parts else "" for top in reversed(tops)]
    while stack:
        listing, inner = Listing(stack.pop()), []
        try:
            with os.scandir(root / listing.folder) as entries:
                for entry in entries:
                    if not _is_folder(entry):
                        if _is_input(entry):
                            listing.names.append(entry.name)
                        elif not entry.name.endswith(CORRECTIONS_ENDING):
                            listing.others += 1
                    elif not entry.name.startswith(".") and not patterns.excludes(listing.folder + entry.name):
                        inner.append(entry)
        except OSError as error:
            listing.error = error
        listing.names.sort()
        yield listing
        kept = []
        for entry in sorted(inner, key=lambda entry: entry.name):
            real = Path(os.path.realpath(entry))
            if real == real_output or real in covered:
                continue
            if entry.is_symlink():
                here = Path(os.path.realpath(root / listing.folder))
                if covered.intersection(real.parents) or any(real in each.parents for each in (here, *homes)):
                    continue  # into what is searched anyway, or above it
                covered.add(real)
            kept.append(f"{listing.folder}{entry.name}/")
        stack += reversed(kept)


def _is_folder(entry: os.DirEntry[str]) -> bool:
    """The entry's own test would raise on a link that leads to itself."""
    return os.path.isdir(entry) if entry.is_symlink() else entry.is_dir()


def _is_input(entry: os.DirEntry[str]) -> bool:
    if entry.name.startswith(".") or os.path.splitext(entry.name)[1].lower() not in SUFFIXES:
        return False
    return os.path.isfile(entry) if entry.is_symlink() else entry.is_file()


def _matches(path: str, patterns: Sequence[str]) -> bool:
    if not patterns:
        return False
    path = path.casefold()
    name = path.rpartition("/")[2]
    wanted = (pattern.casefold().replace(os.sep, "/").removeprefix("./").rstrip("/") for pattern in patterns)
    return any(fnmatchcase(text, pattern) for pattern in wanted for text in (name, path, f"/{path}"))
