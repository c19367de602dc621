import numpy as np

from tabx.pipeline.detect.grow import with_like_rows, with_whole_grids
from tabx.pipeline.detect.overlooked import passed_over
from tabx.pipeline.detect.tables import Region
from tests.layouts import grid_rules, layout_of, rows_of_words, words_at

ROWS = ["Item|Units|Cost", "Pump|12|40", "Valve|14|31", "Hose|17|22", "Clamp|31|10"]
NONE = np.zeros(0, np.intp)


def region(first, end):
    return Region(np.arange(first, end), NONE, NONE)


def test_a_table_in_a_grid_has_all_of_it():
    layout = layout_of(rows_of_words(*ROWS), grid_rules([0, 80, 160, 240], range(0, 101, 20)))
    (whole,) = with_whole_grids(layout, [region(0, 6), region(9, 12)])
    assert whole.cells.tolist() == list(range(15))


def test_rows_like_the_last_are_taken_in_and_a_page_number_is_not():
    layout = layout_of(rows_of_words(*ROWS, "|7|"))
    assert with_like_rows(layout, [region(0, 9)])[0].cells.tolist() == list(range(15))


def test_figures_in_columns_that_no_table_has_are_found_with_their_labels_and_header():
    words = rows_of_words(*ROWS) + words_at("The stock was counted twice on the last day of 2024", 5, 150)
    assert passed_over(layout_of(words), []).tolist() == [[5, 5, 185, 95]]
    assert not len(passed_over(layout_of(words), [region(0, 15)]))
    assert not len(passed_over(layout_of(words, graphics=[(80, 20, 200, 90)]), []))


def test_a_chart_in_the_same_frame_stays_out():
    words = rows_of_words(*ROWS) + rows_of_words("40", "30", "20", "10", left=240)
    rules = [*grid_rules([0, 80, 160, 240], range(0, 101, 20)), *grid_rules([240, 400], [0, 100])]
    layout = layout_of(words, rules, graphics=[(270, 10, 390, 90)])
    table = Region(np.flatnonzero(layout.boxes[:, 0] < 240), NONE, NONE)
    assert with_whole_grids(layout, [table])[0].cells.tolist() == table.cells.tolist()
