"""Indic words, from the order in which their glyphs stand to the order in which they are typed."""

import re
import unicodedata
from dataclasses import dataclass

import numpy as np

from tabx.pipeline.read.fonts.font import UNKNOWN, Font
from tabx.pipeline.read.fonts.shaping import REPH, VIRAMAS, FontFiles, shaped_texts, spelled_name
from tabx.pipeline.read.marks import Marks
from tabx.pipeline.read.neighbours import Ints, Mask
from tabx.pipeline.read.text.chains import WORD_GAP_EM
from tabx.pipeline.read.text.clusters import INDIC
from tabx.pipeline.read.text.glyphs import NOTHING, Glyphs

REACH_EM = 3.5
"""How far back from the end of a word its next glyph may be drawn."""
OVER_NEXT_EM = 0.2
"""A sign that stands this far into a glyph drawn after it belongs to that glyph."""
SAME_PLACE_EM = 0.05

_LEADING_SIGNS = "िॎিেৈਿિେெேைെേൈෙෛေេែៃ"
"""Vowel signs that stand to the left of the consonants which they follow."""
_LEADING_RAS = ("്ര", "្រ", "ြ")
_SPLIT_VOWELS = {
    parts: whole for stem, flag, whole in ("ाेो", "ाैौ", "ाॅॉ", "ાેો", "ાૈૌ", "ાૅૉ") for parts in (stem + flag, flag + stem)
}
"""Those that Unicode does not compose."""
_RAS = "रরৰરରరರരර"
_NUKTAS = "़়਼઼଼಼"
_NASALS = "ँंঁংਂੰੱઁંଁଂంಂം"
_CONSONANT = (
    f"[क-ह\u0958-\u095fক-হ\u09dc-\u09dfৰৱਕ-ਹ\u0a59-\u0a5eક-હକ-ହ\u0b5c-\u0b5fୱக-ஹక-హಕ-ಹക-ഺක-ෆက-အក-អ\ufffd][{_NUKTAS}]?"
)
_CLUSTER = f"{_CONSONANT}(?:\u200d?[{VIRAMAS}]\u200d?{_CONSONANT}|[\u103b-\u103e])*"
_OPEN, _CLOSE = "\ue001", "\ue002"
"""Around what has yet to move behind its consonants."""
_LEADING = re.compile(f"{_OPEN}([^{_OPEN}{_CLOSE}]*){_CLOSE}({_CLUSTER})")
_SIGNS = "".join(chr(code) for code in range(0x900, 0xE00) if unicodedata.category(chr(code))[0] == "M")
_VOWEL_SIGNS = "".join(sign for sign in _SIGNS if sign not in VIRAMAS + _NUKTAS + _NASALS)
_WITH_REPH = re.compile(f"({_CLUSTER}[{_SIGNS}]*){REPH}")
_LATE_CONSONANT = re.compile(f"([{_VOWEL_SIGNS}{_NASALS}]+)((?:[{VIRAMAS}]\u200d?{_CONSONANT}|[{_NUKTAS}])+)")
_EARLY_NASAL = re.compile(f"([{_NASALS}])([{_VOWEL_SIGNS}]+)")
_RA_WITH_SIGNS = re.compile(f"([{_SIGNS}]*)[{_RAS}][{VIRAMAS}]([{_SIGNS}]*)")
_LETTER = re.compile(f"(?![\\d।॥]){INDIC.pattern}|[{REPH}\u200c\u200d\ufffd]")


@dataclass(slots=True)
class _Part:
    """A glyph of a word. Places are along its line."""

    index: int
    text: str
    start: float
    end: float
    middle: float
    """Of its ink."""
    em: float
    typed: bool
    """Whether the page itself gives its text as it was typed."""


def order_syllables(glyphs: Glyphs, indic: Mask, marks: Marks, font_files: FontFiles) -> Glyphs:
    """Make each Indic word one glyph that holds its text."""
    font = marks.runs["font"][glyphs.run]
    texts: dict[int, str] = {}
    for number in np.unique(font[indic]).tolist():
        texts |= _texts(glyphs, np.flatnonzero(font == number), marks.fonts[number], marks, font_files)
    words = _words(glyphs, texts, marks)
    as_typed = _drawn_as_typed(words)
    keep = np.ones(len(glyphs), bool)
    for word in words:
        first = next((part for part in word if part.end > part.start), word[0])
        start = min(part.start for part in word if part.end > part.start or part is first)
        glyphs.x[first.index] += (start - first.start) * np.cos(np.radians(glyphs.angle[first.index]))
        glyphs.y[first.index] += (start - first.start) * np.sin(np.radians(glyphs.angle[first.index]))
        glyphs.width[first.index] = max(part.end for part in word) - start
        glyphs.rename(first.index, _typed(word, as_typed))
        keep[[part.index for part in word if part is not first]] = False
    return glyphs[keep]


def _texts(glyphs: Glyphs, members: Ints, font: Font, marks: Marks, font_files: FontFiles) -> dict[int, str]:
    """The letters and signs among the glyphs of one font. Its file knows them better than the page's map does."""
    texts = {index: glyphs.text(index) for index in members.tolist()}
    if font.embedded and not font.type3 and (marks.runs["actual_text"][glyphs.run[members]] < 0).all():
        given = {int(glyphs.gid[index]): text for index, text in texts.items()}
        better = _from_font_file(font, given, shaped_texts(font, font_files))
        texts = {index: better.get(int(glyphs.gid[index]), text) for index, text in texts.items()}
    return {index: text for index, text in texts.items() if not text or text == chr(NOTHING) or _LETTER.match(text)}


def _from_font_file(font: Font, given: dict[int, str], shaped: dict[int, str]) -> dict[int, str]:
    agreeing = [shaped[glyph] == text for glyph, text in given.items() if glyph in shaped and INDIC.fullmatch(text)]
    texts = {glyph: shaped[glyph] for glyph in given if glyph in shaped} if 2 * sum(agreeing) > len(agreeing) else {}
    named = {glyph: spelled_name(font, glyph) for glyph, text in given.items() if text in (chr(UNKNOWN), " ")}
    merged = {glyph: text for glyph, text in named.items() if text and len(text) > 1 and set(text) & {*_LEADING_SIGNS}}
    texts |= {glyph: text for glyph, text in named.items() if text and chr(UNKNOWN) in texts.get(glyph, chr(UNKNOWN))}
    # Where a sign merges into a leading one, a blank takes its place. Names count it once, in the leading sign.
    for glyph, text in named.items():
        if merged and not text and font.is_blank(glyph) and texts.get(glyph, given[glyph]) != " ":
            texts[glyph] = ""
    return texts | merged


def _words(glyphs: Glyphs, texts: dict[int, str], marks: Marks) -> list[list[_Part]]:
    radians = np.radians(glyphs.angle)
    along = (glyphs.x * np.cos(radians) + glyphs.y * np.sin(radians)).tolist()
    across = (glyphs.y * np.cos(radians) - glyphs.x * np.sin(radians)).tolist()
    words: list[list[_Part]] = []
    end, last = 0.0, -2
    for index in sorted(texts):
        run, em, width = marks.runs[glyphs.run[index]], float(glyphs.size[index]), float(glyphs.width[index])
        left, bottom, right, _ = marks.fonts[run["font"]].ink(int(glyphs.gid[index]))
        start, typed = along[index], bool(run["actual_text"] >= 0)
        text = texts[index] if typed else _as_sign(texts[index].replace(chr(NOTHING), ""), width / em, bottom)
        part = _Part(index, text, start, start + width, start + em * (left + right) / 2, em, typed)
        follows = index == last + 1 and abs(across[index] - across[last]) < 0.8 * em
        if follows and -REACH_EM * em <= start - end <= (WORD_GAP_EM if width else REACH_EM) * em:
            words[-1].append(part)
            end = max(end, part.end)
        else:
            words.append([part])
            end = part.end
        last = index
    return [word for word in words if any(part.text for part in word)]


def _as_sign(text: str, advance_em: float, bottom_em: float) -> str:
    """A consonant and a virama may be a half form, a reph above the line, or a consonant hung below another."""
    is_mark = advance_em < 0.05
    if (match := _RA_WITH_SIGNS.fullmatch(text)) and (match[1] or match[2] or (is_mark and bottom_em > 0.3)):
        return match[1] + match[2] + REPH
    if is_mark and len(text) == 2 and text[1] in VIRAMAS and text[0].isalpha():
        return text[::-1]
    return text


def _leads(part: _Part) -> bool:
    return not part.typed and part.text.startswith((*_LEADING_SIGNS, *_LEADING_RAS))


def _drawn_as_typed(words: list[list[_Part]]) -> bool:
    """Whether the producer knew nothing of shaping. A leading sign then ends words, and never begins one."""
    begin = sum(_leads(word[0]) for word in words)
    return sum(_leads(word[-1]) and word[-1].start >= word[-2].start for word in words if len(word) > 1) > begin


def _typed(word: list[_Part], as_typed: bool) -> str:
    text, furthest = "", -np.inf
    for part in _signs_after_their_letters(word):
        is_drawn_late = part.start < furthest - SAME_PLACE_EM * part.em
        text += _OPEN + part.text + _CLOSE if _leads(part) and not as_typed and not is_drawn_late else part.text
        if part.end > part.start:
            furthest = max(furthest, part.start)
    moved = 1
    while moved:
        text, moved = _LEADING.subn(r"\2\1", text)
    text = text.replace(_OPEN, "").replace(_CLOSE, "")
    text = _LATE_CONSONANT.sub(r"\2\1", text)
    text = _WITH_REPH.sub(lambda match: _ra_and_virama(match[1]) + match[1], text)
    text = _EARLY_NASAL.sub(r"\2\1", text).replace(REPH, chr(UNKNOWN))
    for parts, whole in _SPLIT_VOWELS.items():
        text = text.replace(parts, whole)
    return text


def _signs_after_their_letters(word: list[_Part]) -> list[_Part]:
    """Some producers draw a reph first, as it is typed, though it stands at the end of its syllable."""
    ordered = list(word)
    for sign in (part for part in word if not part.typed and (part.end == part.start or REPH in part.text)):
        place = ordered.index(sign)
        edge = min(sign.start, sign.middle + OVER_NEXT_EM * sign.em) - OVER_NEXT_EM * sign.em
        under = [index for index, part in enumerate(ordered) if index > place and part.start < min(edge, part.end)]
        if under and not (len(under) == 1 and _leads(ordered[under[0]])):
            ordered.insert(under[-1], ordered.pop(place))
    return ordered


def _ra_and_virama(beside: str) -> str:
    """In the script of a text. Unicode gives them the same places in each."""
    block = ord(beside[0]) & ~0x7F
    if block == 0xD80:
        return "ර්\u200d"
    return chr(block + 0x30) + chr(block + 0x4D) if 0x900 <= block < 0xD80 else chr(UNKNOWN)
