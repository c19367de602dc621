"""A doubt in words, with its places named as in the table's sheet."""

from tabx.document import Doubt, Part
from tabx.export.labels import area_text
from tabx.pipeline.doubts.shape import Shape
from tabx.places import cell_name, column_name

SHOWN_CHARS = 30
BY_ACTION = {
    "add-row-line": "row {row} may be two rows",
    "remove-row-line": "rows {row} and {last_row} may be one row",
    "add-column-line": "column {column} may be two columns",
    "remove-column-line": "columns {column} and {last_column} may be one column",
    "merge-cells": "{cell} to {last_cell} may be one cell",
    "part-cells": "{cell} may not span to {last_cell}",
    "delete-table": "this may be no table",
}
BY_KIND = {
    "figures": '{cell} holds more than one figure: "{text}"',
    "type": '{cell} holds words in a column of figures: "{text}"',
    "lone": "{cell} is alone in its row, and may be the rest of the cell above",
    "character": "{cell} holds a character that cannot be read, shown as \ufffd",
    "ocr": '{cell} may be misread: "{text}"',
    "stamp": "{cell} may hold only a stamp",
    "struck": "{cell} is struck out",
    "break": "after the break, values may stand in the wrong columns, from row {row}",
    "seam": "another table may begin at row {row}",
}


def message_of(doubt: Doubt, shape: Shape, is_of_many_pages: bool) -> str:
    rows, columns, other = doubt.rows, doubt.columns, doubt.other
    if doubt.message:
        area = other and other.action == "set-area" and area_text(Part(page=doubt.page, bbox=other.box))
        return f"{doubt.message} (--area {area} reads the whole)" if area else doubt.message
    text = shape.texts[rows[0]][columns[0]]
    if doubt.kind == "edge":
        form = f"{'row {row}' if len(rows) == 1 else 'column {column}'} may be no part of the table"
    elif doubt.kind == "header" and not other:
        form = "column {column} has figures and no header"
    elif doubt.kind == "struck" and len(columns) > 1:
        form = "row {row} is struck out"
    elif doubt.kind == "ocr" and other and other.texts:
        form = '{cell} reads "{text}" or "{other}"'
    else:
        form = BY_KIND.get(doubt.kind) or BY_ACTION[other.action if other else ""]
    message = form.format(
        row=rows[0] + 1,
        last_row=rows[-1] + 1,
        column=column_name(columns[0]),
        last_column=column_name(columns[-1]),
        cell=cell_name(rows[0], columns[0]),
        last_cell=cell_name(rows[-1], columns[-1]),
        text=_short(text),
        other=_short(other.texts[0][0]) if other and other.texts else "",
    )
    return f"{message} on page {doubt.page}" if is_of_many_pages and len(rows) > 2 else message


def _short(text: str) -> str:
    return text if len(text) <= SHOWN_CHARS else f"{text[: SHOWN_CHARS - 1]}…"
