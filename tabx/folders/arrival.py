"""Tells whether a file has changed, and whether it is still being written."""

import importlib
import os
import signal
import sys
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Self

from tabx.conversion.inputs import stamp_of

CLOCK_TICK_S = 2
"""The coarsest that file systems have: within it, a file can change again and keep its times."""
SETTLE_S = 3
STALLED_S = 600
"""A writer that has added nothing for this long is no longer waited for."""
WINDOWS_SHARE_READ, WINDOWS_SHARING_VIOLATION = 1, 32


@dataclass(frozen=True, slots=True)
class Look:
    """A file at one moment."""

    path: Path
    stamp: str
    size_bytes: int
    modified_at: float
    looked_at: float

    @classmethod
    def at(cls, path: Path) -> Self:
        now, status = time.time(), os.stat(path)
        return cls(path, stamp_of(status), status.st_size, status.st_mtime, now)

    @property
    def lasting_stamp(self) -> str:
        """Empty if a later run could not rely on it."""
        return "" if abs(self.looked_at - self.modified_at) < CLOCK_TICK_S else self.stamp

    def has_changed(self) -> bool:
        try:
            return Look.at(self.path).stamp != self.stamp
        except OSError:
            return True

    def is_being_written(self) -> bool:
        return self.looked_at - self.modified_at < STALLED_S and _is_open_for_writing(self.path)

    def settle(self) -> None:
        """Give a writer that may only have paused the time to go on."""
        time.sleep(max(0, min(self.modified_at, self.looked_at) + SETTLE_S - time.time()))


def _is_open_for_writing(path: Path) -> bool:
    """False where the system does not tell."""
    return _refuses_to_shut_out_writers(path) if sys.platform == "win32" else _refuses_a_lease(path)


def _refuses_to_shut_out_writers(path: Path) -> bool:
    """Windows lets a file be opened for readers alone only if nobody has it open for writing."""
    windows = importlib.import_module("_winapi")
    try:
        handle = windows.CreateFile(str(path), windows.GENERIC_READ, WINDOWS_SHARE_READ, 0, windows.OPEN_EXISTING, 0, 0)
    except OSError as error:
        return getattr(error, "winerror", None) == WINDOWS_SHARING_VIOLATION
    windows.CloseHandle(handle)
    return False


def _refuses_a_lease(path: Path) -> bool:
    """Linux grants a read lease only on a file that nobody has open for writing. Only its owner or root may ask."""
    try:
        import fcntl
    except ImportError:
        return False
    if not (hasattr(fcntl, "F_SETLEASE") and hasattr(signal, "SIGURG")):
        return False
    try:
        with path.open("rb") as file:
            fcntl.fcntl(file, fcntl.F_SETSIG, signal.SIGURG)  # the usual signal for a broken lease would end the run
            fcntl.fcntl(file, fcntl.F_SETLEASE, fcntl.F_RDLCK)
            fcntl.fcntl(file, fcntl.F_SETLEASE, fcntl.F_UNLCK)
    except BlockingIOError:
        return os.stat(path).st_dev not in _network_devices()
    except OSError:
        pass
    return False


def _network_devices() -> set[int]:
    """Network file systems refuse a lease in the same words when their server has merely not delegated the file."""
    devices = set()
    for line in Path("/proc/self/mountinfo").read_bytes().splitlines():
        if line.partition(b" - ")[2].startswith((b"nfs", b"cifs", b"smb")):
            devices.add(os.makedev(*map(int, line.split()[2].split(b":"))))
    return devices
