import random

import pytest

from tabx.page import Word
from tabx.pipeline.layout.text import join_words, letters_of


def set_in_lines(text, turn=0):
    """Words as they stand on the page, from the left: a glyph or a space is half an em, and "/" starts a line."""
    words = []
    for row, line in enumerate(text.split("/")):
        x = 0
        for part in line.split(" "):
            x0, y0, x1, y1 = x, 12 * row, x + 5 * len(part), 12 * row + 10
            x = x1 + 5
            for _ in range(turn // 90):
                x0, y0, x1, y1 = -y1, x0, -y0, x1
            words += [Word(part, x0, y0, x1, y1, 10, turn=turn)] if part else []
    random.Random(1).shuffle(words)
    return words


@pytest.mark.parametrize("turn", [0, 90, 180, 270])
@pytest.mark.parametrize(
    ("printed", "expected"),
    [
        ("", ""),
        ("1,204", "1,204"),
        ("Net sales/of the year", "Net sales of the year"),
        ("long-/term", "long-term"),
        ("2019–/2020", "2019–2020"),
        ("Sales -/net", "Sales - net"),
        ("Mid\u00ad/lands", "Midlands"),
        ("pre\u00ad and post", "pre- and post"),
        ("12/345", "12 345"),
        ("１２/３４", "１２ ３４"),
        ("-/5", "- 5"),
        ("12-/-5", "12- -5"),
        ("销售/数量", "销售数量"),
        ("合 计", "合计"),
        ("第 7 条", "第 7 条"),
        ("매출 총액", "매출 총액"),
        ("$ 1,204", "$1,204"),
        ("$          1,204", "$1,204"),
        ("$ ( 310 )", "$(310)"),
        ("from US$ 5 to $ 7", "from US$5 to $7"),
        ("100 €", "100 €"),
        ("- 4.2%", "-4.2%"),
        ("− 1 204,50", "−1 204,50"),
        ("310.25 -", "310.25-"),
        ("-        12", "- 12"),
        ("10 - 20", "10 - 20"),
        ("- 5 apples", "- 5 apples"),
        ("12 ( 4.5 )", "12 (4.5)"),
        ("מזרח צפון/חדש", "צפון מזרח חדש"),
        ("%12.5 نمو", "نمو 12.5%"),
        ("قطط 47 عندي", "عندي 47 قطط"),
        ("שקל 1 204 500 סך", "סך 1 204 500 שקל"),
        ("כאן New York שלום", "שלום New York כאן"),
        ("Jeremy is جرمي in Arabic", "Jeremy is جرمي in Arabic"),
        ("שקל) 12) מחיר", "מחיר (12 שקל)"),
    ],
)
def test_join_words(printed, expected, turn):
    assert join_words(set_in_lines(printed, turn)) == expected


def test_words_of_different_sizes_share_a_line():
    words = [Word("kg", 32, 4.4, 40, 11.4, 7), Word("net", 0, 14, 15, 24, 10), Word("Weight", 0, 2, 30, 12, 10)]
    assert join_words(words) == "Weight kg net"


def test_letters_compare_alike_whatever_their_case_spacing_and_form():
    assert letters_of("Net proﬁt, ２０２４ (€)") == letters_of("NET PROFIT 2024") == "netprofit2024"
