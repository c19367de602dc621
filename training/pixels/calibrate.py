"""python -m training.pixels.calibrate REAL: fits the chance that OCR read a word right, and checks it."""

import json
import re
import unicodedata
from collections.abc import Iterator, Sequence
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Annotated, NamedTuple
from unittest.mock import patch

import numpy as np
import typer
from numpy.typing import NDArray

from tabx.document import DOUBT_THRESHOLD
from tabx.options import Options
from tabx.page import Page, Word, word_boxes
from tabx.pipeline.networks import sigmoid
from tabx.pipeline.pages import open_input, read_pages
from tabx.pipeline.pixels.images.view import map_boxes
from tabx.pipeline.pixels.ocr.certainty import FITTED, Signs, chances_right
from training.pixels.pictures import Picture, pictures
from training.real.parts import TRAIN, VALIDATION
from training.score import canon

RIDGE, ROUNDS = 0.5, 25
BANDS = (0, 0.5, 0.75, 0.9, 0.99, 1.01)
_IGNORED = re.compile(r"[\s^$€£_'\"‘’“”′\xad]|\.{3,}")
"""Marks that a PDF's words have elsewhere than its print does, or that it spells in several ways."""


class Verdict(NamedTuple):
    kind: str
    signs: Signs
    is_right: bool
    read: str
    true: str


def main(
    real: Annotated[Path, typer.Argument(exists=True, help="The folder of `python -m training.real`.")],
    models: Annotated[Path | None, typer.Option(envvar="TABX_OCR_MODELS", exists=True)] = None,
    count: Annotated[int, typer.Option(help="Pictures to fit on; as many check the fit.")] = 400,
) -> None:
    train, validation = (
        [each for picture in pictures(real / part, count) for each in verdicts(picture, Options(ocr_models=models))]
        for part in (TRAIN, VALIDATION)
    )
    weights = np.array([fit([each for each in train if each.signs.is_figure == flag]) for flag in (False, True)])
    FITTED.write_text(json.dumps(weights.round(3).tolist()) + "\n")
    report(validation, weights)


class Signed(float):
    """A word's confidence, which carries its signs through the reading."""

    signs: Signs


def signed_chances(signs: Sequence[Signs]) -> list[Signed]:
    chances = list(map(Signed, chances_right(signs)))
    for chance, own in zip(chances, signs, strict=True):
        chance.signs = own
    return chances


def verdicts(picture: Picture, options: Options) -> Iterator[Verdict]:
    with TemporaryDirectory() as folder, patch("tabx.pipeline.pixels.ocr.transcribe.chances_right", signed_chances):
        with open_input(picture.save(Path(folder)), picture.name, options) as file:
            ((_, pages),) = read_pages(file, options, [], None)
        yield from judged(picture, pages)


def judged(picture: Picture, pages: Sequence[Page]) -> Iterator[Verdict]:
    """For each word that was read on the words of the picture's tables."""
    boxes, sizes = word_boxes(picture.words), np.array([[word.size] for word in picture.words])
    for page, scan in ((page, page.scan) for page in pages if page.scan):
        places = map_boxes(scan.to_input(word_boxes(page.words)), picture.to_page)
        for word, place in zip(page.words, places, strict=True):
            shared = np.minimum(boxes[:, 2:], place[2:]) - np.maximum(boxes[:, :2], place[:2])
            middles = np.abs(boxes[:, 1::2].mean(1) - place[1::2].mean())
            under = np.flatnonzero((shared[:, 0] > 0.25 * sizes[:, 0]) & (middles < 0.5 * sizes[:, 0]))
            true = _plain(sorted((picture.words[i] for i in under), key=lambda each: each.x0))
            if (said := _plain([word])) and true and isinstance(chance := word.confidence, Signed):
                is_part = np.ptp(boxes[under, ::2]) > np.ptp(place[::2]) + sizes[under[0], 0] / 2
                if not any(map(str.isdigit, said + true)):  # a word is right if its letters are
                    said, true = canon(said), canon(true)
                is_right = said in true if is_part else said == true
                yield Verdict(picture.name.split("-")[2], chance.signs, is_right, said, true)


def _plain(words: Sequence[Word]) -> str:
    text = unicodedata.normalize("NFKC", "".join(word.text for word in words))
    return _IGNORED.sub("", re.sub("[\u2010-\u2015\u2212]", "-", text))


def fit(known: Sequence[Verdict]) -> NDArray:
    """Logistic regression, by Newton's method."""
    terms, right = np.array([each.signs.terms() for each in known], float), np.array([each.is_right for each in known])
    weights, ridge = np.zeros(terms.shape[1]), RIDGE * np.eye(terms.shape[1])
    for _ in range(ROUNDS):
        chances = sigmoid(terms @ weights)
        curvature = terms.T * chances * (1 - chances) @ terms + ridge
        weights += np.linalg.solve(curvature, terms.T @ (right - chances) - ridge @ weights)
    return weights


def report(known: Sequence[Verdict], weights: NDArray) -> None:
    figures = [each for each in known if each.signs.is_figure]
    chances = np.array(chances_right([each.signs for each in figures], weights))
    right, kinds = np.array([each.is_right for each in figures]), np.array([each.kind for each in figures])
    for kind in np.unique(kinds):
        good, bad = (chances[(kinds == kind) & (right == flag)] < DOUBT_THRESHOLD for flag in (True, False))
        print(f"{kind:10} marked: {bad.sum()} of {len(bad)} wrong figures, {good.sum()} of {len(good)} right ones")
    for band in np.unique(bands := np.digitize(chances, BANDS)):
        own = bands == band
        print(f"{own.sum():6} figures given {chances[own].mean():.3f} are right {right[own].mean():.3f} of the time")


if __name__ == "__main__":
    typer.run(main)
