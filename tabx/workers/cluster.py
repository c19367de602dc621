"""Workers on Dask distributed. An input travels as bytes and so do its outputs, so they need no shared disk."""

import logging
import multiprocessing
import multiprocessing.util
import os
import threading
import time
from collections.abc import Collection, Iterator
from concurrent.futures import FIRST_COMPLETED, CancelledError, Future, wait
from contextlib import contextmanager
from pathlib import Path

from tabx.conversion.version import converter_version
from tabx.errors import UsageError, WorkersError
from tabx.options import Source
from tabx.workers.interface import STEPS_PER_WORKER, WorkerDiedError
from tabx.workers.pool import Pool
from tabx.workers.steps import Attempt, Step

try:
    import dask
    import distributed
except ImportError:
    raise UsageError("--scheduler", "needs Dask", 'In a checkout of tabx, run: pip install ".[cluster]"') from None

CLOSE_TIMEOUT_S = 10
NO_WORKERS_TIMEOUT_S = 60
HEAD_COUNT_S = 2
SAME_TABX = "Install the same tabx, with the same weights, on every worker"

_on_this_thread = threading.local()


class Cluster:
    def __init__(self, address: str) -> None:
        self._address, self._version = address, converter_version()
        dask.config.set({"distributed.admin.large-graph-warning-threshold": "1 TB"})  # inputs are sent on purpose
        for logger in ("distributed", "distributed.client"):  # what Dask recovers from is no news for cron
            logging.getLogger(logger).setLevel(logging.CRITICAL)
        try:
            self._client = distributed.Client(address, set_as_default=False)
        except (OSError, ValueError, TypeError, RuntimeError) as error:
            remedy = "Check the address, and that dask scheduler runs there"
            raise WorkersError(address, f"cannot be reached ({error})", remedy) from None
        self._executor = self._client.get_executor(pure=False)
        self.capacity = 0
        self._counted_at = self._manned_at = time.monotonic()
        try:
            self._count_heads()
            while not self.capacity:
                time.sleep(HEAD_COUNT_S)
                self._count_heads()
            self._check_versions()
        except BaseException:
            self.close()
            raise

    def share(self, source: Source) -> object:
        """A task rather than scattered data, so that the scheduler can make it again when a worker is lost."""
        content = source.read_bytes() if isinstance(source, Path) else source
        with self._connected():
            return self._client.submit(bytes, content, pure=False)

    def submit(self, timeout_s: float, step: Step, *arguments: object) -> Future[Attempt]:
        with self._connected():
            return self._executor.submit(run_step, self._version, timeout_s, step, *arguments)

    def wait(self, futures: Collection[Future[Attempt]]) -> set[Future[Attempt]]:
        while True:
            if time.monotonic() - self._counted_at > HEAD_COUNT_S:
                self._count_heads()
            if done := wait(futures, HEAD_COUNT_S, FIRST_COMPLETED).done:
                return done

    def result(self, future: Future[Attempt]) -> Attempt:
        try:
            return future.result()
        except distributed.KilledWorker:
            raise WorkerDiedError("several of Dask's workers were lost over it") from None
        except CancelledError:
            raise self._lost() from None

    def close(self) -> None:
        self._client.close(timeout=CLOSE_TIMEOUT_S)

    def _count_heads(self) -> None:
        """Workers may come and go during a run."""
        with self._connected():
            threads = sum(self._client.nthreads().values())
        self._counted_at = time.monotonic()
        if threads:
            self.capacity, self._manned_at = threads * STEPS_PER_WORKER, self._counted_at
        elif self._counted_at - self._manned_at > NO_WORKERS_TIMEOUT_S:
            cause = f"has had no workers for {NO_WORKERS_TIMEOUT_S} s"
            raise WorkersError(self._address, cause, f"Start some with: dask worker {self._address}")

    def _check_versions(self) -> None:
        with self._connected():
            versions = self._client.run(converter_version, on_error="return")
        for worker, version in sorted(versions.items()):
            if not isinstance(version, OSError):  # which says only that the worker has just gone
                _refuse_if_other(worker, version if isinstance(version, str) else f"no tabx ({version})", self._version)

    @contextmanager
    def _connected(self) -> Iterator[None]:
        try:
            yield
        except Exception as error:
            if isinstance(error, OSError | CancelledError) or self._client.status != "running":
                raise self._lost() from None
            if isinstance(error, ImportError | AttributeError):
                raise WorkersError(self._address, f"lacks this tabx ({error})", SAME_TABX) from None
            raise

    def _lost(self) -> WorkersError:
        return WorkersError(self._address, "the scheduler was lost", "Start it, and run tabx again")


def run_step(version: str, timeout_s: float, step: Step, *arguments: object) -> Attempt:
    """On a Dask worker, each thread has a process of its own: MuPDF is not thread-safe, and may crash or hang."""
    _refuse_if_other(distributed.get_worker().address, converter_version(), version)  # it may have joined late
    if not hasattr(_on_this_thread, "pool"):
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
        multiprocessing.current_process().daemon = False  # as which Dask starts it, and then it may have no children
        _on_this_thread.pool = Pool(1, fork=False)
        multiprocessing.util.Finalize(None, _on_this_thread.pool.close, exitpriority=0)  # or its exit would wait
    pool: Pool = _on_this_thread.pool
    (future,) = pool.wait([pool.submit(timeout_s, step, *arguments)])
    return pool.result(future)


def _refuse_if_other(worker: str, its_version: str, version: str) -> None:
    if its_version != version:
        raise WorkersError(worker, f"this worker is refused: it has {its_version}, and the run {version}", SAME_TABX)
