"""Pieces of one line to words: letter-spacing, superscripts and subscripts."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby, pairwise
from statistics import median

from tabx.page import ASCENT, Word

WORD_GAP_EM = 0.155
"""A wider gap ends a word, unless the text is letter-spaced. Just under a thin space, and clear of round numbers."""
TRACKING_EM = 0.45
"""The widest letter-spacing."""
TRACKING_SPREAD_EM = 0.09
"""How much wider than the usual gap of a letter-spaced word one of its gaps may be."""
TRACKING_STEPS = 60
"""Letter-spacings are compared in steps of this many to the em."""
LEVEL_EM = 0.1
"""Baselines no further apart than this are one."""
SCRIPT_SIZE = 0.88
"""A superscript or subscript is at most this share of the size of its text, or else touches it and is well raised."""
RAISED_EM = 0.15
WELL_RAISED_EM = 0.24

_SUPERSCRIPTS = str.maketrans("0123456789+-−–=()", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻⁻⁼⁽⁾")
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_NUMERIC_MARK = re.compile(r"[-0-9+−–=(),*∗†‡§\[\]/]+")
_MARK = re.compile(r"[(\[]?(?:[^\W\d]{1,2}|\d{1,3}|\W{1,3})(?:[-–,;](?:\w{1,3}|\W{1,3}))*[)\]/,]?")
_ORDINAL = re.compile(r".*(?:1\^(?:st|er|re)|2\^nd|3\^rd|\d\^(?:th|ème))", re.I)
_SPELLED = re.compile(r"[-−($€£]?(?:[^\W\d][\w'’-]{3,}|\d[\d.,]*[.,]\d+)[.,:;%)]?")
"""What could not be anything but one word or one number."""


@dataclass(slots=True)
class Chain:
    """Neighbours along a line, from the left. The flags are for the gaps between them."""

    pieces: list[Word]
    touching: list[bool]
    tracked: list[bool]
    """Whether the gap could be letter-spacing: narrow, with no space glyph, between pieces of a glyph or two."""


def chains_to_words(chains: list[Chain]) -> list[list[Word]]:
    _close_letter_spacing(chains)
    return [_words(chain) for chain in chains]


def _gap(left: Word, right: Word) -> float:
    return (right.x0 - left.x1) / max(left.size, right.size)


def _close_letter_spacing(chains: list[Chain]) -> None:
    """Mark the gaps in letter-spaced words as touching.

    "9 8 0" could be three numbers, so it closes only where a plain word of its size has the same spacing.
    """
    runs = [(chain, *run) for chain in chains if any(chain.tracked) for run in _evenly_spaced(chain)]
    known = set()
    for chain, links, spacing in runs:
        pieces = chain.pieces[links[0] : links[-1] + 2]
        if len(links) >= 3 and _SPELLED.fullmatch("".join(piece.text for piece in pieces)):
            known.add((round(pieces[0].size), round(spacing * TRACKING_STEPS)))
    for chain, links, spacing in runs:
        size, step = round(chain.pieces[links[0]].size), round(spacing * TRACKING_STEPS)
        if any((size, step + error) in known for error in (-1, 0, 1)):
            for link in links:
                chain.touching[link] = True


def _evenly_spaced(chain: Chain) -> Iterator[tuple[list[int], float]]:
    """Runs of single glyphs, but for the odd kerned pair: the gaps of each, and their usual width."""
    pieces = chain.pieces
    for tracked, group in groupby(range(len(chain.tracked)), chain.tracked.__getitem__):
        gaps = {link: _gap(pieces[link], pieces[link + 1]) for link in group} if tracked else {}
        wide = sorted(gap for link, gap in gaps.items() if not chain.touching[link])
        if not wide:
            continue
        usual = wide[(len(wide) - 1) // 3]
        close = {link: gap <= usual + TRACKING_SPREAD_EM for link, gap in gaps.items()}
        for links in (list(run) for even, run in groupby(close, close.get) if even):
            lengths = [len(piece.text) for piece in pieces[links[0] : links[-1] + 2]]
            if 4 * (len(lengths) - lengths.count(1)) <= len(lengths) and median(gaps[i] for i in links) > WORD_GAP_EM:
                yield links, usual


def _baseline(word: Word) -> float:
    return word.y0 + ASCENT * word.size


def _shifts(chain: Chain) -> list[int]:
    """For each piece: 1 if it is a superscript, -1 if it is a subscript, and otherwise 0."""
    pieces, touching = chain.pieces, [False, *chain.touching, False]
    small = SCRIPT_SIZE * max(piece.size for piece in pieces)
    shifts = [0] * len(pieces)
    before, after = None, next(piece for piece in pieces if piece.size > small)
    for index, piece in enumerate(pieces):
        if piece.size <= small:
            if index and pieces[index - 1].size > small:
                after = next((other for other in pieces[index:] if other.size > small), after)
            base = before if before and (after.x0 < piece.x0 or piece.x0 - before.x1 <= after.x0 - piece.x1) else after
            rise = (_baseline(base) - _baseline(piece)) / base.size
            if touching[index] or touching[index + 1] or _MARK.fullmatch(piece.text):
                shifts[index] = 1 if rise >= RAISED_EM else -1 if rise < -LEVEL_EM else 0
            continue
        if before and touching[index] and any(map(str.isalnum, piece.text)) and _MARK.fullmatch(piece.text):
            rise = (_baseline(before) - _baseline(piece)) / before.size
            if any(map(str.isalnum, before.text)) or before.text in ")%":
                shifts[index] = 1 if rise >= WELL_RAISED_EM else -1 if rise <= -WELL_RAISED_EM else 0
        if not shifts[index]:
            before = piece
    return shifts


def _words(chain: Chain) -> list[Word]:
    pieces, joined = chain.pieces, list(chain.touching)
    top = pieces[0].y0
    shifts = [0] * len(pieces) if all(piece.y0 == top for piece in pieces) else _shifts(chain)
    for link, (left, right) in enumerate(pairwise(pieces)):
        if shifts[link + 1] > 0 and not joined[link]:
            # A mark set a little apart belongs to the text before it, unless it leans on the text after it.
            leads = link + 1 < len(joined) and not shifts[link + 2] and chain.touching[link + 1]
            joined[link] = not leads or _gap(left, right) <= _gap(right, pieces[link + 2])
    words, start = [], 0
    for stop in (link + 1 for link, together in enumerate([*joined, False]) if not together):
        alone = stop - start == 1 and not shifts[start]
        words += [pieces[start]] if alone else _fuse(pieces[start:stop], shifts[start:stop])
        start = stop
    return words


def _fuse(pieces: list[Word], shifts: list[int]) -> list[Word]:
    """One word; or two, where a mark in letters stands first and would run into what follows."""
    parts = [
        (shift, [piece for _, piece in group])
        for shift, group in groupby(zip(shifts, pieces, strict=True), lambda p: p[0])
    ]
    texts = ["".join(piece.text for piece in group) for _, group in parts]
    text = ""
    for index, (shift, _) in enumerate(parts):
        following = texts[index + 1] if index + 1 < len(parts) else ""
        part = texts[index]
        text += spell_raised(text, part) if shift > 0 else _lowered(text, part, following) if shift else part
    level = [piece for piece, shift in zip(pieces, shifts, strict=True) if not shift] or pieces
    base = max(level, key=lambda piece: (piece.size, len(piece.text)))

    def word(text: str, members: list[Word]) -> Word:
        x1 = max(member.x1 for member in members)
        style = base.size, base.bold, base.italic, 0, base.color
        order = min(member.order for member in members)
        return Word(text, members[0].x0, base.y0, x1, base.y1, *style, font=base.font, order=order)

    if shifts[0] > 0 and text[0] == "^" and len(parts) > 1:
        count, cut = len(parts[0][1]), len(texts[0]) + 1
        return [word(text[:cut], pieces[:count]), word(text[cut:], pieces[count:])]
    return [word(text, pieces)]


def spell_raised(before: str, text: str) -> str:
    if not any(character.isalnum() and character not in "⁰¹²³⁴⁵⁶⁷⁸⁹ºª" for character in text):
        return text
    if _ORDINAL.fullmatch(f"{before}^{text}"):
        return text
    return text.translate(_SUPERSCRIPTS) if _NUMERIC_MARK.fullmatch(text) else f"^{text}"


def _lowered(before: str, text: str, after: str) -> str:
    """Plain, as in CO2, unless its digits would run into those of a number."""
    runs_on = (text[0].isdigit() and re.search(r"\d[.,]?$", before)) or (text[-1].isdigit() and after[:1].isdigit())
    return text.translate(_SUBSCRIPTS) if runs_on else text
