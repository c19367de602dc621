"""What a page draws, as arrays: runs of glyphs, and shapes."""

from dataclasses import dataclass
from enum import IntEnum
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from tabx.document import Box
from tabx.pipeline.read.fonts.font import Font
from tabx.pipeline.read.neighbours import Floats, Ints, Mask

Records = NDArray[Any]
"""A structured array."""

WHITE = 0xFFFFFF
NO_COLOR = -1
"""The colour of an image, a gradient or a pattern."""
THIN_PT = 3.5
"""A shape no thicker than this is a line."""


class Kind(IntEnum):
    RECTANGLE = 0
    """Filled, with sides along the axes."""
    LINE = 1
    """Stroked, along an axis. Its box has the width of the pen."""
    IMAGE = 2
    BLOB = 3
    """Any other filled path."""
    CURVE = 4
    """Any other stroked path."""
    COVER = 5
    """An annotation's rectangle: it may hide what is under it, and is nothing in itself."""


SHAPE = np.dtype(
    [("x0", "f8"), ("y0", "f8"), ("x1", "f8"), ("y1", "f8"), ("kind", "i8"), ("color", "i8"), ("opaque", "?")]
)
"""Shapes are kept in the order of drawing, cut to their clip. An opaque one hides all that is under its box."""
_BOX_FIRST = np.dtype({"names": ["box"], "formats": ["4f8"], "itemsize": SHAPE.itemsize})

RUN = np.dtype(
    [
        ("count", "i8"),
        ("font", "i8"),
        ("vertical", "?"),
        ("color", "i8"),
        ("alpha", "f8"),
        ("shapes_before", "i8"),
        ("clip", "f8", 4),
        ("actual_text", "i8"),
        ("cell", "i8"),
    ]
)
"""Glyphs drawn in one style. `actual_text` and `cell` are indices into the lists of `Marks`, or -1."""

ITEM = np.dtype([("x", "f4"), ("y", "f4"), ("adv", "f4"), ("gid", "i4"), ("ucs", "i4"), ("cid", "i4")])
"""MuPDF's fz_text_item."""


class Field(NamedTuple):
    """A field of a form that holds text."""

    box: Box
    text: str | None
    """None if it is whatever the field draws."""
    runs: range
    """Those that draw it."""
    is_comb: bool
    """Whether it has a box for each character."""


@dataclass(slots=True)
class Marks:
    width: float
    height: float
    shapes: Records
    runs: Records
    items: Records
    """The glyphs of all runs, end to end."""
    matrices: Floats
    """Shape (runs, 2, 6): from glyph space to text space, and from there to the page."""
    fonts: list[Font]
    actual_texts: list[str]
    largest_image: int
    """In pixels."""
    cells: list[tuple[int, int]]
    """The table and the row of each tagged cell."""
    check_boxes: list[tuple[Box, bool]]
    """The fields of a form that are ticked or not, and whether each is."""
    fields: list[Field]
    stamps: list[Box]


def boxes_of(shapes: Records) -> Floats:
    return shapes.view(_BOX_FIRST)["box"].copy()


def same_color(first: Ints, second: Ints | int, tolerance: int = 4) -> Mask:
    """Whether two known colours are within `tolerance` of 255 in every channel."""
    if isinstance(second, int) and second == WHITE:
        return (first >= (255 - tolerance) << 16) & (np.minimum(first & 0xFF, first >> 8 & 0xFF) >= 255 - tolerance)
    steps = [np.abs((first & mask) - (second & mask)) <= tolerance * (mask // 255) for mask in (0xFF, 0xFF00, 0xFF0000)]
    return steps[0] & steps[1] & steps[2] & ((first | second) != NO_COLOR)
