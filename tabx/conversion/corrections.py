"""Where an input's corrections are kept: beside it, or in a folder of the user's under its name and hash."""

import os
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from tabx.conversion.inputs import short
from tabx.conversion.write import digest
from tabx.errors import unreadable
from tabx.options import Options, Source

ENDING = ".corrections.json"
DIGEST_CHARS = 12


def corrections_path(document: Path, sha256: str, folder: Path | None) -> Path:
    name = short(document.name)
    return folder / f"{name}.{sha256[:DIGEST_CHARS]}{ENDING}" if folder else document.with_name(name + ENDING)


def find_corrections(document: Path | None, sha256: str, folder: Path | None) -> Path | None:
    """In a folder, those for this content under any name; or else those for an earlier content under this name."""
    if folder is None:
        path = document and corrections_path(document, sha256, None)
        return path if path and os.path.lexists(path) else None
    names = []
    with suppress(FileNotFoundError):
        names = sorted(os.listdir(folder))
    own = [name for name in names if name.endswith(f".{sha256[:DIGEST_CHARS]}{ENDING}")]
    earlier = [n for n in names if document and n.removesuffix(ENDING)[: -DIGEST_CHARS - 1] == short(document.name)]
    return next((folder / name for name in [*(name for name in own if name in earlier), *own, *earlier]), None)


def with_corrections(source: Source, options: Options) -> Options:
    """They are read here, since a cluster's workers share no disk. Most inputs have none, and are not hashed."""
    document, folder = source if isinstance(source, Path) else None, options.corrections_folder
    if (document and not os.path.isfile(document)) or not (folder or find_corrections(document, "", None)):
        return options
    from tabx import json_files
    from tabx.corrections.file import from_bytes
    from tabx.corrections.model import Found

    try:
        path = find_corrections(document, sha256 := digest(source), folder)
    except OSError as error:
        raise unreadable(str(error.filename or document), error) from None
    if path is None:
        return options
    corrections = from_bytes(json_files.read_bytes(path), str(path))
    return replace(options, found_corrections=Found(path.name, corrections if corrections.sha256 == sha256 else None))


def corrections_digest(document: Path, sha256: str, folder: Path | None) -> str | None:
    """Changes when the input's corrections do, and is None if it has none."""
    try:
        path = find_corrections(document, sha256, folder)
        return digest(path) if path else None
    except OSError:
        return "unreadable"
