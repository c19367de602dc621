"""Runs a command on one core and measures the whole process."""

import os
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryFile
from typing import NamedTuple

ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"), "1")


class Cost(NamedTuple):
    seconds: float
    peak_mb: float


def measure(*arguments: str | Path, python: Path | str = sys.executable, folder: Path | None = None) -> Cost:
    """The arguments are Python's, and it runs in the folder."""
    core = min(os.sched_getaffinity(0))
    with TemporaryFile() as output:
        start = time.perf_counter()
        process = subprocess.Popen(
            [python, *arguments],
            cwd=folder,
            stdout=output,
            stderr=output,
            env=os.environ | ONE_THREAD,
            preexec_fn=lambda: os.sched_setaffinity(0, {core}),
        )
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode:
            output.seek(0)
            raise SystemExit(f"{arguments[:3]} ended with {process.returncode}:\n{output.read().decode()[-2000:]}")
    return Cost(seconds, usage.ru_maxrss / 1024)


class Tool(NamedTuple):
    name: str
    python: Path | str = sys.executable
    checkout: Path | None = None
    """Of another version of tabx."""

    @property
    def is_tabx(self) -> bool:
        return self.name == "tabx" or self.checkout is not None

    def convert(self, files: list[Path], out: Path, to: str = "json", stitch: bool = True) -> Cost:
        out.mkdir(parents=True, exist_ok=True)
        files, out = [file.resolve() for file in files], out.resolve()
        if not self.is_tabx:
            return measure("-m", "benchmarks.peers", self.name, out, *files, python=self.python)
        flags = ["--to", to, "-o", str(out), "--force", "--quiet"] + ["--no-stitch"] * (not stitch)
        return measure("-m", "tabx", "convert", *files, *flags, folder=self.checkout)
