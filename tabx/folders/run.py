"""A folder run: survey, convert what is due, and record each outcome as soon as it is known."""

from array import array
from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, closing
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple, Protocol

from tabx.combine.outputs import STEM
from tabx.conversion.result import Result
from tabx.conversion.version import converter_version
from tabx.conversion.write import digest
from tabx.errors import NeedsOcrError, OutputError, TabxError, WeightsError, unreadable
from tabx.folders.arrival import Look
from tabx.folders.combined_record import mark_out_of_date
from tabx.folders.combining import Combiner, Outcome
from tabx.folders.due import Tally, survey
from tabx.folders.kept_templates import keep_templates
from tabx.folders.last_run import save_last_run
from tabx.folders.ledger import Entry, Ledger, Problem, State
from tabx.folders.lock import copy_ledger, hold_ledger
from tabx.folders.publish import OutputFolder
from tabx.folders.request import Request
from tabx.workers.schedule import Job, OnProgress, convert_all

ENTRIES_PER_COMMIT = 10_000
"""So that a long survey does not shut out `tabx status`."""


class Listener(Protocol):
    def outcome(self, name: str, result: Result, written: list[Path]) -> None: ...

    def say(self, line: str) -> None: ...

    def warn(self, line: str) -> None: ...

    def progress_of_run(self, inputs: int) -> AbstractContextManager[OnProgress]: ...


class _Taken(NamedTuple):
    """An input as it was when its conversion began."""

    entry: Entry
    look: Look
    sha256: str
    options: str


def convert_folders(request: Request, listener: Listener) -> tuple[Tally, Outcome | None]:
    """With what came of combining, if that was asked for."""
    with hold_ledger(request.output, listener.warn) as ledger:
        save_last_run(request)
        tally = _Run(request, ledger, listener).run()
        return tally, Combiner(request, ledger).update() if request.recipe.combined else None


def rehearse(request: Request, on_due: Callable[[Path, str], None]) -> Tally:
    """Tells each input that a run would convert, and why. Changes nothing."""
    tally = Tally()
    with copy_ledger(request.output, or_new=True) as ledger:
        outputs = OutputFolder(request.output, request.formats, force=request.force)
        for due in survey(request, ledger, outputs, tally):
            path = request.root / due.entry.path
            if due.error:
                tally.failed += 1
            elif _is_being_written(path):
                tally.growing += 1
                continue
            else:
                tally.converted += 1
            on_due(path, due.reason)
        if request.recipe.combined and (tally.converted or Combiner(request, ledger).is_due()):
            on_due(request.output / STEM, "to be made anew")
    return tally


def _is_being_written(path: Path) -> bool:
    try:
        return Look.at(path).is_being_written()
    except OSError:
        return False


class _Run:
    def __init__(self, request: Request, ledger: Ledger, listener: Listener) -> None:
        self._request, self._ledger, self._listener = request, ledger, listener
        self._outputs = OutputFolder(request.output, request.formats, force=request.force)
        self._tally = Tally()

    def run(self) -> Tally:
        request = self._request
        self._outputs.clear_up(self._ledger)
        ids = array("q")  # all that is held in memory of a million inputs
        for due in survey(request, self._ledger, self._outputs, self._tally):
            if due.error:
                self._cannot_read(due.entry, due.error)
            elif due.entry.id:
                ids.append(due.entry.id)
                if len(ids) % ENTRIES_PER_COMMIT == 0:
                    self._ledger.commit()
        self._ledger.commit()
        if ids:
            mark_out_of_date(request.output)
            keep_templates(request.output, request.recipe.options.templates)
            with (
                self._listener.progress_of_run(len(ids)) as on_progress,
                closing(
                    convert_all(self._jobs(ids, on_progress), request.recipe, request.workers, on_progress)
                ) as ends,
            ):
                for job, result in ends:
                    self._conclude(job.tag, result)
        return self._tally

    def _jobs(self, ids: Iterable[int], on_progress: OnProgress) -> Iterator[Job[_Taken]]:
        for entry in map(self._ledger.__getitem__, ids):
            path = self._request.root / entry.path
            try:
                look = Look.at(path)
                if not look.is_being_written():
                    options = self._request.options_for(entry.path, sha256 := digest(path))
                    yield Job(path, str(path), _Taken(entry, look, sha256, options))
                    continue
                self._leave(path)
            except FileNotFoundError:
                pass  # taken away since the survey
            except OSError as error:
                self._cannot_read(entry, error)
            on_progress(0, 1)

    def _conclude(self, taken: _Taken, result: Result) -> None:
        entry, look, sha256, options = taken
        for error in result.errors:
            if isinstance(error, WeightsError):
                raise error  # every input would fail alike
        if result.errors:
            look.settle()
        if look.has_changed() or (result.errors and _is_being_written(look.path)):
            self._leave(look.path)
            return
        known = entry.problems if (entry.sha256, entry.options) == (sha256, options) else []
        entry.sha256, entry.stamp, entry.version = sha256, look.lasting_stamp, converter_version()
        entry.problems = known
        written: list[Path] = []
        if result.tables is not None:
            written, errors = self._outputs.publish(entry, result.outputs, self._ledger.store)
            result.errors += errors
        self._record(entry, result, written, options, retry=any(map(self._is_passing, result.errors)))

    def _is_passing(self, error: TabxError) -> bool:
        """Whether the cause lies outside the file, and may be gone by the next run."""
        lacks_ocr = isinstance(error, NeedsOcrError) and self._request.recipe.options.ocr != "never"
        return lacks_ocr or isinstance(error, OutputError)

    def _cannot_read(self, entry: Entry, error: OSError) -> None:
        name = str(self._request.root / entry.path)
        self._record(entry, Result(errors=[unreadable(name, error)]), [], self._request.options, retry=True)

    def _record(self, entry: Entry, result: Result, written: list[Path], options: str, *, retry: bool) -> None:
        """A failure is told before it is stored: a kill between the two has it told twice, rather than never."""
        request = self._request
        problems = [Problem(error.exit_code, error.name, error.cause, error.remedy) for error in result.errors]
        told = {problem.cause for problem in entry.problems if not request.retry_failed}
        news = [error for error in result.errors if error.cause not in told]
        if news or not problems:
            self._listener.outcome(str(request.root / entry.path), replace(result, errors=news), written)
        self._tally.converted += not problems
        self._tally.failed += bool(news)
        self._tally.failed_before += bool(problems and not news)
        doubts = result.doubts + result.alerts
        entry.state = State.FAILED if problems else State.DOUBTFUL if doubts else State.DONE
        entry.options, entry.limits, entry.retry = options, request.limits, retry
        entry.tables, entry.problems, entry.doubts = result.tables, problems, doubts
        self._outputs.forget_missing(entry)
        self._ledger.store(entry)

    def _leave(self, path: Path) -> None:
        self._tally.growing += 1
        self._listener.say(f"{path}: is still being written, and is left for the next run")
