"""`--combine` on folders from one run to the next, and on lists of files."""

import csv
import json
import os
import shutil
import sqlite3
from contextlib import closing
from itertools import count
from pathlib import Path

import pytest

from tabx.conversion import convert
from tabx.folders.ledger import Ledger
from tests.reports import STOCK, report
from tests.runs import HEAVY_MODULES, modules_loaded, put, stock, tree

COMBINE = ("convert", "in", "-o", "out", "--combine")
NAME = "combined-item-units-value.csv"
TABLE = Path("out", NAME)
RECORD = Path("out/.tabx/combined.json")


def items(path=TABLE):
    """Each input, with the item that tells it from the others."""
    header, *rows = csv.reader(path.read_text().splitlines())
    assert header == ["Source file", "Source page", *STOCK[0]] and len(rows) % len(STOCK[1:]) == 0
    return [(row[0], row[2]) for row in rows[:: len(STOCK[1:])]]


@pytest.fixture
def read(monkeypatch):
    """The inputs that were read. What each gives is remembered, to spare the time."""
    names, known, extract = [], {}, convert.extract

    def remembering(source, name, options, on_page=None):
        names.append(Path(name).name)
        key = source.exists() and source.read_bytes(), options
        if key not in known:
            known[key] = extract(source, name, options, on_page)
        return known[key]

    monkeypatch.setattr(convert, "extract", remembering)
    return names


@pytest.fixture
def combined(call_tabx, read):
    put("in/10.pdf", stock("Ten"))
    put("in/2.pdf", stock("Two"))
    assert call_tabx(*COMBINE).returncode == 0
    read.clear()
    return [("2.pdf", "Two"), ("10.pdf", "Ten")]


def combined_status(call_tabx):
    return json.loads(call_tabx("status", "out", "--json").stdout)["combined"]


def test_only_what_is_new_or_changed_is_read(combined, call_tabx, read):
    assert items() == combined and list(tree("out")) == [NAME]
    put("in/3.pdf", stock("Three"))
    put("in/10.pdf", stock("Drill"))
    assert (
        call_tabx(*COMBINE, "--dry-run").stdout == b"in/10.pdf: changed\nin/3.pdf: new\nout/combined: to be made anew\n"
    )
    assert items() == combined
    assert call_tabx(*COMBINE).stderr.splitlines()[-3:] == [
        "in: 2 converted, 1 unchanged",
        f"combined: 1 table -> {TABLE}",
        "  item-units-value: 15 rows from 3 files",
    ]
    assert items() == [combined[0], ("3.pdf", "Three"), ("10.pdf", "Drill")] and read == ["10.pdf", "3.pdf"]


def test_an_unchanged_folder_writes_nothing_and_loads_nothing_heavy(combined, call_tabx):
    before = [path.stat().st_mtime_ns for path in (TABLE, RECORD)]
    assert not modules_loaded(*COMBINE) & HEAVY_MODULES
    assert call_tabx(*COMBINE, "--dry-run").stdout == b""
    assert [path.stat().st_mtime_ns for path in (TABLE, RECORD)] == before


def test_other_formats_and_a_lost_output_read_no_input(combined, call_tabx, read):
    call_tabx(*COMBINE, "--to", "xlsx", "--data-only")
    assert list(tree("out")) == [NAME, "combined.xlsx"]
    call_tabx(*COMBINE, "--delimiter", ";")
    TABLE.unlink()
    call_tabx(*COMBINE, "--delimiter", ";")
    assert TABLE.read_text().startswith("Source file;") and read == []
    call_tabx(*COMBINE, "--locale", "en_US")
    assert len(read) == len(combined)


def test_the_long_form_reads_no_input_again_and_grows_from_run_to_run(combined, call_tabx, read):
    command = (*COMBINE, "--tidy", "--to", "csv", "--to", "sqlite")
    assert call_tabx(*command).returncode == 0 and read == []
    assert list(tree("out")) == ["combined.csv", "combined.sqlite"]
    put("in/3.pdf", stock("Three"))
    assert "30 rows from 3 files" in call_tabx(*command).stderr and read == ["3.pdf"]
    with closing(sqlite3.connect("out/combined.sqlite")) as database:
        query = "SELECT count(DISTINCT \"table\"), sum(value) FROM figures WHERE role = 'data' AND column = 'Units'"
        assert database.execute(query).fetchone() == (1, 3 * 537)
    assert not modules_loaded(*command) & HEAVY_MODULES
    assert "0 of 1 table" in call_tabx(*command, "--match", "nothing").stderr and tree("out") == {}


def test_the_table_follows_inputs_that_are_renamed_deleted_or_excluded(combined, call_tabx):
    os.rename("in/2.pdf", "in/20.pdf")
    assert "left out" not in call_tabx(*COMBINE).stderr and items() == [combined[1], ("20.pdf", "Two")]
    call_tabx(*COMBINE, "--exclude", "20.pdf")
    assert items() == [combined[1]]
    os.remove("in/10.pdf")
    assert "left out: 10.pdf\n" in call_tabx(*COMBINE).stderr and items() == [("20.pdf", "Two")]
    put("in/20.pdf", report([["Part", *STOCK[0][1:]], *STOCK[1:]]))
    call_tabx(*COMBINE)
    assert list(tree("out")) == ["combined-part-units-value.csv"]


def test_an_input_folder_that_has_become_empty_leaves_the_table_and_says_so(combined, call_tabx, read):
    os.rename("in", "unmounted")
    os.mkdir("in")
    result = call_tabx(*COMBINE, "--quiet")
    assert result.returncode == 0 and result.stderr.startswith("in: has no inputs now") and items() == combined
    assert call_tabx(*COMBINE, "--dry-run").stdout == b"" and not combined_status(call_tabx)["up_to_date"]
    os.rmdir("in")
    os.rename("unmounted", "in")
    assert call_tabx(*COMBINE, "--quiet").stderr == "" and combined_status(call_tabx)["up_to_date"] and read == []


def test_one_of_several_folders_that_has_become_empty_keeps_its_rows(call_tabx, read):
    command = ("convert", "in/a", "in/b", "in/never", "-o", "out", "--combine", "--quiet")
    put("in/a/1.pdf", stock("One"))
    put("in/b/2.pdf", stock("Two"))
    os.mkdir("in/never")
    assert call_tabx(*command).stderr == ""
    os.remove("in/b/2.pdf")
    assert call_tabx(*command).stderr.startswith("in/b: has no inputs now") and len(items()) == 2


def test_every_summary_and_the_status_name_what_the_table_lacks(combined, call_tabx):
    put("in/2.pdf", b"")
    put("in/3.pdf", report(STOCK, "scan"))
    put("in/4.pdf", report([*STOCK[:-1], [*STOCK[-1][:-1], "1,922.75"]]))
    command = (*COMBINE, "--ocr", "never", "--min-confidence", "0.01")
    first, second = call_tabx(*command), call_tabx(*command)
    assert (first.returncode, second.returncode) == (3, 0)
    assert items() == [("3.pdf", "Pump"), ("4.pdf", "Pump"), combined[1]]
    for told in (first.stderr, second.stderr, call_tabx("status", "out").stdout.decode()):
        whole, part = (line for line in told.splitlines() if line.startswith("  lacks"))
        assert whole == "  lacks 2.pdf: is empty" and part.startswith("  lacks a part of 3.pdf: page 2: ")
    assert call_tabx(*command, "--quiet").stderr == ""
    shown = combined_status(call_tabx)
    assert shown["lacks"][0] == {"source": "2.pdf", "in_part": False, "reason": "is empty"}
    assert (shown["up_to_date"], shown["outputs"], shown["tables"][0]["doubtful_tables"]) == (True, [NAME], 1)


def test_a_file_that_is_still_being_written_is_lacking(combined, call_tabx):
    with open("in/3.pdf", "wb"):
        assert "lacks 3.pdf: is not converted yet" in call_tabx(*COMBINE).stderr


def test_an_edited_table_is_kept_until_it_is_forced(combined, call_tabx):
    TABLE.write_text("mine")
    assert call_tabx(*COMBINE).returncode == 0
    put("in/30.pdf", stock())
    for _ in range(2):
        result = call_tabx(*COMBINE, "--quiet")
        assert result.returncode == 7 and "has been edited" in result.stderr and TABLE.read_text() == "mine"
    assert b"not up to date" in call_tabx("status", "out").stdout
    assert call_tabx(*COMBINE, "--force").returncode == 0 and items() == [*combined, ("30.pdf", "Pump")]


def test_a_run_without_combine_leaves_the_table_and_says_that_it_is_behind(combined, call_tabx):
    put("in/30.pdf", stock())
    call_tabx("convert", "in", "-o", "out")
    assert items() == combined and not combined_status(call_tabx)["up_to_date"]


@pytest.mark.parametrize("lost", [".tabx", ".tabx/tables", ".tabx/combined.json", ".tabx/ledger.sqlite"])
def test_lost_records_cost_only_time(combined, call_tabx, lost):
    (shutil.rmtree if os.path.isdir(f"out/{lost}") else os.remove)(f"out/{lost}")
    assert call_tabx(*COMBINE).returncode == 0
    put("in/30.pdf", stock())
    assert call_tabx(*COMBINE).returncode == 0 and items() == [*combined, ("30.pdf", "Pump")]


def test_stored_tables_that_are_damaged_never_reach_the_table(combined, call_tabx):
    path = Path("out/.tabx/tables/2.tables")
    path.write_bytes(path.read_bytes().replace(b"386.15", b"886.15"))
    put("in/30.pdf", stock())
    result = call_tabx(*COMBINE)
    assert result.returncode == 7 and "is damaged" in result.stderr and items() == combined
    assert call_tabx(*COMBINE).returncode == 0 and len(items()) == 3 and "886.15" not in TABLE.read_text()


def test_a_newer_record_is_refused_and_kept(combined, call_tabx):
    RECORD.write_text('{"format_version": 99}')
    assert call_tabx(*COMBINE).returncode == call_tabx("status", "out").returncode == 10
    assert "99" in RECORD.read_text()


def test_a_kill_at_any_step_leaves_a_whole_table_and_no_row_twice(combined, call_tabx, monkeypatch):
    """The folder is copied as it is before and after each rename and commit: that is what a kill there leaves."""
    moments = count()

    def copying(real):
        def step(*arguments):
            shutil.copytree("out", f"killed/{next(moments)}")
            real(*arguments)
            shutil.copytree("out", f"killed/{next(moments)}")

        return step

    put("in/2.pdf", stock("Drill"))
    put("in/3.pdf", stock("Three"))
    before = TABLE.read_bytes()
    with monkeypatch.context() as patch:
        patch.setattr(os, "replace", copying(os.replace))
        patch.setattr(Ledger, "commit", copying(Ledger.commit))
        call_tabx(*COMBINE)
    calm = tree("out")
    assert items() == [("2.pdf", "Drill"), ("3.pdf", "Three"), combined[1]] and len(os.listdir("killed")) > 20
    for killed in list(Path("killed").iterdir()):
        shutil.rmtree("out")
        killed.rename("out")
        assert TABLE.read_bytes() in (before, calm[NAME])
        assert call_tabx(*COMBINE).returncode == 0 and tree("out") == calm
        assert (
            not [*Path("out").rglob("*.tmp"), *Path("out").rglob("scratch")]
            and combined_status(call_tabx)["up_to_date"]
        )


@pytest.mark.parametrize("jobs", [1, 2])
def test_files_by_name_and_stdout_give_the_bytes_of_a_folder_run(combined, call_tabx, jobs):
    result = call_tabx("convert", "in/10.pdf", "in/gone.pdf", "in/2.pdf", "--combine", "-o", "list", "-j", jobs)
    assert result.returncode == 3 and "  lacks gone.pdf: does not exist" in result.stderr
    assert tree("list") == tree("out") and os.listdir("list") == [NAME]
    for inputs in (["in"], ["in/2.pdf", "in"], ["in/2.pdf", "in/10.pdf"]):
        assert call_tabx("convert", *inputs, "--combine", "-o", "-").stdout == TABLE.read_bytes()


def test_files_by_name_replace_a_different_table_only_by_force(combined, call_tabx):
    assert call_tabx("convert", "in/2.pdf", "--combine").returncode == 0
    both = ("convert", "in/2.pdf", "in/10.pdf", "--combine")
    assert call_tabx(*both).returncode == 7 and items(Path("in", NAME)) == combined[:1]
    assert call_tabx(*both, "--force").returncode == 0 and items(Path("in", NAME)) == combined


def test_inputs_in_several_folders_need_a_place_and_are_told_apart(call_tabx, read):
    for year in (2024, 2025):
        put(f"{year}/a.pdf", stock())
    for inputs in (["2024", "2025"], ["2024/a.pdf", "2025/a.pdf"]):
        assert call_tabx("convert", *inputs, "--combine").returncode == 2
        assert call_tabx("convert", *inputs, "--combine", "-o", "out").returncode == 0
        assert [source for source, _ in items()] == ["2024/a.pdf", "2025/a.pdf"]
        shutil.rmtree("out")
