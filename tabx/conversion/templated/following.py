"""Follows a template through a document's pages."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from tabx.conversion.corrected.filling import around
from tabx.conversion.corrected.frames import Frame, to_box
from tabx.conversion.templated.body import MOST_HEADING_LINES, Body
from tabx.conversion.templated.building import build_piece
from tabx.conversion.templated.headers import Header, Text, find_headers, likeness, spelt_out
from tabx.conversion.templated.lanes import Entry, Lanes
from tabx.conversion.templated.lines import Line, to_lines
from tabx.conversion.templated.rows import to_rows
from tabx.document import Doubt
from tabx.export.labels import counted
from tabx.page import as_boxes
from tabx.pipeline.tables.pieces import LOW_SHARE, Piece
from tabx.templates.model import Template, Wanted

MOST_HEADER_LINES = 3
ALIKE = 0.5
"""A header that has this share of the wanted one's words may be meant for it."""
SURE = 0.99
FEWEST_HEADER_RUNS = 3


@dataclass(slots=True)
class Stretch:
    """The lines that one page has of a wanted table."""

    frame: Frame
    body: Body
    header: Header | None
    entries: list[Entry]
    left_out: list[Doubt] = field(default_factory=list)
    """About lines further on that are like its rows."""
    first_lost: Line | None = None

    @property
    def bottom(self) -> float:
        return self.entries[-1].line.bottom if self.entries else self.header.box[3] if self.header else 0

    @property
    def wanted(self) -> Wanted:
        return self.body.lanes.wanted


@dataclass
class Follower:
    """Takes the pages in order."""

    template: Template
    locale: str | None
    stretches: list[Stretch] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)
    _likest: dict[Wanted, tuple[tuple[float, int], str]] = field(default_factory=dict)

    def read(self, frame: Frame) -> None:
        text = Text(to_lines(frame.page.words), frame.window is not None)
        headers = _apart([header for wanted in self.template.tables for header in find_headers(text, wanted)])
        self._note_likest(text.lines, frame.page.number)
        tops = [*(header.box[1] for header in headers), float("inf")]
        last = self.stretches[-1] if self.stretches else None
        if last and last.frame.turn == frame.turn:
            lines = _between(text.lines, float("-inf"), tops[0])
            is_next = frame.page.number == last.frame.page.number + 1 and not headers
            ends_low = not last.entries or last.entries[-1].line.bottom > LOW_SHARE * last.frame.page.height
            body = Body.on(frame.page, last.body.lanes.moved_to(lines))
            self._go_on(frame, body, _sorted(lines, body), is_expected=is_next and ends_low)
        for header in headers:
            lanes = Lanes.under(header, self.locale)
            under = (each.box[1] for each in headers if each.box[1] > header.box[3] and _overlap(each, header))
            body = Body.on(frame.page, lanes)
            entries = _sorted(_between(text.lines, header.box[3], min(under, default=float("inf"))), body)
            self.stretches.append(Stretch(frame, body, header, taken := body.follow(entries, header.box[3])))
            self._go_on(frame, body, entries[len(taken) :], is_expected=False)

    def _go_on(self, frame: Frame, body: Body, entries: list[Entry], *, is_expected: bool) -> None:
        """What looks like its rows and is not taken is never left out in silence."""
        while (start := body.start(entries, is_expected=is_expected)) is not None:
            above = entries[:start][-MOST_HEADER_LINES:]
            other = next((each.line for each in above[::-1] if _heads(each, entries[start], body)), None)
            taken = body.follow(entries[start:], entries[start].line.top) or entries[start : start + 1]
            said = f"page {frame.page.number} has {counted(len(taken), 'line')} like its rows under another header"
            if other is None:
                self._take(frame, body, entries[:start], taken)
            elif likeness(other, body.lanes.wanted) < ALIKE:
                self.notices.append(f'The template left out a table: {said}, "{spelt_out(other)}".')
            else:
                self._doubt(frame, taken, f'{said}, "{spelt_out(other)}", which were left out')
            entries, is_expected = entries[start + len(taken) :], False
        stretch = self.stretches[-1]
        if stretch.frame is frame and (lost := body.near_misses(stretch.entries, entries, stretch.bottom)):
            stretch.first_lost = lost[0].line
            self._doubt(frame, lost, f"{counted(len(lost), 'line')} below the table did not fit the template")

    def _take(self, frame: Frame, body: Body, skipped: list[Entry], taken: list[Entry]) -> None:
        """What lies between two of its rows on one page is the table's too, unless it is a paragraph."""
        last = self.stretches[-1]
        if last.body is body and sum(bool(each.reaches) for each in skipped) <= MOST_HEADING_LINES:
            for each in skipped:
                each.stands_apart = bool(each.misfits) and not each.fits
            last.entries += [*skipped, *taken]
            return
        self.stretches.append(Stretch(frame, body, None, taken))
        is_lost = body.is_row if last.body is body else body.is_likely_row
        if lost := [each for each in skipped if is_lost(each) and not each.misfits]:
            self._doubt(frame, lost, f"{counted(len(lost), 'line')} above these rows did not fit the template")

    def _doubt(self, frame: Frame, entries: list[Entry], message: str) -> None:
        box = to_box(frame.boxes_to_page(as_boxes(around([w for each in entries for w in each.line.words])))[0])
        page = frame.page.number
        doubt = Doubt(kind="left-out", message=message, rows=[], columns=[], page=page, box=box, chance=SURE)
        self.stretches[-1].left_out.append(doubt)

    def no_rows(self, wanted: Wanted) -> list[str]:
        """A table with no rows is a fault only if something else stands in their place."""
        return [
            f"expected rows of {', '.join(column.type for column in wanted.columns)} under its header, "
            f'and found "{spelt_out(stretch.first_lost)}" on page {stretch.frame.page.number}'
            for stretch in self.stretches
            if stretch.wanted is wanted and stretch.first_lost
        ]

    def _note_likest(self, lines: Sequence[Line], number: int) -> None:
        for wanted in self.template.tables:
            if any(stretch.wanted is wanted for stretch in self.stretches):
                continue
            for line in (line for line in lines if len(line.runs) > 1):
                is_wordy = not any(map(str.isdigit, line.text)) and len(line.runs) >= FEWEST_HEADER_RUNS
                share = likeness(line, wanted)
                rank = share * (share >= ALIKE), is_wordy * len(line.runs)
                if rank > self._likest.get(wanted, ((0, 0), ""))[0]:
                    self._likest[wanted] = rank, f'"{spelt_out(line)}" on page {number}'

    def likest(self, wanted: Wanted) -> str:
        return self._likest[wanted][1] if wanted in self._likest else "nothing like it"

    def pieces(self) -> Iterator[tuple[Wanted, Piece]]:
        for stretch in self.stretches:
            wanted, body = stretch.wanted, stretch.body
            rows = to_rows(stretch.entries, body, wanted.rows_begin, wanted.keys)
            piece = build_piece(stretch.frame, body.lanes, stretch.header, rows)
            for doubt in stretch.left_out:
                doubt.rows, doubt.columns = [piece.table.n_rows - 1], list(range(piece.table.n_cols))
                piece.table.doubts.append(doubt)
            yield wanted, piece


def _heads(entry: Entry, first_row: Entry, body: Body) -> bool:
    """A running head may have words over two columns as well, but it is not in line with them."""
    if not body.is_header(entry):
        return False
    lanes = body.lanes
    aligned = sum(lanes.is_aligned(run, col) for col, run in entry.cells.items())
    is_near = first_row.line.top - entry.line.bottom < MOST_HEADER_LINES * 2 * lanes.em
    is_wordy = not any(map(str.isdigit, entry.line.text))
    return is_near and (likeness(entry.line, lanes.wanted) >= ALIKE or (is_wordy and aligned > 1))


def _apart(headers: list[Header]) -> list[Header]:
    """From the top. Of two that share words, the one with more columns."""
    kept: list[Header] = []
    for header in sorted(headers, key=lambda header: -len(header.columns)):
        if not any(_overlap(header, o) and header.box[1] < o.box[3] and o.box[1] < header.box[3] for o in kept):
            kept.append(header)
    return sorted(kept, key=lambda header: header.box[1])


def _overlap(a: Header, b: Header) -> bool:
    return a.box[0] < b.box[2] and b.box[0] < a.box[2]


def _between(lines: Sequence[Line], top: float, bottom: float) -> list[Line]:
    return [line for line in lines if top < (line.top + line.bottom) / 2 < bottom]


def _sorted(lines: Sequence[Line], body: Body) -> list[Entry]:
    return [entry for line in lines if (entry := body.lanes.sort(line)).cells]
