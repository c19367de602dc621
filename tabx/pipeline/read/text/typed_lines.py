"""Lines that are typed rather than drawn: dot leaders, dashes, stars, bars, and box-drawing characters."""

import unicodedata
from collections.abc import Iterator
from functools import cache

import numpy as np

from tabx.document import Box
from tabx.pipeline.read.neighbours import Floats, Ints, Mask, cluster, long_runs, points_in_boxes
from tabx.pipeline.read.text.glyphs import SPACE, Glyphs

LEADER_DOTS = 4
"""Fewer dots than this are an ellipsis, or stand for a missing value."""
LEADER_GAP_EM = 0.85
RULE_DASHES = 4
RULE_GAP_EM = 0.35
RULE_STARS = 20
"""Fewer hide a card's number, mark a figure, or stand for one that had no room."""
STACKED_BARS = 3
TOUCH_EM = 0.06
LINE_PITCH_EM = 1.6
"""The bars of a typed vertical rule follow one another within this."""
MIDDLE_EM = 0.3
"""The height of a dash above its baseline."""

_DOTS = {".": 1, "·": 1, "․": 1, "．": 1, "・": 1, "‥": 2, "…": 3, "⋯": 3}
_DASHES = "-\u00ad‐–—―−_=＿－"
_BOX_DRAWING = range(0x2500, 0x2571)
_BOX_DASHES = "─━═┄┅┈┉╌╍"


def _table(characters: dict[str, int]) -> Ints:
    """Indexed by code; the last entry is for all higher codes."""
    table = np.zeros(0x10000, np.int8)
    table[[ord(character) for character in characters]] = list(characters.values())
    return table  # type: ignore[return-value]


_DOT_COUNT = _table(_DOTS)
_IS_DASH = _table(dict.fromkeys(_DASHES + _BOX_DASHES, 1))
_IS_BAR = _table(dict.fromkeys(["|", *map(chr, _BOX_DRAWING)], 1))
_IS_LINE_PART = (_DOT_COUNT > 0) | (_IS_DASH > 0)


def may_be_typed_lines(codes: Ints) -> Mask:
    """By their characters alone: bars, and dots or dashes that follow their like, with or without a space."""
    found = _IS_LINE_PART.take(codes, mode="clip")
    found[2:] &= (codes[2:] == codes[1:-1]) | ((codes[2:] == codes[:-2]) & (codes[1:-1] == SPACE))
    return found | (_IS_BAR.take(codes, mode="clip") > 0)


def lift_typed_lines(glyphs: Glyphs) -> tuple[Glyphs, list[Box]]:
    """Upright glyphs without their leaders and typed rules, and those rules as pieces."""
    gone = _leaders(glyphs)
    rules = [*_box_drawing(glyphs, gone), *_dash_rows(glyphs, gone), *_star_rows(glyphs, gone)]
    rules += _bars(glyphs, gone, is_ruled=bool(rules))
    gone |= _stray_dots(glyphs, gone)
    return glyphs[~gone], rules


def _in_lines(glyphs: Glyphs, chosen: Ints) -> tuple[Ints, Floats]:
    """Some glyphs in reading order, and the gap in ems before each but the first; infinite after a change of line."""
    line = cluster(glyphs.y[chosen], 0.3)
    order = np.lexsort((glyphs.x[chosen], line))
    chosen, line = chosen[order], line[order]
    gaps = (glyphs.x[chosen[1:]] - (glyphs.x + glyphs.width)[chosen[:-1]]) / glyphs.size[chosen[1:]]
    same = (line[1:] == line[:-1]) & (glyphs.code[chosen[1:]] == glyphs.code[chosen[:-1]])
    return chosen, np.where(same, gaps, np.inf)


def _leaders(glyphs: Glyphs) -> Mask:
    gone = np.zeros(len(glyphs), bool)
    count = _DOT_COUNT.take(glyphs.code, mode="clip")
    if count.sum() < LEADER_DOTS:
        return gone
    dots, gaps = _in_lines(glyphs, np.flatnonzero(count))
    # A leader's dots are evenly spaced, which tells them from a row of ".." and from a decimal point just after.
    leaders, stubs, spaced = [], [], []
    for run in long_runs(gaps <= LEADER_GAP_EM, least=2):
        inner = gaps[run.start : run.stop - 1]
        usual = np.sort(inner)[(len(inner) - 1) // 2]
        for part in long_runs(np.abs(inner - usual) <= 0.1, least=2):
            members = dots[run][part]
            if count[members].sum() < LEADER_DOTS:
                stubs.append(members)
            else:
                leaders.append(members)
                spaced.append(usual > 2 * TOUCH_EM)
    if not leaders:
        return gone
    gone[np.concatenate(leaders)] = True
    last = np.array([members[-1] for members in leaders])
    gone[last[np.array(spaced) & _before_digit(glyphs, last)]] = False
    # After a long label there is room for only two or three dots, which end where the other leaders do.
    letters = ~gone & (count == 0) & (glyphs.code != SPACE)
    for members in stubs:
        x, y, em = glyphs.x[members[0]], glyphs.y[members[0]], glyphs.size[members[0]]
        if ((np.abs(glyphs.x[last] - glyphs.x[members[-1]]) < em / 2) & (np.abs(glyphs.y[last] - y) < 8 * em)).any():
            label = letters & (np.abs(glyphs.x + glyphs.width - x) < em) & (np.abs(glyphs.y - y) < em / 2)
            gone[members] = label.any()
    return gone


def _before_digit(glyphs: Glyphs, chosen: Ints) -> Mask:
    digits = (glyphs.code >= ord("0")) & (glyphs.code <= ord("9"))
    x, y, reach = (glyphs.x + glyphs.width)[chosen], glyphs.y[chosen], TOUCH_EM * glyphs.size[chosen]
    found, _ = points_in_boxes(glyphs.x[digits], glyphs.y[digits], (x - reach, y - reach, x + reach, y + reach))
    return np.bincount(found, minlength=len(chosen)) > 0


def _dash_rows(glyphs: Glyphs, gone: Mask) -> Iterator[Box]:
    chosen = np.flatnonzero(_IS_DASH.take(glyphs.code, mode="clip"))
    if len(chosen) < RULE_DASHES:
        return
    dashes, gaps = _in_lines(glyphs, chosen)
    rows = [dashes[run] for run in long_runs(gaps <= RULE_GAP_EM, least=RULE_DASHES)]
    if not rows:
        return
    for members, signed in zip(rows, _before_digit(glyphs, np.array([row[-1] for row in rows])), strict=True):
        first, last = members[0], members[-1]
        low = chr(glyphs.code[first]) in "_＿"
        if signed and not low:
            continue  # The last dash may or may not be a minus sign, so the cell must stay text.
        gone[members] = True
        y = glyphs.y[first] - (-0.1 if low else MIDDLE_EM) * glyphs.size[first]
        yield glyphs.x[first], y, glyphs.x[last] + glyphs.width[last], y


def _star_rows(glyphs: Glyphs, gone: Mask) -> Iterator[Box]:
    """Rows of stars, and the stacks of single stars that start or end at one."""
    chosen = np.flatnonzero(glyphs.code == ord("*"))
    if len(chosen) < RULE_STARS:
        return
    stars, gaps = _in_lines(glyphs, chosen)
    in_row, middle = np.zeros(len(glyphs), bool), glyphs.y - MIDDLE_EM * glyphs.size
    for row in (stars[run] for run in long_runs(gaps <= LEADER_GAP_EM, least=RULE_STARS)):
        gone[row] = in_row[row] = True
        yield glyphs.x[row[0]], middle[row[0]], glyphs.x[row[-1]] + glyphs.width[row[-1]], middle[row[0]]
    alone = np.minimum(np.append(gaps, np.inf), np.append(np.inf, gaps)) > RULE_GAP_EM
    for stack in _stacks(glyphs, stars[alone | in_row[stars]]) if in_row.any() else ():
        border = stack[~in_row[stack]]
        if 0 < len(border) < len(stack) >= STACKED_BARS and _stand_clear(glyphs, border):
            gone[stack] = True
            yield _rule_through(glyphs, stack, in_row)


def _stacks(glyphs: Glyphs, chosen: Ints) -> Iterator[Ints]:
    """Two or more of some glyphs that stand under one another on neighbouring lines, each from the top."""
    if len(chosen) < 2:
        return
    column = cluster(glyphs.x[chosen] + glyphs.width[chosen] / 2, 1.0)
    order = np.lexsort((glyphs.y[chosen], column))
    chosen, column = chosen[order], column[order]
    is_next = (np.diff(column) == 0) & (np.diff(glyphs.y[chosen]) <= LINE_PITCH_EM * glyphs.size[chosen[1:]])
    yield from (chosen[run] for run in long_runs(is_next, least=2))


def _rule_through(glyphs: Glyphs, stack: Ints, joints: Mask) -> Box:
    """It ends in the middle of a joint, and takes in all of any other glyph."""
    ends, x = stack[[0, -1]], glyphs.x[stack[0]] + glyphs.width[stack[0]] / 2
    top, foot = glyphs.y[ends] + glyphs.size[ends] * (np.where(joints[ends], 0, (-0.5, 0.5)) - MIDDLE_EM)
    return x, top, x, foot


def _stray_dots(glyphs: Glyphs, gone: Mask) -> Mask:
    """A full stop that has a line to itself is a slip of the finger. A table's "." for a missing value is in a row."""
    stray = (glyphs.code == ord(".")) & ~gone
    stray[1:] &= glyphs.y[1:] != glyphs.y[:-1]
    if stray.any():
        y, reach = np.sort(glyphs.y[~gone & (glyphs.code != SPACE)]), glyphs.size[stray] / 2
        stray[stray] = y.searchsorted(glyphs.y[stray] + reach) - y.searchsorted(glyphs.y[stray] - reach) == 1
    return stray


def _box_drawing(glyphs: Glyphs, gone: Mask) -> Iterator[Box]:
    """Corners and bars, and with them the dashes, which on their own may stand for missing values."""
    chosen = np.flatnonzero((glyphs.code >= _BOX_DRAWING.start) & (glyphs.code < _BOX_DRAWING.stop))
    if not len(chosen):
        return
    x, y, em = glyphs.x[chosen] + glyphs.width[chosen] / 2, glyphs.y[chosen], glyphs.size[chosen]
    reach = 1.1 * glyphs.width[chosen]
    arms = np.array([_arms(code) for code in glyphs.code[chosen].tolist()])
    level = arms[:, 0] | arms[:, 2]
    beside = np.bincount(points_in_boxes(x[level], y[level], (x - reach, y - 1, x + reach, y + 1))[0], minlength=len(x))
    upright = arms[:, 1] | arms[:, 3]
    if upright.sum() < 2:
        return
    for index in np.flatnonzero(upright | (beside > 1)):
        gone[chosen[index]] = True
        left, up, right, down = arms[index]
        half, tall = glyphs.width[chosen[index]] / 2, LINE_PITCH_EM * em[index] / 2
        centre, middle = x[index], y[index] - MIDDLE_EM * em[index]
        if left or right:
            yield centre - half * left, middle, centre + half * right, middle
        if up or down:
            yield centre, middle - tall * up, centre, middle + tall * down


@cache
def _arms(code: int) -> tuple[bool, bool, bool, bool]:
    """Whether a box-drawing character reaches left, up, right and down."""
    name = unicodedata.name(chr(code)).split()
    level, upright = "HORIZONTAL" in name, "VERTICAL" in name
    return level or "LEFT" in name, upright or "UP" in name, level or "RIGHT" in name, upright or "DOWN" in name


def _bars(glyphs: Glyphs, gone: Mask, is_ruled: bool) -> Iterator[Box]:
    """Stacks of "|", and the "+" where rules meet. On a page with no other typed rule, they may be absolute values."""
    bars, is_joint = np.flatnonzero(glyphs.code == ord("|")), np.zeros(len(glyphs), bool)
    if not is_ruled and len(bars) < STACKED_BARS:
        return
    plus = np.flatnonzero(glyphs.code == ord("+"))
    x, y, reach = glyphs.x + glyphs.width / 2, glyphs.y, 1.2 * glyphs.width[plus]
    ruled = gone & (_IS_DASH.take(glyphs.code, mode="clip") > 0)
    met, _ = points_in_boxes(x[ruled], y[ruled], (x[plus] - reach, y[plus] - 1, x[plus] + reach, y[plus] + 1))
    joints = plus[np.unique(met)]
    gone[joints] = is_joint[joints] = True
    middle = y - MIDDLE_EM * glyphs.size
    for joint in joints:
        yield glyphs.x[joint], middle[joint], glyphs.x[joint] + glyphs.width[joint], middle[joint]
    for stack in _stacks(glyphs, np.concatenate((bars, joints))):
        is_typewritten = glyphs.width[stack[0]] > glyphs.size[stack[0]] / 2
        if is_ruled or (len(stack) >= STACKED_BARS and (is_typewritten or _stand_clear(glyphs, stack))):
            gone[stack] = True
            yield _rule_through(glyphs, stack, is_joint)


def _stand_clear(glyphs: Glyphs, bars: Ints) -> bool:
    """Whether most of them touch no other glyph, as the mark after a figure would."""
    inked, y, reach = glyphs.code != SPACE, glyphs.y[bars], TOUCH_EM * glyphs.size[bars]
    boxes = glyphs.x[bars] - reach, y - reach, (glyphs.x + glyphs.width)[bars] + reach, y + reach
    ends = np.append(glyphs.x[inked], (glyphs.x + glyphs.width)[inked])
    touching, _ = points_in_boxes(ends, np.tile(glyphs.y[inked], 2), boxes)
    return bool((np.bincount(touching) > 2).mean() < 0.5)
