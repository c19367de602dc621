"""A report's blocks, ready for any producer, and the labels that its colours stand for."""

import unicodedata
from dataclasses import dataclass, field, replace
from random import Random
from typing import TypeVar

from tabx.pipeline.detect.roles import Role
from training.labels import PLAIN, Label, Span
from training.synth.canvas import Font
from training.synth.choose import choose_content
from training.synth.content import Content, Entry
from training.synth.corpus import Corpus
from training.synth.style import Style, choose_style
from training.synth.typeset import column_widths

Choice = TypeVar("Choice")

COLOR_STEP, COLOR_LEVELS = 3, 32
"""Neighbouring colours lie three apart in each channel, which survives the producers' rounding."""
TEXT_WIDTH_PT = 480
TABLES = 7
_TO_ASCII = str.maketrans(
    {"−": "-", "–": "-", "—": "-", "^": "", "✓": "x", "☐": "O", "○": "O", "•": "*", "†": "*", "‡": "*"}
)


@dataclass(slots=True)
class Exhibit:
    table: Content
    style: Style
    widths: list[float]
    colors: dict[tuple[int, int], str]
    caption_color: str
    notes_color: str

    def align(self, entry: Entry, numeric: list[bool]) -> str:
        """'left', 'center' or 'right'."""
        style, is_header = self.style, entry.row < self.table.header_rows
        align = style.number_align if numeric[entry.col] and entry.col else style.text_align if entry.col else "left"
        if entry.col and (entry.colspan > 1 or (is_header and style.header_align == "centre")):
            align = "centre"
        return {"centre": "center", "right": "right", "point": "right"}.get(align, "left")

    def valign(self, entry: Entry) -> str:
        style = self.style
        share = (
            style.header_valign
            if entry.row < self.table.header_rows
            else style.span_valign
            if entry.rowspan > 1
            else style.body_valign
        )
        return ("top", "middle", "bottom")[int(share * 2)]

    def borders(self, entry: Entry) -> list[str]:
        ruling, header, end = self.style.ruling, self.table.header_rows, entry.row + entry.rowspan
        is_outer = ruling not in ("none", "header", "accounts")
        sides = ["left", "right"] * (ruling in ("grid", "tiles", "columns")) + ["top"] * (is_outer and entry.row == 0)
        under_heading = ruling != "none" and (end == header or (end < header and entry.colspan > 1))
        return sides + ["bottom"] * (
            ruling in ("grid", "tiles", "rows") or under_heading or (is_outer and end == self.table.rows)
        )

    def shade(self, entry: Entry) -> str | None:
        if entry.row < self.table.header_rows:
            return "D0DCEC" if self.style.shading != "none" else None
        return "EEEEEE" if self.style.shading == "all" or (self.style.shading == "zebra" and entry.row % 2) else None

    def is_bold(self, entry: Entry) -> bool:
        return self.style.bold_header if entry.row < self.table.header_rows else self.style.bold_stub and entry.col == 0

    def slots(self) -> list[list[Entry | None]]:
        """The grid, with empty cells filled in, and None where a cell that starts elsewhere lies."""
        table = self.table
        grid: list[list[Entry | None]] = [[Entry(r, c, 1, 1, "") for c in range(table.cols)] for r in range(table.rows)]
        for e in table.entries:
            for row in grid[e.row : e.row + e.rowspan]:
                row[e.col : e.col + e.colspan] = [None] * e.colspan
            grid[e.row][e.col] = e
        return grid

    def color(self, entry: Entry) -> str:
        return self.colors.get((entry.row, entry.col), "000000")


@dataclass(slots=True)
class Report:
    seed: int
    held_out: bool
    size: float
    head: str
    blocks: list[tuple[str, str] | Exhibit] = field(default_factory=list)
    """Text blocks are a kind ('heading', 'text', 'list' or 'chart') and their text."""
    labels: list[Label] = field(default_factory=lambda: [PLAIN])

    def color(self, label: Label) -> str:
        index = len(self.labels)
        self.labels.append(label)
        return "".join(f"{index // COLOR_LEVELS**place % COLOR_LEVELS * COLOR_STEP:02X}" for place in range(3))

    def pick(self, *choices: Choice) -> Choice:
        """Of fonts or templates: validation reports get the odd ones of the list and training reports the even ones."""
        return Random(self.seed).choice(choices[self.held_out :: 2])


def label_index(color: int) -> int:
    return sum(round((color >> 16 - 8 * place & 255) / COLOR_STEP) * COLOR_LEVELS**place for place in range(3))


def make_report(rng: Random, corpus: Corpus, kind: str, held_out: bool, plain_text: bool) -> Report:
    def clean(text: str) -> str:
        if plain_text:
            text = unicodedata.normalize("NFKD", text.translate(_TO_ASCII)).encode("ascii", "ignore").decode()
        return "".join(char for char in text if char.isprintable() or char == "\n").strip() or "x"

    report = Report(rng.getrandbits(32), held_out, rng.choice([9, 10, 10, 11]), clean(corpus.sentence(rng, 2, 6)))
    captioned = kind in ("pmc", "hitab", "journal", "yearbook") or rng.random() < 0.4
    for number in range(1, TABLES + 1):
        for block in [*rng.choices(["heading", "text", "list", "chart"], [2, 4, 1, 1], k=rng.randint(0, 3)), "text"]:
            items = "\n".join(corpus.sentence(rng, 2, 14) for _ in range(rng.randint(2, 5)))
            text = {"heading": rng.choice(corpus.headings), "text": rng.choice(corpus.paragraphs)[:900]}.get(
                block, items
            )
            report.blocks.append((block, clean(text)))
        while True:
            table = choose_content(rng, corpus, 330, kind)
            table.entries = [e._replace(text=clean(e.text)) for e in table.entries]
            font = Font("he", report.size - rng.choice([0, 1, 2]) - (table.cols > 9), 1.08)
            style = choose_style(Random(report.seed + rng.randint(0, 2)), table, font)
            style.pad_x, style.upright_header = max(style.pad_x, 0.3), False
            widths = column_widths(rng, table, style, TEXT_WIDTH_PT)
            if sum(widths) <= TEXT_WIDTH_PT + 1:
                break
        table = replace(
            table,
            caption=f"Table {number}. {clean(table.caption)}" * captioned,
            notes=table.notes and clean(table.notes),
        )
        colors = {
            (e.row, e.col): report.color(
                Label(Role.CELL, number, Span(*e[:4]), e.row < table.header_rows if table.header_known else None)
            )
            for e in table.entries
        }
        around = (report.color(Label(role, number)) for role in (Role.CAPTION, Role.NOTE))
        report.blocks.append(Exhibit(table, style, widths, colors, *around))
    return report
