import numpy as np
import pytest

import tabx
from tabx.document import DOUBT_THRESHOLD
from tabx.page import Word
from tabx.pipeline.pixels import ocr
from tabx.pipeline.pixels.models import recogniser_for
from tabx.pipeline.structure.confidence import certainty
from tests.pictures import encoded, page_image

ALPHABET = ["", "1", "3", "8", ".", " "]


def decoded(*frames):
    chances = np.array([[frame.get(symbol, 0) for symbol in ALPHABET] for frame in frames])
    characters = ocr.decode_frames(chances, ALPHABET, {})
    return Word("".join(c.text for c in characters), 0, 0, 9, 9, 9, confidence=min(c.confidence for c in characters))


def test_one_doubtful_digit_among_sure_ones_makes_a_cell_doubtful():
    sure = [{"1": 1}, {"1": 1}, {"": 1}, {"1": 1}]
    assert (decoded(*sure).text, certainty([decoded(*sure)])) == ("11", 1)
    word = decoded(*sure, {"3": 0.8, "8": 0.2})
    assert word.text == "113" and certainty([word]) < DOUBT_THRESHOLD


def test_so_does_a_point_that_was_nearly_read():
    word = decoded({"1": 1}, {"": 0.7, ".": 0.3}, {"3": 1})
    assert word.text == "13" and certainty([word]) < DOUBT_THRESHOLD


def test_the_language_chooses_the_model():
    assert recogniser_for("zh") == recogniser_for("de") == recogniser_for(None) != recogniser_for("ru")
    with pytest.raises(tabx.UsageError, match="--lang"):
        tabx.extract(b"", lang="elvish")


@pytest.fixture
def fresh_load(monkeypatch):
    monkeypatch.setattr(ocr, "_load", ocr._load.__wrapped__)


def test_without_the_extra_a_table_gets_the_remedy(monkeypatch, fresh_load):
    monkeypatch.setattr(ocr, "find_spec", lambda name: None)
    with pytest.raises(tabx.NeedsOcrError, match=r"not installed.*\[ocr\]"):
        tabx.extract(encoded(page_image()))


def test_missing_and_damaged_models_are_named(ocr_models, tmp_path, fresh_load):
    picture = encoded(page_image())
    with pytest.raises(tabx.NeedsOcrError, match=r"PP-OCRv6_det_small\.onnx is missing"):
        tabx.extract(picture, ocr_models=tmp_path)
    for model in ocr_models.glob("*.onnx"):
        (tmp_path / model.name).write_bytes(b"not a model")
    with pytest.raises(tabx.NeedsOcrError, match="cannot be loaded"):
        tabx.extract(picture, ocr_models=tmp_path)


def test_fetching_is_announced_and_its_failure_explained(ocr_models, monkeypatch, tmp_path, caplog, fresh_load):
    ocr.load_ocr(ocr_models, None)

    def no_network(**settings):
        raise Exception("No available model hosting platforms detected")

    monkeypatch.setattr("paddleocr.TextDetection", no_network)
    monkeypatch.setattr("paddlex.utils.cache.CACHE_DIR", tmp_path)
    with pytest.raises(tabx.NeedsOcrError, match=r"could not fetch.*--ocr-models"):
        ocr.load_ocr(None, None)
    assert "fetching its models" in caplog.text
