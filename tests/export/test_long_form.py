import csv
import io
import sqlite3
from contextlib import closing

import openpyxl
import pandas
import pytest

from tabx.document import Document
from tabx.export import ExportOptions, Format, files, xlsx
from tabx.export.names import lasting_name, with_origins
from tabx.pipeline.meaning.describe import describe_table
from tests.tables import accounts, document, table

HEADER = "source,page,table,section,item,role,column,period,value,unit,scale,text,doubtful"


def report(*tables):
    return Document(name="report.pdf", page_count=9, tables=list(tables))


def names_only():
    return table([["Name", "Post"], ["Ann", "Chair"]], title="The board")


def long_form(document, to, **options):
    ((ending, content),) = files(document, Format(to), ExportOptions(tidy=True, **options))
    assert ending == f".{to}"
    return content


def test_a_line_for_each_figure_and_none_for_a_dash():
    start = "report.pdf,2,result-by-segment"
    assert long_form(report(accounts(page=2)), "csv").decode().splitlines() == [
        HEADER,
        f'{start},Revenue,Boats,data,May 2024,2024-05,1204.5,£,1000,"1,204.50",false',
        f"{start},Revenue,Cafés,data,May 2024,2024-05,-310.25,£,1000,(310.25),false",
        f"{start},Revenue,Total,total,May 2024,2024-05,894.25,£,1000,894.25,false",
        f"{start},,Per share,data,May 2024,2024-05,0.42,£,1,0.42,false",
    ]


def test_columns_under_one_header_are_told_apart():
    subject = accounts()
    subject.columns[0].path, subject.columns[1].name = subject.columns[1].path, "May 2024 (2)"
    assert set(subject.to_pandas(tidy=True)["column"]) == {"May 2024 (2)"}


def described(*rows):
    (subject,) = document(table([row.split("|") for row in rows])).tables
    describe_table(subject)
    return subject.to_pandas(tidy=True)


def test_a_dated_entry_keeps_all_its_texts():
    frame = described("Date|Payee|Amount|Kind", "2024-03-05|Ann|12.50|Card", "2024-03-09|Bob|7.25|–")
    assert frame[["item", "period"]].values.tolist() == [["Ann / Card", "2024-03-05"], ["Bob", "2024-03-09"]]


def test_rows_with_one_label_are_told_apart_by_their_other_texts():
    frame = described("Part|Price|Colour", "Pump|12.50|red", "Pump|14.75|blue", "Hose|3.10|red")
    assert frame["item"].tolist() == ["Pump / red", "Pump / blue", "Hose"]


def from_sqlite(content):
    with closing(sqlite3.connect(":memory:")) as database:
        database.deserialize(content)
        return pandas.read_sql("SELECT * FROM figures", database)


READERS = {
    "csv": lambda content: pandas.read_csv(io.BytesIO(content), dtype={"text": str}),
    "xlsx": lambda content: pandas.read_excel(io.BytesIO(content), dtype={"text": str}),
    "parquet": lambda content: pandas.read_parquet(io.BytesIO(content)),
    "sqlite": from_sqlite,
}


@pytest.mark.parametrize("to", READERS)
def test_every_format_holds_what_pandas_is_given(to):
    document = with_origins(report(accounts(), names_only(), accounts(2023, confidence=0.5)))
    frame = document.to_pandas(tidy=True)
    assert READERS[to](long_form(document, to)).fillna("").values.tolist() == frame.fillna("").values.tolist()
    assert ",".join(frame.columns) == HEADER and frame["doubtful"].tolist() == [False] * 4 + [True] * 4
    assert frame["table"].unique().tolist() == ["result-by-segment", "result-by-segment-2"]
    assert pandas.concat([each.to_pandas(tidy=True) for each in document.tables[::2]], ignore_index=True).equals(frame)


def test_a_figure_without_a_value_keeps_its_text_and_a_formula_stays_text():
    subject = accounts()
    boats = subject.figures()[0]
    boats.text, boats.value, subject.rows[2].label = "<0.01", None, "=1+1"
    line = next(csv.DictReader(io.StringIO(long_form(report(subject), "csv").decode())))
    assert (line["item"], line["value"], line["text"]) == ("'=1+1", "", "<0.01")
    sheet = openpyxl.load_workbook(io.BytesIO(long_form(report(subject), "xlsx"))).active
    assert (sheet["E2"].data_type, sheet["I2"].value) == ("s", None)


@pytest.mark.parametrize("to", READERS)
def test_tables_without_figures_give_no_file(to):
    assert list(files(report(names_only()), Format(to), ExportOptions(tidy=True))) == []
    assert ",".join(names_only().to_pandas(tidy=True).columns) == HEADER


def test_the_index_points_at_each_tables_first_line_also_past_a_full_sheet(monkeypatch):
    monkeypatch.setattr(xlsx, "MAX_ROWS", 4)
    book = openpyxl.load_workbook(
        io.BytesIO(long_form(report(accounts(), names_only(), accounts()), "xlsx", index=True))
    )
    links = [cell.hyperlink and cell.hyperlink.location for cell in book.active["A"][1:]]
    assert (book.active.title, links) == ("Index", ["'figures'!A1", None, "'figures (2)'!A3"])
    assert book["figures (2)"]["E3"].value == "Boats" and "left out" in book.active["F3"].value


@pytest.mark.parametrize(
    ("title", "name"),
    [
        ("Table 12: Sales by Region – March 2024 (draft)", "sales-by-region"),
        ("Q2 2023 shareholders’ equity", "shareholders-equity"),
        ("Tabelle 2: Umsätze 2021", "umsätze"),
        ("The following table presents our debt by maturity", "our-debt-by-maturity"),
        ("7. Goodwill balances by segment were as follows", "goodwill-balances-by-segment"),
        ("Summary of results", "summary-of-results"),
        ("word " * 40, "-".join(["word"] * 12)),
        (None, "revenue"),
    ],
)
def test_a_name_has_neither_number_nor_period(title, name):
    subject = accounts()
    subject.title = title
    assert lasting_name(subject) == name
