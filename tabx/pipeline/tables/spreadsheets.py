"""Pages of a printed spreadsheet, which goes on both down and to the right -> one table.

The pages that hold the same rows make a band, and those that hold the same columns a stripe.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise, takewhile

from tabx.document import Cell, Table
from tabx.pipeline.tables.joining import is_figure, joined, placed, rows_of
from tabx.pipeline.tables.pieces import Piece, without_page_number

Lattice = list[list[Piece]]
"""By band, then by stripe."""
SPARE_COLUMN_SHARE = 0.6
"""A cell is wider than its text, so a column may not have fitted where the text leaves this much more room."""


def with_sheets_joined(pieces: list[Piece]) -> Iterator[Piece | Table]:
    """In order: a whole table for each such sheet, and the other pieces as they are."""
    start = 0
    while start < len(pieces):
        opens = (
            start == 0 or not _goes_on(pieces[start - 1], pieces[start]) or _may_open(*pieces[start - 1 : start + 1])
        )
        lattice = max(_lattices(_run(pieces, start)), key=_merit, default=None) if opens else None
        yield _to_table(lattice) if lattice else pieces[start]
        start += _size(lattice) if lattice else 1


def _size(lattice: Lattice) -> int:
    return len(lattice) * len(lattice[0])


def _merit(lattice: Lattice) -> tuple[int, int]:
    """Pages whose columns come round again would also pass for a single band, but seldom the other way about."""
    return _size(lattice), len(lattice)


def _goes_on(before: Piece, piece: Piece) -> bool:
    """Both have their pages to themselves, under the same running heads."""
    heads = [set(map(without_page_number, each.margins)) for each in (before, piece)]
    has_title = piece.table.caption not in (None, before.table.caption, *before.margins)
    is_next = piece.table.page == before.table.page + 1 and before.is_alone and piece.is_alone
    return is_next and not has_title and (heads[0] <= heads[1] | {piece.table.caption} or heads[1] <= heads[0])


def _may_open(before: Piece, piece: Piece) -> bool:
    return not before.ends_low or (_has_header(piece) and _top_row(piece) != _top_row(before))


def _run(pieces: list[Piece], start: int) -> list[Piece]:
    later = takewhile(lambda i: _goes_on(pieces[i - 1], pieces[i]), range(start + 1, len(pieces)))
    return [pieces[start], *(pieces[i] for i in later)]


def _lattices(run: list[Piece]) -> Iterator[Lattice]:
    """The ways to lay out the run's first pages. The pages with a header of their own, or the short ones, tell how."""
    if len(run) < 2 or run[0].is_stray:
        return
    fresh = [i for i, piece in enumerate(run) if i and _is_another_stripe(run[0], piece)]
    short = next((i for i, piece in enumerate(run) if not _is_full(piece, run[0])), len(run))
    for bands in {short + 1, *fresh[:1]}:
        stripes = [run[i : i + bands] for i in range(0, len(run) - bands + 1, bands)]
        for count in range(len(stripes), 1, -1):
            if _is_sound(lattice := [list(band) for band in zip(*stripes[:count], strict=True)]):
                yield lattice
                break
    last_band = len(list(takewhile(lambda piece: _same_rows(piece, run[short]), run[short:])))
    for count in {last_band, 1 + sum(i == place for place, i in enumerate(fresh, 1))} - {0, 1}:
        rows = [run[i : i + count] for i in range(0, min(short + 1, len(run) - count + 1), count)]
        for length in range(len(rows), 0, -1):
            if _is_sound(rows[:length]):
                yield rows[:length]
                break


def _is_sound(lattice: Lattice) -> bool:
    top, ends_short = lattice[0], not _is_full(lattice[-1][0], lattice[0][0])
    for before, piece in pairwise(top):
        is_expected = len(lattice) > 1 or piece.is_stray or before is not top[0]
        is_told_apart = _is_another_stripe(before, piece) or (ends_short and is_expected)
        if not is_told_apart or _top_row(piece) == _top_row(top[0]) or not _had_no_room(before, piece, top[0]):
            return False
    return (
        all(_is_full(band[0], top[0]) for band in lattice[:-1])
        and all(_same_rows(piece, band[0]) for band in lattice for piece in band[1:])
        and all(_same_columns(piece, first) for band in lattice[1:] for piece, first in zip(band, top, strict=True))
    )


def _is_full(piece: Piece, first: Piece) -> bool:
    """Whether the page may have had no room for another row."""
    pitch = (first.rows[-1][1] - first.rows[0][0]) / len(first.rows)
    return piece.ends_low and piece.box[3] > first.box[3] - pitch / 2 and piece.room_below < 3 * pitch


def _had_no_room(before: Piece, piece: Piece, first: Piece) -> bool:
    """Whether the piece's first column of its own would not have fitted on the page before."""
    own = _repeated_columns(first, piece)
    edges = [piece.columns[own - 1][1] if own else first.box[0], *(low for low, _ in piece.columns[own + 1 :][:1])]
    width = max(piece.columns[own][1], edges[-1]) - edges[0]
    return (
        before.room_right < width + SPARE_COLUMN_SHARE * (before.box[2] - before.box[0]) / len(before.columns) + width
    )


def _is_another_stripe(first: Piece, piece: Piece) -> bool:
    is_last_column = len(piece.columns) == 1 < len(first.columns) and len(piece.rows) == len(first.rows) > 2
    has_own_texts = _has_header(piece) or _has_same_labels(first, piece) or is_last_column
    is_new = _top_row(piece) != _top_row(first) and has_own_texts
    return is_new or (len(piece.columns) != len(first.columns) and placed(piece.columns, first.columns) is None)


def _has_same_labels(first: Piece, piece: Piece) -> bool:
    return _top_row(piece)[:1] == _top_row(first)[:1] and len(piece.rows) > 2 and _repeated_columns(first, piece) > 0


def _has_header(piece: Piece) -> bool:
    """Its first row is bold, or has words where the second has figures."""
    first, second = rows_of(piece.table, 0, 2)
    figures = {cell.col for cell in second if is_figure(cell.text)}
    return piece.starts_bold or any(c.col in figures and c.text[:1].isalpha() and not is_figure(c.text) for c in first)


def _top_row(piece: Piece) -> list[str]:
    return [cell.text for cell in rows_of(piece.table, 0, 1)[0]]


def _same_rows(piece: Piece, first: Piece) -> bool:
    """Rows that are blank on one page leave no trace there."""
    return 2 * len(piece.rows) > len(first.rows) and placed(piece.rows, first.rows) is not None


def _same_columns(piece: Piece, first: Piece) -> bool:
    is_new = _has_header(piece) and _top_row(piece) != _top_row(first)
    return not is_new and _column_places(piece, first) is not None


def _column_places(piece: Piece, first: Piece) -> list[int] | None:
    same_count = len(piece.columns) == len(first.columns)
    return list(range(len(first.columns))) if same_count else placed(piece.columns, first.columns)


def _repeated_columns(first: Piece, piece: Piece) -> int:
    """How many columns at the left of the piece are those of the first page again."""
    columns = zip(*(zip(*each.table.grid(), strict=True) for each in (first, piece)), strict=False)
    return min(len(list(takewhile(_same_texts, columns))), len(piece.columns) - 1)


def _repeated_rows(first: Piece, piece: Piece) -> int:
    return len(list(takewhile(_same_texts, zip(first.table.grid(), piece.table.grid(), strict=False))))


def _same_texts(pair: Sequence[Sequence[Cell]]) -> bool:
    return [cell.text for cell in pair[0]] == [cell.text for cell in pair[1]]


def _to_table(lattice: Lattice) -> Table:
    top = lattice[0]
    titles = [0, *(_repeated_columns(top[0], piece) for piece in top[1:])]
    moves, row = [], 0
    for band in lattice:
        heads = 0 if band is top else min(_repeated_rows(*pair) for pair in zip(top, band, strict=True))
        col = 0
        for piece, first, skipped in zip(band, top, titles, strict=True):
            rows = [row + r - heads if r >= heads else None for r in placed(piece.rows, band[0].rows) or ()]
            cols = [col + c - skipped if c >= skipped else None for c in _column_places(piece, first) or ()]
            moves.append((piece.table, rows, cols))
            col += len(first.columns) - skipped
        row += len(band[0].rows) - heads
    table = joined(moves)
    return replace(table, parts=sorted(table.parts, key=lambda part: part.page))
