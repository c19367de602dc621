"""python -m benchmarks.scan_tools TOOL MODELS OUT FILE...: tabx or img2table on scans, with the same OCR models."""

import json
import os
import sys
import time
from collections import defaultdict
from collections.abc import Callable, Sequence
from importlib import import_module
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np

import tabx
from tabx.pipeline.pixels.ocr.loading import ENGINE, load_ocr
from tabx.pipeline.pixels.ocr.models import DETECTOR, RECOGNISER, model_folder

Extractor = Callable[[Path], list[dict[str, Any]]]
SECONDS_FILE = "seconds.txt"


def with_tabx(models: Path) -> Extractor:
    """Like its peer, it has its code and its OCR models loaded before the clock starts."""
    load_ocr(models, None).find_lines(np.zeros((32, 32), np.uint8))
    for module in ("sources", "ocr.transcribe"):
        import_module(f"tabx.pipeline.pixels.{module}")

    def extract(path: Path) -> list[dict[str, Any]]:
        tables = tabx.extract(path, ocr_models=models, stitch=False).tables
        fields = ("row", "col", "rowspan", "colspan", "text", "doubtful")
        return [
            {
                "page": t.page,
                "bbox": t.bbox,
                "doubtful": t.doubtful,
                "cells": [{name: getattr(c, name) for name in fields} for c in t.cells],
            }
            for t in tables
        ]

    return extract


def with_img2table(models: Path) -> Extractor:
    os.environ.update(PADDLE_PDX_DISABLE_MODEL_SOURCE_CHECK="True", ORT_DISABLE_TELEMETRY="1")
    from img2table.document import PDF
    from img2table.ocr import PaddleOCR

    settings: dict[str, Any] = {"engine": "onnxruntime", "engine_config": ENGINE, "device": "cpu"}
    settings |= dict.fromkeys(("use_doc_orientation_classify", "use_doc_unwarping", "use_textline_orientation"), False)
    with TemporaryDirectory() as scratch:
        for step, name in (("detection", DETECTOR), ("recognition", RECOGNISER)):
            settings[f"text_{step}_model_name"] = name
            settings[f"text_{step}_model_dir"] = str(model_folder(models, name, Path(scratch)))
        ocr = PaddleOCR(kw=settings)

    def extract(path: Path) -> list[dict[str, Any]]:
        pages = PDF(str(path), detect_rotation=True).extract_tables(ocr, borderless_tables=True)
        return [{"page": index + 1, "cells": _cells(table)} for index, tables in pages.items() for table in tables]

    return extract


def _cells(table: Any) -> list[dict[str, Any]]:
    """img2table repeats a spanning cell in each of its slots."""
    slots = defaultdict(list)
    for row, cells in enumerate(table.content.values()):
        for col, cell in enumerate(cells):
            slots[hash(cell), cell.value or ""].append((row, col))
    return [
        {"row": r0, "col": c0, "rowspan": r1 - r0 + 1, "colspan": c1 - c0 + 1, "text": text}
        for (_, text), own in slots.items()
        for (r0, c0), (r1, c1) in [(min(own), max(own))]
    ]


def write_tables(extract: Extractor, files: Sequence[Path], out: Path) -> None:
    start = time.perf_counter()
    for path in files:
        (out / f"{path.stem}.json").write_text(json.dumps({"tables": extract(path)}))
    (out / SECONDS_FILE).write_text(str(time.perf_counter() - start))


if __name__ == "__main__":
    models, out, *files = map(Path, sys.argv[2:])
    write_tables({"tabx": with_tabx, "img2table": with_img2table}[sys.argv[1]](models), files, out)
