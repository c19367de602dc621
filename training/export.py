"""Trained networks -> the files in weights/."""

import hashlib
import io
import warnings
from pathlib import Path
from random import Random

import onnx
import torch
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
        (folder / f"{part_name}.onnx").write_bytes(to_onnx(part, batch))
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


def to_onnx(network: nn.Module, batch: Batch) -> bytes:
    """Inputs that the network does not read are left out of the graph."""
    names = [name for name, array in batch.items() if array.ndim]
    outputs, buffer = network.eval()(batch), io.BytesIO()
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
    return _in_half_precision(onnx.load_from_string(buffer.getvalue())).SerializeToString()


def _free_axes(name: str, array: Tensor) -> dict[int, str]:
    """The number of items may vary; so may the height and width of a picture, and of what is predicted for it."""
    is_spatial = name in ("ink", "marks") or name.endswith(("_chances", "_curves"))
    return {axis: f"{name}_{axis}" for axis in range(array.ndim if is_spatial else 1)}


def _in_half_precision(model: onnx.ModelProto) -> onnx.ModelProto:
    """Halve the file. onnxruntime folds the casts as it loads, and computes in single precision."""
    for weight in model.graph.initializer:
        if weight.data_type == onnx.TensorProto.FLOAT:
            name = weight.name
            weight.CopyFrom(
                onnx.numpy_helper.from_array(onnx.numpy_helper.to_array(weight).astype("float16"), f"{name}.half")
            )
            model.graph.node.insert(0, onnx.helper.make_node("Cast", [weight.name], [name], to=onnx.TensorProto.FLOAT))
    return model
