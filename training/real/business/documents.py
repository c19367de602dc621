"""A business document before it is printed: its blocks, and its look."""

from dataclasses import dataclass, field
from random import Random
from typing import NamedTuple
from zlib import crc32

from training.real.parts import ONE_IN
from training.synth.business import Firm, Rows
from training.synth.content import Content, from_rows
from training.synth.corpus import Corpus

KINDS = {"statement": 30, "invoice": 38, "payslip": 9, "holdings": 13, "contests": 10}
RULINGS = {"rows": 26, "header": 22, "none": 12, "grid": 12, "columns": 10, "zebra": 10, "frame": 8}
FONTS = ("Liberation Sans", "Liberation Sans", "Carlito", "Liberation Serif", "Open Sans", "DejaVu Sans", "Nimbus Sans")
FONTS_SET_ASIDE = ("Roboto", "Caladea", "URW Gothic", "Linux Biolinum O")


class Layout(NamedTuple):
    kind: str
    ruling: str
    figures_at: str
    """Where an entry of several lines has its amounts: 'top', 'middle' or 'bottom'."""
    totals: str
    """'close', 'apart', 'boxed' or 'large'."""
    is_tight: bool
    """Whether the columns nearly touch."""

    @property
    def is_set_aside(self) -> bool:
        return crc32(repr(tuple(self)).encode()) % ONE_IN == 0


@dataclass(slots=True)
class Document:
    layout: Layout
    font: str
    sender: list[list[str]]
    """Stacks of short lines, side by side."""
    title: str
    particulars: list[tuple[str, str]]
    """Labels and values. Whether they are a table is a matter of taste, so they teach nothing."""
    tables: list[Content] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)
    foot: list[list[str]] = field(default_factory=list)


def invent_document(rng: Random, corpus: Corpus, set_aside: bool) -> Document:
    firm, layout = Firm(rng, corpus), _layout(rng, set_aside)
    name = firm.word(layout.kind if layout.kind in ("statement", "invoice", "payslip") else "goods")
    facts = [(firm.word("date"), firm.day()), (firm.word("reference"), firm.code()), (firm.word("page"), "1")]
    facts += [(firm.word("code"), firm.code()), (firm.word("balance"), firm.money(1))]

    def address() -> list[str]:
        lines = [firm.who(), f"{firm.place()} {rng.randint(1, 90)}", f"{rng.randint(1000, 99999)} {firm.place()}"]
        return [*lines, f"{firm.word('reference')} {firm.code()}"][: rng.randint(1, 4)]

    return Document(
        layout,
        rng.choice(FONTS_SET_ASIDE if set_aside else FONTS + ("Liberation Mono",) * (rng.random() < 0.4)),
        sender=[address() for _ in range(rng.choice([0, 1, 1, 2]))],
        title=rng.choice([f"{name} {firm.code()}", name, f"{name} {firm.day()}", ""]),
        particulars=rng.sample(facts, rng.choice([0, 0, 0, 2, 3, 5])),
        tables=_tables(rng, firm, layout.kind),
        remarks=[firm.word("thanks"), corpus.sentence(rng, 10, 50)][: rng.choice([0, 1, 1, 2])],
        foot=[address() for _ in range(rng.choice([0, 0, 0, 1, 3]))],
    )


def _layout(rng: Random, set_aside: bool) -> Layout:
    while True:
        kind, ruling = (rng.choices(list(shares), list(shares.values()))[0] for shares in (KINDS, RULINGS))
        figures_at = rng.choices(["top", "middle", "bottom"], [62, 14, 24])[0]
        totals = rng.choice(["close", "close", "apart", "boxed", "large"])
        layout = Layout(kind, ruling, figures_at, totals, rng.random() < 0.2)
        if layout.is_set_aside == set_aside:
            return layout


def _tables(rng: Random, firm: Firm, kind: str) -> list[Content]:
    def titled(made: tuple[Rows, int], title: str = "") -> Content:
        table = from_rows(*made, kind)
        table.caption = title
        return table

    if kind == "contests":
        make, remark = firm.contests(), rng.choice(["", "\nVote for {}", "\n{} to be elected", "\n{} of 9 reporting"])
        titles = (firm.corpus.label(rng, 4) + remark.format(rng.randint(1, 3)) for _ in range(rng.randint(2, 7)))
        return [titled(make(), title) for title in titles]
    if kind == "invoice":
        return [titled(firm.invoice()), *[titled(firm.taxes())] * (rng.random() < 0.35)]
    count = rng.choice([2, 2, 3] if kind == "payslip" else [1, 1, 1, 1, 2])
    has_titles = count > 1 and (kind != "payslip" or rng.random() < 0.5)
    return [titled(getattr(firm, kind)(), firm.goods() * has_titles) for _ in range(count)]
