"""Training examples for the pixel splitter: tables, warped, shaded and blurred, with the course of each separator."""

import pickle
from collections import defaultdict
from collections.abc import Iterator
from itertools import count
from pathlib import Path
from random import Random
from typing import NamedTuple

import numpy as np
from PIL import Image

from tabx.page import Boxes, hull, word_boxes
from tabx.pipeline.features.tokens import Inputs
from tabx.pipeline.pixels.images.ink import to_ink
from tabx.pipeline.pixels.locate.bends import ACROSS_PX, ALONG_PX, EM_PX
from training.batches import collate
from training.labels import Span
from training.nets.layers import Batch
from training.pixels.camera import choose_lens, photograph
from training.pixels.degrade import aged, worn
from training.pixels.paint import paint
from training.pixels.real import render, stored_pages
from training.streams import Sources
from training.synth.canvas import Canvas
from training.synth.corpus import Corpus
from training.synth.exhibit import exhibit, lone_table
from training.synth.style import choose_font

SIZES_PX = [(256, 128), (416, 128), (288, 256), (448, 224), (352, 352)]
PIXELS_PER_BATCH = 500_000
POOL_TABLES = 300
NEW_TABLE_SHARE = 0.3
FONT_PT, MARGIN_PT = 9, 6
THINNEST_GAP_PX = 3
FLAT_SHARE, AGED_SHARE = 0.15, 0.2


class FlatTable(NamedTuple):
    image: Image.Image
    outline: np.ndarray
    gaps: tuple[np.ndarray, ...]
    """Between columns and between rows, shape (separators, 2). All is measured from the image's middle."""


def table_batches(rng: Random, sources: Sources) -> Iterator[Batch]:
    pool: list[FlatTable] = []
    pages = list(stored_pages(sources.real_folder)) if sources.real_folder else []
    real = (table for _ in count() for table in real_tables(rng, *rng.choice(pages)))
    waiting: dict[tuple[int, ...], list[Inputs]] = {}
    while True:
        if not pool or rng.random() < NEW_TABLE_SHARE:
            is_real = pages and rng.random() < sources.real_share
            pool = [*pool[-POOL_TABLES:], next(real) if is_real else _flat_table(rng, sources.corpus)]
        example = table_example(rng, rng.choice(pool))
        alike = waiting.setdefault(example["ink"].shape, [])
        alike.append(example)
        if len(alike) * example["ink"].size >= PIXELS_PER_BATCH:
            yield collate(waiting.pop(example["ink"].shape))


def _flat_table(rng: Random, corpus: Corpus) -> FlatTable:
    font = choose_font(rng, FONT_PT)
    captioned = rng.random() < 0.5 and exhibit(rng, corpus, font, rng.uniform(250, 520), 400, rng.getrandbits(30), None)
    table = captioned or lone_table(rng, corpus)
    canvas = Canvas(table.width + 2 * MARGIN_PT, table.height + 2 * MARGIN_PT)
    canvas.paste(table, MARGIN_PT, MARGIN_PT)
    if not (cells := [(word, word.label.span) for word in canvas.words if word.label.span]):
        return _flat_table(rng, corpus)
    scale = 2 * EM_PX / FONT_PT * rng.uniform(0.8, 1.25)
    image = paint(rng, canvas.to_page(), scale).reduce(2)
    return _measured(image, word_boxes([word for word, _ in cells]) * scale / 2, [span for _, span in cells])


def real_tables(rng: Random, pdf: Path, packed: bytes) -> Iterator[FlatTable]:
    """Those tables of a labelled page whose rows and spans are known, as its PDF draws them."""
    page, tables = pickle.loads(packed), defaultdict(list)
    for word in page.words:
        if word.label.span and not word.label.loose:
            tables[word.label.table].append(word)
    for words in tables.values():
        boxes, em = word_boxes(words), float(np.median([word.size for word in words]))
        scale = 2 * EM_PX / em * rng.uniform(0.8, 1.25)
        clip = (hull(boxes) + rng.uniform(0.7, 2.5) * em * np.array([-1, -1, 1, 1])).clip(
            0, [page.width, page.height] * 2
        )
        if image := render(pdf, page, scale, clip.tolist()):
            image = aged(rng, image, 1.3) if rng.random() < AGED_SHARE else image
            boxes = (boxes * scale - np.tile(np.floor(clip[:2] * scale), 2)) / 2
            yield _measured(image.reduce(2), boxes, [word.label.span for word in words])


def _measured(image: Image.Image, boxes: Boxes, spans: list[Span]) -> FlatTable:
    boxes = boxes - np.tile(image.size, 2) / 2
    sides = np.array([(s.col, s.row, s.col + s.colspan, s.row + s.rowspan) for s in spans])
    return FlatTable(image, hull(boxes), tuple(_gaps(boxes[:, axis::2], sides[:, axis::2]) for axis in (0, 1)))


def _gaps(extents: Boxes, spans: np.ndarray) -> np.ndarray:
    cuts = range(spans[:, 1].min(), spans[:, 0].max() + 1)
    gaps = np.array([(extents[spans[:, 1] <= cut, 1].max(), extents[spans[:, 0] >= cut, 0].min()) for cut in cuts])
    gaps = gaps.reshape(-1, 2)
    return gaps.mean(1, keepdims=True) + np.maximum(gaps[:, 1:] - gaps[:, :1], THINNEST_GAP_PX) * [-0.5, 0.5]


def table_example(rng: Random, table: FlatTable) -> Inputs:
    zoom = rng.uniform(0.9, 1.15)
    whole = np.array(table.image.size) * zoom
    size = min(SIZES_PX, key=lambda size: np.abs(np.log(size / whole)).sum() + rng.uniform(0, 0.3))
    shift = np.maximum(np.abs(whole - size), 16) * [rng.uniform(-0.4, 0.4), rng.uniform(-0.4, 0.4)]
    strength = 0 if rng.random() < FLAT_SHARE else rng.choice([0.1, 0.3, 0.6, 1, 1.2])
    width, height = np.maximum(whole, size)
    centred = choose_lens(rng, width, height, strength)

    def lens(x: np.ndarray, y: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        return centred(x + shift[0], y + shift[1])

    example = {"ink": to_ink(worn(rng, photograph(table.image, lens, size, zoom), 0.6, 0.5))[None, None]}
    for axis, name in enumerate("xy"):
        across = np.arange(ACROSS_PX[axis] / 2, size[axis], ACROSS_PX[axis])
        along = np.arange(ALONG_PX / 2, size[1 - axis], ALONG_PX)
        grid = np.meshgrid(across - size[axis] / 2, along - size[1 - axis] / 2, indexing="ij")
        flat = np.array(lens(*grid[:: -1 if axis else 1])) / zoom  # (2, starts, steps)
        level = flat[axis]
        starts = level[:, len(along) // 2]
        curves = np.stack([np.interp(starts, step, across, np.nan, np.nan) for step in level.T], 1)
        near = (flat > table.outline[:2, None, None] - EM_PX) & (flat < table.outline[2:, None, None] + EM_PX)
        gaps = table.gaps[axis]
        labels = {
            "curve_labels": np.nan_to_num(curves),
            "slope_labels": -np.gradient(level, ALONG_PX, axis=1) / np.gradient(level, ACROSS_PX[axis], axis=0),
            "weights": near.all(0) & np.isfinite(curves),
            "start_labels": ((gaps[:, :1] <= starts) & (starts <= gaps[:, 1:])).any(0),
        }
        example |= {f"{name}_{key}": array[None].astype(np.float32) for key, array in labels.items()}
    return example
