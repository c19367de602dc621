"""What the combined tables hold, and what they lack."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import islice
from typing import Protocol

from tabx.errors import DoubtError
from tabx.export.labels import counted

MAX_SOURCES_NAMED = 3

_PAGES = re.compile(r", (pages? [\d-]+)$")


class Failure(Protocol):
    @property
    def exit_code(self) -> int: ...

    @property
    def name(self) -> str: ...

    @property
    def cause(self) -> str: ...


@dataclass(frozen=True, slots=True)
class Lack:
    source: str
    in_part: bool
    reason: str

    def __str__(self) -> str:
        return f"lacks {'a part of ' * self.in_part}{self.source}: {self.reason}"


@dataclass(frozen=True, slots=True)
class Extent:
    name: str
    rows: int
    """Without the header."""
    files: int
    doubtful_tables: int

    def __str__(self) -> str:
        doubtful = f", {counted(self.doubtful_tables, 'doubtful table')}" if self.doubtful_tables else ""
        return f"{self.name}: {counted(self.rows, 'row')} from {counted(self.files, 'file')}{doubtful}"


@dataclass(frozen=True, slots=True)
class Summary:
    tables: list[Extent] = field(default_factory=list)
    lacks: list[Lack] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)


def lack_of(source: str, failures: Iterable[Failure], *, is_included: bool) -> Lack | None:
    """A table that is only less certain than was asked for is not lacking."""
    causes = [
        f"{pages[1]}: {failure.cause}" if (pages := _PAGES.search(failure.name)) else failure.cause
        for failure in failures
        if failure.exit_code != DoubtError.exit_code
    ]
    if is_included and not causes:
        return None
    return Lack(source, is_included, "; ".join(causes) or "is not converted yet")


def notice(about: str, sources: Iterable[str]) -> list[str]:
    """One line that names the first few, or none if there are none."""
    sources = iter(sources)
    named, others = ", ".join(islice(sources, MAX_SOURCES_NAMED)), sum(1 for _ in sources)
    return [f"{about} {named}{f' and {others:,} more' if others else ''}"] if named else []
