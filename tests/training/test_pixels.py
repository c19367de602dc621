from random import Random

import numpy as np
import pytest
import torch
from PIL import Image
from safetensors.torch import load_file

import tabx
from tabx.page import as_boxes, centres_inside
from tabx.pipeline.networks import start_session, weights_folder
from tabx.pipeline.pixels.images.ink import to_ink
from tabx.pipeline.pixels.ocr.certainty import Signs, chances_right
from tests.pictures import texts
from tests.reports import STOCK, report
from training.batches import collate
from training.loop import Run
from training.pixels import pictures
from training.pixels.calibrate import Verdict, fit
from training.pixels.fusion import clustered, fused, patched
from training.pixels.pages import page_example
from training.pixels.sheets import Sheet, painted_sheet
from training.real.truth import store
from training.recipes import RECIPES
from training.streams import Sources
from training.synth.exhibit import lone_table

NETWORKS = ["pyramid", "curves"]
torch.set_num_threads(1)


def batch_of(name):
    batch = next(RECIPES[name].batches(Random(1), Sources()))
    return {key: array[:2] if array.ndim else array for key, array in batch.items()}


@pytest.mark.parametrize("name", NETWORKS)
def test_the_loss_falls(name, tmp_path):
    torch.manual_seed(0)
    run, batch = Run(RECIPES[name].build(), tmp_path / "run.pt"), batch_of(name)
    losses = [sum(run.step(batch, progress=0).values()) for _ in range(20)]
    assert losses[-1] < 0.95 * losses[0]


@pytest.mark.parametrize("name", NETWORKS)
@torch.no_grad()
def test_the_shipped_graph_agrees_with_the_shipped_weights(name):
    network, ink = RECIPES[name].build(), batch_of(name)["ink"][:1]
    network.load_state_dict(load_file(weights_folder() / f"{name}.safetensors"))
    session = start_session(weights_folder() / f"{name}.onnx")
    results, expected = session.run(None, {"ink": ink.numpy()}), network.eval()({"ink": ink})
    for result, output in zip(results, session.get_outputs(), strict=True):
        assert np.median(np.abs(result - expected[output.name].numpy())) < 0.2, output.name


def test_a_painted_table_has_its_ink_where_its_label_is():
    rng = Random(3)
    page = lone_table(rng, Sources().corpus).to_page()
    page.width, page.height = page.width + 200, page.height + 200
    page.rules, page.fills = page.rules[:0], page.fills[:0]
    sheet = painted_sheet(rng, page, scale=2)
    ys, xs = np.nonzero(to_ink(sheet.image) > 0.5)
    assert sheet.tables[0] == pytest.approx((xs.min(), ys.min(), xs.max(), ys.max()), abs=8)


def sheet_with_table(top):
    image = Image.new("L", (400, 600), 255)
    for y in range(top, top + 100, 20):
        for x in range(50, 350, 60):
            image.paste(0, (x, y, x + 40, y + 8))
    return Sheet(image, as_boxes([50, top, 330, top + 88]), as_boxes())


def test_a_fused_table_is_patched_in_clear_of_the_others_and_where_its_label_is():
    rng, host = Random(0), sheet_with_table(60)
    sheet = patched(rng, host, fused(rng, clustered(rng, [host, sheet_with_table(300)])))
    ys, xs = np.nonzero(np.asarray(sheet.image)[170:] < 128)
    assert sheet.tables[0].tolist() == host.tables[0].tolist()
    assert sheet.tables[1] == pytest.approx((xs.min(), ys.min() + 170, xs.max(), ys.max() + 170), abs=2)


@torch.no_grad()
def test_a_table_costs_nothing_where_the_labels_do_not_know():
    network, sheet = RECIPES["pyramid"].build().eval(), sheet_with_table(60)._replace(tables=as_boxes())

    def loss(unknown):
        example = page_example(Random(0), sheet._replace(unknown=as_boxes(unknown)))
        losses = network.losses(collate([example]))
        return float(losses["central"] + losses["marks"] + losses["overlaps1"])

    assert loss([-200, -200, 600, 800]) < 0.2 * loss([])


def test_the_fit_finds_how_often_ocr_is_right():
    sure = Signs(True, 0.999, 1, False, False, False, False, 0, 30, 0.99)
    unsure = sure._replace(weakest=0.9, is_disputed=True)
    known = [Verdict("scan", sure, True, "", "")] * 500
    known += [Verdict("scan", unsure, i < 60, "", "") for i in range(200)]
    assert chances_right([sure, unsure], np.array([fit(known)] * 2)) == pytest.approx([1, 0.3], abs=0.02)


@pytest.mark.parametrize("kind", list(pictures.KINDS))
def test_a_picture_knows_where_its_print_came_from(kind, tmp_path, monkeypatch):
    pdf = tmp_path / "reports" / "stock.pdf"
    pdf.parent.mkdir()
    pdf.write_bytes(report(STOCK))
    (table,) = tabx.extract(pdf).tables
    cells = [{"row": c.row, "col": c.col, "text": c.text, "bbox": c.bbox} for c in table.cells]
    store(pdf, {"tables": [{"page": 1, "cells": cells}]})
    for name, value in {"KINDS": {kind: 1}, "TURNS": {90: 1}, "soiled": lambda _, image: image}.items():
        monkeypatch.setattr(pictures, name, value)
    (picture,) = pictures.pictures(tmp_path, 1)
    ys, xs = np.nonzero(to_ink(picture.image.convert("L")) > 0.5)
    points = picture.to_page(np.column_stack([xs, ys]).astype(float))
    (word,) = (word for word in picture.words if word.text == "1,204.50")
    near = points[centres_inside(np.tile(points, 2), (word.x0 - 4, word.y0 - 1, word.x1 + 2, word.y1 + 1))]
    assert (near[:, 0].min(), near[:, 0].max()) == pytest.approx((word.x0, word.x1), abs=3)
    assert [texts(each) for each in tabx.extract(picture.text).tables] == [STOCK]
