"""Templates of format 2, as they are learned from one sample or several."""

import json
from pathlib import Path

import pymupdf
import pytest

import tabx
from benchmarks.own_templates import outcome
from benchmarks.statements import statement
from tests.pictures import texts
from tests.plans import correct, stock_plan, x_of
from tests.reports import STOCK, STOCK_AREA, report
from tests.runs import put
from tests.templates.test_file import tabula

STAFF = [STOCK[0], ["Cooks", "3", "210.00"], ["Drivers", "7", "395.50"], ["Guards", "2", "88.25"]]


def headed(*header, rows=STOCK):
    return [list(header), *([*row, "1.00"][: len(header)] for row in rows[1:])]


def read(*pages):
    return list(map(texts, tabx.extract(report(*pages), template="t.json").tables))


@pytest.fixture
def learn(call_tabx):
    def save(*samples):
        for i, rows in enumerate(samples):
            put(f"samples/{i}.pdf", report(rows))
        return learned("samples")

    def learned(*paths):
        assert call_tabx("inspect", *paths, "--save-template", "t.json").returncode == 0
        return json.loads(Path("t.json").read_text())["tables"]

    save.of = learned
    return save


@pytest.mark.parametrize(
    "pdf",
    [report(STOCK[1:]), report(STOCK, STAFF, STOCK), statement(3, 2, repeats_header=False).pdf],
    ids=["no header", "one header thrice", "statement"],
)
def test_a_template_reads_its_sample_as_a_plain_conversion_does(tabx_command, pdf):
    assert outcome(put("a.pdf", pdf)) == "alike"


def test_from_one_sample_only_periods_may_vary(learn):
    learn(headed("Item", "Units Q1 2024", "March 2024"))
    assert read(later := headed("Item", "Units Q3 2025", "30 Sept 2025")) == [later]
    for other in (headed("Item", "Staff Q1 2024", "March 2024"), headed("Item", "Units Q1 2024", "March 2024", "Fee")):
        with pytest.raises(tabx.MisfitError, match=f'found "{" . ".join(other[0])}" on page 1'):
            read(other)


def test_what_varies_among_the_samples_may_vary(learn):
    (table,) = learn(headed("Item", "Units", "Value EUR"), headed("Item", "Units", "Value USD", "Fee", rows=STAFF))
    assert [(each["header"], each.get("optional")) for each in table["columns"]][2:] == [
        ("Value *", None),
        ("Fee", True),
    ]
    for rows in (headed("Item", "Units", "Value GBP"), headed("Item", "Units", "Value GBP", "Fee")):
        assert read(rows) == [rows]
    with pytest.raises(tabx.MisfitError):
        read(headed("Item", "Units", "Value GBP", "Tax"))


def test_a_report_known_by_its_rows_may_gain_a_column_with_a_notice(learn):
    learn(STOCK, STOCK)
    document = tabx.extract(report(wider := headed(*STOCK[0], "Fee")), template="t.json")
    assert texts(document.tables[0]) == wider and 'does not know: "Fee"' in document.notices[0]
    with pytest.raises(tabx.MisfitError):
        read(headed(*STOCK[0], "Fee", rows=STAFF))


def test_two_tables_of_one_header_are_told_apart_by_their_labels(learn):
    tables = learn.of(put("a.pdf", report(STOCK, STAFF)))
    assert read(STOCK, STAFF) == [STOCK, STAFF]
    Path("t.json").write_text(json.dumps({"format_version": 2, "tables": [tables[1] | {"optional": False}]}))
    assert read(STAFF, STOCK) == [STAFF]
    with pytest.raises(tabx.MisfitError):
        read(STOCK)


def test_a_renamed_header_is_looked_for_as_printed(learn):
    (table,) = learn.of(correct("a.pdf", report(STOCK), stock_plan(texts={"C1": "Euros"})))
    assert (table["columns"][2]["header"], table["columns"][2]["name"]) == ("Value", "Euros")
    assert read(STAFF) == [headed("Item", "Units", "Euros", rows=STAFF)]


def test_columns_that_were_joined_are_joined_in_other_files(learn):
    learn.of(correct("a.pdf", report(STOCK), stock_plan(columns=[x_of(2)])))
    assert read(STAFF) == [[[f"{a} {b}", c] for a, b, c in STAFF]]


def test_columns_that_were_parted_are_parted_in_other_files(learn):
    def coded(rows):
        return [["Code Item", *STOCK[0][1:]], *([f"{4100 + i} {row[0]}", *row[1:]] for i, row in enumerate(rows[1:5]))]

    learn.of(correct("a.pdf", report(coded(STOCK)), stock_plan(5, columns=[x_of(0) + 31, x_of(1), x_of(2)])))
    assert read(coded(STAFF)) == [[[*row[0].split(), *row[1:]] for row in coded(STAFF)]]


def test_no_template_is_saved_if_a_sample_cannot_be_read(call_tabx):
    result = call_tabx("inspect", put("a.pdf", report(STOCK)), "missing.pdf", "--save-template", "t.json")
    assert result.returncode and "missing.pdf" in result.stderr and not Path("t.json").exists()


def test_tabulas_boxes_are_in_the_pages_own_units(tabx_command):
    with pymupdf.open(stream=report(STOCK)) as pdf:
        pdf.xref_set_key(pdf[0].xref, "UserUnit", "2")
        assert texts(tabx.extract(pdf.tobytes(), template=tabula((1, STOCK_AREA))).tables[0]) == STOCK


def test_a_stored_template_of_format_2_gives_what_it_gave(call_tabx):
    sample = Path(__file__).parents[1] / "stored" / "template-2"
    result = call_tabx("convert", sample / "stock.pdf", "--template", sample / "stock.json", "-o", "-")
    assert (result.returncode, result.stdout) == (0, (sample / "stock.csv").read_bytes())
