"""The order in which outputs and the ledger reach the disk, and what gets in their way."""

import errno
import os
import sqlite3
import stat
from pathlib import Path

import pytest

from tests.runs import put, status, stock, tree

CONVERT = ("convert", "in", "-o", "out", "--quiet")


@pytest.fixture
def events(monkeypatch):
    """What is asked of the disk, in order. A commit is named by the state that it stores."""
    seen, ledger = [], {}
    connect = sqlite3.connect

    def trace(statement):
        if statement.startswith("PRAGMA synchronous ="):
            ledger["synced"] = statement.split()[-1] not in ("OFF", "0")
        elif statement.startswith("REPLACE"):
            ledger["state"] = statement.split("', '")[3]
        elif statement == "COMMIT" and "state" in ledger:
            seen.append(ledger.pop("state") + (", synced" if ledger["synced"] else ""))

    def traced(*arguments, **options):
        database = connect(*arguments, **options)
        database.set_trace_callback(trace)
        return database

    def watch(name, describe):
        real = getattr(os, name)
        monkeypatch.setattr(os, name, lambda *arguments: (seen.append(describe(*arguments)), real(*arguments))[1])

    monkeypatch.setattr(sqlite3, "connect", traced)
    watch("fsync", lambda file: "sync folder" if stat.S_ISDIR(os.fstat(file).st_mode) else "sync file")
    watch("replace", lambda *_: "rename")
    watch("unlink", lambda *_: "remove")
    return seen


def test_the_ledger_and_the_outputs_each_wait_for_the_other(call_tabx, events):
    os.mkdir("in")
    call_tabx(*CONVERT)
    events.clear()
    put("in/a.pdf", stock(pages=2))
    call_tabx(*CONVERT)
    assert events == ["pending", "writing", "sync file", "sync file", "rename", "rename", "sync folder", "done"]
    put("in/a.pdf", stock("Drill"))
    events.clear()
    call_tabx(*CONVERT)
    assert events == ["writing, synced", "sync file", "rename", "remove", "sync folder", "done"]


@pytest.mark.parametrize(("number", "code", "state"), [(errno.EIO, 7, "failed"), (errno.EINVAL, 0, "done")])
def test_a_folder_that_fails_to_sync_is_not_done_unless_it_never_could(call_tabx, monkeypatch, number, code, state):
    def fsync(file):
        if stat.S_ISDIR(os.fstat(file).st_mode):
            raise OSError(number, os.strerror(number))

    put("in/a.pdf", stock())
    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", fsync)
        assert (call_tabx(*CONVERT).returncode, status()["a.pdf"]["state"]) == (code, state)
    assert call_tabx(*CONVERT).returncode == 0
    assert (list(tree("out")), status()["a.pdf"]["state"]) == (["a-p001-t1.csv"], "done")


def refuse(monkeypatch, owner, function, name, times=-1):
    """As Windows does with a file that another program has open."""
    real, left = getattr(owner, function), [times]

    def refusing(*arguments, **options):
        if left[0] and any(str(argument).endswith(name) for argument in arguments):
            left[0] -= 1
            raise PermissionError(errno.EACCES, "Access is denied")
        return real(*arguments, **options)

    monkeypatch.setattr(owner, function, refusing)
    monkeypatch.setattr("tabx.conversion.write.PAUSES_FOR_OPEN_FILE_S", (0, 0))


@pytest.mark.parametrize(
    ("owner", "function", "name"),
    [(os, "replace", "a-p001-t1.csv"), (Path, "open", "a-p001-t1.csv"), (Path, "unlink", "a-p002-t1.csv")],
)
def test_an_output_that_is_held_open_is_named_and_seen_to_once_it_is_closed(
    call_tabx, monkeypatch, owner, function, name
):
    put("in/a.pdf", stock(pages=2))
    call_tabx(*CONVERT)
    before = tree("out")
    put("in/a.pdf", stock("Drill"))
    with monkeypatch.context() as patch:
        refuse(patch, owner, function, name)
        result = call_tabx(*CONVERT)
    assert result.returncode == 7 and result.stderr.startswith(f"out/{name}: is in use") and "Excel" in result.stderr
    assert tree("out")[name] == before[name] and set(tree("out")) <= set(before)
    assert call_tabx(*CONVERT).returncode == 0
    assert list(tree("out")) == ["a-p001-t1.csv"] and b"Drill" in tree("out")["a-p001-t1.csv"]


def test_an_output_that_is_open_for_a_moment_is_waited_for(call_tabx, monkeypatch):
    put("a.pdf", stock())
    refuse(monkeypatch, os, "replace", "a-p001-t1.csv", times=2)
    assert call_tabx("convert", "a.pdf").returncode == 0 and b"Pump" in Path("a-p001-t1.csv").read_bytes()
