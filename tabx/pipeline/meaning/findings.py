"""What the checks find about single cells, and the doubts that come of it."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from tabx.document import Alternative, Cell, Doubt, Table
from tabx.places import cell_name

CHANCES = {"balance": 0.7, "total": 0.5, "value": 0.3}
"""By kind; set by judgement, not fitted. The fault may be the page's own, and that of a balance least often is."""


@dataclass(frozen=True, slots=True)
class Fault:
    """A total or a balance that is off."""

    cell: Cell
    warning: str
    doubt: Doubt


@dataclass(slots=True)
class Checked:
    sound: list[Cell] = field(default_factory=list)
    """The totals or balances that add up."""
    faults: list[Fault] = field(default_factory=list)


def cell_doubt(kind: str, cell: Cell, finding: str, other_text: str | None = None) -> Doubt:
    """The finding goes on from "the total in F20"."""
    return Doubt(
        kind=kind,
        message=f"the {kind} in {cell_name(cell.row, cell.col)} {finding}",
        rows=list(range(cell.row, cell.row + cell.rowspan)),
        columns=list(range(cell.col, cell.col + cell.colspan)),
        page=cell.page,
        box=cell.bbox,
        chance=CHANCES[kind],
        other=Alternative(action="set-text", box=cell.bbox, texts=[[other_text]]) if other_text else None,
    )


def add_doubts(table: Table, doubts: Iterable[Doubt]) -> None:
    table.doubts += doubts
    table.doubts.sort(key=lambda doubt: -doubt.chance)
