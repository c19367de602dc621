"""Words -> phrases, the tokens that the networks see.

Words are joined only where they can hardly belong to two cells; the networks decide the rest.
Which words those are does not depend on the order in which the PDF drew them.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import NDArray

from tabx.page import Boxes, Page, Word, hull, word_boxes
from tabx.pipeline.layout.drawn import Drawn, drawn_cells
from tabx.pipeline.layout.text import SAME_LINE_EM

LINE_STEP_EM = 0.15
SPACE_EM = 0.42
WIDEST_SPACE_EM = 0.36
"""That of a wide face, in a line that is not stretched."""
MONOSPACE_EM = 0.6
TABLE_MARGIN_EM = 1.5
HUG_PT = 0.8
MOST_MARKED_FILLS = 256
OPERATORS = frozenset("±=<>≤≥×&/")


@dataclass
class Layout:
    """A page, or a table's part of one, as phrases in lines from the top, each line from the left."""

    phrases: list[list[Word]]
    boxes: Boxes
    sizes: NDArray[np.float32]
    extent: NDArray[np.float32]
    rules: Boxes
    fills: Boxes
    graphics: Boxes
    drawn: Drawn
    homes: NDArray[np.intp]
    """The drawn cell that each phrase lies in, or -1."""
    order: NDArray[np.intp]
    rule_weights: NDArray[np.float32]
    fill_colors: NDArray[np.intp]
    """When each phrase is drawn, how thick each rule is, and each fill's colour. All 0 where that is not known."""

    @cached_property
    def em(self) -> float:
        return float(np.sort(self.sizes)[len(self.sizes) // 2])

    def lines(self) -> NDArray[np.intp]:
        """The number of each phrase's line, from the top."""
        return line_numbers(self.boxes[:, 3], self.em)

    def letter_count(self, phrase: int) -> int:
        return sum(char.isalpha() for word in self.phrases[phrase] for char in word.text)

    def select(self, indices: Sequence[int] | NDArray[np.intp]) -> Layout:
        chosen = np.asarray(indices, dtype=np.intp)
        phrases = [self.phrases[i] for i in chosen.tolist()]
        own = {name: getattr(self, name)[chosen] for name in ("boxes", "sizes", "homes", "order")}
        return replace(self, phrases=phrases, **own)

    def crop(self, indices: Sequence[int] | NDArray[np.intp]) -> Layout:
        """Some of the phrases, with the drawings around them."""
        part = self.select(indices)
        part.extent = hull(part.boxes) + part.em * TABLE_MARGIN_EM * np.array([-1, -1, 1, 1], np.float32)
        (part.rules, rules), (part.fills, fills), (part.graphics, _) = (
            _clip(drawn, part.extent) for drawn in (self.rules, self.fills, self.graphics)
        )
        part.rule_weights, part.fill_colors = self.rule_weights[rules], self.fill_colors[fills]
        return part


def line_numbers(heights: NDArray, em: float) -> NDArray[np.intp]:
    """The number of the line of each of some texts, given where each one's foot, or middle, lies down the page."""
    ordered = np.sort(heights)
    return np.searchsorted(ordered[:-1][ordered[1:] - ordered[:-1] > SAME_LINE_EM * em], heights)


def page_to_layout(page: Page) -> Layout:
    """The page must have words."""
    boxes = word_boxes(page.words)
    sizes = np.maximum(np.array([w.size for w in page.words], np.float32), 0.1)
    order, line = reading_order(boxes, sizes)
    words, boxes, sizes = [page.words[i] for i in order.tolist()], boxes[order], sizes[order]

    gaps = (boxes[1:, 0] - boxes[:-1, 2]) / np.minimum(sizes[1:], sizes[:-1])
    near = (line[1:] == line[:-1]) & (gaps > -SPACE_EM) & (gaps < MONOSPACE_EM + 0.03)
    is_shading = ~_hug_words(page.fills, boxes)
    fills = page.fills[is_shading]
    drawn = drawn_cells(page.rules, fills)
    homes = drawn.cells_at(boxes)
    near &= homes[1:] == homes[:-1]
    near &= ~_ruled_apart(boxes, near, page.rules)
    is_plain = np.array([word.text[0].isalpha() and not (word.turn or word.clipped) for word in words])
    unsettled = np.flatnonzero(~(near & (gaps <= SPACE_EM) & is_plain[1:] & is_plain[:-1]))
    starts = [0]
    for i, is_near, gap in zip(unsettled.tolist(), near[unsettled].tolist(), gaps[unsettled].tolist(), strict=True):
        if not (is_near and _belong_together(words[i], words[i + 1], gap, i + 1 - starts[-1])):
            starts.append(i + 1)

    return Layout(
        *grouped(words, boxes, starts),
        sizes=np.maximum.reduceat(sizes, starts),
        extent=np.array([0, 0, page.width, page.height], np.float32),
        rules=page.rules,
        fills=fills,
        graphics=page.graphics,
        drawn=drawn,
        homes=homes[starts],
        order=np.array([words[i].order for i in starts], np.intp),
        rule_weights=_one_for_each(page.rule_weights, page.rules),
        fill_colors=_one_for_each(page.fill_colors, page.fills)[is_shading],
    )


def _one_for_each(values: NDArray, boxes: Boxes) -> NDArray:
    return values if len(values) == len(boxes) else np.zeros(len(boxes), values.dtype)


def grouped(words: list[Word], boxes: Boxes, starts: list[int]) -> tuple[list[list[Word]], Boxes]:
    """The phrases that begin at those of the words, and their boxes."""
    phrases = [words[a:b] for a, b in zip(starts, [*starts[1:], len(words)], strict=True)]
    return phrases, np.hstack([np.minimum.reduceat(boxes[:, :2], starts), np.maximum.reduceat(boxes[:, 2:], starts)])


def reading_order(boxes: Boxes, sizes: NDArray[np.float32]) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """The words' order, and in that order the number of each one's line."""
    middle = (boxes[:, 1] + boxes[:, 3]) / 2
    down = np.argsort(middle, kind="stable")
    line = np.zeros(len(boxes), np.intp)
    line[down[1:]] = np.cumsum(np.diff(middle[down]) > LINE_STEP_EM * np.minimum(sizes[down][1:], sizes[down][:-1]))
    order = np.lexsort((middle, boxes[:, 0], line))
    return order, line[order]


def _hug_words(fills: Boxes, words: Boxes) -> NDArray[np.bool_]:
    """Whether each fill starts and ends with the words of a line, as a marker pen's does."""
    hugs = np.zeros(len(fills), bool)
    x0, y, x1 = words[:, 0], (words[:, 1] + words[:, 3]) / 2, words[:, 2]
    for start in range(0, len(fills) if len(fills) <= MOST_MARKED_FILLS else 0, 64):
        left, top, right, foot = fills[start : start + 64].T[:, :, None]
        in_line = (top < y) & (y < foot) & (foot - top < 2 * (words[:, 3] - words[:, 1]))
        starts, ends = np.abs(x0 - left) < HUG_PT, (right - x1 > -HUG_PT) & (right - x1 < 4 * HUG_PT)
        hugs[start : start + 64] = (in_line & starts).any(1) & (in_line & ends).any(1)
    return hugs


def _ruled_apart(boxes: Boxes, near: NDArray[np.bool_], rules: Boxes) -> NDArray[np.bool_]:
    """For each word and the next, whether a vertical rule runs between them."""
    apart = np.zeros(len(near), bool)
    if not len(upright := rules[rules[:, 0] == rules[:, 2]]):
        return apart
    pairs = np.flatnonzero(near)
    left, right, y = boxes[pairs, 2] - 0.5, boxes[pairs + 1, 0] + 0.5, (boxes[pairs, 1] + boxes[pairs, 3]) / 2
    for start in range(0, len(upright), 64):
        x, top, _, bottom = upright[start : start + 64].T[:, :, None]
        apart[pairs] |= ((left <= x) & (x <= right) & (top < y) & (y < bottom)).any(0)
    return apart


def _belong_together(left: Word, right: Word, gap_em: float, words_so_far: int) -> bool:
    if left.turn or right.turn or left.clipped:
        return False
    if gap_em > SPACE_EM and not (_is_monospaced(left, gap_em) and _is_monospaced(right, gap_em)):
        return False
    if _has_letters(left.text):
        return _has_letters(right.text) or words_so_far > 1 or gap_em < WIDEST_SPACE_EM or right.text in OPERATORS
    if left.text in OPERATORS or right.text in OPERATORS or left.text[-1] in ",;":
        return True
    if words_so_far > 2 and _has_letters(right.text):
        return gap_em < WIDEST_SPACE_EM
    return right.text[0] in "([" and left.text[0] not in "([" and gap_em < 0.34


def _is_monospaced(word: Word, space_em: float) -> bool:
    return abs((word.x1 - word.x0) / len(word.text) / word.size - space_em) < 0.01


@lru_cache(maxsize=1 << 16)
def _has_letters(text: str) -> bool:
    return any(map(str.isalpha, text.partition("^")[0]))


def _clip(boxes: Boxes, extent: NDArray[np.float32]) -> tuple[Boxes, NDArray[np.bool_]]:
    """What lies within the extent, and which of the boxes that is."""
    if not len(boxes):
        return boxes, np.zeros(0, bool)
    touching = np.logical_and((boxes[:, :2] <= extent[2:]).all(1), (boxes[:, 2:] >= extent[:2]).all(1))
    return np.minimum(np.maximum(boxes[touching], extent[[0, 1, 0, 1]]), extent[[2, 3, 2, 3]]), touching
