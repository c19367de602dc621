"""A table as it stands in a document: typeset, with its caption and notes."""

from dataclasses import replace
from random import Random

from tabx.pipeline.roles import Role
from training.labels import Label
from training.synth import values
from training.synth.canvas import Canvas, Font, paragraph
from training.synth.choose import choose_content
from training.synth.content import Content
from training.synth.corpus import Corpus
from training.synth.style import Style, choose_font, choose_style
from training.synth.typeset import typeset

CELL_BUDGETS = [60, 120, 120, 200, 200, 400] * 4 + [1200]
WORDY_SHARE = 0.16
UNITS = ["(In thousands)", "[In thousands]", "(percent)", "[Millions of dollars, except as indicated]", "(EUR million)"]
UNITS += ["Unit: %", "(Rs. in crore)", "As at 31 March 2019", "（单位：万元）", "in % of GDP", "(Numbers in thousands)"]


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
            body = typeset(rng, table, style, width, number)
            if body is None:
                style.font = style.font._replace(size=style.font.size * 0.85)
                continue
            if table.rows < 30 and table.cols > 1 and rng.random() < 0.07:
                _add_twin(rng, table, style, body, width, number + 1)
                whole = body
            else:
                whole = _with_text(rng, Random(habit + 1), table, style, body, width, number)
            if whole.height <= height:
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
    return replace(column, kind="pmc") if draw < WORDY_SHARE / 8 and column.rows > 3 else table


def _add_twin(rng: Random, table: Content, style: Style, body: Canvas, width: float, number: int) -> None:
    """Set a second table with the same header beside the first or close under it."""
    em, gap = style.font.size, rng.uniform(1.5, 6) * style.font.size
    rows = rng.randint(table.header_rows + 1, table.rows)
    twin = typeset(rng, table.keep(rows=range(rows)), style, body.width, number)
    if twin and body.width + gap + twin.width < width:
        gap += 2 * style.pad_x * em + body.width / table.cols * (style.ruling != "grid")
        if body.width + gap + twin.width < width:
            body.paste(twin, body.width + gap, 0)
            body.width += gap + twin.width
    elif twin and (table.header_rows or style.ruling == "grid"):
        body.stack(twin, rng.uniform(1, 3) * em)


def numbered_text(rng: Random, habit: Random, name: str, text: str, font: Font, width: float, label: Label) -> Canvas:
    """A caption, such as 'Table 3. Sales by region'."""
    name = name.upper() if habit.random() < 0.15 else name
    number = habit.choice(["{0}"] * 6 + ["{0}.{1}", "{0}-{1}", "A{0}", "II"]).format(
        rng.randint(1, 9), rng.randint(1, 15)
    )
    opening = f"{name} {number}{habit.choice(['.', '.', ':', '', '', ' –', ' |'])}" if name else ""
    font = font._replace(bold=habit.random() < (0.4 if name else 0.8), italic=habit.random() < 0.1)
    align, leading = habit.choice(["left", "left", "justify", "centre"]), habit.uniform(1.1, 1.35)
    hang = font.width(opening) * (habit.random() < 0.15 and align == "left" and width > 20 * font.size)
    canvas = paragraph(opening + habit.choice(" " * 3 + "\n") + text, font, width, leading, align, label, rest=hang)
    if opening and habit.random() < 0.7:
        for word in canvas.words[:2]:
            word.bold = True
    first_line = [word for word in canvas.words[2:] if word.y0 == 0]
    shift = habit.choice([0, 0, 0.7, 1.5]) * font.size * bool(opening)
    for word in first_line if first_line and first_line[-1].x1 + shift < width else []:
        word.x0, word.x1 = word.x0 + shift, word.x1 + shift
    return canvas


def _add_unit_line(rng: Random, whole: Canvas, font: Font, label: Label) -> float:
    """Returns the gap to leave under it, which is often smaller than the one above."""
    align = rng.choice(["left", "centre", "centre", "right"])
    whole.stack(paragraph(rng.choice(UNITS), font, whole.width, 1.2, align, label), rng.uniform(0.2, 1.3) * font.size)
    return rng.uniform(0.15, 0.8) * font.size


def _with_text(
    rng: Random, habit: Random, table: Content, style: Style, body: Canvas, width: float, number: int
) -> Canvas:
    font, em = style.font, style.font.size
    formal = table.kind in ("pmc", "journal", "hitab", "yearbook")
    place = habit.choices(["above", "below", "beside", "none"], [84, 5, 3, 8] if formal else [42, 5, 0, 53])[0]
    place = "above" if table.cols == 1 else place
    inside, banded = habit.random() < 0.17, habit.random() < 0.5
    room = max(body.width, min(width, 14 * em)) if inside or habit.random() < 0.5 else width
    offset = (room - body.width) * habit.choice([0, 0.5])
    name = (
        "表"
        if table.kind == "imtqa-chinese"
        else habit.choice(
            ["Table"] * 14 + ["Exhibit", "Tab.", "Tabelle", "Tableau"] + [""] * (1 if table.kind == "pmc" else 7)
        )
    )
    name = "Table" if table.cols == 1 else name
    text = table.caption if name else " ".join(table.caption.split()[: rng.choice([2, 4, 8, 14])])
    if name and rng.random() < 0.08:
        text = rng.choice(["(continued)", "Continued", "Cont.", text + " (Continued)"])
    beside = place == "beside" and width - body.width > 12 * em
    caption_font = font._replace(size=em * habit.choice([1, 1, 1.1, 1.2, 1.35, 0.9] + [1.6, 2, 3] * (not name)))
    caption_width = width - body.width - 2 * em if beside else room
    caption = numbered_text(rng, habit, name, text, caption_font, caption_width, Label(Role.CAPTION, number))

    whole, gap = Canvas(room), habit.uniform(0.25, 1.5 if name else 2.2) * em
    if beside:
        whole.paste(caption, 0, 0)
        offset, room, inside = width - body.width, body.width, False
    elif place in ("above", "beside"):
        whole.stack(caption, 0.3 * em)
        if table.kind != "pmc" and rng.random() < 0.25:
            gap = _add_unit_line(rng, whole, font, Label(Role.CAPTION, number)) or gap
        if banded and (inside or habit.random() < 0.1):
            whole.fills.append((-0.2 * em, 0, room + 0.2 * em, whole.height + gap))
        if habit.random() < 0.1:
            whole.rules.append((0, 0, room, 0))
    whole.stack(body, gap * bool(whole.height), offset)
    if place == "below":
        whole.stack(caption, gap)
    elif notes := "(Continued)" if rng.random() < 0.03 else table.notes:
        small = font._replace(
            size=em * habit.choice([1, 1, 1, 0.9, 0.9, 0.85, 0.75, 1.1]), italic=habit.random() < 0.12
        )
        notes = notes.replace(". ", ".\n") if rng.random() < 0.3 else notes
        notes = rng.choice(["Reading example: ", "Key: ", "Legend: ", "Abbreviations: "]) * (rng.random() < 0.1) + notes
        align = "right" if notes == "(Continued)" else habit.choice(["left"] * 6 + ["justify"] * 3 + ["centre"])
        label, space, apart = (
            Label(Role.NOTE, number),
            habit.uniform(0.2, 1.2) * em,
            habit.choice([0.15, 0.2, 0.5]) * em,
        )
        first, bold_lead = habit.choice([0, 0, 0, em]), habit.random() < 0.15
        for note in notes.split("\n"):
            if note.strip():
                block = paragraph(note, small, room, 1.18, align, label, first)
                for word in block.words[: 2 * bold_lead]:
                    word.bold = True
                whole.stack(block, space, offset * beside)
                space = apart
        if whole.words[-1].x1 < room / 2 and table.kind != "pmc" and rng.random() < 0.15:
            whole.text(values.dates(rng)(), room, whole.words[-1].y0, small, 1, label)
        if habit.random() < 0.08:
            whole.rules.append((0, whole.height + 0.4 * em, room, whole.height + 0.4 * em))
    if inside:
        margin = 0 if style.framed else 0.5 * em
        whole.frame(-margin, -0.1 * em, room + margin, whole.height + margin)
    whole.height = max(whole.height, caption.height)
    return whole
