"""Draws a typeset table's rules and shading."""

import itertools
from collections.abc import Iterator
from random import Random

import numpy as np
from numpy.typing import NDArray

from training.synth.canvas import Canvas
from training.synth.content import Content, Entry
from training.synth.style import Style


def decorate(
    rng: Random, canvas: Canvas, table: Content, entries: list[Entry], style: Style, xs: list[float], ys: list[float]
) -> None:
    owner = _owners(rng, table, entries)
    # flat[r, c] is the edge above slot (r, c), upright[r, c] the edge to its left; inside a cell there is none.
    flat = np.vstack([np.ones((1, table.cols), bool), owner[1:] != owner[:-1], np.ones((1, table.cols), bool)])
    upright = np.hstack([np.ones((table.rows, 1), bool), owner[:, 1:] != owner[:, :-1], np.ones((table.rows, 1), bool)])
    if style.ruling == "tiles":
        _tiles(rng, canvas, owner, xs, ys, min(style.pad_x, 0.15) * style.font.size)
        return
    flat &= _ruled_rows(rng, table, entries, style)[:, None]
    upright &= _ruled_columns(rng, table, entries, style)
    if style.ruling == "grid" and table.cols > 2 and rng.random() < 0.06:  # the labels stand outside the grid
        flat[:, 0] = upright[:, 0] = False
    trim = rng.choice([0.5, 1, 1]) * style.pad_x * style.font.size
    by_column = style.ruling in ("header", "rows", "booktabs") and rng.random() < 0.07
    for r, y in enumerate(ys):
        for first, last in _runs(flat[r]):
            cuts = range(first, last + 1) if by_column else (first, last)
            canvas.rules += [
                (xs[a] + trim * by_column, y, xs[b] - trim * by_column, y) for a, b in itertools.pairwise(cuts)
            ]
    for c, x in enumerate(xs):
        canvas.rules += [(x, ys[first], x, ys[last]) for first, last in _runs(upright[:, c])]
    for e in _underlined(rng, table, entries, style):
        if not flat[e.row + e.rowspan, e.col]:
            y = ys[e.row + e.rowspan]
            canvas.rules.append((xs[e.col] + trim, y, xs[e.col + e.colspan] - trim, y))
    _shade(rng, canvas, table, entries, style, xs, ys)


def _owners(rng: Random, table: Content, entries: list[Entry]) -> NDArray[np.intp]:
    owner = -1 - np.arange(table.rows * table.cols).reshape(table.rows, table.cols)
    for i, e in enumerate(entries):
        owner[e.row : e.row + e.rowspan, e.col : e.col + e.colspan] = i
    corner = owner[: table.header_rows, 0]
    if len(corner) and (corner < 0).all() and rng.random() < 0.7:
        corner[:] = corner[0]
    return owner


def _ruled_rows(rng: Random, table: Content, entries: list[Entry], style: Style) -> NDArray[np.bool_]:
    ruled, header = np.zeros(table.rows + 1, bool), table.header_rows
    sections = table.section_rows()
    groups = sections | {e.row for e in entries if e.col == 0}
    if style.ruling in ("grid", "rows"):
        ruled[:] = True
        ruled[1:header] = style.ruling == "grid" or rng.random() < 0.5
        ruled[[0, -1]] = style.ruling == "grid" or rng.random() < 0.7, rng.random() < 0.93
    elif style.ruling in ("booktabs", "columns", "groups"):
        ruled[[0, header, -1]] = rng.random() < 0.9, rng.random() < 0.96, rng.random() < 0.93
        ruled[1:header] = rng.random() < (0.9 if style.ruling == "columns" else 0.15)
        if style.ruling == "groups" or (style.ruling == "columns" and rng.random() < 0.3):
            ruled[[r for r in sections or groups if r > header]] = True
            ruled[[r + 1 for r in sections]] |= rng.random() < 0.4
    elif style.ruling == "header":
        ruled[header] = True
    if style.ruling not in ("none", "accounts") and rng.random() < 0.5:
        ruled[[e.row for e in entries if e.col == 0 and e.text.lower().startswith("total")]] = True
    ruled[[0, -1]] |= style.framed
    return ruled


def _ruled_columns(rng: Random, table: Content, entries: list[Entry], style: Style) -> NDArray[np.bool_]:
    ruled = np.zeros((table.rows, table.cols + 1), bool)
    if style.ruling in ("grid", "columns"):
        ruled[:] = True
        if rng.random() < (0.25 if style.ruling == "columns" else 0.03):
            ruled[:] = False
            ruled[:, [e.col for e in entries if e.row == 0]] = True
        elif style.ruling == "columns" and rng.random() < 0.15:
            ruled[table.header_rows :] = False
    elif style.ruling != "none" and rng.random() < 0.04:
        ruled[:, 1] = True
    ruled[:, [0, -1]] = style.framed
    return ruled


def _underlined(rng: Random, table: Content, entries: list[Entry], style: Style) -> list[Entry]:
    """The cells with a short rule of their own: headings over several columns, and the sums of accounts."""
    if style.ruling == "accounts":
        totals = {e.row for e in entries if e.col == 0 and e.text.startswith(("Total", "Net"))}
        return [e for e in entries if e.col and (e.row < table.header_rows or {e.row, e.row + 1} & totals)]
    if rng.random() < (0.1 if style.ruling == "none" else 0.75):
        return [e for e in entries if e.colspan > 1 and e.row + e.rowspan < table.header_rows]
    return []


def _shade(
    rng: Random, canvas: Canvas, table: Content, entries: list[Entry], style: Style, xs: list[float], ys: list[float]
) -> None:
    header, bands = table.header_rows, []
    if style.shading != "none" and header and rng.random() < 0.85:
        bands.append((0, header))
    if style.shading == "zebra":
        starts = sorted({e.row for e in entries if e.row >= header and e.col == 0} | {table.rows})
        starts = (
            starts if any(e.rowspan > 1 for e in entries if e.row >= header) else list(range(header, table.rows + 1))
        )
        bands += list(itertools.pairwise(starts))[rng.randint(0, 1) :: rng.choice([1, 2, 2])]
    elif style.shading == "all":
        bands.append((header, table.rows))
    elif style.shading == "bands":
        bands += [(r, r + 1) for r in table.section_rows() or [table.rows - 1]]
    elif style.shading in ("stub", "columns"):
        shaded = [0] if style.shading == "stub" else range(1, table.cols, 2)
        canvas.fills += [(xs[c], ys[header], xs[c + 1], ys[-1]) for c in shaded]
    canvas.fills += [(xs[0], ys[first], xs[-1], ys[last]) for first, last in bands]
    if rng.random() < 0.03:
        marked = [e for e in entries if rng.random() < 0.2]
        canvas.fills += [(xs[e.col], ys[e.row], xs[e.col + e.colspan], ys[e.row + e.rowspan]) for e in marked]


def _tiles(rng: Random, canvas: Canvas, owner: NDArray[np.intp], xs: list[float], ys: list[float], gap: float) -> None:
    """Each cell in a box of its own, shaded or outlined."""
    outlined = rng.random() < 0.3
    for cell in np.unique(owner):
        rows, cols = np.nonzero(owner == cell)
        box = (xs[cols[0]] + gap, ys[rows[0]] + gap / 2, xs[cols[-1] + 1] - gap, ys[rows[-1] + 1] - gap / 2)
        if outlined:
            canvas.frame(*box)
        else:
            canvas.fills.append(box)


def _runs(marked: NDArray[np.bool_]) -> Iterator[tuple[int, int]]:
    changes = np.flatnonzero(np.diff(marked, prepend=False, append=False)).tolist() if marked.any() else []
    return zip(changes[::2], changes[1::2], strict=True)
