import numpy as np

from tabx.options import Options
from tabx.pipeline.detect.tables import Region
from tabx.pipeline.features.mirror import runs_leftward
from tabx.pipeline.layout.phrases import page_to_layout
from tabx.pipeline.structure.table import read_table
from tests.layouts import layout_of, page_of, rows_of_words, texts_of, words_at

LINES = [("פריט", "2024", "2023"), ("הכנסות", "1,204", "986"), ("הוצאות מכירה שיווק הנהלה", "", "")]
LINES += [("וכלליות", "310", "275"), ("רווח", "894", "711"), ("מסים", "120", "95")]


def test_labels_on_the_right_are_labels():
    words = []
    for (label, *figures), y in zip(LINES, (0, 18, 36, 47, 65, 83), strict=True):
        words += words_at(" ".join(label.split()[::-1]), 300, y, right=True, bold=not y)
        words += [w for x, text in zip((140, 60), figures, strict=True) for w in words_at(text, x, y, True, bold=not y)]
    layout = page_to_layout(page := page_of(words))
    every = np.arange(len(layout.phrases))
    table = read_table(page, layout, Region(every, every[:0], every[:0]), Options())
    assert runs_leftward(layout)
    assert texts_of(table)[:3] == ["2023|2024|פריט", "986|1,204|הכנסות", "275|310|הוצאות מכירה שיווק הנהלה וכלליות"]


def test_such_words_to_the_left_of_the_figures_turn_nothing():
    assert not runs_leftward(layout_of(rows_of_words("הכנסות|12|14", "רווח|7|9")))
