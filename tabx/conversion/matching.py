"""Keep the tables whose title, caption or header matches a pattern."""

import re
import unicodedata
from dataclasses import replace
from difflib import SequenceMatcher

from tabx.document import Document, Table
from tabx.export.labels import shortened
from tabx.export.names import with_origins

NEAREST_TITLES = 3

_WORD = re.compile(r"\w+")


def matching(document: Document, pattern: re.Pattern[str]) -> Document:
    """The tables keep the labels and names that they have among all. If none is left, a notice says so."""
    named = with_origins(document)
    kept = [table for table in named.tables if any(map(pattern.search, _texts(table)))]
    notices = [] if kept or not named.tables else [_nothing_matches(named.tables, pattern.pattern)]
    return replace(named, tables=kept, notices=[*notices, *named.notices])


def _texts(table: Table) -> list[str]:
    """Each also as a keyboard would give it."""
    header = [cell.text for cell in table.cells if cell.row < table.header_rows]
    printed = [table.title or "", table.caption or "", *header, *table.column_names(), " ".join(header)]
    typed = (" ".join(unicodedata.normalize("NFKC", text).replace("’", "'").split()) for text in printed)
    return [*printed, *typed]


def _nothing_matches(tables: list[Table], pattern: str) -> str:
    choices = [_WORD.findall(choice) for choice in re.sub(r"\\\w", " ", pattern).casefold().split("|")]
    titles = dict.fromkeys(table.title for table in tables if table.title)
    nearest = sorted(titles, key=lambda title: -max(_nearness(words, title) for words in choices))[:NEAREST_TITLES]
    named = ", ".join(f'"{shortened(title)}"' for title in nearest)
    return f'no table matches "{pattern}"; {f"the nearest titles are {named}" if named else "none has a title"}'


def _nearness(words: list[str], title: str) -> float:
    own = _WORD.findall(title.casefold()) or [""]
    return sum(max(SequenceMatcher(None, word, each).ratio() for each in own) ** 2 for word in words) / (
        len(words) or 1
    )
