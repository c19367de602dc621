"""A word's characters as they stand on the page, from the left, to the same word as one would type it."""

import re
import unicodedata

from tabx.pipeline.layout.text import RIGHT_TO_LEFT, SOFT_HYPHEN
from tabx.pipeline.read.text.glyphs import NOTHING

_SHAPED = re.compile("[\ufb00-\ufdfb\ufe70-\ufefc\u2e80-\u2fd5\u0132\u0133]")
"""Ligatures, the joining forms of Arabic letters, and the radicals that some fonts give for Chinese characters."""
_HARD_HYPHEN = re.compile(rf"{SOFT_HYPHEN}(?!$)|(?<![^\W\d]){SOFT_HYPHEN}")
"""A soft hyphen that shows anywhere but after the last letter of a word is a hyphen or a minus sign."""
_LEFT_TO_RIGHT_RUN = re.compile(
    r"(?:(?<!\w)[-+−])?[$€£₪]?[\dA-Za-z\u00c0-\u024f]+(?:[-.,:/+٫٬'][\dA-Za-z\u00c0-\u024f]+)*[%⁰¹²³⁴⁵⁶⁷⁸⁹]*|.", re.S
)
_GREEK = str.maketrans("\u2206", "Δ")
"""Fonts name their capital delta as the sign for an increment, which no one types or searches for."""
_MIRRORED = str.maketrans("()[]{}", ")(][}{")


def spell(text: str) -> str:
    text = text.replace(chr(NOTHING), "")
    if SOFT_HYPHEN in text:
        text = _HARD_HYPHEN.sub("-", text)
    if RIGHT_TO_LEFT.search(text):
        text = _face_brackets(from_the_left(text))
    text = _SHAPED.sub(lambda match: unicodedata.normalize("NFKC", match[0]).replace(" ", ""), text)
    return unicodedata.normalize("NFC", text.translate(_GREEK))


def from_the_left(text: str) -> str:
    """A typed text in the order in which it stands on the page, and the other way round."""
    return "".join(reversed(_LEFT_TO_RIGHT_RUN.findall(text))) if RIGHT_TO_LEFT.search(text) else text


def _face_brackets(text: str) -> str:
    """Producers name a mirrored bracket by its shape or by its meaning; where it stands in the word tells which."""
    brackets = [index for index, character in enumerate(text) if character in "()[]{}"]
    if not brackets:
        return text
    first = brackets[0]
    opens = len(brackets) > 1 or any(map(str.isalnum, text[first:]))
    return text if (text[first] in "([{") == opens else text.translate(_MIRRORED)
