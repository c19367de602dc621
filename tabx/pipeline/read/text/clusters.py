"""One glyph for each thing that a reader sees: ligatures, accented letters and overprinted bold."""

import re
import unicodedata

import numpy as np

from tabx.pipeline.layout.text import RIGHT_TO_LEFT
from tabx.pipeline.read.fonts.font import UNKNOWN
from tabx.pipeline.read.marks import Marks
from tabx.pipeline.read.neighbours import Mask, long_runs, may_be_near, points_in_boxes
from tabx.pipeline.read.text.glyphs import FIRST_CLUSTER, NOTHING, SPACE, Glyphs

OVERPRINT_EM = 0.13
"""How far the second printing of a glyph may lie from the first."""
LONGEST_CLUSTER = 8
"""In glyphs. Replacement text for more than this describes them rather than names them."""
LONGEST_INDIC_WORD = 40
INDIC = re.compile("[\u0900-\u0dff\u1000-\u109f\u1780-\u17ff]")
"""With Sinhala, Burmese and Khmer, which are built in the same way."""

_SPACING_ACCENTS = dict(
    zip(
        "`´^ˆ~˜¯ˉ˘˙¨˚˝ˇ¸˛",
        "\u0300\u0301\u0302\u0302\u0303\u0303\u0304\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327\u0328",
        strict=True,
    )
)
_LATIN_MARKS = range(0x300, 0x334)
_ARABIC = range(0x621, 0x64B)
_ARABIC_FORMS = range(0xFE80, 0xFEFD)
_DOTLESS = {"ı": "i", "ȷ": "j"}


def spell_ligatures(glyphs: Glyphs, marks: Marks) -> Glyphs:
    """Give each glyph all of its characters, from the font's map or from the page's replacement text."""
    further = glyphs.gid < 0
    if further.any():
        for run in long_runs(further[1:], least=2):
            _name_cluster(glyphs, run.start, "".join(map(glyphs.text, range(run.start, run.stop))))
        glyphs = glyphs[~further]
    if not marks.actual_texts or not len(glyphs):
        return glyphs
    actual = marks.runs["actual_text"][glyphs.run]
    named = np.flatnonzero(actual >= 0)
    keep = np.ones(len(glyphs), bool)
    for run in long_runs(np.diff(actual[named]) == 0, least=1) if len(named) else ():
        members = named[run].tolist()
        text = marks.actual_texts[actual[members[0]]]
        is_short = len(members) <= (LONGEST_INDIC_WORD if INDIC.search(text) else LONGEST_CLUSTER)
        drawn = "".join(map(glyphs.text, members))
        if len(text) == len(drawn) == len(members) and text.lower() == drawn.lower():
            # One glyph may serve as a capital and as a small capital. What is drawn as a capital stays one.
            glyphs.code[members] = [ord(own if own.isupper() else said) for said, own in zip(text, drawn, strict=True)]
        elif is_short and _names_better(text, drawn):
            first = members[0]
            if glyphs.angle[first] == 0:
                end = (glyphs.x[members] + glyphs.width[members]).max()
                widest = max(members, key=lambda member: glyphs.width[member])
                glyphs.x[first], glyphs.y[first] = glyphs.x[members].min(), glyphs.y[widest]
                glyphs.width[first] = end - glyphs.x[first]
            else:
                glyphs.width[first] = glyphs.width[members].sum()
            _name_cluster(glyphs, first, text)
            keep[members[1:]] = False
    return glyphs[keep]


def _names_better(text: str, drawn: str) -> bool:
    """Whether replacement text should stand for glyphs. It overrules no digit, and of plain letters only one."""
    if text == "\u00ad":
        return drawn in "-‐"
    if INDIC.search(text) and not any(character.isspace() or character.isdigit() for character in text):
        return max(map(ord, text)) < FIRST_CLUSTER
    if text == drawn or not text.isprintable() or " " in text or max(map(ord, text)) >= FIRST_CLUSTER:
        return False
    if len(drawn) == len(text) == 1 and drawn.isalpha() and not text.isascii():
        return True
    return chr(UNKNOWN) in drawn or not (drawn.isascii() or any(map(str.isdigit, drawn)))


def _name_cluster(glyphs: Glyphs, index: int, text: str) -> None:
    """Clusters are spelled from the left, like the rest of the page until its words are complete."""
    text = text.replace(chr(NOTHING), "").replace(" ", "") or (" " if " " in text else "")
    glyphs.rename(index, text[::-1] if RIGHT_TO_LEFT.search(text) else text)


def are_indic(glyphs: Glyphs) -> Mask:
    codes = np.unique(glyphs.code[glyphs.code >= 0x900]).tolist()
    found = [code for code in codes if INDIC.match(glyphs.clusters[code] if code >= FIRST_CLUSTER else chr(code))]
    return np.isin(glyphs.code, found) if found else np.zeros(len(glyphs), bool)


def drop_overprints(glyphs: Glyphs) -> Glyphs:
    """Of upright glyphs printed more than once on one spot, keep the last, as bold."""
    # Each character gets a stretch of the x axis to itself, so that only its own copies are near.
    x = glyphs.x + glyphs.code * (np.ptp(glyphs.x) + glyphs.size.max() + 1)
    dy = OVERPRINT_EM * glyphs.size
    dx = np.minimum(dy, np.maximum(glyphs.width / 2, 0.01))
    if not may_be_near(x, glyphs.y, np.where(glyphs.code == SPACE, -1, dx), float(dy.max())):
        return glyphs
    copy, other = points_in_boxes(x, glyphs.y, (x - dx, glyphs.y - dy, x + dx, glyphs.y + dy))
    same = (other > copy) & (np.abs(glyphs.size[copy] - glyphs.size[other]) < dy[copy]) & (glyphs.code[copy] != SPACE)
    glyphs.bold[other[same]] = True
    keep = np.ones(len(glyphs), bool)
    keep[copy[same]] = False
    return glyphs[keep]


def attach_accents(glyphs: Glyphs, marks: Marks) -> Glyphs:
    """Join each accent or vowel mark to the upright glyph that it stands over."""
    unusual = glyphs.code[(glyphs.code > ord("}")) | (glyphs.code == ord("`")) | (glyphs.code == ord("^"))]
    codes = [code for code in set(unusual.tolist()) if _is_mark(chr(code))]
    # Some Arabic fonts draw the alef of a lam-alef in the same way, with no advance.
    is_mark = (glyphs.width == 0) & (glyphs.code >= _ARABIC_FORMS.start) & (glyphs.code < _ARABIC_FORMS.stop)
    is_mark |= (glyphs.width == 0) & (glyphs.code >= _ARABIC.start) & (glyphs.code < _ARABIC.stop)
    if codes:
        is_mark |= np.isin(glyphs.code, codes)
    if not is_mark.any():
        return glyphs
    accents, bases = np.flatnonzero(is_mark), np.flatnonzero(~is_mark & (glyphs.code != SPACE))
    x, y, size = glyphs.x[accents] + glyphs.width[accents] / 2, glyphs.y[accents], glyphs.size[accents]
    for position in np.flatnonzero(glyphs.width[accents] < 0.05 * size):
        index = accents[position]
        follows = index and abs(glyphs.x[index - 1] + glyphs.width[index - 1] - x[position]) < 0.01 * size[position]
        if follows and glyphs.code[index] in _LATIN_MARKS:
            x[position] -= 0.05 * size[position]  # As it was typed, wherever its ink falls.
            continue
        font = marks.fonts[marks.runs["font"][glyphs.run[index]]]
        left, _, right, _ = font.ink(int(glyphs.gid[index]))
        x[position] += size[position] * ((left + right) / 2 if 0.01 < right - left < 1 and not font.type3 else -0.1)
    middle = glyphs.x[bases] + glyphs.width[bases] / 2
    accent, base = points_in_boxes(middle, glyphs.y[bases], (x - size, y - 0.5 * size, x + size, y + 0.6 * size))
    distance = np.abs(middle[base] - x[accent]) - glyphs.width[bases[base]] / 2
    keep = np.ones(len(glyphs), bool)
    for pair in np.lexsort((distance, accent)).tolist():
        mark, letter = int(accents[accent[pair]]), int(bases[base[pair]])
        text, sign = glyphs.text(letter), glyphs.text(mark)
        if keep[mark] and distance[pair] <= 0 and not text[0].isdigit():
            sign = _SPACING_ACCENTS.get(sign, sign)
            glyphs.rename(letter, sign + text if RIGHT_TO_LEFT.search(text) else _DOTLESS.get(text, text) + sign)
            keep[mark] = False
    return glyphs[keep]


def _is_mark(character: str) -> bool:
    return character in _SPACING_ACCENTS or unicodedata.category(character) == "Mn"
