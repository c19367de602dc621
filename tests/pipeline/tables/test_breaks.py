"""Pieces are made by hand here, rightly or wrongly cut, so that no network has a say."""

import numpy as np
import pytest

import tabx
from benchmarks.breaks import KINDS, broken_statement, outcome
from tabx import pipeline
from tabx.document import Cell, Table
from tabx.options import Options
from tabx.page import Page, Word, centres_inside, hull, word_boxes
from tabx.pipeline.detect.tables import Region
from tabx.pipeline.layout.phrases import page_to_layout
from tabx.pipeline.layout.style import styled
from tabx.pipeline.layout.text import join_words
from tabx.pipeline.tables.page_text import PageText, around
from tabx.pipeline.tables.pieces import place
from tabx.pipeline.tables.reading import PageResult, Reading

PLACES, PITCH, LETTER = (50, 120, 380, 460), 14, 5
HEADER = "Date|Details|Paid out|Paid in"
FIRST = [
    HEADER,
    *(f"{13 + i}/05/2024|Shop {'abc'[i % 3]}|{'|' * (i % 4 == 1)}{i + 1}1.50" + "|" * (i % 4 != 1) for i in range(9)),
]
LATER = ["23/05/2024|Rent|400.00|", "24/05/2024|Salary||2,100.00", "25/05/2024|Tea|3.20|"]
AS_PRINTED, FUSED = (0, 1, 2, 3), (0, 1, 2, 2)


def words_of(text, col, y, shift=0):
    x, words = PLACES[col] + shift - (col > 1) * LETTER * len(text), []
    for word in text.split():
        words.append(Word(word, x, y - 9, x + LETTER * len(word), y, 9, bold=text in HEADER.split("|")))
        x = words[-1].x1 + LETTER
    return words


def page(number, *tables, loose=(), shift=0):
    """Each table is its top, its lines and each printed column's place in it. A loose line is its height and texts."""
    made = [_table(number, top, lines, cuts, shift) for top, lines, cuts in tables]
    words = [word for table in made for cell in table.cells for word in cell.words]
    words += [w for y, line in loose for col, text in enumerate(line.split("|")) for w in words_of(text, col, y, shift)]
    layout = page_to_layout(upright := Page(number, 595, 842, words))
    text, pieces = PageText.of(upright, None), []
    for table in made:
        box = hull(word_boxes([word for cell in table.cells for word in cell.words]))
        cells = np.flatnonzero(centres_inside(layout.boxes, box))
        pieces.append(place(table, Region(cells, cells[:0], cells[:0]), layout, text, None))
    return PageResult(number, pieces, texts=[text])


def _table(number, top, lines, cuts, shift):
    cells = []
    for row, line in enumerate(lines):
        y, texts = top + PITCH * row, line.split("|")
        for col in range(max(cuts) + 1):
            words = [w for i, text in enumerate(texts) if cuts[i] == col for w in words_of(text, i, y, shift)]
            box = around(words) if words else (0, y - 9, 0, y)
            cells.append(styled(Cell(row=row, col=col, text=join_words(words), bbox=box, page=number), words))
    return Table(cells=cells, parts=[], header_rows=int(lines[0] == HEADER))


def opening(lines=FIRST, cuts=AS_PRINTED, **more):
    return page(1, (740 - PITCH * len(lines), lines, cuts), **more)


def tables_of(*pages):
    return pipeline.to_document(Reading("a", len(pages), list(pages)), Options()).tables


def lines_of(table):
    return ["|".join(cell.text for cell in row) for row in table.grid()]


@pytest.mark.parametrize("shift", [0, 35, -30, 80])
@pytest.mark.parametrize("header", [[], [HEADER]])
def test_columns_that_a_page_fused_are_parted_whatever_its_margin(shift, header):
    (table,) = tables_of(opening(), page(2, (100, header + LATER, FUSED), shift=shift))
    assert lines_of(table) == FIRST + LATER and not table.doubtful


@pytest.mark.parametrize("row", LATER[:2])
def test_a_column_that_a_page_does_not_use_stays_empty(row):
    (table,) = tables_of(opening(), page(2, (100, [row] * 3, FUSED), shift=80))
    assert lines_of(table)[len(FIRST) :] == [row] * 3


def test_a_later_page_corrects_the_first():
    (table,) = tables_of(opening(cuts=FUSED), page(2, (100, LATER, AS_PRINTED)))
    assert lines_of(table) == FIRST + LATER


def test_an_amount_between_two_columns_is_doubted():
    second = page(2, (100, LATER * 2, FUSED))
    for word in second.pieces[0].table.cells[2].words:
        word.x0, word.x1 = word.x0 + 33, word.x1 + 33
    (table,) = tables_of(opening(), second)
    assert table.doubtful and (table.doubts[0].kind, table.doubts[0].rows) == ("break", [len(FIRST)])


def test_headers_in_another_order_begin_another_table():
    second = page(2, (100, ["Date|Details|Paid in|Paid out", *LATER], AS_PRINTED))
    assert len(tables_of(opening(), second)) == 2


@pytest.mark.parametrize(("second", "count"), [("Oldal 2", 1), ("Oldal 1", 1), ("Oldal 7", 2), ("Terms", 2)])
def test_what_comes_back_on_the_next_page_parts_nothing(second, count):
    """The line lies well within the page, and is in no language that tabx knows."""
    pages = opening(loose=[(130, "Oldal 1")]), page(2, (200, [HEADER, *LATER], AS_PRINTED), loose=[(130, second)])
    assert len(tables_of(*pages)) == count


@pytest.mark.parametrize(("account", "heights"), [("40512", [2, 13, 2]), ("77301", [2, 10, 2, 4])])
def test_a_box_that_comes_back_stays_a_table_and_parts_nothing(account, heights):
    first = page(1, (100, ["Account|Sheet", "40512|1"], (0, 1)), (600, FIRST, AS_PRINTED))
    second = page(2, (100, ["Account|Sheet", f"{account}|2"], (0, 1)), (200, [HEADER, *LATER], AS_PRINTED))
    assert [table.n_rows for table in tables_of(first, second)] == heights


def test_a_last_row_that_is_too_little_for_a_table_is_not_lost():
    last = page(2, loose=[(100, LATER[0]), (110, "|for May"), (160, "Please tell us within 30 days of any mistake.")])
    (table,) = tables_of(opening(), last)
    assert lines_of(table) == [*FIRST, "23/05/2024|Rent for May|400.00|"] and len(table.parts) == 2


@pytest.mark.parametrize(
    ("head", "tail", "whole"),
    [
        ("22/05/2024|Card|9.00|", "|Ref 4471||", "22/05/2024|Card Ref 4471|9.00|"),
        ("22/05/2024|Card||", "|Bakery|9.00|", "22/05/2024|Card Bakery|9.00|"),
        ("22/05/2024|Card|9.00|", "|Bakery|2.00|", None),
        ("22/05/2024|Card|9.00|", "Savings|||", None),
    ],
)
def test_a_cut_row_goes_on_and_no_other_does(head, tail, whole):
    (table,) = tables_of(opening([*FIRST, head]), page(2, (100, [tail, *LATER], AS_PRINTED)))
    assert lines_of(table)[len(FIRST) : -len(LATER)] == ([whole] if whole else [head, tail])


def test_a_label_that_spans_rows_goes_on_after_the_break():
    first = opening([HEADER, "North|Rent|1.00|", "South|Rent|2.00|", "|Tea|3.00|"])
    cells = first.pieces[0].table.cells
    cells[8].rowspan = 2
    del cells[12]
    (table,) = tables_of(first, page(2, (100, ["|Fuel|4.00|", "East|Rent|5.00|", "West|Tea||6.00"], AS_PRINTED)))
    assert [row[0].text for row in table.grid()] == ["Date", "North", "South", "South", "South", "East", "West"]


@pytest.mark.parametrize(
    ("caption", "between", "rows"),
    [("Table 1. Money", "Panel B", ["Panel B|||"]), (None, "(continued)", []), (None, "Panel B", None)],
)
def test_panels_and_continued_sections_are_one_table(caption, between, rows):
    found = page(1, (100, FIRST, AS_PRINTED), (270, [HEADER, *LATER], AS_PRINTED), loose=[(250, between)])
    found.pieces[0].table.caption = caption
    wanted = [FIRST, [HEADER, *LATER]] if rows is None else [FIRST + rows + LATER]
    assert list(map(lines_of, tables_of(found))) == wanted


@pytest.mark.parametrize("kind", KINDS)
def test_a_printed_statement_keeps_its_amounts_in_their_columns(kind):
    made = broken_statement(1, {kind}, pages=2)
    assert outcome(tabx.extract(made.pdf), made.rows).startswith("in their columns")


def test_a_box_that_was_read_as_the_top_of_a_piece_heads_none_of_its_rows():
    box = ["Account|Sheet", "Savings|1"]
    first = page(1, (100, box, (0, 1)), (600, FIRST, AS_PRINTED))
    second = page(2, (100, [box[0], "Savings|2", *LATER], AS_PRINTED))
    assert list(map(lines_of, tables_of(first, second))) == [box, FIRST + LATER]


def test_the_rest_of_a_row_is_no_running_head_though_two_pages_start_with_it():
    full = ["|by card||", *FIRST[1:] * 5]
    (table,) = tables_of(opening(), page(2, (70, full, AS_PRINTED)), page(3, (70, full[:4], AS_PRINTED)))
    assert sum("by card" in cell.text for cell in table.cells) == 2


@pytest.mark.parametrize(("label", "count"), [("Total lease cost", 2), ("Other", 1)])
def test_under_a_header_of_years_any_total_ends_a_table(label, count):
    lines = ["Item||2024|2023", "Rent||1.00|2.00", f"{label}||3.00|4.00"]
    pages = opening(lines, (0, 0, 1, 2)), page(2, (100, [lines[0], "Yield||5.00|6.00"], (0, 0, 1, 2)))
    for found in pages:
        found.pieces[0].table.header_rows = 1
    assert len(tables_of(*pages)) == count
