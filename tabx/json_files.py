"""JSON files that people edit: read however an editor saved them, with errors that name the key."""

from __future__ import annotations

import codecs
import json
import math
from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass
from difflib import get_close_matches
from pathlib import Path
from typing import Any

from tabx.document import Box
from tabx.errors import UsageError

MAX_FILE_BYTES = 50_000_000
LARGEST_NUMBER = 1e7
LINE_CHARS = 116
QUOTED_CHARS = 40

_on_one_line = json.JSONEncoder(ensure_ascii=False).encode


@dataclass(frozen=True, slots=True)
class Node:
    """A value, with its place in its file."""

    value: Any
    file: str
    key: str = ""

    def error(self, cause: str, remedy: str) -> UsageError:
        return UsageError(self.file, f"{self.key or 'the file'} {cause}", remedy)

    def wrong(self, wanted: str) -> UsageError:
        shown = json.dumps(self.value, ensure_ascii=False)
        return self.error(f"is {shown[:QUOTED_CHARS]}{'...' * (len(shown) > QUOTED_CHARS)}", f"Give {wanted}")

    def with_keys(self, required: str, optional: str = "") -> Node:
        """An unknown key is refused, since it is most likely a slip for one that matters."""
        known = [*required.split(), *optional.split()]
        for key in self.fields():
            if key not in known:
                near = get_close_matches(key.lower(), known, 1)
                remedy = f'Write "{near[0]}"' if near else f"Use only {', '.join(known)}"
                raise self[key].error("is not a known key", remedy)
        for key in required.split():
            if self[key].value is None:
                raise self[key].error("is missing", "Add it")
        return self

    def with_version(self, newest: int) -> Node:
        version = self["format_version"]
        if version.value is None:
            raise version.error("is missing", f'Add "format_version": {newest}, if this is the right file')
        if version.whole(1) > newest:
            raise version.error(f"is {version.value}, and this tabx reads only up to {newest}", "Upgrade tabx")
        return self

    def __getitem__(self, key: str) -> Node:
        if not isinstance(self.value, dict):
            raise self.wrong("keys and values in { }")
        return Node(self.value.get(key), self.file, f"{self.key}.{key}" if self.key else key)

    def __bool__(self) -> bool:
        return self.value is not None

    def fields(self) -> dict[str, Node]:
        if not isinstance(self.value, dict):
            raise self.wrong("keys and values in { }")
        return {key: self[key] for key in self.value}

    def items(self) -> list[Node]:
        """None if the key is missing."""
        if not isinstance(self.value, list | None):
            raise self.wrong("a list in [ ]")
        return [Node(value, self.file, f"{self.key}[{i}]") for i, value in enumerate(self.value or ())]

    def text(self) -> str:
        if not isinstance(self.value, str):
            raise self.wrong("a text in quotes")
        return self.value

    def choice(self, choices: Collection[str]) -> str:
        if not isinstance(self.value, str) or self.value.strip().lower() not in choices:
            raise self.wrong(f"one of {', '.join(choices)}")
        return self.value.strip().lower()

    def flag(self) -> bool:
        if not isinstance(self.value, bool | None):
            raise self.wrong("true or false")
        return bool(self.value)

    def number(self) -> float:
        if type(self.value) not in (int, float) or not abs(self.value) < LARGEST_NUMBER:
            raise self.wrong("a number, without quotes")
        return float(self.value)

    def whole(self, least: int, most: float = math.inf) -> int:
        if type(self.value) not in (int, float) or self.value % 1 or not least <= self.value <= most:
            raise self.wrong(f"a whole number from {least}{f' to {most}' * (most < math.inf)}, without quotes")
        return int(self.value)

    def numbers(self, count: int | None = None) -> tuple[float, ...]:
        numbers = tuple(item.number() for item in self.items())
        if count not in (None, len(numbers)):
            raise self.wrong(f"a list of {count} numbers")
        return numbers

    def box(self) -> Box:
        x0, y0, x1, y1 = self.numbers(4)
        if x0 > x1 or y0 > y1:
            raise self.wrong("left, top, right and bottom, in that order")
        return x0, y0, x1, y1


def read_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            content = file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise UsageError(str(path), f"cannot be read ({error.strerror})", "Check the path") from None
    if len(content) > MAX_FILE_BYTES:
        raise UsageError(str(path), f"is larger than {MAX_FILE_BYTES:,} bytes", "Check that it is the right file")
    return content


def parse(content: bytes, name: str) -> Node:
    def without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        for key, times in Counter(key for key, _ in pairs).items():
            if times > 1:
                raise UsageError(name, f'has the key "{key}" twice in one place', "Remove one")
        return dict(pairs)

    text = _decoded(content).rstrip("\x1a\0")
    if not text.strip():
        raise UsageError(name, "is empty", "Save it again")
    try:
        return Node(json.loads(text, object_pairs_hook=without_repeats), name)
    except json.JSONDecodeError as error:
        cause = f"is not JSON at line {error.lineno}, column {error.colno} ({error.msg.removesuffix(' at').lower()})"
        raise UsageError(name, cause, "Check the commas, brackets and straight quotes there") from None
    except (RecursionError, ValueError):
        raise UsageError(name, "is not JSON that can be read", "Check that it is the right file") from None


def _decoded(content: bytes) -> str:
    """Notepad writes UTF-8 with or without a mark, UTF-16, or the Windows code page."""
    try:
        text = content.decode(json.detect_encoding(content))
    except UnicodeDecodeError:
        text = content.removeprefix(codecs.BOM_UTF8).decode("cp1252", errors="replace")
    return text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n")


def to_bytes(content: object) -> bytes:
    return (_laid_out(content, "") + "\n").encode(errors="backslashreplace")


def _laid_out(value: object, indent: str) -> str:
    """What fits on a line stays on one, and so does every list of plain values."""
    inner = indent + "  "
    if isinstance(value, list) and any(isinstance(own, dict) for own in value):
        return "[\n" + ",\n".join(inner + _laid_out(own, inner) for own in value) + f"\n{indent}]"
    if isinstance(value, dict) and (not indent or len(inner + _on_one_line(value)) > LINE_CHARS):
        lines = [f"{inner}{json.dumps(key)}: {_laid_out(own, inner)}" for key, own in value.items()]
        return "{\n" + ",\n".join(lines) + f"\n{indent}}}"
    return _on_one_line(value)


def without_blanks(**content: object) -> dict[str, object]:
    return {key: value for key, value in content.items() if value}
