"""Why a figure stays text. Its cell says so, and the document once for each reason, since sums will skip it."""

from collections.abc import Iterable, Iterator, Sequence

from tabx.document import Cell, Table
from tabx.locales import is_nil
from tabx.pipeline.layout.figures import is_figure
from tabx.pipeline.meaning.values.columns import Column

REASONS = {
    "ambiguous": "can be read in two ways",
    "outlier": "is out of line with its column: its separator may mark thousands or decimals",
    "locale": "is not written as the locale writes numbers and dates",
    "separator": "has other separators than its column",
    "bracket": "has brackets that seem to hold a note, a share or an error, not a negative amount",
    "time": "seems to be a day or a time",
    "code": "seems to be a code, a reference or a list",
    "other": "is not one plain number",
}
_ALWAYS_SAID = (REASONS["ambiguous"], REASONS["outlier"], REASONS["locale"])
_REMEDIES = {REASONS["ambiguous"]: " Settle it with --locale, such as --locale en_US or --locale de_DE."}


def withhold(cells: Iterable[Cell], reason: str) -> None:
    for cell in cells:
        cell.why_text = cell.why_text or REASONS[reason]


def explain_the_rest(columns: list[Column]) -> None:
    """Those that have no reason yet, in a column where other figures have values."""
    for column in columns:
        count = sum(cell.value is not None for cell, _ in column.numbers)
        withhold((cell for cell, _ in column.numbers if cell.value is None), "separator")
        if count and 2 * count >= len(column.others) + column.long_texts:
            withhold((cell for cell in column.others if is_figure(cell.text) and not is_nil(cell.text)), "other")


def notices(tables: Sequence[Table]) -> Iterator[str]:
    """A column that holds only codes, or only standard errors, is no column of numbers, and goes without saying."""
    cells: dict[str, list[Cell]] = {reason: [] for reason in REASONS.values()}
    for table in tables:
        numeric = {cell.col for cell in table.cells if cell.col and isinstance(cell.value, int | float)}
        for cell in table.cells:
            if cell.why_text and (cell.col in numeric or cell.why_text in _ALWAYS_SAID):
                cells[cell.why_text].append(cell)
    for reason, own in cells.items():
        if own:
            count = "1 cell stays" if len(own) == 1 else f"{len(own):,} cells stay"
            yield f"{count} text because {own[0].text!r} on page {own[0].page} {reason}.{_REMEDIES.get(reason, '')}"
