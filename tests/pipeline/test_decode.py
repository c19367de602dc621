import numpy as np
import pytest

from tabx.page import Page, Word
from tabx.pipeline.decode import Tags, part_distant_texts, tags_to_cells
from tabx.pipeline.features.slots import make_grid
from tabx.pipeline.phrases import page_to_layout


@pytest.mark.parametrize(("second_x", "widths"), [(160, [2, 2]), (110, [4])], ids=["far", "near"])
def test_two_headings_far_apart_are_never_one_cell(second_x, widths):
    words = [Word("2009", 60, 0, 98, 10, 10), Word("2010", second_x, 0, second_x + 38, 10, 10)]
    words += [Word("7", x, 20, x + 5, 30, 10) for x in (20, 70, 120, 170)]
    layout = page_to_layout(Page(1, 200, 40, words))
    grid = make_grid(layout, np.array([50.0, 100.0, 150.0]), np.array([15.0]))
    left = np.array([[0, 0.9, 0.6, 0.9], [0, 0, 0, 0]])
    tags = Tags(grid, left, np.zeros((2, 4)), np.zeros((2, 4, 4)), 1)
    part_distant_texts(layout, tags)
    assert [c1 - c0 for c0, r0, c1, _ in tags_to_cells(tags).spans.tolist() if r0 == 0] == widths
