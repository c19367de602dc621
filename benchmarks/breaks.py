"""python -m benchmarks.breaks: made-up statements over pages, with every kind of break, and no template."""

import time
from collections import Counter
from dataclasses import dataclass
from random import Random
from typing import Annotated

import pymupdf
import typer

import tabx
from benchmarks.statements import PAYEES, PAYERS, WAYS, Rows, Statement
from tabx.document import Document

KINDS = {
    "repeats header": 0.4,
    "other margin": 0.3,
    "turned page": 0.1,
    "box": 0.2,
    "cut row": 0.3,
    "continued": 0.15,
    "carried forward": 0.15,
    "no balance": 0.4,
    "no income at first": 0.2,
    "no income later": 0.2,
    "short last page": 0.25,
    "ruled": 0.25,
    "centred header": 0.2,
}
"""Each with its chance."""
HEADERS = (
    ("Date", "Details", "Paid out", "Paid in", "Balance"),
    ("Date", "Description", "Withdrawals", "Deposits", "Balance"),
    ("Datum", "Vorgang", "Soll", "Haben", "Saldo"),
)
FOOTERS = ("Page {} of {}", "Seite {}", "- {} -", "Oldal {}/{}", "Halaman {}")
WIDTH_PT, SIZE_PT, WRAP_PT = 595, 9, 10.5

Line = list[str]


def kinds_of(seed: int) -> set[str]:
    rng = Random(f"kinds {seed}")
    return {kind for kind, chance in KINDS.items() if rng.random() < chance}


def broken_statement(seed: int, kinds: set[str], pages: int | None = None) -> Statement:
    """Its rows begin with the header. No amount is printed twice in one column."""
    rng = Random(seed)
    pages, width = pages or rng.choice((2, 2, 3)), 4 if "no balance" in kinds else 5
    header, footer, height = list(rng.choice(HEADERS)[:width]), rng.choice(FOOTERS), rng.choice((420, 595, 842))
    pitch, step, margin = rng.uniform(13, 18), rng.uniform(54, 80), rng.uniform(36, 60)
    places = [0, rng.uniform(52, 70), *(470 - step * i for i in reversed(range(width - 2)))]
    rows, rest, cents = [header], list[str](), 2_000_000
    with pymupdf.open() as pdf:
        for number in range(1, pages + 1):
            left = 110 - margin if "other margin" in kinds and number % 2 == 0 else margin
            pen = _Pen(places, left, 44, pitch, "ruled" in kinds, [])
            _heading(pen, number, kinds)
            if number == 1 or "repeats header" in kinds:
                pen.header(header, is_centred="centred header" in kinds)
            if rest:
                pen.row([], rest)
            elif number > 1 and "carried forward" in kinds and width == 5:
                rows.append(pen.row(["", "", "", "", _amount(cents)], ["Balance brought forward"]))
            is_last, count, rest = number == pages, 0, []
            most = (
                rng.randint(1, 3) if is_last and "short last page" in kinds else rng.randint(4, 40) if is_last else 99
            )
            while count < most and pen.y < height - 75:
                is_income = f"no income {'at first' if number == 1 else 'later'}" not in kinds and rng.random() < 0.3
                amount = rng.randrange(1, 250 if is_income else 100) * 1000 + len(rows) % 1000
                cents, count = cents + (amount if is_income else -amount), count + 1
                sums = ["", _amount(amount)] if is_income else [_amount(amount), ""]
                lines = [rng.choice(PAYERS) if is_income else f"{rng.choice(WAYS)} {rng.choice(PAYEES)}"]
                lines += [f"Ref {rng.randrange(10**7, 10**8)}"] * (rng.random() < 0.25)
                rows.append(pen.row([f"{13 + len(rows) // 9 % 15}/05/2024", "", *sums, _amount(cents)][:width], lines))
            if not is_last and "cut row" in kinds:
                rest = [rng.choice(("Card ending 4471", "Invoice 2024-118", "for the month of April"))]
                rows[-1][1] += f" {rest[0]}"
            if not is_last and "continued" in kinds:
                pen.text(470, pen.y + 4, "Continued on next page", share=1)
            pen.text(470, height - 25, footer.format(number, pages), share=1)
            pen.print(pdf, height, is_turned="turned page" in kinds and number == 2)
        return Statement(pdf.tobytes(), rows)


def _amount(cents: int) -> str:
    return f"{cents / 100:,.2f}"


@dataclass(slots=True)
class _Pen:
    places: list[float]
    left: float
    y: float
    pitch: float
    is_ruled: bool
    strokes: list[str]

    def text(self, x: float, y: float, text: str, font: str = "helv", share: float = 0, size: float = SIZE_PT) -> None:
        """That share of it lies left of x."""
        start = self.left + x - share * pymupdf.get_text_length(text, font, size)
        self.strokes.append(f"BT /{font} {size} Tf 1 0 0 -1 {start:.2f} {y:.2f} Tm ({text}) Tj ET")

    def rule(self, y: float) -> None:
        self.strokes.append(f"0.5 w {self.left:.2f} {y:.2f} m {self.left + 470:.2f} {y:.2f} l S")

    def header(self, texts: Line, *, is_centred: bool) -> None:
        for col, (text, x) in enumerate(zip(texts, self.places, strict=True)):
            self.text(x - 20 * (is_centred and col > 1), self.y, text, "hebo", (col > 1) / (1 + is_centred))
        self.rule(self.y + 4)
        self.y += self.pitch + 2

    def row(self, texts: Line, details: Line) -> Line:
        for col, (text, x) in enumerate(zip(texts, self.places, strict=False)):
            self.text(x, self.y, text, share=col > 1)
        for i, line in enumerate(details):
            self.text(self.places[1], self.y + WRAP_PT * i, line)
        self.y += WRAP_PT * (len(details) - 1) + self.pitch
        if self.is_ruled:
            self.rule(self.y - self.pitch + 4)
        return [*texts[:1], " ".join(details), *texts[2:]]

    def print(self, pdf: pymupdf.Document, height: float, *, is_turned: bool) -> None:
        page = pdf.new_page(width=height, height=WIDTH_PT) if is_turned else pdf.new_page(width=WIDTH_PT, height=height)
        for font in ("helv", "hebo"):
            page.insert_font(font)
        pdf.update_object(xref := pdf.get_new_xref(), "<<>>")
        pdf.update_stream(
            xref, "\n".join(["0 1 1 0 0 0 cm" if is_turned else f"1 0 0 -1 0 {height} cm", *self.strokes]).encode()
        )
        page.set_contents(xref)


def _heading(pen: _Pen, number: int, kinds: set[str]) -> None:
    pen.text(0, 34, "Example Savings Bank", "hebo", size=13)
    pen.y += 26
    if "box" in kinds:
        for font, texts in (
            ("hebo", ("Account name", "Sort code", "Sheet")),
            ("helv", ("A. N. Example", "00-00-01", f"{number}")),
        ):
            pen.rule(pen.y - 11)
            for i, text in enumerate(texts):
                pen.text(4 + 150 * i, pen.y, text, font)
            pen.y += 16
        pen.rule(pen.y - 11)
        pen.y += 30


def outcome(document: Document, rows: Rows) -> str:
    """The worst that befell the amounts paid in and out."""
    wanted = {text: rows[0][col] for row in rows[1:] for col in (2, 3) if (text := row[col])}
    found = {
        word: (names[cell.col] if cell.text == word else "", table)
        for table in document.tables
        for names in [table.column_names()]
        for cell in table.cells
        for word in cell.text.split()
        if word in wanted
    }
    is_flagged = any(table.doubtful for table in document.tables) or bool(document.notices)
    if wrong := [table for text, (name, table) in found.items() if name != wanted[text] and table.header_rows]:
        return f"in the wrong column, {'doubted' if all(table.doubtful for table in wrong) else 'WITHOUT A DOUBT'}"
    if len(found) < len(wanted):
        return f"left out, {'flagged' if is_flagged else 'IN SILENCE'}"
    if len({id(table) for _, table in found.values()}) > 1:
        return "in several tables"
    table = next(iter(found.values()))[1]
    is_right = [[cell.text for cell in row] for row in table.grid()] == rows
    return f"in their columns, {'every row right' if is_right else 'some text wrong'}" + ", doubted" * table.doubtful


def main(
    documents: int = 1000,
    first_seed: int = 0,
    long: Annotated[bool, typer.Option(help="Instead, time one table of 100 pages and one of 1,000.")] = False,
) -> None:
    """Time is the processor's."""
    if long:
        tabx.extract(broken_statement(0, set()).pdf)
        for pages in (100, 1000):
            pdf, start = broken_statement(1, {"repeats header", "no balance"}, pages).pdf, time.process_time()
            parts = max(len(table.parts) for table in tabx.extract(pdf).tables)
            print(f"{pages:5} pages, {parts} in one table: {time.process_time() - start:.1f} s")
        return
    made = (broken_statement(seed, kinds_of(seed)) for seed in range(first_seed, first_seed + documents))
    for said, count in Counter(outcome(tabx.extract(each.pdf), each.rows) for each in made).most_common():
        print(f"{count:5}  {said}")


if __name__ == "__main__":
    typer.run(main)
