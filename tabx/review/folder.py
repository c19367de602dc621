"""The inputs of a folder run that have doubtful tables, each with the options that it was read with."""

import json
import os
from dataclasses import replace
from pathlib import Path
from typing import Any, TypeVar

from tabx.combine.collection import natural_order
from tabx.export.options import ExportOptions
from tabx.folders.kept_templates import kept_template
from tabx.folders.ledger import Entry
from tabx.folders.lock import copy_ledger
from tabx.options import Area, Options, PageRanges
from tabx.review.files import Item

Chosen = TypeVar("Chosen", Options, ExportOptions)


def doubtful_items(output: Path, given: Options) -> list[Item]:
    with copy_ledger(output) as ledger:
        entries = sorted((entry for entry in ledger if entry.doubts), key=lambda entry: natural_order(entry.path))
    items = (Item(_path(output, entry), entry.path, _options(output, entry, given)) for entry in entries)
    return [item for item in items if item.path.is_file()]


def with_recorded(given: Chosen, recorded: dict[str, Any]) -> Chosen:
    """What is given now outranks what the run was given."""
    defaults = type(given)()
    return replace(
        given, **{name: own for name, own in recorded.items() if getattr(given, name) == getattr(defaults, name)}
    )


def _path(output: Path, entry: Entry) -> Path:
    path = Path(os.path.realpath(output / entry.root), entry.path)
    return path.relative_to(Path.cwd()) if path.is_relative_to(Path.cwd()) else path


def _options(output: Path, entry: Entry, given: Options) -> Options:
    recorded = json.loads(entry.options or "{}")
    own: dict[str, Any] = {
        name: recorded[name] for name in ("locale", "stitch", "recheck", "ocr", "lang") if name in recorded
    }
    if "pages" in recorded:
        own["pages"] = _ranges(recorded["pages"])
    if not (given.areas or given.templates):
        own["areas"] = tuple(Area(_ranges(area["pages"]), tuple(area["bbox"])) for area in recorded.get("areas", ()))
        own["templates"] = tuple(kept_template(output, digest) for digest in recorded.get("templates", ()))
    return with_recorded(given, own)


def _ranges(recorded: dict[str, Any]) -> PageRanges:
    return PageRanges(tuple(map(tuple, recorded["ranges"])))
