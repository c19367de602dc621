"""The ledger of an output folder: what each input was, how it was converted, and which files are tabx's own."""

import json
import os
import sqlite3
from collections.abc import Iterator
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any, NamedTuple

from tabx.conversion.inputs import folded

FORMAT_VERSION = 1

SCHEMA = f"""
BEGIN;
CREATE TABLE inputs (
    id INTEGER PRIMARY KEY,
    path TEXT NOT NULL,
    root TEXT NOT NULL,
    stem TEXT NOT NULL,
    state TEXT NOT NULL,
    sha256 TEXT NOT NULL,
    stamp TEXT NOT NULL,
    options TEXT NOT NULL,
    limits TEXT NOT NULL,
    version TEXT NOT NULL,
    retry INTEGER NOT NULL,
    tables INTEGER,
    problems TEXT NOT NULL,
    doubts TEXT NOT NULL,
    outputs TEXT NOT NULL,
    folded_stem TEXT NOT NULL UNIQUE,
    UNIQUE (path, root)
);
PRAGMA user_version = {FORMAT_VERSION};
COMMIT;
"""
_PLAIN = ("path", "root", "stem", "state", "sha256", "stamp", "options", "limits", "version", "retry", "tables")
_COLUMNS = ", ".join(("id", *_PLAIN, "problems", "doubts", "outputs"))
_IS_FOUND = "root = ? AND path IN found"


class State(StrEnum):
    PENDING = "pending"
    WRITING = "writing"
    """Its outputs are being written, or a run was killed while they were."""
    DONE = "done"
    DOUBTFUL = "doubtful"
    FAILED = "failed"


class Output(NamedTuple):
    ending: str
    sha256: str
    input_sha256: str


class Problem(NamedTuple):
    exit_code: int
    name: str
    cause: str
    remedy: str


@dataclass(slots=True)
class Entry:
    id: int | None
    path: str
    """Under the root. That of a folder which could not be listed ends with a slash."""
    root: str
    """The input folder, as seen from the output folder."""
    stem: str
    """Under the output folder. It stays this input's for good."""
    state: State = State.PENDING
    sha256: str = ""
    stamp: str = ""
    options: str = ""
    limits: str = ""
    version: str = ""
    retry: bool = False
    """Whether it failed for a reason outside the file."""
    tables: int | None = None
    problems: list[Problem] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)
    outputs: list[Output] = field(default_factory=list)
    """While a file is being replaced it is listed twice, so that it is known whichever content a kill leaves."""


class Ledger:
    def __init__(self, database: sqlite3.Connection, *, is_new: bool) -> None:
        self._database, self.is_new = database, is_new
        if is_new:
            database.executescript(SCHEMA)

    def __getitem__(self, id: int) -> Entry:
        return next(self._select("WHERE id = ?", id))

    def __iter__(self) -> Iterator[Entry]:
        return self._select("ORDER BY path, root")

    def at(self, path: str) -> list[Entry]:
        """One for each input folder that has had a file at this path."""
        return list(self._select("WHERE path = ?", _stored(path)))

    def interrupted(self) -> list[Entry]:
        return list(self._select("WHERE state = ?", State.WRITING))

    def begin_noting(self) -> None:
        """What is noted lasts only as long as the ledger is open."""
        self._database.execute("CREATE TEMP TABLE found (path PRIMARY KEY)")

    def note_found(self, path: str) -> None:
        self._database.execute("INSERT OR IGNORE INTO found VALUES (?)", [_stored(path)])

    def found(self, root: str) -> Iterator[Entry]:
        return self._select(f"WHERE {_IS_FOUND} ORDER BY path", _stored(root))

    def not_found(self, root: str) -> Iterator[Entry]:
        """Those whose content is that of no input that was found."""
        clause = f"WHERE sha256 NOT IN (SELECT sha256 FROM inputs WHERE {_IS_FOUND}) ORDER BY path, root"
        return self._select(clause, _stored(root))

    def is_taken(self, stem: str) -> bool:
        rows = self._database.execute("SELECT 1 FROM inputs WHERE folded_stem = ?", [_stored(folded(stem))])
        return bool(rows.fetchall())

    def put(self, entry: Entry) -> int:
        plain = (_stored(getattr(entry, column)) for column in _PLAIN)
        lists = map(json.dumps, (entry.problems, entry.doubts, entry.outputs))
        row = (entry.id, *plain, *lists, _stored(folded(entry.stem)))
        statement = f"REPLACE INTO inputs ({_COLUMNS}, folded_stem) VALUES ({', '.join('?' * len(row))})"
        entry.id = self._database.execute(statement, row).lastrowid or 0
        return entry.id

    def store(self, entry: Entry, *, durably: bool = False) -> None:
        """Put and commit. Only a durable commit waits for the disk."""
        if not durably:
            self.put(entry)
            self.commit()
            return
        self.commit()
        ((usual,),) = self._database.execute("PRAGMA synchronous")
        self._database.execute("PRAGMA synchronous = EXTRA")
        self.store(entry)
        self._database.execute(f"PRAGMA synchronous = {usual}")

    def remove(self, entry: Entry) -> None:
        self._database.execute("DELETE FROM inputs WHERE id = ?", [entry.id])

    def commit(self) -> None:
        self._database.commit()

    def _select(self, clause: str, *values: object) -> Iterator[Entry]:
        return map(_entry, self._database.execute(f"SELECT {_COLUMNS} FROM inputs {clause}", values))


def _stored(value: object) -> object:
    """A file's name need not be UTF-8."""
    return os.fsencode(value) if isinstance(value, str) and not value.isprintable() else value


def _entry(row: tuple[Any, ...]) -> Entry:
    values: list[Any] = [os.fsdecode(value) if isinstance(value, bytes) else value for value in row]
    *plain, problems, doubts, outputs = values
    entry = Entry(*plain)
    entry.state, entry.doubts = State(entry.state), json.loads(doubts)
    entry.problems = [Problem(*problem) for problem in json.loads(problems)]
    entry.outputs = [Output(*output) for output in json.loads(outputs)]
    return entry
