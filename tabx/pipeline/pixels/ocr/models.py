"""Which of PaddleOCR's models read a language, and a user's folder of them in the form that PaddleOCR wants."""

import json
import shutil
from pathlib import Path

from tabx.errors import NeedsOcrError
from tabx.languages import SCRIPTS
from tabx.pipeline.networks import start_session

DETECTOR, RECOGNISER = "PP-OCRv6_small_det", "PP-OCRv6_small_rec"
BARE_FILES = {DETECTOR: "PP-OCRv6_det_small.onnx", RECOGNISER: "PP-OCRv6_rec_small.onnx"}
_DECODE = {"DecodeImage": {"channel_first": False, "img_mode": "BGR"}}
_NORMALISE = {"NormalizeImage": {"mean": [0.485, 0.456, 0.406], "std": [0.229, 0.224, 0.225], "order": "hwc"}}


def recogniser_for(lang: str | None) -> str:
    script = next((script for script, codes in SCRIPTS.items() if lang in codes), None)
    return f"{script}_PP-OCRv5_mobile_rec" if script else RECOGNISER


def model_folder(models: Path, name: str, scratch: Path) -> Path:
    """PaddleOCR's own folder for the model if `models` has one, or else one made in `scratch` from a bare ONNX file."""
    for folder in (models / f"{name}_onnx", models / name):
        if (folder / "inference.onnx").is_file() and (folder / "inference.yml").is_file():
            return folder
    bare = models / BARE_FILES.get(name, f"{name}.onnx")
    if not bare.is_file():
        remedy = "Put that file there, or name another folder with --ocr-models or TABX_OCR_MODELS"
        raise NeedsOcrError("OCR", f"{bare} is missing", remedy)
    folder = scratch / name
    folder.mkdir()
    shutil.copyfile(bare, folder / "inference.onnx")
    if name == DETECTOR:
        steps = [_DECODE, {"DetResizeForTest": {}}, _NORMALISE, {"ToCHWImage": {}}]
        after: dict[str, object] = {"name": "DBPostProcess", "max_candidates": 20_000}
    else:
        steps = [_DECODE, {"RecResizeImg": {"image_shape": [3, 48, 320]}}]
        after = {"name": "CTCLabelDecode", "character_dict": _characters(bare)}
    settings = {"Global": {"model_name": name}, "PreProcess": {"transform_ops": steps}, "PostProcess": after}
    (folder / "inference.yml").write_text(json.dumps(settings, ensure_ascii=False), "utf-8")  # JSON is YAML
    return folder


def _characters(recogniser: Path) -> list[str]:
    listed = start_session(recogniser).get_modelmeta().custom_metadata_map["character"]
    return listed.removesuffix("\n").split("\n")
