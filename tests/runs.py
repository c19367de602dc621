"""Input folders for tests, and ways to watch a run on them."""

import os
import subprocess
import sys
import time
from concurrent.futures import Future
from contextlib import suppress
from dataclasses import asdict
from functools import cache
from pathlib import Path

import psutil
import pymupdf

from tabx.folders.lock import copy_ledger
from tabx.folders.status import statuses
from tabx.workers.steps import attempt
from tests.reports import STOCK, report

DEADLINE_S = 240
POLL_S = 0.002
AN_HOUR_S = 3600
HEAVY_MODULES = {"pymupdf", "onnxruntime", "numpy", "babel", "xlsxwriter", "pandas", "pebble", "distributed"}
TABX = [sys.executable, "-m", "tabx"]


class NoWorkers:
    """Does each step at once, in this process."""

    capacity = 1

    def share(self, source):
        return source

    def submit(self, timeout_s, step, *arguments):
        future = Future()
        future.set_result(attempt(step, *arguments))
        return future

    def wait(self, futures):
        return set(futures)

    def result(self, future):
        return future.result()

    def close(self):
        pass


@cache
def stock(item="Pump", pages=1) -> bytes:
    """A report that can be told from others by its first item."""
    with pymupdf.open(stream=report([STOCK[0], [item, *STOCK[1][1:]], *STOCK[2:]])) as pdf:
        for _ in range(pages - 1):
            pdf.fullcopy_page(0)
        return pdf.tobytes()


def running_table(header, *pages) -> bytes:
    """One ruled table from the top of each page down, with its header repeated."""
    with pymupdf.open() as pdf:
        for rows in pages:
            page = pdf.new_page()
            shape = page.new_shape()
            for row, texts in enumerate([header, *rows]):
                for col, text in enumerate(texts):
                    x, y = 72 + 120 * col, 90 + 20 * row
                    shape.draw_rect((x, y, x + 120, y + 20))
                    shape.insert_text((x + 6, y + 14), text, fontname="helv" if row else "hebo", fontsize=10)
            shape.finish(width=0.5)
            shape.commit()
        return pdf.tobytes()


def put(path, content: bytes) -> Path:
    """A file that arrived long ago."""
    path = Path(path)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content)
    os.utime(path, (time.time() - AN_HOUR_S,) * 2)
    return path


def tree(folder) -> dict[str, bytes]:
    """Every file but the ledger's own, so temporary ones too."""
    paths = (path.relative_to(folder) for path in sorted(Path(folder).rglob("*")) if path.is_file())
    return {str(path): Path(folder, path).read_bytes() for path in paths if ".tabx" not in path.parts}


def status(folder="out") -> dict[str, dict]:
    with copy_ledger(Path(folder)) as ledger:
        return {each.path: asdict(each) for each in statuses(Path(folder), ledger)}


def modules_loaded(*arguments) -> set[str]:
    command = [sys.executable, "-X", "importtime", *TABX[1:], *arguments]
    printed = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    loaded = {line.rpartition("|")[2].strip() for line in printed.splitlines()}
    assert "tabx.cli" in loaded
    return loaded


def until(condition):
    deadline = time.monotonic() + DEADLINE_S
    while not (value := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(POLL_S)
    return value


def has_ended(process: psutil.Process) -> bool:
    with suppress(psutil.NoSuchProcess):
        return process.status() == psutil.STATUS_ZOMBIE
    return True


def freeze_reader(parent: psutil.Process, name: str) -> psutil.Process | None:
    """Stop a child of this process while it has the named file open, if one has."""

    def reads(child):
        return any(file.path.endswith(name) for file in child.open_files())

    for child in parent.children():
        with suppress(psutil.Error, OSError):
            if reads(child):
                child.suspend()
                until(lambda child=child: child.status() in (psutil.STATUS_STOPPED, psutil.STATUS_ZOMBIE))
                if reads(child):
                    return child
                child.resume()
    return None
