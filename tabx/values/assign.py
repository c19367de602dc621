"""Give cells their values. The column decides how a number or date is read, then the table, then the document."""

from collections.abc import Iterable

from tabx.document import Cell, Document
from tabx.locales import Conventions, conventions
from tabx.values.columns import Column, read_columns
from tabx.values.dates import ORDERS
from tabx.values.evidence import Votes, could_be_list, could_be_misprint, mark_votes, possible_orders, winning_mark
from tabx.values.lookalikes import drop_lookalikes
from tabx.values.numbers import COMMA, POINT


def assign_values(document: Document, locale: str | None) -> None:
    """Set `value` and `number_format` where the meaning is beyond doubt, and note once what a locale would settle."""
    given = conventions(locale) if locale else None
    tables = [read_columns(table, given.name if given else None) for table in document.tables]
    for table, columns in zip(document.tables, tables, strict=True):
        drop_lookalikes(table, columns)
    undecided = _assign_numbers(tables, given) + _assign_dates(tables, given)
    if undecided and not given:
        first = undecided[0]
        count = "1 cell stays" if len(undecided) == 1 else f"{len(undecided):,} cells stay"
        document.notices.append(
            f"{count} text because {first.text!r} on page {first.page} can be read in two ways. "
            "Settle it with --locale, such as --locale en_US or --locale de_DE."
        )


def _assign_numbers(tables: list[list[Column]], given: Conventions | None) -> list[Cell]:
    votes = [[mark_votes(column) for column in columns] for columns in tables]
    in_tables = [_pooled(table) for table in votes]
    in_document = _pooled(in_tables)
    undecided = []
    for columns, column_votes, in_table in zip(tables, votes, in_tables, strict=True):
        for column, own in zip(columns, column_votes, strict=True):
            mark = given.decimal_mark if given else winning_mark((own, in_table, in_document))
            if not given and mark and own.soft and not own.soft[mark]:
                mark = None
            undecided += _set_numbers(column, own, mark, given)
    return undecided


def _pooled(votes: Iterable[Votes]) -> Votes:
    pooled = Votes()
    for each in votes:
        pooled.add(each)
    return pooled


def _set_numbers(column: Column, own: Votes, mark: str | None, given: Conventions | None) -> list[Cell]:
    """Read the column under the decimal mark, and return the cells that stay text for want of one."""
    settled = mark and (given or own.firm)
    undecided = []
    for cell, number in column.numbers:
        if number.ambiguous:
            separator = number.layout.marks
            if mark is None or (given and separator != mark and separator not in given.group_marks):
                undecided.append(cell)
                continue
            chosen = mark
        elif mark in number.styles:
            chosen = mark
        elif settled or could_be_list(number) or (own.at_stake[number.layout.marks] and could_be_misprint(number)):
            if mark is None:
                undecided.append(cell)
            continue
        else:
            chosen = POINT if POINT in number.styles else COMMA
        cell.value, cell.number_format = number.value(chosen), number.styles[chosen].number_format
    return undecided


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
