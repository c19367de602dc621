"""Grey pixels -> ink, whatever the light and the paper. This is all that the networks see of a picture."""

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageFilter, ImageOps

Ink = NDArray[np.float32]
"""Shape (height, width): 0 for paper, 1 for the darkest print."""

LIGHT_TILES = 24
"""The light is taken to be even within a tile; so many lie along the longer side."""
DEEPEST_SHADOW = 0.45
"""Of the brightest paper. Anything darker is print or the desk."""
FAINTEST_PRINT = 0.2
DARK_GROUND = 110
"""Of 255."""


def dark_on_light(gray: Image.Image) -> Image.Image:
    """Inverted if the print is lighter than its ground, as on a dark screen. A dim photo is left as it is."""
    middle = (0.2 * gray.width, 0.2 * gray.height, 0.8 * gray.width, 0.8 * gray.height)
    inner, whole = (np.asarray(gray.resize((128, 128), Image.Resampling.NEAREST, box)) for box in (middle, None))
    darkest, ground, lightest = np.quantile(inner, [0.01, 0.5, 0.99])
    has_white_edge = np.median(whole) > DARK_GROUND
    is_dark = ground < DARK_GROUND and lightest - ground > 2 * (ground - darkest) and not has_white_edge
    return ImageOps.invert(gray) if is_dark else gray


def to_ink(gray: Image.Image) -> Ink:
    pixels = np.asarray(gray)
    step = max(4, max(gray.size) // LIGHT_TILES)
    tiles = np.maximum.reduceat(pixels, np.arange(0, gray.height, step), 0)
    tiles = np.maximum.reduceat(tiles, np.arange(0, gray.width, step), 1)
    tiles = np.maximum(tiles, max(1, int(tiles.max() * DEEPEST_SHADOW)))
    closed = Image.fromarray(tiles).filter(ImageFilter.MaxFilter(3)).filter(ImageFilter.MinFilter(3))
    paper = closed.resize(gray.size, Image.Resampling.BILINEAR, (0, 0, gray.width / step, gray.height / step))
    ink = 1 - pixels / np.asarray(paper, np.float32)
    grain, darkest = np.quantile(ink[::3, ::3], [0.3, 0.997]).tolist()
    return np.clip((ink - grain) / max(darkest - grain, FAINTEST_PRINT), 0, 1)


def padded(ink: Ink, height: int, width: int) -> Ink:
    """As a batch of one picture with one channel, with paper added below and to the right."""
    return np.pad(ink, ((0, height - ink.shape[0]), (0, width - ink.shape[1])))[None, None]
