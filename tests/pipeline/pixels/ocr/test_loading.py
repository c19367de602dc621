import os
import shutil
import subprocess
import sys
from importlib.util import find_spec

import numpy as np
import pytest

import tabx
from tabx.languages import DEFAULT_LANGUAGES, missing_letters
from tabx.pipeline.pixels.ocr import loading, quantise
from tabx.pipeline.pixels.ocr.models import DETECTOR, RECOGNISER, model_folder, recogniser_for
from tests.pictures import encoded, page_image, texts
from tests.reports import STOCK, report

BLANK = np.full((32, 32), 255, np.uint8)


@pytest.fixture
def fresh_load(monkeypatch):
    monkeypatch.setattr(loading, "_load", loading._load.__wrapped__)


@pytest.fixture
def fetched(ocr_models, monkeypatch, tmp_path):
    """The folder, empty, in which PaddleOCR looks for what it has fetched. No host answers it."""
    loading.load_ocr(ocr_models, None).find_lines(BLANK)
    from paddlex.inference.utils.official_models import official_models

    monkeypatch.setenv(loading.HOME_VARIABLE, str(tmp_path))
    monkeypatch.setattr(official_models, "_save_dir", tmp_path / "official_models")
    monkeypatch.setattr(official_models, "_hosters", [])
    monkeypatch.setattr(loading, "_load", loading._load.__wrapped__)
    return tmp_path / "official_models"


def test_the_language_chooses_the_model():
    assert recogniser_for("zh") == recogniser_for("de") == recogniser_for(None) != recogniser_for("ru")
    with pytest.raises(tabx.UsageError, match="--lang"):
        tabx.extract(b"", lang="elvish")


def test_the_default_model_has_the_letters_of_each_language_offered_for_it(ocr_models):
    letters = loading.load_ocr(ocr_models, None).letters
    assert [code for code in DEFAULT_LANGUAGES.split() if missing_letters(code, letters)] == []


def test_a_language_whose_letters_the_model_lacks_is_refused_only_where_ocr_is_needed(ocr_models):
    with pytest.raises(tabx.NeedsOcrError, match=r"lacks letters of the language 'vi', such as [ảộạ]"):
        tabx.extract(encoded(page_image()), lang="vi")
    assert len(tabx.extract(report(STOCK), lang="vi").tables) == 1


def test_without_the_extra_a_table_gets_the_remedy(monkeypatch, fresh_load):
    monkeypatch.setattr(loading, "find_spec", lambda name: None)
    with pytest.raises(tabx.NeedsOcrError, match=r"not installed.*\[ocr\]"):
        tabx.extract(encoded(page_image()))


def test_missing_and_damaged_models_are_named(ocr_models, tmp_path, fresh_load):
    with pytest.raises(tabx.NeedsOcrError, match=r"PP-OCRv6_det_small\.onnx is missing"):
        loading.load_ocr(tmp_path, None)
    for model in ocr_models.glob("*.onnx"):
        (tmp_path / model.name).write_bytes(b"not a model")
    with pytest.raises(tabx.NeedsOcrError, match=rf"{RECOGNISER} in .* cannot be loaded \(.*PROTOBUF"):
        loading.load_ocr(tmp_path, None)
    shutil.copy(ocr_models / "PP-OCRv6_rec_small.onnx", tmp_path)
    with pytest.raises(tabx.NeedsOcrError, match=rf"{DETECTOR} in .* cannot be loaded \(.*PROTOBUF"):
        loading.load_ocr(tmp_path, None).find_lines(BLANK)


def test_a_full_disk_is_not_blamed_on_the_models(ocr_models, monkeypatch, fresh_load):
    def full(*_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(shutil, "copyfile", full)
    with pytest.raises(tabx.NeedsOcrError, match=r"No space left.*TMPDIR"):
        loading.load_ocr(ocr_models, None).find_lines(BLANK)


def test_paddleocrs_own_folders_read_like_the_bare_files(ocr_models, tmp_path, fresh_load):
    for name in (DETECTOR, RECOGNISER):
        model_folder(ocr_models, name, tmp_path)
    assert [texts(table) for table in tabx.extract(encoded(page_image()), ocr_models=tmp_path).tables] == [STOCK]


def test_the_8_bit_model_is_made_once_and_again_if_it_is_damaged(tmp_path, monkeypatch):
    made = []
    monkeypatch.setattr(quantise, "quantised", lambda model: made.append(model) or model.upper())
    assert [quantise.kept_quantised(b"one", tmp_path) for _ in range(2)] == [b"ONE"] * 2 and made == [b"one"]
    (kept,) = tmp_path.iterdir()
    kept.write_bytes(kept.read_bytes()[:-1])
    assert quantise.kept_quantised(b"one", tmp_path) == b"ONE" and quantise.kept_quantised(b"two", tmp_path) == b"TWO"
    assert quantise.kept_quantised(b"one", kept / "no folder") == b"ONE"


def test_fetching_is_announced_and_its_failure_explained(fetched, caplog):
    with pytest.raises(tabx.NeedsOcrError, match=r"could not fetch.*--ocr-models"):
        loading.load_ocr(None, None)
    assert "fetching its model" in caplog.text


@pytest.mark.parametrize("damage", [os.remove, lambda path: os.truncate(path, 5000)], ids=["lost", "cut"])
def test_half_a_download_is_named(ocr_models, fetched, tmp_path, damage):
    fetched.mkdir()
    for name in (DETECTOR, RECOGNISER):
        model_folder(ocr_models, name, tmp_path).rename(fetched / f"{name}_onnx")
    damage(fetched / f"{RECOGNISER}_onnx" / "inference.onnx")
    with pytest.raises(tabx.NeedsOcrError, match=rf"{RECOGNISER}_onnx is incomplete.*Delete that folder"):
        loading.load_ocr(None, None)


def test_a_home_that_cannot_be_written_matters_only_for_fetching(ocr_models, tabx_command, tmp_path):
    (tmp_path / "home").write_text("a file, in which not even root can make a folder")
    page_image().save(tmp_path / "scan.png")
    kept = {name: value for name, value in os.environ.items() if name not in ("TABX_OCR_MODELS", loading.HOME_VARIABLE)}

    def convert(*flags):
        command = [*tabx_command, "convert", "scan.png", "--to", "csv", *flags]
        return subprocess.run(command, env=kept | {"HOME": str(tmp_path / "home")}, capture_output=True, text=True)

    refused = convert()
    assert refused.returncode == 5 and loading.HOME_VARIABLE in refused.stderr
    assert convert("--ocr-models", ocr_models).returncode == 0


def test_pytorch_is_hidden_only_while_paddleocr_is_imported(monkeypatch):
    monkeypatch.delitem(sys.modules, "torch", raising=False)
    with loading._without_torch():
        assert find_spec("torch") is None
    assert "torch" not in sys.modules
