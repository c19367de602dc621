"""What one text says that figures are counted in: "In millions of euros, except per share amounts", "£'000", "(kg)"."""

import re
from functools import cache, lru_cache
from typing import NamedTuple

from tabx.locales import CURRENCY_SIGN, MAJOR_CURRENCIES
from tabx.periods import without_period
from tabx.terms import MAX_TEXT_CHARS, Terms, words_of
from tabx.vocabulary import AUDITED, measures

MOST_OTHER_WORDS = 3
"""A text with more words than these beside its scale and unit says something else too."""

_CODES = "|".join([*sorted(MAJOR_CURRENCIES), "PLN", "CZK", "HUF", "BRL", "MXN", "ZAR", "SGD", "HKD", "NZD"])
_CURRENCY = rf"(?:(?<![A-Za-z]){CURRENCY_SIGN}|[$£€¥₹]|(?:{_CODES})(?![A-Z]{{2}}))"
_LETTERS = "|".join(sorted(measures.SCALE_LETTERS, key=len, reverse=True))
_SHORT_FORMS = re.compile(
    rf"(?<![^\W\d])(?P<before>[kKmMT]|Md) ?(?:{_CURRENCY}|kr)(?! ?\d|[^\W\d])"
    rf"|(?<![\d]){_CURRENCY} ?['’]?(?P<behind>(?i:{_LETTERS}))\b(?![/²³])"
    r"|(?<![\d,.])(?<!\d )(?:(?<=[x×])1[,.' ]?|(?<=[x×] )1[,.' ]?|(?<=in )1[,.' ]?)?"
    r"(?P<zeros>000(?:[,.' ]?000)*)(?![\d,.]\d)"
)
_PRINTED_CURRENCY = re.compile(rf"{_CURRENCY}(?![ (]?\d*[1-9])(?! ?0?\.\d)")
_SET_APART = re.compile(r"[(\[（]([^()\[\]（）]{1,40})[)\]）]|(?:,|\bin) ([^\s,()]{1,12})$")
_BRACKETS = re.compile(r"[(（]([^()（）]*)")
_SIGN_OF_ONE = re.compile(rf"[(\[（%％]|000|{_CURRENCY}|[kKmMT]kr\b|(?:,|\bin) [^\s,]{{1,7}}$")
_WORDS_OF_ONE = Terms.of(*measures.SCALES.values(), measures.CURRENCY, measures.PERCENT)
_AN_AMOUNT = re.compile(r"(?<![(^])[2-9]|\d[.,]\d(?!00)|^\W*\d\W*$|^\W*1\d")
_CLAUSES = re.compile(r"[;,] | and (?=\w+ in )")
_AFTER_A_FIGURE = re.compile(r"(?:\d|\b(?:per|a|one|several|of|many|two|three|five|ten)|/)[\s-]?$")


class Measure(NamedTuple):
    scale: int | None = None
    unit: str | None = None
    share_scale: int | None = None
    """That of numbers of shares, where it is another."""
    exceptions: str = ""


NOTHING = Measure()


@lru_cache(maxsize=4096)
def measure_of(text: str) -> Measure:
    if not (_SIGN_OF_ONE.search(text) or _WORDS_OF_ONE.are_in(text)):
        return NOTHING
    text = text[:MAX_TEXT_CHARS]
    said = next((part for part in _BRACKETS.findall(text) if _scale(part)), text)
    main, exceptions = _without_exceptions(said)
    found = [(clause, scale) for clause in _CLAUSES.split(main) if (scale := _scale(clause))]
    if not found:
        return Measure(unit=_unit(text, scaled=False))
    of_shares = [scale for clause, scale in found if _counts_shares(clause)]
    others = [scale for clause, scale in found if not _counts_shares(clause)]
    if _counts_shares(exceptions) or re.search(r"\bshare\b", re.sub(r"per.share", "", exceptions, flags=re.I), re.I):
        of_shares = [_scale(exceptions) or 1]
    return Measure(
        (others or [found[0][1]])[0],
        _unit(main, scaled=True) or _unit(text.replace(exceptions, ""), scaled=False),
        min(of_shares, default=None),
        exceptions,
    )


@lru_cache(maxsize=4096)
def is_statement(text: str) -> bool:
    """Whether it says a scale, a currency or "unaudited", and hardly more."""
    if len(text) > MAX_TEXT_CHARS / 3 or (measure_of(text) == NOTHING and not AUDITED.are_in(text)):
        return False
    measure, main = measure_of(text), _without_exceptions(text)[0]
    if _AN_AMOUNT.search(without_period(main)):
        return False
    words = [w for w in words_of(without_period(main)) if not (measures.IN.are_in(w) or _scale(w) or len(w) == 1)]
    is_bracketed = text[:1] in "(（[" and text[-1:] in ")）]" and text.count("(") <= 1
    if measure.scale:
        starts_so = _scale(main.partition(" (")[0])
        return is_bracketed or (bool(starts_so) and len(words) <= MOST_OTHER_WORDS) or not words
    others = [word for word in words if not (word.upper() in MAJOR_CURRENCIES or measures.CURRENCY.are_in(word))]
    return (bool(measure.unit) and (not others or is_bracketed)) or (
        AUDITED.are_in(text) and len(words) <= 1 + is_bracketed
    )


def _without_exceptions(text: str) -> tuple[str, str]:
    match = next((each for each in _except().finditer(text) if _scale(text[: each.start()])), None)
    return (text[: match.start()], text[match.end() :]) if match else (text, "")


def _counts_shares(clause: str) -> bool:
    return measures.SHARES.are_in(clause) and not (_PRINTED_CURRENCY.search(clause) or measures.CURRENCY.are_in(clause))


def _scale(text: str) -> int | None:
    """Not that of an amount, as in "$22.3 billion", nor of a rate, as in "per thousand"."""
    small = text.lower()
    for match in _scale_words().finditer(small):
        if not _AFTER_A_FIGURE.search(small[: match.start()]):
            return int((match.lastgroup or "")[1:])
    if short := _SHORT_FORMS.search(text):
        if short["zeros"]:
            is_plain = (text.strip() == short[0] and text[0] == "0") or "per " in small
            return None if is_plain else 10 ** short["zeros"].count("0")
        return measures.SCALE_LETTERS[(short["before"] or short["behind"]).lower()]
    return None


def _unit(text: str, *, scaled: bool) -> str | None:
    if currency := _PRINTED_CURRENCY.search(text):
        return currency[0].removeprefix("T").removeprefix("M").removeprefix("K") or currency[0]
    is_short = len(text.split()) <= MOST_OTHER_WORDS + 1 or text.endswith(")")
    if (scaled or is_short) and (currency := _currency_names().search(text)):
        return currency[0]
    for match in _SET_APART.finditer(text):
        words = [word for word in (match[1] or match[2]).split() if not (measures.IN.are_in(word) or _scale(word))]
        if len(words) == 1 and all(part in measures.UNITS for part in words[0].lower().split("/")):
            is_a_mark = len(words[0]) == 1 and text[: match.start()][-1:].strip()  # as in "Year(s)"
            is_initials = words[0].isupper() and words[0][-1] not in "BCFJLVW"
            if not (is_a_mark or is_initials or words[0] in ("d", "j", "v")):
                return words[0]
    if scaled and (unit := next((w for w in words_of(text) if w in measures.UNITS and len(w) > 2), None)):
        return unit
    return "%" if re.search(r"(?<![\d\s])\s*[%％]|^[%％]", text) or _percent().search(text) else None


@cache
def _scale_words() -> re.Pattern[str]:
    """The largest come first: "miles de millones" begins as a smaller one does."""
    groups = "|".join(f"(?P<_{scale}>{terms.pattern})" for scale, terms in reversed(measures.SCALES.items()))
    return re.compile(rf"(?<![a-zà-ÿа-я])(?:{groups})(?![a-zà-ÿа-я])(?<!miles(?! de))")


@cache
def _currency_names() -> re.Pattern[str]:
    country = r"(?:(?:U\.?S\.?|Canadian|Australian|Singapore|Swiss|Mexican|Hong Kong|New Zealand) )?"
    return re.compile(rf"(?<![a-zà-ÿа-я]){country}{measures.CURRENCY.pattern}(?![a-zà-ÿа-я])", re.I)


@cache
def _except() -> re.Pattern[str]:
    return re.compile(rf"\b{measures.EXCEPT.pattern}\b", re.I)


@cache
def _percent() -> re.Pattern[str]:
    return re.compile(rf"(?<!\d)(?<!\d )\b{measures.PERCENT.pattern}\b", re.I)
