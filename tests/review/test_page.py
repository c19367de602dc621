"""The review page in a real browser, on a laptop's screen."""

import openpyxl

import tabx
from tests.pictures import texts
from tests.plans import fused_rows, stock_plan, x_of, y_of
from tests.reports import STOCK, report
from tests.runs import put


def test_from_a_wrong_table_to_a_workbook_and_a_sibling(misread, review, call_tabx):
    plan, _ = fused_rows()
    misread(plan | {"box": [x_of(0), y_of(0), x_of(3), y_of(5)], "rows": plan["rows"][:-1], "columns": [x_of(2)]})
    you = review(put("may.pdf", report(STOCK)))
    assert you.rows()[1] == ["Pump 12", "1,204.50"]

    you.choose("Column line")
    you.click(x_of(1), y_of(1.5))
    you.choose("Row line")
    you.click(x_of(0.5), y_of(3))
    you.choose("Select")
    assert you.rows() == STOCK[:5]
    you.drag((x_of(0.5), y_of(5)), (x_of(0.5), y_of(6)))
    assert you.rows() == STOCK and you.doubt() == "No table is doubtful"

    you.choose("Download")
    with you.page.expect_download() as download:
        you.choose("Excel workbook")
    assert download.value.suggested_filename == "may.xlsx"
    download.value.save_as("may.xlsx")
    assert list(openpyxl.load_workbook("may.xlsx").active.values)[2:6:3] == [
        ("Valve", 140, 386.15),
        ("Total", 537, 1722.75),
    ]

    you.choose("Save as template")
    you.page.keyboard.type("stock")
    you.press("Enter")
    assert "--template stock.json" in you.page.locator("#template-command").text_content()
    misread(stock_plan(2, page=2))
    put("june.pdf", report(None, [STOCK[0], ["Drill", "3", "99.00"]]))
    assert (
        call_tabx("convert", "june.pdf", "--template", "stock.json", "-o", "-").stdout
        == b"Item,Units,Value\nDrill,3,99.00\n"
    )


def test_the_mouse_moves_merges_edits_deletes_and_draws(misread, review):
    misread(stock_plan())
    you = review(put("a.pdf", report(STOCK)))
    you.drag((x_of(2), y_of(1.5)), (x_of(1.5), y_of(1.5)))
    assert you.rows()[2] == ["Valve", "", "140 386.15"]
    you.choose("Undo")
    you.click(x_of(0.5), y_of(2), times=2)
    assert you.rows()[1][0] == "Pump Valve"
    you.choose("Undo")
    you.drag((x_of(0.5), y_of(4.5)), (x_of(1.5), y_of(4.5)))
    you.choose("Merge")
    assert you.rows()[4] == ["Clamp 310", "40.00"]
    you.choose("Unmerge")

    you.page.locator("#tables").get_by_text("386.15").dblclick()
    you.page.keyboard.type("486.15")
    you.press("Enter", "ArrowUp")
    assert "100.00 less" in you.doubt() and you.page.locator("#value").text_content().startswith("Number: 486.15")

    you.choose("Delete table")
    assert you.rows() == []
    you.drag((x_of(0) - 5, y_of(0) - 5), (x_of(3) + 5, y_of(6) + 5))
    assert you.rows() == [*STOCK[:2], ["Valve", "140", "486.15"], *STOCK[3:]]
    assert you.page.locator(".drawn").is_hidden()
    you.page.get_by_label("Drawn cells").check()
    you.settle()
    assert you.page.locator(".drawn").is_visible() and you.page.locator(".drawn").get_attribute("d").count("M") == 18


def test_doubts_are_answered_by_key_from_page_to_page_and_file_to_file(misread, review):
    plan, doubt = fused_rows()
    doubt.page = 2
    misread(plan | {"page": 2}, doubts=[doubt])
    you = review(put("a.pdf", report(None, STOCK)), put("b.pdf", report(None, STOCK, None)))
    assert you.page.locator("#page").input_value() == "2"
    while you.doubt() != "row 3 may be two rows":
        you.press("n")
    assert you.page.locator(".doubt.current .message").is_visible()
    assert you.page.locator(".readings table").last.locator("td").all_text_contents() == [*STOCK[2], *STOCK[3]]
    you.press("a")
    assert texts(tabx.extract("a.pdf").tables[0]) == STOCK and you.page.locator("#files").input_value() == "1"

    you.page.wait_for_selector(".doubt.current")
    for _ in range(you.page.locator(".doubt").count()):
        you.press("k")
    (kept,) = tabx.extract("b.pdf").tables
    assert kept.n_rows == 5 and not kept.doubtful and you.doubt() == "The folder is done"


def test_the_keyboard_alone_will_do(misread, review):
    misread(stock_plan(columns=[x_of(2)], header_rows=0), stock_plan(page=2))
    you = review(put("a.pdf", report(STOCK, STOCK)))
    you.press("ArrowDown")
    you.press(*["ArrowUp"] * 5, "ArrowLeft", "Alt+h", "Alt+c", "Shift+ArrowLeft", "Enter")
    assert you.rows() == STOCK and you.page.locator("#tables th").count() == 3
    you.press("ArrowDown", "Alt+Shift+R")
    assert you.rows()[1][0] == "Pump Valve"
    you.press("Control+z", "Alt+l", "l", "Shift+ArrowDown", "Enter")
    assert [row[0] for row in you.rows()[1:3]] == ["Pump Valve", ""]
    you.press("Control+z", "Enter")
    you.page.keyboard.type("Bilge pump")
    you.press("Enter", "Alt+o")
    you.page.keyboard.type("Stock")
    you.press("Enter", "PageDown", "j")
    assert tabx.extract("a.pdf").tables[0].caption == "Stock"
    assert [row[0] for row in texts(tabx.extract("a.pdf").tables[0])][1::5] == ["Bilge pump", "Pump"]
    you.press("p", "Alt+Delete", "t", *["Control+Shift+ArrowLeft"] * 3, "Control+Shift+ArrowUp", "Enter")
    assert any("Valve" in cell for row in you.rows() for cell in row)
    you.press("?")
    assert you.page.get_by_text("Take the doubt's other reading").is_visible()


def test_texts_and_names_stay_text(misread, review):
    markup = "<img src=x onerror=alert(1)>"
    misread(stock_plan(texts={"A1": markup, "B2": f"{markup} 1"}, caption=markup, notes=markup))
    you = review(put(f"{markup}.pdf", report(STOCK)))
    you.press("s")
    assert you.rows()[0][0] == markup and you.page.locator("#name").text_content() == f"{markup}.pdf"
    assert markup in you.page.locator("#template-tables").text_content()
    assert you.page.locator("img").count() == 1
