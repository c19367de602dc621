"""A table with its outline -> each figure's unit and scale. Its row comes first, then its column, then the table."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from tabx.document import Cell, Table
from tabx.periods import is_period
from tabx.pipeline.meaning.columns import Grid
from tabx.pipeline.meaning.scales import NOTHING, Measure, is_statement, measure_of
from tabx.pipeline.meaning.values.numbers import is_share, read_number
from tabx.terms import STEM_CHARS, Terms, words_of
from tabx.vocabulary import measures

_QUOTES_A_FIGURE = re.compile(r"[$€£¥] ?\.?\d|\d[.,]\d")
"""Then a label's "per share" or "shares" is about that figure, as in "Dividends ($0.68 per share)"."""
_WORDS_OF_A_KIND = Terms.of(measures.PRICE, measures.SHARES, measures.PER_SHARE, measures.RATE, measures.COUNT)
_NO_SUBJECT = frozenset({"share", "shares", "amounts", "amount", "data", "information", "where", "otherwise"})


class _Said(NamedTuple):
    """What a row's labels, or a column's headers, say of its figures."""

    measure: Measure
    kind: str | None = None
    """'each', for an amount per share or a price; 'shares'; 'count'; 'rate'; or None."""

    def within(self, wider: "_Said") -> "_Said":
        """With what it leaves to its section, or to the header above it."""
        if self is _SILENT or wider is _SILENT:
            return wider if self is _SILENT else self
        scaled = self.measure if self.measure.scale else wider.measure
        return _Said(scaled._replace(unit=self.measure.unit or wider.measure.unit), self.kind or wider.kind)


_SILENT = _Said(NOTHING)


def read_units(table: Table, grid: Grid) -> None:
    whole = _of_table(table, grid)
    rows: list[_Said] = []
    for at, row in enumerate(table.rows):
        wider = rows[row.parent] if row.parent is not None and row.parent < at else _SILENT
        rows.append(_said(row.label, whole.exceptions).within(wider))
    signs: dict[str | None, str | None] = {}
    _follow_sums(table, rows)
    for col, column in enumerate(table.columns):
        if column.role != "figures":
            continue
        said, currency = _SILENT, None
        for cells in grid[: table.header_rows]:
            said = _said(cells[col].text, whole.exceptions).within(said)
        is_fixed = said.measure.unit == "%" or (said.measure.unit or "").lower() in measures.UNITS
        for at, row in enumerate(table.rows):
            cell = grid[at][col]
            if row.role in ("data", "total") and cell.text and (cell.row, cell.col) == (at, col):
                if cell.value is None or cell.number_format not in signs:
                    signs[cell.number_format] = _own_unit(cell)
                sign = signs[cell.number_format]
                currency = sign if sign and sign != "%" and sign not in measures.UNITS else currency
                cell.unit, cell.scale = _of_figure(sign, currency, _SILENT if is_fixed else rows[at], said, whole)


def _of_table(table: Table, grid: Grid) -> Measure:
    """By a header over its labels or over all its figures, a row that says no more, or the text around it."""
    figures = [col for col, column in enumerate(table.columns) if column.role == "figures"]
    headers = list({id(cell): cell for cells in grid[: table.header_rows] for cell in cells if cell.text}.values())
    texts = [cell.text for cell in headers if cell.col not in figures or 2 * cell.colspan > len(figures) > 1]
    statements = [cell for cell in headers if cell.col in figures and is_statement(cell.text)]
    if len(statements) == 1 and statements[0].text[0] in "(（" and not _is_under_a_header(statements[0], grid):
        texts.append(statements[0].text)
    notes = [each for each in re.split(r"(?<=\.) ", table.notes or "") if is_statement(each.rstrip("."))]
    said = [(text, measure_of(text)) for text in (*texts, *table.preamble, table.caption or "", *notes)]
    scaled = next((measure for _, measure in said if measure.scale), Measure())
    units = (m.unit for text, m in said if m.unit and (is_statement(text) or text in texts or text.endswith(")")))
    return Measure(scaled.scale, scaled.unit or next(units, None), scaled.share_scale, scaled.exceptions)


def _is_under_a_header(cell: Cell, grid: Grid) -> bool:
    """Whether it goes with one column or group, and not with the whole table."""
    above = grid[cell.row - 1][cell.col]
    is_aligned = cell.row > 0 and (above.col, above.colspan) == (cell.col, cell.colspan)
    return is_aligned and bool(above.text) and not is_period(above.text)


@lru_cache(maxsize=4096)
def _said(text: str, exceptions: str) -> _Said:
    measure = measure_of(text)
    kind = None if measure.exceptions else _kind(text, exceptions)
    return _Said(measure, kind) if kind or measure != NOTHING else _SILENT


def _kind(text: str, exceptions: str) -> str | None:
    words = words_of(text)
    if not (exceptions or _WORDS_OF_A_KIND.are_in(text)) or not words or _QUOTES_A_FIGURE.search(text):
        return None
    per = next((index for index, word in enumerate(words) if word in measures.PER.terms), len(words))
    before, last = " ".join(words[:per]), words[-1]
    if measures.PRICE.end(text.partition(" (")[0]) or (measures.PRICE.are_in(text) and per < len(words)):
        return "each"
    if measures.SHARES.are_in(before) and (measures.COUNT.are_in(before) or measures.AVERAGE.are_in(before)):
        return "shares"
    if measures.SHARES.are_in(words[0]) or (measures.SHARES.are_in(before) and "outstanding" in words):
        return "shares"
    if measures.PER_SHARE.are_in(text):
        return "each"
    if measures.RATE.are_in(last) and last not in ("margin", "margins", "growth"):
        return "rate"
    if measures.COUNT.are_in(words[0]) and words[0] not in ("no", "n") and len(words) > 1:
        return "count"
    stems = {word[:STEM_CHARS] for word in words}
    is_excepted = any(each <= stems for each in _excepted(exceptions))
    return "each" if is_excepted or (exceptions and per < len(words)) else None


@lru_cache(maxsize=64)
def _excepted(exceptions: str) -> list[set[str]]:
    """The stems of each thing that "except ratios and store counts" names."""
    things = (words_of(each) for each in re.split(",|;| and ", exceptions))
    stems = ({word[:STEM_CHARS] for word in words if word not in _NO_SUBJECT and len(word) > 3} for words in things)
    return list(filter(None, stems))


def _follow_sums(table: Table, rows: list[_Said]) -> None:
    """What is added up is of one kind: "Shares repurchased" among amounts is an amount."""
    for at in reversed(range(len(rows))):
        if len(parts := table.rows[at].adds + table.rows[at].subtracts) > 1:
            kinds = [rows[each].kind for each in (at, *parts)]
            kind = kinds[0] or max(kinds, key=kinds.count)
            for each in (at, *parts):
                rows[each] = rows[each] if rows[each].kind == kind else _Said(rows[each].measure, kind)


def _own_unit(cell: Cell) -> str | None:
    if cell.value is not None and is_share(cell):
        return "%"
    if cell.value is not None:
        return number.layout.unit or None if (number := read_number(cell.text)) else None
    last = cell.text.rpartition(" ")[2]
    return last if last.lower() in measures.UNITS else "%" if cell.text.endswith("%") else None


@lru_cache(maxsize=1024)
def _of_figure(
    sign: str | None, currency: str | None, row: _Said, column: _Said, whole: Measure
) -> tuple[str | None, int | None]:
    """`sign` is printed with the figure, and `currency` with the last one above it that has any."""
    kind = column.kind or row.kind
    if kind == "shares" and sign and sign != "%":
        kind = None

    unit = sign or row.measure.unit or column.measure.unit
    if not unit and kind in (None, "each"):
        unit = currency or whole.unit
    scales = (*_scales(row.measure, kind, own=True), *_scales(column.measure, kind, own=column.kind == kind))
    scale = next((each for each in (*scales, *_scales(whole, kind, own=False)) if each), None)
    is_plain = unit == "%" or (unit != whole.unit and (unit or "").lower() in measures.UNITS and not scales)
    return unit, 1 if scale and is_plain else scale


def _scales(measure: Measure, kind: str | None, *, own: bool) -> Iterator[int | None]:
    """`own` is whether the text that says the scale also says the kind."""
    if not measure.scale:
        return
    if kind is None or (own and not measure.exceptions and kind != "each"):
        yield measure.scale
    elif kind == "shares":
        yield measure.share_scale or measure.scale
    else:
        yield 1
