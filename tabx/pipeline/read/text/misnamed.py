"""Glyphs that are not what their font calls them. Only those under some suspicion are drawn and looked at."""

from functools import cache
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from tabx.pipeline.read.fonts.alphabet import (
    ACCENTS,
    GREEK,
    LIGATURES,
    LOOKALIKES,
    PLAIN,
    READABLE,
    SPELLINGS,
    STOPS_AND_BARS,
)
from tabx.pipeline.read.fonts.font import UNKNOWN, Font
from tabx.pipeline.read.fonts.gallery import Points, gallery
from tabx.pipeline.read.fonts.symbols import SYMBOL
from tabx.pipeline.read.marks import Marks
from tabx.pipeline.read.neighbours import Ints, points_in_boxes
from tabx.pipeline.read.text.chains import SCRIPT_SIZE
from tabx.pipeline.read.text.glyphs import SPACE, Glyphs
from tabx.pipeline.read.text.suspects import NAMES_IN_DOUBT, Census, take_census

# Distances are the gallery's. Of the letters of real documents, half lie within 0.45 of their name.
NEAR = 1.1
FAR = 1.2
ODDS = 1.7
"""A glyph is renamed if it is NEAR one character, FAR from its name, and this many times nearer the first."""
IN_LIAR = NEAR_IN_LIAR, FAR_IN_LIAR, ODDS_IN_LIAR = 1.4, 0.7, 1.25
"""The same, in a font of symbols that has been caught misnaming another glyph, and for Greek in an upright one."""
SHORTEST_EM_DASH = 0.85
ODDS_FOR_PART = 1.4
"""The same, for a ligature that is called by one of its letters."""
TIE = 1.08
"""A second character within this factor of the nearest leaves the glyph unknown."""
FOREIGN = 1.5
"""A glyph this far from its name is no form of it."""
SCRAMBLED_SHARE, FEWEST_SCRAMBLED = 1 / 3, 3
"""A font that calls this share of its letters and digits by each other's names cannot be read at all."""
FOREIGN_SHARE, FEWEST_FOREIGN, FEWEST_FOREIGN_USES = 0.6, 12, 60
"""Nor can one that gives Latin names to another script. A fanciful title has fewer glyphs than that."""
FEW_STRANGERS = 4
MOST_LOOKED_AT = 200
"""Glyphs of one font on one page."""

_PLAIN = frozenset(PLAIN)
_UNNAMED = chr(UNKNOWN)
NEGATION = "\u0338"
"""The stroke that makes ≠ of =."""


class Look(NamedTuple):
    """One glyph, compared with the gallery."""

    name: str
    distance: float
    """From its name; infinite if the gallery lacks that."""
    nearest: str
    nearest_distance: float
    tied: bool
    accent: str = ""
    """The accent that it is near, if any."""

    def belies_name(self, near: float = NEAR, far: float = FAR, odds: float = ODDS) -> bool:
        if self.nearest in LIGATURES and self.name in self.nearest:
            odds = min(odds, ODDS_FOR_PART)
        return self.nearest_distance <= near and np.inf > self.distance >= max(far, odds * self.nearest_distance)

    def is_greek(self) -> bool:
        """Fonts of symbols mostly call a Greek letter what Symbol does, so for such a name the nearer shape decides."""
        is_usual = self.name in _PLAIN and SYMBOL.get(ord(self.name)) == self.nearest
        return self.nearest in GREEK and self.belies_name(NEAR_IN_LIAR, FAR_IN_LIAR, 1 if is_usual else ODDS_IN_LIAR)

    def is_other_letter(self) -> bool:
        return self.nearest in _PLAIN and self.belies_name()


Looks = dict[int, Look]
"""By entry in the census."""

_seen: WeakKeyDictionary[Font, dict[tuple[int, int], Look | None]] = WeakKeyDictionary()
"""By glyph and code."""


def rename_misnamed(glyphs: Glyphs, marks: Marks) -> None:
    """Give signs, Greek, accented letters and ligatures their true names, and make a scrambled font's unknown."""
    if not len(glyphs):
        return
    census = take_census(glyphs, marks)
    looks = _look(census, np.flatnonzero(census.suspect), marks.fonts)
    for number in sorted({int(census.font[entry]) for entry, look in looks.items() if look.nearest != look.name}):
        own = {entry: look for entry, look in looks.items() if census.font[entry] == number}
        for entry, name in _names_in_font(census, number, own, marks.fonts).items():
            uses = np.flatnonzero(census.entry == entry)
            glyphs.rename(uses, NEGATION if name == "/" and not glyphs.width[uses[0]] else name)
    for entry, look in looks.items():
        if look.accent and look.distance >= FAR:
            glyphs.rename(_over_letters(glyphs, np.flatnonzero(census.entry == entry)), look.accent)


def _over_letters(glyphs: Glyphs, chosen: Ints) -> Ints:
    """Those whose middle lies within a Latin letter of their own size."""
    lower = glyphs.code | 0x20
    letters = np.setdiff1d(
        np.flatnonzero((lower >= ord("a")) & (lower <= ord("z")) | (glyphs.code == ord("ı"))), chosen
    )
    (x0, y0), (x1, y1) = glyphs[letters].points(0, -0.3), glyphs[letters].points(1, 0.5)
    boxes = np.minimum(x0, x1), np.minimum(y0, y1), np.maximum(x0, x1), np.maximum(y0, y1)
    letter, mark = points_in_boxes(*glyphs[chosen].points(0.5, 0), boxes)
    return chosen[mark[glyphs.size[letters[letter]] > SCRIPT_SIZE * glyphs.size[chosen[mark]]]]


def _names_in_font(census: Census, number: int, looks: Looks, fonts: list[Font]) -> dict[int, str]:
    """The new names in a font that has a glyph unlike its name."""
    in_font = census.font == number
    strange = sum(FOREIGN <= look.distance < np.inf and look.nearest not in LIGATURES for look in looks.values())
    if strange > 1 or any(map(Look.is_other_letter, looks.values())):
        looks = _look(census, np.flatnonzero(in_font & census.in_doubt)[:MOST_LOOKED_AT], fonts)
    names = _true_names(looks, census.symbolic[number], census.foreign[number], fonts[number].italic)
    if _is_scrambled(looks, names, census, fonts[number]):
        return dict.fromkeys(np.flatnonzero(in_font & (census.code != SPACE)).tolist(), _UNNAMED)
    if sum(look.name.isdecimal() and look.nearest.isdecimal() and look.belies_name() for look in looks.values()) > 1:
        is_digit = (census.code >= ord("0")) & (census.code <= ord("9"))  # Some swaps are too close to be seen.
        names |= dict.fromkeys(np.flatnonzero(in_font & is_digit).tolist(), _UNNAMED)
    return names


def _look(census: Census, entries: Ints, fonts: list[Font]) -> Looks:
    """At those of some glyphs that have ink. What an earlier page has shown is not drawn again."""
    keys = list(zip(census.gid[entries].tolist(), census.code[entries].tolist(), strict=True))
    owners = [fonts[number] for number in census.font[entries].tolist()]
    seen = [_seen.setdefault(font, {}) for font in owners]
    drawn = []
    for font, known, key in zip(owners, seen, keys, strict=True):
        if key not in known:
            known[key] = None
            if picture := font.picture(key[0]):
                drawn.append((known, key, picture))
    if drawn:
        for (known, key, picture), place in zip(drawn, gallery().places([each[2] for each in drawn]), strict=True):
            known[key] = _compare(place, chr(key[1]), picture.ink[2] - picture.ink[0])
    return {entry: look for entry, known, key in zip(entries.tolist(), seen, keys, strict=True) if (look := known[key])}


def _compare(place: Points, name: str, width_em: float) -> Look:
    """Most glyphs are soon seen to be what they are called."""
    distance = np.inf
    for form in _forms_of(name):
        if (distance := min(distance, gallery().distance(place, form))) < FAR_IN_LIAR:
            return Look(name, distance, name, distance, tied=False)
    distances = gallery().distances(place)
    least = float(distances.min())
    close = [gallery().characters[index] for index in distances.argsort()[:4] if distances[index] <= TIE * least]
    spellings = SPELLINGS | dict.fromkeys("−–—", "—" if width_em >= SHORTEST_EM_DASH else "−")
    readings = list(dict.fromkeys(spellings.get(character, character) for character in close))
    accent_distance, accent = min((distances[gallery().characters.index(each)], each) for each in ACCENTS)
    return Look(name, distance, readings[0], least, len(readings) > 1, accent * bool(accent_distance <= NEAR_IN_LIAR))


@cache
def _forms_of(name: str) -> list[str]:
    """The characters of the gallery that a glyph of this name may look like."""
    forms = name + name.swapcase() * (name in _PLAIN) + "".join(group for group in LOOKALIKES if name in group)
    known = gallery().characters
    return [form for form in dict.fromkeys(forms) if form in known] if name in known else []


def _true_names(looks: Looks, symbolic: bool, foreign: bool, italic: bool) -> dict[int, str]:
    caught = {entry: look for entry, look in looks.items() if look.belies_name()}
    if symbolic and not italic:  # An italic a or v is too like α or ν.
        caught |= {entry: look for entry, look in looks.items() if look.is_greek()}
    if symbolic and any(look.nearest in READABLE for look in caught.values()):
        caught = {entry: look for entry, look in looks.items() if look.belies_name(*IN_LIAR)}
    names = {
        entry: _UNNAMED if look.tied else look.nearest for entry, look in caught.items() if look.nearest in READABLE
    }
    swapped = [entry for entry, look in looks.items() if look.is_other_letter()]
    if len(swapped) > 1:
        names |= dict.fromkeys(swapped, _UNNAMED)
    unnamed = {entry: look for entry, look in looks.items() if look.distance == np.inf}
    return names if foreign else names | _names_for_unnamed(unnamed)


def _names_for_unnamed(looks: Looks) -> dict[int, str]:
    """A font that leaves many glyphs of no known shape unnamed may be of any script, and nothing is guessed."""
    names = {
        entry: look.nearest
        for entry, look in looks.items()
        if look.nearest_distance <= NEAR and not look.tied and look.nearest in _may_stand_for(look.name)
    }
    strangers = sum(look.name == _UNNAMED and entry not in names for entry, look in looks.items())
    return names if strangers <= max(FEW_STRANGERS, len(names) / 3) else {}


def _may_stand_for(name: str) -> frozenset[str]:
    """A rare Latin letter that the gallery lacks is like many that it has, so it can only be found to be a ligature."""
    if name not in (_UNNAMED, " "):
        return frozenset(LIGATURES)
    # A piece of a tall bracket is a bare stroke, and a space may be shown as a dot.
    return READABLE - set(STOPS_AND_BARS) - set("ıι" if name == _UNNAMED else "ıι·•")


def _is_scrambled(looks: Looks, names: dict[int, str], census: Census, font: Font) -> bool:
    named = {entry: look for entry, look in looks.items() if look.distance < np.inf and ord(look.name) < NAMES_IN_DOUBT}
    if sum(map(Look.is_other_letter, named.values())) >= max(FEWEST_SCRAMBLED, SCRAMBLED_SHARE * len(named)):
        return True
    foreign = [entry for entry, look in named.items() if look.distance >= FOREIGN and names.get(entry) not in READABLE]
    if len(foreign) < max(FEWEST_FOREIGN, FOREIGN_SHARE * len(named)):
        return False
    is_bar_code = len({round(font.ink(glyph)[3], 1) for glyph in census.gid[foreign].tolist()}) == 1
    return census.uses[foreign].sum() >= FEWEST_FOREIGN_USES and not is_bar_code
