import pytest

from tabx.periods import period_of, periods_in, without_period


@pytest.mark.parametrize(
    ("text", "period"),
    [
        ("2023", "2023"),
        ("2023 (restated)", "2023"),
        ("FY23", "2023"),
        ("2018/19", "2019"),
        ("2015–2020", "2020"),
        ("2023-06", "2023-06"),
        ("Mar 2019", "2019-03"),
        ("Mar-19", "2019-03"),
        ("März 2019", "2019-03"),
        ("Year ended June 30, 2023", "2023-06-30"),
        ("31 de diciembre de 2022", "2022-12-31"),
        ("31.12.2022", "2022-12-31"),
        ("12/31/22", "2022-12-31"),
        ("03/04/2022", "2022"),
        ("2023年6月30日", "2023-06-30"),
        ("2023年第二季度", "2023-Q2"),
        ("Q2 2023", "2023-Q2"),
        ("2023 Q2", "2023-Q2"),
        ("2Q23", "2023-Q2"),
        ("Q2 FY23", "2023-Q2"),
        ("Second quarter of 2023", "2023-Q2"),
        ("2. Quartal 2023", "2023-Q2"),
        ("1 January 2023 to 30 June 2023", "2023-06-30"),
        ("July – September 2023", "2023-09"),
        ("July, fiscal year 2022", "2022"),
        ("Prices may rise in 2024", "2024"),
        ("2023 vs. 2022", None),
        ("June 30", None),
        ("$2000", None),
        ("12,2019.5", None),
        ("The 1990s", None),
        ("Model X2000", None),
    ],
)
def test_the_period_that_a_text_names(text, period):
    assert period_of(text) == period


def test_a_locale_settles_the_order_and_brings_its_months():
    assert period_of("03/04/2022", "en_US") == "2022-03-04"
    assert period_of("03/04/2022", "de_DE") == "2022-04-03"
    assert period_of("31 декабря 2022", "ru_RU") == "2022-12-31"


def test_a_day_holds_for_the_years_listed_after_it():
    assert [each.text for each in periods_in("at June 30, 2023 and 2022")] == ["2023-06-30", "2022-06-30"]


@pytest.mark.parametrize(
    ("one", "other", "rest"),
    [
        ("Mar 2019 Actual", "September 2020 Actual", "Actual"),
        ("Six months ended June 30, 2023", "Nine months ended 30 September 2024", "ended"),
        ("FY19 Q1 plan", "FY 2020 third quarter plan", "plan"),
        ("Sales in May", "Sales in June", "Sales in"),
    ],
)
def test_headers_that_differ_in_their_period_are_alike_without_it(one, other, rest):
    assert without_period(one) == without_period(other) == rest
