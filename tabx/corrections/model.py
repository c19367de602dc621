"""Corrections are places on the page, and not changes to a result, so they hold whatever the networks find."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple

from tabx.document import Box

Slot = tuple[int, int]
"""A row and a column, counted from 0."""

BELOW, BESIDE, APART = JOINS = ("below", "beside", "apart")
TABLE, ROW, COLUMN = "table", "row", "column"
ROLES = "data", "section", "total"
STATED_OF = {
    "caption": (TABLE,),
    "notes": (TABLE,),
    "role": (ROW,),
    "level": (ROW,),
    "period": (TABLE, ROW, COLUMN),
    "unit": (TABLE, ROW, COLUMN),
    "scale": (TABLE, ROW, COLUMN),
}


class Span(NamedTuple):
    """The first column and row, and those after the last: in the order of a box's sides."""

    left: int
    top: int
    right: int
    bottom: int

    @classmethod
    def of(cls, row: int, col: int) -> Span:
        return cls(col, row, col + 1, row + 1)

    @property
    def size(self) -> int:
        return (self.right - self.left) * (self.bottom - self.top)

    def meets(self, other: Span) -> bool:
        return (
            self.left < other.right and other.left < self.right and self.top < other.bottom and other.top < self.bottom
        )


def united(spans: Iterable[Span]) -> tuple[Span, ...]:
    """Those of several slots, in reading order. Those that overlap become one."""
    done: list[Span] = []
    for span in (span for span in spans if span.size > 1 and span.left < span.right):
        while met := [other for other in done if other.meets(span)]:
            done = [other for other in done if other not in met]
            lefts, tops, rights, bottoms = zip(span, *met, strict=True)
            span = Span(min(lefts), min(tops), max(rights), max(bottoms))
        done.append(span)
    return tuple(sorted(done, key=lambda span: (span.top, span.left)))


@dataclass(frozen=True, slots=True, kw_only=True)
class Plan:
    """All that it takes to read one page's piece of a table without a network."""

    page: int
    box: Box
    turn: int = 0
    columns: tuple[float, ...] = ()
    rows: tuple[float, ...] = ()
    """The lines between them, in reading order. A line that slants is measured level with the box's middle."""
    header_rows: int = 0
    merged: tuple[Span, ...] = ()
    unbroken: tuple[Box, ...] = ()
    """Within words that a new line ran through. The cells that one of these lies in are one cell."""
    texts: dict[Slot, str] = field(default_factory=dict)
    """Typed texts by their cells. Those by their places, in `Corrections.typed`, outlast a change of the lines."""
    overflows: tuple[tuple[Box, Slot], ...] = ()
    """Words that lie beyond the lines of their cell."""
    caption: str | None = None
    notes: str | None = None
    """As printed."""

    def lines(self, axis: int) -> tuple[float, ...]:
        """Those that part it along x (0) or y (1)."""
        return self.rows if axis else self.columns

    def edges(self, axis: int) -> tuple[float, ...]:
        """With the box's sides; for a plan that stands upright."""
        return self.box[axis], *self.lines(axis), self.box[axis + 2]

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.rows) + 1, len(self.columns) + 1


class Place(NamedTuple):
    page: int
    box: Box
    what: str = ""


class Seam(NamedTuple):
    """How the piece at a place goes on with the table before it. What is None is decided from the page."""

    page: int
    box: Box
    how: str
    repeated: int | None = None
    """How many of its first rows repeat the header."""
    is_cut: bool | None = None
    """Whether its first row under those is the rest of the row before."""
    is_spanned: bool | None = None
    """Whether labels that span rows go on over it."""
    is_doubted: bool = False
    """Whether it was unsure, and nobody has looked, which columns the piece's values belong in."""
    as_found: bool = False
    """Noted only so that an edit leaves it as it was. It does not count where pages are not to be joined."""


class Statement(NamedTuple):
    """What holds for the whole table at a place, or for its row or column there."""

    page: int
    box: Box
    of: str
    key: str
    value: str | int | None


LISTS = "tables", "no_tables", "typed", "joins", "stated", "kept"


@dataclass(frozen=True, kw_only=True)
class Corrections:
    sha256: str
    document: str
    """Its name, for the reader of the file."""
    tables: tuple[Plan, ...] = ()
    """Where two overlap, the later has the words."""
    no_tables: tuple[Place, ...] = ()
    typed: tuple[Place, ...] = ()
    """Each text stands in place of the words in its box."""
    joins: tuple[Seam, ...] = ()
    stated: tuple[Statement, ...] = ()
    kept: tuple[Place, ...] = ()
    """The doubts, each with its other reading's action or else its kind, where the present reading was found right."""

    @property
    def pages(self) -> list[int]:
        return sorted(self._by_page)

    @property
    def lays_out(self) -> bool:
        """Whether any of them needs the page's words."""
        return bool(self.tables or self.no_tables or self.typed)

    def on(self, page: int) -> Corrections:
        return self._by_page.get(page) or Corrections(sha256=self.sha256, document=self.document)

    def with_pages(self, changed: Mapping[int, Corrections]) -> Corrections:
        pages = [own for _, own in sorted({**self._by_page, **changed}.items())]
        lists: dict[str, Any] = {name: tuple(each for own in pages for each in getattr(own, name)) for name in LISTS}
        return replace(self, **lists)

    @cached_property
    def _by_page(self) -> dict[int, Corrections]:
        pages: dict[int, dict[str, Any]] = defaultdict(lambda: dict.fromkeys(LISTS, ()))
        for name in LISTS:
            for entry in getattr(self, name):
                pages[entry.page][name] += (entry,)
        return {page: replace(self, **lists) for page, lists in pages.items()}


@dataclass(frozen=True, slots=True)
class Found:
    """The file of corrections that was found for an input."""

    name: str
    corrections: Corrections | None
    """None if they were made for other content."""

    @property
    def notice(self) -> str:
        if self.corrections is None:
            return (
                f"The corrections in {self.name} were not applied: the document has changed since they were made. "
                "Make them again with tabx review, or delete that file."
            )
        return f"The corrections in {self.name} were applied."
