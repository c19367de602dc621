"""Which glyphs of a page give cause to doubt their names, found without drawing any."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from tabx.pipeline.read.fonts.font import UNKNOWN
from tabx.pipeline.read.fonts.gallery import gallery
from tabx.pipeline.read.marks import Marks
from tabx.pipeline.read.neighbours import Floats, Ints, Mask, distinct, starts_of_runs
from tabx.pipeline.read.text.glyphs import FIRST_CLUSTER, SPACE, SUPERSCRIPT_DIGITS, Glyphs

NAMES_IN_DOUBT = 0x250
"""Wrong names come from one-byte encodings, so they are Latin. A font that says "β" or "≤" means it."""
JOINED_EM = 0.2
"""Glyphs of one word are this near, along and across their line together."""
SYMBOLIC_LENGTH = 2.5
"""A font whose glyphs stand fewer than this together, on average, spells no words."""
FEW_GLYPHS = 6
"""A font of which a page uses no more different glyphs than this may be there for its signs, whatever it is called."""
FEWEST_DIGITS = 6
ODD_ADVANCE = 1.4
"""How many times wider or narrower than its name, by its font's own measure, a glyph is if it is odd."""

_OTHER_NAMES_IN_DOUBT = [UNKNOWN, *map(ord, "€ˆ˜˚†‡‰…™‹›‚„⁄" + SUPERSCRIPT_DIGITS)]
_LAST_CODE = 0xFFFF


@dataclass(slots=True)
class Census:
    """An entry for each distinct glyph of a page."""

    font: Ints
    gid: Ints
    code: Ints
    uses: Ints
    in_doubt: Mask
    """Whether its name is one that fonts give wrongly."""
    suspect: Mask
    entry: Ints
    """For each glyph of the page."""
    symbolic: Mask
    foreign: Mask
    """For each font: whether it spells no words, and whether it sets a script that the gallery lacks."""


def take_census(glyphs: Glyphs, marks: Marks) -> Census:
    fonts, codes = marks.runs["font"][glyphs.run], np.minimum(glyphs.code, FIRST_CLUSTER)
    keys = (fonts << 44) + (codes << 22) + (glyphs.gid & 0x3FFFFF)
    keys, entry = distinct(keys)
    uses = np.bincount(entry)
    font, code, gid = keys >> 44, keys >> 22 & 0x3FFFFF, keys & 0x3FFFFF
    example = np.empty(len(keys), np.intp)
    example[entry] = np.arange(len(entry))

    def per_font(values: Mask | Ints) -> Floats:
        return np.bincount(font, values, len(marks.fonts)).astype(np.float64)

    inked = codes != SPACE
    step = np.abs(np.diff(glyphs.x)) + np.abs(np.diff(glyphs.y)) - glyphs.width[:-1]
    joined = inked[1:] & inked[:-1] & (step < JOINED_EM * glyphs.size[1:]) & (fonts[1:] == fonts[:-1])
    joins = np.bincount(entry[1:][joined], minlength=len(keys))
    letters = per_font(uses * (code != SPACE))
    symbolic = letters < SYMBOLIC_LENGTH * (letters - per_font(joins))
    foreign = per_font((code >= 0x400) & (code < 0x1E00) | (code >= 0x2E80) & (code < 0xD800)) > 0

    in_doubt = _doubted_names()[np.minimum(code, _LAST_CODE)] & (gid > 0)
    run = glyphs.run[example]
    in_doubt &= (marks.runs["alpha"][run] > 0) & (marks.runs["actual_text"][run] < 0)
    traits = np.array([(each.embedded, each.type3 or each.pictorial, each.text_face) for each in marks.fonts])
    embedded, unnamed_only, text_face = traits.T
    in_doubt &= embedded[font] & ((code == UNKNOWN) | (code == SPACE) | ~unnamed_only[font])
    symbolic &= ~text_face

    odd = _odd_advances(font, code, glyphs.width[example] / glyphs.size[example]) | _samples(font, code, uses)
    suspect = symbolic[font] | (code == SPACE) | odd & ~text_face[font]
    suspect |= (per_font(code != SPACE) <= FEW_GLYPHS)[font] & (len(marks.fonts) > 1)
    suspect[entry[_out_of_place(codes, joined)]] = True
    is_overstruck = inked[1:] & inked[:-1] & (step < -glyphs.width[:-1] / 2)
    suspect[entry[1:][is_overstruck]] = suspect[entry[:-1][is_overstruck]] = True
    # These causes are slight, and the glyph's own name settles them.
    alone = (joins + np.bincount(entry[:-1][joined], minlength=len(keys)) == 0) & ~text_face[font]
    namesake = np.diff(keys >> 22) == 0
    slight = odd | alone | (code > ord("~")) | np.append(namesake, False) | np.append(False, namesake)
    for index in np.flatnonzero(slight & in_doubt & ~suspect).tolist():
        suspect[index] = not marks.fonts[font[index]].confirms(int(gid[index]), int(code[index]))
    return Census(font, gid, code, uses, in_doubt, suspect & in_doubt, entry, symbolic, foreign)


def _out_of_place(codes: Ints, joined: Mask) -> Ints:
    """Digits, signs and capitals amid the small letters of a word, where a ligature or an accented letter may be."""
    small, middle = (codes >= ord("a")) & (codes <= ord("z")), codes[1:-1]
    amid = small[:-2] & small[2:] & joined[:-1] & joined[1:]
    return (
        np.flatnonzero(amid & (middle > SPACE) & (middle < ord("a")) & ((middle < ord(",")) | (middle > ord("/")))) + 1
    )


@cache
def _doubted_names() -> Mask:
    doubted = np.arange(_LAST_CODE + 1) < NAMES_IN_DOUBT
    doubted[_OTHER_NAMES_IN_DOUBT] = True
    doubted[ord("µ")] = doubted[0xAD] = False
    return doubted


@cache
def _usual_advances() -> Floats:
    """By ASCII code; the last stands for all others, and like the space it has none."""
    advances = dict(zip(gallery().characters, gallery().advances.tolist(), strict=True))
    return np.array([advances.get(chr(code), np.nan) for code in range(128)])


def _odd_advances(font: Ints, code: Ints, advance: Floats) -> Mask:
    ratio = np.log(advance / _usual_advances()[np.minimum(code, 127)])
    known = np.isfinite(ratio)
    count = np.bincount(font, known)
    usual = np.bincount(font, np.where(known, ratio, 0)) / count
    mean = np.bincount(font, np.where(known, advance, 0)) / count
    fixed_pitch = (np.bincount(font, known & (np.abs(advance - mean[font]) > 0.002)) == 0)[font]
    # In a font of fixed pitch they tell nothing, so its first capital and its first small letter are tried instead.
    is_first = np.append(True, (np.diff(font) != 0) | (np.diff(code >> 5) != 0)) & (code >= ord("A"))
    return np.where(fixed_pitch, is_first & known, np.abs(ratio - usual[font]) > np.log(ODD_ADVANCE))


def _samples(font: Ints, code: Ints, uses: Ints) -> Mask:
    """Advances tell nothing of digits that are named as each other, so the lowest two of a font's are always tried."""
    digits = np.flatnonzero((code >= ord("2")) & (code <= ord("9")))
    chosen = np.zeros(len(code), bool)
    if len(digits):
        starts = starts_of_runs(np.diff(font[digits]) == 0)
        starts = starts[np.add.reduceat(uses[digits], starts) >= FEWEST_DIGITS]
        chosen[digits[starts]] = chosen[digits.take(starts + 1, mode="clip")] = True
    return chosen
