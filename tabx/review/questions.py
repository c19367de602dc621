"""A document's doubts, in the order in which a person goes through them."""

from collections.abc import Iterator
from dataclasses import dataclass

from tabx.conversion.corrected.settled import place_of
from tabx.document import Document, Doubt, Table
from tabx.export.labels import WARNED_KINDS, table_labels

TAKE_IN = "take-in"


@dataclass(frozen=True, slots=True)
class Question:
    label: str
    table: Table
    doubt: Doubt

    @property
    def key(self) -> str:
        page, box, what = place_of(self.doubt)
        return f"{page} {what} {' '.join(f'{side:.0f}' for side in box)}"

    @property
    def other(self) -> str | None:
        """The action of its other reading. Rows that a template has left out can be taken in."""
        return self.doubt.other.action if self.doubt.other else TAKE_IN if self.doubt.kind == "left-out" else None

    @property
    def message(self) -> str:
        """Without its advice for the command line."""
        return self.doubt.message.partition(" (--area ")[0]

    @property
    def is_pressing(self) -> bool:
        """Whether it is among the reasons for which its table is flagged."""
        return self.table.doubtful and self.doubt.bears_on_data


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
