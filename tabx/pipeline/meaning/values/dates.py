"""Read one printed date, under each order of day, month and year that it could have been written in."""

import re
from dataclasses import dataclass
from datetime import date

from tabx.locales import month_number, year_of
from tabx.pipeline.meaning.values.numbers import MAX_LENGTH_CHARS, plain

ORDERS = ("dmy", "mdy", "ymd")
YEARS = range(1600, 2200)
LONGEST_MONTH_DAYS = 31

_NUMERIC = re.compile(r"(\d{1,4})([-/.]|\. )(\d{1,2})\2(\d{1,4})")
_EAST_ASIAN = re.compile(r"(\d{4}) ?([年년]) ?(\d{1,2}) ?([月월]) ?(\d{1,2}) ?([日일])")
_MONTH = r"(?P<month>[^\W\d_](?:[^\W\d_]|[.\u0e31-\u0e4e]){2,11})"
_DAY = r"(?P<day>\d{1,2})(?:st|nd|rd|th|er)?"
_DAY_FIRST = re.compile(rf"{_DAY}(?P<a>[-/ ]|\. | de ){_MONTH}(?P<b>[-/ ]|, | de )(?P<year>\d{{4}}|\d\d)")
_MONTH_FIRST = re.compile(rf"{_MONTH}(?P<a>[- ]){_DAY}(?P<b>[- ]|, ?)(?P<year>\d{{4}})")
_ABBREVIATION_CHARS = 3


@dataclass(frozen=True, slots=True)
class Reading:
    value: date
    number_format: str


@dataclass(frozen=True, slots=True)
class Date:
    readings: dict[str, Reading]
    """By order. Empty where the text is shaped like a date but is none."""
    explicit: bool = False
    """It starts with its year or names its month, so it says nothing about the order of other dates."""
    short_fields: tuple[int, ...] = ()
    """The three numbers of a date such as 03/04/05."""


def read_date(text: str, locale: str | None) -> Date | None:
    if len(text) > MAX_LENGTH_CHARS or not (text[-1:].isdecimal() or (text[:1].isdecimal() and not text.isascii())):
        return None
    text = plain(text)
    if match := _NUMERIC.fullmatch(text):
        return _numeric((match[1], match[3], match[4]), match[2], locale)
    if match := _EAST_ASIAN.fullmatch(text):
        number_format = f'yyyy"{match[2]}"m"{match[4]}"d"{match[6]}"'
        return _explicit(_date(match[1], int(match[3]), int(match[5]), locale), number_format)
    if match := _DAY_FIRST.fullmatch(text) or _MONTH_FIRST.fullmatch(text):
        return _named(match, locale)
    return None


def _numeric(fields: tuple[str, str, str], separator: str, locale: str | None) -> Date | None:
    widths = [len(field) for field in fields]
    short = max(widths) <= 2
    if short and separator != "/" and min(widths) < 2:
        return None  # 1.2.10 is a section or a version
    readings = {}
    for order in ORDERS:
        part = dict(zip(order, fields, strict=True))
        fits = len(part["d"]) <= 2 and len(part["m"]) <= 2
        if fits and (day := _date(part["y"], int(part["m"]), int(part["d"]), locale)):
            codes = [code * (len(part[code]) if 1 in widths else 2) for code in order]
            codes[order.index("y")] = _year_code(part["y"], day)
            readings[order] = Reading(day, f'"{separator}"'.join(codes))
    if widths[0] == 4:
        return Date(readings, explicit=True)
    if short and any(int(end) > LONGEST_MONTH_DAYS and not year_of(end, locale) for end in (fields[0], fields[2])):
        readings = {}
    return Date(readings, short_fields=tuple(map(int, fields)) if short else ())


def _named(match: re.Match[str], locale: str | None) -> Date | None:
    day_first = match.re is _DAY_FIRST
    if len(match["year"]) == 2 and match["b"] not in "-/ ":
        return None
    month = month_number(match["month"], locale)
    if month is None:
        return None
    day_code = "dd" if match["day"].startswith("0") else "d"
    month_code = "mmm" if len(match["month"].rstrip(".")) == _ABBREVIATION_CHARS else "mmmm"
    first, second = (day_code, month_code) if day_first else (month_code, day_code)
    day = _date(match["year"], month, int(match["day"]), locale)
    year_code = _year_code(match["year"], day) if day else ""
    return _explicit(day, f'{first}"{match["a"]}"{second}"{match["b"]}"{year_code}')


def _year_code(printed: str, day: date) -> str:
    """A year of another calendar is shown in full, so that 26 is not taken for the printed 69."""
    return "y" * (len(printed) if str(day.year).endswith(printed) else 4)


def _explicit(day: date | None, number_format: str) -> Date | None:
    return Date({"ymd": Reading(day, number_format)}, explicit=True) if day else None


def _date(year_text: str, month: int, day: int, locale: str | None) -> date | None:
    year = year_of(year_text, locale) or 0
    try:
        return date(year, month, day) if year in YEARS else None
    except ValueError:
        return None
