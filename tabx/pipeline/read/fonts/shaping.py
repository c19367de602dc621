"""What the glyphs of an Indic font stand for, from the font file itself.

Conjuncts, half forms and the variants of vowel signs have no character of their own, so many producers leave them
unnamed or name them wrongly. The font's rules of substitution, followed backward, say what each was made from.
"""

import io
import logging
import re
from collections.abc import Callable, Iterable, Iterator
from typing import Any
from weakref import WeakKeyDictionary

from tabx.pipeline.read.fonts.font import UNKNOWN, Font

REPH = "\ue000"
"""Stands for a ra and a virama that are drawn at the end of the syllable which they begin."""
VIRAMAS = "्্੍્୍்్್്්္្"
MOST_ROUNDS = 8
"""Of substitutions upon substitutions."""

_SIGNATURES = (b"\0\1\0\0", b"true", b"OTTO")
_SUBJOINING = frozenset(("blwf", "pstf", "pref"))
_SINGLE, _MULTIPLE, _ALTERNATE, _LIGATURE, _EXTENSION = 1, 2, 3, 4, 7
_SPELLED_NAME = re.compile(r"uni((?:[0-9A-F]{4})+)(?:\..*)?")
_texts: WeakKeyDictionary[Font, dict[int, str]] = WeakKeyDictionary()

FontFiles = Callable[[], Iterable[bytes]]
"""Gives the files of a page's fonts, as they are embedded."""
Rule = tuple[list[str], list[str], set[str]]
"""The glyphs that go in, those that come out, and the features that ask for it."""


def shaped_texts(font: Font, font_files: FontFiles) -> dict[int, str]:
    """By glyph. Empty if the font was embedded without its character map."""
    if font not in _texts:
        logging.getLogger("fontTools").setLevel(logging.CRITICAL)
        try:
            file = font.file()
            if not file.startswith(_SIGNATURES):  # MuPDF keeps only the outlines of an OpenType font.
                file = next(whole for whole in font_files() if file in whole)
            _texts[font] = _derive(file, font)
        except Exception:  # fontTools raises errors of every kind on a font that is cut down or damaged.
            _texts[font] = {}
    return _texts[font]


def spelled_name(font: Font, glyph: int) -> str | None:
    """The text in a name such as "uni0915094D0937"."""
    match = _SPELLED_NAME.fullmatch(font.glyph_name(glyph))
    return bytes.fromhex(match[1]).decode("utf-16-be", "replace") if match else None


def _derive(file: bytes, font: Font) -> dict[int, str]:
    from fontTools.ttLib import TTFont

    tables = TTFont(io.BytesIO(file), lazy=True)
    codes = sorted(tables.getBestCmap().items(), reverse=True)
    texts = {name: chr(code) for code, name in codes if not 0xE000 <= code < 0xF900}
    rules = list(_rules(tables["GSUB"].table)) if "GSUB" in tables else []
    mapped = set(texts)
    for _ in range(MOST_ROUNDS):
        found = _made_from(texts, rules, splitting=False) or _made_from(texts, rules, splitting=True)
        if not found:
            break
        texts |= found
    # One blank may stand in for several different signs, of which the rounds above have seen only the first.
    readings: dict[str, set[str]] = {}
    for sources, results, _ in rules:
        if len(sources) == len(results) == 1 and results[0] not in mapped and sources[0] in texts:
            readings.setdefault(results[0], set()).add(texts[sources[0]])
    blanks = [name for name in readings if font.is_blank(tables.getGlyphID(name))]
    texts |= {name: chr(UNKNOWN) for name in blanks if len(readings[name]) > 1}
    if merged := _merged_signs(texts):
        texts |= merged | dict.fromkeys(blanks, "")
    return {tables.getGlyphID(name): text for name, text in texts.items()}


def _merged_signs(texts: dict[str, str]) -> dict[str, str]:
    """The sign for which such a blank stands has merged into a vowel sign, whose name may tell which it was."""
    merged = {}
    for name, text in texts.items():
        if name.lower().startswith(("ivowel", "imatra")) and len(text) == 1 and text != chr(UNKNOWN):
            anusvara = chr(ord(text) & ~0x7F | 0x02)
            if signs := REPH * ("reph" in name.lower()) + anusvara * ("anusvara" in name.lower()):
                merged[name] = text + signs
    return merged


def _made_from(texts: dict[str, str], rules: list[Rule], splitting: bool) -> dict[str, str]:
    """The further glyphs that the known ones give: by rules that make one glyph, or by those that make several."""
    found: dict[str, set[str]] = {}
    for sources, results, features in rules:
        new = [name for name in results if name not in texts]
        if len(new) == 1 and (len(results) > 1) == splitting and all(name in texts for name in sources):
            text = _as_shaped("".join(texts[name] for name in sources), features)
            for name in results:
                text = text.replace(texts.get(name, ""), "", 1)
            found.setdefault(new[0], set()).add(text)
    return {name: _agreed(readings) for name, readings in found.items()}


def _as_shaped(text: str, features: set[str]) -> str:
    if "rphf" in features:
        return REPH
    if features & _SUBJOINING and len(text) > 1 and text[-1] in VIRAMAS:
        return text[-1] + text[:-1]  # The older way to order a subjoined consonant.
    return text


def _agreed(readings: set[str]) -> str:
    """Of several ways to make a glyph, the shortest, if they differ only in order, joiners and viramas.

    Fonts swap the signs of a syllable about, so that a reph or a subjoined letter also comes of others.
    """
    if REPH in readings:
        return REPH
    readings = {reading for reading in readings if reading[1:] and reading[0] in VIRAMAS} or readings
    letters = {frozenset(reading.replace(REPH, "र")) - {*VIRAMAS, "\u200c", "\u200d"} for reading in readings}
    return (
        min(readings, key=lambda reading: (len(reading), reading[-1:] in VIRAMAS, reading))
        if len(letters) == 1
        else chr(UNKNOWN)
    )


def _rules(table: Any) -> Iterator[Rule]:
    features: dict[int, set[str]] = {}
    for record in table.FeatureList.FeatureRecord:
        for index in record.Feature.LookupListIndex:
            features.setdefault(index, set()).add(record.FeatureTag)
    parts = [
        (index, part.ExtSubTable if lookup.LookupType == _EXTENSION else part)
        for index, lookup in enumerate(table.LookupList.Lookup)
        for part in lookup.SubTable
    ]
    for index, part in parts:
        if part.LookupType > _LIGATURE and features.get(index, set()) & {"rphf", *_SUBJOINING}:
            for called in _called_lookups(part):
                features.setdefault(called, set()).update(features[index])
    for index, part in parts:
        if part.LookupType <= _LIGATURE:
            pairs = _substitutions(part.LookupType, part)
            yield from ((sources, results, features.get(index, set())) for sources, results in pairs)


def _called_lookups(part: Any) -> Iterator[int]:
    """Those that a rule applies in some context, however deep its format keeps them."""
    if hasattr(part, "LookupListIndex"):
        yield part.LookupListIndex
    for entry in part.iterSubTables():
        yield from _called_lookups(entry.value)


def _substitutions(kind: int, part: Any) -> list[tuple[list[str], list[str]]]:
    if kind == _SINGLE:
        return [([source], [result]) for source, result in part.mapping.items()]
    if kind == _MULTIPLE:
        return [([source], results) for source, results in part.mapping.items()]
    if kind == _ALTERNATE:
        return [([source], [result]) for source, results in part.alternates.items() for result in results]
    return [([first, *each.Component], [each.LigGlyph]) for first, some in part.ligatures.items() for each in some]
