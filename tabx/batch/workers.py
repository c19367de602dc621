"""Where the steps of a run are done: on this machine's cores, or on a cluster."""

from __future__ import annotations

import math
import os
from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Protocol

from tabx.batch.steps import Attempt, Step
from tabx.options import Source

if TYPE_CHECKING:
    from concurrent.futures import Future

STEPS_PER_WORKER = 2
"""One in hand and one waiting, so that no worker idles while outputs are written."""
CPU_QUOTA = Path("/sys/fs/cgroup/cpu.max")


class WorkerDiedError(Exception):
    """The process that did a step ended without an answer. Says how."""


class PoolBrokeError(Exception):
    """A step was lost, through no fault of its own."""


class Workers(Protocol):
    @property
    def capacity(self) -> int:
        """How many steps to keep in flight."""

    def share(self, source: Source) -> object:
        """What steps are to be given as this source."""

    def submit(self, timeout_s: float, step: Step, *arguments: object) -> Future[Attempt]: ...

    def wait(self, futures: Collection[Future[Attempt]]) -> set[Future[Attempt]]:
        """Those that have ended, once there is one."""

    def result(self, future: Future[Attempt]) -> Attempt:
        """Raises TimeoutError, WorkerDiedError or PoolBrokeError."""

    def close(self) -> None:
        """Drop all steps at once."""


@dataclass(frozen=True, slots=True, kw_only=True)
class WorkerOptions:
    jobs: int
    timeout_s: float | None = None
    scheduler: str | None = None

    def start(self) -> Workers:
        if self.scheduler:
            from tabx.batch.cluster import Cluster

            return Cluster(self.scheduler)
        from tabx.batch.pool import Pool

        return Pool(self.jobs)


def usable_cores() -> int:
    """Those that this process may run on, within the quota of its container."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    with suppress(OSError, ValueError):
        quota_us, period_us = map(int, CPU_QUOTA.read_text().split())
        return min(cores, math.ceil(quota_us / period_us))
    return cores
