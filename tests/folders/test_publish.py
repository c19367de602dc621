"""The order in which outputs and the ledger reach the disk, and what gets in their way."""

import errno
import os
import sqlite3
import stat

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
