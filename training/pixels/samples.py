"""Simulated scans and small pictures of real tables, with the words that they show."""

import pickle
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from random import Random
from typing import NamedTuple

import numpy as np
from PIL import Image, ImageFilter

from tabx.page import POINTS_PER_INCH, Page, Word, centres_inside, hull, word_boxes
from tabx.pipeline.detect.roles import Role
from tabx.pipeline.pixels.images.view import View
from tabx.pipeline.pixels.picture import moved
from training.labels import label_of
from training.pixels.degrade import aged, compressed
from training.pixels.real import render, stored_pages

SHARES = {"pmc": 6, "tagged": 6, "filings": 2, "wikipedia": 1, "workbooks": 1, "manuals": 1}
SMALL_SHARE, AGED_SHARE = 0.55, 0.3
SMALL_EM_PX, SCAN_DPI = (6.5, 13), (150, 200, 200, 300)
FEWEST_FIGURES, MOST_WORDS = 12, 70
"""Many short tables show more typefaces than a few long ones."""


class Sample(NamedTuple):
    kind: str
    view: View
    """In which the print is level."""
    words: list[Word]
    """In the view's pixels."""


def samples(rng: Random, folder: Path) -> Iterator[Sample]:
    pages = defaultdict(list)
    for pdf, packed in stored_pages(folder):
        pages[pdf.parent.name].append((pdf, packed))
    for name in iter(lambda: rng.choices(list(pages), [SHARES.get(name, 1) for name in pages])[0], None):
        for pdf, packed in rng.sample(pages[name], len(pages[name])):
            page = pickle.loads(packed)
            if (words := _some_rows(rng, page)) and (sample := _sample(rng, pdf, page, words)):
                yield sample
                break


def _some_rows(rng: Random, page: Page) -> list[Word]:
    cells = [word for word in page.words if label_of([word]).role == Role.CELL and not word.turn]
    table = label_of([rng.choice(cells)]).table if cells else None
    words = sorted((word for word in cells if label_of([word]).table == table), key=lambda word: word.y1)
    start = rng.randint(0, max(0, len(words) - MOST_WORDS))
    words = words[start : start + MOST_WORDS]
    return words if sum(any(map(str.isdigit, word.text)) for word in words) >= FEWEST_FIGURES else []


def _sample(rng: Random, pdf: Path, page: Page, cells: list[Word]) -> Sample | None:
    em, is_small = float(np.median([word.size for word in cells])), rng.random() < SMALL_SHARE
    scale = rng.uniform(*SMALL_EM_PX) / em if is_small else rng.choice(SCAN_DPI) / POINTS_PER_INCH
    box = hull(word_boxes(cells))
    clip = (box + em * np.array([-1, -0.6, 1, 0.6])).clip(0, [page.width, page.height] * 2)
    if not (image := render(pdf, page, scale, clip.tolist())):
        return None
    words = [word for word in page.words if centres_inside(word_boxes([word]), box)[0]]
    words = moved(
        [replace(w) for w in words], word_boxes(words) * scale - np.tile(np.floor(clip[:2] * scale), 2), scale
    )
    if is_small:
        return Sample("small", View.of(compressed(image, rng.randint(70, 95)) if rng.random() < 0.6 else image), words)
    degrees, is_aged = rng.uniform(-1.5, 1.5), rng.random() < AGED_SHARE
    level = View.of(scanned(rng, image, degrees, is_aged)).turned(-degrees)
    corner = (np.array(level.size) - image.size) / 2
    return Sample("aged" if is_aged else "scan", level.crop(np.append(corner, corner + image.size), 1), words)


def scanned(rng: Random, image: Image.Image, degrees: float, is_aged: bool = False) -> Image.Image:
    """Turned anticlockwise; and then copied in black and white, or else blurred, grainy and compressed."""
    image = image.rotate(degrees, Image.Resampling.BICUBIC, expand=True, fillcolor=255)
    if is_aged:
        return aged(rng, image, 2.5)
    pixels = np.asarray(image.filter(ImageFilter.GaussianBlur(rng.uniform(0.3, 0.9))), np.float32)
    grain = np.random.default_rng(rng.getrandbits(32)).standard_normal(pixels.shape, np.float32) * rng.uniform(2, 9)
    pixels = rng.uniform(0, 35) + rng.uniform(0.8, 0.9) * pixels + grain
    return compressed(Image.fromarray(pixels.clip(0, 255).astype(np.uint8)), rng.randint(55, 85))
