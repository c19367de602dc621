"""What stands around a table and belongs to it: its caption, its unit line and its notes."""

from random import Random

from tabx.pipeline.detect.roles import Role
from training.labels import Label
from training.synth import values
from training.synth.canvas import Canvas, Font, paragraph
from training.synth.content import Content
from training.synth.corpus import Corpus
from training.synth.style import Style

UNITS = ["(In thousands)", "[In thousands]", "(percent)", "[Millions of dollars, except as indicated]", "(EUR million)"]
UNITS += ["Unit: %", "(Rs. in crore)", "As at 31 March 2019", "（单位：万元）", "in % of GDP", "(Numbers in thousands)"]
GOES_ON = ["(Continued)", "(Continues)", "Continued", "(continued on next page)", "(Table 2 continues overleaf)"]
NOTE_LEADS = ["Reading example:", "Table reads:", "Key:", "Legend:", "Abbreviations:", "NOTES:"]
FORMAL_KINDS = ("pmc", "journal", "hitab", "yearbook", "results")


def numbered_text(rng: Random, habit: Random, name: str, text: str, font: Font, width: float, label: Label) -> Canvas:
    """A caption, such as 'Table 3. Sales by region'."""
    name = name.upper() if habit.random() < 0.15 else name
    number = habit.choice(["{0}"] * 6 + ["{0}.{1}", "{0}-{1}", "A{0}", "II"]).format(
        rng.randint(1, 9), rng.randint(1, 15)
    )
    opening = f"{name} {number}{habit.choice(['.', '.', ':', '', '', ' –', ' |'])}" if name else ""
    font = font._replace(bold=habit.random() < (0.4 if name else 0.8), italic=habit.random() < 0.1)
    align, leading = habit.choice(["left", "left", "justify", "centre"]), habit.uniform(1.1, 1.35)
    if habit.random() < 0.08 and opening:
        return _tab_over_title(habit, opening, paragraph(text, font, width, leading, "left", label), font, label)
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


def _tab_over_title(habit: Random, opening: str, title: Canvas, font: Font, label: Label) -> Canvas:
    """The number stands apart, often on a tab, with a rule between it and the title."""
    em, inset = font.size, habit.choice([0, 0.7]) * font.size
    canvas = Canvas(title.width, 1.5 * em)
    canvas.text(opening, inset, 0.25 * em, font._replace(bold=True), 0, label)
    canvas.fills += [(0, 0, canvas.words[-1].x1 + inset, canvas.height)] * bool(inset)
    canvas.rules += [(0, canvas.height, title.width, canvas.height)] * (habit.random() < 0.85)
    canvas.stack(title, habit.uniform(0.25, 0.7) * em)
    return canvas


def _spread_line(texts: list[str], font: Font, width: float, label: Label) -> Canvas:
    """Up to three texts, at the left, middle and right of one line; those that would collide are left out."""
    canvas = Canvas(width, font.size)
    for anchor, text in zip((0, 0.5, 1), texts, strict=True):
        start = anchor * (width - font.width(text))
        if start >= 0 and (not canvas.words or start > canvas.words[-1].x1 + font.size):
            canvas.text(text, anchor * width, 0, font, anchor, label)
    return canvas


def _subtitle(rng: Random, corpus: Corpus, font: Font, width: float, label: Label) -> Canvas:
    """A unit, a period, or a line of particulars."""
    if rng.random() < 0.2:
        fields = [f"{corpus.label(rng, 1)}{rng.choice([':', ' :'])} {values.places(rng)()}" for _ in range(3)]
        return _spread_line([fields[0], fields[1] * rng.randint(0, 1), fields[2]], font, width, label)
    if rng.random() < 0.3:
        font = font._replace(size=font.size * rng.choice([1, 1.3, 1.8]))
        return paragraph(values.dates(rng)(), font, width, 1.2, "centre", label)
    return paragraph(rng.choice(UNITS), font, width, 1.2, rng.choice(["left", "centre", "centre", "right"]), label)


def _caption(rng: Random, habit: Random, table: Content, font: Font, width: float, label: Label) -> Canvas:
    names = ["Table"] * 14 + ["Exhibit", "Tab.", "Tabelle", "Tableau"] + [""] * (1 if table.kind == "pmc" else 9)
    name = "Table" if table.cols == 1 else "表" if table.kind == "imtqa-chinese" else habit.choice(names)
    text = table.caption if name else " ".join(table.caption.split()[: rng.choice([2, 4, 8, 14])])
    if name and rng.random() < 0.08:
        text = rng.choice(["(continued)", "Continued", "Cont.", text + " (Continued)"])
    font = font._replace(size=font.size * habit.choice([1, 1, 1.1, 1.2, 1.35, 0.9] + [1.6, 2, 3] * (not name)))
    if habit.random() < 0.08 and name and table.kind != "pmc":
        opening = f"{name}{rng.choice([':', '', ' No.'])} {rng.randint(1, 30)}"
        parts = [opening, " ".join(text.split()[:6]), rng.choice(["", *UNITS])]
        return _spread_line(parts, font._replace(bold=habit.random() < 0.7), width, label)
    return numbered_text(rng, habit, name, text, font, width, label)


def _note_lines(rng: Random, corpus: Corpus, notes: str) -> list[tuple[str, str]]:
    """Each note, after the mark or key that hangs before it, if any."""
    if rng.random() < 0.12:
        mark = rng.choice(["Model {n}:", "{a}", "({n})", "{n}", "{stars}", "{short}", "{short}:", "{short} ="])
        longest = rng.choice([3, 6, 14, 35])
        return [
            (
                mark.format(n=i + 1, a=chr(97 + i), stars="*" * (i % 3 + 1), short=corpus.label(rng, 1)[:3].upper()),
                corpus.sentence(rng, 1, longest),
            )
            for i in range(rng.randint(2, 6))
        ]
    notes = notes.replace(". ", ".\n") if rng.random() < 0.3 else notes
    lead = rng.choice(NOTE_LEADS) * (rng.random() < 0.12)
    lines = [line for line in notes.split("\n") if line.strip()]
    return [(lead * (i == 0), line) for i, line in enumerate(lines)]


def _notes(rng: Random, habit: Random, lines: list[tuple[str, str]], font: Font, width: float, label: Label) -> Canvas:
    em, canvas = font.size, Canvas(width)
    align, leading = habit.choice(["left"] * 6 + ["justify"] * 3 + ["centre"]), habit.choice([1.18, 1.18, 1.1, 1.45])
    apart = (leading - 1 + habit.choice([0, 0, 0.3])) * em
    first, bold_lead, hangs = habit.choice([0, 0, 0, em]), habit.random() < 0.15, habit.random() < 0.5
    hang = max(font.width(key) for key, _ in lines) + habit.uniform(0.4, 1.5) * em
    hangs = hangs and bool(lines[0][0]) and hang < width / 3
    for key, text in lines:
        if hangs:
            block = paragraph(text, font, width, leading, "left", label, hang, hang)
            block.text(key, 0, 0, font, 0, label)
        else:
            block = paragraph(f"{key} {text}", font, width, leading, align, label, first)
            for word in block.words[: 2 * bold_lead]:
                word.bold = True
        canvas.stack(block, apart * bool(canvas.height))
    return canvas


def _link(rng: Random, habit: Random, font: Font, width: float, label: Label) -> Canvas:
    """The table's own address, which some journals print under it."""
    text = f"{habit.choice(['doi:', 'https://doi.org/'])}10.{rng.randint(1000, 9999)}/j.item.{rng.getrandbits(20)}.t001"
    canvas = paragraph(text, font, width, 1.2, "left", label)
    canvas.rules += [(0, canvas.height, canvas.words[-1].x1, canvas.height)] * (habit.random() < 0.5)
    return canvas


def _add_foot(
    rng: Random, habit: Random, corpus: Corpus, table: Content, whole: Canvas, font: Font, left: float, label: Label
) -> None:
    em, width = font.size, whole.width - left
    small = font._replace(size=em * habit.choice([1, 1, 1, 0.9, 0.9, 0.85, 0.75, 1.1]), italic=habit.random() < 0.12)
    space, is_linked = habit.uniform(0.2, 1.3) * em, habit.random() < 0.12 and table.kind == "pmc"
    is_ruled_off = habit.random() < (0.6 if is_linked else 0.1)
    if rng.random() < 0.04:
        whole.stack(
            paragraph(rng.choice(GOES_ON), small, width, 1.2, rng.choice(["right"] * 3 + ["left"]), label), space, left
        )
    elif table.notes.strip():
        whole.stack(_notes(rng, habit, _note_lines(rng, corpus, table.notes), small, width, label), space, left)
        last_line = [word for word in whole.words if word.y1 > whole.height - small.size / 2]
        if max(word.x1 for word in last_line) < width / 2 and table.kind != "pmc" and rng.random() < 0.25:
            whole.text(values.dates(rng)(), whole.width, whole.height - small.size, small, 1, label)
        if is_ruled_off:
            whole.height += 0.4 * em
            whole.rules.append((left, whole.height, whole.width, whole.height))
    if is_linked:
        whole.stack(_link(rng, habit, small, width, label), space * 0.6, left)


def with_caption_and_notes(
    rng: Random, habit: Random, corpus: Corpus, table: Content, style: Style, body: Canvas, width: float, number: int
) -> Canvas:
    font, em, label = style.font, style.font.size, Label(Role.CAPTION, number)
    shares = [76, 15, 2, 7] if table.kind in FORMAL_KINDS else [45, 8, 0, 47]
    place = "above" if table.cols == 1 else habit.choices(["above", "below", "beside", "none"], shares)[0]
    place = "above" if place == "beside" and width - body.width <= 12 * em else place
    inside, banded = habit.random() < 0.22 and place != "beside", habit.random() < 0.5
    room = max(body.width, min(width, 14 * em)) if inside or habit.random() < 0.5 else width
    offset, gap = (room - body.width) * habit.choice([0, 0.5]), habit.uniform(0.25, 1.7) * em
    caption = _caption(rng, habit, table, font, width - body.width - 2 * em if place == "beside" else room, label)

    whole = Canvas(room)
    if place == "beside":
        whole.paste(caption, 0, 0)
        offset = width - body.width
    elif place == "above":
        whole.stack(caption, 0.3 * em)
        for _ in range(rng.choices([0, 1, 2], [70, 25, 5])[0] * (table.kind != "pmc")):
            whole.stack(_subtitle(rng, corpus, font, room, label), rng.uniform(0.2, 1.3) * em)
            gap = rng.uniform(0.15, 0.8) * em
        if banded and (inside or habit.random() < 0.1):
            whole.fills.append((-0.2 * em, 0, room + 0.2 * em, whole.height + gap))
        if habit.random() < 0.1:
            whole.rules.append((0, 0, room, 0))
        if habit.random() < 0.12 and not inside:  # a heading over a rule, as on a web page
            whole.rules.append((0, whole.height + 0.4 * em, room, whole.height + 0.4 * em))
            gap += 0.8 * em
    whole.stack(body, gap * bool(whole.height), offset)
    foot = whole.height
    if place == "below":
        whole.stack(caption, gap)
    else:
        outdent = -habit.uniform(0.5, 2) * em * (habit.random() < 0.06 and not inside)
        _add_foot(
            rng, habit, corpus, table, whole, font, offset if place == "beside" else outdent, Label(Role.NOTE, number)
        )
    if inside:
        margin = 0 if style.framed else 0.5 * em
        whole.frame(-margin, -0.1 * em, room + margin, (whole.height if habit.random() < 0.78 else foot) + margin)
    whole.height = max(whole.height, caption.height)
    return whole
