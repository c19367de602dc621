"""Pages of a printed spreadsheet, which goes on both down and to the right -> one table.

The pages that hold the same rows make a band, and those that hold the same columns a stripe.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise, takewhile

from tabx.document import Cell
from tabx.pipeline.tables.align import align
from tabx.pipeline.tables.columns import Columns, is_wordy
from tabx.pipeline.tables.furniture import Furniture, within
from tabx.pipeline.tables.headers import rows_of
from tabx.pipeline.tables.joining import Joined, Placed, placed
from tabx.pipeline.tables.page_text import Line, lines_of
from tabx.pipeline.tables.pieces import Piece

Sheet = list[list[Piece]]
"""By band, then by stripe."""
SPARE_COLUMN_SHARE = 0.6
"""A cell is wider than its text, so a column may not have fitted where the text leaves this much more room."""


WIDEST_MARGIN_SHARE = 0.13


def with_sheets_joined(pieces: list[Piece], furniture: Furniture) -> Iterator[Piece | Joined]:
    """In order: a whole table for each such sheet, and the other pieces as they are."""
    goes_on = [False, *(_goes_on(before, piece, furniture) for before, piece in pairwise(pieces))]
    start = 0
    while start < len(pieces):
        opens = not goes_on[start] or _may_open(*pieces[start - 1 : start + 1])
        end = next((i for i in range(start + 1, len(pieces)) if not goes_on[i]), len(pieces)) if opens else start
        sheet = max(_sheets(pieces[start:end]), key=_merit, default=None)
        yield _to_table(sheet) if sheet else pieces[start]
        start += _size(sheet) if sheet else 1


def _size(sheet: Sheet) -> int:
    return len(sheet) * len(sheet[0])


def _merit(sheet: Sheet) -> tuple[int, int]:
    """Pages whose columns come round again would also pass for a single band, but seldom the other way about."""
    return _size(sheet), len(sheet)


def _goes_on(before: Piece, piece: Piece, furniture: Furniture) -> bool:
    """Both have their pages to themselves, under the same running heads."""
    if piece.page.number != before.page.number + 1 or piece.join:
        return False
    if any(len(furniture.pages[each.page.number].pieces) > 1 for each in (before, piece)):
        return False
    around = [(each.page, _lines_around(each, furniture)) for each in (before, piece)]
    return (
        all(page.is_in_margin(line.top, line.bottom) for page, lines in around for line in lines)
        and any(all(furniture.is_running(line, page) for line in lines) for page, lines in around)
        and all(furniture.is_running(line, piece.page) for line in lines_of(piece.caption))
    )


def _lines_around(piece: Piece, furniture: Furniture) -> list[Line]:
    own = [word for cell in piece.table.cells for word in cell.words] if piece.is_stray else []
    return within(furniture.loose_lines(piece.page), 0, piece.page.width, [*own, *piece.caption, *piece.notes])


def _may_open(before: Piece, piece: Piece) -> bool:
    return not before.ends_low or (_has_header(piece) and _top_row(piece) != _top_row(before))


def _sheets(run: list[Piece]) -> Iterator[Sheet]:
    """The ways to lay out the run's first pages. The pages with a header of their own, or the short ones, tell how."""
    if len(run) < 2 or run[0].is_stray:
        return
    fresh = [i for i, piece in enumerate(run) if i and _is_another_stripe(run[0], piece)]
    short = next((i for i, piece in enumerate(run) if not _is_full(piece, run[0])), len(run))
    for bands in {short + 1, *fresh[:1]}:
        stripes = [run[i : i + bands] for i in range(0, len(run) - bands + 1, bands)]
        for count in range(len(stripes), 1, -1):
            if _is_sound(sheet := [list(band) for band in zip(*stripes[:count], strict=True)]):
                yield sheet
                break
    last_band = len(list(takewhile(lambda piece: _same_rows(piece, run[short]), run[short:])))
    for count in {last_band, 1 + sum(i == place for place, i in enumerate(fresh, 1))} - {0, 1}:
        rows = [run[i : i + count] for i in range(0, min(short + 1, len(run) - count + 1), count)]
        for length in range(len(rows), 0, -1):
            if _is_sound(rows[:length]):
                yield rows[:length]
                break


def _is_sound(sheet: Sheet) -> bool:
    top, ends_short = sheet[0], not _is_full(sheet[-1][0], sheet[0][0])
    for before, piece in pairwise(top):
        is_expected = len(sheet) > 1 or piece.is_stray or before is not top[0]
        is_told_apart = _is_another_stripe(before, piece) or (ends_short and is_expected)
        if not is_told_apart or _top_row(piece) == _top_row(top[0]) or not _had_no_room(before, piece, top[0]):
            return False
    return (
        all(_is_full(band[0], top[0]) for band in sheet[:-1])
        and all(_same_rows(piece, band[0]) for band in sheet for piece in band[1:])
        and all(_same_columns(piece, first) for band in sheet[1:] for piece, first in zip(band, top, strict=True))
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
    room = before.page.width - before.box[2] - min(before.box[0], WIDEST_MARGIN_SHARE * before.page.width)
    return room < width + SPARE_COLUMN_SHARE * (before.box[2] - before.box[0]) / len(before.columns) + width


def _is_another_stripe(first: Piece, piece: Piece) -> bool:
    is_last_column = len(piece.columns) == 1 < len(first.columns) and len(piece.rows) == len(first.rows) > 2
    has_own_texts = _has_header(piece) or _has_same_labels(first, piece) or is_last_column
    is_new = _top_row(piece) != _top_row(first) and has_own_texts
    return is_new or (len(piece.columns) != len(first.columns) and isinstance(align(piece, Columns.of(first)), str))


def _has_same_labels(first: Piece, piece: Piece) -> bool:
    return _top_row(piece)[:1] == _top_row(first)[:1] and len(piece.rows) > 2 and _repeated_columns(first, piece) > 0


def _has_header(piece: Piece) -> bool:
    """Its first row is bold, or has words where the second has figures."""
    first, second = rows_of(piece.table, 0, 2)
    values = {cell.col for cell in second if any(map(str.isdigit, cell.text)) and not is_wordy(cell.text)}
    return piece.starts_bold or any(cell.col in values and is_wordy(cell.text) for cell in first)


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


def _to_table(sheet: Sheet) -> Joined:
    top = sheet[0]
    titles = [0, *(_repeated_columns(top[0], piece) for piece in top[1:])]
    moves, row = [], 0
    for band in sheet:
        heads = 0 if band is top else min(_repeated_rows(*pair) for pair in zip(top, band, strict=True))
        col = 0
        for piece, first, skipped in zip(band, top, titles, strict=True):
            rows = [row + r - heads if r >= heads else None for r in placed(piece.rows, band[0].rows) or ()]
            cols = [col + c - skipped if c >= skipped else None for c in _column_places(piece, first) or ()]
            moves.append(Placed(piece, rows, cols))
            col += len(first.columns) - skipped
        row += len(band[0].rows) - heads
    return Joined.of(moves)
