"""PyramidTabNet's augmentation: cluster real tables by their look, fuse two of a cluster, patch that into a page."""

from collections.abc import Iterable
from random import Random

import numpy as np
from PIL import Image

from tabx.page import as_boxes
from training.pixels.sheets import Sheet

CLUSTERS, ROUNDS = 12, 10
THUMBNAIL_PX = (16, 16)
BORDER_PX = 3
SMALLEST_TABLE_PX = (120, 30)
LEAST_ROOM_PX = 90


def clustered(rng: Random, sheets: Iterable[Sheet]) -> list[list[Image.Image]]:
    """The sheets' tables, cut out and grouped by k-means on their thumbnails and shapes."""
    tables = [
        sheet.image.crop((box + BORDER_PX * np.array([-1, -1, 1, 1])).clip(0, sheet.image.size * 2).tolist())
        for sheet in sheets
        for box in sheet.tables
        if (box[2:] - box[:2] > SMALLEST_TABLE_PX).all()
    ]
    if not tables:
        return []
    looks = np.array([[*np.asarray(t.resize(THUMBNAIL_PX)).ravel() / 255, *np.log(t.size)] for t in tables])
    means = looks[rng.sample(range(len(looks)), min(CLUSTERS, len(looks)))]
    for _ in range(ROUNDS):
        nearest = np.square(looks[:, None] - means).sum(2).argmin(1)
        means = np.array([looks[nearest == k].mean(0) for k in np.unique(nearest)])
    return [[table for table, own in zip(tables, nearest, strict=True) if own == k] for k in np.unique(nearest)]


def fused(rng: Random, clusters: list[list[Image.Image]]) -> Sheet:
    """The top of one table on the foot of another of its cluster, or its left beside the other's right."""
    pair = rng.choices(rng.choices(clusters, [len(cluster) for cluster in clusters])[0], k=2)
    is_stacked = rng.random() < 0.75
    a, b = (np.asarray(table) if is_stacked else np.asarray(table).T for table in pair)
    foot = b[_median_gap(b) :]
    stretch = a.shape[1] / b.shape[1]
    if 0.6 < stretch < 1.6:
        a = np.vstack([a[: _median_gap(a)], np.asarray(Image.fromarray(foot).resize((a.shape[1], len(foot))))])
    image = Image.fromarray(a if is_stacked else a.T)
    return Sheet(image, as_boxes([BORDER_PX, BORDER_PX, image.width - BORDER_PX, image.height - BORDER_PX]), as_boxes())


def _median_gap(pixels: np.ndarray) -> int:
    """The middle one of the rows of pixels that cross no text. The paper takes the middle rule, which many lack."""
    strokes = np.abs(np.diff(pixels.astype(np.int16))).sum(1)
    clear = np.flatnonzero(strokes <= np.quantile(strokes, 0.15))
    return int(clear[len(clear) // 2])


def patched(rng: Random, sheet: Sheet, patch: Sheet) -> Sheet:
    """The patch takes the place of a band of the sheet, within the tallest stretch that has no table."""
    width, height = sheet.image.size
    taken = np.vstack([sheet.tables, sheet.legends, sheet.unknown])
    free = np.zeros(height + 1, np.int8)
    free[round(0.07 * height) : round(0.93 * height)] = 1
    for _, y0, _, y1 in taken.clip(0).astype(int).tolist():
        free[max(0, y0 - 24) : y1 + 24] = 0
    starts, ends = np.flatnonzero(np.diff(free) > 0), np.flatnonzero(np.diff(free) < 0)
    if not len(starts) or (ends - starts).max() < LEAST_ROOM_PX:
        return sheet
    top, foot = (int(side[(ends - starts).argmax()]) for side in (starts, ends))
    margin = rng.randint(6, 24)
    zoom = min(1, 0.9 * width / patch.image.width, (foot - top - 2 * margin) / patch.image.height)
    if zoom < (0.7 if len(patch.tables) else 0.4):
        return sheet
    part = patch.image.resize([round(side * zoom) for side in patch.image.size]) if zoom < 1 else patch.image
    x = round((width - part.width) * rng.uniform(0.3, 0.7))
    y = round(rng.uniform(top + margin, foot - margin - part.height))
    image = sheet.image.copy()
    image.paste(255, (0, y - margin, width, y + part.height + margin))
    image.paste(part, (x, y))
    shift = np.array([x, y, x, y], np.float32)
    tables = np.vstack([sheet.tables, patch.tables * zoom + shift])
    legends = np.vstack([sheet.legends, patch.legends * zoom + shift])
    return sheet._replace(image=image, tables=tables, legends=legends, figures=patch.figures * zoom + shift)


def cut_figures(sheet: Sheet) -> list[Sheet]:
    """Each figure that touches no table, to be patched into other pages."""
    images = (sheet.image.crop(box.clip(0, sheet.image.size * 2).tolist()) for box in _free_figures(sheet))
    images = (image for image in images if min(image.size) > SMALLEST_TABLE_PX[1])
    return [Sheet(image, as_boxes(), as_boxes(), figures=as_boxes([0, 0, *image.size])) for image in images]


def _free_figures(sheet: Sheet) -> list[np.ndarray]:
    others = np.vstack([sheet.tables, sheet.unknown])
    return [box for box in sheet.figures if not ((others[:, :2] < box[2:]) & (others[:, 2:] > box[:2])).all(1).any()]


def alone(rng: Random, sheet: Sheet) -> Sheet:
    """One table or figure on a blank page, as the detector is shown a picture on a page of text."""
    figures = _free_figures(sheet)
    if not figures and not len(sheet.tables):
        return sheet
    box = rng.choice(figures) if figures else rng.choice(list(sheet.tables))
    part = (box + rng.uniform(3, 12) * np.array([-1, -1, 1, 1])).clip(0, sheet.image.size * 2).astype(int).tolist()
    image = Image.new("L", sheet.image.size, 255)
    image.paste(sheet.image.crop(part), part[:2])
    return Sheet(image, as_boxes(() if figures else box), as_boxes(), maybe_legends=as_boxes(part))
