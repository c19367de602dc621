"""The text of a cell, caption or note, from its words."""

import re
import unicodedata
from collections.abc import Sequence
from itertools import pairwise
from operator import attrgetter

from tabx.page import Word
from tabx.vocabulary import TABLE_NUMBER as TABLE_NUMBER

SAME_LINE_EM = 0.5
"""Words whose middles are nearer than this across the line share it."""
SIGN_GAP_EM = 1.0
"""A sign or bracket no further than this from a number belongs to it."""

SOFT_HYPHEN = "\u00ad"
DASHES = "-‐‑‒–—"
CURRENCY_SIGNS = "$¢£¤¥" + "".join(map(chr, range(0x20A0, 0x20C1))) + "฿＄￡￥￦"
RIGHT_TO_LEFT = re.compile("[\u0590-\u065f\u066e-\u06ef\u06fa-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]")
"""Letters only: Arabic digits and their separators run left to right."""

_LEFT_TO_RIGHT = re.compile("[A-Za-z\u00c0-\u02af\u0370-\u058f\u3040-\u9fff]")
_UNSPACED = re.compile("[\u2e80-\u312f\u3190-\u9fff\uf900-\ufaff\ufe30-\ufe4f\uff01-\uff9f\U00020000-\U0003ffff]")
_SIGN = f"[-+−–‒({CURRENCY_SIGNS}]"
_SIGNED_NUMBER = re.compile(rf"(?:{_SIGN} ?)+[.,]?\d[\d.,'’ ]*[%)\s]*|\d[\d.,'’ ]* [-−]")
_CURRENCY = re.compile(rf"[-+−–(]?[A-Z]{{0,3}}[{CURRENCY_SIGNS}]")
_NUMBER_START = re.compile(r"[-+−–(]?[.,]?\d")
_PERCENT_AT_LEFT = re.compile(r"^([%٪])(\d[\d.,٫٬]*)$")
_x0 = attrgetter("x0")


def join_words(words: Sequence[Word]) -> str:
    """Words in any order as one string, in reading order."""
    if len(words) < 2:
        return words[0].text.replace(SOFT_HYPHEN, "-") if words else ""
    lines = to_lines(_upright(words))
    text = _line_text(lines[0])
    if len(lines) == 1 and _SIGNED_NUMBER.fullmatch(text):
        return _signed_number(lines[0])
    for line in lines[1:]:
        text = _join_lines(text, _line_text(line))
    return text.replace(SOFT_HYPHEN, "-")


def _upright(words: Sequence[Word]) -> Sequence[Word]:
    """The words, turned together so that most of their text reads left to right."""
    if not any(word.turn for word in words):
        return words
    turn = max((0, 90, 180, 270), key=lambda turn: sum(len(word.text) for word in words if word.turn == turn))
    turned = []
    for word in words:
        x0, y0, x1, y1 = word.x0, word.y0, word.x1, word.y1
        for _ in range(turn // 90):
            x0, y0, x1, y1 = y0, -x1, y1, -x0
        turned.append(Word(word.text, x0, y0, x1, y1, word.size))
    return turned


def to_lines(words: Sequence[Word]) -> list[list[Word]]:
    """Lines from the top, each from the left."""
    top = words[0].y0
    if all(word.y0 == top for word in words):
        return [sorted(words, key=_x0)]
    ordered = sorted(words, key=lambda word: (word.y0 + word.y1, word.x0))
    lines = [[ordered[0]]]
    for word in ordered[1:]:
        first = lines[-1][0]
        if (word.y0 + word.y1 - first.y0 - first.y1) / 2 < SAME_LINE_EM * max(word.size, first.size):
            lines[-1].append(word)
        else:
            lines.append([word])
    return [sorted(line, key=_x0) for line in lines]


def _line_text(line: list[Word]) -> str:
    text = " ".join([word.text for word in line])
    if text.isascii() and "$ " not in text and "( " not in text and " )" not in text:
        return text
    if RIGHT_TO_LEFT.search(text):
        return " ".join(_logical_order([word.text for word in line]))
    return line[0].text + "".join(_space(left, right) + right.text for left, right in pairwise(line))


def _space(left: Word, right: Word) -> str:
    """What stands between two neighbours on a line."""
    if _unspaced(left.text, right.text) or (_CURRENCY.fullmatch(left.text) and _NUMBER_START.match(right.text)):
        return ""
    bracket = left.text == "(" or right.text == ")"
    return "" if bracket and right.x0 - left.x1 <= SIGN_GAP_EM * left.size else " "


def _unspaced(before: str, after: str) -> bool:
    """Whether two texts meet in a script that is written without spaces."""
    end, start = before[-1], after[0]
    return bool(_UNSPACED.match(end) and _UNSPACED.match(start)) and not (end.isdigit() and start.isdigit())


def _signed_number(line: list[Word]) -> str:
    """A cell that is one number, closed up with its signs and brackets. Groups of digits stay apart."""
    text = line[0].text
    for left, right in pairwise(line):
        both_digits = any(map(str.isdigit, left.text)) and right.text[0] not in "-−)"
        near = right.x0 - left.x1 <= SIGN_GAP_EM * left.size or left.text[-1] in CURRENCY_SIGNS + "("
        text += ("" if (near or right.text == ")") and not both_digits else " ") + right.text
    return text


def _join_lines(above: str, below: str) -> str:
    end = above[-1]
    if end == SOFT_HYPHEN and above[-2:-1].isalpha() and below[0].isalpha():
        return above[:-1] + below
    attached_dash = end in DASHES + SOFT_HYPHEN and above[-2:-1] not in ("", " ", *DASHES)
    if (attached_dash and below[0] not in DASHES + "−") or _unspaced(above, below):
        return above + below
    return f"{above} {below}"


def _logical_order(texts: list[str]) -> list[str]:
    """The words of a line that has right-to-left script, given from the left, in the order in which they are read."""
    sides = ["R" if RIGHT_TO_LEFT.search(text) else "L" if _LEFT_TO_RIGHT.search(text) else "" for text in texts]
    strong = [side for side in sides if side]
    base = "L" if strong[0] == strong[-1] == "L" or strong.count("L") > 2 * strong.count("R") else "R"
    runs: list[tuple[str, list[str]]] = []
    for index, (text, side) in enumerate(zip(texts, sides, strict=True)):
        if not side:
            before = next((other for other in reversed(sides[:index]) if other), base)
            after = next((other for other in sides[index:] if other), base)
            # A number to the right of a left-to-right word follows that word; one beside it in groups stays whole.
            side = before if before == after or (before == "L" and text[0].isdigit()) else base
            if side == "R":
                text = _mirror_lone_bracket(_PERCENT_AT_LEFT.sub(r"\2\1", text))
        if runs and runs[-1][0] == side:
            runs[-1][1].append(text)
        else:
            runs.append((side, [text]))
    ordered = [_reversed_keeping_numbers(run) if side == "R" else run for side, run in runs]
    return [text for run in (reversed(ordered) if base == "R" else ordered) for text in run]


def _reversed_keeping_numbers(texts: list[str]) -> list[str]:
    """Right to left, except that the groups of a number such as 1 204 500 keep their order."""
    units: list[str] = []
    for text in texts:
        if units and re.fullmatch(r"[-−]?\d{1,3}( \d{3})* \d{3}([.,]\d+)?", f"{units[-1]} {text}"):
            units[-1] += f" {text}"
        else:
            units.append(text)
    return units[::-1]


def _mirror_lone_bracket(text: str) -> str:
    """In right-to-left text, the bracket that stands at the right of a number opens before it."""
    if text.count("(") + text.count(")") != 1 or len(text) == 1:
        return text
    if text[-1] in "()":
        return "(" + text[:-1]
    return text[1:] + ")" if text[0] in "()" else text


def letters_of(text: str) -> str:
    """What is left to compare once case, spacing, punctuation and the forms of letters are set aside."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKC", text).casefold()))
