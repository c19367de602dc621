import random

import pytest

from benchmarks import totals as benchmark
from tabx.pipeline.meaning.totals.check import check_totals
from tests.tables import LEFT, UP, described, document, table

MAX_FLAGGED_SHARE = 0.025
"""Of real tables with a total. Some of those that are flagged are wrong in print."""
MIN_CAUGHT_SHARE = 0.85


def checked(rows, header_rows=1):
    (subject,) = document(table(rows, header_rows), locale="en").tables
    before = [(cell.text, cell.value) for cell in subject.cells]
    check_totals(described(subject))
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


def items(*lines):
    return [["Item", "Amount"], ["Widget", "20.35"], ["Gadget", "45.10"], ["Service", "100.70"], *map(list, lines)]


INVOICES = {
    "discount": [("Discount 10%", "16.62"), ("Total", "149.53")],
    "signed discount": [("Discount", "-16.62"), ("Total", "149.53")],
    "voucher and shipping": [("Voucher", "15.00"), ("Shipping", "4.95"), ("Amount due", "156.10")],
    "tax": [("Subtotal", "166.15"), ("VAT 20%", "33.23"), ("Total", "199.38")],
    "unnamed subtotal": [("Net", "166.15"), ("VAT 20%", "33.23"), ("Total", "199.38")],
    "tax in the prices": [("VAT at 20%", "27.69"), ("Total", "166.15")],
    "tax under the total": [("Total", "166.15"), ("of which VAT", "27.69")],
    "tax rate": [("Subtotal", "166.15"), ("Tax rate", "8.0%"), ("Tax", "13.29"), ("Total", "179.44")],
    "chain": [
        *[("Subtotal", "166.15"), ("Less rebate", "12.40"), ("Sales tax", "12.30"), ("Total", "166.05")],
        *[("Deposit paid", "50.00"), ("Balance due", "116.05")],
    ],
    "net amount": [
        *[("Subtotal", "166.15"), ("10% off", "16.62"), ("Net amount", "149.53")],
        *[("VAT 20%", "29.91"), ("Total", "179.44")],
    ],
    "german": [("Zwischensumme", "166.15"), ("abzgl. Skonto", "3.32"), ("MwSt.", "30.94"), ("Gesamtbetrag", "193.77")],
    "french": [("Sous-total", "166.15"), ("Remise", "8.31"), ("TVA", "31.57"), ("Total TTC", "189.41")],
    "pay slip": [("Income tax", "31.20"), ("Pension", "8.30"), ("Net pay", "126.65")],
}


@pytest.mark.parametrize("kind", INVOICES)
def test_a_sound_invoice_passes(kind):
    assert checked(items(*INVOICES[kind])).warnings == []


@pytest.mark.parametrize("kind", INVOICES)
def test_a_wrong_digit_in_an_invoices_last_total_is_found(kind):
    rows = items(*INVOICES[kind])
    last = rows[-2 if kind == "tax under the total" else -1]
    meant, last[1] = last[1], "7" + last[1][1:]
    (warning,) = checked(rows).warnings
    assert warning.endswith(f"is {last[1]}, but its column adds up to {meant}")


@pytest.mark.parametrize("total", ["616.15", "161.65", "166.51", "966.15", "121.05"])
def test_swapped_digits_a_wrong_digit_and_a_row_too_many_are_found(total):
    assert checked(items(("Total", total))).warnings


def test_a_lost_minus_is_not_taken_for_a_deduction():
    assert checked(items(("Total", "125.45"))).warnings


def test_a_total_beside_a_price_is_a_product():
    assert not checked([["Item", "Qty", "Unit price", "Total"], ["Pump", "2", "45.00", "90.00"]]).warnings


def test_the_last_line_may_be_taken_off_whatever_it_is_called():
    assert not checked(items(("Scholarship", "16.62"), ("Total", "149.53"))).warnings


def test_a_wrong_item_puts_out_the_subtotal_alone():
    rows = items(*INVOICES["tax"])
    rows[2][1] = "48.10"
    assert [cell.text for cell in checked(rows).cells if cell.doubtful] == ["166.15"]


@pytest.mark.parametrize(("name", "warned"), [("Staff", True), ("Sales, € million", False), ("Area (ha)", False)])
def test_counts_are_exact_but_measures_may_be_rounded(name, warned):
    assert bool(checked([["", name], ["A", "41"], ["B", "27"], ["C", "14"], ["Total", "83"]]).warnings) is warned


def test_credits_count_whether_their_mark_is_in_their_cell_or_beside_it():
    assert not checked(items(("Bolt", "19.99 CR"), ("Total", "146.16"))).warnings
    rows = [[*row, "CR" if row[0] == "Bolt" else ""] for row in items(("Bolt", "19.99"), ("Total", "146.16"))]
    assert not checked(rows).warnings


def test_real_tables_are_seldom_flagged_and_their_wrong_digits_mostly(shared_data):
    records = benchmark.read_records(shared_data / "train" / "tables.jsonl.gz")[::5]
    assert sum(bool(benchmark.checked(record).warnings) for record in records) <= MAX_FLAGGED_SHARE * len(records)
    chance = random.Random(0)
    true = [(record, slots) for record in records if (slots := benchmark.summed_slots(record))]
    spoilt = [benchmark.spoil(record, slots, benchmark.change_digit, chance) for record, slots in true]
    assert sum(bool(benchmark.checked(record).warnings) for record in spoilt) >= MIN_CAUGHT_SHARE * len(spoilt)


def test_a_net_line_is_not_added_to_what_it_restates():
    chain = [("Subtotal", "166.15"), ("Discount", "16.62"), ("Net", "149.53"), ("VAT", "29.91"), ("Total", "197.44")]
    (warning,) = checked(items(*chain)).warnings
    assert warning.endswith("adds up to 179.44")
