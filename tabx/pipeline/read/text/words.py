"""Glyphs to words, by where they stand and not by the order in which they were drawn.

Glyphs that follow one another and touch form a piece, which on most pages is already a word. Each piece is then
linked to its nearest neighbour on the right, and only chains with something to settle take the slower path.
"""

from dataclasses import replace
from itertools import repeat

import numpy as np

from tabx.document import Box
from tabx.page import ASCENT, Word
from tabx.pipeline.read.marks import Marks
from tabx.pipeline.read.neighbours import Floats, Ints, Mask, lengths_of_runs, points_in_boxes, starts_of_runs
from tabx.pipeline.read.text.chains import (
    LEVEL_EM,
    SCRIPT_SIZE,
    TRACKING_EM,
    TRACKING_SPREAD_EM,
    WORD_GAP_EM,
    Chain,
    chains_to_words,
)
from tabx.pipeline.read.text.clusters import attach_accents, drop_overprints
from tabx.pipeline.read.text.currency import attach_currency_signs
from tabx.pipeline.read.text.edges import mark_clipped, part_at_rules
from tabx.pipeline.read.text.glyphs import NOTHING, SPACE, Glyphs
from tabx.pipeline.read.text.spelling import spell
from tabx.pipeline.read.text.typed_lines import lift_typed_lines

KERN_EM = 0.25
"""How far neighbours in a word may overlap."""
WIDE_KERN = 0.55
"""The same as a share of the first glyph's width, for full-width punctuation that is set half as wide."""
SPACE_GAP_EM = 0.04
"""A space glyph splits a word only if it opens a gap this wide: some producers use spaces to kern."""
LINK_GAP_EM = 0.6
LETTER_GAP_REACH = 3
"""In pieces."""
SCRIPT_SHIFT_EM = 0.65
SMALLEST_SCRIPT = 0.4
"""As a share of the size of its neighbour."""
RULE_CLEARANCE_EM = 0.02
"""A rule splits glyphs that stand this far apart, or that meet within half of this from it."""


def build_words(glyphs: Glyphs, marks: Marks, rules: Floats) -> tuple[list[Word], Floats]:
    """The words of a page, and the pieces of any rules that were typed."""
    words: list[Word] = []
    typed = [np.empty((0, 4))]
    for turn in (0, 90, 180, 270):
        chosen = glyphs.angle == turn
        if not chosen.any():
            continue
        upright = glyphs[chosen]
        x, y = turn_points(upright.x, upright.y, -turn)
        upright = attach_accents(drop_overprints(replace(upright, x=x, y=y)), marks)
        upright, typed_rules = lift_typed_lines(upright)
        lines = _as_floats(typed_rules)
        walls = np.vstack((_turn_boxes(rules, -turn), lines))
        walls, cuts = walls[walls[:, 0] == walls[:, 2]], _cuts_as_walls(glyphs.cuts, turn)
        part_at_rules(upright, walls)
        found = _upright_words(upright, marks, np.vstack((walls, cuts)))
        if len(cuts):
            mark_clipped(found, cuts)
        if turn:
            boxes = _turn_boxes(_as_floats([(word.x0, word.y0, word.x1, word.y1) for word in found]), turn)
            for word, box in zip(found, boxes.tolist(), strict=True):
                word.x0, word.y0, word.x1, word.y1 = box
                word.turn = turn
        words += found
        typed.append(_turn_boxes(lines, turn))
    return words, np.vstack(typed)


def _cuts_as_walls(cuts: Floats, turn: int) -> Floats:
    x, y, size, _ = cuts[cuts[:, 3] == turn].T
    x, y = turn_points(x, y, -turn)
    return np.stack((x, y - ASCENT * size, x, y + (1 - ASCENT) * size), axis=1)


def _as_floats(boxes: list[Box]) -> Floats:
    return np.array(boxes, np.float64).reshape(-1, 4)


def turn_points(x: Floats, y: Floats, degrees: int) -> tuple[Floats, Floats]:
    """Clockwise about the origin."""
    for _ in range(degrees % 360 // 90):
        x, y = -y, x
    return x, y


def _turn_boxes(boxes: Floats, degrees: int) -> Floats:
    if not degrees:
        return boxes
    x, y = turn_points(boxes[:, 0::2], boxes[:, 1::2], degrees)
    return np.stack((x.min(axis=1), y.min(axis=1), x.max(axis=1), y.max(axis=1)), axis=1)


class _Gaps:
    """What else may part two glyphs than their distance: a space glyph, or a vertical rule."""

    def __init__(self, spaces: Glyphs, walls: Floats) -> None:
        self._spaces, self._walls = spaces, walls

    def spaced(self, left: Floats, right: Floats, y: Floats, em: Floats) -> Mask:
        found = np.zeros(len(left), bool)
        open_ = np.flatnonzero(right - left > SPACE_GAP_EM * em)
        left, right, y, em = left[open_], right[open_], y[open_], em[open_]
        boxes = left - 0.1 * em, y - em / 2, right - SPACE_GAP_EM * em / 2, y + em / 2
        found[open_[points_in_boxes(self._spaces.x, self._spaces.y, boxes)[0]]] = True
        return found

    def walled(self, left: Floats, right: Floats, y: Floats, em: Floats) -> Mask:
        found = np.zeros(len(left), bool)
        if not len(self._walls) or not len(left):
            return found
        x, top, _, foot = self._walls.T
        # Walls are long, so they are looked up across the page: y along the bands, and x between them.
        reach = float(np.median(em)) * LINK_GAP_EM / 2
        pieces = np.maximum(np.ceil((foot - top) / (40 * reach)), 1).astype(np.intp)
        wall = np.arange(len(x)).repeat(pieces)
        step = ((foot - top) / pieces)[wall]
        start = top[wall] + step * (np.arange(len(wall)) - (pieces.cumsum() - pieces)[wall])
        x = x[wall]
        wall, gap = points_in_boxes(y - 0.3 * em, (left + right) / 2, (start, x - reach, start + step, x + reach))
        clearance = RULE_CLEARANCE_EM * em[gap]
        slack = np.where(right[gap] - left[gap] > clearance, 3 * clearance, clearance / 2)
        found[gap[(x[wall] >= left[gap] - slack) & (x[wall] <= right[gap] + slack)]] = True
        return found


def _upright_words(glyphs: Glyphs, marks: Marks, walls: Floats) -> list[Word]:
    is_space = glyphs.code == SPACE
    gaps = _Gaps(glyphs[is_space], walls)
    glyphs = glyphs[~is_space & ((glyphs.code != NOTHING) | (glyphs.width > 0))]
    if not len(glyphs):
        return []
    starts = starts_of_runs(_touching(glyphs, gaps))
    lengths = lengths_of_runs(starts, len(glyphs))
    x0, x1 = glyphs.x[starts], np.maximum.reduceat(glyphs.x + glyphs.width, starts)
    y, size = glyphs.y[starts + lengths // 2], glyphs.size[starts]
    # A pair may owe its gap to kerning or to a change of font, so it counts for half.
    letter_gap = (x1 - x0 - np.add.reduceat(glyphs.width, starts)) / np.maximum(lengths - 1, 2)
    pieces = _pieces(glyphs, marks, starts, lengths, (x0, y - ASCENT * size, x1, y + (1 - ASCENT) * size))

    left, right = _links(x0, x1, y, size)
    em = np.maximum(size[left], size[right])
    unwalled = ~gaps.walled(x1[left], x0[right], y[left], em)
    left, right, em = left[unwalled], right[unwalled], em[unwalled]
    gap = (x0[right] - x1[left]) / em
    spaced = gaps.spaced(x1[left], x0[right], y[left], em)
    usual = _letter_spacing(letter_gap, lengths == 1, left, right, ~spaced) / em
    widened = np.where(usual > TRACKING_SPREAD_EM, usual + TRACKING_SPREAD_EM, WORD_GAP_EM)
    touching = ~spaced & (gap <= widened)
    tracked = ~spaced & (gap <= TRACKING_EM) & (lengths[left] + lengths[right] <= 3)
    shifted = np.abs(y[left] - y[right]) > LEVEL_EM * em
    unsettled = touching | tracked | shifted

    words = pieces
    if unsettled.any():
        flags = dict(zip(left.tolist(), zip(touching.tolist(), tracked.tolist(), strict=True), strict=True))
        words = _settle(pieces, _chains(left, right, left[unsettled]), flags)
    for word in words:
        if not word.text.isascii():
            word.text = spell(word.text)
    return attach_currency_signs([word for word in words if word.text], walls)


def _letter_spacing(within: Floats, single: Mask, left: Ints, right: Ints, open_: Mask) -> Floats:
    """The gap between letters on either side of each link. A single glyph has none, so it takes its neighbours'."""
    for _ in range(LETTER_GAP_REACH):
        for near, far in (left, right), (right, left):
            within[near] = np.where(open_ & single[near], np.maximum(within[near], within[far]), within[near])
    return np.maximum(within[left], within[right])


def _settle(pieces: list[Word], chains: list[list[int]], flags: dict[int, tuple[bool, bool]]) -> list[Word]:
    """The pieces, with each chain replaced by its words. `flags` describe the gap after each linked piece."""
    linked = [
        Chain([pieces[i] for i in chain], [flags[i][0] for i in chain[:-1]], [flags[i][1] for i in chain[:-1]])
        for chain in chains
    ]
    settled: dict[int, list[Word]] = {index: [] for chain in chains for index in chain}
    settled.update(zip((chain[0] for chain in chains), chains_to_words(linked), strict=True))
    return [word for index, piece in enumerate(pieces) for word in settled.get(index, (piece,))]


def _touching(glyphs: Glyphs, gaps: _Gaps) -> Mask:
    """Whether each glyph but the first carries on the piece of the one drawn before it."""
    left, right, y, em = (glyphs.x + glyphs.width)[:-1], glyphs.x[1:], glyphs.y[1:], glyphs.size[1:]
    gap = right - left
    kern = np.where(glyphs.code[:-1] >= 0x3000, WIDE_KERN * glyphs.width[:-1], KERN_EM * em)
    touching = (gap <= WORD_GAP_EM * em) & (gap >= -kern)
    touching &= (np.abs(y - glyphs.y[:-1]) <= LEVEL_EM * em) & (np.abs(em - glyphs.size[:-1]) <= 0.05 * em)
    return touching & ~gaps.spaced(left, np.where(touching, right, left), y, em) & ~gaps.walled(left, right, y, em)


def _pieces(glyphs: Glyphs, marks: Marks, starts: Ints, lengths: Ints, boxes: tuple[Floats, ...]) -> list[Word]:
    codes = np.insert(glyphs.code, starts[1:], SPACE)
    texts = codes.astype("<u4").tobytes().decode("utf-32-le").split(" ")
    if glyphs.clusters:
        texts = [text if text.isascii() else text.translate(glyphs.clusters) for text in texts]
    middle = starts + (lengths - 1) // 2
    run = glyphs.run[middle]
    font, faces = marks.runs["font"][run], [each.face for each in marks.fonts]
    italic = np.array([each.italic for each in marks.fonts], bool)[font]
    face = np.array([faces.index(name) for name in faces])[font]
    turn, color = np.zeros(len(starts), int), np.maximum(marks.runs["color"][run], 0)
    columns = *boxes, glyphs.size[starts], glyphs.bold[middle], italic, turn, color
    first_run, counts = glyphs.run[starts], marks.runs["count"]
    order = (counts.cumsum() - counts)[first_run] + starts - glyphs.run.searchsorted(first_run)
    rest = repeat(1.0), repeat(False), repeat(None), face.tolist(), repeat(False), order.tolist()
    return list(map(Word, texts, *(column.tolist() for column in columns), *rest))


def _links(x0: Floats, x1: Floats, y: Floats, size: Floats) -> tuple[Ints, Ints]:
    """Pairs of pieces, each the other's nearest neighbour along a line."""
    reach = size / SMALLEST_SCRIPT * 0.7  # A small mark looks for a neighbour by that neighbour's measure.
    shift = SCRIPT_SHIFT_EM * reach
    left, right = points_in_boxes(x0, y, (x1 - KERN_EM * size, y - shift, x1 + LINK_GAP_EM * reach, y + shift))
    em, smaller = np.maximum(size[left], size[right]), np.minimum(size[left], size[right])
    gap, step = (x0[right] - x1[left]) / em, np.abs(y[left] - y[right]) / em
    script = (smaller <= SCRIPT_SIZE * em) & (step <= SCRIPT_SHIFT_EM)
    in_line = (step <= LEVEL_EM) | script | ((gap <= WORD_GAP_EM) & (step <= 0.5))
    fit = in_line & (gap <= LINK_GAP_EM) & (smaller >= SMALLEST_SCRIPT * em) & (x0[right] > x0[left])
    order = np.flatnonzero(fit)[(np.abs(gap) + step / 4)[fit].argsort(kind="stable")]
    left, right = left[order], right[order]
    for side in (0, 1):
        best = np.sort(np.unique((left, right)[side], return_index=True)[1])
        left, right = left[best], right[best]
    return left, right


def _chains(left: Ints, right: Ints, seeds: Ints) -> list[list[int]]:
    """The whole chain of linked pieces through each seed, once each."""
    after = dict(zip(left.tolist(), right.tolist(), strict=True))
    before = {second: first for first, second in after.items()}
    chains, seen = [], set()
    for piece in seeds.tolist():
        if piece in seen:
            continue
        while piece in before:
            piece = before[piece]
        chain = [piece]
        while chain[-1] in after:
            chain.append(after[chain[-1]])
        seen.update(chain)
        chains.append(chain)
    return chains
