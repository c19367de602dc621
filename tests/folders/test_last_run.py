import os
from pathlib import Path

import pytest

from tabx.export.options import ExportOptions
from tabx.folders.last_run import RECORD, LastRun, load_last_run
from tests.reports import STOCK, report
from tests.runs import put, status

STORED = Path(__file__).parent.parent / "stored" / "last-run-1"
WRONG_TOTAL = [*STOCK[:-1], ["Total", "537", "1,922.75"]]


@pytest.mark.parametrize("password", [["--password", "hush"], ["--password=hush"]])
def test_the_command_is_kept_without_its_password(call_tabx, monkeypatch, password):
    put("in/a.pdf", report(None))
    call_tabx("convert", "in", *password, "-o", "out", "--force", "--delimiter", ";", "--corrections", "fixes")
    last, here = load_last_run(Path("out")), Path.cwd()
    assert b"hush" not in ("out" / RECORD).read_bytes()
    assert (last.corrections_folder, last.writing) == (here / "fixes", ExportOptions(delimiter=";"))
    assert last.command(last.corrections_folder) == "tabx convert in -o out --delimiter ';' --corrections fixes"
    monkeypatch.chdir("in")
    assert last.command(here / "mine").startswith(f"cd {here} && ")
    assert last.command(here / "mine").endswith(f"--corrections {here / 'mine'}")


def test_the_stored_record_is_read_and_a_damaged_one_passed_over(tmp_path):
    last = load_last_run(STORED)
    assert (last.corrections_folder, last.writing) == (STORED.resolve().parent / "fixes", ExportOptions(bom=True))
    assert last.arguments[:2] == ["convert", "in"]
    put(tmp_path / RECORD, b'{"format_version": 1, "argum')
    assert load_last_run(tmp_path) == LastRun()


def test_an_input_that_is_gone_or_replaced_is_no_longer_doubtful(call_tabx):
    for name in "abc":
        put(f"in/{name}.pdf", report(WRONG_TOTAL))
    call_tabx("convert", "in", "-o", "out")
    os.remove("in/a.pdf")
    put("in/b.pdf", report(STOCK))
    os.utime("in/c.pdf")
    assert [each["state"] for each in status().values()] == ["deleted", "pending", "doubtful"]
