"""python -m training.pixels.calibrate REAL: fits the chance that OCR read a word right, and checks it."""

import json
import re
import unicodedata
from collections.abc import Iterator, Sequence
from itertools import islice
from pathlib import Path
from random import Random
from typing import Annotated, NamedTuple

import numpy as np
import typer
from numpy.typing import NDArray

from tabx.document import DOUBT_THRESHOLD
from tabx.page import Word, word_boxes
from tabx.pipeline.networks import sigmoid
from tabx.pipeline.pixels.locate.bends import Flat
from tabx.pipeline.pixels.ocr.certainty import FITTED, Signs, chances_right
from tabx.pipeline.pixels.ocr.drawings import EM_PX, separate
from tabx.pipeline.pixels.ocr.engine import Ocr
from tabx.pipeline.pixels.ocr.loading import load_ocr
from tabx.pipeline.pixels.ocr.transcribe import read_words
from training.pixels.samples import Sample, samples
from training.real.parts import TRAIN, VALIDATION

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
    count: Annotated[int, typer.Option(help="Pictures to fit on; half as many check the fit.")] = 300,
) -> None:
    ocr = load_ocr(models, None)
    train, validation = (
        [each for sample in islice(samples(Random(0), real / part), pictures) for each in verdicts(sample, ocr)]
        for part, pictures in ((TRAIN, count), (VALIDATION, count // 2))
    )
    weights = np.array([fit([each for each in train if each.signs.is_figure == flag]) for flag in (False, True)])
    FITTED.write_text(json.dumps(weights.round(3).tolist()) + "\n")
    report(validation, weights)


def verdicts(sample: Sample, ocr: Ocr) -> Iterator[Verdict]:
    """For each word that OCR reads on the sample's own words."""
    zoom = EM_PX / float(np.median([word.size for word in sample.words]))
    view = sample.view.zoomed(zoom)
    read = read_words(Flat(view, np.zeros(view.size[0], np.float32)), separate(np.asarray(view.render())), ocr)
    boxes = word_boxes(sample.words) * zoom
    for word, signs in read:
        shared = np.minimum(boxes[:, 2:], (word.x1, word.y1)) - np.maximum(boxes[:, :2], (word.x0, word.y0))
        under = np.flatnonzero((shared > (0.2 * EM_PX, 0.5 * EM_PX)).all(1)).tolist()
        true = _plain(sorted((sample.words[i] for i in under), key=lambda each: each.x0))
        if (said := _plain([word])) and true:
            is_part = np.ptp(boxes[under, ::2]) > word.x1 - word.x0 + EM_PX and len(said) < len(true) - 1
            yield Verdict(sample.kind, signs, said in true if is_part else said == true, said, true)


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
        print(f"{kind:6} marked: {bad.sum()} of {len(bad)} wrong figures, {good.sum()} of {len(good)} right ones")
    for band in np.unique(bands := np.digitize(chances, BANDS)):
        own = bands == band
        print(f"{own.sum():6} figures given {chances[own].mean():.3f} are right {right[own].mean():.3f} of the time")


if __name__ == "__main__":
    typer.run(main)
