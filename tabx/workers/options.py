"""Where the steps of a run are done: on this machine's cores, or on a cluster."""

import math
import os
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from tabx.workers.interface import Workers

CPU_QUOTA = Path("/sys/fs/cgroup/cpu.max")


@dataclass(frozen=True, slots=True, kw_only=True)
class WorkerOptions:
    jobs: int
    timeout_s: float | None = None
    scheduler: str | None = None

    def start(self) -> Workers:
        if self.scheduler:
            from tabx.workers.cluster import Cluster

            return Cluster(self.scheduler)
        from tabx.workers.pool import Pool

        return Pool(self.jobs)


def usable_cores() -> int:
    """Those that this process may run on, within the quota of its container."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    with suppress(OSError, ValueError):
        quota_us, period_us = map(int, CPU_QUOTA.read_text().split())
        return min(cores, math.ceil(quota_us / period_us))
    return cores
