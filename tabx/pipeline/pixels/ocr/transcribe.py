"""A flat view of a table -> its words, rules and fills. Only this and what it imports need the `ocr` extra."""

from dataclasses import replace

import cv2
import numpy as np

from tabx.page import Page, Word
from tabx.pipeline.pixels.locate.bends import Flat
from tabx.pipeline.pixels.ocr.certainty import Signs, chances_right
from tabx.pipeline.pixels.ocr.drawings import EM_PX, Layers, separate
from tabx.pipeline.pixels.ocr.engine import Ocr
from tabx.pipeline.pixels.ocr.frames import Frames, clarity
from tabx.pipeline.pixels.ocr.readings import USUAL, first_look, readings
from tabx.pipeline.pixels.ocr.snippets import Snippet, cut_snippets
from tabx.pipeline.pixels.ocr.words import build_words

FINDING_EM_PX = 13
"""Lines are found in a smaller copy."""
PROBED_SNIPPETS = 8
PROBE_PX = 400
SURE = 0.96
UPSIDE_DOWN_MARGIN = 0.03


def transcribe(flat: Flat, ocr: Ocr, may_turn: bool) -> Page | None:
    """In the view's pixels. None if the view may be turned, and reads better upside down."""
    layers = separate(np.asarray(flat.view.render()))
    if (read := read_words(flat, layers, ocr, may_turn)) is None:
        return None
    chances = chances_right([signs for _, signs in read])
    words = [replace(word, confidence=chance) for (word, _), chance in zip(read, chances, strict=True)]
    return Page(1, *flat.view.size, words, layers.rules, layers.fills)


def read_words(flat: Flat, layers: Layers, ocr: Ocr, may_turn: bool) -> list[tuple[Word, Signs]] | None:
    zoom = FINDING_EM_PX / EM_PX
    size = [max(1, round(side * zoom)) for side in flat.view.size]
    lines = ocr.find_lines(cv2.resize(255 - layers.type, size, interpolation=cv2.INTER_AREA)) / zoom
    snippets = sorted(cut_snippets(layers, lines), key=lambda each: (each.turn, -min(each.ink.shape[1], PROBE_PX // 2)))
    em_px = float(np.linalg.norm(np.diff(flat.view.to_source(np.array([(0.0, 0), (0, EM_PX)])), axis=0)))
    looks = [first_look(snippet, ocr, em_px) for snippet in snippets[:PROBED_SNIPPETS]]
    if may_turn and _is_upside_down(snippets[:PROBED_SNIPPETS], looks, ocr):
        return None
    looks += [first_look(snippet, ocr, em_px) for snippet in snippets[PROBED_SNIPPETS:]]
    return build_words(snippets, readings(snippets, looks, ocr, em_px), flat.columns, em_px)


def _is_upside_down(snippets: list[Snippet], looks: list[Frames], ocr: Ocr) -> bool:
    upright = _certainty(looks)
    if not snippets or upright >= SURE:
        return False
    turned = [ocr.read(snippet.strip(USUAL)[::-1, ::-1][:, :PROBE_PX]) for snippet in snippets]
    return _certainty(turned) > upright + UPSIDE_DOWN_MARGIN


def _certainty(looks: list[Frames]) -> float:
    return float(np.mean([clarity(frames.best()) for frames in looks] or 0))
