"""A flat view of a table -> its words, rules and fills. Only this and what it imports need the `ocr` extra."""

import cv2
import numpy as np

from tabx.page import Page
from tabx.pipeline.pixels.bends import Flat
from tabx.pipeline.pixels.drawings import EM_PX, separate
from tabx.pipeline.pixels.ocr import Character, Ocr
from tabx.pipeline.pixels.snippets import Snippet, cut_snippets
from tabx.pipeline.pixels.words import build_words

FINDING_EM_PX = 13
"""Lines are found in a smaller copy."""
PROBED_SNIPPETS = 8
PROBE_PX = 400
SURE = 0.96
UPSIDE_DOWN_MARGIN = 0.03


def transcribe(flat: Flat, ocr: Ocr, may_turn: bool) -> Page | None:
    """In the view's pixels. None if the view may be turned, and reads better upside down."""
    layers = separate(np.asarray(flat.view.render()))
    zoom = FINDING_EM_PX / EM_PX
    size = [max(1, round(side * zoom)) for side in flat.view.size]
    lines = ocr.find_lines(cv2.resize(255 - layers.type, size, interpolation=cv2.INTER_AREA)) / zoom
    snippets = sorted(cut_snippets(layers, lines), key=lambda each: (each.turn, -min(each.ink.shape[1], PROBE_PX // 2)))
    texts = ocr.read([snippet.strip() for snippet in snippets[:PROBED_SNIPPETS]])
    if may_turn and _is_upside_down(snippets[:PROBED_SNIPPETS], texts, ocr):
        return None
    texts += ocr.read([snippet.strip() for snippet in snippets[PROBED_SNIPPETS:]])
    return Page(1, *flat.view.size, build_words(snippets, texts, flat.columns), layers.rules, layers.fills)


def _is_upside_down(snippets: list[Snippet], texts: list[list[Character]], ocr: Ocr) -> bool:
    upright = _certainty(texts)
    if not snippets or upright >= SURE:
        return False
    turned = ocr.read([snippet.strip()[::-1, ::-1][:, :PROBE_PX] for snippet in snippets])
    return _certainty(turned) > upright + UPSIDE_DOWN_MARGIN


def _certainty(texts: list[list[Character]]) -> float:
    return float(np.mean([np.mean([c.confidence for c in text] or 0) for text in texts] or 0))
