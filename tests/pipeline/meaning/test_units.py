import pytest

from tabx.document import Stated
from tabx.pipeline.meaning.scales import measure_of
from tests.tables import printed


@pytest.mark.parametrize(
    ("text", "scale", "unit"),
    [
        ("(In millions, except per share amounts)", 10**6, None),
        ("In thousands of Canadian dollars", 1000, "Canadian dollars"),
        ("Debt, excluding leases, was as follows ($ in billions):", 10**9, "$"),
        ("£'000", 1000, "£"),
        ("(In $000s)", 1000, "$"),
        ("€m", 10**6, "€"),
        ("TEUR", 1000, "EUR"),
        ("in Mio. €", 10**6, "€"),
        ("en milliers d’euros", 1000, "euros"),
        ("(miles de pesos)", 1000, "pesos"),
        ("x 1.000", 1000, None),
        ("млн руб.", 10**6, "руб"),
        ("单位：万元", 10**4, "元"),
        ("（単位：百万円）", 10**6, "円"),
        ("₹ crore", 10**7, "₹"),
        ("Weight (kg)", None, "kg"),
        ("Glucose, mg/l", None, "mg/l"),
        ("Distance (miles)", None, "miles"),
        ("% change", None, "%"),
        ("$22.3 billion remained", None, None),
        ("Cases per 100,000", None, None),
        ("Deaths per thousand", None, None),
        ("State government (PA)", None, None),
        ("Prior year(s)", None, None),
        ("5% notes", None, None),
    ],
)
def test_what_a_text_says_of_scale_and_unit(text, scale, unit):
    assert (measure_of(text).scale, measure_of(text).unit) == (scale, unit)


def measures(rows, **fields):
    return [(cell.unit, cell.scale) for cell in printed(rows, **fields).figures()]


ROWS = """{}|2024
Sales|$7,619
Dividends ($0.68 per share)|412
Earnings per share:
  Basic|$9.72
Weighted average shares|7,446
Margin|45.1%"""


@pytest.mark.parametrize(
    ("corner", "of_shares"),
    [
        ("(In millions, except per share amounts)", 10**6),
        ("(In millions, except share and per share data)", 1),
        ("(In millions, except shares, which are in thousands)", 1000),
        ("(Dollars in millions, shares in thousands)", 1000),
    ],
)
def test_the_tables_scale_holds_but_for_its_exceptions(corner, of_shares):
    assert measures(ROWS.format(corner)) == [("$", 10**6), ("$", 10**6), ("$", 1), (None, of_shares), ("%", 1)]


def test_values_stay_as_printed_and_the_column_has_the_scale_of_most():
    table = printed(ROWS.format("(In millions)"))
    assert (table.figures()[0].value, table.columns[1].scale, table.columns[1].unit) == (7619, 10**6, "$")


def test_a_row_or_a_column_may_have_its_own():
    rows = "£'000|Amount|Life (years)\nYard|641|25\nLoans (£m)|12|4"
    assert measures(rows) == [("£", 1000), ("years", 1), ("£", 10**6), ("years", 1)]


def test_what_the_page_does_not_say_stays_empty():
    assert measures("|2024\nBoats|641", notes="Sales passed $2 million.") == [(None, None)]


def test_a_stated_scale_stands():
    stated = [Stated(key="scale", value=1000), Stated(key="unit", value="kg", row=2)]
    assert measures("|2024\nBoats|641\nRope|12", stated=stated) == [(None, 1000), ("kg", 1000)]
