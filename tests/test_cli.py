"""The command, in a process of its own, on real PDFs."""

import csv
import errno
import io
import json
import os
import pty
import re
import shutil
import subprocess
from itertools import chain
from pathlib import Path
from unittest.mock import Mock

import lxml.html
import openpyxl
import pymupdf
import pytest

import tabx
from tabx.conversion import convert
from tabx.terminal.help import SECTIONS
from tests.reports import STOCK, STOCK_AREA, report
from tests.runs import HEAVY_MODULES, modules_loaded, put, running_table

ALL_FORMATS = [word for to in ("csv", "xlsx", "html", "json", "md") for word in ("--to", to)]


@pytest.fixture
def stock(tabx_command) -> Path:
    path = Path("stock.pdf")
    path.write_bytes(report(STOCK))
    return path


def rows(content: bytes):
    return list(csv.reader(io.StringIO(content.decode())))


def files(folder="."):
    return {path.name: path.read_bytes() for path in sorted(Path(folder).iterdir())}


def test_csv_beside_the_input_by_default(run_tabx, stock):
    result = run_tabx("convert", stock)
    assert (result.returncode, result.stdout) == (0, b"")
    assert result.stderr.startswith("stock.pdf: 1 table -> stock-p001-t1.csv\n")
    assert rows(Path("stock-p001-t1.csv").read_bytes()) == STOCK


def test_the_example_in_every_format_twice_gives_the_same_bytes(run_tabx, example):
    shutil.copy(example, "report.pdf")
    for source, folder in ((example, "one/deep"), ("report.pdf", "two")):
        result = run_tabx("convert", source, *ALL_FORMATS, "-o", folder, "--quiet")
        assert (result.returncode, result.stdout, result.stderr) == (0, b"", "")
    per_table = {f"report-{label}.{to}" for label in ("p001-t1", "p001-t2", "p002-t1") for to in ("csv", "html", "md")}
    assert set(files("two")) == per_table | {"report.json", "report.xlsx"}
    assert files("one/deep") == files("two")
    traffic, accounts, fleet = openpyxl.load_workbook("two/report.xlsx")
    assert sum(cell.value for cell in traffic["C"][2:7]) == traffic["C8"].value == 358_659
    assert accounts["B7"].value == -310.25
    assert fleet["E2"].value == 0.992


def test_data_only_leaves_just_the_table_and_redoes_only_the_formats_that_it_changes(call_tabx):
    put("in/off.pdf", report([*STOCK[:-1], [*STOCK[-1][:-1], "1,922.75"]]))
    call_tabx("convert", "in", "-o", "out", "--to", "xlsx")
    assert openpyxl.load_workbook("out/off.xlsx").active.max_row > len(STOCK)
    assert "check p001-t1" in call_tabx("convert", "in", "-o", "out", "--to", "xlsx", "--data-only").stderr
    assert openpyxl.load_workbook("out/off.xlsx").active.max_row == len(STOCK)
    call_tabx("convert", "in", "-o", "out")
    assert call_tabx("convert", "in", "-o", "out", "--data-only").stderr == "in: 0 converted, 1 unchanged\n"


def test_a_different_file_is_replaced_only_by_force(run_tabx, stock):
    output = Path("stock-p001-t1.csv")
    output.write_text("mine")
    result = run_tabx("convert", stock)
    assert result.returncode == 7 and "--force" in result.stderr and output.read_text() == "mine"
    assert run_tabx("convert", stock, "--force").returncode == 0
    assert rows(output.read_bytes()) == STOCK


@pytest.mark.parametrize("flags", [[], ["--timeout", "600"], ["--combine"]])
def test_a_named_input_that_is_overwritten_while_it_is_read_gives_nothing(call_tabx, stock, monkeypatch, flags):
    def overwritten(*arguments):
        document = extract(*arguments)
        stock.write_bytes(stock.read_bytes() + b"\n")
        return document

    extract = convert.extract
    monkeypatch.setattr(convert, "extract", overwritten)
    result = call_tabx("convert", stock, *flags)
    assert result.returncode == 3 and result.stderr.startswith("stock.pdf: changed while it was read.")
    assert list(files()) == ["stock.pdf"]
    with pytest.raises(tabx.InputError, match="changed while"):
        tabx.extract(stock)


@pytest.mark.parametrize(
    "error", [MemoryError(), RuntimeError("Exception during initialization: std::bad_alloc"), OSError(errno.ENOMEM, "")]
)
def test_too_little_memory_is_a_limit_and_no_fault(call_tabx, stock, monkeypatch, error):
    monkeypatch.setattr(convert, "extract", Mock(side_effect=error))
    result = call_tabx("convert", stock)
    assert result.returncode == 6 and result.stderr.startswith("stock.pdf: needs more memory than there is.")


def test_no_table_is_a_success_with_an_empty_json_only(run_tabx):
    Path("prose.pdf").write_bytes(report(None, "blank"))
    result = run_tabx("convert", "prose.pdf", *ALL_FORMATS, "-o", "out")
    assert (result.returncode, result.stderr) == (0, "prose.pdf: no tables found -> out/prose.json\n")
    assert list(files("out")) == ["prose.json"] and json.loads(files("out")["prose.json"])["tables"] == []


def test_bad_inputs_get_a_line_each_and_the_rest_is_converted(run_tabx, stock):
    Path("empty.pdf").touch()
    Path("text.pdf").write_text("Dear reader")
    Path("locked.pdf").write_bytes(report(STOCK, password="secret"))
    names = ["missing.pdf", "empty.pdf", "text.pdf", "locked.pdf"]
    result = run_tabx("convert", *names, stock, "-o", "out", "--quiet")
    assert result.returncode == 3
    assert [line.partition(": ")[0] for line in result.stderr.splitlines()] == names
    assert list(files("out")) == ["stock-p001-t1.csv"]


def test_a_scanned_page_needs_ocr_and_is_never_without_tables(run_tabx):
    Path("scan.pdf").write_bytes(report("scan", "scan"))
    Path("mixed.pdf").write_bytes(report("scan", STOCK))
    result = run_tabx("convert", "scan.pdf", "mixed.pdf", "--ocr", "never", "--to", "json", "-o", "out")
    assert result.returncode == 5 and "OCR" in result.stderr and "no tables" not in result.stderr
    assert "scan.pdf, pages 1-2: " in result.stderr and "mixed.pdf, page 1: " in result.stderr
    assert list(files("out")) == ["mixed.json"]
    mixed = json.loads(files("out")["mixed.json"])
    assert [(page["page"], page["reason"]) for page in mixed["skipped"]] == [(1, "needs-ocr")]
    assert [table["page"] for table in mixed["tables"]] == [2]


def test_the_password_comes_from_the_flag_or_the_environment(run_tabx, monkeypatch):
    locked = report(STOCK, password="secret")
    monkeypatch.setenv("TABX_PASSWORD", "secret")
    assert rows(run_tabx("convert", "-", "-o", "-", stdin=locked).stdout) == STOCK
    assert run_tabx("convert", "-", "--password", "wrong", stdin=locked).returncode == 4


def test_on_a_terminal_the_password_is_asked_for_and_not_shown(tabx_command):
    Path("locked.pdf").write_bytes(report(STOCK, password="secret"))
    ours, theirs = pty.openpty()
    command = [*tabx_command, "convert", "locked.pdf", "--timeout", "600"]
    process = subprocess.Popen(command, stdin=theirs, stdout=theirs, stderr=theirs, start_new_session=True)
    os.close(theirs)
    shown, answers = b"", [b"wrong\n", b"secret\n"]
    with open(ours, "r+b", buffering=0) as terminal:
        while b"1 table" not in shown:
            shown += terminal.read(4096)
            if answers and shown.count(b"Password for locked.pdf: ") > 2 - len(answers):
                terminal.write(answers.pop(0))
        assert process.wait() == 0
    assert b"secret" not in shown and rows(Path("locked-p001-t1.csv").read_bytes()) == STOCK


def test_stdin_is_named_stdin(run_tabx):
    assert run_tabx("convert", "-", "--to", "xlsx", stdin=report(STOCK)).returncode == 0
    assert list(files()) == ["stdin.xlsx"]


def test_stdout_holds_one_document(run_tabx, example):
    def streamed(to):
        return run_tabx("convert", example, "--to", to, "-o", "-").stdout

    assert len(openpyxl.load_workbook(io.BytesIO(streamed("xlsx"))).sheetnames) == 3
    assert len(lxml.html.fromstring(streamed("html")).xpath("/html/body/figure/table")) == 3
    assert files() == {}


def test_csv_of_several_inputs_on_stdout(run_tabx, stock):
    shutil.copy(stock, "again.pdf")
    result = run_tabx("convert", stock, "again.pdf", "-o", "-", "--bom", "--plain-numbers", "--delimiter", ";")
    first, second = result.stdout.decode().split("\n\n")
    assert first + "\n" == "\ufeff" + second and "\nPump;12;1204.5\n" in second


def test_a_closed_pipe_ends_the_run_in_silence(tabx_command, stock):
    reader, writer = os.pipe()
    os.close(reader)
    result = subprocess.run([*tabx_command, "convert", stock, "-o", "-"], stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (result.returncode, result.stderr) == (141, b"")


def test_two_inputs_with_one_stem(run_tabx):
    for folder in ("2024", "2025"):
        Path(folder).mkdir()
        Path(folder, "Lager ü.PDF").write_bytes(report(STOCK))
    assert run_tabx("convert", "2024/Lager ü.PDF", "2025/Lager ü.PDF", "--to", "json", "-o", "out").returncode == 0
    assert list(files("out")) == ["2024-Lager ü.json", "2025-Lager ü.json"]


def test_match_writes_only_those_tables_and_the_summary_names_them(call_tabx, example):
    result = call_tabx("convert", example, "--match", "OPERATING|fleet", "-o", "out")
    assert list(files("out")) == ["report-p001-t2.csv", "report-p002-t1.csv"]
    assert ": 2 of 3 tables -> " in result.stderr and "\n  p001-t2  Table 2. Operating result" in result.stderr
    result = call_tabx("convert", example, "--match", "flet", "--to", "xlsx", "-o", "none")
    assert (result.returncode, Path("none").exists()) == (0, False)
    assert 'the nearest titles are "Table 3. The fleet' in result.stderr
    assert [table.page for table in tabx.extract(example, match="fleet").tables] == [2]


def test_the_long_form_of_several_inputs_on_stdout_has_one_header(call_tabx, stock):
    put("people.pdf", report([["Name", "Post"], ["Ann", "Chair"], ["Bob", "Clerk"], ["Eve", "Pilot"]]))
    result = call_tabx("convert", "people.pdf", stock, shutil.copy(stock, "again.pdf"), "--tidy", "-o", "-")
    assert [line[0] for line in rows(result.stdout)] == ["source", *["stock.pdf"] * 10, *["again.pdf"] * 10]
    assert "left out of the long form, for want of figures: p001-t1" in result.stderr


def test_pages(run_tabx, example):
    result = run_tabx("convert", example, "--pages", "2-", "--to", "json", "-o", "-")
    assert [table["page"] for table in json.loads(result.stdout)["tables"]] == [2]
    assert run_tabx("convert", example, "--pages", "9", "-o", "-").returncode == 2


def test_no_stitch_keeps_the_pieces_of_a_table_apart(run_tabx):
    header, body = STOCK[0], [[f"Part {n}", str(n * 7), f"{n * 3}.50"] for n in range(1, 39)]
    Path("long.pdf").write_bytes(running_table(header, body[:32], body[32:]))
    assert rows(run_tabx("convert", "long.pdf", "-o", "-").stdout) == [header, *body]
    assert run_tabx("convert", "long.pdf", "--no-stitch", "-o", "out").returncode == 0
    pieces = {name: rows(content) for name, content in files("out").items()}
    assert pieces == {"long-p001-t1.csv": [header, *body[:32]], "long-p002-t1.csv": [header, *body[32:]]}


def test_a_long_file_spread_over_workers_gives_the_same_bytes(run_tabx):
    runs = [[[f"Part {page}.{n}", str(n), f"{page}.50"] for n in range(32)] for page in range(3)]
    with pymupdf.open(stream=running_table(STOCK[0], *runs)) as pdf:
        for position in [0] * 9 + [-1] * 10:  # so that the table runs from one worker's pages into the other's
            pdf.new_page(position)
        pdf.save("long.pdf")
    alone, spread = (run_tabx("convert", "long.pdf", "--to", "json", "-o", "-", "-j", jobs).stdout for jobs in (1, 2))
    assert spread == alone
    assert [[part["page"] for part in table["parts"]] for table in json.loads(spread)["tables"]] == [[10, 11, 12]]


def test_an_area_takes_the_place_of_detection(run_tabx, stock):
    x0, y0, x1, y1 = STOCK_AREA
    two_columns = f"1:{x0},{y0},{x0 + (x1 - x0) * 2 / 3},{y1}"
    assert rows(run_tabx("convert", stock, "--area", two_columns, "-o", "-").stdout) == [row[:2] for row in STOCK]


def test_the_area_that_inspect_prints_gives_the_same_table(run_tabx, stock):
    result = run_tabx("inspect", stock)
    assert result.returncode == 0 and b"1,204.50" in result.stdout
    area = result.stdout.decode().partition("--area ")[2].split()[0]
    assert rows(run_tabx("convert", stock, "--area", area, "-o", "-").stdout) == STOCK


def test_inspect_shows_each_cell_on_its_page(run_tabx, example, open_in_browser):
    assert run_tabx("inspect", example, "-o", "check.html").returncode == 0
    page = open_in_browser(Path("check.html").read_bytes())
    assert (page.locator("svg image").count(), page.locator("rect.table").count()) == (2, 3)
    page.get_by_text("(310.25)").hover()
    lit, picture = page.locator("rect.lit").bounding_box(), page.locator("svg image").first.bounding_box()
    with pymupdf.open(example) as pdf:
        (word,), scale = pdf[0].search_for("(310.25)"), picture["width"] / pdf[0].rect.width
    assert 0 < picture["x"] + scale * (word.x0 + word.x1) / 2 - lit["x"] < lit["width"]
    assert 0 < picture["y"] + scale * (word.y0 + word.y1) / 2 - lit["y"] < lit["height"]
    assert page.locator("table").first.bounding_box()["x"] > picture["x"] + picture["width"]


def test_a_wrong_total_is_named_and_fails_only_on_request(run_tabx):
    Path("off.pdf").write_bytes(report([*STOCK[:-1], [*STOCK[-1][:-1], "1,922.75"]]))
    result = run_tabx("convert", "off.pdf", "-o", "-")
    assert result.returncode == 0 and "check p001-t1" in result.stderr and "1,722.75" in result.stderr
    assert run_tabx("convert", "off.pdf", "--min-confidence", "0.01").returncode == 9
    assert b"1,922.75" in Path("off-p001-t1.csv").read_bytes()


@pytest.mark.parametrize("flag", ["--max-pages", "--max-words"])
def test_a_limit_names_the_flag_that_raises_it(run_tabx, example, flag):
    result = run_tabx("convert", example, flag, "1", "-o", "-")
    assert (result.returncode, result.stdout) == (6, b"") and flag in result.stderr


def test_stdin_past_the_size_limit_is_refused(run_tabx):
    result = run_tabx("convert", "-", "--max-file-mb", "1", stdin=bytes(3_000_000))
    assert result.returncode == 6 and "--max-file-mb" in result.stderr


@pytest.mark.parametrize(
    "arguments",
    [
        "--pages 5-3",
        "--area 1:1,2",
        "--locale xx_YY",
        "--min-confidence 90",
        "--delimiter ab",
        "--match (",
        "--tidy --to csv --to html",
        "--index",
        "-o - --to parquet",
        "--timeout 0",
        "--jobs 2 --scheduler tcp://127.0.0.1:1",
        "-o - .",
        "-o tables.xlsx",
        "-o - --to csv --to md",
        "-o - --to json other.pdf",
    ],
)
def test_wrong_usage_is_one_line_before_any_file_is_opened(run_tabx, arguments):
    result = run_tabx("convert", "missing.pdf", *arguments.split())
    (line,) = result.stderr.splitlines()
    assert result.returncode == 2 and line.startswith(arguments.split()[0])


def test_help_and_version_load_nothing_heavy(run_tabx):
    assert run_tabx("--version").stdout.decode() == f"tabx {tabx.__version__}\n"
    assert b"Examples:" in run_tabx("convert", "--help").stdout
    assert not modules_loaded("convert", "--help") & HEAVY_MODULES


def test_help_has_three_examples_and_every_flag_in_a_section(call_tabx):
    shown = call_tabx("convert", "--help").stdout.decode()
    sections = dict(re.findall(r"^(\w[\w ]+):\n((?:  .*\n)+)", shown, re.MULTILINE))
    flags = {title: re.findall(r"^  (?:-\w, )?(--[\w-]+)", text, re.MULTILINE) for title, text in sections.items()}
    assert next(iter(flags)) == "Common" and flags["Common"][:2] == ["--to", "--output"]
    assert flags.pop("Other") == ["--help"]
    of_others = {"--save-template", "--no-browser", "--port"}
    assert sorted([*chain(*flags.values()), *of_others]) == sorted(" ".join(SECTIONS.values()).split())
    assert shown.count("    tabx convert ") == 3


def test_one_short_file_starts_no_workers_and_leaves_no_ledger(stock):
    assert not modules_loaded("convert", stock, "--jobs", "2") & {"pebble", "sqlite3", "distributed"}
    assert list(files()) == ["stock-p001-t1.csv", "stock.pdf"]
