"""What a person says of a table's caption, notes, outline, periods, units and scales -> statements."""

import re
from collections.abc import Iterator, Mapping

from tabx.conversion.corrected.frames import likest, to_box
from tabx.conversion.corrected.wholes import lanes_of
from tabx.corrections.model import ROLES, ROW, STATED_OF, TABLE, Span, Statement
from tabx.periods import WRITTEN, period_of
from tabx.pipeline.tables.pieces import Piece
from tabx.review.editing.draft import Draft
from tabx.review.editing.reshaping import EditError
from tabx.review.laid import Laid

SCALES = {"units": 1, "thousands": 1000, "millions": 10**6, "billions": 10**9}


def state(draft: Draft, laid: Laid, block: Span, of: str, typed: Mapping[str, str]) -> None:
    """It takes the place of what was said before of the same rows or columns, or for a table of any of its parts."""
    for key, text in typed.items():
        if of not in STATED_OF.get(key, ()):
            raise EditError(f"A {of} has no {key}.")
        value = _value(key, text.strip())
        for placed in laid.joined.pieces if of == TABLE else ():
            own = draft.on(page := placed.piece.table.page).stated
            if own:
                draft.change(page, stated=(s for s in own if s.key != key or not draft.is_at(placed.piece, s)))
        for piece, lane in _places(laid, block, of, key):
            page, boxes = piece.table.page, [piece.table.bbox] if of == TABLE else lanes_of(piece.table, of)
            others = [
                said
                for said in draft.on(page).stated
                if (said.of, said.key) != (of, key) or not draft.is_at(piece, said) or likest(boxes, said.box) != lane
            ]
            draft.change(page, stated=[*others, Statement(page, to_box(boxes[lane]), of, key, value)])


def _places(laid: Laid, block: Span, of: str, key: str) -> Iterator[tuple[Piece, int]]:
    """The notes go with the table's last piece, and whatever else is not about rows with the first that it is in."""
    pieces = laid.joined.pieces
    if of == TABLE:
        yield pieces[-1 if key == "notes" else 0].piece, 0
    elif of == ROW:
        yield from ((laid.piece, row) for row in range(max(block.top, laid.filled.plan.header_rows), block.bottom))
    else:
        for col in (col for col in laid.placed.columns[block.left : block.right] if col is not None):
            yield next((placed.piece, placed.columns.index(col)) for placed in pieces if col in placed.columns)


def _value(key: str, text: str) -> str | int | None:
    if key == "role" and text not in ROLES:
        raise EditError(f"A row is one of {', '.join(ROLES)}.")
    if key == "level":
        return _whole(text, 0, "A level is a whole number.")
    if key == "scale" and text:
        named = SCALES.get(f"{text.lower().removesuffix('s')}s")
        return named or _whole(text, 1, "Give the scale as a whole number such as 1000, or as thousands or millions.")
    if key == "period" and text:
        if not (period := text.upper() if WRITTEN.fullmatch(text.upper()) else period_of(text)):
            raise EditError("Give the period as 2023, 2023-Q2, 2023-06 or 2023-06-30.")
        return period
    return text or None


def _whole(text: str, least: int, remedy: str) -> int:
    if not re.fullmatch(r"[0-9]{1,16}|[0-9]{1,3}([,.' ][0-9]{3}){1,5}", text):
        raise EditError(remedy)
    if (number := int(re.sub(r"\D", "", text))) < least:
        raise EditError(remedy)
    return number
