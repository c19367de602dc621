"""Tables as they were read or corrected -> the template that reads others like them."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from tabx.conversion.corrected.filling import Filled, around
from tabx.conversion.templated.body import Body
from tabx.conversion.templated.fitting import own_headers
from tabx.conversion.templated.following import Follower
from tabx.conversion.templated.headers import essence, parts_of
from tabx.conversion.templated.lanes import ALIGNED_EM
from tabx.conversion.templated.lines import is_blank, is_of_type
from tabx.conversion.templated.rows import to_rows
from tabx.document import Document, Table
from tabx.locales import conventions, month_number
from tabx.pipeline.meaning.values.assign import assign_values
from tabx.pipeline.meaning.values.dates import ORDERS, read_date
from tabx.templates import model
from tabx.templates.model import ANY, DATE, NUMBER, TEXT, WILDCARD, Column, Group, Template, Wanted, usual_keys

TYPED_SHARE, AGREEING_SHARE = 0.7, 0.8
CLEARANCE_EM, VALUE_ROOM_EM = 0.5, 3.0
"""An edge lies this near to texts that are aligned at it, and leaves this much room for a longer value."""
FEWEST_RULED_ROWS = 3
LOCALES = ("en_US", "en_GB", "de_DE", "fr_FR", "de_CH", "en_ZA", "ja_JP", "sv_SE")
"""Between them they have the usual marks and orders of dates."""

_CHANGING = re.compile(r"\d{4}|\d[./-]\d\d?[./-]\d|\d[.,]\d{3}|^FY\d")


@dataclass(frozen=True, slots=True)
class Sample:
    table: Table
    pieces: list[Filled]
    """Its first few."""


def can_be_followed(table: Table) -> bool:
    """It needs a header to look for."""
    return table.n_cols > 1 and any(essence("".join(texts)) for texts in own_headers(table))


def is_worth_following(table: Table) -> bool:
    """Of tables that nobody has chosen. A block of names and addresses has no values, and its header is data."""
    return can_be_followed(table) and any(_type(table, col, None) in (NUMBER, DATE) for col in range(table.n_cols))


def learn(samples: Sequence[Sample], locale: str | None) -> Template:
    """The longest table must be in every document, and the others may."""
    longest = sorted(samples, key=lambda sample: -len(sample.table.cells))
    tables: dict[tuple[tuple[str, ...], ...], Wanted] = {}
    for sample in longest:
        wanted = replace(_wanted(sample, locale), optional=sample is not longest[0])
        tables.setdefault(tuple(parts_of(column.header) for column in wanted.columns), wanted)
    return Template(tables=tuple(tables.values()), locale=locale or _locale([sample.table for sample in samples]))


def _wanted(sample: Sample, locale: str | None) -> Wanted:
    table, first = sample.table, sample.pieces[0]
    types = [_type(table, col, locale) for col in range(table.n_cols)]
    printed = [" ".join(texts) for texts in own_headers(table)]
    headers = [_masked(text, locale) for text in printed]
    headers = headers if any(Column(header=header).is_named for header in headers) else printed
    edges, heads = _edges(first, types), list(_heads(first))

    def placed(reach: Sequence[float]) -> tuple[float, ...]:
        return tuple(round(place - edges[0], 1) for place in reach)

    columns = tuple(
        Column(header=header, type=type, edges=placed(reach), header_at=placed(head))
        for header, type, reach, head in zip(headers, types, pairwise(edges), heads, strict=True)
    )
    groups = tuple(
        Group(_masked(cell.text, locale), cell.col, cell.col + cell.colspan - 1)
        for cell in table.cells
        if cell.row < table.header_rows and cell.colspan > 1 and essence(cell.text)
    )
    wanted = Wanted(columns=columns, groups=groups, keys=usual_keys(columns), beside_text=_has_neighbours(first))
    return _with_row_rule(wanted, sample, locale)


def _masked(header: str, locale: str | None) -> str:
    """Years, dates and long numbers change from one document to the next, and are its data."""
    words = [word for word in header.split() if word != WILDCARD]
    may_be_date = len(words) == 1 or any(map(str.isdigit, header))
    is_month = [may_be_date and word.istitle() and bool(month_number(word.strip(","), locale)) for word in words]
    return " ".join(
        WILDCARD if month or _CHANGING.search(word) or (any(is_month) and word[0].isdigit()) else word
        for word, month in zip(words, is_month, strict=True)
    )


def _type(table: Table, col: int, locale: str | None) -> str:
    cells = [c for c in table.cells if c.col == col and c.row >= table.header_rows and c.colspan == 1]
    if not (cells := [cell for cell in cells if not is_blank(cell.text)]):
        return ANY
    figures = [cell for cell in cells if any(map(str.isdigit, cell.text))]
    if 2 * len(figures) < len(cells):
        return TEXT
    numbers = sum(isinstance(cell.value, int | float) for cell in figures)
    dates = sum(is_of_type(c.text, DATE, locale) and not isinstance(c.value, int | float) for c in figures)
    amounts = sum(is_of_type(c.text, NUMBER, locale) and any(mark in c.text for mark in ".,") for c in figures)
    is_date = dates >= TYPED_SHARE * len(figures) and not (amounts and _are_decimals(figures[0].text))
    return DATE if is_date else NUMBER if max(numbers, amounts) >= TYPED_SHARE * len(figures) else TEXT


def _are_decimals(text: str) -> bool:
    """As 1.204 is, which has no value without a locale; and unlike 01.02. or 1.2.2024."""
    return text.count(".") == 1 and len(text.rpartition(".")[2]) != 2


def _reaches(filled: Filled, col: int, *, header: bool) -> np.ndarray:
    own = (
        around(filled.words_of(i))[::2]
        for i, span in enumerate(filled.spans)
        if (span.left, span.right) == (col, col + 1)
        and filled.words[i]
        and (span.top < filled.plan.header_rows) == header
    )
    return np.array(list(own)).reshape(-1, 2)


def _heads(filled: Filled) -> Iterator[tuple[float, ...]]:
    for col in range(filled.plan.shape[1]):
        own = _reaches(filled, col, header=True)
        yield (float(own[:, 0].min()), float(own[:, 1].max())) if len(own) else ()


def _edges(filled: Filled, types: Sequence[str]) -> list[float]:
    """Where no rule settles it, an edge hugs the side at which a column is aligned: the other may grow."""
    edges, em = list(filled.plan.edges(0)), filled.frame.em
    rules = filled.frame.page.rules
    upright = rules[rules[:, 0] == rules[:, 2], 0]
    columns = [np.vstack([_reaches(filled, col, header=h) for h in (True, False)]) for col in range(len(types))]
    for col, (before, after) in enumerate(pairwise(columns), 1):
        if not (len(before) and len(after)) or (np.abs(upright - edges[col]) < 1).any():
            continue
        low, high = before[:, 1].max(), after[:, 0].min()
        clearance = min(CLEARANCE_EM * em, (high - low) / 2)
        if low >= high:
            continue
        if _is_flush(after[:, 0], em) and (types[col] != NUMBER or not _is_flush(after[:, 1], em)) and len(after) > 1:
            edges[col] = float(high - clearance)
        elif _is_flush(before[:, 1], em) and types[col - 1] != TEXT and len(before) > 1:
            edges[col] = float(low + clearance)
        elif types[col - 1] == TEXT:
            edges[col] = float(max(edges[col], high - VALUE_ROOM_EM * em))
    return [edges[0] - CLEARANCE_EM * em, *edges[1:-1], edges[-1] + VALUE_ROOM_EM * em * (len(columns[-1]) < 2) + em]


def _is_flush(places: np.ndarray, em: float) -> bool:
    return bool((np.abs(places - np.median(places)) < ALIGNED_EM * em / 2).mean() >= AGREEING_SHARE)


def _has_neighbours(filled: Filled) -> bool:
    plan, (x, y) = filled.plan, filled.frame.centres.T
    is_level = (y > plan.box[1]) & (y < plan.edges(1)[min(plan.header_rows, plan.shape[0])])
    return bool((is_level & ((x < plan.box[0]) | (x > plan.box[2]))).any())


def _with_row_rule(wanted: Wanted, sample: Sample, locale: str | None) -> Wanted:
    """The first rule that parts the sample's lines as its rows do, or else the one that comes nearest."""
    follower = Follower(Template(tables=(wanted,)), locale)
    for frame in {id(piece.frame): piece.frame for piece in sample.pieces}.values():
        follower.read(frame)
    row_of = {
        id(word): (p, span.top)
        for p, piece in enumerate(sample.pieces)
        for i, span in enumerate(piece.spans)
        for word in piece.words_of(i)
    }

    def faults(rule: tuple[str, tuple[int, ...]]) -> int:
        count = 0
        for stretch in follower.stretches:
            rows = to_rows(stretch.entries, stretch.body, *rule)
            lines = [(i, row_of.get(id(next(iter(e.cells.values()))[-1]))) for i, row in enumerate(rows) for e in row]
            count += sum((i == j) != (a == b) for (i, a), (j, b) in pairwise(lines) if a and b)
        return count

    is_ruled = any(_is_ruled(stretch.body, len(stretch.entries)) for stretch in follower.stretches)
    begin, keys = min(_rules(wanted, is_ruled), key=faults)
    return replace(wanted, rows_begin=begin, keys=keys)


def _is_ruled(body: Body, lines: int) -> bool:
    return lines >= FEWEST_RULED_ROWS and len(body.rules) > max(FEWEST_RULED_ROWS, lines / FEWEST_RULED_ROWS)


def _rules(wanted: Wanted, is_ruled: bool) -> Iterator[tuple[str, tuple[int, ...]]]:
    def having(is_chosen: Callable[[str], bool]) -> tuple[int, ...]:
        return tuple(col for col, column in enumerate(wanted.columns) if is_chosen(column.type))

    amounts, dates = having(lambda type: type in (NUMBER, ANY)), having(lambda type: type == DATE)
    if is_ruled:
        yield model.AT_RULES, wanted.keys
    rules = [(model.WITH, wanted.keys), (model.AFTER, amounts), (model.WITH, dates), (model.AROUND, wanted.keys)]
    yield from ((begin, keys) for begin, keys in rules if keys)
    yield model.EVERY_LINE, wanted.keys
    yield model.AT_GAPS, wanted.keys
    yield model.AT_RULES, wanted.keys
    for begin in (model.WITH, model.AFTER, model.AROUND):
        yield from ((begin, (col,)) for col in range(len(wanted.columns)))


def _locale(tables: Sequence[Table]) -> str | None:
    """One under which the values are those that were settled without any; none if the tables leave it open."""
    cells = [cell for table in tables for cell in table.cells]
    sound = []
    for locale in LOCALES:
        blank = [replace(t, cells=[replace(c, value=None, number_format=None) for c in t.cells]) for t in tables]
        assign_values(Document(name="", page_count=0, tables=blank), locale)
        again = [cell.value for table in blank for cell in table.cells]
        if all(cell.value is None or cell.value == value for cell, value in zip(cells, again, strict=True)):
            sound.append(conventions(locale))
    days = [(cell, day) for cell in cells if (day := read_date(cell.text, None)) and not day.explicit]
    orders = set(ORDERS).intersection(
        *({order for order, own in day.readings.items() if own.value == cell.value} for cell, day in days if cell.value)
    )
    sound = [each for each in sound if each.date_order in orders]
    is_open = len({each.decimal_mark for each in sound}) != 1 or (bool(days) and len(orders) > 1)
    return None if is_open else sound[0].name
