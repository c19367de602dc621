"""Which mark a small picture shows. Sizes are shares of the figure's own width and height."""

import numpy as np
from numpy.typing import NDArray

from tabx.pipeline.read.neighbours import Mask

Pixels = NDArray[np.uint8]
"""Shape (height, width, 3), with a margin of ground all round."""

TICK, CROSS, DOT, RING, CHECKED, EMPTY = "✓✗●○☑☐"
FILLED = "■"
"""A box that is painted over, as the key of a legend is."""
SELECTED = "◉"
NO_MARK = ""

FAINTEST_LEVELS = 30
INK_SHARE = 0.4
"""Of the strongest contrast with the ground."""
ROUND_OVERLAP = 0.89
"""Between a figure and the ellipse in its box. A square has 0.79."""
RIM = 0.19
BLANK_SHARE = 0.02
STRAY = 0.13
"""How far the middle of a stroke may lie from the straight line that it follows."""


def recognise(pixels: Pixels) -> str:
    ink = _cropped(_ink(pixels))
    if min(ink.shape) < 6:
        return NO_MARK
    outline = _spanned(ink) & _spanned(ink.T).T
    if _is_round(outline):
        return _in_circle(ink)
    if (frame := _frame(ink, outline)) is not None:
        return _in_box(ink[frame], overshot=ink[frame].size < 0.85 * ink.size)
    return _stroke(ink)


def _ink(pixels: Pixels) -> Mask:
    if not pixels.size:
        return np.zeros((0, 0), bool)
    ground = np.median(np.vstack((pixels[0], pixels[-1], pixels[:, 0], pixels[:, -1])), axis=0)
    contrast = np.abs(pixels - ground).max(axis=2)
    # A rule, or the next row's shading, may pass through the margin.
    ruled = contrast > FAINTEST_LEVELS
    contrast[ruled.all(axis=1)] = contrast[:, ruled.all(axis=0)] = 0
    return contrast > max(FAINTEST_LEVELS, INK_SHARE * contrast.max())


def _cropped(ink: Mask) -> Mask:
    rows, columns = np.nonzero(ink)
    return ink[rows.min() : rows.max() + 1, columns.min() : columns.max() + 1] if len(rows) else ink[:0, :0]


def _spanned(ink: Mask) -> Mask:
    """All that lies between the first ink and the last of each row."""
    return np.logical_or.accumulate(ink, axis=1) & np.logical_or.accumulate(ink[:, ::-1], axis=1)[:, ::-1]


def _places(ink: Mask) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """Of each pixel, across and down, from -0.5 to 0.5."""
    height, width = ink.shape
    x, y = np.meshgrid((np.arange(width) + 0.5) / width - 0.5, (np.arange(height) + 0.5) / height - 0.5)
    return x, y


def _is_square(height: int, width: int) -> bool:
    return max(height, width) <= 1.3 * min(height, width)


def _is_round(outline: Mask) -> bool:
    ellipse = np.hypot(*_places(outline)) <= 0.5
    return _is_square(*outline.shape) and (outline & ellipse).sum() >= ROUND_OVERLAP * (outline | ellipse).sum()


def _frame(ink: Mask, outline: Mask) -> tuple[slice, slice] | None:
    """The square that is most of a figure. A tick may stick out of it."""
    rows, columns = (np.flatnonzero(sums >= 0.7 * np.percentile(sums, 75)) for sums in (outline.sum(1), outline.sum(0)))
    frame = slice(rows[0], rows[-1] + 1), slice(columns[0], columns[-1] + 1)
    square = outline[frame]
    if not _is_square(*square.shape) or square.mean() < 0.92 or square.size < 0.4 * outline.size:
        return None
    return frame if all(map(_has_side, (ink[frame], ink[frame][::-1], ink[frame].T, ink[frame].T[::-1]))) else None


def _has_side(ink: Mask) -> bool:
    """Whether a line runs along the top, but for the corners."""
    height, width = ink.shape
    return bool(ink[: max(2, height // 9), width // 6 : -width // 6].any(axis=0).mean() >= 0.95)


def _in_circle(ink: Mask) -> str:
    radius = np.hypot(*_places(ink))
    inner = radius <= 0.5 - RIM * 0.7
    solid = ink[inner & (radius > 0.5 - RIM * 1.2)].mean() > 0.5
    figure = inner & (ink != solid)
    if figure.sum() <= BLANK_SHARE * inner.sum():
        return DOT if solid else RING
    if stroke := _stroke(_cropped(figure)):
        return stroke
    has_core = ink[radius < 0.15].all() and not ink[inner].all()
    if has_core and _is_round(_spanned(_cropped(figure)) & _spanned(_cropped(figure).T).T):
        return SELECTED
    return RING if not ink[radius < 0.25].any() else NO_MARK


def _in_box(ink: Mask, overshot: bool) -> str:
    x, y = _places(ink)
    inner = np.maximum(np.abs(x), np.abs(y)) <= 0.5 - RIM
    solid = ink[(np.maximum(np.abs(x), np.abs(y)) > 0.5 - RIM)].mean() > 0.9 and ink[inner].mean() > 0.45
    figure = inner & (ink != solid)
    if figure.sum() <= BLANK_SHARE * inner.sum():
        return FILLED if solid else EMPTY
    figure = _cropped(figure)
    stroke = _stroke(figure)
    if solid:
        return {TICK: CHECKED, CROSS: CROSS}.get(stroke, FILLED)
    is_blot = _is_square(*figure.shape) and figure.mean() > 0.7
    return CHECKED if stroke or overshot or is_blot or _is_part_of_tick(figure) else FILLED


def _stroke(ink: Mask) -> str:
    if min(ink.shape) < 4:
        return NO_MARK
    return TICK if _is_tick(ink) else CROSS if _is_cross(ink) else NO_MARK


def _middles(ink: Mask) -> NDArray[np.float64] | None:
    """The height of a stroke in each column, from 0 at the top; None unless the figure is one stroke across."""
    counts = ink.sum(axis=0)
    if not counts.all() or _spanned(ink.T).sum() > 1.1 * ink.sum() or ink.mean() > 0.62:
        return None
    return (ink * (_places(ink)[1] + 0.5)).sum(axis=0) / counts


def _is_tick(ink: Mask) -> bool:
    """A short stroke down, and a longer one up that ends higher."""
    middles = _middles(ink)
    if middles is None:
        return False
    width, lowest = len(middles), round(float(np.flatnonzero(ink[-1]).mean()))
    if not 0.1 * width <= lowest <= 0.55 * width:
        return False
    start, end = middles[: max(1, lowest // 3)].mean(), middles[-max(1, width // 10) :].mean()
    straight = np.interp(np.arange(width), (0, lowest, width - 1), (start, middles[lowest], end))
    falls = middles[lowest] - start >= 0.08
    return bool(falls and start - end >= 0.15 and end <= 0.3 and np.abs(middles - straight).mean() <= STRAY * 0.7)


def _is_part_of_tick(ink: Mask) -> bool:
    """A tick that fills its box loses its ends with the rim. What is left still climbs to the right."""
    middles = _middles(ink)
    return middles is not None and len(middles) > 3 and middles[: len(middles) // 2].max() - middles[-1] >= 0.4


def _is_cross(ink: Mask) -> bool:
    x, y = _places(ink)
    off_diagonal, middle = np.abs(np.abs(x) - np.abs(y)), np.hypot(x, y) < 0.15
    arms = [(across * x > 0.2) & (down * y > 0.2) for across in (-1, 1) for down in (-1, 1)]
    notches = [(side * a > 0.38) & (np.abs(b) < 0.08) for side in (-1, 1) for a, b in ((x, y), (y, x))]
    strokes = np.diff(ink, axis=1, prepend=False, append=False).sum(axis=1) // 2
    return bool(
        off_diagonal[ink].mean() <= STRAY * 1.25
        and (strokes > 2).mean() <= 0.1  # A percent sign has three or more in a row.
        and ink[middle].sum() > 0.2 * middle.sum()
        and all(ink[arm].sum() > 0.08 * arm.sum() for arm in arms)
        and all(ink[notch].sum() <= 0.35 * notch.sum() for notch in notches)
    )
