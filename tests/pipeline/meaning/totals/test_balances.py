import pytest

from tabx.pipeline.meaning.totals.check import check_totals
from tests.tables import described, document, table

TWO_COLUMNS = """Date|Details|Paid out|Paid in|Balance
1 Mar|Brought forward|||1,200.00
2 Mar|Rent|850.00||350.00
4 Mar|Salary||2,310.40|2,660.40
7 Mar|Grocer|45.17||
7 Mar|Total Fuel Ltd|60.02||2,555.21
9 Mar|Refund||19.99|2,575.20
12 Mar|Power|89.35||2,485.85
|Closing balance|1,044.54|2,330.39|2,485.85"""
NEWEST_FIRST = """Datum|Text|Betrag|Saldo
12.03.2024|Strom|-89,35|2.485,85
09.03.2024|Erstattung|19,99|2.575,20
07.03.2024|Markt|-105,19|2.555,21
04.03.2024|Gehalt|2.310,40|2.660,40
02.03.2024|Miete|-850,00|350,00"""
OVERDRAWN = """Date|Particulars|Debit|Credit|Balance
1 Mar|Opening|||200.00 Cr
2 Mar|Rent|850.00|–|650.00 Dr
4 Mar|Salary|–|3,310.40|2,660.40 Cr
7 Mar|Grocer|105.19|–|2,555.21 Cr
9 Mar|Refund|–|19.99|2,575.20 Cr
|Total|955.19|3,330.39|2,575.20 Cr"""
UNSIGNED = """Date|Details|Amount|Running balance
2 Mar|Rent|850.00|350.00
4 Mar|Salary|2,310.40|2,660.40
7 Mar|Grocer|105.19|2,555.21
9 Mar|Refund|19.99|2,575.20
12 Mar|Power|89.35|2,485.85"""
STATEMENTS = pytest.mark.parametrize(
    "text",
    [TWO_COLUMNS, NEWEST_FIRST, OVERDRAWN, UNSIGNED],
    ids=["two columns", "newest first", "overdrawn", "unsigned"],
)


def checked(text):
    (subject,) = document(table([line.split("|") for line in text.splitlines()])).tables
    check_totals(described(subject))
    return subject


@STATEMENTS
def test_a_sound_statement_passes(text):
    assert checked(text).warnings == []


@STATEMENTS
def test_a_wrong_balance_is_named_once(text):
    (warning,) = checked(text.replace("555", "565")).warnings
    assert "565" in warning and warning.endswith("the last balance and the amounts since give 2,555.21")


@STATEMENTS
def test_a_lost_row_shows_in_the_next_balance(text):
    subject = checked(
        "\n".join(line for line in text.splitlines() if "2,660.40" not in line and "2.660,40" not in line)
    )
    assert ["555" in cell.text for cell in subject.cells if "balance" in (cell.warning or "")] == [True]


def test_three_entries_are_enough():
    assert checked("Text|Amount|Balance\nOpen||100.00\nA|-10.00|90.00\nB|25.50|151.50\nC|-5.25|110.25").warnings


def test_a_wrong_closing_balance_is_found():
    assert checked(TWO_COLUMNS[:-1] + "3").warnings


def test_the_next_account_starts_anew():
    assert not checked(UNSIGNED + "\n1 Mar|Savings, opening||90.00\n3 Mar|Interest|0.45|90.45").warnings


def test_the_balances_of_separate_accounts_need_not_follow():
    rows = [
        "Account|Paid|Balance",
        "A|10.00|510.20",
        "B|25.00|77.10",
        "C|12.50|89.60",
        "D|40.00|1,300.00",
        "E|3.00|8.15",
    ]
    assert not checked("\n".join(rows)).warnings


def test_a_loan_may_round_by_a_cent():
    rows = ["No.|Payment|Interest|Principal|Balance", "1|340.02|10.00|330.02|669.98", "2|340.02|6.70|333.32|336.66"]
    rows += ["3|100.00|3.37|96.63|240.02", "4|100.00|2.40|97.60|142.42"]
    assert not checked("\n".join(rows)).warnings
