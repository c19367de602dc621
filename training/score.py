"""Scores extracted tables against labelled ones, both in the form of tabx's JSON.

Tables are paired page by page by the text they share, so no box convention is favoured. A missed table and an invented
one both count against found_f1, adjacency_f1, teds, exact, body and headed; where the labels are `partial`, no table
counts as invented. The other figures are shares of the paired tables.
A set labelled with boxes alone gets found_f1 alone, at an intersection over union of 0.6.
"""

import itertools
import json
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import reduce
from operator import and_
from pathlib import Path
from typing import Any

import numpy as np
from rapidfuzz.distance import Levenshtein
from rapidfuzz.process import cdist

JsonTable = dict[str, Any]
Tally = dict[str, float]

FIGURE = re.compile(r"(?!(19|20)\d\d$)\d+")


def canon(text: str | None) -> str:
    """Letters and digits only, as in ICDAR 2013; a cell of signs alone ('-', '*') becomes '#'."""
    text = unicodedata.normalize("NFKC", text or "").casefold()
    return "".join(c for c in text if c.isalnum()) or ("#" if text.strip() else "")


def numbers(table: JsonTable) -> Counter[str]:
    """The cells that hold numbers and no words, with the signs, marks and brackets that canon drops."""
    texts = (unicodedata.normalize("NFKC", c["text"] or "") for c in table["cells"])
    texts = (re.sub("[\u2010-\u2015\u2212]", "-", t) for t in texts if not re.search(r"[^\W\d]", t))
    return Counter(re.sub(r"[^\d.,()<>-]", "", t) for t in texts if re.search(r"\d", t))


def details(truth: JsonTable, predicted: JsonTable) -> Counter[str]:
    """Hits and totals of the figures that look inside a pair of tables."""
    tally = Counter(numbers=(numbers(truth) & numbers(predicted)).total(), numbers_of=numbers(truth).total())
    if truth.get("header_rows"):
        tally.update(header_rows=truth["header_rows"] == predicted.get("header_rows"), header_rows_of=1)
    for key in ("caption", "notes"):
        if key in truth:
            a, b = (re.sub(r"^table\d*", "", canon(table.get(key))) for table in (truth, predicted))
            tally.update({key: Levenshtein.normalized_similarity(a, b) >= 0.8, f"{key}_of": 1})
    return tally


class Grid:
    """A table without its empty rows and columns.

    Labels disagree on whether empty cells and section headings span, so here neither does.
    """

    def __init__(self, table: JsonTable) -> None:
        self.table, self.page = table, table.get("page", 1)
        cells = [
            (c["row"], c["col"], c.get("rowspan", 1), c.get("colspan", 1), canon(c["text"])) for c in table["cells"]
        ]
        cells = [c for c in cells if c[4]]
        filled, first = Counter(c[0] for c in cells), min((c[1] for c in cells), default=0)
        cells = [(r, c, rs, 1 if c == first and filled[r] == 1 else cs, t) for r, c, rs, cs, t in cells]
        rows, cols = sorted({c[0] for c in cells}), sorted({c[1] for c in cells})
        self.shape = len(rows), len(cols)
        self.cells = sorted(
            (rows.index(r), cols.index(c), sum(r <= k < r + rs for k in rows), sum(c <= k < c + cs for k in cols), t)
            for r, c, rs, cs, t in cells
        )
        self.owner = np.full(self.shape, -1)
        for i, (r, c, rs, cs, _) in enumerate(self.cells):
            self.owner[r : r + rs, c : c + cs] = i
        self.bigrams = Counter(t[i : i + 2] for *_, t in self.cells for i in range(max(1, len(t) - 1)))

    def _data(self) -> tuple[int, list[dict[int, str]], list[int]]:
        """The first row with a label and a figure; from there the rows with two texts or more; and their columns."""
        rows: list[dict[int, str]] = [{} for _ in range(self.shape[0])]
        for r, c, _, _, text in self.cells:
            rows[r][c] = text
        data = (r for r, row in enumerate(rows) if 0 in row and any(c and FIGURE.fullmatch(t) for c, t in row.items()))
        start = next(data, 0)
        rows = [row for row in rows[start:] if len(row) > 1] or rows
        return start, rows, sorted({c for row in rows for c in row})

    def body(self) -> list[list[str]]:
        """The rows of data. Spans play no part."""
        _, rows, cols = self._data()
        return [[row.get(c, "") for c in cols] for row in rows]

    def headings(self) -> list[Counter[str]]:
        """The letters over each column of data but the first, however they are cut into cells.

        Those that head all columns alike are left out, since they may be a title.
        """
        start, _, cols = self._data()
        over = [Counter("".join(self.cells[i][4] for i in set(self.owner[:start, c]) if i >= 0)) for c in cols[1:]]
        return [letters - reduce(and_, over) for letters in over]

    def is_headed_as(self, label: "Grid") -> bool:
        """Whether the rows of data are the label's, and each of their columns has the label's header."""
        return self.body() == label.body() and self.headings() == label.headings()

    def relations(self) -> Counter[tuple[str, str, str]]:
        """Each cell with its nearest filled neighbours to the right and below."""
        pairs: set[tuple[str, int, int]] = set()
        for direction, lines in (("h", self.owner), ("v", self.owner.T)):
            for line in lines:
                filled = [i for i in line if i >= 0]
                pairs.update((direction, a, b) for a, b in itertools.pairwise(filled) if a != b)
        return Counter((d, self.cells[a][4], self.cells[b][4]) for d, a, b in pairs)

    def tree_rows(self) -> list[list[tuple[int, int, str]]]:
        rows: list[list[tuple[int, int, int, str]]] = [[] for _ in range(self.shape[0])]
        for r, c, rs, cs, t in self.cells:
            rows[r].append((c, rs, cs, t))
        for r, c in zip(*np.nonzero(self.owner < 0), strict=False):
            rows[r].append((c, 1, 1, ""))
        return [[cell[1:] for cell in sorted(row)] for row in rows]


def teds(a: Grid, b: Grid) -> float:
    """Tree-edit-distance similarity of table > row > cell trees (Zhang-Shasha, depth two)."""
    rows_a, rows_b = a.tree_rows(), b.tree_rows()
    cells_a, cells_b = ([cell for row in rows for cell in row] for rows in (rows_a, rows_b))
    rename = cdist(
        [c[2] for c in cells_a], [c[2] for c in cells_b], scorer=Levenshtein.normalized_distance, dtype=np.float64
    )
    spans_a, spans_b = (np.array([c[0] * 10_000 + c[1] for c in cells]) for cells in (cells_a, cells_b))
    rename[spans_a[:, None] != spans_b] = 1

    def postorder(rows: Sequence[Sequence[object]]) -> tuple[np.ndarray, np.ndarray]:
        """For each node: its cell index or -1, and the position of its leftmost leaf."""
        cell, leftmost, k = list[int](), list[int](), 0
        for row in rows:
            start = len(cell)
            cell += [*range(k, k + len(row)), -1]
            leftmost += [*range(start, start + len(row)), start]
            k += len(row)
        return np.array(cell), np.array(leftmost)

    def relax(costs: np.ndarray) -> np.ndarray:
        """Allow insertions along the last axis."""
        steps = np.arange(costs.shape[-1])
        return np.minimum.accumulate(costs - steps, axis=-1) + steps

    (cell_a, left_a), (cell_b, left_b) = postorder(rows_a), postorder(rows_b)
    length_b = np.array([len(row) for row in rows_b])
    slots = np.minimum((np.cumsum(length_b) - length_b)[:, None] + np.arange(length_b.max()), len(cells_b) - 1)
    is_row_b = cell_b < 0
    forest = np.zeros((len(cell_a) + 1, len(cell_b) + 1))
    forest[0] = np.arange(len(cell_b) + 1)
    for i, k in enumerate(cell_a):
        subtree = np.full(len(cell_b), np.inf)  # row against cell never beats deleting the row node
        if k >= 0:
            subtree[~is_row_b] = rename[k]
        else:
            edit = np.tile(np.arange(slots.shape[1] + 1, dtype=float), (len(rows_b), 1))
            for child in cell_a[left_a[i] : i]:
                step = edit + 1
                step[:, 1:] = np.minimum(step[:, 1:], edit[:, :-1] + rename[child][slots])
                edit = relax(step)
            subtree[is_row_b] = edit[np.arange(len(rows_b)), length_b]
        step = forest[i] + 1
        step[1:] = np.minimum(step[1:], forest[left_a[i], left_b] + subtree)
        forest[i + 1] = relax(step)
    return max(0.0, 1 - forest[-1, -1] / (1 + max(len(cell_a), len(cell_b))))


def shared_text(a: Grid, b: Grid) -> float:
    return (a.bigrams & b.bigrams).total() / (a.bigrams | b.bigrams).total() if a.page in (None, b.page) else 0


def iou(a: Sequence[float], b: Sequence[float]) -> float:
    def area(x0: float, y0: float, x1: float, y1: float) -> float:
        return max(0, x1 - x0) * max(0, y1 - y0)

    both = area(max(a[0], b[0]), max(a[1], b[1]), min(a[2], b[2]), min(a[3], b[3]))
    return both / (area(*a) + area(*b) - both)


def score_boxes(truth: list[JsonTable], predicted: list[JsonTable]) -> Tally:
    found = sum(any(iou(t["bbox"], p["bbox"]) >= 0.6 for p in predicted) for t in truth)
    return {
        "truth": len(truth),
        "predicted": len(predicted),
        "found": found,
        "paired": found,
        "truth_relations": 0,
        "predicted_relations": 0,
    }


def paired(truth: Iterable[JsonTable], predicted: Iterable[JsonTable]) -> Iterator[tuple[Grid | None, Grid | None]]:
    """Each labelled table with its prediction; a missed or invented table comes with None."""
    labels, answers = ({i: g for i, g in enumerate(map(Grid, tables)) if g.cells} for tables in (truth, predicted))
    overlaps = [(shared_text(t, p), i, j) for i, t in labels.items() for j, p in answers.items()]
    for overlap, i, j in sorted(overlaps, reverse=True):
        if overlap >= 0.1 and i in labels and j in answers:
            yield labels.pop(i), answers.pop(j)
    yield from ((t, None) for t in labels.values())
    yield from ((None, p) for p in answers.values())


def score_document(truth: list[JsonTable], predicted: list[JsonTable]) -> Tally:
    if truth and "cells" not in truth[0]:
        return score_boxes(truth, predicted)
    tally = Counter(truth=0, predicted=0, truth_relations=0, predicted_relations=0)
    for t, p in paired(truth, predicted):
        for side, grid in (("truth", t), ("predicted", p)):
            if grid:
                tally.update({side: 1, f"{side}_relations": grid.relations().total()})
        is_right = t is not None and p is not None and p.is_headed_as(t)
        if p and "doubtful" in p.table:
            is_calm = not p.table["doubtful"]
            tally.update(trusted=is_calm and is_right, trusted_of=is_calm, calm=is_calm and is_right, calm_of=is_right)
        if t and p:
            tally.update(body=t.body() == p.body(), headed=is_right)
            tally.update(paired=1, found=shared_text(t, p) >= 0.8, exact=t.cells == p.cells, teds=teds(t, p))  # type: ignore[call-overload]
            tally.update(details(t.table, p.table), hits=(t.relations() & p.relations()).total())
    return dict(tally)


def mean(values: Sequence[float]) -> float:
    return sum(values) / len(values) if values else 0.0


def summarise(tallies: Sequence[Tally]) -> Tally:
    total: Counter[str] = Counter()
    for tally in tallies:
        total.update(tally)
    precision = mean([t.get("hits", 0) / t["predicted_relations"] for t in tallies if t["predicted_relations"]])
    recall = mean([t.get("hits", 0) / t["truth_relations"] for t in tallies if t["truth_relations"]])
    either = max(1, total["truth"] + total["predicted"] - total["paired"])
    return {
        "tables": total["truth"],
        "predicted": total["predicted"],
        "found_f1": 2 * total["found"] / max(1, total["truth"] + total["predicted"]),
        "adjacency_f1": 2 * precision * recall / (precision + recall or 1),
        "teds": total["teds"] / either,
        "exact": total["exact"] / either,
        "body": total["body"] / either,
        "headed": total["headed"] / either,
        "invented": total["predicted"] - total["paired"],
        **{
            key: total[key] / total[f"{key}_of"]
            for key in ("numbers", "header_rows", "caption", "notes", "trusted", "calm")
            if total[f"{key}_of"]
        },
    }


def documents(set_dir: Path, prediction_dir: Path) -> Iterator[tuple[str, list[JsonTable], list[JsonTable]]]:
    """Each document's name, labels and predictions. Where the labels allow two readings, the better one counts.

    Where they are partial, the predictions that have no label are left out.
    """
    for path in sorted(set_dir.glob("*.truth.json")):
        name = path.name.removesuffix(".truth.json")
        truth, answer = json.loads(path.read_text("utf-8-sig")), prediction_dir / f"{name}.json"
        predicted = json.loads(answer.read_text("utf-8"))["tables"] if answer.exists() else []
        readings = [truth["tables"], *truth.get("alternatives", [])]
        if len(readings) > 1:
            readings.sort(key=lambda tables: -summarise([score_document(tables, predicted)])["teds"])
        if truth.get("partial"):
            predicted = [p.table for t, p in paired(readings[0], predicted) if t and p]
        yield name, readings[0], predicted


def score_set(set_dir: Path, prediction_dir: Path) -> dict[str, Tally]:
    return {name: score_document(truth, predicted) for name, truth, predicted in documents(set_dir, prediction_dir)}
