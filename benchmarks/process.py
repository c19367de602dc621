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


def measure(*arguments: str | Path) -> Cost:
    """The arguments are Python's."""
    core = min(os.sched_getaffinity(0))
    with TemporaryFile() as output:
        start = time.perf_counter()
        process = subprocess.Popen(
            [sys.executable, *arguments],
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


def convert(tool: str, files: list[Path], out: Path, to: str = "json") -> Cost:
    out.mkdir(parents=True, exist_ok=True)
    if tool == "tabx":
        return measure("-m", "tabx", "convert", *files, "--to", to, "-o", out, "--force", "--quiet")
    return measure("-m", "benchmarks.peers", tool, out, *files)
