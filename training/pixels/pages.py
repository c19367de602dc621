"""Training examples for the pixel detector: sheets, cropped, slanted and degraded."""

import pickle
from collections import deque
from collections.abc import Iterator
from itertools import chain, count, islice
from random import Random

import numpy as np
from PIL import Image

from tabx.page import Boxes, Page
from tabx.pipeline.detect.roles import Role
from tabx.pipeline.features.tokens import Inputs
from tabx.pipeline.pixels.images.ink import padded, to_ink
from training.batches import collate
from training.labels import label_of
from training.nets.layers import Batch
from training.nets.pyramid import MARK_PX, MOST_TABLES, PAGE_PX
from training.pixels.degrade import aged, soiled, worn
from training.pixels.figures import chart_sheet
from training.pixels.fusion import alone, clustered, cut_figures, fused, patched
from training.pixels.paint import paint
from training.pixels.real import Shelf, is_instructive, real_sheet, shelves
from training.pixels.sheets import SHEET_PX, Sheet, painted_exhibit, painted_sheet, typewritten
from training.streams import OTHER_SOURCE_SHARE, Sources, reused
from training.synth.pages import compose_page

PAGES_PER_BATCH = 6
SHARES = {"tagged": 22, "ctdar": 17, "articles": 16, "filings": 11, "business": 10, "manuals": 7, "latex": 7}
SHARES |= {"wikipedia": 3, "workbooks": 3}
"""The real sources' weights, relative to each other."""
CLUSTERED_SHEETS, MOST_FIGURES = 300, 600
NEW_CHART_SHARE = 0.1
"""Drawing a chart costs more than learning from it."""
FUSED_SHARE, EXHIBIT_SHARE, CHART_SHARE, ALONE_SHARE = 0.12, 0.04, 0.16, 0.04
"""Of the real sheets: those with something patched in, and those of which one part is shown alone."""
PROSE_SKIPPED_SHARE = 0.5
TYPEWRITTEN_SHARE, RETYPED_SHARE = 0.25, 0.15
"""Of the painted sheets: pages of old reports, and real layouts in typewriter type."""
CROP_SHARE, PART_SHARE, PHOTO_SHARE, SIDEWAYS_SHARE, UPSIDE_DOWN_SHARE = 0.1, 0.2, 0.08, 0.05, 0.04
AGED_SHARE, CLEAN_SHARE = 0.25, 0.25
CORNERS = np.array([(0, 1), (2, 1), (2, 3), (0, 3)])


def page_batches(rng: Random, sources: Sources) -> Iterator[Batch]:
    found = shelves(rng, sources.real_folder, sources.data)
    real, painted = _real_sheets(rng, sources, found), reused(rng, _painted_sheets(rng, sources), pool_size=400)
    waiting: dict[tuple[int, ...], list[Inputs]] = {}
    while True:
        example = page_example(rng, next(real if found and rng.random() < sources.real_share else painted))
        alike = waiting.setdefault(example["ink"].shape, [])
        alike.append(example)
        if len(alike) == PAGES_PER_BATCH:
            yield collate(waiting.pop(example["ink"].shape))


def _real_sheets(rng: Random, sources: Sources, found: dict[str, Shelf]) -> Iterator[Sheet]:
    weights = [SHARES.get(name, OTHER_SOURCE_SHARE) for name in found]
    sheets = filter(None, (rng.choices(list(found.values()), weights)[0].take() for _ in count()))
    first = list(islice(sheets, CLUSTERED_SHEETS))
    clusters, charts = clustered(rng, first), list[Sheet]()
    figures = deque((figure for sheet in first for figure in cut_figures(sheet)[:2]), MOST_FIGURES)
    for sheet in chain(first, sheets):
        figures += cut_figures(sheet)[:2]
        draw, is_alone = rng.random(), rng.random() < ALONE_SHARE
        if draw < CHART_SHARE:
            if not charts or rng.random() < NEW_CHART_SHARE:
                charts.append(chart_sheet(rng, sources.corpus))
            figure = rng.choice(figures if figures and rng.random() < 0.55 else charts)
            sheet, is_alone = patched(rng, sheet, figure), rng.random() < 0.5
        elif draw < CHART_SHARE + FUSED_SHARE and clusters:
            sheet = patched(rng, sheet, fused(rng, clusters))
        elif draw > 1 - EXHIBIT_SHARE and (table := painted_exhibit(rng, sources.corpus)):
            sheet = patched(rng, sheet, table)
        elif not len(sheet.tables) + len(sheet.figures) and rng.random() < PROSE_SKIPPED_SHARE:
            continue
        yield alone(rng, sheet) if is_alone else sheet


def _painted_sheets(rng: Random, sources: Sources) -> Iterator[Sheet]:
    layouts = [page for pages in sources.real.values() for page in pages]
    while True:
        draw = rng.random()
        if draw < TYPEWRITTEN_SHARE:
            yield painted_sheet(rng, typewritten(rng, sources.corpus).to_page(), family="co")
        elif layouts and draw > 1 - RETYPED_SHARE:
            if not is_instructive(page := pickle.loads(rng.choice(layouts))):
                continue
            page.fills, scale = page.fills[:0], SHEET_PX / max(page.width, page.height)
            yield real_sheet(page, paint(rng, page, scale, "co"), scale)
        elif _has_table(page := compose_page(rng, sources.corpus).to_page()) or rng.random() < 0.5:
            yield painted_sheet(rng, page)


def _has_table(page: Page) -> bool:
    return any(label_of([word]).role == Role.CELL for word in page.words)


def page_example(rng: Random, sheet: Sheet) -> Inputs:
    is_crop = len(sheet.tables) + len(sheet.figures) > 0 and rng.random() < CROP_SHARE
    is_photo, is_aged = rng.random() < PHOTO_SHARE, rng.random() < AGED_SHARE
    is_clean = not (is_photo or is_aged) and rng.random() < CLEAN_SHARE / (1 - AGED_SHARE)
    view = _view(rng, sheet, is_crop)
    sides = np.maximum(view[2:] - view[:2], 32) * [rng.uniform(0.88, 1.12), 1]
    angle = 0 if is_clean else np.radians(rng.gauss(0, 0.4))
    quad = view[CORNERS] + (view[CORNERS] - view[CORNERS].mean(0))[:, ::-1] * [-angle, angle]
    quad += np.array([rng.gauss(0, 0.025) for _ in range(8)]).reshape(4, 2) * sides * is_photo
    turns = rng.choice([1, 3]) if rng.random() < SIDEWAYS_SHARE else 2 * (rng.random() < UPSIDE_DOWN_SHARE)
    quad, sides = np.roll(quad, turns, 0), sides[:: -1 if turns % 2 else 1]
    frame = PAGE_PX[:: -1 if sides[0] > sides[1] else 1]
    scale = min(*(frame / sides), PAGE_PX[1] / 320)
    width, height = np.maximum(sides * scale, 8).astype(int).tolist()

    shrink = 2 if scale < 0.62 else 1
    outline = np.array([0, 0, width, height])[CORNERS]
    image = aged(rng, sheet.image, 1) if is_aged else sheet.image
    image = image.reduce(shrink).transform(
        (width, height),
        Image.Transform.PERSPECTIVE,
        _homography(outline, quad / shrink).ravel()[:8].tolist(),
        Image.Resampling.BILINEAR,
        fillcolor=rng.randint(20, 200) if is_photo else rng.choice([255, 255, 255, 255 * is_clean]),
    )
    if not is_clean:
        image = worn(rng, image if is_crop else soiled(rng, image), 0.5, 0.8 if is_photo else 0.05)
    onto = _homography(quad, outline)
    tables, legends = (_moved(boxes, onto, width, height) for boxes in (sheet.tables, sheet.legends))
    unknown = [sheet.unknown, np.vstack([sheet.unknown, sheet.maybe_legends])]
    return {
        "ink": padded(to_ink(image), frame[1], frame[0]),
        "tables": _filled(tables, MOST_TABLES),
        "legends": _filled(legends, 2 * MOST_TABLES),
        "known": np.stack([_outside(_moved(boxes, onto, width, height, 0), frame) for boxes in unknown])[None],
        "sideways_labels": np.array([turns % 2], np.float32),
    }


def _view(rng: Random, sheet: Sheet, is_crop: bool) -> np.ndarray:
    """The part of the sheet that the picture shows: one table or figure, a large part at a larger scale, or all."""
    if is_crop:
        margins = np.array([rng.uniform(1, rng.choice([6, 6, 14, 60])) for _ in range(4)])
        return rng.choice([*sheet.tables, *sheet.figures[:1]]) + margins * [-1, -1, 1, 1]
    most_cut = 0.2 if rng.random() < PART_SHARE else 0.04
    margins = np.array([rng.uniform(-most_cut, rng.choice([0.02, 0.02, 0.15])) for _ in range(4)])
    return (margins * [-1, -1, 1, 1] + [0, 0, 1, 1]) * np.tile(sheet.image.size, 2)


def _outside(boxes: Boxes, frame: tuple[int, ...]) -> np.ndarray:
    """For each square that the detector marks, 1 unless it is in or beside one of the boxes."""
    known = np.ones((frame[1] // MARK_PX, frame[0] // MARK_PX), np.float32)
    for x0, y0, x1, y1 in (boxes / MARK_PX + [-0.5, -0.5, 1.5, 1.5]).clip(0).astype(int).tolist():
        known[y0:y1, x0:x1] = 0
    return known


def _homography(source: np.ndarray, target: np.ndarray) -> np.ndarray:
    rows = [
        row
        for (x, y), (u, v) in zip(source, target, strict=True)
        for row in ([x, y, 1, 0, 0, 0, -u * x, -u * y], [0, 0, 0, x, y, 1, -v * x, -v * y])
    ]
    return np.append(np.linalg.solve(rows, target.ravel()), 1).reshape(3, 3)


def _moved(boxes: Boxes, homography: np.ndarray, width: int, height: int, least_share: float = 0.15) -> Boxes:
    """Those of the boxes of whose width and height more than that share is still in view."""
    points = boxes[:, CORNERS] @ homography[:, :2].T + homography[:, 2]
    points = points[..., :2] / points[..., 2:]
    whole = np.hstack([points.min(1), points.max(1)])
    seen = whole.clip(0, [width, height] * 2)
    return seen[(seen[:, 2:] - seen[:, :2] > least_share * (whole[:, 2:] - whole[:, :2])).all(1)]


def _filled(boxes: Boxes, count: int) -> np.ndarray:
    return np.pad(boxes[:count], ((0, max(0, count - len(boxes))), (0, 0)))[None].astype(np.float32)
