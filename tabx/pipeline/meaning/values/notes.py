"""Figures under a note's mark, such as 980* or 12.5%^a. They keep their value, and their format shows the mark."""

import re
from dataclasses import replace

from tabx.document import Table
from tabx.pipeline.meaning.values.numbers import Number, read_number

MIN_UNRAISED_DIGITS = 3
"""A whole number this long is seldom raised to a power."""
MASKED_DIGITS = 4
"""So many digits beside stars may be what is shown of a card's number."""

_SIGN = r"(?:[*∗＊⁎]{1,3}|[†‡§¶]{1,3})"
_RAISED_DIGITS = "[⁰¹²³⁴-⁹]{1,2}"
_RAISED_LETTERS = (
    r"\^(?!(?:st|nd|rd|th|er|re|o)$)(?:[A-Za-z]{1,4}(?:[,–-][ ]?[A-Za-z])*|\([a-z\d]{1,2}\)|\[\w{1,2}\]|[a-z\d]\))"
)
_MARK = rf"\^?{_SIGN}|\^?[#]|{_RAISED_LETTERS}|[ᵃᵇᶜᵈᵉᶠᵍʰᵖʳ]|⁽?{_RAISED_DIGITS}⁾|※\d?"
_MARKED = re.compile(
    rf"""(?P<lead>{_SIGN}\ ?)?
         (?P<figure>[^*∗＊⁎†‡§¶^]*?\d[^*∗＊⁎†‡§¶^]*?)
         (?P<tail>(?:\ ?(?:{_MARK}),?){{1,3}}
           |\ ?(?P<raised>{_RAISED_DIGITS})(?:[,˒]\ ?{_RAISED_DIGITS})*
           |\ ?[(\[](?P<bracketed>\d|[a-z])[)\]]
           |\ ?(?P<letter>[a-eprEPR]))?""",
    re.VERBOSE,
)
_CAN_END = frozenset("*∗＊⁎†‡§¶#※⁰¹²³⁴⁵⁶⁷⁸⁹⁾ᵃᵇᶜᵈᵉᶠᵍʰᵖʳ]")
_FIGURE_ENDS = frozenset("0123456789%)")
_LOWERED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁽⁾", "0123456789()")
_NOTE_START = re.compile(
    r"""(?:^|[.;:]\s+|\n)\^?[(\[]?(\d\d?|[a-z]|[EPR])[)\]]?[.:]?\s?[=:–-]?\s?(?=[^\W\d_]{2}|A\s)(?<=[\W\d])
       |(?:^|[.;:]\s+|\n)\^?([a-z])(?=[A-Z][a-z])
       |\s[(\[](\d\d?|[a-z])[)\]]\s?(?=[A-Z])""",
    re.VERBOSE,
)
_RAISED_START = re.compile(rf"(?:^|\s)⁽?({_RAISED_DIGITS})")


def explained_marks(table: Table) -> set[str]:
    """The numbers and letters that start a note, under the table or in a row of its own."""
    last_row = table.cells[-1].row if table.cells else 0
    texts = [table.notes or "", *(c.text for c in table.cells if c.col == 0 and (c.colspan > 1 or c.row == last_row))]
    marks = {"".join(groups) for text in texts for groups in _NOTE_START.findall(text.translate(_LOWERED))}
    return marks | {mark.translate(_LOWERED) for text in texts for mark in _RAISED_START.findall(text)}


def split_marks(text: str) -> re.Match[str] | None:
    """The text as a figure with marks, if it has that shape."""
    lettered = text[-1] in "abcdeprEPR" and text[:-1].rstrip()[-1:] in _FIGURE_ENDS
    if not (
        lettered or text[-1] in _CAN_END or text[0] in "*∗＊⁎†‡" or "^" in text or "※" in text or text[-3:-2] == "("
    ):
        return None
    match = _MARKED.fullmatch(text)
    return match if match and bool(match["lead"]) != bool(match["tail"]) else None


def read_marked(match: re.Match[str], explained: set[str], *, among_numbers: bool) -> Number | None:
    """The figure, unless its mark may be something else: a power, a unit, a share in brackets or hidden digits."""
    number = read_number(match["figure"])
    if number is None or number.layout.exponent:
        return None
    lead, tail = match["lead"] or "", match["tail"] or ""
    whole = number.layout.bare and not number.layout.marks
    if unraised := match["bracketed"] or match["letter"]:
        sure = unraised in explained and (among_numbers or not unraised.isdigit())
    elif raised := match["raised"]:
        sure = _is_no_power(number, raised.translate(_LOWERED), explained, among_numbers=among_numbers)
    elif whole and (lead + tail).count("*") > 1 - bool(lead) and len(number.text) >= MASKED_DIGITS:
        sure = among_numbers
    else:
        sure = among_numbers or not (number.text in ("2", "10") and tail.startswith("^"))
    return replace(number, lead=lead, tail=tail) if sure else None


def _is_no_power(number: Number, raised: str, explained: set[str], *, among_numbers: bool) -> bool:
    if number.text.lstrip("-") in ("2", "10"):
        return False
    if raised in explained:
        return True
    if len(raised) > 1 or raised == "0":
        return False  # $12⁹⁹ has raised cents, and 45⁰ is an angle
    layout = number.layout
    long = layout.marks or layout.whole_digits >= MIN_UNRAISED_DIGITS
    return bool(layout.unit or raised == "1" or (long and among_numbers))
