"""Pages of word boxes, for tests of the stages after reading."""

from tabx.page import Page, Word, as_boxes
from tabx.pipeline.layout.phrases import page_to_layout

SIZE, CHAR, SPACE, COLUMN, ROW = 10, 5, 3, 80, 20


def words_at(text, x, y, right=False, **looks):
    """A line of text that starts at x, or ends there."""
    x -= right * (CHAR * len(text.replace(" ", "")) + SPACE * text.count(" "))
    words = []
    for word in text.split():
        words.append(Word(word, x, y, x + CHAR * len(word), y + SIZE, SIZE, **looks))
        x = words[-1].x1 + SPACE
    return words


def rows_of_words(*rows, left=0, top=0):
    """Each row is given as "a|b|c"; its texts stand in a grid of COLUMN by ROW."""
    return [
        word
        for r, row in enumerate(rows)
        for c, text in enumerate(row.split("|"))
        for word in words_at(text, left + c * COLUMN + 5, top + r * ROW + 5)
    ]


def grid_rules(xs, ys):
    return [(x, ys[0], x, ys[-1]) for x in xs] + [(xs[0], y, xs[-1], y) for y in ys]


def page_of(words, rules=(), fills=(), graphics=()):
    return Page(1, 600, 800, words, as_boxes(rules), as_boxes(fills), as_boxes(graphics))


def layout_of(words, rules=(), fills=(), graphics=()):
    return page_to_layout(page_of(words, rules, fills, graphics))


def texts_of(table):
    """Rows as "a|b|c", with a spanning cell's text in its first slot."""
    grid = enumerate(table.grid())
    return ["|".join(cell.text * ((cell.row, cell.col) == (r, c)) for c, cell in enumerate(row)) for r, row in grid]
