import pytest

from tests.tables import read_rows


@pytest.mark.parametrize("notes", ["(1) Not available. (2) Withheld.", "1 Too few cases. 2 Not asked.", None])
def test_a_lone_small_number_in_brackets_points_to_a_note(notes):
    assert read_rows("Port|2024", "Kiel|120", "Cork|(1)", "Bari|80", "Vigo|(2)", notes=notes) == [120, None, 80, None]


def test_a_note_is_one_in_accounts_too():
    rows = ["Item|2024", "Sales|$1,200", "Costs|(310)", "Other|(1)"]
    assert read_rows(*rows, notes="(1) Less than $500,000.") == [1200, -310, None]


def test_where_a_label_cites_the_note_the_figure_is_negative():
    rows = ["Item|2024", "Sales⁽¹⁾|$1,200", "Costs|(310)", "Other|(1)"]
    assert read_rows(*rows, notes="(1) Without returns.") == [1200, -310, -1]


def test_small_negatives_in_accounts_are_negative():
    assert read_rows("$ million|2024", "Sales|120", "Currency|(2)", "Other|(1)") == [120, -2, -1]


def test_a_table_of_places_is_no_account_though_it_is_in_dollars():
    assert read_rows("County|Crops ($1,000)", "Adams|420", "Boone|(1)", "Clark|385") == [420, None, 385]


def test_a_sum_or_a_difference_shows_a_small_negative():
    assert read_rows("Herd|Head", "Start|120", "Lost|(2)", "End|118") == [120, -2, 118]
    assert read_rows("Port|2023|2024|Diff.", "Kiel|120|117|(3)", "Cork|40|45|5", col=3) == [-3, 5]


@pytest.mark.parametrize("name", ["Rank", "Note", ""])
def test_ranks_are_not_negative(name):
    assert read_rows(f"Fund|{name}|Assets", "A|(3)|$5.00", "B|(1)|$9.00", "C|(2)|$7.00") == [None] * 3


def test_a_column_of_small_figures_all_in_brackets_is_not_negative():
    assert read_rows("Group|n|Share", "A|12|(40.0)", "B|18|(60.0)", col=2) == [None, None]


def test_column_numbers_are_not_negative():
    assert read_rows("Item|Cost|Tax|Sum", "(1)|(2)|(4)|(5)", "Pump|$5.00|$1.00|$6.00") == [None, 5]


@pytest.mark.parametrize(
    "rows",
    [["Term|Model", "Age|-0.31", "t|(2.14)"], ["Trait|Mean", "Yield|4.20", "Spread|(0.35)"]],
    ids=["minus", "mean"],
)
def test_bracketed_statistics_are_not_negative(rows):
    assert read_rows(*rows)[1] is None
