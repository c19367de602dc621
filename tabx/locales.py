"""Locale data, from Babel. It is loaded only when a text needs it."""

from dataclasses import dataclass
from functools import cache

from tabx.errors import UsageError

MAJOR_CURRENCIES = frozenset(
    {"USD", "EUR", "GBP", "JPY", "CHF", "CNY", "RMB", "INR", "AUD", "CAD", "SEK", "NOK", "DKK"}
)
COMMON_LANGUAGES = ("en_GB", "de", "fr", "es", "it", "pt", "nl")
"""Month names in these are understood without a locale."""


@dataclass(frozen=True, slots=True)
class Conventions:
    """How one locale writes numbers and dates."""

    name: str
    decimal_mark: str
    group_marks: frozenset[str]
    date_order: str
    """'dmy', 'mdy' or 'ymd'."""


@cache
def conventions(locale: str) -> Conventions:
    from babel import Locale, UnknownLocaleError

    try:
        data = Locale.parse(locale.replace("-", "_"))
    except (UnknownLocaleError, ValueError) as error:
        raise UsageError("--locale", f"{locale!r} is not a known locale", "Give one such as en_US or de_DE") from error
    symbols = data.number_symbols["latn"]
    pattern = data.date_formats["short"].format.lower()
    return Conventions(
        name=str(data),
        decimal_mark="," if symbols["decimal"] == "," else ".",
        group_marks=frozenset({symbols["group"], symbols.get("currencyGroup", symbols["group"])}),
        date_order="".join(sorted("dmy", key=lambda field: pattern.find(f"%({field}"))),
    )


def is_currency(code: str, looks_like_money: bool) -> bool:
    """Many codes are words too (ALL, TOP, CUP), so the rarer ones count only beside a figure with marks in it."""
    if code in MAJOR_CURRENCIES:
        return True
    if not looks_like_money:
        return False
    from babel import numbers

    return numbers.is_currency(code)


def month_number(name: str, locale: str | None) -> int | None:
    name = name.casefold().rstrip(".")
    for language in (locale, *COMMON_LANGUAGES) if locale else COMMON_LANGUAGES:
        if number := _months(language).get(name):
            return number
    return None


@cache
def _months(locale: str) -> dict[str, int]:
    from babel import Locale

    names = {
        name.casefold().rstrip("."): number
        for context in ("format", "stand-alone")
        for width in ("wide", "abbreviated")
        for number, name in Locale.parse(locale).months[context][width].items()
    }
    return names | {"sep": 9} if "sept" in names else names
