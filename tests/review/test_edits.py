from pathlib import Path

import pymupdf
import pytest

import tabx
from tabx.corrections.model import Span
from tabx.errors import OutputError
from tabx.pipeline.read import Pdf
from tabx.review.editing.edits import Edit
from tabx.review.editing.reshaping import EditError
from tests.pictures import as_pdf, page_image, texts
from tests.plans import correct, doubt, fused_rows, stock_plan, x_of, y_of
from tests.reports import STOCK, STOCK_AREA, report
from tests.reviewing import at, edited, opened
from tests.runs import running_table

WRONG_TOTAL = [*STOCK[:-1], ["Total", "537", "1,922.75"]]


def test_lines_are_added_moved_and_removed(misread):
    misread(stock_plan(columns=[x_of(2)], rows=[y_of(line) for line in (1, 2, 3, 4, 5.9)]))
    review = opened(report(STOCK))
    assert edited(review, "add-column-line", box=at(x_of(1), y_of(2)))[:4] == STOCK[:4]
    assert edited(review, "move-row-line", line=4, box=at(x_of(1), y_of(5))) == STOCK
    assert edited(review, "remove-row-line", line=1, count=2)[1] == [
        "Pump Valve Hose",
        "12 140 75",
        "1,204.50 386.15 92.10",
    ]
    review.undo()
    assert texts(review.whole().tables[0]) == STOCK
    review.redo()
    assert review.whole().tables[0].n_rows == 4


def test_merges_and_typed_texts_stay_with_their_cells(misread):
    misread(stock_plan())
    review = opened(report(STOCK))
    edited(review, "merge-cells", block=Span(0, 4, 2, 5))
    edited(review, "set-text", block=Span.of(3, 2), text=" 92.11 ")
    rows = edited(review, "remove-row-line", line=0)
    assert rows[2:4] == [["Hose", "75", "92.11"], ["Clamp 310", "Clamp 310", "40.00"]]
    assert edited(review, "remove-column-line", line=1)[2] == ["Hose", "75 92.11"]
    assert edited(review, "part-cells", block=Span.of(3, 0))[3] == ["Clamp", "310 40.00"]
    edited(review, "set-header", line=2)
    assert review.whole().tables[0].header_rows == 2


def test_a_line_through_a_word_leaves_its_cell_whole(misread):
    misread(stock_plan(columns=[x_of(2)]))
    rows = [*STOCK[:3], ["Hose-and-coupling-assembly-kit-complete", "", "92.10"], *STOCK[4:]]
    review = opened(report(rows))
    edited(review, "add-column-line", box=at(x_of(1), y_of(1)))
    assert [cell.colspan for cell in review.whole().tables[0].cells if cell.col == 0] == [1, 1, 1, 2, 1, 1]


def test_a_line_that_is_dragged_out_of_the_words_parts_their_rows(misread):
    misread(stock_plan(columns=[x_of(2)], merged=["A6:B6"]))
    review = opened(report(STOCK))
    assert edited(review, "add-column-line", box=at(x_of(0) + 17, y_of(1)))[1][:2] == ["Pump 12"] * 2
    assert edited(review, "move-column-line", line=0, box=at(x_of(1), y_of(1)))[:5] == STOCK[:5]
    assert review.whole().tables[0].cells[-1].colspan == 3


@pytest.mark.parametrize(
    ("there", "back"),
    [
        ({"action": "merge-cells", "block": Span(0, 1, 2, 3)}, {"action": "part-cells", "block": Span.of(1, 0)}),
        ({"action": "remove-row-line", "line": 1}, {"action": "add-row-line", "box": at(x_of(1), y_of(2))}),
        ({"action": "remove-column-line", "line": 0}, {"action": "add-column-line", "box": at(x_of(1), y_of(2))}),
        ({"action": "delete-table"}, {"action": "draw-table", "box": STOCK_AREA}),
        (
            {"action": "set-area", "sides": (3,), "box": at(0, y_of(2))},
            {"action": "set-area", "sides": (3,), "box": at(0, y_of(6))},
        ),
    ],
)
def test_typed_texts_outlast_an_edit_and_its_reverse(misread, there, back):
    rows = [*STOCK[:1], ["Pump", "", "1,204.50"], *STOCK[2:]]
    misread(stock_plan())
    review = opened(path=correct("a.pdf", report(rows), stock_plan(texts={"A3": "Gate valve"})))
    edited(review, "set-text", block=Span.of(1, 1), text="13")
    typed = edited(review, "set-text", block=Span.of(2, 1), text="")
    assert typed[1:3] == [["Pump", "13", "1,204.50"], ["Gate valve", "", "386.15"]]
    assert edited(review, **there) != typed
    assert edited(review, **back) == typed


def test_joining_two_rows_fuses_no_others_through_their_spans(misread):
    misread(stock_plan(merged=["A2:A3", "A4:A5", "B4:C4"]))
    review = opened(report(STOCK))
    assert edited(review, "remove-row-line", line=2)[1:4] == [
        ["Pump Valve", "12", "1,204.50"],
        ["Pump Valve", "140 75 92.10", "386.15"],
        ["Hose Clamp", "310", "40.00"],
    ]


def test_a_table_is_deleted_drawn_and_resized(misread):
    misread(stock_plan())
    review = opened(report(STOCK))
    assert edited(review, "set-area", sides=(3,), box=at(0, y_of(4))) == STOCK[:4]
    assert len(review.whole().tables) == 1
    assert edited(review, "set-area", sides=(2,), box=at(x_of(2), 0)) == [row[:2] for row in STOCK[:4]]
    assert edited(review, "set-area", sides=(2, 3), box=at(x_of(3), y_of(6))) == STOCK
    assert edited(review, "delete-table") is None
    assert edited(review, "draw-table", box=STOCK_AREA) == STOCK
    with pytest.raises(EditError, match="no text in that box"):
        review.edit(Edit(action="draw-table", page=1, box=(10, 700, 90, 790)))


def test_a_table_within_another_keeps_its_words_when_that_is_edited(misread):
    misread(stock_plan())
    review = opened(report(STOCK))
    edited(review, "draw-table", box=(x_of(1), y_of(2), x_of(3), y_of(4)))
    inner = texts(review.whole().tables[1])
    edited(review, "set-header", line=0)
    assert texts(review.whole().tables[1]) == inner == [row[1:] for row in STOCK[2:4]]
    assert sum(cell.text == "386.15" for table in review.whole().tables for cell in table.cells) == 1


def test_rows_that_only_a_cut_column_had_text_in_go_with_it(misread):
    misread(stock_plan(7, merged=["A3:B3"]))
    review = opened(report([*STOCK[:2], ["", "", "axis"], *STOCK[2:]]))
    assert edited(review, "set-area", sides=(2,), box=at(x_of(2), 0)) == [row[:2] for row in STOCK]


def test_parting_hands_back_words_from_beyond_the_lines(misread):
    misread(stock_plan(overflows=[{"box": [x_of(1), y_of(1), x_of(2), y_of(2)], "cell": "A2"}]))
    review = opened(report(STOCK))
    assert edited(review, "set-header", line=1)[1] == ["Pump 12", "", "1,204.50"]
    assert edited(review, "part-cells", block=Span.of(1, 0)) == STOCK


def test_the_table_below_is_taken_as_the_rest_with_its_own_lines(misread):
    seam = doubt("seam", [3, 4, 5], [0, 1, 2], "set-area", STOCK_AREA)
    seam.rows, seam.message = [2], "the table below may be the rest of this one"
    lower = stock_plan(box=[x_of(0), y_of(3), x_of(3), y_of(6)], rows=[y_of(4), y_of(5)], header_rows=0)
    misread(stock_plan(3), lower, doubts=[seam])
    review = opened(report(STOCK))
    review.take(1, question_about(review, "set-area").key)
    assert list(map(texts, tabx.extract("a.pdf").tables)) == [STOCK]


def test_a_title_that_is_cut_off_becomes_the_caption(misread):
    misread(stock_plan(7, header_rows=2))
    review = opened(report([["Stock in May", "", ""], *STOCK]))
    assert edited(review, "set-area", sides=(1,), box=at(0, y_of(1))) == STOCK
    assert (review.whole().tables[0].caption, review.whole().tables[0].header_rows) == ("Stock in May", 1)


def test_a_column_changes_on_every_page_of_its_table(misread, monkeypatch):
    monkeypatch.setattr("tabx.review.review.QUICK_CELLS", 0)
    plan = {"box": [72, 90, 432, 750], "columns": [312], "rows": list(range(110, 750, 20)), "header_rows": 1}
    misread(*(plan | {"page": page} for page in (1, 2, 3)))
    review = opened(running_table(STOCK[0], *[STOCK[1:5] * 8] * 3))
    assert edited(review, "add-column-line", box=at(192, 200)) == [STOCK[0], *STOCK[1:5] * 24]
    edited(review, "part-table", page=3)
    assert [table.n_rows for table in review.whole().tables] == [65, 33]
    assert len(edited(review, "join-below", page=3)) == 97


@pytest.mark.parametrize("turn", [90, 180, 270])
def test_a_table_on_its_side_is_corrected_where_it_is_seen(tabx_command, turn):
    with pymupdf.open(stream=report(STOCK)) as pdf:
        pdf[0].set_rotation(turn)
        review = opened(pdf.tobytes())
        area, line = (tuple(pymupdf.Rect(box) * pdf[0].rotation_matrix) for box in (STOCK_AREA, at(x_of(1), y_of(2))))
    assert edited(review, "draw-table", box=area) == STOCK
    assert edited(review, "remove-column-line", line=0)[1] == ["Pump 12", "1,204.50"]
    assert edited(review, "add-column-line", box=line) == STOCK


def test_lines_follow_the_skew_of_a_scan(tabx_command, ocr_models):
    review = opened(as_pdf(page_image().crop((100, 360, 960, 700)).rotate(3, fillcolor=255)), ocr_models=ocr_models)
    (laid,) = review.laid(1)
    before, (x, y) = (
        texts(laid.piece.table),
        laid.filled.frame.to_page([laid.filled.plan.box[2] - 5, laid.filled.plan.rows[2]])[0],
    )
    review.edit(Edit(action="remove-row-line", page=1, line=2))
    assert texts(review.whole().tables[0])[2][0] == "Valve Hose"
    review.edit(Edit(action="add-row-line", page=1, box=at(x, y)))
    assert texts(review.whole().tables[0]) == before and before[:5] == STOCK[:5]


def line(x0, y0, x1, y1):
    return x_of(x0), y_of(y0), x_of(x1), y_of(y1)


ALL_ROWS, ALL_COLUMNS = list(range(len(STOCK))), [0, 1, 2]
OTHER_READINGS = {
    "add-row-line": fused_rows(),
    "remove-row-line": (
        stock_plan(rows=[y_of(at) for at in (1, 2, 2.9, 3, 4, 5)]),
        doubt("rows", [2, 3], ALL_COLUMNS, "remove-row-line", line(0, 2.9, 3, 2.9), [STOCK[2]]),
    ),
    "add-column-line": (
        stock_plan(columns=[x_of(2)]),
        doubt("columns", ALL_ROWS, [0], "add-column-line", line(1, 0, 1, 6), [row[:2] for row in STOCK]),
    ),
    "remove-column-line": (
        stock_plan(columns=[x_of(1), x_of(1.2), x_of(2)]),
        doubt("columns", ALL_ROWS, [1, 2], "remove-column-line", line(1.2, 0, 1.2, 6), [row[1:2] for row in STOCK]),
    ),
    "part-cells": (stock_plan(merged=["B3:C3"]), doubt("cells", [2], [1, 2], "part-cells", texts=[STOCK[2][1:]])),
    "set-text": (stock_plan(texts={"A2": "Purnp"}), doubt("ocr", [1], [0], "set-text", texts=[["Pump"]])),
    "set-area": (stock_plan(5), doubt("left-out", [4], ALL_COLUMNS, "set-area", STOCK_AREA)),
}
OTHER_READINGS["set-area"][1].message = "a line below the table was left out"


def question_about(review, action):
    return next(each for each in review.questions(1) if each.doubt.other and each.doubt.other.action == action)


@pytest.mark.parametrize("action", OTHER_READINGS)
def test_each_other_reading_is_one_edit(misread, action):
    plan, own = OTHER_READINGS[action]
    misread(plan, doubts=[own])
    review = opened(report(STOCK))
    review.take(1, question_about(review, action).key)
    (table,) = tabx.extract("a.pdf").tables
    assert texts(table) == STOCK and not table.doubtful


def test_what_ocr_would_next_read_is_offered_in_a_corrected_table(misread, monkeypatch):
    def unsure(*given, read=Pdf.read, **named):
        page = read(*given, **named)
        for word in (word for word in page.words if word.text == "140"):
            word.confidence, word.other_reading = 0.6, "146"
        return page

    monkeypatch.setattr(Pdf, "read", unsure)
    misread()
    review = opened(path=correct("a.pdf", report(STOCK[:5]), stock_plan(5)))
    review.take(1, question_about(review, "set-text").key)
    (table,) = tabx.extract("a.pdf").tables
    assert texts(table)[2][1] == "146" and not table.doubtful


def test_a_merge_and_a_deletion_are_other_readings_too(misread):
    merge = doubt("cells", [2], [0, 1], "merge-cells", texts=[["Valve 140", ""]])
    misread(stock_plan(), doubts=[merge, doubt("table", ALL_ROWS, ALL_COLUMNS, "delete-table")])
    review = opened(report(STOCK))
    review.take(1, question_about(review, "merge-cells").key)
    assert review.whole().tables[0].grid()[2][1].text == "Valve 140"
    review.undo()
    review.take(1, question_about(review, "delete-table").key)
    assert tabx.extract("a.pdf").tables == []


def test_the_other_doubts_stay_open_after_an_edit_and_a_kept_one_does_not(misread):
    plan, own = fused_rows()
    misread(plan, doubts=[own])
    review = opened(report(STOCK))
    edited(review, "remove-row-line", line=0)
    question = question_about(review, "add-row-line")
    assert question.doubt.message == "row 2 may be two rows" and question.doubt.other.texts == STOCK[2:4]
    review.keep(1, question.key, whole_table=True)
    (table,) = tabx.extract("a.pdf").tables
    assert table.n_rows == 4 and not table.doubtful


def test_a_total_that_was_kept_is_checked_again_after_an_edit(misread):
    misread(stock_plan())
    review = opened(report(WRONG_TOTAL))
    review.keep(1, review.questions(1)[0].key)
    assert not tabx.extract("a.pdf").tables[0].doubtful
    edited(review, "set-text", block=Span.of(1, 2), text="1,304.50")
    assert "1,822.75" in review.whole().tables[0].warnings[0]


def test_corrections_for_an_earlier_content_are_set_aside(misread):
    misread(stock_plan())
    correct("a.pdf", report(WRONG_TOTAL), stock_plan())
    earlier = Path("a.pdf.corrections.json").read_bytes()
    review = opened(report(STOCK))
    edited(review, "set-header", line=0)
    assert [path.read_bytes() for path in Path().glob("a.pdf.old-*")] == [earlier]
    review.undo()
    assert not Path("a.pdf.corrections.json").exists()


def test_an_edit_that_cannot_be_saved_is_not_made(misread):
    misread(stock_plan())
    review, other = opened(report(STOCK)), opened()
    edited(other, "set-header", line=0)
    with pytest.raises(OutputError, match="changed by something else"):
        review.edit(Edit(action="delete-table", page=1))
    assert len(review.whole().tables) == 1 and tabx.extract("a.pdf").tables[0].header_rows == 0


def test_only_the_page_in_view_is_read_for_it(misread, monkeypatch):
    monkeypatch.setattr("tabx.review.review.QUICK_CELLS", 0)
    misread(stock_plan(page=9))
    review = opened(report(*[None] * 8, STOCK))
    assert texts(review.around(9).document.tables[0]) == STOCK and review.session.read_numbers == [9]
    while not review.is_settled:
        review.work()
    assert review.session.read_numbers == list(range(1, 10))
    review.edit(Edit(action="set-text", page=9, block=Span.of(1, 2), text="1,304.50"))
    assert review.is_provisional(review.around(9))
    while not review.is_settled:
        review.work()
    assert not review.is_provisional(review.around(9)) and review.questions(9)[0].doubt.kind == "total"
    review.undo()
    assert review.is_settled and texts(review.around(9).document.tables[0]) == STOCK
