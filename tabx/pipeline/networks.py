"""Loads the trained networks, checked against their checksums, and runs them."""

import hashlib
import os
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tabx.errors import WeightsError
from tabx.pipeline.features.tokens import Inputs
from tabx.pipeline.features.windows import without_padding

REMEDY = "Reinstall tabx, or point TABX_WEIGHTS at a folder of exported weights"


def weights_folder() -> Path:
    """TABX_WEIGHTS; or else the wheel's copy, or that of the checkout that tabx runs from."""
    return Path(os.environ.get("TABX_WEIGHTS") or _shipped_folder())


def weights_file(name: str) -> Path:
    """For a file that a user's folder of weights may lack."""
    return own if (own := weights_folder() / name).exists() else _shipped_folder() / name


@cache
def _shipped_folder() -> Path:
    package = Path(__file__).parents[1]
    return package.parent / "weights" if (package.parent / "pyproject.toml").exists() else package / "weights"


def read_checksums(folder: Path) -> list[bytes]:
    return _read(folder / "SHA256SUMS").splitlines()


def run_network(name: str, inputs: Inputs) -> Inputs:
    """New features come last in each row, so that weights from before them get the features that they know."""
    session, widths, output_names = _load(path := weights_folder() / f"{name}.onnx")
    if widths.keys() - inputs.keys():
        raise WeightsError(str(path), "these weights were made for another version of tabx", REMEDY)
    known = {key: inputs[key][:, :width] if width else inputs[key] for key, width in widths.items()}
    known |= {key: without_padding(known[key]) for key, width in widths.items() if key.endswith("keys") and not width}
    return dict(zip(output_names, session.run(None, known), strict=True))


def sigmoid(logits: NDArray) -> NDArray:
    return 0.5 + 0.5 * np.tanh(logits / 2)


def softmax(logits: NDArray) -> NDArray:
    odds = np.exp(logits - logits.max(-1, keepdims=True))
    return odds / odds.sum(-1, keepdims=True)


def start_session(model: bytes | Path) -> Any:
    onnxruntime = _runtime()
    options = onnxruntime.SessionOptions()
    options.add_session_config_entry("session.use_env_allocators", "1")
    # The networks are too small to gain from threads, and one thread gives the same bits on every run.
    options.intra_op_num_threads = options.inter_op_num_threads = 1
    # The export has optimised the graphs already.
    options.graph_optimization_level = onnxruntime.GraphOptimizationLevel.ORT_DISABLE_ALL
    options.enable_mem_pattern = False
    options.log_severity_level = 3
    return onnxruntime.InferenceSession(model, options, providers=["CPUExecutionProvider"])


@cache
def _runtime() -> Any:
    """onnxruntime, with one arena for all the networks: each would keep the memory of its largest input."""
    os.environ["ORT_DISABLE_TELEMETRY"] = "1"
    import onnxruntime as ort

    memory = ort.OrtMemoryInfo("Cpu", ort.OrtAllocatorType.ORT_ARENA_ALLOCATOR, 0, ort.OrtMemType.DEFAULT)
    with suppress(RuntimeError):  # the program that calls tabx has made one already
        ort.create_and_register_allocator(memory, ort.OrtArenaCfg({}))
    return ort


@cache
def _load(path: Path) -> tuple[Any, dict[str, int | None], list[str]]:
    model = _read(path)
    if f"{hashlib.sha256(model).hexdigest()}  {path.name}".encode() not in read_checksums(path.parent):
        raise WeightsError(str(path), "these weights are damaged: their checksum is wrong", REMEDY)
    session = start_session(model)
    shapes = {each.name: each.shape for each in session.get_inputs()}
    widths = {
        name: shape[1] if len(shape) == 2 and isinstance(shape[1], int) else None for name, shape in shapes.items()
    }
    return session, widths, [each.name for each in session.get_outputs()]


def _read(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise WeightsError(str(path), f"these weights cannot be read ({error.strerror})", REMEDY) from None
