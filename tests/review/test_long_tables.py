"""An edit on one page of a table that runs over several changes the table, and only as it says."""

from pathlib import Path

import pymupdf
import pytest

import tabx
from tabx.corrections.model import Span
from tabx.review.editing.edits import Edit
from tabx.review.editing.reshaping import EditError
from tests.pictures import texts
from tests.plans import stock_plan
from tests.reports import STOCK, report
from tests.reviewing import at, edited, opened
from tests.runs import put, running_table

HEADER = ["Nr.", "Part", "Bin", "Value"]
PAGES = [[[f"{page}{row:02}", f"Pump {page}-{row}", f"B{row}", f"{row}.50"] for row in range(32)] for page in (1, 2, 3)]
ROWS = [row for page in PAGES for row in page]


def plan(page, rows=33, **changes):
    lines = {"columns": [192, 312, 432], "rows": list(range(110, 90 + 20 * rows, 20)), "header_rows": 1}
    return {"page": page, "box": [72, 90, 552, 90 + 20 * rows]} | lines | changes


@pytest.fixture(params=["at once", "page by page"])
def long(misread, monkeypatch, request):
    monkeypatch.setattr("tabx.review.review.QUICK_CELLS", 1000 * (request.param == "at once"))
    misread(plan(1, caption="Table 1. Parts"), plan(2), plan(3, notes="Counted twice"))
    return opened(running_table(HEADER, *PAGES))


@pytest.mark.parametrize("page", [1, 2])
def test_a_header_is_renamed_from_any_page_and_still_known_on_the_others(long, page):
    long.whole()
    assert edited(long, "set-text", page, text="Number") == [["Number", *HEADER[1:]], *ROWS]


def test_a_header_that_is_reshaped_is_still_known_on_the_other_pages(long):
    assert edited(long, "set-header", line=2) == [HEADER, *ROWS]
    assert edited(long, "remove-row-line", line=0)[1:] == ROWS[1:]


def test_a_row_that_is_joined_to_a_repeated_header_does_not_go_with_it(long):
    assert edited(long, "remove-row-line", 2, line=0)[33][0] == "Nr. 200"


def test_a_repeated_header_is_brought_in_and_left_out_by_hand_but_no_run_of_rows(long):
    long.whole()
    assert edited(long, "set-header", 2, line=0) == [HEADER, *PAGES[0], HEADER, *ROWS[32:]]
    assert edited(long, "set-header", 2, line=1) == [HEADER, *ROWS]
    with pytest.raises(EditError, match="The header is on page 1"):
        long.edit(Edit(action="set-header", page=2, line=5))


def test_the_caption_and_the_notes_are_changed_from_any_page(long):
    for page in (2, 1, 3):
        edited(long, "set-caption", page, text=f"Parts {page}")
        edited(long, "set-notes", page, text=f"Note {page}")
        (table,) = long.whole().tables
        assert (table.caption, table.notes) == (f"Parts {page}", f"Note {page}")
    edited(long, "set-caption", 2, text="")
    assert long.whole().tables[0].caption is None


def test_columns_are_joined_on_a_page_that_leaves_one_unused(misread):
    last = [[*row[:1], "", *row[2:]] for row in PAGES[1][:9]]
    with pymupdf.open(stream=running_table(HEADER, PAGES[0])) as pdf:
        pdf.insert_pdf(pymupdf.open(stream=running_table(last[0], last[1:])))
        misread(plan(1), plan(2, 9, columns=[312, 432], header_rows=0))
        review = opened(pdf.tobytes())
    rows = [HEADER, *PAGES[0], *last]
    assert texts(review.whole().tables[0]) == rows
    assert edited(review, "remove-column-line", line=2) == [[*row[:2], " ".join(row[2:])] for row in rows]


def test_without_its_first_piece_the_rest_stands_alone(misread):
    misread(stock_plan(), plan(2), plan(3), plan(4))
    with pymupdf.open(stream=report(STOCK)) as pdf:
        pdf.insert_pdf(pymupdf.open(stream=running_table(HEADER, *PAGES)))
        review = opened(pdf.tobytes())
    edited(review, "join-below", 4)
    edited(review, "set-text", 2, text="Number")
    edited(review, "delete-table", 2)
    assert list(map(texts, review.whole().tables)) == [STOCK, [HEADER, *ROWS[32:]]]
    assert review.whole().notices == ["The corrections in a.pdf.corrections.json were applied."]


def test_the_seams_that_an_edit_notes_do_not_join_pages_against_no_stitch(long):
    edited(long, "remove-column-line", 2, line=1)
    assert [table.n_rows for table in tabx.extract("a.pdf", stitch=False).tables] == [33] * 3


def test_a_cell_that_a_break_has_cut_is_typed_over_whole_or_parted(misread):
    misread(plan(1), plan(2, 3))
    first = [*PAGES[0][:-1], ["131", "Pump with a hose and", "B31", "31.50"]]
    review = opened(running_table(HEADER, first, [["", "two clamps", "", ""], PAGES[1][0]]))
    assert texts(review.whole().tables[0])[32][1] == "Pump with a hose and two clamps"
    assert edited(review, "set-text", 2, block=Span.of(1, 1), text="Kit")[32:] == [
        ["131", "Kit", "B31", "31.50"],
        ROWS[32],
    ]
    review.undo()
    assert edited(review, "part-cells", 2, block=Span.of(1, 1))[32:34] == [first[-1], ["", "two clamps", "", ""]]


def test_on_the_page_a_header_and_a_caption_are_typed_from_page_two(misread, review):
    misread(plan(1, caption="Table 1. Parts"), plan(2), plan(3))
    you = review(put("a.pdf", running_table(HEADER, *PAGES)))
    you.press("PageDown")
    you.cell("Nr.").click()
    you.page.keyboard.type("Number\n")
    you.press("Alt+o")
    you.page.keyboard.type("Spare parts\n")
    you.cell("B3").click()
    you.choose("Join columns")
    (table,) = tabx.extract("a.pdf").tables
    assert texts(table) == [[*row[:2], " ".join(row[2:])] for row in [["Number", *HEADER[1:]], *ROWS]]
    assert you.text("[data-legend=caption]") == table.caption == "Spare parts"
    assert you.rows()[0] == ["Number", "Part", "Bin Value"]
    for _ in range(3):
        you.choose("Undo")
    assert not Path("a.pdf.corrections.json").exists()


def test_a_column_line_is_added_on_a_page_with_another_margin(misread):
    with pymupdf.open(stream=running_table(HEADER, PAGES[0])) as pdf, pymupdf.open() as whole:
        whole.insert_pdf(pdf)
        whole.new_page().show_pdf_page(pdf[0].rect + (-60, 0, -60, 0), pdf)  # noqa: RUF005
        misread(plan(1, columns=[312, 432]), plan(2, box=[12, 90, 492, 750], columns=[252, 372]))
        review = opened(whole.tobytes())
    assert edited(review, "add-column-line", box=at(170, 200)) == [HEADER, *PAGES[0] * 2]
