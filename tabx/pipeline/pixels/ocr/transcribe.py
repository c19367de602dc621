"""A flat view of a table -> its words, rules and fills. Only this and what it imports need the `ocr` extra."""

from collections.abc import Iterator
from dataclasses import replace

import cv2
import numpy as np
from PIL import Image

from tabx.page import Page
from tabx.pipeline.pixels.images.view import View
from tabx.pipeline.pixels.locate.bends import Flat
from tabx.pipeline.pixels.ocr.certainty import chances_right
from tabx.pipeline.pixels.ocr.drawings import EM_PX, separate
from tabx.pipeline.pixels.ocr.engine import Gray, Ocr
from tabx.pipeline.pixels.ocr.frames import Frames, clarity
from tabx.pipeline.pixels.ocr.lines import LETTER_EM
from tabx.pipeline.pixels.ocr.readings import ROOMY, readings
from tabx.pipeline.pixels.ocr.snippets import Snippet, cut_snippets
from tabx.pipeline.pixels.ocr.words import build_words

SAMPLED_SNIPPETS, SAMPLED_PX = 8, 240
"""How many of the longest snippets tell whether a view is legible, and how much of each."""


def transcribe(flat: Flat, ocr: Ocr) -> Page:
    """In the view's pixels."""
    layers = separate(_rendered(flat.view))
    snippets = cut_snippets(layers, ocr)
    em_px = float(np.linalg.norm(np.diff(flat.view.to_source(np.array([(0.0, 0), (0, EM_PX)])), axis=0)))
    read = build_words(snippets, readings(snippets, ocr, em_px), flat.columns, em_px)
    chances = chances_right([signs for _, signs in read])
    words = [replace(word, confidence=chance) for (word, _), chance in zip(read, chances, strict=True)]
    return Page(1, *flat.view.size, words, layers.rules, layers.fills)


def _rendered(view: View) -> Gray:
    """OpenCV is five times as quick as Pillow, where it can do it."""
    part, points, paper = view.mesh()
    if (matrix := view.affine(points)) is None or max(part.size) >= np.iinfo(np.int16).max:
        return np.asarray(view.render(Image.Resampling.BICUBIC))
    matrix[:, 2] += matrix[:, :2].sum(1) / 2 - 0.5  # it counts from the middle of a pixel
    flags = cv2.INTER_CUBIC | cv2.WARP_INVERSE_MAP
    return cv2.warpAffine(np.asarray(part), matrix, view.size, flags=flags, borderValue=(paper,))


def legibilities(view: View, ocr: Ocr) -> Iterator[float]:
    """From 0 to 1, how well a sample of the view reads as it is, and then upside down. Its type is EM_PX high."""
    level = [each for each in cut_snippets(separate(_rendered(view)), ocr) if not each.turn]
    strips = [each.strip(ROOMY) for each in sorted(level, key=_lettering)[-SAMPLED_SNIPPETS:]]
    for step in (1, -1):
        read = ocr.read([strip[::step, ::step][:, :SAMPLED_PX] for strip in strips])
        yield sum(map(_legibility, read)) / max(len(read), SAMPLED_SNIPPETS / 2)


def _lettering(snippet: Snippet) -> float:
    """The width of its letters. Leaders and the remains of a rule have none."""
    widths, heights = (snippet.blobs[:, 2:] - snippet.blobs[:, :2]).T
    return float(widths[heights > LETTER_EM * EM_PX].sum())


def _legibility(frames: Frames) -> float:
    """Any blot is some character, but hardly ever two."""
    text = frames.best()
    return clarity(text) * (sum(c.text.isalnum() for c in text) > 1)
