"""The first pass over a page. Most pages are plain prose, and their lines tell so before any word is built.

It errs on one side only: the least sign of a table sends the page on to be read closely.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass
from itertools import compress, repeat

import numpy as np

from tabx.page import ASCENT, Word, as_boxes
from tabx.pipeline.layout.drawn import Y, drawn_cells, lines_across
from tabx.pipeline.layout.phrases import LINE_STEP_EM, SPACE_EM
from tabx.pipeline.layout.text import SAME_LINE_EM
from tabx.pipeline.read.graphics.drawings import Drawings
from tabx.pipeline.read.graphics.ticks.candidates import are_mark_sized
from tabx.pipeline.read.marks import WHITE, Kind, Marks, Records, boxes_of
from tabx.pipeline.read.neighbours import MOST_COMPARED, Floats, Ints, Mask, lengths_of_runs, starts_of_runs
from tabx.pipeline.read.text.chains import WORD_GAP_EM
from tabx.pipeline.read.text.glyphs import SPACE, Glyphs
from tabx.pipeline.read.text.spelling import spell
from tabx.pipeline.read.text.typed_lines import may_be_typed_lines
from tabx.pipeline.read.text.visibility import inside_clip
from tabx.pipeline.read.text.watermarks import SKEW_DEGREES
from tabx.pipeline.read.text.words import turn_points
from tabx.vocabulary import TABLE_NUMBER

FEWEST_GLYPHS, MOST_LINES = 200, 700
"""A page with less text may be a scan with a stamp, or the last row of a sheet."""
FEW_LINES = 4
"""Of prose. So few may be a notice up the margin, or the last cell of a table."""
STRETCHED_SPACE_EM = 1.0
PROSE_WIDTH_EM = 14
LETTER_SHARES = 0.3, 0.7
"""Of a line of prose; the second if it has many wide spaces, as a tight row has too."""
INDENT_EM, PARAGRAPH_REACH_EM = 2.0, 2.6
NEXT_ROW_EM = 9
LIKE_SIZE = 1.2
SET_OF = 3
"""So many are a set: rules that are alike, codes that start lines, or the short texts beside another."""

_CODE = re.compile(r"\W{0,2}\d{1,3}\)?[-.(][\w.()]{1,9}\W{0,2} ?[-(A-Z]")
"""Such as 10.52, set close before a long text, as in a list of exhibits."""
_LIST_MARK = re.compile(r"\W*(\d{0,3}|\w|[ivx]+)\W*")
_SENTENCE_GOES_ON = re.compile(r"[),]| (?!cont)[a-z]")


@dataclass(slots=True)
class Lines:
    """Stretches of text in one direction, turned upright, that no gap parts which could lie between two columns."""

    texts: list[str]
    boxes: Floats
    em: float
    is_prose: Mask
    is_row: Mask
    """Whether it is several figures, set close."""
    first: Ints
    last: Ints
    """Of each, a glyph near its start and one near its end."""


def prose_lines(glyphs: Glyphs, marks: Marks, drawings: Callable[[], Drawings]) -> list[Word] | None:
    """Each upright line as one word, if the page is plain prose."""
    if marks.check_boxes or marks.fields or not marks.runs["alpha"].all():
        return None
    quarters = np.rint(glyphs.angle / 90)
    shows = inside_clip(glyphs, marks) & (np.abs(glyphs.angle - 90 * quarters) <= SKEW_DEGREES)
    inked = np.flatnonzero(shows & (glyphs.code != SPACE) & ~may_be_typed_lines(glyphs.code))
    turns = quarters[inked].astype(np.intp) % 4
    counts = np.bincount(turns, minlength=4)
    if counts.argmax() or counts[0] < FEWEST_GLYPHS:
        return None
    upright, *turned = (_lines(glyphs, inked[turns == turn], 90 * turn) for turn in np.flatnonzero(counts).tolist())
    shapes = boxes_of(marks.shapes)
    is_plain = (
        upright.is_prose.sum() > FEW_LINES
        and not any(each.is_prose.sum() > FEW_LINES or _may_be_table(each, shapes[:0]) for each in turned)
        and not _may_be_table(upright, shapes[are_mark_sized(shapes)])
        and not _has_underlined_heads(upright, shapes)
        and not _is_ruled(upright, marks.shapes, drawings)
    )
    return _as_words(upright, glyphs, marks) if is_plain else None


def _lines(glyphs: Glyphs, chosen: Ints, turn: int) -> Lines:
    x, y = turn_points(glyphs.x[chosen], glyphs.y[chosen], -turn)
    code, size, end = glyphs.code[chosen], glyphs.size[chosen], x + glyphs.width[chosen]
    if (further := glyphs.gid[chosen] < 0).any():  # The other letters of a ligature have no place of their own.
        end = end[np.maximum.accumulate(np.arange(len(end)) * ~further)]
        x = np.where(further, end, x)
    reach = np.maximum(size[1:], size[:-1])
    gap = (x[1:] - end[:-1]) / reach
    joined = (np.abs(gap) <= STRETCHED_SPACE_EM) & (np.abs(y[1:] - y[:-1]) <= SAME_LINE_EM * reach)
    starts = starts_of_runs(joined)
    lengths = lengths_of_runs(starts, len(x))
    middle, em = starts + lengths // 2, float(np.partition(size, len(size) // 2)[len(size) // 2])
    x0, x1, top = np.minimum.reduceat(x, starts), np.maximum.reduceat(end, starts), y[middle] - ASCENT * size[middle]

    def count(flags: Mask) -> Ints:
        return np.add.reduceat(flags, starts, dtype=np.intp)

    gap = np.append(np.where(joined, gap, np.inf), np.inf)
    is_letter = ((code | 0x20) - ord("a")).astype(np.uintp) < 26
    letters = count(is_letter | (code >= ord("À")) & ((code < 0x2000) | (code >= 0x2E80))) / lengths
    words = count(gap > WORD_GAP_EM)
    is_close_set, is_row = words > 1.5 * count(gap > SPACE_EM) - 1, (words > 2) & (letters < LETTER_SHARES[0])
    is_prose = (x1 - x0 > PROSE_WIDTH_EM * em) & (letters > np.where(is_close_set, *LETTER_SHARES))

    characters = np.empty((len(code), 2), "<u4")
    characters[:, 0], characters[:, 1] = code, np.where(gap == np.inf, ord("\n"), SPACE * (gap > WORD_GAP_EM))
    texts = characters[characters > 0].tobytes().decode("utf-32-le").split("\n")[:-1]
    boxes = np.stack((x0, top, x1, top + size[middle]), axis=1)
    return Lines(texts, boxes, em, is_prose, is_row, chosen[starts + lengths // 4], chosen[starts + lengths * 3 // 4])


def _may_be_table(lines: Lines, small_drawings: Floats) -> bool:
    if (
        len(lines.texts) > MOST_LINES
        or sum(map(bool, map(_CODE.match, compress(lines.texts, lines.is_prose)))) >= SET_OF
    ):
        return True
    return _has_cells(lines, small_drawings) or _has_caption(lines)


def _has_cells(lines: Lines, drawings: Floats) -> bool:
    """Whether a row has many short texts, or two rows have one, with another of its kind or a tick beside it."""
    left, top, right, foot = (lines.boxes / lines.em).T
    short, is_prose, size = np.flatnonzero(~lines.is_prose), lines.is_prose, foot - top
    if len(short) < 2:
        return False
    x0, y, x1 = left[short, None], foot[short, None], right[short, None]
    down = np.abs(y - foot)
    in_paragraph = (is_prose & (down < PARAGRAPH_REACH_EM) & (np.abs(x0 - left) < INDENT_EM)).any(1)
    heads_prose = (is_prose & (down < SAME_LINE_EM) & (left > x1) & (left - x1 < PARAGRAPH_REACH_EM)).any(1)
    is_beside = (down < np.where(is_prose, SAME_LINE_EM, 1)) & ((x0 > right) | (x1 < left))
    is_beside &= np.abs(np.log(size[short, None] / size)) < np.log(LIKE_SIZE)
    is_free = ~in_paragraph & ~(heads_prose & [bool(_LIST_MARK.fullmatch(lines.texts[i])) for i in short.tolist()])
    is_row = lines.is_row[short]
    if len(drawings):
        start, high, _, low = (drawings[:MOST_LINES] / lines.em).T
        is_row |= ((start > x1) & (high < y) & (low > y - 1)).any(1)
    cell, other = np.nonzero(is_beside & is_free[:, None])
    if (
        len(cell) > MOST_LINES // 2
        or (is_beside[:, short] & is_free & (down[:, short] < SAME_LINE_EM)).sum(1).max() >= SET_OF
    ):
        return True
    cell, other = np.append(short[cell], short[is_row & is_free]), np.append(other, short[is_row & is_free])

    def stand_in_column(each: Ints) -> Mask:
        apart = np.abs(foot[each, None] - foot[each])
        return (
            (left[each, None] < right[each])
            & (right[each, None] > left[each])
            & (apart > SAME_LINE_EM)
            & (apart < NEXT_ROW_EM)
        )

    return bool((stand_in_column(cell) & stand_in_column(other)).any())


def _has_caption(lines: Lines) -> bool:
    """A sentence that mentions a table is none."""
    texts = lines.texts
    found = map(TABLE_NUMBER.match, map(" ".join, zip(texts, [*texts[1:], ""], strict=True)))
    return any(
        number and not (is_prose and _SENTENCE_GOES_ON.match(number.string, number.end()))
        for number, is_prose in zip(found, lines.is_prose.tolist(), strict=True)
    )


def _has_underlined_heads(lines: Lines, shapes: Floats) -> bool:
    """Whether two texts stand side by side on a rule, with too much above them for a running head."""
    (left, top, right, foot), (x0, y0, x1, y1) = lines.boxes.T[:, :, None], shapes[:MOST_LINES].T
    is_on_rule = ((y0 > foot) & (y1 < foot + lines.em) & (x0 < left + 1) & (x1 > right - 1)).any(1)
    feet = np.sort(foot[is_on_rule & (top[:, 0] > np.sort(top[:, 0])[FEW_LINES]), 0])
    return bool((feet[1:] - feet[:-1] < LINE_STEP_EM * lines.em).any())


def _is_ruled(lines: Lines, shapes: Records, drawings: Callable[[], Drawings]) -> bool:
    """Whether texts stand side by side on a band of shading, in drawn cells, or under rules that are a set.

    Twice as many like rules are a sign by themselves.
    """
    shapes = shapes[(shapes["kind"] <= Kind.IMAGE) & (shapes["color"] != WHITE)]
    is_any_tall = ((shapes["y1"] - shapes["y0"] > lines.em) & (shapes["kind"] != Kind.IMAGE)).any()
    if len(shapes) < SET_OF and not is_any_tall:
        return False
    (left, top, right, foot), em = lines.boxes.T, lines.em
    first, second = np.nonzero((np.abs(top[:, None] - top) < PARAGRAPH_REACH_EM * em) & (right[:, None] < left))
    if not len(first) and not is_any_tall and len(shapes) < 2 * SET_OF:
        return False
    drawn = drawings()
    rules, fills = as_boxes(drawn.rules), as_boxes(drawn.fills)
    level = np.vstack([lines_across(rules, Y), fills, fills[:, [0, 3, 2, 3]]])
    if len(level) * (len(level) + len(first)) > MOST_COMPARED:
        return True
    x0, y, x1, low = level.T[:, :, None]
    heads = (x0 < right[first]) & (x1 > left[second]) & (y < foot[first]) & (y > top[first] - PARAGRAPH_REACH_EM * em)
    heads = heads & (y < foot[second])
    if (heads & (low > top[first]) & (low > top[second]) & (low - y > em)).any():
        return True
    alike = (np.abs(x0 - x0.T) < em) & (np.abs(x1 - x1.T) < em) & (x1 - x0 > PROSE_WIDTH_EM / 2 * em)
    if (alike.sum(1) >= np.where(alike @ heads.any(1).astype(np.intp) > 1, SET_OF, 2 * SET_OF)).any():
        return True
    ends = as_boxes(np.vstack((np.stack((left, top, left + em, foot), 1), np.stack((right - em, top, right, foot), 1))))
    return len(set(drawn_cells(rules, fills).cells_at(ends).tolist()) - {-1}) > 1


def _as_words(lines: Lines, glyphs: Glyphs, marks: Marks) -> list[Word]:
    font = marks.runs["font"][glyphs.run[[lines.first, lines.last]]]
    bold, italic = np.array([(each.bold, each.italic) for each in marks.fonts])[font].all(0).T
    texts = [text if text.isascii() else spell(text) for text in lines.texts]
    sizes = lines.boxes[:, 3] - lines.boxes[:, 1]
    words = map(Word, texts, *lines.boxes.T.tolist(), sizes.tolist(), bold.tolist(), italic.tolist(), repeat(0))
    return [word for word in words if word.text.strip()]
