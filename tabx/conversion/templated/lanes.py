"""A table's columns on one page, which sort each line's words."""

from __future__ import annotations

from bisect import bisect
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby

import numpy as np

from tabx.conversion.corrected.filling import around
from tabx.conversion.templated.headers import Header
from tabx.conversion.templated.lines import Line, Run, is_blank, is_of_type, text_of
from tabx.templates.model import ANY, DATE, NUMBER, TEXT, Wanted

ALIGNED_EM = 0.35
USUAL_SHARE = 0.3
"""A column is aligned at a place if this share of its texts is."""
OVERHANG_EM = 0.4
REMEMBERED_TEXTS = 60
FARTHEST_SHIFT_PT = 150


@dataclass(slots=True)
class Entry:
    """A line, sorted into columns."""

    line: Line
    cells: dict[int, Run]
    reaches: dict[int, int]
    """For a text that runs over its column's right edge, the last column that it gets to."""
    fits: set[int]
    misfits: set[int]
    """The columns of numbers or dates that hold one, and those that hold something else."""
    stands_apart: bool = False
    """Whether it is a heading, which shares no row with another line."""


@dataclass(slots=True)
class Lanes:
    wanted: Wanted
    locale: str | None
    edges: list[float]
    em: float
    heads: list[tuple[float, float] | None]
    """The left and right of each column's header."""
    texts: list[list[tuple[float, float]]] = field(default_factory=list)
    """And of the last texts that were taken into it."""

    @classmethod
    def under(cls, header: Header, locale: str | None) -> Lanes:
        em = next(run[0].size for run in header.columns if run)
        heads = [(around(run)[0], around(run)[2]) if run else None for run in header.columns]
        return cls(header.wanted, locale, header.edges, em, heads, [[] for _ in heads])

    def type(self, col: int) -> str:
        return self.wanted.columns[col].type

    def having(self, *types: str) -> set[int]:
        return {col for col, column in enumerate(self.wanted.columns) if column.type in types}

    def sort(self, line: Line) -> Entry:
        """Text beside the table is left out."""
        entry = Entry(line, {}, {}, set(), set())
        for whole in line.runs:
            if whole[-1].x1 > self.edges[0] and whole[0].x0 < self.edges[-1]:
                first, *rest = self._parted(whole)
                for run in [first, *rest] if all(map(self._suits_its_place, rest)) else [whole]:
                    self._put(run, entry)
        for col, run in entry.cells.items():
            if self._fits(run, col):
                entry.fits.add(col)
            elif self.type(col) in (NUMBER, DATE) and not is_blank(text_of(run)):
                entry.misfits.add(col)
        return entry

    def _column_at(self, x: float) -> int:
        return bisect(self.edges, x, 1, len(self.edges) - 1) - 1

    def _fits(self, run: Run, col: int) -> bool:
        return is_of_type(text_of(run), self.type(col), self.locale)

    def _suits_its_place(self, run: Run) -> bool:
        """A sentence across the table may line up with a column by chance, but does not stay within it."""
        col = self._column_at((run[0].x0 + run[0].x1) / 2)
        return self.type(col) == TEXT or self._fits(run, col) or is_blank(text_of(run))

    def _parted(self, run: Run) -> Iterator[Run]:
        """At an edge, where the words on one side are that column's own. Otherwise a text merely runs over."""
        parts = [(col, list(words)) for col, words in groupby(run, lambda w: self._column_at((w.x0 + w.x1) / 2))]
        left_col, left = parts[0]
        for col, right in parts[1:]:
            if self.type(left_col) in (NUMBER, DATE) or self._fits(left, left_col):
                is_whole = self._fits(left, left_col) or is_blank(text_of(left))
                is_apart = is_whole and (self.type(left_col) == DATE or self.is_aligned(left, left_col))
            else:
                is_value = self._fits(right, col) or self.type(col) in (TEXT, ANY)
                is_apart = is_value and self.is_aligned(right, col, by_left_only=not self._fits(right, col))
            if is_apart:
                yield left
                left_col, left = col, right
            else:
                left = left + right
        yield left

    def _put(self, run: Run, entry: Entry) -> None:
        """A value belongs where most of it lies, and a text where it starts."""
        x0, x1 = run[0].x0, run[-1].x1
        slack = min(OVERHANG_EM * self.em, (x1 - x0) / 2)
        first, last = self._column_at(x0 + slack), self._column_at(x1 - slack)
        col = first
        if first < last:
            edges = self.edges
            fullest = max(range(first, last + 1), key=lambda c: min(x1, edges[c + 1]) - max(x0, edges[c]))
            is_value = self._fits(run, last) and self.is_aligned(run, last) and not self.is_aligned(run, first)
            is_own = first in entry.cells or (self._fits(run, fullest) and not self.is_aligned(run, first))
            col = last if is_value else fullest if is_own else first
        entry.cells[col] = entry.cells.get(col, []) + run
        if col < last and not self._fits(run, col):
            entry.reaches[col] = last

    def take(self, entry: Entry) -> None:
        for col, run in entry.cells.items():
            if col not in entry.misfits:
                self.texts[col].append((run[0].x0, run[-1].x1))

    def is_aligned(self, run: Run, col: int, *, by_left_only: bool = False) -> bool:
        """Whether the words start, end or are centred where the column's header does, or its usual text."""
        own, head = (run[0].x0, run[-1].x1), self.heads[col]
        for others in ([head] if head else [], self.texts[col][-REMEMBERED_TEXTS:]):
            if others:
                offsets = np.array(others) - own
                sides = offsets[:, :1] if by_left_only else np.column_stack([offsets, offsets.mean(1)])
                if (np.abs(sides) < ALIGNED_EM * self.em).mean(0).max() >= USUAL_SHARE:
                    return True
        return False

    def is_in_line(self, entry: Entry) -> bool:
        """A column that has had no text yet has nothing to be in line with, and a label may be indented."""
        aligned = {col for col, run in entry.cells.items() if self.is_aligned(run, col)}
        if len(aligned & entry.fits) >= max(2, len(entry.fits) / 2):
            return True
        return bool(aligned) and all(col in aligned or not self.texts[col] for col in entry.cells)

    def moved_to(self, lines: Sequence[Line]) -> Lanes:
        """For a page without the header, whose margin may be another: the shift that lines up the most texts."""
        anchors = [(col, *anchor) for col in range(len(self.heads)) if (anchor := self._anchor(col))]
        shifts = np.array(
            [
                (run[0].x0, run[-1].x1)[side] - place
                for line in lines
                for run in (line.runs if len(line.runs) > 1 else ())
                for col, side, place in anchors
                if self._fits(run, col) or self.type(col) in (TEXT, ANY)
            ]
        )
        shifts, slack = np.sort(shifts[np.abs(shifts) < FARTHEST_SHIFT_PT]), ALIGNED_EM * self.em
        tried = np.append(0, shifts)
        starts, ends = np.searchsorted(shifts, tried - slack), np.searchsorted(shifts, tried + slack)
        best = np.lexsort((np.abs(tried), starts - ends))[0]
        shift = float(np.median(shifts[starts[best] : ends[best]])) if ends[best] > starts[best] else 0.0
        return replace(
            self,
            edges=[edge + shift for edge in self.edges],
            heads=[head and (head[0] + shift, head[1] + shift) for head in self.heads],
            texts=[[(x0 + shift, x1 + shift) for x0, x1 in own[-REMEMBERED_TEXTS:]] for own in self.texts],
        )

    def _anchor(self, col: int) -> tuple[int, float] | None:
        """The side, 0 or 1, at which the column's texts agree best, and its place."""
        head = self.heads[col]
        if not (texts := self.texts[col][-REMEMBERED_TEXTS:] or ([head] if head else [])):
            return None
        places = np.median(texts, 0)
        left, right = (np.abs(np.array(texts) - places) < ALIGNED_EM * self.em / 2).sum(0).tolist()
        side = int(right > left or (right == left and self.type(col) in (NUMBER, ANY)))
        return side, float(places[side])
