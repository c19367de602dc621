"""How an output folder was last converted, as far as the ledger does not say and a review needs to know."""

import json
import os
import shlex
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass, field
from pathlib import Path

from tabx.conversion.write import write_files
from tabx.export.options import ExportOptions
from tabx.folders.lock import STATE_FOLDER, too_new
from tabx.folders.request import Request
from tabx.folders.search import relative

FORMAT_VERSION = 1
RECORD = Path(STATE_FOLDER, "last-run.json")
PASSWORD = "--password"
NOT_TO_BE_REPEATED = ("--force", "--reconvert", "--retry-failed")


@dataclass(frozen=True, slots=True, kw_only=True)
class LastRun:
    arguments: Sequence[str] = ()
    started_in: Path = Path()
    corrections_folder: Path | None = None
    writing: ExportOptions = field(default_factory=ExportOptions)

    def command(self, corrections_folder: Path | None) -> str | None:
        """The line that repeats it from the present folder, with the corrections that are kept there."""
        if not self.arguments:
            return None
        is_named = any(argument.partition("=")[0] == "--corrections" for argument in self.arguments)
        is_known = corrections_folder is None or (is_named and corrections_folder == self.corrections_folder)
        more = [] if is_known else ["--corrections", os.path.abspath(corrections_folder or "")]
        way = "" if self.started_in == Path.cwd() else f"cd {shlex.quote(str(self.started_in))} && "
        return way + shlex.join(["tabx", *self.arguments, *more])


def save_last_run(request: Request) -> None:
    """Folders are kept as seen from the output folder, so that they can move together."""
    output, corrections = os.path.realpath(request.output), request.recipe.options.corrections_folder
    defaults = asdict(ExportOptions())
    content = {
        "format_version": FORMAT_VERSION,
        "arguments": list(_repeatable(request.arguments)),
        "started_in": relative(os.getcwd(), output),
        "corrections": corrections and relative(os.path.realpath(corrections), output),
        "writing": {name: own for name, own in asdict(request.recipe.writing).items() if own != defaults[name]},
    }
    write_files({request.output / RECORD: f"{json.dumps(content)}\n".encode()}, force=True)


def _repeatable(arguments: Sequence[str]) -> Iterator[str]:
    rest = iter(arguments)
    for argument in rest:
        if argument == PASSWORD:
            next(rest, None)
        elif not argument.startswith(f"{PASSWORD}=") and argument not in NOT_TO_BE_REPEATED:
            yield argument


def load_last_run(output: Path) -> LastRun:
    """A blank one if the record is damaged, or the run was made by a release that kept none."""
    try:
        content = json.loads((output / RECORD).read_bytes())
        if content["format_version"] > FORMAT_VERSION:
            raise too_new(output / RECORD, content["format_version"], FORMAT_VERSION)
        started_in, corrections = (
            own and Path(os.path.realpath(output / own)) for own in (content["started_in"], content["corrections"])
        )
        return LastRun(
            arguments=list(map(str, content["arguments"])),
            started_in=started_in,
            corrections_folder=corrections,
            writing=ExportOptions(**content["writing"]),
        )
    except (OSError, ValueError, TypeError, KeyError):
        return LastRun()
