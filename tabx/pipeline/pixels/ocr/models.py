"""Which of PaddleOCR's models read a language, where they lie in a folder, and how the recogniser is started."""

import json
import os
import shutil
from pathlib import Path
from typing import Any

from tabx.errors import NeedsOcrError
from tabx.languages import SCRIPTS

DETECTOR, RECOGNISER = "PP-OCRv6_small_det", "PP-OCRv6_small_rec"
BARE_FILES = {DETECTOR: "PP-OCRv6_det_small.onnx", RECOGNISER: "PP-OCRv6_rec_small.onnx"}
GRAPH, SETTINGS = "inference.onnx", "inference.yml"
"""The files in PaddleOCR's own folder for a model."""
_DECODE = {"DecodeImage": {"channel_first": False, "img_mode": "BGR"}}
_NORMALISE = {"NormalizeImage": {"mean": [0.485, 0.456, 0.406], "std": [0.229, 0.224, 0.225], "order": "hwc"}}


def recogniser_for(lang: str | None) -> str:
    script = next((script for script, codes in SCRIPTS.items() if lang in codes), None)
    return f"{script}_PP-OCRv5_mobile_rec" if script else RECOGNISER


def model_file(models: Path, name: str) -> Path:
    """The graph in PaddleOCR's own folder for the model if `models` has one, or else a bare ONNX file."""
    for folder in (models / f"{name}_onnx", models / name):
        if (folder / GRAPH).is_file() and (folder / SETTINGS).is_file():
            return folder / GRAPH
    if not (bare := models / BARE_FILES.get(name, f"{name}.onnx")).is_file():
        remedy = "Put that file there, or name another folder with --ocr-models or TABX_OCR_MODELS"
        raise NeedsOcrError("OCR", f"{bare} is missing", remedy)
    return bare


def model_folder(models: Path, name: str, scratch: Path) -> Path:
    """In the form that PaddleOCR wants. For a bare file, one is made in `scratch`."""
    if (file := model_file(models, name)).name == GRAPH:
        return file.parent
    folder = scratch / name
    folder.mkdir()
    shutil.copyfile(file, folder / GRAPH)
    if name == DETECTOR:
        steps = [_DECODE, {"DetResizeForTest": {}}, _NORMALISE, {"ToCHWImage": {}}]
        after: dict[str, object] = {"name": "DBPostProcess", "max_candidates": 20_000}
    else:
        steps = [_DECODE, {"RecResizeImg": {"image_shape": [3, 48, 320]}}]
        after = {"name": "CTCLabelDecode", "character_dict": alphabet_of(file, start_model(file.read_bytes()))}
    settings = {"Global": {"model_name": name}, "PreProcess": {"transform_ops": steps}, "PostProcess": after}
    (folder / SETTINGS).write_text(json.dumps(settings, ensure_ascii=False), "utf-8")  # JSON is YAML
    return folder


def alphabet_of(file: Path, session: Any) -> list[str]:
    """A recogniser's characters, from its folder's settings or from a bare file's own notes."""
    if file.name != GRAPH:
        return session.get_modelmeta().custom_metadata_map["character"].removesuffix("\n").split("\n")
    import yaml

    loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
    return yaml.load(file.with_name(SETTINGS).read_bytes(), loader)["PostProcess"]["character_dict"]


def start_model(model: bytes, simplified: Path | None = None) -> Any:
    """A session on one thread. If a path is given, the graph is written there with its constants folded."""
    os.environ["ORT_DISABLE_TELEMETRY"] = "1"
    import onnxruntime

    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = options.inter_op_num_threads = 1
    options.enable_mem_pattern, options.log_severity_level = False, 3
    if simplified:
        options.graph_optimization_level = onnxruntime.GraphOptimizationLevel.ORT_ENABLE_BASIC
        options.optimized_model_filepath = str(simplified)
    return onnxruntime.InferenceSession(model, options, providers=["CPUExecutionProvider"])
