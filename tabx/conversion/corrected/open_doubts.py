"""The doubts of the pieces that a plan replaces stay open, as far as the plan has not settled them."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from tabx.conversion.corrected.filling import Filled, outline, slots_at
from tabx.conversion.corrected.frames import holds, middles, to_box
from tabx.corrections.model import Span
from tabx.document import Alternative, Doubt, Table
from tabx.page import Word
from tabx.pipeline.layout.drawn import X, Y
from tabx.pipeline.layout.text import join_words

LINE_AXES = {"add-column-line": X, "remove-column-line": X, "add-row-line": Y, "remove-row-line": Y}
MOVED_EM = 0.6
"""A side that lies further than this from where it was found has been set by a person."""
INSET_EM = 0.4


def with_open_doubts(table: Table, filled: Filled, found: Sequence[Table]) -> Table:
    """The table and its doubts are in the frame's coordinates, and those that were found in the page's."""
    carried = [doubt for each in found for doubt in _carried(filled, each) if doubt]
    misread = {(doubt.rows[0], doubt.columns[0]) for doubt in carried if doubt.kind == "ocr"}
    return replace(table, doubts=carried + [d for d in table.doubts if (d.rows[0], d.columns[0]) not in misread])


def _carried(filled: Filled, found: Table) -> Iterator[Doubt | None]:
    from_page, grid = filled.frame.box_from_page, found.grid()
    for shown in found.doubts:
        other = shown.other and replace(shown.other, box=from_page(shown.other.box))
        doubt = replace(shown, box=from_page(shown.box), other=other)
        if other and other.action == "set-area":
            yield _outline_doubt(doubt, other, filled, np.array(from_page(found.bbox)))
        elif doubt.kind == "table" or not holds(filled.plan.box, doubt.box):
            continue
        elif other and other.action in LINE_AXES:
            yield _line_doubt(doubt, other, filled)
        elif other and other.action in ("merge-cells", "part-cells"):
            yield _span_doubt(doubt, other, filled)
        else:
            yield _text_doubt(doubt, grid[doubt.rows[0]][doubt.columns[0]].text, filled)


def _text_doubt(doubt: Doubt, text: str, filled: Filled) -> Doubt | None:
    cell = filled.owner[slots_at(filled.plan, middles(doubt.box))[0]]
    row, col = filled.spans[cell].top, filled.spans[cell].left
    return _at(doubt, Span.of(row, col), None) if filled.text(cell) == text else None


def _line_doubt(doubt: Doubt, other: Alternative, filled: Filled) -> Doubt | None:
    axis, plan, centres = LINE_AXES[other.action], filled.plan, filled.frame.centres
    place, lines = middles(other.box)[0, axis], plan.lines(axis)
    line = line_at(filled, axis, place)
    if (line is None) == other.action.startswith("remove"):
        return None
    lane = int(np.searchsorted(lines, place)) if line is None else line
    sides = [0, 0, plan.shape[1], plan.shape[0]]
    sides[axis::2] = lane, lane + 1 + (line is not None)
    block, shape = Span(*sides), [plan.shape[1], plan.shape[0]]
    shape[axis] = 1 + (line is None)
    words: dict[tuple[int, ...], list[Word]] = defaultdict(list)
    for cell in _starting_in(filled, block):
        span = filled.spans[cell]
        for i in filled.words[cell]:
            at = list(span[:2])
            at[axis] = int(line is None and span[axis + 2] == lane + 1 and centres[i, axis] > place)
            words[tuple(at)].append(filled.frame.page.words[i])
    texts = [[join_words(words[col, row]) for col in range(shape[X])] for row in range(shape[Y])]
    return _at(replace(doubt, box=outline(plan, block)), block, texts)


def line_at(filled: Filled, axis: int, place: float) -> int | None:
    """The line that parts the plan's words as one at this place would. Cells that span it have no say."""
    lines, centres = filled.plan.lines(axis), filled.frame.centres[:, axis]
    lane = int(np.searchsorted(lines, place))
    own = np.unique(filled.owner.take(lane, 1 - axis)).tolist()
    for line in sorted({lane - 1, lane} & set(range(len(lines))), key=lambda line: abs(lines[line] - place)):
        low, high = sorted((lines[line], place))
        words = [i for cell in own if line + 1 in filled.spans[cell][axis::2] for i in filled.words[cell]]
        if not ((low < centres[words]) & (centres[words] < high)).any():
            return line
    return None


def _span_doubt(doubt: Doubt, other: Alternative, filled: Filled) -> Doubt | None:
    block = block_in(filled, other.box)
    cells = _starting_in(filled, block)
    if block.size == 1 or (len(cells) == 1) == (other.action == "merge-cells"):
        return None
    words: dict[tuple[int, int], list[Word]] = defaultdict(list)
    for i in (i for cell in cells for i in filled.words[cell]):
        parted = slots_at(filled.plan, filled.frame.centres[[i]])[0]
        words[parted if len(cells) == 1 else (block.top, block.left)].append(filled.frame.page.words[i])
    rows, columns = range(block.top, block.bottom), range(block.left, block.right)
    return _at(doubt, block, [[join_words(words[row, col]) for col in columns] for row in rows])


def block_in(filled: Filled, box: Sequence[float]) -> Span:
    """The slots whose middles lie in the box; along an axis where none does, the one that holds the box's."""
    sides = [0, 0, 0, 0]
    for axis in (X, Y):
        edges = np.array(filled.plan.edges(axis))
        centres = (edges[1:] + edges[:-1]) / 2
        inside = np.flatnonzero((box[axis] <= centres) & (centres <= box[axis + 2]))
        lanes = inside if len(inside) else np.searchsorted(edges[1:-1], middles(box)[:, axis])
        sides[axis::2] = int(lanes[0]), int(lanes[-1]) + 1
    return Span(*sides)


def _outline_doubt(doubt: Doubt, other: Alternative, filled: Filled, found: np.ndarray) -> Doubt | None:
    plan, em = filled.plan, filled.frame.em
    changes = np.abs(other.box - found) > INSET_EM * em
    if not changes.any() or (changes & (np.abs(plan.box - found) > MOVED_EM * em)).any():
        return None
    area = replace(other, box=to_box(np.where(changes, other.box, plan.box)))
    return _at(replace(doubt, other=area), block_in(filled, doubt.box), None)


def _starting_in(filled: Filled, block: Span) -> list[int]:
    cells = np.unique(filled.owner[block.top : block.bottom, block.left : block.right]).tolist()
    return [i for i in cells if filled.spans[i].top >= block.top and filled.spans[i].left >= block.left]


def _at(doubt: Doubt, block: Span, texts: list[list[str]] | None) -> Doubt:
    other = doubt.other and replace(doubt.other, texts=texts or doubt.other.texts)
    rows, columns = list(range(block.top, block.bottom)), list(range(block.left, block.right))
    return replace(doubt, rows=rows, columns=columns, other=other)
