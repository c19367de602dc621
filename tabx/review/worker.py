"""The one thread that touches the documents, as MuPDF needs. It does what is asked, and in between reads ahead."""

import queue
import time
from collections.abc import Callable
from concurrent.futures import Future
from typing import Any, TypeVar

from tabx.review.files import Files

PAUSE_AFTER_AN_EDIT_S = 0.3
"""Working ahead waits so long, since the page is being drawn and the next edit is likely to follow."""
IDLE_S = 0.25

Answer = TypeVar("Answer")


class Worker:
    def __init__(self, files: Files) -> None:
        self._files, self._is_idle = files, False
        self._jobs: queue.SimpleQueue[tuple[Callable[[], Any], Future[Any]] | None] = queue.SimpleQueue()

    def ask(self, job: Callable[[], Answer]) -> Answer:
        """From any thread."""
        answer: Future[Answer] = Future()
        self._jobs.put((job, answer))
        return answer.result()

    def stop(self) -> None:
        self._jobs.put(None)

    def run(self) -> None:
        try:
            while self._step():
                pass
        finally:
            self._files.close()

    def _step(self) -> bool:
        review = self._files.latest
        rests = review is None or (self._is_idle and not review.has_work)
        wait_s = IDLE_S if rests or not review else max(0, review.edited_at + PAUSE_AFTER_AN_EDIT_S - time.monotonic())
        try:
            asked = self._jobs.get(timeout=wait_s)
        except queue.Empty:
            self._is_idle = not (review and review.work())
            return True
        if asked:
            job, answer = asked
            try:
                answer.set_result(job())
            except Exception as error:
                answer.set_exception(error)
        return asked is not None
