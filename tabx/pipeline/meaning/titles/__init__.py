"""Tables with the text over them -> their titles and headings. No value is needed for this."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain, islice

from tabx.document import Cell, Table, TextLine
from tabx.periods import is_period, mentions
from tabx.pipeline.layout.figures import is_figure
from tabx.pipeline.meaning.scales import is_statement, measure_of
from tabx.pipeline.meaning.titles.blocks import MOST_HEADING_WORDS, Block, bare, is_remark, lines_to_blocks, word_count
from tabx.pipeline.meaning.titles.pages import Pages, box_of
from tabx.vocabulary import LEADING_IN, TABLE_NUMBER

MOST_HEADINGS_BACK = 30
RUNNING_LINES = 2
"""So many lines of a running head, the lowest, name a table that has no other title."""
JOINT = " – "


@dataclass(slots=True)
class _Lead:
    """What stands right over a table."""

    heading: str | None = None
    outer_heading: str | None = None
    sentence: str | None = None
    texts: list[str] = field(default_factory=list)
    """Those two and the remarks among them, which may say its period and scale; the nearest first."""


def name_tables(tables: Sequence[Table], notable: Sequence[TextLine] = ()) -> None:
    """The tables are all of one document, in order, and `notable` are the notable lines of its pages."""
    pages, by_title = Pages(tables, notable), defaultdict[str, list[tuple[Table, _Lead]]](list)
    for before, table in zip([None, *tables], tables, strict=False):
        above = before if before and before.parts[-1].page == table.page else None
        blocks = lines_to_blocks(pages.leading_up_to(table, above), box_of(table))
        size = table.surroundings.size if table.surroundings else 0
        near = (b for b in blocks if b.is_set_off(size) and b.is_heading(size) and not TABLE_NUMBER.match(b.text))
        table.heading = next((block.name for block in chain(near, pages.headings_before(table))), None)
        lead = _lead(blocks, size)
        shared = _shared_with_the_next(above) if above and not blocks else []
        table.preamble = [*lead.texts, *shared, *pages.scales_of(table.page)]
        table.title = next(filter(None, _titles(table, blocks, lead, is_under_another=bool(above))), None)
        if stated := [each.value for each in table.stated if each.key == "title"]:
            table.title = str(stated[-1]) if stated[-1] else None
        elif table.title and not TABLE_NUMBER.match(table.title):
            by_title[table.title.casefold()].append((table, lead))
    for alike in by_title.values():
        if len(alike) > 1:
            _tell_apart(alike, pages)


def _lead(blocks: list[Block], size: float) -> _Lead:
    """A heading counts if no more than one sentence stands between it and the table."""
    lead = _Lead()
    for block in blocks:
        if block.is_remark:
            lead.texts.append(block.text)
        elif block.is_heading(size) and (not lead.sentence or block.is_set_off(size)):
            if lead.heading:
                lead.outer_heading = block.name
                break
            lead.heading = block.name
            lead.texts.append(block.text)
        elif lead.heading or lead.sentence:
            break
        else:
            *others, last = sentences = block.sentences
            pointing = (each for each in reversed(sentences) if LEADING_IN.are_in(each))
            sentence = last if last.endswith((":", "：")) else next(pointing, "")
            lead.sentence = bare(sentence).rstrip(".")
            lead.texts += [sentence, *(each for each in reversed(sentences) if measure_of(each).scale)]
            if others or not sentence:
                break
    return lead


def _shared_with_the_next(table: Table) -> list[str]:
    """What it says of its scale and period, which holds for a table right under it too."""
    general = (cell for cell in _header(table) if is_statement(cell.text) or (cell.col == 0 and mentions(cell.text)))
    return [*(cell.text for cell in general), *table.preamble]


def _titles(table: Table, blocks: list[Block], lead: _Lead, *, is_under_another: bool) -> Iterator[str | None]:
    """The best first."""
    caption = table.caption or ""
    if TABLE_NUMBER.match(caption):
        yield _own_caption(table, blocks)
    yield lead.heading
    yield lead.sentence
    if caption and not is_remark(caption) and not any(block.lines[0].text in caption for block in blocks):
        yield bare(caption)
    if is_under_another and not blocks:
        yield from _titles_inside(table)
    yield table.heading
    running = [line for block in blocks for line in block.lines if line.running and not is_remark(line.text)]
    if running and (head := Block(running[:RUNNING_LINES][::-1], is_remark=False)).is_heading(math.inf):
        yield head.name
    yield from _titles_inside(table)


def _own_caption(table: Table, blocks: list[Block]) -> str:
    """Without a scale under it, and without another text at the far end of its line."""
    caption = table.caption or ""
    own = " ".join(block.text for block in blocks)
    first = next((line for block in blocks for line in block.lines if TABLE_NUMBER.match(line.text)), None)
    for line in table.surroundings.lines if table.surroundings and first else ():
        is_beside = first and line.text not in own and line.box[1] < first.box[3] and line.box[3] > first.box[1]
        if is_beside or is_statement(line.text):
            caption = caption.replace(f" {line.text}", "")
    return bare(caption)


def _header(table: Table) -> list[Cell]:
    return [cell for cell in table.cells if cell.row < table.header_rows and cell.text]


def _titles_inside(table: Table) -> Iterator[str]:
    """A long header over its labels, or a heading in its first row."""
    first = [cell for cell in table.cells if cell.row == table.header_rows and cell.text]
    corner = [cell for cell in _header(table) if cell.col == 0 and word_count(cell.text) > 2]
    return _names_among(corner + first[: len(first) == 1])


def _names_among(cells: list[Cell]) -> Iterator[str]:
    texts = (cell.text for cell in cells if word_count(cell.text) <= MOST_HEADING_WORDS)
    return (bare(text) for text in texts if not (is_remark(text) or is_figure(text)))


def _tell_apart(alike: list[tuple[Table, _Lead]], pages: Pages) -> None:
    """Each of the tables of one title gets the first of its other names that the others have not."""
    others = [list(dict.fromkeys(filter(None, _other_names(table, lead, pages)))) for table, lead in alike]
    counts = Counter(chain.from_iterable(others))
    for (table, _), own in zip(alike, others, strict=True):
        title = (table.title or "").casefold()
        telling = [name for name in own if counts[name] < len(alike) and name.casefold() not in title]
        if best := min(telling, key=lambda name: counts[name] > 1, default=None):
            table.title = best if title in best.casefold() else f"{table.title}{JOINT}{best}"


def _other_names(table: Table, lead: _Lead, pages: Pages) -> Iterator[str | None]:
    yield lead.sentence
    yield lead.outer_heading
    most = None
    for block in islice(pages.headings_before(table), MOST_HEADINGS_BACK):
        (line,) = block.lines
        rank = (line.size, line.bold, line.text.isupper(), not line.italic)
        if most is None or rank > most:
            most = rank
            yield block.name
    yield from (text for text in lead.texts if word_count(text) <= MOST_HEADING_WORDS and not is_statement(text))
    yield from _titles_inside(table)
    yield from _names_among(_header(table))
    yield from (cell.text.rstrip(",") for cell in _header(table) if is_period(cell.text))
