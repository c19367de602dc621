import pytest

from tabx.document import Stated
from tabx.pipeline.meaning.headers import complete_header
from tests.tables import printed


def paths(table):
    return [column.path for column in table.columns[1:]]


def test_a_row_of_years_under_the_header_is_part_of_it():
    table = printed("(In millions)|Sales|Costs\nYear ended June 30,|2023|2023\nBoats|641|231\nRepairs|120|187")
    assert table.header_rows == 2
    assert [cell.value for cell in table.figures()] == [641, 231, 120, 187]


def test_a_table_without_a_header_gets_its_years_and_its_units():
    assert printed("|2024|2023\n|£m|£m\nBoats|641|587\nRepairs|120|115", header_rows=0).header_rows == 2


@pytest.mark.parametrize("first", ["Founded|1998|2004", "Staff|2023|1987", "Balance at 1 May|2,023|2,022"])
def test_figures_that_look_like_years_stay_in_the_body(first):
    assert printed(f"|North|West\n{first}\nBoats|31|13").header_rows == 1


@pytest.mark.parametrize("years", ["|2023||2022", "2023|<<|<<|2022", "2023||2022|", "2023|<<|2022|<<"])
def test_a_year_heads_its_whole_group_of_columns(years):
    table = printed(f"|Cost|Net|Cost|Net\nJune 30,|{years}\nYard|112|36|111|43", header_rows=2)
    assert paths(table) == [["Cost", "2023"], ["Net", "2023"], ["Cost", "2022"], ["Net", "2022"]]
    assert table.column_names()[3] == "Cost / 2022"
    assert sum(cell.colspan * cell.rowspan for cell in table.cells) == 15


def test_a_year_in_the_corner_goes_to_the_column_that_it_is_printed_over():
    table = printed("2023|2022|<<\nBoats|6,412|5,873\nRepairs|1,207|1,154")
    first, second = table.cells[:2]
    first.indent, first.end, second.indent, second.end = 92, 108, 172, 188
    complete_header(table)
    assert table.column_names() == ["", "2023", "2022"]


def test_a_sections_heading_is_given_back_to_the_body():
    table = printed("|2024|2023\n*Assets\nCash|131|95\nStock|220|241", header_rows=2)
    assert (table.header_rows, table.sections(2)) == (1, ["Assets"])


def test_a_stated_depth_stands():
    table = printed("|Sales|Costs\n|2023|2022\nBoats|641|231", stated=[Stated(key="header_rows", value=1)])
    assert table.header_rows == 1


def test_names_are_unique_and_never_empty():
    table = printed("|Amount|amount|Amount (2)|Column 1\nBoats|1|2|3|4")
    assert [column.name for column in table.columns] == [
        "Column 1 (2)",
        "Amount",
        "amount (3)",
        "Amount (2)",
        "Column 1",
    ]


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ("|Note|2024\nCash|7|131\nStock|8|220", "ltf"),
        ("Year|Boats\n2022|31\n2023|16\n2024|13", "lf"),
        ("Code|Name|Sum\n4010|Wages|1,874\n4020|Rent|611", "llf"),
        ("Qty|Article|Price\n12|Pump|9.50\n3|Hose|2.15", "flf"),
        ("Name|Town\nAda|Oban\nBen|Wick", "lt"),
        ("Rank|Port|Boats\n1|Oban|31\n2|Wick|16\n3|Leith|13", "tlf"),
        ("2023|2024\n31|16", "ff"),
    ],
)
def test_columns_hold_labels_figures_or_other_text(rows, expected):
    assert "".join(column.role[0] for column in printed(rows).columns) == expected
