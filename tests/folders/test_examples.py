"""The loop and the crontab in examples/."""

import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from tests.runs import DEADLINE_S, put, stock, tree, until

ROOT = Path(__file__).resolve().parents[2]


@pytest.fixture
def installed(tabx_command) -> Path:
    """A folder with a command `tabx` that needs nothing from the environment."""
    script = f'#!/bin/sh\nPYTHONPATH="{ROOT}" exec "{sys.executable}" -m tabx "$@"\n'
    put("bin/tabx", script.encode()).chmod(0o755)
    return Path("bin").absolute()


def test_the_crontab_line_under_crons_bare_environment(installed):
    put("inbox/Größe.pdf", stock())
    put("inbox/empty.pdf", b"")
    crontab = (ROOT / "examples/crontab").read_text().replace("/opt/tabx/bin", str(installed)).replace("/srv/", "")
    *_, path, line = crontab.splitlines()
    environment = {"PATH": path.removeprefix("PATH="), "SHELL": "/bin/sh", "HOME": os.getcwd(), "LOGNAME": "nobody"}
    command = ["/bin/sh", "-c", line.split(maxsplit=5)[5]]
    first, second = (subprocess.run(command, env=environment, input=b"", capture_output=True) for _ in range(2))
    assert (first.returncode, first.stdout) == (3, b"") and first.stderr.startswith(b"inbox/empty.pdf: is empty")
    assert (second.returncode, second.stdout, second.stderr) == (0, b"", b"")
    assert list(tree("tables")) == ["Größe.xlsx"]


def test_the_loop_converts_what_arrives(installed, start, monkeypatch):
    monkeypatch.setenv("PATH", str(installed), prepend=os.pathsep)
    os.mkdir("inbox")
    loop = start("inbox", "tables", 1, command=[ROOT / "examples/watch.sh"])
    until(Path("tables/.tabx/ledger.sqlite").exists)
    put("a.pdf", stock()).rename("inbox/a.pdf")
    until(Path("tables/a.xlsx").exists)
    os.killpg(loop.pid, signal.SIGINT)
    assert loop.communicate(timeout=DEADLINE_S)[1].count("a.pdf") == 0 and list(tree("tables")) == ["a.xlsx"]
