"""CSV: rectangular, with at most one header line, and safe to open in a spreadsheet."""

import csv
import io
import re
from collections.abc import Iterable, Iterator
from datetime import date
from decimal import Decimal

from tabx.document import Cell, Table
from tabx.export.datasets import Dataset
from tabx.export.options import ExportOptions

_ONLY_SIGNS = re.compile(r"[-+/\s]+")
_SIGNED_FIGURE = re.compile(r"[-+] ?(?:[A-Z]{0,3}[$£¥€₹] ?)?[.,]?\d[\d.,]*(?:[eE][-+]?\d+)?%?")
_COMPUTES = re.compile(r"[|!=&]|\w\(|^\s*[-+*/^<>:][-+\s]*[\w($\"'{.]")


def to_csv(table: Table, options: ExportOptions) -> str:
    rows = [[_field(cell, options) for cell in row] for row in table.body(repeat_spans=options.repeat_spans)]
    if table.header_rows:
        rows.insert(0, [_text(name, options) for name in table.column_names()])
    return _joined(rows, options)


def dataset_lines(dataset: Dataset, options: ExportOptions) -> Iterator[str]:
    yield _joined([dataset.columns], options)
    for row in dataset.rows:
        yield _joined([[_text(value, options) if isinstance(value, str) else _plain(value) for value in row]], options)


def _joined(rows: Iterable[Iterable[str]], options: ExportOptions) -> str:
    buffer = io.StringIO()
    csv.writer(buffer, delimiter=options.delimiter, lineterminator="\n").writerows(rows)
    return buffer.getvalue()


def _field(cell: Cell | None, options: ExportOptions) -> str:
    if cell is None:
        return ""
    if cell.value is None or not options.plain_numbers:
        return _text(cell.text, options)
    return _plain(cell.value)


def _plain(value: float | date | None) -> str:
    if value is None or isinstance(value, bool):
        return "" if value is None else str(value).lower()
    return value.isoformat() if isinstance(value, date) else format(Decimal(repr(value)), "f")


def _text(text: str, options: ExportOptions) -> str:
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    return "'" + text if not options.raw and _would_run(text.lstrip()) else text


def _would_run(text: str) -> bool:
    """Whether a spreadsheet would take the field for a formula. Signs, and signed figures with remarks, it does not."""
    if text.startswith(("=", "@", "＝", "＠")):
        return True
    if not text.startswith(("+", "-")) or _ONLY_SIGNS.fullmatch(text):
        return False
    figure = _SIGNED_FIGURE.match(text)
    return figure is None or bool(_COMPUTES.search(text[figure.end() :]))
