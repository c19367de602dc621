import pytest

from tabx.document import Alternative
from tabx.pipeline.meaning.totals.check import MAX_WARNINGS, check_totals
from tests.tables import described, document, table

STATEMENT = [
    "Text|Amount|Balance",
    "Open||100.00",
    "A|-10.00|90.00",
    "B|25.50|115.50",
    "C|-5.25|110.25",
    "D|1.00|111.25",
]


def checked(*rows):
    """The table, on page 3, and how many of its cells add up."""
    (subject,) = document(table([row.split("|") for row in rows], page=3)).tables
    return subject, check_totals(described(subject))


@pytest.mark.parametrize(("total", "off"), [("616.15", "450.00 more"), ("161.65", "4.50 less")])
def test_a_total_that_is_off_is_a_doubt_at_its_cell(total, off):
    subject, _ = checked("Item|Amount", "Pump|120.00", "Hose|46.15", f"Total|{total}")
    (doubt,) = subject.doubts
    assert (doubt.kind, doubt.message) == ("total", f"the total in B4 is {off} than its column")
    assert (doubt.rows, doubt.columns, doubt.page, doubt.box) == ([3], [1], 3, subject.cells[-1].bbox)
    assert 0 < doubt.chance < 1 and len(subject.warnings) == 1


def test_a_total_of_a_row_says_so():
    subject, sound = checked("Site|Men|Women|Total", "A|412|377|789", "B|250|163|473", "C|731|118|849", "D|95|207|302")
    assert [doubt.message for doubt in subject.doubts] == ["the total in D3 is 60 more than its row"]
    assert sound == 3


def test_a_balance_that_does_not_follow_is_one_doubt():
    subject, sound = checked(*(row.replace("115.50", "151.50") for row in STATEMENT))
    (doubt,) = subject.doubts
    assert (doubt.kind, doubt.rows, doubt.columns) == ("balance", [3], [2])
    assert doubt.message == "the balance in C4 is 36.00 more than the last balance and the amounts since give"
    assert sound == 2


def test_a_figure_out_of_line_is_a_doubt_with_its_other_reading_and_no_warning():
    subject, _ = checked("City|Visits", "A|16,947", "B|Rs. 7.704", "C|1,248,804")
    (doubt,) = subject.doubts
    assert doubt.message == "the value in B3 is out of line with its column: Rs. 7.704 may be Rs. 7,704"
    assert doubt.other == Alternative(action="set-text", box=doubt.box, texts=[["Rs. 7,704"]])
    assert (doubt.kind, subject.warnings) == ("value", [])


def test_a_figure_that_its_currency_settles_is_in_no_doubt():
    subject, _ = checked("Item|Price", "A|$16,947", "B|€7.704", "C|$1,248,804", "D|€1.200.300")
    assert subject.grid()[2][1].value == 7704
    assert subject.doubts == []


def test_every_marked_cell_has_its_doubt_once_though_the_warnings_stop():
    rows, balance = ["Text|Amount|Balance", "Open||100.00"], 100
    for day in range(1, 61):
        balance += day + (7 if day % 5 == 0 else 0)
        rows.append(f"Sale|{day}.00|{balance}.00")
    subject, _ = checked(*rows)
    check_totals(described(subject))
    assert (len(subject.doubts), len(subject.warnings)) == (12, MAX_WARNINGS + 1)


@pytest.mark.parametrize(
    ("rows", "count"),
    [
        (["Item|Amount", "Pump|120.00", "Hose|46.15"], 0),
        (["Item|Amount", "Pump|120.00", "Hose|46.15", "Total|166.15"], 1),
        (["Item|Amount", "Pump|120.00", "Hose|46.15", "Total|616.15"], 0),
        (["Item|Amount", "Pump|120.00", "Hose|–", "Total|120.00"], 0),
        (["Item|Amount", "Pump|120.00", "Hose|46.15", "Discount|16.62", "Total|149.53"], 1),
        (["|Sales|Mean price", "A|410.2|3.1", "B|275.4|5.9", "Total|685.7|4.2"], 1),
        (["|Men|Women|Total", "A|412|377|789", "B|250|163|413", "Total|662|540|1202"], 5),
        (STATEMENT, 4),
    ],
    ids=["no total", "exact", "wrong", "one part", "deduction", "rounded beside a mean", "both ways", "balances"],
)
def test_the_cells_that_add_up_are_counted(rows, count):
    assert checked(*rows)[1] == count
