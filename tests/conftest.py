import os
import shutil
import signal
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

import pytest
from hypothesis import settings

ROOT = Path(__file__).resolve().parent.parent
SHARED_DATA = ROOT.parent / "shared" / "data"
COMMAND_TIMEOUT_S = 300
OCR_MODELS = Path(os.environ.get("TABX_OCR_MODELS") or ROOT / ".venv" / "ocr-models").absolute()
os.environ["TABX_OCR_MODELS"] = str(OCR_MODELS)  # so that no test makes PaddleOCR fetch anything

# A shell starts background jobs with Ctrl-C ignored, and the processes that the tests interrupt would inherit that.
signal.signal(signal.SIGINT, signal.default_int_handler)
settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def shared_data() -> Path:
    if not SHARED_DATA.is_dir():
        pytest.skip("the public documents are not at ../shared/data")
    return SHARED_DATA


@pytest.fixture(scope="session")
def ocr_models() -> Path:
    if not (find_spec("paddleocr") and (OCR_MODELS / "PP-OCRv6_rec_small.onnx").is_file()):
        pytest.skip("PaddleOCR or its models are missing; ./run test sets them up")
    return OCR_MODELS


@pytest.fixture(scope="session")
def example() -> Path:
    return ROOT / "examples" / "report.pdf"


@pytest.fixture
def tabx_command(monkeypatch, tmp_path) -> list[str]:
    """The start of a command line that runs this checkout's tabx, from an empty folder."""
    monkeypatch.setenv("PYTHONPATH", str(ROOT), prepend=os.pathsep)
    monkeypatch.delenv("TABX_PASSWORD", raising=False)
    monkeypatch.chdir(tmp_path)
    return [sys.executable, "-m", "tabx"]


@pytest.fixture
def run_tabx(tabx_command):
    """Run tabx in a process of its own. Stdout comes as bytes and stderr as text."""

    def run(*arguments, stdin=b""):
        command = [*tabx_command, *map(str, arguments)]
        result = subprocess.run(command, input=stdin, capture_output=True, timeout=COMMAND_TIMEOUT_S)
        result.stderr = result.stderr.decode()
        assert "Traceback" not in result.stderr
        return result

    return run


@pytest.fixture
def call_tabx(tabx_command, monkeypatch, capsysbinary):
    """As `run_tabx`, and much quicker: in this process, which also does the workers' steps."""
    from tabx import cli
    from tests.runs import NoWorkers

    monkeypatch.setattr("tabx.workers.options.WorkerOptions.start", lambda options: NoWorkers())

    def call(*arguments):
        capsysbinary.readouterr()
        with pytest.raises(SystemExit) as ending:
            cli.run(list(map(str, arguments)))
        stdout, stderr = capsysbinary.readouterr()
        return subprocess.CompletedProcess(arguments, ending.value.code, stdout, stderr.decode())

    return call


@pytest.fixture(scope="session")
def browser():
    path = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
    if path is None:
        pytest.skip("Chromium is not on PATH")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=path)
        yield chromium
        chromium.close()


@pytest.fixture
def open_in_browser(browser, tmp_path):
    """Show HTML in Chromium. The test fails if the page asks for another file or its script fails."""
    page, faults = browser.new_page(viewport={"width": 1400, "height": 900}), []
    path = tmp_path / "shown.html"
    page.on("pageerror", faults.append)
    page.on("request", lambda request: request.url.startswith((path.as_uri(), "data:")) or faults.append(request.url))

    def show(content: bytes):
        path.write_bytes(content)
        page.goto(path.as_uri())
        return page

    yield show
    page.close()
    assert not faults
