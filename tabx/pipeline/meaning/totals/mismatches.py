"""Which totals are wrong, of those that miss their sum.

A line named "Total" is often no plain sum: it may hold means, or cover rows that overlap or are not shown. So a
mismatch counts only where the line's other figures show which lines it sums, or where one wrong digit explains it.
"""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from tabx.pipeline.meaning.totals.lines import Line
from tabx.pipeline.meaning.totals.sums import DASH_STEPS, Sum, is_slip, nests, slip_digits
from tabx.pipeline.meaning.values.numbers import is_share
from tabx.vocabulary import accounts, measures

AGREEING_SHARE = 0.75
"""The share of a total's figures that must add up for several others to be suspected."""
MIN_SUPPORT_DIGITS = 3.0
"""The figures that add up must together match in so many digits, for them not to do so by chance."""
STRONG_SUPPORT_DIGITS = 5.0
"""More is needed where no wrong digit explains the miss."""
MIN_SLIP_DIGITS = 0.5
"""Less will do where one does, in the table's last line."""
LONG_SLIP_DIGITS = 1.0
"""A mean is not a slip away from a sum by so long a chance."""
LONG_FIGURE_STEPS = 100
"""A shorter figure is often a slip away from a sum by chance."""
COINCIDENCE = 0.003
"""Figures count as unrounded when rounded ones would add up so exactly less often than this."""
LEDGER_CENTS = 1_000_000
"""An amount this large that is printed with its cents comes from a ledger, which does not round."""
SMALL_COUNT = 1000
"""Whole numbers under this, without a unit, are counts."""
FEW_PARTS = 6
FAINT_SHARE = 0.01
"""A total that misses by less often holds a small category that is not shown."""
FAR_SHARE = 0.5
"""A total that misses by more, with nothing to confirm that it is a sum, is taken for something else."""

_NOT_ADDITIVE = re.compile(
    r"\b(?:mean|average|avg|median|rates?|ratio|per|price|index|sd|se|ci|interval|p|change|growth|margin|min|max)\b"
    r"|effect size|^years?$|[率均]"
)
_SHARE = re.compile(r"[%％]|\bperc|\bshare\b|比")


@dataclass(frozen=True)
class Total:
    line: Line
    across: list[Line]
    candidates: list[list[Sum]]
    """Against each set of lines that it may sum, likeliest first."""
    closes: bool
    """It ends the table, or an invoice's items, and all that is above it is known."""
    among_totals: bool
    taxed: bool
    """A line near it is a tax, which is rounded to the cent."""

    @cached_property
    def best(self) -> list[Sum]:
        """The candidate that most bears it out, or else the likeliest."""
        first, *others = self.candidates
        if not others:
            return first
        supported = max(self.candidates, key=_support)
        if _support(supported) >= max(MIN_SUPPORT_DIGITS, _evidence(first)):
            return supported
        if self.closes and self.among_totals:  # an invoice's total follows from its subtotal
            return min(first, others[0], key=lambda sums: (-_evidence(sums), not any(map(is_slip, sums)), sums[0].miss))
        return others[0] if _evidence(others[0]) >= _evidence(first) + MIN_SUPPORT_DIGITS else first

    def label_of(self, each: Sum) -> str:
        return self.across[each.position].label.lower()

    def is_share(self, each: Sum) -> bool:
        label = self.label_of(each)
        return bool(is_share(self.line.cells[each.position]) or _SHARE.search(label)) and not _NOT_ADDITIVE.search(
            label
        )

    def is_relative(self, each: Sum) -> bool:
        return self.is_share(each) or bool(_NOT_ADDITIVE.search(self.label_of(each)))


def mismatches(totals: list[Total], heading: str, notes: str | None) -> Iterator[tuple[Total, Sum]]:
    """The heading is the table's caption and header."""
    missing = [total for total in totals if any(each.miss for each in total.best)]
    if not missing:
        return
    may_be_rounded = measures.ROUNDED.are_in(heading) or measures.ROUNDED.are_in(notes)
    in_table = set() if may_be_rounded else _unrounded_steps(totals)
    for total in missing:
        unrounded = _unrounded_steps([total]) | (in_table if total.closes else set())
        exact = {
            each.position
            for each in total.best
            if each.miss
            and not total.is_relative(each)
            and (each.step in unrounded or (not may_be_rounded and _is_exact(each, total, heading)))
        }
        yield from ((total, each) for each in _suspects(total, exact, unrounded))


def _suspects(total: Total, exact: set[int], unrounded: set[float]) -> list[Sum]:
    """The figures that miss their sum, where there is cause to think that it is one."""

    def adds_up(each: Sum) -> bool:
        hidden = each.has_dash and 0 < each.total - sum(each.parts) <= DASH_STEPS * each.part_step
        return each.miss == 0 or (each.position not in exact and (each.within_rounding or hidden))

    additive = [each for each in total.best if each.within_rounding or _is_additive(each, total)]
    wrong = [each for each in additive if not adds_up(each)]
    wrong = [each for each in wrong if len(each.parts) > 1 or (total.closes and is_slip(each))]
    absolute = [each for each in total.best if not total.is_relative(each)]
    if not wrong or (not total.closes and 2 * sum(each.within_rounding for each in absolute) < len(absolute) - 1):
        return []
    support = _support(additive)
    lone_slip = total.closes and total.best is total.candidates[0] and len(wrong) == 1 and is_slip(wrong[0])
    if not (lone_slip and support >= MIN_SUPPORT_DIGITS):
        explained = {each.position for sums in total.candidates for each in sums if each.digits >= 1 and adds_up(each)}
        wrong = [each for each in wrong if each.position not in explained]
    wrong = [each for each in wrong if not (nests(each) or _ends_in_deduction(each, total))]
    if len(wrong) > 1 and len(additive) - len(wrong) < AGREEING_SHARE * len(additive):
        wrong = [each for each in wrong if total.closes and _stands_alone(each, total)]
    return [each for each in wrong if _is_wrong(each, total, support, unrounded=each.step in unrounded)]


def _ends_in_deduction(each: Sum, total: Total) -> bool:
    """Whether an invoice adds up if one of its last two lines is taken off, whatever that is called."""
    invoice = total.closes and math.isclose(each.step, 0.01) and len(each.parts) > 2
    return invoice and any(sum(each.parts) - 2 * part == each.total for part in each.parts[:2] if part > 0)


def _stands_alone(each: Sum, total: Total) -> bool:
    """Whether a slip shows it to be a sum, though the line's other figures are none."""
    counted = measures.COUNTED.are_in(total.label_of(each)) and is_slip(each)
    return not each.within_rounding and (counted or slip_digits(each) >= LONG_SLIP_DIGITS)


def _is_wrong(each: Sum, total: Total, support: float, *, unrounded: bool) -> bool:
    plain, slip = total.closes and total.line.is_plain_total, is_slip(each)
    if not total.line.is_named_total:
        is_amount = abs(each.total) >= SMALL_COUNT and not total.is_relative(each)
        return slip and is_amount and support >= STRONG_SUPPORT_DIGITS
    faint, far = each.miss < FAINT_SHARE * abs(each.total), each.miss > FAR_SHARE * abs(each.total)
    if far and not slip and max(each.parts) <= each.total < sum(each.parts):
        return False  # the parts overlap, as the species of several sites do
    if not (total.closes or unrounded) and abs(each.total) < LONG_FIGURE_STEPS:
        return support >= STRONG_SUPPORT_DIGITS and each.step == 1 and not far
    if support >= MIN_SUPPORT_DIGITS:
        return plain or unrounded or slip or (support >= STRONG_SUPPORT_DIGITS and not (faint or far))
    if plain and (len(each.parts) > 1 or support):
        return slip or not far
    return slip and support + slip_digits(each) >= (MIN_SLIP_DIGITS if total.closes else MIN_SUPPORT_DIGITS)


def _support(sums: list[Sum]) -> float:
    return sum({(each.total, *each.parts): each.digits for each in sums if each.within_rounding}.values())


def _evidence(sums: list[Sum]) -> float:
    return _support(sums) + max((slip_digits(each) for each in sums if not each.within_rounding), default=0)


def _is_additive(each: Sum, total: Total) -> bool:
    """False for means, rates and shares, whose total is no sum."""
    relative, share, slip = total.is_relative(each), total.is_share(each), is_slip(each)
    if share and round(each.total * each.step, 6) in (1, 100) and sum(each.parts) > (1 + FAR_SHARE) * each.total:
        return False  # the shares of several wholes, or of groups and their members
    least, most = min(each.parts), max(each.parts)
    if least == most == each.total:
        return False
    among_parts = least <= each.total <= most and (relative or least * most > 0 or not slip)
    if not (relative or among_parts):
        return True
    if not slip or (relative and not ((total.closes or share) and abs(each.total) >= LONG_FIGURE_STEPS)):
        return False
    if not among_parts or slip_digits(each) >= LONG_SLIP_DIGITS:
        return True
    others = [other for other in total.best if other is not each and not total.is_relative(other)]
    alike = len(others) > 1 and all(other.miss == 0 for other in others)
    return total.closes and not relative and (alike or measures.COUNTED.are_in(total.label_of(each)))


def _is_exact(each: Sum, total: Total, heading: str) -> bool:
    """Whether the figures are of a kind that is not rounded: counts, and the amounts of a ledger."""
    if not total.closes or max(each.part_step, each.total_step) > 1:
        return False
    others = [other for other in total.best if other is not each and other.step == each.step]
    if any(other.miss and other.within_rounding and not total.is_relative(other) for other in others):
        return False
    if each.step != 1:
        return math.isclose(each.step, 0.01) and abs(each.total) >= LEDGER_CENTS and not total.taxed
    label = total.label_of(each)
    if abs(each.total) >= SMALL_COUNT:
        return total.line.is_plain_total and each.unit == 1 and measures.COUNTED.are_in(label)
    texts = " ".join(cell.text for cell in total.across[each.position].cells)
    bare = (
        not ("(" in label or accounts.ROUNDED_MONEY.are_in(heading) or accounts.ROUNDED_MONEY.are_in(texts))
        and each.total != 100
    )
    return (bare or measures.COUNTED.are_in(label)) and (total.line.is_plain_total or len(each.parts) <= FEW_PARTS)


def _unrounded_steps(totals: list[Total]) -> set[float]:
    """The last places whose sums are so exact, but for what one wrong figure would do, that they are not rounded."""
    sums = [[e for e in t.best if not t.is_relative(e) and (e.within_rounding or is_slip(e))] for t in totals]
    misses = [(line, each.miss * each.step) for line, own in enumerate(sums) for each in own if each.miss]
    if len(misses) > 2 or len({line for line, _ in misses}) < len(misses) or len({miss for _, miss in misses}) > 1:
        return set()  # one wrong figure puts out its column's total and its row's, by the same amount
    chances: dict[float, float] = {}
    for step, _, *parts in {(each.step, each.total, *each.parts) for own in sums for each in own if not each.miss}:
        if len(parts) > 1:
            chances[step] = chances.get(step, 1) * math.erf(0.5 / math.sqrt(len(parts) / 6))
    return {step for step, chance in chances.items() if chance < COINCIDENCE}
