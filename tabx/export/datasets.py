"""Tables as programs load them: with named columns of one type each. And the list that says what each table is."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date

from tabx.document import Cell, Table
from tabx.export.alignment import is_gap
from tabx.export.json import CONFIDENCE_DECIMALS
from tabx.export.labels import doubts, headlines, scale_text
from tabx.export.names import free_name

Value = str | int | float | bool | date | None
Schema = dict[str, type]

LIST_NAME = "tables"
_LIST_COLUMNS: Schema = {
    **dict.fromkeys(["name", "source", "label", "title", "heading", "scale"], str),
    **dict.fromkeys(["page", "last_page", "n_rows", "n_cols"], int),
    "confidence": float,
    "doubtful": bool,
    **dict.fromkeys(["doubts", "caption", "notes"], str),
}


@dataclass(frozen=True, slots=True)
class Dataset:
    name: str
    columns: Schema
    rows: Iterable[Sequence[Value]]
    """They can be gone through once."""


@dataclass(frozen=True, slots=True, kw_only=True)
class IndexEntry:
    """What a list of tables says of one."""

    name: str
    """Of the sheet, the file or the table of the long form that has its rows."""
    row: int | None
    """The first of its rows there, counted from 0 under the header. None if it is left out."""
    source: str
    label: str
    title: str | None
    heading: str | None
    page: int
    last_page: int
    n_rows: int
    n_cols: int
    scale: str | None
    confidence: float
    doubtful: bool
    doubts: list[str]
    caption: str | None
    notes: str | None

    def remarks(self) -> list[tuple[str, bool]]:
        """Each with whether it is a doubt."""
        said = [(text, False) for text in (*headlines(self.title, self.caption, self.scale), self.notes) if text]
        return said + [(f"Check this table: {doubt}.", True) for doubt in self.doubts]


def entry_of(table: Table, source: str, label: str) -> IndexEntry:
    return IndexEntry(
        name=label,
        row=0,
        source=source,
        label=label,
        title=table.title,
        heading=table.heading,
        page=table.page,
        last_page=table.parts[-1].page,
        n_rows=table.n_rows - table.header_rows,
        n_cols=table.n_cols,
        scale=scale_text(table),
        confidence=round(float(table.confidence), CONFIDENCE_DECIMALS),
        doubtful=bool(table.doubtful),
        doubts=doubts(table),
        caption=table.caption,
        notes=table.notes,
    )


def listing(entries: Iterable[IndexEntry]) -> Dataset:
    def row(entry: IndexEntry) -> list[Value]:
        return ["; ".join(entry.doubts) or None if key == "doubts" else getattr(entry, key) for key in _LIST_COLUMNS]

    return Dataset(LIST_NAME, _LIST_COLUMNS, map(row, entries))


def typed(
    name: str, names: Sequence[str], survey: Iterable[Sequence[Cell | None]], rows: Iterable[Sequence[Cell | None]]
) -> Dataset:
    """`survey` and `rows` are the same rows: the first pass finds the columns' types.

    A column has the type of most of its cells. If one of numbers or dates has others too, their texts are kept in a
    further column at the end, so that nothing is lost and no text is summed as a number.
    """
    found: list[Counter[type]] = [Counter() for _ in names]
    for row in survey:
        for kinds, cell in zip(found, row, strict=True):
            if cell and not is_gap(cell):
                kinds[str if cell.value is None else type(cell.value)] += 1
    types = list(map(_commonest, found))
    mixed = [col for col, kind in enumerate(types) if not all(_holds(kind, other) for other in found[col])]

    def values() -> Iterator[list[Value]]:
        for row in rows:
            own = [_value(cell, kind) for cell, kind in zip(row, types, strict=True)]
            strays = (row[col] if own[col] is None else None for col in mixed)
            yield own + [cell.text if cell and not is_gap(cell) else None for cell in strays]

    names = unique(names)
    names = unique([*names, *(f"{names[col]} text" for col in mixed)])
    return Dataset(name, dict(zip(names, types + [str] * len(mixed), strict=True)), values())


def _commonest(kinds: Counter[type]) -> type:
    shares = {float if kinds[float] else int: kinds[int] + kinds[float], date: kinds[date], str: kinds[str]}
    return max(shares, key=shares.__getitem__) if kinds else str


def _holds(column: type, kind: type) -> bool:
    return column in (str, kind) or (column, kind) == (float, int)


def _value(cell: Cell | None, column: type) -> Value:
    if cell is None or column is str:
        return (cell and cell.text) or None
    return cell.value if _holds(column, type(cell.value)) else None


def unique(names: Iterable[str]) -> list[str]:
    """None is empty, and no two differ only in case."""
    taken = set[str]()
    plain = (" ".join(storable(name).replace("\0", " ").split()) for name in names)
    return [free_name(name or f"Column {number}", taken, " ") for number, name in enumerate(plain, 1)]


def storable(text: str) -> str:
    """A file's name need not be UTF-8."""
    return text if text.isascii() else text.encode(errors="backslashreplace").decode()


def storable_rows(dataset: Dataset) -> Iterator[list[Value]]:
    return ([storable(value) if isinstance(value, str) else value for value in row] for row in dataset.rows)
