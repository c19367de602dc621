"""Painted and real pages with their tables marked, some with PyramidTabNet's fused tables patched in."""

import json
import re
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from random import Random
from typing import NamedTuple

import numpy as np
import pymupdf
from PIL import Image

from tabx.page import Boxes, Page, as_boxes, hull
from tabx.pipeline.detect.roles import Role
from training.labels import label_of
from training.pixels.paint import paint
from training.synth.canvas import Canvas, Font
from training.synth.corpus import Corpus
from training.synth.exhibit import exhibit
from training.synth.prose import Writer
from training.synth.style import choose_font

SHEET_PX = 1024
MENTIONS_TABLE = re.compile(r"^\s*table\s+\w{1,3}\b", re.I | re.M)


class Sheet(NamedTuple):
    image: Image.Image
    tables: Boxes
    legends: Boxes
    """Captions and notes."""


def painted_sheet(rng: Random, page: Page, scale: float | None = None, family: str | None = None) -> Sheet:
    scale = scale or SHEET_PX / max(page.width, page.height)
    groups = defaultdict(list)
    for word in page.words:
        groups[label_of([word])[:2]].append((word.x0, word.y0, word.x1, word.y1))
    tables, legends = (
        as_boxes([hull(as_boxes(boxes)) for (role, _), boxes in groups.items() if role in roles]) * scale
        for roles in ([Role.CELL], [Role.CAPTION, Role.NOTE])
    )
    return Sheet(paint(rng, page, scale, family), tables, legends)


def typewritten(rng: Random, corpus: Corpus) -> Canvas:
    """A page of an old report: one face of one width, wide spacing, and few rules."""
    page, font = Canvas(612, 792), Font("co", rng.uniform(7.5, 11))
    if rng.random() < 0.25:
        page.width, page.height = page.height, page.width
    writer = Writer(rng, corpus, font, rng.choice([1.1, 1.2, 1.7, 2.2]), "left", rng.choice([0, 3]), False)
    left, top, habit = rng.uniform(50, 100), rng.uniform(50, 110), rng.randrange(1 << 30)
    width, stretch = page.width - 2 * left, rng.choice([1, 1, rng.uniform(1, 1.7)])
    for name in rng.choices(["table", "text", "bullets", "heading"], [5, 3, 0.7, 0.7], k=rng.choice([1, 2, 4, 6])):
        room = page.height - 50 - top
        if room < 6 * font.size:
            break
        if name != "table":
            block = getattr(writer, name)(width)
        elif block := exhibit(rng, corpus, font, width, room / stretch, habit, None):
            _retype(rng, block, stretch)
        if block and block.height <= room:
            page.paste(block, left + (width - block.width) / 2, top)
            top += block.height + rng.uniform(1.2, 3.5) * font.size
    return page


def _retype(rng: Random, table: Canvas, stretch: float) -> None:
    flat = [rule for rule in table.rules if rule[1] == rule[3]]
    rules = rng.choice([table.rules, flat if len(flat) < 6 else [], []])
    table.rules, table.fills = [(x0, y0 * stretch, x1, y1 * stretch) for x0, y0, x1, y1 in rules], []
    table.height *= stretch
    for word in table.words:
        shift = (word.y0 + word.y1) / 2 * (stretch - 1)
        word.y0, word.y1, word.bold, word.italic = word.y0 + shift, word.y1 + shift, False, False


def tableless_sheets(folder: Path) -> Iterator[Sheet]:
    """The articles' pages that have no table, with their real type and figures."""
    for path in sorted(folder.glob("*.pdf")):
        tables = json.loads(path.with_suffix(".truth.json").read_text("utf-8-sig"))["tables"]
        taken = {table["page"] for table in tables}
        with pymupdf.open(path) as pdf:
            for number, page in enumerate(pdf.pages(), 1):
                if not {number, number - 1} & taken and not MENTIONS_TABLE.search(page.get_text()):
                    scale = SHEET_PX / max(page.rect.width, page.rect.height)
                    drawn = page.get_pixmap(matrix=pymupdf.Matrix(scale, scale), colorspace=pymupdf.csGRAY)
                    yield Sheet(Image.frombytes("L", (drawn.w, drawn.h), drawn.samples), as_boxes(), as_boxes())


def patched(rng: Random, corpus: Corpus, sheet: Sheet) -> Sheet:
    """A table, fused half of the time, takes the place of a band of the sheet."""
    width, height = sheet.image.size
    habit, em = rng.randrange(1 << 30), rng.uniform(8.5, 13)
    parts = [_exhibit(rng, corpus, em, 0.82 * width, 0.6 * height, habit) for _ in range(rng.choice([1, 2]))]
    if not (found := [part for part in parts if part]):
        return sheet
    patch = _fused(rng, *found) if len(found) == 2 else found[0]
    margin = round(rng.uniform(0.6, 2.2) * em)
    if patch.image.height > 0.86 * height or patch.image.width > width:
        return sheet
    x = round((width - patch.image.width) * rng.uniform(0.35, 0.65))
    y = round(rng.uniform(0.07 * height, 0.93 * height - patch.image.height))
    image = sheet.image.copy()
    image.paste(255, (0, y - margin, width, y + patch.image.height + margin))
    image.paste(patch.image, (x, y))
    shift = np.array([x, y, x, y], np.float32)
    return Sheet(image, patch.tables + shift, patch.legends + shift)


def _exhibit(rng: Random, corpus: Corpus, em: float, width: float, height: float, habit: int) -> Sheet | None:
    if not (table := exhibit(rng, corpus, choose_font(Random(habit), em), width, height, habit, None)):
        return None
    canvas = Canvas(table.width + em, table.height + em)
    canvas.paste(table, em / 2, em / 2)
    sheet = painted_sheet(Random(habit), canvas.to_page(), 1)
    return sheet if len(sheet.tables) == 1 else None


def _fused(rng: Random, first: Sheet, second: Sheet) -> Sheet:
    """The top of one table on the foot of another, or its left beside the other's right.

    The paper pairs tables of one k-means cluster; here the two were typeset with one habit, and so look alike.
    """
    axis = int(rng.random() < 0.75)
    a, b = (np.asarray(sheet.image) if axis else np.asarray(sheet.image).T for sheet in (first, second))
    box_a, box_b = (sheet.tables[0][[0, 1, 2, 3] if axis else [1, 0, 3, 2]].astype(int) for sheet in (first, second))
    cut_a, cut_b = _median_gap(a, box_a), _median_gap(b, box_b)
    if not 0.6 < (box_a[2] - box_a[0]) / max(1, box_b[2] - box_b[0]) < 1.6 or not cut_a < box_a[3] or cut_b >= box_b[3]:
        return first
    foot = Image.fromarray(b[cut_b : box_b[3], box_b[0] : box_b[2]]).resize((box_a[2] - box_a[0], box_b[3] - cut_b))
    band = np.full((foot.height, a.shape[1]), 255, np.uint8)
    band[:, box_a[0] : box_a[2]] = np.asarray(foot)[:, : a.shape[1] - box_a[0]]
    joined = np.vstack([a[:cut_a], band, a[box_a[3] :]])
    growth = len(joined) - len(a)
    tables, legends = first.tables.copy(), first.legends.copy()
    tables[0, axis + 2] += growth
    legends[:, axis::2] += growth * (legends[:, axis::2] > box_a[3])
    return Sheet(Image.fromarray(joined if axis else joined.T), tables, legends)


def _median_gap(pixels: np.ndarray, box: np.ndarray) -> int:
    """The middle one of the table's rows of pixels that cross no text."""
    strokes = np.abs(np.diff(pixels[box[1] : box[3], box[0] : box[2]].astype(np.int16))).sum(1)
    if not len(strokes):
        return int(box[3])
    clear = np.flatnonzero(strokes <= np.quantile(strokes, 0.15))
    return int(box[1] + clear[len(clear) // 2])
