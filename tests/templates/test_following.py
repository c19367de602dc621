from dataclasses import replace
from datetime import date

import pymupdf
import pytest

import tabx
from benchmarks.statements import USUAL, statement, strangers
from tests.pictures import as_pdf, page_image, scanned, texts

PLACES = 50, 112, 385, 455, 530
OPENING = "13/01/2024|Opening balance|||100.00"
HEADER = "Date|Details|Paid out|Paid in|Balance"


def typed(*pages, top=100) -> bytes:
    """Each line is "a|b|c|d|e" in the statement's columns, or a number of points to leave blank."""
    with pymupdf.open() as pdf:
        for lines in pages:
            shape, y = pdf.new_page().new_shape(), top
            for line in lines:
                for col, text in enumerate([] if isinstance(line, int) else line.split("|")):
                    x = PLACES[col] - (col > 1) * pymupdf.get_text_length(text, "helv", 9)
                    shape.insert_text((x, y), text, fontsize=9)
                y += line if isinstance(line, int) else 13
            shape.commit()
        return pdf.tobytes()


def lines(table):
    return ["|".join(row) for row in texts(table)[1:]]


@pytest.mark.parametrize("repeats_header", [True, False])
@pytest.mark.parametrize("is_mirrored", [True, False])
def test_margins_pages_and_an_empty_column_change_nothing(bank, repeats_header, is_mirrored):
    made = statement(3, 3, repeats_header=repeats_header, is_mirrored=is_mirrored, has_income=repeats_header)
    document = tabx.extract(made.pdf, template=bank)
    (table,) = document.tables
    assert texts(table) == [list(USUAL.header), *made.rows] and table.header_rows == 1
    assert table.grid()[1][0].value == date(2024, 4, 1)
    assert not table.doubtful and document.notices == []


def test_columns_follow_their_headers_when_they_are_of_other_widths(bank):
    made = statement(4, 2, replace(USUAL, places=(0, 80, 310, 400, 460)), repeats_header=False)
    assert texts(tabx.extract(made.pdf, template=bank).tables[0])[1:] == made.rows


def test_headers_alone_make_a_template(save_template):
    made = statement(5, 2, has_income=True)
    types = ("date", "text", "number", "number", "number")
    name = save_template(columns=[{"header": h.upper(), "type": t} for h, t in zip(USUAL.header, types, strict=True)])
    assert texts(tabx.extract(made.pdf, template=name).tables[0])[1:] == made.rows


def test_a_scan_of_the_layout_fits(bank, ocr_models):
    rows = [OPENING, "14/01/2024|Rent|40.00||60.00", "15/01/2024|Salary||25.50|85.50"]
    image = page_image(typed([HEADER, *rows[:2], "|for January", rows[2]])).crop((0, 120, 1240, 520))
    (table,) = tabx.extract(as_pdf(scanned(image, 1.5)), template=bank).tables
    assert lines(table) == [OPENING, "14/01/2024|Rent for January|40.00||60.00", rows[2]]


def test_a_row_that_a_page_cuts_is_one_row(bank):
    pdf = typed([HEADER, OPENING, "14/01/2024|Rent|40.00||60.00"], ["|for January", "15/01/2024|Tea|1.00||59.00"])
    assert lines(tabx.extract(pdf, template=bank).tables[0])[1:] == [
        "14/01/2024|Rent for January|40.00||60.00",
        "15/01/2024|Tea|1.00||59.00",
    ]


def test_rows_that_end_with_their_amounts_need_no_date(save_template):
    name = save_template(rows={"begin": "after", "columns": ["Paid out", "Paid in", "Balance"]})
    pdf = typed([HEADER, OPENING, "14/01/2024|Card", "|Tea shop|1.00", "|Card"], [HEADER, "|Bakery|2.00||97.00"])
    assert lines(tabx.extract(pdf, template=name).tables[0])[1:] == [
        "14/01/2024|Card Tea shop|1.00||",
        "|Card Bakery|2.00||97.00",
    ]


def test_a_number_at_the_end_of_a_long_text_is_no_amount(bank):
    long = "Transfer from the savings account with the reference number 4471"
    (table,) = tabx.extract(typed([HEADER, OPENING, f"14/01/2024|{long}||5.00|105.00"]), template=bank).tables
    assert lines(table)[1] == f"14/01/2024|{long}||5.00|105.00"


def test_headings_gaps_and_totals_stay_and_the_rest_of_the_page_does_not(bank):
    body = [
        OPENING,
        30,
        "Card ending 1234, used abroad",
        8,
        "14/01/2024|Tea|1.00||99.00",
        20,
        "|Closing balance|||99.00",
    ]
    pdf = typed([HEADER, *body, 30, "Questions? Call 0800 123 456.", 560, "31/01/2024||||1"])
    (table,) = tabx.extract(pdf, template=bank).tables
    assert [row[0] for row in texts(table)[1:]] == ["13/01/2024", "Card ending 1234, used abroad", "14/01/2024", ""]
    assert not table.warnings and "left-out" not in {doubt.kind for doubt in table.doubts}


@pytest.mark.parametrize("more", ["", "a ", "a fee and "])
def test_a_sentence_close_below_and_a_page_count_are_no_rows(bank, more):
    sentence = f"Interest of 1.5% is {more}charged from 1 April 2024 on all balances over 500.00 a day. "
    sentence += "Call 0800 123 456 if you ask"
    pdf = typed([HEADER, OPENING, 6, sentence], ["14/01/2024|Tea|1.00||99.00", 20, "bank.example||||2/2"])
    assert lines(tabx.extract(pdf, template=bank).tables[0]) == [OPENING, "14/01/2024|Tea|1.00||99.00"]


def test_rows_after_a_page_of_prose_are_not_lost(bank):
    pdf = typed([HEADER, OPENING], ["These are our terms, which change on 1 March."], ["14/01/2024|Tea|1.00||99.00"])
    assert lines(tabx.extract(pdf, template=bank).tables[0]) == [OPENING, "14/01/2024|Tea|1.00||99.00"]


def test_rows_under_a_changed_header_are_flagged_and_not_forced_in(bank):
    pdf = typed([HEADER, OPENING], ["Date|Details|Paid in|Paid out|Balance", "14/01/2024|Tea||1.00|99.00"])
    (table,) = tabx.extract(pdf, template=bank).tables
    assert lines(table) == [OPENING]
    assert table.doubtful and "page 2 has 1 line like its rows under another header" in table.doubts[0].message


def test_another_table_in_the_same_columns_is_left_out_with_a_notice(bank):
    pdf = typed([HEADER, OPENING, 30, "Due|Payee|Sum|Fee|Limit", "20/02/2024|Gym|9.00|1.00|50.00"])
    document = tabx.extract(pdf, template=bank)
    assert lines(document.tables[0]) == [OPENING] and '"Due | Payee | Sum | Fee | Limit"' in document.notices[0]


def test_a_cell_of_another_type_is_warned_of_and_text_stays_text(bank):
    (table,) = tabx.extract(typed([HEADER, OPENING, "14/01/2024|1234|pending||100.00"]), template=bank).tables
    assert table.warnings == ['C3 holds "pending", where the template has a number']
    assert table.grid()[2][1].value is None


def test_a_month_without_entries_fits(bank):
    (table,) = tabx.extract(typed([HEADER, 20, "There were no entries this month."]), template=bank).tables
    assert texts(table) == [list(USUAL.header)]


def test_a_wildcard_takes_the_header_as_printed(save_template):
    name = save_template(columns=[{"header": h} for h in ("Date", "Details", "Paid out", "Paid in", "Balance *")])
    (table,) = tabx.extract(typed([HEADER, "||||EUR", OPENING]), template=name).tables
    assert table.column_names()[-1] == "Balance EUR" and lines(table) == [OPENING]


FOUND = [
    '"Booked | Narrative | Debit | Credit | Running total" on page 1',
    '"Date | Details | Paid out | Paid in | Balance | Fee" on page 1',
    '"Date | Details | Paid in | Paid out | Balance" on page 1',
    '"monthly" on page 1',
    "nothing like it",
]


def test_a_stranger_is_told_what_was_expected_and_found(bank):
    for pdf, found in zip(strangers(), FOUND, strict=True):
        with pytest.raises(tabx.MisfitError) as caught:
            tabx.extract(pdf, template=bank)
        assert "does not fit bank.json: expected a" in caught.value.cause and f"found {found}" in caught.value.cause


def test_an_unread_scan_is_not_called_a_stranger(bank):
    with pytest.raises(tabx.NeedsOcrError):
        tabx.extract(as_pdf(page_image(statement(1).pdf)), template=bank, ocr="never")


def test_a_last_row_that_ends_in_a_fraction_is_no_page_count():
    rows = ["Part|Name|Qty|Cost|Size", "A1|Bolt|4|1.00|10", "A2|Nut|5|2.00|12", "A4|Pipe|7|4.00|1/2"]
    assert lines(tabx.extract(typed(rows)).tables[0]) == rows[1:]
