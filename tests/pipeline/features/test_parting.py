from tabx.pipeline.features.parting import part_phrases
from tests.layouts import layout_of, words_at


def phrases(*lines):
    words = [word for r, line in enumerate(lines) for x, text in line for word in words_at(text, x, 20 * r)]
    return [" ".join(word.text for word in phrase) for phrase in part_phrases(layout_of(words)).phrases]


def test_a_word_space_in_line_with_a_gap_between_columns_parts_a_phrase():
    found = phrases([(0, "Ann"), (53, "North")], [(0, "Bob"), (53, "East")], [(0, "Maximilian West")])
    assert found[-2:] == ["Maximilian", "West"]


def test_a_word_space_elsewhere_does_not():
    assert phrases([(0, "Ann"), (70, "North")], [(0, "Bob"), (70, "East")], [(0, "Maximilian West")])[-1:] == [
        "Maximilian West"
    ]


def test_two_headings_that_nearly_touch_are_parted_over_their_columns():
    rows = [[(0, name), (60, "21%"), (110, "12")] for name in ("Ann", "Bob")]
    assert phrases([(0, "Item"), (62, "Tax Quantity")], *rows)[:3] == ["Item", "Tax", "Quantity"]
