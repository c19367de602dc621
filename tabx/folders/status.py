"""What the ledger of an output folder says about each input."""

import os
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from tabx.combine import stored
from tabx.combine.outputs import STEM
from tabx.combine.summary import Extent, Lack
from tabx.conversion.write import digest
from tabx.folders.arrival import Look
from tabx.folders.combined_record import load_record
from tabx.folders.ledger import Entry, Ledger, State

FORMAT_VERSION = 1
DELETED = "deleted"
STATES = (State.DONE.value, State.DOUBTFUL.value, State.FAILED.value, State.PENDING.value, DELETED)


@dataclass(frozen=True, slots=True, kw_only=True)
class InputStatus:
    """Its fields are the keys of `tabx status --json`."""

    path: str
    state: str
    reasons: list[str]
    exit_code: int
    tables: int | None
    outputs: list[str]
    sha256: str
    version: str


@dataclass(frozen=True, slots=True, kw_only=True)
class CombinedStatus:
    """Its fields are the keys under "combined" in `tabx status --json`."""

    up_to_date: bool
    outputs: list[str]
    tables: list[Extent]
    lacks: list[Lack]
    notices: list[str]


def combined_status(folder: Path) -> CombinedStatus | None:
    if (record := load_record(folder)) is None:
        return None
    return CombinedStatus(
        up_to_date=record.up_to_date,
        outputs=sorted({STEM + output.ending for output in record.outputs}),
        tables=record.summary.tables,
        lacks=record.summary.lacks,
        notices=record.summary.notices,
    )


def statuses(folder: Path, ledger: Ledger) -> Iterator[InputStatus]:
    for entry in ledger:
        problems = [f"{_place(entry, name)}{cause}. {remedy}." for _, name, cause, remedy in entry.problems]
        yield InputStatus(
            path=entry.path,
            state=_state(folder, entry),
            reasons=problems + entry.doubts,
            exit_code=entry.problems[0].exit_code if entry.problems else 0,
            tables=entry.tables,
            outputs=sorted({entry.stem + output.ending for output in entry.outputs if output.ending != stored.ENDING}),
            sha256=entry.sha256,
            version=entry.version,
        )


def _state(folder: Path, entry: Entry) -> str:
    """An input that was taken away needs no more attention, unless its whole folder is out of reach."""
    root = folder / entry.root
    if entry.state is State.DONE:
        return entry.state.value
    if os.path.isdir(root) and not os.path.lexists(root / entry.path):
        return DELETED
    if entry.state is State.DOUBTFUL and not _is_replaced(root / entry.path, entry):
        return entry.state.value
    return (State.FAILED if entry.state is State.FAILED else State.PENDING).value


def _is_replaced(path: Path, entry: Entry) -> bool:
    try:
        return Look.at(path).stamp != entry.stamp and digest(path) != entry.sha256
    except OSError:
        return False


def _place(entry: Entry, name: str) -> str:
    """What a problem's name adds to the input's own: pages, a table, or an output."""
    place = name.replace(os.sep, "/").rpartition(entry.path.rstrip("/"))[2].removeprefix(", ")
    return f"{place}: " if place else ""
