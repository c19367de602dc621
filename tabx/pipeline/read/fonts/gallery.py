"""How much a glyph looks like each of some hundreds of characters.

A glyph is described by the directions of its edges in each part of its box, and by where that box lies. The gallery
holds a projection under which typefaces differ little and characters much, and a few typical points of each character.
`python -m training.gallery` builds it.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from tabx.pipeline.read.fonts.font import Picture

Points = NDArray[np.float32]

GALLERY_PATH = Path(__file__).with_name("gallery.npz")
SIDE_PX = 24
ZONES = 6
"""Along each side of the box."""
DIRECTIONS = 8


@dataclass(frozen=True)
class Gallery:
    characters: list[str]
    projection: Points
    points: Points
    starts: NDArray[np.intp]
    """Where the points of each character begin."""
    advances: Points
    """The usual advance of each character, in ems."""

    def places(self, pictures: Sequence[Picture]) -> Points:
        return describe(pictures) @ self.projection

    def distance(self, place: Points, character: str) -> float:
        """A character in a typeface that the gallery never saw is at about 0.5."""
        offsets = self._points_of[character] - place
        return (float((offsets * offsets).sum(1).min()) / len(place)) ** 0.5

    def distances(self, place: Points) -> Points:
        """From every character."""
        nearest = np.minimum.reduceat(self._squared_lengths - self.points @ (2 * place), self.starts)
        return np.sqrt(np.maximum(nearest + place @ place, 0) / len(place))

    @cached_property
    def _points_of(self) -> dict[str, Points]:
        return dict(zip(self.characters, np.split(self.points, self.starts[1:]), strict=True))

    @cached_property
    def _squared_lengths(self) -> Points:
        return np.einsum("ij,ij->i", self.points, self.points)


@cache
def gallery() -> Gallery:
    with np.load(GALLERY_PATH) as stored:
        projection, points, advances = (stored[key].astype(np.float32) for key in ("projection", "points", "advances"))
        return Gallery(stored["characters"].tolist(), projection, points, stored["starts"], advances)


def describe(pictures: Sequence[Picture]) -> Points:
    """A row for each picture: its edges, and last its bottom, its top and the logarithms of its width and height."""
    squares = np.stack([_squared(picture.pixels) for picture in pictures])
    down, across = squares[:, 2:, 1:-1] - squares[:, :-2, 1:-1], squares[:, 1:-1, 2:] - squares[:, 1:-1, :-2]
    angles = np.arange(DIRECTIONS, dtype=np.float32)[:, None, None] * np.float32(2 * np.pi / DIRECTIONS)
    along = np.cos(angles) * across[:, None] + np.sin(angles) * down[:, None]
    edges = np.maximum(along - np.float32(np.cos(2 * np.pi / DIRECTIONS)) * np.hypot(down, across)[:, None], 0)
    zones = np.sqrt(_zones() @ edges @ _zones().T).reshape(len(pictures), -1)
    zones /= np.linalg.norm(zones, axis=1, keepdims=True) + 1e-6
    return np.hstack((zones, describe_boxes(np.array([picture.ink for picture in pictures], np.float32))))


def describe_boxes(boxes: Points) -> Points:
    left, bottom, right, top = boxes.T
    return np.stack((bottom, top, np.log(right - left + 0.1) / 3, np.log(top - bottom + 0.1) / 3), axis=1)


def _squared(pixels: NDArray[np.uint8]) -> Points:
    """In the middle of a square with a margin. The shorter side is stretched, but only so far that it stays shorter."""
    height, width = pixels.shape
    return _resampler(height, max(height, width)) @ pixels @ _resampler(width, max(height, width)).T


@cache
def _resampler(length: int, longer: int) -> Points:
    step = (SIDE_PX - 3) / (length * longer) ** 0.5
    offsets = np.arange(SIDE_PX + 2)[:, None] - (SIDE_PX + 1) / 2 - (np.arange(length) - (length - 1) / 2) * step
    blur = max(0.7, 0.6 * step)
    return _bell(offsets / blur) * np.float32(step / blur)


@cache
def _zones() -> Points:
    pitch = SIDE_PX / ZONES
    offsets = np.arange(SIDE_PX) + 0.5 - (np.arange(ZONES)[:, None] + 0.5) * pitch
    return _bell(offsets / (0.45 * pitch))


def _bell(deviations: NDArray[np.float64]) -> Points:
    """Without its tails, since numbers near zero are slow to multiply."""
    return (np.exp(-0.5 * deviations**2) * (np.abs(deviations) < 4)).astype(np.float32)
