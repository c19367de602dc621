import pytest

from tests.tables import read_rows


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        (["|2024", "Home|33.9 %", "Abroad|26.0", "Other|(1.2)"], [0.339, 0.26, -0.012]),
        (["|Change", "Boats|12 %", "Repairs|7"], [0.12, 0.07]),
        (
            ["|2024", "Statutory rate|21 %", "State taxes|3", "Credits|(5)", "Effective rate|19 %"],
            [0.21, 0.03, -0.05, 0.19],
        ),
        (["|Change", "Boats|— %", "Repairs|7.5"], [None, 0.075]),
        (["|2024", "Sales|$641", "Share of sales:|", "Home|60.5%", "Abroad|39.5"], [641, None, 0.605, 0.395]),
    ],
)
def test_the_first_figures_sign_holds_for_those_below(rows, expected):
    assert read_rows(*rows) == expected


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        (["|Survey", "Answered|45%", "Households|120", "Sites|4"], [0.45, 120, 4]),
        (["|2024", "Interest rate|4.1%", "Term (years)|5.2", "Volatility|30.1%"], [0.041, 5.2, 0.301]),
        (["|2024", "Margin|45.1%", "Current ratio, times|1,204.5"], [0.451, 1204.5]),
        (["|2024", "Growth|4.1%", "Boats|17"], [0.041, 17]),
        (["|2024", "Boats|17.5", "Growth|4.1%", "Repairs|12.5"], [17.5, 0.041, 12.5]),
    ],
)
def test_a_column_that_mixes_rates_and_counts_stays_as_it_is(rows, expected):
    assert read_rows(*rows) == expected
