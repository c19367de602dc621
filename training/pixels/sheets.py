"""Pages as grey pixels with their tables marked, and the painted ones among them."""

from collections import defaultdict
from random import Random
from typing import NamedTuple

from PIL import Image

from tabx.page import Boxes, Page, as_boxes, hull
from tabx.pipeline.detect.roles import Role
from training.labels import label_of
from training.pixels.paint import paint
from training.synth.canvas import Canvas, Font
from training.synth.corpus import Corpus
from training.synth.exhibit import exhibit
from training.synth.prose import Writer
from training.synth.style import choose_font

SHEET_PX = 1024


class Sheet(NamedTuple):
    image: Image.Image
    tables: Boxes
    legends: Boxes
    """Captions and notes."""
    unknown: Boxes = as_boxes()
    """Places that may hold a table without a label."""
    maybe_legends: Boxes = as_boxes()
    """Places that may hold a caption or note without one."""
    figures: Boxes = as_boxes()


def painted_sheet(rng: Random, page: Page, scale: float | None = None, family: str | None = None) -> Sheet:
    scale = scale or SHEET_PX / max(page.width, page.height)
    tables, legends = labelled_boxes(page)
    return Sheet(paint(rng, page, scale, family), tables * scale, legends * scale)


def labelled_boxes(page: Page) -> tuple[Boxes, Boxes]:
    """Of the tables, and of their captions and notes."""
    groups = defaultdict(list)
    for word in page.words:
        groups[label_of([word])[:2]].append((word.x0, word.y0, word.x1, word.y1))
    tables, legends = (
        as_boxes([hull(as_boxes(boxes)) for (role, _), boxes in groups.items() if role in roles])
        for roles in ([Role.CELL], [Role.CAPTION, Role.NOTE])
    )
    return tables, legends


def typewritten(rng: Random, corpus: Corpus) -> Canvas:
    """A page of an old report: one face of one width, wide spacing, and few rules."""
    page, font = Canvas(612, 792), Font("co", rng.uniform(7.5, 11))
    if rng.random() < 0.25:
        page.width, page.height = page.height, page.width
    writer = Writer(rng, corpus, font, rng.choice([1.1, 1.2, 1.7, 2.2]), "left", rng.choice([0, 3]), False)
    left, top, habit = rng.uniform(50, 100), rng.uniform(50, 110), rng.randrange(1 << 30)
    width, stretch = page.width - 2 * left, rng.choice([1, 1, rng.uniform(1, 1.7)])
    for name in rng.choices(["table", "text", "bullets", "heading"], [5, 3, 0.7, 0.7], k=rng.choice([1, 2, 4, 6])):
        room = page.height - 50 - top
        if room < 6 * font.size:
            break
        if name != "table":
            block = getattr(writer, name)(width)
        elif block := exhibit(rng, corpus, font, width, room / stretch, habit, None):
            _retype(rng, block, stretch)
        if block and block.height <= room:
            page.paste(block, left + (width - block.width) / 2, top)
            top += block.height + rng.uniform(1.2, 3.5) * font.size
    return page


def _retype(rng: Random, table: Canvas, stretch: float) -> None:
    flat = [rule for rule in table.rules if rule[1] == rule[3]]
    rules = rng.choice([table.rules, flat if len(flat) < 6 else [], []])
    table.rules, table.fills = [(x0, y0 * stretch, x1, y1 * stretch) for x0, y0, x1, y1 in rules], []
    table.height *= stretch
    for word in table.words:
        shift = (word.y0 + word.y1) / 2 * (stretch - 1)
        word.y0, word.y1, word.bold, word.italic = word.y0 + shift, word.y1 + shift, False, False


def painted_exhibit(rng: Random, corpus: Corpus) -> Sheet | None:
    """A generated table with its caption and notes, to be patched into a page."""
    em, habit = rng.uniform(8.5, 13), rng.randrange(1 << 30)
    if not (table := exhibit(rng, corpus, choose_font(rng, em), 0.6 * SHEET_PX, 0.5 * SHEET_PX, habit, None)):
        return None
    canvas = Canvas(table.width + em, table.height + em)
    canvas.paste(table, em / 2, em / 2)
    return painted_sheet(rng, canvas.to_page(), 1)
