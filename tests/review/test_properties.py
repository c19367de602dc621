"""Random edits of tables with spans that run over pages. Every word is unique, so each can be followed."""

import random
from collections import Counter
from itertools import count, product

import pymupdf
import pytest

import tabx
from tabx import Alternative, Doubt
from tabx.corrections.model import Span
from tabx.export.json import to_json
from tabx.places import cell_name
from tabx.review.editing.comparison import compare
from tabx.review.editing.edits import Edit
from tabx.review.editing.reshaping import EditError
from tests.reviewing import at, opened

PAGES, ROWS, COLUMNS = 3, 7, 4
WIDTH, HEIGHT, TOP = 110, 28, 30
EDITS = 24
ACTIONS = [f"{verb}-{lane}-line" for verb in ("add", "remove", "move") for lane in ("row", "column")]
ACTIONS += ["merge-cells", "part-cells", "set-text", "set-text"]


def sample(chance):
    """A PDF and its plans. The margin may change from page to page, and the header may be on the first alone."""
    repeats, numbers, plans = chance.random() < 0.6, count(100), []
    with pymupdf.open() as pdf:
        for number in range(1, PAGES + 1):
            page, left = pdf.new_page(width=560, height=260), 40 + chance.choice([0, 0, 14])
            header, merged = int(number == 1 or repeats), []
            for row, col, down in ((chance.choice([1, 2]), 0, 1), (chance.choice([4, 5]), chance.randrange(3), 0)):
                merged.append(Span(col, row, col + 2 - down, row + 1 + down))
            for row, col in product(range(ROWS), range(COLUMNS)):
                covering = [span for span in merged if span.meets(Span.of(row, col))]
                if row < header:
                    words = [["Item", "Kind", "Place", "Owner"][col]]
                elif covering and covering[0][:2] != (col, row):
                    continue
                else:
                    words = [f"W{next(numbers)}" for _ in range(chance.choice([1, 1, 2] if col < 2 else [0, 1, 1, 2]))]
                for i, word in enumerate(words):
                    place = left + col * WIDTH + 8 + i * 45, TOP + row * HEIGHT + 12 + i * chance.choice([0, 11])
                    page.insert_text(place, word, fontsize=9, fontname="hebo" if row < header else "helv")
            plans.append(
                {
                    "page": number,
                    "box": [left, TOP, left + COLUMNS * WIDTH, TOP + ROWS * HEIGHT],
                    "columns": [left + col * WIDTH for col in range(1, COLUMNS)],
                    "rows": [TOP + row * HEIGHT for row in range(1, ROWS)],
                    "header_rows": header,
                    "merged": [f"{cell_name(s.top, s.left)}:{cell_name(s.bottom - 1, s.right - 1)}" for s in merged],
                }
            )
        return pdf.tobytes(), plans


def random_edit(chance, laid, text):
    """With the slots of the whole table that it names, and the rows and columns that it adds after them."""
    plan, action = laid.filled.plan, chance.choice(ACTIONS)
    (height, width), first = plan.shape, plan.header_rows
    row, col = chance.randrange(0 if action == "set-text" else min(first, height - 1), height), chance.randrange(width)
    verb, *lane, _ = action.split("-")
    if not lane:
        size = [chance.randint(1, 2) if verb == "merge" else 1 for _ in "xy"]
        block = Span(col, row, min(width, col + size[0]), min(height, row + size[1]))
        rows = [laid.placed.rows[own] or 0 for own in range(block.top, block.bottom)]
        named = Span(block.left, rows[0], block.right, rows[-1] + 1)
        return Edit(action=action, page=laid.page, block=block, text=text), named, (0, 0)
    axis, lanes = int(lane == ["row"]), 1 if verb == "add" else 2
    line, edges = (col, row)[axis], plan.edges(axis)
    place = chance.uniform(edges[line], edges[min(line + lanes, len(edges) - 1)])
    start, added = laid.placed.rows[line] or 0 if axis else line, {"add": 1, "remove": -1, "move": 0}[verb]
    named = Span(0, start, 99, start + lanes) if axis else Span(start, 0, start + lanes, 99)
    return (
        Edit(action=action, page=laid.page, line=line, box=at(place, place)),
        named,
        (added * axis, added * (1 - axis)),
    )


def span_of(cell):
    return Span(cell.col, cell.row, cell.col + cell.colspan, cell.row + cell.rowspan)


def words_of(cells):
    return Counter(word for cell in cells for word in cell.text.split())


@pytest.mark.parametrize("seed", range(6))
def test_an_edit_changes_only_the_cells_that_it_names_and_loses_nothing(misread, monkeypatch, seed):
    chance = random.Random(seed)
    monkeypatch.setattr("tabx.review.review.QUICK_CELLS", seed % 2 * 1000)
    content, plans = sample(chance)
    misread(*plans)
    review = opened(content)
    (table,) = review.whole().tables
    for step in range(EDITS):
        (laid,) = review.laid(chance.randint(1, PAGES))
        edit, named, (rows, columns) = random_edit(chance, laid, f"Typed{step}")
        try:
            review.edit(edit)
        except EditError:
            continue
        before, (table,) = table, review.whole().tables
        assert (table.n_rows, table.n_cols) == (before.n_rows + rows, before.n_cols + columns), edit
        touched = [cell for cell in before.cells if span_of(cell).meets(named)]
        typed = edit.action == "set-text"
        expected = (
            words_of(before.cells) - words_of(touched) + Counter([edit.text]) if typed else words_of(before.cells)
        )
        assert words_of(table.cells) == expected, edit
        if edit.action == "merge-cells":  # a block grows to take in the spans that it meets
            named = span_of(table.grid()[named.top][named.left])
        grid = table.grid()
        for cell in (cell for cell in before.cells if cell.text and not span_of(cell).meets(named)):
            row, col = cell.row + rows * (cell.row >= named.bottom), cell.col + columns * (cell.col >= named.right)
            is_reached = any(span_of(grid[row][col]).meets(span_of(each)) for each in touched if span_of(each).size > 1)
            assert cell.text == grid[row][col].text or is_reached, (edit, cell)
    assert to_json(review.whole()) == to_json(tabx.extract(review.path))


def doubts_about(chance, plan):
    """One of each kind about lines and spans, where the spans are."""
    xs, ys = (
        [plan["box"][axis], *plan[lines], plan["box"][axis + 2]] for axis, lines in enumerate(("columns", "rows"))
    )
    row, col = chance.randint(1, ROWS - 2), chance.randrange(COLUMNS - 1)
    across, down = (xs[0], ys[row], xs[-1], ys[row + 2]), (xs[col], ys[0], xs[col + 2], ys[-1])
    block, everywhere = (xs[col], ys[row], xs[col + 2], ys[row + 1]), ([*range(ROWS)], [*range(COLUMNS)])
    for kind, action, box, line, rows, columns in [
        ("rows", "remove-row-line", across, (xs[0], ys[row + 1], xs[-1], ys[row + 1]), [row, row + 1], everywhere[1]),
        ("rows", "add-row-line", across, (xs[0], ys[row] + 14, xs[-1], ys[row] + 14), [row], everywhere[1]),
        (
            "columns",
            "remove-column-line",
            down,
            (xs[col + 1], ys[0], xs[col + 1], ys[-1]),
            everywhere[0],
            [col, col + 1],
        ),
        ("columns", "add-column-line", down, (xs[col] + 44, ys[0], xs[col] + 44, ys[-1]), everywhere[0], [col]),
        ("cells", "merge-cells", block, block, [row], [col, col + 1]),
    ]:
        other = Alternative(action=action, box=line)
        yield Doubt(kind=kind, rows=rows, columns=columns, page=plan["page"], box=box, chance=0.9999, other=other)


@pytest.mark.parametrize("seed", range(4))
def test_taking_the_other_reading_gives_its_preview(misread, monkeypatch, seed):
    chance = random.Random(seed)
    monkeypatch.setattr("tabx.review.review.QUICK_CELLS", seed % 2 * 1000)
    content, plans = sample(chance)
    misread(*plans, doubts=[doubt for plan in plans for doubt in doubts_about(chance, plan)])
    review, taken = opened(content), 0
    for _ in range(8):
        before = review.whole().tables
        question = chance.choice([each for each in review.questions(1) if each.doubt.other])
        try:
            preview = review.preview(question.doubt.page, question.key)
        except EditError:
            continue
        assert review.whole().tables == before
        review.take(question.doubt.page, question.key)
        after, taken = tabx.extract(review.path).tables, taken + 1
        assert compare(before, after, question.doubt.page) == preview
        assert words_of(after[0].cells) == words_of(before[0].cells)
    assert taken >= 4
