"""Give cells their values. The column decides how a number or date is read, then the table, then the document."""

from collections.abc import Iterable

from tabx.document import Cell, Document
from tabx.locales import Conventions, conventions
from tabx.pipeline.meaning.values.columns import Column, read_columns
from tabx.pipeline.meaning.values.dates import ORDERS
from tabx.pipeline.meaning.values.decimals import assign_numbers
from tabx.pipeline.meaning.values.evidence import possible_orders
from tabx.pipeline.meaning.values.lookalikes import drop_lookalikes
from tabx.pipeline.meaning.values.percents import carry_percent_signs
from tabx.pipeline.meaning.values.reasons import explain_the_rest, notices, withhold
from tabx.pipeline.meaning.values.sides import add_sided_amounts


def assign_values(document: Document, locale: str | None) -> None:
    """Set `value` and `number_format` where the meaning is beyond doubt, and note once what stays text for doubt."""
    given = conventions(locale) if locale else None
    for cell in (cell for table in document.tables for cell in table.cells):
        cell.why_text = None
    columns_of = [read_columns(table, given.name if given else None) for table in document.tables]
    add_sided_amounts(document.tables, columns_of)
    drop_lookalikes(document.tables, columns_of)
    for table, columns in zip(document.tables, columns_of, strict=True):
        carry_percent_signs(table, columns)
    undecided, outliers = assign_numbers(document.tables, columns_of, given)
    withhold(undecided + _assign_dates(columns_of, given), "locale" if given else "ambiguous")
    withhold(outliers, "outlier")
    for columns in columns_of:
        explain_the_rest(columns)
    document.notices += notices(document.tables)


def _assign_dates(tables: list[list[Column]], given: Conventions | None) -> list[Cell]:
    dated = [[(column, possible_orders(column)) for column in columns if column.dates] for columns in tables]
    in_tables = [_common(orders for _, orders in columns) for columns in dated]
    in_document = _common(in_tables)
    undecided = []
    for columns, in_table in zip(dated, in_tables, strict=True):
        for column, own in columns:
            scopes = (own & {given.date_order}, own) if given else (own, in_table, in_document)
            order = next((min(orders) for orders in scopes if len(orders) == 1), None)
            undecided += _set_dates(column, order)
    return undecided


def _common(order_sets: Iterable[set[str]]) -> set[str]:
    return set(ORDERS).intersection(*order_sets)


def _set_dates(column: Column, order: str | None) -> list[Cell]:
    undecided = []
    for cell, day in column.dates:
        reading = day.readings.get(order or "")
        if reading is None and len({each.value for each in day.readings.values()}) == 1:
            reading = next(iter(day.readings.values()))
        if reading:
            cell.value, cell.number_format = reading.value, reading.number_format
        elif day.readings:
            undecided.append(cell)
    return undecided
