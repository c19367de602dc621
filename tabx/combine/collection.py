"""Sorts the tables of any number of inputs by header and by name, on disk."""

import hashlib
import json
import os
import pickle
import re
import sqlite3
import zlib
from collections import Counter
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import groupby
from pathlib import Path
from typing import TYPE_CHECKING

from tabx.combine import stored
from tabx.combine.headers import Key, combined_columns, header_key, table_name
from tabx.combine.rows import Portion, header_table
from tabx.combine.summary import Extent, Lack, Summary, notice
from tabx.document import Table
from tabx.errors import OutputError
from tabx.export.datasets import IndexEntry, entry_of
from tabx.export.labels import titled
from tabx.export.long_form import LEFT_OUT

if TYPE_CHECKING:
    from tabx.combine.long_form import LongForm

MAX_NAME_CHARS = 56
"""At three bytes each, a file's name stays within the 255 that file systems allow."""
MAX_MISSED_HEADER_ROWS = 2
QUICK_COMPRESSION = 1

_SCHEMA = """
PRAGMA journal_mode = OFF;
PRAGMA synchronous = OFF;
CREATE TABLE sources (place BLOB PRIMARY KEY, name BLOB, tables INTEGER, digest BLOB);
CREATE TABLE portions (
    id INTEGER PRIMARY KEY, key TEXT, header_rows INTEGER, place BLOB, name BLOB, all_rows INTEGER, doubtful INTEGER,
    entry BLOB
);
CREATE INDEX in_order ON portions (key, place, id);
CREATE INDEX all_in_order ON portions (place, id);
CREATE TABLE lines (id INTEGER PRIMARY KEY, line BLOB);
CREATE TABLE deeper_headers (id INTEGER, header_rows INTEGER, key TEXT);
"""
_FIND_MISSED_HEADERS = """
CREATE TABLE uses (key TEXT PRIMARY KEY, tables INTEGER);
INSERT INTO uses SELECT key, count(*) FROM portions GROUP BY key;
CREATE TABLE missed (id INTEGER PRIMARY KEY, header_rows INTEGER, key TEXT);
REPLACE INTO missed SELECT id, deeper.header_rows, deeper.key
    FROM deeper_headers AS deeper JOIN portions USING (id)
    JOIN uses AS theirs ON theirs.key = deeper.key JOIN uses AS own ON own.key = portions.key
    WHERE portions.header_rows = 0 OR theirs.tables >= own.tables ORDER BY theirs.tables, deeper.header_rows;
UPDATE portions SET (header_rows, key) = (SELECT header_rows, key FROM missed WHERE missed.id = portions.id)
    WHERE id IN (SELECT id FROM missed);
"""
"""A table joins others if its first rows spell their header, unless its own header is the more common."""
_IN_ORDER = "SELECT {} FROM portions JOIN lines USING (id) WHERE {} ORDER BY place, id"
_FIRST_OF_EACH_HEADER = "id = (SELECT id FROM portions AS own WHERE own.key = portions.key ORDER BY place, id LIMIT 1)"
_NUMBER = re.compile(r"\d+")


@dataclass(frozen=True, slots=True)
class Combined:
    """The tables with one header. Each pass over them reads them from the disk."""

    key: Key
    extent: Extent
    _database: sqlite3.Connection

    def header(self) -> Table:
        """As the first input spells it."""
        first = next(self.portions()).table
        return header_table(combined_columns(first), first)

    def portions(self) -> Iterator[Portion]:
        return _portions(self._database, "key = ?", json.dumps(self.key))

    def entries(self, name: str) -> Iterator[IndexEntry]:
        row = 0
        for entry in _entries(self._database, "key = ?", json.dumps(self.key)):
            yield replace(entry, name=name, row=row)
            row += entry.n_rows


def _portions(database: sqlite3.Connection, condition: str = "TRUE", *values: str) -> Iterator[Portion]:
    for name, header_rows, line in database.execute(_IN_ORDER.format("name, header_rows, line", condition), values):
        yield Portion(os.fsdecode(name), replace(stored.unpack(zlib.decompress(line))[1], header_rows=header_rows))


def _entries(database: sqlite3.Connection, condition: str = "TRUE", *values: str) -> Iterator[IndexEntry]:
    for entry, rows in database.execute(_IN_ORDER.format("entry, all_rows - header_rows", condition), values):
        yield replace(pickle.loads(entry), n_rows=rows)


class Collection:
    """Inputs are added in any order, and all of them before the tables are asked for."""

    def __init__(self, database: sqlite3.Connection, scratch: Path) -> None:
        self._database, self.scratch = database, scratch
        self._lacks: list[Lack] = []
        database.executescript(_SCHEMA)

    def add(self, source: str, content: bytes) -> None:
        place, name, lines = natural_order(source), os.fsencode(source), stored.table_lines(content)
        digest = hashlib.sha256(content).digest()
        self._database.execute("INSERT INTO sources VALUES (?, ?, ?, ?)", (place, name, len(lines), digest))
        for line in lines:
            self._add_table(place, name, line)

    def _add_table(self, place: bytes, name: bytes, line: bytes) -> None:
        label, table = stored.unpack(line)
        entry = pickle.dumps(entry_of(table, os.fsdecode(name), label))
        key, rows, execute = header_key(table, table.header_rows), table.n_rows, self._database.execute
        row = (json.dumps(key), table.header_rows, place, name, rows, bool(table.doubtful), entry)
        id = execute("INSERT INTO portions VALUES (NULL, ?, ?, ?, ?, ?, ?, ?)", row).lastrowid
        execute("INSERT INTO lines VALUES (?, ?)", (id, zlib.compress(line, QUICK_COMPRESSION)))
        for depth in range(table.header_rows + 1, min(rows, table.header_rows + MAX_MISSED_HEADER_ROWS) + 1):
            if (deeper := header_key(table, depth)) != key:
                execute("INSERT INTO deeper_headers VALUES (?, ?, ?)", (id, depth, json.dumps(deeper)))
                key = deeper

    def miss(self, lack: Lack) -> None:
        self._lacks.append(lack)

    @cached_property
    def lacks(self) -> list[Lack]:
        return sorted(self._lacks, key=lambda lack: natural_order(lack.source))

    @cached_property
    def tables(self) -> list[Combined]:
        """The longest first, since that is the sheet which a reader opens."""
        self._database.executescript(_FIND_MISSED_HEADERS)
        query = """SELECT key, sum(all_rows - header_rows) AS length, count(DISTINCT place), sum(doubtful)
            FROM portions GROUP BY key ORDER BY length DESC, min(place), key"""
        found = ((tuple(json.loads(key)), figures) for key, *figures in self._database.execute(query))
        return [
            Combined(key, Extent(table_name(key, MAX_NAME_CHARS), *figures), self._database) for key, figures in found
        ]

    @cached_property
    def long(self) -> "LongForm":
        from tabx.combine.long_form import LongForm

        return LongForm(partial(_portions, self._database), partial(_entries, self._database))

    def summary(self, *, tidy: bool = False, is_matched: bool = False) -> Summary:
        repeating = "tables AND place NOT IN (SELECT min(place) FROM sources GROUP BY digest)"
        notices = notice("no table matches in" if is_matched else "no table was found in", self._sources("NOT tables"))
        notices += notice("the rows of an earlier file are repeated by", self._sources(repeating))
        if tidy:
            left_out = (f"{e.source} {titled(e.label, e.title)}" for e in self.long.entries() if e.row is None)
            return Summary(self.long.extents, self.lacks, notices + notice(f"{LEFT_OUT}:", left_out))
        notices += notice("--tidy joins what headers that name other periods keep apart:", self._kept_apart())
        return Summary([table.extent for table in self.tables], self.lacks, notices)

    def _kept_apart(self) -> Iterator[str]:
        """The tables of a series that have several headers, as when the header names the month."""
        from tabx.combine.series import Series

        series, headers = Series(), Counter[str]()
        firsts = _portions(self._database, _FIRST_OF_EACH_HEADER) if len(self.tables) > 1 else ()
        for _, own in groupby(firsts, lambda portion: portion.source):
            headers.update(series.names([portion.table for portion in own]))
        return (f"{name} ({count:,} headers)" for name, count in headers.most_common() if count > 1)

    def _sources(self, condition: str) -> Iterator[str]:
        rows = self._database.execute(f"SELECT name FROM sources WHERE {condition} ORDER BY place")
        return (os.fsdecode(name) for (name,) in rows)


@contextmanager
def collect(scratch: Path) -> Iterator[Collection]:
    """`scratch` is an empty folder, which the caller removes."""
    try:
        with closing(sqlite3.connect(scratch / "collection.sqlite")) as database:
            yield Collection(database, scratch)
    except (sqlite3.Error, OSError) as error:
        cause = f"cannot hold the tables while they are combined ({getattr(error, 'strerror', None) or error})"
        raise OutputError(str(scratch.parent), cause, "Check that its disk has space and can be written to") from error


def natural_order(name: str) -> bytes:
    """Sorts in any case, with 2 before 10, "a.pdf" before "a 2.pdf", and a folder's files together."""

    def by_size(match: re.Match[str]) -> str:
        digits = str(int(match[0]))
        return f"{len(digits):03}{digits}"

    stem = _NUMBER.sub(by_size, os.path.splitext(name)[0].casefold()).replace("/", "\x01")
    return os.fsencode(f"{stem}\x00{name}")
