"""A field of a form has its text from its value, and only its place from what it draws."""

import numpy as np

from tabx.pipeline.read.marks import THIN_PT, Field, Marks
from tabx.pipeline.read.neighbours import Floats, Ints, Mask
from tabx.pipeline.read.text.glyphs import SPACE, TYPICAL_ADVANCE_EM, Glyphs
from tabx.pipeline.read.text.spelling import from_the_left

INSET_PT = 2.0
"""From the edge of a field to its text."""


def fill_fields(glyphs: Glyphs, marks: Marks) -> Glyphs:
    """Where a field draws another text, or only part of its own, or spreads it over boxes, one glyph stands for it."""
    keep = np.ones(len(glyphs), bool)
    for field in marks.fields:
        members = np.arange(*glyphs.run.searchsorted((field.runs.start, field.runs.stop)))
        drawn = " ".join("".join(map(glyphs.text, members.tolist())).split())
        text = drawn if field.text is None else from_the_left(field.text)
        members = members[glyphs.code[members] != SPACE]
        if not len(members):
            continue
        if field.is_comb or text.replace(" ", "") != drawn.replace(" ", "") or not _fit(glyphs[members], field):
            keep[members[0] + bool(text) : members[-1] + 1] = False
            _stand_for(glyphs, members, field, text)
    return glyphs[keep]


def comb_teeth(boxes: Floats, marks: Marks) -> Mask:
    """Of some rules or fills, those that only part the characters of one field."""
    teeth = np.zeros(len(boxes), bool)
    for box in (np.array(field.box) for field in marks.fields if field.is_comb):
        axes = [0, 1, 2, 3] if box[2] - box[0] >= box[3] - box[1] else [1, 0, 3, 2]
        (x0, y0, x1, y1), (left, top, right, foot) = boxes[:, axes].T, box[axes]
        inside = (x1 > left + THIN_PT) & (x0 < right - THIN_PT) & (y0 > top - THIN_PT) & (y1 < foot + THIN_PT)
        teeth |= inside & (x1 - x0 < (right - left) / 2)
    return teeth


def _fit(glyphs: Glyphs, field: Field) -> bool:
    (x, y), (x0, y0, x1, y1) = glyphs.points(0.5, 0.3), field.box
    return bool(((x0 < x) & (x < x1) & (y0 < y) & (y < y1)).all())


def _stand_for(glyphs: Glyphs, members: Ints, field: Field, text: str) -> None:
    """The first glyph becomes the whole text: on its own line and near its own place, but within the field."""
    first = members[0]
    size, radians = glyphs.size[first], np.radians(glyphs.angle[first])
    axes = np.array([[np.cos(radians), np.sin(radians)], [-np.sin(radians), np.cos(radians)]])
    (left, top), (right, foot) = np.sort(np.reshape(field.box, (2, 2)) @ axes.T, axis=0)
    along, down = axes @ (glyphs.x[members], glyphs.y[members])
    start, end = along.min(), (along + glyphs.width[members]).max()
    width = min(len(text) * TYPICAL_ADVANCE_EM * size, max(right - left - 2 * INSET_PT, size / 2))
    if right - end < start - left:
        start = end - width
    start = max(left + INSET_PT, min(start, right - INSET_PT - width))
    glyphs.x[first], glyphs.y[first] = (start, min(max(down[0], top + 0.7 * size), foot)) @ axes
    glyphs.width[first], glyphs.gid[first] = width, 0
    glyphs.rename(first, text)
