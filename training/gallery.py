"""python -m training.gallery FONTS: the gallery of shapes by which the reader knows a misnamed glyph."""

import re
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from string import ascii_lowercase, digits
from typing import Annotated

import numpy as np
import typer
from pymupdf import mupdf

from tabx.pipeline.read.fonts.alphabet import CHARACTERS, GREEK, LIGATURES, PLAIN
from tabx.pipeline.read.fonts.font import PICTURE_PX_PER_EM, Font, Picture
from tabx.pipeline.read.fonts.gallery import GALLERY_PATH, Points, describe
from tabx.pipeline.read.text.glyphs import SUPERSCRIPT_DIGITS

DIMENSIONS = 56
POINTS_PER_CHARACTER = 10
"""And twice as many for letters, Greek and digits, which have the most forms."""
SHRINKAGE = 0.3
"""The share of the mean variance that is added in every direction, so that none counts for too much."""
BOX_NOISE_EM = 0.03
TIE_EM = 0.05
SYMBOL_WEIGHT = 5
"""The fonts that misname their glyphs are mostly copies of Symbol, so it counts this many times."""

_LEFT_OUT = re.compile(r"D050000L|StandardSymbols|_[IK]\.|STIX(Int|Size|Non|Var)|^lm\D*\d+-(?<!10-)|lmromandunh")
"""Fonts with pictures in the places of letters, with only the parts of large signs, or for sizes other than 10 pt."""
_ALIASES = {
    "μ": "µ",
    "Δ": "\u2206",
    "Ω": "\u2126",
    "✓": "✔",
    "✗": "✘",
    "*": "∗",
    "‖": "∥",
    "·": "⋅",
    "°": "◦",
    "▶": "►",
    "◀": "◄",
}
_MATH_GREEK_STARTS = (0x1D6C2, 0x1D6FC, 0x1D736, 0x1D770)


def samples(face: mupdf.FzFont) -> Iterator[tuple[str, Picture, float]]:
    """Each character that a font has, in each of its forms, and its advance."""
    font = Font(face.m_internal)
    letters = {}
    for character in CHARACTERS:
        for glyph in _glyphs_of(face, character):
            if picture := font.picture(glyph):
                letters[character] = picture, mupdf.fz_advance_glyph(face, glyph, 0)
                yield character, *letters[character]
                yield from ((name, form, np.nan) for name, form in _other_forms(character, picture))
    for ligature in LIGATURES:
        if ligature not in letters and set(ligature) <= letters.keys() and letters["i"][1] < letters["T"][1]:
            yield ligature, *_tied([letters[letter] for letter in ligature])


def _glyphs_of(face: mupdf.FzFont, character: str) -> set[int]:
    if character in LIGATURES:
        glyphs = {
            name: mupdf.fz_encode_character_by_glyph_name(face, name) for name in (character, "_".join(character))
        }
        return {glyph for name, glyph in glyphs.items() if mupdf.fz_get_glyph_name2(face, glyph) == name}
    codes = [ord(character), *map(ord, _ALIASES.get(character, ""))]
    if character in GREEK and "α" <= character <= "ω":
        codes += [start + ord(character) - ord("α") for start in _MATH_GREEK_STARTS]
    return {mupdf.fz_encode_character(face, code) for code in codes} - {0}


def _tied(letters: list[tuple[Picture, float]]) -> tuple[Picture, float]:
    """A ligature that a font lacks, as its letters set close."""
    scale, x = PICTURE_PX_PER_EM, 0.0
    canvas = np.zeros((4 * scale, 6 * scale), np.uint8)
    for (pixels, (left, _, _, top)), advance in letters:
        row, column = round((2 - top) * scale), round((1 + x + left) * scale)
        part = canvas[row : row + pixels.shape[0], column : column + pixels.shape[1]]
        np.maximum(part, pixels, out=part)
        x += advance - TIE_EM
    rows, columns = np.nonzero(canvas)
    x0, y0, x1, y1 = columns.min(), rows.min(), columns.max() + 1, rows.max() + 1
    return Picture(canvas[y0:y1, x0:x1], (x0 / scale - 1, 2 - y1 / scale, x1 / scale - 1, 2 - y0 / scale)), x + TIE_EM


def _other_forms(character: str, picture: Picture) -> Iterator[tuple[str, Picture]]:
    """Small capitals, raised letters and old-style digits are their plain forms, scaled and moved."""

    def moved(scale: float, rise: float) -> Picture:
        left, bottom, right, top = (scale * side for side in picture.ink)
        return Picture(picture.pixels, (left, bottom + rise, right, top + rise))

    if character.isupper() and character in PLAIN:
        yield character.lower(), moved(0.75, 0)
    if character in ascii_lowercase and character != "o":  # which would be a degree sign
        yield character, moved(0.65, 0.35)
    if character in digits:
        yield SUPERSCRIPT_DIGITS[int(character)], moved(0.62, 0.33)
        yield character, moved(0.7, 0) if character in "012" else moved(1, -0.2 * (character not in "68"))


def fit_projection(groups: list[Points]) -> Points:
    """Linear discriminant analysis."""
    deviations = np.vstack([group - group.mean(0) for group in groups]).astype(np.float64)
    within = deviations.T @ deviations / len(deviations)
    within += np.diag([SHRINKAGE * np.diag(within)[:-4].mean()] * (len(within) - 4) + [BOX_NOISE_EM**2] * 4)
    variances, axes = np.linalg.eigh(within)
    whitening = axes / np.sqrt(variances)
    means = np.array([group.mean(0) for group in groups]) @ whitening
    return whitening @ np.linalg.svd(means - means.mean(0), full_matrices=False)[2][:DIMENSIONS].T


def typical_points(points: Points, count: int) -> Points:
    """K-means, from points that lie far apart."""
    centres = points[:1]
    while len(centres) < min(count, len(points)):
        centres = np.vstack((centres, points[_squares(points, centres).min(1).argmax()]))
    for _ in range(10):
        nearest = _squares(points, centres).argmin(1)
        centres = np.array([points[nearest == index].mean(0) for index in np.unique(nearest)])
    return centres


def _squares(points: Points, centres: Points) -> Points:
    return ((points[:, None] - centres) ** 2).sum(2)


def main(
    fonts: Annotated[Path, typer.Argument(exists=True, file_okay=False, help="Searched for OTF and TTF files.")],
    out: Annotated[Path, typer.Option(help="The file to write.")] = GALLERY_PATH,
) -> None:
    rows, advances = defaultdict(list), defaultdict(list)
    paths = {path.name: path for path in fonts.rglob("*.[ot]tf") if path.is_file() and not _LEFT_OUT.search(path.name)}
    if not paths:
        raise typer.BadParameter(f"{fonts} holds no OTF or TTF file")
    faces = [mupdf.fz_new_font_from_file(None, str(paths[name]), 0, 1) for name in sorted(paths)]
    for face in [mupdf.fz_new_base14_font("Symbol")] * SYMBOL_WEIGHT + faces:
        if not (found := list(samples(face))):
            continue
        for (character, _, advance), row in zip(found, describe([picture for _, picture, _ in found]), strict=True):
            rows[character].append(row)
            if not np.isnan(advance):
                advances[character].append(advance)
    characters = sorted(rows)
    projection = fit_projection([np.array(rows[character]) for character in characters])
    points = [
        typical_points(
            np.array(rows[character]) @ projection, POINTS_PER_CHARACTER * (1 + (character in {*PLAIN, *GREEK}))
        )
        for character in characters
    ]
    np.savez(
        out,
        characters=characters,
        projection=projection.astype(np.float16),
        points=np.vstack(points).astype(np.float16),
        starts=np.cumsum([0, *map(len, points[:-1])]),
        advances=np.array([np.median(advances[character] or np.nan) for character in characters], np.float16),
    )
    print(f"{out}: {len(characters)} characters from {len(faces)} fonts")


if __name__ == "__main__":
    typer.run(main)
