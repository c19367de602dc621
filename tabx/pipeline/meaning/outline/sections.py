"""Which rows head a section, and where each section ends."""

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import islice, pairwise

from tabx.periods import is_period
from tabx.pipeline.meaning.outline.items import Item
from tabx.pipeline.meaning.outline.sums import Sums
from tabx.terms import STEM_CHARS, words_of
from tabx.vocabulary import says_total

NAMED_ALIKE = 0.5
"""The share of their words that a heading has in common with the total that closes it."""
MOST_INNER_PEERS = 12
"""A heading's total is sought past so many headings that look like it."""


def find_sections(items: Sequence[Item], sums: Sums) -> dict[Item, int]:
    """Each heading with the last row of its section."""
    outline = _Headings(items, sums)
    ends = {heading: outline.end_of(heading) for heading in outline.headings}
    return {
        heading: end
        for heading, end in ends.items()
        if heading.stated or end >= (outline.first_entry(heading) or math.inf)
    }


class _Headings:
    def __init__(self, items: Sequence[Item], sums: Sums) -> None:
        self.items, self.sums = items, sums
        self.total_of = {part: total for total, formula in sums.above.items() for part in formula.parts}
        labels = [
            (before, item, after)
            for before, item, after in zip([None, *items], items, items[1:], strict=False)
            if item.kind == "label" and item.label and item.stated not in ("data", "total")
        ]
        set_off = {item for _, item, after in labels if _is_set_off(item, after)}
        self.headings = dict.fromkeys(
            item
            for before, item, after in labels
            if item in set_off or not self._lacks_figures(before, item, after, set_off)
        )
        self.stacked = {a for a, b in pairwise(self.headings) if b.row == a.row + 1 and _rank(a) == _rank(b)}
        """Those right over another that looks the same."""

    def _lacks_figures(self, before: Item | None, item: Item, after: Item, set_off: set[Item]) -> bool:
        """Whether a label that is not set off is an item like those around it."""
        if after.kind == "label" or item.weight:
            return False
        if set_off or after.indent < item.indent or after.weight or after in self.sums.above:
            return True
        total = self.total_of.get(after)
        return bool(total and before and self.total_of.get(before) is total and not self.sums.has(before))

    def _after(self, heading: Item) -> Iterator[Item]:
        """Up to the next header."""
        for index in range(heading.row - self.items[0].row + 1, len(self.items)):
            if self.items[index].kind == "header":
                return
            yield self.items[index]

    def first_entry(self, heading: Item) -> int | None:
        """The first row after it that has more than a label, if that is near: a list of bare labels has no sections."""
        return next((each.row for each in islice(self._after(heading), MOST_INNER_PEERS) if each.kind != "label"), None)

    def end_of(self, heading: Item) -> int:
        below, first = next(self._after(heading), None), self.first_entry(heading)
        if below is None or first is None:
            return heading.row
        if named := self._closing_by_name(heading, first):
            return named.row
        is_stray = self.stacked == {heading} and heading is not next(iter(self.headings))
        if below in self.headings and (_rank(below) < _rank(heading) or is_stray):
            return heading.row
        return self._end_by_look(heading, below, first)

    def _end_by_look(self, heading: Item, below: Item, first: int) -> int:
        """`first` is its first row of figures. A total of all from there on closes it, unless more is indented."""
        sums, is_indented = self.sums, below.indent > heading.indent
        end, closed = heading.row, 0
        for item in self._after(heading):
            is_total = item in sums.above or item in sums.unproven
            if item in self.headings and item is not below:
                is_inner = heading in self.stacked and item not in self.stacked and _rank(item) == _rank(below)
                if _rank(item) <= _rank(heading) and not is_inner:
                    break
            elif is_total and (sums.first_row(item) < heading.row or self._is_grand_total(item)):
                break
            elif is_total and sums.first_row(item) == first:
                if closed and item in sums.above and -1 in sums.above[item].signs:
                    return closed
                closed = item.row
                if is_indented and item.indent <= heading.indent:
                    return closed
            elif item.label and item.indent < heading.indent + is_indented:
                if not (item.indent == heading.indent and item.weight < heading.weight and self._goes_on(item, first)):
                    break
            elif closed and not is_indented and item.weight >= heading.weight > below.weight and not sums.has(item):
                break
            end = item.row
        return closed if closed and not is_indented and not heading.weight else end

    def _goes_on(self, item: Item, first: int) -> bool:
        """Whether a later total takes in this row and the section's rows before it."""
        while (total := self.total_of.get(item)) and self.sums.first_row(total) > first:
            item = total
        return total is not None and self.sums.first_row(total) == first

    def _is_grand_total(self, item: Item) -> bool:
        """A plain total that no sum explains, at the end of a table of several sections, belongs to none of them."""
        return item is self.items[-1] and item.is_plain_total and item not in self.sums.above and len(self.headings) > 1

    def _closing_by_name(self, heading: Item, first: int) -> Item | None:
        """The total that is named most like it, as "Total current assets" is like "Current assets:"."""
        words, best, most, peers = _stems(heading.label), None, 0.0, 0
        for item in self._after(heading):
            if item in self.headings:
                peers += item.row > heading.row + 1 and _rank(item) <= _rank(heading)
                if peers > MOST_INNER_PEERS or _stems(item.label) == words:
                    break
            elif self.sums.has(item) and (start := self.sums.first_row(item)) > heading.row:
                own = _stems(item.label)
                alike = len(own & words) / len(own | words) if own and words else 0
                is_whole = start == first and item in self.sums.above
                if alike == 1 and is_whole:
                    return item
                if alike > most and (alike == 1 or (is_whole and alike >= NAMED_ALIKE and not peers)):
                    best, most = item, alike
        return best


def _is_set_off(item: Item, after: Item) -> bool:
    is_over = item.weight > after.weight or (after.indent > item.indent and not after.says_total)
    return is_over or bool(item.stated) or item.label.endswith((":", "：")) or is_period(item.label)


def _rank(heading: Item) -> tuple[int, int]:
    """The lower, the more it heads."""
    return heading.indent, -heading.weight


@lru_cache(maxsize=1024)
def _stems(label: str) -> frozenset[str]:
    return frozenset(word[:STEM_CHARS] for word in words_of(label) if len(word) > 2 and not says_total(word))
