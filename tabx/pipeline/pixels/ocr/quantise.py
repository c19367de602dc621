"""The recogniser with 8-bit weights, which halves its time. It is made from the user's model once, and kept."""

import hashlib
import os
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import cv2
import numpy as np
from numpy.typing import NDArray

from tabx.pipeline.pixels.ocr.engine import LINE_PX
from tabx.pipeline.pixels.ocr.models import start_model

FORM = 1
"""Of the kept files. Raise it when `quantised` changes."""
LARGEST_WEIGHT = 63
"""Seven bits, because processors without VNNI overflow on eight."""
FEWEST_WEIGHTS = 18_000
"""A smaller matrix gains less than rounding its input costs."""
RUNTIME_DOMAIN = "com.microsoft"
SAMPLE = ("Total (n=14)", "1,204.53", "-6.7% 0.98", "Wage $89 jig")


def kept_quantised(model: bytes, folder: Path) -> bytes:
    """A file begins with its own checksum, so that a damaged one is made again. The folder need not be writable."""
    path = folder / f"{hashlib.sha256(model).hexdigest()[:16]}-int8-{FORM}"
    with suppress(OSError):
        checksum, _, kept = path.read_bytes().partition(b"\n")
        if hashlib.sha256(kept).hexdigest().encode() == checksum:
            return kept
    made, partial = quantised(model), path.with_suffix(f".{os.getpid()}")
    with suppress(OSError):
        folder.mkdir(parents=True, exist_ok=True)
        try:
            partial.write_bytes(hashlib.sha256(made).hexdigest().encode() + b"\n" + made)
            partial.replace(path)
        finally:
            partial.unlink(missing_ok=True)
    return made


def quantised(model: bytes) -> bytes:
    """Most of the work is in 1 x 1 convolutions. Those become products of matrices, which are quick in integers.

    Rounding shifts each output by a constant, which is measured on a sample and put into the bias. That leaves a tenth
    of the error. onnxruntime's own quantiser does neither.
    """
    import onnx
    from onnx.helper import make_node, make_opsetid
    from onnx.numpy_helper import from_array, to_array

    with TemporaryDirectory() as scratch:
        start_model(model, path := Path(scratch, "simplified.onnx"))
        loaded = onnx.load_from_string(path.read_bytes())
    graph, nodes = loaded.graph, list[Any]()
    stored = {each.name: to_array(each) for each in graph.initializer}
    products = [node for node in graph.node if node.op_type == "MatMul" or _is_pointwise(node)]
    products = [node for node in products if np.size(stored.get(node.input[1], ())) >= FEWEST_WEIGHTS]
    seen = _on_the_sample(loaded, [node.input[0] for node in products])
    for node in graph.node:
        if node not in products or seen[node.input[0]].shape[-1] == 1:  # one value a channel costs nothing
            nodes.append(node)
            continue
        (source, weights, *bias), (target,) = node.input, node.output
        there, back = ([0, 2, 3, 1], [0, 3, 1, 2]) if node.op_type == "Conv" else ([0, 1, 2], [0, 1, 2])
        matrix = stored[weights][:, :, 0, 0].T if node.op_type == "Conv" else stored[weights]
        scales = np.abs(matrix).max(0) / LARGEST_WEIGHT + np.float32(1e-12)
        rounded = (matrix / scales).round()
        shift = seen[source].transpose(there).reshape(-1, len(matrix)).mean(0) @ (matrix - rounded * scales)
        inputs, outputs, *names = (f"{target}.{part}" for part in ("inputs", "outputs", "weights", "scales", "bias"))
        arrays = (rounded.astype(np.int8), scales, shift + sum(stored[name] for name in bias))
        graph.initializer.extend(map(from_array, arrays, names))
        nodes += [
            make_node("Transpose", [source], [inputs], perm=there),
            make_node("DynamicQuantizeMatMul", [inputs, *names[:2], "", names[2]], [outputs], domain=RUNTIME_DOMAIN),
            make_node("Transpose", [outputs], [target], perm=back),
        ]
    used = {name for node in nodes for name in node.input}
    needed = [each for each in graph.initializer if each.name in used]
    standard = next(each for each in loaded.opset_import if not each.domain)
    del graph.node[:], graph.initializer[:], loaded.opset_import[:]
    graph.node.extend(nodes)
    graph.initializer.extend(needed)
    loaded.opset_import.extend([standard, make_opsetid(RUNTIME_DOMAIN, 1)])
    return loaded.SerializeToString()


def _on_the_sample(model: Any, names: list[str]) -> dict[str, NDArray]:
    """The named values of the graph while it reads some lines, in four faces and more or less blurred."""
    lines = np.full((4 * len(SAMPLE), LINE_PX, 5 * LINE_PX), 255, np.uint8)
    for i, line in enumerate(lines):
        cv2.putText(line, SAMPLE[i % len(SAMPLE)], (4, 35), (0, 2, 3, 4)[i // len(SAMPLE)], 1.05, (0,), 2, cv2.LINE_AA)
        cv2.GaussianBlur(line, (0, 0), 0.5 + i % 3 * 0.7, line)
    for name in names:
        model.graph.output.add(name=name)
    session = start_model(model.SerializeToString())
    del model.graph.output[-len(names) :]
    pixels = np.repeat(lines[:, None] / np.float32(127.5) - 1, 3, 1)
    return dict(zip(names, session.run(names, {model.graph.input[0].name: pixels}), strict=True))


def _is_pointwise(node: Any) -> bool:
    settings = {each.name: {each.i} if each.name == "group" else set(each.ints) for each in node.attribute}
    sizes = (settings.get(name, {1}) for name in ("kernel_shape", "strides", "group"))
    return node.op_type == "Conv" and all(size == {1} for size in sizes)
