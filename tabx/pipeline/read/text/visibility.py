"""Which glyphs and shapes a viewer shows."""

from functools import cached_property
from math import sqrt

import numpy as np

from tabx.pipeline.read.marks import NO_COLOR, THIN_PT, WHITE, Kind, Marks, boxes_of, same_color
from tabx.pipeline.read.neighbours import Floats, Ints, Mask
from tabx.pipeline.read.text.edges import cut_at_edges
from tabx.pipeline.read.text.glyphs import SPACE, Glyphs

MAP_SIDE_PX = (600, 2400)
"""The least and the most pixels along the longer side of a map; between them, a pixel is a point."""
PAINT_BUDGET_PX = 300_000_000
"""A map is made coarser if painting it would take more."""
HIDING_SHARE = 0.5
"""Images that cover this share of a page, and of its text, are a scan with its text underneath."""
GLYPHS_PER_OUTLINE = 50
"""Invisible text on a page with no other is the text of its outlines, if there is one for this many glyphs."""


class ShapeMap:
    """For every point of the page, the last of some shapes that was drawn there."""

    def __init__(self, marks: Marks, chosen: Mask) -> None:
        self._map = None
        if not chosen.any():
            return
        boxes = boxes_of(marks.shapes[chosen])
        side, painted = max(marks.width, marks.height), float((boxes[:, 2:] - boxes[:, :2]).prod(axis=1).sum())
        self._scale = min(float(np.clip(side, *MAP_SIDE_PX)) / side, sqrt(PAINT_BUDGET_PX / (painted + 1)))
        size = int(marks.height * self._scale) + 1, int(marks.width * self._scale) + 1
        self._map = np.zeros(size, np.min_scalar_type(len(chosen)))
        corners = np.rint(boxes * self._scale).astype(np.intp).tolist()
        for index, (x0, y0, x1, y1) in zip(np.flatnonzero(chosen).tolist(), corners, strict=True):
            self._map[y0:y1, x0:x1] = index + 1

    def at(self, x: Floats, y: Floats) -> Ints:
        """The index of the shape at each point, or -1."""
        if self._map is None:
            return np.full(x.shape, -1, np.intp)
        places = (y * self._scale).astype(np.intp), (x * self._scale).astype(np.intp)
        return self._map.take(np.ravel_multi_index(places, self._map.shape, mode="clip")).astype(np.intp) - 1


class Scene:
    """The shapes of a page that are broad enough to hide something, or to be the ground that it stands on."""

    def __init__(self, marks: Marks) -> None:
        self.marks = marks
        shapes = marks.shapes
        thickness = np.minimum(shapes["x1"] - shapes["x0"], shapes["y1"] - shapes["y0"])
        self.broad: Mask = (thickness > THIN_PT) & (shapes["kind"] != Kind.CURVE)
        flat = (shapes["kind"] != Kind.BLOB) & (shapes["kind"] != Kind.IMAGE)
        # Index -1, no shape, is the paper.
        self._colors = np.append(np.where(flat, shapes["color"], NO_COLOR), WHITE)
        self._plain = np.append(shapes["opaque"], True)
        self._is_image = np.append(shapes["kind"] == Kind.IMAGE, False)

    @cached_property
    def _top(self) -> ShapeMap:
        return ShapeMap(self.marks, self.broad)

    @cached_property
    def covers(self) -> ShapeMap:
        opaque = self.broad & self.marks.shapes["opaque"]
        return self._top if (opaque == self.broad).all() else ShapeMap(self.marks, opaque)

    def ground_at(self, x: Floats, y: Floats) -> Ints:
        """The last shape at each point that hides what is under it, or may do so, as a curved one or an image may."""
        top = self._top.at(x, y)
        return np.where(self._colors[top] == NO_COLOR, top, self.covers.at(x, y))

    def color_at(self, x: Floats, y: Floats) -> Ints:
        return self._colors[self._top.at(x, y)]

    def image_share(self) -> float:
        """How much of the page its images would cover, laid side by side."""
        boxes = boxes_of(self.marks.shapes[self._is_image[:-1]])
        return float((boxes[:, 2:] - boxes[:, :2]).prod(axis=1).sum()) / (self.marks.width * self.marks.height)

    def visible_glyphs(self, glyphs: Glyphs) -> Glyphs:
        """Those that can be seen, and those that are the text layer of a scan."""
        inside = inside_clip(glyphs, self.marks)
        covered, hidden = np.zeros(len(glyphs), bool), ~inside
        covered[inside], hidden[inside] = self._hidden(glyphs[inside])
        glyphs.cuts = cut_at_edges(glyphs, ~inside, covered, self.marks)
        return glyphs[~hidden]

    def _hidden(self, glyphs: Glyphs) -> tuple[Mask, Mask]:
        """The glyphs that are covered, and all that do not show."""
        runs = self.marks.runs
        unpainted = (runs["alpha"] == 0) & ~np.array([font.type3 for font in self.marks.fonts], bool)[runs["font"]]
        if not len(glyphs) or not (self.broad.any() or unpainted.any() or same_color(runs["color"], WHITE).any()):
            return np.zeros(len(glyphs), bool), np.zeros(len(glyphs), bool)
        low, high = glyphs.points(0.4, 0.1), glyphs.points(0.6, 0.5)
        covered = self._covered(glyphs, low, high)
        hidden = covered | self._blends_in(glyphs, low, high)
        if unpainted.any():
            invisible = unpainted[glyphs.run]
            hidden = np.where(invisible, ~self._text_layer(glyphs, invisible, high), hidden)
        return covered & hidden, hidden

    def _covered(self, glyphs: Glyphs, low: tuple[Floats, Floats], high: tuple[Floats, Floats]) -> Mask:
        cover = np.minimum(self.covers.at(*low), self.covers.at(*high))
        covered = cover >= self.marks.runs["shapes_before"][glyphs.run]
        under_image = covered & self._is_image[cover]
        if under_image.mean() >= HIDING_SHARE and self.image_share() >= HIDING_SHARE:
            return covered & ~under_image
        return covered

    def _blends_in(self, glyphs: Glyphs, *points: tuple[Floats, Floats]) -> Mask:
        """Glyphs of the very colour of their ground, such as white on white."""
        runs = self.marks.runs
        blends = np.ones(len(glyphs), bool)
        for x, y in points:
            ground = self._top.at(x, y)
            blends &= self._plain[ground] & same_color(runs["color"][glyphs.run], self._colors[ground])
            if not blends.any():
                return blends
        # Shading may be drawn as strips too thin for the map.
        strips = ShapeMap(self.marks, ~self.broad & ~same_color(self.marks.shapes["color"], WHITE))
        return blends & ((strips.at(*points[0]) < 0) | (strips.at(*points[1]) < 0))

    def _text_layer(self, glyphs: Glyphs, invisible: Mask, middle: tuple[Floats, Floats]) -> Mask:
        """Which invisible glyphs spell out a picture of text. A picture with more real text on it is a background."""
        on_image = ShapeMap(self.marks, self._is_image[:-1]).at(*middle) >= 0
        real = ~invisible & (glyphs.code != SPACE)
        if (invisible & on_image).sum() > (real & on_image).sum():
            return on_image
        outlines = int((self.marks.shapes["kind"] == Kind.BLOB).sum())
        return np.full(len(glyphs), not real.any() and outlines * GLYPHS_PER_OUTLINE >= len(glyphs))


def inside_clip(glyphs: Glyphs, marks: Marks) -> Mask:
    """Whether enough of each glyph to be read lies within its clip, which is never larger than the page."""
    left, top, right, foot = (side.take(glyphs.run) for side in marks.runs["clip"].T)
    (x0, y0), (x1, y1) = glyphs.points(0.35, 0.1), glyphs.points(0.65, 0.5)
    across = (np.maximum(x0, x1) >= left) & (np.minimum(x0, x1) <= right) & (left < right)
    return across & (np.maximum(y0, y1) >= top) & (np.minimum(y0, y1) <= foot) & (top < foot)
