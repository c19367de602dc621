"""What one run after another does to a folder."""

import os
import pty
import shutil
import sqlite3
import subprocess
from contextlib import closing, suppress
from pathlib import Path

import pymupdf
import pytest

from tests.reports import STOCK, report
from tests.runs import HEAVY_MODULES, TABX, modules_loaded, put, status, stock, tree, until

LEDGER = Path("out/.tabx/ledger.sqlite")
SILENT = (0, "")


def test_the_tree_is_mirrored_with_the_bytes_of_single_files(calm, run_tabx):
    assert {path.rpartition("-p0")[0] for path in calm} == {"a", "b", "m/c", "m/long", "m/n/d", "z/e"}
    run_tabx("convert", "in/m/c.pdf", "in/m/long.pdf", "-o", "single/m", "--jobs", "1")
    assert tree("single") == {path: content for path, content in calm.items() if os.path.dirname(path) == "m"}


def test_an_unchanged_folder_and_its_status_load_nothing_heavy(converted):
    os.utime("in/a.pdf")
    assert not modules_loaded("convert", "in", "-o", "out") & HEAVY_MODULES
    assert not modules_loaded("status", "out") & HEAVY_MODULES
    assert tree("out") == converted


def test_only_what_is_new_changed_or_gone_is_converted(converted, run_tabx):
    put("in/new.pdf", stock())
    put("in/m/long.pdf", stock("Drill"))
    put("in/notes.txt", b"")
    os.remove("out/b-p001-t1.csv")
    os.remove("in/z/e.pdf")
    before = tree("out"), LEDGER.read_bytes()
    rehearsal = run_tabx("convert", "in", "-o", "out", "--dry-run")
    assert rehearsal.stdout == b"in/b.pdf: outputs are gone\nin/new.pdf: new\nin/m/long.pdf: changed\n"
    assert (tree("out"), LEDGER.read_bytes()) == before
    result = run_tabx("convert", "in", "-o", "out")
    assert (result.returncode, result.stderr.splitlines()[-1]) == (0, "in: 3 converted, 3 unchanged, 1 skipped")
    after = tree("out")
    assert b"Drill" in after.pop("m/long-p001-t1.csv") and b"Pump" in after.pop("new-p001-t1.csv")
    assert after == {path: content for path, content in converted.items() if "long" not in path}


def test_a_dry_run_makes_no_folder(calm, convert):
    assert convert("--dry-run", "--include", "?.pdf", "--exclude", "m") == (
        0,
        "in/a.pdf: new\nin/b.pdf: new\nin/z/e.pdf: new\n",
    )
    assert not os.path.exists("out")


def test_edited_and_foreign_files_are_never_touched(converted, convert):
    mine = dict.fromkeys(["a-p001-t1.csv", "b-p001-t1.csv", "m/long-p002-t1.csv", "new-p001-t1.csv"], b"mine")
    for path, content in mine.items():
        put(f"out/{path}", content)
    for path in ("b", "m/long", "new"):
        put(f"in/{path}.pdf", stock("Drill"))
    code, printed = convert()
    assert code == 7 and sorted(line.partition(". ")[0] for line in printed.splitlines()) == [
        "out/b-p001-t1.csv: has been edited since tabx wrote it",
        "out/new-p001-t1.csv: exists with different content",
    ]
    os.remove("out/new-p001-t1.csv")
    assert convert() == SILENT
    assert [path for path, content in tree("out").items() if content == b"mine"] == list(mine)[:3]
    assert b"Drill" in tree("out")["new-p001-t1.csv"]
    assert convert("--force") == SILENT
    assert [path for path, content in tree("out").items() if content == b"mine"] == ["m/long-p002-t1.csv"]


def test_other_options_reconvert_and_other_formats_stay_while_they_are_true(converted, convert):
    assert convert("--include", "a.pdf", "--delimiter", ";") == SILENT
    assert convert("--include", "a.pdf", "--to", "md") == SILENT
    assert tree("out")["a-p001-t1.csv"].startswith(b"Item;Units") and "a-p001-t1.md" in tree("out")
    put("in/a.pdf", stock("Drill"))
    assert convert("--include", "a.pdf", "--to", "md") == SILENT
    assert status()["a.pdf"]["outputs"] == [path for path in tree("out") if path.startswith("a-")] == ["a-p001-t1.md"]


def test_another_version_reconverts_only_on_request(converted, convert):
    with closing(sqlite3.connect(LEDGER)) as ledger, ledger:
        ledger.execute("UPDATE inputs SET version = '0.0.1' WHERE path = 'a.pdf'")
    assert convert("--dry-run") == SILENT
    assert convert("--dry-run", "--reconvert") == (0, "in/a.pdf: converted by another version\n")


def test_a_failure_is_told_once_until_the_file_changes(converted, convert):
    put("in/a.pdf", b"Dear reader")
    code, printed = convert()
    assert code == 3 and printed.startswith("in/a.pdf: is not a PDF") and printed.count("\n") == 1
    assert convert() == SILENT
    assert convert("--retry-failed") == (code, printed)
    put("in/a.pdf", b"Dear writer")
    assert convert() == (code, printed)
    assert tree("out") == converted
    os.remove("in/a.pdf")
    assert status()["a.pdf"]["state"] == "deleted"


def test_a_password_or_a_higher_limit_retries_and_the_password_is_not_stored(convert):
    put("in/locked.pdf", report(STOCK, password="swordfish"))
    put("in/two.pdf", stock(pages=2))
    assert convert("--max-pages", "1")[0] in (4, 6) and not tree("out")
    assert convert("--password", "swordfish") == SILENT and len(tree("out")) == 3
    assert b"swordfish" not in LEDGER.read_bytes()
    assert convert("--dry-run") == SILENT


def test_missing_ocr_is_told_once_and_retried(convert):
    put("in/scan.pdf", report("scan"))
    os.mkdir("no-models")
    code, printed = convert("--ocr-models", "no-models")
    assert code == 5 and "OCR" in printed
    assert convert("--ocr-models", "no-models") == SILENT
    assert convert("--dry-run") == (0, "in/scan.pdf: failed before\n")


def test_damaged_weights_stop_the_run_and_blame_no_file(calm, convert, monkeypatch):
    put("weights/SHA256SUMS", b"")
    monkeypatch.setenv("TABX_WEIGHTS", "weights")
    code, printed = convert()
    assert (code, printed.count("\n")) == (8, 1)
    assert {each["state"] for each in status().values()} == {"pending"}


def test_inputs_with_one_stem_and_odd_names_keep_outputs_of_their_own(convert):
    odd = os.fsdecode(b"caf\xe9\n")
    with pymupdf.open() as pdf:
        put("in/a.png", pdf.new_page(width=200, height=200).get_pixmap().tobytes("png"))
    for name in ("a.pdf", "b.pdf", f"{odd}.pdf"):
        put(f"in/{name}", stock())
    convert("--to", "json", "--ocr", "never")
    put("in/B.PDF", stock("Drill"))
    convert("--to", "json", "--ocr", "never")
    assert set(tree("out")) - {"a-png.json"} == {"a-pdf.json", "b.json", "B-pdf.json", f"{odd}.json"}
    assert b"Pump" in tree("out")["b.json"] and status()[f"{odd}.pdf"]["outputs"] == [f"{odd}.json"]


def test_a_moved_folder_is_known_and_another_one_replaces_nothing(converted, run_tabx):
    os.rename("in", "moved")
    assert run_tabx("convert", "moved", "-o", "out").stderr == "moved: 0 converted, 6 unchanged\n"
    put("other/a.pdf", stock("Drill"))
    assert run_tabx("convert", "other", "-o", "out").returncode == 0
    after = tree("out")
    assert b"Drill" in after.pop("a-pdf-p001-t1.csv") and after == converted


def test_without_an_output_folder_the_outputs_lie_beside_the_inputs(run_tabx):
    put("in/m/a.pdf", stock())
    assert run_tabx("convert", "in").returncode == 0
    assert list(tree("in")) == ["m/a-p001-t1.csv", "m/a.pdf"] and status("in")["m/a.pdf"]["state"] == "done"


@pytest.mark.parametrize("damage", ["lost", "cut", "garbled"])
def test_a_lost_or_damaged_ledger_costs_no_data(converted, convert, damage):
    whole = LEDGER.read_bytes()
    LEDGER.unlink()
    if damage != "lost":
        damaged = {"cut": whole[:6000], "garbled": whole.replace(b'[["-p', b'{["-p')}
        LEDGER.write_bytes(damaged[damage])
    code, printed = convert("--include", "a.pdf")
    assert code == 0 and ("was damaged" in printed) == (damage != "lost")
    assert tree("out") == converted and status()["a.pdf"]["outputs"] == ["a-p001-t1.csv"]


def test_a_file_that_is_open_for_writing_waits_and_a_whole_one_does_not(convert):
    os.mkdir("in")
    Path("in/whole.pdf").write_bytes(stock())
    with open("in/slow.pdf", "wb", buffering=0) as download:
        download.write(stock()[:900])
        assert convert() == SILENT and list(tree("out")) == ["whole-p001-t1.csv"]
        download.write(stock()[900:])
    assert convert() == SILENT and len(tree("out")) == 2


def test_a_file_that_grows_in_pieces_waits(start):
    put("in/slow.pdf", stock()[:900])

    def add_a_piece():
        with open("in/slow.pdf", "ab") as file:
            file.write(b" ")
        return run.poll() is not None

    run = start()
    until(add_a_piece)
    assert (run.returncode, run.stderr.read()) == SILENT and status()["slow.pdf"]["state"] == "pending"


def test_what_may_not_be_read_is_told_once_and_retried(converted, convert):
    without_privilege = ["setpriv", "--bounding-set=-dac_override,-dac_read_search"] if os.geteuid() == 0 else []
    if without_privilege and not shutil.which("setpriv"):
        pytest.skip("root reads everything, and setpriv is not on PATH")
    put("in/new.pdf", stock()).chmod(0)
    os.chmod("in/z", 0)
    command = [*without_privilege, *TABX, "convert", "in", "-o", "out", "--quiet"]
    first, second = (subprocess.run(command, capture_output=True, text=True) for _ in range(2))
    os.chmod("in/new.pdf", 0o644)
    os.chmod("in/z", 0o755)
    assert first.returncode == 3 and [line.split()[0] for line in first.stderr.splitlines()] == ["in/z:", "in/new.pdf:"]
    assert (second.returncode, second.stderr) == convert() == SILENT
    assert [each["state"] for each in status().values()] == ["done"] * 7


def test_status_says_why(converted, convert, run_tabx):
    put("in/empty.pdf", b"")
    put("in/off.pdf", report([*STOCK[:-1], [*STOCK[-1][:-1], "1,922.75"]]))
    convert()
    *_, doubtful, failed, total = run_tabx("status", "out").stdout.decode().splitlines()
    assert doubtful.split()[:4] == ["doubtful", "off.pdf", "1", "p001-t1:"] and "1,722.75" in doubtful
    assert failed.split()[:4] == ["failed", "empty.pdf", "is", "empty."]
    assert total == "8 inputs: 6 done, 1 doubtful, 1 failed"
    missing = run_tabx("status", "in")
    assert missing.returncode == 10 and missing.stderr.startswith("in: has no ledger")


def test_a_terminal_shows_speed_and_time_left(start, monkeypatch):
    put("in/a.pdf", stock())
    monkeypatch.setenv("TERM", "xterm")
    ours, theirs = pty.openpty()
    run = start(command=[*TABX, "convert", "in", "-o", "out"], stderr=theirs)
    os.close(theirs)
    shown = b""
    with open(ours, "rb", buffering=0) as terminal, suppress(OSError):
        while piece := terminal.read(4096):
            shown += piece
    assert run.wait() == 0 and all(text in shown for text in (b"1/1", b"pages/s", b"left", b"1 converted"))
