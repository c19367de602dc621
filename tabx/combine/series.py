"""Gives each table of a series one name in all its files."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from itertools import chain

from tabx.document import Table
from tabx.export.names import free_name, lasting_name
from tabx.templates.signature import Signature, best_pairs, is_more_of, likeness, signature_of

CANDIDATES = 20
"""A table is compared only with the known ones that share most with it, since a pile of files may have thousands."""


@dataclass(eq=False, slots=True)
class _Known:
    name: str
    first: Signature
    latest: Signature
    """A report changes over the years, and one file may be read badly: either may be the better likeness."""

    def likeness(self, own: Signature) -> float:
        return max(likeness(each, own) for each in {self.first, self.latest})


class Series:
    """Takes the files in order. A table is named in the first that has it, so a later file changes no name."""

    def __init__(self) -> None:
        self._names: set[str] = set()
        self._by_clue: dict[Hashable, dict[_Known, None]] = defaultdict(dict)

    def names(self, tables: Sequence[Table]) -> list[str]:
        """For the tables of one file."""
        found = list(map(signature_of, tables))
        scores = [{known: known.likeness(own) for known in self._candidates(own)} for own in found]
        rivals = list(dict.fromkeys(chain(*scores)))
        pairs = best_pairs([[row.get(known, 0) for known in rivals] for row in scores])
        names = []
        for table, own, index in zip(tables, found, pairs, strict=True):
            known = rivals[index] if index is not None else self._known_for_further(table, own)
            known.latest = own
            for clue in _clues(own):
                self._by_clue[clue][known] = None
            names.append(known.name)
        return names

    def _candidates(self, own: Signature) -> list[_Known]:
        shared = Counter(chain.from_iterable(self._by_clue.get(clue, ()) for clue in _clues(own)))
        return [known for known, _ in shared.most_common(CANDIDATES)]

    def _known_for_further(self, table: Table, own: Signature) -> _Known:
        if not (known := next((each for each in self._candidates(own) if is_more_of(each.first, own)), None)):
            known = _Known(free_name(lasting_name(table), self._names, "-"), own, own)
        return known


def _clues(own: Signature) -> list[Hashable]:
    """Each once, in an order that no hash decides."""
    return list(dict.fromkeys([*own.header, *own.title, *own.labels, own.header, own.title, (own.width, own.page)]))
