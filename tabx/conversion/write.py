"""Write files whole or not at all, and never over different content without leave."""

import contextlib
import errno
import hashlib
import io
import os
import re
import shutil
import time
from collections.abc import Mapping
from pathlib import Path

from tabx.errors import OutputError

Content = bytes | Path
"""The bytes themselves, or a file that holds them if they may be too many for memory."""

_TEMPORARY = re.compile(r"\.tabx-(\d{1,9})-[0-9a-f]{12}\.tmp")
_REMEDIES = {
    errno.ENOSPC: "Free some space, or choose another folder with -o",
    errno.EDQUOT: "Free some space, or choose another folder with -o",
}
PAUSES_FOR_OPEN_FILE_S = (0.05, 0.15, 0.4)
_IN_USE = (errno.EACCES, errno.EPERM, errno.EBUSY, errno.ETXTBSY)
_NOTHING_TO_SYNC = (errno.ENOENT, errno.EACCES, errno.EINVAL, errno.ENOTSUP, errno.EBADF)
"""Windows opens no folder, and some network file systems sync none."""


def write_files(contents: Mapping[Path, Content], *, force: bool) -> None:
    """Nothing is replaced until every file has been checked and is whole on disk under a temporary name.

    A file that already has its content is left untouched.
    """
    temporary: dict[Path, Path] = {}
    path = Path()
    try:
        pending = {}
        for path, content in contents.items():
            if _needs_writing(path, content, force=force):
                pending[path] = content
        for path, content in pending.items():
            make_folder(path.parent)
            temporary[path] = path.with_name(f".tabx-{os.getpid()}-{os.urandom(6).hex()}.tmp")
            with temporary[path].open("xb") as file:
                with _open(content) as source:
                    shutil.copyfileobj(source, file)
                file.flush()
                os.fsync(file.fileno())
        for path in pending:
            _replace(temporary[path], path)
            del temporary[path]
    except OSError as error:
        raise write_error(str(path), error) from error
    finally:
        for leftover in temporary.values():
            with contextlib.suppress(OSError):
                leftover.unlink()


def digest(content: Content) -> str:
    with _open(content) as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _open(content: Content) -> io.BytesIO | io.BufferedReader:
    return io.BytesIO(content) if isinstance(content, bytes) else content.open("rb")


def _size(content: Content) -> int:
    return len(content) if isinstance(content, bytes) else content.stat().st_size


def _replace(temporary: Path, path: Path) -> None:
    """Windows replaces no file that is open. A virus scanner lets go within a moment, and Excel does not."""
    for pause_s in (*PAUSES_FOR_OPEN_FILE_S, None):
        try:
            os.replace(temporary, path)
            return
        except OSError as error:
            if pause_s is None or error.errno not in _IN_USE:
                raise change_error(path, error) from error
            time.sleep(pause_s)


def change_error(path: Path, error: OSError) -> OutputError:
    """For a file that is there, and cannot be compared, replaced or removed."""
    if error.errno not in _IN_USE:
        return write_error(str(path), error)
    remedy = "Close it in Excel or wherever it is open, or check its permissions, and run tabx again"
    return OutputError(str(path), f"is in use or protected ({error.strerror})", remedy)


def sync_folder(folder: Path) -> None:
    """Wait until what was renamed or removed in the folder would outlast a power cut, where the system offers that."""
    try:
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
    except OSError as error:
        if error.errno not in _NOTHING_TO_SYNC:
            raise write_error(str(folder), error) from error


def sweep(folder: Path, *, alone: bool = False) -> None:
    """Remove the temporary files of runs that were killed; all of them, if the caller is alone in the folder."""
    with contextlib.suppress(OSError), os.scandir(folder) as entries:
        for entry in entries:
            if (match := _TEMPORARY.fullmatch(entry.name)) and (alone or not _is_another_process(int(match[1]))):
                os.unlink(entry)


def _is_another_process(pid: int) -> bool:
    if os.name != "posix":
        return True  # there, the question would be a signal
    try:
        os.kill(pid, 0)
    except OSError as error:
        return isinstance(error, PermissionError)
    return pid != os.getpid()


def write_error(name: str, error: OSError) -> OutputError:
    remedy = _REMEDIES.get(error.errno or 0, "Choose a folder that you can write to with -o")
    return OutputError(name, f"cannot be written ({error.strerror or error})", remedy)


def _needs_writing(path: Path, content: Content, *, force: bool) -> bool:
    if not os.path.lexists(path):
        return True
    if path.exists() and not path.is_file():
        raise OutputError(str(path), "is in the way and is not a file", "Move it, or choose another folder with -o")
    try:
        if path.exists() and path.stat().st_size == _size(content) and digest(path) == digest(content):
            return False
    except OSError as error:
        raise change_error(path, error) from error
    if not force:
        raise OutputError(
            str(path), "exists with different content", "Replace it with --force, or choose a folder with -o"
        )
    return True


def make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except (FileExistsError, NotADirectoryError) as error:
        raise OutputError(str(folder), "is not a folder", "Name a folder with -o") from error
