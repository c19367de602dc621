"""One document as datasets, and as a list of its tables."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from tabx.document import Document
from tabx.export import long_form
from tabx.export.datasets import Dataset, IndexEntry, entry_of, listing, typed
from tabx.export.labels import table_labels
from tabx.export.names import with_origins
from tabx.export.options import ExportOptions


def datasets(document: Document, options: ExportOptions, rename: Callable[[str], str] = str) -> Iterator[Dataset]:
    """The list of tables comes last."""
    listed = entries(document, options)
    if options.tidy:
        yield long_dataset(document)
    else:
        listed = [replace(entry, name=rename(entry.name)) for entry in listed]
        for table, entry in zip(document.tables, listed, strict=True):
            rows = table.body(repeat_spans=options.repeat_spans)
            yield typed(entry.name, [column.name for column in table.columns] or table.column_names(), rows, rows)
    yield listing(listed)


def long_dataset(document: Document) -> Dataset:
    return long_form.dataset(long_form.own_lines(with_origins(document).tables))


def entries(document: Document, options: ExportOptions) -> list[IndexEntry]:
    labelled = zip(document.tables, table_labels(document), strict=True)
    listed = [entry_of(table, document.name, label) for table, label in labelled]
    if not options.tidy:
        return listed
    tables = with_origins(document).tables
    counts = ((table.origin.name, len(long_form.figures(table))) for table in tables)
    return list(long_form.placed((entry, *own) for entry, own in zip(listed, counts, strict=True)))
