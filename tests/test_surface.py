"""What has been released must keep working. Additions pass these tests; removals and changes do not.

The files in `stored/` were written by the release that brought their format. Add to them, and never write them anew.
"""

import csv
import dataclasses
import inspect
import json
import shutil
import sqlite3
from contextlib import closing
from datetime import date
from operator import itemgetter
from pathlib import Path

import pytest
from typer.main import get_command

import tabx
from tabx import errors
from tabx.cli import app
from tabx.export.json import to_json
from tests.runs import put, stock, tree

STORED = Path(__file__).parent / "stored"
LEDGER = Path("out/.tabx/ledger.sqlite")

READING_FLAGS = """-o= --output= --force -q --quiet --pages= --password= --area= --locale= --no-stitch --recheck --ocr=
    --ocr-models= --lang= --max-file-mb= --max-pages= --max-megapixels= --max-words="""
FLAGS = {
    "convert": f"""{READING_FLAGS} --to= --min-confidence= --plain-numbers --delimiter= --bom --repeat-spans --raw
        -j= --jobs= --timeout= --scheduler= --include= --exclude= --retry-failed --reconvert --dry-run""",
    "inspect": READING_FLAGS,
    "status": "--json",
}
ATTRIBUTES = {
    "Document": "name page_count tables skipped damage complete notices to_pandas",
    "Table": """cells parts page bbox n_rows n_cols header_rows caption notes confidence doubtful warnings
        grid body column_names to_pandas""",
    "Cell": "row col rowspan colspan text value number_format page bbox confidence doubtful warning",
    "Part": "page bbox",
    "SkippedPage": "page reason message",
    "Limits": "file_mb pages megapixels words_per_page",
}
BASES = {
    "TabxError": Exception,
    "UsageError": tabx.TabxError,
    "WeightsError": tabx.TabxError,
    "InputError": tabx.TabxError,
    "PasswordError": tabx.InputError,
    "NeedsOcrError": tabx.InputError,
    "LimitError": tabx.InputError,
    "SkippedPagesWarning": UserWarning,
}
EXIT_CODES = {
    errors.TabxError: 1,
    errors.UsageError: 2,
    errors.InputError: 3,
    errors.PasswordError: 4,
    errors.NeedsOcrError: 5,
    errors.LimitError: 6,
    errors.OutputError: 7,
    errors.WeightsError: 8,
    errors.DoubtError: 9,
    errors.LedgerError: 10,
    errors.WorkersError: 11,
    errors.MisfitError: 12,
    errors.BusyError: 75,
}


def offered_flags(command):
    """Those that take a value end with =."""
    options = [each for each in get_command(app).commands[command].params if each.opts[0].startswith("-")]
    assert not any(option.required for option in options)
    return {
        name if option.is_flag else f"{name}=" for option in options for name in option.opts + option.secondary_opts
    }


def holds(new, old):
    """Whether the new JSON has all of the old."""
    if isinstance(old, dict):
        return all(key in new and holds(new[key], value) for key, value in old.items())
    if isinstance(old, list):
        return len(new) == len(old) and all(map(holds, new, old))
    return new == old


@pytest.mark.parametrize("command", FLAGS)
def test_the_flags_are_still_offered_and_all_are_documented(command):
    assert offered_flags(command) >= set(FLAGS[command].split())
    manual = (STORED.parents[1] / "docs/usage.md").read_text()
    assert [flag for flag in offered_flags(command) if f"`{flag.rstrip('=')}" not in manual] == []


def test_the_exit_codes_stand_and_are_documented():
    assert {error: error.exit_code for error in EXIT_CODES} == EXIT_CODES
    manual = (STORED.parents[1] / "docs/formats.md").read_text()
    assert [code for code in EXIT_CODES.values() if f"\n| {code} |" not in manual] == []


def test_the_python_names_are_still_offered():
    assert set(tabx.__all__) >= {"extract", *ATTRIBUTES, *BASES}
    for name, attributes in ATTRIBUTES.items():
        assert set(dir(getattr(tabx, name))) >= set(attributes.split())
    for name, base in BASES.items():
        assert issubclass(getattr(tabx, name), base)
    assert vars(tabx.InputError("a", "b", "c")).items() >= {"name": "a", "cause": "b", "remedy": "c"}.items()


def test_extract_takes_what_it_took_with_the_same_defaults():
    defaults = dict.fromkeys(["pages", "password", "locale", "ocr_models", "lang", "limits"])
    defaults |= {"areas": (), "stitch": True, "recheck": False, "ocr": "auto"}
    signature = inspect.signature(tabx.extract)
    assert signature.bind(b"", **defaults).arguments == signature.bind(source=b"", **defaults).arguments
    call = signature.bind(b"")
    call.apply_defaults()
    assert call.arguments.items() >= defaults.items()


def build(kind, content, **others):
    fields = {field.name for field in dataclasses.fields(kind)}
    return kind(**{key: value for key, value in content.items() if key in fields} | others)


def test_a_stored_result_is_written_again_whole():
    stored = json.loads((STORED / "result-1.json").read_text())

    def cell(content):
        value = content["value"]
        return build(tabx.Cell, content, value=date.fromisoformat(value) if isinstance(value, str) else value)

    def table(content):
        parts = [build(tabx.Part, part) for part in content["parts"]]
        return build(tabx.Table, content, parts=parts, cells=list(map(cell, content["cells"])))

    skipped = [build(tabx.SkippedPage, page) for page in stored["skipped"]]
    document = build(tabx.Document, stored, skipped=skipped, tables=list(map(table, stored["tables"])))
    assert stored["format_version"] == 1 and holds(json.loads(to_json(document)), stored)


def lay_out(sample):
    shutil.copytree(STORED / sample, ".", dirs_exist_ok=True)
    Path("tables").rename("out")
    LEDGER.parent.mkdir()
    with closing(sqlite3.connect(LEDGER)) as ledger:
        ledger.executescript(Path("ledger.sql").read_text())


@pytest.fixture
def stored_folders(tabx_command):
    lay_out("folders-1")


def test_a_stored_ledger_opens_whole(stored_folders, run_tabx):
    shown = run_tabx("status", "out", "--json").stdout
    assert holds(json.loads(shown), json.loads(Path("status.json").read_text()))
    put("in/2024/stock.pdf", stock("Drill"))
    result = run_tabx("convert", "in", "-o", "out", "--pages", "1-2", "--locale", "en_US", "--delimiter", ";")
    assert result.returncode == 0 and "in: 1 converted, 1 unchanged, 1 failed before" in result.stderr
    assert list(tree("out")) == ["2024/stock-p001-t1.csv", "off-p001-t1.csv"]
    assert b"Drill" in tree("out")["2024/stock-p001-t1.csv"]


def test_a_stored_ledger_takes_combine_and_keeps_its_outputs(stored_folders, call_tabx):
    command, before = (
        ("convert", "in", "-o", "out", "--pages", "1-2", "--locale", "en_US", "--delimiter", ";"),
        tree("out"),
    )
    assert "in: 0 converted" in call_tabx(*command).stderr
    assert "item-units-value: 15 rows from 2 files" in call_tabx(*command, "--combine").stderr
    assert tree("out").items() > before.items()


def test_stored_tables_are_combined_again_without_their_inputs_being_read(call_tabx):
    lay_out("combined-1")
    shutil.copytree("state", LEDGER.parent, dirs_exist_ok=True)
    assert holds(json.loads(call_tabx("status", "out", "--json").stdout), json.loads(Path("status.json").read_text()))
    (name, before), *_ = tree("out").items()
    command = ("convert", "in", "-o", "out", "--combine")
    assert "in: 0 converted" in call_tabx(*command, "--plain-numbers").stderr
    assert b"off.pdf,1,Pump,12,1204.5\n" in tree("out")[name]
    assert "in: 0 converted" in call_tabx(*command).stderr and tree("out") == {name: before}


def test_stored_tables_of_the_first_format_are_read_anew_for_the_long_form(call_tabx):
    lay_out("combined-1")
    shutil.copytree("state", LEDGER.parent, dirs_exist_ok=True)
    assert "in: 2 converted" in call_tabx("convert", "in", "-o", "out", "--combine", "--tidy").stderr
    assert b",Pump,data,Value,,1204.5," in tree("out")["combined.csv"]


def test_a_stored_template_reads_what_it_read(call_tabx):
    sample = STORED / "template-1"
    result = call_tabx(
        "convert", sample / "statement.pdf", "--template", sample / "bank.json", "-o", "-", "--plain-numbers"
    )
    assert (result.returncode, result.stdout) == (0, (sample / "statement.csv").read_bytes())


def test_stored_corrections_give_what_they_gave(call_tabx):
    sample = STORED / "corrections-1"
    result = call_tabx("convert", sample / "stock.pdf", "--pages", "1-3", "-o", "-", "--to", "md")
    stored, now = (text.splitlines() for text in ((sample / "stock.md").read_bytes(), result.stdout))
    assert result.returncode == 0 and set(stored) <= set(now)
    assert [line for line in now if line.startswith(b"|")] == [line for line in stored if line.startswith(b"|")]


def test_stored_corrections_of_the_second_format_give_what_they_gave(call_tabx):
    sample = STORED / "corrections-2"
    result = call_tabx("convert", sample / "parts.pdf", "-o", "-", "--tidy")
    stored, now = (
        csv.DictReader(text.splitlines()) for text in ((sample / "parts.csv").read_text(), result.stdout.decode())
    )
    meaning = itemgetter("section", "item", "role", "column", "period", "value", "unit", "scale")
    assert list(map(meaning, now)) == list(map(meaning, stored))
    (table,) = tabx.extract(sample / "parts.pdf").tables
    assert (table.caption, table.notes, table.grid()[3][0].colspan) == ("Spare parts", "Counted twice", 2)


def test_a_newer_ledger_is_refused_and_kept(stored_folders, run_tabx):
    with closing(sqlite3.connect(LEDGER)) as ledger:
        ledger.executescript("ALTER TABLE inputs RENAME TO sources; PRAGMA user_version = 99")
    before = LEDGER.read_bytes(), tree("out")
    for command in ("convert in -o out", "convert in -o out --dry-run", "status out"):
        result = run_tabx(*command.split())
        assert result.returncode == 10 and "format version 99" in result.stderr and "Upgrade tabx" in result.stderr
    assert (LEDGER.read_bytes(), tree("out")) == before
