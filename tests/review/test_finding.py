"""Finding one's way among files, tables and pages, in a real browser."""

from pathlib import Path

import pymupdf

import tabx
from tabx.review.files import Files
from tests.plans import correct, doubt, stock_plan, x_of, y_of
from tests.reports import STOCK, report
from tests.runs import put

WRONG_TOTAL = [*STOCK[:-1], ["Total", "537", "1,922.75"]]


def test_a_folder_shows_each_wait_skips_no_file_and_says_when_it_is_done(misread, review, hold):
    misread(stock_plan())
    paths = put("a.pdf", report(STOCK)), put("b.pdf", report(WRONG_TOTAL)), put("c.pdf", report(WRONG_TOTAL))
    you = review(*paths, command="tabx convert in -o out")
    go_on = hold(Files, "_opened")
    you.button("Next open file").dblclick()
    you.page.keyboard.press("]")
    assert you.doubt() == "Opening b.pdf…" and you.rows() == []
    go_on.set()
    you.settle()
    assert you.page.locator("#files option").all_text_contents() == ["✓ a.pdf", "○ b.pdf", "○ c.pdf"]
    assert you.page.locator("#files").input_value() == "1"
    you.press("]")
    you.press("Shift+K")
    assert you.page.locator("#files").input_value() == "1" and you.text("#open-files") == "1 of 3 open"
    you.press("Shift+K")
    assert you.doubt() == "The folder is done" and you.text("#doubt code") == "tabx convert in -o out"


def test_a_locked_file_is_passed_or_opened_with_its_password(misread, review):
    misread(stock_plan())
    you = review(put("a.pdf", report(STOCK, password="hush")), put("b.pdf", report(STOCK)))
    assert you.doubt() == "a.pdf is locked."
    you.choose("Pass it")
    assert you.rows() == STOCK
    you.press("[")
    for password, outcome in (("loud", "That password does not open it."), ("hush", "The folder is done")):
        you.page.keyboard.type(password)
        you.press("Enter")
        assert you.doubt() == outcome


def test_a_replaced_document_is_noticed_unasked_and_its_old_corrections_are_answered_for(misread, review):
    misread(stock_plan())
    you = review(correct("a.pdf", report(WRONG_TOTAL), stock_plan()))
    put("a.pdf", report(STOCK))
    you.page.get_by_text("a.pdf has been replaced").wait_for()
    you.choose("Open it again")
    assert you.rows() == STOCK and "are not applied" in you.doubt()
    you.choose("Go on without them")
    assert not tabx.extract("a.pdf").notices and len(list(Path().glob("a.pdf.old-*"))) == 1


def test_tables_are_found_by_title_or_in_turn_and_a_reload_keeps_the_place(misread, review):
    titles = ["Stock in May", "Résumé of returns", "Stock in June"]
    misread(*(stock_plan(page=page, caption=title) for page, title in enumerate(titles, 1)))
    you = review(put("a.pdf", report(STOCK, STOCK, STOCK)))
    you.press("f")
    assert you.page.locator("#find-list .title").all_text_contents() == titles
    you.page.keyboard.type("resume")
    you.press("Enter")
    assert you.text("[data-legend=caption]") == titles[1]
    you.press(".", "+")
    you.cell("Hose").click()
    width = you.page.locator("#drawing").bounding_box()["width"]
    you.page.reload()
    you.settle()
    assert (you.text("[data-legend=caption]"), you.text("#tables .focus")) == (titles[2], "Hose")
    assert you.page.locator("#drawing").bounding_box()["width"] == width

    you.choose("Save as template")
    assert [box.is_checked() for box in you.page.locator("#template-tables input").all()] == [False, False, True]
    you.choose("None")
    assert not you.page.locator("#template-tables :checked").count()


def test_a_sideways_page_is_turned_and_edited_as_it_is_seen(review):
    with pymupdf.open(stream=report(STOCK)) as pdf:
        pdf[0].set_rotation(90)
        start, end = (tuple(pymupdf.Point(x_of(x), y_of(1.5)) * pdf[0].rotation_matrix) for x in (2, 1.5))
        you = review(put("a.pdf", pdf.tobytes()))

    def lies_level():
        first, second = (you.page.locator(f"#pieces [data-cell='0-0-{col}']").bounding_box() for col in (0, 1))
        return first["x"] < second["x"] and abs(first["y"] - second["y"]) < 1

    assert lies_level()
    you.drag(start, end)
    assert you.rows()[2] == ["Valve", "", "140 386.15"]
    you.choose("Turn")
    assert not lies_level()


def test_the_two_readings_of_a_wide_row_are_shown_whole(misread, review):
    long = {f"{col}{row}": f"A long text that begins alike and ends in {col}{row}" for col in "ABC" for row in (2, 3)}
    line = x_of(0), y_of(2), x_of(3), y_of(2)
    misread(stock_plan(texts=long), doubts=[doubt("rows", [1, 2], [0, 1, 2], "remove-row-line", line)])
    you = review(put("a.pdf", report(STOCK)))
    while you.doubt() != "rows 2 and 3 may be one row":
        you.press("n")
    cells = you.page.locator(".readings td")
    assert cells.evaluate_all("cells => cells.every(cell => cell.scrollWidth <= cell.clientWidth)")
    assert [text[-2:] for text in cells.all_text_contents()] == ["A2", "B2", "C2", "A3", "B3", "C3", "A3", "B3", "C3"]
    last = cells.last.bounding_box()
    assert last["y"] + last["height"] < you.page.locator("#tables").bounding_box()["y"] < 500
