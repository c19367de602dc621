"""Which lines are a table's: those that follow its header, and on other pages those that are like its rows."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from tabx.conversion.templated.lanes import Entry, Lanes
from tabx.page import Boxes, Page
from tabx.pipeline.layout.drawn import X, Y, fill_edges, lines_across
from tabx.templates.model import ANY, DATE, NUMBER
from tabx.vocabulary import says_continued
from tabx.vocabulary.accounts import names_total

WRAP_EM, NEAR_EM, FAR_EM = 0.6, 1.3, 3.5
"""Gaps between lines: within a wrapped text, between rows, and the widest before a row that is not in line."""
WIDER = 1.3
"""A gap this much wider than the table's widest so far is still near."""
MOST_HEADING_LINES = 3
FEWEST_WALLS = 3
"""Two may be a frame around the page."""
MARGIN_SHARE = 0.08
RULE_SHARE = 0.5
"""Of the table's width, for a rule to part rows."""

CARRIED = re.compile(r"\b(?:(?:brought|carried) f(?:or)?w(?:ar)?d|[bc]/f(?:wd)?|übertrag|à reporter)\b")
"""For a text in small letters."""
_PAGE_NUMBER = re.compile(r"\b(?:page|seite|p[aá]gina|sheet|blatt) \d+\b|^\W*\d+(?: ?(?:of|/) ?\d+)?\W*$", re.I)


@dataclass(slots=True)
class Body:
    lanes: Lanes
    page: Page
    rules: np.ndarray
    """The height of each rule and each edge of a fill that runs across the table."""
    walls: Boxes
    """The upright rules in it and at its sides."""

    @classmethod
    def on(cls, page: Page, lanes: Lanes) -> "Body":
        lines = lines_across(np.vstack([page.rules, fill_edges(page.fills)]), Y)
        left, right = lanes.edges[0], lanes.edges[-1]
        heights, which = np.unique(lines[:, Y].round(), return_inverse=True)
        lengths = np.bincount(which, np.diff(lines[:, ::2].clip(left, right)).ravel(), len(heights))
        walls = lines_across(page.rules, X)
        walls = walls[(walls[:, X] > left - lanes.em) & (walls[:, X] < right + lanes.em)]
        return cls(lanes, page, heights[lengths > RULE_SHARE * (right - left)], walls)

    def is_ruled(self, upper: Entry, lower: Entry) -> bool:
        middles = [(entry.line.top + entry.line.bottom) / 2 for entry in (upper, lower)]
        return bool(np.ptp(np.searchsorted(self.rules, middles)))

    def _is_walled_in(self, entry: Entry, top: float) -> bool:
        """Whether the table's grid runs on from above the line before down to this one."""
        return (
            (self.walls[:, 1] < top) & (self.walls[:, 3] > entry.line.top + self.lanes.em / 2)
        ).sum() >= FEWEST_WALLS

    def follow(self, entries: Sequence[Entry], top: float) -> list[Entry]:
        """The first of the entries, as far as they are the table's. Its header ends at `top`."""
        taken: list[Entry] = []
        waiting: list[Entry] = []
        near_em = NEAR_EM
        for entry in entries:
            gap_em = (entry.line.top - top) / self.lanes.em
            is_walled_in, top = not waiting and self._is_walled_in(entry, top), entry.line.bottom
            is_header = self.is_header(entry, is_near=gap_em < near_em and not waiting)
            if not is_walled_in and (is_header or self._is_furniture(entry, gap_em)):
                break
            if is_walled_in or self._belongs(entry, gap_em, near_em, waiting, taken):
                for heading in waiting:
                    heading.stands_apart = bool(heading.misfits) or not self.lanes.is_in_line(heading)
                if taken and not waiting and gap_em < FAR_EM:
                    near_em = min(max(near_em, WIDER * gap_em), FAR_EM)
                taken += [*waiting, entry]
                waiting = []
                self.lanes.take(entry)
            elif len(waiting := [*waiting, entry]) > MOST_HEADING_LINES:
                break
        return taken

    def _belongs(self, entry: Entry, gap_em: float, near_em: float, waiting: list[Entry], taken: list[Entry]) -> bool:
        lanes, is_near = self.lanes, gap_em < near_em and not waiting
        if self.is_row(entry):
            if is_near or (not waiting and gap_em < FAR_EM and (entry.fits or not taken)):
                return True
            if len(entry.fits) > 1 and not entry.misfits and gap_em < near_em:
                return True
            if entry.fits & lanes.having(NUMBER) and len(waiting) < 2 and is_total(entry):
                return True
            return not entry.misfits and lanes.is_in_line(entry) and (bool(entry.fits) or gap_em < FAR_EM)
        if not is_near or (says_continued(entry.line.text) and not entry.fits):
            return False
        if entry.fits or (len(entry.cells) > 1 and not entry.reaches):
            return True
        if entry.misfits or (taken and self.is_ruled(taken[-1], entry) and min(entry.cells) == 0):
            return False
        if min(entry.cells) == 0:
            return gap_em < WRAP_EM and not entry.reaches
        return gap_em < WRAP_EM or lanes.is_in_line(entry)

    def is_row(self, entry: Entry) -> bool:
        """It has texts in two columns, and values where the table has any. A total's label may stand anywhere."""
        if len(entry.cells) < 2:
            return False
        if not self.lanes.having(NUMBER, DATE):
            return not entry.reaches
        numbers = entry.fits & self.lanes.having(NUMBER, ANY)
        wrong = {col for col in entry.misfits if not numbers or col > min(numbers)}
        return len(entry.fits) > len(wrong)

    def is_sure_row(self, entry: Entry) -> bool:
        """It is one even with no row beside it."""
        lanes = self.lanes
        if not self.is_row(entry) or entry.misfits or self._is_furniture(entry, FAR_EM):
            return False
        if dates := lanes.having(DATE):
            is_full = bool(entry.fits & dates) or len(entry.fits) > 1
        elif numbers := lanes.having(NUMBER):
            is_full = len(entry.fits) >= min(2, len(numbers))
        else:
            is_full = len(entry.cells) == len(lanes.heads)
        return is_full and lanes.is_in_line(entry)

    def is_header(self, entry: Entry, *, is_near: bool = False) -> bool:
        """Of some other table: it has words over the columns of values."""
        if len(entry.cells) < 2 or entry.fits or not entry.misfits:
            return False
        return len(entry.misfits) > 1 or not is_near or entry.line.words[0].bold

    def _is_furniture(self, entry: Entry, gap_em: float) -> bool:
        """A page's number, or a line that stands off in the bottom margin."""
        if gap_em < WRAP_EM:
            return False
        is_in_margin = entry.line.top > (1 - MARGIN_SHARE) * self.page.height and gap_em >= FAR_EM
        says_page = _PAGE_NUMBER.search(entry.line.text) and (gap_em > NEAR_EM or len(entry.cells) == 1)
        has_amount = len(entry.cells) > 1 and any(not entry.cells[col][-1].text.isdigit() for col in self._sums(entry))
        return bool(is_in_margin or says_page) and not has_amount

    def _sums(self, entry: Entry) -> set[int]:
        return entry.fits & self.lanes.having(NUMBER)

    def start(self, entries: Sequence[Entry], *, is_expected: bool) -> int | None:
        """Where the table goes on without its header. If it is expected to, less than a full row will do."""
        first = next((i for i, entry in enumerate(entries) if self.is_sure_row(entry)), None)
        if first is None and is_expected:
            first = next((i for i, entry in enumerate(entries) if self.is_likely_row(entry)), None)
        while first:
            above, lowest = entries[first - 1], entries[first]
            gap_em = (lowest.line.top - above.line.bottom) / self.lanes.em
            is_rest = gap_em < 2 * NEAR_EM and not above.misfits and self.lanes.is_in_line(above)
            is_rest = is_rest and (min(above.cells) > 0 or (gap_em < NEAR_EM and not above.line.words[0].bold))
            is_furniture = self._is_furniture(above, FAR_EM) or (says_continued(above.line.text) and not above.fits)
            if is_furniture or not (is_rest or (gap_em < FAR_EM and self.is_likely_row(above))):
                break
            first -= 1
        return first

    def near_misses(self, taken: Sequence[Entry], rest: Sequence[Entry], bottom: float) -> list[Entry]:
        """Of the lines after the table: those with figures that follow without a gap, and those in line with it."""
        lost, under_another = [], False
        for entry in (entry for entry in rest if entry.line.top >= bottom - self.lanes.em / 2):
            gap_em = (entry.line.top - bottom) / self.lanes.em
            has_figures = len(entry.cells) > 1 and any(map(str.isdigit, entry.line.text))
            if has_figures and gap_em < (NEAR_EM if taken else FAR_EM) and not self._is_furniture(entry, FAR_EM):
                lost.append(entry)
                bottom = entry.line.bottom
            elif not taken and not lost and len(entry.cells) == 1 and gap_em < NEAR_EM and not entry.reaches:
                bottom = entry.line.bottom
            elif not (under_another := under_another or self.is_header(entry)) and self.is_likely_row(entry):
                lost += [entry] * (not entry.misfits)
        return lost

    def is_likely_row(self, entry: Entry) -> bool:
        sums = self._sums(entry)
        if not (sums and self.is_row(entry)) or self._is_furniture(entry, FAR_EM):
            return False
        if entry.misfits:
            return is_total(entry) and all(self.lanes.is_aligned(entry.cells[col], col) for col in sums)
        return self.lanes.is_in_line(entry)


def is_total(entry: Entry) -> bool:
    label = " ".join(word.text for col, run in entry.cells.items() if col not in entry.fits for word in run).lower()
    return bool(names_total(label) or CARRIED.search(label))
