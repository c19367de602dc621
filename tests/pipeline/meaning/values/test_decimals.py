import pytest

from tests.tables import column, document, read, read_rows, table, values


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        (["|2025", "Kasse|$10,450", "Waren|5,300"], [10450, 5300]),
        (["|£", "a|10,450", "b|5,301"], [10450, 5301]),
        (["City|Number of people", "Leeds|10,451", "York|5,301"], [10451, 5301]),
        (["Stadt|Einwohner", "Ulm|10.451", "Hof|5.301"], [10451, 5301]),
        (["City|Number of people", "Leeds|10.451", "York|5.301"], [None, None]),
        (["City|People", "a|1.204", "b|16,947", "c|22,310", "d|9,801"], [None, 16947, 22310, 9801]),
        (["|Preis", "a|3,-", "b|4,50"], [3, 4.5]),
        (["Stadt|Einwohner", "Ulm|10,451", "Hof|5,301"], [None, None]),
        (["Jahr und Monat|Wechselkurs", "Mai|1.204", "Juni|1.311"], [None, None]),
    ],
)
def test_language_and_currency_show_thousands_but_never_fractions(rows, expected):
    assert read_rows(*rows) == expected


def test_a_figure_out_of_line_with_its_column_stays_text_and_is_named():
    subject = column("7.704", "16,947", "663", "1,248,804")
    (notice,) = document(subject).notices
    assert values(subject) == [None, 16947, 663, 1248804]
    assert "'7.704'" in notice and "out of line" in notice


def test_the_same_with_commas_and_among_fractions():
    assert read("7,704", "16.947", "1.248.804") == [None, 16947, 1248804]
    assert read("0.512", "1.204", "2.310", "1,407") == [0.512, 1.204, 2.31, None]


def test_a_row_of_another_kind_is_not_out_of_line():
    assert read_rows("|A", "Age|1.204", "Sex|0.310", "Pay|2.118", "Observations|16,947") == [1.204, 0.31, 2.118, 16947]
    assert read_rows("|A|B", "Sales|16,947|1,248,804", "Costs|9,120|8,100", "Euro|1.204|0.987") == [16947, 9120, 1.204]


def test_a_column_that_adds_up_only_as_thousands_outranks_its_table():
    assert read_rows("|A|%", "x|229.875|99.8", "y|398|0.2", "z|230.273|") == [229875, 398, 230273]


def test_counts_are_not_made_fractions_by_the_shares_beside_them():
    subject = table([["", "N", "%"], ["x", "57.514", "19.8"], ["y", "82.795", "28.5"]])
    document(subject)
    assert values(subject, 1) == [None, None]
    document(subject, column("9,5", "7,2", "0,75"))
    assert values(subject, 1) == [57514, 82795]


def test_a_column_of_amounts_shares_and_currencies_is_typed_row_by_row():
    texts = ["$10,450", "12.5%", "(3.1)%", "$2.64", "€1.204,50", "€3.400", "£980"]
    assert read(*texts) == [10450, 0.125, -0.031, 2.64, 1204.5, 3400, 980]
    assert read("$10,450", "12.5%", "5,300", "(3.1)%", "€980", "2.64") == [10450, 0.125, 5300, -0.031, 980, 2.64]
