import pytest

from tests.tables import column, document, read, read_rows, values


@pytest.mark.parametrize(
    "marked",
    ["19.99 CR", "19.99CR", "CR 19.99", "19.99 Cr.", "19.99 cr", "19.99 (CR)", "$19.99 DR", "19.99 H", "19.99+"],
)
def test_one_mark_alone_is_the_opposite_of_the_unmarked(marked):
    assert read("45.10", marked) == [45.1, -19.99]
    assert read("-45.10", marked) == [-45.1, 19.99]


@pytest.mark.parametrize(
    ("debit", "credit"),
    [("1,204.50 DR", "8.00 CR"), ("Dr 1,204.50", "Cr 8.00"), ("1.204,50 S", "8,00 H"), ("1.204,50-", "8,00+")],
)
def test_with_both_marks_debit_is_negative(debit, credit):
    assert read(debit, credit, name="") == [-1204.5, 8]


def test_balances_that_are_all_in_credit_are_positive():
    assert read_rows("Debit|Balance", "10.00|90.00 CR", "90.00|0.00", "|5.00 CR") == [90, 0, 5]


def test_the_same_column_on_another_page_reads_alike():
    later = column("12.00 CR")
    document(column("45.10", "5.00 CR"), later)
    assert values(later) == [-12]


def test_among_figures_of_both_signs_a_mark_says_nothing():
    assert read("45.10", "-3.00", "19.99 CR") == [45.1, -3, None]


@pytest.mark.parametrize(
    ("name", "texts"),
    [
        ("Amount", ["65+", "1,000+", "$100+"]),
        ("Inductance", ["1.50 H"]),
        ("Allele", ["DR4", "DR 7"]),
        ("Response", ["3 CR"]),
        ("Revenue", ["₹1,250.50 Cr"]),
        ("Alloy", ["0.25 Cr", "1.20 Mn", "0.30 Si", "8.00 Ni"]),
        ("Change", ["▲3.1%"]),
        ("前年比の推移", ["▲3.1", "▼2.0"]),
    ],
)
def test_marks_that_mean_something_else_stay_text(name, texts):
    assert read(*texts, name=name) == [None] * len(texts)


def test_a_triangle_is_a_minus_in_japanese_accounts():
    assert read("1,204", "△747", "▲ 3.5", name="当期の損益") == [1204, -747, -3.5]


def test_a_minus_behind_a_space_counts_only_beside_other_trailing_signs():
    assert read("45,10 −", "1.500,00 +") == [-45.1, 1500]
    assert read("45,10 -", "3,00-", "8,00") == [-45.1, -3, 8]
    assert read("45.10 -", "8.00") == [None, 8]
