"""python -m benchmarks.spreadsheets: random workbooks are printed by LibreOffice, and their rows read back."""

from collections import Counter
from collections.abc import Callable, Iterator
from datetime import date, timedelta
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory
from typing import Annotated

import typer
from xlsxwriter import Workbook

import tabx
from training.real.workbooks import print_with_libreoffice

Rows = list[list[str]]
Value = int | float | str | date
Column = tuple[Callable[[int], Value], str]
"""What a column holds in each row, and its number format."""

NAMES = ["Ada Byrne", "Luis Ortega", "Mei Tan", "Omar", "Priya Nair", "Sven Olsen", "Zoe", "Ines da Costa", "Kofi"]
TITLES = ["Name", "Units", "Total", "Region", "Start date", "Cost", "Code", "Year", "Stock", "Net sales", "Owner"]
SHOWN = {"0": "{}", "#,##0": "{:,}", "0.00": "{:.2f}", "yyyy-mm-dd": "{}", "@": "{}"}
FONTS = ["Liberation Sans", "Liberation Serif", "DejaVu Sans"]


def random_column(rng: Random) -> Column:
    top, first, stem = 10 ** rng.randint(1, 6), rng.choice([1, 1, 100, 1850]), rng.choice(["Store", "Lot", "Week"])
    columns: list[Column] = [
        (lambda row: rng.randrange(top), rng.choice(["0", "#,##0"])),
        (lambda row: rng.randrange(100, 1000), "0"),
        (lambda row: round(rng.uniform(-top / 10, top), 2) + 0.0, "0.00"),
        (lambda row: first + row, "0"),
        (lambda row: date(2020, 1, 1) + timedelta(row), "yyyy-mm-dd"),
        (lambda row: rng.choice(NAMES), "@"),
        (lambda row: f"{stem} {row + 1}", "@"),
        (lambda row: f"{rng.choice('ABKX')}{rng.randrange(1000, 9999)}", "@"),
    ]
    return rng.choice(columns)


def write_random_workbook(rng: Random, path: Path, most_rows: int) -> Rows:
    """Any size, with or without borders and repeated titles, in either order of pages. Gives the rows as shown."""
    count, width = round(most_rows ** rng.uniform(0.25, 1)), round(24 ** rng.uniform(0.22, 1))
    columns = [random_column(rng) for _ in range(width)]
    columns[1:] = columns[-1:] * (width - 1) if rng.random() < 0.3 and columns[-1][1] != "@" else columns[1:]
    header = [f"{rng.choice(TITLES)}{f' {c}' * (width > 6)}" for c in range(width)]
    body = [[make(row) for make, _ in columns] for row in range(count)]
    shown = [header, *([SHOWN[form].format(v) for v, (_, form) in zip(row, columns, strict=True)] for row in body)]
    look = {"border": int(rng.random() < 0.4), "font_name": rng.choice(FONTS), "font_size": rng.choice([9, 10, 11])}
    with Workbook(path) as book:
        sheet, spare = book.add_worksheet(), rng.choice([1, 2, 4])
        heading = {"bold": rng.random() < 0.7, "align": rng.choice(["left", "center", "right"])}
        sheet.write_row(0, 0, header, book.add_format(look | heading))
        for c, (_, form) in enumerate(columns):
            sheet.set_column(c, c, 1.25 * max(len(row[c]) for row in shown) + spare)
            sheet.write_column(1, c, [row[c] for row in body], book.add_format(look | {"num_format": form}))
        settings = [sheet.set_landscape, sheet.print_across, lambda: sheet.repeat_rows(0)]
        settings += [lambda: sheet.repeat_columns(0), lambda: (sheet.set_header("&A"), sheet.set_footer("Page &P"))]
        for setting in settings:
            if rng.random() < 0.35:
                setting()
    return shown


def printed_sheets(folder: Path, count: int, seed: int, most_rows: int = 250) -> Iterator[tuple[Path, Rows]]:
    """PDFs that are already in the folder are used again."""
    books = [folder / f"{seed}-{i}.xlsx" for i in range(count)]
    shown = [write_random_workbook(Random(book.name), book, most_rows) for book in books]
    unprinted = [book for book in books if not book.with_suffix(".pdf").exists()]
    for start in range(0, len(unprinted), 100):
        print_with_libreoffice(unprinted[start : start + 100], folder)
    return zip((book.with_suffix(".pdf") for book in books), shown, strict=True)


def rows_given_back(document: tabx.Document, shown: Rows) -> int:
    read = Counter(tuple(cell.text for cell in row) for table in document.tables for row in table.grid())
    return (read & Counter(map(tuple, shown))).total()


def main(
    count: int = 300,
    seed: int = 0,
    keep: Annotated[Path | None, typer.Option(exists=True, help="A folder for the workbooks and PDFs.")] = None,
) -> None:
    """A row counts if it comes out whole, cell for cell, as one row of one table."""
    right = total = whole = 0
    with TemporaryDirectory() as work:
        for pdf, shown in printed_sheets(keep or Path(work), count, seed):
            found = rows_given_back(document := tabx.extract(pdf, ocr="never"), shown)
            right, total, whole = right + found, total + len(shown), whole + (found == len(shown))
            if found < len(shown):
                shapes = [(table.n_rows, table.n_cols) for table in document.tables]
                print(f"{pdf.name}: {found} of {len(shown)} rows of {len(shown[0])} columns; read as {shapes}")
    print(f"{right:,} of {total:,} rows ({right / total:.2%}); {whole} of {count} workbooks whole")


if __name__ == "__main__":
    typer.run(main)
