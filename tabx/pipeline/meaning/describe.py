"""Whole tables with their values -> their titles, outlines and columns."""

from collections.abc import Sequence

from tabx.document import Column, Row, Table, TextLine
from tabx.periods import period_of
from tabx.vocabulary import says_total


def describe(tables: Sequence[Table], headings: Sequence[TextLine] = (), locale: str | None = None) -> None:
    """The tables are all of one document, in order, and `headings` are the prominent lines of its pages."""
    for table in tables:
        table.title = table.caption
        describe_table(table, locale)


def describe_table(table: Table, locale: str | None = None) -> None:
    """Read its rows and columns anew, as after an edit. What `table.stated` says comes before the page."""
    grid = table.grid()
    numeric = {cell.col for cell in table.cells if cell.col and isinstance(cell.value, int | float)}
    first = min(numeric, default=1)
    table.columns, taken = [], set()
    for col, header in enumerate(table.column_names()):
        name = header or f"Column {col + 1}"
        while name.casefold() in taken:
            name += f" ({col + 1})"
        taken.add(name.casefold())
        role = "figures" if col in numeric else "label" if col < first else "text"
        path = [row[col].text for at, row in enumerate(grid[: table.header_rows]) if row[col].row == at]
        table.columns.append(
            Column(path=list(filter(None, path)), name=name, role=role, period=period_of(header, locale))
        )
    table.rows, section = [], None
    for index, cells in enumerate(grid):
        label = " ".join(dict.fromkeys(cell.text for cell in cells[:first] if cell.text))
        if index < table.header_rows:
            table.rows.append(Row(role="header"))
        elif numeric and label and not any(cell.text for cell in cells[first:] if cell.col >= first):
            table.rows.append(Row(role="section", label=label))
            section = index
        else:
            role = "total" if says_total(label) else "data"
            table.rows.append(Row(role=role, label=label, parent=section, level=int(section is not None)))
    for cell in table.figures():
        cell.period = table.columns[cell.col].period
