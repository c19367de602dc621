from datetime import date

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tabx.pipeline.meaning.totals.check import check_totals
from tests.tables import column, described, document, read, table, values


@pytest.mark.parametrize(
    ("texts", "expected"),
    [
        (["1.204", "3,25"], [1204, 3.25]),
        (["1.204", "3.25"], [1.204, 3.25]),
        (["1,204", "2,236,457", "98 452"], [1204, 2236457, 98452]),
        (["1,5", "2,75"], [1.5, 2.75]),
        (["$1,204", "$87"], [1204, 87]),
        (["1,200", "850"], [1200, 850]),
        (["987", "1,204", "2,191"], [987, 1204, 2191]),
        (["1.204", "<0.001"], [1.204, None]),
        (["1.204"], [None]),
        (["1,204", "987"], [None, 987]),
        (["1.204", "2.5", "3,25 €"], [None, 2.5, 3.25]),
        (["1.204,50", "1'204.50", "12,34,567"], [1204.5, 1204.5, 1234567]),
    ],
)
def test_the_column_settles_the_decimal_mark(texts, expected):
    assert read(*texts) == expected


def test_the_column_outranks_the_table_and_the_table_the_document():
    mixed = table([["A", "B"], ["1.204", "1.204"], ["0.5", "0,5"]])
    german = table([["A", "B"], ["1.204", "17,5"]])
    document(mixed, german, column(*["0.5"] * 30))
    assert (values(mixed, 0)[0], values(mixed, 1)[0], values(german, 0)[0]) == (1.204, 1204, 1204)


def test_the_document_settles_a_table_without_evidence():
    silent = column("1.204")
    assert not document(silent, column("9,5")).notices
    assert values(silent) == [1204]


@pytest.mark.parametrize("other", [column("12/25/2024"), column("5", name="金額")])
def test_month_first_dates_and_east_asian_headers_go_with_a_decimal_point(other):
    silent = column("8,574")
    document(silent, other)
    assert values(silent) == [8574]


def test_doubt_is_said_once_and_names_the_flag():
    (notice,) = document(column("1.204", "2.310"), column("03/04/05")).notices
    assert "3 cells" in notice and "'1.204'" in notice and "--locale" in notice


@pytest.mark.parametrize(("locale", "expected"), [("de", [1204, None]), ("en_US", [1.204, 2.5]), ("fr", [None, None])])
def test_a_locale_settles_it(locale, expected):
    assert read("1.204", "2.5", locale=locale) == expected


@pytest.mark.parametrize("misprint", ["3042,460", "11,54"])
def test_one_misprint_does_not_turn_thousands_into_fractions(misprint):
    assert read("57,613", "17,273", "33,863", "60,271", "10,318", misprint) == [None] * 6


@pytest.mark.parametrize(("other", "texts"), [("Item", ["1.1", "1.2", "2.1"]), ("Sources", ["12,13", "7", "4,9"])])
def test_numbering_and_citations_are_no_evidence(other, texts):
    subject = table([[other, "Units"], *([text, "1.204"] for text in texts)])
    document(subject)
    assert values(subject, 1) == [None] * 3


@pytest.mark.parametrize(
    ("name", "texts"),
    [
        ("Code", ["00417", "10417"]),
        ("Id", ["1234567890123456"]),
        ("Phone", ["4155552671", "912 345 678"]),
        ("Account no.", ["12345678"]),
        ("Ref.", ["12,13"]),
        ("Kernel", ["3,3", "128,128,3"]),
        ("Part", ["1.8", "1.9", "1.10"]),
        ("Part", ["2.1", "2.1.1"]),
        ("Exhibit", ["3.1", "10.23", "10.24#"]),
        ("Clause no.", ["4.1", "4.2"]),
        ("Versão", ["1.00", "1.10"]),
        ("Tariff", ["0302", "0511.91", "0304", "2301.20"]),
        ("Gene", ["CYP (1.53)", "UBQ (1.16)"]),
        ("Alleles", ["6/-", "6/28"]),
        ("Host", ["192.168.100.200", "10.0.0.1"]),
        ("Age", ["18-64", "65-"]),
        ("Term", ["2019-"]),
        ("Step", ["(1)", "(2)", "(3)"]),
        ("References", ["(39)", "(12)"]),
        ("Effect", ["1.2 ± 0.1", "1.9 ± 0.3", "0.3 ± 0.1", "(0.04)"]),
        ("(SD)", ["(0.12)", "(0.30)"]),
        ("Share", ["(12.5%)", "(87.5%)"]),
        ("M/F/other", ["12/25/30", "40/38/11"]),
    ],
)
def test_lookalikes_stay_text(name, texts):
    assert read(*texts, name=name) == [None] * len(texts)


def test_standard_errors_under_their_estimates_are_not_negative():
    subject = table([["", "Model"], ["Age", "-0.31"], ["", "(0.04)"], ["Net loss", "(2.50)"]])
    document(subject)
    assert values(subject, 1) == [-0.31, None, -2.5]


@pytest.mark.parametrize(
    ("notes", "expected"), [("t values in parentheses.", None), ("Losses are shown in brackets.", -2.5)]
)
def test_the_notes_may_say_what_brackets_mean(notes, expected):
    subject = table([["Item", "A"], ["x", "1.5"], ["y", "(2.5)"]], notes=notes)
    document(subject)
    assert values(subject, 1) == [1.5, expected]


def test_brackets_that_also_hold_zeros_are_no_minus():
    subject = table([["Group", "A", "B", "C"], ["x", "73.9", "0.7", "0.0"], ["y", "(82.1)", "(0.0)", "(0.0)"]])
    document(subject)
    assert values(subject, 1) == [73.9, None]


def test_headers_stay_text():
    assert document(table([["2024"], ["5"]])).tables[0].cells[0].value is None


@pytest.mark.parametrize(
    "text",
    [
        "2024-03-05",
        "2024/3/5",
        "5 March 2024",
        "Mar 5, 2024",
        "05-Mar-24",
        "5. März 2024",
        "2024年3月5日",
        "5 mars 2024",
    ],
)
def test_dates_that_can_mean_one_thing(text):
    assert read(text) == [date(2024, 3, 5)]


@pytest.mark.parametrize("text", ["03/04/05", "03/04/2005", "25/12/05", "31/02/2024", "March 2024", "1.2.10", "1/2/55"])
def test_other_dates_stay_text(text):
    assert read(text) == [None]


@pytest.mark.parametrize(
    ("other", "locale", "expected"),
    [
        ("12/25/05", None, date(2005, 3, 4)),
        ("25/12/05", None, date(2005, 4, 3)),
        ("", "en_US", date(2005, 3, 4)),
        ("", "en_GB", date(2005, 4, 3)),
        ("", "ja", date(2003, 4, 5)),
        ("25/12/2005", "en_US", date(2005, 4, 3)),
    ],
)
def test_the_column_or_the_locale_settles_the_order(other, locale, expected):
    assert read("03/04/05", other, locale=locale)[0] == expected


def test_a_column_in_two_orders_settles_nothing():
    assert read("03/04/2005", "25/12/2005", "12/25/2005") == [None, date(2005, 12, 25), date(2005, 12, 25)]


ODD_TEXTS = st.sampled_from(
    """|–|Total|Subtotal|Balance|Closing balance|Discount|VAT|Date|Time|Price|Rank|N|CR|0|1|7|07|100|(1)|(2)|(0.5)
    |1.1|1.2|15.11|09.30|7.704|16,947|1,5|12%|(3)%|$5|$—|€1.204,50|12,-|5.00 CR|5.00 S|8.00+|9.00-|980*|*|3¹|△4
    |1e-250|0.000|999999999999999|2024-03-05|1/2/03""".replace("\n    ", "").split("|")
)


@settings(max_examples=300)
@given(
    st.integers(1, 4).flatmap(lambda n: st.lists(st.lists(ODD_TEXTS, min_size=n, max_size=n), min_size=1, max_size=7))
)
def test_in_any_table_a_value_comes_with_its_format_and_a_warning_with_its_cell(rows):
    (subject,) = document(table(rows)).tables
    check_totals(described(subject))
    assert all((cell.value is None) == (cell.number_format is None) for cell in subject.cells)
    assert set(subject.warnings) <= {cell.warning for cell in subject.cells}
    doubted = {(doubt.rows[0], doubt.columns[0]) for doubt in subject.doubts if doubt.kind != "value"}
    assert doubted == {(cell.row, cell.col) for cell in subject.cells if cell.warning}


@pytest.mark.parametrize(
    ("name", "texts"), [("Signal", ["133 131", "156 154"]), ("Pin #", ["12 140"]), ("Rooms", ["43 41", "98 240"])]
)
def test_two_numbers_in_one_cell_are_no_thousands(name, texts):
    assert read(*texts, name=name) == [None] * len(texts)


def test_thousands_with_a_space_are_not_taken_for_two_numbers():
    assert read("133 131", "58 412") == [133131, 58412]
    assert read("1 000", "2 000") == [1000, 2000]
    assert read("133 131", "7") == [133131, 7]


def test_a_dutch_stroke_and_yen_behind_the_amount():
    assert read("€ 1.250,=") == read("1,250円") == [1250]
