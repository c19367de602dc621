"""A template names headers, and places that count from them. It holds nothing of a document's rows."""

from dataclasses import dataclass, field

from tabx.corrections.model import Place

TEXT, NUMBER, DATE, ANY = TYPES = ("text", "number", "date", "any")
BEGINNINGS = ("with", "after", "around", "at-rules", "at-gaps", "every-line")
WITH, AFTER, AROUND, AT_RULES, AT_GAPS, EVERY_LINE = BEGINNINGS
WILDCARD = "*"
"""In a header, any one word."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Column:
    header: str
    type: str = ANY
    edges: tuple[float, ...] = ()
    header_at: tuple[float, ...] = ()
    """The left and right of the column, and of its header's text, in points from the table's left. Both may lack."""

    @property
    def is_named(self) -> bool:
        return bool(self.header.replace(WILDCARD, "").strip())


@dataclass(frozen=True, slots=True)
class Group:
    """A header over the columns from the first to the last, counted from 0."""

    header: str
    first: int
    last: int


@dataclass(frozen=True, slots=True, kw_only=True)
class Wanted:
    columns: tuple[Column, ...]
    groups: tuple[Group, ...] = ()
    rows_begin: str = WITH
    keys: tuple[int, ...] = ()
    """The columns whose text marks a row."""
    optional: bool = False
    beside_text: bool = False
    """Whether other text may stand level with the header, and is no further column."""

    def __str__(self) -> str:
        return " | ".join(column.header for column in self.columns)


@dataclass(frozen=True, slots=True, kw_only=True)
class Template:
    name: str = field(default="", compare=False)
    """Its file's, for messages."""
    tables: tuple[Wanted, ...] = ()
    locale: str | None = None
    areas: tuple[Place, ...] = ()
    """All that one of Tabula's has."""


def usual_keys(columns: tuple[Column, ...]) -> tuple[int, ...]:
    """Numbers and dates do not wrap, so each belongs to a row of its own."""
    typed = tuple(col for col, column in enumerate(columns) if column.type != TEXT)
    return typed if any(column.type in (NUMBER, DATE) for column in columns) else (0,)
