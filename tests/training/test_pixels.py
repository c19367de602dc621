from random import Random

import numpy as np
import pytest
import torch
from safetensors.torch import load_file

from tabx.pipeline.networks import start_session, weights_folder
from tabx.pipeline.pixels.ink import to_ink
from training.loop import Run
from training.pixels.sheets import painted_sheet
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
    results = session.run(None, {"ink": ink.numpy()})
    for result, (key, expected) in zip(results, network.eval()({"ink": ink}).items(), strict=True):
        assert np.median(np.abs(result - expected.numpy())) < 0.2, key


def test_a_painted_table_has_its_ink_where_its_label_is():
    rng = Random(3)
    page = lone_table(rng, Sources().corpus).to_page()
    page.width, page.height = page.width + 200, page.height + 200
    page.rules, page.fills = page.rules[:0], page.fills[:0]
    sheet = painted_sheet(rng, page, scale=2)
    ys, xs = np.nonzero(to_ink(sheet.image) > 0.5)
    assert sheet.tables[0] == pytest.approx((xs.min(), ys.min(), xs.max(), ys.max()), abs=8)
