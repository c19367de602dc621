"""`tabx convert --combine` without a ledger: every input is read each time."""

import os
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from tabx.combine import outputs, stored
from tabx.combine.collection import collect
from tabx.combine.summary import Lack, lack_of
from tabx.conversion.inputs import STDIN, Input, plan
from tabx.conversion.result import Recipe
from tabx.conversion.write import sweep, write_error, write_files
from tabx.errors import unreadable
from tabx.folders.search import Patterns, common_root, relative, scan
from tabx.terminal import streams
from tabx.terminal.files import list_files, results
from tabx.terminal.report import Report
from tabx.workers.options import WorkerOptions


class Listed:
    """The named files and those in the named folders, each once."""

    def __init__(
        self, files: Sequence[Input], folders: Sequence[Path], output: Path | None, patterns: Patterns
    ) -> None:
        homes = [*folders, *(item.path.parent for item in files if item.path)]
        self._root = common_root(list(dict.fromkeys(homes)) or [Path()])
        self.unlisted: dict[Path, OSError] = {}
        paths = [STDIN if item.path is None else str(item.path) for item in files]
        for folder in folders:
            for listing in scan(folder, [folder], output or folder, patterns):
                if listing.error:
                    self.unlisted[folder / listing.folder] = listing.error
                found = (listing.folder + name for name in listing.names)
                paths += [str(folder / path) for path in found if patterns.takes(path)]
        self.inputs = plan(paths, None)

    def source(self, path: Path | None) -> str:
        """As a folder run on their common folder would name it."""
        return STDIN if path is None else relative(os.path.abspath(path), os.path.abspath(self._root))


def combine_files(
    listed: Listed, output: Path, recipe: Recipe, workers: WorkerOptions, report: Report, *, force: bool, dry_run: bool
) -> None:
    if dry_run:
        list_files(listed.inputs)
        return
    with report.catching(outputs.STEM), _scratch() as scratch, collect(scratch) as collection:
        for folder, error in listed.unlisted.items():
            report.fail(failure := unreadable(str(folder), error))
            collection.miss(Lack(f"{listed.source(folder)}/", False, failure.cause))
        with closing(results(listed.inputs, recipe, workers, report)) as ends:
            for item, result in ends:
                report.outcome(item.name, result)
                source, is_included = listed.source(item.path), stored.ENDING in result.outputs
                if is_included:
                    collection.add(source, result.outputs[stored.ENDING])
                if lack := lack_of(source, result.errors, is_included=is_included):
                    collection.miss(lack)
        contents = {}
        if recipe.streamed:
            for path in outputs.stream(collection, recipe.formats[0], recipe.writing).values():
                streams.copy_to_stdout(path)
        else:
            written = outputs.files(collection, recipe.formats, recipe.writing)
            contents = {output / f"{outputs.STEM}{ending}": path for ending, path in written.items()}
            sweep(output)
            write_files(contents, force=force)
        report.combined(collection.summary(tidy=recipe.writing.tidy, is_matched=bool(recipe.match)), list(contents))


@contextmanager
def _scratch() -> Iterator[Path]:
    try:
        folder = TemporaryDirectory(prefix="tabx-", ignore_cleanup_errors=True)
    except OSError as error:
        raise write_error("the temporary folder", error) from error
    with folder as name:
        yield Path(name)
