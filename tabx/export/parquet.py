"""Parquet: a file for each dataset."""

import io
from datetime import date
from itertools import islice
from typing import BinaryIO

from tabx.export.datasets import Dataset, storable_rows
from tabx.export.options import ExportOptions, Format

ROWS_PER_GROUP = 50_000
_TYPES = {str: "string", int: "int64", float: "float64", bool: "bool", date: "date32"}


def to_parquet(dataset: Dataset) -> bytes:
    write_parquet(dataset, buffer := io.BytesIO())
    return buffer.getvalue()


def write_parquet(dataset: Dataset, file: BinaryIO) -> None:
    ExportOptions().check([Format.PARQUET])  # a cluster's worker may lack what its client has
    import pyarrow.parquet

    schema = pyarrow.schema([(name, _TYPES[kind]) for name, kind in dataset.columns.items()])
    rows = storable_rows(dataset)
    with pyarrow.parquet.ParquetWriter(file, schema) as writer:
        while group := list(islice(rows, ROWS_PER_GROUP)):
            writer.write_table(pyarrow.table(list(zip(*group, strict=True)), schema=schema))
