from random import Random

import pytest

from tabx.pipeline.detect.roles import Role
from tabx.pipeline.layout.phrases import page_to_layout
from training.examples import table_layouts
from training.labels import Label, Span
from training.synth.canvas import Canvas, Font
from training.thinning import table_lesson, thinned

COPIES = 400
ROWS = [("Region", "Units"), ("North", "12"), ("South", "15"), ("East", "31")]


def lesson(rows=ROWS, span_of=Span):
    canvas = Canvas(300, 100)
    for row, texts in enumerate(rows):
        for col, text in enumerate(texts):
            label = Label(Role.CELL, 1, span_of(row, col), not row)
            canvas.text(text, 100 * col, 18 * row, Font("he", 10), label=label)
    return table_lesson(Random(0), table_layouts(page_to_layout(canvas.to_page()))[0])


@pytest.mark.parametrize("weights", ["x_weights", "y_weights", "slot_weights"])
def test_few_easy_examples_are_kept_and_they_weigh_as_all_did(weights):
    kept = list(thinned(Random(0), [lesson()] * COPIES))
    assert len(kept) < COPIES / 2
    assert sum(example[weights][1] for example in kept) == pytest.approx(COPIES, rel=0.3)


def test_an_example_whose_rows_the_splitter_gets_wrong_is_always_kept():
    wrong = lesson(span_of=lambda row, col: Span(min(row, 1), col))
    assert [example["y_weights"][1] for example in thinned(Random(0), [wrong] * 20)] == [1] * 20


def test_an_example_whose_spans_the_decoder_gets_wrong_is_always_kept():
    rows = [(*row, "" if i == 2 else "7") for i, row in enumerate(ROWS)]
    wrong = lesson(rows, lambda row, col: Span(row, col, 1, 2 if (row, col) == (2, 1) else 1))
    assert [example["slot_weights"][1] for example in thinned(Random(0), [wrong] * 20)] == [1] * 20
