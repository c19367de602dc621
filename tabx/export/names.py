"""What the long form calls a table: a name that stays the same from one report of a series to the next."""

import re
import unicodedata
from dataclasses import replace
from itertools import count

from tabx.document import Document, Origin, Table
from tabx.export.labels import table_labels

MAX_NAME_CHARS = 60
UNTITLED = "table"

_SET_OFF = re.compile(r"[^\W\d] ?[-–—,:(] ?$")
"""What stands before a period that ends a title's name for the table, as in "Sales by region, May 2024 (draft)"."""


def with_origins(document: Document) -> Document:
    """Its tables keep their labels and names from here on, whichever of them are taken away."""
    if all(table.origin.label for table in document.tables):
        return document
    taken = set[str]()
    names = [free_name(lasting_name(table), taken, "-") for table in document.tables]
    named = zip(document.tables, table_labels(document), names, strict=True)
    return replace(document, tables=[replace(table, origin=Origin(document.name, *own)) for table, *own in named])


def free_name(name: str, taken: set[str], joint: str) -> str:
    """With a number behind it if `taken` has it already, in any case. It is then taken too."""
    choices = (name if n == 1 else f"{name}{joint}{n}" for n in count(1))
    name = next(choice for choice in choices if choice.casefold() not in taken)
    taken.add(name.casefold())
    return name


def lasting_name(table: Table) -> str:
    """Such as "sales-by-region": the title without its number and periods; or else the header, or the first label."""
    from tabx.periods import mentions
    from tabx.vocabulary import TABLE_NUMBER

    title = table.title or ""
    if number := TABLE_NUMBER.match(title):
        title = title[number.end() :]
    ends = (each.start for each in mentions(title) if _SET_OFF.search(title[: each.start]))
    title = title[: next(ends, None)]
    header = " ".join(dict.fromkeys(text for column in table.columns for text in column.path))
    label = next((row.label for row in table.rows[table.header_rows :] if row.label), "")
    return next(filter(None, map(_slug, (title, header, label))), UNTITLED)


def _slug(text: str) -> str:
    from tabx.periods import without_period

    folded = re.sub(r"['’]", "", unicodedata.normalize("NFKC", without_period(text)).casefold())
    name = "-".join("".join(char if unicodedata.category(char)[0] in "LMN" else " " for char in folded).split())
    return (
        name if len(name) <= MAX_NAME_CHARS else name[: MAX_NAME_CHARS + 1].rpartition("-")[0] or name[:MAX_NAME_CHARS]
    )
