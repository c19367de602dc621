"""Which rows are totals, and of which others. The figures decide; looks and words only lower the evidence needed."""

import math
from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain, pairwise, takewhile

from tabx.pipeline.meaning.outline.arithmetic import Figures, Formula, differences, runs, runs_with_a_gap, scattered
from tabx.pipeline.meaning.outline.items import Item

NAMED_DIGITS, SET_OFF_DIGITS, PLAIN_DIGITS = 0.0, 1.4, 2.0
"""The evidence needed for a row that is called a total, one that looks like one, and any other. The last grows with
the number of rows, as chance does."""
SURE_DIGITS = 4.0
"""With this much, no stranger formula is tried."""
REACH, LONG_REACH = 24, 400
"""So many rows are tried as parts of any row, and of a likely total; all for the first row and the last."""
MIXED_PARTS, MIXED_PARTS_IF_SET_OFF = 3, 9


@dataclass(slots=True)
class Sums:
    above: dict[Item, Formula] = field(default_factory=dict)
    below: dict[Item, Formula] = field(default_factory=dict)
    """For the totals whose parts stand above them, and for those whose parts stand below."""
    elsewhere: dict[Item, Formula] = field(default_factory=dict)
    """For those worked out from rows that are not next to them."""
    unproven: dict[Item, list[Item]] = field(default_factory=dict)
    """Rows that are called totals, with the rows above that they seem to hold, though these do not add up to them."""

    starts: dict[Item, int] = field(default_factory=dict)

    def has(self, item: Item) -> bool:
        return item in self.above or item in self.below or item in self.elsewhere or item in self.unproven

    def first_row(self, item: Item) -> int:
        """The first of all that it is worked out from, among the rows right above it."""
        return self.starts.get(item, item.row)


def find_sums(items: Sequence[Item], figures: Figures) -> Sums:
    search = _Search(items, figures)
    for rows in search.kinds():
        search.parents_above_their_parts(rows)
        search.totals_below_their_parts(rows)
    return search.sums


class _Search:
    """A row is open until a total takes it, and that total then stands in its place."""

    def __init__(self, items: Sequence[Item], figures: Figures) -> None:
        self.figures, self.sums = figures, Sums()
        self.rows = [item for item in items if item.kind == "figures"]
        self.plain_digits = PLAIN_DIGITS + math.log10(max(1, len(self.rows)))
        self.repeats = defaultdict[tuple[float, ...], list[int]](list)
        for item in self.rows:
            self.repeats[figures.of(item)].append(item.row)
        self.block: dict[Item, int] = {}
        """How many headings and groups stand before it."""
        count, group, members = 0, "", Counter(item.group for item in items)
        for item in items:
            is_heading = item.kind == "header" or (item.kind == "label" and bool(item.label))
            count += is_heading or (item.group not in ("", group) and members[item.group] > 1)
            group = item.group
            self.block[item] = count

    def kinds(self) -> Iterator[list[Item]]:
        """Rows of percentages add up only among themselves."""
        rates = set(filter(self.figures.is_rate, self.rows))
        yield [item for item in self.rows if item not in rates]
        yield [item for item in self.rows if item in rates]

    def parents_above_their_parts(self, rows: list[Item]) -> None:
        open_rows: list[Item] = []
        for item in reversed(rows):
            is_over = bool(open_rows) and open_rows[-1].indent > item.indent
            nearest = _nearest(open_rows, len(rows) if item is rows[0] else LONG_REACH if is_over else REACH)
            if nearest and item.stated != "data" and (formula := self._parts_below(item, nearest, item is rows[0])):
                self.sums.below[item] = formula
                del open_rows[-len(formula.parts) :]
            open_rows.append(item)

    def _parts_below(self, item: Item, nearest: list[Item], is_first: bool) -> Formula | None:

        if indented := list(takewhile(lambda each: each.indent > item.indent, nearest)):
            nearest, needed = indented, NAMED_DIGITS if item.says_total else SET_OFF_DIGITS / 2
        elif is_first and item.says_total:
            needed = SET_OFF_DIGITS
        elif nearest[0].indent < item.indent or nearest[0].weight > item.weight:
            return None
        else:
            nearest = list(takewhile(lambda each: self.block[each] == self.block[item], nearest))
            needed = SET_OFF_DIGITS if nearest and nearest[0].weight < item.weight else self.plain_digits
        formula = self._best(item, runs(self.figures, item, nearest), needed, copies=bool(indented))
        if not formula or (len(formula.parts) == 1 and len(indented) != 1):
            return None
        last = formula.parts[-1]
        if self._is_result(item, formula.parts[0], last, is_first) or self._comes_again(item, after=last):
            return None
        rest = takewhile(lambda e: self.figures.is_nil(e) and e.indent == last.indent, indented[len(formula.parts) :])
        return Formula.sum([*formula.parts, *rest])

    def _is_result(self, item: Item, first: Item, last: Item, is_first: bool) -> bool:
        """Revenue is also the sum of costs and profit. Whether the last of its seeming parts is such a remainder."""
        if last.says_total or not last.label or last.weight > first.weight or last.indent != first.indent:
            return True
        if last.indent > item.indent or last.weight < item.weight:
            return last.says_result and first.says_deduction and not (item.says_total or item.says_deduction)
        return (last.says_result and (first.says_deduction or not first.says_result)) or (
            item.says_result and not is_first
        )

    def _comes_again(self, total: Item, after: Item) -> bool:
        """Whether it is printed once more as the sum of other parts, as that of the assets is."""
        rows = self.repeats[self.figures.of(total)]
        again = rows[bisect_right(rows, after.row) :][:1]
        return bool(again) and (again[0] == after.row + 1 or self.block[total] < self.block[after])

    def totals_below_their_parts(self, rows: list[Item]) -> None:
        taken = {part for formula in self.sums.below.values() for part in formula.parts}
        rows = [item for item in rows if item not in taken]
        open_rows: list[Item] = []
        doubtful = _indented_under_another(rows)
        """Open rows that another one may hold."""
        namesakes, totals = defaultdict[str, list[Item]](list), dict[tuple[float, ...], Item]()
        for index, item in enumerate(rows):
            whole = item.says_total or item is rows[-1]
            nearest = _nearest(open_rows, len(rows) if item is rows[-1] else LONG_REACH if whole else REACH)
            needed = self._needed(item, rows[index - 1], whole) if index and item.stated != "data" else math.inf
            if needed < math.inf and (formula := self._parts_above(item, nearest, doubtful, needed)):
                self._take(item, formula, open_rows)
            elif formula := self._elsewhere(item, rows[max(0, index - REACH) : index], namesakes, totals, needed):
                self.sums.elsewhere[item] = formula
            elif item.says_total and item not in self.sums.below:
                doubtful.update(self._presume(item, nearest))
            if self.sums.has(item):
                totals[self.figures.of(item)] = item
            namesakes[item.label].append(item)
            open_rows.append(item)

    def _needed(self, item: Item, before: Item, whole: bool) -> float:
        if item.says_total:
            return NAMED_DIGITS
        is_moved = item.indent != before.indent and self.block[item] == self.block[before]
        is_set_off = item.weight > before.weight or is_moved or not item.label
        if is_set_off and (item.says_result or whole):
            return SET_OFF_DIGITS / 2
        return SET_OFF_DIGITS if is_set_off or item.says_result else self.plain_digits - whole

    def _parts_above(self, item: Item, nearest: list[Item], doubtful: set[Item], needed: float) -> Formula | None:
        figures, is_set_off = self.figures, needed <= SET_OFF_DIGITS
        sure = [each for each in nearest if each not in doubtful]
        lists = [nearest, sure] if len(sure) < len(nearest) else [nearest]
        formulas = [formula for each in lists for formula in runs(figures, item, each)]
        copies = item.says_total or (is_set_off and figures.is_nil(nearest[0])) or self.sums.has(nearest[0])
        formulas = [each for each in formulas if len(each.parts) > 1 or each.parts[0].row == item.row - 1 or copies]
        if formula := self._best(item, formulas, max(needed, SURE_DIGITS), copies=copies):
            return formula
        most = MIXED_PARTS_IF_SET_OFF if is_set_off else MIXED_PARTS
        if len(nearest) < 2:
            return self._best(item, formulas, needed, copies=copies)
        others = [formula for each in lists for formula in differences(figures, item, each[:REACH], most)]
        others = [formula for formula in others if self._may_be_left_of(formula, item, is_set_off)]
        others += runs_with_a_gap(figures, item, nearest) if is_set_off else ()
        return self._best(item, formulas, needed, copies=copies, others=others)

    def _may_be_left_of(self, formula: Formula, item: Item, is_set_off: bool) -> bool:
        """Two ways to split one number also make a difference: women are the young and the old, less the men."""
        first = formula.parts[-1]
        is_marked = item.says_total or item.weight > 0 or not item.label
        is_near = is_set_off and (self.block[first] == self.block[item] or formula.signs.count(1) == 1)
        return (is_marked or is_near or self.sums.has(first)) and not self._comes_again(first, after=item)

    def _elsewhere(
        self,
        item: Item,
        recent: list[Item],
        namesakes: dict[str, list[Item]],
        totals: dict[tuple[float, ...], Item],
        needed: float,
    ) -> Formula | None:
        """It repeats a total, adds up the rows of its name, or follows from two or three rows anywhere near."""
        if needed == math.inf:
            return None
        formulas = [Formula.sum([same])] if (same := totals.get(self.figures.of(item))) else []
        if item.label and 1 < len(namesakes[item.label]) <= REACH:
            formulas.append(Formula.sum(namesakes[item.label]))
        others = scattered(self.figures, item, recent) if needed <= SET_OFF_DIGITS and not item.is_plain_total else ()
        return self._best(item, chain(formulas, others), max(needed, SET_OFF_DIGITS), copies=True)

    def _best(
        self, item: Item, formulas: Iterable[Formula], needed: float, *, copies: bool, others: Iterable[Formula] = ()
    ) -> Formula | None:
        """The `others` are far-fetched, and need some evidence even for a row that is called a total."""
        best, most = None, -math.inf
        for group, least in ((formulas, needed), (others, max(needed, SET_OFF_DIGITS / 2))):
            for formula in dict.fromkeys(group):
                if (digits := self.figures.evidence(item, formula, copies=copies)) > max(most, least):
                    best, most = formula, digits
        return best

    def _take(self, item: Item, formula: Formula, open_rows: list[Item]) -> None:
        """Rows of dashes right before its parts are parts too. A "total" that is added to its own parts is none."""
        first = min(formula.parts, key=lambda part: part.row)
        start = next(at for at in reversed(range(len(open_rows))) if open_rows[at] is first)
        blank = list(
            takewhile(
                lambda e: self._is_blank_beside(e, first), reversed(open_rows[max(0, start - LONG_REACH) : start])
            )
        )
        self.sums.above[item] = Formula((*formula.parts, *blank), (*formula.signs, *[1] * len(blank)))
        del open_rows[start - len(blank) :]
        for before, part in pairwise(sorted(formula.parts, key=lambda part: part.row)):
            if self.block[before] == self.block[part] and not (self.sums.has(before) or part.stated):
                self.sums.unproven.pop(part, None)
        self.sums.starts[item] = self.sums.first_row(blank[-1] if blank else first)

    def _is_blank_beside(self, item: Item, first: Item) -> bool:
        is_beside = self.block[item] == self.block[first] and item.indent == first.indent
        return is_beside and self.figures.is_nil(item) and not self.sums.has(first)

    def _presume(self, item: Item, nearest: list[Item]) -> list[Item]:
        """It is a total by its name alone if there is something that it could hold, as "Total protein" has not."""
        held = list(takewhile(lambda each: self.block[each] == self.block[item] and not self.sums.has(each), nearest))
        parts = [each for each in nearest if self.block[each] == self.block[item]] or nearest[:1] * (item.weight > 0)
        could_hold = any(self.figures.could_hold(item, [part]) for part in parts[:1]) or self.figures.is_nil(item)
        is_set_off = bool(held) and (item.weight > held[0].weight or item.indent != held[0].indent)
        if item.stated or item.is_plain_total or is_set_off or (parts and could_hold):
            self.sums.unproven[item] = held
            self.sums.starts[item] = held[-1].row if held else item.row
            return held
        return []


def _nearest(open_rows: list[Item], count: int) -> list[Item]:
    return open_rows[: -count - 1 : -1]


def _indented_under_another(rows: list[Item]) -> set[Item]:
    """The rows that are indented under the row before them, or say "of which", and those like them that follow."""
    found: set[Item] = set()
    for before, item in pairwise(rows):
        is_under = item.indent > before.indent and item.row == before.row + 1
        is_beside = before in found and item.indent == before.indent
        if (is_under or is_beside or item.says_of_which) and not item.says_total:
            found.add(item)
    return found
