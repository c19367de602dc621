"""Tables in, combined files out, with no PDF."""

import csv
import io
import json
import resource
import sqlite3
import tempfile
from datetime import datetime
from pathlib import Path

import lxml.html
import openpyxl
import psutil
import pytest
from markdown_it import MarkdownIt

from tabx.combine import outputs, stored
from tabx.combine.collection import collect, natural_order
from tabx.combine.summary import Lack
from tabx.errors import OutputError
from tabx.export import xlsx
from tabx.export.options import ExportOptions, Format
from tests.tables import UP, accounts, document, sales, table

HEADER = ["Date", "Text", "Amount"]
COLUMNS = ["Source file", "Source page", *HEADER]
NAME = "date-text-amount"
LACK = Lack("bad.pdf", False, "is empty")


def statement(*texts, header=HEADER, **fields):
    return table([header, *(["2024-03-05", text, "(1,204.50)"] for text in texts)], **fields)


def row(source, text, page=1):
    return [source, str(page), "2024-03-05", text, "(1,204.50)"]


@pytest.fixture
def combine(tmp_path):
    """Gives each file's content by the end of its name, and keeps the summary."""

    def run(inputs, to, lacks=(), **options):
        with collect(Path(tempfile.mkdtemp(dir=tmp_path))) as collection:
            for source, tables in inputs.items():
                collection.add(source, stored.pack(document(*tables)))
            for lack in lacks:
                collection.miss(lack)
            run.summary = collection.summary(tidy=options.get("tidy", False))
            written = outputs.files(collection, [Format(to)], ExportOptions(**options))
            return {ending: path.read_bytes() for ending, path in written.items()}

    return run


def csv_rows(content):
    return list(csv.reader(io.StringIO(content.decode())))


def html_rows(content):
    return [[cell.text_content() for cell in line] for line in lxml.html.fromstring(content).iter("tr")]


def markdown_rows(content):
    return html_rows(MarkdownIt().enable("table").render(content.decode()))


def json_rows(content):
    (whole,) = json.loads(content)["tables"]
    texts = {(cell["row"], cell["col"]): cell["text"] for cell in whole["cells"]}
    return [[texts[line, col] for col in range(whole["n_cols"])] for line in range(whole["n_rows"])]


def book(files):
    return openpyxl.load_workbook(io.BytesIO(files[".xlsx"]))


@pytest.mark.parametrize(
    ("to", "read"), {"csv": csv_rows, "html": html_rows, "md": markdown_rows, "json": json_rows}.items()
)
def test_one_header_then_every_row_in_the_order_of_the_names(combine, to, read):
    inputs = {
        "s10.pdf": [statement("d <b>|*", header=["DATE", "text", "Amo unt"])],
        "s2.pdf": [statement("a", "b"), statement("c", page=3)],
    }
    (content,) = combine(inputs, to).values()
    assert read(content) == [
        COLUMNS,
        row("s2.pdf", "a"),
        row("s2.pdf", "b"),
        row("s2.pdf", "c", 3),
        row("s10.pdf", "d <b>|*"),
    ]


@pytest.mark.parametrize("to", Format)
def test_the_order_of_arrival_changes_no_byte(combine, to):
    inputs = {"a.pdf": [statement("a"), sales()], "caf\udce9.pdf": [sales(), statement("b")], "c.pdf": []}
    assert combine(inputs, to) == combine(dict(reversed(inputs.items())), to) != {}


def test_names_sort_as_a_person_would():
    names = ["2/z.pdf", "2 b/a.pdf", "10/a.pdf", "a.pdf", "a 2.pdf", "A 10.pdf", "b01.pdf", "b1.pdf", "B2.pdf"]
    assert sorted(names[1::2] + names[::2], key=natural_order) == names


def test_other_headers_and_none_make_other_tables(combine):
    plain = [["IBAN", "DE02"], ["Holder", "Ltd"]]
    inputs = {name: [table(plain, header_rows=0), statement("a", "b", "c")] for name in ("a.pdf", "b.pdf")}
    files = combine(inputs | {"c.pdf": [table([["Rate", "Note"], ["x", "y"]])], "d.pdf": []}, "csv")
    assert list(files) == [f"-{NAME}.csv", "-no_header-2-wide.csv", "-rate-note.csv"]
    assert csv_rows(files["-no_header-2-wide.csv"])[1:] == [[name, "1", *line] for name in inputs for line in plain]
    assert [(each.rows, each.files) for each in combine.summary.tables] == [(6, 2), (4, 2), (1, 1)]
    assert combine.summary.notices == [
        "no table was found in d.pdf",
        "the rows of an earlier file are repeated by b.pdf",
    ]


def test_a_header_that_was_taken_for_rows_is_known_by_the_other_files(combine):
    wrapped = table([["Date", "Text", "Am-"], ["", "", "ount"], row("", "c")[2:]])
    inputs = {"a.pdf": [statement("a")], "b.pdf": [statement("b", header_rows=0)], "c.pdf": [wrapped]}
    (content,) = combine(inputs, "csv").values()
    assert csv_rows(content) == [COLUMNS, row("a.pdf", "a"), row("b.pdf", "b"), row("c.pdf", "c")]


def test_a_row_that_one_file_took_for_its_header_stays_a_row_in_the_others(combine):
    inputs = {
        "a.pdf": [statement("x", "a")],
        "b.pdf": [statement("x", "b")],
        "c.pdf": [statement("x", "c", header_rows=2)],
    }
    assert [line[3] for line in csv_rows(combine(inputs, "csv")[f"-{NAME}.csv"])] == ["Text", "x", "a", "x", "b"]


def test_each_row_of_a_stitched_table_has_its_own_page(combine):
    long = statement("a", "b")
    for cell in long.cells[-3:]:
        cell.page = 2
    assert csv_rows(combine({"a.pdf": [long]}, "csv")[f"-{NAME}.csv"])[1:] == [row("a.pdf", "a"), row("a.pdf", "b", 2)]


def test_csv_takes_its_options_and_guards_the_files_name(combine):
    options = {"bom": True, "delimiter": ";", "plain_numbers": True, "repeat_spans": True}
    (content,) = combine({"=a.pdf": [sales()], "b.pdf": [sales()]}, "csv", **options).values()
    assert content.decode().startswith("\ufeffSource file;") and content.decode().count("\ufeff") == 1
    assert "\n'=a.pdf;1;North;-310.25;-0.04;2022-11-30\n" in content.decode()


def test_a_header_cell_that_reaches_into_the_body_shifts_nothing(combine):
    (content,) = combine({"a.pdf": [table([["A", "B"], [UP, "x"]])]}, "html").values()
    assert html_rows(content)[1] == ["a.pdf", "1", "", "x"]


def doubted():
    off = statement("=b", "c", caption="March", warnings=["the total is off"], page=2)
    off.cells[-1].warning = off.warnings[0]
    return {"a.pdf": [statement("a")], "b.pdf": [off]}


def test_a_workbook_is_typed_and_keeps_its_doubts(combine):
    sheet, remarks = book(combine(doubted(), "xlsx", [LACK]))
    assert list(sheet.values)[:3:2] == [tuple(COLUMNS), ("b.pdf", 2, datetime(2024, 3, 5), "=b", -1204.5)]
    assert sheet["D3"].data_type == "s" and "(" in sheet["E3"].number_format
    marked = [cell.coordinate for line in sheet for cell in line if cell.fill.fgColor.rgb.endswith(xlsx.DOUBT_FILL[1:])]
    assert marked == ["A3", "A4", "E4"] and sheet.sheet_properties.tabColor
    assert (sheet.title, sheet.freeze_panes, sheet.auto_filter.ref) == (NAME, "A2", "A1:E4")
    assert list(remarks.values)[1:] == [
        ("bad.pdf", None, None, None, "This workbook lacks bad.pdf: is empty."),
        ("b.pdf", "p002-t1", NAME, 3, "March"),
        ("b.pdf", "p002-t1", NAME, 3, "Check this table: the total is off."),
    ]
    assert book(combine(doubted(), "xlsx", [LACK], data_only=True)).sheetnames == [NAME]


@pytest.mark.parametrize("to", ["html", "md"])
def test_pages_tell_remarks_and_what_they_lack_unless_data_only(combine, to):
    (told,), (plain,) = (combine(doubted(), to, [LACK], data_only=only).values() for only in (False, True))
    for text in (b"lacks bad.pdf: is empty", b"b.pdf, p002-t1: March", b"the total is off"):
        assert text in told and text not in plain


def test_json_says_where_each_run_of_rows_is_from(combine):
    content = json.loads(combine(doubted(), "json", [LACK])[".json"])
    (whole,) = content["tables"]
    assert content["lacks"] == [{"source": "bad.pdf", "in_part": False, "reason": "is empty"}]
    sources = [[each[key] for key in ("source", "row", "n_rows", "page", "doubtful")] for each in whole["sources"]]
    assert sources == [["a.pdf", 1, 1, 1, False], ["b.pdf", 2, 2, 2, True]]
    assert [cell["value"] for cell in whole["cells"][-5:]] == [None, 2, "2024-03-05", None, -1204.5]


@pytest.mark.parametrize(("texts", "sheets"), [("abcdef", ["abc", "def"]), ("abcdefg", ["abc", "def", "g"])])
def test_rows_past_a_sheets_limit_go_on_under_the_same_header(combine, monkeypatch, texts, sheets):
    monkeypatch.setattr(xlsx, "MAX_ROWS", 4)
    inputs = {"a.pdf": [statement(*texts[:4])], "b.pdf": [statement(*texts[4:], caption="April")]}
    *data, remarks = book(combine(inputs, "xlsx"))
    assert [[cell.value for cell in sheet["D"]] for sheet in data] == [["Text", *each] for each in sheets]
    assert list(remarks.values)[1][2:4] == (data[1].title, 3) == (f"{NAME} (2)", 3)


def test_more_sheets_than_a_process_may_have_files_open(combine):
    tables = [table([["Item", f"Sum {n}"], ["a", "1.50"]]) for n in range(60)]
    limits = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (psutil.Process().num_fds() + 30, limits[1]))
    try:
        files = combine({"a.pdf": tables}, "xlsx")
    finally:
        resource.setrlimit(resource.RLIMIT_NOFILE, limits)
    assert len(book(files).sheetnames) == len(tables)


def test_a_text_too_long_for_a_cell_is_kept_whole(combine):
    text = "<r>" + "long " * 8000 + "</r>"
    sheet, long_texts = book(combine({"a.pdf": [statement(text, "<r>a</r>")]}, "xlsx"))
    assert "".join(next(long_texts.values)[1:]) == text and sheet["D3"].value == "<r>a</r>"


def series():
    """Each year names itself in the header and the title. The second has a new table in front, and another number."""
    staff = accounts(2024, "Table 1: Staff")
    staff.cells[1].text = "Heads"
    for cell in staff.cells[2::2]:
        cell.text = f"Team {cell.text}"
    return {
        "2023.pdf": [accounts(2023)],
        "2024.pdf": [staff, accounts(2024, "Table 2: Result by segments"), statement("a")],
    }


def test_in_the_long_form_a_table_has_one_name_in_all_the_files(combine):
    lines = csv_rows(combine(series(), "csv", tidy=True)[".csv"])[1:]
    assert [(line[0], line[2], line[7]) for line in lines[::4]] == [
        ("2023.pdf", "result-by-segment", "2023-05"),
        ("2024.pdf", "staff", "2024-05"),
        ("2024.pdf", "result-by-segment", "2024-05"),
    ]
    assert list(map(str, combine.summary.tables)) == [
        "result-by-segment: 8 rows from 2 files",
        "staff: 4 rows from 1 file",
    ]
    assert combine.summary.notices == ["left out of the long form, for want of figures: 2024.pdf p001-t3"]


def test_a_table_is_known_again_among_many_that_are_nearly_like_it(combine):
    def report(year, teams):
        return [accounts(year, f"Result of team {team}") for team in teams]

    teams = [a + b for a in "abcdefgh" for b in "xyzw"]
    inputs = {"1.pdf": report(2023, teams), "2.pdf": report(2024, teams[::-1])}
    names = [line[2] for line in csv_rows(combine(inputs, "csv", tidy=True)[".csv"])[1::4]]
    assert names == [f"result-of-team-{team}" for team in teams + teams[::-1]]


def test_in_the_wide_form_other_periods_stay_apart_and_the_summary_points_to_the_long_form(combine):
    assert len(combine(series(), "csv")) == 4
    (notice,) = combine.summary.notices
    assert notice.startswith("--tidy joins") and notice.endswith(": result-by-segment (2 headers)")


@pytest.mark.parametrize("tidy", [False, True])
def test_the_index_of_a_combined_workbook_leads_to_each_source(combine, tidy):
    whole = book(combine({"a.pdf": [accounts()], "b.pdf": [accounts()]}, "xlsx", [LACK], tidy=tidy, index=True))
    name, place = whole["Index"]["A3"].hyperlink.location.split("!")
    sheet = whole[name.strip("'")]
    assert whole.sheetnames[::2] == ["Index", "Remarks"] and whole["Index"]["I3"].value == "b.pdf"
    assert [sheet[place].offset(row=step).value for step in (-1, 0)] == ["a.pdf", "b.pdf"]


def test_a_combined_database_is_typed_and_says_what_it_lacks(combine):
    database = sqlite3.connect(":memory:")
    database.deserialize(combine(doubted(), "sqlite", [LACK])[".sqlite"])
    assert database.execute("SELECT * FROM date_text_amount").fetchall()[1] == ("b.pdf", 2, "2024-03-05", "=b", -1204.5)
    listed = database.execute("SELECT name, source, doubtful FROM tables").fetchall()
    assert listed == [("date_text_amount", "a.pdf", 0), ("date_text_amount", "b.pdf", 1)]
    assert database.execute("PRAGMA user_version").fetchone() == (1,)
    assert database.execute("SELECT source, reason FROM lacks").fetchall() == [("bad.pdf", "is empty")]
    assert list(combine(doubted(), "parquet", [LACK])) == [f"-{name}.parquet" for name in (NAME, "tables", "lacks")]


def test_a_scratch_folder_that_cannot_be_written_is_a_clear_error(tmp_path):
    with pytest.raises(OutputError, match="cannot hold the tables"), collect(tmp_path / "gone"):
        pass
