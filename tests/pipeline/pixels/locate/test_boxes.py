import numpy as np
import pytest

from tabx.page import as_boxes
from tabx.pipeline.networks import run_network
from tabx.pipeline.pixels.images.ink import to_ink
from tabx.pipeline.pixels.images.measure import skew, type_size
from tabx.pipeline.pixels.images.view import View, map_boxes
from tabx.pipeline.pixels.locate.boxes import locate, look, shared
from tests.pictures import PX_PER_PT, page_image, scanned
from tests.reports import FONT_SIZE, STOCK_AREA


@pytest.mark.parametrize("degrees", [0, 1.3, -7, 92])
def test_the_skew_is_measured(degrees):
    assert skew(to_ink(scanned(page_image(), degrees))) == pytest.approx(round(degrees / 90) * 90 - degrees, abs=0.1)


def test_the_font_size_is_measured():
    assert type_size(to_ink(scanned(page_image()))) == pytest.approx(FONT_SIZE * PX_PER_PT, rel=0.2)


def test_a_view_knows_where_its_pixels_came_from():
    image = page_image("blank")
    image.paste(0, (300, 500, 310, 510))
    view = View.of(image).turned(100).zoomed(0.5)
    ys, xs = np.nonzero(np.asarray(view.render()) < 128)
    assert view.to_source(np.array([xs.mean(), ys.mean()]) + 0.5) == pytest.approx((305, 505), abs=1.5)


def test_a_sideways_page_is_turned():
    upright = page_image()
    assert locate(scanned(upright, 90)).view.size == pytest.approx(upright.size, abs=8)


def test_the_detector_sees_the_table_and_not_the_prose():
    sighting = locate(scanned(page_image()))
    (box,) = map_boxes(sighting.boxes, sighting.view.to_source)
    table = as_boxes(STOCK_AREA) * PX_PER_PT
    assert shared(box, table)[0] > 0.7 and np.ptp(box[1::2]) < 1.5 * np.ptp(table[0, 1::2])
    assert not len(locate(scanned(page_image(None))).boxes)


def test_a_larger_detector_gives_its_boxes_and_marks_in_the_same_terms(monkeypatch):
    view, shapes = View.of(page_image()), []

    def larger(name, inputs):
        shapes.append(inputs["ink"].shape[2:])
        return run_network(name, inputs) | {"page_px": np.array([576, 768])}

    usual = look(view)
    monkeypatch.setattr("tabx.pipeline.pixels.locate.boxes.run_network", larger)
    large = look(view)
    assert (
        shapes[-1] == (768, 576)
        and large.marks.shape == usual.marks.shape
        and large.mark_px == pytest.approx(usual.mark_px)
    )
    assert shared(large.boxes[0], usual.boxes)[0] > 0.8 and np.abs(large.marks - usual.marks).mean() < 0.03
