"""Tables with the text over them -> their titles and headings. No value is needed for this."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from tabx.document import Box, Surroundings, Table, TextLine
from tabx.periods import is_period, mentions
from tabx.pipeline.layout.figures import is_figure
from tabx.pipeline.layout.style import LARGE
from tabx.pipeline.meaning.scales import is_statement, measure_of
from tabx.vocabulary import COMPANY, DISCLAIMER, LEADING_IN, TABLE_NUMBER, is_page_number, says_continued

NEXT_LINE_EM = 0.7
"""Lines of one paragraph or heading are closer together than this."""
MOST_HEADING_WORDS, MOST_PLAIN_WORDS, MOST_HEADING_LINES = 16, 10, 4
"""For a line that is set off by its type, and for one that is not."""
JOINT = " – "

_SENTENCE_END = re.compile(
    r"(?:(?<=[^\W\dA-Z]{2}[.!?])|(?<=[\d)”%][.!?]))(?<!Inc\.)(?<!vs\.) (?=[^\Wa-z\d])|(?<=。)(?=.)"
)
_BRACKETED_END = re.compile(r"\s*[(（][^()（）]*[)）][:：]?$")


@dataclass(slots=True)
class _Block:
    """A heading, a paragraph, or a remark such as "(In millions)"."""

    lines: list[TextLine]
    is_remark: bool

    @property
    def text(self) -> str:
        return " ".join(line.text for line in self.lines)


@dataclass(slots=True)
class _Names:
    """What a table could be called, the best first."""

    table: Table
    title: str | None
    others: list[str]


def name_tables(tables: Sequence[Table], headings: Sequence[TextLine] = ()) -> None:
    """The tables are all of one document, in order, and `headings` are the prominent lines of its pages."""
    on_page = defaultdict[int, list[Table]](list)
    for table in tables:
        for page in {part.page for part in table.parts}:
            on_page[page].append(table)
    headings = [line for line in headings if not line.running]
    found: list[_Names] = []
    for before, table in zip([None, *tables], tables, strict=False):
        around = table.surroundings or Surroundings(box=table.bbox, size=0, lines=[])
        boxes = [_box_on(other, table.page) for other in on_page[table.page] if other is not table]
        lines = [line for line in around.lines if not any(_is_inside(line.box, box) for box in boxes)]
        blocks = _blocks(_over(lines, around.box, boxes))
        table.heading = _nearest_heading(blocks, around, headings, table.page)
        found.append(_names(table, blocks, around.size))
        table.preamble += [line.text for line in reversed(lines) if is_statement(line.text) and line.text[0] in "(（"]
        if not blocks and before and before.parts[-1].page == table.page:
            headers = (cell.text for cell in before.cells if cell.row < before.header_rows)
            table.preamble += [*filter(_is_general, headers), *before.preamble]
    _tell_apart(found)
    for names in found:
        stated = [each.value for each in names.table.stated if each.key == "title"]
        names.table.title = (str(stated[-1]) if stated[-1] else None) if stated else names.title


def _is_general(header: str) -> bool:
    return is_statement(header) or (bool(mentions(header)) and not is_period(header))


def _box_on(table: Table, page: int) -> Box:
    if table.surroundings and table.page == page:
        return table.surroundings.box
    return next(part.bbox for part in table.parts if part.page == page)


def _is_inside(line: Box, box: Box) -> bool:
    return box[0] <= (line[0] + line[2]) / 2 <= box[2] and box[1] <= (line[1] + line[3]) / 2 <= box[3]


def _over(lines: list[TextLine], box: Box, others: list[Box]) -> list[TextLine]:
    """The lines between the table and the one above it, upward. Of those side by side, the first counts."""
    left, top, right, _ = box
    floor = max((other[3] for other in others if other[1] < top and other[0] < right and other[2] > left), default=0)
    over: list[TextLine] = []
    for line in reversed(lines):
        if line.box[3] > floor and line.box[0] < right and line.box[2] > left and not is_figure(line.text):
            if over and line.box[3] > over[-1].box[1] + line.size / 2:
                beside = over.pop()
                is_number = not any(map(str.isalpha, line.text[2:])) or TABLE_NUMBER.fullmatch(line.text.rstrip(".:"))
                line = _joined(line, beside) if is_number else beside if TABLE_NUMBER.match(beside.text) else line
            over.append(line)
            left = min(left, line.box[0])
    return over


def _joined(number: TextLine, text: TextLine) -> TextLine:
    box = (number.box[0], *text.box[1:])
    return TextLine(text=f"{number.text} {text.text}", page=text.page, box=box, size=text.size, bold=text.bold)


def _blocks(upward: list[TextLine]) -> list[_Block]:
    blocks: list[_Block] = []
    for line in upward:
        below = blocks[-1].lines[0] if blocks else None
        is_next = below is not None and below.box[1] - line.box[3] < NEXT_LINE_EM * line.size
        is_alike = below is not None and (line.bold, line.italic) == (below.bold, below.italic)
        runs_on = is_next and is_alike and below is not None and abs(line.size - below.size) < line.size * (LARGE - 1)
        is_remark = _is_remark(line.text) or line.running
        if runs_on and not blocks[-1].is_remark and not is_remark:
            blocks[-1].lines.insert(0, line)
        elif runs_on and not is_remark and len(line.text.split()) > MOST_PLAIN_WORDS and line.text[-1] not in ".:":
            blocks[-1] = _Block([line, *blocks[-1].lines], is_remark=False)
        else:
            blocks.append(_Block([line], is_remark))
    return blocks


def _is_remark(text: str) -> bool:
    count = len(text.split())
    is_aside = (says_continued(text) and count <= 2) or (count <= MOST_HEADING_WORDS and DISCLAIMER.are_in(text))
    return is_aside or is_statement(text) or is_period(text) or is_page_number(text)


def _is_a_heading(lines: list[TextLine], size: float) -> bool:
    first, last = lines[0], lines[-1]
    is_prominent = first.bold or first.italic or first.size > LARGE * size
    words = [word for line in lines for word in line.text.split() if len(word) > len("and")]
    is_capitalised = not any(word[0].islower() for word in words)
    most = MOST_HEADING_WORDS if is_prominent or is_capitalised else MOST_PLAIN_WORDS
    if len(lines) > MOST_HEADING_LINES or any(len(_bare(line.text).split()) > most for line in lines):
        return False
    is_curt = first.bold and len(lines) == 1 and len(last.text.split()) <= MOST_PLAIN_WORDS / 2
    is_sentence = last.text.endswith((".", ",", ";", "。")) and not (is_curt or COMPANY.end(last.text))
    leads_in = last.text.endswith(":") and not is_prominent
    return not (is_sentence or leads_in or first.text[0].islower() or is_figure(first.text))


def _bare(text: str) -> str:
    """Without a closing remark in brackets, and without a colon."""
    while (match := _BRACKETED_END.search(text)) and match.start() and _is_remark(match[0].strip(" :：")):
        text = text[: match.start()]
    return text.rstrip(":： ")


def _heading_text(lines: list[TextLine]) -> str:
    own = [line for line in lines if not COMPANY.end(line.text)] or lines
    return _bare(" ".join(line.text for line in own))


def _nearest_heading(blocks: list[_Block], around: Surroundings, headings: Sequence[TextLine], page: int) -> str | None:
    """A numbered caption is none."""
    for block in blocks:
        first = block.lines[0]
        is_set_off = first.bold or first.italic or first.size > LARGE * around.size or first.text.isupper()
        is_other = block.is_remark or TABLE_NUMBER.match(first.text)
        if is_set_off and not is_other and _is_a_heading(block.lines, around.size):
            return _heading_text(block.lines)
    left, top, right, _ = around.box
    before = (
        line
        for line in reversed(headings)
        if line.page < page
        or (line.page == page and (line.box[2] < left or (line.box[0] < right and line.box[3] <= top)))
    )
    found = (line.text for line in before if _is_a_heading([line], 0) and not _is_remark(line.text))
    return next((_bare(text) for text in found if not TABLE_NUMBER.match(text)), None)


def _names(table: Table, blocks: list[_Block], size: float) -> _Names:
    """It also notes on the table the texts that were read on the way to its title."""
    caption = table.caption or ""
    table.preamble, title, sentence, outer = [], None, None, None
    rest = iter(blocks)
    for block in rest:
        text = block.text
        if block.is_remark:
            table.preamble.append(text)
        elif TABLE_NUMBER.match(text) and (text in caption or _is_a_heading(block.lines, size)):
            title = _bare(" ".join([text, *filter(None, [title if title and title in caption else None])]))
            table.preamble.append(text)
            break
        elif _is_a_heading(block.lines, size):
            if title:
                outer = _heading_text(block.lines)
                break
            title = _heading_text(block.lines)
            table.preamble.append(text)
        elif title or sentence:
            break
        else:
            sentences = _SENTENCE_END.split(text)
            sentence = _lead_in(sentences) or ""
            table.preamble += [sentence, *(each for each in reversed(sentences) if measure_of(each).scale)]
            if len(sentences) > 1 or not sentence:
                break
    if TABLE_NUMBER.match(caption) and not (title and TABLE_NUMBER.match(title) and len(title) > len(caption) / 3):
        title = _bare(caption)
    sentence = _bare(sentence or "").rstrip(".")
    running = (_heading_text(block.lines) for block in blocks if block.lines[0].running and not _is_remark(block.text))
    is_below = bool(caption) and not _is_remark(caption) and not any(b.lines[0].text in caption for b in blocks)
    inside, headers = _own_names(table)
    fallbacks = [_bare(caption) * is_below, *inside * (not blocks), table.heading, next(running, None), *inside]
    periods = [text for text in table.preamble if is_period(text)]
    others = [sentence, outer, table.heading, *periods[:1], *inside, *headers]
    return _Names(table, title or sentence or next(filter(None, fallbacks), None), list(filter(None, others)))


def _lead_in(sentences: list[str]) -> str | None:
    """The paragraph's last sentence if it ends in a colon; else the last that points to a table."""
    if sentences[-1].endswith((":", "：")):
        return sentences[-1]
    return next((each for each in reversed(sentences) if LEADING_IN.are_in(each)), None)


def _own_names(table: Table) -> tuple[list[str], list[str]]:
    """A long header over its labels, or a heading in its first row, which may be its title; and all its headers."""
    header = [cell for cell in table.cells if cell.row < table.header_rows and cell.text]
    first = [cell.text for cell in table.cells if cell.row == table.header_rows and cell.text]
    corner = [cell.text for cell in header if cell.col == 0 and len(cell.text.split()) > 2]

    def names(texts: list[str]) -> list[str]:
        short = (text for text in texts if len(text.split()) <= MOST_HEADING_WORDS)
        return [_bare(text) for text in short if not (_is_remark(text) or is_figure(text))]

    headers = [cell.text for cell in header]
    return names(corner + first[: len(first) == 1]), [*names(headers), *filter(is_period, headers)]


def _tell_apart(found: list[_Names]) -> None:
    """A table whose title another has too gets the first of its other names that none of those has."""
    by_title = defaultdict[str, list[_Names]](list)
    for names in found:
        if names.title and not TABLE_NUMBER.match(names.title):
            by_title[names.title.casefold()].append(names)
    for title, alike in by_title.items():
        counts = defaultdict[str, int](int)
        for name in (name for names in alike for name in set(names.others)):
            counts[name] += 1
        for names in alike if len(alike) > 1 else ():
            telling = [name for name in names.others if counts[name] < len(alike) and name.casefold() not in title]
            if best := min(telling, key=lambda name: counts[name] > 1, default=None):
                names.title = best if title in best.casefold() else f"{names.title}{JOINT}{best}"
