"""The tables of all the inputs in the long form."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from itertools import groupby

from tabx.combine.rows import Portion
from tabx.combine.series import Series
from tabx.combine.summary import Extent
from tabx.export import long_form
from tabx.export.datasets import Dataset, IndexEntry


class LongForm:
    """`portions` and `entries` go through all the tables in the order of their sources, anew at each call."""

    def __init__(self, portions: Callable[[], Iterator[Portion]], entries: Callable[[], Iterator[IndexEntry]]) -> None:
        self._portions, self._entries = portions, entries
        self._tables: list[tuple[str, int]] = []
        """The name of each, and the number of its lines."""
        series, extents = Series(), defaultdict[str, Extent](lambda: Extent("", 0, 0, 0))
        for _, own in groupby(portions(), lambda portion: portion.source):
            tables, seen = [portion.table for portion in own], set()
            for table, name in zip(tables, series.names(tables), strict=True):
                self._tables.append((name, count := len(long_form.figures(table))))
                if count:
                    old = extents[name]
                    files, doubtful = old.files + (name not in seen), old.doubtful_tables + bool(table.doubtful)
                    extents[name] = Extent(name, old.rows + count, files, doubtful)
                    seen.add(name)
        self.extents = sorted(extents.values(), key=lambda extent: -extent.rows)

    def dataset(self) -> Dataset:
        named = zip(self._portions(), self._tables, strict=True)
        return long_form.dataset(
            line for own, (name, _) in named for line in long_form.lines(own.table, own.source, name)
        )

    def entries(self) -> Iterator[IndexEntry]:
        return long_form.placed((entry, *own) for entry, own in zip(self._entries(), self._tables, strict=True))
