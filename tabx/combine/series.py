"""Gives each table of a series one name in all its files."""

from collections.abc import Sequence
from dataclasses import dataclass

from tabx.document import Table
from tabx.export.datasets import unique
from tabx.export.names import lasting_name
from tabx.templates.signature import Signature, best_pairs, is_more_of, likeness, signature_of


@dataclass(slots=True)
class _Known:
    name: str
    first: Signature
    latest: Signature
    """A report changes over the years, and one file may be read badly: either may be the better likeness."""


class Series:
    """Takes the files in order. A table is named in the first that has it, so a later file changes no name."""

    def __init__(self) -> None:
        self._known: list[_Known] = []

    def names(self, tables: Sequence[Table]) -> list[str]:
        """For the tables of one file."""
        found = list(map(signature_of, tables))
        scores = [[max(likeness(each, own) for each in {k.first, k.latest}) for k in self._known] for own in found]
        names = []
        for table, own, index in zip(tables, found, best_pairs(scores), strict=True):
            known = self._known[index] if index is not None else self._known_for_further(table, own)
            known.latest = own
            names.append(known.name)
        return names

    def _known_for_further(self, table: Table, own: Signature) -> _Known:
        if not (known := next((each for each in self._known if is_more_of(each.first, own)), None)):
            name = unique([*(each.name for each in self._known), lasting_name(table)], "-")[-1]
            self._known.append(known := _Known(name, own, own))
        return known
