"""Labelled real pages and cTDaR's page images as sheets, each rendered when first needed and then kept packed."""

import json
import pickle
import zlib
from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from random import Random

import numpy as np
import pymupdf
from PIL import Image

from tabx.page import Boxes, Page, as_boxes, hull, word_boxes
from training.labels import Known, label_of
from training.pixels.sheets import SHEET_PX, Sheet, labelled_boxes
from training.real.parts import TRAIN, set_aside
from training.real.truth import labelled_pdfs, packed_pages, truth_path

PAGE_IMAGES = "ctdar"
SMALLEST_FIGURE_PT = 45
TOUCHING_PT = 12
LEAST_KNOWN_SHARE, FEWEST_MARKS = 0.75, 60
BAND_GAP_EM = 3
"""Words of unknown role that are nearer than this are masked together."""

Maker = Callable[[], Sheet | None]


class Shelf:
    """The sheets of one source. Each comes once before any comes again."""

    def __init__(self, rng: Random, makers: list[Maker]) -> None:
        self._rng, self._makers, self._waiting = rng, makers, list[int]()
        self._packed: dict[int, bytes] = {}

    def __len__(self) -> int:
        return len(self._makers)

    def take(self) -> Sheet | None:
        self._waiting = self._waiting or self._rng.sample(range(len(self._makers)), len(self._makers))
        if (i := self._waiting.pop()) in self._packed:
            return pickle.loads(zlib.decompress(self._packed[i]))
        sheet = self._makers[i]()
        self._packed[i] = zlib.compress(pickle.dumps(sheet), 1)
        return sheet


def shelves(rng: Random, real: Path | None, data: Path | None) -> dict[str, Shelf]:
    makers: dict[str, list[Maker]] = defaultdict(list)
    for pdf, packed in stored_pages(real) if real else ():
        makers[pdf.parent.name].append(partial(_rendered_sheet, pdf, packed))
    for path in page_images(data, TRAIN) if data else ():
        makers[PAGE_IMAGES].append(partial(image_sheet, path))
    return {name: Shelf(rng, own) for name, own in makers.items()}


def stored_pages(folder: Path) -> Iterator[tuple[Path, bytes]]:
    for source in sorted(folder.iterdir()):
        yield from ((pdf, packed) for pdf in labelled_pdfs(source) for packed in packed_pages(pdf))


def page_images(data: Path, part: str) -> list[Path]:
    return [data / PAGE_IMAGES / name for name in set_aside(p.name for p in (data / PAGE_IMAGES).glob("*.jpg"))[part]]


def image_sheet(path: Path) -> Sheet:
    """Its labels say nothing of captions and notes."""
    with Image.open(path) as image:
        gray = image.convert("L")
    tables = as_boxes([table["bbox"] for table in json.loads(truth_path(path).read_text("utf-8-sig"))["tables"]])
    return Sheet(gray, tables, as_boxes(), maybe_legends=as_boxes([0, 0, *gray.size]))


def render(pdf: Path, page: Page, scale: float, clip: list[float] | None = None) -> Image.Image | None:
    """At `scale` pixels a point. None if the labelled page was turned, so that its boxes would not fit."""
    with pymupdf.open(pdf) as document:
        drawn = document[page.number - 1]
        if abs(drawn.rect.width - page.width) + abs(drawn.rect.height - page.height) > 1:
            return None
        pixmap = drawn.get_pixmap(matrix=pymupdf.Matrix(scale, scale), colorspace=pymupdf.csGRAY, clip=clip)
        return Image.frombytes("L", (pixmap.width, pixmap.height), pixmap.samples)


def _rendered_sheet(pdf: Path, packed: bytes) -> Sheet | None:
    page = pickle.loads(packed)
    scale = SHEET_PX / max(page.width, page.height)
    image = render(pdf, page, scale) if is_instructive(page) else None
    return real_sheet(page, image, scale) if image else None


def is_instructive(page: Page) -> bool:
    """Not a page whose table may go on in words of unknown role, nor one with no table and little that is known."""
    tables, unknown = labelled_boxes(page)[0], _bands(page, Known.NOTHING)
    near = tables[:, None] + TOUCHING_PT * np.array([-1, -1, 1, 1])
    if ((near[..., :2] < unknown[:, 2:]) & (near[..., 2:] > unknown[:, :2])).all(2).any():
        return False
    known = sum(label_of([word]).known != Known.NOTHING for word in page.words)
    return len(tables) > 0 or (
        known > LEAST_KNOWN_SHARE * len(page.words) and known + len(page.graphics) > FEWEST_MARKS
    )


def real_sheet(page: Page, image: Image.Image, scale: float) -> Sheet:
    tables, legends = labelled_boxes(page)
    unknown, maybe_legends = (_bands(page, known) for known in (Known.NOTHING, Known.NO_CELL))
    figures = page.graphics[(page.graphics[:, 2:] - page.graphics[:, :2]).min(1) > SMALLEST_FIGURE_PT]
    return Sheet(image, *(boxes * scale for boxes in (tables, legends, unknown, maybe_legends, figures)))


def _bands(page: Page, known: Known) -> Boxes:
    words = sorted((word for word in page.words if label_of([word]).known == known), key=lambda word: word.y0)
    if not words:
        return as_boxes()
    boxes = word_boxes(words)
    starts = np.flatnonzero(np.diff(boxes[:, 1]) > BAND_GAP_EM * words[0].size) + 1
    return as_boxes([hull(band) for band in np.split(boxes, starts)])
