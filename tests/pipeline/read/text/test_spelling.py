from tabx.pipeline.read.text.spelling import spell


def test_a_delta_is_the_greek_letter_whatever_its_font_calls_it():
    assert spell("\u2206T") == "\N{GREEK CAPITAL LETTER DELTA}T"
