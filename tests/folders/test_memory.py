"""A worker that the system kills for want of memory has met a limit. One that is killed otherwise has crashed."""

import os
import signal
import sys

import pytest

from tabx.workers import pool, steps
from tests.runs import put, stock


def starve(*_):
    kills = int(pool.MEMORY_EVENTS.read_text().split()[-1])
    pool.MEMORY_EVENTS.write_text(f"pgfault 7\noom_kill {kills + 1}\n")
    crash()


def crash(*_):
    os.kill(os.getpid(), signal.SIGKILL)


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux counts such kills")
@pytest.mark.parametrize(("end", "code", "said"), [(starve, 6, "needs more memory"), (crash, 1, "crashed its worker")])
def test_a_killed_worker(call_tabx, monkeypatch, end, code, said):
    monkeypatch.setattr("tabx.workers.options.WorkerOptions.start", lambda options: pool.Pool(1))
    monkeypatch.setattr(pool, "MEMORY_EVENTS", put("vmstat", b"pgfault 7\noom_kill 3\n").absolute())
    monkeypatch.setattr(steps, "chosen_pages", end)
    result = call_tabx("convert", put("a.pdf", stock()), "--timeout", 200)
    assert result.returncode == code and result.stderr.startswith(f"a.pdf: {said}")
