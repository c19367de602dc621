import csv
import json
from pathlib import Path

import pytest

from benchmarks.statements import statement, strangers
from tests.plans import correct, plan_of_statement
from tests.reports import STOCK, report
from tests.runs import modules_loaded, put, status

COMBINED = Path("out/combined-date-details-paidout-paidin-balance.csv")


def combined_rows():
    return [[source, *rest] for source, _, *rest in csv.reader(COMBINED.read_text().splitlines()[1:])]


@pytest.fixture
def rows(tabx_command):
    made = {f"{number}.pdf": statement(number, pages) for number, pages in ((2, 2), (10, 1))}
    for name, each in made.items():
        put(f"in/{name}", each.pdf)
    return [[name, *row] for name, each in made.items() for row in each.rows]


def test_a_stranger_is_named_and_the_others_become_one_table(call_tabx, bank, rows):
    put("in/5.pdf", strangers()[0])
    result = call_tabx("convert", "in", "-o", "out", "--template", bank, "--combine")
    assert result.returncode == 12 and "lacks 5.pdf: does not fit bank.json" in result.stderr
    assert combined_rows() == rows and status()["5.pdf"]["exit_code"] == 12


def test_only_a_template_that_says_something_else_makes_files_due(call_tabx, save_template, rows):
    command = ("convert", "in", "-o", "out", "--template")
    assert "2 converted" in call_tabx(*command, save_template()).stderr
    Path("copy.json").write_text(json.dumps(json.loads(Path("bank.json").read_text())), encoding="utf-8-sig")
    assert "0 converted" in call_tabx(*command, "copy.json").stderr
    assert "2 converted" in call_tabx(*command, save_template(locale="en_IE")).stderr


def test_each_file_takes_the_template_that_fits(call_tabx, bank, save_template, rows):
    put("in/stock.pdf", report(STOCK))
    stock = save_template("stock.json", columns=[{"header": header} for header in STOCK[0]])
    result = call_tabx("convert", "in", "-o", "out", "--template", stock, "--template", bank, "--combine")
    assert result.returncode == 0 and combined_rows() == rows
    assert "stock.pdf,1,Valve,140,386.15\n" in Path("out/combined-item-units-value.csv").read_text()


def test_a_correction_outranks_the_template_in_the_combined_table(call_tabx, bank, rows):
    command = ("convert", "in", "-o", "out", "--template", bank, "--combine")
    call_tabx(*command)
    made = statement(10, 1)
    correct("in/10.pdf", made.pdf, plan_of_statement(made) | {"texts": {"B2": "Brought over"}})
    assert "1 converted, 1 unchanged" in call_tabx(*command).stderr
    rows[-len(made.rows)][2] = "Brought over"
    assert combined_rows() == rows
    assert "0 converted" in call_tabx(*command).stderr and combined_rows() == rows


def test_a_table_is_followed_over_pages_that_workers_read_apart(call_tabx, bank, monkeypatch):
    monkeypatch.setattr("tabx.workers.steps.PAGES_PER_STEP", 1)
    made = statement(6, 3, repeats_header=False, is_mirrored=True)
    put("in/a.pdf", made.pdf)
    call_tabx("convert", "in", "-o", "out", "--template", bank, "--combine")
    assert [row[1:] for row in combined_rows()] == made.rows


def test_a_plain_conversion_loads_none_of_this(tabx_command):
    Path("stock.pdf").write_bytes(report(STOCK))
    words = ("templat", "corrected", "tabx.corrections", "review", "bottle")
    assert [name for name in modules_loaded("convert", "stock.pdf") if any(word in name for word in words)] == []
