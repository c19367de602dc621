"""Corrections are places on the page, and not changes to a result, so they hold whatever the networks find."""

from dataclasses import dataclass, field
from typing import NamedTuple

from tabx.document import Box

Slot = tuple[int, int]
"""A row and a column, counted from 0."""

BELOW, BESIDE, APART = JOINS = ("below", "beside", "apart")


class Span(NamedTuple):
    """The first column and row, and those after the last: in the order of a box's sides."""

    left: int
    top: int
    right: int
    bottom: int

    @classmethod
    def of(cls, row: int, col: int) -> "Span":
        return cls(col, row, col + 1, row + 1)

    @property
    def size(self) -> int:
        return (self.right - self.left) * (self.bottom - self.top)

    def meets(self, other: "Span") -> bool:
        return (
            self.left < other.right and other.left < self.right and self.top < other.bottom and other.top < self.bottom
        )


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
    texts: dict[Slot, str] = field(default_factory=dict)
    """Typed in place of what the page says."""
    overflows: tuple[tuple[Box, Slot], ...] = ()
    """Words that lie beyond the lines of their cell."""
    caption: str | None = None
    notes: str | None = None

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


@dataclass(frozen=True, slots=True, kw_only=True)
class Corrections:
    sha256: str
    document: str
    """Its name, for the reader of the file."""
    tables: tuple[Plan, ...] = ()
    """Where two overlap, the later has the words."""
    no_tables: tuple[Place, ...] = ()
    joins: tuple[Place, ...] = ()
    """How the piece at each place goes on with the table before it: one of JOINS."""
    kept: tuple[Place, ...] = ()
    """The doubts, each with its other reading's action or else its kind, where the present reading was found right."""

    @property
    def pages(self) -> list[int]:
        places = (*self.no_tables, *self.joins, *self.kept)
        return sorted({plan.page for plan in self.tables} | {place.page for place in places})

    def plans_on(self, page: int) -> list[Plan]:
        return [plan for plan in self.tables if plan.page == page]

    def no_tables_on(self, page: int) -> list[Box]:
        return [place.box for place in self.no_tables if place.page == page]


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
