"""Data frames, for pandas."""

from __future__ import annotations

from collections.abc import Iterable
from datetime import date
from types import ModuleType
from typing import TYPE_CHECKING

from tabx.document import MISSING_TEXTS, Cell, Document, Table
from tabx.export import long_form
from tabx.export.names import with_origins

if TYPE_CHECKING:
    from pandas import DataFrame, Series


def _pandas() -> ModuleType:
    try:
        import pandas
    except ImportError as error:
        raise ImportError("to_pandas() needs pandas. Install it with: pip install pandas") from error
    return pandas


def wide_frame(table: Table, *, repeat_spans: bool) -> DataFrame:
    pandas, rows = _pandas(), table.body(repeat_spans=repeat_spans)
    frame = pandas.DataFrame({col: _series([row[col] for row in rows]) for col in range(table.n_cols)})
    if table.header_rows:
        frame.columns = pandas.Index(table.column_names())
    return frame


def long_frame(tables: Iterable[Table], source: str = "") -> DataFrame:
    named = with_origins(Document(name=source, page_count=0, tables=list(tables))).tables
    frame = _pandas().DataFrame(long_form.own_lines(named), columns=list(long_form.COLUMNS))
    return frame.astype({name: kind for name, kind in long_form.COLUMNS.items() if kind is not str})


def _series(cells: list[Cell | None]) -> Series:
    pandas, values = _pandas(), [cell.value if cell else None for cell in cells]
    kinds = {type(value) for value in values if value is not None}
    if all(cell is None or cell.value is not None or cell.text in MISSING_TEXTS for cell in cells):
        if kinds == {date}:
            return pandas.Series(values, dtype="datetime64[s]")
        if kinds and date not in kinds:
            return pandas.Series(values)
    mixed = [None if cell is None else (cell.text or None) if cell.value is None else cell.value for cell in cells]
    return pandas.Series(mixed, dtype=object if kinds else None)
