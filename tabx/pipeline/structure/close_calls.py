"""The networks' closest decisions -> doubts, each with the texts that the other decision would have given."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from tabx.document import Alternative, Box, Cell, Doubt, Table
from tabx.page import Indices, Word, as_box, hull
from tabx.pipeline.features.slots import Grid
from tabx.pipeline.layout.drawn import X, Y
from tabx.pipeline.layout.phrases import Layout
from tabx.pipeline.layout.text import join_words
from tabx.pipeline.structure.decode import Cells, Tags
from tabx.pipeline.structure.split import Split

LEAST_CHANCE, CLOSE_CHANCE = 2e-4, 0.03
FEWEST_CALLS, MOST_CALLS = 2, 12
"""Of each kind: the closest few even if they are not close, since a reader's signs may speak for them."""
SURELY_READ = 0.9
LANES = {X: "column", Y: "row"}


@dataclass(slots=True)
class Decided:
    """A table's phrases as they were sorted into cells."""

    layout: Layout
    grid: Grid
    cells: Cells
    homes: Indices
    """Each phrase's cell."""
    page: int

    @property
    def starts(self) -> Indices:
        """(phrases, 2): the first column and row of each phrase's cell."""
        return self.cells.spans[self.homes, :2]

    def texts(self, block: Indices, places: Indices, shape: Indices) -> list[list[str]]:
        """The texts of a block of so many columns and rows, were its phrases at these places in the table."""
        words: dict[tuple[int, int], list[Word]] = defaultdict(list)
        inside = ((self.starts >= block[:2]) & (self.starts < block[2:])).all(1)
        for i, (col, row) in zip(np.flatnonzero(inside).tolist(), (places[inside] - block[:2]).tolist(), strict=True):
            words[row, col] += self.layout.phrases[i]
        return [[join_words(words[row, col]) for col in range(shape[X])] for row in range(shape[Y])]

    def doubt(self, kind: str, block: Indices, box: Box, chance: float, other: Alternative | None) -> Doubt:
        c0, r0, c1, r1 = block.tolist()
        rows, columns = list(range(r0, r1)), list(range(c0, c1))
        return Doubt(kind=kind, rows=rows, columns=columns, page=self.page, box=box, chance=chance, other=other)


def close_calls(decided: Decided, separators: Split, tags: Tags) -> list[Doubt]:
    return [*_separators(decided, separators, X), *_separators(decided, separators, Y), *_merges(decided, tags)]


def misread_cells(table: Table, decided: Decided) -> list[Doubt]:
    return [
        misread(cell, [word for i in np.flatnonzero(decided.homes == number) for word in decided.layout.phrases[i]])
        for number, cell in enumerate(table.cells)
        if cell.confidence < SURELY_READ
    ]


def misread(cell: Cell, words: list[Word]) -> Doubt:
    """The other reading is that of the cell's least sure word."""
    weakest, other = min(words, key=lambda word: word.confidence), None
    if reading := weakest.other_reading:
        text = join_words([replace(word, text=reading) if word is weakest else word for word in words])
        other = Alternative(action="set-text", box=cell.bbox, texts=[[text]])
    rows, columns, chance = [cell.row], [cell.col], 1 - cell.confidence
    return Doubt(kind="ocr", rows=rows, columns=columns, page=cell.page, box=cell.bbox, chance=chance, other=other)


def _closest(chances: NDArray) -> list[int]:
    order = np.argsort(-chances, kind="stable")[:MOST_CALLS]
    return order[chances[order] > np.where(np.arange(len(order)) < FEWEST_CALLS, LEAST_CHANCE, CLOSE_CHANCE)].tolist()


def _separators(decided: Decided, separators: Split, axis: int) -> Iterator[Doubt]:
    grid, spans, boxes = decided.grid, decided.cells.spans, decided.layout.boxes
    edges = np.unique(decided.cells.outlines[:, axis::2]) if axis == X else grid.ys
    doubts, middles = separators.doubts(axis), separators.gaps[axis].middles
    for gap in _closest(doubts):
        place, places = middles[gap], decided.starts
        lane = int(np.clip(np.searchsorted(edges, place) - 1, 0, len(edges) - 2))
        is_line = bool(separators.chances[axis][gap] > 0.5)
        if is_line:
            moved = places[:, axis] == lane + 1
        else:
            moved = (places[:, axis] == lane) & (boxes[:, axis] + boxes[:, axis + 2] > 2 * place)
            moved &= spans[decided.homes, axis + 2] == lane + 1
        if not moved.any() or is_line != (edges[lane + 1] == place):
            continue
        places[moved, axis] += -1 if is_line else 1
        block = np.array([0, 0, *spans[:, 2:].max(0)])
        block[axis::2] = lane, lane + 1 + is_line
        shape, line = block[2:] - block[:2], hull(boxes)
        shape[axis], box = 2 - is_line, line.copy()
        line[axis::2], box[axis::2] = place, edges[block[axis::2]]
        action = f"{'remove' if is_line else 'add'}-{LANES[axis]}-line"
        other = Alternative(action=action, box=as_box(line), texts=decided.texts(block, places, shape))
        yield decided.doubt(f"{LANES[axis]}s", block, as_box(box), float(doubts[gap]), other)


def _merges(decided: Decided, tags: Tags) -> Iterator[Doubt]:
    owner, spans, outlines = decided.cells.owner, decided.cells.spans, decided.cells.outlines
    partners = np.stack([np.roll(owner, 1, 1), np.roll(owner, 1, 0)])
    doubts = np.abs((partners == owner) - np.stack([tags.left, tags.up]))
    doubts[X, :, 0] = doubts[Y, 0] = 0
    is_filled = np.bincount(decided.homes, minlength=len(spans)) > 0
    doubts *= is_filled[owner] | is_filled[partners]
    seen = set()
    for at in _closest(doubts.ravel()):
        pair = sorted({int(partners.flat[at]), int(owner.flat[at % owner.size])})
        block, box = np.append(spans[pair, :2].min(0), spans[pair, 2:].max(0)), as_box(hull(outlines[pair]))
        if (pair[0], pair[-1]) in seen or (block[2:] - block[:2]).prod() == 1:
            continue
        seen.add((pair[0], pair[-1]))
        if len(pair) == 2:
            places = np.broadcast_to(block[:2], decided.starts.shape)
        else:
            centres = (decided.layout.boxes[:, 0] + decided.layout.boxes[:, 2]) / 2
            columns = np.searchsorted(np.unique(outlines[:, 0]), centres) - 1
            places = np.clip(np.column_stack([columns, decided.grid.rows]), block[:2], block[2:] - 1)
        texts = decided.texts(block, places, block[2:] - block[:2])
        other = Alternative(action="merge-cells" if len(pair) == 2 else "part-cells", box=box, texts=texts)
        yield decided.doubt("cells", block, box, min(0.5, float(doubts.flat[at])), other)
