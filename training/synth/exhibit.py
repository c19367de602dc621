"""A table as it stands in a document: typeset, with its caption and notes."""

from dataclasses import replace
from random import Random

from training.synth.canvas import Canvas, Font
from training.synth.captions import with_caption_and_notes
from training.synth.choose import choose_content
from training.synth.content import Content
from training.synth.corpus import Corpus
from training.synth.style import Style, choose_font, choose_style
from training.synth.typeset import typeset

CELL_BUDGETS = [60, 120, 120, 200, 200, 400] * 4 + [1200]
WORDY_SHARE = 0.2
ONE_COLUMN_SHARE = 0.03
STRAY_SHARE = 0.05


def lone_table(rng: Random, corpus: Corpus) -> Canvas:
    """A table with nothing around it."""
    table, font = _content(rng, corpus, rng.choice(CELL_BUDGETS), None), choose_font(rng, 9)
    style, rooms = choose_style(rng, table, font), [rng.choice([28, 40, 50, 58, 65]), 62, 90]
    fitted = (typeset(rng, table, style, em * font.size * rng.uniform(0.9, 1.1), 1, em == rooms[-1]) for em in rooms)
    return next(filter(None, fitted))


def exhibit(
    rng: Random, corpus: Corpus, font: Font, width: float, height: float, habit: int, kind: str | None
) -> Canvas | None:
    """A table that fits the space, if one is found. Tables of one `habit` and kind look alike, as in one report."""
    for _ in range(4):
        cells = int(width * height / font.size**2 / 7)
        table = _content(rng, corpus, min(cells, rng.choice(CELL_BUDGETS)), kind)
        style = choose_style(Random(habit), table, font)
        for _ in range(3):
            number = rng.randrange(1, 1 << 30)
            abreast = table.cols in (2, 3, 4) and rng.random() < 0.15
            body = typeset(rng, table, style, width * (rng.uniform(0.3, 0.45) if abreast else 1), number)
            if body is None:
                style.font = style.font._replace(size=style.font.size * 0.85)
                continue
            if abreast or (table.cols > 1 and rng.random() < (0.15 if body.width < 0.4 * width else 0.05)):
                _add_twin(rng, table, style, body, width, number + 1)
                whole = body
            else:
                whole = with_caption_and_notes(rng, Random(habit + 1), corpus, table, style, body, width, number)
            if whole.height <= height:
                if style.framed and rng.random() < STRAY_SHARE:
                    _add_stray_mark(rng, whole, style.font)
                return whole
            rows = int(table.rows * (height - whole.height + body.height) / body.height) - 1
            if rows <= max(1, table.header_rows):
                break
            table = table.keep(rows=range(rows))
    return None


def _content(rng: Random, corpus: Corpus, most_cells: int, kind: str | None) -> Content:
    """Now and then a table of paragraphs, or just one column of them, which only its caption makes a table."""
    draw = rng.random()
    if draw > WORDY_SHARE or kind not in (None, "pmc"):
        return choose_content(rng, corpus, most_cells, kind)
    drawn = (choose_content(rng, corpus, most_cells, kind) for _ in range(5))
    table = max(drawn, key=lambda t: sum(len(e.text) for e in t.entries) / len(t.entries))
    column = table.keep(cols=[max(table.entries, key=lambda e: len(e.text)).col])
    return replace(column, kind="pmc") if draw < ONE_COLUMN_SHARE and column.rows > 3 else table


def _add_stray_mark(rng: Random, whole: Canvas, font: Font) -> None:
    """A slip of the hand, or a speck, just outside the frame."""
    x = max(rule[2] for rule in whole.rules) if whole.rules else whole.width
    whole.text(rng.choice("..,`'"), x + rng.uniform(0.3, 1) * font.size, rng.uniform(0, whole.height - font.size), font)


def _add_twin(rng: Random, table: Content, style: Style, body: Canvas, width: float, number: int) -> None:
    """Set a second table with the same header beside the first or close under it."""
    em, gap = style.font.size, rng.uniform(1.5, 6) * style.font.size
    rows = rng.choice([table.rows, rng.randint(table.header_rows + 1, table.rows)])
    own = replace(style, pad_y=style.pad_y + rng.choice([0, rng.uniform(0.05, 0.4)]))
    twin = typeset(rng, table.keep(rows=range(rows)), own, body.width, number)
    if twin and body.width + gap + twin.width < width:
        gap += (2 * style.pad_x * em + body.width / table.cols) * (style.ruling != "grid" and own == style)
        if body.width + gap + twin.width < width:
            body.paste(twin, body.width + gap, drop := rng.choice([0, 0, rng.uniform(0, 1.5)]) * em)
            body.height = max(body.height, twin.height + drop)
            body.width += gap + twin.width
    elif twin and (table.header_rows or style.ruling == "grid"):
        body.stack(twin, rng.uniform(1, 3) * em)
