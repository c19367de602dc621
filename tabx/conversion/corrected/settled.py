"""What a person has settled about whole tables: their joins, and the doubts where the present reading is right."""

from dataclasses import dataclass

from tabx.conversion.corrected.open_doubts import LINE_AXES
from tabx.corrections.model import Corrections, Place
from tabx.document import Doubt, Table
from tabx.export.labels import WARNED_KINDS

WARNING = "warning"
SLACK_PT = 1.5
SAME_SHARE = 0.6
"""Of the smaller of two boxes, for them to be one place."""


@dataclass(frozen=True, slots=True)
class Settled:
    corrections: Corrections

    def has(self, doubt: Doubt) -> bool:
        return self._is_kept(place_of(doubt))

    def drop_warnings(self, table: Table) -> None:
        warned = [cell for cell in table.cells if cell.warning]
        for cell in warned:
            if self._is_kept(Place(cell.page, cell.bbox, WARNING)):
                table.warnings = [warning for warning in table.warnings if warning != cell.warning]
                cell.warning = None
        if warned and not any(cell.warning for cell in warned):
            table.warnings = []

    def _is_kept(self, place: Place) -> bool:
        return any(is_same(place, each) for each in self.corrections.kept)


def place_of(doubt: Doubt) -> Place:
    """By what does not change when rows are numbered anew, or the doubt is weighed again."""
    other = doubt.other
    if other and other.action in LINE_AXES:
        return Place(doubt.page, other.box, other.action)
    if other and other.action in ("merge-cells", "part-cells"):
        return Place(doubt.page, doubt.box, other.action)
    return Place(doubt.page, doubt.box, WARNING if doubt.kind in WARNED_KINDS else doubt.kind)


def is_same(a: Place, b: Place) -> bool:
    if (a.page, a.what) != (b.page, b.what):
        return False
    for axis in (0, 1):
        (a0, a1), (b0, b1) = a.box[axis::2], b.box[axis::2]
        if min(a1, b1) - max(a0, b0) + SLACK_PT < SAME_SHARE * min(a1 - a0, b1 - b0):
            return False
    return True
