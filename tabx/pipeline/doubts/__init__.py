"""A whole table, with its values and totals -> its doubts, weighed and worded, and its confidence."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from tabx.document import DOUBT_THRESHOLD, Doubt, Table
from tabx.pipeline.doubts.messages import message_of
from tabx.pipeline.doubts.oddities import oddities
from tabx.pipeline.doubts.shape import Shape, shape_of
from tabx.pipeline.doubts.signs import SIGNS, WEIGHED, doubt_signs, leaves_the_data, sort_of, table_signs
from tabx.pipeline.doubts.weighing import load_model

SAID_CHANCE, SAID_OF_A_SPAN = 0.05, 0.2
"""A doubt that is less likely than this is not kept."""
MISREAD = ("ocr", "character", "struck", "stamp", "unread", "break")
"""Their chances are known, and each is an event of its own."""
LEAST_LEFT_OUT = 1.05 - DOUBT_THRESHOLD
"""Lines that share a table's columns are never left out without a flag."""
DECIMALS = 3


@dataclass(slots=True)
class Case:
    """A table's doubts, sorted for weighing."""

    shape: Shape
    weighed: list[Doubt]
    sorts: list[int]
    signs: NDArray
    others: list[Doubt]


def case_of(table: Table, sums: int, is_settled: Callable[[Doubt], bool] | None = None) -> Case:
    shape, weighed, others = shape_of(table), list[Doubt](), list[Doubt]()
    for doubt in [*table.doubts, *oddities(table, shape)]:
        if is_settled and is_settled(doubt):
            continue
        if leaves_the_data(doubt, table, shape):
            doubt.kind = "header" if doubt.rows[0] < max(table.header_rows, shape.first_data_row) else "span"
        if doubt.kind != "span" or doubt.chance >= SAID_OF_A_SPAN:
            (weighed if sort_of(doubt) in WEIGHED else others).append(doubt)
    whole = table_signs(table, shape, sums)
    signs = np.array([doubt_signs(doubt, shape) + whole for doubt in weighed]).reshape(-1, len(SIGNS))
    return Case(shape, weighed, [WEIGHED.index(sort_of(doubt)) for doubt in weighed], signs, others)


def judge(table: Table, sums: int = 0, is_settled: Callable[[Doubt], bool] | None = None) -> None:
    """`sums` is how many of its totals and balances add up."""
    case, model = case_of(table, sums, is_settled), load_model()
    chances = model.chances(case.sorts, case.signs)
    chances = np.maximum(chances, [LEAST_LEFT_OUT * (doubt.kind == "left-out") for doubt in case.weighed])
    read_right = math.prod(1 - doubt.chance for doubt in case.others if doubt.kind in MISREAD)
    table.confidence = round(model.confidence(case.sorts, chances) * read_right, DECIMALS)
    for doubt, chance in zip(case.weighed, chances.tolist(), strict=True):
        doubt.chance = chance
    least = min(SAID_CHANCE, chances.max(initial=0)) if table.confidence < DOUBT_THRESHOLD else SAID_CHANCE
    kept = [doubt for doubt in case.weighed if doubt.chance >= least] + case.others
    table.doubts = sorted(kept, key=lambda doubt: (not doubt.bears_on_data, -doubt.chance))
    for doubt in table.doubts:
        doubt.message, doubt.chance = message_of(doubt, case.shape, len(table.parts) > 1), round(doubt.chance, DECIMALS)
    _mark_cells(table)
    if unreadable := sum(doubt.kind == "character" for doubt in table.doubts):
        cause = f"{unreadable} of its cells hold a character that cannot be read, shown as \ufffd"
        table.warnings.append(f"{cause}; --ocr always reads the page from its picture")


def _mark_cells(table: Table) -> None:
    """A cell is as sure as its likeliest doubt allows. Those of the table's likeliest are no surer than the table."""
    doubts = [doubt for doubt in table.doubts if doubt.bears_on_data and doubt.kind != "table"]
    grid = table.grid() if doubts else []
    for doubt in doubts:
        sure = round(min(1 - doubt.chance, table.confidence if doubt is table.doubts[0] else 1), DECIMALS)
        for cell in (grid[row][col] for row in doubt.rows for col in doubt.columns):
            cell.confidence = min(cell.confidence, sure)
