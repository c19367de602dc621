"""Pieces in reading order -> tables: which piece goes on with which, over a page, a column or a gap."""

from collections.abc import Sequence
from dataclasses import replace
from difflib import SequenceMatcher
from itertools import pairwise, takewhile

from tabx.periods import is_period
from tabx.pipeline.layout.text import letters_of
from tabx.pipeline.tables.align import Aligned, align, has_other_header
from tabx.pipeline.tables.furniture import Furniture, within
from tabx.pipeline.tables.growing import Growing
from tabx.pipeline.tables.headers import SAME_TEXT, is_mark, repeated_rows, rows_of
from tabx.pipeline.tables.joining import Joined, beside, with_more
from tabx.pipeline.tables.page_text import Line, PageText, lines_of, text_of
from tabx.pipeline.tables.pieces import HIGH_SHARE, Piece
from tabx.pipeline.tables.reading import PageResult
from tabx.pipeline.tables.rows import FAR_EM, lines_to_piece, loose_rows, row_of
from tabx.pipeline.tables.spreadsheets import with_sheets_joined
from tabx.vocabulary import TABLE_NUMBER, is_grand_total, says_continued, says_total

FOOTNOTE_MARKS = ("*", "∗", "⁎", "†", "‡")
FOOTNOTE_SIZE = 0.92
"""Relative to the table's type. Footnotes may stand under a table that goes on overleaf."""
MOST_STUMP_ROWS = 3
"""A table so short at the foot of a page is hardly whole."""
MOST_HEADING_LINES = 2


def stitch(pages: Sequence[PageResult], is_on: bool = True) -> list[Joined]:
    """What a person has said of a piece holds even where stitching is off."""
    furniture, pieces = Furniture(pages), [piece for page in pages for piece in page.pieces]
    furniture.mark_running()
    tables: list[Growing | Joined] = []
    numbered: dict[str | None, Growing] = {}
    current: Growing | None = None
    for piece in with_sheets_joined(pieces, furniture) if is_on else pieces:
        if isinstance(piece, Piece) and piece.is_stray:
            continue
        if current and is_on:
            _take_loose_rows(current, piece if isinstance(piece, Piece) else piece.pieces[0].piece, furniture)
        if isinstance(piece, Joined):
            tables.append(piece)
            current = None
            continue
        is_told = piece.join and not piece.join.is_held
        table = numbered.get(_number(piece), current) if piece.table.caption and not is_told else current
        if table and piece.join and piece.join.how == "below":
            table.add_as_told(piece)
        elif not (table and is_on and not piece.join and _goes_on(table, piece, furniture)):
            tables.append(table := Growing(piece))
            numbered |= {number: table} if (number := _number(piece)) else {}
            if current and not is_told and furniture.is_box(piece):
                continue
        current = table
    if current and is_on:
        _take_loose_rows(current, None, furniture)
    return _as_told([table.joined() if isinstance(table, Growing) else table for table in tables])


def _as_told(tables: list[Joined]) -> list[Joined]:
    """The joins between whole tables: side by side, and under a sheet."""
    joined: list[Joined] = []
    for table in tables:
        how = told.how if joined and (told := table.pieces[0].piece.join) else "apart"
        if how == "beside":
            joined[-1] = beside(joined[-1], table)
        elif how == "below":
            height, repeated = joined[-1].table.n_rows, repeated_rows(joined[-1].table, table.table).stop
            rows = [*[None] * repeated, *range(height, height + table.table.n_rows - repeated)]
            joined[-1] = with_more(joined[-1], table, rows, range(table.table.n_cols))
        else:
            joined.append(table)
    return joined


def _number(piece: Piece) -> str | None:
    return match[1].lower() if (match := TABLE_NUMBER.match(piece.table.caption or "")) else None


def _goes_on(table: Growing, piece: Piece, furniture: Furniture) -> bool:
    """Adds the piece if its caption or its place says that it follows, and it fits the columns."""
    before = table.last
    is_said = _is_said_to_follow(table, piece, furniture)
    is_below = piece.page.number == before.page.number and piece.box[0] < before.box[2]
    headings = _headings_between(table, piece, furniture, is_said=bool(is_said)) if is_below else []
    if is_said is False or (headings is None and not is_said):
        return False
    if not (is_said or is_below or _lie_across_a_break(table, piece, furniture)):
        return False
    piece = replace(piece, running_rows=furniture.running_rows(piece))
    aligned = align(piece, table.columns, is_expected=bool(is_said) or piece.page.width != before.page.width)
    if isinstance(aligned, str) or not is_of(table, aligned, is_said=bool(is_said)):
        return False
    if headings and aligned.shift:
        table.add(lines_to_piece([{0: line.words} for line in headings], piece.page, table.columns, aligned.shift))
    table.add(aligned)
    return True


def _is_said_to_follow(table: Growing, piece: Piece, furniture: Furniture) -> bool | None:
    """By its caption or a "continued". None if nothing is said."""
    before, caption = table.last, piece.table.caption or ""
    numbers, pages = (_number(table.first), _number(piece)), piece.page.number - before.page.number
    if all(numbers):
        is_alike = pages <= 1 and _alike(table.first.table.caption or "", caption)
        return numbers[0] == numbers[1] and (says_continued(caption) or is_alike)
    if pages > 1:
        return False
    near = [*lines_above(piece, furniture)[-1:], *within(lines_below(before, furniture), *before.box[::2])[:1]]
    rows = [*rows_of(piece.table, 0, piece.table.header_rows + 1), row_of(before.table, len(before.rows) - 1).values()]
    marks = [*([line.text] for line in near), *([cell.text for cell in row] for row in rows)]
    marks += [[line.text] for line in lines_of(before.notes)[-1:]]
    is_marked = (piece.has_caption_below or not numbers[1]) and any(
        is_mark(texts) and says_continued("".join(texts)) for texts in marks
    )
    return says_continued(caption) or is_marked or None


def is_of(table: Growing, aligned: Aligned, *, is_said: bool = False) -> bool:
    """Whether it has no header of its own, and enough of the table's columns."""
    piece, before = aligned.piece, table.last
    used = {col for cell in piece.table.cells if cell.text for col in range(cell.col, cell.col + cell.colspan)}
    if aligned.repeated and repeated_rows(table.columns.opening, aligned.source.table, piece.running_rows):
        return True
    is_stump = len(table.pieces) == 1 and len(before.rows) <= MOST_STUMP_ROWS and before.ends_low
    is_always_headed = table.pieces[-1].repeated > 0
    is_plain = not (piece.starts_bold or is_always_headed) and (table.first.starts_bold or is_stump)
    has_columns = is_said or before.is_stray or 2 * len(used) > len(table.columns)
    return has_columns and (aligned.repeated > 0 or not has_other_header(piece, table.columns, is_plain=is_plain))


def _lie_across_a_break(table: Growing, piece: Piece, furniture: Furniture) -> bool:
    """Only furniture and "continued" lie between the two, and a caption is the table's again, or a running head.

    A page may end early before a tall row, or in a table that has had its header on several pages already.
    """
    before, caption = table.last, letters_of(piece.table.caption or "")
    is_under = piece.has_caption_below and not (table.first.table.caption and _number(piece))
    is_running = all(furniture.is_running(line, piece.page) for line in lines_of(piece.caption))
    opening = row_of(piece.table, piece.table.header_rows).values()
    heights = [word.y1 for cell in opening for word in cell.words]
    needs_room = max(heights, default=0) - min(heights, default=0) + piece.em > before.room_below
    is_long = table.first.page.number < before.page.number and bool(repeated_rows(table.columns.opening, piece.table))
    return (
        (is_under or is_running or caption in letters_of(table.first.table.caption or ""))
        and _breaks_off(table, furniture, may_end_early=needs_room or is_long)
        and (
            piece.starts_high
            or bool(furniture.loose_lines(piece.page))
            or len(furniture.pages[piece.page.number].pieces) > 1
        )
        and all(is_passed(line, table, piece.page, furniture, piece) for line in lines_above(piece, furniture))
    )


def _breaks_off(table: Growing, furniture: Furniture, *, may_end_early: bool = False) -> bool:
    """It has no closing total, and ends at the foot of its page, or over what stands at the foot of every page.

    Many tables have the same years for a header, so under those any total closes one.
    """
    last = table.last
    if not (last.ends_low or may_end_early):
        return False
    headers = [lane.header for lane in table.columns.lanes[1:] if lane.header]
    is_closing = says_total if headers and all(map(is_period, headers)) else is_grand_total
    if any(is_closing(cell.text) for col, cell in row_of(last.table, len(last.rows) - 1).items() if col < 2):
        return False
    below = within(lines_below(last, furniture), *last.box[::2], without=[*last.caption, *last.notes])
    below = list(takewhile(lambda line: not line.text.startswith(FOOTNOTE_MARKS), below))
    return all(
        line.words[0].size < FOOTNOTE_SIZE * last.em or is_passed(line, table, last.page, furniture) for line in below
    )


def is_passed(line: Line, table: Growing, page: PageText, furniture: Furniture, over: Piece | None = None) -> bool:
    texts, header = list(map(text_of, line.runs)), letters_of("".join(lane.header for lane in table.columns.lanes))
    is_header = len(texts) > 1 and all(letters_of(text) in header for text in texts)
    return is_header or is_mark(texts) or furniture.is_furniture(line, page, over)


def _headings_between(table: Growing, piece: Piece, furniture: Furniture, *, is_said: bool) -> list[Line] | None:
    """Those of a further panel under a numbered caption, or of a long table's next section. None if it is neither."""
    before = table.last
    lines = [line for line in within(lines_below(before, furniture), *piece.box[::2]) if line.top < piece.box[1]]
    edges = zip(
        [before.box[3], *(line.bottom for line in lines)], [*(line.top for line in lines), piece.box[1]], strict=True
    )
    widest = max(
        (lower[0] - upper[1] for upper, lower in pairwise(before.rows) if upper[0] < upper[1] < lower[1]), default=0
    )
    is_near = all(top - bottom < FAR_EM * piece.em + widest for bottom, top in edges) and piece.box[1] > before.box[1]
    is_long = _number(table.first) or table.first.page.number < before.page.number
    is_panel = is_long and not _number(piece) and not before.has_caption_below
    if not (is_near and (is_said or is_panel or (before.is_stray and not lines))):
        return None
    lines = [line for line in lines if not says_continued(line.text)]
    are_short = len(lines) <= MOST_HEADING_LINES and all(len(line.runs) == 1 and line.text[-1] != "." for line in lines)
    return lines if are_short else None


def _take_loose_rows(table: Growing, following: Piece | None, furniture: Furniture) -> None:
    """Those that the detector has left at a break: under the table's last piece, and at the top of the next page."""
    while True:
        last, next_page = table.last, furniture.pages.get(table.last.page.number + 1)
        if len(table.pieces) == 1 and not (last.ends_low and next_page):
            return
        below = within(lines_below(last, furniture), *last.box[::2])
        is_under = following and following.page.number == last.page.number and following.box[1] > last.box[3]
        _take(table, below, last.page, following if is_under else None, furniture)
        if not (next_page and next_page.texts) or (following and following.page.number < next_page.number):
            return
        over = following if following and following.page.number == next_page.number else None
        page = over.page if over else next_page.texts[0]
        if not (_breaks_off(table, furniture)):
            return
        lines = furniture.loose_lines(page)
        while lines and is_passed(lines[0], table, page, furniture) and not _is_a_row(lines[0], table, page, furniture):
            lines = lines[1:]
        starts_high = bool(lines) and lines[0].top < HIGH_SHARE * page.height
        if not (starts_high and _take(table, lines, page, over, furniture)) or over:
            return


def _is_a_row(line: Line, table: Growing, page: PageText, furniture: Furniture) -> bool:
    """A page may start within what is taken for its margin."""
    return (
        len(line.runs) > 1
        and not furniture.is_running(line, page)
        and loose_rows([line], page, table.columns) is not None
    )


def _take(table: Growing, lines: list[Line], page: PageText, over: Piece | None, furniture: Furniture) -> bool:
    """What stands right over another table is that one's."""
    is_same_page, end = page is table.last.page, over.box[1] if over else page.height
    if not lines or (is_same_page and lines[0].top - table.last.box[3] > FAR_EM * table.last.em):
        return False
    shift = table.pieces[-1].shift if is_same_page else None
    if not (rows := loose_rows([line for line in lines if line.top < end], page, table.columns, shift)):
        return False
    end = rows.piece.box[3]
    if over and not is_same_page and over.top - end < FAR_EM * over.em:
        aligned = align(over, table.columns)
        if isinstance(aligned, str) or not is_of(table, aligned, is_said=True):
            return False
    lines = list(takewhile(lambda line: line.top < end and not furniture.is_running(line, page), lines))
    if rows := loose_rows(lines, page, table.columns, rows.shift):
        table.add(rows)
    return rows is not None


def lines_above(piece: Piece, furniture: Furniture) -> list[Line]:
    lines = [line for line in furniture.loose_lines(piece.page) if line.top < piece.box[1]]
    return within(lines, *piece.box[::2], without=piece.caption)


def lines_below(piece: Piece, furniture: Furniture) -> list[Line]:
    return [line for line in furniture.loose_lines(piece.page) if line.top + line.bottom > 2 * piece.box[3]]


def _alike(a: str, b: str) -> bool:
    return SequenceMatcher(None, letters_of(a)[: len(letters_of(b))], letters_of(b)).ratio() > SAME_TEXT
