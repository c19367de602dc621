import pytest

from tests.tables import read, read_rows


@pytest.mark.parametrize(
    ("name", "texts"),
    [
        ("Date", ["15.11", "28.12"]),
        ("Buchungstag", ["3.4", "17.4"]),
        ("Due date", ["11.15", "12.28"]),
        ("Value date", ["16.11", "17.11"]),
        ("Month", ["11.2024", "12.2024"]),
        ("Time", ["14.45", "16.00"]),
        ("Abfahrt", ["6.15", "7.45"]),
        ("Start time", ["9.00", "10.30"]),
        ("", ["09.30", "14.45"]),
        ("Session", ["9.30 am", "11.15"]),
        ("", ["17.10", "28.10", "3.11", "15.11"]),
    ],
)
def test_days_and_times_stay_text(name, texts):
    assert read(*texts, name=name) == [None] * len(texts)


@pytest.mark.parametrize(
    ("name", "texts"),
    [
        ("Time", ["14.45", "12.80"]),
        ("Retention time (min)", ["5.48", "6.17"]),
        ("Price per day", ["15.11", "10.10"]),
        ("Cost to date", ["15.11", "10.10"]),
        ("Close", ["14.45", "16.02", "15.31"]),
        ("Amount", ["10.10", "14.45"]),
        ("Odds", ["1.01", "1.03", "1.08", "1.12"]),
    ],
)
def test_decimals_that_could_be_days_or_times_keep_their_values(name, texts):
    assert read(*texts, name=name) == list(map(float, texts))


def test_a_row_of_times_and_a_timetable():
    assert read_rows("|Mon|Tue", "Opens|8.30|9.00", "Fee|2.50|2.50") == [None, 2.5]
    rows = ["Stop|1|3|5", "Mill|6.12|7.12|8.42", "Dock|6.19|7.19|8.49", "Park|6.31|7.31|9.01", "Zoo|6.44|7.44|9.14"]
    assert read_rows(*rows) == [None] * 4


def test_round_times_beside_days_need_no_header_that_says_so():
    rows = ["Day|Doors|Seat", "12.11|19.30|15.50", "13.11|18.45|12.00"]
    assert (read_rows(*rows), read_rows(*rows, col=2)) == ([None, None], [15.5, 12])


def test_times_are_no_sign_of_a_decimal_point():
    assert read_rows("Zeit|Besucher", "14.45|1.204", "16.00|2.310") != [1.204, 2.31]


def test_a_few_days_of_one_month_need_no_header_that_says_so():
    assert read_rows("Match|Round 1", "A v B|14.09", "C v D|21.09", "E v F|28.09") == [None] * 3
    assert read_rows("Size|Large", "A|14.10", "B|21.10", "C|28.10") == [14.1, 21.1, 28.1]


@pytest.mark.parametrize(("stub", "expected"), [("Train", [None, None]), ("Sample", [10.15, 11.15])])
def test_a_short_timetable_is_known_by_its_trains(stub, expected):
    assert read_rows(f"{stub}|London|Leeds", "A|10.15|12.30", "B|11.15|13.32") == expected
