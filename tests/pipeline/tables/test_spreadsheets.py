import shutil
from itertools import product

import pymupdf
import pytest

import tabx
from benchmarks.spreadsheets import printed_sheets, rows_given_back

ROWS_A_PAGE, COLUMNS_A_PAGE, PITCH, WIDTH = 46, 7, 15, 68
NAMES = ["Anna", "Bruno", "Chen", "Dara", "Emil", "Farid", "Greta", "Hugo", "Ines", "Jonas", "Kofi"]


def sheet(rows, columns):
    header = ["Store", *(f"Week {c}" for c in range(1, columns))]
    return [
        header,
        *([f"Store {r}", *(str((r * 37 + c * 91) % 900 + 100) for c in range(1, columns))] for r in range(1, rows)),
    ]


def printed(rows, titles, across_first, heading="hebo"):
    """As a spreadsheet prints it; `titles` repeats the first row and the first column on every page."""

    def runs(count, size):
        size -= titles
        return [[0] * titles + list(range(i, min(i + size, count))) for i in range(titles, count, size)]

    bands, stripes = runs(len(rows), ROWS_A_PAGE), runs(len(rows[0]), COLUMNS_A_PAGE)
    pages = product(bands, stripes) if across_first else ((band, stripe) for stripe in stripes for band in bands)
    with pymupdf.open() as pdf:
        for band, stripe in pages:
            shape = pdf.new_page().new_shape()
            for (i, r), (j, c) in product(enumerate(band), enumerate(stripe)):
                font = "helv" if r else heading
                indent = WIDTH - 4 - pymupdf.get_text_length(rows[r][c], font, 10) if c else 0
                shape.insert_text((55 + j * WIDTH + indent, 80 + i * PITCH), rows[r][c], fontname=font, fontsize=10)
            shape.commit()
        return pdf.tobytes()


@pytest.mark.parametrize("across_first", [False, True])
@pytest.mark.parametrize("titles", [0, 1])
@pytest.mark.parametrize("size", [(60, 11), (47, 8)], ids=["in four pages", "one row and one column over"])
def test_a_sheet_that_goes_on_down_and_to_the_right_is_one_table(size, titles, across_first):
    (table,) = tabx.extract(printed(rows := sheet(*size), titles, across_first)).tables
    assert [[cell.text for cell in row] for row in table.grid()] == rows
    assert [part.page for part in table.parts] == [1, 2, 3, 4]


@pytest.mark.parametrize("across_first", [False, True])
def test_a_second_band_that_nearly_fills_its_pages_goes_below_the_first_and_not_beside_it(across_first):
    (table,) = tabx.extract(printed(rows := sheet(86, 11), titles=0, across_first=across_first)).tables
    assert [[cell.text for cell in row] for row in table.grid()] == rows


def test_a_page_with_no_sign_of_a_header_is_joined_by_the_labels_that_it_repeats():
    rows = [["Store", *(f"Shift {letter}" for letter in "ABCDEFGHIJKL")]]
    rows += [[f"Store {r}", *(NAMES[(r * 5 + c * c) % 11] for c in range(12))] for r in range(1, 20)]
    (table,) = tabx.extract(printed(rows, titles=1, across_first=True, heading="helv")).tables
    assert [[cell.text for cell in row] for row in table.grid()] == rows


def test_a_third_page_of_names_with_the_same_rows_goes_beside_the_second():
    more = [["Owner", "Deputy"], *([NAMES[r * 5 % 11], NAMES[r * 3 % 11]] for r in range(1, 20))]
    rows = [row + rest for row, rest in zip(sheet(20, 2 * COLUMNS_A_PAGE), more, strict=True)]
    (table,) = tabx.extract(printed(rows, titles=0, across_first=True, heading="helv")).tables
    assert [[cell.text for cell in row] for row in table.grid()] == rows


def test_a_last_column_of_names_is_kept_when_every_page_is_full():
    rows = [[*row, NAMES[r * 5 % 11] if r else "Owner"] for r, row in enumerate(sheet(2 * ROWS_A_PAGE, COLUMNS_A_PAGE))]
    (table,) = tabx.extract(printed(rows, titles=0, across_first=False, heading="helv")).tables
    assert [[cell.text for cell in row] for row in table.grid()] == rows


@pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not on PATH")
def test_random_workbooks_printed_by_libreoffice_give_back_their_rows(tmp_path):
    for pdf, shown in printed_sheets(tmp_path, count=6, seed=2, most_rows=70):
        assert rows_given_back(tabx.extract(pdf), shown) == len(shown), pdf.name
