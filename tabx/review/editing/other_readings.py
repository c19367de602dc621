"""A doubt -> the edit that takes its other reading."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from tabx.conversion.corrected.filling import slots_at
from tabx.conversion.corrected.frames import holds, middles
from tabx.conversion.corrected.open_doubts import LINE_AXES, block_in, line_at
from tabx.corrections.model import Span
from tabx.document import Doubt
from tabx.review.editing.edits import Edit
from tabx.review.editing.reshaping import EditError
from tabx.review.laid import Laid
from tabx.review.questions import TAKE_IN, Question


def piece_of(pieces: Sequence[Laid], doubt: Doubt) -> int:
    """The piece that a doubt lies in; for what was left out, the one that its other reading takes in too."""
    boxes = np.array([laid.piece.table.bbox for laid in pieces]).reshape(-1, 4)
    if not len(boxes):
        raise EditError("There is no table on that page.")
    place = np.array(doubt.box)
    gaps = np.maximum(np.maximum(boxes[:, :2] - middles(place), middles(place) - boxes[:, 2:]), 0).sum(1)
    if doubt.other and doubt.other.action == "set-area" and doubt.message and doubt.kind != "edge":
        area = doubt.other.box
        is_grown = [holds(area, tuple(box)) and not holds(doubt.box, tuple(box)) for box in boxes]
        gaps = np.where(is_grown, gaps, gaps + np.ptp(boxes) + 1)
    return int(gaps.argmin())


def other_reading(pieces: Sequence[Laid], question: Question) -> Edit:
    """The pieces are those of the doubt's page."""
    doubt = question.doubt
    if question.other == TAKE_IN:
        return Edit(action=TAKE_IN, page=doubt.page, box=doubt.box)
    if (other := doubt.other) is None:
        raise EditError("This doubt has no other reading to take. Correct the cell, or keep it as it is.")
    laid = pieces[piece := piece_of(pieces, doubt)]
    filled, edit = laid.filled, Edit(action=other.action, page=doubt.page, piece=piece, box=other.box)
    box = filled.frame.box_from_page(other.box)
    if other.action in ("remove-row-line", "remove-column-line"):
        axis = LINE_AXES[other.action]
        line, lines = line_at(filled, axis, place := middles(box)[0, axis]), np.array(filled.plan.lines(axis))
        return replace(edit, line=int(np.abs(lines - place).argmin()) if line is None and len(lines) else line or 0)
    if other.action in ("merge-cells", "part-cells"):
        return replace(edit, block=block_in(filled, box))
    if other.action == "set-text":
        exact = [(cell.row, cell.col) for cell in laid.piece.table.cells if cell.bbox == other.box]
        slot = (exact or slots_at(filled.plan, middles(box)))[0]
        return replace(edit, block=Span.of(*slot), text=other.texts[0][0] if other.texts else "")
    if doubt.kind == "seam" and any(holds(doubt.box, each.piece.table.bbox) for each in pieces[piece + 1 :][:1]):
        return replace(edit, action="join-below", piece=piece + 1)
    return replace(edit, keeps_the_rest=doubt.kind == "seam")
