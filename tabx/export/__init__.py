"""Turn a document into the bytes of each format. The same document always gives the same bytes."""

from collections.abc import Iterator

from tabx.document import Document
from tabx.export.labels import table_labels
from tabx.export.options import CsvOptions, Format

__all__ = ["CsvOptions", "Format", "files", "stream"]


def files(document: Document, to: Format, csv: CsvOptions) -> Iterator[tuple[str, bytes]]:
    """The end of each file's name, such as "-p003-t1.csv", with its content."""
    if to in (Format.JSON, Format.XLSX):
        if document.tables or to is Format.JSON:
            yield f".{to}", stream(document, to, csv)
        return
    for table, label in zip(document.tables, table_labels(document), strict=True):
        alone = Document(name=document.name, page_count=document.page_count, tables=[table])
        yield f"-{label}.{to}", stream(alone, to, csv)


def stream(document: Document, to: Format, csv: CsvOptions) -> bytes:
    """All tables as one run of bytes. A writer is imported when it is used, to keep the start quick."""
    match to:
        case Format.CSV:
            from tabx.export.csv import to_csv

            text = ("\ufeff" if csv.bom else "") + "\n".join(to_csv(table, csv) for table in document.tables)
        case Format.MD:
            from tabx.export.markdown import to_markdown

            text = "\n".join(map(to_markdown, document.tables))
        case Format.HTML:
            from tabx.export.html import to_html

            text = to_html(document)
        case Format.JSON:
            from tabx.export.json import to_json

            text = to_json(document)
        case Format.XLSX:
            from tabx.export.xlsx import to_xlsx

            return to_xlsx(document)
    return text.encode(errors="backslashreplace")
