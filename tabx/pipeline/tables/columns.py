"""A table's columns, as its pieces so far have shown them: their headers, where they lie and what they hold."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tabx.document import Table
from tabx.pipeline.layout.figures import is_figure
from tabx.pipeline.tables.page_text import Reach, Run, reach_of, runs_of, text_of
from tabx.pipeline.tables.pieces import Piece

ALIGNED_EM = 0.35
USUAL_SHARE = 0.8
"""What this share of a column's cells or of a table's rows do is the rule there."""
FEWEST_FOR_A_RULE = 3
REMEMBERED_LINES = 100
OFF_PAGE_PT = 1e5
FAR_EM = 20
"""A column this far from a text has lost as much as one gains by lying under all of it."""


class Shift(NamedTuple):
    """How far texts move from a piece's page to its table's first: at some places, and in proportion between them."""

    places: Sequence[float] = (0.0,)
    distances: Sequence[float] = (0.0,)

    @classmethod
    def by(cls, distance: float) -> Shift:
        return cls(distances=(distance,))

    def forth(self, reaches: NDArray) -> NDArray:
        return reaches + np.interp(reaches.mean(1), self.places, self.distances)[:, None]

    def back(self, reaches: NDArray) -> NDArray:
        return reaches - np.interp(reaches.mean(1), np.add(self.places, self.distances), self.distances)[:, None]


class Measures(NamedTuple):
    reaches: NDArray
    anchors: NDArray
    are_firm: NDArray


class Suits(NamedTuple):
    """Each is (texts, columns)."""

    merit: NDArray
    overlap: NDArray
    """The share of the text that lies within the column."""
    aligned: NDArray
    in_line: NDArray
    """Whether it lies as the column's texts do, and is of their kind."""


@dataclass(slots=True)
class Lane:
    """One of the columns."""

    header: str = ""
    """As printed, without the headers that it shares with others."""
    head: list[Reach] = field(default_factory=list)
    lines: list[Reach] = field(default_factory=list)
    """Where the lines of that header lie, and those of its first cells."""
    room: Reach | None = None
    """What it takes up at the least."""
    filled: int = 0
    figures: int = 0
    """Counts of its cells."""

    @property
    def holds_figures(self) -> bool:
        return self.figures > USUAL_SHARE * self.filled

    @property
    def reach(self) -> Reach:
        reaches = [*self.head, *self.lines, *filter(None, [self.room])]
        return min((x0 for x0, _ in reaches), default=np.inf), max((x1 for _, x1 in reaches), default=-np.inf)

    def parted(self, left: Reach, right: Reach) -> tuple[Lane, Lane] | None:
        """The two that lie there, unless one of its texts runs from the one into the other."""
        if left[1] > right[0] or any(x0 < left[1] and right[0] < x1 for x0, x1 in self.lines):
            return None
        sides, line = (Lane(room=left), Lane(room=right)), left[1] + right[0]
        for reach in self.head:
            sides[sum(reach) > line].head.append(reach)
        for reach in self.lines:
            sides[sum(reach) > line].lines.append(reach)
        return sides

    def anchors(self, em: float) -> tuple[NDArray, bool]:
        """Where its texts start, end and are centred, as far as they agree on that; and whether nearly all do."""
        if not (reaches := self.lines or self.head):
            return np.full(3, np.nan), False
        sides = _sides(np.array(reaches))
        places = np.sort(sides, 0)[len(sides) // 2]
        shares = (np.abs(sides - places) < ALIGNED_EM * em / 2).mean(0)
        is_firm = len(self.lines) >= FEWEST_FOR_A_RULE and shares.max() >= USUAL_SHARE
        return np.where(shares >= USUAL_SHARE * shares.max(), places, np.nan), bool(is_firm)


class Columns:
    def __init__(self, lanes: list[Lane], opening: Table | None, em: float) -> None:
        """The opening is the table's first piece, whose header the others may repeat."""
        self.lanes, self.opening, self.em = lanes, opening or Table(cells=[], parts=[]), em
        self.rows = 0
        self._measures: Measures | None = None

    @classmethod
    def of(cls, piece: Piece) -> Columns:
        table = piece.table
        columns = cls([Lane() for _ in piece.columns], table, piece.em)
        for cell in table.cells:
            if cell.row < table.header_rows and cell.colspan == 1 and cell.words:
                lane = columns.lanes[cell.col]
                lane.header = f"{lane.header} {cell.text}".strip()
                lane.head += map(reach_of, runs_of(cell.words))
        columns.take(table, table.header_rows, Shift())
        for lane, room in zip(columns.lanes, piece.columns, strict=True):
            lane.room = room if room[0] < room[1] and not (lane.head or lane.lines) else None
        return columns

    def __len__(self) -> int:
        return len(self.lanes)

    def take(self, table: Table, first_row: int, shift: Shift | None) -> None:
        """Learn from a piece that lies in these columns. Where its own are of other widths, only what they hold.

        A heading that has its row to itself says nothing of the first column.
        """
        distance = shift.distances[0] if shift and np.ptp(shift.distances) < ALIGNED_EM * self.em else None
        rows = {cell.row for cell in table.cells if cell.row >= first_row and cell.col and cell.text}
        for cell in table.cells:
            if cell.row in rows and cell.text and cell.colspan == 1 and cell.col < len(self):
                lane = self.lanes[cell.col]
                if any(map(str.isalnum, cell.text)):
                    lane.filled += 1
                    lane.figures += is_figure(cell.text)
                if distance is not None and cell.words and len(lane.lines) < REMEMBERED_LINES:
                    reaches = map(reach_of, runs_of(cell.words))
                    lane.lines += [(x0 + distance, x1 + distance) for x0, x1 in reaches]
                    self._measures = None
        self.rows += len(rows)

    @property
    def keys(self) -> set[int]:
        """The columns in which nearly every row has something."""
        return {col for col, lane in enumerate(self.lanes) if lane.filled >= USUAL_SHARE * max(self.rows, 1)}

    @property
    def of_figures(self) -> set[int]:
        return {col for col, lane in enumerate(self.lanes) if lane.holds_figures}

    def measures(self) -> Measures:
        if self._measures is None:
            anchors, firm = zip(*(lane.anchors(self.em) for lane in self.lanes), strict=True)
            self._measures = Measures(np.array([lane.reach for lane in self.lanes]), np.array(anchors), np.array(firm))
        return self._measures

    def reaches(self, shift: Shift) -> list[Reach]:
        """On a piece's page."""
        return [(x0, x1) for x0, x1 in shift.back(self.measures().reaches.clip(-OFF_PAGE_PT, OFF_PAGE_PT)).tolist()]

    def suits(self, runs: Sequence[Run], shift: Shift) -> Suits:
        reaches = shift.forth(np.array(list(map(reach_of, runs))))
        texts = list(map(text_of, runs))
        figures = np.array(list(map(is_figure, texts)))[:, None]
        wordy = np.array(list(map(is_wordy, texts)))[:, None]
        lanes, anchors, firm = self.measures()
        numeric, unused = np.array([(lane.holds_figures, not lane.lines) for lane in self.lanes]).T
        shared = np.minimum(reaches[:, 1:], lanes[:, 1]) - np.maximum(reaches[:, :1], lanes[:, 0])
        overlap = shared.clip(0) / np.maximum(np.diff(reaches), 1)
        aligned = (np.abs(_sides(reaches)[:, None] - anchors) < ALIGNED_EM * self.em).any(2) & (shared > 0)
        is_foreign = numeric & (wordy | (figures & firm & ~aligned))
        merit = overlap + aligned - is_foreign / 2 + shared.clip(-OFF_PAGE_PT, 0) / (FAR_EM * self.em)
        lies_within = (overlap > USUAL_SHARE) | (unused & (shared > 0))
        return Suits(merit, overlap, aligned, (aligned | lies_within) & ~(numeric & wordy))

    def offsets(self, runs: Sequence[Run]) -> NDArray:
        """The shifts that would bring one of the texts in line with a column."""
        offsets = (self.measures().anchors - _sides(np.array(list(map(reach_of, runs))))[:, None]).ravel()
        return offsets[~np.isnan(offsets)]


def is_wordy(text: str) -> bool:
    """More than a figure, a mark, or a code such as "n/a" or "K1263"."""
    return not is_figure(text) and sum(map(str.isalpha, text)) > max(2, sum(map(str.isdigit, text)))


def _sides(reaches: NDArray) -> NDArray:
    return np.column_stack([reaches, reaches.mean(1)])
