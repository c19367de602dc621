"""Where small drawings stand among the words of a page."""

from collections import Counter

import numpy as np

from tabx.page import Word, word_boxes
from tabx.pipeline.read.neighbours import Floats, Ints, Mask, overlapping, points_in_boxes

ROW_EM = 0.3
"""How far outside a line of text the middle of a mark in its row may be, as when it lies between two lines."""
ROW_REACH_EM = 60.0
ALONE_EM = 1.2
LONE_MARK_EM = 1.8
"""A larger drawing with no others like it is a logo."""
BULLET_EM = 0.55
BULLET_REACH_EM = 2.5
HEADING_SLACK_EM = 4.0
"""A mark may be centred in a column whose heading is not."""
ALIGNED_PT = 0.75
CENTRED_PT = 2.0
"""Marks of different widths that are set flush left have their middles this near."""
COLUMN_REACH_EM = 25.0
TOUCHING_EM = 0.15
LIKE_IN_COLUMN, LIKE_IN_ROW = 1.6, 1.1
"""How many times as large as another a mark may be."""
USUAL_SIZE_PT = 10.0


class Setting:
    """Rows run along the page's main direction of text. Boxes are given and returned as they lie on the page."""

    def __init__(self, words: list[Word]) -> None:
        self.words = words
        self.boxes: Floats = word_boxes(words).astype(np.float64)
        self.turn = Counter(word.turn for word in words).most_common(1)[0][0] if words else 0
        self._text = self._upright(self.boxes)
        self._em = float(np.median([word.size for word in words])) if words else USUAL_SIZE_PT

    def words_on(self, boxes: Floats) -> tuple[Ints, Ints]:
        """Pairs of a box and a word that reaches into its middle."""
        inset = (boxes[:, 2:] - boxes[:, :2]) / 4
        return overlapping(boxes + np.hstack((inset, -inset)), self.boxes)

    def in_row(self, boxes: Floats) -> Mask:
        return self._have_text(boxes, ROW_REACH_EM, ROW_REACH_EM)

    def stand_alone(self, boxes: Floats) -> Mask:
        return ~self._have_text(boxes, ALONE_EM, ALONE_EM)

    def are_bullets(self, boxes: Floats) -> Mask:
        small = (boxes[:, 2:] - boxes[:, :2]).max(axis=1) <= BULLET_EM * self._em
        return small & self._have_text(boxes, 0, BULLET_REACH_EM)

    def under_heading(self, boxes: Floats, reach_em: float = np.inf) -> Mask:
        x0, y0, x1, _ = self._upright(boxes).T
        slack = HEADING_SLACK_EM * self._em
        above = np.stack((x0 - slack, y0 - reach_em * self._em, x1 + slack, y0), axis=1)
        return np.bincount(overlapping(above, self._text)[0], minlength=len(boxes)) > 0

    def in_column(self, boxes: Floats) -> Mask:
        """Whether each box has another of about its size straight above or below it."""
        x0, y0, x1, _ = self._upright(boxes).T
        x, reach = (x0 + x1) / 2, COLUMN_REACH_EM * self._em
        return _have_like(
            boxes, points_in_boxes(y0, x, (y0 - reach, x - CENTRED_PT, y0 + reach, x + CENTRED_PT)), LIKE_IN_COLUMN
        )

    def beside(self, boxes: Floats, chosen: Mask) -> Mask:
        """Whether each box has its like in its row, among the chosen ones."""
        x0, y0, _, y1 = self._upright(boxes).T
        y, reach = (y0 + y1) / 2, ROW_REACH_EM * self._em
        box, other = points_in_boxes(x0, y, (x0 - reach, y - ALIGNED_PT, x0 + reach, y + ALIGNED_PT))
        return _have_like(boxes, (box[chosen[other]], other[chosen[other]]), LIKE_IN_ROW)

    def in_cell(self, boxes: Floats) -> Mask:
        """Whether each box stands by itself, with a label before it and a heading not far above."""
        small = (boxes[:, 2:] - boxes[:, :2]).max(axis=1) <= LONE_MARK_EM * self._em
        labelled = self._have_text(boxes, ROW_REACH_EM, 0) & self.under_heading(boxes, COLUMN_REACH_EM)
        return small & labelled & self.stand_alone(boxes)

    def among_choices(self, boxes: Floats) -> Mask:
        """Whether each box has its like in its row, and a label of its own, as in "☐ Yes ☐ No"."""
        alike = self.beside(boxes, np.ones(len(boxes), bool))
        return alike & ~self.stand_alone(boxes) & ~self._have_text(boxes, TOUCHING_EM, 0)

    def in_line(self, boxes: Floats) -> Mask:
        return _have_twin(boxes[:, 0::2].mean(axis=1)) | _have_twin(boxes[:, 1::2].mean(axis=1))

    def as_words(self, boxes: Floats, texts: list[str]) -> list[Word]:
        """Each mark takes the size and the line of the nearest word in its row."""
        upright = self._upright(boxes)
        middle, size = upright[:, 1::2].mean(axis=1), np.full(len(boxes), self._em)
        box, word = self._words_near(boxes, ROW_REACH_EM, ROW_REACH_EM)
        line, height = self._text[word, 1::2].mean(axis=1), self._text[word, 3] - self._text[word, 1]
        level = (np.abs(line - middle[box]) <= 0.4 * self._em) & (height <= 2 * self._em)
        order = np.flatnonzero(level)[np.abs(self._text[word, 0] - upright[box, 0])[level].argsort()]
        nearest = order[np.unique(box[order], return_index=True)[1]]
        middle[box[nearest]], size[box[nearest]] = line[nearest], height[nearest]
        placed = np.stack((upright[:, 0], middle - size / 2, upright[:, 2], middle + size / 2), axis=1)
        sides = self._upright(placed, back=True).tolist()
        return [
            Word(text, x0, y0, x1, y1, em, turn=self.turn)
            for text, (x0, y0, x1, y1), em in zip(texts, sides, size.tolist(), strict=True)
        ]

    def _have_text(self, boxes: Floats, before_em: float, after_em: float) -> Mask:
        return np.bincount(self._words_near(boxes, before_em, after_em)[0], minlength=len(boxes)) > 0

    def _words_near(self, boxes: Floats, before_em: float, after_em: float) -> tuple[Ints, Ints]:
        x0, y0, x1, y1 = self._upright(boxes).T
        y, reach = (y0 + y1) / 2, ROW_EM * self._em
        return overlapping(
            np.stack((x0 - before_em * self._em, y - reach, x1 + after_em * self._em, y + reach), 1), self._text
        )

    def _upright(self, boxes: Floats, back: bool = False) -> Floats:
        for _ in range((-self.turn if back else self.turn) % 360 // 90):
            boxes = np.stack((boxes[:, 1], -boxes[:, 2], boxes[:, 3], -boxes[:, 0]), axis=1)
        return boxes


def _have_like(boxes: Floats, pairs: tuple[Ints, Ints], ratio: float) -> Mask:
    """Whether each box is paired with another that is no more than `ratio` times as large or as small."""
    first, second = pairs
    sides = np.log((boxes[:, 2:] - boxes[:, :2]).max(axis=1))
    alike = (first != second) & (np.abs(sides[first] - sides[second]) <= np.log(ratio))
    return np.bincount(first[alike], minlength=len(boxes)) > 0


def _have_twin(values: Floats) -> Mask:
    ordered = np.sort(values)
    return ordered.searchsorted(values + ALIGNED_PT) - ordered.searchsorted(values - ALIGNED_PT) > 1
