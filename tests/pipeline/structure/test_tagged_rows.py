import pytest

from tabx.page import Page, Word
from tabx.pipeline.layout.drawn import Y
from tabx.pipeline.layout.phrases import page_to_layout
from tabx.pipeline.structure.split import split
from tabx.pipeline.structure.tagged_rows import apply_tags

WORDS = [Word("text", c * 50 + 5, r * 20 + 5, c * 50 + 25, r * 20 + 15, 10) for r in range(4) for c in range(3)]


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
    apply_tags(layout, separators, lambda: [tagged])
    assert (separators.chances[Y] > 0.5).tolist() == expected
