"""What a document's pages hold around each table: the lines that lead up to it, and the headings before it."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain

from tabx.document import Box, Table, TextLine
from tabx.pipeline.layout.style import CLOSING_LINES
from tabx.pipeline.meaning.scales import is_statement, measure_of
from tabx.pipeline.meaning.titles.blocks import MOST_HEADING_WORDS, Block, is_remark, lines_over, word_count
from tabx.vocabulary import TABLE_NUMBER, is_page_number


class Pages:
    def __init__(self, tables: Sequence[Table], notable: Sequence[TextLine]) -> None:
        self._boxes, self._lines = defaultdict[int, list[Box]](list), defaultdict[int, list[TextLine]](list)
        for table in tables:
            self._boxes[table.page].append(box_of(table))
            for part in table.parts[1:]:
                self._boxes[part.page].append(part.bbox)
        for line in notable:
            self._lines[line.page].append(line)

    def leading_up_to(self, table: Table, above: Table | None) -> list[TextLine]:
        """Upward. `above` is the table before it on its page; with none, they may begin on the page before."""
        if not (around := table.surroundings):
            return []
        over = [self._unless_new(line) for line in lines_over(around.lines, around.box, self._boxes[table.page])]
        if above:
            return [line for line in over if line.size >= around.size or line.text not in (above.notes or "")]
        if not all(line.running or is_remark(line.text) for line in over):
            return over
        closing = self._lines[table.page - 1][-CLOSING_LINES:]
        closing = [line for line in closing if not (line.running or is_page_number(line.text))]
        return over + lines_over(closing, (0, math.inf, math.inf, math.inf), self._boxes[table.page - 1])

    def _unless_new(self, line: TextLine) -> TextLine:
        """A heading that the next pages repeat is still a heading where it first stands."""
        if not line.running:
            return line
        here, *before = ([each.text for each in self._lines[line.page - back] if each.prominent] for back in range(3))
        return replace(line, running=line.text not in here or any(line.text in each for each in before))

    def headings_before(self, table: Table) -> Iterator[Block]:
        """The nearest first. A numbered caption is none."""
        left, top, right, _ = box_of(table)
        own = [e for e in self._lines[table.page] if e.box[2] < left or (e.box[0] < right and e.box[3] <= top)]
        earlier = (line for page in range(table.page - 1, 0, -1) for line in reversed(self._lines.get(page, ())))
        for line in chain(reversed(own), earlier):
            is_free = line.prominent and not line.running and not TABLE_NUMBER.match(line.text)
            if is_free and (block := Block([line], is_remark(line.text))).is_heading(0):
                yield block

    def scales_of(self, page: int) -> list[str]:
        """Those in its running head or foot."""
        texts = (line.text for line in self._lines[page] if line.running)
        short = (text for text in texts if word_count(text) <= MOST_HEADING_WORDS)
        return [text for text in short if measure_of(text).scale and is_statement(text)]


def box_of(table: Table) -> Box:
    """On its first page, turned upright."""
    return table.surroundings.box if table.surroundings else table.bbox
