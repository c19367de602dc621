import pytest

from tabx.document import Stated
from tests.tables import printed


def periods(rows, **fields):
    return [cell.period for cell in printed(rows, **fields).figures()]


@pytest.mark.parametrize(
    ("header", "caption", "expected"),
    [
        ("|2023|2022", None, ["2023", "2022"]),
        ("Year ended June 30,|2023|2022", None, ["2023-06-30", "2022-06-30"]),
        ("|2023|2022", "Table 1. Stock as of June 30, 2023 and 2022", ["2023-06-30", "2022-06-30"]),
        ("|2023|2022", "Table 1. Stock in June 2023", ["2023-06", "2022"]),
        ("|Q1|Q2", "Table 1. Sales in 2023", ["2023-Q1", "2023-Q2"]),
        ("|Jan–Jun 2023|31.12.2022", None, ["2023-06", "2022-12-31"]),
        ("|März 2023|2023年4月", None, ["2023-03", "2023-04"]),
        ("|Plan|Actual", "Table 1. Sales, May 2024", ["2024-05", "2024-05"]),
        ("|May 2023|June 2023|Total", "Table 1. Sales as of 15 June 2023", ["2023-05", "2023-06", None]),
        ("|2023|2023 vs 2022", "Table 1. Sales in 2023", ["2023", None]),
        ("|Plan|Actual", "Table 1. Sales in 2023 and 2024", [None, None]),
        ("|May|June", None, [None, None]),
    ],
)
def test_header_and_title_say_the_period_together(header, caption, expected):
    assert periods(f"{header}\nBoats" + "|641" * len(expected), caption=caption) == expected


def test_a_row_makes_its_columns_period_more_exact():
    rows = "Year ended June 30,|2023\nFirst Quarter|17\nBalance at July 1|20\nNotes due 2027|18"
    assert periods(rows) == ["2023-Q1", "2022-07-01", "2023-06-30"]


def test_a_record_has_its_date_and_is_named_by_its_text():
    table = printed("Date|Details|Paid\n2025-01-03|Rope|12.50\n2025-01-09|Tar|7.20")
    assert [(cell.period, table.rows[cell.row].label) for cell in table.figures()] == [
        ("2025-01-03", "Rope"),
        ("2025-01-09", "Tar"),
    ]
    assert table.columns[2].period is None


def test_movements_have_the_period_of_the_balance_that_they_lead_to():
    rows = "|Cost\nBalance at 31 May 2022|7,464\nBought|372\nSold|(691)\nBalance at 31 May 2023|7,145"
    assert periods(rows) == ["2022-05-31", "2023-05-31", "2023-05-31", "2023-05-31"]


def test_a_section_or_a_second_row_of_years_dates_the_rows_under_it():
    assert periods("|Boats\n2024\n  North|31\n2023\n  North|16") == ["2024", "2023"]
    table = printed("|2024|2023\nNorth|31|16\n|2022|2021\nNorth|13|12")
    assert [cell.period for cell in table.figures()] == ["2024", "2023", "2022", "2021"]
    assert table.rows[2].role == "header"


def test_months_across_the_new_year_get_their_years_only_if_the_page_tells_which():
    rows = "{}|Nov|Dec|Jan\nBoats|31|16|13"
    assert periods(rows.format("As of 30 November 2023")) == ["2023-11", "2023-12", "2024-01"]
    assert periods(rows.format("FY2024")) == ["2024"] * 3


def test_a_stated_period_stands_and_the_later_wins():
    stated = [Stated(key="period", value="2020"), Stated(key="period", value=None, column=2)]
    table = printed("|2023|2022\nBoats|641|587", stated=stated)
    assert (
        [cell.period for cell in table.figures()] == [column.period for column in table.columns[1:]] == ["2020", None]
    )
