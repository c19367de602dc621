"""A turned, cropped or flattened view of a picture. It is resampled only once, and knows its way back."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from tabx.page import Boxes

Points = NDArray[np.floating]
"""Shape (..., 2): x and y."""
Mapping = Callable[[Points], Points]

MESH_PX = 64
"""Within a square of this side a bend is taken to be straight."""
CORNERS = np.array([(0, 1), (0, 3), (2, 3), (2, 1)])
"""Of a box, in Pillow's order: anticlockwise from the top left."""


def map_boxes(boxes: Boxes, mapping: Mapping) -> Boxes:
    """The upright boxes around the mapped ones."""
    corners = mapping(boxes[:, CORNERS])
    return np.hstack([corners.min(1), corners.max(1)]).astype(np.float32)


@dataclass(frozen=True, slots=True)
class View:
    source: Image.Image
    size: tuple[int, int]
    to_source: Mapping

    @classmethod
    def of(cls, source: Image.Image) -> View:
        return cls(source, source.size, lambda points: points)

    def through(self, mapping: Mapping, size: tuple[int, int] | None = None) -> View:
        """`mapping` takes the new view's points to this one's."""
        return View(self.source, size or self.size, lambda points: self.to_source(mapping(points)))

    def crop(self, box: NDArray, zoom: float) -> View:
        width, height = np.maximum((box[2:] - box[:2]) * zoom, 1).round().astype(int).tolist()
        return self.through(lambda points: points / zoom + box[:2], (width, height))

    def zoomed(self, zoom: float) -> View:
        return self.crop(np.array([0, 0, *self.size]), zoom)

    def turned(self, degrees: float) -> View:
        """Anticlockwise, and grown so that nothing is cut off."""
        cos, sin = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
        rotation, old = np.array([[cos, sin], [-sin, cos]]), np.array(self.size)
        new = (old @ np.abs(rotation)).round()
        return self.through(lambda points: (points - new / 2) @ rotation + old / 2, (int(new[0]), int(new[1])))

    def from_source(self, points: Points) -> Points:
        """Only for a view that is not bent."""
        origin, *axes = self.to_source(np.array([(0.0, 0), (1, 0), (0, 1)]))
        return (points - origin) @ np.linalg.inv(np.array(axes) - origin)

    def render(self) -> Image.Image:
        xs, ys = (np.append(np.arange(0, side, MESH_PX), side) for side in self.size)
        points = self.to_source(np.stack(np.meshgrid(xs, ys), 2).astype(float))
        shrink = max(1.0, float(np.linalg.norm(points[0, -1] - points[0, 0])) / self.size[0])
        low = np.clip(points.min((0, 1)) - 3 * shrink, 0, np.array(self.source.size) - 1).astype(int)
        high = np.clip(points.max((0, 1)) + 3 * shrink, low + 1, self.source.size).astype(int)
        size = np.maximum((high - low) / shrink, 1).round().astype(int)
        part = self.source.resize(size.tolist(), Image.Resampling.HAMMING, (*low.tolist(), *high.tolist()), 2)
        points = (points - low) * size / (high - low)
        quads = np.concatenate([points[:-1, :-1], points[1:, :-1], points[1:, 1:], points[:-1, 1:]], 2).tolist()
        mesh = [
            ((int(xs[col]), int(ys[row]), int(xs[col + 1]), int(ys[row + 1])), quad)
            for row, line in enumerate(quads)
            for col, quad in enumerate(line)
        ]
        paper = int(np.quantile(np.asarray(part)[::4, ::4], 0.7))
        return part.transform(self.size, Image.Transform.MESH, mesh, Image.Resampling.BICUBIC, fillcolor=paper)
