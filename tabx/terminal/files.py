"""`tabx convert` on files: no ledger, and the results in the order of the arguments."""

import codecs
import os
import sys
from collections.abc import Generator, Iterator, Sequence
from contextlib import closing
from dataclasses import replace

from tabx.conversion import convert
from tabx.conversion.inputs import Input, changed_since, stamp
from tabx.conversion.result import Recipe, Result, document_to_result
from tabx.conversion.unforeseen import explained
from tabx.conversion.write import sweep
from tabx.errors import PasswordError, TabxError
from tabx.options import OnPage, Options, Source
from tabx.terminal import streams
from tabx.terminal.opening import can_ask_for_password, opened_by
from tabx.terminal.report import Report
from tabx.workers.options import WorkerOptions
from tabx.workers.steps import PAGES_PER_STEP, chosen_pages


def convert_files(
    inputs: Sequence[Input], recipe: Recipe, workers: WorkerOptions, report: Report, *, force: bool
) -> None:
    if not recipe.streamed:
        for folder in {item.folder for item in inputs}:
            sweep(folder)
    stdout_is_begun = False
    with closing(results(inputs, recipe, workers, report)) as ends:
        for item, result in ends:
            with report.catching(item.name):
                if recipe.streamed:
                    for content in result.outputs.values():
                        rest = content.removeprefix(codecs.BOM_UTF8)
                        following = rest.partition(b"\n")[2] if recipe.writing.tidy else b"\n" + rest
                        streams.write_stdout(following if stdout_is_begun else content)
                        stdout_is_begun = True
                    report.outcome(item.name, result, with_titles=True)
                else:
                    report.outcome(item.name, result, convert.save(item, result.outputs, force=force), with_titles=True)


def list_files(inputs: Sequence[Input]) -> None:
    for item in inputs:
        exists = item.path is None or os.path.exists(item.path)
        streams.write_line(f"{item.name}: {'named as a file' if exists else 'does not exist'}")


def results(
    inputs: Sequence[Input], recipe: Recipe, workers: WorkerOptions, report: Report
) -> Generator[tuple[Input, Result], None, None]:
    if not _needs_workers(inputs, recipe, workers):
        yield from ((item, _here(item, recipe, report)) for item in inputs)
        return
    locked = []
    for item, result in _on_workers(inputs, recipe, workers, report):
        if any(isinstance(error, PasswordError) for error in result.errors) and can_ask_for_password():
            locked.append(item)
        else:
            yield item, result
    yield from ((item, _here(item, recipe, report)) for item in locked)


def _needs_workers(inputs: Sequence[Input], recipe: Recipe, workers: WorkerOptions) -> bool:
    """One short file is converted sooner than workers are started."""
    if workers.scheduler or workers.timeout_s:
        return True
    if workers.jobs == 1:
        return False
    if len(inputs) != 1:
        return bool(inputs)
    (item,) = inputs
    if item.path is None or not os.path.isfile(item.path):
        return False
    try:
        with explained(item.name):
            return len(chosen_pages(item.path, item.name, recipe.options)) > 2 * PAGES_PER_STEP
    except TabxError:
        return False


def _here(item: Input, recipe: Recipe, report: Report) -> Result:
    def to_result(source: Source, name: str, options: Options, on_page: OnPage | None) -> Result:
        return document_to_result(
            convert.extract(source, name, options, on_page), name, replace(recipe, options=options)
        )

    before = stamp(item.path)
    try:
        with explained(item.name):
            result = opened_by(to_result, item, recipe.options, report)
    except TabxError as error:
        result = Result(errors=[error])
    return _unless_changed(result, item, before)


def _unless_changed(result: Result, item: Input, before: str | None) -> Result:
    change = changed_since(before, item.path, item.name)
    return Result(errors=[change]) if change else result


def _on_workers(
    inputs: Sequence[Input], recipe: Recipe, workers: WorkerOptions, report: Report
) -> Iterator[tuple[Input, Result]]:
    from tabx.workers.schedule import Job, convert_all

    ended: dict[Input, Result] = {}

    def jobs() -> Iterator[Job[tuple[Input, str | None]]]:
        for item in inputs:
            try:
                yield Job(streams.whole_source(item, recipe.options.limits), item.name, (item, stamp(item.path)))
            except TabxError as error:
                ended[item] = Result(errors=[error])

    shares_the_screen = recipe.streamed and not recipe.combined and sys.stdout.isatty()
    with (
        (Report(quiet=True) if shares_the_screen else report).progress_of_run(len(inputs)) as on_progress,
        closing(convert_all(jobs(), recipe, workers, on_progress)) as ends,
    ):
        for item in inputs:
            while item not in ended and (end := next(ends, None)):
                job, result = end
                ended[job.tag[0]] = _unless_changed(result, *job.tag)
            yield item, ended.pop(item)
