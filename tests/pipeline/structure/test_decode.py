import numpy as np
import pytest

from tabx.page import Page, Word
from tabx.pipeline.features.slots import make_grid
from tabx.pipeline.layout.phrases import page_to_layout
from tabx.pipeline.structure.decode import Tags, fill_corner, tags_to_cells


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
