"""What the pool and the cluster both offer."""

from __future__ import annotations

from collections.abc import Collection
from typing import TYPE_CHECKING, Protocol

from tabx.options import Source
from tabx.workers.steps import Attempt, Step

if TYPE_CHECKING:
    from concurrent.futures import Future

STEPS_PER_WORKER = 2
"""One in hand and one waiting, so that no worker idles while outputs are written."""


class WorkerDiedError(Exception):
    """The process that did a step ended without an answer. Says how."""


class WorkerStarvedError(WorkerDiedError):
    """The system killed it to free memory."""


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
