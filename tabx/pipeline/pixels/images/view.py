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

    def render(self, resample: Image.Resampling = Image.Resampling.BILINEAR) -> Image.Image:
        part, points, paper = self.mesh()
        if (matrix := self.affine(points)) is not None:
            return part.transform(self.size, Image.Transform.AFFINE, matrix.ravel().tolist(), resample, fillcolor=paper)
        xs, ys = (np.append(np.arange(0, side, MESH_PX), side).tolist() for side in self.size)
        quads = np.concatenate([points[:-1, :-1], points[1:, :-1], points[1:, 1:], points[:-1, 1:]], 2).tolist()
        mesh = [
            ((xs[col], ys[row], xs[col + 1], ys[row + 1]), quad)
            for row, line in enumerate(quads)
            for col, quad in enumerate(line)
        ]
        return part.transform(self.size, Image.Transform.MESH, mesh, resample, fillcolor=paper)

    def affine(self, points: Points) -> NDArray | None:
        """The matrix, of shape (2, 3), that gives the points of `mesh`; None if the view is bent."""
        origin, right, below = points[0, 0], points[0, -1], points[-1, 0]
        steps = np.minimum(np.arange(max(points.shape)) * MESH_PX, np.array(self.size)[:, None])
        matrix = np.column_stack([(right - origin) / self.size[0], (below - origin) / self.size[1], origin])
        grid = np.stack(np.meshgrid(steps[0, : points.shape[1]], steps[1, : len(points)]), 2)
        return matrix if np.abs(grid @ matrix[:, :2].T + origin - points).max() < 0.05 else None

    def mesh(self) -> tuple[Image.Image, Points, int]:
        """The part of the source that shows, no larger than needed; where a grid lies in it; and its paper's shade."""
        xs, ys = (np.append(np.arange(0, side, MESH_PX), side) for side in self.size)
        points = self.to_source(np.stack(np.meshgrid(xs, ys), 2).astype(float))
        shrink = max(1.0, float(np.linalg.norm(points[0, -1] - points[0, 0])) / self.size[0])
        low = np.clip(points.min((0, 1)) - 3 * shrink, 0, np.array(self.source.size) - 1).astype(int)
        high = np.clip(points.max((0, 1)) + 3 * shrink, low + 1, self.source.size).astype(int)
        size = np.maximum((high - low) / shrink, 1).round().astype(int)
        part = self.source.resize(size.tolist(), Image.Resampling.HAMMING, (*low.tolist(), *high.tolist()), 2)
        return part, (points - low) * size / (high - low), int(np.quantile(np.asarray(part)[::4, ::4], 0.7))
