import shutil
import subprocess
import sys
from pathlib import Path
from random import Random

import numpy as np
import pytest
import torch
from safetensors.torch import load_file

import tabx
from tabx.pipeline.networks import start_session, weights_folder
from training.batches import collate, pad
from training.export import to_onnx
from training.loop import Run
from training.pairs import recheck_examples
from training.recipes import RECIPES
from training.streams import Sources, detector_examples, structure_examples

EXAMPLES = {"detector": detector_examples, "structure": structure_examples, "recheck": recheck_examples}
torch.set_num_threads(1)


def batch_of(name, seed, count=2):
    examples = EXAMPLES[name](Random(seed), Sources())
    return collate([next(examples) for _ in range(count)])


def graphs(name, network):
    return {part: network.get_submodule(part) for part in RECIPES[name].graphs} or {name: network}


def run_onnx(model, batch):
    session = start_session(model)
    results = session.run(None, {each.name: batch[each.name].numpy() for each in session.get_inputs()})
    return dict(zip((each.name for each in session.get_outputs()), results, strict=True))


def shipped(name):
    network = RECIPES[name].build()
    network.load_state_dict(load_file(weights_folder() / f"{name}.safetensors"), strict=False)
    return network


@pytest.mark.parametrize("name", EXAMPLES)
def test_the_loss_falls(name, tmp_path):
    torch.manual_seed(0)
    run, batch = Run(RECIPES[name].build(), tmp_path / "run.pt"), batch_of(name, 1)
    losses = [sum(run.step(batch, progress=0).values()) for _ in range(28)]
    assert losses[-1] < 0.9 * losses[0]


@pytest.mark.parametrize("name", EXAMPLES)
@torch.no_grad()
def test_torch_agrees_with_a_fresh_export_and_with_the_shipped_graph(name):
    traced_on, batch = batch_of(name, 1, count=1), batch_of(name, 2, count=3)
    for part, network in graphs(name, shipped(name)).items():
        expected = network(batch)
        for key, result in run_onnx(to_onnx(network, traced_on), batch).items():
            np.testing.assert_allclose(result, expected[key], atol=5e-3)
        for key, result in run_onnx((weights_folder() / f"{part}.onnx").read_bytes(), batch).items():
            assert np.abs(result - expected[key].numpy()).mean() < 0.03 * expected[key].square().mean().sqrt()  # 8 bits
        batch, traced_on = batch | expected, traced_on | network(traced_on)


@pytest.mark.parametrize("name", ["detector", "structure"])
@torch.no_grad()
def test_batching_and_padding_change_no_example(name):
    examples = EXAMPLES[name](Random(3), Sources())
    first, second, network = next(examples), next(examples), next(iter(graphs(name, shipped(name)).values()))
    together = network(pad(collate([first, second])))
    alone = [network(collate([example])) for example in (first, second)]
    for key, result in together.items():
        expected = torch.cat([each[key] for each in alone])
        np.testing.assert_allclose(result[: len(expected)], expected, atol=2e-2)


def test_a_run_resumes_where_it_stopped(tmp_path):
    batch = batch_of("recheck", 1, count=8)
    run = Run(RECIPES["recheck"].build(), tmp_path / "run.pt")
    run.step(batch, progress=0)
    run.save()
    resumed = Run(RECIPES["recheck"].build(), tmp_path / "run.pt")
    assert resumed.steps == 1
    assert [resumed.step(batch, 0) for _ in range(2)] == [run.step(batch, 0) for _ in range(2)]


def test_the_command_trains_without_data_and_exports_weights_that_tabx_runs(tmp_path, monkeypatch, example):
    shutil.copytree(weights_folder(), tmp_path / "weights")
    start = weights_folder() / "detector.safetensors"
    command = [sys.executable, "-m", "training", "detector", "--steps", "1", "--run", tmp_path, "--start", start]
    subprocess.run(command, check=True, cwd=Path(__file__).parents[2])
    assert (tmp_path / "weights/detector.safetensors").read_bytes() != start.read_bytes()
    monkeypatch.setenv("TABX_WEIGHTS", str(tmp_path / "weights"))
    assert tabx.extract(example).tables
