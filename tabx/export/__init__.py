"""Turn a document into the bytes of each format. The same document always gives the same bytes."""

from collections.abc import Iterator

from tabx.document import Document
from tabx.export.labels import table_labels
from tabx.export.options import CsvOptions, ExportOptions, Format

__all__ = ["CsvOptions", "ExportOptions", "Format", "files", "stream"]


def files(document: Document, to: Format, options: ExportOptions) -> Iterator[tuple[str, bytes]]:
    """The end of each file's name, such as "-p003-t1.csv", with its content."""
    if to in (Format.JSON, Format.XLSX):
        if document.tables or to is Format.JSON:
            yield f".{to}", stream(document, to, options)
        return
    for table, label in zip(document.tables, table_labels(document), strict=True):
        alone = Document(name=document.name, page_count=document.page_count, tables=[table])
        yield f"-{label}.{to}", stream(alone, to, options)


def stream(document: Document, to: Format, options: ExportOptions) -> bytes:
    """All tables as one run of bytes. A writer is imported when it is used, to keep the start quick."""
    match to:
        case Format.CSV:
            from tabx.export.csv import to_csv

            text = ("\ufeff" if options.bom else "") + "\n".join(to_csv(table, options) for table in document.tables)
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
            from tabx.export.xlsx import to_xlsx

            return to_xlsx(document, data_only=options.data_only)
    return text.encode(errors="backslashreplace")
