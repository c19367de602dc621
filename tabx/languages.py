"""The languages that OCR can read, by their ISO 639-1 codes."""

from collections import Counter
from functools import cache
from unicodedata import category

from tabx.errors import UsageError

DEFAULT_LANGUAGES = (
    "af az bs ca cs cy da de en es et eu fi fr ga gl hr hu id is it ja la lb lt lv mi ms mt nl no oc pl pt qu rm ro "
    "sk sl sq sv sw tl tr uz zh"
)
"""One model reads all of these, in any mixture."""
SCRIPTS = {
    "arabic": ("ar", "fa", "ps", "sd", "ug", "ur"),
    "cyrillic": ("bg", "kk", "ky", "mk", "mn", "sr", "tg", "tt"),
    "devanagari": ("hi", "mr", "ne", "sa"),
    "el": ("el",),
    "eslav": ("be", "ru", "uk"),
    "korean": ("ko",),
    "ta": ("ta",),
    "te": ("te",),
    "th": ("th",),
}
"""The other languages, under PaddleOCR's name for the model that reads them."""
UNOFFERED = ("vi",)
"""Accepted, since a PDF with text needs no OCR; but the model for them is known to lack their letters."""
MOST_MISSING_SHARE = 0.01
"""Of the letters of running text. Foreign names alone stay under this."""
_PADDLE_NAMES = {"ch": "zh", "chinese": "zh", "japan": "ja", "korean": "ko"}


def parse_language(text: str) -> str:
    """Takes "de", "de_DE" and the like."""
    code = text.lower().replace("-", "_").partition("_")[0]
    code = _PADDLE_NAMES.get(code, code)
    known = sorted([*DEFAULT_LANGUAGES.split(), *(each for codes in SCRIPTS.values() for each in codes)])
    if code not in (*known, *UNOFFERED):
        raise UsageError("--lang", f"OCR cannot read {text!r}", f"Choose one of {', '.join(known)}")
    return code


@cache
def missing_letters(code: str, alphabet: frozenset[str]) -> list[str]:
    """The language's letters that the alphabet lacks, commonest first; none if it has all but rare ones.

    The sample of the language is its names for the countries and the months.
    """
    from babel import Locale, localedata

    if not localedata.exists(code):
        return []
    locale = Locale(code)
    text = "".join([*locale.territories.values(), *locale.months["format"]["wide"].values()])
    letters = Counter(char for char in text if category(char) in ("Ll", "Lu", "Lo", "Mn", "Mc"))
    missing = Counter({char: count for char, count in letters.items() if char not in alphabet})
    return [char for char, _ in missing.most_common()] if missing.total() > MOST_MISSING_SHARE * letters.total() else []
