import json
import threading
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path

import pytest

from tabx.corrections.file import from_bytes
from tabx.corrections.model import Found
from tabx.export.options import ExportOptions
from tabx.options import Options
from tabx.pipeline.corrected.frames import Frames, frames_of
from tabx.pipeline.corrected.pages import correct_page
from tabx.review.desk import Desk, Item
from tabx.review.server import serving


@pytest.fixture
def misread(monkeypatch, tabx_command):
    """Stands in for the networks: they find the tables of these plans, and have these doubts about the first."""

    def set_up(*plans, doubts=()):
        content = json.dumps({"format_version": 1, "sha256": "0" * 64, "tables": plans}).encode()
        options = Options(found_corrections=Found("", from_bytes(content, "plans")))

        def find(page, *_):
            pieces, _ = correct_page([], [], Frames(frames_of([page])), page.number, options)
            for piece in pieces[:1]:
                piece.table.doubts = [replace(doubt) for doubt in doubts if doubt.page == page.number]
            return pieces

        monkeypatch.setattr("tabx.pipeline.page_to_pieces", find)

    return set_up


@pytest.fixture
def serve(tabx_command):
    """Serves the review of these files from this process, and gives its address."""
    with ExitStack() as stack:

        def start(*paths):
            desk = Desk([Item(Path(path), str(path), Options(ocr="never")) for path in paths], ExportOptions())
            worker = threading.Thread(target=desk.run, daemon=True)
            worker.start()
            stack.callback(worker.join)
            stack.callback(desk.stop)
            return stack.enter_context(serving(desk, 0))

        yield start
