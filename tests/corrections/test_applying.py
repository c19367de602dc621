import json
from pathlib import Path

import pytest

import tabx
from tests.pictures import texts
from tests.plans import correct, stock_plan, x_of, y_of
from tests.reports import STOCK, STOCK_AREA, report
from tests.runs import put, running_table, status, stock

RENAMED = stock_plan(texts={"A2": "Bilge pump"})


def test_a_plan_needs_nothing_from_the_networks(tabx_command, monkeypatch):
    monkeypatch.setattr("tabx.pipeline.find_regions", lambda *_: [])
    document = tabx.extract(correct("a.pdf", report(STOCK), stock_plan(texts={"C2": "1,304.50"}, caption="Stock")))
    (table,) = document.tables
    assert texts(table)[2:] == STOCK[2:] and table.caption == "Stock" and table.grid()[1][2].value == 1304.5
    assert "1,822.75" in table.warnings[0]
    assert document.notices == ["The corrections in a.pdf.corrections.json were applied."]


def test_what_a_plan_leaves_of_a_table_is_not_lost_unless_it_is_struck(tabx_command):
    first, rest = tabx.extract(correct("a.pdf", report(STOCK), stock_plan(2))).tables
    assert texts(first) + texts(rest) == STOCK
    struck = [{"page": 1, "box": STOCK_AREA}]
    document = tabx.extract(correct("a.pdf", report(STOCK, STOCK), stock_plan(2), no_tables=struck), stitch=False)
    assert list(map(texts, document.tables)) == [STOCK[:2], STOCK]


def test_pieces_are_joined_and_parted_as_told(tabx_command):
    box = {"page": 2, "box": STOCK_AREA}
    (table,) = tabx.extract(correct("a.pdf", report(STOCK, STOCK), joins=[box | {"join": "below"}])).tables
    assert texts(table) == STOCK + STOCK[1:]
    (table,) = tabx.extract(correct("a.pdf", report(STOCK, STOCK), joins=[box | {"join": "beside"}])).tables
    assert texts(table) == [row + row[1:] for row in STOCK]
    long = running_table(STOCK[0], STOCK[1:5] * 8, STOCK[1:3])
    parted = correct("b.pdf", long, joins=[{"page": 2, "box": [72, 90, 432, 150], "join": "apart"}])
    assert (len(tabx.extract(long).tables), len(tabx.extract(parted).tables)) == (1, 2)


PLACE, NOWHERE = {"page": 1, "box": STOCK_AREA}, {"page": 1, "box": [0, 700, 50, 750]}


@pytest.mark.parametrize(
    ("entries", "said"),
    [
        ({"tables": [stock_plan(page=9)]}, "the table on page 9 has no effect: the document has 1 page"),
        ({"tables": [NOWHERE]}, "a table on page 1 has no effect: its box holds no words of its own"),
        ({"kept": [PLACE | {"page": 2, "doubt": "rows"}]}, "the kept doubt on page 2 has no effect"),
        ({"no_tables": [NOWHERE]}, "the deletion on page 1 has no effect: its box holds no words"),
        ({"joins": [PLACE | {"join": "below"}]}, "the join on page 1 has no effect: no table comes before it"),
        ({"joins": [NOWHERE | {"join": "apart"}]}, "the join on page 1 has no effect: there is no table at its place"),
        ({"typed": [NOWHERE | {"text": "Drill"}]}, 'the text "Drill" on page 1 has no effect'),
        ({"stated": [NOWHERE | {"of": "row", "role": "total"}]}, "the role on page 1 has no effect"),
    ],
)
def test_a_correction_that_can_have_no_effect_is_named(tabx_command, entries, said):
    document = tabx.extract(correct("a.pdf", report(STOCK), **entries))
    (notice,) = document.notices
    assert notice.startswith(f"In a.pdf.corrections.json, {said}") and texts(document.tables[0]) == STOCK


def test_the_others_are_applied_and_pages_that_were_not_asked_for_are_no_mistake(tabx_command):
    path = correct("a.pdf", report(STOCK, STOCK), RENAMED, stock_plan(page=2), stock_plan(page=9))
    document = tabx.extract(path, pages="1")
    assert (
        document.notices[1:] == ["The other corrections in a.pdf.corrections.json were applied."]
        and "page 9" in document.notices[0]
    )
    assert texts(document.tables[0])[1][0] == "Bilge pump"


def test_a_header_that_format_1_has_renamed_is_known_on_the_next_page(tabx_command):
    first = {"page": 1, "box": [72, 90, 432, 750], "columns": [192, 312], "rows": list(range(110, 750, 20))}
    content = running_table(STOCK[0], STOCK[1:5] * 8, STOCK[1:3])
    (table,) = tabx.extract(correct("a.pdf", content, first | {"header_rows": 1, "texts": {"A1": "Part"}})).tables
    assert texts(table) == [["Part", *STOCK[0][1:]], *STOCK[1:5] * 8, *STOCK[1:3]]


def test_a_changed_document_is_not_corrected_and_even_cron_hears_of_it(call_tabx):
    correct("in/a.pdf", stock(), RENAMED)
    put("in/a.pdf", stock("Drill"))
    result = call_tabx("convert", "in", "-o", "out", "--quiet")
    assert result.returncode == 0 and "were not applied: the document has changed" in result.stderr
    assert "Drill" in Path("out/a-p001-t1.csv").read_text() and status()["a.pdf"]["state"] == "doubtful"
    assert "were not applied" in call_tabx("convert", "in/a.pdf", "-o", "-", "--quiet").stderr


def test_a_folder_run_follows_them_as_they_come_and_go(call_tabx):
    put("in/a.pdf", stock())
    put("in/b.pdf", stock("Drill"))
    command, output = ("convert", "in", "-o", "out"), Path("out/a-p001-t1.csv")
    call_tabx(*command)
    correct("in/a.pdf", stock(), RENAMED)
    assert call_tabx(*command, "--dry-run").stdout == b"in/a.pdf: other corrections\n"
    said = call_tabx(*command).stderr
    assert "were applied" in said and "in: 1 converted, 1 unchanged\n" in said and "Bilge pump" in output.read_text()
    assert "in: 0 converted" in call_tabx(*command).stderr
    Path("in/a.pdf.corrections.json").unlink()
    assert "in: 1 converted" in call_tabx(*command).stderr and "Bilge" not in output.read_text()


def test_in_a_folder_of_their_own_they_are_found_by_the_content(tabx_command):
    correct("a.pdf", stock(), RENAMED)
    sha256 = json.loads(Path("a.pdf.corrections.json").read_text())["sha256"]
    Path("kept").mkdir()
    Path("a.pdf.corrections.json").rename(f"kept/a.pdf.{sha256[:12]}.corrections.json")
    assert texts(tabx.extract(stock(), corrections="kept").tables[0])[1][0] == "Bilge pump"
    assert "not applied" in tabx.extract(put("a.pdf", stock("Drill")), corrections="kept").notices[0]


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({"columns": [x_of(9)]}, "tables[0].columns has a line outside the box"),
        ({"texts": {"D1": "x"}}, "tables[0].texts.D1 names no cell of its table. Name one from A1 to C6"),
        ({"merged": ["A1:B2", "B2:C2"]}, "tables[0].merged has ranges that overlap"),
        ({"box": [0, y_of(1), 500, 0]}, "tables[0].box is [0, 220, 500, 0]"),
        ({"header_rows": 7}, "tables[0].header_rows is 7"),
    ],
)
def test_a_mistake_fails_its_input_alone(call_tabx, changes, said):
    correct("in/a.pdf", stock(), stock_plan(**changes))
    put("in/b.pdf", stock("Drill"))
    result = call_tabx("convert", "in", "-o", "out")
    assert result.returncode == 2 and f"in/a.pdf.corrections.json: {said}" in result.stderr
    assert [path.name for path in Path("out").glob("*.csv")] == ["b-p001-t1.csv"]
