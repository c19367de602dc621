"""How far the confidence, the doubts and the cell boxes can be trusted."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from training.score import Grid, JsonTable, Tally, canon, mean, numbers, paired

FIRST_DOUBTS = 3
OF_TEXT_LEFT_OUT = ("left-out", "beside", "seam")


@dataclass(slots=True)
class Trust:
    """One entry for each table that was found, or for those that the name says."""

    confidences: list[float] = field(default_factory=list)
    right: list[bool] = field(default_factory=list)
    flagged: list[bool] = field(default_factory=list)
    flags_with_a_reason: list[bool] = field(default_factory=list)
    wrong_and_pointed_at: list[bool] = field(default_factory=list)
    cells_boxed: list[bool] = field(default_factory=list)

    def figures(self) -> Tally:
        pairs = list(zip(self.right, self.flagged, strict=True))
        return {
            "trusted": mean([right for right, flagged in pairs if not flagged]),
            "calm": mean([not flagged for right, flagged in pairs if right]),
            "reasons": mean(self.flags_with_a_reason),
            "pointed": mean(self.wrong_and_pointed_at),
            "boxes": mean(self.cells_boxed),
        }


def trust(documents: Iterable[tuple[str, list[JsonTable], list[JsonTable]]]) -> Trust:
    found = Trust()
    for t, p in (pair for _, truth, predicted in documents for pair in paired(truth, predicted)):
        if p is None:
            continue
        found.confidences.append(p.table["confidence"])
        found.right.append(t is not None and p.is_headed_as(t))
        found.flagged.append(p.table["doubtful"])
        found.cells_boxed += _boxed(t, p) if t else []
        if p.table["doubtful"]:
            found.flags_with_a_reason.append(bool(p.table["doubts"] or p.table["warnings"]))
        if p.table["doubtful"] and not found.right[-1]:
            doubts = p.table["doubts"][:FIRST_DOUBTS]
            found.wrong_and_pointed_at.append(any(t is None or _is_at_an_error(d, t.table, p.table) for d in doubts))
    return found


def marked_numbers(documents: Iterable[tuple[str, list[JsonTable], list[JsonTable]]]) -> dict[str, list[bool]]:
    """For the wrong and the right numeric cells of the tables found: whether each is marked as doubtful."""
    marks: dict[str, list[bool]] = {"wrong": [], "right": []}
    for t, p in (pair for _, truth, predicted in documents for pair in paired(truth, predicted)):
        if t and p:
            known = numbers(t.table)
            for cell in p.table["cells"]:
                for number in numbers({"cells": [cell]}):
                    marks["right" if number in known else "wrong"].append(cell["doubtful"])
    return marks


def _is_at_an_error(doubt: dict[str, Any], truth: JsonTable, table: JsonTable) -> bool:
    """Where most rows are wrong, a doubt must name a wrong column; otherwise a wrong row, or the text left out."""
    if doubt["kind"] in OF_TEXT_LEFT_OUT and _letters(truth) - _letters(table):
        return True
    wrong_rows, wrong_columns = (_unlike_lanes(truth, table, lane) for lane in ("row", "col"))
    if 2 * len(wrong_rows) > table["n_rows"] and len(doubt["columns"]) <= 2:
        return bool(wrong_columns.intersection(doubt["columns"]))
    return len(doubt["rows"]) <= 2 and bool(wrong_rows.intersection(doubt["rows"]))


def _letters(table: JsonTable) -> Counter[str]:
    return Counter("".join(canon(cell["text"]) for cell in table["cells"]))


def _unlike_lanes(truth: JsonTable, table: JsonTable, lane: str) -> set[int]:
    """The table's rows, or columns, whose texts are not those of one in the label."""

    def lanes(of: JsonTable) -> dict[int, list[str]]:
        texts: dict[int, list[str]] = {}
        for cell in sorted(of["cells"], key=lambda cell: (cell["row"], cell["col"])):
            texts.setdefault(cell[lane], []).extend(filter(None, [canon(cell["text"])]))
        return texts

    known = set(map(tuple, lanes(truth).values()))
    return {place for place, texts in lanes(table).items() if tuple(texts) not in known}


def _boxed(truth: Grid, predicted: Grid) -> list[bool]:
    """For each cell with a label's text: whether its box holds the centre of such a label, and of no other."""
    labels = [(canon(cell["text"]), cell["bbox"]) for cell in truth.table["cells"] if cell.get("bbox") and cell["text"]]
    centres = [(text, (x0 + x1) / 2, (y0 + y1) / 2) for text, (x0, y0, x1, y1) in labels]
    texts, results = {text for text, _ in labels}, []
    for cell in predicted.table["cells"]:
        if (own := canon(cell["text"])) in texts and cell["page"] == predicted.page:
            x0, y0, x1, y1 = cell["bbox"]
            results.append([text for text, x, y in centres if x0 <= x <= x1 and y0 <= y <= y1] == [own])
    return results
