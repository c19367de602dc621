from random import Random

import numpy as np
import pytest

from tabx.pipeline.detect.roles import Role
from tabx.pipeline.layout.phrases import page_to_layout
from training.examples import structure_example, table_layouts
from training.labels import Label, Span
from training.synth.canvas import Canvas, Font
from training.thinning import thinned_tables

COPIES = 400


@pytest.fixture
def plain_table():
    canvas = Canvas(300, 100)
    for row, texts in enumerate([("Region", "Units"), ("North", "12"), ("South", "15"), ("East", "31")]):
        for col, text in enumerate(texts):
            canvas.text(text, 100 * col, 18 * row, Font("he", 10), label=Label(Role.CELL, 1, Span(row, col), not row))
    return structure_example(table_layouts(page_to_layout(canvas.to_page()))[0])


def test_few_easy_examples_are_kept_and_they_weigh_as_all_did(plain_table):
    kept = list(thinned_tables(Random(0), [plain_table] * COPIES))
    assert len(kept) < COPIES / 2
    assert sum(example["y_weights"][1] for example in kept) == pytest.approx(COPIES, rel=0.3)


def test_an_example_that_the_network_gets_wrong_is_always_kept(plain_table):
    wrong = plain_table | {"y_labels": np.minimum(plain_table["y_labels"], 0)}
    assert [example["y_weights"][1] for example in thinned_tables(Random(0), [wrong] * 5)] == [1] * 5
