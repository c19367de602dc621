"""The page that `tabx inspect` writes: each page's picture with its boxes, beside the tables read from it."""

from base64 import b64encode
from collections.abc import Mapping
from dataclasses import dataclass

from tabx.document import Box, Cell, Document, Table
from tabx.export import html
from tabx.export.labels import area_text, confidence_text, counted, table_labels

STYLE = """
body { background: #f4f6f9; }
h1 { font-size: 1.3rem; } h2 { font-size: 1.1rem; } h3 { font-size: 1rem; margin: 0 0 .2rem; }
section { display: grid; grid-template-columns: minmax(0, 1fr) minmax(0, 1fr); gap: 0 1.5rem; align-items: start; }
section h2 { grid-column: 1 / -1; }
@media (max-width: 50rem) { section { display: block; } }
svg { display: block; width: 100%; background: #fff; box-shadow: 0 1px 4px #0004; }
rect { fill: transparent; stroke: #2a7ade; stroke-width: .6px; vector-effect: non-scaling-stroke; }
rect.table { fill: none; stroke: #d6336c; stroke-width: 2px; }
rect.doubtful { fill: #f0a50055; }
rect.lit { fill: #2a7ade55; }
td.lit, th.lit { background: #bcd8fa; }
article { background: #fff; padding: .8rem; margin-bottom: 1rem; overflow-x: auto; font-size: .9em; }
article figure { margin: 0; }
article > p { margin: 0 0 .6rem; color: #55606e; }
code { user-select: all; }
"""
SCRIPT = """<script>
for (const [event, lit] of [["mouseover", true], ["mouseout", false]])
  document.addEventListener(event, ({target}) => {
    const id = target.closest("[data-cell]")?.dataset.cell;
    if (id) document.querySelectorAll(`[data-cell="${id}"]`).forEach(each => each.classList.toggle("lit", lit));
  });
</script>
"""


@dataclass(frozen=True, slots=True)
class Picture:
    png: bytes
    width: float
    """Of the page, in points; of an image, in pixels."""
    height: float


def to_inspection(document: Document, pictures: Mapping[int, Picture], problems: list[str]) -> bytes:
    """`pictures` holds the pages to show, by number; `problems` are lines about pages that gave no result."""
    tables = dict(zip(table_labels(document), document.tables, strict=True))
    parts = [f"<h1>{html.text(document.name)}: {counted(len(tables), 'table')}</h1>"]
    parts += [f'<p class="doubtful">{html.text(line)}</p>' for line in problems + document.notices]
    if tables:
        parts += ["<nav><ul>", *(_link(label, table) for label, table in tables.items()), "</ul></nav>"]
    skipped = {page.page: page.message for page in document.skipped}
    for number, picture in pictures.items():
        here = {label: table for label, table in tables.items() if any(part.page == number for part in table.parts)}
        beside = "".join(_article(label, table, number) for label, table in here.items())
        beside = beside or f"<p>{html.text(skipped.get(number, 'No table on this page.'))}</p>"
        parts.append(f"<section><h2>Page {number}</h2>{_drawing(number, picture, here)}<div>{beside}</div></section>")
    page = html.page(f"Tables in {document.name}", html.STYLE + STYLE, "\n".join([*parts, SCRIPT]))
    return page.encode()


def _link(label: str, table: Table) -> str:
    mark = ' <span class="doubtful">doubtful</span>' if table.doubtful else ""
    return f'<li><a href="#{label}">{label}</a> {html.text(table.caption or "")}{mark}</li>'


def _article(label: str, table: Table, number: int) -> str:
    if number != table.page:
        return f'<article>Continues <a href="#{label}">{label}</a> from page {table.page}.</article>'
    areas = " ".join(f"<code>--area {area_text(part)}</code>" for part in table.parts)
    size = f"{counted(table.n_rows, 'row')}, {counted(table.n_cols, 'column')}"
    return (
        f'<article id="{label}"><h3>{label}</h3><p>{size}, confidence {confidence_text(table.confidence)} · {areas}</p>'
        f"{html.figure(table, lambda cell: _identity(label, cell))}</article>"
    )


def _drawing(number: int, picture: Picture, tables: dict[str, Table]) -> str:
    width, height = f"{picture.width:.2f}", f"{picture.height:.2f}"
    shapes = [
        f'<image width="{width}" height="{height}" href="data:image/png;base64,{b64encode(picture.png).decode()}"/>'
    ]
    for label, table in tables.items():
        for cell in table.cells:
            if cell.page == number:
                shapes.append(_rect(cell.bbox, _identity(label, cell) + (' class="doubtful"' if cell.doubtful else "")))
        shapes += [_rect(part.bbox, ' class="table"') for part in table.parts if part.page == number]
    return f'<svg viewBox="0 0 {width} {height}" role="img" aria-label="Page {number}">{"".join(shapes)}</svg>'


def _identity(label: str, cell: Cell) -> str:
    return f' data-cell="{label}-{cell.row}-{cell.col}"'


def _rect(box: Box, attributes: str) -> str:
    x0, y0, x1, y1 = box
    return f'<rect x="{x0:.1f}" y="{y0:.1f}" width="{max(0, x1 - x0):.1f}" height="{max(0, y1 - y0):.1f}"{attributes}/>'
