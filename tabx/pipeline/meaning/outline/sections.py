"""Which rows head a section, and where each section ends."""

from collections.abc import Sequence
from itertools import takewhile

from tabx.periods import is_period
from tabx.pipeline.meaning.outline.items import Item
from tabx.pipeline.meaning.outline.sums import Sums
from tabx.terms import STEM_CHARS, words_of
from tabx.vocabulary import says_total

NAMED_ALIKE = 0.5
"""The share of their words that a heading has in common with the total that closes it."""


def find_sections(items: Sequence[Item], sums: Sums) -> dict[Item, int]:
    """Each heading with the last row of its section."""
    headings = [index for index, item in enumerate(items) if item.kind == "label" and item.label]
    headings = [index for index in headings if items[index].stated not in ("data", "total")]
    any_set_off = any(_is_set_off(items, index) for index in headings)
    headings = [i for i in headings if _is_set_off(items, i) or not _is_an_empty_item(items, i, sums, any_set_off)]
    stacked = {items[i] for i in headings if i + 1 in headings and _rank(items[i]) == _rank(items[i + 1])}
    starts = {items[index] for index in headings}
    ends = {}
    for index in headings:
        heading = items[index]
        rest = list(takewhile(lambda each: each.kind != "header", (items[i] for i in range(index + 1, len(items)))))
        end = _end(heading, rest, starts, stacked, sums)
        if end > heading.row or heading.stated:
            ends[heading] = end
    return ends


def _is_set_off(items: Sequence[Item], index: int) -> bool:
    item, after = items[index], items[min(index + 1, len(items) - 1)]
    is_over = after.indent > item.indent and not after.says_total
    return (
        bool(item.stated)
        or is_period(item.label)
        or item.label.endswith((":", "："))
        or item.weight > after.weight
        or is_over
    )


def _is_an_empty_item(items: Sequence[Item], index: int, sums: Sums, any_set_off: bool) -> bool:
    """Whether a label that looks like the row below it only lacks its figures."""
    item, after = items[index], items[min(index + 1, len(items) - 1)]
    if after.kind == "label":
        return False
    if after is item or after.indent < item.indent or after.weight > item.weight or after in sums.above:
        return not item.weight or after is item
    before = items[index - 1]
    amid_parts = index > 0 and any(before in each.parts and after in each.parts for each in sums.above.values())
    return not item.weight and (any_set_off or (amid_parts and not sums.has(before)))


def _end(heading: Item, rest: list[Item], starts: set[Item], stacked: set[Item], sums: Sums) -> int:
    if not rest:
        return heading.row
    if (named := _closing_by_name(heading, rest, starts, sums)) is not None:
        return named.row
    is_first = heading.row == min(each.row for each in starts)
    if rest[0] in starts and (_rank(rest[0]) < _rank(heading) or (stacked == {heading} and not is_first)):
        return heading.row
    first = next((each.row for each in rest if each.kind == "figures"), heading.row)
    is_indented = rest[0].indent > heading.indent
    end, closed = heading.row, None
    for item in rest:
        is_total = item in sums.above or item in sums.unproven
        if item in starts and item is not rest[0]:
            is_inner = heading in stacked and item not in stacked and _rank(item) == _rank(rest[0])
            if _rank(item) <= _rank(heading) and not is_inner:
                break
        elif is_total and (sums.first_row(item) < heading.row or _is_grand(item, rest, starts, sums)):
            break
        elif is_total and sums.first_row(item) == first:
            if item in sums.above and -1 in sums.above[item].signs and closed:
                return closed
            closed = item.row
            if is_indented and item.indent <= heading.indent:
                return closed
        elif item.label and (item.indent < heading.indent or (is_indented and item.indent == heading.indent)):
            is_lighter = heading.weight > item.weight and item.indent == heading.indent
            if not (is_lighter and _goes_on(item, rest, first, sums)):
                break
        elif closed and not is_indented and item.weight >= heading.weight > rest[0].weight and not sums.has(item):
            break
        end = item.row
    return closed if closed and not is_indented and closed < end and not heading.weight else end


def _goes_on(item: Item, rest: list[Item], first: int, sums: Sums) -> bool:
    """Whether a later total takes in the section's rows and this one alike."""
    return any(each.row > item.row and each in sums.above and sums.first_row(each) == first for each in rest)


def _is_grand(item: Item, rest: list[Item], starts: set[Item], sums: Sums) -> bool:
    """A plain total that no sum explains, at the end of a table of several sections, belongs to none of them."""
    return item is rest[-1] and item.is_plain_total and item not in sums.above and len(starts) > 1


def _rank(heading: Item) -> tuple[int, int]:
    """The lower, the more it heads."""
    return heading.indent, -heading.weight


def _closing_by_name(heading: Item, rest: list[Item], starts: set[Item], sums: Sums) -> Item | None:
    """The total that is named most like it, as "Total current assets" is like "Current assets:"."""
    words, best, most = _stems(heading.label), None, 0.0
    first = next((each.row for each in rest if each.kind == "figures"), None)
    passed_a_peer = False
    for item in rest:
        if item in starts:
            if _stems(item.label) == words:
                break
            passed_a_peer |= item is not rest[0] and _rank(item) <= _rank(heading)
        elif sums.has(item) and (start := sums.first_row(item)) > heading.row:
            own = _stems(item.label)
            alike = len(own & words) / len(own | words) if own and words else 0
            is_whole = start == first and item in sums.above
            if alike > most and (alike == 1 or (is_whole and alike >= NAMED_ALIKE and not passed_a_peer)):
                best, most = item, alike
                if alike == 1 and is_whole:
                    break
    return best


def _stems(label: str) -> frozenset[str]:
    return frozenset(word[:STEM_CHARS] for word in words_of(label) if len(word) > 2 and not says_total(word))
