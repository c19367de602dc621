import numpy as np
import pytest

from tabx.page import Page, Word, as_boxes
from tabx.pipeline.drawn import Y
from tabx.pipeline.features.phrases import page_to_layout
from tabx.pipeline.features.slots import make_grid
from tabx.pipeline.structure.decode import Tags, tags_to_cells
from tabx.pipeline.structure.evidence import apply_rules, apply_tags
from tabx.pipeline.structure.split import split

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


@pytest.mark.parametrize(
    ("rows", "chance", "expected"),
    [
        ([[0], [1], [2], [3]], 0.1, [True, True, True]),
        ([[0], [1, 2], [3]], 0.9, [True, False, True]),
        ([[0], [1], [2]], 0.1, [False, False, False]),
        ([[0], [1, 2, 3]], 0.9999, [True, True, True]),
    ],
    ids=["part rows", "join lines", "that miss some text say nothing", "give way to certainty"],
)
def test_tags(rows, chance, expected):
    layout = page_to_layout(Page(1, 150, 80, WORDS))
    tagged = [[(w.x0, w.y0, w.x1, w.y1) for w in WORDS if w.y0 // 20 in lines] for lines in rows]
    separators = split(layout)
    separators.chances[Y][:] = chance
    apply_tags(layout, separators, [tagged])
    assert (separators.chances[Y] > 0.5).tolist() == expected
