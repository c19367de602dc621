"""A review of a template's run."""

import json
from pathlib import Path

import pytest

import tabx
from tabx.corrections.model import Span
from tabx.options import Options
from tabx.review.editing.edits import Edit
from tabx.review.editing.reshaping import EditError
from tabx.templates.file import load
from tests.pictures import texts
from tests.plans import stock_plan
from tests.reports import STOCK, report
from tests.reviewing import opened
from tests.runs import put, running_table

CHANGED = [["Item", "Units", "Worth now"], ["Drill", "3", "99.00"], ["Saw", "4", "12.00"]]


@pytest.fixture
def template(misread):
    misread(stock_plan(5), stock_plan(3, page=2))
    columns = [{"header": header} for header in STOCK[0]]
    Path("stock.json").write_text(json.dumps({"format_version": 1, "tables": [{"columns": columns}]}))
    put("a.pdf", report(STOCK[:5], CHANGED))
    return load(Path("stock.json"))


def converted():
    (table,) = tabx.extract("a.pdf", template="stock.json").tables
    return table


def test_rows_under_a_changed_header_are_kept_out_or_taken_in(template, review):
    you = review("a.pdf", options=Options(templates=(template,)))
    assert "under another header" in you.doubt() and converted().doubtful
    you.choose("Keep as it is")
    assert texts(converted()) == STOCK[:5] and not converted().doubtful
    you.choose("Undo")
    assert "Drill" in you.text(".readings")
    you.choose("Take the rows in")
    assert texts(converted()) == STOCK[:5] + CHANGED[1:] and not converted().doubtful


def test_an_edit_after_which_the_file_would_not_fit_is_refused(template):
    review = opened(templates=(template,))
    with pytest.raises(EditError, match="does not fit"):
        review.edit(Edit(action="set-area", page=1, sides=(1,), box=(0, 220, 0, 220)))
    assert not review.store.corrections.pages and texts(review.whole().tables[0]) == STOCK[:5]


def test_an_edit_without_the_template_takes_no_rows_from_it(template, misread):
    lines = {"box": [72, 90, 432, 150], "columns": [192, 312], "rows": [110, 130], "header_rows": 1}
    misread(lines | {"page": 1}, lines | {"page": 2})
    review = opened(running_table(STOCK[0], STOCK[1:3], STOCK[3:5]))
    assert len(review.whole().tables) == 2
    review.edit(Edit(action="set-text", page=1, block=Span.of(1, 0), text="Drill"))
    assert texts(converted()) == [STOCK[0], ["Drill", *STOCK[1][1:]], *STOCK[2:5]]
