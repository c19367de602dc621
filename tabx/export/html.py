"""HTML: a page that needs no other file."""

from collections.abc import Callable
from html import escape

from tabx.document import Cell, Document, Table
from tabx.export.alignment import looks
from tabx.export.labels import cell_reasons, doubts, headlines_of, printable

PADDING_EM, INDENT_EM = 0.6, 1.2
STYLE = """
body { font: 15px/1.4 system-ui, sans-serif; margin: 1.5rem; color: #1c2430; background: #fff; }
figure { margin: 0 0 2rem; }
table { border-collapse: collapse; }
caption { text-align: start; font-weight: 600; padding-bottom: .4rem; }
th, td { border: 1px solid #c5ccd6; padding: .25rem .55rem; text-align: start; vertical-align: top; }
th { background: #e9eef5; }
th[colspan] { text-align: center; }
td.number { text-align: right; white-space: nowrap; font-variant-numeric: tabular-nums; }
td.bold { font-weight: bold; }
figcaption { font-size: .9em; margin-top: .4rem; max-width: 50rem; }
.doubtful { background: #fff0c2; }
p.doubtful { padding: .3rem .55rem; width: fit-content; }
"""


def to_html(document: Document, *, data_only: bool = False) -> str:
    return page(document.name, STYLE, "".join(figure(table, data_only=data_only) for table in document.tables))


def page(title: str, style: str, body: str) -> str:
    return (
        '<!DOCTYPE html>\n<html>\n<head>\n<meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f"<title>{escape(printable(title))}</title>\n<style>{style}</style>\n</head>\n<body>\n{body}</body>\n</html>\n"
    )


def figure(table: Table, attributes: Callable[[Cell], str] = lambda cell: "", *, data_only: bool = False) -> str:
    """The table with its title, notes and doubts. `attributes` gives further attributes for each cell."""
    rows: list[list[str]] = [[] for _ in range(table.n_rows)]
    look_of, reasons = looks(table), cell_reasons(table)
    for cell in table.cells:
        tag = "th" if cell.row < table.header_rows else "td"
        reason = reasons.get((cell.row, cell.col))
        title = f' title="{escape(printable(reason))}"' if reason else ""
        rows[cell.row].append(cell_element(cell, tag, attributes(cell) + title, **look_of(cell)._asdict()))
    lines = [f"<tr>{''.join(row)}</tr>" for row in rows]
    head = _head_rows(table)
    parts = ["<figure>"]
    if not data_only:
        parts += [f'<p class="doubtful">Check this table: {text(doubt)}.</p>' for doubt in doubts(table)]
    parts.append("<table>")
    if not data_only and (above := headlines_of(table)):
        parts.append(f'<caption dir="auto">{"<br>".join(map(text, above))}</caption>')
    for tag, section in (("thead", lines[:head]), ("tbody", lines[head:])):
        if section:
            parts += [f"<{tag}>", *section, f"</{tag}>"]
    parts.append("</table>")
    if table.notes and not data_only:
        parts.append(f'<figcaption dir="auto">{text(table.notes)}</figcaption>')
    return "\n".join([*parts, "</figure>\n"])


def text(content: str) -> str:
    return escape(printable(content)).replace("\n", "<br>")


def _head_rows(table: Table) -> int:
    """The header rows that no cell reaches out of: a browser cuts a span off at the end of `thead`."""
    head = table.header_rows
    for cell in reversed(table.cells):
        if cell.row < head < cell.row + cell.rowspan:
            head = cell.row
    return head


def cell_element(cell: Cell, tag: str, attributes: str, *, is_gap: bool, indent: int = 0, bold: bool = False) -> str:
    classes = ["number"] * (is_gap or isinstance(cell.value, int | float)) + ["doubtful"] * bool(cell.doubtful)
    classes += ["bold"] * bold
    if indent:
        attributes += f' style="padding-inline-start: {PADDING_EM + indent * INDENT_EM:g}em"'
    if cell.rowspan > 1:
        attributes += f' rowspan="{cell.rowspan}"'
    if cell.colspan > 1:
        attributes += f' colspan="{cell.colspan}"'
    if classes:
        attributes += f' class="{" ".join(classes)}"'
    if not cell.text.isascii():
        attributes += ' dir="auto"'
    content = f"<s>{text(cell.text)}</s>" if cell.struck else text(cell.text)
    return f"<{tag}{attributes}>{content}</{tag}>"
