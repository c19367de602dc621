import gzip
import json

import pytest

from tabx.document import Cell, Part, Table
from tabx.values.totals import check_totals
from tests.tables import LEFT, UP, document, table

MAX_FLAGGED_SHARE = 0.025
"""Of real tables with a total. Some of those that are flagged are wrong in print."""


def checked(rows, header_rows=1):
    (subject,) = document(table(rows, header_rows), locale="en").tables
    before = [(cell.text, cell.value) for cell in subject.cells]
    check_totals(subject)
    assert [(cell.text, cell.value) for cell in subject.cells] == before
    return subject


def invoice(total):
    return [
        ["Item", "Amount"],
        ["Pump", "1,204.50"],
        ["Hose", "86.00"],
        ["Gift", "–"],
        ["Credit", "(40.25)"],
        ["Total", total],
    ]


def accounts(grand="1,310"):
    return [
        ["", "2025", "2024"],
        ["Fixed", "", ""],
        ["Land", "410", "1,400"],
        ["Plant", "275", "2,230"],
        ["Subtotal", "685", "3,630"],
        ["Current", "", ""],
        ["Stock", "520", "1,515"],
        ["Cash", "105", "1,090"],
        ["Subtotal", "625", "2,605"],
        ["Total assets", grand, "6,235"],
    ]


def test_a_wrong_total_is_named_with_the_true_sum():
    subject = checked(invoice("1,350.25"))
    assert subject.warnings == ["the total in row 6, column 2 is 1,350.25, but its column adds up to 1,250.25"]
    assert subject.doubtful
    assert [cell.text for cell in subject.cells if cell.doubtful] == ["1,350.25"]


@pytest.mark.parametrize(
    "rows",
    [
        invoice("1,250.25"),
        accounts(),
        [["", "Share"], ["A", "33.3"], ["B", "33.3"], ["C", "33.3"], ["Total", "100.0"]],
        [["", "People"], ["A", "731,100"], ["B", "372,150"], ["Total", "1,103,200"]],
        [["", "Count", "Age"], ["A", "1,120", "41.5"], ["B", "1,380", "38.2"], ["Total", "2,500", "39.7"]],
        [["", "Count"], ["A", "120"], ["B", "withheld"], ["C", "80"], ["Total", "260"]],
        [["", "Count"], ["Total", "300"], ["A", "120"], ["B", "180"], ["Men", "140"], ["Women", "160"]],
        [["", "A", "B"], ["x", "14.1", "398.8"], ["y", "–", "69.1"], ["z", "3.0", "5.0"], ["Total", "17.6", "472.9"]],
        [["", "mg/l"], ["Glucose", "91"], ["Urea", "14"], ["Total protein", "110"]],
    ],
    ids=["exact", "subtotals", "rounded", "to fifties", "mean", "unknown part", "total first", "dash", "only a name"],
)
def test_sound_tables_pass(rows):
    assert checked(rows).warnings == []


def test_a_total_of_subtotals_is_checked():
    (warning,) = checked(accounts(grand="1,810")).warnings
    assert "1,810" in warning and "1,310" in warning


def test_a_column_of_totals_is_checked_under_two_header_levels():
    rows = [
        ["", "2024", LEFT, LEFT, "2025", LEFT, LEFT],
        [UP, "Men", "Women", "Total", "Men", "Women", "Total"],
        ["A", "120", "135", "255", "141", "150", "291"],
        ["B", "310", "298", "608", "305", "322", "687"],
        ["C", "77", "91", "168", "80", "95", "175"],
    ]
    assert checked(rows, 2).warnings == ["the total in row 4, column 7 is 687, but its row adds up to 627"]


def test_where_everything_else_is_exact_the_last_digit_counts():
    parts = [[37 * row + 11 * col for col in range(8)] for row in range(1, 13)]
    totals = [sum(column) for column in zip(*parts, strict=True)]
    parts[4][2] += 1
    rows = [["", *"ABCDEFGH"], *(["x", *map(str, row)] for row in parts), ["Total", *map(str, totals)]]
    assert [(cell.row, cell.col) for cell in checked(rows).cells if cell.doubtful] == [(13, 3)]


def test_real_tables_are_seldom_flagged(shared_data):
    with gzip.open(shared_data / "train" / "tables.jsonl.gz", "rt", encoding="utf-8") as lines:
        records = [json.loads(line) for line in lines if "total" in line.lower()][::5]
    flagged = 0
    for record in records:
        (subject,) = document(_filled(record)).tables
        check_totals(subject)
        flagged += bool(subject.warnings)
    assert flagged <= MAX_FLAGGED_SHARE * len(records)


def _filled(record):
    spans = {(row, col): rest for row, col, *rest in record["cells"]}
    covered = {
        (row + y, col + x)
        for (row, col), (down, across, _) in spans.items()
        for y in range(down)
        for x in range(across)
    }
    spans |= {(y, x): (1, 1, "") for y in range(record["rows"]) for x in range(record["cols"]) if (y, x) not in covered}
    box = (0, 0, 1, 1)
    cells = [
        Cell(row=row, col=col, rowspan=down, colspan=across, text=text, bbox=box, page=1)
        for (row, col), (down, across, text) in sorted(spans.items())
    ]
    return Table(cells=cells, parts=[Part(page=1, bbox=box)], header_rows=record["header_rows"] or 1)
