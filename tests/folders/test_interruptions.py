"""Real faults on real processes. Each run must end with the bytes of a calm one."""

import os
import resource
import signal
import subprocess
from pathlib import Path

import psutil
import pytest

from tests.runs import DEADLINE_S, TABX, freeze_reader, has_ended, put, status, stock, tree, until

SILENT = (0, "")
MEMORY_BYTES = 500_000_000


def ending(run):
    printed = run.communicate(timeout=DEADLINE_S)[1]
    return run.returncode, printed


def without_long(files):
    return {path: content for path, content in files.items() if "long" not in path}


def test_a_file_that_crashes_its_workers_fails_alone(calm, start, convert):
    def crash_its_reader():
        if reader := freeze_reader(run, "long.pdf"):
            reader.kill()
        return run.poll() is not None

    run = start("--jobs", 2)
    until(crash_its_reader)
    code, printed = ending(run)
    assert code == 1 and printed.startswith("in/m/long.pdf: crashed its worker") and printed.count("\n") == 1
    assert tree("out") == without_long(calm)
    assert convert() == SILENT and tree("out") == without_long(calm)
    assert convert("--retry-failed") == SILENT and tree("out") == calm


def test_a_worker_that_is_killed_once_costs_nothing(calm, start):
    run = start("--jobs", 2)
    until(lambda: freeze_reader(run, "long.pdf")).kill()
    assert ending(run) == SILENT and tree("out") == calm


def test_workers_that_are_killed_between_steps_cost_nothing(calm, start):
    run = start("--jobs", 2)
    until(lambda: any(Path("out").glob("*.csv")))
    run.suspend()
    for worker in run.children():
        until(lambda worker=worker: worker.status() == psutil.STATUS_SLEEPING)
        worker.kill()
    run.resume()
    assert ending(run) == SILENT and tree("out") == calm


def test_a_file_that_hangs_fails_alone(calm, start):
    run = start("--jobs", 2, "--timeout", 8)
    hung = until(lambda: freeze_reader(run, "long.pdf"))
    assert ending(run) == (6, "in/m/long.pdf: takes longer than 8 s. Raise the limit with --timeout.\n")
    assert tree("out") == without_long(calm) and has_ended(hung)


def test_a_file_that_exhausts_memory_fails_alone(calm, start):
    with open("in/huge.pdf", "wb") as sparse:  # what stands before a PDF is cut off in memory
        sparse.write(b"junk\n" + stock())
        sparse.seek(MEMORY_BYTES)
        sparse.write(stock())
    os.utime("in/huge.pdf", (0, 0))
    run = start(
        "--exclude", "long.pdf", preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_DATA, [MEMORY_BYTES] * 2)
    )
    code, printed = ending(run)
    assert code == 6 and printed.startswith("in/huge.pdf: needs more memory") and printed.count("\n") == 1
    assert tree("out") == without_long(calm)


def test_sigkill_at_any_moment_is_made_good_by_the_next_run(calm, start, convert):
    moments = [
        lambda: os.path.exists("out/.tabx/ledger.sqlite"),
        lambda: any(Path("out").glob("*.csv")),
        lambda: len(list(Path("out/m").glob(".tabx-*"))) > 1,
    ]
    for moment in moments:
        run = start("--jobs", 2)
        until(lambda run=run, moment=moment: moment() or run.poll() is not None)
        if run.poll() is None:
            workers = run.children()
            run.kill()
            until(lambda workers=workers: all(map(has_ended, workers)))
        assert all(content == calm[path] for path, content in tree("out").items() if not path.endswith(".tmp"))
    assert convert() == SILENT and tree("out") == calm


def test_a_kill_amid_replacing_outputs_leaves_them_tabxs_own(converted, start, convert):
    put("in/m/long.pdf", stock("Drill", pages=10))
    run = start()
    until(lambda: b"Drill" in Path("out/m/long-p001-t1.csv").read_bytes())
    run.send_signal(signal.SIGKILL)
    ending(run)
    put("in/m/long.pdf", stock("Saw"))
    assert convert() == SILENT
    after = tree("out")
    assert b"Saw" in after.pop("m/long-p001-t1.csv") and after == without_long(converted)


@pytest.mark.parametrize(("number", "send", "code"), [(signal.SIGINT, os.killpg, 130), (signal.SIGTERM, os.kill, 143)])
def test_ctrl_c_and_sigterm_wait_for_no_worker_and_leave_none(calm, start, number, send, code):
    run = start("--jobs", 2)
    until(lambda: freeze_reader(run, "long.pdf"))
    workers = run.children()
    send(run.pid, number)
    assert ending(run) == (code, "")
    assert all(map(has_ended, workers)) and tree("out").items() <= without_long(calm).items()


def test_a_second_run_yields_in_silence(calm, start, convert):
    first = start()
    reader = until(lambda: freeze_reader(first, "long.pdf"))
    assert convert() == (75, "")
    assert status()["m/long.pdf"]["state"] == "pending"
    reader.resume()
    assert ending(first) == SILENT and tree("out") == calm


def test_a_full_or_read_only_disk_keeps_what_was_there(calm, start):
    os.mkdir("out")
    script = "mount -t tmpfs -o size=256k tabx out && echo mounted && exec cat"
    unshare = ["sh", "-c", 'exec unshare --mount sh -c "$0"', script]
    holder = start(command=unshare, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
    if holder.stdout.readline() != "mounted\n":
        pytest.skip("a small disk cannot be mounted here")
    inside, out = ["nsenter", f"--target={holder.pid}", "--mount", "--wd"], Path(f"/proc/{holder.pid}/cwd/out")

    def convert(*arguments):
        return ending(start(*arguments, command=[*inside, *TABX, "convert", "in", "-o", "out", "--quiet"]))

    def fill(free_bytes):
        (out / ".tabx/filler").write_bytes(b"")
        disk = os.statvfs(out)
        (out / ".tabx/filler").write_bytes(bytes(disk.f_bavail * disk.f_frsize - free_bytes))

    assert convert("--exclude", "long.pdf") == SILENT
    fill(free_bytes=0)
    code, printed = convert("--exclude", "long.pdf", "--to", "md")
    assert code == 7 and "last-run.json: cannot be written" in printed and tree(out) == without_long(calm)
    put("in/new.pdf", stock())
    code, printed = convert("--exclude", "long.pdf")
    os.remove("in/new.pdf")
    assert code == 7 and "ledger.sqlite: cannot be written" in printed and tree(out) == without_long(calm)
    fill(free_bytes=48_000)
    code, printed = convert()
    assert code == 7 and "No space left on device" in printed and tree(out) == without_long(calm)
    fill(free_bytes=150_000)
    assert convert() == SILENT and tree(out) == calm
    subprocess.run([*inside, "mount", "-o", "remount,ro", "out"], check=True)
    code, printed = convert()
    assert code == 7 and printed.startswith("out: cannot be written (Read-only file system)") and tree(out) == calm
