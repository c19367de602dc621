"""The outline, periods and scale of a table, as the sheet shows them and as they are corrected there."""

import pytest

import tabx
from tabx.corrections.model import Span
from tabx.review.editing.edits import Edit
from tabx.review.editing.reshaping import EditError
from tests.plans import stock_plan
from tests.reports import STOCK, report
from tests.reviewing import edited, opened
from tests.runs import put


def test_they_are_corrected_on_the_page_and_reach_the_long_form(misread, review):
    misread(stock_plan())
    you = review(put("a.pdf", report(STOCK)))
    you.cell("Valve").click()
    you.choose("Indent")
    you.cell("Pump").click()
    you.choose("Total")
    assert you.page.locator("#tables .role").all_text_contents() == ["", "total", "", "", "", "total"]

    you.page.locator("#tables [data-column='2']").click()
    you.settle()
    you.page.get_by_label("Period").fill("the other day")
    you.page.get_by_label("Scale").fill("thousands")
    you.press("Enter")
    assert "2023-Q2" in you.text("#meaning-problem")
    you.page.get_by_label("Period").fill("May 2024")
    you.press("Enter")
    assert you.text("#tables [data-column='2']") == "2024-05 · thousands"

    you.choose("Download")
    with you.page.expect_download() as download:
        you.choose("Long form, CSV")
    assert ",Pump,Valve,data,Value,2024-05,386.15,,1000," in download.value.path().read_text()


def test_they_stay_with_their_rows_and_columns_and_the_latest_holds(misread):
    misread(stock_plan())
    review = opened(report(STOCK))
    edited(review, "state", block=Span.of(4, 2), of="column", stated={"scale": "1,000", "unit": "EUR"})
    edited(review, "state", block=Span.of(4, 2), of="row", stated={"scale": "1"})
    edited(review, "remove-row-line", line=1)
    edited(review, "remove-column-line", line=0)
    figures = [(cell.text, cell.unit, cell.scale) for cell in tabx.extract("a.pdf").tables[0].figures()]
    assert figures[-3:] == [("92.10", "EUR", 1000), ("40.00", "EUR", 1), ("1,722.75", "EUR", 1000)]
    edited(review, "state", of="table", stated={"scale": "million"})
    assert {cell.scale for cell in review.whole().tables[0].figures()} == {10**6}


@pytest.mark.parametrize(
    ("of", "stated"), [("table", {"scale": "1.5"}), ("table", {"scale": "0"}), ("column", {"role": "total"})]
)
def test_what_cannot_hold_is_refused(misread, of, stated):
    misread(stock_plan())
    review = opened(report(STOCK))
    with pytest.raises(EditError):
        review.edit(Edit(action="state", page=1, of=of, stated=stated))
    assert not review.store.corrections.pages
