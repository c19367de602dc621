import numpy as np

from tabx.document import DOUBT_THRESHOLD
from tabx.page import as_boxes
from tabx.pipeline.layout.phrases import SPACE_EM
from tabx.pipeline.layout.text import join_words
from tabx.pipeline.pixels.ocr.certainty import chances_right
from tabx.pipeline.pixels.ocr.frames import Frames
from tabx.pipeline.pixels.ocr.readings import USUAL, readings
from tabx.pipeline.pixels.ocr.snippets import Snippet
from tabx.pipeline.pixels.ocr.words import build_words

PITCH_PX, ROW_PX = 13, 40
SURE = 0.99999


def line(row, seen):
    """A snippet with a block of ink for each character from the left, and its frames.

    A character is sure, or else a dictionary of chances, which has no ink if it is likeliest to be nothing.
    """
    chances = [char if isinstance(char, dict) else {char: SURE} for char in seen]
    ink = np.zeros((23, PITCH_PX * len(seen) + 6), np.uint8)
    likeliest = [max(each, key=each.get) for each in chances]
    xs = 3 + np.cumsum([0, *(PITCH_PX if char else 4 for char in likeliest)])
    blobs = [
        (x + 3, 17, x + 7, 20) if char == "." else (x, 3, x + 11, 20)
        for x, char in zip(xs, likeliest, strict=False)
        if char.strip()
    ]
    for x0, y0, x1, y1 in blobs:
        ink[y0:y1, x0:x1] = 255
    symbols = sorted({"", *(char for each in chances for char in each)})
    frames = np.array([[frame.get(s, 0) for s in symbols] for each in chances for frame in (each, {"": SURE})])
    snippet = Snippet(np.array([0, 0, *ink.shape[::-1]]) + [0, ROW_PX * row] * 2, ink, as_boxes(blobs))
    return snippet, Frames(symbols, frames, np.column_stack([(xs[:-1] + xs[1:]) / 2, xs[1:]]).ravel() - 1)


def column(monkeypatch, *lines, em_px=30, again=None):
    """The words of some lines. Read again, each is the same, unless `again` says what it then is."""
    snippets, looks = zip(*(line(row, seen) for row, seen in enumerate(lines)), strict=True)

    def look(some, _, framing):
        return [line(0, again)[1] if again and framing != USUAL else looks[each.box[1] // ROW_PX] for each in some]

    monkeypatch.setattr("tabx.pipeline.pixels.ocr.readings.look", look)
    words, signs = zip(*build_words(snippets, readings(snippets, None, em_px), np.zeros(999), em_px), strict=True)
    for word, chance in zip(words, chances_right(signs), strict=True):
        word.confidence = chance
    return words


def test_arabic_comes_in_the_order_in_which_it_is_read(monkeypatch):
    total, year = "المجموع", "عام"
    assert join_words(column(monkeypatch, f"2024 {year[::-1]} {total[::-1]}")) == f"{total} {year} 2024"
    assert join_words(column(monkeypatch, f"٢٠٢٤{year[::-1]}")) == f"{year}٢٠٢٤"


def test_a_point_among_commas_may_be_a_worn_comma_and_one_among_points_is_not(monkeypatch):
    worn = [[{char: 0.998, "": 0.002} for char in text] for text in ("4,210", "32.158", "7,655", "0.125")]
    words = column(monkeypatch, *worn, em_px=20)
    assert [word.other_reading for word in words if word.confidence < DOUBT_THRESHOLD] == ["32,158"]
    assert all(word.confidence > DOUBT_THRESHOLD for word in column(monkeypatch, worn[1], worn[1], worn[3], em_px=20))


def test_one_doubtful_digit_among_sure_ones_is_marked_and_has_its_other_reading(monkeypatch):
    first, word, *_ = column(monkeypatch, "110", ["1", "1", {"3": 0.55, "8": 0.45}], "204", "317", "95")
    assert (first.text, first.other_reading) == ("110", None) and first.confidence > 0.995
    assert (word.text, word.other_reading) == ("113", "118") and word.confidence < DOUBT_THRESHOLD


def test_the_column_decides_on_a_point_that_was_nearly_read(monkeypatch):
    faint = ["1", {"": 0.9, ".": 0.1}, "3"]
    assert column(monkeypatch, faint, "2.5", "4.0", "7.1", em_px=9)[0].text == "1.3"
    assert column(monkeypatch, faint, "25", "40", "71", em_px=9)[0].text == "13"


def test_the_column_never_makes_up_a_point(monkeypatch):
    assert column(monkeypatch, "13", "2.5", "4.0", "7.1", em_px=9)[0].text == "13"


def test_a_second_look_outweighs_a_doubtful_first(monkeypatch):
    word, _ = column(monkeypatch, ["4", {"3": 0.6, "8": 0.4}], "25", again=["4", {"8": 0.99, "3": 0.01}])
    assert word.text == "48"


def test_one_space_of_a_typewriter_is_a_word_space_and_two_part_cells(monkeypatch):
    first, second, third = column(monkeypatch, "Gross Weight  Tare")
    assert (second.x0 - first.x1) / first.size < SPACE_EM < (third.x0 - second.x1) / first.size
