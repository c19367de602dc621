"""The inputs of a folder run that have doubtful tables, each with the options that it was read with."""

import json
import os
from dataclasses import replace
from pathlib import Path
from typing import Any

from tabx.combine.collection import natural_order
from tabx.folders.kept_templates import kept_template
from tabx.folders.ledger import Entry
from tabx.folders.lock import copy_ledger
from tabx.options import Area, Options, PageRanges
from tabx.review.desk import Item


def doubtful_items(output: Path, given: Options) -> list[Item]:
    with copy_ledger(output) as ledger:
        entries = sorted((entry for entry in ledger if entry.doubts), key=lambda entry: natural_order(entry.path))
    items = (Item(_path(output, entry), entry.path, _options(output, entry, given)) for entry in entries)
    return [item for item in items if item.path.is_file()]


def _path(output: Path, entry: Entry) -> Path:
    path = Path(os.path.realpath(output / entry.root), entry.path)
    return path.relative_to(Path.cwd()) if path.is_relative_to(Path.cwd()) else path


def _options(output: Path, entry: Entry, given: Options) -> Options:
    """What is given now outranks what the ledger has."""
    recorded = json.loads(entry.options or "{}")
    own: dict[str, Any] = {
        name: recorded[name] for name in ("locale", "stitch", "recheck", "ocr", "lang") if name in recorded
    }
    if "pages" in recorded:
        own["pages"] = _ranges(recorded["pages"])
    if not (given.areas or given.templates):
        own["areas"] = tuple(Area(_ranges(area["pages"]), tuple(area["bbox"])) for area in recorded.get("areas", ()))
        own["templates"] = tuple(kept_template(output, digest) for digest in recorded.get("templates", ()))
    defaults = Options()
    return replace(
        given, **{name: value for name, value in own.items() if getattr(given, name) == getattr(defaults, name)}
    )


def _ranges(recorded: dict[str, Any]) -> PageRanges:
    return PageRanges(tuple(map(tuple, recorded["ranges"])))
