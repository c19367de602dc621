"""Opens the ledger of an output folder: for one run at a time, or as a copy for anyone."""

import os
import sqlite3
import warnings
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path, PurePath
from typing import BinaryIO
from urllib.parse import quote

from tabx.conversion.write import make_folder, write_error
from tabx.errors import BusyError, LedgerError, OutputError
from tabx.folders.ledger import FORMAT_VERSION, Ledger

STATE_FOLDER = ".tabx"
LEDGER = Path(STATE_FOLDER, "ledger.sqlite")
DAMAGED_LEDGER = Path(STATE_FOLDER, "ledger.damaged")
LOCK = Path(STATE_FOLDER, "run.lock")
FIRST_RELEASE_LOCK = Path(STATE_FOLDER, "lock")
LOCK_TIMEOUT_S = 0.5
"""Time for what a killed run held to be let go."""
BUSY_TIMEOUT_S = 60
PRIMARY_CODE_BITS = 0xFF
_SIGNS_OF_DAMAGE = (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB, sqlite3.SQLITE_ERROR)


class DamagedLedgerError(LedgerError):
    def __init__(self, path: Path) -> None:
        super().__init__(str(path), "is damaged", "The next tabx convert into this folder makes a new one")


def too_new(path: Path, version: int, known: int) -> LedgerError:
    cause = f"has format version {version}, and this tabx reads only up to {known}"
    return LedgerError(str(path), cause, "Upgrade tabx, or choose another folder with -o")


@contextmanager
def hold_ledger(folder: Path, warn: Callable[[str], None]) -> Iterator[Ledger]:
    """Raises BusyError while another run holds it. A damaged ledger is set aside, and a new one begun."""
    path = folder / LEDGER
    with _lock(folder), ExitStack() as stack:
        try:
            try:
                ledger = _checked(stack.enter_context(_connect(path, "rwc")), path)
            except DamagedLedgerError:
                stack.close()
                _set_aside(folder)
                warn(f"{path}: was damaged, and is made anew. Every input is read again; no output is lost.")
                ledger = _checked(stack.enter_context(_connect(path, "rwc")), path)
            yield ledger
        except sqlite3.Error as error:
            remedy = "Check that its disk has space and can be written to; the next run goes on from here"
            raise OutputError(str(path), f"cannot be written ({error})", remedy) from error


@contextmanager
def copy_ledger(folder: Path, *, or_new: bool = False) -> Iterator[Ledger]:
    """A copy that is thrown away, so that a run is neither changed nor held up.

    With `or_new`, a missing or damaged ledger gives the empty one that a run would begin.
    """
    path = folder / LEDGER
    if not or_new and not os.path.exists(path):
        raise LedgerError(str(folder), "has no ledger", "Name the output folder of a run of tabx convert on a folder")
    with closing(sqlite3.connect("")) as copy, closing(sqlite3.connect("")) as empty:
        try:
            if os.path.exists(path):
                # Not "ro", in which SQLite could not take back what a killed run left half done.
                with _connect(path, "rw") as database, _noticing_damage(path):
                    database.execute("PRAGMA user_version")  # gives up on a locked file, as a backup never would
                    database.backup(copy)
            ledger = _checked(copy, path)
        except DamagedLedgerError:
            if not or_new:
                raise
            ledger = Ledger(empty, is_new=True)
        except sqlite3.Error as error:
            raise LedgerError(str(path), f"cannot be read ({error})", "Check its permissions") from error
        yield ledger


def _connect(path: Path, mode: str) -> closing[sqlite3.Connection]:
    return closing(sqlite3.connect(f"{sqlite_uri(path.absolute())}?mode={mode}", timeout=BUSY_TIMEOUT_S, uri=True))


def sqlite_uri(path: PurePath) -> str:
    """SQLite takes the server of a Windows share only as a part of the path."""
    text = path.as_posix()
    return f"file://{'' if text.startswith('/') else '/'}{quote(os.fsencode(text), safe='/:')}"


def _checked(database: sqlite3.Connection, path: Path) -> Ledger:
    with _noticing_damage(path):
        ((version,),) = database.execute("PRAGMA user_version")
        if version > FORMAT_VERSION:
            raise too_new(path, version, FORMAT_VERSION)
        # Waiting for the disk takes as long as converting a page, and WAL does not work on NFS. The journal still
        # guards against kills; only a power cut can damage the ledger, and that costs time alone.
        database.execute("PRAGMA synchronous = OFF")
        if database.execute("PRAGMA integrity_check(1)").fetchall() != [("ok",)]:
            raise DamagedLedgerError(path)
        ledger = Ledger(database, is_new=not database.execute("SELECT 1 FROM sqlite_master").fetchall())
        for _ in ledger:  # SQLite does not look into the values
            pass
        return ledger


@contextmanager
def _noticing_damage(path: Path) -> Iterator[None]:
    try:
        yield
    except sqlite3.Error as error:
        if getattr(error, "sqlite_errorcode", sqlite3.SQLITE_ERROR) & PRIMARY_CODE_BITS not in _SIGNS_OF_DAMAGE:
            raise
        raise DamagedLedgerError(path) from None
    except (ValueError, TypeError):
        raise DamagedLedgerError(path) from None


def _set_aside(folder: Path) -> None:
    try:
        os.replace(folder / LEDGER, folder / DAMAGED_LEDGER)
    except OSError as error:
        raise write_error(str(folder / LEDGER), error) from error


@contextmanager
def _lock(folder: Path) -> Iterator[None]:
    """The system's own locks, which end with their process however that ends."""
    with warnings.catch_warnings(action="ignore"):  # where there are none, it says so and uses a marker file
        import filelock

    with ExitStack() as held:
        try:
            make_folder(folder)
            make_folder(folder / STATE_FOLDER)
            if hasattr(os, "lockf"):
                _lock_as_first_release(held.enter_context((folder / FIRST_RELEASE_LOCK).open("ab")))
            held.enter_context(filelock.FileLock(folder / LOCK, timeout=LOCK_TIMEOUT_S))
        except (filelock.Timeout, BlockingIOError):
            raise BusyError(str(folder), "another run is at work here", "Try again when it has ended") from None
        except OSError as error:
            raise write_error(str(folder), error) from error
        yield


def _lock_as_first_release(file: BinaryIO) -> None:
    """That release knows only record locks, which on Linux do not see filelock's kind.

    On NFS and macOS they do, and a run would shut itself out if both were on one file.
    """
    try:
        os.lockf(file.fileno(), os.F_TLOCK, 0)
    except PermissionError as error:  # as some systems say that it is taken
        raise BlockingIOError from error
