"""Markdown: a pipe table between its title and its notes."""

import re

from tabx.document import Cell, Table
from tabx.export.alignment import number_columns
from tabx.export.labels import headlines_of, printable

_MARKUP = re.compile(r"[\\`*_\[\]<>|~&$]")
_BLOCK_START = re.compile(r"^(\d*)([-+#=]|(?<=\d)[.)](?= |$))")


def to_markdown(table: Table, *, data_only: bool = False) -> str:
    numeric = number_columns(table)
    rule = ["---:" if col in numeric else "---" for col in range(table.n_cols)]
    rows = [[escape(name) for name in table.column_names()], rule]
    rows += [list(map(cell_text, row)) for row in table.body()]
    grid = "\n".join(f"| {' | '.join(row)} |" for row in rows)
    blocks = [grid] if data_only else [*map(paragraph, headlines_of(table)), grid, paragraph(table.notes)]
    return "\n\n".join(filter(None, blocks)) + "\n"


def cell_text(cell: Cell | None) -> str:
    text = escape(cell.text) if cell else ""
    return f"~~{text}~~" if cell and cell.struck and text else text


def escape(text: str) -> str:
    return _MARKUP.sub(r"\\\g<0>", printable(text)).replace("\n", "<br>")


def paragraph(text: str | None) -> str:
    return _BLOCK_START.sub(r"\1\\\2", escape((text or "").strip()))
