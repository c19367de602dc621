import shutil

import pytest

import tabx
from tabx.pipeline.networks import weights_folder


@pytest.fixture
def weights(tmp_path, monkeypatch):
    copy = shutil.copytree(weights_folder(), tmp_path / "weights", ignore=shutil.ignore_patterns("*.safetensors"))
    monkeypatch.setenv("TABX_WEIGHTS", str(copy))
    return copy


@pytest.mark.parametrize("name", ["detector.onnx", "splitter.onnx", "decoder.onnx", "SHA256SUMS"])
def test_missing_weights_are_an_error_that_names_the_file(weights, example, name):
    (weights / name).unlink()
    with pytest.raises(tabx.WeightsError, match=f"{name}.*Reinstall"):
        tabx.extract(example)


def test_one_changed_bit_is_noticed(weights, example):
    data = bytearray((weights / "decoder.onnx").read_bytes())
    data[len(data) // 2] ^= 1
    (weights / "decoder.onnx").write_bytes(data)
    with pytest.raises(tabx.WeightsError, match=r"decoder\.onnx.*damaged"):
        tabx.extract(example)


def test_the_weights_stay_small():
    assert sum(path.stat().st_size for path in weights_folder().iterdir()) < 40e6
