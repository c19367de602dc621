"""Sets a table's content in a style: column widths, wrapping, row heights and alignment."""

import re
from dataclasses import dataclass, replace
from itertools import accumulate, groupby
from random import Random

import numpy as np

from tabx.pipeline.detect.roles import Role
from training.labels import Label, Span
from training.synth.canvas import Canvas, Font, Line, longest_word, wrap
from training.synth.content import NUMERIC, Content, Entry
from training.synth.decorate import decorate
from training.synth.style import Style
from training.synth.terms import CLOSING

_WHOLE_PART = re.compile(r"[^\d.]*[\d,]*")
SHOWS_SPANS = ("grid", "tiles", "rows", "groups")
"""Under other rulings a label at the top of its rows looks like one over empty cells, and is labelled so."""
SPANS_ANYWAY = ("pmc", "journal", "manual", "results")
"""Except here: publishers mark two in three such labels as spanning."""
_CURRENCIES = ("$", "€", "£")


@dataclass(slots=True)
class _Cell:
    entry: Entry
    font: Font
    align: str
    indent: float
    upright: bool
    lines: list[Line]

    @property
    def width(self) -> float:
        return max(line.width + line.indent for line in self.lines)


def typeset(
    rng: Random, table: Content, style: Style, room: float, number: int, squeeze: bool = False
) -> Canvas | None:
    """The table, no wider than `room`; None if it cannot be made to fit, unless `squeeze` lets it run over."""
    em, sections = style.font.size, table.section_rows()
    if table.kind != "pmc" and style.ruling not in ("grid", "tiles"):
        table, style = _with_tall_headings(table, style)
    cells = _style_cells(rng, table, style, sections)
    widths = _column_widths(rng, table, style, cells, sections, room)
    if sum(widths) > room + 1 and not squeeze:
        return None
    xs = [0.0, *accumulate(widths)]
    for cell in cells:
        e = cell.entry
        if e.row in sections:
            overruns = cell.width > widths[0] - 2 * style.pad_x * em
            spans = style.ruling != "columns" and (e.colspan > 1 or rng.random() < 0.5)
            if style.ruling not in ("grid", "tiles") and cell.align != "centre":
                spans = spans and overruns and cell.width > widths[0] + em
            cell.entry = e = e._replace(colspan=table.cols if spans else 1)
        inner = xs[e.col + e.colspan] - xs[e.col] - 2 * style.pad_x * em
        if cell.width > inner and not cell.upright:
            hang = style.hang * em * (cell.align == "left" and e.row >= table.header_rows and inner > 6 * em)
            cell.lines = wrap(e.text, cell.font, inner, cell.indent, cell.indent + hang, style.hyphenate)
        is_unseen = style.span_valign == 0 and len(cell.lines) == 1 and style.ruling not in SHOWS_SPANS
        if e.row >= table.header_rows and is_unseen and table.kind not in SPANS_ANYWAY:
            cell.entry = e._replace(rowspan=1)
    tops, bottoms = _row_extents(rng, table, style, cells, sections)

    canvas = Canvas(xs[-1], bottoms[-1])
    points, are_figures = _decimal_points(table, cells), table.figure_columns() if style.figures_low else []
    for cell in cells:
        r, c, rowspan, colspan, _ = cell.entry
        in_header = r < table.header_rows
        label = Label(Role.CELL, number, Span(r, c, rowspan, colspan), in_header if table.header_known else None)
        pad = (style.header_pad if in_header else style.pad_y) * em + (style.leading - 1) * em / 2
        box = (
            xs[c] + style.pad_x * em,
            tops[r] + pad,
            xs[c + colspan] - style.pad_x * em,
            bottoms[r + rowspan - 1] - pad,
        )
        valign = style.header_valign if in_header else style.span_valign if rowspan > 1 else style.body_valign
        if in_header and rowspan == 1 and colspan > 1 and style.header_valign == 0:
            valign = 0.5 * (style.ruling == "grid")
        if style.figures_low and not in_header:
            valign = float(are_figures[c] and c > 1)
        _place(canvas, cell, box, valign, style, points[c], label)
    decorate(rng, canvas, table, [cell.entry for cell in cells], style, xs, [0.0, *bottoms])
    if rng.random() < 0.03:  # icons, formulas and pictures among the text
        canvas.graphics += [(w.x1, w.y0, w.x1 + em, w.y1) for w in canvas.words if rng.random() < 0.05]
    if rng.random() < 0.04:
        canvas.rules += [(w.x0, w.y1, w.x1, w.y1) for w in canvas.words if w.label.header or rng.random() < 0.05]
    if rng.random() < 0.04:  # links, or a marker pen, line by line
        marked = {Span(*cell.entry[:4]) for cell in cells if len(cell.entry.text) > 12 and rng.random() < 0.6}
        is_link = rng.random() < 0.5
        for (span, y), line in groupby(canvas.words, lambda word: (word.label.span, word.y0)):
            words = list(line)
            box = (words[0].x0, y + 0.92 * em * is_link, words[-1].x1, y + (0.92 if is_link else style.leading) * em)
            (canvas.rules if is_link else canvas.fills).extend([box] * (span in marked))
    return canvas


def _with_tall_headings(table: Content, style: Style) -> tuple[Content, Style]:
    """A heading with nothing above it, not even a rule, is as tall as the header: the page shows no difference."""
    entries, taken = [], set[int]()
    for e in table.entries:
        columns = range(e.col, e.col + e.colspan)
        if 0 < e.row < table.header_rows and taken.isdisjoint(columns):
            e, style = e._replace(row=0, rowspan=e.row + e.rowspan), replace(style, header_valign=1)
        taken.update(columns)
        entries.append(e)
    return replace(table, entries=sorted(entries)), style


def _style_cells(rng: Random, table: Content, style: Style, sections: set[int]) -> list[_Cell]:
    numeric, base = table.figure_columns() if table.kind in ("bank", "invoice") else table.numeric_columns(), style.font
    aligns = [style.number_align if is_numeric else style.text_align for is_numeric in numeric]
    if style.number_align in ("left", "centre") and rng.random() < 0.6:
        aligns = [style.number_align] * table.cols
    aligns = [rng.choice(["left", "centre", "right"]) if a == "mixed" or rng.random() < 0.03 else a for a in aligns]
    aligns[0] = "left" if rng.random() < 0.8 else aligns[0]
    section_align = "centre" if rng.random() < 0.12 and style.ruling != "columns" else "left"
    heading = base._replace(
        bold=style.bold_header, italic=rng.random() < 0.05, size=base.size * rng.choice([1] * 8 + [0.9, 1.1])
    )
    first_section, stepped = min(sections, default=table.rows), rng.random() < 0.12
    bold_totals, depth, cells = rng.random() < 0.6, 0, []
    totals = {e.row for e in table.entries if e.col == 0 and e.text.lower().startswith(("total", "net "))}
    for e in table.entries:
        font, align, indent = base, aligns[e.col], 0.0
        if e.row < table.header_rows:
            own = {"point": "centre", "justify": "left"}.get(align, align)
            stays = style.header_align == "column" or (e.col == 0 and rng.random() < 0.6)
            font, align = (
                heading,
                style.spanner_align if e.colspan > 1 and e.col else own if stays else style.header_align,
            )
        elif e.row in sections:
            font = base._replace(bold=style.section_face == "bold", italic=style.section_face == "italic")
            align = section_align
            e = e._replace(colspan=table.cols) if align == "centre" else e
        else:
            if (e.col == 0 and style.bold_stub) or (e.row in totals and bold_totals) or rng.random() < 0.01:
                font = base._replace(bold=True)
            if e.colspan > 1 and e.col:
                align = "left" if len(e.text) > 50 else style.spanner_align
            if e.col == 0 and align == "left":
                depth = rng.choice([depth, depth, 0, min(depth + 1, 2)]) * stepped
                indent = ((e.row > first_section) + depth) * style.indent * base.size
        upright = style.upright_header and e.col > 0 and e.colspan == 1 and e.row + e.rowspan == table.header_rows
        upright |= e.col == 0 and e.rowspan > 4 and style.ruling == "grid" and style.hyphenate
        width = max(longest_word(e.text, font), 8 * base.size) if upright else 1e9
        cells.append(_Cell(e, font, align, indent, upright, wrap(e.text, font, width, indent, indent)))
    return cells


def _column_widths(
    rng: Random, table: Content, style: Style, cells: list[_Cell], sections: set[int], room: float
) -> list[float]:
    em = style.font.size
    padding = 2 * style.pad_x * em
    least, most = np.full(table.cols, 0.6 * em + padding), np.full(table.cols, 0.6 * em + padding)
    narrow_header, keep_figures = rng.random() < 0.55, rng.random() < 0.9
    for cell in sorted(cells, key=lambda cell: cell.entry.colspan):
        e = cell.entry
        if cell.upright:
            low = high = len(cell.lines) * style.leading * em
        else:
            whole = keep_figures and len(e.text) < 24 and NUMERIC.match(e.text)
            high = cell.width
            low = high if whole else min(high, max(longest_word(e.text, cell.font) + cell.indent, high / 14))
            if e.row < table.header_rows and (narrow_header or e.colspan > 1):
                high = max(low, high / rng.choice([1, 2, 2, 3]) + em * 0.5) if high > 5 * em else high
            if e.row in sections:
                high = low
        for sizes, need in ((least, low), (most, high)):
            lack = need + padding + 0.02 - sizes[e.col : e.col + e.colspan].sum()
            if lack > 0:
                sizes[e.col : e.col + e.colspan] += lack / e.colspan
    most = np.maximum(most, least)
    if rng.random() < 0.25:
        most = np.maximum(least, np.minimum(most, rng.uniform(8, 20) * em))
    if most.sum() > room:
        want = (most - least) ** rng.uniform(0.4, 1) * [rng.uniform(0.6, 1.4) for _ in most]
        return list(least + want * max(0, room - least.sum()) / max(want.sum(), 1e-6))
    free = (room - most.sum()) * rng.choice([1, 1, rng.random()])
    if style.widths == "equal" and most[0] + most[1:].max(initial=0) * (table.cols - 1) <= room:
        most[1:] = most[1:].max(initial=0)
        free = (room - most.sum()) * rng.random()
    shares = {"tight": most * 0, "scaled": most, "uneven": np.array([rng.random() ** 2 for _ in most])}
    share = shares.get(style.widths, np.ones(table.cols))
    return list(most + share * free / max(share.sum(), 1e-6))


def _row_extents(
    rng: Random, table: Content, style: Style, cells: list[_Cell], sections: set[int]
) -> tuple[list[float], list[float]]:
    """Each row's top and bottom; space set before a row lies between the two."""
    em = style.font.size
    pads = [2 * em * (style.header_pad if r < table.header_rows else style.pad_y) for r in range(table.rows)]
    heights = [style.leading * em + pad for pad in pads]
    for cell in sorted(cells, key=lambda cell: cell.entry.rowspan):
        r, span = cell.entry.row, cell.entry.rowspan
        need = (cell.width + 0.3 * em if cell.upright else len(cell.lines) * style.leading * em) + pads[r]
        lack = need - sum(heights[r : r + span])
        if lack > 0:
            for k in range(r, r + span) if style.span_valign else [r + span - 1]:
                heights[k] += lack / (span if style.span_valign else 1)
    uneven = rng.random() < (0.25 if style.ruling in ("grid", "rows") else 0.03)
    groups = sections | {e.row for e in table.entries if e.col == 0 and e.rowspan > 1}
    far = table.kind != "pmc" and rng.random() < 0.1
    after_header = (rng.uniform(0.7, 4) if far else rng.choice([0, rng.uniform(0, 0.7)])) * (style.ruling != "grid")
    after_section = rng.choice([0, 0, 0, 0.5, 1]) * min(style.section_space, 1.2)
    closing = [e.row for e in table.entries if e.row >= table.rows - 3 and e.text in CLOSING]
    is_far = table.kind in ("bank", "invoice") and rng.random() < 0.5
    before_closing = rng.uniform(0.5, 14 if is_far and style.ruling == "columns" else 2.5) * (
        is_far or rng.random() < 0.1
    )
    tops, bottoms, y = [], [], 0.0
    for r, height in enumerate(heights):
        body_row = r - table.header_rows
        if body_row == 0:
            y += after_header * em
        elif body_row > 0:
            y += em * (
                style.section_space if r in groups else bool(style.space_every and body_row % style.space_every == 0)
            )
            y += em * after_section * (r - 1 in sections) + em * before_closing * ([r] == closing[:1])
        tops.append(y)
        y += height + uneven * rng.random() ** 3 * 1.2 * em
        bottoms.append(y)
    return tops, bottoms


def _whole_part(cell: _Cell) -> float:
    """The width of a figure up to its decimal point."""
    match = _WHOLE_PART.match(cell.entry.text)
    return cell.font.width(match.group()) if match else 0


def _decimal_points(table: Content, cells: list[_Cell]) -> list[tuple[float, float]]:
    """For each column, how far its figures reach to the left and to the right of the point."""
    points = [(0.0, 0.0)] * table.cols
    for cell in cells:
        if cell.align == "point":
            if len(cell.lines) > 1 or not NUMERIC.match(cell.entry.text):
                cell.align = "centre"
                continue
            left, right = points[cell.entry.col]
            points[cell.entry.col] = max(left, _whole_part(cell)), max(right, cell.width - _whole_part(cell))
    return points


def _place(
    canvas: Canvas,
    cell: _Cell,
    box: tuple[float, ...],
    valign: float,
    style: Style,
    point: tuple[float, float],
    label: Label,
) -> None:
    x0, y0, x1, y1 = box
    font, pitch, lines = cell.font, style.leading * style.font.size, cell.lines
    thickness = (len(lines) - 1) * pitch + font.size
    if cell.upright:
        for i, line in enumerate(lines):
            foot = y1 if label.header is not False else (y0 + y1 + line.width) / 2
            canvas.put_upright(line, (x0 + x1 - thickness) / 2 + i * pitch, foot, font, label)
        return
    y, line = y0 + (y1 - y0 - thickness) * valign, lines[0]
    if cell.align == "point" and sum(point) <= x1 - x0:
        canvas.put(line, (x0 + x1 - sum(point)) / 2 + point[0] - _whole_part(cell), y, font, label)
    elif (
        style.currency_apart
        and cell.align == "right"
        and len(lines) == 1
        and line.words[0] in _CURRENCIES
        and line.words[1:]
    ):
        canvas.text(line.words[0], x0, y, font, 0, label)
        canvas.text(" ".join(line.words[1:]), x1, y, font, 1, label)
    else:
        canvas.block(lines, x0, y, x1 - x0, font, pitch, "centre" if cell.align == "point" else cell.align, label)
