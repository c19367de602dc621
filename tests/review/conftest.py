import json
import threading
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path

import pytest

from tabx.conversion.corrected.frames import Frames, frames_of
from tabx.conversion.corrected.pages import correct_page
from tabx.corrections.file import from_bytes
from tabx.export.options import ExportOptions
from tabx.options import Options
from tabx.pipeline.tables.reading import PageResult
from tabx.review.api import Api
from tabx.review.files import Files, Item
from tabx.review.server import serving
from tabx.review.worker import Worker
from tests.reviewing import Reviewer
from tests.runs import DEADLINE_S

SMALL_SCREEN = {"width": 1280, "height": 720}


@pytest.fixture
def misread(monkeypatch, tabx_command):
    """Stands in for the networks: they find the tables of these plans, and have these doubts about the first."""

    def set_up(*plans, doubts=()):
        content = json.dumps({"format_version": 1, "sha256": "0" * 64, "tables": plans}).encode()
        corrections = from_bytes(content, "plans")

        def as_found(piece):
            for cell in piece.table.cells:
                cell.text = piece.typed.get(cell.bbox, cell.text)
            return replace(piece, is_fixed=False, typed={})

        def find(number, parts, _):
            page = correct_page(PageResult(number), Frames(frames_of(parts)), corrections.on(number), Options())
            for piece in page.pieces[:1]:
                piece.table.doubts = [replace(doubt) for doubt in doubts if doubt.page == number]
            return replace(page, pieces=list(map(as_found, page.pieces)), texts=[each.page for each in page.pieces[:1]])

        monkeypatch.setattr("tabx.pipeline.find_pieces", find)

    return set_up


@pytest.fixture
def serve(tabx_command):
    """Serves the review of these files from this process, and gives its address. `serve.stop()` ends it."""
    with ExitStack() as stack:

        def start(*paths, command=None, options=None):
            files = Files([Item(Path(path), str(path), options or Options(ocr="never")) for path in paths])
            worker = Worker(files)
            thread = threading.Thread(target=worker.run, daemon=True)
            thread.start()
            stack.callback(thread.join)
            stack.callback(worker.stop)
            return stack.enter_context(serving(Api(files, ExportOptions(), command), worker, 0))

        start.stop = stack.close
        yield start


@pytest.fixture
def review(browser, serve, request):
    """The page on a small screen. The test fails if it asks for anything from elsewhere, or its script fails."""
    page, faults = browser.new_page(viewport=SMALL_SCREEN), []
    page.on("pageerror", faults.append)
    page.on("console", lambda message: "Content Security" in message.text and faults.append(message.text))

    def start(*paths, **others):
        address = serve(*paths, **others)
        page.on("request", lambda asked: asked.url.startswith((address, "blob:")) or faults.append(asked.url))
        page.goto(address)
        reviewer = Reviewer(page, request.node.name[5:35])
        reviewer.settle()
        return reviewer

    yield start
    page.close()
    assert not faults


@pytest.fixture
def hold(monkeypatch):
    """Keeps the server inside a method until the event that this gives is set."""
    go_on = threading.Event()

    def inside(owner, name):
        method = getattr(owner, name)
        monkeypatch.setattr(owner, name, lambda *given: go_on.wait(DEADLINE_S) and method(*given))
        return go_on

    yield inside
    go_on.set()
