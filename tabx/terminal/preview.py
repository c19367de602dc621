"""The tables of a document as `tabx inspect` shows them in a terminal."""

import sys

from rich import box
from rich.console import Console
from rich.table import Table as Grid
from rich.text import Text

from tabx.document import Cell, Document, Table
from tabx.export.labels import area_text, confidence_text, counted, doubts, headlines_of, printable, table_labels

FIRST_ROWS, LAST_ROWS = 6, 2
MIN_COLUMN_CHARS, MAX_COLUMN_CHARS, GAP_CHARS = 6, 28, 3
PIPE_WIDTH_CHARS = 120
ELLIPSIS = "…"


def preview(document: Document) -> bytes:
    console = Console(width=None if sys.stdout.isatty() else PIPE_WIDTH_CHARS)
    with console.capture() as captured:
        for table, label in zip(document.tables, table_labels(document), strict=True):
            console.print(_heading(table, label), soft_wrap=True)
            console.print(_grid(table, console.width))
            if table.notes:
                console.print(Text(printable(table.notes), "italic"))
            console.print()
    return captured.get().encode()


def _heading(table: Table, label: str) -> Text:
    last = table.parts[-1].page
    pages = f"page {table.page}" if last == table.page else f"pages {table.page}-{last}"
    size = f"{counted(table.n_rows, 'row')}, {counted(table.n_cols, 'column')}"
    lines = [Text.assemble((label, "bold"), f"  {pages}, {size}, confidence {confidence_text(table.confidence)}")]
    lines.append(Text(" ".join(f"--area {area_text(part)}" for part in table.parts), "cyan"))
    lines += [Text(f"doubtful: {printable(doubt)}", "yellow") for doubt in doubts(table)]
    lines += [Text(printable(line), "bold") for line in headlines_of(table)]
    return Text("\n").join(lines)


def _grid(table: Table, room: int) -> Grid:
    """The first and last rows, and as many columns as fit: a number is shown whole or not at all."""
    rows = table.body()
    hidden_rows = max(0, len(rows) - FIRST_ROWS - LAST_ROWS)
    if hidden_rows:
        rows = rows[:FIRST_ROWS] + rows[-LAST_ROWS:]
    grid = Grid(box=box.SQUARE, show_header=bool(table.header_rows), caption_justify="left")
    texts = [[_text(cell) for cell in row] for row in rows]
    for col, name in enumerate(table.column_names()):
        longest_word = max(map(len, name.split()), default=0)
        width = min(MAX_COLUMN_CHARS, max(MIN_COLUMN_CHARS, longest_word, *(row[col].cell_len for row in texts)))
        room -= width + GAP_CHARS
        if room < 1 and col:
            break
        grid.add_column(Text(printable(name)), width=width, overflow="fold")
    shown = len(grid.columns)
    for index, row in enumerate(texts):
        if hidden_rows and index == FIRST_ROWS:
            grid.add_row(*[ELLIPSIS] * shown)
        grid.add_row(*row[:shown])
    hidden = [counted(count, noun) for count, noun in ((hidden_rows, "row"), (table.n_cols - shown, "column")) if count]
    grid.caption = f"{' and '.join(hidden)} not shown" if hidden else None
    return grid


def _text(cell: Cell | None) -> Text:
    if cell is None:
        return Text()
    numeric = isinstance(cell.value, int | float)
    text = Text(printable(cell.text), justify="right" if numeric else "left", overflow="ellipsis", no_wrap=True)
    if cell.doubtful:
        text.append(" ?")
        text.stylize("yellow")
    return text
