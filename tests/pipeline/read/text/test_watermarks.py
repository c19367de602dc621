import pytest

from tests.pdfs import TABLE, Builder, baseline, cells, grid, show, table, transformed

LICENCE = "Licensed to Jane Roe, order 40417, not for resale"


def with_alpha(content):
    builder = Builder()
    builder.resources = "/ExtGState<</Faint<</ca 0.3>>/Soft<</ca 0.6>>/Firm<</ca 0.75>>>>"
    return builder.page(content).save()


@pytest.mark.parametrize("state", ["/Faint gs", "/Firm gs 1 0 0 rg", "0.8 g"], ids=["translucent", "red", "pale"])
@pytest.mark.parametrize(("size", "rise"), [(6, 1), (10, 2), (14, -2)])
def test_a_small_watermark_across_a_row(rows, state, size, rise):
    assert (
        rows(with_alpha(table() + show(90, baseline(2) + rise, LICENCE * (2 if size == 6 else 1), size, state=state)))
        == TABLE
    )


def test_one_that_runs_up_a_column(rows):
    assert (
        rows(with_alpha(table() + transformed("0 1 -1 0 280 560", show(0, 0, LICENCE, 8, state="/Faint gs")))) == TABLE
    )


def test_its_copies_go_too_though_they_cross_nothing(rows):
    copies = "".join(
        show(x, y, "Sample copy", 7, state="/Faint gs") for x, y in ((80, baseline(1)), (190, baseline(3)))
    )
    assert rows(with_alpha(table() + copies)) == TABLE


@pytest.mark.parametrize("state", ["/Soft gs", "0.7 g"], ids=["translucent", "pale"])
def test_a_row_that_is_greyed_out_stays(rows, state):
    content = cells(TABLE, lambda x, y, text: show(x, y, text, state=state * (y == baseline(2))))
    assert rows(with_alpha(grid() + content)) == TABLE


def test_translucent_cells_stay_where_a_stamp_crosses_one(texts):
    data = with_alpha(
        cells(TABLE, lambda x, y, text: show(x, y, text, state="/Soft gs")) + show(355, baseline(1) + 3, "PAID")
    )
    assert "18,340.50" in texts(data)
