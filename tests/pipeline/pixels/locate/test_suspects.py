"""The ink's second opinion, with a pixel detector that is made to err."""

import re
from dataclasses import replace

import numpy as np
import pymupdf
import pytest
from PIL import Image

import tabx
from tabx.page import as_boxes
from tabx.pipeline.pixels import picture
from tabx.pipeline.pixels.images.ink import to_ink
from tabx.pipeline.pixels.locate.ink_layout import columns, grids, merged, print_of
from tests.pictures import PX_PER_PT, encoded, page_image, scanned, texts
from tests.reports import STOCK, STOCK_AREA, report

PASTED_AT = (100, 400, 460, 640)


def sees(monkeypatch, boxes, score):
    """From now on the detector gives these boxes, as shares of the page, and is in two minds about the rest."""
    locate = picture.locate

    def mistaken(image):
        seen = locate(image)
        own = as_boxes(as_boxes(boxes) * np.tile(seen.view.size, 2))
        return replace(seen, boxes=own, scores=np.full(len(own), score), marks=0 * seen.marks + 0.1, glimpses=own[:0])

    monkeypatch.setattr(picture, "locate", mistaken)


def with_picture(image):
    with pymupdf.open(stream=report(None)) as pdf:
        pdf[0].insert_image(PASTED_AT, stream=encoded(image), keep_proportion=False)
        return pdf.tobytes()


def heat_map():
    shades = np.random.default_rng(0).integers(40, 230, (30, 12), np.uint8)
    return Image.fromarray(shades).resize((720, 480), Image.Resampling.NEAREST)


def test_ink_shows_columns_and_a_grid_in_a_table_and_neither_in_prose():
    found = print_of(to_ink(scanned(page_image())))
    assert grids(found)[0] / PX_PER_PT == pytest.approx(STOCK_AREA, abs=3)
    assert merged(columns(found), 0)[0] / PX_PER_PT == pytest.approx(STOCK_AREA, abs=12)
    prose = print_of(to_ink(scanned(page_image(None))))
    assert len(columns(prose)) == len(grids(prose)) == 0


def test_a_table_that_the_detector_misses_is_read(ocr_models, monkeypatch):
    sees(monkeypatch, [], 0)
    assert [texts(table) for table in tabx.extract(encoded(scanned(page_image()))).tables] == [STOCK]


def test_without_ocr_its_area_is_given_and_nothing_fails(monkeypatch):
    sees(monkeypatch, [], 0)
    document = tabx.extract(encoded(scanned(page_image())), ocr="never")
    (notice,) = document.notices
    area = [float(side) / PX_PER_PT for side in re.search(r"--area 1:(\S+)", notice)[1].split(",")]
    assert document.complete and area == pytest.approx(STOCK_AREA, abs=4)


def test_a_heat_map_is_no_table_even_if_the_detector_thinks_so(monkeypatch, tmp_path):
    sees(monkeypatch, np.divide(PASTED_AT, [595, 842] * 2), 0.85)
    document = tabx.extract(with_picture(heat_map()), ocr_models=tmp_path)
    assert (document.tables, document.complete) == ([], True)


@pytest.mark.parametrize("image", [heat_map(), Image.effect_mandelbrot((720, 480), (-2, -1, 1, 1), 60)])
def test_a_picture_that_is_no_table_asks_for_no_ocr(image, tmp_path):
    document = tabx.extract(with_picture(image), ocr_models=tmp_path)
    assert (document.tables, document.complete) == ([], True)
