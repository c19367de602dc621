import numpy as np
import pytest

from tabx.page import Page, Word
from tabx.pipeline.features.slots import make_grid
from tabx.pipeline.layout.phrases import page_to_layout
from tabx.pipeline.structure import decode as decoding
from tabx.pipeline.structure.decode import Tags, fill_corner, tags_to_cells
from tabx.pipeline.structure.split import split
from tests.layouts import layout_of, rows_of_words


@pytest.mark.parametrize(("header_rows", "corner"), [(2, [0, 0, 1, 2]), (1, [0, 0, 1, 1])])
def test_the_head_of_the_first_column_takes_the_blank_over_it_and_a_label_does_not(header_rows, corner):
    rows = [["", "2024"], ["Region", "Units"], ["North", "12"]]
    words = [
        Word(text, 100 * c, 20 * r, 100 * c + 40, 20 * r + 10, 10)
        for r, row in enumerate(rows)
        for c, text in enumerate(row)
        if text
    ]
    grid = make_grid(page_to_layout(Page(1, 200, 60, words)), np.array([70.0]), np.array([15.0, 35.0]))
    tags = Tags(grid, np.zeros((3, 2)), np.zeros((3, 2)), np.zeros((3, 2, 4)), header_rows)
    fill_corner(tags)
    assert tags_to_cells(tags).spans[0].tolist() == corner


@pytest.mark.parametrize(("chance", "rows"), [(0.8, 2), (1.0, 3)], ids=["guessed", "drawn"])
def test_a_line_that_all_texts_after_it_span_is_taken_back_unless_it_is_drawn(monkeypatch, chance, rows):
    def merging(layout, grid, encoded):
        up = np.zeros(grid.shape)
        up[2:, 0] = 0.9
        return Tags(grid, np.zeros(grid.shape), up, np.zeros((*grid.shape, 4)), 1)

    monkeypatch.setattr(decoding, "_decode", merging)
    layout = layout_of(rows_of_words("Item|Units", "Pump|12", "with hose|"))
    separators = split(layout)
    separators.chances[0][:], separators.chances[1][:] = 0.99, [0.99, chance]
    assert decoding.decode(layout, separators).grid.shape == (rows, 2)
