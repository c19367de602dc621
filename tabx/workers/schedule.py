"""Hands the steps of many inputs to the workers, a bounded number at a time. Each input fails alone."""

from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import Future
from contextlib import closing
from dataclasses import dataclass, field, replace
from itertools import chain
from typing import Generic, TypeVar

from tabx.conversion.corrections import with_corrections
from tabx.conversion.result import Recipe, Result
from tabx.conversion.unforeseen import FEWER_PAGES, out_of_memory
from tabx.errors import InputError, LimitError, TabxError, UsageError, WorkersError, unreadable
from tabx.limits import MEGABYTE, check_size
from tabx.options import Source
from tabx.workers import steps
from tabx.workers.interface import PoolBrokeError, WorkerDiedError, Workers, WorkerStarvedError
from tabx.workers.options import WorkerOptions
from tabx.workers.steps import Attempt, Long, Step, Whole

STEP_TIMEOUT_S = 600
"""Where no --timeout bounds the whole input."""
MAX_DEATHS = 2
"""A worker's first death may have had nothing to do with its step."""
MAX_LOSSES = 4
MAX_BYTES_IN_FLIGHT = 500 * MEGABYTE

Tag = TypeVar("Tag")
OnProgress = Callable[[int, float], None]
"""Takes the pages that were just read, and their share of their input."""


@dataclass(eq=False, slots=True)
class Job(Generic[Tag]):
    source: Source
    name: str
    tag: Tag
    """The caller's own."""


@dataclass(eq=False, slots=True)
class _Underway:
    job: Job
    recipe: Recipe
    """With the input's own corrections."""
    size_bytes: int = 0
    shared: object = None
    seconds: float = 0
    share_done: float = 0
    pages: int = 0
    runs: int = 0
    readings: dict[int, bytes] = field(default_factory=dict)
    """By first page."""


@dataclass(slots=True)
class _Task:
    of: _Underway
    step: Step
    pages: list[int] = field(default_factory=list)
    deaths: int = 0
    losses: int = 0


def convert_all(
    jobs: Iterable[Job[Tag]], recipe: Recipe, options: WorkerOptions, on_progress: OnProgress
) -> Generator[tuple[Job[Tag], Result], None, None]:
    """In the order in which they end. Jobs are drawn as there is room, and no worker is started before the first."""
    jobs = iter(jobs)
    if first := next(jobs, None):
        with closing(options.start()) as workers:
            yield from _Schedule(workers, recipe, options.timeout_s, on_progress).run(chain([first], jobs))


class _Schedule:
    def __init__(self, workers: Workers, recipe: Recipe, timeout_s: float | None, on_progress: OnProgress) -> None:
        self._workers, self._recipe, self._timeout_s, self._on_progress = workers, recipe, timeout_s, on_progress
        self._underway: set[_Underway] = set()
        self._waiting: deque[_Task] = deque()
        self._in_flight: dict[Future[Attempt], _Task] = {}
        self._ended: deque[tuple[Job, Result]] = deque()

    def run(self, jobs: Iterator[Job]) -> Iterator[tuple[Job, Result]]:
        while True:
            self._fill(jobs)
            if self._ended:
                yield self._ended.popleft()
            elif self._in_flight:
                for future in self._workers.wait(self._in_flight):
                    self._collect(future)
            else:
                return

    def _fill(self, jobs: Iterator[Job]) -> None:
        """Inputs that are under way come first, so that few are open at once."""
        capacity = self._workers.capacity
        while len(self._in_flight) < capacity and len(self._ended) <= capacity:
            if self._waiting:
                self._submit(self._waiting.popleft())
            elif sum(each.size_bytes for each in self._underway) < MAX_BYTES_IN_FLIGHT and (job := next(jobs, None)):
                self._admit(job)
            else:
                return

    def _admit(self, job: Job) -> None:
        underway = _Underway(job, self._recipe)
        self._underway.add(underway)
        try:
            underway.size_bytes = len(job.source) if isinstance(job.source, bytes) else job.source.stat().st_size
            check_size(job.name, underway.size_bytes, self._recipe.options.limits)
            underway.recipe = replace(self._recipe, options=with_corrections(job.source, self._recipe.options))
            underway.shared = self._workers.share(job.source)
            self._waiting.append(_Task(underway, steps.begin))
        except (InputError, UsageError) as error:
            self._fail(underway, error)
        except OSError as error:
            self._fail(underway, unreadable(job.name, error))

    def _submit(self, task: _Task) -> None:
        underway = task.of
        if underway not in self._underway:
            return
        source = underway.shared
        if task.step is steps.finish:
            source = [reading for _, reading in sorted(underway.readings.items())]
        arguments = [source, underway.job.name, underway.recipe, *([task.pages] if task.pages else [])]
        timeout_s = STEP_TIMEOUT_S if self._timeout_s is None else self._timeout_s - underway.seconds
        if timeout_s > 0:
            self._in_flight[self._workers.submit(timeout_s, task.step, *arguments)] = task
        else:
            self._time_out(underway)

    def _collect(self, future: Future[Attempt]) -> None:
        task = self._in_flight.pop(future)
        try:
            attempt = self._workers.result(future)
        except TimeoutError:
            self._time_out(task.of)
        except WorkerDiedError as death:
            task.deaths += 1
            if task.deaths < MAX_DEATHS:
                self._waiting.appendleft(task)
            elif isinstance(death, WorkerStarvedError):
                self._fail(task.of, out_of_memory(task.of.job.name))
            else:
                remedy = f"It may have run out of memory. {FEWER_PAGES}, or report it"
                self._fail(task.of, TabxError(task.of.job.name, f"crashed its worker ({death})", remedy))
        except PoolBrokeError as error:
            task.losses += 1
            if task.losses == MAX_LOSSES:
                raise WorkersError("--jobs", f"the workers keep failing ({error})", "Give a lower number") from None
            self._waiting.appendleft(task)
        else:
            if task.of in self._underway:
                self._advance(task, attempt)

    def _advance(self, task: _Task, attempt: Attempt) -> None:
        underway = task.of
        underway.seconds += attempt.seconds
        match attempt.value:
            case TabxError() as error:
                self._fail(underway, error)
            case Whole(result, pages):
                self._end(underway, result, pages)
            case Long(pages) as long:
                runs = long.runs()
                underway.pages, underway.runs = len(pages), len(runs)
                self._waiting += (_Task(underway, steps.read_run, run) for run in runs)
            case bytes() as reading:
                underway.readings[task.pages[0]] = reading
                share = len(task.pages) / underway.pages
                underway.share_done += share
                self._on_progress(len(task.pages), share)
                if len(underway.readings) == underway.runs:
                    self._waiting.appendleft(_Task(underway, steps.finish))
            case Result() as result:
                self._end(underway, result)

    def _time_out(self, underway: _Underway) -> None:
        cause = f"takes longer than {self._timeout_s or STEP_TIMEOUT_S:g} s"
        self._fail(underway, LimitError(underway.job.name, cause, "Raise the limit with --timeout"))

    def _fail(self, underway: _Underway, error: TabxError) -> None:
        if underway in self._underway:
            self._end(underway, Result(errors=[error]))

    def _end(self, underway: _Underway, result: Result, pages: int = 0) -> None:
        self._underway.remove(underway)
        self._on_progress(pages, 1 - underway.share_done)
        self._ended.append((underway.job, result))
