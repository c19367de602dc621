"""Running heads, feet, page numbers and boxes, known by their coming back on the pages nearby."""

import re
from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from tabx.page import Word, as_boxes, centres_inside, word_boxes
from tabx.pipeline.layout.style import LARGE
from tabx.pipeline.layout.text import letters_of
from tabx.pipeline.tables.headers import rows_of
from tabx.pipeline.tables.page_text import Line, PageText, Run, lines_of, runs_of, text_of
from tabx.pipeline.tables.pieces import HIGH_SHARE, Piece
from tabx.pipeline.tables.reading import PageResult
from tabx.vocabulary import TABLE_NUMBER, is_page_number

NEARBY_PAGES = (-1, 1, -2, 2)
"""Left and right pages may have heads of their own."""
TITLE_REACH_EM = 3.0
"""Bold or large text this close above a table is a title, even in the margin."""
MOST_HEAD_LINES = 4

_NUMBER = re.compile(r"\d{1,18}")
_AMOUNT = re.compile(r"\W*[\d.,' ]*\d[.,]\d\d\W*")


class Furniture:
    """Of one document. A page is looked at only when something is asked about it."""

    def __init__(self, pages: Sequence[PageResult]) -> None:
        self.pages = {page.number: page for page in pages}
        self._numbers: dict[tuple[int, int, float], dict[str, list[list[int]]]] = {}
        self._loose: dict[int, list[Line]] = {}

    def loose_lines(self, page: PageText) -> list[Line]:
        """Those that lie in no table's cells."""
        if id(page) not in self._loose:
            found, boxes = self.pages[page.number], word_boxes(page.words)
            centres = as_boxes(np.tile(page.points_shown((boxes[:, :2] + boxes[:, 2:]) / 2), 2))
            taken = np.zeros(len(boxes), bool)
            for box in [*found.cleared, *(piece.table.bbox for piece in found.pieces if not piece.is_stray)]:
                taken |= centres_inside(centres, box)
            self._loose[id(page)] = lines_of(page.words[i] for i in np.flatnonzero(~taken).tolist())
        return self._loose[id(page)]

    def is_running(self, line: Line, page: PageText) -> bool:
        """Whether all of the line comes back at the same height, or it is the page's number."""
        return is_page_number(line.text) or all(
            self._comes_back(text_of(run), page.number, run[0].y1, run[0].size) for run in line.runs
        )

    def is_furniture(self, line: Line, page: PageText, over: Piece | None = None) -> bool:
        """So is a line in the margin that is no title, since a first page or a short document repeats nothing."""
        first = line.words[0]
        is_title = (
            over is not None
            and (first.bold or first.size > LARGE * over.em)
            and 0 < over.box[1] - line.bottom < TITLE_REACH_EM * first.size
        )
        return (page.is_in_margin(line.top, line.bottom) and not is_title) or self.is_running(line, page)

    def running_rows(self, piece: Piece) -> int:
        """How many of its first rows the detector took in from the page's head, or from the box of the page before."""
        before = self.pages.get(piece.page.number - 1)
        boxes = [other for other in before.pieces if self.is_box(other)] if before and not self.is_box(piece) else []
        boxed = {_parts(word.text)[0] for box in boxes for cell in box.table.cells for word in cell.words}
        for count, row in enumerate(rows_of(piece.table, 0, MOST_HEAD_LINES)):
            words = [word for cell in row for word in cell.words]
            letters = {_parts(word.text)[0] for word in words} - {""}
            if not ((letters and letters <= boxed) or (row and row[0].text and self._is_head(words, piece))):
                return count
        return MOST_HEAD_LINES

    def _is_head(self, words: Sequence[Word], piece: Piece) -> bool:
        """One text, set large or in the margin."""
        lines = lines_of(words)
        if len(lines) != 1 or len((line := lines[0]).runs) > 1:
            return False
        is_set_off = line.words[0].size > LARGE * piece.em or piece.page.is_in_margin(line.top, line.bottom)
        return is_set_off and self.is_running(line, piece.page)

    def is_box(self, piece: Piece) -> bool:
        """Whether it shares its page with another table, and comes back with no more changed than its amounts."""
        if len(self.pages[piece.page.number].pieces) == 1 or (piece.starts_high and piece.ends_low):
            return False
        texts = (text_of(run) for cell in piece.table.cells if cell.words for run in runs_of(cell.words))
        return all(_AMOUNT.fullmatch(text) or self._comes_back(text, piece.page.number) for text in texts)

    def mark_running(self) -> None:
        """Notes it on the lines that may become titles, as far as they are the first of their page, or in a margin."""
        for found in (found for found in self.pages.values() if found.texts):
            tables = (piece.table for piece in found.pieces)
            lines = [*found.headings, *(line for t in tables if t.surroundings for line in t.surroundings.lines)]
            lowest = max(sorted({line.box[3] for line in lines})[:MOST_HEAD_LINES], default=0)
            for line in lines:
                page, (_, top, _, foot) = found.texts[0], line.box
                if foot <= min(lowest, HIGH_SHARE * page.height) or page.is_in_margin(top, foot):
                    band = self._runs_on(found.number, line.box[3], line.size)
                    runs = [run for run in band if line.box[0] < (run[0].x0 + run[-1].x1) / 2 < line.box[2]]
                    line.running = bool(runs) and self.is_running(Line(runs), page)

    def _comes_back(self, text: str, number: int, height: float = 0, slack: float = np.inf) -> bool:
        """One of its numbers may count the pages, in any language. A table's number does not."""
        letters, numbers = _parts(text)
        for step in NEARBY_PAGES:
            for others in self._numbers_on(number + step, round(height), slack).get(letters, ()):
                changes = [other - own for own, other in zip(numbers, others, strict=False) if other != own]
                if len(others) == len(numbers) and (
                    not changes or (changes == [step] and not TABLE_NUMBER.match(text))
                ):
                    return True
        return False

    def _numbers_on(self, number: int, height: int, slack: float) -> dict[str, list[list[int]]]:
        """Of each text at that height, by its letters."""
        if (key := (number, height, slack)) not in self._numbers:
            self._numbers[key] = defaultdict(list)
            for letters, numbers in map(_parts, map(text_of, self._runs_on(*key))):
                self._numbers[key][letters].append(numbers)
        return self._numbers[key]

    def _runs_on(self, number: int, height: float, slack: float) -> list[Run]:
        pages = self.pages[number].texts if number in self.pages else ()
        bands = (page.words_between(height - slack, height + slack) for page in pages)
        return [run for band in bands for line in lines_of(band) for run in line.runs]


@lru_cache(maxsize=1 << 12)
def _parts(text: str) -> tuple[str, list[int]]:
    return letters_of(_NUMBER.sub("", text)), list(map(int, _NUMBER.findall(text)))


def within(lines: Sequence[Line], left: float, right: float, without: Sequence[Word] = ()) -> list[Line]:
    """What the lines have in one column of the page."""
    left_out = set(map(id, without))
    runs = (
        [run for run in line.runs if run[-1].x1 > left and run[0].x0 < right and id(run[0]) not in left_out]
        for line in lines
    )
    return [Line(own) for own in runs if own]
