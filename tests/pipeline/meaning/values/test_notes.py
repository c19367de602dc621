import pytest

from tests.tables import read, read_rows


@pytest.mark.parametrize(
    ("text", "value"),
    [
        *[("980*", 980), ("1,400†", 1400), ("7 ‡", 7), ("−0.16***", -0.16), ("*3.5", 3.5), ("$12.00§", 12)],
        *[("12.5%^a", 0.125), ("4.1^a,b", 4.1), ("4.1^(b)", 4.1), ("1,204¹", 1204), ("15⁽²⁾", 15), ("3.5¹,²", 3.5)],
        ("(1,310.25)*", -1310.25),
    ],
)
def test_a_figure_keeps_its_value_under_a_mark(text, value):
    assert read("1,000.5", text) == [1000.5, value]


@pytest.mark.parametrize(
    "text", ["12³", "10⁶", "2¹⁶", "$12⁹⁹", "4^th", "****1234", "*123#", "45 (2)", "50p", "3 × 10*", "<0.01*", "2*3"]
)
def test_powers_ordinals_masks_and_units_are_no_marks(text):
    assert read("7", text) == [7, None]


def test_a_mark_that_could_be_something_else_needs_its_note():
    rows = ["|Count", "a|7", "b|8", "c|9", "d|950 r", "e|1100 (1)", "f|12³"]
    assert read_rows(*rows, notes="(1) Estimated. r Revised. ³ Without exports.")[3:] == [950, 1100, 12]
    assert read_rows(*rows, notes="Source: the survey")[3:] == [None] * 3
