"""Which of a document's tables are those that a template wants: by header, title, row labels and place together."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from tabx.conversion.templated.headers import MOST_HEADER_ROWS, Kinds, as_found, essence, header_cells, loosely
from tabx.conversion.templated.recutting import recut, with_types
from tabx.pipeline.tables.columns import Columns, Lane, Shift
from tabx.pipeline.tables.furniture import Furniture
from tabx.pipeline.tables.growing import Growing
from tabx.pipeline.tables.joining import Joined
from tabx.pipeline.tables.page_text import Line, PageText, around, text_of
from tabx.pipeline.tables.pieces import Piece
from tabx.pipeline.tables.rows import WRAP_EM, lines_to_piece
from tabx.templates.model import Template, Wanted
from tabx.templates.signature import (
    PARTLY,
    PLACE_WEIGHT,
    Signature,
    agreement,
    agrees,
    best_pairs,
    shared,
    signature_of,
    words_of,
)


@dataclass(slots=True)
class Choice:
    wanted: Wanted
    kinds: Kinds
    header_rows: int
    found: Joined
    growing: Growing | None = None
    """Set where its pieces are to be put together anew."""

    def grown(self) -> Growing:
        if self.growing is None:
            first = self.found.pieces[0].piece
            self.growing = Growing(replace(first, table=replace(first.table, header_rows=self.header_rows)))
            with_types(self.growing.columns.lanes, self.kinds)
            self.growing.add_again(self.found.pieces[1:])
        return self.growing


def choose(template: Template, joined: Sequence[Joined], furniture: Furniture) -> list[Choice]:
    """In the document's order. A table that runs on may be chosen again further on."""
    signatures, known = [signature_of(each.table) for each in joined], list(map(_signature, template.tables))
    options = [
        [_choice(wanted, each, own, theirs) for wanted, theirs in zip(template.tables, known, strict=True)]
        for each, own in zip(joined, signatures, strict=True)
    ]
    scores = [
        [_merit(choice, own, theirs) if choice else 0 for choice, theirs in zip(row, known, strict=True)]
        for row, own in zip(options, signatures, strict=True)
    ]
    choices: list[Choice] = []
    for row, index in zip(options, best_pairs(scores), strict=True):
        again = next((choice for choice in row if choice and choice.wanted.runs_on), None)
        choices += filter(None, [again if index is None else row[index]])
    for wanted in (wanted for wanted in template.tables if wanted.runs_on):
        first = min((_place(choice) for choice in choices if choice.wanted is wanted), default=None)
        loose = next(_loose_headers(wanted, furniture), None)
        choices += [loose] if loose and (first is None or _place(loose) < first) else []
    return sorted(choices, key=lambda choice: choice.found.table.page)


def _place(choice: Choice) -> int:
    return choice.found.table.page


def _signature(wanted: Wanted) -> Signature:
    header = words_of(" ".join([*(group.header for group in wanted.groups), str(wanted)]))
    title, width = words_of(wanted.title), len(wanted.columns)
    return Signature(header=header, title=title, labels=wanted.labels, width=width, page=wanted.page)


def _merit(choice: Choice, own: Signature, known: Signature) -> float:
    """A table that has the template's columns as it was found only comes first among equals."""
    is_as_found = choice.growing is None and None not in choice.kinds
    return 1 + (shared(own.header, known.header) or 0) + agreement(own, known) + PLACE_WEIGHT * is_as_found


def _choice(wanted: Wanted, found: Joined, own: Signature, known: Signature) -> Choice | None:
    if wanted.has_twins and not agrees(own, known):
        return None
    first, width = found.pieces[0].piece, found.table.n_cols
    whole = replace(first, table=found.table, columns=[first.columns[0]] * width)
    if fitting := as_found(whole, wanted):
        return Choice(wanted, fitting[1], fitting[0], found)
    if wanted.columns_vary and (shared(own.labels, known.labels) or 0) >= PARTLY and (kinds := loosely(whole, wanted)):
        return Choice(wanted, kinds, found.table.header_rows, found)
    opening = " ".join(cell.text for cell in header_cells(first.table, MOST_HEADER_ROWS))
    if first.is_fixed or len(first.columns) < width or not _may_hold(opening, wanted):
        return None
    return _recut(wanted, first, found)


def _may_hold(text: str, wanted: Wanted) -> bool:
    """A quick look before the header is spelt out."""
    words = [essence(word) for column in wanted.columns if not column.optional for word in column.header.split()]
    words = list(filter(None, words))
    return sum(word in essence(text) for word in words) > PARTLY * len(words)


def _recut(wanted: Wanted, first: Piece, found: Joined | None) -> Choice | None:
    if not (cut := recut(first, wanted)):
        return None
    piece, columns, kinds = cut
    growing = Growing(piece)
    growing.columns = columns
    columns.take(piece.table, piece.table.header_rows, Shift())
    growing.add_again(found.pieces[1:] if found else ())
    return Choice(wanted, list(kinds), piece.table.header_rows, found or Joined.alone(piece), growing)


def _loose_headers(wanted: Wanted, furniture: Furniture) -> Iterator[Choice]:
    """A header over no rows, or over too few to be found as a table."""
    for page in (page for found in furniture.pages.values() for page in found.texts):
        lines = furniture.loose_lines(page)
        for i, line in enumerate(lines):
            if len(line.runs) > 1 and _may_hold(" ".join(each.text for each in lines[i : i + 2]), wanted):
                yield from filter(None, (_recut(wanted, _as_header(own, page), None) for own in _blocks(lines, i)))


def _blocks(lines: Sequence[Line], start: int) -> Iterator[Sequence[Line]]:
    for end in range(start + 1, min(start + MOST_HEADER_ROWS, len(lines)) + 1):
        yield lines[start:end]
        if end < len(lines) and lines[end].top - lines[end - 1].bottom > WRAP_EM * lines[end].words[0].size:
            return


def _as_header(lines: Sequence[Line], page: PageText) -> Piece:
    words = [word for line in lines for word in line.words]
    columns = Columns([Lane(room=around(words)[::2])], None, words[0].size)
    return lines_to_piece([{0: words}], page, columns, Shift()).piece


def nearest(wanted: Wanted, tables: Sequence[Joined], furniture: Furniture) -> str:
    """The header of the table, or else the line, that has most in common with the one wanted."""
    known = _signature(wanted)
    rated = []
    for table in (each.table for each in tables):
        own = signature_of(replace(table, header_rows=table.header_rows or 1))
        names = replace(table, header_rows=table.header_rows or 1).column_names()
        rated.append(((shared(own.header, known.header) or 0) + agreement(own, known), names, table.page))
    for page in (page for found in furniture.pages.values() for page in found.texts):
        for line in (line for line in furniture.loose_lines(page) if len(line.runs) > 1):
            if (share := shared(words_of(line.text), known.header) or 0) >= PARTLY:
                rated.append((share, list(map(text_of, line.runs)), page.number))
    if not rated:
        return "nothing like it"
    _, names, number = max(rated, key=lambda each: each[0])
    return f'"{" | ".join(names)}" on page {number}'
