from openpyxl.utils import get_column_letter

from tabx.places import cell_name, column_name


def test_columns_are_named_as_a_spreadsheet_names_them():
    assert all(column_name(col) == get_column_letter(col + 1) for col in range(16_384))


def test_a_table_starts_at_a1():
    assert [cell_name(0, 0), cell_name(19, 5), cell_name(99, 26)] == ["A1", "F20", "AA100"]
