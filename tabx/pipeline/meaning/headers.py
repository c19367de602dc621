"""A table's header: how far down it goes, and which columns each of its cells heads."""

from tabx.document import Table
from tabx.periods import period_of, without_period


def complete_header(table: Table) -> None:
    """Take a row of years under the header into it. This comes before the values, so that they are no figures."""
    if any(each.key == "header_rows" for each in table.stated) or table.header_rows + 1 >= table.n_rows:
        return
    texts = [cell.text for cell in table.cells if cell.row == table.header_rows and cell.col and cell.text]
    if len(set(texts)) > 1 and all(period_of(text) and not without_period(text) for text in texts):
        below = [cell.text for cell in table.cells if cell.row == table.header_rows + 1 and cell.col and cell.text]
        table.header_rows += not any(map(period_of, below))
