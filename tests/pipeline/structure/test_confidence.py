import numpy as np

from tabx.document import Cell, Part, Table
from tabx.page import Page, Word
from tabx.pipeline.assemble.verdict import judge
from tabx.pipeline.drawn import X, Y
from tabx.pipeline.features.gaps import find_gaps
from tabx.pipeline.features.phrases import page_to_layout
from tabx.pipeline.structure.confidence import confidences
from tabx.pipeline.structure.decode import Tags, tags_to_cells
from tabx.pipeline.structure.split import Split


def judged(row_chances):
    words = [Word("text", c * 50, r * 20, c * 50 + 20, r * 20 + 10, 10) for r in range(4) for c in range(2)]
    layout = page_to_layout(Page(1, 100, 80, words))
    separators = Split((find_gaps(layout, X), find_gaps(layout, Y)), (np.ones(1), np.array(row_chances)), {})
    tags = Tags(separators.grid(layout), np.zeros((4, 2)), np.zeros((4, 2)), np.zeros((4, 2, 4)), 0)
    table, cells = confidences(0, separators, tags, tags_to_cells(tags))
    return table, cells.reshape(4, 2)


def test_a_doubtful_separator_marks_the_table_and_just_the_rows_beside_it():
    assert judged([1.0, 1.0, 1.0])[0] > 0.95
    table, cells = judged([1.0, 1.0, 0.55])
    assert table < 0.6
    assert (cells[:2] > 0.95).all()
    assert (cells[2:] < 0.6).all()


def test_an_unreadable_glyph_makes_a_table_doubtful():
    cells = [Cell(row=0, col=c, text=text, bbox=(0, 0, 1, 1), page=1) for c, text in enumerate(["12", "\ufffd4.5"])]
    table = Table(cells=cells, parts=[Part(page=1, bbox=(0, 0, 1, 1))])
    judge(table)
    assert table.doubtful
    assert [cell.doubtful for cell in cells] == [False, True]
