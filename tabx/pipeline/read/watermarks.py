"""Text that is stamped over a page rather than set in it: slanted, or large or faint and in the way of other text."""

import numpy as np

from tabx.pipeline.read.glyphs import SPACE, Glyphs
from tabx.pipeline.read.marks import WHITE, Marks, same_color
from tabx.pipeline.read.neighbours import Floats, Ints, Mask, cluster, lengths_of_runs, points_in_boxes, starts_of_runs

SKEW_DEGREES = 5.0
"""Text this near to a quarter turn is straight."""
SCAN_SKEW_DEGREES = 15.0
"""The same, for the text layer of a scan."""
HEADER_SIZE = 1.5
LARGE_SIZE = 2.2
HUGE_SIZE = 4.0
"""Sizes are multiples of the size of the page's ordinary text."""
FAINT_ALPHA = 0.6
FAINT_LEVELS = 100
"""A colour within this of white, out of 255 in every channel, is faint."""
HEADER_PITCH_EM = 20.0
"""Slanted labels further apart than this are not the heads of neighbouring columns."""


def drop_watermarks(glyphs: Glyphs, marks: Marks) -> Glyphs:
    """The glyphs of the content, all at an angle of 0, 90, 180 or 270."""
    if len(glyphs) and glyphs.angle.any():
        glyphs = _straighten(glyphs, marks)
    return glyphs[~_stamped(glyphs, marks)] if len(glyphs) else glyphs


def _straighten(glyphs: Glyphs, marks: Marks) -> Glyphs:
    quarter = np.rint(glyphs.angle / 90) * 90
    allowed = np.where(marks.runs["alpha"] == 0, SCAN_SKEW_DEGREES, SKEW_DEGREES)[glyphs.run]
    keep = np.abs(glyphs.angle - quarter) <= allowed
    if keep.any() and not keep.all():
        small = ~keep & (glyphs.size <= HEADER_SIZE * np.median(glyphs.size[keep])) & ~_faint(marks)[glyphs.run]
        degrees = np.rint(glyphs.angle)
        for angle in np.unique(degrees[small]).tolist():
            if angle < 90 or angle > 270:
                members = np.flatnonzero(small & (degrees == angle) & (glyphs.code != SPACE))
                stood = _stand_headers_up(glyphs, members) if len(members) else members
                keep[stood], quarter[stood] = True, 90 if angle < 90 else 270
    glyphs.angle = quarter % 360
    return glyphs[keep]


def _stand_headers_up(glyphs: Glyphs, members: Ints) -> Ints:
    """Among glyphs of one slant, find labels whose feet stand in a row, and swing each upright about its foot."""
    radians = np.radians(glyphs.angle[members[0]])
    cos, sin, em = np.cos(radians), np.sin(radians), float(np.median(glyphs.size[members]))
    along = glyphs.x[members] * cos + glyphs.y[members] * sin
    line = cluster(glyphs.y[members] * cos - glyphs.x[members] * sin, em / 4)
    order = np.lexsort((along, line))
    members, along, line = members[order], along[order], line[order]
    starts = starts_of_runs((line[1:] == line[:-1]) & (np.diff(along) < 2 * em))
    lengths = lengths_of_runs(starts, len(members))
    feet = starts if sin < 0 else starts + lengths - 1
    foot_x, foot_y = glyphs.x[members[feet]], glyphs.y[members[feet]]
    texts = [
        glyphs.code[members[start : start + length]].tobytes() for start, length in zip(starts, lengths, strict=True)
    ]
    in_row = np.zeros(len(starts), bool)
    reach = HEADER_PITCH_EM * em
    pairs = points_in_boxes(foot_x, foot_y, (foot_x - reach, foot_y - em, foot_x + reach, foot_y + em))
    for label, other in zip(*pairs, strict=True):
        in_row[label] |= texts[label] != texts[other]  # A watermark repeats itself.
    chosen = in_row.repeat(lengths)
    height = (along - along[feet].repeat(lengths)) * np.sign(sin)
    glyphs.x[members[chosen]] = foot_x.repeat(lengths)[chosen]
    glyphs.y[members[chosen]] = (foot_y.repeat(lengths) + height)[chosen]
    return members[chosen]


def _faint(marks: Marks) -> Mask:
    """For each run. White text is not faint: it has been found to stand on something darker."""
    color, alpha = marks.runs["color"], marks.runs["alpha"]
    return ((alpha > 0) & (alpha <= FAINT_ALPHA)) | (same_color(color, WHITE, FAINT_LEVELS) & ~same_color(color, WHITE))


def _stamped(glyphs: Glyphs, marks: Marks) -> Mask:
    ordinary_size = np.median(glyphs.size)
    faint, large = _faint(marks)[glyphs.run], glyphs.size >= LARGE_SIZE * ordinary_size
    stamped = np.zeros(len(glyphs), bool)
    if not (faint | large).any():
        return stamped
    inked = glyphs.code != SPACE
    suspects = np.flatnonzero((faint | large) & inked & (marks.runs["alpha"][glyphs.run] > 0))
    x, y = glyphs[~faint & ~large & inked].points(0.5, 0.3)
    crossing = np.bincount(points_in_boxes(x, y, _cores(glyphs[suspects]))[0], minlength=len(suspects)) > 0
    styles = (np.rint(glyphs.size[suspects]).astype(np.intp) << 25) + marks.runs["color"][glyphs.run[suspects]]
    for style in np.unique(styles[crossing | (faint & large)[suspects]]):
        members = suspects[styles == style]
        crossed, first = crossing[styles == style], members[0]
        if faint[first] and large[first]:
            stamped[members] = crossed.any() or glyphs.size[first] >= HUGE_SIZE * ordinary_size
        else:
            stamped[members] = crossed.sum() >= 3 and crossed.mean() >= 0.15
    return stamped


def _cores(glyphs: Glyphs) -> tuple[Floats, Floats, Floats, Floats]:
    (x0, y0), (x1, y1) = glyphs.points(0, 0), glyphs.points(1, 0.65)
    return np.minimum(x0, x1), np.minimum(y0, y1), np.maximum(x0, x1), np.maximum(y0, y1)
