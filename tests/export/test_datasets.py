"""SQLite and Parquet."""

import io
import sqlite3
from datetime import date

import pyarrow.parquet
import pytest

from tabx.errors import OutputError, UsageError
from tabx.export import ExportOptions, Format, files, stream
from tests.tables import document, sales, table


def database(*tables, **options):
    opened = sqlite3.connect(":memory:")
    opened.deserialize(stream(document(*tables), Format.SQLITE, ExportOptions(**options)))
    return opened


def columns(opened, name="p001_t1"):
    return {name: kind for _, name, kind, *_ in opened.execute(f"PRAGMA table_info({name})")}


def test_a_typed_table_for_each_and_one_that_lists_them():
    opened = database(sales(title="Sales"), sales(page=4, warnings=["a total is off"]), repeat_spans=True)
    assert list(columns(opened).values()) == ["TEXT", "REAL", "REAL", "DATE"]
    assert opened.execute("SELECT * FROM p004_t1").fetchall()[1:] == [
        ("North", -310.25, -0.04, "2022-11-30"),
        ("South & <East>", 7, None, None),
    ]
    assert opened.execute("SELECT name, title, page, n_rows, doubtful, doubts FROM tables").fetchall() == [
        ("p001_t1", "Sales", 1, 3, 0, None),
        ("p004_t1", None, 4, 3, 1, "a total is off"),
    ]


def test_names_that_are_empty_repeated_or_like_sql_stay_names():
    header = ["", "Sum", "SUM", "Sum 2", 'a"); DROP TABLE tables; --', "x\0y\udce9"]
    opened = database(table([header, ["a\udce9"] * len(header)]))
    assert list(columns(opened)) == ["Column 1", "Sum", "SUM 2", "Sum 2 2", header[4], r"x y\udce9"]
    assert opened.execute("SELECT count(*) FROM tables").fetchone() == (1,)


def test_text_among_numbers_is_kept_beside_them_and_never_summed():
    opened = database(table([["Code", "Sum"], ["00417", "1,204.50"], ["00418", "12 kg"], ["00419", "3.50"]]))
    assert columns(opened) == {"Code": "TEXT", "Sum": "REAL", "Sum text": "TEXT"}
    assert opened.execute('SELECT min(Code), sum(Sum), max("Sum text") FROM p001_t1').fetchone() == (
        "00417",
        1208,
        "12 kg",
    )


def test_a_table_too_wide_for_sqlite_is_refused_with_a_remedy():
    with pytest.raises(OutputError, match="--tidy"):
        database(
            table([["a"] * (sqlite3.connect(":memory:").getlimit(sqlite3.SQLITE_LIMIT_COLUMN) + 1)], header_rows=0)
        )


def test_parquet_has_a_file_for_each_and_one_that_lists_them():
    written = dict(files(document(sales(), table([["Only", "a header"]])), Format.PARQUET, ExportOptions()))
    assert list(written) == ["-p001-t1.parquet", "-p001-t2.parquet", "-tables.parquet"]
    first, second, listed = (
        pyarrow.parquet.read_table(io.BytesIO(content)).to_pydict() for content in written.values()
    )
    assert (first["Sales / 2024"], first["Opened"][0]) == ([1204.5, -310.25, 7], date(2021, 3, 5))
    assert second == {"Only": [], "a header": []} and listed["name"] == ["p001-t1", "p001-t2"]


def test_parquet_says_what_to_install(monkeypatch):
    monkeypatch.setattr("tabx.export.options.find_spec", lambda name: None)
    with pytest.raises(UsageError, match=r"\[parquet\]"):
        ExportOptions().check([Format.PARQUET])
