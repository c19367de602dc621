"""The signs by which a doubt is weighed: how close the decision was, and which reading a reader would believe."""

import math
from collections import Counter
from itertools import chain

from tabx.document import Doubt, Table
from tabx.pipeline.doubts.shape import EMPTY, FIGURE, FIGURES, WORDS, Shape, Texts, kind_of

WEIGHED = (
    *("add-row-line", "remove-row-line", "add-column-line", "remove-column-line", "merge-cells", "part-cells"),
    *("table", "edge", "beside", "left-out", "seam", "figures", "type", "lone"),
    *("header across", "header down", "unheaded"),
)
"""The sorts of doubt that bear on a table's data, and whose chance is learned."""
SIGNS = ("odds", "figures joined", "empties gained", "rows usual", "regular", "numeric", "wordy", "sparse", "adds up")
SUREST = 1e-4
LONG_TEXT = 40


def sort_of(doubt: Doubt) -> str:
    if doubt.kind == "header" and doubt.other:
        is_across = "column" in doubt.other.action or ("cells" in doubt.other.action and len(doubt.columns) > 1)
        return "header across" if is_across else "header down"
    if doubt.kind == "header":
        return "unheaded"
    return doubt.other.action if doubt.other and doubt.kind in ("rows", "columns", "cells") else doubt.kind


def leaves_the_data(doubt: Doubt, table: Table, shape: Shape) -> bool:
    """Whether the other reading changes only the header, or only how far a cell spans."""
    if doubt.other is None or doubt.other.texts is None or doubt.kind not in ("rows", "columns", "cells"):
        return False
    now, other = shape.block(doubt.rows, doubt.columns), doubt.other.texts
    if doubt.kind == "columns":
        data = [i for i, row in enumerate(doubt.rows) if shape.is_data(row)]
        return _filled_columns([now[i] for i in data]) == _filled_columns([other[i] for i in data])
    header_rows = max(shape.first_data_row, table.header_rows * (doubt.kind == "cells"))
    return doubt.rows[-1] < header_rows or now == other


def _filled_columns(rows: Texts) -> list[tuple[str, ...]]:
    return [column for column in zip(*rows, strict=True) if any(column)]


def table_signs(table: Table, shape: Shape, sums: int) -> list[float]:
    """All are shares, so that a table's length says nothing. `sums` is how many of its totals add up."""
    rows = max(1, shape.patterns.total())
    kinds: Counter[int] = Counter()
    for pattern, count in shape.patterns.items():
        for kind in pattern:
            kinds[kind] += count
    slots = max(1, kinds.total())
    return [
        max(shape.patterns.values(), default=0) / rows,
        kinds[FIGURE] / slots,
        sum(any(len(text) > LONG_TEXT for text in row[1:]) for row in shape.texts) / len(shape.texts),
        kinds[EMPTY] / slots,
        float(sums > 0) - bool(table.warnings),
    ]


def doubt_signs(doubt: Doubt, shape: Shape) -> list[float]:
    chance = min(max(doubt.chance, SUREST), 1 - SUREST)
    odds = math.log(chance / (1 - chance)) / 4
    usual = 0.0
    if len(doubt.rows) <= 2:
        usual = min(min(shape.patterns[shape.kinds[row]] - 1, 3) for row in doubt.rows) / 3
    if doubt.other is None or doubt.other.texts is None:
        return [odds, 0, 0, usual]
    now, other = (Counter(map(kind_of, chain(*t))) for t in (shape.block(doubt.rows, doubt.columns), doubt.other.texts))
    gained = other[FIGURES] - now[FIGURES] + (other[WORDS] >= now[WORDS]) * (now[FIGURE] - other[FIGURE])
    joined = max(-1, min(1, gained))
    return [odds, joined, other[EMPTY] / other.total() - now[EMPTY] / now.total(), usual]
