"""The skew of a page and the size of its type, from ink alone."""

import numpy as np
from numpy.typing import NDArray

from tabx.pipeline.pixels.images.ink import Ink

MOST_SKEW_DEGREES = 20
LEAST_SKEW_PX = 1.0
"""A page whose lines rise by less than this from end to end is left as it is."""
MOST_POINTS = 30_000
STROKE = 0.4
"""The least ink of a stroke."""
LINE_HEIGHT_EM = 0.74
"""The height of the band in which a line of type has strokes."""
FEWEST_STROKES = 2
DOTS_SHARE = 0.4
"""A band lower than this share of the taller ones is a row of dots."""


def skew(ink: Ink) -> float:
    """Degrees by which the lines fall to the right; the same for a page that lies sideways or upside down."""
    (upright_gain, upright), (sideways_gain, sideways) = _sharpest_angle(ink), _sharpest_angle(ink.T)
    degrees = upright if upright_gain >= sideways_gain else -sideways
    return degrees if abs(np.radians(degrees)) * max(ink.shape) >= LEAST_SKEW_PX else 0.0


def _sharpest_angle(ink: Ink) -> tuple[float, float]:
    """The direction along which the edges of strokes pile up most. Solid black, such as a scan's border, has none."""
    ys, xs = np.nonzero((ink[:, 1:] > STROKE) != (ink[:, :-1] > STROKE))
    if not len(ys):
        return 0.0, 0.0
    step = len(ys) // MOST_POINTS + 1
    heights, xs = ys[::step] + np.random.default_rng(0).random(len(ys[::step])), xs[::step]

    def sharpness(degrees: float) -> float:
        levels = heights - xs * np.tan(np.radians(degrees))
        profile = np.convolve(np.bincount(((levels - levels.min()) * 3).astype(int)), np.hanning(7))
        return float(np.square(profile[6:] - profile[:-6]).sum()) * step**2 if len(profile) > 6 else 0.0

    best = 0.0
    for reach, stride in ((MOST_SKEW_DEGREES, 0.5), (0.5, 0.1), (0.1, 0.025)):
        best = max(sorted(best + np.arange(-reach, reach + stride / 2, stride), key=abs), key=sharpness)
    return sharpness(best), float(best)


def stroke_tops(ink: Ink) -> NDArray[np.bool_]:
    """The top left corner of each upright stroke. Type has many; dots, fills and rules have next to none."""
    strong = np.pad(ink > STROKE, ((1, 2), (1, 0)))
    return strong[1:-2, 1:] & strong[2:-1, 1:] & strong[3:, 1:] & ~strong[1:-2, :-1] & ~strong[:-3, 1:]


def type_size(ink: Ink) -> float | None:
    """The commonest font size in pixels, if there is any type."""
    height = _line_height(ink, max(16, ink.shape[1] // 12))
    height = height and _line_height(ink, max(16, round(5 * height)))
    return height and height / LINE_HEIGHT_EM


def _line_height(ink: Ink, strip_px: int) -> float | None:
    """In a narrow strip, where slant matters little, a line of type is a run of rows that cross strokes."""
    if min(ink.shape) < 4:
        return None
    strong = ink > STROKE
    edges = strong[:, 1:] & ~strong[:, :-1]
    strokes = np.add.reduceat(edges, np.arange(0, edges.shape[1], strip_px), axis=1, dtype=np.int32)
    strokes -= np.quantile(strokes, 0.15, axis=0).astype(np.int32)  # upright rules
    strokes = np.pad(strokes, ((1, 1), (0, 0))).T.ravel()
    steps = np.diff((strokes >= FEWEST_STROKES).astype(np.int8))
    tops, feet = np.flatnonzero(steps > 0), np.flatnonzero(steps < 0)
    total, heights = strokes.cumsum(), feet - tops
    weights = np.sqrt((total[feet] - total[tops]) * (heights >= 3))
    if not weights.any():
        return None
    weights *= heights > DOTS_SHARE * np.quantile(heights[weights > 0], 0.8)
    return _weighted_middle(heights, weights)


def _weighted_middle(values: NDArray, weights: NDArray) -> float:
    """The mean of the values around the weighted median."""
    ordered = np.argsort(values)
    shares = np.interp(np.linspace(0.35, 0.65, 7), weights[ordered].cumsum() / weights.sum(), values[ordered])
    return float(shares.mean())
