import numpy as np
import pytest

from tabx.pipeline.layout.drawn import X
from tabx.pipeline.structure.clear_columns import align_full_rows
from tabx.pipeline.structure.split import split
from tests.layouts import layout_of, words_at

FIGURES = [[f"{r}{c}7" for c in (1, 2, 3)] for r in range(1, 6)]


def cuts_after_aligning(header, body, chance):
    """The header is set at the left of columns 80 wide, and the body at their right."""
    words = [word for c, text in enumerate(header) for word in words_at(text, 80 * c + 2, 0)]
    for r, row in enumerate(body, 1):
        words += [word for c, text in enumerate(row) for word in words_at(text, 80 * c + 72, 20 * r, right=True)]
    separators = split(layout := layout_of(words))
    separators.chances[X][:] = chance
    align_full_rows(layout, separators)
    return np.round(separators.gaps[X].middles[separators.chances[X] > 0.5]).tolist()


@pytest.mark.parametrize("chance", [0.1, 0.8], ids=["no gap was cut", "every gap was cut"])
def test_a_header_at_the_left_of_its_figures_is_in_their_column(chance):
    assert cuts_after_aligning(["Code", "Cost", "Stock"], FIGURES, chance) == [77, 157]


def test_rows_that_are_not_all_full_are_left_to_the_splitter():
    assert len(cuts_after_aligning(["Code", "Cost", "Stock"], [*FIGURES, ["7", "", "9"]], 0.8)) == 5


def test_no_column_is_added_where_the_first_line_names_none():
    assert cuts_after_aligning(["12", "13", "14"], FIGURES, 0.1) == []
