"""The networks are replaced by answers that are wrong, to see the lines overrule them."""

import numpy as np
import pytest

from tabx.options import Options
from tabx.pipeline.detect.tables import Region
from tabx.pipeline.layout.phrases import page_to_layout
from tabx.pipeline.structure import table as stages
from tabx.pipeline.structure.decode import decode
from tabx.pipeline.structure.split import split
from tests.layouts import grid_rules, page_of, rows_of_words, texts_of, words_at


@pytest.fixture
def read(monkeypatch):
    def read(words, rules, cut, merged, header_rows=None):
        def fixed_split(layout):
            separators = split(layout)
            for chances in separators.chances:
                chances[:] = cut
            return separators

        def fixed_decode(layout, separators):
            tags = decode(layout, separators)
            tags.left[:, 1:] = tags.up[1:] = merged
            tags.header_rows = header_rows or tags.header_rows
            return tags

        monkeypatch.setattr(stages, "split", fixed_split)
        monkeypatch.setattr(stages, "decode", fixed_decode)
        layout = page_to_layout(page := page_of(words, rules))
        every, options = np.arange(len(layout.phrases)), Options(recheck=False)
        return stages.read_table(page, layout, Region(every, every[:0], every[:0]), options)

    return read


@pytest.mark.parametrize(("cut", "merged"), [(0.0, 0.0), (0.0, 0.9), (0.8, 0.0), (0.8, 0.9)])
def test_a_full_grid_comes_out_as_drawn(read, cut, merged):
    words = rows_of_words("Day|Room|Who", "Monday|first line|Ann", "|second line|", "Friday|Hall|", "|Lab|Bob")
    rules = [*grid_rules([0, 80, 160, 240], [0, 20, 60, 100]), (80, 80, 240, 80)]
    table = read(words, rules, cut, merged)
    assert texts_of(table) == ["Day|Room|Who", "Monday|first line second line|Ann", "Friday|Hall|", "|Lab|Bob"]
    assert [(cell.text, cell.rowspan) for cell in table.cells if cell.rowspan * cell.colspan > 1] == [("Friday", 2)]


@pytest.mark.parametrize(("top_rule_from", "spanning"), [(80, ["Region"]), (0, [])])
def test_a_head_spans_the_corner_over_a_full_grid_if_that_is_left_open(read, top_rule_from, spanning):
    words = rows_of_words("|2024|2025", "Region|Units|Units", "North|12|14", "South|7|9")
    rules = [(x, 20, x, 80) for x in (80, 160, 240)] + [(0, y, 240, y) for y in (40, 60, 80)]
    table = read(words, [*rules, (top_rule_from, 20, 240, 20)], 0.8, 0.0, header_rows=2)
    assert [cell.text for cell in table.cells if cell.rowspan > 1] == spanning


@pytest.mark.parametrize(("labels", "columns"), [(("Rent", "Wages", "Fuel"), 2), (("EUR", "USD", "CHF"), 1)])
def test_figures_far_from_their_labels_are_a_column_even_with_no_line(read, labels, columns):
    words = rows_of_words(
        *(f"{label}||{figure}" for label, figure in zip(labels, ("1,802", "(901)", "47"), strict=True))
    )
    assert read(words, [], 0.0, 0.0).n_cols == columns


@pytest.mark.parametrize(("texts", "columns"), [(["Ann", "Bob", "Cem", "Dee"], 2), (["days"] * 4, 1)])
def test_figures_flush_against_texts_are_a_column_unless_those_are_a_unit(read, texts, columns):
    words = [word for r in range(8) for word in words_at(str(7 * r), 50, 20 * r, right=True)]
    words += [word for r in range(8) for word in words_at(texts[r % 4], 52.5, 20 * r)]
    assert read(words, [], 0.2, 0.0).n_cols == columns


def test_justified_text_in_a_drawn_cell_is_one_cell(read):
    words = rows_of_words("Term|", "Rent|", "Fee|") + words_at("Meaning", 85, 5) + words_at("due", 85, 45)
    words += words_at("paid", 85, 25) + words_at("monthly", 120, 25)
    table = read(words, grid_rules([0, 80, 160], [0, 20, 40, 60]), 0.8, 0.0)
    assert texts_of(table) == ["Term|Meaning", "Rent|paid monthly", "Fee|due"]


def test_rules_around_groups_of_rows_leave_the_rows_apart(read):
    rows = ["Item|Units", "Pump|12", "Valve|14", "Hose|7", "Clamp|31"]
    assert texts_of(read(rows_of_words(*rows), grid_rules([0, 80, 160], [0, 20, 60, 100]), 0.99, 0.0)) == rows


def test_a_nested_table_is_the_text_of_its_cell(read):
    words = rows_of_words("Site|Finding", "North|", "|", "|", "South|none")
    words += [
        w
        for y, row in ((28, "ab"), (48, "cd"))
        for x, text in zip((92, 122), row, strict=True)
        for w in words_at(text, x, y)
    ]
    rules = grid_rules([0, 80, 160], [0, 20, 80, 100]) + grid_rules([88, 118, 150], [25, 45, 65])
    assert texts_of(read(words, rules, 0.99, 0.0)) == ["Site|Finding", "North|a b c d", "South|none"]
