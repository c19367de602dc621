import os
import resource
import signal
import subprocess

import pytest

from tabx.conversion import convert
from tabx.conversion.inputs import plan
from tabx.conversion.write import sweep, write_files
from tabx.errors import OutputError


def test_folders_are_made_and_equal_files_left_untouched(tmp_path):
    path = tmp_path / "a" / "b" / "t.csv"
    write_files({path: b"1"}, force=False)
    os.utime(path, (0, 0))
    write_files({path: b"1"}, force=False)
    assert (path.read_bytes(), path.stat().st_mtime, list(path.parent.iterdir())) == (b"1", 0, [path])


def test_one_different_file_stops_them_all_unless_forced(tmp_path):
    new, edited = tmp_path / "t1.csv", tmp_path / "t2.csv"
    edited.write_bytes(b"mine")
    with pytest.raises(OutputError, match=r"t2\.csv: .*--force"):
        write_files({new: b"1", edited: b"2"}, force=False)
    assert not new.exists() and edited.read_bytes() == b"mine"
    write_files({new: b"1", edited: b"2"}, force=True)
    assert edited.read_bytes() == b"2"


def test_a_write_that_fails_midway_keeps_what_was_there(tmp_path):
    small, large = tmp_path / "t1.csv", tmp_path / "t2.csv"
    small.write_bytes(b"old")
    limits, handler = resource.getrlimit(resource.RLIMIT_FSIZE), signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
    resource.setrlimit(resource.RLIMIT_FSIZE, (1000, limits[1]))
    try:
        with pytest.raises(OutputError, match=r"t2\.csv: cannot be written"):
            write_files({small: b"new", large: bytes(5000)}, force=True)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
        signal.signal(signal.SIGXFSZ, handler)
    assert list(tmp_path.iterdir()) == [small] and small.read_bytes() == b"old"


def test_files_and_folders_in_each_others_way(tmp_path):
    (tmp_path / "file").touch()
    (tmp_path / "folder.csv").mkdir()
    with pytest.raises(OutputError, match="file: is not a folder"):
        write_files({tmp_path / "file" / "t.csv": b"1"}, force=True)
    with pytest.raises(OutputError, match="is not a file"):
        write_files({tmp_path / "folder.csv": b"1"}, force=True)


def test_only_the_temporary_files_of_ended_runs_are_swept(tmp_path):
    with subprocess.Popen(["true"]) as ended:
        pass
    kept = {f".tabx-{os.getppid()}-0123456789ab.tmp", ".tabx-notes.tmp"}
    for name in (*kept, f".tabx-{ended.pid}-0123456789ab.tmp"):
        (tmp_path / name).touch()
    sweep(tmp_path)
    assert set(os.listdir(tmp_path)) == kept


def test_an_input_is_never_replaced_by_its_output(tmp_path):
    misnamed = tmp_path / "report.json"
    misnamed.write_bytes(b"%PDF")
    (item,) = plan([str(misnamed)], tmp_path / ".." / tmp_path.name)
    with pytest.raises(OutputError, match="its own output"):
        convert.save(item, {".json": b"{}"}, force=True)
    assert misnamed.read_bytes() == b"%PDF"
