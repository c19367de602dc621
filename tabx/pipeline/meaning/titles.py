"""Tables with the text over them -> their titles and headings. No value is needed for this."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from itertools import chain, islice, takewhile

from tabx.document import Box, Cell, Surroundings, Table, TextLine
from tabx.periods import is_period, mentions
from tabx.pipeline.layout.figures import is_figure
from tabx.pipeline.layout.style import CLOSING_LINES, LARGE
from tabx.pipeline.meaning.scales import is_statement, measure_of
from tabx.vocabulary import (
    COMPANY,
    DISCLAIMER,
    LEADING_IN,
    TABLE_NUMBER,
    is_page_number,
    says_continued,
)

NEXT_LINE_EM = 0.7
"""Lines of one paragraph or heading are closer together than this."""
MOST_HEADING_WORDS, MOST_PLAIN_WORDS, MOST_HEADING_LINES = 16, 10, 4
"""For a line that is set off by its type, and for one that is not."""

MOST_HEADINGS_BACK = 30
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
    others: Iterator[str]


def name_tables(tables: Sequence[Table], notable: Sequence[TextLine] = ()) -> None:
    """The tables are all of one document, in order, and `notable` are the notable lines of its pages."""
    on_page, lines_on = defaultdict[int, list[Table]](list), defaultdict[int, list[TextLine]](list)
    for table in tables:
        for page in {part.page for part in table.parts}:
            on_page[page].append(table)
    for line in notable:
        lines_on[line.page].append(line)
    found: list[_Names] = []
    for before, table in zip([None, *tables], tables, strict=False):
        page, around = table.page, table.surroundings or Surroundings(box=table.bbox, size=0, lines=[])
        boxes = [_box_on(other, page) for other in on_page[page] if other is not table]
        follows_one = before is not None and before.parts[-1].page == page
        over = [_unless_new(line, lines_on) for line in _over(around.lines, around.box, boxes)]
        if before and follows_one and before.notes:
            over = [line for line in over if line.text not in before.notes or line.size >= around.size]
        if not follows_one and all(line.running or _is_remark(line.text) for line in over):
            over += _at_the_foot(lines_on[page - 1], [_box_on(other, page - 1) for other in on_page[page - 1]])
        blocks = _blocks(over)
        earlier = partial(_headings_before, around.box, page, lines_on)
        table.heading = _nearest_heading(blocks, around.size, earlier())
        found.append(_names(table, blocks, around.size, _outer_headings(earlier()), follows_one=follows_one))
        if before and follows_one and not blocks:
            headers = (cell.text for cell in before.cells if cell.row < before.header_rows)
            table.preamble += [*filter(_is_general, headers), *before.preamble]
        table.preamble += _for_the_page(lines_on[page], around.box, boxes)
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


def _unless_new(line: TextLine, lines_on: dict[int, list[TextLine]]) -> TextLine:
    """A heading that the next pages repeat is still a heading where it first stands."""
    if not line.running:
        return line
    here, *before = ([each.text for each in lines_on[line.page - back] if each.prominent] for back in range(3))
    return replace(line, running=False) if line.text in here and not any(line.text in each for each in before) else line


def _at_the_foot(lines: list[TextLine], tables: list[Box]) -> list[TextLine]:
    """A page's closing lines, upward, without its running foot."""
    last = [line for line in lines[-CLOSING_LINES:] if not (line.running or is_page_number(line.text))]
    return _over(last, (0, math.inf, math.inf, math.inf), tables)


def _for_the_page(lines: list[TextLine], box: Box, others: list[Box]) -> list[str]:
    """The scales that its head or foot gives, and those in brackets above the table that belong to no other."""
    top = min(each[1] for each in (box, *others))
    foot = max(each[3] for each in (box, *others))
    outer = [line for line in reversed(lines) if line.box[3] <= top or line.box[1] > foot]
    general = (line for line in outer if line.box[3] <= top or line.text[0] not in "(（")
    texts = (line.text for line in general if len(line.text.split()) <= MOST_HEADING_WORDS)
    return [text for text in texts if measure_of(text).scale and is_statement(text)]


def _over(lines: list[TextLine], box: Box, others: list[Box]) -> list[TextLine]:
    """The lines between the table and the one above it, upward. Of those side by side, the first counts."""
    left, top, right, _ = box
    floor = max((other[3] for other in others if other[1] < top and other[0] < right and other[2] > left), default=0)
    over: list[TextLine] = []
    for line in reversed(lines):
        if (
            (line.box[1] + line.box[3]) / 2 > floor
            and line.box[0] < right
            and line.box[2] > left
            and not is_figure(line.text)
        ):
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
        is_next = (
            below is not None and below.page == line.page and below.box[1] - line.box[3] < NEXT_LINE_EM * line.size
        )
        is_alike = below is not None and (line.bold, line.italic) == (below.bold, below.italic)
        runs_on = is_next and is_alike and below is not None and abs(line.size - below.size) < line.size * (LARGE - 1)
        is_remark = line.running or _is_remark(line.text)
        if runs_on and not blocks[-1].is_remark and not is_remark:
            blocks[-1].lines.insert(0, line)
        elif runs_on and not is_remark and len(line.text.split()) > MOST_PLAIN_WORDS and line.text[-1] not in ".:":
            blocks[-1] = _Block([line, *blocks[-1].lines], is_remark=False)
        else:
            blocks.append(_Block([line], is_remark))
    return blocks


@lru_cache(maxsize=4096)
def _is_remark(text: str) -> bool:
    count = len(text.split())
    if text[0] in "(（" and text[-1] in ")）" and text.count("(") <= 1:
        return True
    if count > MOST_HEADING_WORDS or (text[0].islower() and count > MOST_PLAIN_WORDS):
        return False
    is_aside = (says_continued(text) and count <= 2) or DISCLAIMER.are_in(text)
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
    is_long = len(words) > MOST_PLAIN_WORDS / 2 and not is_capitalised
    leads_in = (last.text.endswith(":") and not is_prominent) or (is_long and LEADING_IN.are_in(first.text))
    goes_on = first.text[0].islower() and first.size <= LARGE**2 * size
    is_a_note = first.text.lstrip("([")[:1] in "*†‡¹²³" or is_figure(first.text)
    return not (is_sentence or leads_in or goes_on or is_a_note) and sum(map(str.isalpha, first.text + last.text)) > 2


def _bare(text: str) -> str:
    """Without a closing remark in brackets, and without a colon."""
    while (match := _BRACKETED_END.search(text)) and match.start() and _is_remark(match[0].strip(" :：")):
        text = text[: match.start()]
    return text.rstrip(":： ")


def _heading_text(lines: list[TextLine]) -> str:
    """Without the company's name, and what stands over that."""
    after = list(takewhile(lambda line: not COMPANY.end(line.text), reversed(lines)))[::-1]
    own = after or [line for line in lines if not COMPANY.end(line.text)] or lines
    return _bare(" ".join(line.text for line in own))


def _nearest_heading(blocks: list[_Block], size: float, earlier: Iterator[TextLine]) -> str | None:
    """A numbered caption is none."""
    for block in blocks:
        is_other = block.is_remark or TABLE_NUMBER.match(block.lines[0].text)
        if _is_set_off(block.lines[0], size) and not is_other and _is_a_heading(block.lines, size):
            return _heading_text(block.lines)
    return next((_bare(line.text) for line in earlier), None)


def _is_set_off(line: TextLine, size: float) -> bool:
    return line.bold or line.italic or line.size > LARGE * size or line.text.isupper()


def _headings_before(box: Box, page: int, lines_on: dict[int, list[TextLine]]) -> Iterator[TextLine]:
    """The nearest first."""
    left, top, right, _ = box
    same_page = [line for line in lines_on[page] if line.box[2] < left or (line.box[0] < right and line.box[3] <= top)]
    earlier = (line for number in range(page - 1, 0, -1) for line in reversed(lines_on.get(number, ())))
    for line in chain(reversed(same_page), earlier):
        is_free = line.prominent and not line.running and not TABLE_NUMBER.match(line.text)
        if is_free and _is_a_heading([line], 0) and not _is_remark(line.text):
            yield line


def _outer_headings(earlier: Iterator[TextLine]) -> Iterator[str]:
    """Those that are set larger or heavier than all nearer ones."""
    most = None
    for line in islice(earlier, MOST_HEADINGS_BACK):
        rank = (line.size, line.bold, line.text.isupper(), not line.italic)
        if most is None or rank > most:
            most = rank
            yield _bare(line.text)


def _names(table: Table, blocks: list[_Block], size: float, outer: Iterator[str], *, follows_one: bool) -> _Names:
    """It also notes on the table the texts that were read on the way to its title."""
    caption = table.caption or ""
    table.preamble, title, sentence, above = [], None, None, None
    for block in blocks:
        text = block.text
        if block.is_remark:
            table.preamble.append(text)
        elif TABLE_NUMBER.match(text) and (text in caption or _is_a_heading(block.lines, size)):
            title = _bare(" ".join([text, *filter(None, [title if title and title in caption else None])]))
            table.preamble.append(text)
            break
        elif _is_a_heading(block.lines, size) and (not sentence or _is_set_off(block.lines[0], size)):
            if title:
                above = _heading_text(block.lines)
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
    headers = [cell for cell in table.cells if cell.row < table.header_rows and cell.text]
    first = [cell for cell in table.cells if cell.row == table.header_rows and cell.text]
    corner = [cell for cell in headers if cell.col == 0 and len(cell.text.split()) > 2]
    inside = list(_names_among(corner + first[: len(first) == 1], periods=False))
    fallbacks = chain(
        [_bare(caption) * is_below], inside * (follows_one and not blocks), [table.heading], running, inside
    )
    periods = filter(is_period, list(table.preamble))
    others = chain([sentence, above], outer, islice(periods, 1), inside, _names_among(headers, periods=True))
    return _Names(table, title or sentence or next(filter(None, fallbacks), None), filter(None, others))


def _lead_in(sentences: list[str]) -> str | None:
    """The paragraph's last sentence if it ends in a colon; else the last that points to a table."""
    if sentences[-1].endswith((":", "：")):
        return sentences[-1]
    return next((each for each in reversed(sentences) if LEADING_IN.are_in(each)), None)


def _names_among(cells: list[Cell], *, periods: bool) -> Iterator[str]:
    texts = [cell.text for cell in cells if len(cell.text.split()) <= MOST_HEADING_WORDS]
    yield from (_bare(text) for text in texts if not (_is_remark(text) or is_figure(text)))
    yield from (text.rstrip(",") for text in texts if periods and is_period(text))


def _tell_apart(found: list[_Names]) -> None:
    """A table whose title another has too gets the first of its other names that none of those has."""
    by_title = defaultdict[str, list[_Names]](list)
    for names in found:
        if names.title and not TABLE_NUMBER.match(names.title):
            by_title[names.title.casefold()].append(names)
    for title, alike in by_title.items():
        others = [list(dict.fromkeys(names.others)) for names in alike if len(alike) > 1]
        counts = Counter(chain.from_iterable(others))
        for names, own in zip(alike, others, strict=False):
            telling = [name for name in own if counts[name] < len(alike) and name.casefold() not in title]
            if best := min(telling, key=lambda name: counts[name] > 1, default=None):
                names.title = best if title in best.casefold() else f"{names.title}{JOINT}{best}"
