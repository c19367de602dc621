"""A number or date formatted in any locale parses to its value or stays text, never to another value."""

from datetime import date
from decimal import Decimal

import pytest
from babel import dates, localedata, numbers
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from tabx.errors import UsageError
from tabx.locales import conventions
from tests.tables import column, document, read, values

LOCALES = st.sampled_from(sorted(set(localedata.locale_identifiers()) - {"root"}))
AMOUNTS = st.builds(
    lambda digits, decimals: Decimal(digits).scaleb(-decimals),
    st.integers(-(10**6), 10**6) | st.integers(-(10**12), 10**12),
    st.integers(0, 3),
)
STYLES = {
    "decimal": lambda amount, locale: (numbers.format_decimal(amount, locale=locale), amount),
    "native": lambda amount, locale: (
        numbers.format_decimal(amount, locale=locale, numbering_system=_own_system(locale)),
        amount,
    ),
    "fixed": lambda amount, locale: (numbers.format_decimal(amount, "#,##0.000", locale=locale), amount),
    "percent": lambda amount, locale: (
        numbers.format_percent(amount / 100, locale=locale, decimal_quantization=False),
        amount / 100,
    ),
    "currency": lambda amount, locale: (numbers.format_currency(amount, "EUR", locale=locale), round(amount, 2)),
    "accounting": lambda amount, locale: (
        numbers.format_currency(amount, "USD", locale=locale, format_type="accounting"),
        round(amount, 2),
    ),
    "scientific": lambda amount, locale: (numbers.format_scientific(amount, "0.###########E+0", locale=locale), amount),
}


def _own_system(locale):
    return "default" if "arab" in numbers.Locale.parse(locale).default_numbering_system else "latn"


@settings(max_examples=600)
@given(LOCALES, st.lists(AMOUNTS, min_size=1, max_size=5), st.sampled_from(sorted(STYLES)), st.booleans())
def test_a_number_never_parses_to_another_value(locale, amounts, style, told):
    texts, meant = zip(*(STYLES[style](amount, locale) for amount in amounts), strict=True)
    (table,) = document(column(*texts), locale=locale if told else None).tables
    for value, expected in zip(values(table), meant, strict=True):
        assert value is None or value == float(expected)


@given(st.sampled_from(["en_US", "de_DE", "fr_FR", "de_CH", "en_IN", "sv_SE", "pt_BR", "ru", "ja", "he"]), AMOUNTS)
def test_with_its_locale_a_number_always_parses(locale, amount):
    (table,) = document(column(numbers.format_decimal(amount, locale=locale)), locale=locale).tables
    assert values(table) == [float(amount)]


@settings(max_examples=400)
@given(
    LOCALES,
    st.lists(st.dates(date(1970, 1, 1), date(2039, 12, 31)), min_size=1, max_size=4),
    st.sampled_from(["short", "medium", "long"]),
    st.booleans(),
)
def test_a_date_never_parses_to_another_day(locale, days, width, told):
    assume(not told or conventions(locale).country != "TH")  # Babel writes Western years there too
    texts = [dates.format_date(day, width, locale=locale) for day in days]
    (table,) = document(column(*texts), locale=locale if told else None).tables
    for value, expected in zip(values(table), days, strict=True):
        assert value in (None, expected)


@pytest.mark.parametrize(
    ("text", "locale", "day"),
    [
        ("15/3/69", "th_TH", date(2026, 3, 15)),
        ("15/3/2569", "th", date(2026, 3, 15)),
        ("15 มี.ค. 69", "th_TH", date(2026, 3, 15)),
        ("15/3/2026", "th_TH", date(2026, 3, 15)),
        ("15/3/26", "th_TH", None),
        ("99/3/15", "fa_IR", None),
        ("15/3/69", "en_GB", date(1969, 3, 15)),
    ],
)
def test_a_year_is_one_of_the_locales_calendar_or_stays_text(text, locale, day):
    assert read(text, locale=locale) == [day]


def test_money_may_have_a_decimal_mark_of_its_own():
    assert read("CHF 1'204.50", "86.15 CHF", "1'310.00", "12,5", locale="fr_CH") == [1204.5, 86.15, 1310, 12.5]
    assert read("1'204.50", locale="fr_FR") == [None]


def test_a_locale_may_be_spelt_with_a_hyphen():
    assert conventions("de-de") == conventions("de_DE")


@pytest.mark.parametrize("name", ["xx_YY", "", "../de", "de DE"])
def test_an_unknown_locale_is_refused(name):
    with pytest.raises(UsageError, match="--locale"):
        conventions(name)
