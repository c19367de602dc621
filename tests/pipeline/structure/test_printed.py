import pytest

import tabx
from tests.pdfs import LEFT, TABLE, baseline, line, make_pdf, show, table, transformed, with_cell

ROWS = with_cell(3, 2, "")
X, Y = LEFT + 250, baseline(3)


def only_table(content):
    (found,) = tabx.extract(make_pdf(content)).tables
    return found


@pytest.mark.parametrize(
    "stamp",
    [
        show(X, Y, "PAID", 13, "Bold", "1 0 0 rg"),
        show(X, Y, "COPY", 10, "Bold", "0.8 g"),
        transformed(f"0.97 0.26 -0.26 0.97 {X} {Y - 2}", show(0, 0, "PAID", 12, "Bold", "1 0 0 rg")),
    ],
    ids=["red", "pale", "slanted"],
)
def test_a_stamp_in_an_empty_cell_is_doubted(stamp):
    found = only_table(table(ROWS) + stamp)
    assert found.doubtful
    assert [doubt.message for doubt in found.doubts if doubt.kind == "stamp"] == ["C4 may hold only a stamp"]


def test_a_bold_word_in_a_cell_is_no_stamp():
    assert "stamp" not in [doubt.kind for doubt in only_table(table(ROWS) + show(X, Y, "Paid", font="Bold")).doubts]


@pytest.mark.parametrize(("start", "end", "said"), [(4, 436, "row 4 is struck out"), (284, 326, "C4 is struck out")])
def test_what_is_struck_out_makes_the_table_doubtful(start, end, said):
    found = only_table(table() + line(LEFT + start, Y + 3, LEFT + end, Y + 3))
    assert found.doubtful
    assert found.doubts[0].message == said
    assert [cell.text for cell in found.cells if cell.row == 3] == TABLE[3]
