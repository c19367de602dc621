"""python -m benchmarks.folders: what kills cost a folder run, its memory, a second worker, and a run with no work."""

import hashlib
import json
import os
import random
import subprocess
import sys
import time
from collections import Counter
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Annotated, NamedTuple

import psutil
import pymupdf
import typer

from tabx.limits import MEGABYTE

TABX = [sys.executable, "-m", "tabx"]
DISTINCT_PAGES = 20
FILES_PER_FOLDER = 100
SAMPLE_S = 0.25
HEAVY_MODULES = {"numpy", "onnxruntime", "pymupdf"}
PROSE = "The stock was counted on the last working day of the year, with the doors closed and no goods moving. " * 4


class Cost(NamedTuple):
    seconds: float
    client_cpu_s: float
    client_mb: float
    worker_mb: float


def main(
    files: Annotated[int, typer.Option(min=40, help="One-page files; one in ten is broken.")] = 2000,
    kills: Annotated[int, typer.Option(min=1)] = 10,
    scheduler: Annotated[str | None, typer.Option(help="Measure only the client of this Dask cluster.")] = None,
    combine: Annotated[bool, typer.Option("--combine", help="Make one workbook of all the files.")] = False,
) -> None:
    mode = ["--combine"] * combine
    with TemporaryDirectory() as temporary:
        work = Path(temporary)
        whole, tenth = (_make_inbox(work / f"in-{count}", count) for count in (files, files // 10))
        workers = [*mode, *(("--scheduler", scheduler) if scheduler else ("--jobs", "2"))]
        small, calm = _run(tenth, work / "small", *workers), _run(whole, work / "calm", *workers)
        for count, cost in ((files // 10, small), (files, calm)):
            worker = "" if scheduler else f", largest worker {cost.worker_mb:.0f} MB"
            print(f"{count:,} files: {cost.seconds:.1f} s, client {cost.client_mb:.0f} MB{worker}", flush=True)
        per_file_ms = (calm.client_cpu_s - small.client_cpu_s) / (files - files // 10) * 1000
        print(f"client CPU for each further file: {per_file_ms:.1f} ms")
        if scheduler:
            return
        one, two = _run(whole, work / "alone", *mode, "--jobs", "1").seconds, calm.seconds
        print(f"{files:,} files: one worker {one:.1f} s, two {two:.1f} s, {one / two:.2f} times as fast")
        seconds, heavy = _run_unchanged(whole, work / "calm", *mode)
        print(f"{files:,} unchanged files: {seconds:.2f} s; heavy modules loaded: {heavy or 'none'}", flush=True)
        landed = _run_with_kills(whole, work / "killed", kills, calm.seconds, *mode)
        expected, outcomes = _contents(work / "calm"), _outcomes(work / "calm")
        wrong = {path for path, _ in expected ^ _contents(work / "killed") | outcomes ^ _outcomes(work / "killed")}
        states = dict(sorted(Counter(state for _, state in outcomes).items()))
        print(f"{landed} kills: {len(wrong)} differences from the calm run's {len(expected):,} outputs; {states}")
        raise typer.Exit(bool(wrong))


def _make_inbox(folder: Path, count: int) -> Path:
    chance = random.Random(0)
    pages = [_page(chance, rows=0 if index % 5 == 0 else chance.randint(4, 12)) for index in range(DISTINCT_PAGES)]
    with pymupdf.open(stream=pages[1]) as pdf:
        locked = pdf.tobytes(encryption=pymupdf.PDF_ENCRYPT_AES_128, user_pw="secret")
    broken = [b"", b"<html>Not found</html>", pages[1][: len(pages[1]) // 2], locked]
    for index in range(count):
        path = folder / f"{index // FILES_PER_FOLDER:03}" / f"{index:05}.pdf"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(broken[index // 10 % len(broken)] if index % 10 == 0 else chance.choice(pages))
        os.utime(path, (0, 0))
    return folder


def _page(chance: random.Random, rows: int) -> bytes:
    """Prose, and below it a ruled or an unruled table."""
    body = [[f"Part {n}", str(chance.randint(1, 999)), f"{chance.uniform(1, 9999):,.2f}"] for n in range(rows)]
    ruled = chance.random() < 0.5
    with pymupdf.open() as pdf:
        page = pdf.new_page()
        page.insert_textbox((72, 100, 520, 200), PROSE, fontsize=10)
        for row, texts in enumerate([["Item", "Units", "Value"], *body] if body else []):
            for col, text in enumerate(texts):
                x, y = 72 + 120 * col, 200 + 20 * row
                page.insert_text((x + 6, y + 14), text, fontname="helv" if row else "hebo", fontsize=10)
                if ruled:
                    page.draw_rect((x, y, x + 120, y + 20), width=0.5)
        page.clean_contents()
        return pdf.tobytes(garbage=1, deflate=True)


def _arguments(inbox: Path, out: Path, *flags: str) -> list[str]:
    return ["convert", str(inbox), "-o", str(out), "--to", "xlsx", "--quiet", *flags]


def _run(inbox: Path, out: Path, *flags: str) -> Cost:
    start, cpu_s, client, worker = time.perf_counter(), 0.0, 0, 0
    process = psutil.Popen([*TABX, *_arguments(inbox, out, *flags)], stderr=subprocess.DEVNULL)
    while process.poll() is None:
        with suppress(psutil.Error):
            cpu_s, client = sum(process.cpu_times()[:2]), max(client, process.memory_info().rss)
            worker = max([worker, *(child.memory_info().rss for child in process.children())])
            process.wait(SAMPLE_S)
    cost = Cost(time.perf_counter() - start, cpu_s, client / MEGABYTE, worker / MEGABYTE)
    if any(state == "pending" for _, state in _outcomes(out)):
        raise SystemExit(f"The run on {inbox.name} did not finish; its exit code was {process.returncode}")
    return cost


def _run_unchanged(inbox: Path, out: Path, *flags: str) -> tuple[float, set[str]]:
    start = time.perf_counter()
    subprocess.run([*TABX, *_arguments(inbox, out, *flags)], check=True)
    seconds = time.perf_counter() - start
    command = [sys.executable, "-X", "importtime", *TABX[1:], *_arguments(inbox, out, *flags)]
    lines = subprocess.run(command, capture_output=True, text=True, check=True).stderr.splitlines()
    return seconds, {line.rpartition("|")[2].strip() for line in lines} & HEAVY_MODULES


def _run_with_kills(inbox: Path, out: Path, kills: int, calm_s: float, *flags: str) -> int:
    """Gives the number of runs that were killed. Each also has one of its workers killed halfway."""
    chance, landed = random.Random(), 0
    for _ in range(kills):
        process = psutil.Popen([*TABX, *_arguments(inbox, out, *flags), "--jobs", "2"], stderr=subprocess.DEVNULL)
        half_s = chance.uniform(0, calm_s / kills)
        time.sleep(half_s)
        with suppress(psutil.Error, IndexError):
            chance.choice(process.children()).kill()
        time.sleep(half_s)
        if process.poll() is None:
            process.kill()
            process.wait()
            landed += 1
    _run(inbox, out, *flags, "--jobs", "2")
    return landed


def _contents(out: Path) -> set[tuple[str, str]]:
    """Temporary files and stored tables count as outputs."""
    paths = (path for path in out.rglob("*") if path.is_file() and path.parent.name != ".tabx")
    return {(str(path.relative_to(out)), hashlib.sha256(path.read_bytes()).hexdigest()) for path in paths}


def _outcomes(out: Path) -> set[tuple[str, str]]:
    printed = subprocess.run([*TABX, "status", str(out), "--json"], stdout=subprocess.PIPE, check=True).stdout
    return {(each["path"], each["state"]) for each in json.loads(printed)["inputs"]}


if __name__ == "__main__":
    typer.run(main)
