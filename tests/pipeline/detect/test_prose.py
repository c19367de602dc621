import pytest

from tabx.pipeline.detect.prose import is_plain_prose
from tests.layouts import layout_of, rows_of_words, words_at

LINE = "the stock was counted on the last day of the year"


def two_columns():
    lines = [LINE, LINE, "and checked.", LINE, LINE, "Methods", LINE]
    words = [word for x in (20, 310) for r, line in enumerate(lines) for word in words_at(line, x, 100 + 12 * r)]
    return [*words_at("Annual report", 20, 30), *words_at("7", 500, 30), *words]


def test_columns_of_paragraphs_under_a_running_head_are_prose():
    assert is_plain_prose(layout_of(two_columns()))


@pytest.mark.parametrize(
    ("words", "rules"),
    [
        (rows_of_words("Pump|12", "Valve|14", top=300), []),
        ([w for r in range(2) for w in words_at("Term", 20, 300 + 14 * r) + words_at(LINE, 100, 300 + 14 * r)], []),
        (words_at("Table 2. Sayings", 20, 300), []),
        ([], [(20, y, 280, y) for y in (95, 110, 190)]),
    ],
    ids=["four cells", "terms beside long texts", "a caption", "three rules"],
)
def test_the_least_sign_of_a_table_calls_for_the_detector(words, rules):
    assert not is_plain_prose(layout_of(two_columns() + words, rules))
