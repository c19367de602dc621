"""A table that was read from pixels goes back to the input's coordinates, and takes on the doubts of OCR."""

import math
from collections.abc import Iterable

from tabx.page import Scan, Word, as_boxes
from tabx.pipeline.pieces import Piece

DIGIT_DOUBT = 4
"""The recogniser is wrong about a figure far more often than its score says, so its doubt counts so many times."""


def certainty(words: Iterable[Word]) -> float:
    """The chance that OCR read all the words right."""
    return math.prod(
        w.confidence ** (DIGIT_DOUBT if any(map(str.isdigit, w.text)) else 1) for w in words if w.confidence < 1
    )


def to_input(piece: Piece, scan: Scan) -> Piece:
    table = piece.table
    boxes = scan.to_input(as_boxes([table.bbox, *(cell.bbox for cell in table.cells)])).astype(float).round(2).tolist()
    table.parts[0].bbox = tuple(boxes[0])
    for cell, box in zip(table.cells, boxes[1:], strict=True):
        cell.bbox = tuple(box)
    return piece
