import random

import pytest

from tabx.document import Stated
from tabx.pipeline.meaning.totals.check import check_totals
from tests.tables import described, printed


def roles(table):
    """One letter for each row of the body."""
    return "".join(row.role[0] for row in table.rows[table.header_rows :])


def sections(table, label):
    return table.sections(next(at for at, row in enumerate(table.rows) if row.label == label))


def sum_of_data(table):
    return sum(cell.value for cell in table.figures() if cell.col == 1 and table.rows[cell.row].role == "data")


INCOME = """
    |2024|2023
    Sales:
      Boats|6,412|5,873
      Repairs|1,207|1,154
        Total sales|7,619|7,027
    Costs:
      Timber|2,318|2,290
      Wages|1,874|1,702
        Total costs|4,192|3,992
        Gross margin|3,427|3,035
    Rent|611|598
    Freight|243|187
    Operating result|2,573|2,250
"""
BALANCE = """
    |2024|2023
    *Assets
    Current assets:
      Cash|1,318|954
      Stock|2,207|2,411
      Total current assets|3,525|3,365
    Yard|4,870|5,012
    Total assets|8,395|8,377
    *Liabilities and equity
    Loans|2,741|3,118
    Bills|866|702
    Total liabilities|3,607|3,820
    Commitments and contingencies
    Equity:
      Capital|1,503|1,502
      Retained earnings|3,285|3,055
      Total equity|4,788|4,557
    Total liabilities and equity|8,395|8,377
"""
PARENTS = """
    Port|2024|2023
    North|4,731|4,402
      Kirkwall|3,104|2,871
      Lerwick|1,627|1,531
    East|958|1,013
    West|2,466|2,390
      Oban|1,349|1,211
      Mallaig|1,117|1,179
    Total|8,155|7,805
"""


def test_sums_and_differences_are_totals_and_name_their_parts():
    table = printed(INCOME)
    assert roles(table) == "sddtsddttddt"
    assert (table.rows[9].adds, table.rows[9].subtracts) == ([4], [8])
    assert (table.rows[12].adds, table.rows[12].subtracts) == ([9], [10, 11])


def test_a_total_leaves_the_section_that_it_reaches_out_of_however_it_is_indented():
    table = printed(INCOME)
    assert [sections(table, label) for label in ("Total costs", "Gross margin", "Rent")] == [["Costs:"], [], []]


def test_sections_nest_and_end_with_the_total_of_their_name():
    table = printed(BALANCE)
    assert roles(table) == "ssddtdtsddtdsddtt"
    assert sections(table, "Cash") == ["Assets", "Current assets:"]
    assert sections(table, "Yard") == ["Assets"]
    assert sections(table, "Retained earnings") == ["Liabilities and equity", "Equity:"]
    assert all(row.level == len(table.sections(at)) for at, row in enumerate(table.rows))


@pytest.mark.parametrize("indent", ["  ", ""])
def test_a_parent_above_its_parts_is_a_total_with_or_without_indents(indent):
    table = printed(PARENTS.replace("\n      ", f"\n    {indent}"))
    assert roles(table) == "tdddtddt"
    assert [sections(table, label) for label in ("Oban", "East")] == [["West"], []]
    assert sum_of_data(table) == 8155


def test_a_parent_may_stand_below_its_parts():
    table = printed("|2024\n  Boats|6,412\n  Repairs|1,207\nSales|7,619\n  Timber|2,318\n  Wages|1,874\nCosts|4,192")
    assert roles(table) == "ddtddt"
    assert [sections(table, label) for label in ("Boats", "Wages")] == [["Sales"], ["Costs"]]


def test_sums_overrule_indents():
    table = printed("|2024\nOpening stock|7,464\n  Bought|372\n  Sold|(691)\nClosing stock|7,145")
    assert roles(table) == "dddt"
    assert [row.parent for row in table.rows] == [None] * 5


def test_costs_and_profit_are_no_parts_of_revenue():
    table = printed("|2024|2023\nRevenue|9,317|8,802\n  Cost of sales|5,106|4,977\n  Gross profit|4,211|3,825")
    assert roles(table) == "ddt"


def test_a_row_that_holds_some_of_its_parts_is_not_counted_twice():
    table = printed("|2024|2023\nFish|4,731|4,402\nof which cod|1,290|1,315\nTimber|958|1,013\nTotal|5,689|5,415")
    assert roles(table) == "tddt"
    assert sections(table, "of which cod") == ["Fish"]
    assert table.rows[4].adds == [1, 3]


def test_a_rate_under_a_row_is_no_part_of_it():
    table = printed("|2024|2023\nWages|1,874|1,702\n  of sales|24.6%|24.2%\nRent|611|598\nTotal|2,485|2,300")
    assert roles(table) == "dddt"
    assert sections(table, "of sales") == ["Wages"]


def test_a_row_that_is_only_called_a_total_is_data():
    table = printed("|May|June\nRent|611|598\nTotal wages|1,874|1,702\nFuel|243|187\nAll costs|2,728|2,487")
    assert roles(table) == "dddt"
    assert roles(printed("|mg/l\nTotal protein|110\nGlucose|91\nUrea|14")) == "ddd"


def test_an_entry_of_a_ledger_is_no_total_for_a_word_in_it():
    rows = "2025-01-03|Rope|12.50\n2025-01-09|Card payment to Total Fitness|39.00\n2025-01-12|Tar|7.20"
    assert roles(printed(f"Date|Details|Paid\n{rows}")) == "ddd"


def test_a_total_with_a_wrong_figure_is_still_one_and_the_next_builds_on_it():
    table = printed(INCOME.replace("Timber|2,318|2,290", "Timber|2,818|2,190"))
    assert roles(table) == "sddtsddttddt"


def test_a_second_breakdown_is_data_up_to_its_own_total():
    rows = "Boats|6,412|5,873\nRepairs|1,207|1,154\nTotal|7,619|7,027\nHome|4,931|4,466\nAbroad|2,688|2,561"
    assert roles(printed(f"|2024|2023\n{rows}\nTotal|7,619|7,027")) == "ddtddt"


@pytest.mark.parametrize("last", ["Total|||166.15", "||Total|166.15"])
def test_a_totals_label_may_stand_in_any_column(last):
    table = printed(f"No.|Article|Price|Amount\n1|Pump|20.35|20.35\n2|Hose|9.02|45.10\n3|Valve|50.35|100.70\n{last}")
    assert [(row.label, row.role) for row in table.rows[3:]] == [("Valve", "data"), ("Total", "total")]


def test_two_splits_of_one_number_make_no_difference():
    rows = "Sex|Men|2,851\n|Women|10,204\nIncome|Low income|1,366\n|High income|11,689"
    assert roles(printed(f"||People\n{rows}")) == "dddd"


def test_rows_that_add_up_their_namesakes_are_totals():
    blocks = [("North", 3104, 1627), ("West", 1349, 1117), ("Both", 4453, 2744)]
    table = printed("|2024\n" + "\n".join(f"*{port}\nCod|{cod:,}\nHake|{hake:,}" for port, cod, hake in blocks))
    assert roles(table) == "sddsddstt"


def test_numbers_such_as_1_1_count_as_indents():
    table = printed("Titel|Betrag\n1 Personal|4.731,20\n1.1 Löhne|3.104,10\n1.2 Abgaben|1.627,10\n2 Miete|958,00")
    assert roles(table) == "tddd"


def test_indents_hold_across_a_page_with_other_margins():
    table = printed("|2024\nPorts:\n  Kirkwall|3,104\n  Lerwick|1,627\n  Oban|1,349\n  Wick|210\nRivers|88")
    for cell in table.cells:
        if cell.row > 3 and cell.text:
            cell.page, cell.indent, cell.end = 2, cell.indent - 10, cell.end - 10
    table = described(table)
    assert [sections(table, label) for label in ("Wick", "Rivers")] == [["Ports:"], []]


@pytest.mark.parametrize("width", [1, 3])
def test_chance_makes_no_totals_in_a_long_list(width):
    chance = random.Random(0)
    rows = ["|".join([f"Item {at}", *(str(chance.randint(10, 999)) for _ in range(width))]) for at in range(400)]
    assert set(roles(printed("\n".join(["Name" + "|Count" * width, *rows])))) == {"d"}


def test_a_group_that_is_named_once_labels_all_its_rows():
    table = printed("Coast|Port|Boats\nNorth|Kirkwall|31\n|Lerwick|16\nWest|Oban|13")
    assert [row.label for row in table.rows[1:]] == ["North / Kirkwall", "North / Lerwick", "West / Oban"]


def test_what_a_person_states_comes_before_the_page():
    stated = [Stated(key="role", value="data", row=5), Stated(key="level", value=1, row=4)]
    table = printed(PARENTS, stated=stated)
    assert table.rows[5].role == "data" and not table.rows[5].adds
    assert (table.rows[4].level, table.rows[4].parent) == (1, 1)


def test_a_stated_total_is_checked_and_a_stated_row_of_data_is_not():
    rows = "|Amount\nPump|1,204.50\nHose|86.15\nValve|40.25\n{}|1,830.90"
    for label, role, warned in [("Total", "data", False), ("Total", "total", True), ("All", "total", True)]:
        table = printed(rows.format(label), stated=[Stated(key="role", value=role, row=4)])
        check_totals(table)
        assert bool(table.warnings) is warned


def test_a_wrong_digit_in_a_difference_is_found():
    wide = (
        "|2024|2023|2022\n*Sales|76,194|70,271|68,310\nCosts|41,927|39,925|37,144\n*Gross profit|34,267|30,846|31,166"
    )
    check_totals(table := printed(wide))
    assert table.warnings == ["the total in row 4, column 3 is 30,846, but its column adds up to 30,346"]
