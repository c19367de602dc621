"""PaddleOCR: finds lines of text, and reads them with the place and the certainty of every character."""

import logging
import os
import tempfile
import warnings
from collections.abc import Mapping, Sequence
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from tabx.errors import NeedsOcrError
from tabx.page import Boxes, as_boxes
from tabx.pipeline.pixels.models import DETECTOR, model_folder, recogniser_for

Gray = NDArray[Any]
"""Shape (height, width), of uint8."""
LINE_PX = 48
"""The height at which the recogniser takes a line."""
FRAME_PX = 8
"""It names a character, or none, for every so many pixels of the line."""
BATCH_PX = 1600
TILE_PX, OVERLAP_PX = 1280, 64
"""Lines are sought in bands of at most TILE_PX squared, which bounds the memory."""
ENGINE = {"intra_op_num_threads": 1, "inter_op_num_threads": 1, "enable_mem_pattern": False, "log_severity_level": 3}
TWINS = [
    ("0", "Oo○。〇０Οο°"),
    ("1", "lI|１"),
    ("-−–—－", "一"),
    *((sign + chr(ord(sign) + 0xFEE0), "") for sign in "(),.%:<>"),
]
"""Symbols that mean the same, and what they look like. To waver between these is no doubt about a number."""

logger = logging.getLogger("tabx")


class Character(NamedTuple):
    text: str
    x: float
    """In the line's pixels."""
    confidence: float


class Ocr:
    def __init__(self, detector: Any, recogniser: Any) -> None:
        self._detector, self._recogniser = detector, recogniser.paddlex_predictor
        self._alphabet = ["", *self._recogniser.post_op.character[1:]]
        index = {symbol: i for i, symbol in enumerate(self._alphabet)}
        self._twins = {
            index[symbol]: [index[twin] for twin in symbols + lookalikes if twin in index]
            for symbols, lookalikes in TWINS
            for symbol in symbols
            if symbol in index
        }

    def find_lines(self, gray: Gray) -> Boxes:
        step = max(TILE_PX**2 // gray.shape[1], 4 * OVERLAP_PX)
        found = []
        for top in range(0, len(gray), step):
            start = max(0, top - OVERLAP_PX)
            band = gray[start : top + step + OVERLAP_PX]
            band = np.pad(band, [(0, -side % 32) for side in band.shape], constant_values=255)
            (result,) = self._detector.predict(np.dstack([band] * 3))
            corners = np.asarray(result["dt_polys"], np.float32).reshape(-1, 4, 2) + np.array([0, start])
            middles = corners[:, :, 1].mean(1)
            found.append(np.hstack([corners.min(1), corners.max(1)])[(top <= middles) & (middles < top + step)])
        return as_boxes(np.vstack(found))

    def read(self, lines: Sequence[Gray]) -> list[list[Character]]:
        """The lines are LINE_PX high.

        PaddleOCR's `predict` pads each to 320 pixels, several times a typical cell, and gives only a mean score,
        which hides one doubtful digit among sure ones. So its recogniser is run on batches made here.
        """
        texts: list[list[Character]] = [[] for _ in lines]
        waiting = sorted(range(len(lines)), key=lambda i: lines[i].shape[1])
        while waiting:
            width = max(LINE_PX, -(-lines[waiting[-1]].shape[1] // FRAME_PX) * FRAME_PX)
            batch = [waiting.pop()]
            while waiting and (len(batch) + 1) * width <= BATCH_PX and lines[waiting[-1]].shape[1] > 0.8 * width - 16:
                batch.append(waiting.pop())
            pixels = np.ones((len(batch), 3, LINE_PX, width), np.float32)
            for row, i in enumerate(batch):
                pixels[row, :, :, : lines[i].shape[1]] = lines[i] / 127.5 - 1
            for i, frames in zip(batch, self._recogniser.runner(x=[pixels])[0], strict=True):
                texts[i] = decode_frames(frames, self._alphabet, self._twins)
        return texts


def decode_frames(frames: NDArray, alphabet: Sequence[str], twins: Mapping[int, list[int]]) -> list[Character]:
    """CTC decoding of chances (frames, alphabet), whose first symbol is none and whose last is the space.

    A character is no surer than the absence of another, such as a faint point or minus, on either side of it.
    """
    best = frames.argmax(1)
    starts = np.flatnonzero(np.diff(best, prepend=-1))
    runs = [(start, end) for start, end in zip(starts, [*starts[1:], len(best)], strict=True) if best[start]]
    characters = []
    for i, (start, end) in enumerate(runs):
        before, after = runs[i - 1][1] if i else 0, runs[i + 1][0] if i + 1 < len(runs) else len(best)
        near = [twins.get(best[first], [best[first]]) for first, _ in runs[max(0, i - 1) : i + 2]]
        harmless = {0, len(alphabet) - 1}.union(*near)
        nothing_lost = frames[before:after, list(harmless)].sum(1).min()
        chances = frames[start:end, twins.get(best[start], [best[start]])].sum(1)
        confidence = min(float(chances.max()), float(nothing_lost), 1.0)
        characters.append(Character(alphabet[best[start]], float(start + end) / 2 * FRAME_PX, confidence))
    return characters


def load_ocr(models: Path | None, lang: str | None) -> Ocr:
    """Raises NeedsOcrError. Each process tries once, however many pages ask."""
    loaded = _load(models, recogniser_for(lang))
    if isinstance(loaded, NeedsOcrError):
        raise NeedsOcrError(*loaded.args)
    return loaded


@cache
def _load(models: Path | None, recogniser: str) -> Ocr | NeedsOcrError:
    if find_spec("paddleocr") is None:
        return NeedsOcrError(
            "OCR", "OCR is not installed", "In a checkout of tabx, run ./run install ocr or pip install '.[ocr]'"
        )
    try:
        with tempfile.TemporaryDirectory() as scratch, warnings.catch_warnings():
            warnings.simplefilter("ignore")
            folders = [
                str(model_folder(models, name, Path(scratch))) if models else None for name in (DETECTOR, recogniser)
            ]
            return _start(recogniser, *folders)
    except NeedsOcrError as error:
        return error
    except ImportError as error:
        remedy = "Reinstall the ocr extra; its OpenCV needs the system's libGL and GLib (Debian: libgl1, libglib2.0-0)"
        return NeedsOcrError("OCR", f"PaddleOCR cannot be imported ({str(error).partition(':')[0]})", remedy)
    except Exception:  # PaddleOCR raises plain Exception when no host answers
        if models:
            return NeedsOcrError("OCR", f"the OCR models in {models} cannot be loaded", "Get new copies of them")
        remedy = "Connect to the network once, or name a folder of them with --ocr-models or TABX_OCR_MODELS"
        return NeedsOcrError("OCR", "PaddleOCR could not fetch its models", remedy)


def _start(recogniser: str, detector_folder: str | None, recogniser_folder: str | None) -> Ocr:
    os.environ["ORT_DISABLE_TELEMETRY"] = "1"
    os.environ.setdefault("PADDLE_PDX_DISABLE_MODEL_SOURCE_CHECK", "True")
    import cv2
    import paddleocr
    from paddlex.utils.cache import CACHE_DIR

    cv2.setNumThreads(1)
    logging.getLogger("paddlex").setLevel(logging.CRITICAL)
    fetched = Path(CACHE_DIR) / "official_models"
    if not detector_folder and not all((fetched / f"{name}_onnx").is_dir() for name in (DETECTOR, recogniser)):
        logger.warning("PaddleOCR is fetching its models %s and %s into %s, once.", DETECTOR, recogniser, fetched)
    common = {"engine": "onnxruntime", "engine_config": ENGINE, "device": "cpu"}
    unscaled = {"limit_type": "max", "limit_side_len": 4000}
    boxing = {"thresh": 0.25, "box_thresh": 0.45, "unclip_ratio": 1.4}
    return Ocr(
        paddleocr.TextDetection(model_name=DETECTOR, model_dir=detector_folder, **unscaled, **boxing, **common),
        paddleocr.TextRecognition(model_name=recogniser, model_dir=recogniser_folder, **common),
    )
