"""Where the texts of neighbouring cells touch and are two all the same: at the edge of a clip, and at a rule."""

import numpy as np

from tabx.page import ASCENT, Word
from tabx.pipeline.read.marks import Marks
from tabx.pipeline.read.neighbours import Floats, Ints, Mask, points_in_boxes
from tabx.pipeline.read.text.glyphs import SPACE, Glyphs

NEXT_GLYPH_EM = 0.7
"""A glyph that starts within this of the end of another carries on its text."""
OVERRUN_EM = 0.12
"""A glyph that reaches this far past its clip has lost ink, and not just its margin."""
SHORTFALL_EM = 0.45
"""A producer that leaves out what would not fit may end a text this far before its clip."""
SHORTEST_CUT = 3
"""In glyphs. The clip of a shorter run is that of its paint."""
MOST_COVERED = 0.6
"""The share of its width that a glyph may lose and still show."""
TWIN_EM = 0.05
SEAM_EM = 0.02
"""Glyphs that miss each other by this were placed one by one."""
WIDEST_KERN_EM = 0.13
ALIGNED_PT = 0.05


def cut_at_edges(glyphs: Glyphs, clipped: Mask, covered: Mask, marks: Marks) -> Floats:
    """Where a text that shows is cut off: x, y, size and angle. The glyph at each cut is trimmed to it.

    `clipped` and `covered` are the glyphs that do not show.
    """
    inked = np.flatnonzero(glyphs.code != SPACE)
    hidden = (clipped | covered)[inked]
    border = np.ones(len(inked) + 1, bool)
    border[1:-1] = (hidden[1:] != hidden[:-1]) | (np.diff(glyphs.run[inked]) != 0)
    cuts = [np.empty((0, 4))]
    for step, outermost in (1, border[1:]), (-1, border[:-1]):
        places = np.flatnonzero(outermost & ~hidden)
        last = inked[places]
        overrun = _overrun(glyphs[last], marks, step)
        lost, em = last, glyphs.size[last]
        is_cut = (overrun > -SHORTFALL_EM * em) & (marks.runs["count"][glyphs.run[last]] >= SHORTEST_CUT)
        if step > 0 and (short := is_cut & (overrun <= OVERRUN_EM * em)).any():
            is_cut[short] = _meets_next_cell(glyphs, last[short], overrun[short])
        else:
            is_cut &= overrun > OVERRUN_EM * em
        if hidden.any():
            beyond, further = (inked.take(places + count * step, mode="clip") for count in (1, 2))
            # What covers a single glyph is a correction.
            goes_on = (clipped[beyond] | (covered[beyond] & covered[further])) & _adjacent(glyphs, last, beyond, step)
            lost, is_cut = np.where(goes_on, beyond, last), is_cut | goes_on
            overrun = np.where(goes_on & covered[beyond], MOST_COVERED * glyphs.width[last], overrun)
        if is_cut.any():
            is_cut[is_cut] = ~_shown_elsewhere(glyphs, lost[is_cut], inked[~hidden])
            cuts.append(_trim(glyphs, last[is_cut], overrun[is_cut], step))
    return np.vstack(cuts)


def _overrun(glyphs: Glyphs, marks: Marks, step: int) -> Floats:
    """How far the end of each glyph, or with a `step` of -1 its start, lies outside its clip."""
    left, top, right, foot = marks.runs["clip"][glyphs.run].T
    x, y = glyphs.points(max(step, 0), 0.3)
    level = np.rint(glyphs.angle / 90) % 2 == 0
    return np.where(level, np.maximum(x - right, left - x), np.maximum(y - foot, top - y))


def _meets_next_cell(glyphs: Glyphs, last: Ints, overrun: Floats) -> Mask:
    """Whether a text starts just beyond the clip of each glyph, neither flush with it nor after a space."""
    ends = glyphs[last]
    x, y = ends.points(1, 0)
    reach = NEXT_GLYPH_EM * ends.size
    end, other = points_in_boxes(glyphs.x, glyphs.y, (x - reach, y - reach, x + reach, y + reach))
    dx, dy, radians = glyphs.x[other] - x[end], glyphs.y[other] - y[end], np.radians(ends.angle[end])
    along, across = dx * np.cos(radians) + dy * np.sin(radians), dy * np.cos(radians) - dx * np.sin(radians)
    level, slack = np.abs(across) < OVERRUN_EM * ends.size[end], SEAM_EM * ends.size[end]
    beyond, flush = level & (along > np.maximum(-overrun[end], 0)), level & (np.abs(along) <= slack)
    return np.isin(np.arange(len(last)), np.setdiff1d(end[beyond], end[flush]))


def _adjacent(glyphs: Glyphs, first: Ints, second: Ints, step: int) -> Mask:
    (x, y), (next_x, next_y) = glyphs[first].points(max(step, 0), 0), glyphs[second].points(max(-step, 0), 0)
    return (glyphs.run[first] == glyphs.run[second]) & (
        np.hypot(next_x - x, next_y - y) <= NEXT_GLYPH_EM * glyphs.size[first]
    )


def _shown_elsewhere(glyphs: Glyphs, lost: Ints, shown: Ints) -> Mask:
    """A flattened page draws one text in several tiles, each with its own clip. Nothing is cut off there."""
    x, y, reach = glyphs.x[lost], glyphs.y[lost], TWIN_EM * glyphs.size[lost]
    which, twin = points_in_boxes(glyphs.x[shown], glyphs.y[shown], (x - reach, y - reach, x + reach, y + reach))
    first, second = lost[which], shown[twin]
    same = (glyphs.run[first] != glyphs.run[second]) & (glyphs.code[first] == glyphs.code[second])
    return np.bincount(which[same], minlength=len(lost)) > 0


def _trim(glyphs: Glyphs, last: Ints, overrun: Floats, step: int) -> Floats:
    ends = glyphs[last]
    lost = np.clip(overrun, 0, 0.7 * ends.width)
    share = lost / np.maximum(ends.width, 1e-6)
    x, y = ends.points(1 - share if step > 0 else share, 0)
    glyphs.width[last] -= lost
    if step < 0:
        glyphs.x[last], glyphs.y[last] = x, y
    return np.stack((x, y, ends.size, ends.angle), axis=1)


def mark_clipped(words: list[Word], cuts: Floats) -> None:
    """Mark the upright word that stands before each cut, given as a short upright line."""
    ends = np.array([(word.x1, word.y0 + ASCENT * word.size) for word in words]).reshape(-1, 2)
    x, top, _, foot = cuts.T
    em = foot - top
    cut, word = points_in_boxes(ends[:, 0], ends[:, 1], (x - NEXT_GLYPH_EM * em, top + em / 2, x + SEAM_EM * em, foot))
    order = ends[word, 0].argsort()
    for nearest in dict(zip(cut[order].tolist(), word[order].tolist(), strict=True)).values():
        words[nearest].clipped = True


def part_at_rules(glyphs: Glyphs, walls: Floats) -> None:
    """Trim each upright text whose first or last glyph a rule runs through, so that the rule lies beside it."""
    if not len(walls) or len(glyphs) < 2:
        return
    gap = (np.abs(glyphs.x[1:] - (glyphs.x + glyphs.width)[:-1]) + np.abs(np.diff(glyphs.y))) / glyphs.size[1:]
    new_run = np.diff(glyphs.run) != 0
    seams = np.flatnonzero((gap > SEAM_EM) | new_run)
    beside = np.concatenate((seams, seams + 1))
    x0, y = glyphs.x[beside], glyphs.y[beside] - 0.3 * glyphs.size[beside]
    x1, reach = x0 + glyphs.width[beside], float(glyphs.width.max())
    wall, found = points_in_boxes(y, x0, (walls[:, 1], walls[:, 0] - reach, walls[:, 3], walls[:, 0]))
    pierced = (walls[wall, 0] < x1[found]) & (glyphs.code[beside[found]] != SPACE)
    if not pierced.any():
        return
    # Some producers make a run of every glyph, and most kern.
    lengths = np.bincount(glyphs.run)[glyphs.run]
    apart = (gap > WIDEST_KERN_EM) | (new_run & (lengths[1:] + lengths[:-1] > 2))
    starts = glyphs.x[1:][apart]
    for x, place in zip(walls[wall[pierced], 0].tolist(), found[pierced].tolist(), strict=True):
        seam, glyph = seams[place % len(seams)], beside[place]
        if apart[seam] or (np.abs(starts - glyphs.x[seam + 1]) <= ALIGNED_PT).sum() >= 2:
            inside = x - glyphs.x[glyph]
            if glyph == seam and inside > 0:
                glyphs.width[glyph] = inside
            elif glyph > seam and inside < glyphs.width[glyph] / 2:
                glyphs.x[glyph], glyphs.width[glyph] = x, glyphs.width[glyph] - inside
