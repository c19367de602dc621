"""Simulated photos of a table on a page, with their cells, to validate on."""

from collections import defaultdict
from random import Random
from typing import Any

from PIL import Image

from tabx.pipeline.layout.text import join_words
from training.pixels.camera import choose_lens, photograph
from training.pixels.degrade import worn
from training.pixels.paint import paint
from training.synth.canvas import Canvas, paragraph
from training.synth.corpus import Corpus
from training.synth.exhibit import exhibit
from training.synth.style import choose_font

PAGE_PT, MARGIN_PT = (560, 520), 50
PX_PER_PT = 2.6
DESK_SHARE = 0.12
"""How much wider than the page the photo is."""
FEWEST_CELLS = 15


def simulated_photo(rng: Random, corpus: Corpus) -> tuple[Image.Image, list[dict[str, Any]]]:
    """A curled page, seen at an angle in uneven light, and its table's cells as the scorer takes them."""
    page, cells = Canvas(*PAGE_PT), list[dict[str, Any]]()
    font, width = choose_font(rng, 9.5), page.width - 2 * MARGIN_PT
    while len(cells) < FEWEST_CELLS:
        table = exhibit(rng, corpus, font, width, 0.55 * page.height, rng.getrandbits(30), None) or Canvas()
        cells = _cells(table)
    top = float(MARGIN_PT)
    above, below = (paragraph(corpus.sentence(rng, 25, 45), font, width, 1.25, "justify") for _ in range(2))
    for block in (above, table, below):
        page.paste(block, MARGIN_PT + (width - block.width) / 2, top)
        top += block.height + 2 * font.size
    flat = paint(rng, page.to_page(), PX_PER_PT, font.family)
    size = round(flat.width * (1 + DESK_SHARE)), round(flat.height * (1 + DESK_SHARE))
    photo = photograph(flat, choose_lens(rng, *flat.size, strength=1), size, zoom=1, ground=rng.randint(40, 150))
    return worn(rng, photo, blur_px=1, shadow_share=1), cells


def _cells(table: Canvas) -> list[dict[str, Any]]:
    words = defaultdict(list)
    for word in table.words:
        if word.label.span:
            words[word.label.span].append(word)
    return [span._asdict() | {"text": join_words(own)} for span, own in words.items()]
