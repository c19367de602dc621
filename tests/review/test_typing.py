"""Keys and clicks in a real browser: they do what they would in a spreadsheet, and no more."""

import tabx
from tabx.review.store import Store
from tests.pictures import texts
from tests.plans import doubt, stock_plan, x_of, y_of
from tests.reports import STOCK, report
from tests.runs import put


def converted():
    return list(map(texts, tabx.extract("a.pdf").tables))


def test_typing_over_cells_gives_their_texts_even_while_a_save_is_slow(misread, review, hold):
    misread(stock_plan())
    you = review(put("a.pdf", report(STOCK)))
    go_on = hold(Store, "save")
    you.cell("Pump").click()
    you.page.keyboard.type("Theft\nhard luck\n-Kit?")
    for key in ("ArrowDown", "Backspace", "Backspace"):
        you.page.keyboard.press(key)
    typed = ["Item", "Theft", "hard luck", "-Kit?", "", "Total"]
    assert [row[0] for row in you.rows()] == typed and you.text("#saved") == "Saving…"
    go_on.set()
    you.settle()
    assert converted() == [you.rows()] == [[[text, *row[1:]] for text, row in zip(typed, STOCK, strict=True)]]
    assert tabx.extract("a.pdf").tables[0].header_rows == 1 and "saved" in you.text("#saved")


def test_what_is_typed_behind_a_slow_edit_goes_to_the_cell_that_the_keys_chose(misread, review, hold):
    misread(stock_plan())
    you = review(put("a.pdf", report(STOCK)))
    go_on = hold(Store, "save")
    you.cell("Pump").click()
    for key in ("Alt+Shift+R", "ArrowDown", "Enter", "Enter", *"Theft", "Enter"):
        you.page.keyboard.press(key)
    go_on.set()
    you.settle()
    assert [row[0] for row in converted()[0]] == ["Item", "Pump Valve", "Hose", "Theft", "Total"]


def test_a_double_click_deletes_one_table_and_answers_one_doubt(misread, review):
    lower = stock_plan(box=[x_of(0), y_of(3), x_of(3), y_of(6)], rows=[y_of(4), y_of(5)], header_rows=0)
    misread(stock_plan(3), lower, doubts=[doubt("ocr", [row], [1]) for row in (1, 2)])
    you = review(put("a.pdf", report(STOCK)))
    you.button("Keep as it is").dblclick(delay=150)
    you.settle()
    assert [each.kind for each in tabx.extract("a.pdf").tables[0].doubts].count("ocr") == 1
    you.cell("Pump").click()
    you.button("Delete table").dblclick()
    you.press("Alt+Delete", "Backspace")
    assert converted() == [STOCK[3:]]


def test_a_text_that_cannot_be_saved_is_kept_and_said_to_be_unsaved(misread, review, serve):
    misread(stock_plan())
    you = review(put("a.pdf", report(STOCK)))
    serve.stop()
    you.cell("Pump").click()
    you.page.keyboard.type("Bilge pump\n")
    you.settle()
    assert you.rows()[1][0] == "Bilge pump" and you.text("#saved") == "Not saved"
    assert "Not saved: Bilge pump" in you.text("#alerts") and "are saved" not in you.text("body")


def test_a_text_is_saved_once_the_obstacle_is_gone(misread, review):
    misread(stock_plan())
    path = put("a.pdf", report(STOCK))
    you = review(path)
    path.rename("away.pdf")
    you.cell("Pump").click()
    you.page.keyboard.type("Bilge pump\n")
    you.settle()
    assert "can no longer be read" in you.text("#alerts")
    path.with_name("away.pdf").rename(path)
    you.choose("Try again")
    assert converted()[0][1][0] == "Bilge pump" and not you.text("#alerts")
