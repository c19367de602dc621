"""The jobs that the README shows, on the files in examples/. Each is checked as a reader could, against the page."""

import csv
import io
from itertools import pairwise

import openpyxl
import pandas
import pytest

from tests.conftest import ROOT

EXAMPLES = ROOT / "examples"


def test_two_statements_are_found_by_their_titles(call_tabx):
    flags = ["--match", "balance sheet|cash flows", "--to", "xlsx", "--index", "-o", "out"]
    assert "2 of 4 tables" in call_tabx("convert", EXAMPLES / "accounts.pdf", *flags).stderr
    index, balance, _ = openpyxl.load_workbook("out/accounts.xlsx")
    assert [row[:3] for row in index.values][1:] == [
        ("p003-t1", "Balance sheet", 3),
        ("p004-t1", "Statement of cash flows", 4),
    ]
    rows = {row[0]: row[1:3] for row in balance.values}
    assert rows["Total assets"] == rows["Total liabilities and equity"] == (16_096, 15_489)


def test_the_data_of_a_series_add_up_to_each_months_total(call_tabx):
    call_tabx("convert", EXAMPLES / "monthly", "--combine", "--tidy", "--to", "xlsx", "-o", "out")
    figures = pandas.read_excel("out/combined.xlsx")
    assert figures.groupby("table")["source"].nunique().to_dict() == {"sales-by-kind": 6, "sailings-by-route": 6}
    sales = figures.query("table == 'sales-by-kind' and unit == '£'")
    sums, totals = (
        sales.query(rows).groupby("period")["value"].sum() for rows in ("role == 'data'", "item == 'Total'")
    )
    assert list(sums.index) == [f"{year}-0{month}" for year in (2024, 2025) for month in range(1, 7)]
    assert sums.equals(totals)


def test_each_balance_of_the_combined_statements_follows_from_the_last(call_tabx):
    printed = call_tabx("convert", EXAMPLES / "statements", "--combine", "--plain-numbers", "-o", "-").stdout
    rows = list(csv.DictReader(io.StringIO(printed.decode())))
    assert len(rows) == 140
    for before, row in pairwise(rows):
        change = float(row["Paid in"] or 0) - float(row["Paid out"] or 0)
        assert float(before["Balance"]) + change == pytest.approx(float(row["Balance"]), abs=0.001)
