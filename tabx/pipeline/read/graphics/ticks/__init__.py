"""Ticks, crosses, dots and check boxes that are no text on the page, as words."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from tabx.document import Box
from tabx.page import Word
from tabx.pipeline.read.graphics.ticks.candidates import find_candidates, lie_within, widened
from tabx.pipeline.read.graphics.ticks.figures import (
    CHECKED,
    CROSS,
    DOT,
    EMPTY,
    FILLED,
    RING,
    SELECTED,
    TICK,
    Pixels,
    recognise,
)
from tabx.pipeline.read.graphics.ticks.setting import Setting
from tabx.pipeline.read.marks import Marks, boxes_of
from tabx.pipeline.read.neighbours import Floats, Mask, overlapping

MARGIN_PT = 1.2
"""Around a mark, for the width of its pen."""
SAME_SIZE_PT = 1.0
IN_ROWS_SHARE = 0.75
"""Of the marks of one size, those that stand in a row of text, unless they are the points of a chart."""
IN_COLUMNS_SHARE = 0.6
MOST_BESIDE_LONE_MARK = 8
"""Among more small drawings than this, a single one that looks like a mark does so by chance."""

_TYPED_TICKS = frozenset("xX×✓✔✗✘✕✖√")
_TYPED_BOXES = frozenset("☐□◻❏❐❑❒○❍")

Painter = Callable[[Floats], list[Pixels]]
"""Draws some parts of the page."""


@dataclass(slots=True)
class Ticks:
    words: list[Word]
    """All of the page's, with the marks among them."""
    shapes: Mask
    """Those that drew a mark."""


def read_ticks(marks: Marks, words: list[Word], paint: Painter) -> Ticks | None:
    """None if the page has no marks."""
    drawn = find_candidates(marks.shapes) if words else np.empty((0, 4))
    if not len(drawn) and not marks.check_boxes:
        return None
    setting = Setting(words)
    fields = np.array([box for box, _ in marks.check_boxes]).reshape(-1, 4)
    drawn = np.delete(drawn, overlapping(drawn, fields)[0], axis=0)
    found = [(box, CHECKED if checked else EMPTY) for box, checked in marks.check_boxes]
    found += _read_drawn(drawn, setting, paint)
    if not found:
        return None
    boxes = np.array([box for box, _ in found])
    replaced = {word for word in setting.words_on(boxes)[1].tolist() if words[word].text in _TYPED_TICKS | _TYPED_BOXES}
    shapes = np.zeros(len(marks.shapes), bool)
    shapes[lie_within(boxes_of(marks.shapes), widened(boxes, 2 * MARGIN_PT))] = True
    kept = [word for index, word in enumerate(words) if index not in replaced]
    return Ticks(kept + setting.as_words(boxes, [text for _, text in found]), shapes)


def _read_drawn(boxes: Floats, setting: Setting, paint: Painter) -> list[tuple[Box, str]]:
    is_crowded = len(boxes) > MOST_BESIDE_LONE_MARK
    boxes = _worth_a_look(boxes, setting)
    if not len(boxes):
        return []
    for box, word in zip(*setting.words_on(boxes), strict=True):
        if setting.words[word].text in _TYPED_BOXES:
            boxes[box] = np.hstack(
                (np.minimum(boxes[box], setting.boxes[word])[:2], np.maximum(boxes[box], setting.boxes[word])[2:])
            )
    texts = np.array([recognise(np.rot90(pixels, setting.turn // 90)) for pixels in paint(widened(boxes, MARGIN_PT))])
    is_data = _are_data(boxes, texts, setting)
    if is_crowded and is_data.sum() == 1:
        return []
    texts[texts == SELECTED] = DOT
    return list(zip(map(tuple, boxes[is_data].tolist()), texts[is_data].tolist(), strict=True))


def _worth_a_look(boxes: Floats, setting: Setting) -> Floats:
    """Those that stand in a row of text and clear of it, in a column, a cell or a row of choices.

    So bullets, logos and the points of a chart are mostly never drawn.
    """
    if not len(boxes):
        return boxes
    in_row = setting.in_row(boxes)
    if not in_row.any():
        return boxes[in_row]
    worth = in_row & (_share_among_alike(boxes, in_row) >= IN_ROWS_SHARE) & ~setting.are_bullets(boxes)
    if not worth.any():
        return boxes[worth]
    left = boxes[worth]
    in_column = setting.in_column(left)
    worth[worth] = in_column | setting.beside(left, in_column) | setting.in_cell(left) | setting.among_choices(left)
    box, word = setting.words_on(boxes)
    worth[box[[setting.words[index].text not in _TYPED_TICKS | _TYPED_BOXES for index in word.tolist()]]] = False
    return boxes[worth]


def _are_data(boxes: Floats, texts: np.ndarray, setting: Setting) -> Mask:
    """A tick is never anything else. Boxes may be the keys of a legend, and dots and crosses the points of a chart."""
    is_data = np.isin(texts, (TICK, CHECKED))
    is_box = np.isin(texts, (EMPTY, CHECKED))
    if is_box.sum() > 1:
        is_key = _share_among_alike(boxes, texts == FILLED) > 0
        is_data[is_box] |= (setting.in_line(boxes[is_box]) & ~is_key[is_box]) | (texts == CHECKED).any()
    is_point = np.isin(texts, (DOT, RING, CROSS, SELECTED))
    if is_point.any():
        points = boxes[is_point]
        in_column = np.zeros(len(boxes), bool)
        in_column[is_point | is_data] = setting.in_column(boxes[is_point | is_data])
        in_cell = setting.stand_alone(points) & setting.under_heading(points)
        is_data[is_point] = in_cell & (_share_among_alike(points, in_column[is_point] & in_cell) >= IN_COLUMNS_SHARE)
    is_data |= (texts == CROSS) & (texts == TICK).any()
    if (texts == SELECTED).any() and (texts == RING).any():
        is_data |= np.isin(texts, (SELECTED, RING)) & setting.in_line(boxes)
    return is_data


def _share_among_alike(boxes: Floats, chosen: Mask) -> Floats:
    """For each box, the share of those of its size that are chosen."""
    sides = np.rint((boxes[:, 2:] - boxes[:, :2]).max(axis=1) / SAME_SIZE_PT).astype(np.intp)
    return (np.bincount(sides, chosen) / np.maximum(np.bincount(sides), 1))[sides]
