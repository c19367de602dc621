"""Tables as they were read or corrected -> the template that reads them so, and others like them."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise

from tabx.conversion.templated.fitting import fit_of
from tabx.conversion.templated.headers import as_found, essence, header_cells, own_headers
from tabx.conversion.templated.merging import merged
from tabx.conversion.templated.rows import rule_heights
from tabx.conversion.templated.types import likely_locale, type_of
from tabx.document import Table
from tabx.options import Options
from tabx.periods import mentions
from tabx.pipeline.layout.figures import is_figure
from tabx.pipeline.tables.columns import FEWEST_FOR_A_RULE, Columns
from tabx.pipeline.tables.joining import Joined
from tabx.pipeline.tables.pieces import Piece
from tabx.pipeline.tables.reading import Reading
from tabx.pipeline.tables.stitch import stitch
from tabx.templates import model
from tabx.templates.model import ANY, DATE, NUMBER, WILDCARD, Group, RowRule, Template, Wanted, WantedColumn, usual_keys
from tabx.templates.signature import signature_of


@dataclass(frozen=True, slots=True)
class Sample:
    reading: Reading
    """Its pieces are as a person has corrected them, and have their words."""
    tables: Sequence[tuple[Joined, Table]]
    """Those that are wanted: each with its pieces and what a person has typed, and as a conversion gives it."""


def learn(samples: Sequence[Sample], locale: str | None) -> Template:
    """The longest table that all the samples have must be in every file, and the others may."""
    locale = locale or likely_locale([table for sample in samples for _, table in sample.tables])
    return Template(tables=merged([list(_wanted_in(sample, locale)) for sample in samples]), locale=locale)


def _wanted_in(sample: Sample, locale: str | None) -> Iterator[tuple[Wanted, Table]]:
    """A rule is only kept if it reads the sample as that was read."""
    joined = stitch(sample.reading.pages)
    for written, table in sample.tables:
        printed = replace(Joined.of(written.pieces).table, header_rows=written.table.header_rows)
        first, wanted = written.pieces[0].piece, _as_printed(printed, written, table, locale)
        others = (each.pieces[0].piece for each in joined if each.table.parts[0] not in table.parts)
        has_twins = sum(column.is_named for column in wanted.columns) < 2 or any(as_found(p, wanted) for p in others)
        wanted = replace(wanted, has_twins=has_twins)
        is_list = any(column.type == DATE for column in wanted.columns)
        reads_alike = partial(_reads_alike, printed, joined, sample.reading, locale)
        if not has_twins and is_list and reads_alike(trial := replace(wanted, runs_on=True)):
            wanted = trial
        if is_list or (first.is_fixed and _has_wrapped_rows(first)):
            wanted = next(filter(reads_alike, (replace(wanted, rows=rule) for rule in _rules(wanted, first))), wanted)
        yield wanted, table


def _as_printed(printed: Table, written: Joined, table: Table, locale: str | None) -> Wanted:
    """What a person has typed over a header is its name."""
    width, first = printed.n_cols, replace(written.pieces[0].piece, table=printed)
    cells, typed = (header_cells(each, printed.header_rows) for each in (printed, written.table))
    places = _places(first) if len(first.columns) == width else [((), ())] * width
    columns = tuple(
        WantedColumn(
            headers=(masked(header, locale),),
            name=None if name == header else name,
            type=type_of(table, col, locale),
            edges=places[col][0],
            header_at=places[col][1],
        )
        for col, (header, name) in enumerate(zip(own_headers(cells, width), own_headers(typed, width), strict=True))
    )
    names = {(cell.row, cell.col): cell.text for cell in typed}
    groups = tuple(
        Group(masked(cell.text, locale), cell.col, cell.col + cell.colspan - 1, None if name == cell.text else name)
        for cell, name in ((cell, names.get((cell.row, cell.col), "")) for cell in cells)
        if cell.colspan > 1 and essence(cell.text)
    )
    own = signature_of(table)
    return Wanted(columns=columns, groups=groups, title=" ".join(own.title), labels=own.labels, page=own.page)


def masked(header: str, locale: str | None) -> str:
    """Periods and long numbers change from one file to the next, and are its data."""
    periods, words, start = mentions(header, locale), [], 0
    for word in header.split():
        start = header.index(word, start) + len(word)
        is_period = any(each.start < start and start - len(word) < each.end for each in periods)
        is_number = sum(map(str.isdigit, word)) > FEWEST_FOR_A_RULE or (bool(periods) and is_figure(word))
        words += [WILDCARD if is_period or is_number else word] if word != WILDCARD else []
    return " ".join(word for before, word in pairwise(["", *words]) if (before, word) != (WILDCARD, WILDCARD))


def _places(piece: Piece) -> list[tuple[tuple[float, ...], tuple[float, ...]]]:
    """Of each column and of its header, from the table's left."""

    def placed(reaches: Sequence[tuple[float, float]]) -> tuple[float, ...]:
        left, right = min((x0 for x0, _ in reaches), default=0), max((x1 for _, x1 in reaches), default=0)
        reach = round(left - piece.box[0], 1), round(right - piece.box[0], 1)
        return reach if reach[0] < reach[1] else ()

    return [(placed([lane.reach]), placed(lane.head)) for lane in Columns.of(piece).lanes]


def _has_wrapped_rows(piece: Piece) -> bool:
    return any(bottom - top > 2 * piece.em for top, bottom in piece.rows[piece.table.header_rows :])


def _reads_alike(printed: Table, joined: list[Joined], reading: Reading, locale: str | None, wanted: Wanted) -> bool:
    """The rule is tried on a person's pieces too, as if they had been found so."""
    loose = [
        replace(each, pieces=[p._replace(piece=replace(p.piece, is_fixed=False)) for p in each.pieces])
        for each in joined
    ]
    unnamed = replace(wanted, columns=tuple(replace(each, name=None) for each in wanted.columns), groups=())
    fit = fit_of(Template(tables=(unnamed,)), loose, reading, Options(locale=locale))
    return [_cells_of(each.table) for each, _ in fit.tables] == [_cells_of(printed)] and not fit.faults


def _cells_of(table: Table) -> list[tuple[object, ...]]:
    return [(cell.row, cell.col, cell.rowspan, cell.colspan, cell.text) for cell in table.cells]


def _rules(wanted: Wanted, piece: Piece) -> Iterator[RowRule]:
    """The likeliest first."""

    def having(is_chosen: Callable[[str], bool]) -> tuple[int, ...]:
        return tuple(col for col, column in enumerate(wanted.columns) if is_chosen(column.type))

    keys, dates = usual_keys(wanted.columns), having(lambda type: type == DATE)
    amounts = having(lambda type: type in (NUMBER, ANY))
    is_ruled = len(rule_heights(piece)) >= max(FEWEST_FOR_A_RULE, len(piece.rows) / 2)
    rules = [(model.AT_RULES, keys * is_ruled), (model.WITH, keys), (model.AFTER, amounts), (model.WITH, dates)]
    rules += [(begin, keys) for begin in (model.AROUND, model.EVERY_LINE, model.AT_GAPS)]
    rules += [
        (begin, (col,)) for begin in (model.WITH, model.AFTER, model.AROUND) for col in range(len(wanted.columns))
    ]
    return (RowRule(begin, own) for begin, own in rules if own)
