import io
import os
import resource
import signal
import sys

import pytest

from tabx.errors import OutputError
from tabx.terminal.streams import write_stdout

ROOM_BYTES = 1000


def unbuffered(raw):
    """Stdout as PYTHONUNBUFFERED=1 makes it."""
    return io.TextIOWrapper(raw, write_through=True)


def test_a_disk_that_takes_only_a_part_is_a_failure(tmp_path, monkeypatch):
    limits, handler = resource.getrlimit(resource.RLIMIT_FSIZE), signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
    with unbuffered(io.FileIO(tmp_path / "tables.csv", "w")) as stdout:
        monkeypatch.setattr(sys, "stdout", stdout)
        resource.setrlimit(resource.RLIMIT_FSIZE, (ROOM_BYTES, limits[1]))
        try:
            with pytest.raises(OutputError, match="stdout: cannot be written"):
                write_stdout(bytes(2 * ROOM_BYTES))
        finally:
            resource.setrlimit(resource.RLIMIT_FSIZE, limits)
            signal.signal(signal.SIGXFSZ, handler)


def test_a_stream_that_takes_a_little_at_a_time_gets_it_all(tmp_path, monkeypatch):
    class Sipping(io.FileIO):
        def write(self, content):
            return super().write(content[:3])

    with unbuffered(Sipping(tmp_path / "tables.csv", "w")) as stdout:
        monkeypatch.setattr(sys, "stdout", stdout)
        write_stdout(b"Item,Units\n")
    assert (tmp_path / "tables.csv").read_bytes() == b"Item,Units\n"


def test_a_full_pipe_that_will_not_wait_is_a_failure(monkeypatch):
    reader, writer = os.pipe()
    os.set_blocking(writer, False)
    with open(reader, "rb"), unbuffered(io.FileIO(writer, "w")) as stdout:
        monkeypatch.setattr(sys, "stdout", stdout)
        with pytest.raises(OutputError, match="stdout: cannot be written"):
            write_stdout(bytes(2_000_000))
