"""Calls into MuPDF, made quiet and safe to interrupt."""

import signal
import threading
from collections.abc import Callable
from functools import partial
from types import FrameType
from typing import Any, Self

import pymupdf
from pymupdf import mupdf

MUPDF_ERRORS = (mupdf.FzErrorBase, RuntimeError, ValueError)
"""What MuPDF and PyMuPDF raise on a damaged file."""

_SIGNALS = [getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGALRM") if hasattr(signal, name)]


class Guard:
    """Inside it, MuPDF prints nothing; `messages` gives what it had to say.

    MuPDF calls back into Python, and would take an exception raised there, such as KeyboardInterrupt, for damage
    to the file. So what a signal handler raises stops MuPDF through `cookie`, and is raised again on the way out.
    """

    def __init__(self) -> None:
        self.cookie = mupdf.FzCookie()
        self._handlers: dict[int, Any] = {}
        self._interruption: BaseException | None = None

    def __enter__(self) -> Self:
        tools = pymupdf.TOOLS
        self._shown = tools.mupdf_display_errors(), tools.mupdf_display_warnings()
        tools.mupdf_display_errors(False)
        tools.mupdf_display_warnings(False)
        self.messages()
        if threading.current_thread() is threading.main_thread():
            for number in _SIGNALS:
                if callable(handler := signal.getsignal(number)):
                    self._handlers[number] = signal.signal(number, partial(self._defer, handler))
        return self

    def __exit__(self, *_: object) -> None:
        tools = pymupdf.TOOLS
        self.messages()
        tools.mupdf_display_errors(self._shown[0])
        tools.mupdf_display_warnings(self._shown[1])
        for number, handler in self._handlers.items():
            signal.signal(number, handler)
        if self._interruption:
            raise self._interruption

    def messages(self) -> str:
        """Since it was last asked."""
        return pymupdf.TOOLS.mupdf_warnings(reset=True)

    def _defer(self, handler: Callable[..., object], number: int, frame: FrameType | None) -> None:
        try:
            handler(number, frame)
        except BaseException as interruption:
            self._interruption = interruption
            self.cookie.set_abort()
