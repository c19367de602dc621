"""Chooses the template that a document fits, or says why it fits none."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from tabx.conversion.corrected.frames import Frame, Frames
from tabx.conversion.corrected.pages import correct_page, meet
from tabx.conversion.templated.following import Follower
from tabx.conversion.templated.gathering import gather
from tabx.conversion.templated.headers import is_spelt_by
from tabx.conversion.templated.reading import Framed
from tabx.conversion.templated.types import hold_to_types, misfits
from tabx.document import Table
from tabx.errors import MisfitError
from tabx.export.labels import counted
from tabx.options import Options
from tabx.pipeline.tables.pieces import Piece, reading_order
from tabx.pipeline.tables.reading import Reading
from tabx.templates.model import Template, Wanted

FEWEST_MISFITS, MISFIT_SHARE = 3, 0.5
"""A column with so many cells of another type, and such a share of them, is another column."""
REMEDY = "Convert it without --template, or give a template of its own as well"


@dataclass(slots=True)
class Fit:
    template: Template
    found: dict[int, list[tuple[Wanted | None, Piece]]] = field(default_factory=lambda: defaultdict(list))
    """By page, and before any correction."""
    pieces: list[Piece] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)

    def pieces_on(self, number: int) -> list[Piece]:
        return reading_order([piece for _, piece in self.found.get(number, ())])

    def wanted_of(self, table: Table) -> Wanted | None:
        """By its place or its header, since a correction may have replaced the piece that was found."""
        for wanted, piece in self.found.get(table.page, ()):
            if piece.table.n_cols == table.n_cols and meet(piece.table.bbox, table.bbox):
                return wanted
        names = [" ".join(texts) for texts in own_headers(table)]
        for wanted in self.template.tables:
            headers = [column.header for column in wanted.columns]
            if len(headers) == len(names) and all(map(is_spelt_by, headers, names)):
                return wanted
        return None

    def gather(self, pieces: list[Piece], notices: list[str], stitch: bool) -> list[Table]:
        named: list[tuple[Wanted | None, Table]] = []
        for table in (piece.table for piece in pieces):
            wanted = self.wanted_of(table)
            if wanted is None and named and not table.header_rows and named[-1][1].n_cols == table.n_cols:
                wanted = named[-1][0]
            if wanted or any(meet(piece.table.bbox, table.bbox) for piece in self.pieces_on(table.page)):
                named.append((wanted, table))
            else:
                name = self.template.name
                notices.append(f"A corrected table on page {table.page} is left out, since {name} does not name it.")
        return gather(named) if stitch else [table for _, table in named]

    def hold_to_types(self, table: Table, locale: str | None) -> None:
        if wanted := self.wanted_of(table):
            hold_to_types(table, wanted, locale)


def own_headers(table: Table) -> list[list[str]]:
    """For each column, the texts of the header's cells that span no other."""
    texts: list[list[str]] = [[] for _ in range(table.n_cols)]
    for cell in table.cells:
        if cell.row < table.header_rows and cell.colspan == 1 and cell.text:
            texts[cell.col].append(cell.text)
    return texts


def best_fit(readings: Sequence[Reading], options: Options) -> Fit:
    """Of several, the one that names the most columns. Pages that could not be read may hold what is missing."""
    framed = [reading for reading in readings if isinstance(reading, Framed)]
    frames = {number: own for reading in framed for number, own in reading.frames.items()}
    boxed = {key: piece for reading in framed for key, piece in reading.boxed.items()}
    fits = []
    for t, template in enumerate(options.templates):
        if template.areas:
            pieces = [boxed.get((t, a)) for a in range(len(template.areas))]
            fits.append(_of_areas(template, pieces, frames, readings[0].page_count, options))
        else:
            fits.append(_followed(template, frames, options))
    if sound := [fit for fit in fits if not fit.faults]:
        return max(sound, key=_named_columns)
    if any(reading.skipped for reading in readings) and not any(fit.found for fit in fits):
        return Fit(options.templates[0])
    causes = "; nor ".join(f"{fit.template.name}: {fit.faults[0]}" for fit in fits)
    raise MisfitError(readings[0].name, f"does not fit {causes}", REMEDY)


def _named_columns(fit: Fit) -> int:
    return sum(len(wanted.columns) for wanted in {wanted for own in fit.found.values() for wanted, _ in own} if wanted)


def _followed(template: Template, frames: dict[int, list[Frame]], options: Options) -> Fit:
    follower, fit = Follower(template, options.locale or template.locale), Fit(template)
    for frame in (frame for number in sorted(frames) for frame in frames[number]):
        follower.read(frame)
    for wanted, piece in follower.pieces():
        fit.found[piece.table.page].append((wanted, piece))
    fit.notices += follower.notices
    _correct(fit, frames, options)
    for wanted in template.tables:
        tables = [piece.table for piece in fit.pieces if fit.wanted_of(piece.table) is wanted]
        if tables or any(own is wanted for on_page in fit.found.values() for own, _ in on_page):
            has_rows = any(table.n_rows > table.header_rows for table in tables)
            fit.faults += _type_faults(wanted, tables, follower.locale) if has_rows else follower.no_rows(wanted)
        elif wanted.optional:
            fit.notices.append(f'It has no table headed "{wanted}", which {template.name} takes if there is one.')
        else:
            fit.faults.append(f'expected a table headed "{wanted}", and found {follower.likest(wanted)}')
    if not (fit.found or fit.pieces or fit.faults):
        fit.faults.append(
            f'expected a table headed "{template.tables[0]}", and found {follower.likest(template.tables[0])}'
        )
    return fit


def _type_faults(wanted: Wanted, tables: Sequence[Table], locale: str | None) -> Iterator[str]:
    for col, column in enumerate(wanted.columns):
        wrong = [cell for table in tables for cell in misfits(table, wanted, locale) if cell.col == col]
        if len(wrong) >= FEWEST_MISFITS:
            filled = sum(
                c.col == col and c.row >= table.header_rows and bool(c.text) for table in tables for c in table.cells
            )
            if len(wrong) > MISFIT_SHARE * filled:
                found = f'"{wrong[0].text}" on page {wrong[0].page}, and {len(wrong) - 1:,} more like it'
                yield f'expected a {column.type} under "{column.header}", and found {found}'


def _of_areas(
    template: Template, pieces: list[Piece | None], frames: dict[int, list[Frame]], page_count: int, options: Options
) -> Fit:
    fit = Fit(template)
    for area, piece in zip(template.areas, pieces, strict=True):
        if piece:
            fit.found[area.page].append((None, piece))
        elif area.page in options.pages:
            found = f"only {counted(page_count, 'page')}" if area.page > page_count else "no words there"
            place = ",".join(f"{side:.0f}" for side in area.box)
            fit.faults.append(f"expected a table at {area.page}:{place}, and found {found}")
    last = max(area.page for area in template.areas)
    if page_count > last and last + 1 in options.pages:
        fit.notices.append(f"It has {page_count:,} pages, and {template.name} has no area after page {last}.")
    _correct(fit, frames, options)
    return fit


def _correct(fit: Fit, frames: dict[int, list[Frame]], options: Options) -> None:
    for number in sorted(frames):
        pieces, notices = correct_page(fit.pieces_on(number), [], Frames(frames[number]), number, options)
        fit.pieces += pieces
        fit.notices += notices
