"""Markdown: a pipe table between its caption and its notes."""

import re

from tabx.document import Table
from tabx.export.labels import printable

_MARKUP = re.compile(r"[\\`*_\[\]<>|~&$]")
_BLOCK_START = re.compile(r"^(\d*)([-+#=]|(?<=\d)[.)](?= |$))")


def to_markdown(table: Table) -> str:
    body = table.body()
    rule = []
    for col in range(table.n_cols):
        filled = [cell for row in body if (cell := row[col]) and cell.text]
        numbers = sum(isinstance(cell.value, int | float) for cell in filled)
        rule.append("---:" if 2 * numbers > len(filled) else "---")
    rows = [[_escape(name) for name in table.column_names()], rule]
    rows += [[_escape(cell.text) if cell else "" for cell in row] for row in body]
    grid = "\n".join(f"| {' | '.join(row)} |" for row in rows)
    return "\n\n".join(filter(None, [_paragraph(table.caption), grid, _paragraph(table.notes)])) + "\n"


def _escape(text: str) -> str:
    return _MARKUP.sub(r"\\\g<0>", printable(text)).replace("\n", "<br>")


def _paragraph(text: str | None) -> str:
    return _BLOCK_START.sub(r"\1\\\2", _escape((text or "").strip()))
