"""A whole table, with its values and totals -> what is doubted of it."""

from tabx.document import Table


def judge(table: Table) -> None:
    """A glyph that its font does not name may be a digit or a sign."""
    cells = [cell for cell in table.cells if "\ufffd" in cell.text]
    for cell in cells:
        cell.confidence = 0.0
    if cells:
        table.warnings.append(f"{len(cells)} of its cells hold a character that cannot be read, shown as \ufffd")
