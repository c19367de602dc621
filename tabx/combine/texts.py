"""Combined tables as CSV, Markdown, HTML and JSON, a piece at a time."""

import json
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict, replace

from tabx.combine.collection import Combined
from tabx.combine.summary import Lack
from tabx.document import Cell, Table
from tabx.export import html, markdown
from tabx.export.alignment import looks, number_columns
from tabx.export.csv import to_csv
from tabx.export.json import FORMAT_VERSION, cell_content, table_content
from tabx.export.options import ExportOptions

NAME = "combined"


def csv_pieces(tables: Sequence[Combined], lacks: Sequence[Lack], options: ExportOptions) -> Iterator[str]:
    yield "\ufeff" * options.bom
    for index, table in enumerate(tables):
        yield "\n" * bool(index) + to_csv(table.header(), options)
        yield from (to_csv(portion.body(), options) for portion in table.portions())


def markdown_pieces(tables: Sequence[Combined], lacks: Sequence[Lack], options: ExportOptions) -> Iterator[str]:
    if not options.data_only:
        yield from (f"{markdown.paragraph(_sentence(lack))}\n\n" for lack in lacks)
    for index, table in enumerate(tables):
        names, numeric = table.header().column_names(), number_columns(next(table.portions()).body())
        yield "\n" * bool(index) + _pipes(map(markdown.escape, names))
        yield _pipes("---:" if col in numeric else "---" for col in range(len(names)))
        for portion in table.portions():
            for row in portion.body().body():
                yield _pipes(map(markdown.cell_text, row))
        if not options.data_only:
            yield from (f"\n{markdown.paragraph(text)}\n" for text, _ in _remarks(table))


def _pipes(texts: Iterable[str]) -> str:
    return f"| {' | '.join(texts)} |\n"


def html_pieces(tables: Sequence[Combined], lacks: Sequence[Lack], options: ExportOptions) -> Iterator[str]:
    start, end_of_body, end = html.page(NAME, html.STYLE, "").rpartition("</body>")
    yield start
    if not options.data_only:
        yield from (_paragraph(_sentence(lack), is_doubt=True) for lack in lacks)
    for table in tables:
        yield f"<figure>\n<table>\n<thead>\n{_html_rows(table.header(), 'th')}</thead>\n<tbody>\n"
        yield from (_html_rows(portion.body(), "td") for portion in table.portions())
        yield "</tbody>\n</table>\n"
        if not options.data_only:
            yield from (_paragraph(text, is_doubt=is_doubt) for text, is_doubt in _remarks(table))
        yield "</figure>\n"
    yield end_of_body + end


def _html_rows(table: Table, tag: str) -> str:
    rows, look_of = [""] * table.n_rows, looks(table)
    for cell in table.cells:
        rows[cell.row] += html.cell_element(cell, tag, "", **look_of(cell)._asdict())
    return "".join(f"<tr>{row}</tr>\n" for row in rows)


def _paragraph(text: str, *, is_doubt: bool) -> str:
    look = ' class="doubtful"' * is_doubt
    return f'<p dir="auto"{look}>{html.text(text)}</p>\n'


def _sentence(lack: Lack) -> str:
    return f"This {lack}."


def _remarks(table: Combined) -> Iterator[tuple[str, bool]]:
    for entry in table.entries(table.extent.name):
        yield from ((f"{entry.source}, {entry.label}: {text}", is_doubt) for text, is_doubt in entry.remarks())


def json_pieces(tables: Sequence[Combined], lacks: Sequence[Lack], options: ExportOptions) -> Iterator[str]:
    """The cells are as in the JSON of one input. What that says of each table is here under `sources`."""
    yield _open_object({"format_version": FORMAT_VERSION, "name": NAME, "lacks": list(map(asdict, lacks))})
    yield '"tables": ['
    for index, table in enumerate(tables):
        header, extent = table.header(), table.extent
        size = {"n_rows": 1 + extent.rows, "n_cols": header.n_cols, "header_rows": 1}
        yield ", " * bool(index) + _open_object({"name": extent.name, **size, "doubtful": bool(extent.doubtful_tables)})
        yield from _array("sources", _sources(table))
        yield ", "
        yield from _array("cells", map(cell_content, _cells(header, table)))
        yield "}"
    yield "]}\n"


def _sources(table: Combined) -> Iterator[dict[str, object]]:
    row = 1
    for portion in table.portions():
        rows = portion.table.n_rows - portion.table.header_rows
        content = table_content(replace(portion.table, cells=[]))
        own = {key: value for key, value in content.items() if key not in ("cells", "n_cols", "header_rows")}
        yield {"source": portion.source, "row": row} | own | {"n_rows": rows}
        row += rows


def _cells(header: Table, table: Combined) -> Iterator[Cell]:
    yield from header.cells
    row = 1
    for portion in table.portions():
        body = portion.body()
        yield from (replace(cell, row=row + cell.row) for cell in body.cells)
        row += body.n_rows


def _open_object(content: dict[str, object]) -> str:
    return f"{_json(content).removesuffix('}')}, "


def _array(key: str, items: Iterable[object]) -> Iterator[str]:
    yield f'"{key}": ['
    yield from (", " * bool(index) + _json(item) for index, item in enumerate(items))
    yield "]"


_json = json.JSONEncoder(ensure_ascii=False, allow_nan=False).encode
