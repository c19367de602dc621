"""A footnote mark never joins its number."""

import pytest

from tests.pdfs import LEFT, baseline, make_pdf, show, table, width, with_cell


def run(*parts, x=72.0, y=700.0):
    """Parts are text, or text with its size and rise; a number among them is a gap."""
    content = ""
    for part in parts:
        if isinstance(part, float):
            x += part
            continue
        text, size, rise = (part, 10, 0) if isinstance(part, str) else part
        content += show(x, y + rise, text, size)
        x += width(text, size)
    return content


def up(text):
    return text, 6.5, 3.5


def down(text):
    return text, 6.5, -2


@pytest.mark.parametrize(
    ("parts", "expected"),
    [
        (["12", up("3")], "12³"),
        (["12", ("3", 10, 3.5)], "12³"),
        (["12", ("3", 7, 2)], "12³"),
        (["12", 2.5, up("3")], "12³"),
        (["12 ", up("3")], "12³"),
        (["12", up("1,2")], "12¹,²"),
        (["12", up("(4)")], "12⁽⁴⁾"),
        (["12", up("a")], "12^a"),
        (["12", up("a,b")], "12^a,b"),
        (["12", up("**")], "12**"),
        (["12", up("†")], "12†"),
        (["(12", up("3"), ")"], "(12³)"),
        (["10", up("-5")], "10⁻⁵"),
        ([up("3"), "12"], "³12"),
        ([up("3"), 2.5, "12"], "³ 12"),
        ([up("a"), "12"], "^a 12"),
        (["21", up("st")], "21st"),
        (["CO", down("2")], "CO2"),
        (["H", down("2"), "O"], "H2O"),
        (["101", down("2")], "101₂"),
        (["S", ("MALL", 7.5, 0)], "SMALL"),
    ],
)
def test_scripts(rows, parts, expected):
    content = table(with_cell(3, 1, "")) + run(*parts, x=LEFT + 185.0, y=baseline(3))
    assert rows(make_pdf(content)) == with_cell(3, 1, expected)


def test_a_mark_drawn_long_after_its_number_and_by_text_rise(texts):
    content = show(72, 700, "12") + show(72, 600, "34") + show(72 + width("12"), 700, "3", 6, state="4 Ts")
    assert texts(make_pdf(content)) == ["12³", "34"]


def test_a_word_with_a_mark_has_the_baseline_and_size_of_its_text(read):
    (word,) = read(make_pdf(run("12", up("3")))).words
    assert (word.y0, word.y1, word.size) == pytest.approx((84, 94, 10))
    assert word.x1 == pytest.approx(72 + width("12") + width("3", 6.5), abs=0.01)


def test_a_neighbour_half_a_line_higher_is_no_superscript(texts):
    assert texts(make_pdf(run("12", 4.0, ("34", 10, 5.5)))) == ["34", "12"]
