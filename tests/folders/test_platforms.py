"""Folder runs without what only POSIX has, and beside the first release."""

import ntpath
import os
import subprocess
import sys
from pathlib import Path, PurePosixPath, PureWindowsPath
from types import SimpleNamespace

import pytest

from tabx.errors import BusyError, UsageError
from tabx.folders import arrival, search
from tabx.folders.lock import hold_ledger, sqlite_uri
from tests.runs import DEADLINE_S, freeze_reader, has_ended, put, tree, until

WITHOUT_POSIX = """
import os, signal, sys
sys.modules.update(dict.fromkeys(["fcntl", "resource", "pwd", "grp"]))
for name in "SIGURG SIGIO SIGALRM SIGPIPE SIGHUP SIGQUIT SIGUSR1 SIGUSR2 SIGCHLD SIGKILL".split():
    delattr(signal, name)
del os.lockf, os.sched_getaffinity
from tabx.workers.pool import Pool
Pool.__init__.__kwdefaults__["fork"] = False
"""
FIRST_RELEASES_LOCK = """
import fcntl, sys
file = open("out/.tabx/lock", "ab")
fcntl.lockf(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
print("locked", flush=True)
sys.stdin.read()
"""


def test_a_run_without_posix_shuts_others_out_and_is_made_good_after_a_kill(converted, start, monkeypatch):
    put("site/sitecustomize.py", WITHOUT_POSIX.encode())  # so that the workers lack it too
    monkeypatch.setenv("PYTHONPATH", os.path.abspath("site"), prepend=os.pathsep)
    os.remove("out/m/long-p001-t1.csv")
    os.remove("out/.tabx/run.lock")  # of another kind than this system would have made
    first = start("--jobs", 1)
    worker = until(lambda: freeze_reader(first, "long.pdf"))
    assert start().wait(DEADLINE_S) == 75
    first.kill()
    first.wait()
    worker.resume()
    until(lambda: has_ended(worker))
    last = start("--jobs", 1)
    assert (last.communicate(timeout=DEADLINE_S)[1], last.returncode) == ("", 0) and tree("out") == converted


def test_this_release_and_the_first_shut_each_other_out(start):
    command = [sys.executable, "-S", "-c", FIRST_RELEASES_LOCK]
    with hold_ledger(Path("out"), print):
        assert "BlockingIOError" in subprocess.run(command, input="", capture_output=True, text=True).stderr
    old = start(command=command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
    assert old.stdout.readline() == "locked\n"
    with pytest.raises(BusyError), hold_ledger(Path("out"), print):
        pass


@pytest.mark.parametrize(("winerror", "is_written"), [(None, False), (32, True), (5, False)])
def test_on_windows_a_sharing_violation_shows_a_writer(tmp_path, monkeypatch, winerror, is_written):
    handles = set()

    def create_file(name, access, share, security, disposition, flags, template):
        if winerror:
            error = PermissionError()
            error.winerror = winerror
            raise error
        handles.add(name)
        return name

    windows = SimpleNamespace(CreateFile=create_file, CloseHandle=handles.remove, GENERIC_READ=1 << 31, OPEN_EXISTING=3)
    monkeypatch.setitem(sys.modules, "_winapi", windows)
    monkeypatch.setattr(arrival, "sys", SimpleNamespace(platform="win32"))
    (tmp_path / "a.pdf").touch()
    assert arrival.Look.at(tmp_path / "a.pdf").is_being_written() == is_written and not handles


def test_windows_paths(monkeypatch):
    monkeypatch.setattr(search, "os", SimpleNamespace(path=ntpath, sep="\\"))
    assert search.relative(r"C:\work\in", r"C:\work\out") == "../in"
    assert search.relative(r"C:\in", r"D:\out") == r"C:\in"
    assert search.Patterns(exclude=[r"2023\*"]).excludes("2023/a.pdf")
    with pytest.raises(UsageError, match="drive"):
        search.common_root([PureWindowsPath("C:/in"), PureWindowsPath("D:/in")])


def test_the_ledgers_address_is_one_that_sqlite_takes():
    assert sqlite_uri(PurePosixPath("/srv/a b?#%/l")) == "file:///srv/a%20b%3F%23%25/l"
    assert sqlite_uri(PureWindowsPath(r"C:\out\l")) == "file:///C:/out/l"
    assert sqlite_uri(PureWindowsPath(r"\\server\share\l")) == "file:////server/share/l"
