"""The look of one table, drawn at random from the habits of journals, offices and statistical agencies."""

from dataclasses import dataclass
from random import Random

from training.synth.canvas import Font
from training.synth.content import Content

RULINGS = ("booktabs", "grid", "rows", "columns", "groups", "header", "accounts", "none", "tiles")
RULING_SHARES = {
    "pmc": (56, 8, 15, 2, 10, 4, 0, 4, 1),
    "imtqa-english": (2, 88, 8, 0, 0, 0, 0, 0, 2),
    "imtqa-chinese": (5, 85, 8, 0, 0, 0, 0, 0, 2),
    "financial": (10, 8, 15, 3, 4, 8, 42, 10, 0),
    "tatqa": (10, 8, 15, 3, 4, 8, 42, 10, 0),
    "manual": (34, 28, 16, 4, 3, 7, 0, 6, 2),
    "slide": (5, 45, 20, 0, 0, 8, 0, 10, 12),
    "plain": (8, 28, 8, 0, 0, 12, 0, 44, 0),
    "form": (10, 25, 15, 2, 0, 0, 0, 44, 4),
    "bank": (8, 10, 26, 16, 2, 24, 0, 14, 0),
    "invoice": (10, 16, 24, 14, 2, 24, 0, 10, 0),
    "other": (17, 33, 13, 12, 5, 8, 1, 9, 2),
}


@dataclass(slots=True)
class Style:
    """Lengths are in ems of the table's font."""

    font: Font
    ruling: str
    shading: str
    framed: bool
    leading: float
    pad_x: float
    pad_y: float
    header_pad: float
    bold_header: bool
    bold_stub: bool
    section_face: str
    section_space: float
    indent: float
    hang: float
    text_align: str
    number_align: str
    header_align: str
    spanner_align: str
    body_valign: float
    header_valign: float
    span_valign: float
    """0 sets text at the top of its cell, 0.5 in the middle and 1 at the foot."""
    widths: str
    upright_header: bool
    hyphenate: bool
    currency_apart: bool
    space_every: int
    figures_low: bool
    """Whether an entry of several lines has its amounts on the last, and all else on the first."""


def choose_font(rng: Random, size: float) -> Font:
    family = rng.choices(["ti", "he", "co"], [45, 52, 3])[0]
    return Font(family, size, 1 if family == "co" else rng.choice([1, 1, rng.uniform(0.82, 1.15)]))


def choose_style(rng: Random, table: Content, font: Font) -> Style:
    def pick(**shares: float) -> str:
        return rng.choices(list(shares), list(shares.values()))[0]

    def chance(share: float) -> bool:
        return rng.random() < share

    journal, wordy = table.kind in ("pmc", "journal", "results"), table.kind in ("manual", "slide")
    ruling = rng.choices(RULINGS, RULING_SHARES.get("pmc" if journal else table.kind, RULING_SHARES["other"]))[0]
    if any(e.rowspan > 1 and e.row >= table.header_rows for e in table.entries) and ruling != "grid" and chance(0.4):
        ruling = "groups"
    boxed = ruling in ("grid", "tiles")
    ruled_rows = boxed or ruling == "rows"
    shading = pick(none=64, header=16 if journal else 26, zebra=14, all=3, bands=3, stub=2 * boxed, columns=1)
    pad_y = rng.choice([0, rng.uniform(0, 0.15), rng.uniform(0.05, 0.3), rng.uniform(0.1, 0.45), rng.uniform(0.2, 0.7)])
    all_low = (
        not journal
        and table.kind != "bank"
        and chance(0.25 if ruled_rows else 0.55)
        and sum(table.numeric_columns()) >= table.cols - 1
    )
    tight = chance(0.2 if table.kind == "financial" else 0.03) and sum(table.numeric_columns()) >= table.cols - 1
    valigns = [0, 0.5, 1]
    body_shares = [55, 42, 3] if ruled_rows else [65, 35, 0] if wordy else [80, 20, 0]
    return Style(
        font=font,
        ruling=ruling,
        shading=shading,
        framed=chance(0.9 if ruling in ("grid", "columns") else 0.1),
        leading=rng.choice(
            [
                rng.uniform(1.1, 1.25),
                rng.uniform(1.1, 1.25),
                rng.uniform(1.0, 1.5),
                rng.uniform(1.1, 2.3 if ruled_rows else 1.4),
            ]
        ),
        pad_x=rng.uniform(0.13, 0.2)
        if tight or chance(0.05 * all(table.numeric_columns()[1:]))
        else rng.choice([rng.uniform(0.15 if boxed else 0.25, 0.5), rng.uniform(0.4, 0.8), rng.uniform(0.5, 1.5)]),
        pad_y=pad_y + (rng.uniform(0, 1.2) if table.kind == "slide" or chance(0.05) else 0),
        header_pad=max(pad_y, rng.choice([0, rng.uniform(0.1, 0.6)])),
        bold_header=chance(0.58),
        bold_stub=chance(0.4 if table.kind == "form" else 0.1),
        section_face=pick(plain=45, bold=40, italic=15),
        section_space=rng.choice([0, 0, 0, rng.uniform(0.2, 1.2), rng.uniform(0.2, 1.2 if journal else 2.6)]),
        indent=rng.choice([0, rng.uniform(0.4, 1.5), 1]),
        hang=rng.uniform(0.4, 1.2) * chance(0.08 if ruled_rows else 0.3),
        text_align=pick(left=72, centre=20, justify=5, mixed=3),
        number_align="right"
        if tight
        else pick(left=30, centre=36, right=10, point=24)
        if journal
        else pick(left=90 if table.kind == "plain" else 10, centre=22, right=58, point=14),
        header_align=pick(column=52, centre=36, left=12),
        spanner_align=pick(centre=72, left=28) if journal else pick(centre=93, left=5, right=2),
        body_valign=1 if all_low else rng.choices(valigns, body_shares)[0],
        header_valign=rng.choices(valigns, [55, 27, 18] if journal else [22, 36, 42])[0],
        span_valign=rng.choices(valigns, [55, 45, 0] if journal else [35, 63, 2])[0],
        widths="tight" if tight else pick(tight=22, spread=33, scaled=22, equal=13, uneven=10),
        upright_header=chance(0.12 if table.cols > 8 and boxed else 0.01),
        hyphenate=chance(0.2),
        currency_apart=chance(0.7),
        space_every=0 if ruled_rows or journal else rng.choice([0] * 8 + [4, 5]),
        figures_low=table.kind in ("bank", "invoice") and chance(0.25),
    )
