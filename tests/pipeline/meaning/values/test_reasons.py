import pytest

from tests.tables import column, document, read_rows, table


def test_amounts_rounded_to_zero_do_not_turn_brackets_into_asides():
    rows = ["|Change", "Fines|(1,002,578)", "Fees|(0)", "Rents|(0)", "Sales|246,931"]
    assert read_rows(*rows) == [-1002578, 0, 0, 246931]


def test_a_sum_shows_that_a_column_of_brackets_is_negative():
    rows = ["Deficit|12.5|(21,368)", "Grants|3.1|(1,443)", "Other|2.2|(302)", "Result|17.8|(23,113)"]
    assert read_rows(*rows, col=2, header_rows=0) == [-21368, -1443, -302, -23113]


@pytest.mark.parametrize(
    ("text", "locale", "reason"),
    [
        ("<0.01", None, "is not one plain number"),
        ("12,5", None, "has other separators than its column"),
        ("12,5", "en_US", "has other separators than its column"),
    ],
)
def test_a_figure_that_stays_text_among_numbers_says_why(text, locale, reason):
    result = document(table([["", "Sum"], *[["Rope", "1,204.50"]] * 12, ["Tar", text]]), locale=locale)
    assert [cell.why_text for cell in result.tables[0].cells if cell.why_text] == [reason]
    assert result.notices == [f"1 cell stays text because {text!r} on page 1 {reason}."]


def test_a_column_of_codes_needs_no_notice():
    result = document(column("4010", "4020", name="Account no"))
    assert result.notices == [] and all(cell.value is None for cell in result.tables[0].cells)
