"""A table's content without a layout, and the edits that keep its grid valid."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

NUMERIC = re.compile(r"[\s(\[<>≤≥~$€£¥+\-−–—]*\.?\d[\d\s.,%()\[\]±+\-−–—*†‡/;:×<>eE^]*[a-d]?$")
AMOUNT = re.compile(r"\W{0,3}([A-Z]{1,3}\W{1,2})?(\d{1,3}|\d[\d ,.']*[.,]\d{2,3})\W{0,3}([^\W\d]{1,3}\W{0,2}){0,2}")


class Entry(NamedTuple):
    row: int
    col: int
    rowspan: int
    colspan: int
    text: str
    """A line feed forces a break."""


@dataclass(slots=True)
class Content:
    entries: list[Entry]
    """The filled cells only, in reading order."""
    rows: int
    cols: int
    header_rows: int
    kind: str
    caption: str = ""
    notes: str = ""
    header_known: bool = True

    def keep(self, rows: Iterable[int] | None = None, cols: Iterable[int] | None = None) -> Content:
        """Some of the rows and columns; those in which no cell then starts go too."""
        entries = self.entries
        header_rows = self.header_rows
        for axis, wanted in ((0, rows), (1, cols)):
            if wanted is not None:
                entries = _restrict(entries, axis, sorted(wanted))
                header_rows = header_rows if axis else sum(r < header_rows for r in wanted)
        used_rows, used_cols = sorted({e.row for e in entries}), sorted({e.col for e in entries})
        entries = sorted(_restrict(_restrict(entries, 0, used_rows), 1, used_cols))
        header_rows = sum(r < header_rows for r in used_rows)
        return replace(self, entries=entries, rows=len(used_rows), cols=len(used_cols), header_rows=header_rows)

    def section_rows(self) -> set[int]:
        """The body rows that hold nothing but a label in the first column."""
        alone = {e.row for e in self.entries if e.col == 0 and e.rowspan == 1 and e.row >= self.header_rows}
        for e in self.entries:
            if e.col:
                alone.difference_update(range(e.row, e.row + e.rowspan))
        return alone if self.cols > 1 else set()

    def numeric_columns(self) -> list[bool]:
        votes = [0] * self.cols
        for e in self.entries:
            if e.row >= self.header_rows and e.colspan == 1 and (len(e.text) > 2 or e.text.isalnum()):
                votes[e.col] += 1 if NUMERIC.match(e.text) else -1
        return [vote > 0 for vote in votes]

    def figure_columns(self) -> list[bool]:
        """Those of amounts, with or without a currency or a mark."""
        votes = [0] * self.cols
        for e in self.entries:
            if e.row >= self.header_rows and e.colspan == 1:
                votes[e.col] += 1 if AMOUNT.fullmatch(e.text.partition("\n")[0]) else -1
        return [vote > 0 for vote in votes]


def from_rows(rows: Sequence[Sequence[str]], header_rows: int, kind: str) -> Content:
    """'<' continues the cell to the left and '^' the cell above."""
    entries = []
    for r, row in enumerate(rows):
        for c, text in enumerate(row):
            if text not in ("", "<", "^"):
                across = next((k for k in range(c + 1, len(row)) if row[k] != "<"), len(row)) - c
                down = next((k for k in range(r + 1, len(rows)) if rows[k][c] != "^"), len(rows)) - r
                entries.append(Entry(r, c, down, across, text))
    return Content(entries, len(rows), len(rows[0]), header_rows, kind).keep()


def _restrict(entries: list[Entry], axis: int, kept: list[int]) -> list[Entry]:
    end = max((e.col + e.colspan if axis else e.row + e.rowspan for e in entries), default=0)
    if kept == list(range(end)):
        return entries
    wanted, before = set(kept), [0]
    for line in range(end):
        before.append(before[-1] + (line in wanted))
    if axis:
        moved = [(r, before[c], rs, before[c + cs] - before[c], t) for r, c, rs, cs, t in entries]
    else:
        moved = [(before[r], c, before[r + rs] - before[r], cs, t) for r, c, rs, cs, t in entries]
    return [Entry(*e) for e in moved if e[2] and e[3]]
