import numpy as np
import pytest

import tabx
from tabx.document import Alternative, Doubt
from tabx.export.labels import doubts
from tabx.options import Options
from tabx.pipeline.detect.tables import Region, Seen
from tabx.pipeline.doubts import judge
from tabx.pipeline.doubts.extent import with_outline_doubts
from tabx.pipeline.layout.drawn import X, Y
from tabx.pipeline.layout.phrases import page_to_layout
from tabx.pipeline.structure import table as stages
from tabx.pipeline.structure.decode import decode
from tabx.pipeline.structure.split import split
from tabx.pipeline.tables.joining import moved_doubts
from tests import tables
from tests.layouts import page_of, rows_of_words

ROWS = ["Item|Units|Cost", "Pump|12|40", "Valve|14|31", "Hose|17|22", "spare||", "Clamp|31|10"]


@pytest.fixture
def read(monkeypatch):
    """Judges a table whose every gap is surely a separator but those given, and whose other lines are left out."""

    def read(rows=ROWS, unsure=(), merges=(), kept=None, words=None):
        def fixed_split(layout):
            separators = split(layout)
            for chances in separators.chances:
                chances[:] = 1
            for axis, gap, chance in unsure:
                separators.chances[axis][gap] = chance
            return separators

        def fixed_decode(layout, separators):
            tags = decode(layout, separators)
            tags.left[:] = tags.up[:] = 0
            tags.header_rows = 1
            for row, col, chance in merges:
                tags.left[row, col] = chance
            return tags

        monkeypatch.setattr(stages, "split", fixed_split)
        monkeypatch.setattr(stages, "decode", fixed_decode)
        layout = page_to_layout(page := page_of(words or rows_of_words(*rows)))
        every = np.arange(len(layout.phrases))
        seen = Seen(np.isin(every, every[:kept]).astype(float), every, np.ones(len(every)))
        region = Region(every[:kept], every[:0], every[:0], seen=seen)
        table = stages.read_table(page, layout, region, Options(recheck=False))
        judge(table := with_outline_doubts(table, region, [region], layout))
        return table

    return read


def test_a_table_of_sure_decisions_is_left_in_peace(read):
    table = read()
    assert not table.doubtful
    assert table.doubts == []


@pytest.mark.parametrize(
    ("unsure", "message", "action", "texts"),
    [
        ((Y, 3, 0.52), "rows 4 and 5 may be one row", "remove-row-line", [["Hose spare", "17", "22"]]),
        ((Y, 3, 0.48), "row 4 may be two rows", "add-row-line", [["Hose", "17", "22"], ["spare", "", ""]]),
        ((X, 1, 0.48), "column B may be two columns", "add-column-line", [row.split("|")[1:] for row in ROWS]),
    ],
)
def test_a_close_decision_gives_its_place_and_the_other_reading(read, unsure, message, action, texts):
    table = read(unsure=[unsure])
    (doubt,) = (doubt for doubt in table.doubts if doubt.other)
    assert (doubt.message, doubt.other.action, doubt.other.texts) == (message, action, texts)
    assert table.confidence <= 1 - doubt.chance + 0.001


def test_only_the_cells_in_doubt_are_marked(read):
    table = read(unsure=[(Y, 3, 0.48)], rows=[*ROWS[:4], "Nut|5|6", ROWS[-1]])
    assert table.doubtful
    assert {cell.row for cell in table.cells if cell.doubtful} == {3}


def test_a_doubt_about_the_header_over_a_column_makes_the_table_doubtful(read):
    table = read(["Item|Stock|", *ROWS[1:]], merges=[(0, 2, 0.45)])
    said = {(doubt.kind, doubt.message) for doubt in table.doubts}
    assert said == {("header", "B1 to C1 may be one cell"), ("header", "column C has figures and no header")}
    assert table.doubtful


def test_a_doubt_about_a_span_in_the_body_is_said_but_flags_nothing(read):
    table = read(merges=[(4, 1, 0.45)])
    assert [(doubt.kind, doubt.message) for doubt in table.doubts] == [("span", "A5 to B5 may be one cell")]
    assert not table.doubtful


def test_rows_that_were_left_out_are_flagged_with_the_area_that_reads_them(read):
    table = read([*ROWS[:4], "Nut|5|6", "Clamp|31|10"], kept=12)
    assert doubts(table) == ["2 lines below the table were left out (--area 1:5,5,185,115 reads the whole)"]


def test_a_figure_that_ocr_doubts_is_named(read):
    words = rows_of_words(*ROWS)
    words[4].confidence, words[4].other_reading = 0.5, "72"
    table = read(words=words)
    assert doubts(table) == ['B2 reads "12" or "72"']
    assert [cell.text for cell in table.cells if cell.doubtful] == ["12"]


def test_an_unreadable_glyph_makes_a_table_doubtful():
    judge(table := tables.table([["12", "\ufffd4.5"]], header_rows=0))
    assert table.doubtful and table.warnings
    assert [cell.doubtful for cell in table.cells] == [False, True]


def test_length_does_not_count_against_a_table():
    def confidence(pages):
        table = tables.table([["Day", "Units"], *[[f"Day {r}", str(r)] for r in range(40 * pages)]])
        for row in range(5, table.n_rows, 40):
            other = Alternative(action="remove-row-line", box=(0, 0, 1, 0), texts=[["Day 1 Day 2", "1 2"]])
            place = {"rows": [row, row + 1], "columns": [0, 1], "page": 1, "box": (0, 0, 1, 1)}
            table.doubts.append(Doubt(kind="rows", chance=0.02, other=other, **place))
        judge(table)
        return table.confidence

    assert confidence(500) == confidence(1) > 0.9


def test_doubts_of_one_kind_are_said_once():
    place = {"rows": [1], "columns": [0], "page": 1, "box": (0, 0, 1, 1), "chance": 0.4}
    many = [Doubt(kind="rows", message=f"row {row} may be two rows", **place) for row in (2, 3, 4)]
    assert doubts(tables.sales(confidence=0.5, doubts=many)) == ["row 2 may be two rows (and 2 more like it)"]


def test_a_doubt_moves_with_its_rows_and_loses_a_repeated_header(read):
    piece = read(unsure=[(X, 1, 0.48)])
    moved = next(doubt for doubt in moved_doubts(piece, [None, 40, 41, 42, 43, 44], [0, 1, 2]) if doubt.other)
    assert moved.rows == [40, 41, 42, 43, 44]
    assert moved.other.texts[0] == ["12", "40"]


def test_no_table_of_the_example_is_doubtful(example):
    assert [doubts(table) for table in tabx.extract(example).tables] == [[], [], []]


def test_a_row_that_spans_cover_gives_no_doubt_an_endless_box():
    table = tables.table([["a", "b"], ["c", "d"], ["e", "f"], ["g", "h"], [tables.UP, tables.UP]])
    layout = page_to_layout(page_of(rows_of_words("a|b", "c|d", "e|f", "g|h", "i|j")))
    every = np.arange(10)
    seen = Seen(np.ones(10), np.minimum(every + 2, 9), np.where(every // 2 == 2, 0.1, 1))
    region = Region(every, every[:0], every[:0], seen=seen)
    (doubt,) = with_outline_doubts(table, region, [region], layout).doubts
    assert (doubt.kind, doubt.rows) == ("seam", [3])
    assert np.isfinite(doubt.box).all()
