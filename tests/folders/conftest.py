import os
import shutil
import subprocess
from contextlib import suppress
from pathlib import Path

import psutil
import pytest

from tests.runs import DEADLINE_S, TABX, put, stock, tree

ROOT = Path(__file__).resolve().parents[2]


@pytest.fixture(scope="session")
def calm_run(tmp_path_factory) -> Path:
    """A folder that holds `in`, and in `out` what an undisturbed run with one worker made of it."""
    folder = tmp_path_factory.mktemp("calm")
    for path in ("a", "b", "m/c", "m/n/d", "z/e"):
        put(folder / f"in/{path}.pdf", stock(f"Pump {path[-1]}"))
    put(folder / "in/m/long.pdf", stock(pages=21))
    command = [*TABX, "convert", "in", "-o", "out", "--jobs", "1"]
    subprocess.run(command, cwd=folder, env=os.environ | {"PYTHONPATH": str(ROOT)}, check=True, timeout=DEADLINE_S)
    return folder


@pytest.fixture
def calm(calm_run, tabx_command) -> dict[str, bytes]:
    """Lays out `in`, and gives the files that a run has to make of it."""
    shutil.copytree(calm_run / "in", "in")
    return tree(calm_run / "out")


@pytest.fixture
def converted(calm_run, calm) -> dict[str, bytes]:
    """As `calm`, with `out` and its ledger in place."""
    shutil.copytree(calm_run / "out", "out")
    return calm


@pytest.fixture
def convert(run_tabx):
    """Convert `in` to `out` as cron would, and give the exit code and all that was printed."""

    def run(*arguments):
        result = run_tabx("convert", "in", "-o", "out", "--quiet", *arguments)
        return result.returncode, result.stdout.decode() + result.stderr

    return run


@pytest.fixture
def start(tabx_command):
    """Start a process, by default a run from `in` to `out`. It and its children end with the test."""
    started = []

    def begin(*arguments, command=(*TABX, "convert", "in", "-o", "out", "--quiet"), **options):
        options = {"stderr": subprocess.PIPE, "text": True, "start_new_session": True} | options
        started.append(psutil.Popen([*command, *map(str, arguments)], **options))
        return started[-1]

    yield begin
    for process in started:
        with suppress(psutil.NoSuchProcess):
            for each in (*process.children(recursive=True), process):
                each.kill()
        process.communicate()
