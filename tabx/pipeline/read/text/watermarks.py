"""Text that is stamped over a page rather than set in it: slanted, or large or faint and in the way of other text."""

import numpy as np

from tabx.pipeline.read.marks import THIN_PT, WHITE, Kind, Marks, boxes_of, same_color
from tabx.pipeline.read.neighbours import (
    Floats,
    Ints,
    Mask,
    cluster,
    enclose,
    lengths_of_runs,
    overlapping,
    points_in_boxes,
    starts_of_runs,
)
from tabx.pipeline.read.text.glyphs import SPACE, Glyphs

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
TRANSLUCENT_ALPHA = 0.8
GRAZE_EM = 0.2
"""A line this much further off than the middle of another still runs through its letters."""
FEWEST_CROSSINGS = 3
"""Glyphs of a pale line that lie on other text, if it is a watermark. One will do if it is translucent."""
STYLE_SHARE = 0.25
"""A watermark is this much of the text in its style. Less than that is pale content which something else crosses."""
PHRASE_GAP_EM = 1.0
SHORTEST_COPY = 5
"""In glyphs."""
HEADER_PITCH_EM = 20.0
"""Slanted labels further apart than this are not the heads of neighbouring columns."""


def drop_watermarks(glyphs: Glyphs, marks: Marks) -> Glyphs:
    """The glyphs of the content, all at an angle of 0, 90, 180 or 270."""
    if len(glyphs) and glyphs.angle.any():
        glyphs = _straighten(glyphs, marks)
    for find in _stamped, _overlaid:
        glyphs = glyphs[~find(glyphs, marks)] if len(glyphs) else glyphs
    return glyphs


def places_of_dropped(before: Glyphs, after: Glyphs) -> Floats:
    """A box around each run of which no glyph is left."""
    if len(before) == len(after) or not len(gone := before[~np.isin(before.run, after.run)]):
        return np.empty((0, 4))
    middles = np.stack((gone.x + gone.width / 2, gone.y - gone.size / 3), axis=1)
    return enclose(np.tile(middles, 2), starts_of_runs(np.diff(gone.run) == 0))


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


def _overlaid(glyphs: Glyphs, marks: Marks) -> Mask:
    """Pale lines of any size that are printed across other text, or across a rule, and their copies elsewhere."""
    overlaid = np.zeros(len(glyphs), bool)
    alpha, color = marks.runs["alpha"], marks.runs["color"]
    pale = ((_faint(marks) | (alpha <= TRANSLUCENT_ALPHA)) & (alpha > 0))[glyphs.run]
    if pale.all() or not pale.any():
        return overlaid
    inked = (glyphs.code != SPACE) & (glyphs.width > 0)
    members = np.flatnonzero(pale & inked)
    if not len(members):
        return overlaid
    suspects = glyphs[members]
    translucent = alpha[suspects.run] < 1
    crossings = _cross_text(suspects, glyphs[~pale & inked], translucent) * np.where(translucent, FEWEST_CROSSINGS, 1)
    crossings[translucent] += FEWEST_CROSSINGS * _cross_rules(suspects[translucent], marks)
    if not crossings.any():
        return overlaid
    near = np.hypot(np.diff(suspects.x), np.diff(suspects.y)) <= suspects.width[:-1] + PHRASE_GAP_EM * suspects.size[1:]
    starts = starts_of_runs(near & (np.diff(color[suspects.run]) == 0) & (np.diff(suspects.size).round(1) == 0))
    texts = [codes.tobytes() for codes in np.split(suspects.code, starts[1:])]
    crossing = np.add.reduceat(crossings, starts) >= FEWEST_CROSSINGS
    stamps = {text for text, crosses in zip(texts, crossing.tolist(), strict=True) if crosses}
    lengths = lengths_of_runs(starts, len(members))
    is_copy = np.array([text in stamps for text in texts]) & (lengths >= SHORTEST_COPY)
    stamped = (crossing | is_copy).repeat(lengths)
    look = np.stack((color[suspects.run], alpha[suspects.run], suspects.size.round(1)), axis=1)
    style = np.unique(look, axis=0, return_inverse=True)[1].ravel()
    overlaid[members] = stamped & (np.bincount(style, stamped) >= STYLE_SHARE * np.bincount(style))[style]
    return overlaid


def _cross_text(pale: Glyphs, others: Glyphs, translucent: Mask) -> Mask:
    """Whether each pale glyph lies on another. A shadow does not, nor a grey cell that its neighbour runs into."""
    x0, y0, x1, y1 = _cores(pale)
    reach, level = GRAZE_EM * pale.size, pale.angle % 180 == 0
    boxes = x0 - reach * ~level, y0 - reach * level, x1 + reach * ~level, y1 + reach * level
    glyph, other = points_in_boxes(*others.points(0.5, 0.3), boxes)
    in_line = (np.abs(pale.y[glyph] - others.y[other]) < 0.1) & (np.abs(pale.size[glyph] - others.size[other]) < 0.1)
    crosses = np.bincount(glyph[translucent[glyph] | ~in_line], minlength=len(pale)) > 0
    crosses[glyph[pale.code[glyph] == others.code[other]]] = False
    return crosses


def _cross_rules(pale: Glyphs, marks: Marks) -> Mask:
    """Whether an upright line runs through each glyph, or through the space behind it."""
    lines = boxes_of(marks.shapes[(marks.shapes["kind"] == Kind.LINE) | (marks.shapes["kind"] == Kind.RECTANGLE)])
    lines = lines[(lines[:, 2] - lines[:, 0] <= THIN_PT) & (lines[:, 3] - lines[:, 1] > 2 * THIN_PT)]
    x, y = pale.points(0, 0.3)
    goes_on = (
        (np.abs(np.diff(x) - pale.width[:-1]) < 0.4 * pale.size[1:]) & (np.diff(y) == 0) & (np.diff(pale.run) == 0)
    )
    inner = np.flatnonzero(goes_on & (pale.angle[1:] == 0))
    crossed = overlapping(np.stack((x[inner], y[inner], x[inner + 1], y[inner]), axis=1), lines)[0]
    return np.bincount(inner[crossed], minlength=len(pale)) > 0


def _cores(glyphs: Glyphs) -> tuple[Floats, Floats, Floats, Floats]:
    (x0, y0), (x1, y1) = glyphs.points(0, 0), glyphs.points(1, 0.65)
    return np.minimum(x0, x1), np.minimum(y0, y1), np.maximum(x0, x1), np.maximum(y0, y1)
