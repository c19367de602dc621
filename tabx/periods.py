"""The periods that a text names: years, quarters, months and days."""

import re
from calendar import monthrange
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache, lru_cache

from tabx import vocabulary
from tabx.locales import conventions, month_names, year_of
from tabx.terms import MAX_TEXT_CHARS, Terms, words_of

WRITTEN = re.compile(r"\d{4}(?:-Q[1-4]|-(?:0[1-9]|1[0-2])(?:-(?:0[1-9]|[12]\d|3[01]))?)?")
"""How tabx writes a period."""

_YEAR = r"(?:19|20)\d\d"
_DAY = r"(?:[12]\d|3[01]|0?[1-9])(?!\d)"
_MONTH = r"(?:1[0-2]|0?[1-9])"
_NTH = r"(?:st|nd|rd|th|er|e|ème|º|°|o|\.)?"
_NO_FIGURE_BEFORE, _NO_FIGURE_AFTER = r"(?<![\d$€£#§])(?<!\d[.,])", r"(?!\d|[.,]\d{1,3}(?!\d)| ?%)"
_NO_LETTER_BEFORE, _NO_LETTER_AFTER = r"(?<![a-zà-ÿа-я])", r"(?![a-zà-ÿа-я])"
_ALSO_WORDS = frozenset({"may", "mar", "mars", "mayo", "set", "out", "ago", "gen", "mag", "lug", "mei", "dic", "ene"})
"""These are months only beside a number, or alone; and May with its capital."""
_DIGIT, _TWO_NUMBERS = re.compile(r"\d"), re.compile(r"\d ?[-–/.] ?\d")
_PARTS_OF_A_YEAR = frozenset(vocabulary.QUARTER.terms + vocabulary.HALF_YEAR.terms)
_MARKS = re.compile(r"\(\w\)|\^\w+|[⁰¹²³⁴-⁹*†]|\b\d\d?[- ](?=weeks?\b|months?\b)", re.I)
_AROUND_A_PERIOD = Terms(
    " ".join(
        term.replace("_", " ")
        for terms in (vocabulary.ENDED, vocabulary.UNTIL, vocabulary.FISCAL_YEAR, vocabulary.DURATION, vocabulary.SPAN)
        for term in terms.terms
    )
)


@dataclass(frozen=True, slots=True)
class Period:
    """As much of one as a text says: "June 30" has no year."""

    year: int | None = None
    quarter: int | None = None
    month: int | None = None
    day: int | None = None
    fiscal: bool = False
    """The year is one of accounts, so that a month of it may lie in the calendar's year before."""

    @property
    def text(self) -> str | None:
        """2023, 2023-Q2, 2023-06 or 2023-06-30; None without a year."""
        if self.year is None:
            return None
        if self.month and not self.fiscal:
            is_day = self.day and self.day <= monthrange(self.year, self.month)[1]
            return f"{self.year}-{self.month:02}" + (f"-{self.day:02}" if is_day else "")
        return f"{self.year}-Q{self.quarter}" if self.quarter else str(self.year)


@dataclass(frozen=True, slots=True)
class Mention:
    start: int
    end: int
    period: Period


def period_of(text: str, locale: str | None = None) -> str | None:
    """The one period that the text names, such as "2023-06"; for a span of time, its end. None for none or several."""
    named = {period.text for period in periods_in(text, locale)}
    return named.pop() if len(named) == 1 else None


def without_period(text: str, locale: str | None = None) -> str:
    """What is left of the text, in its own case: "Mar 2019 actual" and "April 2020 actual" both give "actual"."""
    for mention in reversed(mentions(text, locale)):
        text = f"{text[: mention.start]} {text[mention.end :]}"
    return " ".join(_duration().sub(" ", text).split()).strip(" ,-–/")


@lru_cache(maxsize=4096)
def is_period(text: str, locale: str | None = None) -> bool:
    """Whether it names a period and no more, as "2023 (1)" and "For the years ended June 30," do."""
    if not mentions(text, locale):
        return False
    rest = without_period(_MARKS.sub("", text), locale)
    return all(_AROUND_A_PERIOD.are_in(word) for word in words_of(rest)) and not any(map(str.isdecimal, rest))


@lru_cache(maxsize=4096)
def periods_in(text: str, locale: str | None = None) -> tuple[Period, ...]:
    """Each once. "June 30, 2023 and 2022" names two days, and "July to September 2023" one month."""
    periods: list[Period] = []
    found = mentions(text, locale)
    for before, mention in zip([None, *found], found, strict=False):
        period = mention.period
        if before is None:
            periods.append(period)
            continue
        last, between = periods[-1], text[before.end : mention.start].strip().lower()
        if between in vocabulary.UNTIL.terms or between.replace(" ", "_") in vocabulary.UNTIL.terms:
            periods[-1] = period if period.year else replace(period, year=last.year, fiscal=last.fiscal)
        elif both := _together(last, period):
            periods[-1] = both
        elif last.day and period == Period(period.year) and len(between) <= len(", and"):
            periods.append(replace(last, year=period.year))
        else:
            periods.append(period)
    return tuple(dict.fromkeys(periods))


def _together(first: Period, second: Period) -> Period | None:
    """The one period that two parts make, as "Q2" and "2023" do."""
    if (first.month and second.month) or (first.quarter and second.quarter):
        return None
    if first.year and second.year and (first.year != second.year or not (second.month or second.quarter)):
        return None
    dated = first if first.month else second
    fiscal = (first.fiscal or second.fiscal) and not (dated.month and dated.year and not dated.fiscal)
    return Period(first.year or second.year, first.quarter or second.quarter, dated.month, dated.day, fiscal)


@lru_cache(maxsize=4096)
def mentions(text: str, locale: str | None = None) -> tuple[Mention, ...]:
    """Where the text names a period or a part of one, from the left."""
    small = text[:MAX_TEXT_CHARS].replace("İ", "I").lower()
    return tuple(_mentions(text, small, locale))


def _signs(small: str, locale: str | None) -> Iterator[str]:
    """The forms that the text may have, so that no other need be compiled or tried."""
    words, has_digit = words_of(small), _DIGIT.search(small)
    if has_digit and _TWO_NUMBERS.search(small):
        yield "numbers"
    if "月" in small or "월" in small or "季" in small or "期" in small:
        yield "East Asian"
    if not month_names(locale).keys().isdisjoint(words) or (locale and not small.isascii()):
        yield "month"
    if has_digit and not {"q", "h", "t"}.isdisjoint(words):
        yield "letter"
    if not _PARTS_OF_A_YEAR.isdisjoint(words):
        yield "quarter"
    if has_digit:
        yield from ("fiscal", "year") if vocabulary.FISCAL_YEAR.are_in(small) else ("year",)


def _matches(small: str, locale: str | None) -> Iterator[re.Match[str]]:
    patterns, start = [_compiled(_forms(locale)[sign]) for sign in _signs(small, locale)], 0
    while found := [match for pattern in patterns if (match := pattern.search(small, start))]:
        yield (first := min(found, key=re.Match.start))
        start = first.end()


def _mentions(text: str, small: str, locale: str | None) -> Iterator[Mention]:
    for match in _matches(small, locale):
        found = {name.rstrip("_"): part for name, part in match.groupdict().items() if part}
        is_a_word = found.get("name") in _ALSO_WORDS and not text.startswith(("May", "MAY"), match.start())
        if is_a_word and len(found) == 1 and match[0] != small.strip(" .:*"):
            continue
        if period := _period(found, locale):
            yield Mention(match.start(), match.end(), period)


def _period(found: dict[str, str], locale: str | None) -> Period | None:
    year = year_of(found["year"], locale) if "year" in found else None
    if "year" in found and year is None:
        return None
    if "first" in found:
        return _numeric_day(int(found["first"]), int(found["second"]), year, locale)
    if year and (until := found.get("until")):
        end = int(until) if len(until) > 2 else year + (int(until) - year) % 100
        if len(until) == 2 and end != year + 1 and 1 <= int(until) <= 12:
            return Period(year, month=int(until))
        return Period(end, fiscal=end == year + 1) if end > year else None
    month = month_names(locale)[found["name"]] if "name" in found else int(found.get("month", 0)) or None
    quarter = _ordinal(found["quarter"]) if "quarter" in found else None
    return Period(year, quarter, month, int(found.get("day", 0)) or None, fiscal="fiscal" in found)


def _ordinal(text: str) -> int:
    if text[0] in "1234一二三四":
        return "1234一二三四".index(text[0]) % 4 + 1
    return next(number for number, terms in enumerate(vocabulary.ORDINALS, 1) if terms.are_in(text))


def _numeric_day(first: int, second: int, year: int | None, locale: str | None) -> Period | None:
    """Where day and month may stand in either order, only the year is sure."""
    readings = {(month, day) for month, day in ((first, second), (second, first)) if month <= 12}
    if len(readings) > 1 and locale:
        readings = {(first, second) if conventions(locale).date_order == "mdy" else (second, first)}
    if len(readings) != 1:
        return Period(year) if readings else None
    month, day = readings.pop()
    return Period(year, month=month, day=day)


@cache
def _duration() -> re.Pattern[str]:
    return re.compile(rf"\b(?:{vocabulary.DURATION.pattern}|\d\d? months)\b", re.I)


@cache
def _compiled(form: str) -> re.Pattern[str]:
    """A group's name is that of what it holds, with underscores behind it to tell it from its like."""
    count = iter(range(100))
    named = re.sub(r"\(\?P<(\w+)>", lambda group: f"(?P<{group[1]}{'_' * next(count)}>", form)
    return re.compile(f"{_NO_FIGURE_BEFORE}(?:{named})")


@cache
def _forms(locale: str | None) -> dict[str, str]:
    """The ways to write a period, by what a text must have for each. Of two that start alike, the first counts."""
    names = "|".join(map(re.escape, sorted(month_names(locale), key=len, reverse=True)))
    name = rf"{_NO_LETTER_BEFORE}(?P<name>{names}){_NO_LETTER_AFTER}\.?"
    digits = rf"(?:{_YEAR}|25\d\d)" if locale and conventions(locale).country == "TH" else _YEAR
    year, fiscal = rf"(?P<year>{digits}){_NO_FIGURE_AFTER}", rf"(?P<fiscal>{vocabulary.FISCAL_YEAR.pattern})"
    short = rf"(?P<year>\d\d){_NO_FIGURE_AFTER}"
    nth = "|".join([rf"[1-4]{_NTH}", *(terms.pattern for terms in vocabulary.ORDINALS)])
    span = rf"(?P<year>{_YEAR}) ?[-–/] ?(?P<until>{_YEAR}|\d\d){_NO_FIGURE_AFTER}"
    forms = {
        "numbers": [
            rf"(?P<year>{_YEAR})[-/.](?P<month>{_MONTH})[-/.](?P<day>{_DAY})",
            rf"(?P<first>{_DAY})[-/.] ?(?P<second>{_DAY})[-/.] ?{year}",
            rf"(?P<first>{_DAY})/(?P<second>{_DAY})/{short}",
            rf"(?P<month>{_MONTH})[/.]{year}",
            span,
        ],
        "East Asian": [
            rf"(?:(?P<year>{_YEAR}) ?[年년] ?)?(?P<month>{_MONTH}) ?[月월](?: ?(?P<day>{_DAY}) ?[日일])?",
            r"第? ?(?P<quarter>[1-4一二三四]) ?(?:季度|四半期)",
        ],
        "month": [
            rf"(?P<day>{_DAY}){_NTH}[- ]?(?:de |of )?{name}(?:(?:[-, ]+|,? de ){year}|-{short})?",
            rf"{name}(?:[-/, ]*(?:de |of )?{year}|(?:-| ?['’]){short}| ?(?P<day>{_DAY}){_NTH}(?:,? ?{year})?)?",
        ],
        "letter": [
            rf"{_NO_LETTER_BEFORE}(?:q ?(?P<quarter>[1-4])|(?P<quarter>[1-4]) ?q|h[12]|[12]h(?=\d))"
            rf"(?:[-/'’ ]{{0,2}}(?:{year}|{short})|(?!\w))",
            rf"{_NO_LETTER_BEFORE}(?:t(?P<quarter>[1-4])|(?P<quarter>[1-4])t)[-/ ]{year}",
        ],
        "quarter": [
            rf"{_NO_LETTER_BEFORE}(?P<quarter>{nth})[- ]?(?:fiscal )?{vocabulary.QUARTER.pattern}{_NO_LETTER_AFTER}",
            rf"{_NO_LETTER_BEFORE}{vocabulary.QUARTER.pattern}\.? ?(?P<quarter>[1-4])(?!\d)",
            rf"{_NO_LETTER_BEFORE}(?:{nth})[- ]?{vocabulary.HALF_YEAR.pattern}{_NO_LETTER_AFTER}",
        ],
        "fiscal": [rf"{_NO_LETTER_BEFORE}{fiscal}(?: ?{span}|[-'’ ]{{0,2}}(?:\d\d[-–/])?(?:{year}|{short}))"],
        "year": [rf"{_NO_LETTER_BEFORE}{year}(?: ?(?:年度|[年년])|(?!s\b))"],
    }
    return {sign: "|".join(each) for sign, each in forms.items()}
