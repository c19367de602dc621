"""What the long form calls a table: a name that stays the same from one report of a series to the next."""

import re
import unicodedata
from dataclasses import replace
from itertools import accumulate, count

from tabx.document import Document, Origin, Table
from tabx.export.labels import table_labels

MAX_NAME_CHARS = 60
SENTENCE_WORDS = 5
UNTITLED = "table"

_NUMBERED = re.compile(r"^\d{1,2}(?:[.)]|(?:\.\d{1,2})+\.?) ")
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
    title = _NUMBERED.sub("", title)
    ends = (each.start for each in mentions(title) if _SET_OFF.search(title[: each.start]))
    title = title[: next(ends, None)]
    header = " ".join(dict.fromkeys(text for column in table.columns for text in column.path))
    label = next((row.label for row in table.rows[table.header_rows :] if row.label), "")
    return next(filter(None, map(_slug, (title, header, label))), UNTITLED)


def _slug(text: str) -> str:
    """Of a sentence that leads into a table, only what lies between "The following table shows" and "as follows"."""
    from tabx.periods import without_period
    from tabx.vocabulary import CONNECTING, LEADING_IN

    folded = re.sub(r"['’]", "", unicodedata.normalize("NFKC", without_period(text)).casefold())
    words = "".join(char if unicodedata.category(char)[0] in "LMN" else " " for char in folded).split()
    said = [at for at, word in enumerate(words) if not (CONNECTING.are_in(word) or LEADING_IN.are_in(word))]
    if said and len(words) >= SENTENCE_WORDS:
        lengths = list(accumulate(len(word) + 1 for word in words[said[0] :]))
        last = max((at for at in said if lengths[at - said[0]] <= MAX_NAME_CHARS + 1), default=said[0])
        words = words[said[0] : last + 1]
    return "-".join(words)[:MAX_NAME_CHARS].rstrip("-")
