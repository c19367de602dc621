"""Writes the combined tables into the collection's scratch folder, from where the caller puts them in place."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from tabx.combine import texts
from tabx.combine.collection import Collection, Combined
from tabx.export.options import ExportOptions, Format

STEM = texts.NAME

_PIECES = {
    Format.CSV: texts.csv_pieces,
    Format.MD: texts.markdown_pieces,
    Format.HTML: texts.html_pieces,
    Format.JSON: texts.json_pieces,
}


def files(collection: Collection, formats: Iterable[Format], options: ExportOptions) -> dict[str, Path]:
    """By the end of their names, such as "-date-amount.csv". As for one input, XLSX and JSON hold all the tables."""
    written: dict[str, Path] = {}
    for to in formats:
        if to in (Format.XLSX, Format.JSON):
            written |= stream(collection, to, options)
        else:
            for table in collection.tables:
                ending = f"-{table.extent.name}.{to}"
                written[ending] = _write_text(collection, [table], to, options, ending)
    return written


def stream(collection: Collection, to: Format, options: ExportOptions) -> dict[str, Path]:
    """All tables in one file. If there are none, only JSON gives a file."""
    ending = f".{to}"
    if not collection.tables and to is not Format.JSON:
        return {}
    if to is not Format.XLSX:
        return {ending: _write_text(collection, collection.tables, to, options, ending)}
    from tabx.combine.workbook import write_workbook

    path = collection.scratch / f"{STEM}{ending}"
    write_workbook(collection, path, data_only=options.data_only)
    return {ending: path}


def _write_text(
    collection: Collection, tables: Sequence[Combined], to: Format, options: ExportOptions, ending: str
) -> Path:
    path = collection.scratch / f"{STEM}{ending}"
    with path.open("w", encoding="utf-8", errors="backslashreplace", newline="") as file:
        file.writelines(_PIECES[to](tables, collection.lacks, options))
    return path
