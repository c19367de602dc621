"""Corrections that lay a table out, rightly or wrongly, whatever the networks make of it."""

import hashlib
import json
from dataclasses import replace
from itertools import accumulate
from pathlib import Path

import pymupdf

from benchmarks.statements import USUAL
from tabx import Alternative, Doubt
from tests.reports import COLUMN_WIDTH, LEFT, ROW_HEIGHT, STOCK, TOP
from tests.runs import put


def correct(path, content: bytes, *tables, **others) -> Path:
    """Writes the document and, beside it, its corrections."""
    put(path, content)
    corrections = {"format_version": 1, "sha256": hashlib.sha256(content).hexdigest(), "tables": tables} | others
    Path(f"{path}.corrections.json").write_text(json.dumps(corrections))
    return Path(path)


def x_of(line):
    """Of the stock table's upright lines, counted from its left side."""
    return LEFT + line * COLUMN_WIDTH


def y_of(line):
    return TOP + line * ROW_HEIGHT


def stock_plan(height=6, **changes) -> dict:
    plan = {"page": 1, "box": [x_of(0), y_of(0), x_of(3), y_of(height)], "header_rows": 1}
    return plan | {"columns": [x_of(1), x_of(2)], "rows": list(map(y_of, range(1, height)))} | changes


def plan_of_statement(made, layout=USUAL) -> dict:
    """For a statement of one page. Each row has the lines that its details take."""
    with pymupdf.open(stream=made.pdf) as pdf:
        words = pdf[0].get_text("words")
    left, top = next(word[:2] for word in words if word[4] == "Date")
    details = sorted((word for word in words if word[1] > top + 5 and 60 < word[0] - left < 270), key=lambda w: w[1])
    starts = list(accumulate((len(row[1].split()) for row in made.rows[:-1]), initial=0))
    rows = [details[start][1] + 1 for start in starts]
    columns = [left + x for x in (55, 280, layout.places[2] + 5, layout.places[3] + 5)]
    return {
        "page": 1,
        "box": [left - 2, top, left + 485, rows[-1] + 11],
        "columns": columns,
        "rows": rows,
        "header_rows": 1,
    }


def doubt(kind, rows, columns, action=None, other_box=None, texts=None, page=1):
    """About slots of the stock table, and so near to certain that no weighing makes light of it."""
    box = x_of(columns[0]), y_of(rows[0]), x_of(columns[-1] + 1), y_of(rows[-1] + 1)
    other = action and Alternative(action=action, box=other_box or box, texts=texts)
    return Doubt(kind=kind, rows=rows, columns=columns, page=page, box=box, chance=0.9999, other=other)


def fused_rows():
    """The plan that reads the valve and the hose as one row, and the doubt about that."""
    line = x_of(0), y_of(3), x_of(3), y_of(3)
    own = doubt("rows", [2], [0, 1, 2], "add-row-line", line, STOCK[2:4])
    return stock_plan(rows=[y_of(line) for line in (1, 2, 4, 5)]), replace(
        own, box=(x_of(0), y_of(2), x_of(3), y_of(4))
    )
