"""A document's doubts, in the order in which a person goes through them."""

from collections.abc import Iterator
from dataclasses import dataclass

from tabx.document import Document, Doubt, Table
from tabx.export.labels import WARNED_KINDS, table_labels
from tabx.pipeline.corrected.settled import place_of

Texts = list[list[str]]
SHOWN_ROWS, SHOWN_COLUMNS = 3, 4


@dataclass(frozen=True, slots=True)
class Question:
    label: str
    table: Table
    doubt: Doubt

    @property
    def key(self) -> str:
        page, box, what = place_of(self.doubt)
        return f"{self.label} {page} {what} {' '.join(f'{side:.0f}' for side in box)}"

    @property
    def message(self) -> str:
        """Without its advice for the command line."""
        return self.doubt.message.partition(" (--area ")[0]

    @property
    def is_pressing(self) -> bool:
        """Whether it is among the reasons for which its table is flagged."""
        return self.table.doubtful and self.doubt.bears_on_data

    def readings(self) -> tuple[Texts, Texts] | None:
        """The present texts and the other reading's, cut down to where they differ most."""
        doubt = self.doubt
        if not (doubt.other and (other := doubt.other.texts)):
            return None
        starts = {(cell.row, cell.col): cell.text for cell in self.table.cells if cell.row in doubt.rows}
        now = [[starts.get((row, col), "") for col in doubt.columns] for row in doubt.rows]
        if len(now) == len(other):
            now, other = _telling(now, other, SHOWN_ROWS)
        if len(now[0]) == len(other[0]):
            now, other = map(_turned, _telling(_turned(now), _turned(other), SHOWN_COLUMNS))
        return now, other


def _turned(texts: Texts) -> Texts:
    return [list(column) for column in zip(*texts, strict=True)]


def _telling(now: Texts, other: Texts, most: int) -> tuple[Texts, Texts]:
    def sameness(i: int) -> tuple[bool, bool]:
        filled = [list(filter(None, texts[i])) for texts in (now, other)]
        return filled[0] == filled[1], not filled[0]

    chosen = sorted(sorted(range(len(now)), key=sameness)[:most])
    return [now[i] for i in chosen], [other[i] for i in chosen]


def questions_of(document: Document) -> list[Question]:
    """Table by table, the likeliest first."""
    labelled = zip(table_labels(document), document.tables, strict=True)
    return [Question(label, table, doubt) for label, table in labelled for doubt in _doubts(table)]


def _doubts(table: Table) -> Iterator[Doubt]:
    warned = {(doubt.rows[0], doubt.columns[0]) for doubt in table.doubts if doubt.kind in WARNED_KINDS}
    for cell in table.cells:
        if cell.warning and (cell.row, cell.col) not in warned:
            rows, columns = [cell.row], [cell.col]
            yield Doubt(
                kind="total", message=cell.warning, rows=rows, columns=columns, page=cell.page, box=cell.bbox, chance=1
            )
    yield from table.doubts
