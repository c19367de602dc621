"""Worker processes on this machine. Pebble replaces one that dies or overruns, and the others go on."""

import ctypes
import importlib
import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Collection
from concurrent.futures import FIRST_COMPLETED, Future, wait
from concurrent.futures.process import BrokenProcessPool
from contextlib import suppress
from pathlib import Path
from typing import Any

from pebble import ProcessExpired, ProcessPool

from tabx.errors import WorkersError
from tabx.options import Source
from tabx.workers.interface import STEPS_PER_WORKER, PoolBrokeError, WorkerDiedError, WorkerStarvedError
from tabx.workers.steps import Attempt, Step, attempt

HEALTH_CHECK_S = 1
PR_SET_PDEATHSIG = 1
FIRST_TO_GO_WITHOUT_MEMORY = "1000"
STDOUT_FD = 1
MEMORY_EVENTS = Path("/proc/vmstat")


class Pool:
    def __init__(self, jobs: int, *, fork: bool = sys.platform == "linux") -> None:
        """Forked workers share the loaded pipeline, so they start at once and take less memory."""
        self.capacity = jobs * STEPS_PER_WORKER
        self._jobs = jobs
        self._context: Any = multiprocessing.get_context("fork" if fork else "spawn")
        self._pool: ProcessPool | None = None
        self._unanswered: dict[Future[Attempt], int] = {}
        """With the system's count of kills for want of memory, from when each was handed out."""
        if fork:
            importlib.import_module("tabx.pipeline")

    def share(self, source: Source) -> Source:
        return source

    def submit(self, timeout_s: float, step: Step, *arguments: object) -> Future[Attempt]:
        self._drop_if_broken()
        if self._pool is None:
            self._pool = ProcessPool(self._jobs, initializer=_prepare, initargs=[os.getpid()], context=self._context)
        try:
            future = self._pool.schedule(attempt, (step, *arguments), timeout=timeout_s)
        except (OSError, RuntimeError) as error:
            cause = f"the workers cannot be started ({error.__cause__ or error})"
            raise WorkersError("--jobs", cause, "Give a lower number") from error
        self._unanswered[future] = _kills_for_memory()
        return future

    def wait(self, futures: Collection[Future[Attempt]]) -> set[Future[Attempt]]:
        while not (done := wait(futures, HEALTH_CHECK_S, FIRST_COMPLETED).done):
            self._drop_if_broken()
        return done

    def result(self, future: Future[Attempt]) -> Attempt:
        kills_before = self._unanswered.pop(future)
        try:
            return future.result()
        except ProcessExpired as error:
            code = error.exitcode
            kind = WorkerStarvedError if _kills_for_memory() > kills_before and code < 0 else WorkerDiedError
            raise kind(signal.strsignal(-code) if code < 0 else f"exit code {code}") from None
        except BrokenProcessPool as error:
            raise PoolBrokeError(str(error.__cause__ or error)) from None

    def close(self) -> None:
        if self._pool is not None:
            self._pool.stop()
            self._pool.join()
            self._pool = None

    def _drop_if_broken(self) -> None:
        """Pebble gives up if a worker dies between two steps, and forgets the steps that were waiting."""
        if self._pool is not None and not self._pool.active:
            self.close()
            for future in self._unanswered:
                if not future.done():
                    future.set_exception(BrokenProcessPool("a worker ended between two steps"))


def _kills_for_memory() -> int:
    """Linux counts them. Under a container's limit, that is the only sign of why a process is gone."""
    with suppress(OSError, IndexError):
        return int(MEMORY_EVENTS.read_text().partition("oom_kill ")[2].split()[0])
    return 0


def _prepare(parent: int) -> None:
    """A worker writes nothing, so it may end at any moment; and it must not outlive its run."""
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    os.dup2(os.open(os.devnull, os.O_WRONLY), STDOUT_FD)
    if sys.platform == "linux" and hasattr(signal, "SIGKILL"):
        ctypes.CDLL(None).prctl(PR_SET_PDEATHSIG, signal.SIGKILL)
        with suppress(OSError):
            Path("/proc/self/oom_score_adj").write_text(FIRST_TO_GO_WITHOUT_MEMORY)
        if os.getppid() != parent:
            os._exit(0)
    else:
        threading.Thread(target=_end_with_parent, daemon=True).start()
    importlib.import_module("tabx.pipeline")


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(0)
