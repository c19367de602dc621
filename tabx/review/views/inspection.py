"""The page that `tabx inspect` writes: each page's picture with its boxes, beside the tables read from it."""

from base64 import b64encode
from collections.abc import Sequence

from tabx.conversion.document_errors import unread_parts
from tabx.document import Cell, Document, Table
from tabx.export import html
from tabx.export.labels import area_text, confidence_text, counted, doubts, table_labels
from tabx.review.questions import Question, questions_of
from tabx.review.session import Session
from tabx.review.views.assets import static_files
from tabx.review.views.marks import doubt_layer, drawn_layer, rect
from tabx.review.views.pictures import page_picture
from tabx.review.views.sheet import Sheet

MAX_PAGES_SHOWN_WHOLE = 50
"""Of a longer selection, only the pages with tables are shown."""
LONG_SIDE_PX = 1300
MESSAGES_A_TABLE = 3
SWITCH = '<label class="switch"><input type="checkbox" id="show-drawn"> Show the cells that the page draws</label>'


def to_inspection(session: Session, document: Document) -> bytes:
    tables = dict(zip(table_labels(document), document.tables, strict=True))
    problems = [str(problem) for problem in unread_parts(document, document.name)]
    parts = [
        f'<header class="bar"><h1>{html.text(document.name)}: {counted(len(tables), "table")}</h1>{SWITCH}</header>'
    ]
    parts += [f'<p class="notice">{html.text(line)}</p>' for line in problems + document.notices]
    if tables:
        parts += ["<nav><ul>", *(_link(label, table) for label, table in tables.items()), "</ul></nav>"]
    skipped, questions = {page.page: page.message for page in document.skipped}, questions_of(document)
    sheets = {label: Sheet(table) for label, table in tables.items()}
    for number in _shown_pages(session, document):
        here = {label: table for label, table in tables.items() if any(part.page == number for part in table.parts)}
        own = [question for question in questions if question.doubt.page == number]
        beside = "".join(_article(label, table, sheets[label], number) for label, table in here.items())
        beside = beside or f"<p>{html.text(skipped.get(number, 'No table on this page.'))}</p>"
        drawing = _drawing(session, number, here, own)
        parts.append(f"<section><h2>Page {number}</h2>{drawing}<div>{_doubt_list(own)}{beside}</div></section>")
    own_files = static_files()
    style = html.STYLE + (own_files["common.css"] + own_files["inspection.css"]).decode()
    script = f"<script>{own_files['pointing.js'].decode()}</script>\n"
    return html.page(f"Tables in {document.name}", style, "\n".join([*parts, script])).encode()


def _shown_pages(session: Session, document: Document) -> list[int]:
    """Scanned pages are shown too; damaged ones, and those past a limit, are not."""
    numbers = session.numbers
    if len(numbers) > MAX_PAGES_SHOWN_WHOLE:
        numbers = sorted({part.page for table in document.tables for part in table.parts})
    unsafe = {page.page for page in document.skipped if page.reason != "needs-ocr"}
    return [number for number in numbers if number not in unsafe]


def _link(label: str, table: Table) -> str:
    mark = ' <span class="tag doubtful">doubtful</span>' if table.doubtful else ""
    return f'<li><a href="#{label}">{label}</a> {html.text(table.title or table.caption or "")}{mark}</li>'


def _doubt_list(questions: Sequence[Question]) -> str:
    items = (f'<li data-doubt="{each.key}">{each.label}: {html.text(each.doubt.message)}</li>' for each in questions)
    return f'<ol class="doubts">{"".join(items)}</ol>' if questions else ""


def _article(label: str, table: Table, sheet: Sheet, number: int) -> str:
    """The page's own rows, under the table's header. The caption goes with the first page, the notes with the last."""
    is_first, is_last = number == table.page, number == table.parts[-1].page
    areas = " ".join(f"<code>--area {area_text(part)}</code>" for part in table.parts if part.page == number)
    if is_first:
        size = f"{counted(table.n_rows, 'row')}, {counted(table.n_cols, 'column')}"
        parts = [f'<article id="{label}"><h3 dir="auto">{label} {html.text(table.title or "")}</h3>']
        parts.append(f"<p>{size}, confidence {confidence_text(table.confidence)} · {areas}</p>")
        parts += [f'<p class="notice">Check this table: {html.text(doubt)}.</p>' for doubt in doubts(table)]
    else:
        parts = [f'<article><p>Continues <a href="#{label}">{label}</a> from page {table.page} · {areas}</p>']
    if is_first and table.caption and table.caption != table.title:
        parts.append(f'<p dir="auto"><b>{html.text(table.caption)}</b></p>')
    parts.append(sheet.on(number, lambda cell: _identity(label, cell) * (cell.page == number)))
    if is_last and table.notes:
        parts.append(f'<p dir="auto">{html.text(table.notes)}</p>')
    return f"{''.join(parts)}</article>"


def _drawing(session: Session, number: int, tables: dict[str, Table], questions: Sequence[Question]) -> str:
    picture = page_picture(session.file, number, LONG_SIDE_PX)
    width, height = f"{picture.width:.2f}", f"{picture.height:.2f}"
    source = f"data:image/png;base64,{b64encode(picture.png).decode()}"
    shapes = [f'<image width="{width}" height="{height}" href="{source}"/>', drawn_layer(session.frames(number))]
    for label, table in tables.items():
        shapes += [rect(c.bbox, f'{_identity(label, c)} class="cell"') for c in table.cells if c.page == number]
        shapes += [rect(part.bbox, ' class="table"') for part in table.parts if part.page == number]
    shapes.append(doubt_layer(questions, number, picture.width, MESSAGES_A_TABLE))
    attributes = f'class="page" viewBox="0 0 {width} {height}" role="img" aria-label="Page {number}"'
    return f"<svg {attributes}>{''.join(shapes)}</svg>"


def _identity(label: str, cell: Cell) -> str:
    return f' data-cell="{label}-{cell.row}-{cell.col}"'
