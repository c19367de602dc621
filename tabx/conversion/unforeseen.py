"""The errors that stand for faults which nobody foresaw."""

import errno
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager

from tabx.errors import LimitError, TabxError

FEWER_PAGES = "Convert a part at a time with --pages"

_NO_MEMORY = re.compile(
    r"bad[_ ]alloc|out of memory|(cannot|failed to|unable to) allocate|[cm]alloc .*failed|failed to map segment", re.I
)
"""As the libraries in C and C++ say it, each in an error of its own."""


@contextmanager
def explained(name: str) -> Iterator[None]:
    """Whatever goes wrong inside comes out as a TabxError about the named input."""
    try:
        yield
    except TabxError:
        raise
    except Exception as error:
        if _is_for_want_of_memory(error):
            raise out_of_memory(name) from None
        if os.environ.get("TABX_DEBUG"):
            raise
        cause = f"met a fault in tabx ({type(error).__name__}: {error})"
        raise TabxError(name, cause, "Please report it; TABX_DEBUG=1 shows where it lies") from None


def out_of_memory(name: str) -> LimitError:
    return LimitError(name, "needs more memory than there is", FEWER_PAGES)


def _is_for_want_of_memory(error: BaseException | None) -> bool:
    if error is None:
        return False
    is_own = isinstance(error, MemoryError) or getattr(error, "errno", None) == errno.ENOMEM
    return is_own or bool(_NO_MEMORY.search(str(error))) or _is_for_want_of_memory(error.__cause__)
