"""What reading a page gives: its words, rules, fills and graphics.

Coordinates are points from the top left of the page as a viewer shows it.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import chain
from operator import attrgetter

import numpy as np
from numpy.typing import NDArray

Boxes = NDArray[np.float32]
"""Shape (n, 4): x0, y0, x1, y1."""
Indices = NDArray[np.intp]
Mask = NDArray[np.bool_]

POINTS_PER_INCH = 72
ASCENT = 0.8
"""The share of a word's box that lies above its baseline."""
_SIDES = attrgetter("x0", "y0", "x1", "y1")


def as_boxes(boxes: object = ()) -> Boxes:
    return np.asarray(boxes, dtype=np.float32).reshape(-1, 4)


def as_box(sides: NDArray) -> tuple[float, float, float, float]:
    x0, y0, x1, y1 = sides.tolist()
    return x0, y0, x1, y1


def hull(boxes: Boxes) -> NDArray[np.float32]:
    return np.concatenate([boxes[:, :2].min(0), boxes[:, 2:].max(0)])


def centres_inside(boxes: Boxes, box: Sequence[float] | NDArray[np.float32]) -> Mask:
    x, y = (boxes[:, 0] + boxes[:, 2]) / 2, (boxes[:, 1] + boxes[:, 3]) / 2
    return (box[0] <= x) & (x <= box[2]) & (box[1] <= y) & (y <= box[3])


@dataclass(slots=True)
class Word:
    """A run of glyphs with no space in it, in logical order.

    The box runs along the glyphs' advances and is exactly `size` thick, whatever the font's own metrics say.
    Raised and lowered glyphs take the baseline and size of the text that they belong to.
    """

    text: str
    x0: float
    y0: float
    x1: float
    y1: float
    size: float
    bold: bool = False
    italic: bool = False
    turn: int = 0
    """Degrees clockwise by which the text is turned: 0, 90 (reads downward), 180 or 270 (reads upward)."""
    color: int = 0
    """0xRRGGBB. No network sees it; training documents carry their labels in it."""
    confidence: float = 1.0
    """The chance that OCR read every character right."""
    clipped: bool = False
    """Whether the text is cut off after this word, at its right as it reads. What follows is another text."""
    other_reading: str | None = None
    """What OCR would next take the whole word for, such as "18.5" for "13.5"."""
    font: int = 0
    """Equal for the words of a page that are set in one face."""
    struck: bool = False
    """Whether a line is drawn through it."""
    order: int = field(default=0, compare=False)
    """How many glyphs the page drew before this word's; 0 for all words where that is not known."""


def word_boxes(words: Sequence[Word]) -> Boxes:
    return np.fromiter(chain.from_iterable(map(_SIDES, words)), np.float32, 4 * len(words)).reshape(-1, 4)


@dataclass(slots=True)
class Scan:
    """What a page has besides if it was made from pixels. Such a page is level and flat, as the input may not be."""

    tables: Boxes
    scores: NDArray[np.float32]
    """The tables that the pixel detector saw, and how sure it is of each."""
    window: NDArray[np.float32]
    """The part of the page that was read."""
    to_input: Callable[[Boxes], Boxes]
    whole: bool = False
    """Whether all of the page's text is there, so that tables may be found where none was seen."""
    all_table: bool = False
    """Whether the picture was cut close around one table."""


@dataclass
class Page:
    number: int
    width: float
    height: float
    words: list[Word]
    rules: Boxes = field(default_factory=as_boxes)
    """Visible straight lines, pieces joined, with no thickness: y0 == y1 or x0 == x1."""
    fills: Boxes = field(default_factory=as_boxes)
    """Shaded rectangles; those of one colour that together form a rectangle are one."""
    graphics: Boxes = field(default_factory=as_boxes)
    """Images, and drawings with curves or slanted lines."""
    tagged_tables: Callable[[], list[list[list[tuple[float, float, float, float]]]]] = list
    """Reads the tables that the page's tags declare, as rows of cell boxes, when asked."""
    scan: Scan | None = None
    picture: Callable[[tuple[float, float, float, float], float], NDArray[np.uint8]] | None = None
    """Renders a part of the page in grey, at so many pixels a point."""
    rule_weights: NDArray[np.float32] = field(default_factory=lambda: np.empty(0, np.float32))
    """The thickness of each rule in points. Empty where it is not known."""
    fill_colors: Indices = field(default_factory=lambda: np.empty(0, np.intp))
    """0xRRGGBB for each fill; mid grey for a gradient or a pattern. Empty where it is not known."""
    stamps: Boxes = field(default_factory=as_boxes)
    """Where something is stamped on the page that is not among its words."""
    unread_headers: tuple[tuple[tuple[float, float, float, float], str], ...] = ()
    """Where headings are only a picture that OCR was not there to read, and the remedy."""
    is_prose: bool = False
    """Whether it has no sign of a table and was only skimmed. Each of its words is then a whole line of text."""
