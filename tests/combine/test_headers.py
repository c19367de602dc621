import pytest

from tabx.combine.headers import combined_columns, header_key, table_name
from tests.tables import LEFT, UP, table


def key(*rows):
    return header_key(table(rows), len(rows))


@pytest.mark.parametrize(
    "rows",
    [
        [["VALUE DATE", "description", "Debit / Credit"]],
        [["Value\ndate", "Descrip- tion", "Debit/\nCredit"]],
        [["Value\u00a0 date", "Descrip\u00adtion", "Ｄｅｂｉｔ/credit"]],
        [["Value", "Description", "Debit/"], ["date", UP, "Credit"]],
    ],
)
def test_case_spacing_and_wrapping_do_not_part_headers(rows):
    assert key(*rows) == key(["Value date", "Description", "Debit/Credit"])


def test_headers_that_may_mean_something_else_have_keys_and_names_of_their_own():
    headers = ["Item|Sum", "Sum|Item", "Item|Sum €", "Item|Sum $", "Item|Sum %", "Item|Sum|", "ItemSum", "|", "||"]
    headers += ["Item|1-2", "Item|12", "Item|1.2", "../..|/", *(f"{'Long ' * 40}|{year}" for year in (2024, 2025))]
    headers += ["表" * 99, "Remarks"]
    for max_chars in (26, 56):
        names = {table_name(key(header.split("|")), max_chars) for header in headers}
        assert len(names) == len(headers) and "remarks" not in names
        assert all(len(name) <= max_chars and name.replace("-", "").replace("_", "").isalnum() for name in names)


def test_a_name_spells_the_header():
    assert table_name(key(["Date", "Paid out", "Größe"]), 56) == "date-paidout-grösse"
    assert table_name(key(["Date", "Description", "Paid out", "Paid in"]), 26).startswith("date-description-")


def test_every_column_has_a_name_and_the_sources_are_not_taken():
    spanning = table([["Source file", "Sales", LEFT], [UP, "2024", "2025"]], header_rows=2)
    assert combined_columns(spanning) == ["Source file 2", "Source page", "Source file", "Sales / 2024", "Sales / 2025"]
    assert combined_columns(table([["a", "b"]], header_rows=0))[2:] == ["Column 1", "Column 2"]
