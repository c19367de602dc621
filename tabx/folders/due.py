"""Compares the input folders with the ledger, to find what is due. No input is opened unless its stamp has changed."""

import os
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import chain, count

from tabx.conversion.inputs import folded, short
from tabx.conversion.version import converter_version
from tabx.conversion.write import digest
from tabx.errors import LimitError, PasswordError
from tabx.folders.arrival import Look
from tabx.folders.ledger import Entry, Ledger, State
from tabx.folders.publish import OutputFolder
from tabx.folders.request import Request
from tabx.folders.search import Listing, scan


@dataclass(slots=True)
class Tally:
    converted: int = 0
    failed: int = 0
    unchanged: int = 0
    failed_before: int = 0
    growing: int = 0
    skipped: int = 0


@dataclass(frozen=True, slots=True)
class Due:
    entry: Entry
    reason: str
    error: OSError | None = None
    """Set for a folder that cannot be listed."""


def survey(request: Request, ledger: Ledger, outputs: OutputFolder, tally: Tally) -> Iterator[Due]:
    """New inputs get their entries and names here, in the scan's order, so that names do not depend on timing."""
    if request.recipe.combined:
        ledger.begin_noting()
    for listing in scan(request.root, request.folders, request.output, request.patterns):
        tally.skipped += listing.others
        if request.recipe.combined:
            _note_found(listing, request, ledger)
        yield from _folder_due(listing, request, ledger)
        stems = Counter(folded(os.path.splitext(name)[0]) for name in listing.names)
        for name in listing.names:
            path = listing.folder + name
            if not request.patterns.takes(path):
                tally.skipped += 1
            elif (entry := _known(path, request, ledger)) is None:
                entry = Entry(None, path, request.root_from_output, _free_stem(listing.folder, name, stems, ledger))
                ledger.put(entry)
                yield Due(entry, "new")
            elif reason := _reason(entry, request, ledger, outputs):
                yield Due(entry, reason)
            elif entry.state is State.FAILED:
                tally.failed_before += 1
            else:
                tally.unchanged += 1


def _note_found(listing: Listing, request: Request, ledger: Ledger) -> None:
    if listing.error:
        ledger.note_found(listing.folder or "./")
    for path in filter(request.patterns.takes, (listing.folder + name for name in listing.names)):
        ledger.note_found(path)


def _folder_due(listing: Listing, request: Request, ledger: Ledger) -> Iterator[Due]:
    path, root = listing.folder or "./", request.root_from_output
    entry = next((entry for entry in ledger.at(path) if entry.root == root), None)
    if listing.error:
        yield Due(entry or Entry(None, path, root, f"{root}//{path}"), "cannot be listed", listing.error)
    elif entry:
        ledger.remove(entry)


def _known(path: str, request: Request, ledger: Ledger) -> Entry | None:
    """The same file in an input folder that has moved keeps its entry; another file at the same path does not."""
    entries = ledger.at(path)
    own = next((entry for entry in entries if entry.root == request.root_from_output), None)
    if own is None and entries:
        with suppress(OSError):
            sha256 = digest(request.root / path)
            if own := next((entry for entry in entries if entry.sha256 == sha256), None):
                own.root = request.root_from_output
                ledger.put(own)
    return own


def _free_stem(folder: str, name: str, stems: Counter[str], ledger: Ledger) -> str:
    """The input's own stem; or, if another has that, one with its type and if need be a number, such as a-png-2."""
    stem, suffix = os.path.splitext(name)
    typed = f"{short(stem)}-{suffix[1:].lower()}"
    choices = chain([short(stem)] if stems[folded(stem)] == 1 else [], [typed], (f"{typed}-{n}" for n in count(2)))
    free = (choice for choice in choices if choice == stem or folded(choice) not in stems)
    return next(folder + choice for choice in free if not ledger.is_taken(folder + choice))


def _reason(entry: Entry, request: Request, ledger: Ledger, outputs: OutputFolder) -> str | None:
    if entry.state in (State.PENDING, State.WRITING):
        return "not finished" if entry.sha256 else "new"
    if _has_changed(entry, request, ledger):
        return "changed"
    if request.as_now(entry.options) != request.options_for(entry.path, entry.sha256):
        return "other corrections" if request.is_current(entry.options) else "other options"
    if entry.state is State.FAILED and _may_succeed_now(entry, request):
        return "failed before"
    if outputs.lacks_outputs(entry):
        return "outputs are gone or edited" if request.force else "outputs are gone"
    if request.reconvert and entry.version != converter_version():
        return "converted by another version"
    return None


def _has_changed(entry: Entry, request: Request, ledger: Ledger) -> bool:
    try:
        look = Look.at(request.root / entry.path)
        if look.stamp == entry.stamp:
            return False
        if digest(look.path) != entry.sha256:
            return True
    except OSError:
        return True
    entry.stamp = look.lasting_stamp
    ledger.put(entry)
    return False


def _may_succeed_now(entry: Entry, request: Request) -> bool:
    codes = {problem.exit_code for problem in entry.problems}
    return bool(
        entry.retry
        or request.retry_failed
        or (PasswordError.exit_code in codes and request.recipe.options.password)
        or (LimitError.exit_code in codes and entry.limits != request.limits)
    )
