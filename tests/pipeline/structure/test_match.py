"""Whatever the networks say, the grid is valid and every word lands in exactly one cell."""

from collections import Counter
from random import Random

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from tabx import pipeline
from tabx.options import Options
from tabx.page import Page, Word
from tabx.pipeline.detect.tables import Region
from tabx.pipeline.features.slots import make_grid
from tabx.pipeline.layout.phrases import page_to_layout
from tabx.pipeline.structure.decode import Tags, tags_to_cells
from tabx.pipeline.structure.match import match

SEEDS = st.integers(0, 2**32)


def scattered(rng):
    words = []
    for i in range(rng.choice([1, 2, 5, 30, 200])):
        x, y = (
            rng.choice([rng.uniform(0, 500), rng.randrange(6) * 80]),
            rng.choice([rng.uniform(0, 300), rng.randrange(20) * 14]),
        )
        size = rng.choice([10, 10, 4, 25])
        words.append(Word(f"w{i}x", x, y, x + rng.uniform(0, 70), y + size, size))
    return Page(1, 600, 400, words)


def check(cells, page):
    slots = Counter((c.row + i, c.col + j) for c in cells for i in range(c.rowspan) for j in range(c.colspan))
    rows, cols = (max(slot[axis] for slot in slots) + 1 for axis in (0, 1))
    assert slots == Counter(np.ndindex(rows, cols))
    assert Counter(word for cell in cells for word in cell.text.split()) == Counter(word.text for word in page.words)
    assert all(0 <= cell.confidence <= 1 for cell in cells)


@settings(max_examples=60)
@given(SEEDS)
def test_any_tags_and_boxes(seed):
    page, noise = scattered(Random(seed)), np.random.default_rng(seed)
    layout = page_to_layout(page)
    grid = make_grid(layout, *(np.sort(noise.uniform(0, size, noise.integers(8))) for size in (500, 300)))
    cells = tags_to_cells(
        Tags(grid, noise.random(grid.shape), noise.random(grid.shape), noise.random((*grid.shape, 4)), 0)
    )
    check(match(layout, grid, cells, 1), page)


@settings(max_examples=25)
@given(SEEDS)
def test_any_words_through_the_networks(seed):
    page = scattered(Random(seed))
    layout, none = page_to_layout(page), np.zeros(0, np.intp)
    region = Region(np.arange(len(layout.phrases)), none, none)
    check(pipeline.read_table(page, layout, region, Options()).cells, page)


def test_the_regressed_boxes_decide_where_a_straddling_word_goes():
    words = [Word("left", 0, 0, 30, 10, 10), Word("torn", 80, 0, 124, 10, 10), Word("right", 170, 0, 200, 10, 10)]
    layout = page_to_layout(Page(1, 200, 10, words))
    grid, apart = make_grid(layout, np.array([100.0]), np.array([])), np.zeros((1, 2))

    def texts(left_box, right_box):
        cells = tags_to_cells(Tags(grid, apart, apart, np.array([[left_box, right_box]]), 0))
        return [cell.text for cell in match(layout, grid, cells, 1)]

    assert texts([0, 0, 1, 1], [0.7, 0, 1, 1]) == ["left torn", "right"]
    assert texts([0, 0, 0.3, 1], [0, 0, 1, 1]) == ["left", "torn right"]
