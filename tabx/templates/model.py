"""A template says how to know each table that is wanted, and what its columns are. It holds none of their figures."""

from dataclasses import dataclass, field

from tabx.corrections.model import Place

TEXT, NUMBER, DATE, ANY = TYPES = ("text", "number", "date", "any")
BEGINNINGS = ("with", "after", "around", "at-rules", "at-gaps", "every-line")
WITH, AFTER, AROUND, AT_RULES, AT_GAPS, EVERY_LINE = BEGINNINGS
WILDCARD = "*"
"""In a header, a word or more."""


@dataclass(frozen=True, slots=True, kw_only=True)
class WantedColumn:
    headers: tuple[str, ...]
    """The ways in which its header is printed."""
    name: str | None = None
    """What is written in its place."""
    type: str = ANY
    optional: bool = False
    edges: tuple[float, ...] = ()
    header_at: tuple[float, ...] = ()
    """The left and right of the column, and of its header's text, in points from the table's left. Both may lack."""

    @property
    def header(self) -> str:
        return self.headers[0]

    @property
    def is_named(self) -> bool:
        return bool(self.header.replace(WILDCARD, "").strip())


@dataclass(frozen=True, slots=True)
class Group:
    """A header over the columns from the first to the last, counted from 0."""

    header: str
    first: int
    last: int
    name: str | None = None


@dataclass(frozen=True, slots=True)
class RowRule:
    begin: str
    keys: tuple[int, ...]
    """The columns whose text marks a row."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Wanted:
    columns: tuple[WantedColumn, ...]
    groups: tuple[Group, ...] = ()
    rows: RowRule | None = None
    """None if they stay as they were found."""
    title: str = ""
    labels: tuple[str, ...] = ()
    page: int = 1
    """These three as in a signature."""
    optional: bool = False
    has_twins: bool = False
    """Whether other tables may have its header, so that its title or its labels must agree too."""
    runs_on: bool = False
    """Whether all that has its header or lines up with its rows is part of it, wherever in the file."""
    columns_vary: bool = False
    """Whether a table with its labels is taken even with other columns."""

    def __str__(self) -> str:
        return " | ".join(column.header for column in self.columns)

    @property
    def description(self) -> str:
        if any(column.header for column in self.columns):
            return f'headed "{self}"'
        return f"of {len(self.columns)} columns without a header" + f', titled "{self.title}"' * bool(self.title)


@dataclass(frozen=True, slots=True, kw_only=True)
class Template:
    name: str = field(default="", compare=False)
    """Its file's, for messages."""
    tables: tuple[Wanted, ...] = ()
    locale: str | None = None
    areas: tuple[Place, ...] = ()
    """All that one of Tabula's has."""
    as_format_1: bytes | None = field(default=None, compare=False, repr=False)
    """If it was read from that format: what a folder's ledger has hashed."""


def usual_keys(columns: tuple[WantedColumn, ...]) -> tuple[int, ...]:
    """Numbers and dates do not wrap, so each belongs to a row of its own."""
    typed = tuple(col for col, column in enumerate(columns) if column.type != TEXT)
    return typed if any(column.type in (NUMBER, DATE) for column in columns) else (0,)
