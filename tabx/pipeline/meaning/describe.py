"""Whole tables with their values -> their titles, outlines and columns. It adds to the cells and changes none."""

from collections.abc import Sequence

from tabx.document import Cell, Table, TextLine
from tabx.pipeline.meaning.columns import describe_columns
from tabx.pipeline.meaning.dating import read_periods
from tabx.pipeline.meaning.outline import read_outline
from tabx.pipeline.meaning.titles import name_tables
from tabx.pipeline.meaning.units import read_units

MEASURES = ("period", "unit", "scale")


def describe(tables: Sequence[Table], notable: Sequence[TextLine] = (), locale: str | None = None) -> None:
    """The tables are all of one document, in order, and `notable` are the notable lines of its pages."""
    name_tables(tables, notable)
    for table in tables:
        describe_table(table, locale)


def describe_table(table: Table, locale: str | None = None) -> None:
    """Read its rows and columns anew, as after an edit. What `table.stated` says comes before the page."""
    grid = table.grid()
    for cell in table.cells:
        cell.period = cell.unit = cell.scale = None
    table.columns = describe_columns(table, grid)
    table.rows = read_outline(table, grid)
    if figures := table.figures():
        read_periods(table, grid, locale)
        read_units(table, grid)
    for each in table.stated:
        if each.key == "title":
            table.title = str(each.value) if each.value else None
        elif each.key in MEASURES:
            for cell in figures:
                keeps_its_own = each.key != "period" and cell.unit == "%" and each.row is None and each.column is None
                if each.row in (None, cell.row) and each.column in (None, cell.col) and not keeps_its_own:
                    setattr(cell, each.key, each.value)
    _sum_up_columns(table, figures)


def _sum_up_columns(table: Table, figures: list[Cell]) -> None:
    """A column has the unit and scale of most of its figures, and the period that they share or that heads it."""
    cells: list[list[Cell]] = [[] for _ in table.columns]
    for cell in figures:
        cells[cell.col].append(cell)
    for column, own in zip(table.columns, cells, strict=True):
        if own:
            units, scales = [cell.unit for cell in own], [cell.scale for cell in own]
            column.unit = max(dict.fromkeys(units), key=units.count)
            column.scale = max(dict.fromkeys(scales), key=scales.count)
            periods = {cell.period for cell in own}
            column.period = periods.pop() if len(periods) == 1 else column.period
