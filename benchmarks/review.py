"""python -m benchmarks.review: how soon the review page opens, and how soon it shows a correction. Needs Chromium."""

import os
import shutil
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from typing import Annotated

import psutil
import pymupdf
import typer
from playwright.sync_api import Browser, Page, sync_playwright

from benchmarks.process import ONE_THREAD
from benchmarks.statements import statement

LAPTOP_PX = 1366, 768
HEAD_PT = 70
PATIENCE_MS = 600_000
QUIET_S, QUIET_PERCENT = 2, 1
EDITS = {
    "join rows": "Alt+Shift+R",
    "join columns": "Alt+Shift+C",
    "set the header": "Alt+h",
    "make a total": "Alt+w",
}
TIME_THE_NEXT_KEY = """() => { window.shown = new Promise(done => {
    addEventListener("keydown", ({timeStamp}) => {
        const watch = new MutationObserver(() => {
            watch.disconnect();
            requestAnimationFrame(() => setTimeout(() => done(performance.now() - timeStamp)));
        });
        watch.observe(document.getElementById("tables"), {childList: true});
    }, {capture: true, once: true});
}) }"""


def main(
    sizes: Annotated[list[int] | None, typer.Option("--pages", min=1, help="Of a table; may be repeated.")] = None,
    rounds: Annotated[int, typer.Option(min=1, help="Of each edit, with its undoing.")] = 5,
) -> None:
    """An edit is timed in the browser, from the key until the new table is painted. Opening starts with the process."""
    with TemporaryDirectory() as temporary, chromium() as browser:
        for pages in sizes or (1, 5, 200):
            path = Path(temporary, f"{pages}.pdf")
            path.write_bytes(one_table(pages))
            start = time.perf_counter()
            with reviewing(browser, path) as (page, server):
                page.wait_for_selector("#tables table")
                opened_s, cpu_s = time.perf_counter() - start, _cpu_s(server)
                _wait_for_quiet(server)
                size = page.locator("#tables article .faint").first.text_content()
                print(f"{pages:4} pages  open after {opened_s:.1f} s (the server's CPU {cpu_s:.1f} s): {size}")
                for name, key in EDITS.items():
                    shown_ms, cpu_ms = zip(*(_edit(page, server, key) for _ in range(rounds)), strict=True)
                    print(
                        f"  {name:15} shown after {median(shown_ms):4.0f} ms, at worst {max(shown_ms):4.0f} ms "
                        f"(the server's CPU {median(cpu_ms):3.0f} ms)",
                        flush=True,
                    )


@contextmanager
def chromium() -> Iterator[Browser]:
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=shutil.which("chromium") or shutil.which("google-chrome"))


@contextmanager
def reviewing(browser: Browser, path: Path, scale: float = 1) -> Iterator[tuple[Page, psutil.Process]]:
    command = [sys.executable, "-m", "tabx", "review", str(path), "--no-browser"]
    page = browser.new_page(viewport={"width": LAPTOP_PX[0], "height": LAPTOP_PX[1]}, device_scale_factor=scale)
    with psutil.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, env=os.environ | ONE_THREAD
    ) as server:
        try:
            page.goto(server.stdout.readline().decode())
            yield page, server
        finally:
            page.close()
            server.terminate()


def one_table(pages: int) -> bytes:
    """A statement without its running head, whose changing month would begin a new table."""
    with pymupdf.open(stream=statement(3, pages, repeats_header=True).pdf) as pdf:
        for page in pdf:
            page.set_cropbox(pymupdf.Rect(0, HEAD_PT, *page.rect[2:]))
        return bytes(pdf.tobytes())


def _cpu_s(server: psutil.Process) -> float:
    return float(sum(server.cpu_times()[:2]))


def _wait_for_quiet(server: psutil.Process) -> None:
    """Until every page is read, and the whole table is checked."""
    while server.cpu_percent(QUIET_S) > QUIET_PERCENT:
        pass


def _edit(page: Page, server: psutil.Process, key: str) -> tuple[float, float]:
    _rest(page)
    _wait_for_quiet(server)
    page.locator("#tables td[data-cell]").first.click()
    page.evaluate(TIME_THE_NEXT_KEY)
    before_s = _cpu_s(server)
    page.keyboard.press(key)
    shown_ms = page.evaluate("shown")
    cpu_ms = 1000 * (_cpu_s(server) - before_s)
    page.keyboard.press("Control+z")
    return shown_ms, cpu_ms


def _rest(page: Page) -> None:
    page.wait_for_selector("body[aria-busy=false]", timeout=PATIENCE_MS)


if __name__ == "__main__":
    typer.run(main)
