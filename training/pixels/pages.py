"""Training examples for the pixel detector: sheets, cropped, slanted and degraded."""

from collections.abc import Iterator
from random import Random

import numpy as np
from PIL import Image

from tabx.page import Boxes, Page
from tabx.pipeline.detect.roles import Role
from tabx.pipeline.features.tokens import Inputs
from tabx.pipeline.pixels.ink import PAGE_PX, padded, to_ink
from training.batches import collate
from training.labels import label_of
from training.nets.layers import Batch
from training.nets.pyramid import MOST_TABLES
from training.pixels.degrade import soiled, worn
from training.pixels.sheets import Sheet, painted_sheet, patched, tableless_sheets, typewritten
from training.streams import Sources
from training.synth.pages import compose_page

PAGES_PER_BATCH = 6
POOL_SHEETS = 400
NEW_SHEET_SHARE = 0.3
"""Painting a sheet costs as much as learning from it, so each is shown a few times, differently degraded."""
REAL_SHARE, ARTICLE_SHARE, TYPEWRITTEN_SHARE = 0.14, 0.06, 0.16
CROP_SHARE, PHOTO_SHARE, SIDEWAYS_SHARE, UPSIDE_DOWN_SHARE = 0.14, 0.12, 0.05, 0.04
CORNERS = np.array([(0, 1), (2, 1), (2, 3), (0, 3)])


def page_batches(rng: Random, sources: Sources) -> Iterator[Batch]:
    sheets, pool = _sheets(rng, sources), list[Sheet]()
    waiting: dict[tuple[int, ...], list[Inputs]] = {}
    while True:
        if len(pool) < PAGES_PER_BATCH or rng.random() < NEW_SHEET_SHARE:
            pool = [*pool[-POOL_SHEETS:], next(sheets)]
        example = page_example(rng, rng.choice(pool))
        alike = waiting.setdefault(example["ink"].shape, [])
        alike.append(example)
        if len(alike) == PAGES_PER_BATCH:
            yield collate(waiting.pop(example["ink"].shape))


def _sheets(rng: Random, sources: Sources) -> Iterator[Sheet]:
    real = list(tableless_sheets(sources.data / "pmc")) if sources.data else []
    articles = [painted_sheet(rng, page) for page in sources.articles if _has_table(page)]
    while True:
        draw = rng.random()
        if real and draw < REAL_SHARE:
            yield patched(rng, sources.corpus, rng.choice(real)) if rng.random() < 0.6 else rng.choice(real)
        elif articles and draw > 1 - ARTICLE_SHARE:
            yield rng.choice(articles)
        elif rng.random() < TYPEWRITTEN_SHARE:
            yield painted_sheet(rng, typewritten(rng, sources.corpus).to_page(), family="co")
        elif _has_table(page := compose_page(rng, sources.corpus).to_page()):
            yield painted_sheet(rng, page)
        elif rng.random() < 0.6:
            sheet = painted_sheet(rng, page)
            yield patched(rng, sources.corpus, sheet) if rng.random() < 0.3 else sheet


def _has_table(page: Page) -> bool:
    return any(label_of([word]).role == Role.CELL for word in page.words)


def page_example(rng: Random, sheet: Sheet) -> Inputs:
    is_crop, is_photo = len(sheet.tables) > 0 and rng.random() < CROP_SHARE, rng.random() < PHOTO_SHARE
    view = _view(rng, sheet, is_crop)
    sides = np.maximum(view[2:] - view[:2], 32) * [rng.uniform(0.88, 1.12), 1]
    angle = np.radians(rng.gauss(0, 0.4))
    quad = view[CORNERS] + (view[CORNERS] - view[CORNERS].mean(0))[:, ::-1] * [-angle, angle]
    quad += np.array([rng.gauss(0, 0.025) for _ in range(8)]).reshape(4, 2) * sides * is_photo
    turns = rng.choice([1, 3]) if rng.random() < SIDEWAYS_SHARE else 2 * (rng.random() < UPSIDE_DOWN_SHARE)
    quad, sides = np.roll(quad, turns, 0), sides[:: -1 if turns % 2 else 1]
    frame = PAGE_PX[:: -1 if sides[0] > sides[1] else 1]
    scale = min(*(frame / sides), 1.6)
    width, height = np.maximum(sides * scale, 8).astype(int).tolist()

    shrink = 2 if scale < 0.62 else 1
    outline = np.array([0, 0, width, height])[CORNERS]
    image = sheet.image.reduce(shrink).transform(
        (width, height),
        Image.Transform.PERSPECTIVE,
        _homography(outline, quad / shrink).ravel()[:8].tolist(),
        Image.Resampling.BILINEAR,
        fillcolor=rng.randint(20, 200) if is_photo else rng.choice([255, 255, 255, 0]),
    )
    image = worn(rng, image if is_crop else soiled(rng, image), 0.5, 0.8 if is_photo else 0.05)
    tables, legends = (_moved(boxes, _homography(quad, outline), width, height) for boxes in sheet[1:])
    return {
        "ink": padded(to_ink(image), frame[1], frame[0]),
        "tables": _filled(tables, MOST_TABLES),
        "legends": _filled(legends, 2 * MOST_TABLES),
        "sideways_labels": np.array([turns % 2], np.float32),
    }


def _view(rng: Random, sheet: Sheet, is_crop: bool) -> np.ndarray:
    """The part of the sheet that the picture shows: one table and a little around it, or about the whole."""
    if is_crop:
        margins = np.array([rng.uniform(1, rng.choice([6, 6, 14, 60])) for _ in range(4)])
        return sheet.tables[rng.randrange(len(sheet.tables))] + margins * [-1, -1, 1, 1]
    margins = np.array([rng.uniform(-0.04, rng.choice([0.02, 0.02, 0.15])) for _ in range(4)])
    return (margins * [-1, -1, 1, 1] + [0, 0, 1, 1]) * np.tile(sheet.image.size, 2)


def _homography(source: np.ndarray, target: np.ndarray) -> np.ndarray:
    rows = [
        row
        for (x, y), (u, v) in zip(source, target, strict=True)
        for row in ([x, y, 1, 0, 0, 0, -u * x, -u * y], [0, 0, 0, x, y, 1, -v * x, -v * y])
    ]
    return np.append(np.linalg.solve(rows, target.ravel()), 1).reshape(3, 3)


def _moved(boxes: Boxes, homography: np.ndarray, width: int, height: int) -> Boxes:
    """Those of the boxes that are still in view."""
    points = boxes[:, CORNERS] @ homography[:, :2].T + homography[:, 2]
    points = points[..., :2] / points[..., 2:]
    whole = np.hstack([points.min(1), points.max(1)])
    seen = whole.clip(0, [width, height] * 2)
    return seen[(seen[:, 2:] - seen[:, :2] > 0.3 * (whole[:, 2:] - whole[:, :2])).all(1)]


def _filled(boxes: Boxes, count: int) -> np.ndarray:
    return np.pad(boxes[:count], ((0, max(0, count - len(boxes))), (0, 0)))[None].astype(np.float32)
