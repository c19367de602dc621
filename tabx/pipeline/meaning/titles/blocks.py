"""The lines over a table -> headings, paragraphs and remarks."""

import re
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import takewhile
from unicodedata import bidirectional

from tabx.document import Box, TextLine
from tabx.periods import is_period
from tabx.pipeline.layout.figures import is_figure
from tabx.pipeline.layout.style import LARGE
from tabx.pipeline.meaning.scales import is_statement
from tabx.vocabulary import COMPANY, DISCLAIMER, FISCAL_YEAR, LEADING_IN, TABLE_NUMBER, is_page_number, says_continued

NEXT_LINE_EM = 0.7
"""Lines of one paragraph or heading are closer together than this."""
MOST_HEADING_WORDS, MOST_PLAIN_WORDS, MOST_HEADING_LINES = 16, 10, 4
"""For a line that is set off by its type, and for one that is not."""

_SENTENCE_END = re.compile(
    r"(?:(?<=[^\W\dA-Z]{2}[.!?])|(?<=[\d)”%][.!?]))(?<!Inc\.)(?<!vs\.) (?=[^\Wa-z\d])|(?<=。)(?=.)"
)
_BRACKETED_END = re.compile(r"\s*[(（][^()（）]*[)）][:：]?$")


@dataclass(slots=True)
class Block:
    lines: list[TextLine]
    is_remark: bool
    """As "(In millions)", a date and a running head are."""

    @property
    def text(self) -> str:
        return " ".join(line.text for line in self.lines)

    @property
    def sentences(self) -> list[str]:
        return _SENTENCE_END.split(self.text)

    @property
    def name(self) -> str:
        """A heading's text, without the company's name and what stands over that."""
        after = list(takewhile(lambda line: not COMPANY.end(line.text), reversed(self.lines)))[::-1]
        own = after or [line for line in self.lines if not COMPANY.end(line.text)] or self.lines
        return bare(" ".join(line.text for line in own))

    def is_set_off(self, size: float) -> bool:
        """From a table whose type has that size."""
        first = self.lines[0]
        return first.bold or first.italic or first.size > LARGE * size or first.text.isupper()

    def is_heading(self, size: float) -> bool:
        first, last, is_set_off = self.lines[0], self.lines[-1], self.is_set_off(size)
        if self.is_remark or len(self.lines) > MOST_HEADING_LINES:
            return False
        words = [word for word in self.text.split() if len(word) > len("and")]
        is_capitalised = not any(word[0].islower() for word in words) and any(word[0].isupper() for word in words)
        most = MOST_HEADING_WORDS if is_set_off or is_capitalised else MOST_PLAIN_WORDS
        if any(word_count(bare(line.text)) > most for line in self.lines):
            return False
        is_short = word_count(self.text) <= MOST_PLAIN_WORDS / 2
        has_stop = last.text.endswith((".", ",", ";", "。")) and not (
            (first.bold and is_short) or COMPANY.end(last.text)
        )
        leads_in = (
            not (is_short or is_capitalised) and len(words) > MOST_PLAIN_WORDS / 2 and LEADING_IN.are_in(first.text)
        )
        goes_on = first.text[0].islower() and first.size <= LARGE**2 * size
        is_a_note = first.text.lstrip("([")[:1] in "*†‡¹²³" or is_figure(first.text)
        is_prose = has_stop or leads_in or goes_on or (last.text.endswith((":", "：")) and not is_set_off)
        return not (is_prose or is_a_note) and sum(map(str.isalpha, self.text)) > 1


def lines_over(lines: list[TextLine], box: Box, others: list[Box]) -> list[TextLine]:
    """Those between the table and the one above it, upward. Of two side by side, the first counts, or a caption."""
    left, top, right, _ = box
    floor = max((other[3] for other in others if other[1] < top and other[0] < right and other[2] > left), default=0)
    over: list[TextLine] = []
    for line in reversed(lines):
        x0, y0, x1, y1 = line.box
        if (y0 + y1) / 2 < floor or x0 >= right or x1 <= left or is_figure(line.text):
            continue
        left = min(left, x0)
        if not over or y1 < over[-1].box[1] + line.size / 2:
            over.append(line)
        elif not any(map(str.isalpha, line.text[1:])) or TABLE_NUMBER.fullmatch(line.text.rstrip(".:")):
            over[-1] = replace(over[-1], text=f"{line.text} {over[-1].text}")
        elif not TABLE_NUMBER.match(over[-1].text):
            over[-1] = line
    return over


def lines_to_blocks(upward: list[TextLine], box: Box) -> list[Block]:
    """What starts beyond the middle of the table, whose box that is, heads some of its columns."""
    blocks: list[Block] = []
    for line in upward:
        is_bracketed = line.text[0] in "(（" and line.text[-1] in ")）" and line.text.count("(") <= 1
        is_beyond = line.box[0] > (box[0] + box[2]) / 2 and bidirectional(line.text[0]) not in ("R", "AL")
        is_aside = line.running or is_bracketed or is_beyond or is_remark(line.text)
        is_full = word_count(line.text) > MOST_PLAIN_WORDS and line.text[-1] not in ".:"
        if blocks and not is_aside and _runs_on(line, blocks[-1].lines[0]) and (is_full or not blocks[-1].is_remark):
            blocks[-1] = Block([line, *blocks[-1].lines], is_remark=False)
        else:
            blocks.append(Block([line], is_aside))
    return blocks


def _runs_on(line: TextLine, below: TextLine) -> bool:
    is_next = below.page == line.page and below.box[1] - line.box[3] < NEXT_LINE_EM * line.size
    is_alike = (line.bold, line.italic) == (below.bold, below.italic)
    return is_next and is_alike and max(line.size, below.size) < LARGE * min(line.size, below.size)


@lru_cache(maxsize=4096)
def is_remark(text: str) -> bool:
    """Whether it says something about a table, and is no name for it."""
    count = word_count(text)
    if count > MOST_HEADING_WORDS or (text[0].islower() and count > MOST_PLAIN_WORDS):
        return False
    is_aside = (count <= 2 and (says_continued(text) or FISCAL_YEAR.end(text))) or DISCLAIMER.are_in(text)
    return is_aside or is_statement(text) or is_period(text) or is_page_number(text)


def word_count(text: str) -> int:
    """Two Chinese or Japanese characters count as a word."""
    return text.count(" ") + 1 + (0 if text.isascii() else sum("\u2e80" <= char < "\uac00" for char in text) // 2)


def bare(text: str) -> str:
    """Without a closing remark in brackets, and without a colon."""
    while (match := _BRACKETED_END.search(text)) and match.start() and is_remark(match[0].strip(" :：")):
        text = text[: match.start()]
    return text.rstrip(":： ")
