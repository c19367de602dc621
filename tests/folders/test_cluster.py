"""A real Dask scheduler and its workers, on loopback."""

import json
import os
import shutil
import socket
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import pytest

from tabx.pipeline.networks import weights_folder
from tests.runs import DEADLINE_S, has_ended, status, tree, until

distributed = pytest.importorskip("distributed")

DASK = [sys.executable, "-m", "dask"]
LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


def address_in(file):
    with suppress(OSError, ValueError):
        return json.loads(Path(file).read_text())["address"]


def test_a_cluster_that_loses_a_worker_gives_the_bytes_of_a_local_run(calm, start, convert):
    os.mkdir("elsewhere")  # from where the path "in" leads nowhere

    def dask(*arguments, **options):
        return start(*arguments, *LOOPBACK, command=DASK, cwd="elsewhere", stderr=subprocess.DEVNULL, **options)

    scheduler = dask("scheduler", "--port", 0, "--scheduler-file", "address.json")
    address = until(lambda: address_in("elsewhere/address.json"))
    other_weights = shutil.copytree(weights_folder(), Path("other").absolute())
    (other_weights / "SHA256SUMS").write_text("other")
    doomed = dask("worker", address, "--nthreads", 1, "--no-nanny")
    dask("worker", address, "--nthreads", 1)
    odd = dask("worker", address, "--nthreads", 1, "--no-nanny", env=os.environ | {"TABX_WEIGHTS": str(other_weights)})
    with distributed.Client(address, timeout=DEADLINE_S) as client:
        client.wait_for_workers(3, timeout=DEADLINE_S)
        code, printed = convert("--scheduler", address)
        assert code == 11 and "this worker is refused" in printed and printed.count("\n") == 1
        assert {each["state"] for each in status().values()} == {"pending"}
        odd.kill()
        until(lambda: len(client.nthreads()) == 2)

    run = start("--scheduler", address)
    children = until(lambda: any(Path("out").glob("*.csv")) and doomed.children())
    assert run.poll() is None
    doomed.kill()
    assert (run.communicate(timeout=DEADLINE_S)[1], run.returncode) == ("", 0)
    assert tree("out") == calm
    until(lambda: all(map(has_ended, children)))

    shutil.rmtree("out")
    run = start("--scheduler", address)
    until(lambda: any(Path("out").glob("*.csv")))
    scheduler.kill()
    assert "the scheduler was lost" in run.communicate(timeout=DEADLINE_S)[1] and run.returncode == 11
    assert "failed" not in {each["state"] for each in status().values()}


def test_a_scheduler_that_is_not_there_gets_one_line(calm, convert, monkeypatch):
    monkeypatch.setenv("DASK_DISTRIBUTED__COMM__TIMEOUTS__CONNECT", "1s")
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        code, printed = convert("--scheduler", f"tcp://127.0.0.1:{unused.getsockname()[1]}")
    assert code == 11 and "cannot be reached" in printed and printed.count("\n") == 1
