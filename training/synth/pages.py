"""Whole pages: tables amid prose, lists, figures and running heads, in one to three columns."""

from dataclasses import dataclass
from random import Random

from training.synth import values
from training.synth.canvas import Canvas, Font, wrap
from training.synth.choose import SHARES
from training.synth.corpus import Corpus
from training.synth.exhibit import exhibit
from training.synth.figures import figure
from training.synth.kinds import KINDS
from training.synth.prose import Writer
from training.synth.style import choose_font

PAGE_SIZES = [(595, 842)] * 6 + [(612, 792)] * 5 + [(842, 595), (842, 595), (792, 612), (480, 690)]
BLOCK_SHARES = {
    "text": 40,
    "heading": 13,
    "bullets": 7,
    "figure": 12,
    "references": 2,
    "contents": 2.5,
    "index": 0.7,
    "signatures": 1,
    "code": 1.5,
    "equations": 3,
    "definitions": 1.5,
    "bullet_columns": 1.2,
    "addresses": 2,
    "sidebar": 3,
    "front_matter": 0.7,
}


@dataclass(slots=True)
class _Composer:
    writer: Writer
    table_font: Font
    table_share: float
    kind: str | None
    habit: int
    outlined: bool = False
    """Mostly headings over short lists."""

    def table(self, width: float, height: float) -> Canvas | None:
        rng, em = self.writer.rng, self.table_font.size
        if height < 4 * em:
            return None
        if width > 50 * em and rng.random() < 0.07:
            gap = rng.uniform(1.5, 4) * em
            left, right = (self.table((width - gap) / 2, height) for _ in range(2))
            if left and right:
                left.paste(right, max(left.width + gap, rng.choice([0, (width + gap) / 2])), 0)
                left.width, left.height = width, max(left.height, right.height)
            return left
        habit = self.habit if rng.random() < 0.8 else rng.randrange(1 << 30)
        return exhibit(rng, self.writer.corpus, self.table_font, width, height, habit, self.kind)

    def block(self, name: str, width: float, height: float) -> Canvas | None:
        if name == "table":
            return self.table(width, height)
        if name == "figure":
            return figure(self.writer.rng, self.writer.corpus, self.writer.font, width)
        return getattr(self.writer, name)(width)

    def column(self, width: float, height: float, most_blocks: int = 30) -> Canvas:
        rng, column, previous = self.writer.rng, Canvas(width), ""
        em = self.writer.font.size
        between = (self.writer.leading - 1 + (0 if self.writer.indent else rng.uniform(0.4, 1.1))) * em
        for _ in range(most_blocks):
            name = rng.choices([*BLOCK_SHARES, "table"], [*BLOCK_SHARES.values(), self.table_share])[0]
            if self.outlined and name != "table":
                name = rng.choice(["bullets", "text"]) if previous == "heading" else "heading"
            if previous == "heading" and rng.random() < 0.1:
                name = "heading"
            if previous == "table" and rng.random() < 0.25:
                name = rng.choice(["table", "table", "heading"])
            if previous == "heading" and name == "table":  # it would be the table's title
                name = "text"
            gap = between if name == previous == "text" else rng.uniform(0.6, 2.6) * em
            gap = max(gap, 1.3 * self.table_font.size) if name == previous == "table" else gap
            room = height - column.height - gap
            if room < 2 * em:
                break
            block = self.block(name, width, room)
            if block and block.height > room and name in ("text", "references", "bullets", "contents", "index"):
                block.words, block.height = [word for word in block.words if word.y1 < room], room
            if block and block.height <= room:
                column.stack(block, gap * bool(previous), max(0, width - block.width) * rng.choice([0, 0.5]))
                previous = name
        return column


def compose_page(rng: Random, corpus: Corpus) -> Canvas:
    is_slide = rng.random() < 0.04
    page = Canvas(*((720, 540) if is_slide else rng.choice(PAGE_SIZES)))
    columns = 1 if is_slide else rng.choices([1, 2, 3], [58, 37, 5])[0]
    font = choose_font(rng, rng.uniform(13, 20) if is_slide else rng.uniform(9, 12) - (columns > 1) * 1.2)
    leading = rng.choice([rng.uniform(1.1, 1.3)] * 4 + [rng.uniform(1.3, 2)])
    writer = Writer(
        rng, corpus, font, leading, rng.choice(["left", "justify"]), rng.choice([0, 1.2]), rng.random() < 0.02
    )
    table_size = font.size * rng.choice([1, rng.uniform(0.7, 1), rng.uniform(0.75, 0.95)])
    kinds = [kind for kind in SHARES if kind in KINDS or kind in corpus.tables]
    kind = (
        rng.choices(kinds, [SHARES[k] * (0.55 if k == "pmc" else 1) for k in kinds])[0] if rng.random() < 0.8 else None
    )
    table_font = choose_font(rng, table_size) if rng.random() < 0.4 else font._replace(size=table_size)
    composer = _Composer(writer, table_font, rng.choice([0, 10, 25, 25, 60, 400]), kind, rng.randrange(1 << 30))

    composer.outlined = rng.random() < 0.1
    left, top = rng.uniform(30, 85), rng.uniform(40, 85)
    width, bottom = page.width - left - rng.uniform(30, 85), page.height - rng.uniform(40, 80)
    if page.width > page.height and not is_slide and rng.random() < 0.6:
        _turned_running_heads(writer, page, left - rng.uniform(14, 28), left + width + rng.uniform(8, 20), top, bottom)
        composer.table_share = 400
    elif rng.random() < 0.85:
        _running_heads(writer, page, left, width, top, bottom)
    if rng.random() < 0.12 and (notes := writer.footnotes(width)).height < page.height / 4:
        page.paste(notes, left, bottom - notes.height)
        bottom -= notes.height + rng.uniform(1, 2.5) * font.size
    if rng.random() < 0.05:
        page.paste(masthead := writer.masthead(width), left, top)
        top += masthead.height + rng.uniform(0.6, 2) * font.size
    if columns > 1 and composer.table_share and rng.random() < 0.6 and (wide := composer.table(width, bottom - top)):
        used, at_top = wide.height + rng.uniform(1.2, 3.5) * font.size, rng.random() < 0.7
        page.paste(wide, left, top if at_top else bottom - wide.height)
        top, bottom = (top + used, bottom) if at_top else (top, bottom - used)
    gutter = rng.uniform(1.1, 3) * font.size
    widths = [(width - gutter * (columns - 1)) / columns] * columns
    if columns == 2 and rng.random() < 0.12:
        widths = [widths[0] * 0.6, widths[0] * 1.4][:: rng.choice([1, -1])]
    if columns == 1 and rng.random() < 0.08:  # a page that a script made: one table and little else
        composer.kind, composer.table_font = "plain", choose_font(rng, rng.uniform(8, 16))
        page.paste(composer.table(width, bottom - top) or Canvas(), left, top)
        return page
    if columns == 1 and rng.random() < 0.03:
        page.paste(writer.heading(width), left, top - 2 * font.size)
        listing = writer.contents(width)
        listing.words = [word for word in listing.words if word.y1 < bottom - top]
        page.paste(listing, left, top + font.size)
        return page
    most_blocks, ruled = rng.choice([1, 2, 4, 30, 30, 30] if columns == 1 else [30]), rng.random() < 0.06
    for i, column_width in enumerate(widths):
        page.paste(composer.column(column_width, bottom - top, most_blocks), left, top)
        page.rules += [(left - gutter / 2, top, left - gutter / 2, bottom)] * (ruled and i > 0 and top < bottom)
        left += column_width + gutter
    return page


def _turned_running_heads(writer: Writer, page: Canvas, left: float, right: float, top: float, bottom: float) -> None:
    """A sideways table's page keeps the running heads of the upright pages around it."""
    rng, font = writer.rng, writer.font._replace(size=8)
    for x in (left, right):
        head, number = (
            wrap(text, font, 1e9)[0] for text in (writer.corpus.sentence(rng, 2, 9), f"Page {rng.randint(1, 30)} of 30")
        )
        for line, foot in ((head, top + head.width), (number, bottom)):
            page.put_upright(line, x, foot, font)


def _running_heads(writer: Writer, page: Canvas, left: float, width: float, top: float, bottom: float) -> None:
    rng, font = writer.rng, writer.font._replace(size=min(10, writer.font.size * writer.rng.uniform(0.7, 1)))
    for y, outward in ((top - rng.uniform(18, 40), -1), (bottom + rng.uniform(8, 28), 1)):
        if rng.random() < 0.2:
            continue
        number = rng.choice(["{}", "{}", "Page {} of 40", "- {} -", "{} / 19"]).format(rng.randint(1, 300))
        texts = [
            number,
            writer.corpus.sentence(rng, 1, 6)[:36],
            rng.choice(["", values.dates(rng)(), writer.corpus.label(rng, 3)]),
        ]
        rng.shuffle(texts)
        for anchor, text in zip((0, 0.5, 1), texts, strict=True):
            if text == number or rng.random() < 0.6:
                page.text(text, left + anchor * width, y, font, anchor)
                page.text(
                    writer.corpus.label(rng, 4) * (rng.random() < 0.12),
                    left + anchor * width,
                    y + outward * 11,
                    font,
                    anchor,
                )
        if rng.random() < 0.35:
            rule = y + font.size / 2 - outward * font.size
            page.rules.append((left, rule, left + width, rule))
        if rng.random() < 0.1:
            page.graphics.append((left, y + outward * 22, left + 60, y + outward * 22 + 14))
    if rng.random() < 0.02:
        for i in range(int((bottom - top) / (pitch := writer.leading * writer.font.size))):
            page.text(str(i + 101), left - 10, top + i * pitch, font, 1)
    if rng.random() < 0.03:
        page.frame(left - 12, top - 8, left + width + 12, bottom + 6)
