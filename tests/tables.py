"""Tables and documents written out as rows of text, for tests that need no PDF."""

from textwrap import dedent

from tabx.document import Cell, Column, Document, Part, Row, Table
from tabx.pipeline.meaning.describe import describe, describe_table
from tabx.pipeline.meaning.headers import complete_header
from tabx.pipeline.meaning.values.assign import assign_values

LEFT, UP = "<<", "^^"
"""A slot that the cell to its left, or above it, spans."""
CELL_WIDTH, CELL_HEIGHT = 80, 20


def table(rows, header_rows=1, page=1, **fields) -> Table:
    cells = []
    for row, texts in enumerate(rows):
        for col, text in enumerate(texts):
            if text in (LEFT, UP):
                continue
            colspan = rowspan = 1
            while col + colspan < len(texts) and texts[col + colspan] == LEFT:
                colspan += 1
            while row + rowspan < len(rows) and rows[row + rowspan][col] == UP:
                rowspan += 1
            bbox = (col * CELL_WIDTH, row * CELL_HEIGHT, (col + colspan) * CELL_WIDTH, (row + rowspan) * CELL_HEIGHT)
            cells.append(Cell(row=row, col=col, rowspan=rowspan, colspan=colspan, text=text, bbox=bbox, page=page))
    whole = (0, 0, len(rows[0]) * CELL_WIDTH, len(rows) * CELL_HEIGHT)
    return Table(cells=cells, parts=[Part(page=page, bbox=whole)], header_rows=header_rows, **fields)


def document(*tables, locale=None, page_count=9, **fields) -> Document:
    """With values assigned."""
    result = Document(name="report.pdf", page_count=page_count, tables=list(tables), **fields)
    assign_values(result, locale)
    return result


def column(*texts, name="Amount") -> Table:
    return table([[name], *([text] for text in texts)])


def values(of: Table, col=0) -> list:
    return [cell.value for cell in of.cells if cell.col == col and cell.row >= of.header_rows]


def sales(**fields) -> Table:
    """Two header levels, spans both ways, and several kinds of value."""
    rows = [
        ["Region", "Sales", LEFT, "Opened"],
        [UP, "2024", "Growth", UP],
        ["North", "1,204.50", "12.5%", "2021-03-05"],
        [UP, "(310.25)", "−4.0%", "2022-11-30"],
        ["South & <East>", "$7", "–", ""],
    ]
    return table(rows, header_rows=2, **fields)


def read(*texts, name="Amount", locale=None) -> list:
    """The values of a column that is alone in its document."""
    return values(document(column(*texts, name=name), locale=locale).tables[0])


def read_rows(*rows, col=1, header_rows=1, **fields) -> list:
    """The values in one column of a table whose rows are given as "a|b|c"."""
    return values(document(table([row.split("|") for row in rows], header_rows, **fields)).tables[0], col)


def accounts(year=2024, title="Table 3: Result by segment", **fields) -> Table:
    """With its meaning set, and not read: a section, its parts, their total, and a row with a scale of its own."""
    texts = [["", f"May {year}"], ["Revenue", ""], ["Boats", "1,204.50"], ["Cafés", "(310.25)"], ["Fuel", "–"]]
    result = document(table([*texts, ["Total", "894.25"], ["Per share", "0.42"]], **fields)).tables[0]
    outline = [("header", None), ("section", None), *[("data", 1)] * 3, ("total", 1), ("data", None)]
    result.title = title and f"{title}, May {year}"
    result.columns = [Column(name="Item", role="label"), Column(name=f"May {year}", path=[f"May {year}"])]
    result.rows = [
        Row(role=role, parent=parent, level=int(parent is not None), label=cells[0].text)
        for (role, parent), cells in zip(outline, result.grid(), strict=True)
    ]
    for cell in result.figures():
        cell.period, cell.unit, cell.scale = f"{year}-05", "£", 1 if cell.text == "0.42" else 1000
    return result


def described(subject: Table) -> Table:
    describe_table(subject)
    return subject


def printed(text: str, header_rows=1, locale=None, **fields) -> Table:
    """With its meaning read. Lines are rows, `|` parts cells, spaces in front indent, and a `*` in front is bold."""
    lines = [line.split("|") for line in dedent(text).strip("\n").splitlines()]
    width = max(map(len, lines))
    texts = [[each.strip().removeprefix("*") for each in line] + [""] * (width - len(line)) for line in lines]
    subject = table(texts, header_rows, **fields)
    for cell in subject.cells:
        label = lines[cell.row][0]
        if cell.text:
            cell.bold = label.lstrip().startswith("*")
            cell.indent = cell.col * CELL_WIDTH + (5 * (len(label) - len(label.lstrip())) if cell.col == 0 else 10)
            cell.end = min(cell.indent + 4 * len(cell.text), (cell.col + cell.colspan) * CELL_WIDTH)
    complete_header(subject)
    describe(document(subject, locale=locale).tables, locale=locale)
    return subject
