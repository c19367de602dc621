"""Locale data, from Babel. It is loaded only when a text needs it."""

import re
from dataclasses import dataclass
from functools import cache

from tabx.document import NIL_TEXTS
from tabx.errors import UsageError
from tabx.vocabulary import MONTHS

MAJOR_CURRENCIES = frozenset(
    {"USD", "EUR", "GBP", "JPY", "CHF", "CNY", "RMB", "INR", "AUD", "CAD", "SEK", "NOK", "DKK"}
)
CURRENCY_SIGN = r"[A-Z]{0,3}[$¢£¤¥฿\u20a0-\u20c0＄￡￥￦]"
"""A pattern. The letters name the country, as in HK$."""
CURRENCY_NAME = (
    r"(?:US|AU|CA|NZ|HK|SG|U\.S\.|Can|Mex|[A-Z]{3})\s?\$|\$\s?(?:US|CA|AU|[A-Z]{3})|[Uu]\$[Ss]|GBP\s?£|EUR\s?€|RMB\s?[¥￥]"
    r"|(?:[DNS]?[Kk]r|[Ss]?Fr|R[sp]|Dhs?|K[Ss]h|Tk|руб|р|грн|лв|дин)\.?|S/\.?|[Ee]uros?|[Dd]ollars?|yen|yuan|zł|Kč|Ft|lei|kn|TL|RM|R"
    r"|元|円|원|บาท|đ|﷼|د\.إ|ر\.س"
)
"""A pattern for the other usual ways to write one, besides its code."""

SHORT_YEARS = {year % 100: year for year in range(1969, 2040)}
"""What a year of two digits stands for. From 40 to 68 the century is anyone's guess."""
BUDDHIST_YEARS = {year + 543: year for year in range(1900, 2100)}
SHORT_BUDDHIST_YEARS = {(year + 543) % 100: year for year in range(1997, 2040)}
"""Lower ones may as well be short for a Western year, which Thai documents use too."""
_OTHER_CALENDARS = frozenset({"AF", "ET", "IR", "NP", "SA", "TW"})
"""Where a year of two digits may be one of the country's own calendar."""

_SHORT_NAMES = frozenset({"R", "RM", "TL", "kn", "S/", "Fr", "Kr", "Dh", "р"})
_MONEY_END = re.compile(r"[.,]\d\d$|[.,' ]\d{3}$|\D$")
_NIL_WITH_UNIT = re.compile(rf"(?:{CURRENCY_SIGN} ?)?[-‐‒–—―−－]{{1,3}}(?: ?(?:%|{CURRENCY_SIGN}))?|[Nn]il|NIL")


@dataclass(frozen=True, slots=True)
class Conventions:
    """How one locale writes numbers and dates."""

    name: str
    decimal_mark: str
    money_mark: str
    """The decimal mark of amounts, which in a few locales is another."""
    group_marks: frozenset[str]
    date_order: str
    """'dmy', 'mdy' or 'ymd'."""
    country: str


@cache
def conventions(locale: str) -> Conventions:
    from babel import Locale, UnknownLocaleError
    from babel.core import get_global

    try:
        data = Locale.parse(locale.replace("-", "_"))
    except (UnknownLocaleError, ValueError) as error:
        raise UsageError("--locale", f"{locale!r} is not a known locale", "Give one such as en_US or de_DE") from error
    symbols = data.number_symbols["latn"]
    pattern = data.date_formats["short"].format.lower()
    return Conventions(
        name=str(data),
        decimal_mark="," if symbols["decimal"] == "," else ".",
        money_mark="," if symbols.get("currencyDecimal", symbols["decimal"]) == "," else ".",
        country=data.territory or get_global("likely_subtags").get(data.language, "").rpartition("_")[2],
        group_marks=frozenset({symbols["group"], symbols.get("currencyGroup", symbols["group"])}),
        date_order="".join(sorted("dmy", key=lambda field: pattern.find(f"%({field}"))),
    )


def year_of(text: str, locale: str | None) -> int | None:
    """The Western year that two or four digits stand for, if that is sure."""
    country, year = conventions(locale).country if locale else None, int(text)
    if len(text) > 2:
        return BUDDHIST_YEARS.get(year, year) if country == "TH" else year
    if len(text) < 2 or country in _OTHER_CALENDARS:
        return None
    return (SHORT_BUDDHIST_YEARS if country == "TH" else SHORT_YEARS).get(year)


def is_currency(unit: str, figure: str) -> bool:
    """Many codes are words too (ALL, TOP, CUP), and R1 is a resistor: those count only beside a figure like money."""
    if unit in _SHORT_NAMES:
        return _MONEY_END.search(figure) is not None
    if unit in MAJOR_CURRENCIES or not re.fullmatch("[A-Z]{3}", unit):
        return True
    if figure.isdecimal():
        return False
    from babel import numbers

    return numbers.is_currency(unit)


def is_nil(text: str) -> bool:
    """Whether the text says "nothing here", as a dash does, with or without its column's $ or %."""
    return text in NIL_TEXTS or _NIL_WITH_UNIT.fullmatch(text) is not None


def month_number(name: str, locale: str | None) -> int | None:
    return month_names(locale).get(name.lower().rstrip("."))


@cache
def month_names(locale: str | None) -> dict[str, int]:
    """In small letters: those of the vocabulary, and the locale's own."""
    names = {name: number for number, month in enumerate(MONTHS, 1) for name in month.terms}
    if locale is None:
        return names
    from babel import Locale

    return names | {
        name.lower().rstrip("."): number
        for context in ("format", "stand-alone")
        for width in ("wide", "abbreviated")
        for number, name in Locale.parse(conventions(locale).name).months[context][width].items()
        if not name[0].isdecimal()
    }
