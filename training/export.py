"""Trained networks -> the files in weights/."""

import hashlib
import io
import logging
import warnings
from collections.abc import Callable
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory
from typing import Any

import onnx
import onnxruntime
import torch
from onnxruntime.quantization import quantize_dynamic
from safetensors.torch import save_file
from torch import Tensor, nn

from training.nets.layers import Batch
from training.recipes import RECIPES
from training.streams import Sources

OPSET = 18


class _Positional(nn.Module):
    def __init__(self, network: nn.Module, names: list[str]) -> None:
        super().__init__()
        self.network, self.names = network, names

    def forward(self, *inputs: Tensor) -> tuple[Tensor, ...]:
        return tuple(self.network(dict(zip(self.names, inputs, strict=True))).values())


def export(name: str, network: nn.Module, folder: Path) -> None:
    """Write the ONNX graphs that tabx runs, half-precision weights to train on from, and the folder's checksums."""
    folder.mkdir(parents=True, exist_ok=True)
    recipe = RECIPES[name]
    batch = next(recipe.batches(Random(0), Sources()))
    parts = {part: network.get_submodule(part) for part in recipe.graphs} or {name: network}
    for part_name, part in parts.items():
        (folder / f"{part_name}.onnx").write_bytes(to_onnx(part, batch, recipe.in_integers))
        with torch.no_grad():
            batch |= part(batch)
    save_file(
        {key: value.half().contiguous() for key, value in network.state_dict().items()}, folder / f"{name}.safetensors"
    )
    write_checksums(folder)


def write_checksums(folder: Path) -> None:
    lines = [
        f"{hashlib.sha256(path.read_bytes()).hexdigest()}  {path.name}\n" for path in sorted(folder.glob("*.onnx"))
    ]
    (folder / "SHA256SUMS").write_text("".join(lines))


def to_onnx(network: nn.Module, batch: Batch, in_integers: bool = False) -> bytes:
    """Inputs that the network does not read are left out of the graph."""
    names = [name for name, array in batch.items() if array.ndim]
    outputs, buffer = network.eval()(batch), io.BytesIO()
    for name, reduction in (("aten::scatter_add", "add"), ("aten::scatter_reduce", "max")):
        torch.onnx.register_custom_op_symbolic(name, _scattering_rows(reduction), OPSET)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        torch.onnx.export(
            _Positional(network, names).eval(),
            tuple(batch[name] for name in names),
            buffer,  # type: ignore[arg-type]
            input_names=names,
            output_names=list(outputs),
            dynamic_axes={name: _free_axes(name, array) for name, array in (batch | outputs).items() if array.ndim},
            opset_version=OPSET,
            dynamo=False,
        )
    return _optimised(buffer.getvalue(), in_integers)


def _scattering_rows(reduction: str) -> Callable[..., Any]:
    """The networks scatter only whole rows, which is three times as fast as element by element."""

    def symbolic(graph: Any, target: Any, _: Any, index: Any, rows: Any, *__: Any) -> Any:
        places = graph.op("Gather", index, graph.op("Constant", value_t=torch.tensor([0])), axis_i=1)
        return graph.op("ScatterND", target, places, rows, reduction_s=reduction)

    return symbolic


def _free_axes(name: str, array: Tensor) -> dict[int, str]:
    """The number of items and of keys may vary; so may the size of a picture, and of what is predicted for it."""
    is_spatial = name in ("ink", "marks") or name.endswith(("_chances", "_curves", "keys"))
    return {axis: f"{name}_{axis}" for axis in range(array.ndim if is_spatial else 1)}


def _optimised(model: bytes, in_integers: bool) -> bytes:
    """Fold constants and fuse nodes here, since it takes longer than a short document does."""
    levels = onnxruntime.GraphOptimizationLevel
    with TemporaryDirectory() as work:
        path = Path(work) / "model.onnx"
        _save_optimised(model, levels.ORT_ENABLE_BASIC, path)
        if in_integers:
            logging.disable(logging.WARNING)  # it advises the very optimisation that was just done
            # Seven bits, because processors without VNNI overflow on eight.
            quantize_dynamic(path, path, ["MatMul", "Gemm"], per_channel=True, reduce_range=True)
            logging.disable(logging.NOTSET)
        _save_optimised(path.read_bytes(), levels.ORT_ENABLE_EXTENDED, path)  # any more would suit one processor only
        graph = onnx.load(path)
    # An older onnxruntime refuses a model that names operator sets newer than its own, even unused ones.
    used = [each for each in graph.opset_import if each.domain in {node.domain for node in graph.graph.node}]
    del graph.opset_import[:], graph.graph.value_info[:]
    graph.opset_import.extend(used)
    return graph.SerializeToString()


def _save_optimised(model: bytes, level: onnxruntime.GraphOptimizationLevel, path: Path) -> None:
    options = onnxruntime.SessionOptions()
    options.graph_optimization_level, options.optimized_model_filepath = level, str(path)
    options.intra_op_num_threads, options.log_severity_level = 1, 3
    onnxruntime.InferenceSession(model, options, providers=["CPUExecutionProvider"])
