"""The types of a template's columns: what looks like one, holding a table to them, and learning them."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from copy import copy
from dataclasses import replace
from functools import lru_cache

from tabx.conversion.templated.headers import Kinds
from tabx.document import MISSING_TEXTS, Cell, Document, Table
from tabx.locales import conventions, is_nil, month_number
from tabx.pipeline.layout.figures import is_figure
from tabx.pipeline.meaning.values.assign import assign_values
from tabx.pipeline.meaning.values.dates import ORDERS, read_date
from tabx.pipeline.meaning.values.numbers import read_number
from tabx.pipeline.tables.columns import FEWEST_FOR_A_RULE
from tabx.places import cell_name
from tabx.templates.model import ANY, DATE, NUMBER, TEXT, WantedColumn
from tabx.vocabulary import says_carried_forward
from tabx.vocabulary.accounts import names_total

MAX_WARNINGS = 10
LONGEST_VALUE_CHARS = 40
LOCALES = ("en_US", "en_GB", "de_DE", "fr_FR", "de_CH", "en_ZA", "ja_JP", "sv_SE")
"""Between them they have the usual marks and orders of dates."""

_UNIT = r"(?:[^\W\d]{1,3}\.?)"
_AMOUNT = re.compile(rf"\W*{_UNIT}?[\W\d]*\d[\W\d]*(?:{_UNIT}\W*){{0,2}}")
_DAY = re.compile(r"^(?:\w{2,9}\W+)??\d{1,4} ?[-/.] ?\d{1,2}(?![\d%])|\d ?[年月년월]")
_DECIMAL = re.compile(r"\d+\.\d+(?![\d.])")
_FRACTION_OR_TIME = re.compile(r"\d ?(?:/|:|of) ?\d")
_NAME = re.compile(r"[^\W\d_]{3,12}")
_MOST_DATE_NAMES, _MOST_DATE_WORDS = 2, 6


def is_blank(text: str) -> bool:
    return text in MISSING_TEXTS or is_nil(text)


@lru_cache(maxsize=1 << 12)
def is_of_type(text: str, type: str, locale: str | None) -> bool:
    """By its looks alone: 3 Jan is a date and 12.50 CR a number, whether or not they can be given a value."""
    if type == TEXT or len(text) > LONGEST_VALUE_CHARS or not any(map(str.isdigit, text)):
        return False
    if type != DATE:
        is_amount = _AMOUNT.fullmatch(text) or (is_figure(text) and " " not in text)
        return bool(is_amount) and not _FRACTION_OR_TIME.search(text)
    if len(names := _NAME.findall(text)) > _MOST_DATE_NAMES or text.count(" ") >= _MOST_DATE_WORDS:
        return False
    return bool(_DAY.search(text) and len(names) < _MOST_DATE_NAMES) or any(month_number(n, locale) for n in names)


def _types(kinds: Kinds) -> dict[int, str]:
    return {col: kind.type for col, kind in enumerate(kinds) if kind}


def type_faults(table: Table, kinds: Kinds, locale: str | None) -> Iterator[str]:
    """A column in which most cells are of another type is another column."""
    wrong = list(misfits(table, kinds, locale))
    filled = Counter(cell.col for cell in table.cells if cell.row >= table.header_rows and cell.text)
    for col, count in Counter(cell.col for cell in wrong).items():
        if (kind := kinds[col]) and count >= FEWEST_FOR_A_RULE and 2 * count > filled[col]:
            cell = next(cell for cell in wrong if cell.col == col)
            found = f'"{cell.text}" on page {cell.page}, and {count - 1:,} more like it'
            yield f'expected a {kind.type} under "{kind.header}", and found {found}'


def misfits(table: Table, kinds: Kinds, locale: str | None) -> Iterator[Cell]:
    """Headings, and the labels of totals, may stand in any column."""
    rows, types = dict[int, list[Cell]](), _types(kinds)
    for cell in table.cells:
        if cell.row >= table.header_rows and cell.text:
            rows.setdefault(cell.row, []).append(cell)
    for cells in rows.values():
        for cell in cells:
            type = types.get(cell.col)
            if type in (NUMBER, DATE) and not (is_of_type(cell.text, type, locale) or is_blank(cell.text)):
                is_label = cell.colspan > 1 or (cell is cells[0] and not any(map(str.isdigit, cell.text)))
                if not (is_label or names_total(text := cell.text.lower()) or says_carried_forward(text)):
                    yield cell


def hold_to_types(table: Table, kinds: Kinds, locale: str | None) -> None:
    """Text stays text, what only looked like a code becomes a number, and what is of no such type is warned of."""
    types = _types(kinds)
    for cell in (cell for cell in table.cells if cell.row >= table.header_rows):
        type = types.get(cell.col)
        if type == TEXT or (type == DATE and isinstance(cell.value, int | float)):
            cell.value = cell.number_format = None
        elif type == NUMBER and cell.value is None:
            _read_plainly(cell, locale)
    table.doubts = [d for d in table.doubts if d.kind != "value" or types.get(d.columns[0]) != TEXT]
    warnings = []
    for cell in misfits(table, kinds, locale):
        name, type = cell_name(cell.row, cell.col), types.get(cell.col)
        cell.warning = f'{name} holds "{cell.text}", where the template has a {type}'
        warnings.append(cell.warning)
    table.warnings += warnings[:MAX_WARNINGS]
    if len(warnings) > MAX_WARNINGS:
        table.warnings.append(f"{len(warnings) - MAX_WARNINGS} more cells are not of their column's type")


def _read_plainly(cell: Cell, locale: str | None) -> None:
    """Only under a locale, or if it has no mark that could be read in two ways."""
    if (number := read_number(cell.text)) and (locale or not number.layout.marks):
        mark = conventions(locale).decimal_mark if locale else "."
        if mark in number.styles and not number.ambiguous and (mark == "," or " " not in cell.text):
            cell.value, cell.number_format, cell.why_text = number.value(mark), number.number_format(mark), None


def type_of(table: Table, col: int, locale: str | None) -> str:
    """One that changes nothing in this column, whose values have been read."""
    cells = [cell for cell in table.cells if cell.row >= table.header_rows and cell.col == col and cell.colspan == 1]
    if not (texts := [cell.text for cell in cells if not is_blank(cell.text)]):
        return ANY
    texts = ["0" if _DECIMAL.match(text) else text for text in texts]  # 1.8 is no date
    likely = [type for type in (DATE, NUMBER) if 2 * sum(is_of_type(text, type, locale) for text in texts) > len(texts)]
    for type in likely or [TEXT]:
        held = replace(table, cells=list(map(copy, table.cells)), warnings=[], doubts=[])
        hold_to_types(held, [*[None] * col, WantedColumn(headers=("",), type=type)], locale)
        if not held.warnings and all(a.value == b.value for a, b in zip(held.cells, table.cells, strict=True)):
            return type
    return ANY


def likely_locale(tables: Sequence[Table]) -> str | None:
    """One under which the values are those that were settled without any; none if the tables leave it open."""
    cells = [cell for table in tables for cell in table.cells]
    sound = []
    for locale in LOCALES:
        blank = [replace(t, cells=[replace(c, value=None, number_format=None) for c in t.cells]) for t in tables]
        assign_values(Document(name="", page_count=0, tables=blank), locale)
        again = [(cell.value, cell.why_text) for table in blank for cell in table.cells]
        if again == [(cell.value, cell.why_text) for cell in cells]:
            sound.append(conventions(locale))
    days = [(cell, day) for cell in cells if (day := read_date(cell.text, None)) and not day.explicit]
    orders = set(ORDERS).intersection(
        *({order for order, own in day.readings.items() if own.value == cell.value} for cell, day in days if cell.value)
    )
    sound = [each for each in sound if each.date_order in orders]
    is_open = len({each.decimal_mark for each in sound}) != 1 or (bool(days) and len(orders) > 1)
    return None if is_open else sound[0].name
