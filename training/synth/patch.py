"""Sets a generated table into a real page."""

from random import Random

import numpy as np

from tabx.page import Boxes, Page, word_boxes
from training.labels import PLAIN, label_of
from training.synth.canvas import Canvas
from training.synth.corpus import Corpus
from training.synth.exhibit import exhibit
from training.synth.style import choose_font

PATCH_ORDER = 10**6
"""The table is drawn after all of the page."""


def patch_table(rng: Random, corpus: Corpus, page: Page) -> Page:
    """The table replaces a band of the page or of one of its two columns. A page with its own table stays as it is."""
    if len(page.words) < 100 or any(label_of([word]) != PLAIN for word in page.words):
        return page
    boxes = word_boxes(page.words)
    (left, top), (right, bottom) = np.percentile(boxes[:, :2], 2, axis=0), np.percentile(boxes[:, 2:], 98, axis=0)
    middle, em = (left + right) / 2, float(np.median([word.size for word in page.words]))
    if ((boxes[:, 0] < middle) & (boxes[:, 2] > middle)).sum() < 4 and rng.random() < 0.6:
        left, right = rng.choice([(left, middle - em), (middle + em, right)])
    font = choose_font(rng, em * rng.uniform(0.75, 1))
    table = exhibit(rng, corpus, font, float(right - left), float(bottom - top) * 0.7, rng.randrange(1 << 30), None)
    if table is None:
        return page
    y, margin = rng.choice([top, rng.uniform(top, bottom - table.height)]), rng.uniform(0.8, 2) * em
    canvas = Canvas(page.width, page.height)
    canvas.paste(table, float(left), float(y))
    patch = canvas.to_page()

    def clear(drawn: Boxes) -> np.ndarray:
        beside = (drawn[:, 2] < left - em) | (drawn[:, 0] > right + em)
        return beside | (drawn[:, 3] < y - margin) | (drawn[:, 1] > y + table.height + margin)

    for word in patch.words:
        word.order += PATCH_ORDER
    patch.words += [word for word, is_clear in zip(page.words, clear(boxes), strict=True) if is_clear]
    for name in ("rules", "fills", "graphics"):
        drawn = getattr(page, name)
        setattr(patch, name, np.vstack([getattr(patch, name), drawn[clear(drawn)]]))
    return patch
