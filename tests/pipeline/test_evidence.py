import numpy as np

from tabx.page import Page, Word, as_boxes
from tabx.pipeline.decode import Tags, tags_to_cells
from tabx.pipeline.evidence import apply_rules, apply_tags, part_ruled_columns
from tabx.pipeline.features.gaps import X, Y
from tabx.pipeline.features.slots import make_grid
from tabx.pipeline.phrases import page_to_layout
from tabx.pipeline.split import split

# Three columns and four rows; the first column's last two rows are one ruled box with one text.
WORDS = [
    Word("text", c * 50 + 5, r * 20 + 5, c * 50 + 25, r * 20 + 15, 10)
    for r in range(4)
    for c in range(3)
    if (r, c) != (3, 0)
]
RULES = [(x, 0, x, 80) for x in (0, 50, 100, 150)] + [(0, y, 150, y) for y in (0, 20, 40, 80)] + [(50, 60, 150, 60)]


def spans(rules, chance):
    layout = page_to_layout(Page(1, 150, 80, WORDS, as_boxes(rules)))
    grid = make_grid(layout, np.array([40.0, 90.0]), np.array([20.0, 40.0, 60.0]))
    tags = Tags(grid, np.full((4, 3), chance), np.full((4, 3), chance), np.zeros((4, 3, 4)), 0)
    apply_rules(layout, tags)
    return [
        (r0, c0, r1 - r0, c1 - c0) for c0, r0, c1, r1 in tags_to_cells(tags).spans.tolist() if (r1 - r0) * (c1 - c0) > 1
    ]


def test_a_closed_grid_overrules_the_decoder_either_way():
    assert spans(RULES, chance=0.0) == spans(RULES, chance=0.9) == [(2, 0, 2, 1)]


def test_a_few_rules_overrule_nothing():
    assert spans(RULES[4:], chance=0.0) == []


def test_tags_part_rows_only_where_they_agree_with_the_page():
    layout = page_to_layout(Page(1, 150, 80, WORDS))
    rows = [[(w.x0, w.y0, w.x1, w.y1) for w in WORDS if w.y0 == r * 20 + 5] for r in range(4)]
    for tagged, expected in ((rows, [1, 1, 1]), (rows[:3], [0, 0, 0])):
        separators = split(layout)
        separators.chances[Y][:] = 0
        apply_tags(layout, separators, [tagged])
        assert separators.chances[Y].tolist() == expected


def test_rules_from_top_to_foot_set_the_columns():
    # Headings stand at the right of their columns and figures at the left, so that each looks like the next column's.
    words = [Word("Head", c * 100 + 70, 5, c * 100 + 95, 15, 10) for c in range(3)]
    words += [Word("123", c * 100 + 5, y, c * 100 + 25, y + 10, 10) for c in range(3) for y in (25, 45)]
    layout = page_to_layout(Page(1, 300, 60, words, as_boxes([(x, 0, x, 60) for x in (0, 100, 200, 300)])))
    separators = split(layout)
    separators.chances[X][:] = [1, 0, 1, 0, 1]
    part_ruled_columns(layout, separators)
    assert separators.grid(layout).xs[1:-1].round().tolist() == [100, 200]
