"""The languages that OCR can read, by their ISO 639-1 codes."""

from tabx.errors import UsageError

DEFAULT_LANGUAGES = (
    "af az bs ca cs cy da de en es et eu fi fr ga gl hr hu id is it ja la lb lt lv mi ms mt nl no oc pl pt qu rm ro "
    "sk sl sq sv sw tl tr uz vi zh"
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
_PADDLE_NAMES = {"ch": "zh", "chinese": "zh", "japan": "ja", "korean": "ko"}


def parse_language(text: str) -> str:
    """Takes "de", "de_DE" and the like."""
    code = text.lower().replace("-", "_").partition("_")[0]
    code = _PADDLE_NAMES.get(code, code)
    known = sorted([*DEFAULT_LANGUAGES.split(), *(each for codes in SCRIPTS.values() for each in codes)])
    if code not in known:
        raise UsageError("--lang", f"OCR cannot read {text!r}", f"Choose one of {', '.join(known)}")
    return code
