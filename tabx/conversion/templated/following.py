"""A table that runs on takes all that follows it with its header or in its columns. No such row is lost in silence."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from tabx.document import Box, Doubt
from tabx.export.labels import counted
from tabx.pipeline.layout.figures import is_figure
from tabx.pipeline.tables.align import Aligned, align
from tabx.pipeline.tables.columns import Shift, is_wordy
from tabx.pipeline.tables.furniture import Furniture
from tabx.pipeline.tables.growing import Growing
from tabx.pipeline.tables.headers import repeated_rows
from tabx.pipeline.tables.joining import Joined
from tabx.pipeline.tables.page_text import Line, PageText, around, text_of
from tabx.pipeline.tables.pieces import Piece
from tabx.pipeline.tables.rows import FAR_EM, lines_to_piece, loose_rows, row_of
from tabx.pipeline.tables.stitch import MOST_HEADING_LINES, is_of, is_passed
from tabx.templates.signature import PARTLY, shared, words_of
from tabx.vocabulary import TABLE_NUMBER
from tabx.vocabulary.accounts import names_total

SURE = 0.99


@dataclass(slots=True)
class Follower:
    table: Growing
    furniture: Furniture
    notices: list[str]

    def follow(self, later: Sequence[Joined]) -> Iterator[Joined]:
        """Gives those of the later tables that it takes. Its header again on the same page begins another."""
        after = self.table.last
        for joined in later:
            first = joined.pieces[0].piece
            if (first.page.number, first.box[1]) < (after.page.number, after.box[1]):
                continue
            self._take_loose(after, first)
            is_again = bool(repeated_rows(self.table.columns.opening, first.table))
            is_new = first.page.number == self.table.last.page.number or TABLE_NUMBER.match(first.table.caption or "")
            if (is_again and is_new) or (first.join and first.join.how == "apart" and not first.join.is_held):
                return
            if self._take(joined):
                yield joined
            after = joined.pieces[-1].piece
        self._take_loose(after, None)

    def _take(self, joined: Joined) -> bool:
        first, columns = joined.pieces[0].piece, self.table.columns
        aligned = align(first, columns)
        if isinstance(aligned, Aligned) and is_of(self.table, aligned):
            if not (aligned.repeated or first.is_fixed) and self._is_unlike(aligned):
                return False
            self.table.add(aligned, may_change=False)
            self.table.add_again(joined.pieces[1:])
            return True
        if len(first.columns) == len(columns) and not self.furniture.is_box(first):
            header = [cell.text for cell in row_of(first.table, 0).values()]
            self._leave_out(header, joined.table.n_rows - 1, first.page.number, first.table.bbox)
        return False

    def _is_unlike(self, aligned: Aligned) -> bool:
        """Without a header or a break to vouch for it, a piece must fit beyond doubt."""
        return aligned.shift is None or any(doubt.kind == "break" for doubt in aligned.piece.table.doubts)

    def _leave_out(self, header: list[str], count: int, page: int, box: Box) -> None:
        said = f'page {page} has {counted(count, "line")} like its rows under another header, "{" | ".join(header)}"'
        own = " ".join(lane.header for lane in self.table.columns.lanes)
        if (shared(words_of(own), words_of(" ".join(header))) or 0) < PARTLY:
            self.notices.append(f"The template left out a table: {said}.")
        else:
            self._doubt(f"{said}, which were left out", page, box)

    def _doubt(self, message: str, page: int, box: Box) -> None:
        last = self.table.pieces[-1]
        rows, columns = [len(last.piece.rows) - 1], list(range(len(last.piece.columns)))
        doubt = Doubt(kind="left-out", message=message, rows=rows, columns=columns, page=page, box=box, chance=SURE)
        last.piece = replace(last.piece, table=replace(last.piece.table, doubts=[*last.piece.table.doubts, doubt]))

    def _take_loose(self, after: Piece, before: Piece | None) -> None:
        last_page = before.page.number if before else max(self.furniture.pages)
        for found in filter(None, map(self.furniture.pages.get, range(after.page.number, last_page + 1))):
            for page in found.texts:
                top = after.box[3] if found.number == after.page.number else 0
                end = before.box[1] if before and found.number == last_page else page.height
                lines = [line for line in self.furniture.loose_lines(page) if top < (line.top + line.bottom) / 2 < end]
                self._take_lines(
                    [line for line in lines if not is_passed(line, self.table, page, self.furniture)], page
                )

    def _take_lines(self, lines: list[Line], page: PageText) -> None:
        skipped: list[Line] = []
        while lines:
            last, columns = self.table.last, self.table.columns
            is_same_page = last.page.number == page.number
            is_near = is_same_page and not skipped and lines[0].top - last.box[3] < FAR_EM * last.em
            is_next = is_near or (not skipped and page.number == last.page.number + 1)
            shift = self.table.pieces[-1].shift if is_same_page else None
            rows = loose_rows(lines, page, columns, shift) if is_next or self._is_sure_row(lines[0]) else None
            if rows is None:
                if is_near and self._is_sure_row(lines[0]):
                    box = page.shown(around(lines[0].words))
                    self._doubt("a line below the table did not fit the template", page.number, box)
                skipped.append(lines.pop(0))
                continue
            count = sum(line.top < rows.piece.box[3] for line in lines)
            if header := next((line for line in reversed(skipped) if self._is_a_header(line, rows.shift)), None):
                self._leave_out(list(map(text_of, header.runs)), count, page.number, rows.piece.table.bbox)
            else:
                if is_same_page and 0 < len(skipped) <= MOST_HEADING_LINES:
                    self.table.add(
                        lines_to_piece([{0: line.words} for line in skipped], page, columns, rows.shift or Shift())
                    )
                self.table.add(rows)
                skipped = []
            del lines[:count]

    def _is_sure_row(self, line: Line) -> bool:
        """It is one even with no row beside it, if it is in line with the columns."""
        figures = sum(is_figure(text_of(run)) for run in line.runs)
        least = 1 if names_total(line.text) else min(2, len(self.table.columns.of_figures))
        return len(line.runs) > 1 and figures >= max(least, 1)

    def _is_a_header(self, line: Line, shift: Shift | None) -> bool:
        columns = self.table.columns
        homes = columns.suits(line.runs, shift or Shift()).merit.argmax(1).tolist()
        pairs = zip(line.runs, homes, strict=True)
        return sum(col in columns.of_figures and is_wordy(text_of(run)) for run, col in pairs) > 1
