"""Find a subject's words, in several languages, in a header, a label or a caption."""

import re
from functools import lru_cache

MAX_TEXT_CHARS = 600
"""Only so much of a text is looked at."""

_WORD = re.compile(r"[^\W\d_]+|[%％$€£¥₹#§]")
_UNSPACED_SCRIPTS_START = "\u2e80"


class Terms:
    """Terms are parted by white space. In one, `_` stands for a space and `*` for the rest of a word.

    Case, digits and punctuation play no part. Chinese, Japanese and Korean terms are found inside words too.
    """

    def __init__(self, terms: str) -> None:
        self._needles = tuple(
            term
            if term >= _UNSPACED_SCRIPTS_START
            else f" {term.replace('_', ' ')} ".replace(" *", "").replace("* ", "")
            for term in terms.casefold().split()
        )

    def are_in(self, text: str | None) -> bool:
        return bool(text) and any(map(_spaced(text).__contains__, self._needles))

    def end(self, text: str) -> bool:
        """Whether the text ends in one of them."""
        spaced = _spaced(text)
        return spaced.endswith(self._needles) or self.are_in(spaced[:-1].rpartition(" ")[2])


def words_of(text: str) -> list[str]:
    return _WORD.findall(text[:MAX_TEXT_CHARS].casefold())


@lru_cache(maxsize=1024)
def _spaced(text: str) -> str:
    return f" {' '.join(words_of(text))} "
