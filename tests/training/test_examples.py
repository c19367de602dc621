from random import Random

import numpy as np
import pytest

from tabx.pipeline.detect.roles import Role
from tabx.pipeline.features.slots import MERGE_LEFT, MERGE_UP, NEW
from tabx.pipeline.layout.phrases import page_to_layout
from tests.reports import STOCK, report
from training.examples import detector_example, grid_example, splitter_example, structure_example, table_layouts
from training.labels import Label, Span, label_of
from training.real.printed import Palette
from training.real.truth import label_page, readable_pages
from training.synth.canvas import Canvas, Font
from training.synth.choose import choose_content
from training.synth.corpus import load_corpus
from training.synth.kinds import KINDS
from training.synth.pages import compose_page
from training.synth.style import choose_style
from training.synth.typeset import typeset

FONT = Font("he", 10)


def test_spans_become_separators_and_tags():
    canvas = Canvas(300, 100)
    cells = [("Region", 0, 7, Span(0, 0, 2, 1)), ("Sales", 130, 0, Span(0, 1, 1, 2))]
    cells += [("2020", 100, 14, Span(1, 1)), ("2021", 160, 14, Span(1, 2))]
    cells += [("North", 0, 30, Span(2, 0)), ("12", 100, 30, Span(2, 1)), ("15", 160, 30, Span(2, 2))]
    for text, x, y, span in cells:
        canvas.text(text, x, y, FONT, label=Label(Role.CELL, 1, span, span.row < 2))
    example = structure_example(table_layouts(page_to_layout(canvas.to_page()))[0])
    assert example["tag_labels"].reshape(3, 3).tolist() == [[NEW, NEW, MERGE_LEFT], [MERGE_UP, NEW, NEW], [NEW] * 3]
    assert example["header_labels"].tolist() == [1] * 6 + [0] * 3
    assert (example["x_labels"] == 1).sum() == (example["y_labels"] == 1).sum() == 2


def table_of(*cells):
    canvas = Canvas(300, 100)
    for text, x, y, span in cells:
        canvas.text(text, x, y, FONT, label=Label(Role.CELL, 1, span, False))
    return table_layouts(page_to_layout(canvas.to_page()))[0]


def test_the_cells_span_a_false_line_of_the_splitter():
    table = table_of(
        *[("Pump", 0, 0, Span(0, 0)), ("12", 100, 0, Span(0, 1)), ("with hose", 0, 12, Span(0, 0))],
        *[("Valve", 0, 30, Span(1, 0)), ("15", 100, 30, Span(1, 1))],
    )
    example = grid_example(table, splitter_example(table), [[], [0]])
    assert example["y_labels"].tolist() == [-1, 0, 1]
    assert example["tag_labels"].tolist() == [NEW, NEW, MERGE_UP, MERGE_UP, NEW, NEW]


def test_columns_whose_texts_overlap_still_teach():
    table = table_of(
        *[("Desk", 0, 0, Span(0, 0)), ("1,204,000.00", 60, 0, Span(0, 1))],
        *[("Subtotal of all", 10, 14, Span(1, 0)), ("67.00", 94, 14, Span(1, 1))],
    )
    assert structure_example(table)["slot_of"].tolist() == [0, 1, 2, 3]


@pytest.mark.parametrize("kind", KINDS)
def test_the_typesetter_prints_every_cell_under_its_own_label(kind):
    rng, corpus = Random(kind), load_corpus(None)
    for _ in range(5):
        table = choose_content(rng, corpus, 80, kind)
        canvas = typeset(rng, table, choose_style(rng, table, FONT), 600, 1, squeeze=True)
        printed = {}
        for word in canvas.words:
            printed[word.label.span[:2]] = printed.get(word.label.span[:2], "") + word.text.replace("-", "")
        by_column = [text for _, text in sorted(printed.items(), key=lambda item: item[0][::-1])]
        expected = sorted(table.entries, key=lambda e: (e.col, e.row))
        assert by_column == ["".join(e.text.split()).replace("-", "") for e in expected]


def test_pages_hold_every_role_and_give_finite_features():
    rng, corpus = Random(0), load_corpus(None)
    pages = [compose_page(rng, corpus).to_page() for _ in range(25)]
    examples = [detector_example(page_to_layout(page)) for page in pages if page.words]
    assert {role for example in examples for role in example["ruled_out_roles"].argmin(1)} == set(Role)
    assert all(np.isfinite(example["tokens"]).all() for example in examples)


def test_a_label_survives_a_producer_that_rounds_its_colour():
    palette = Palette()
    colors = [int(palette.color(Label(Role.CELL, 1, Span(row, 0)), ink=row), 16) for row in range(1500)]
    read = [palette.meaning(color + 0x010101) for color in colors]
    assert [(label.span.row, ink) for label, ink in read] == [(row, row) for row in range(1500)]


def test_an_article_is_labelled_from_its_markup(tmp_path):
    cells = [
        {"row": r, "col": c, "rowspan": 1, "colspan": 1, "text": t}
        for r, row in enumerate(STOCK)
        for c, t in enumerate(row)
    ]
    (tmp_path / "a.pdf").write_bytes(report(STOCK))
    page = label_page(
        tmp_path / "a.pdf", *readable_pages(tmp_path / "a.pdf"), {"tables": [{"page": 1, "cells": cells}]}
    )
    labelled = [word.text for word in page.words if label_of([word]).role == Role.CELL]
    assert sorted(labelled) == sorted(text for row in STOCK for text in row)
