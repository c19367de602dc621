"""An input's tables as they wait to be combined: a line with the format's version, then a line of JSON for each."""

import json
from collections.abc import Callable
from dataclasses import fields, is_dataclass
from datetime import date
from functools import cache
from types import UnionType
from typing import Any, get_args, get_origin, get_type_hints

from tabx.document import Document, Table
from tabx.export.labels import table_labels

FORMAT_VERSION = 2
"""Version 1 is read alike. Its tables have no title, rows and columns, so the long form cannot be made of them."""
FORMAT = "tables"
ENDING = f".{FORMAT}"


def pack(document: Document) -> bytes:
    """Holds nothing of the input's name, so a copy of an input gives the same bytes."""
    lines = [{"format_version": FORMAT_VERSION}, *zip(table_labels(document), document.tables, strict=True)]
    return "".join(json.dumps(line, default=_plain, separators=(",", ":")) + "\n" for line in lines).encode()


def table_lines(content: bytes) -> list[bytes]:
    return content.splitlines()[1:]


def unpack(line: bytes) -> tuple[str, Table]:
    """A table and its label."""
    label, table = json.loads(line)
    return label, reader(Table)(table)


def _plain(value: Any) -> object:
    if isinstance(value, date):
        return value.isoformat()
    if is_dataclass(value):
        kept = (each for each in fields(value) if each.compare)
        return {each.name: own for each in kept if (own := getattr(value, each.name)) != each.default}
    return value.tolist()  # numpy's own numbers


@cache
def reader(kind: Any) -> Callable[[Any], Any]:
    """Makes a value of this type from what JSON gives. It follows the annotations, so no field can be forgotten."""
    origin, inner = get_origin(kind), get_args(kind)
    if isinstance(kind, type) and is_dataclass(kind):
        readers = {name: reader(hint) for name, hint in get_type_hints(kind).items()}
        return lambda content: kind(**{name: readers[name](own) for name, own in content.items() if name in readers})
    if origin in (list, tuple):
        item = reader(inner[0])
        return lambda content: origin(map(item, content))
    if origin is UnionType and date in inner:
        return lambda content: date.fromisoformat(content) if isinstance(content, str) else content
    if origin is UnionType:
        first = reader(inner[0])
        return lambda content: None if content is None else first(content)
    return lambda content: content
