"""Made-up bank statements of one layout, with the rows that they hold; and files of other layouts."""

from dataclasses import dataclass, replace
from datetime import date, timedelta
from random import Random

import pymupdf

Rows = list[list[str]]

WIDTH_PT, HEIGHT_PT, FOOT_PT = 595, 842, 770
SIZE_PT, WRAP_PT, ROW_PT = 9, 10.5, 15
PAYEES = (
    *(
        "Harbour Grocers",
        "Northline Rail",
        "City Water Board",
        "Oakfield Pharmacy",
        "Brightside Energy",
        "Mill Lane Cafe",
    ),
    *("Total Fitness Club", "Greenway Insurance", "Paper & Ink Ltd", "Riverside Garage"),
)
WAYS = ("Card payment to", "Direct debit", "Standing order to", "Transfer to")
PAYERS = ("Salary from Westgate Joinery", "Refund from Northline Rail", "Transfer from savings", "Interest")
TERMS = (
    "Please check this statement and tell us within 30 days of anything that you do not recognise. Interest is worked "
    "out daily at 1.25% a year and paid on the last day of the month. Deposits are protected up to 85,000."
)


@dataclass(frozen=True, slots=True)
class Layout:
    header: tuple[str, ...] = ("Date", "Details", "Paid out", "Paid in", "Balance")
    places: tuple[float, ...] = (0, 62, 335, 405, 480)
    """The left of the first two columns, and the right of the others."""
    amounts_on_last_line: bool = False
    is_ruled: bool = False


@dataclass(frozen=True, slots=True)
class Statement:
    pdf: bytes
    rows: Rows
    """Under the header."""


USUAL = Layout()


def statement(seed: int, pages: int = 1, layout: Layout = USUAL, **fixed: bool) -> Statement:
    """By chance, unless fixed: `repeats_header`, `has_income`, `is_mirrored` (even pages have another margin)."""
    rng = Random(seed)
    chances = {"repeats_header": 0.5, "has_income": 0.75, "is_mirrored": 0.3}
    traits = {name: rng.random() < chance for name, chance in chances.items()} | fixed
    margin, last_y = rng.uniform(36, 70), rng.uniform(480 if pages == 1 else 130, 690)
    day, cents, rows = date(2024, 1 + seed % 12, 1), rng.randrange(900_000, 4_000_000), Rows()
    with pymupdf.open() as pdf:
        for number in range(1, pages + 1):
            left = 100 - margin if traits["is_mirrored"] and number % 2 == 0 else margin
            pen = _Pen(pdf.new_page(width=WIDTH_PT, height=HEIGHT_PT).new_shape(), layout, left)
            y = pen.heading(rng, day, number, pages)
            if number == 1 or traits["repeats_header"]:
                y = pen.header(y)
            if number == 1:
                rows.append([f"{day:%d/%m/%Y}", "Opening balance", "", "", _amount(cents)])
                y = pen.row(y, rows[-1], [rows[-1][1]])
            while y < (last_y if number == pages else FOOT_PT - 2 * WRAP_PT):
                day += timedelta(days=rng.random() < 0.5)
                is_income = traits["has_income"] and rng.random() < 0.2
                amount = rng.randrange(100, 250_000 if is_income else 12_000)
                cents += amount if is_income else -amount
                lines = _details(rng, is_income)
                sums = ["", _amount(amount)] if is_income else [_amount(amount), ""]
                rows.append([f"{day:%d/%m/%Y}", " ".join(lines), *sums, _amount(cents)])
                y = pen.row(y, rows[-1], lines)
            if number == pages:
                rows.append(["", "Closing balance", "", "", _amount(cents)])
                y = pen.row(y, rows[-1], [rows[-1][1]], font="hebo")
                pen.shape.insert_textbox((left, y + 8, left + 480, y + 60), TERMS, fontsize=8)
            pen.shape.commit()
        return Statement(pdf.tobytes(deflate=True), rows)


def strangers() -> list[bytes]:
    """Another header, a further column, two columns swapped, other things under the same header, and a letter."""
    layouts = [
        replace(USUAL, header=("Booked", "Narrative", "Debit", "Credit", "Running total")),
        replace(USUAL, header=(*USUAL.header, "Fee"), places=(0, 62, 320, 380, 440, 480)),
        replace(USUAL, header=("Date", "Details", "Paid in", "Paid out", "Balance")),
    ]
    files = [statement(i, 2, layout).pdf for i, layout in enumerate(layouts)]
    for is_letter in (False, True):
        with pymupdf.open() as pdf:
            pen = _Pen(pdf.new_page(width=WIDTH_PT, height=HEIGHT_PT).new_shape(), USUAL, 50)
            y = pen.heading(Random(0), date(2024, 5, 1), 1, 1)
            y = y if is_letter else pen.header(y)
            for payee in () if is_letter else PAYEES:
                y = pen.row(y, ["13/05/2024", payee, "monthly", "never", "12.00"], [payee])
            pen.shape.insert_textbox((50, y + 20, 530, y + 200), TERMS * 3, fontsize=SIZE_PT)
            pen.shape.commit()
            files.append(pdf.tobytes())
    return files


def _amount(cents: int) -> str:
    return f"{cents / 100:,.2f}"


def _details(rng: Random, is_income: bool) -> list[str]:
    lines = [rng.choice(PAYERS) if is_income else f"{rng.choice(WAYS)} {rng.choice(PAYEES)}"]
    more = [f"Ref {rng.randrange(10**7, 10**8)}", f"EUR {rng.randrange(5, 90)}.00 at 1.1{rng.randrange(100):02}"]
    return lines + more[: rng.choices(range(3), (6, 3, 1))[0]]


@dataclass(slots=True)
class _Pen:
    shape: pymupdf.Shape
    layout: Layout
    left: float

    def text(
        self, x: float, y: float, text: str, font: str = "helv", size: float = SIZE_PT, right: bool = False
    ) -> None:
        start = self.left + x - right * pymupdf.get_text_length(text, font, size)
        self.shape.insert_text((start, y), text, fontname=font, fontsize=size)

    def rule(self, y: float) -> None:
        self.shape.draw_line((self.left, y), (self.left + self.layout.places[-1], y))
        self.shape.finish(width=0.5, color=(0.5, 0.5, 0.5))

    def heading(self, rng: Random, day: date, number: int, pages: int) -> float:
        """Gives the height at which the table starts."""
        self.text(0, 50, "Example Savings Bank", "hebo", 14)
        self.text(480, 50, f"Statement for {day:%B %Y}", right=True)
        self.text(0, 812, f"{day:%d/%m/%Y}", size=8)
        self.text(480, 812, f"Page {number} of {pages}", size=8, right=True)
        if number > 1:
            return 90
        for i, line in enumerate(("A. N. Example", "12 Sample Street", "Exampleton")):
            self.text(0, 95 + 12 * i, line)
        self.text(480, 95, f"Account {rng.randrange(10**7, 10**8)}", right=True)
        return rng.uniform(160, 300)

    def header(self, y: float) -> float:
        for col, (text, x) in enumerate(zip(self.layout.header, self.layout.places, strict=True)):
            self.text(x, y, text, "hebo", right=col > 1)
        self.rule(y + 5)
        return y + ROW_PT + 2

    def row(self, y: float, texts: list[str], details: list[str], font: str = "helv") -> float:
        last = y + WRAP_PT * (len(details) - 1)
        for i, line in enumerate(details):
            self.text(self.layout.places[1], y + WRAP_PT * i, line, font)
        for col, (text, x) in enumerate(zip(texts, self.layout.places, strict=False)):
            if text and col != 1:
                self.text(x, last if col and self.layout.amounts_on_last_line else y, text, font, right=col > 1)
        if self.layout.is_ruled:
            self.rule(last + 4.5)
        return last + ROW_PT
