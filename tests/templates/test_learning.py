import json
from dataclasses import replace
from pathlib import Path

import pytest

import tabx
from benchmarks.statements import USUAL, statement
from tabx.conversion.corrections import with_corrections
from tabx.options import Options
from tabx.review.session import Session
from tabx.review.templating import Example, make_template
from tabx.templates.file import to_bytes
from tests.pictures import texts
from tests.plans import correct, plan_of_statement, stock_plan
from tests.reports import STOCK, report


def learned(path, name="learned.json"):
    with Session(Path(path), str(path), with_corrections(Path(path), Options(ocr="never"))) as session:
        made = make_template([Example.of(session, session.whole(), ["p001-t1"])])
    Path(name).write_bytes(to_bytes(made.template))
    return made, json.loads(Path(name).read_text())


@pytest.mark.parametrize(
    ("layout", "begin"),
    [
        (USUAL, "with"),
        (replace(USUAL, amounts_on_last_line=True), "after"),
        (replace(USUAL, is_ruled=True, amounts_on_last_line=True), "at-rules"),
    ],
)
def test_one_statement_teaches_how_to_read_another(tabx_command, layout, begin):
    january = statement(2, 1, layout, has_income=False)
    correct("january.pdf", january.pdf, plan_of_statement(january, layout))
    made, content = learned("january.pdf")
    assert content["tables"][0]["rows"]["begin"] == begin and not any("reads" in each for each in made.caveats)
    assert [column["type"] for column in content["tables"][0]["columns"]] == ["date", "text", "number", "any", "number"]
    other = statement(8, 3, layout, has_income=True, repeats_header=False, is_mirrored=True)
    assert texts(tabx.extract(other.pdf, template="learned.json").tables[0])[1:] == other.rows


def test_it_holds_none_of_the_data_and_no_year(tabx_command):
    rows = [["Item", "Units 2024", "31.12.2024"], *STOCK[1:]]
    correct("stock.pdf", report(rows), stock_plan())
    _, content = learned("stock.pdf")
    assert [column["header"] for column in content["tables"][0]["columns"]] == ["Item", "Units *", "*"]
    assert not any(text in json.dumps(content) for text in ("Pump", "1,204.50", "2024", "stock"))
    later = [["Item", "Units 2025", "31.12.2025"], *STOCK[1:]]
    assert texts(tabx.extract(report(later), template="learned.json").tables[0]) == later


def test_a_header_over_columns_is_kept(tabx_command):
    rows = [["", "Counted", ""], *STOCK]
    correct("stock.pdf", report(rows), stock_plan(7, header_rows=2, merged=["B1:C1"]))
    _, content = learned("stock.pdf")
    assert content["tables"][0]["groups"] == [{"header": "Counted", "over": [2, 3]}]
    (table,) = tabx.extract(report(rows), template="learned.json").tables
    assert table.column_names() == ["Item", "Counted / Units", "Counted / Value"]


@pytest.mark.parametrize(
    ("days", "amount", "locale"),
    [
        (("13/01/2024", "02/03/2024"), "1,204.50", "en_GB"),
        (("01/13/2024",) * 2, "1,204.50", "en_US"),
        (("13.01.2024",) * 2, "1.204,50", "de_DE"),
        (("01/02/2024",) * 2, "1,204.50", None),
    ],
)
def test_the_locale_is_kept_only_if_the_document_settles_it(tabx_command, days, amount, locale):
    correct("a.pdf", report([["Item", "Day", "Value"], *(["Pump", day, amount] for day in days)]), stock_plan(3))
    made, content = learned("a.pdf")
    assert content["locale"] == locale and any('set "locale"' in each for each in made.caveats) == (locale is None)


def test_what_it_cannot_repeat_is_said(tabx_command):
    correct("stock.pdf", report(STOCK), stock_plan(texts={"A2": "Bilge pump"}))
    assert learned("stock.pdf")[0].caveats == [
        'The template reads 1 row of p001-t1 otherwise, such as "Bilge pump | 12 | 1,204.50".'
    ]


def test_inspect_saves_it_and_replaces_none_unasked(call_tabx):
    Path("stock.pdf").write_bytes(report(STOCK))
    result = call_tabx("inspect", "stock.pdf", "--save-template", "stock.json")
    assert result.returncode == 0 and "Item | Units | Value" in result.stderr
    assert texts(tabx.extract(report(STOCK[:3]), template="stock.json").tables[0]) == STOCK[:3]
    Path("stock.json").write_text("mine")
    assert call_tabx("inspect", "stock.pdf", "--save-template", "stock.json").returncode == 7
    Path("letter.pdf").write_bytes(report(None))
    result = call_tabx("inspect", "letter.pdf", "--save-template", "letter.json")
    assert result.returncode == 2 and "has no table for" in result.stderr and not Path("letter.json").exists()
