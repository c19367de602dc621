"""Turn a document into the bytes of each format. The same document always gives the same bytes.

A writer is imported when it is used, to keep the start quick.
"""

from collections.abc import Iterator
from functools import partial

from tabx.document import Document
from tabx.export.labels import table_labels
from tabx.export.options import CsvOptions, ExportOptions, Format

__all__ = ["CsvOptions", "ExportOptions", "Format", "files", "gives_a_file", "stream"]


def files(document: Document, to: Format, options: ExportOptions) -> Iterator[tuple[str, bytes]]:
    """The end of each file's name, such as "-p003-t1.csv", with its content."""
    if not gives_a_file(document, to, options):
        return
    if options.is_one_file(to):
        yield f".{to}", stream(document, to, options)
    elif to is Format.PARQUET:
        from tabx.export.contents import datasets
        from tabx.export.parquet import to_parquet

        yield from ((f"-{each.name}.{to}", to_parquet(each)) for each in datasets(document, options))
    else:
        for table, label in zip(document.tables, table_labels(document), strict=True):
            alone = Document(name=document.name, page_count=document.page_count, tables=[table])
            yield f"-{label}.{to}", stream(alone, to, options)


def gives_a_file(document: Document, to: Format, options: ExportOptions) -> bool:
    if not options.tidy:
        return bool(document.tables) or to is Format.JSON
    from tabx.export.long_form import figures

    return any(map(figures, document.tables))


def stream(document: Document, to: Format, options: ExportOptions) -> bytes:
    """All tables as one run of bytes. Parquet has that only in the long form."""
    match to:
        case Format.CSV:
            text = "\ufeff" * options.bom + _csv(document, options)
        case Format.MD:
            from tabx.export.markdown import to_markdown

            text = "\n".join(to_markdown(table, data_only=options.data_only) for table in document.tables)
        case Format.HTML:
            from tabx.export.html import to_html

            text = to_html(document, data_only=options.data_only)
        case Format.JSON:
            from tabx.export.json import to_json

            text = to_json(document)
        case Format.XLSX:
            return _workbook(document, options)
        case Format.SQLITE:
            from tabx.export.contents import datasets
            from tabx.export.sqlite import sql_name, to_sqlite

            return to_sqlite(datasets(document, options, sql_name))
        case Format.PARQUET:
            from tabx.export.contents import long_dataset
            from tabx.export.parquet import to_parquet

            return to_parquet(long_dataset(document))
    return text.encode(errors="backslashreplace")


def _csv(document: Document, options: ExportOptions) -> str:
    from tabx.export.csv import dataset_lines, to_csv

    if not options.tidy:
        return "\n".join(to_csv(table, options) for table in document.tables)
    from tabx.export.contents import long_dataset

    return "".join(dataset_lines(long_dataset(document), options))


def _workbook(document: Document, options: ExportOptions) -> bytes:
    from tabx.export.xlsx import to_xlsx

    if not (options.tidy or options.index):
        return to_xlsx(document, data_only=options.data_only)
    from tabx.export import contents, sheets

    entries = contents.entries(document, options)
    if options.tidy:
        return sheets.to_long_xlsx(contents.long_dataset(document), entries, options)
    return to_xlsx(document, data_only=options.data_only, in_front=partial(sheets.add_index, entries=entries))
