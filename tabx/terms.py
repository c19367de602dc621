"""Find a subject's words, in several languages, in a header, a label or a caption."""

import re
from functools import cached_property, lru_cache

MAX_TEXT_CHARS = 600
"""Only so much of a text is looked at."""

STEM_CHARS = 5
"""Words that start with so many equal letters are taken for forms of one."""

_WORD = re.compile(r"[^\W\d_]+|[%％$€£¥₹#§]")
_UNSPACED_SCRIPTS_START = "\u2e80"


class Terms:
    """The terms for one subject, by language code; `signs` belong to no language.

    Terms are parted by white space. In one, `_` stands for a space and `*` for the rest of a word.
    Case, digits and punctuation play no part. Chinese, Japanese and Korean terms are found inside words too.
    """

    def __init__(self, signs: str = "", **languages: str) -> None:
        self.terms = tuple(dict.fromkeys(" ".join([signs, *languages.values()]).lower().split()))

    @classmethod
    def of(cls, *subjects: "Terms") -> "Terms":
        return cls(" ".join(term for subject in subjects for term in subject.terms))

    def are_in(self, text: str | None) -> bool:
        if not text:
            return False
        words, spaced = _read(text)
        if not self._words.isdisjoint(words):
            return True
        return any(map(spaced.__contains__, self._ascii_needles if spaced.isascii() else self._needles))

    def end(self, text: str) -> bool:
        """Whether the text ends in one of them."""
        words, spaced = _read(text)
        return spaced.endswith(self._needles) or (bool(words) and self.are_in(words[-1]))

    @cached_property
    def pattern(self) -> str:
        """A regular expression for any of them in small letters, the longest first, with no bounds of its own."""
        terms = sorted(self.terms, key=len, reverse=True)
        return "(?:" + "|".join(re.escape(t).replace("_", r"\W{1,2}").replace(r"\*", r"\w*") for t in terms) + ")"

    @cached_property
    def _words(self) -> frozenset[str]:
        return frozenset(term.casefold() for term in self.terms)

    @cached_property
    def _ascii_needles(self) -> tuple[str, ...]:
        return tuple(filter(str.isascii, self._needles))

    @cached_property
    def _needles(self) -> tuple[str, ...]:
        """Those that are not one whole word."""
        return tuple(
            term
            if term >= _UNSPACED_SCRIPTS_START
            else f" {term.casefold().replace('_', ' ')} ".replace(" *", "").replace("* ", "")
            for term in self.terms
            if term >= _UNSPACED_SCRIPTS_START or "_" in term or "*" in term
        )


def words_of(text: str) -> list[str]:
    return _WORD.findall(text[:MAX_TEXT_CHARS].casefold())


@lru_cache(maxsize=4096)
def _read(text: str) -> tuple[list[str], str]:
    words = words_of(text)
    return words, f" {' '.join(words)} "
