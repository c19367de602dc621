"""Starts OCR with the models for a language, or says exactly why it cannot start."""

import logging
import os
import sys
import tempfile
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache, partial
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from tabx.errors import NeedsOcrError
from tabx.languages import missing_letters
from tabx.pipeline.pixels.ocr.engine import Ocr
from tabx.pipeline.pixels.ocr.models import (
    DETECTOR,
    GRAPH,
    RECOGNISER,
    alphabet_of,
    model_file,
    model_folder,
    recogniser_for,
    start_model,
)

ENGINE = {"intra_op_num_threads": 1, "inter_op_num_threads": 1, "enable_mem_pattern": False, "log_severity_level": 3}
FINDING = {"limit_type": "max", "limit_side_len": 4000, "thresh": 0.25, "box_thresh": 0.45, "unclip_ratio": 1.4}
HOME_VARIABLE = "PADDLE_PDX_CACHE_HOME"
MADE_ON_IMPORT = ("func_ret", "locks")
"""Folders that PaddleOCR makes in its home, needed or not."""
NAME_A_FOLDER = "name a folder of models with --ocr-models or TABX_OCR_MODELS"
LONGEST_CAUSE = 200

logger = logging.getLogger("tabx")


def load_ocr(models: Path | None, lang: str | None) -> Ocr:
    """Raises NeedsOcrError. Each process tries once, however many pages ask."""
    name = recogniser_for(lang)
    loaded = _started(_start, models, name)
    if lang and (missing := missing_letters(lang, loaded.letters)):
        cause = f"the OCR model {name} lacks letters of the language {lang!r}, such as {', '.join(missing[:3])}"
        remedy = "Leave out --lang to read it without them, or give the scan a text layer with another OCR program"
        raise NeedsOcrError("OCR", cause, remedy)
    return loaded


def _started(start: Callable[[Path | None, str], Any], models: Path | None, name: str) -> Any:
    if isinstance(loaded := _load(start, models, name), NeedsOcrError):
        raise NeedsOcrError(*loaded.args)
    return loaded


@cache
def _load(start: Callable[[Path | None, str], Any], models: Path | None, name: str) -> Any:
    """What `start` gives, or the error that says why it failed."""
    if find_spec("paddleocr") is None:
        return NeedsOcrError(
            "OCR", "OCR is not installed", "In a checkout of tabx, run ./run install ocr or pip install '.[ocr]'"
        )
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            return start(models, name)
    except NeedsOcrError as error:
        return error
    except ImportError as error:
        remedy = "Reinstall the ocr extra; its OpenCV needs the system's libGL and GLib (Debian: libgl1, libglib2.0-0)"
        return NeedsOcrError("OCR", f"PaddleOCR cannot be imported ({str(error).partition(':')[0]})", remedy)
    except MemoryError:
        return NeedsOcrError("OCR", "there is too little memory to start it", "Free some, or use fewer workers")
    except OSError as error:
        remedy = "Check that place's permissions and free space; TMPDIR chooses the folder for temporary files"
        return NeedsOcrError("OCR", f"PaddleOCR cannot start ({_first_line(error)})", remedy)
    except Exception as error:
        return NeedsOcrError("OCR", f"PaddleOCR cannot start ({_first_line(error)})", "Reinstall the ocr extra")


def _start(models: Path | None, name: str) -> Ocr:
    import cv2

    from tabx.pipeline.pixels.ocr.quantise import kept_quantised

    cv2.setNumThreads(1)
    for each in (DETECTOR, name):
        if models:
            model_file(models, each)
        elif not _fetched(each).exists():
            _started(_start_paddleocr, None, each)
    file = model_file(models, name) if models else _fetched(name) / GRAPH
    with _explained(models, name):
        model = file.read_bytes()  # only the default one is measured in 8 bits
        session = start_model(kept_quantised(model, _home() / "tabx") if name == RECOGNISER else model)
        return Ocr(partial(_started, _start_paddleocr, models, DETECTOR), session, alphabet_of(file, session))


def _start_paddleocr(models: Path | None, name: str) -> Any:
    """It fetches the model, unless a folder is named. Its import takes two seconds and 200 MB."""
    os.environ["ORT_DISABLE_TELEMETRY"] = "1"
    os.environ.setdefault("PADDLE_PDX_DISABLE_MODEL_SOURCE_CHECK", "True")
    with tempfile.TemporaryDirectory() as scratch:
        with _writable_home(Path(scratch) if models else None), _without_torch():
            import paddleocr

        logging.getLogger("paddlex").setLevel(logging.CRITICAL)
        predictor = partial(paddleocr.TextDetection, **FINDING) if name == DETECTOR else paddleocr.TextRecognition
        with _explained(models, name):
            folder = str(model_folder(models, name, Path(scratch))) if models else None
            return predictor(
                model_name=name, model_dir=folder, engine="onnxruntime", engine_config=ENGINE, device="cpu"
            )


def _home() -> Path:
    return Path(os.environ.get(HOME_VARIABLE) or os.path.expanduser("~/.paddlex"))


def _fetched(name: str) -> Path:
    return _home() / "official_models" / f"{name}_onnx"


@contextmanager
def _writable_home(spare: Path | None) -> Iterator[None]:
    """While PaddleOCR is imported, `spare` stands in for a home that cannot be written."""
    chosen, home = os.environ.get(HOME_VARIABLE), _home()
    try:
        for name in () if "paddleocr" in sys.modules else MADE_ON_IMPORT:
            (home / name).mkdir(parents=True, exist_ok=True)
    except OSError as error:
        if not spare:
            raise _unwritable(home, error) from None
        os.environ[HOME_VARIABLE] = str(spare)
    try:
        yield
    finally:
        os.environ.pop(HOME_VARIABLE, None)
        os.environ.update({HOME_VARIABLE: chosen} if chosen else {})


@contextmanager
def _without_torch() -> Iterator[None]:
    """PaddleOCR's downloader imports PyTorch wherever that is installed, for nothing: seconds, and 200 MB."""
    is_hidden = sys.modules.setdefault("torch", None) is None  # type: ignore[arg-type]
    try:
        yield
    finally:
        if is_hidden:
            del sys.modules["torch"]


@contextmanager
def _explained(models: Path | None, name: str) -> Iterator[None]:
    """PaddleOCR takes any folder of the right name for a whole model, and raises plain Exception for most things."""
    fetched = _fetched(name)
    if not models and not fetched.exists():
        try:
            fetched.parent.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=fetched.parent).close()
        except OSError as error:
            raise _unwritable(fetched.parent, error) from None
        logger.warning("PaddleOCR is fetching its model %s into %s, once.", name, fetched.parent)
    try:
        yield
    except (NeedsOcrError, ImportError, MemoryError):
        raise
    except Exception as error:
        if isinstance(error, OSError) and error.errno and not isinstance(error, FileNotFoundError):
            raise
        if models:
            cause, remedy = f"the OCR model {name} in {models} cannot be loaded", "Get a new copy of it"
        elif fetched.exists():
            cause = f"the OCR model in {fetched} is incomplete or damaged, as a stopped download leaves it"
            remedy = "Delete that folder, and it is fetched again"
        else:
            cause, remedy = f"PaddleOCR could not fetch {name}", f"Connect to the network once, or {NAME_A_FOLDER}"
        raise NeedsOcrError("OCR", f"{cause} ({_first_line(error)})", remedy) from None


def _unwritable(folder: Path, error: OSError) -> NeedsOcrError:
    cause = f"PaddleOCR cannot keep its models in {folder} ({error.strerror})"
    return NeedsOcrError("OCR", cause, f"Set {HOME_VARIABLE} to a folder that can be written, or {NAME_A_FOLDER}")


def _first_line(error: BaseException) -> str:
    return (str(error).strip().partition("\n")[0] or type(error).__name__)[:LONGEST_CAUSE].rstrip(".! ")
