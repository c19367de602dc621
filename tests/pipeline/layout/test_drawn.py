from tabx.page import as_boxes
from tabx.pipeline.layout.drawn import drawn_cells
from tests.layouts import grid_rules, layout_of, words_at


def cells(rules=(), fills=()):
    return sorted(map(tuple, drawn_cells(as_boxes(rules), as_boxes(fills)).boxes.tolist()))


FOUR = [(0, 0, 50, 20), (0, 20, 50, 40), (50, 0, 100, 20), (50, 20, 100, 40)]


def test_a_missing_line_makes_a_merged_cell():
    rules = [*grid_rules([0, 100], [0, 20, 40]), (50, 20, 50, 40)]
    assert cells(rules) == [(0, 0, 100, 20), (0, 20, 50, 40), (50, 20, 100, 40)]


def test_a_grid_may_be_open_at_its_sides():
    assert cells([(0, 20, 100, 20), (50, 0, 50, 40)]) == FOUR


def test_the_edges_of_fills_are_lines():
    assert cells(fills=FOUR) == FOUR


def test_shading_inside_a_ruled_cell_adds_no_cell():
    assert cells(grid_rules([0, 50, 100], [0, 20, 40]), [(5, 4, 45, 16)]) == FOUR


def test_a_double_line_is_one():
    assert len(cells(grid_rules([0, 50, 52, 100], [0, 20, 40]))) == 4


def test_a_frame_alone_and_level_rules_alone_draw_no_cells():
    assert cells(grid_rules([0, 100], [0, 40])) == cells([(0, y, 100, y) for y in (0, 20, 40)]) == []


def test_grids_that_do_not_touch_are_told_apart():
    rules = grid_rules([0, 50, 100], [0, 20]) + grid_rules([120, 150, 180], [0, 20])
    assert drawn_cells(as_boxes(rules), as_boxes()).grids.tolist() == [0, 0, 1, 1]


def test_a_panel_that_the_table_hangs_over_parts_no_cell():
    assert cells(fills=[*FOUR, (-20, -20, 120, 30)]) == FOUR


def test_a_marker_pen_is_no_shading():
    layout = layout_of(words_at("due", 10, 10), fills=[(10, 9, 25, 21), (0, 0, 100, 40)])
    assert layout.fills.tolist() == [[0, 0, 100, 40]]
