"""The errors that stand for faults which nobody foresaw."""

import os
from collections.abc import Iterator
from contextlib import contextmanager

from tabx.errors import TabxError

FEWER_PAGES = "Convert a part at a time with --pages"


@contextmanager
def explained(name: str) -> Iterator[None]:
    """Whatever goes wrong inside comes out as a TabxError about the named input."""
    try:
        yield
    except TabxError:
        raise
    except MemoryError:
        raise TabxError(name, "needs more memory than there is", FEWER_PAGES) from None
    except Exception as error:
        if os.environ.get("TABX_DEBUG"):
            raise
        cause = f"met a fault in tabx ({type(error).__name__}: {error})"
        raise TabxError(name, cause, "Please report it; TABX_DEBUG=1 shows where it lies") from None
