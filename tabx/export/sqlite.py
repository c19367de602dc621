"""SQLite: a typed table for each dataset."""

import sqlite3
from collections.abc import Iterable
from contextlib import closing
from datetime import date

from tabx.errors import OutputError
from tabx.export.datasets import Dataset, storable_rows

FORMAT_VERSION = 1
_TYPES = {str: "TEXT", int: "INTEGER", float: "REAL", bool: "BOOLEAN", date: "DATE"}


def to_sqlite(datasets: Iterable[Dataset]) -> bytes:
    with closing(sqlite3.connect(":memory:")) as database:
        fill(database, datasets)
        return database.serialize()


def fill(database: sqlite3.Connection, datasets: Iterable[Dataset]) -> None:
    database.execute(f"PRAGMA user_version = {FORMAT_VERSION}")
    for dataset in datasets:
        if len(dataset.columns) > database.getlimit(sqlite3.SQLITE_LIMIT_COLUMN):
            raise OutputError(dataset.name, "has more columns than SQLite allows", "Use --tidy, or --to csv")
        name = _quoted(dataset.name)
        columns = ", ".join(f"{_quoted(column)} {_TYPES[kind]}" for column, kind in dataset.columns.items())
        rows = (
            [each.isoformat() if isinstance(each, date) else each for each in row] for row in storable_rows(dataset)
        )
        database.execute(f"CREATE TABLE {name} ({columns})")
        database.executemany(f"INSERT INTO {name} VALUES ({', '.join('?' * len(dataset.columns))})", rows)
    database.commit()


def sql_name(name: str) -> str:
    """Needs no quotes, as a rule. Names that begin with "sqlite_" are SQLite's own."""
    return "_" * name.startswith("sqlite-") + name.replace("-", "_")


def _quoted(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'
