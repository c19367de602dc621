"""Writes the combined tables into the collection's scratch folder, from where the caller puts them in place."""

import sqlite3
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing
from dataclasses import astuple
from itertools import chain
from pathlib import Path

from tabx.combine import texts
from tabx.combine.collection import Collection, Combined
from tabx.document import Cell
from tabx.export.csv import dataset_lines
from tabx.export.datasets import Dataset, listing, typed
from tabx.export.options import ExportOptions, Format
from tabx.export.parquet import write_parquet
from tabx.export.sqlite import fill, sql_name

STEM = texts.NAME

_PIECES = {
    Format.CSV: texts.csv_pieces,
    Format.MD: texts.markdown_pieces,
    Format.HTML: texts.html_pieces,
    Format.JSON: texts.json_pieces,
}


def files(collection: Collection, formats: Iterable[Format], options: ExportOptions) -> dict[str, Path]:
    """By the end of their names, such as "-date-amount.csv". As for one input, some formats hold all the tables."""
    written: dict[str, Path] = {}
    for to in formats:
        if options.is_one_file(to):
            written |= stream(collection, to, options)
        elif to is Format.PARQUET:
            for dataset in _datasets(collection, options, str) if collection.tables else ():
                ending = f"-{dataset.name}.{to}"
                written[ending] = _write_parquet(_path(collection, ending), dataset)
        else:
            for table in collection.tables:
                ending = f"-{table.extent.name}.{to}"
                written[ending] = _write_text(
                    _path(collection, ending), _PIECES[to]([table], collection.lacks, options)
                )
    return written


def stream(collection: Collection, to: Format, options: ExportOptions) -> dict[str, Path]:
    """All tables in one file. If there are none, only JSON gives a file."""
    path = _path(collection, ending := f".{to}")
    if not (collection.long.extents if options.tidy else collection.tables or to is Format.JSON):
        return {}
    if to is Format.XLSX:
        from tabx.combine.workbook import write_workbook

        write_workbook(collection, path, options)
    elif to is Format.SQLITE:
        with closing(sqlite3.connect(path)) as database:
            fill(database, _datasets(collection, options, sql_name))
    elif to is Format.PARQUET:
        _write_parquet(path, collection.long.dataset())
    elif options.tidy:
        _write_text(path, chain(["\ufeff" * options.bom], dataset_lines(collection.long.dataset(), options)))
    else:
        _write_text(path, _PIECES[to](collection.tables, collection.lacks, options))
    return {ending: path}


def _datasets(collection: Collection, options: ExportOptions, rename: Callable[[str], str]) -> Iterator[Dataset]:
    def rows(table: Combined) -> Iterator[Sequence[Cell | None]]:
        return (row for portion in table.portions() for row in portion.body().body(repeat_spans=options.repeat_spans))

    if options.tidy:
        yield collection.long.dataset()
        yield listing(collection.long.entries())
    else:
        for table in collection.tables:
            yield typed(rename(table.extent.name), table.header().column_names(), rows(table), rows(table))
        yield listing(entry for table in collection.tables for entry in table.entries(rename(table.extent.name)))
    if collection.lacks:
        yield Dataset("lacks", {"source": str, "in_part": bool, "reason": str}, map(astuple, collection.lacks))


def _path(collection: Collection, ending: str) -> Path:
    return collection.scratch / f"{STEM}{ending}"


def _write_text(path: Path, pieces: Iterable[str]) -> Path:
    with path.open("w", encoding="utf-8", errors="backslashreplace", newline="") as file:
        file.writelines(pieces)
    return path


def _write_parquet(path: Path, dataset: Dataset) -> Path:
    with path.open("wb") as file:
        write_parquet(dataset, file)
    return path
